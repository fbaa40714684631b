//! The values that an evaluator computes once for each root and document that they depend on.

use foldhash::HashMap;

use super::value::Value;
use crate::read::package::FileId;
use crate::read::xml::Node;

/// The root and the document, each if the value depends on it.
pub(super) type Key<'a> = (Option<Node<'a>>, Option<Node<'a>>);

/// The rows that were looked up, by file and table. Each list keeps its indexes.
type Tables<'a> = HashMap<(FileId, usize), Value<'a>>;

pub(super) struct Cache<'a> {
    pub tables: Tables<'a>,
    /// By slot. A loop asks for the same key again and again, and this spares it the hashing.
    /// Few slots are ever filled, so the boxes make a new evaluator cheap.
    latest: Vec<Option<Box<(Key<'a>, Value<'a>)>>>,
    earlier: HashMap<(usize, Key<'a>), Value<'a>>,
}

/// The values that depend on no document, by slot, which one evaluator can hand on to another.
#[derive(Default)]
pub(crate) struct LastingValues<'a> {
    slots: Vec<(usize, Value<'a>)>,
    tables: Tables<'a>,
}

impl LastingValues<'_> {
    pub fn len(&self) -> usize {
        self.slots.len() + self.tables.len()
    }
}

impl<'a> Cache<'a> {
    pub fn new(slots: usize) -> Self {
        Self {
            tables: Tables::default(),
            latest: vec![None; slots],
            earlier: HashMap::default(),
        }
    }

    pub fn adopt(&mut self, memory: &LastingValues<'a>) {
        self.tables.clone_from(&memory.tables);
        for (slot, value) in &memory.slots {
            self.insert(*slot, (None, None), value.clone());
        }
    }

    pub fn into_memory(self) -> LastingValues<'a> {
        let mut slots = Vec::new();
        for (slot, latest) in self.latest.into_iter().enumerate() {
            if let Some(((None, None), value)) = latest.map(|latest| *latest) {
                slots.push((slot, value));
            }
        }
        LastingValues {
            slots,
            tables: self.tables,
        }
    }

    #[inline]
    pub fn get(&mut self, slot: usize, key: Key<'a>) -> Option<Value<'a>> {
        match self.latest[slot].as_deref() {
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

    pub fn remove(&mut self, slot: usize, key: Key<'a>) {
        if self.latest[slot]
            .take_if(|latest| latest.0 == key)
            .is_none()
        {
            self.earlier.remove(&(slot, key));
        }
    }

    pub fn insert(&mut self, slot: usize, key: Key<'a>, value: Value<'a>) {
        match &mut self.latest[slot] {
            Some(latest) => {
                let (key, value) = std::mem::replace(&mut **latest, (key, value));
                self.earlier.insert((slot, key), value);
            }
            empty => *empty = Some(Box::new((key, value))),
        }
    }
}
