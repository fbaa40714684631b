//! Validates a table against any XSD. The library takes a document in order, so it reads the table
//! once more.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Violation;
use crate::base::limits::Limits;
use crate::read::siard::SiardFile;
use crate::read::siard::data::Listed;
use crate::read::siard::model::{Database, Table};
use crate::read::siard::scan::{self, Head, Place, Tag};
use crate::read::siard::values::{Moment, MomentKind};
use crate::read::xml::{self, Node};
use crate::read::xsd::{self, Budget, Catalog, Schema, SchemaFault, SchemaFile, Walk};

/// Why there is no verdict.
pub(super) enum Obstacle {
    Schema(SchemaFault),
    Validator(String),
}

/// Each table has the time of a package's schemas, since a database may have thousands. After this
/// many have used it up, the others are not tried.
const MAX_SLOW_TABLES: usize = 3;

/// `slow_tables` counts for the whole database.
pub(super) fn validate(
    (file, database): (&SiardFile<'_>, &Database),
    (table, head): (&Table, &Head),
    slow_tables: &AtomicUsize,
    found: &mut Listed<Violation>,
) -> Result<(), Obstacle> {
    let budget = Budget::new(file.limits());
    if slow_tables.load(Relaxed) < MAX_SLOW_TABLES {
        match validate_within((file, database), (table, head), &budget, found) {
            Err(Obstacle::Schema(SchemaFault { message, .. }) | Obstacle::Validator(message))
                if message == budget.out_of_time() =>
            {
                slow_tables.fetch_add(1, Relaxed);
            }
            result => return result,
        }
    }
    Err(Obstacle::Validator(budget.out_of_time()))
}

fn validate_within(
    (file, database): (&SiardFile<'_>, &Database),
    (table, head): (&Table, &Head),
    budget: &Budget,
    found: &mut Listed<Violation>,
) -> Result<(), Obstacle> {
    let schema = compile(file, table, budget).map_err(Obstacle::Schema)?;
    let size = usize::try_from(scan::size_of_table(file, table)).unwrap_or(usize::MAX);
    let limits = Limits {
        xml_size: u64::MAX,
        ..file.limits().clone()
    };
    let validate = |walk: &mut Walk<'_>| {
        let mut piece = |content: Option<&str>, start: Place| {
            let text = head.around(content.unwrap_or_default());
            let document =
                xml::parse_text(text, "", None, &limits).map_err(|error| error.to_string())?;
            let violations = walk.piece(&document, content.is_none())?;
            let real = violations
                .listed
                .into_iter()
                .filter(|violation| !is_within_bound_as_utc(&violation.message));
            real.for_each(|violation| add(violation, head, start, found));
            found.count_more(violations.omitted);
            Ok(())
        };
        let mut result = Ok(());
        let read = scan::read_table(file, database, table, |rows| {
            result = result
                .clone()
                .and_then(|()| piece(Some(rows.text()), rows.start));
        });
        result.and_then(|()| {
            if read.is_ok() {
                piece(None, Place { row: 0, line: 0 })
            } else {
                Ok(())
            }
        })
    };
    schema
        .validate_in_pieces(size, budget, validate)
        .map_err(Obstacle::Validator)
}

/// A table's XSD may refer to others in its folder or in the header.
fn compile(
    file: &SiardFile<'_>,
    table: &Table,
    budget: &Budget,
) -> Result<Arc<Schema>, SchemaFault> {
    let read = |path: &str, limit: u64| {
        let mut bytes = Vec::new();
        file.open(path)?
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map(|_| bytes)
    };
    let is_near = |path: &&str| {
        path.rsplit_once('/')
            .is_some_and(|(folder, _)| folder == "header" || folder == table.folder)
    };
    let paths = file
        .entries()
        .into_iter()
        .flat_map(|entries| entries.files())
        .map(|(path, _)| path);
    let others = paths.filter(is_near).filter(|path| *path != table.xsd_path);
    let own = SchemaFile::new(&table.xsd_path, read(&table.xsd_path, xsd::MAX_SCHEMA_SIZE));
    Schema::compile_with(
        &own,
        &Catalog::carried(others.map(|path| (path, path)), read),
        budget,
    )
}

/// The library refuses a moment near a bound if only one of them has a zone. In SIARD the other is
/// in UTC.
fn is_within_bound_as_utc(message: &str) -> bool {
    let [_, bound, relation, value, ..] = message.rsplit('`').collect::<Vec<_>>()[..] else {
        return false;
    };
    let compare = |kind| {
        Some(
            Moment::parse(kind, value)?
                .instant()
                .cmp(&Moment::parse(kind, bound)?.instant()),
        )
    };
    compare(MomentKind::Date)
        .or_else(|| compare(MomentKind::DateTime))
        .is_some_and(|order| match relation.trim() {
            "is less than minimum" => order.is_ge(),
            "is greater than maximum" => order.is_le(),
            "is not greater than" => order.is_gt(),
            "is not less than" => order.is_lt(),
            _ => false,
        })
}

fn add(violation: xsd::Violation<'_>, head: &Head, start: Place, found: &mut Listed<Violation>) {
    let xsd::Violation { node, message } = violation;
    let mut path: Vec<Node> = node.ancestors_or_self().collect();
    path.reverse();
    // The document, its root element, a row and a cell.
    let Some(row) = path
        .get(2)
        .filter(|row| row.kind() == xml::NodeKind::Element)
    else {
        return found.add(0, || (head.line(), Violation::of(message)));
    };
    let before = row
        .preceding_siblings()
        .filter(|other| other.local_name() == "row")
        .count() as u64;
    found.add(start.row + before, || {
        let line = node
            .line_and_column()
            .0
            .map_or(0, |line| start.line + line.saturating_sub(head.line()));
        let cell = path
            .get(3)
            .map_or(Tag::Row, |cell| Tag::of(cell.local_name().as_bytes()));
        (line, Violation { cell, message })
    });
}
