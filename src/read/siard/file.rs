//! Finds a package's SIARD files, whole or in parts, and reads each in place when it is first
//! needed.

use std::collections::BTreeMap;
use std::io::{self, Read};

use elsa::sync::FrozenMap;

use super::container;
use super::data::{self, ScanOptions, TypeBounds};
use super::model::Database;
use super::scan::{Observer, read_tables};
use crate::base::cause::{Cause, Unreadable};
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::base::parallel::SharedCell;
use crate::base::paths::split_path;

pub(crate) use crate::read::package::SIARD_METADATA_PATH as METADATA_PATH;
use crate::read::package::{FileId, Package, Zip, ZipEntry, ZipFolder, is_junk, whole_of_part};
use crate::read::xml::{self, Document};

/// One of the files that a SIARD file is stored as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    /// The NNN of `_partNNN`, if the SIARD file is split.
    pub number: Option<u64>,
    pub file: FileId,
}

/// The ZIP archive. Paths in it are relative to the extra top folder, if there is one.
pub(super) struct Archive {
    pub entries: ZipFolder,
    pub top_folder: Option<String>,
}

pub(crate) struct SiardFile<'p> {
    package: &'p Package,
    limits: Limits,
    /// In order, and never empty.
    parts: Vec<Part>,
    archive: SharedCell<Result<Archive, Unreadable>>,
    metadata: SharedCell<Result<Document, Unreadable>>,
    container: SharedCell<Document>,
    damage: SharedCell<Document>,
    database: SharedCell<Database>,
    /// Detecting the profile may need the document before the profile's bounds are known.
    data: FrozenMap<TypeBounds, Box<Document>>,
}

/// In the order of the package's tree.
pub(crate) fn find<'p>(package: &'p Package, limits: &Limits) -> Vec<SiardFile<'p>> {
    let mut found = Vec::new();
    let mut split: BTreeMap<&str, Vec<Part>> = BTreeMap::new();
    for file in package.files() {
        let path = package.path(file);
        let whole = whole_of_part(path);
        let is_siard = whole.is_some() || has_extension(path);
        if !(package.is_bare_siard() || is_siard && !path.split('/').any(is_junk)) {
            continue;
        }
        match whole {
            Some(whole) => {
                let number = path[whole.len() + "_part".len()..]
                    .parse()
                    .unwrap_or(u64::MAX);
                split.entry(whole).or_default().push(Part {
                    number: Some(number),
                    file,
                });
            }
            None => found.push(vec![Part { number: None, file }]),
        }
    }
    found.extend(split.into_values());
    let mut files: Vec<_> = found
        .into_iter()
        .map(|parts| SiardFile::new(package, limits, parts))
        .collect();
    files.sort_by_key(SiardFile::file);
    files
}

fn has_extension(path: &str) -> bool {
    path.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("siard"))
}

impl<'p> SiardFile<'p> {
    fn new(package: &'p Package, limits: &Limits, mut parts: Vec<Part>) -> Self {
        parts.sort();

        Self {
            package,
            limits: limits.clone(),
            parts,
            archive: SharedCell::new(),
            metadata: SharedCell::new(),
            container: SharedCell::new(),
            damage: SharedCell::new(),
            database: SharedCell::new(),
            data: FrozenMap::new(),
        }
    }

    pub fn package(&self) -> &'p Package {
        self.package
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The file, or its first part.
    pub fn file(&self) -> FileId {
        self.parts[0].file
    }

    /// The path of `file` in the package.
    pub fn path(&self) -> &'p str {
        self.package.path(self.file())
    }

    /// The file name, without `_partNNN`.
    pub fn name(&self) -> &'p str {
        let name = split_path(self.path()).1;
        whole_of_part(name).unwrap_or(name)
    }

    pub(super) fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The folder that entries' paths start from: the top of the archive, or an extra folder in it.
    pub fn location(&self) -> Location {
        let top_folder = self
            .archive()
            .ok()
            .and_then(|archive| archive.top_folder.as_deref());
        Location::from(self.path())
            .inside()
            .join(top_folder.unwrap_or_default())
    }

    /// The `siard-container` document. Whatever is wrong with the file is a fact in it.
    pub fn container(&self) -> &Document {
        self.container.get_or_init(|| container::describe(self))
    }

    /// The archive, unless the file is none.
    pub fn zip(&self) -> Option<&Zip> {
        self.entries().ok().map(ZipFolder::zip)
    }

    /// As `zip`, but nothing if nobody has needed the archive yet.
    pub fn zip_if_open(&self) -> Option<&Zip> {
        self.archive.get().and_then(|_| self.zip())
    }

    /// A `<problem>` for each entry of that archive that fails its size or CRC.
    pub fn damaged_entries(&self) -> Option<&Document> {
        let archive = self.archive().ok()?;
        let top = archive.top_folder.as_deref().unwrap_or_default();
        Some(
            self.damage
                .get_or_init(|| archive.entries.zip().describe_damage(top, &self.location())),
        )
    }

    /// The `siard-metadata` document.
    pub fn metadata(&self) -> Result<&Document, &Unreadable> {
        self.metadata.get_or_init(|| self.parse_metadata()).as_ref()
    }

    /// The metadata as a typed model.
    pub fn database(&self) -> Result<&Database, &Unreadable> {
        self.metadata().map(|metadata| {
            self.database
                .get_or_init(|| self.with_stored_names(Database::read(metadata)))
        })
    }

    /// The text of version 1.0 calls a table's files `table.xml` and `table.xsd`, whatever their
    /// folder.
    fn with_stored_names(&self, mut database: Database) -> Database {
        let has = |path: &str| {
            self.entries()
                .is_ok_and(|entries| entries.file(path).is_some())
        };
        for table in database
            .tables
            .iter_mut()
            .filter(|_| self.version() == Some("1.0"))
        {
            for (path, name) in [
                (&mut table.xml_path, "table.xml"),
                (&mut table.xsd_path, "table.xsd"),
            ] {
                let other = format!("{}/{name}", table.folder);
                if !has(path) && has(&other) {
                    *path = other;
                }
            }
        }
        database
    }

    /// The `siard-data` document. The first call makes the pass over the tables, and only its
    /// `observers` see the rows.
    pub fn data(
        &self,
        options: &ScanOptions,
        observers: &mut [&mut dyn Observer],
    ) -> Result<&Document, &Unreadable> {
        if let Some(document) = self.data.get(&options.bounds()) {
            return Ok(document);
        }
        let database = self.database()?;
        // The pass uses all cores, so no thread may wait for it.
        let document = data::describe(self, database, options, observers, |observer| {
            read_tables(self, database, &options.monitor, observer)
        });
        Ok(self.data.insert(options.bounds(), Box::new(document)))
    }

    /// The version that the metadata declare.
    pub fn version(&self) -> Option<&str> {
        Some(
            self.metadata()
                .ok()?
                .root_element()?
                .attribute("version")?
                .trim_ascii(),
        )
    }

    /// The entries, or why the file is no readable ZIP archive.
    pub fn entries(&self) -> Result<&ZipFolder, &Unreadable> {
        self.archive().map(|archive| &archive.entries)
    }

    /// Opens an entry, on any thread. Reading to the end checks its CRC. Fails with `NotFound` if
    /// there is none.
    pub fn open(&self, path: &str) -> io::Result<Box<dyn Read + Send>> {
        self.entry(path).and_then(|(zip, entry)| zip.reader(entry))
    }

    /// An entry's bytes, within the limit on XML documents.
    pub fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.entry(path)
            .and_then(|(zip, entry)| zip.read(entry, self.limits.xml_size))
    }

    fn entry(&self, path: &str) -> io::Result<(&Zip, &ZipEntry)> {
        let entries = self
            .entries()
            .map_err(|unreadable| io::Error::from(unreadable.cause.clone()))?;
        let absent = || {
            io::Error::new(
                io::ErrorKind::NotFound,
                format!("the archive has no `{path}`"),
            )
        };
        Ok((entries.zip(), entries.file(path).ok_or_else(absent)?))
    }

    pub(super) fn archive(&self) -> Result<&Archive, &Unreadable> {
        let unreadable = |cause| Unreadable::new(self.path(), cause);
        self.archive
            .get_or_init(|| self.open_archive().map_err(unreadable))
            .as_ref()
    }

    fn open_archive(&self) -> Result<Archive, Cause> {
        let files: Vec<FileId> = self.parts.iter().map(|part| part.file).collect();
        let bytes = self.package.random_access(&files);
        let bytes = bytes.map_err(|error| Cause::from(error).within("the file cannot be read"))?;
        // Parts that are whole but wrongly numbered still join up, so a gap only explains a
        // failure.
        let mut entries = ZipFolder::open(bytes, &self.limits).map_err(|problem| {
            match (problem.cause, self.first_gap()) {
                (Cause::Defect(_), Some(number)) => Cause::defect(format!(
                    "part {number} is missing, so the parts do not make a ZIP archive"
                )),
                (cause, _) => cause,
            }
        })?;
        let top_folder = top_folder(&entries).map(str::to_owned);
        if let Some(folder) = &top_folder {
            entries.enter(folder);
        }
        Ok(Archive {
            entries,
            top_folder,
        })
    }

    fn first_gap(&self) -> Option<u64> {
        let mut numbered = self.parts.iter().filter_map(|part| part.number).zip(1..);
        numbered
            .find(|(number, expected)| number > expected)
            .map(|(_, expected)| expected)
    }

    fn parse_metadata(&self) -> Result<Document, Unreadable> {
        self.archive().map_err(Clone::clone)?;
        let location = self.location().join(METADATA_PATH);
        let bytes = self.read(METADATA_PATH).map_err(|error| {
            let file = if error.kind() == io::ErrorKind::NotFound {
                self.path().into()
            } else {
                location.clone()
            };
            Unreadable::new(file, error)
        })?;
        let parsed = xml::parse(bytes, location.clone(), None, &self.limits);
        parsed.map_err(|error| error.in_file(location))
    }
}

/// The folder that holds the database, when someone has zipped that folder and not its contents.
fn top_folder(entries: &ZipFolder) -> Option<&str> {
    if entries.file(METADATA_PATH).is_some() {
        return None;
    }
    let folders = entries
        .files()
        .filter_map(|(path, _)| path.strip_suffix(METADATA_PATH)?.strip_suffix('/'));
    folders
        .filter(|folder| !folder.split('/').any(is_junk))
        .min_by_key(|folder| folder.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::siard::fixture::{package, zip};

    const METADATA: &[u8] = b"<siardArchive version=' 2.2 '/>";

    fn database() -> Vec<u8> {
        zip(&[("content/a.txt", b"some text"), (METADATA_PATH, METADATA)])
    }

    fn only(package: &Package) -> SiardFile<'_> {
        let mut files = find(package, &Limits::default());
        assert_eq!(files.len(), 1);
        files.remove(0)
    }

    #[test]
    fn files_are_found_by_name_and_parts_are_grouped() {
        let names = [
            "a.SIARD",
            "b.siard_part002",
            "b.siard_part001",
            "b.siard",
            "c.siard.txt",
            "data/b.siard_part001",
            "data/._b.siard",
            "__MACOSX/data/b.siard",
        ];
        let package = package(names.map(|name| (name, vec![])));
        let files = find(&package, &Limits::default());
        let found: Vec<_> = files
            .iter()
            .map(|file| (file.path(), file.parts.len()))
            .collect();
        assert_eq!(
            found,
            [
                ("a.SIARD", 1),
                ("b.siard", 1),
                ("b.siard_part001", 2),
                ("data/b.siard_part001", 1)
            ]
        );
    }

    #[test]
    fn parts_join_in_the_order_of_their_numbers() {
        let bytes = database();
        let (first, rest) = bytes.split_at(20);
        let (second, third) = rest.split_at(100);
        let parts = [
            ("a.siard_part9", first),
            ("a.siard_part10", second),
            ("a.siard_part100", third),
        ];
        let package = package(parts.map(|(name, bytes)| (name, bytes.to_vec())));
        let file = only(&package);
        assert_eq!((file.name(), file.version()), ("a.siard", Some("2.2")));
        assert_eq!(file.read("content/a.txt").unwrap(), b"some text");
    }

    #[test]
    fn a_missing_part_is_named() {
        let bytes = database();
        let package = package([
            ("a.siard_part001", bytes[..20].to_vec()),
            ("a.siard_part003", bytes[120..].to_vec()),
        ]);
        let cause = only(&package).metadata().unwrap_err().cause.clone();
        assert_eq!(
            cause.to_string(),
            "part 2 is missing, so the parts do not make a ZIP archive"
        );
    }

    #[test]
    fn an_extra_top_folder_is_entered() {
        let package = package([("a.siard", zip(&[("db/header/metadata.xml", METADATA)]))]);
        assert_eq!(
            only(&package).metadata().unwrap().path(),
            "a.siard!/db/header/metadata.xml"
        );
    }

    #[test]
    fn a_zip_of_a_database_is_a_siard_file_whatever_its_name() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.zip");
        std::fs::write(&path, database()).unwrap();
        let package = Package::open(&path, &Limits::default()).unwrap();
        assert_eq!(only(&package).name(), "a.zip");
    }
}
