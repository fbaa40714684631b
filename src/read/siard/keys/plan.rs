//! Which tuples to collect from each table, and which of them each key is checked on.

use crate::read::siard::comparable::Reading;
use crate::read::siard::model::{Database, ForeignKey, MatchType, Table, UniqueKey};

/// Columns of one table, each with the way in which it is read. Keys on the same columns share one.
pub(super) type Index = Vec<(usize, Reading)>;

#[derive(Clone, Copy)]
pub(super) struct IndexId {
    pub table: usize,
    pub position: usize,
}

pub(super) struct Key<'d> {
    pub name: &'d str,
    /// `primary`, `candidate` or `foreign`.
    pub kind: &'static str,
    /// Nothing if its columns do not resolve.
    pub test: Option<Test>,
}

pub(super) enum Test {
    Unique {
        index: IndexId,
        refuses_null: Vec<bool>,
    },
    Reference {
        child: IndexId,
        parent: IndexId,
        match_type: MatchType,
        /// Whether a key of the parent makes the referenced columns unique.
        is_to_key: bool,
    },
}

/// Both lists are by table.
pub(super) struct Plan<'d> {
    pub indexes: Vec<Vec<Index>>,
    pub keys: Vec<Vec<Key<'d>>>,
}

impl<'d> Plan<'d> {
    /// Leaves out the foreign keys to tables that were not archived.
    pub fn new(database: &'d Database) -> Self {
        let mut plan = Self {
            indexes: vec![Vec::new(); database.tables.len()],
            keys: Vec::new(),
        };
        for table in &database.tables {
            let mut keys: Vec<Key<'d>> = table
                .unique_keys
                .iter()
                .map(|key| plan.unique(table, key))
                .collect();
            for key in &table.foreign_keys {
                keys.extend(
                    key.table
                        .map(|parent| plan.foreign(table, &database.tables[parent], key)),
                );
            }
            plan.keys.push(keys);
        }
        plan
    }

    pub fn index(&self, id: IndexId) -> &Index {
        &self.indexes[id.table][id.position]
    }

    fn unique(&mut self, table: &Table, key: &'d UniqueKey) -> Key<'d> {
        let test = key.columns.as_ref().map(|columns| Test::Unique {
            index: self.share(
                table,
                table,
                columns.iter().map(|column| (*column, *column)),
            ),
            // A NULL in a column that is not nullable is a fault of the value already.
            refuses_null: columns
                .iter()
                .map(|column| key.is_primary && table.columns[*column].is_nullable)
                .collect(),
        });
        Key {
            name: &key.name,
            kind: if key.is_primary {
                "primary"
            } else {
                "candidate"
            },
            test,
        }
    }

    fn foreign(&mut self, table: &Table, parent: &Table, key: &'d ForeignKey) -> Key<'d> {
        let test = key.columns.as_ref().map(|pairs| Test::Reference {
            child: self.share(table, parent, pairs.iter().copied()),
            parent: self.share(
                parent,
                table,
                pairs.iter().map(|(own, referenced)| (*referenced, *own)),
            ),
            match_type: key.match_type,
            is_to_key: has_key_among(parent, pairs),
        });
        Key {
            name: &key.name,
            kind: "foreign",
            test,
        }
    }

    /// `pairs` has each column of `table` with the column of `partner` that it is compared with.
    fn share(
        &mut self,
        table: &Table,
        partner: &Table,
        pairs: impl Iterator<Item = (usize, usize)>,
    ) -> IndexId {
        let read = |(own, other): (usize, usize)| {
            (
                own,
                Reading::in_key(
                    &table.columns[own].data_type,
                    &partner.columns[other].data_type,
                ),
            )
        };
        let (index, indexes): (Index, _) =
            (pairs.map(read).collect(), &mut self.indexes[table.index]);
        let position = indexes
            .iter()
            .position(|known| *known == index)
            .unwrap_or_else(|| {
                indexes.push(index);
                indexes.len() - 1
            });
        IndexId {
            table: table.index,
            position,
        }
    }
}

fn has_key_among(parent: &Table, pairs: &[(usize, usize)]) -> bool {
    let is_referenced = |column: &usize| pairs.iter().any(|(_, referenced)| referenced == column);
    let mut keys = parent
        .unique_keys
        .iter()
        .filter_map(|key| key.columns.as_ref());
    keys.any(|columns| columns.iter().all(is_referenced))
}

impl Test {
    /// The index of the key's own table.
    pub fn own(&self) -> IndexId {
        let (Self::Unique { index, .. } | Self::Reference { child: index, .. }) = self;
        *index
    }
}
