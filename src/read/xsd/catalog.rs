//! The schema files at hand, found by target namespace or by name.

use std::io;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::file::{MAX_SCHEMA_SIZE, SchemaFault, SchemaFile};

/// Bytes of all schemas that are read from one package.
const MAX_CATALOG_SIZE: usize = 64 << 20;

/// The schemas in one place: a folder that the user gave, a package or a SIARD file.
#[derive(Debug, Default)]
pub(crate) struct Catalog {
    files: Vec<SchemaFile>,
    by_namespace: HashMap<Option<String>, Vec<usize>>,
    by_name: HashMap<String, Vec<usize>>,
    pub(super) is_carried: bool,
}

impl Catalog {
    /// The `.xsd` files in a folder and below it. Links to folders are not followed.
    pub fn from_folder(folder: &Path) -> io::Result<Self> {
        let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder)? {
                let (kind, path) =
                    entry.and_then(|entry| Ok((entry.file_type()?, entry.path())))?;
                let name = path
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/");
                if kind.is_dir() {
                    folders.push(path);
                } else if is_schema_name(&name) && path.is_file() {
                    files.push(SchemaFile::new(&name, std::fs::read(&path)));
                }
            }
        }
        if files.is_empty() {
            return Err(io::Error::other("it holds no `.xsd` file"));
        }
        files.sort_by(|one, other| one.path.cmp(&other.path));
        Ok(Self::new(files, false))
    }

    /// The `.xsd` files among these paths, each with what `read` needs to read it up to a size.
    pub fn carried<'p, K>(
        paths: impl Iterator<Item = (&'p str, K)>,
        read: impl Fn(K, u64) -> io::Result<Vec<u8>>,
    ) -> Self {
        let mut paths: Vec<_> = paths.filter(|(path, _)| is_schema_name(path)).collect();
        paths.sort_by_key(|(path, _)| {
            (
                !is_in_schemas_folder(path),
                path.matches('/').count(),
                *path,
            )
        });
        let (mut files, mut size) = (Vec::new(), 0);
        for (path, key) in paths {
            let bytes = read(key, MAX_SCHEMA_SIZE);
            size += bytes.as_ref().map_or(MAX_SCHEMA_SIZE as usize, Vec::len);
            files.push(SchemaFile::new(path, bytes));
            if size > MAX_CATALOG_SIZE {
                break;
            }
        }
        Self::new(files, true)
    }

    pub(super) fn new(files: Vec<SchemaFile>, is_carried: bool) -> Self {
        let mut catalog = Self {
            is_carried,
            ..Self::default()
        };
        for (index, file) in files.iter().enumerate() {
            catalog
                .by_namespace
                .entry(file.outline.namespace.clone())
                .or_default()
                .push(index);
            catalog
                .by_name
                .entry(file_name(&file.path).to_owned())
                .or_default()
                .push(index);
        }
        Self { files, ..catalog }
    }

    fn of_namespace(&self, namespace: Option<&str>) -> impl Iterator<Item = &SchemaFile> {
        self.by_namespace
            .get(&namespace.map(str::to_owned))
            .into_iter()
            .flatten()
            .map(|index| &self.files[*index])
    }

    /// The files that are too broken to tell what they are for, unless they may be content.
    pub(super) fn nameless_faults(&self) -> impl Iterator<Item = SchemaFault> {
        let may_be_content = |path: &str| {
            self.is_carried && !is_in_schemas_folder(path) && !path.contains("!/header/")
        };
        let nameless = self
            .of_namespace(None)
            .filter(move |file| !may_be_content(&file.path));
        nameless.filter_map(|file| Some(file.fault(file.outline.error.clone()?)))
    }

    /// Of several, the nearest to `from` wins, then one that no other includes, then the one that
    /// `hint` names.
    pub(super) fn find(
        &self,
        namespace: &str,
        version: Option<&str>,
        from: &str,
        hint: &str,
    ) -> Option<&SchemaFile> {
        let includes = self
            .of_namespace(Some(namespace))
            .flat_map(|file| &file.outline.includes);
        let included: HashSet<&str> = includes.map(|location| file_name(location)).collect();
        let candidates = self.of_namespace(Some(namespace));
        candidates
            .filter(|file| self.is_carried || file.allows_version(version))
            .min_by_key(|file| {
                let (name, (up, down)) = (file_name(&file.path), distance(from, &file.path));
                let is_aside = self.is_carried && !is_in_schemas_folder(&file.path);
                // A folder on the way up comes before a neighbour's, such as another representation's.
                let is_neighbours = up > 0 && down > 1;
                let fit = (
                    !file.allows_version(version),
                    included.contains(name),
                    name != file_name(hint),
                );
                (is_aside, is_neighbours, up, down, fit, &file.path)
            })
    }

    /// The file at that relative location, else the nearest of that name.
    pub(super) fn find_included(&self, from: &SchemaFile, location: &str) -> Option<&SchemaFile> {
        let below = location.trim_start_matches(['.', '/']);
        let namesakes = self
            .by_name
            .get(file_name(location))
            .into_iter()
            .flatten()
            .map(|index| &self.files[*index]);
        namesakes
            .filter(|file| file.path != from.path)
            .min_by_key(|file| {
                (
                    !file.path.ends_with(below),
                    distance(&from.path, &file.path),
                    &file.path,
                )
            })
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// `._` starts the names of the resource forks that macOS puts beside files.
fn is_schema_name(path: &str) -> bool {
    let name = file_name(path);
    !name.starts_with("._")
        && name
            .rsplit_once('.')
            .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("xsd"))
}

/// Such a file describes the package, while one elsewhere may be a part of its content.
fn is_in_schemas_folder(path: &str) -> bool {
    path.split('/')
        .any(|folder| folder.eq_ignore_ascii_case("schemas"))
}

/// The folders to go up, then down, from one file to another.
fn distance(from: &str, to: &str) -> (usize, usize) {
    let depth = |path: &str| path.matches('/').count();
    let shared = from
        .split('/')
        .zip(to.split('/'))
        .take_while(|(one, other)| one == other)
        .count();
    let shared = shared.min(depth(from)).min(depth(to));
    (depth(from) - shared, depth(to) - shared)
}
