//! Runs the pass with its observers, and writes what they found.

use super::ScanOptions;
use super::cells::Cells;
use super::listed::write_place;
use super::validity::Validity;
use crate::base::cause::Unreadable;
use crate::read::siard::SiardFile;
use crate::read::siard::model::{Database, Table};
use crate::read::siard::scan::{DamageKind, Observer, Outcome, Watcher};
use crate::read::xml::{Builder, Document};

/// Shows every row to its argument, and gives the outcome of each table.
pub(crate) trait ReadTables: FnOnce(&dyn Observer) -> Vec<Outcome> {}

impl<F: FnOnce(&dyn Observer) -> Vec<Outcome>> ReadTables for F {}

struct Together<'a>(Vec<&'a dyn Observer>);

impl Observer for Together<'_> {
    fn watcher(&self) -> Watcher<'_> {
        let mut watchers: Vec<_> = self.0.iter().map(|one| one.watcher()).collect();
        Box::new(move |rows| watchers.iter_mut().for_each(|watcher| watcher(rows)))
    }
}

pub(super) fn run(
    file: &SiardFile<'_>,
    database: &Database,
    options: &ScanOptions,
    observers: &mut [&mut dyn Observer],
    read_tables: impl ReadTables,
) -> Document {
    let cells = Cells::new(database, file.limits(), options);
    let validity = Validity::new(file, database, options);
    let mut all: Vec<&dyn Observer> = vec![&validity, &cells];
    all.extend(observers.iter().map(|one| &**one as &dyn Observer));
    let outcomes = read_tables(&Together(all));
    for damage in outcomes
        .iter()
        .filter_map(|outcome| outcome.damage.as_ref())
    {
        file.package().failures().note(&damage.cause);
    }
    for observer in observers.iter_mut() {
        observer.finish(&outcomes);
    }
    validity.finish(&outcomes);

    // An archive may describe a structure alone. Then no row is left unread.
    let holds_data = !outcomes.iter().all(is_missing);
    let mut tree = Builder::new(file.location());
    tree.open("database");
    tree.attribute("version", &database.version);
    if let Some(cause) = options.bounds().refusal() {
        tree.lack(Unreadable::new(file.path(), cause));
    }
    for (table, outcome) in database.tables.iter().zip(&outcomes) {
        open_table(table, outcome, &mut tree);
        let damage = outcome.damage.as_ref().map(|damage| &damage.cause);
        if holds_data && let Some(cause) = damage.or(outcome.gap()) {
            let entry = file.location().join(&table.xml_path);
            tree.lack(Unreadable::new(entry, cause.clone()));
        }
        validity.write(table, &mut tree);
        cells.write_faults(table, None, &mut tree);
        for column in 0..table.columns.len() {
            tree.open("column");
            cells.write_statistics(table, column, outcome.rows, &mut tree);
            cells.write_faults(table, Some(column), &mut tree);
            for observer in observers.iter() {
                observer.write_column(table, column, &mut tree);
            }
            tree.close();
        }
        for observer in observers.iter() {
            observer.write_table(table, &mut tree);
        }
        tree.close();
    }
    for observer in observers.iter() {
        observer.write_database(&mut tree);
    }
    tree.close();
    tree.finish()
}

fn is_missing(outcome: &Outcome) -> bool {
    let kind = outcome.damage.as_ref().map(|damage| damage.kind);
    kind == Some(DamageKind::Missing)
}

fn open_table(table: &Table, outcome: &Outcome, tree: &mut Builder) {
    tree.open("table");
    tree.attribute("schema", &table.schema);
    tree.attribute("name", &table.name);
    tree.attribute("path", &table.xml_path);
    tree.attribute("rows", outcome.rows);
    if let Some(rows) = &table.written_rows {
        tree.attribute("declared-rows", rows);
    }
    tree.attribute("complete", outcome.damage.is_none());
    if let Some(head) = &outcome.head {
        tree.attribute("root", head.root().local_name());
    }
    if let Some(damage) = &outcome.damage {
        tree.open("problem");
        write_place(table, damage.place, tree);
        tree.attribute("kind", damage.kind);
        tree.attribute("message", &damage.cause);
        tree.close();
    }
}
