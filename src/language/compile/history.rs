//! Which layers touched a rule or a declaration, and so which of two inherited versions wins.

use std::hash::Hash;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use smallvec::SmallVec;

use super::load::{Layer, LayerId};
use super::problem::Problem;
use crate::language::syntax::Site;

/// What a layer did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Define,
    Override,
    Replace,
    Disable,
}

impl Verb {
    /// The word that does this to a rule.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Define => "rule",
            Self::Override => "override",
            Self::Replace => "replace",
            Self::Disable => "disable",
        }
    }
}

/// One layer's part in a rule or a declaration.
#[derive(Clone, Debug)]
pub(crate) struct Touch {
    pub layer: LayerId,
    pub verb: Verb,
    pub because: Option<String>,
    /// The whole item.
    pub site: Site,
}

#[derive(Clone)]
pub(super) struct Version<T> {
    pub value: T,
    /// Oldest first, and never empty.
    pub history: Vec<Touch>,
}

/// What one layer has after inheritance.
pub(super) type Table<K, T> = IndexMap<K, Rc<Version<T>>, RandomState>;

/// The parents' versions that no other is derived from. Several are a conflict.
pub(super) type Rivals<T> = SmallVec<[Rc<Version<T>>; 2]>;

pub(super) type Candidates<K, T> = IndexMap<K, Rivals<T>, RandomState>;

impl<T> Version<T> {
    /// The version that follows all of `earlier`.
    pub fn after(earlier: &[Rc<Self>], value: T, touch: Touch) -> Rc<Self> {
        let mut version = Self::uniting(earlier, value);
        version.history.push(touch);
        Rc::new(version)
    }

    /// The version that holds all of `earlier`, with nothing added.
    pub fn uniting(earlier: &[Rc<Self>], value: T) -> Self {
        let mut history: Vec<Touch> = earlier
            .iter()
            .flat_map(|version| version.history.iter().cloned())
            .collect();
        history.sort_by_key(|touch| touch.layer);
        history.dedup_by_key(|touch| touch.layer);
        Self { value, history }
    }

    pub fn last_layer(&self) -> LayerId {
        self.history.last().map_or(0, |touch| touch.layer)
    }

    fn derives_from(&self, other: &Self) -> bool {
        let is_shared = |theirs: &Touch| self.history.iter().any(|own| own.layer == theirs.layer);
        other.history.iter().all(is_shared)
    }
}

pub(super) fn inherit<K: Clone + Eq + Hash, T>(
    layer: &Layer,
    tables: &[Table<K, T>],
) -> Candidates<K, T> {
    let mut candidates = Candidates::<K, T>::default();
    candidates.reserve(
        layer
            .parents
            .iter()
            .map(|parent| tables[*parent].len())
            .sum(),
    );
    for (key, version) in layer.parents.iter().flat_map(|parent| &tables[*parent]) {
        let rivals = candidates.entry(key.clone()).or_default();
        // An added layer changes what the profile under it has, whichever version it was written on.
        let is_in_base = layer
            .base
            .is_some_and(|base| tables[base].contains_key(key));
        if is_in_base && !rivals.is_empty() {
            continue;
        }
        if !rivals.iter().any(|rival| rival.derives_from(version)) {
            rivals.retain(|rival| !version.derives_from(rival));
            rivals.push(Rc::clone(version));
        }
    }
    candidates
}

/// Keeps one version for each key, and calls `conflict` with the layers' names where that is no
/// choice of the author's.
pub(super) fn settle<K: Eq + Hash, T>(
    candidates: Candidates<K, T>,
    layers: &[Layer],
    mut conflict: impl FnMut(&K, Vec<String>),
) -> Table<K, T> {
    let mut table = Table::with_capacity_and_hasher(candidates.len(), RandomState::default());
    table.extend(candidates.into_iter().filter_map(|(key, versions)| {
        if versions.len() > 1 {
            conflict(
                &key,
                versions
                    .iter()
                    .map(|version| layers[version.last_layer()].name.clone())
                    .collect(),
            );
        }
        Some((key, versions.into_iter().next()?))
    }));
    table
}

/// A layer says one thing about a name, so that the order of its items never matters.
pub(super) fn refuse_second_touch<T>(
    versions: &[Rc<Version<T>>],
    sort: &'static str,
    name: &str,
    layer: LayerId,
) -> Result<(), Problem> {
    match versions
        .iter()
        .flat_map(|version| &version.history)
        .find(|touch| touch.layer == layer)
    {
        Some(other) => Err(Problem::Duplicate {
            sort,
            name: name.to_owned(),
            other: other.site.to_string(),
        }),
        None => Ok(()),
    }
}
