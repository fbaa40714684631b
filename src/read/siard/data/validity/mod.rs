//! Whether each table is valid against its own XSD.
//!
//! An XSD of the usual shape becomes a `Grammar`, which checks the rows in the pass. Any other goes
//! to the XSD library.

mod direct;
mod grammar;
mod library;
mod pattern;
mod simple;

use std::sync::{Arc, Mutex, MutexGuard};

pub(crate) use self::grammar::TablePatterns;
use self::grammar::{Grammar, Root};
use self::library::{LibraryValidation, Obstacle};
use super::{Listed, ScanOptions};
use crate::base::cause::{Cause, Unreadable};
use crate::base::limits::Limits;
use crate::base::lock::locked;
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator, SharedCell};
use crate::read::siard::SiardFile;
use crate::read::siard::model::{Database, Table};
use crate::read::siard::scan::{Observer, OfTable, Outcome, Rows, Tag, Watcher};
use crate::read::xml::{self, Builder, Document};
use crate::read::xsd::{self, SchemaCache};

pub(super) struct Validity<'a> {
    file: &'a SiardFile<'a>,
    database: &'a Database,
    max_listed: usize,
    cache: Arc<SchemaCache>,
    patterns: Arc<TablePatterns>,
    /// By `Table::index`.
    tables: Vec<(SharedCell<Plan>, Mutex<Found>)>,
}

/// What a table's XSD asks for.
#[derive(Default)]
struct Plan {
    /// Why it cannot be read.
    error: Option<Cause>,
    row_bounds: Option<(u64, Option<u64>)>,
    /// Nothing if it has no grammar.
    root: Option<Root>,
}

struct Found {
    violations: Listed<Violation>,
    /// Whether the table has something that its grammar cannot judge.
    needs_library: bool,
    obstacle: Option<Obstacle>,
}

struct Violation {
    /// The cell that it is in, if this is a column's tag.
    cell: Tag,
    message: String,
}

impl Violation {
    fn of(message: String) -> Self {
        Self {
            cell: Tag::Other,
            message,
        }
    }
}

impl Found {
    fn new(max_listed: usize) -> Self {
        Self {
            violations: Listed::new(max_listed),
            needs_library: false,
            obstacle: None,
        }
    }
}

impl<'a> Validity<'a> {
    pub fn new(file: &'a SiardFile<'a>, database: &'a Database, options: &ScanOptions) -> Self {
        let max_listed = options.max_listed;
        let tables = database
            .tables
            .iter()
            .map(|_| (SharedCell::new(), Mutex::new(Found::new(max_listed))))
            .collect();
        Self {
            file,
            database,
            max_listed,
            cache: Arc::clone(&options.schema_cache),
            patterns: Arc::clone(&options.table_patterns),
            tables,
        }
    }

    fn plan(&self, table: &Table) -> &Plan {
        let cell = &self.tables[table.index].0;
        cell.get_or_init(|| self.read_plan(table).0)
    }

    /// Those of all tables would take too much memory, so each thread reads the one that it needs.
    fn grammar(&self, table: &Table) -> Option<Grammar> {
        let (plan, grammar) = self.read_plan(table);
        self.tables[table.index].0.get_or_init(|| plan);
        grammar
    }

    fn read_plan(&self, table: &Table) -> (Plan, Option<Grammar>) {
        let mut plan = Plan::default();
        let schema = match self.read_schema(table) {
            Ok(schema) => schema,
            Err(cause) => {
                self.file.package().failures().note(&cause);
                plan.error = Some(cause);
                return (plan, None);
            }
        };
        // The library's way tells of a schema that was not read in full.
        let grammar = Grammar::read(&schema, &self.patterns).filter(|_| schema.lacks().is_empty());
        plan.row_bounds = grammar::row_bounds(&schema);
        plan.root = grammar.as_ref().map(|grammar| grammar.root.clone());
        (plan, grammar)
    }

    fn read_schema(&self, table: &Table) -> Result<Document, Cause> {
        let path = table.xsd_path.as_str();
        let entries = self.file.entries().map_err(|it| it.cause.clone())?;
        if entries.file(path).is_none() {
            return Err(Cause::defect("it is missing"));
        }
        let bytes = xsd::read_schema(self.file.open(path))?;
        xml::parse(bytes, path, None, &Limits::default()).map_err(|error| error.cause)
    }

    fn found(&self, table: &Table) -> MutexGuard<'_, Found> {
        locked(&self.tables[table.index].1)
    }

    fn observe(&self, rows: Rows<'_>, grammar: Option<&Grammar>) {
        let mut found = Found::new(self.max_listed);
        match grammar {
            Some(grammar) => grammar.check_rows(rows, &mut found),
            None => found.needs_library = true,
        }
        let mut all = self.found(rows.table);
        all.violations.merge(found.violations);
        all.needs_library |= found.needs_library;
    }

    pub fn finish(&self, outcomes: &[Outcome]) {
        parallel::spread(&self.database.tables)
            .zip(outcomes)
            .for_each(|(table, outcome)| self.finish_table(table, outcome));
    }

    fn finish_table(&self, table: &Table, outcome: &Outcome) {
        let Some(head) = &outcome.head else { return };
        let plan = self.plan(table);
        let mut found = self.found(table);
        let mut whole = Found::new(self.max_listed);
        if let Some(root) = &plan.root
            && root.check(head, &mut whole)
        {
            whole
                .violations
                .merge(std::mem::replace(&mut found.violations, Listed::new(0)));
            whole.needs_library |= found.needs_library;
            if let Some(message) = plan
                .row_bounds
                .filter(|_| outcome.damage.is_none())
                .and_then(|bounds| miscount(outcome.rows, bounds))
            {
                whole
                    .violations
                    .add(0, || (head.line(), Violation::of(message)));
            }
        }
        if plan.error.is_none() && (plan.root.is_none() || whole.needs_library) {
            whole = Found {
                needs_library: true,
                ..Found::new(self.max_listed)
            };
            let validation = LibraryValidation {
                file: self.file,
                database: self.database,
                table,
                head,
                cache: &self.cache,
            };
            if let Err(obstacle) = validation.run(&mut whole.violations) {
                self.file.package().failures().note(obstacle.cause());
                whole.obstacle = Some(obstacle);
            }
        }
        *found = whole;
    }

    /// Nothing for a table whose file has no root element.
    pub fn write(&self, table: &Table, tree: &mut Builder) {
        let Some(plan) = self.tables[table.index].0.get() else {
            return;
        };
        let found = self.found(table);
        tree.open("validation");
        match (&plan.error, &found.obstacle) {
            (Some(error), _) => tree.attribute(
                "skipped",
                format_args!("`{}` cannot be read: {error}", table.xsd_path),
            ),
            (_, Some(Obstacle::Validator(reason))) => tree.attribute("skipped", reason),
            (_, Some(Obstacle::Schema(fault))) => {
                tree.attribute("error", &fault.cause);
                tree.attribute("path", &fault.file);
                if let Some(position) = fault.position {
                    tree.attribute("line", position.line);
                }
                if matches!(fault.cause, Cause::Gap(_)) {
                    tree.attribute("skipped", &fault.cause);
                }
            }
            (None, None) if found.needs_library => tree.attribute("by", "library"),
            (None, None) => tree.attribute("by", "pass"),
        }
        if let Some((min, max)) = plan.row_bounds {
            tree.attribute("min-rows", min);
            if let Some(max) = max {
                tree.attribute("max-rows", max);
            }
        }
        found
            .violations
            .write("violation", table, tree, |violation, tree| {
                if let Tag::Column(position) = violation.cell
                    && let Some(column) = table.columns.get(position as usize)
                {
                    tree.attribute("cell", &column.name);
                }
                tree.attribute("message", &violation.message);
            });
        tree.close();
        let obstacle = found.obstacle.as_ref().map(Obstacle::cause);
        if let Some(gap @ Cause::Gap(_)) = plan.error.as_ref().or(obstacle) {
            let schema = self.file.location().join(&table.xsd_path);
            tree.lack(Unreadable::new(schema, gap.clone()));
        }
    }
}

impl Observer for Validity<'_> {
    fn watcher(&self) -> Watcher<'_> {
        let mut current = OfTable::new();
        Box::new(move |rows| {
            let grammar = current.get_or_make(rows.table, || self.grammar(rows.table));
            self.observe(rows, grammar.as_ref());
        })
    }
}

fn miscount(rows: u64, (min, max): (u64, Option<u64>)) -> Option<String> {
    match max {
        _ if rows < min => Some(format!(
            "`row` occurs {rows} times, expected at least {min}"
        )),
        Some(max) if rows > max => {
            Some(format!("`row` occurs {rows} times, expected at most {max}"))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests;
