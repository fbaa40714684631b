//! Files that lie among the LOBs and that no cell refers to.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::facts::open_side_file;
use super::locate::Lobs;
use super::site::Site;
use crate::base::location::Location;
use crate::base::paths::PlainPath;
use crate::read::package::is_junk;
use crate::read::siard::scan::Outcome;
use crate::read::xml::Builder;

/// The first by path, and how many there are.
#[derive(Default)]
pub(super) struct Strays {
    listed: BTreeSet<Stray>,
    count: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Stray {
    /// The path of an entry of the SIARD file.
    Inside(String),
    Outside(Location),
}

impl Stray {
    fn is_junk(&self) -> bool {
        let path = match self {
            Self::Inside(path) => path,
            Self::Outside(location) => location.as_str(),
        };
        path.split('/').any(is_junk)
    }
}

/// The folder that is given over to LOBs, judging by one that was found there.
pub(super) fn home_of<'p>(path: &'p PlainPath, site: &'p Site) -> Option<&'p str> {
    let is_above = |folder: &&PlainPath| {
        !folder.trim_matches(['.', '/']).is_empty() && path.within(folder).is_some()
    };
    if let Some(declared) = site.homes.iter().chain(&site.bases).find(is_above) {
        return Some(declared);
    }
    if path.is_absolute() {
        return None;
    }
    let first_name = path.len() - path.trim_start_matches("../").len();
    let length = path[first_name..].find('/')?;
    Some(&path[..first_name + length])
}

impl Strays {
    /// `homes` are the folders that were found to hold LOBs. A table that was not read whole may
    /// refer to any file.
    pub fn find(
        lobs: &Lobs<'_>,
        homes: BTreeSet<String>,
        outcomes: &[Outcome],
        max_listed: usize,
    ) -> Self {
        let space = &lobs.space;
        let mut strays = Self::default();
        let mut add = |stray: Stray| {
            if !stray.is_junk() {
                strays.count += 1;
                strays.listed.insert(stray);
                if strays.listed.len() > max_listed.max(1) {
                    strays.listed.pop_last();
                }
            }
        };
        let folders_of_whole_tables: HashSet<&str> = lobs
            .database
            .tables
            .iter()
            .filter(|table| outcomes[table.index].damage.is_none())
            .map(|table| table.folder.as_str())
            .collect();
        for path in space.unreferred_entries() {
            if let Some((end, _)) = path.match_indices('/').nth(2)
                && folders_of_whole_tables.contains(&path[..end])
                && path[end + 1..].contains('/')
            {
                add(Stray::Inside(path.to_owned()));
            }
        }
        if outcomes.iter().all(|outcome| outcome.damage.is_none()) {
            for home in outermost_homes(lobs, homes) {
                space.unreferred_files(&home, &mut |path| {
                    add(Stray::Outside(space.location(&path)))
                });
            }
            for zipped in space.zips() {
                let archive = space.location(&zipped.path).inside();
                for entry in zipped.unreferred_entries() {
                    add(Stray::Outside(archive.join(entry)));
                }
            }
        }
        strays
    }

    pub fn write(&self, tree: &mut Builder) {
        for (position, stray) in (1..).zip(&self.listed) {
            match stray {
                Stray::Outside(location) => open_side_file("stray", location, None, tree),
                Stray::Inside(path) => {
                    tree.open("stray");
                    tree.attribute("path", path);
                }
            }
            if position == self.listed.len() && self.count > position {
                tree.attribute("omitted", self.count - position);
            }
            tree.close();
        }
    }
}

/// Those that were found and those that are declared, if they are outside the SIARD file and hold
/// nothing but LOBs.
fn outermost_homes(lobs: &Lobs<'_>, found: BTreeSet<String>) -> Vec<PlainPath> {
    let mut homes: BTreeSet<PlainPath> = found.iter().map(|home| PlainPath::new(home)).collect();
    for table in &lobs.database.tables {
        for (position, column) in table.columns.iter().enumerate() {
            if column.field.lob_folder.is_some() {
                // Producers declare `content` for LOBs that are inside, and an unpacked copy may well
                // lie beside the file.
                let declared = lobs.site(table, position, &[]).homes.iter();
                homes.extend(
                    declared
                        .filter(|home| home.within("content").is_none())
                        .cloned(),
                );
            }
        }
    }
    homes.retain(|home| !lobs.space.is_in_siard(home) && !lobs.space.surrounds_siard(home));
    let paths: HashSet<&str> = homes.iter().map(|home| &**home).collect();
    let is_outermost = |home: &&PlainPath| {
        let mut folders_above = home.match_indices('/').map(|(end, _)| &home[..end]);
        !folders_above.any(|folder| paths.contains(folder))
    };
    homes.iter().filter(is_outermost).cloned().collect()
}
