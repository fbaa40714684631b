//! Files that lie among the LOBs and that no cell refers to.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::facts::open_side_file;
use super::locate::Lobs;
use super::site::Site;
use super::uri::{is_absolute, within};
use crate::read::package::is_junk;
use crate::read::xml::Builder;

/// The first by path, and how many there are.
#[derive(Default)]
pub(super) struct Strays {
    /// Whether it is outside the SIARD file, and its path from there or from the root.
    listed: BTreeSet<(bool, String)>,
    count: usize,
}

/// The folder that is given over to LOBs, judging by one that was found there.
pub(super) fn home_of<'p>(path: &'p str, site: &Site) -> Option<&'p str> {
    let is_above = |folder: &&String| {
        !folder.trim_matches(['.', '/']).is_empty() && within(path, folder).is_some()
    };
    let end = site
        .homes
        .iter()
        .chain(&site.bases)
        .find(is_above)
        .map(String::len)
        .or_else(|| {
            let start = path.len() - path.trim_start_matches("../").len();
            Some(start + path[start..].find('/').filter(|_| !is_absolute(path))?)
        });
    Some(&path[..end?])
}

impl Strays {
    /// `homes` are the folders that were found to hold LOBs. A table that was not read whole may
    /// refer to any file.
    pub fn find(
        lobs: &Lobs<'_>,
        homes: BTreeSet<String>,
        is_complete: &[bool],
        max_listed: usize,
    ) -> Self {
        let (mut strays, space) = (Self::default(), &lobs.space);
        let mut add = |is_outside: bool, path: String| {
            if !path.split('/').any(is_junk) {
                strays.count += 1;
                strays.listed.insert((is_outside, path));
                if strays.listed.len() > max_listed.max(1) {
                    strays.listed.pop_last();
                }
            }
        };
        let tables = lobs
            .database
            .tables
            .iter()
            .filter(|table| is_complete[table.index]);
        let folders: HashSet<&str> = tables.map(|table| table.folder.as_str()).collect();
        for path in space.unreferred_entries() {
            let table_end = path.match_indices('/').nth(2).map(|(end, _)| end);
            if table_end
                .is_some_and(|end| folders.contains(&path[..end]) && path[end + 1..].contains('/'))
            {
                add(false, path.to_owned());
            }
        }
        if is_complete.iter().all(|is_complete| *is_complete) {
            for home in outermost_homes(lobs, homes) {
                space.unreferred_files(&home, &mut |path| add(true, space.shown(&path)));
            }
            for zipped in space.zips() {
                zipped
                    .unreferred_entries()
                    .for_each(|entry| add(true, format!("{}!/{entry}", space.shown(&zipped.path))));
            }
        }
        strays
    }

    pub fn write(&self, tree: &mut Builder) {
        for (position, (is_outside, path)) in (1..).zip(&self.listed) {
            if *is_outside {
                open_side_file("stray", path, None, tree);
            } else {
                tree.open("stray");
                tree.attribute("path", path);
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
fn outermost_homes(lobs: &Lobs<'_>, mut homes: BTreeSet<String>) -> Vec<String> {
    let space = &lobs.space;
    for table in &lobs.database.tables {
        let columns = table
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.field.lob_folder.is_some());
        let declared = columns.flat_map(|(column, _)| &lobs.site(table, column, &[]).homes);
        // Producers declare `content` for LOBs that are inside, and an unpacked copy may well lie
        // beside the file.
        homes.extend(
            declared
                .filter(|home| within(home, "content").is_none())
                .cloned(),
        );
    }
    homes.retain(|home| within(home, space.inside()).is_none() && !space.surrounds_siard(home));
    let is_outermost = |home: &&String| {
        !home
            .match_indices('/')
            .any(|(end, _)| homes.contains(&home[..end]))
    };
    homes.iter().filter(is_outermost).cloned().collect()
}
