//! The schema files at hand, found by target namespace or by name.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::cache::SchemaCache;
use super::file::{MAX_SCHEMA_SIZE, SchemaFile, read_schema};
use crate::base::cause::{Cause, MachineFailure, Unreadable};
use crate::base::location::Location;
use crate::base::paths::{PlainPath, split_path, with_slashes};

/// The reading of one package's schemas stops after this many bytes.
const MAX_CATALOG_SIZE: usize = 64 << 20;
/// Each representation may carry the same schemas. So many bytes of a copy count as one, since it
/// is read but not kept.
const BYTES_OF_COPY_PER_BYTE: usize = 16;

/// The schemas in one place: a folder that the user gave, a package or a SIARD file.
#[derive(Debug, Default)]
pub(crate) struct Catalog {
    files: Vec<SchemaFile>,
    by_namespace: HashMap<String, Namesakes>,
    /// The files whose faults count whether or not they are chosen.
    always_judged: Vec<usize>,
    by_name: HashMap<String, Vec<usize>>,
    pub(super) is_carried: bool,
    /// A checker has one catalog of given schemas, even if it is empty. Those of its packages share
    /// that one's cache.
    pub cache: Arc<SchemaCache>,
}

/// The files for one namespace.
#[derive(Debug, Default)]
struct Namesakes {
    /// The names of the files that they include.
    included: HashSet<String>,
    /// By folder, with its last slash: those in or below it that could be chosen from there. Of
    /// the copies of one file, which each representation may carry, only the highest could.
    nearest: HashMap<String, HashMap<Likeness, usize>>,
}

/// A file's digest and name, and whether it may be content.
type Likeness = (String, String, bool);

/// What a schema is looked for by.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub namespace: &'a str,
    pub version: Option<&'a str>,
    /// The path of the file that needs the schema.
    pub from: &'a str,
    /// The location that this file gives for it.
    pub hint: &'a str,
    /// The digests of the schemas that come before all others.
    pub preferred: &'a [String],
}

impl Catalog {
    /// The `.xsd` files in a folder and below it. Links to folders are not followed.
    pub fn from_folder(folder: &Path) -> io::Result<Self> {
        let cache = Arc::default();
        let mut files = Vec::new();
        let mut folders = vec![folder.to_owned()];
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder)? {
                let entry = entry?;
                let path = entry.path();
                let name = with_slashes(&path);
                if entry.file_type()?.is_dir() {
                    folders.push(path);
                } else if is_schema_name(&name) && path.is_file() {
                    let bytes = read_schema(File::open(&path));
                    if let Err(failure @ Cause::Machine(_)) = bytes {
                        return Err(failure.into());
                    }
                    files.push(SchemaFile::new(name.as_str().into(), bytes, &cache));
                }
            }
        }
        if files.is_empty() {
            return Err(io::Error::other("it holds no `.xsd` file"));
        }
        files.sort_by(|one, other| one.location.cmp(&other.location));
        Ok(Self {
            cache,
            ..Self::new(files, false)
        })
    }

    /// The `.xsd` files among these paths in `folder`, each with what `open` needs to open it.
    pub fn carried<'p, K, R: io::Read>(
        folder: &Location,
        paths: impl Iterator<Item = (&'p str, K)>,
        open: impl Fn(K) -> io::Result<R>,
        cache: &Arc<SchemaCache>,
    ) -> Result<Self, MachineFailure> {
        let mut paths: Vec<_> = paths.filter(|(path, _)| is_schema_name(path)).collect();
        paths.sort_by_key(|(path, _)| (!is_in_schemas_folder(path), depth(path), *path));
        let mut files = Vec::new();
        let mut size = 0;
        let mut texts: HashMap<String, Arc<str>> = HashMap::default();
        for (path, key) in paths {
            if size > MAX_CATALOG_SIZE {
                let cause = Cause::fixed_limit(format!(
                    "it and any further schemas come after the limit of {MAX_CATALOG_SIZE} bytes"
                ));
                files.push(SchemaFile::new(folder.join(path), Err(cause), cache));
                break;
            }
            let bytes = read_schema(open(key));
            if let Err(Cause::Machine(failure)) = bytes {
                return Err(failure);
            }
            let mut weight = bytes.as_ref().map_or(MAX_SCHEMA_SIZE, Vec::len);
            let mut file = SchemaFile::new(folder.join(path), bytes, cache);
            if let Some(text) = texts.get(&file.digest) {
                file.text = Arc::clone(text);
                weight /= BYTES_OF_COPY_PER_BYTE;
            } else if !file.digest.is_empty() {
                texts.insert(file.digest.clone(), Arc::clone(&file.text));
            }
            size += weight;
            files.push(file);
        }
        Ok(Self {
            cache: Arc::clone(cache),
            ..Self::new(files, true)
        })
    }

    pub(super) fn new(files: Vec<SchemaFile>, is_carried: bool) -> Self {
        let mut catalog = Self {
            is_carried,
            ..Self::default()
        };
        for (index, file) in files.iter().enumerate() {
            let name = file_name(file.path());
            let may_be_content = catalog.may_be_content(file);
            catalog
                .by_name
                .entry(name.to_owned())
                .or_default()
                .push(index);
            let namespace = &file.outline.namespace;
            if file.location.is_in_archive() || namespace.is_none() && !may_be_content {
                catalog.always_judged.push(index);
            }
            let Some(namespace) = namespace else {
                continue;
            };
            let namesakes = catalog.by_namespace.entry(namespace.clone()).or_default();
            let includes = file.outline.includes.iter();
            namesakes
                .included
                .extend(includes.map(|location| file_name(location).to_owned()));
            let height = |index: &usize| (depth(files[*index].path()), files[*index].path());
            for folder in folders_around(file.path()) {
                let likeness = (file.digest.clone(), name.to_owned(), may_be_content);
                let nearest = namesakes.nearest.entry(folder.to_owned()).or_default();
                let highest = nearest.entry(likeness).or_insert(index);
                *highest = std::cmp::min_by_key(*highest, index, height);
            }
        }
        Self { files, ..catalog }
    }

    /// The faults that count whether or not their files were chosen: those of the files that are too
    /// broken to tell what they are for, and that of the schema which the SIARD format prescribes.
    pub(super) fn standing_faults(&self) -> impl Iterator<Item = Unreadable> {
        self.always_judged
            .iter()
            .filter_map(|index| self.files[*index].own_fault())
    }

    /// A SIARD file's catalog holds only the schema that its format prescribes.
    fn may_be_content(&self, file: &SchemaFile) -> bool {
        self.is_carried && !file.location.is_in_archive() && !is_in_schemas_folder(file.path())
    }

    /// The fault of a SIARD file's own schema, if it is not for this namespace of its metadata.
    pub(super) fn misdirected_fault(&self, namespace: &str) -> Option<Unreadable> {
        let mut judged = self.always_judged.iter().map(|index| &self.files[*index]);
        let file = judged.find(|it| it.location.is_in_archive())?;
        let own = file.outline.namespace.as_ref()?;
        let message =
            format!("its target namespace is `{own}`, but the document has `{namespace}`");
        Some(
            file.own_fault()
                .unwrap_or_else(|| file.fault(Cause::defect(message))),
        )
    }

    /// Of several, a preferred one wins, then the nearest, then one that no other includes, then the
    /// one that the hint names.
    pub(super) fn find(&self, wanted: Wanted<'_>) -> Option<&SchemaFile> {
        let nearest = &self.by_namespace.get(wanted.namespace)?.nearest;
        let around = folders_around(wanted.from).filter_map(|folder| nearest.get(folder));
        self.best(around.flat_map(HashMap::values).copied(), wanted)
    }

    fn best(
        &self,
        candidates: impl Iterator<Item = usize>,
        wanted: Wanted<'_>,
    ) -> Option<&SchemaFile> {
        let Wanted {
            namespace,
            version,
            from,
            hint,
            preferred,
        } = wanted;
        let included = &self.by_namespace.get(namespace)?.included;
        candidates
            .map(|index| &self.files[index])
            .filter(|file| self.is_carried || file.allows_version(version))
            .min_by_key(|file| {
                let name = file_name(file.path());
                let (up, down) = distance(from, file.path());
                let is_aside = self.may_be_content(file);
                // A folder on the way up comes before a neighbour's, such as another representation's.
                let is_neighbours = up > 0 && down > 1;
                let fit = (
                    !file.allows_version(version),
                    included.contains(name),
                    name != file_name(hint),
                );
                let is_second = !preferred.contains(&file.digest);
                (
                    is_second,
                    is_aside,
                    is_neighbours,
                    up,
                    down,
                    fit,
                    file.path(),
                )
            })
    }

    /// The file at that relative location, else one whose path ends like it, else the nearest of
    /// that name.
    pub(super) fn find_included(&self, from: &SchemaFile, location: &str) -> Option<&SchemaFile> {
        let location = &location.replace('\\', "/");
        let below = location.trim_start_matches(['.', '/']);
        let exact = PlainPath::new(split_path(from.path()).0).join(location);
        let namesakes = self
            .by_name
            .get(file_name(location))
            .into_iter()
            .flatten()
            .map(|index| &self.files[*index]);
        namesakes
            .filter(|file| file.location != from.location)
            .min_by_key(|file| {
                (
                    PlainPath::new(file.path()) != exact,
                    !file.path().ends_with(below),
                    distance(from.path(), file.path()),
                    file.path(),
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

/// From the top down, each with its last slash.
fn folders_around(path: &str) -> impl Iterator<Item = &str> {
    let ends = path.match_indices('/').map(|(slash, _)| slash + 1);
    std::iter::once(0).chain(ends).map(|end| &path[..end])
}

fn depth(path: &str) -> usize {
    path.matches('/').count()
}

/// The folders to go up, then down, from one file to another.
fn distance(from: &str, to: &str) -> (usize, usize) {
    let shared = from
        .split('/')
        .zip(to.split('/'))
        .take_while(|(one, other)| one == other)
        .count();
    let shared = shared.min(depth(from)).min(depth(to));
    (depth(from) - shared, depth(to) - shared)
}

#[cfg(test)]
mod tests {
    use super::super::testing::schema_file;
    use super::*;

    #[test]
    fn copies_count_less_against_the_limit() {
        let paths: Vec<String> = (0..10).map(|number| format!("{number}.xsd")).collect();
        let files_read = |are_copies: bool| {
            let open = |number: u8| {
                let letter = if are_copies { b'a' } else { b'a' + number };
                Ok(io::Cursor::new(vec![letter; MAX_SCHEMA_SIZE]))
            };
            let paths = paths.iter().map(String::as_str).zip(0..);
            let catalog =
                Catalog::carried(&Location::default(), paths, open, &Arc::default()).unwrap();
            catalog
                .files
                .iter()
                .filter(|file| !file.digest.is_empty())
                .count()
        };
        assert_eq!([false, true].map(files_read), [9, 10]);
    }

    #[test]
    fn the_best_of_the_nearest_is_the_best_of_all() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut path = |names: &[&str]| {
            let folders =
                (0..random.usize(..4)).map(|_| random.choice(["a/", "b/", "schemas/"]).unwrap());
            folders.collect::<String>() + random.choice(names).unwrap()
        };
        for _ in 0..40 {
            let mut paths: Vec<String> = (0..12).map(|_| path(&["x.xsd", "y.xsd"])).collect();
            paths.sort();
            paths.dedup();
            let version =
                |number: usize| format!("targetNamespace='urn:a' version='{}'", number % 2);
            let files = paths
                .iter()
                .enumerate()
                .map(|(number, path)| schema_file(path, &version(number), ""));
            let catalog = Catalog::new(files.collect(), true);
            let second_digest = [catalog.files[1].digest.clone()];
            for preferred in [&[][..], &second_digest] {
                let from = &path(&["METS.xml"]);
                let wanted = Wanted {
                    namespace: "urn:a",
                    version: None,
                    from,
                    hint: "y.xsd",
                    preferred,
                };
                assert_eq!(
                    catalog.find(wanted).map(SchemaFile::path),
                    Some(catalog.best(0..paths.len(), wanted).unwrap().path()),
                    "{from} among {paths:?}"
                );
            }
        }
    }
}
