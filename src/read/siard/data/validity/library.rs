//! Validates a table against any XSD. The library takes a document in order, so it reads the table
//! once more.

use std::sync::Arc;

use super::Violation;
use crate::base::cause::{Cause, Unreadable};
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::base::paths::split_path;
use crate::base::time::{Moment, MomentKind};
use crate::read::siard::SiardFile;
use crate::read::siard::data::Listed;
use crate::read::siard::model::{Database, Table};
use crate::read::siard::scan::{self, Head, Place, Tag};
use crate::read::xml::{self, Node};
use crate::read::xsd::{
    self, Catalog, CompiledFile, Schema, SchemaCache, SchemaClock, SchemaFile, SchemaWalk,
};

/// Why there is no verdict.
pub(super) enum Obstacle {
    /// The XSD does not compile. The location is the path of an entry.
    Schema(Unreadable),
    Validator(Cause),
}

impl Obstacle {
    pub fn cause(&self) -> &Cause {
        match self {
            Self::Schema(Unreadable { cause, .. }) | Self::Validator(cause) => cause,
        }
    }
}

pub(super) struct LibraryValidation<'a> {
    pub file: &'a SiardFile<'a>,
    pub database: &'a Database,
    pub table: &'a Table,
    pub head: &'a Head,
    pub cache: &'a Arc<SchemaCache>,
}

impl LibraryValidation<'_> {
    pub fn run(&self, found: &mut Listed<Violation>) -> Result<(), Obstacle> {
        // The package gets no verdict now, so more slow tables would only keep it waiting.
        if let Some(failure) = self.file.package().failures().first() {
            return Err(Obstacle::Validator(failure.into()));
        }
        // Each table has the time of a package's schemas, since a database may have thousands.
        let clock = SchemaClock::new(self.file.limits());
        let compiled = self.compile(&clock).map_err(Obstacle::Schema)?;
        let size = usize::try_from(scan::size_of_table(self.file, self.table));
        compiled
            .schema
            .validate_in_pieces(size.unwrap_or(usize::MAX), &clock, |walk| {
                self.walk(walk, found)
            })
            .map_err(Obstacle::Validator)?;
        match compiled.gap {
            Some(Unreadable { file, cause, .. }) => {
                Err(Obstacle::Validator(cause.within(format_args!("`{file}`"))))
            }
            None => Ok(()),
        }
    }

    /// A table's XSD may refer to others in its folder or in the header.
    fn compile(&self, clock: &SchemaClock) -> Result<CompiledFile, Unreadable> {
        let own_path = self.table.xsd_path.as_str();
        let entries = self.file.entries().map_err(Unreadable::clone)?;
        let others = entries
            .files()
            .map(|(path, _)| (path, path))
            .filter(|(path, _)| *path != own_path)
            .filter(|(path, _)| ["header", &self.table.folder].contains(&split_path(path).0));
        let open = |path| self.file.open(path);
        let catalog = Catalog::carried(&Location::default(), others, open, self.cache)
            .map_err(|failure| Unreadable::new(own_path, failure))?;
        let bytes = xsd::read_schema(open(own_path));
        let own = SchemaFile::new(own_path.into(), bytes, self.cache);
        Schema::compile_with(&own, &catalog, clock)
    }

    fn walk(&self, walk: &mut SchemaWalk<'_>, found: &mut Listed<Violation>) -> Result<(), Cause> {
        let limits = Limits {
            xml_size: u64::MAX,
            ..self.file.limits().clone()
        };
        let mut piece = |content: Option<&str>, start: Place| -> Result<(), Cause> {
            let text = self.head.around(content.unwrap_or_default());
            let document = xml::parse_text(text, "", None, &limits).map_err(|it| it.cause)?;
            let violations = walk.piece(&document, content.is_none())?;
            for violation in violations.listed {
                if !is_within_bound_as_utc(&violation) {
                    add(violation, self.head, start, found);
                }
            }
            found.count_more(violations.omitted);
            Ok(())
        };
        let mut result = Ok(());
        let read = scan::read_table(self.file, self.database, self.table, |rows| {
            if result.is_ok() {
                result = piece(Some(rows.text()), rows.start);
            }
        });
        result?;
        match read.map_err(|damage| damage.cause) {
            Ok(()) => piece(None, Place { row: 0, line: 0 }),
            Err(failure @ Cause::Machine(_)) => Err(failure),
            // The pass has met the same damage, and reports it.
            Err(_) => Ok(()),
        }
    }
}

/// The library refuses a moment near a bound if only one of them has a zone. In SIARD the other is
/// in UTC.
fn is_within_bound_as_utc(violation: &xsd::Violation<'_>) -> bool {
    let Some(bound) = &violation.bound else {
        return false;
    };
    let text = violation.node.text();
    let compare = |kind| {
        let value = Moment::parse(kind, text.trim_ascii())?;
        let limit = Moment::parse(kind, bound.written.trim_ascii())?;
        let has_one_zone = value.offset.is_some() != limit.offset.is_some();
        has_one_zone.then(|| value.instant().cmp(&limit.instant()))
    };
    match compare(MomentKind::Date).or_else(|| compare(MomentKind::DateTime)) {
        Some(side) if side.is_eq() => bound.is_inclusive,
        Some(side) => side != bound.beyond,
        None => false,
    }
}

fn add(violation: xsd::Violation<'_>, head: &Head, start: Place, found: &mut Listed<Violation>) {
    let xsd::Violation { node, message, .. } = violation;
    let mut path: Vec<Node> = node.ancestors_or_self().collect();
    path.reverse();
    // The path has the document, its root element, a row and a cell.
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
