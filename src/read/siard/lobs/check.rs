//! Checks the LOB of every cell, as the pass over the tables comes by.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard};

use super::cell::{Address, Examined, LobCell};
use super::facts::{ColumnFacts, open_side_file};
use super::format;
use super::locate::{Lobs, Located, Tried};
use super::manifest::Manifest;
use super::measure::for_each_lob;
use super::samples::Sample;
use super::strays::{Strays, home_of};
use super::tally::{Tally, Trait};
use crate::base::lock::locked;
use crate::base::parallel::{self, ParallelIterator, SharedCell};
use crate::read::siard::data::{ScanOptions, deeper};
use crate::read::siard::model::{Column, DataType, Scalar, Table};
use crate::read::siard::scan::{Cell, Observer, Outcome, Row, Rows, Tag, Watcher};
use crate::read::xml::Builder;

/// A few thousand rows come to one thread, however large their LOBs are. So this many cells wait
/// until all cores are free for them. A database with more has enough rows to keep the cores busy,
/// and the rest is checked in passing.
const MOST_WAITING: usize = 1 << 13;

pub(crate) struct LobCheck<'l> {
    lobs: &'l Lobs<'l>,
    options: &'l ScanOptions,
    /// By table and column. Most columns have no LOBs.
    columns: Vec<Vec<SharedCell<Box<Mutex<ColumnFacts>>>>>,
    waiting: Mutex<Vec<LobCell<'l, 'static>>>,
    /// The outside folders in which LOBs were found.
    homes: Mutex<BTreeSet<String>>,
    manifest: Option<Manifest>,
    strays: Strays,
}

/// What was found for a cell, and that cell.
type Sought<'l, 't> = (Result<Located<'l>, Tried>, LobCell<'l, 't>);

/// The search for the LOBs in one cell.
struct Descent<'c, 'l, 't> {
    check: &'c LobCheck<'l>,
    table: &'l Table,
    column: usize,
    row: Row<'t>,
    /// From the cell down to the current part.
    parts: Vec<(usize, Tag)>,
    with_files: &'c mut Vec<LobCell<'l, 't>>,
    /// Of the column's LOBs that stand in their cells.
    inline: &'c mut Tally,
}

impl<'l, 't> Descent<'_, 'l, 't> {
    fn visit(&mut self, cell: Cell<'t>, data_type: &'l DataType, type_name: &'l str) {
        match LobCell::new(cell, || self.address(cell, data_type, type_name)) {
            Some(lob) if lob.file().is_some() => self.with_files.push(lob),
            Some(lob) => self
                .check
                .record(&lob, None, lob.examine_inline(cell.text())),
            None => {}
        }
        if let Some(scalar) = data_type.scalar_of_lob().filter(|scalar| scalar.is_large())
            && !cell.text().is_empty()
            && cell.file().is_none()
        {
            let format = Trait::format(format::of_inline(cell.text(), scalar), Some(scalar));
            self.inline.add(format, 1, self.row.place());
        }
        for (position, part) in cell.parts() {
            let (data_type, attribute) =
                self.check.lobs.database.type_of_part(data_type, part.tag());
            self.parts.push((position, part.tag()));
            let type_name = attribute.map_or(type_name, |attribute| &attribute.type_name);
            deeper(|| self.visit(part, data_type, type_name));
            self.parts.pop();
        }
    }

    fn address(&self, cell: Cell<'_>, data_type: &DataType, type_name: &'l str) -> Address<'l> {
        let name = |(position, tag): &(usize, Tag)| match tag {
            Tag::Item(_) => format!("a{}", position + 1),
            _ => format!("u{}", position + 1),
        };
        let positions: Vec<usize> = self.parts.iter().map(|(position, _)| *position).collect();
        Address {
            table: self.table.index,
            column: self.column,
            part: self.parts.iter().map(name).collect::<Vec<_>>().join("/"),
            place: self.row.place_of(cell),
            site: self.check.lobs.site(self.table, self.column, &positions),
            scalar: data_type.scalar_of_lob(),
            type_name,
        }
    }
}

impl<'l> LobCheck<'l> {
    pub fn new(lobs: &'l Lobs<'l>, options: &'l ScanOptions) -> Self {
        Self {
            lobs,
            options,
            columns: for_each_column(lobs),
            waiting: Mutex::default(),
            homes: Mutex::default(),
            manifest: Manifest::read(lobs),
            strays: Strays::default(),
        }
    }

    fn facts(&self, table: usize, column: usize) -> MutexGuard<'_, ColumnFacts> {
        locked(self.columns[table][column].get_or_init(Box::default))
    }

    fn locate<'t>(&self, cell: LobCell<'l, 't>) -> Sought<'l, 't> {
        let lob = self
            .lobs
            .locate(cell.address.site, cell.file().unwrap_or_default());
        let size = lob.as_ref().map_or(0, Located::size);
        self.options.monitor.expect(size);
        (lob, cell)
    }

    fn is_external(&self, lob: &Located<'_>) -> bool {
        !self.lobs.space.is_in_siard(&lob.path)
    }

    fn examine(&self, cell: &LobCell<'_, '_>, lob: &Result<Located<'_>, Tried>) -> Examined {
        let manifest = self
            .manifest
            .as_ref()
            .filter(|_| lob.as_ref().is_ok_and(|lob| self.is_external(lob)));
        let examined = cell.examine_file(
            lob,
            self.lobs,
            manifest.map_or(&[], |manifest| &manifest.algorithms),
        );
        self.options
            .monitor
            .advance(lob.as_ref().map_or(0, Located::size));
        examined
    }

    fn record(&self, cell: &LobCell<'_, '_>, lob: Option<&Located<'_>>, examined: Examined) {
        let Address {
            table,
            column,
            ref part,
            place,
            site,
            ..
        } = cell.address;
        let external = lob.filter(|lob| self.is_external(lob)).map(|lob| {
            let sample = Sample {
                place,
                part: part.clone(),
                location: self.lobs.space.location(&lob.path),
            };
            (&lob.path, without_numbers(&lob.path), Arc::new(sample))
        });
        let digest_type = cell.digest_type();
        let mut facts = self.facts(table, column);
        for found in examined.traits {
            facts.tally.add(found, 1, place);
        }
        facts.cells += 1;
        if let Some(lob) = lob {
            for file in &lob.files {
                file.mark_referred();
            }
            if external.is_some() {
                facts.external += 1;
            } else {
                facts.internal += 1;
            }
            facts.split += u64::from(lob.is_split);
            facts.bytes = facts.bytes.saturating_add(lob.size());
        }
        if let Some((path, layout, sample)) = external {
            facts.layouts.add(&layout, place, path);
            facts.samples.add(&layout, path, &sample);
            let mut homes = locked(&self.homes);
            if let Some(home) = home_of(path, site).filter(|home| !homes.contains(*home)) {
                homes.insert(home.to_owned());
            }
        }
        if let Some(name) = digest_type {
            facts.digest_types.add(name, place, name);
        }
        for mut fault in examined.faults {
            if let Some(file) = cell.file() {
                fault = fault.with("file", file);
            }
            if !part.is_empty() {
                fault = fault.with("part", part);
            }
            facts.add(fault, place, self.options.max_listed);
        }
    }

    fn observe(&self, rows: Rows<'_>) {
        let table = &self.lobs.database.tables[rows.table.index];
        let may_hold_lobs =
            |column: &Column| column.data_type.scalar().is_none_or(Scalar::is_large);
        if !rows.have_attributes() && !table.columns.iter().any(may_hold_lobs) {
            return;
        }
        let mut cells = Vec::new();
        let mut inline: Vec<Tally> = table.columns.iter().map(|_| Tally::default()).collect();
        for row in rows.iter() {
            for (column, cell) in row.cells() {
                if !(cell.has_attributes()
                    || cell.has_parts()
                    || may_hold_lobs(&table.columns[column]))
                {
                    continue;
                }
                let mut descent = Descent {
                    check: self,
                    table,
                    column,
                    row,
                    parts: Vec::new(),
                    with_files: &mut cells,
                    inline: &mut inline[column],
                };
                descent.visit(
                    cell,
                    &table.columns[column].data_type,
                    &table.columns[column].type_name,
                );
            }
        }
        for (column, tally) in inline.into_iter().enumerate() {
            if !tally.is_empty() {
                self.facts(table.index, column).tally.merge(tally);
            }
        }
        let mut waiting = locked(&self.waiting);
        if waiting.len() < MOST_WAITING || self.lobs.siard.package().is_sequential() {
            waiting.extend(cells.into_iter().map(LobCell::into_owned));
            return;
        }
        drop(waiting);
        // Each step for all cells at once, so that threads seldom take turns at what they share.
        let located: Vec<_> = cells.into_iter().map(|cell| self.locate(cell)).collect();
        let examined = located.iter().map(|(lob, cell)| self.examine(cell, lob));
        self.record_all(&located, examined.collect());
    }

    fn record_all(&self, located: &[Sought<'l, '_>], examined: Vec<Examined>) {
        for ((lob, cell), examined) in located.iter().zip(examined) {
            self.record(cell, lob.as_ref().ok(), examined);
        }
    }
}

impl Observer for LobCheck<'_> {
    fn watcher(&self) -> Watcher<'_> {
        Box::new(|rows| self.observe(rows))
    }

    fn finish(&mut self, outcomes: &[Outcome]) {
        let waiting = std::mem::take(&mut *locked(&self.waiting));
        let located: Vec<_> = parallel::spread(waiting)
            .map(|cell| self.locate(cell))
            .collect();
        let examined = for_each_lob(
            &located,
            |(lob, _)| lob.as_ref().ok(),
            |(lob, cell)| self.examine(cell, lob),
        );
        self.record_all(&located, examined);
        let homes = std::mem::take(&mut *locked(&self.homes));
        self.strays = Strays::find(self.lobs, homes, outcomes, self.options.max_listed);
        if let Some(manifest) = &mut self.manifest {
            manifest.verify(self.lobs, self.options.max_listed);
        }
    }

    fn write_column(&self, table: &Table, column: usize, tree: &mut Builder) {
        if let Some(facts) = self.columns[table.index][column].get() {
            let facts = locked(facts);
            facts.write(&self.lobs.siard.location(), table, tree);
            facts.tally.write(table, tree);
        }
    }

    fn write_database(&self, tree: &mut Builder) {
        let space = &self.lobs.space;
        for zipped in space.zips() {
            let location = space.location(&zipped.path);
            open_side_file("lob-archive", &location, zipped.error(), tree);
            tree.attribute("named", zipped.is_named);
            tree.close();
        }
        self.strays.write(tree);
        self.lobs.mapping.write(space, tree);
        if let Some(manifest) = &self.manifest {
            manifest.write(self.lobs, tree);
        }
        if let Some(gap) = space.gap() {
            tree.lack(gap);
        }
    }
}

fn for_each_column<T: Default>(lobs: &Lobs<'_>) -> Vec<Vec<T>> {
    let of_table = |table: &Table| table.columns.iter().map(|_| T::default()).collect();
    lobs.database.tables.iter().map(of_table).collect()
}

/// With `0` for each run of digits.
fn without_numbers(path: &str) -> String {
    let mut layout = String::with_capacity(path.len());
    let is_digit = |character: char| character.is_ascii_digit();
    let mut rest = path;
    while let Some(start) = rest.bytes().position(|byte| byte.is_ascii_digit()) {
        layout.extend([&rest[..start], "0"]);
        rest = rest[start..].trim_start_matches(is_digit);
    }
    layout + rest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::read::package::{Algorithm, Package};
    use crate::read::siard::find;
    use crate::read::siard::fixture::{facts, package, zip};

    const METADATA: &str = "<siardArchive version='2.2'><schemas><schema><folder>s</folder><tables><table>
        <folder>t</folder><columns><column><lobFolder>lobs/</lobFolder><type>CLOB</type></column></columns>
        </table></tables></schema></schemas></siardArchive>";

    fn database(cells: impl Iterator<Item = String>) -> Vec<u8> {
        let rows: String = cells
            .map(|attributes| format!("<row><c1 {attributes}/></row>\n"))
            .collect();
        let table = format!("<table>{rows}</table>");
        zip(&[
            ("content/s/t/t.xml", table.as_bytes()),
            ("header/metadata.xml", METADATA.as_bytes()),
        ])
    }

    fn cell(file: &str, text: &str) -> String {
        format!(
            "file='{file}' length='{}' digestType='MD5' digest='{}'",
            text.len(),
            Algorithm::Md5.hash(text.as_bytes())
        )
    }

    fn lob_facts(package: &Package) -> Vec<String> {
        let options = ScanOptions {
            max_listed: 2,
            ..ScanOptions::default()
        };
        let all = facts(
            find(package, &Limits::default())[0]
                .data(&options, &mut [])
                .unwrap(),
        );
        all.into_iter()
            .filter(|fact| {
                ["lobs ", "lob ", "stray "]
                    .iter()
                    .any(|name| fact.starts_with(name))
            })
            .collect()
    }

    #[test]
    fn the_read_for_a_cell_serves_the_checksum_that_a_rule_has_asked_for() {
        let package = package([
            ("a.siard", database([cell("a", "abc")].into_iter())),
            ("lobs/a", b"abc".to_vec()),
        ]);
        let file = package.file("lobs/a").unwrap();
        package.request_digest(file, Algorithm::Sha512);
        assert_eq!(
            lob_facts(&package),
            ["lobs cells=1 internal=0 external=1 split=0 bytes=3"]
        );
        assert_eq!(
            package.cached_digest(file, Algorithm::Sha512),
            Some(Ok(Algorithm::Sha512.hash(b"abc")))
        );
    }

    #[test]
    fn cells_beyond_those_that_wait_are_checked_and_counted_alike() {
        let count = 5 * MOST_WAITING;
        let cells = (1..=count).map(|row| cell("a", if row % 1000 == 0 { "abd" } else { "abc" }));
        let files = ["lobs/a", "lobs/b", "lobs/c", "lobs/d"].map(|path| (path, b"abc".to_vec()));
        let found = lob_facts(&package(
            files.into_iter().chain([("a.siard", database(cells))]),
        ));
        let starts = [
            format!("lobs cells={count} internal=0 external={count} "),
            "lob path=content/s/t/t.xml row=1000 line=1000 fault=digest ".to_owned(),
            format!(
                "lob path=content/s/t/t.xml row=2000 line=2000 omitted={} fault=digest ",
                count / 1000 - 2
            ),
            "stray path=lobs/b beside=true".to_owned(),
            "stray path=lobs/c beside=true omitted=1".to_owned(),
        ];
        assert_eq!(found.len(), starts.len(), "{found:#?}");
        assert!(
            found
                .iter()
                .zip(&starts)
                .all(|(fact, start)| fact.starts_with(start)),
            "{found:#?}"
        );
    }
}
