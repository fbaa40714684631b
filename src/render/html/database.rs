//! Each database's tables, row counts and foreign keys, as its metadata declare them.

use indexmap::IndexSet;

use super::diagram::{self, Link, Shape};
use super::page::grouped;
use super::parts::{amount, facts, marks, prose, table, tones};
use crate::base::location::Location;
use crate::engine::report::Counts;
use crate::engine::report::{ArchivedDatabase, Contents, Marks};
use crate::read::siard::model::{ForeignKey, Table};
use crate::render::{Markup, markup};

const MOST_TABLES: usize = 2000;
/// More tables than this in one diagram can be neither read nor printed.
const MOST_IN_DIAGRAM: usize = 24;

struct View<'d> {
    /// What the anchors of its tables start with.
    id: String,
    location: &'d Location,
    all: &'d [Table],
    shown: &'d [Table],
    marks: &'d Marks,
    has_one_schema: bool,
}

pub(super) fn section(contents: &Contents, id: &str) -> Markup {
    let each = |(index, archived)| database(archived, &contents.marks, format!("{id}-d{index}"));
    contents.databases.iter().enumerate().map(each).collect()
}

fn database(archived: &ArchivedDatabase, marks: &Marks, id: String) -> Markup {
    let heading = markup!("<h3><code>{}</code></h3>\n", archived.path);
    if let Some(cause) = &archived.unreadable {
        return markup!(
            "{}<p>Its metadata cannot be read: {}.</p>\n",
            heading,
            prose(cause)
        );
    }
    let all = &archived.tables;
    let shown = &all[..all.len().min(MOST_TABLES)];
    let has_one_schema = all.iter().all(|it| it.schema == all[0].schema);
    let view = View {
        id,
        location: &archived.location,
        all,
        shown,
        marks,
        has_one_schema,
    };
    let rows = all
        .iter()
        .filter_map(|table| table.declared_rows())
        .fold(0, u64::saturating_add);
    let keys = all
        .iter()
        .map(|table| table.foreign_keys.len() as u64)
        .sum();
    let size = markup!(
        "{}, {}, {}",
        amount(all.len() as u64, "table"),
        amount(rows, "row"),
        amount(keys, "foreign key")
    );
    let stated = archived
        .facts
        .iter()
        .map(|(name, value)| (name.as_str(), markup!("<bdi>{}</bdi>", value)));
    let schema = all
        .iter()
        .take(1)
        .filter(|_| has_one_schema)
        .map(|it| ("Schema", markup!("<bdi>{}</bdi>", it.schema)));
    markup!(
        "{}{}{}{}",
        heading,
        facts(stated.chain(schema).chain([("Declared", size)])),
        view.diagrams(),
        view.tables()
    )
}

impl View<'_> {
    fn name(&self, table: &Table) -> String {
        if self.has_one_schema {
            table.name.clone()
        } else {
            format!("{}.{}", table.schema, table.name)
        }
    }

    fn counts(&self, table: &Table) -> Counts {
        self.marks.at(self.location.join(&table.folder).as_str())
    }

    fn anchor(&self, table: &Table) -> String {
        format!("{}-t{}", self.id, table.index)
    }

    fn tables(&self) -> Markup {
        if self.all.is_empty() {
            return Markup::default();
        }
        let headings = ["Table", "#Rows", "#Columns", "Primary key", "Foreign keys"];
        let mut tables = table(
            &headings,
            self.shown.iter().map(|table| self.row(table)).collect(),
        );
        if self.shown.len() < self.all.len() {
            tables += markup!(
                "<p class=\"cut\">Only the first {} are shown.</p>\n",
                amount(MOST_TABLES as u64, "table")
            );
        }
        tables
    }

    fn row(&self, table: &Table) -> Markup {
        let primary = table
            .unique_keys
            .iter()
            .filter(|key| key.is_primary)
            .flat_map(|key| key.columns.iter().flatten());
        let keys = table
            .foreign_keys
            .iter()
            .map(|key| markup!("<div>{}</div>", self.foreign_key(table, key)));
        markup!(
            r#"<tr id="{}"><th scope="row"><bdi>{}</bdi>{}</th><td class="number">{}</td><td class="number">{}</td>
<td>{}</td><td>{}</td></tr>
"#,
            self.anchor(table),
            self.name(table),
            marks(self.counts(table)),
            table.declared_rows().map_or("unknown".to_owned(), grouped),
            table.columns.len(),
            columns(table, primary.copied()),
            keys.collect::<Markup>(),
        )
    }

    fn foreign_key(&self, table: &Table, key: &ForeignKey) -> Markup {
        let own = match &key.columns {
            Some(pairs) => columns(table, pairs.iter().map(|(own, _)| *own)),
            None => markup!("<bdi>{}</bdi>", key.name),
        };
        match key.table.map(|index| &self.all[index]) {
            Some(target) => {
                markup!(
                    r##"{} → <a href="#{}"><bdi>{}</bdi></a>"##,
                    own,
                    self.anchor(target),
                    self.name(target)
                )
            }
            None => markup!("{} → a table that is not archived", own),
        }
    }

    fn diagrams(&self) -> Markup {
        let sheets = sheets(self.shown);
        let figure =
            |sheet: &[usize]| markup!("<figure class=\"wide\">{}</figure>\n", self.diagram(sheet));
        let legend = "An arrow leads from a table to the one that its foreign key names.";
        match &sheets[..] {
            [] => Markup::default(),
            [only] => markup!("{}<p class=\"soft\">{}</p>\n", figure(only), legend),
            _ => {
                let folded = sheets.iter().enumerate().map(|(index, sheet)| {
                    let names: Vec<String> = sheet
                        .iter()
                        .map(|table| self.name(&self.shown[*table]))
                        .collect();
                    let summary = markup!(
                        "Diagram {} of {}: <span class=\"soft\">{}</span>",
                        index + 1,
                        sheets.len(),
                        names.join(", ")
                    );
                    let open = if index == 0 { " open" } else { "" };
                    markup!(
                        "<details class=\"sheet\"{}><summary>{}</summary>\n{}</details>\n",
                        open,
                        summary,
                        figure(sheet)
                    )
                });
                let dashed = "A dashed table has its own foreign keys in another diagram.";
                markup!(
                    "<p class=\"soft\">{} {}</p>\n{}",
                    legend,
                    dashed,
                    folded.collect::<Markup>()
                )
            }
        }
    }

    /// The foreign keys of the sheet's tables.
    fn diagram(&self, sheet: &[usize]) -> Markup {
        let (mut tables, mut links): (IndexSet<usize>, _) =
            (sheet.iter().copied().collect(), Vec::new());
        for (from, table) in sheet.iter().map(|index| &self.shown[*index]).enumerate() {
            for target in targets(table, self.shown) {
                let keys = table
                    .foreign_keys
                    .iter()
                    .filter(|key| key.table == Some(target));
                let label = keys
                    .map(|key| key.name.as_str())
                    .collect::<Vec<_>>()
                    .join(", ");
                links.push(Link {
                    from,
                    to: tables.insert_full(target).0,
                    label,
                });
            }
        }
        let shape = |table: &Table| Shape {
            name: self.name(table),
            detail: table
                .declared_rows()
                .map(|rows| amount(rows, "row"))
                .unwrap_or_default(),
            anchor: self.anchor(table),
            tone: tones(self.counts(table))
                .next()
                .map_or("", |(_, tone)| tone),
            is_from_other_diagram: !sheet.contains(&table.index)
                && !targets(table, self.shown).is_empty(),
        };
        diagram::draw(
            &tables
                .iter()
                .map(|index| shape(&self.shown[*index]))
                .collect::<Vec<_>>(),
            &links,
        )
    }
}

fn columns(table: &Table, positions: impl Iterator<Item = usize>) -> Markup {
    let names: Vec<&str> = positions
        .map(|position| table.columns[position].name.as_str())
        .collect();
    markup!("<bdi>{}</bdi>", names.join(", "))
}

fn targets(table: &Table, among: &[Table]) -> IndexSet<usize> {
    table
        .foreign_keys
        .iter()
        .filter_map(|key| key.table)
        .filter(|target| *target < among.len())
        .collect()
}

/// Deals the tables that have foreign keys out to diagrams, keeping related ones together.
fn sheets(tables: &[Table]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); tables.len()];
    for table in tables {
        for target in targets(table, tables) {
            neighbours[table.index].push(target);
            neighbours[target].push(table.index);
        }
    }
    let mut sheets = Vec::new();
    let mut sheet = Vec::new();
    let mut drawn = IndexSet::new();
    let (mut waiting, mut is_seen): (Vec<usize>, _) =
        ((0..tables.len()).rev().collect(), vec![false; tables.len()]);
    while let Some(index) = waiting.pop() {
        if std::mem::replace(&mut is_seen[index], true) {
            continue;
        }
        waiting.extend(neighbours[index].iter().rev());
        let mut needed = targets(&tables[index], tables);
        if needed.is_empty() {
            continue;
        }
        needed.insert(index);
        if !sheet.is_empty() && drawn.union(&needed).count() > MOST_IN_DIAGRAM {
            sheets.push(std::mem::take(&mut sheet));
            drawn.clear();
        }
        sheet.push(index);
        drawn.extend(needed);
    }
    sheets.extend((!sheet.is_empty()).then_some(sheet));
    sheets
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::siard::model::MatchType;

    #[test]
    fn each_table_with_a_foreign_key_is_on_one_small_sheet() {
        let key = |table| ForeignKey {
            name: String::new(),
            table,
            columns: None,
            match_type: MatchType::Simple,
        };
        let keys = |index: usize| {
            if index < 10 {
                vec![key(None)]
            } else {
                vec![key(Some(index / 2)), key(Some(0))]
            }
        };
        let tables: Vec<Table> = (0..500)
            .map(|index| Table {
                index,
                foreign_keys: keys(index),
                ..Table::default()
            })
            .collect();
        let sheets = sheets(&tables);
        assert!(sheets.iter().all(|sheet| sheet.len() <= MOST_IN_DIAGRAM));
        let mut dealt = sheets.concat();
        dealt.sort_unstable();
        assert_eq!(dealt, (10..500).collect::<Vec<_>>());
    }
}
