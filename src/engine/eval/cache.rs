//! The values that an evaluator computes once for each root and document that they depend on.

use foldhash::HashMap;

use super::value::Value;
use crate::read::xml::Node;

/// The root and the document, each if the value depends on it.
pub(super) type Key<'a> = (Option<Node<'a>>, Option<Node<'a>>);

pub(super) struct Cache<'a> {
    /// By slot. A loop asks for the same key again and again, and this spares it the hashing.
    latest: Vec<Option<(Key<'a>, Value<'a>)>>,
    earlier: HashMap<(usize, Key<'a>), Value<'a>>,
}

/// The values that depend on no document, by slot, which one evaluator can hand on to another.
#[derive(Default)]
pub(crate) struct LastingValues<'a>(Vec<(usize, Value<'a>)>);

impl LastingValues<'_> {
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<'a> Cache<'a> {
    pub fn new(slots: usize) -> Self {
        Self {
            latest: vec![None; slots],
            earlier: HashMap::default(),
        }
    }

    pub fn adopt(&mut self, memory: &LastingValues<'a>) {
        memory
            .0
            .iter()
            .for_each(|(slot, value)| self.insert(*slot, (None, None), value.clone()));
    }

    pub fn into_memory(self) -> LastingValues<'a> {
        let lasting = |(slot, latest)| {
            if let Some(((None, None), value)) = latest {
                Some((slot, value))
            } else {
                None
            }
        };
        LastingValues(
            self.latest
                .into_iter()
                .enumerate()
                .filter_map(lasting)
                .collect(),
        )
    }

    #[inline]
    pub fn get(&mut self, slot: usize, key: Key<'a>) -> Option<Value<'a>> {
        match &self.latest[slot] {
            Some((latest, value)) if *latest == key => Some(value.clone()),
            _ => self.recall(slot, key),
        }
    }

    #[inline(never)]
    fn recall(&mut self, slot: usize, key: Key<'a>) -> Option<Value<'a>> {
        let value = self.earlier.remove(&(slot, key))?;
        self.insert(slot, key, value.clone());
        Some(value)
    }

    pub fn insert(&mut self, slot: usize, key: Key<'a>, value: Value<'a>) {
        if let Some((key, value)) = self.latest[slot].replace((key, value)) {
            self.earlier.insert((slot, key), value);
        }
    }
}
