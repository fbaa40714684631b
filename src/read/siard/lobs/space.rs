//! Everywhere that a LOB can be, as one tree of plain paths in which ZIP files count as folders.

use std::io::Read;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use elsa::sync::FrozenMap;

use super::disk::Root;
use super::stored::{Identity, Miss, Storage, Stored};
use crate::base::cause::{Cause, MachineFailure, Unreadable};
use crate::base::limits::Limit;
use crate::base::location::Location;
use crate::base::lock::locked;
use crate::base::parallel::SharedCell;
use crate::base::paths::{PlainPath, split_path};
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
    /// Of the files that this run could not look into, the first by location.
    gap: Mutex<Option<Unreadable>>,
}

enum Outside {
    Package(Marks),
    /// The file's own folder, then the one that the user has named.
    Disk(Vec<Root>),
}

/// A ZIP file of LOBs.
pub(super) struct Zipped {
    pub path: PlainPath,
    /// Whether a URI names it. Otherwise it stands in for the folder of the same name.
    pub is_named: bool,
    entries: SharedCell<Result<ZipFolder, Cause>>,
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
        let index = folder.index_of(path)?;
        let entries = folder.zip().entries();
        let entry = &entries[index];
        Some(Stored::new(
            Storage::Entry(folder.zip(), entry),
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
        let package = siard.package();
        // Both folders were there when the check began.
        let open_root = |folder| {
            Root::new(package.volume(), folder)
                .inspect_err(|error| {
                    package
                        .failures()
                        .note(&MachineFailure::system(error).into())
                })
                .ok()
        };
        let outside = match package.siard_folder() {
            Some(own) => {
                let folders = [Some(own), lob_root].into_iter().flatten();
                Outside::Disk(folders.filter_map(open_root).collect())
            }
            None => Outside::Package(Marks::default()),
        };
        Self {
            siard,
            entry_marks: Marks::default(),
            outside,
            zips: FrozenMap::new(),
            opened: Mutex::default(),
            gap: Mutex::default(),
        }
    }

    /// Every cause for which a file cannot be read comes by here. So the callers may turn it into a
    /// fact, or try another path, without hiding a limit or a failure of the machine.
    #[cold]
    pub fn note(&self, path: &PlainPath, cause: &Cause) {
        self.siard.package().failures().note(cause);
        if matches!(cause, Cause::Gap(_)) {
            let file = self.location(path);
            let mut first = locked(&self.gap);
            if first.as_ref().is_none_or(|first| file < first.file) {
                *first = Some(Unreadable::new(file, cause.clone()));
            }
        }
    }

    pub fn gap(&self) -> Option<Unreadable> {
        locked(&self.gap).clone()
    }

    /// The path of the SIARD file's own root folder.
    pub fn inside(&self) -> &'s str {
        self.siard.name()
    }

    /// The folder that the user has named for the LOBs of a bare file.
    pub fn lob_root(&self) -> Option<&str> {
        match &self.outside {
            Outside::Disk(roots) => roots.get(1).map(|root| &*root.path),
            Outside::Package(_) => None,
        }
    }

    /// The path from the root of the package or the disk.
    fn full(&self, path: &str) -> PlainPath {
        match &self.outside {
            Outside::Package(_) => PlainPath::joined(split_path(self.siard.path()).0, path),
            Outside::Disk(roots) if path.starts_with('/') => {
                roots.iter().fold(PlainPath::new(path), |full, root| {
                    full.spelt_like(&root.path)
                })
            }
            Outside::Disk(roots) => {
                PlainPath::joined(roots.first().map_or("", |own| &own.path), path)
            }
        }
    }

    /// The place as reports give it.
    pub fn location(&self, path: &PlainPath) -> Location {
        match (path.within(self.inside()), &self.outside) {
            (Some(entry), _) => self.siard.location().join(entry),
            (None, Outside::Package(_)) => Location::from(&*self.full(path)),
            (None, Outside::Disk(_)) => Location::from(&**path),
        }
    }

    pub fn is_in_siard(&self, path: &PlainPath) -> bool {
        path.within(self.inside()).is_some()
    }

    /// Whether the folder holds the SIARD file, and so more than its LOBs.
    pub fn surrounds_siard(&self, folder: &str) -> bool {
        self.full("").within(&self.full(folder)).is_some()
    }

    /// The file with exactly this path.
    pub fn file(&self, path: &PlainPath) -> Result<Stored<'_>, Miss> {
        if let Some(entry) = path.within(self.inside()) {
            let entries = self.siard.entries();
            let entries = entries.map_err(|archive| Miss::Unreadable(archive.cause.clone()))?;
            return self.entry_marks.entry(entries, entry).ok_or(Miss::Absent);
        }
        let full = self.full(path);
        match &self.outside {
            Outside::Package(_) if full.leaves() => Err(Miss::Outside),
            Outside::Package(marks) => {
                let package = self.siard.package();
                let file = package.file(&full).ok_or(Miss::Absent)?;
                let mark = marks.get(file.index(), package.files().len());
                Ok(Stored::new(
                    Storage::Packaged(package, file),
                    package.size(file),
                    mark,
                ))
            }
            Outside::Disk(roots) => {
                let (root, rest) = root_of(roots, &full).ok_or(Miss::Outside)?;
                let found = root.file(rest, self.siard.package());
                if let Err(Miss::Unreadable(cause)) = &found {
                    self.note(path, cause);
                }
                found
            }
        }
    }

    /// Why a file that was not found may be there all the same.
    pub fn doubt_of_absence(&self, path: &PlainPath) -> Option<Cause> {
        if self.is_in_siard(path) || self.siard.package().unlisted().is_none() {
            return None;
        }
        let cause = Cause::lacking("it may be in the part of the package that was not listed");
        self.note(path, &cause);
        Some(cause)
    }

    /// The text of a file beside the SIARD file, or why it cannot be read. Nothing if there is no
    /// such file.
    pub fn text(&self, name: &str) -> Option<Result<String, Cause>> {
        // The folder of a bare file may hold thousands of others, so it is not listed for this
        // alone.
        if let Some(folder) = self.siard.package().siard_folder()
            && self.siard.package().volume().lacks(&folder.join(name))
        {
            return None;
        }
        let path = PlainPath::new(name);
        let text = match self.file(&path) {
            Err(Miss::Absent) => return None,
            Err(Miss::Outside) => Err(Cause::defect("it is a link that leads out of its folder")),
            Err(Miss::Unreadable(cause)) => Err(cause),
            Ok(file) => self.read_text(&file),
        };
        Some(text.inspect_err(|cause| self.note(&path, cause)))
    }

    fn read_text(&self, file: &Stored<'_>) -> Result<String, Cause> {
        let limit = self.siard.limits().xml_size;
        if file.size > limit {
            let what = format!("it has more than the limit of {limit} bytes");
            return Err(Cause::limit(Limit::XmlSize, what));
        }
        let mut bytes = Vec::new();
        file.reader()?.take(file.size).read_to_end(&mut bytes)?;
        decode_text(bytes).map_err(|error| Cause::defect(error_text(&error)))
    }

    /// The file with this path in a ZIP file that is one of its folders, or that is named after its
    /// segment.
    pub fn zipped_file(&self, path: &PlainPath) -> Result<Stored<'_>, Miss> {
        if self.is_in_siard(path) {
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
            let above = (!is_named && !parent.is_empty()).then(|| split_path(parent).0);
            for folder in [Some(parent), above].into_iter().flatten() {
                let zip_path = PlainPath::joined(folder, &name);
                let Ok(file) = self.file(&zip_path) else {
                    continue;
                };
                let zipped = self.zipped(&file, zip_path, is_named);
                let entries = self.entries_of(zipped, &file)?;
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

    fn zipped(&self, file: &Stored<'_>, path: PlainPath, is_named: bool) -> &Zipped {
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

    fn entries_of<'z>(&self, zipped: &'z Zipped, file: &Stored<'_>) -> Result<&'z ZipFolder, Miss> {
        let opened = zipped.entries.get_or_init(|| {
            self.open_zip(file).inspect_err(|cause| {
                self.note(&zipped.path, cause);
                // A damaged one has a finding of its own, and is no stray.
                file.mark_referred();
            })
        });
        opened.as_ref().map_err(|cause| {
            let archive = format!("`{}`", self.location(&zipped.path));
            Miss::Unreadable(cause.clone().within(archive))
        })
    }

    fn open_zip(&self, file: &Stored<'_>) -> Result<ZipFolder, Cause> {
        ZipFolder::open(file.random_access()?, self.siard.limits()).map_err(|problem| problem.cause)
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
    pub fn unreferred_files(&self, folder: &PlainPath, visit: &mut dyn FnMut(PlainPath)) {
        let mut visit = |path: &str, mark: &AtomicBool| {
            if !mark.load(Relaxed) {
                visit(folder.join(path));
            }
        };
        let full = self.full(folder);
        match &self.outside {
            Outside::Package(marks) => {
                let package = self.siard.package();
                let Some(top) = package.node_at(&full) else {
                    return;
                };
                for file in top
                    .descendants()
                    .filter_map(|node| package.file_of_node(node))
                {
                    let below = package.path(file).strip_prefix(&*full).unwrap_or_default();
                    let mark = marks.get(file.index(), package.files().len());
                    visit(below.trim_start_matches('/'), mark);
                }
            }
            Outside::Disk(roots) => {
                let Some((root, rest)) = root_of(roots, &full) else {
                    return;
                };
                for (path, cause) in root.walk(rest, &mut visit) {
                    self.note(&folder.join(&path), &unsearched(cause));
                }
            }
        }
    }
}

/// A folder such as `lost+found` may be closed to the user while the database is sound.
fn unsearched(cause: Cause) -> Cause {
    match cause {
        Cause::Defect(defect) => Cause::lacking(format!("its files cannot be listed: {defect}")),
        other => other,
    }
}

/// Of the roots that hold the path, the outermost: links may lead anywhere in it.
fn root_of<'r, 'p>(roots: &'r [Root], path: &'p PlainPath) -> Option<(&'r Root, &'p str)> {
    let holders = roots
        .iter()
        .filter_map(|root| Some((root, path.within(&root.path)?)));
    holders.min_by_key(|(root, _)| root.path.len())
}

impl Zipped {
    /// Why it is no sound ZIP archive.
    pub fn error(&self) -> Option<&Cause> {
        match self.entries.get()? {
            Ok(entries) => entries.problems().first().map(|problem| &problem.cause),
            Err(cause) => Some(cause),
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
