//! The `<key>` elements of the `siard-data` document.

use super::join::{KeyFault, KeyFaults};
use super::plan::{Index, IndexId, Key, Test};
use super::{Keys, Unchecked};
use crate::base::cause::{Cause, Unreadable};
use crate::read::siard::METADATA_PATH;
use crate::read::siard::comparable::{Reading, tuple};
use crate::read::siard::data::{Listed, shown};
use crate::read::siard::model::{MatchType, Table};
use crate::read::xml::Builder;

impl Keys<'_> {
    pub(super) fn write_key(
        &self,
        key: &Key<'_>,
        verdict: &Result<KeyFaults, Unchecked>,
        tree: &mut Builder,
    ) {
        tree.open("key");
        tree.attribute("kind", key.kind);
        tree.attribute("name", key.name);
        if let Some(test) = &key.test {
            self.write_columns(test, tree);
        }
        match (verdict, &key.test) {
            (Ok(faults), Some(test)) => {
                let lists = [
                    ("duplicate", &faults.duplicates),
                    ("null", &faults.nulls),
                    ("orphan", &faults.orphans),
                ];
                for (element, listed) in lists {
                    self.write_faults(element, listed, test.own(), tree);
                }
                if let Test::Reference { parent, .. } = test {
                    self.write_faults("repeated-parent", &faults.repeated_parents, *parent, tree);
                }
            }
            (Ok(_), None) => {}
            (Err(reason), _) => {
                tree.attribute("unchecked", reason);
                if let Some(unreadable) = self.lack(key, reason) {
                    tree.lack(unreadable);
                }
            }
        }
        tree.close();
    }

    /// A table that is cut short is a lack of its own.
    fn lack(&self, key: &Key<'_>, reason: &Unchecked) -> Option<Unreadable> {
        match reason {
            Unchecked::Value(unreadable) => Some(unreadable.clone()),
            Unchecked::UnknownColumns => {
                let metadata = self.lobs.siard.location().join(METADATA_PATH);
                let cause = Cause::defect(format!("the key `{}`: {reason}", key.name));
                Some(Unreadable::new(metadata, cause))
            }
            Unchecked::Unsorted(cause) => {
                Some(Unreadable::new(self.lobs.siard.location(), cause.clone()))
            }
            Unchecked::CutShort { .. } => None,
        }
    }

    fn write_columns(&self, test: &Test, tree: &mut Builder) {
        let names = |id: IndexId| {
            let columns = &self.database.tables[id.table].columns;
            listed(
                self.plan
                    .index(id)
                    .iter()
                    .map(|(column, _)| columns[*column].name.clone())
                    .collect(),
            )
        };
        tree.attribute("columns", names(test.own()));
        if let Test::Reference {
            parent, match_type, ..
        } = test
        {
            let Table { schema, name, .. } = &self.database.tables[parent.table];
            tree.attribute("referenced-schema", schema);
            tree.attribute("referenced-table", name);
            tree.attribute("referenced-columns", names(*parent));
            let match_type = match match_type {
                MatchType::Simple => "SIMPLE",
                MatchType::Partial => "PARTIAL",
                MatchType::Full => "FULL",
            };
            tree.attribute("match-type", match_type);
        }
    }

    fn write_faults(
        &self,
        element: &str,
        listed: &Listed<KeyFault>,
        of: IndexId,
        tree: &mut Builder,
    ) {
        listed.write(
            element,
            &self.database.tables[of.table],
            tree,
            |fault, tree| {
                tree.attribute("value", values(&fault.tuple, self.plan.index(of)));
                if let Some(row) = fault.first_row {
                    tree.attribute("first-row", row);
                }
            },
        );
    }
}

/// Among several values, text is in SQL's quotation marks, because it may hold a comma or the word
/// NULL.
fn values(tuple: &[u8], index: &Index) -> String {
    let text = |(value, (_, reading)): (Option<&[u8]>, &(usize, Reading))| match value {
        None => "NULL".to_owned(),
        Some(form) if index.len() > 1 && matches!(reading, Reading::Text { .. }) => {
            format!("'{}'", shown(&reading.text_of(form)).replace('\'', "''"))
        }
        Some(form) => shown(&reading.text_of(form)),
    };
    listed(tuple::values(tuple).zip(index).map(text).collect())
}

fn listed(items: Vec<String>) -> String {
    if items.len() == 1 {
        items.concat()
    } else {
        format!("({})", items.join(", "))
    }
}
