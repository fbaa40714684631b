//! Everywhere that a LOB can be, as one tree of plain paths in which ZIP files count as folders.

use std::io::Read;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use elsa::sync::FrozenMap;

use super::disk::Root;
use super::stored::{Identity, Miss, Source, Stored};
use super::uri::{self, join, within};
use crate::base::lock::locked;
use crate::base::parallel::SharedCell;
use crate::base::paths::split_path;
use crate::base::text::decode_text;
use crate::base::wording::error_text;
use crate::read::package::ZipFolder;
use crate::read::siard::SiardFile;

pub(super) struct Space<'s> {
    siard: &'s SiardFile<'s>,
    entry_marks: Marks,
    outside: Outside,
    zips: FrozenMap<Identity, Box<Zipped>>,
    /// The keys of `zips`.
    opened: Mutex<Vec<Identity>>,
}

enum Outside {
    Package(Marks),
    /// The file's own folder, then the one that the user has named.
    Disk(Vec<Root>),
}

/// A ZIP file of LOBs.
pub(super) struct Zipped {
    pub path: String,
    /// Whether a URI names it. Otherwise it stands in for the folder of the same name.
    pub is_named: bool,
    entries: SharedCell<Result<ZipFolder, String>>,
    marks: Marks,
}

/// For each file, whether a cell refers to it. It takes no memory until it is used.
#[derive(Default)]
struct Marks(SharedCell<Vec<AtomicBool>>);

impl Marks {
    fn get(&self, index: usize, count: usize) -> &AtomicBool {
        &self.0.get_or_init(|| {
            std::iter::repeat_with(AtomicBool::default)
                .take(count)
                .collect()
        })[index]
    }

    fn entry<'z>(&'z self, folder: &'z ZipFolder, path: &str) -> Option<Stored<'z>> {
        let (index, entries) = (folder.index_of(path)?, folder.zip().entries());
        let entry = &entries[index];
        Some(Stored::new(
            Source::Entry(folder.zip(), entry),
            entry.size,
            self.get(index, entries.len()),
        ))
    }

    fn unreferred<'z>(&'z self, folder: &'z ZipFolder) -> impl Iterator<Item = &'z str> {
        let count = folder.zip().entries().len();
        folder
            .files()
            .filter(move |(_, index)| !self.get(*index, count).load(Relaxed))
            .map(|(path, _)| path)
    }
}

impl<'s> Space<'s> {
    pub fn new(siard: &'s SiardFile<'s>, lob_root: Option<&Path>) -> Self {
        let outside = match siard.package().siard_folder() {
            Some(own) => Outside::Disk(
                [own]
                    .into_iter()
                    .chain(lob_root)
                    .flat_map(Root::new)
                    .collect(),
            ),
            None => Outside::Package(Marks::default()),
        };
        Self {
            siard,
            entry_marks: Marks::default(),
            outside,
            zips: FrozenMap::new(),
            opened: Mutex::default(),
        }
    }

    /// The path of the SIARD file's own root folder.
    pub fn inside(&self) -> &'s str {
        self.siard.name()
    }

    /// The folder that the user has named for the LOBs of a bare file.
    pub fn lob_root(&self) -> Option<&str> {
        match &self.outside {
            Outside::Disk(roots) => roots.get(1).map(|root| root.path.as_str()),
            Outside::Package(_) => None,
        }
    }

    /// The path from the root of the package or the disk.
    fn full(&self, path: &str) -> String {
        match &self.outside {
            Outside::Package(_) => join(split_path(self.siard.path()).0, path),
            Outside::Disk(roots) => join(roots.first().map_or("", |own| &own.path), path),
        }
    }

    /// The path as reports give it.
    pub fn shown(&self, path: &str) -> String {
        match (within(path, self.inside()), &self.outside) {
            (Some(entry), _) => self.siard.location().join(entry).to_string(),
            (None, Outside::Package(_)) => self.full(path),
            (None, Outside::Disk(_)) => path.to_owned(),
        }
    }

    /// Whether the folder holds the SIARD file, and so more than its LOBs.
    pub fn surrounds_siard(&self, folder: &str) -> bool {
        within(&self.full(""), &self.full(folder)).is_some()
    }

    /// The file with exactly this path.
    pub fn file(&self, path: &str) -> Result<Stored<'_>, Miss> {
        if let Some(entry) = within(path, self.inside()) {
            let entries = self.siard.entries().map_err(|_| Miss::Absent)?;
            return self.entry_marks.entry(entries, entry).ok_or(Miss::Absent);
        }
        let (package, full) = (self.siard.package(), self.full(path));
        match &self.outside {
            Outside::Package(_) if uri::leaves(&full) => Err(Miss::Outside),
            Outside::Package(marks) => {
                let file = package.file(&full).ok_or(Miss::Absent)?;
                let mark = marks.get(file.index(), package.files().len());
                Ok(Stored::new(
                    Source::Packaged(package, file),
                    package.size(file),
                    mark,
                ))
            }
            Outside::Disk(roots) => root_of(roots, &full)
                .ok_or(Miss::Outside)
                .and_then(|(root, rest)| root.file(rest)),
        }
    }

    /// The text of a file beside the SIARD file, or why it cannot be read. Nothing if there is no
    /// such file.
    pub fn text(&self, path: &str) -> Option<Result<String, String>> {
        // The folder of a bare file may hold thousands of others, so it is not listed for this
        // alone.
        if self
            .siard
            .package()
            .siard_folder()
            .is_some_and(|folder| folder.join(path).symlink_metadata().is_err())
        {
            return None;
        }
        let limit = self.siard.limits().xml_size;
        Some(match self.file(path) {
            Err(Miss::Absent) => return None,
            Err(Miss::Outside) => Err("it is a link that leads out of its folder".to_owned()),
            Err(Miss::Unreadable(cause)) => Err(cause),
            Ok(file) if file.size > limit => Err(format!(
                "it has more than the limit of {limit} bytes (`--max-xml-size`)"
            )),
            Ok(file) => {
                let mut bytes = Vec::new();
                let read = file
                    .reader()
                    .and_then(|reader| reader.take(file.size).read_to_end(&mut bytes));
                read.map_err(|error| error_text(&error))
                    .and_then(|_| decode_text(bytes).map_err(|error| error_text(&error)))
            }
        })
    }

    /// The file with this path in a ZIP file that is one of its folders, or that is named after its
    /// segment.
    pub fn zipped_file(&self, path: &str) -> Result<Stored<'_>, Miss> {
        if within(path, self.inside()).is_some() {
            return Err(Miss::Absent);
        }
        for (end, _) in path.rmatch_indices('/') {
            let (parent, name) = split_path(&path[..end]);
            let is_named = name
                .as_bytes()
                .last_chunk::<4>()
                .is_some_and(|end| end.eq_ignore_ascii_case(b".zip"));
            if !is_named && !name.contains("seg") {
                continue;
            }
            let name = if is_named {
                name.to_owned()
            } else {
                format!("{name}.zip")
            };
            // The segments of all columns may be packed together, one folder up.
            let places = [
                Some(parent),
                (!is_named && !parent.is_empty()).then(|| split_path(parent).0),
            ];
            for zip_path in places
                .into_iter()
                .flatten()
                .map(|folder| join(folder, &name))
            {
                let Ok(file) = self.file(&zip_path) else {
                    continue;
                };
                let zipped = self.zipped(&file, zip_path, is_named);
                let unreadable =
                    |cause| Miss::Unreadable(format!("`{}`: {cause}", self.shown(&zipped.path)));
                let entries = zipped
                    .entries
                    .get_or_init(|| self.open_zip(&file))
                    .as_ref()
                    .map_err(unreadable)?;
                // Its entries may start at the folder that it stands for, or at any above.
                let starts = path[..=end]
                    .rmatch_indices('/')
                    .map(|(slash, _)| slash + 1)
                    .chain([0]);
                let mut found =
                    starts.filter_map(|start| zipped.marks.entry(entries, &path[start..]));
                if let Some(entry) = found.next() {
                    file.mark_referred();
                    return Ok(entry);
                }
            }
        }
        Err(Miss::Absent)
    }

    fn zipped(&self, file: &Stored<'_>, path: String, is_named: bool) -> &Zipped {
        self.zips.get(&file.identity()).unwrap_or_else(|| {
            locked(&self.opened).push(file.identity());
            let zipped = Zipped {
                path,
                is_named,
                entries: SharedCell::new(),
                marks: Marks::default(),
            };
            self.zips.insert(file.identity(), Box::new(zipped))
        })
    }

    fn open_zip(&self, file: &Stored<'_>) -> Result<ZipFolder, String> {
        let opened = file
            .random_access()
            .map_err(|error| error_text(&error))
            .and_then(|bytes| {
                ZipFolder::open(bytes, self.siard.limits())
                    .map_err(|problem| problem.cause.to_string())
            });
        // A damaged one has a finding of its own.
        opened.inspect_err(|_| file.mark_referred())
    }

    /// The ZIP files that were looked into, by path.
    pub fn zips(&self) -> Vec<&Zipped> {
        let opened = locked(&self.opened);
        let mut zips: Vec<&Zipped> = opened
            .iter()
            .filter_map(|identity| self.zips.get(identity))
            .collect();
        zips.sort_by_key(|zipped| &zipped.path);
        zips.dedup_by_key(|zipped| &zipped.path);
        zips
    }

    /// The SIARD file's entries that no cell has referred to.
    pub fn unreferred_entries(&self) -> impl Iterator<Item = &str> {
        self.siard
            .entries()
            .into_iter()
            .flat_map(|entries| self.entry_marks.unreferred(entries))
    }

    /// Visits the files below an outside folder that no cell has referred to.
    pub fn unreferred_files(&self, folder: &str, visit: &mut dyn FnMut(String)) {
        let mut visit = |path: &str, mark: &AtomicBool| {
            if !mark.load(Relaxed) {
                visit(join(folder, path));
            }
        };
        let (package, full) = (self.siard.package(), self.full(folder));
        match &self.outside {
            Outside::Package(marks) => {
                let nodes = package
                    .node_at(&full)
                    .into_iter()
                    .flat_map(|folder| folder.descendants());
                for file in nodes.filter_map(|node| package.file_of_node(node)) {
                    let path = within(package.path(file), &full).unwrap_or_default();
                    visit(path, marks.get(file.index(), package.files().len()));
                }
            }
            Outside::Disk(roots) => {
                if let Some((root, rest)) = root_of(roots, &full) {
                    root.walk(rest, &mut visit);
                }
            }
        }
    }
}

/// Of the roots that hold the path, the outermost: links may lead anywhere in it.
fn root_of<'r, 'p>(roots: &'r [Root], path: &'p str) -> Option<(&'r Root, &'p str)> {
    let holders = roots
        .iter()
        .filter_map(|root| Some((root, within(path, &root.path)?)));
    holders.min_by_key(|(root, _)| root.path.len())
}

impl Zipped {
    /// Why it is no sound ZIP archive.
    pub fn error(&self) -> Option<String> {
        match self.entries.get()? {
            Ok(entries) => entries
                .problems()
                .first()
                .map(|problem| problem.cause.to_string()),
            Err(cause) => Some(cause.clone()),
        }
    }

    /// Nothing if no cell refers to any entry: then it may be some other ZIP file.
    pub fn unreferred_entries(&self) -> impl Iterator<Item = &str> {
        let entries = self
            .entries
            .get()
            .filter(|_| self.marks.0.get().is_some())
            .into_iter()
            .flatten();
        entries.flat_map(|entries| self.marks.unreferred(entries))
    }
}
