//! The items of a sequence, with the indexes that are built for them.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::BuildHasher;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::join::Index;
use super::value::Text;

/// Indexing a list's texts takes about as long as to go through them so many times.
const SCANS_BEFORE_INDEX: u32 = 8;

/// The indexes live for as long as a cache or variable holds the list. They borrow nothing, so
/// that a value can be lent to an evaluator with a shorter life.
pub(crate) struct List<T> {
    pub items: Storage<T>,
    scans: Cell<u32>,
    texts: OnceCell<Box<TextIndex>>,
    /// By the slot of their predicate.
    joins: OnceCell<Box<RefCell<HashMap<usize, Index>>>>,
}

pub(crate) enum Storage<T> {
    Own(Vec<T>),
    /// With other threads, each of which has indexes of its own.
    Shared(Arc<Vec<T>>),
}

/// The position of one item for each text.
struct TextIndex {
    positions: HashTable<u32>,
    hasher: RandomState,
}

impl<T> List<T> {
    pub fn new(items: Vec<T>) -> Rc<Self> {
        Self::stored(Storage::Own(items))
    }

    pub fn stored(items: Storage<T>) -> Rc<Self> {
        Rc::new(Self {
            items,
            scans: Cell::new(0),
            texts: OnceCell::new(),
            joins: OnceCell::new(),
        })
    }

    /// Its items for other threads, which takes no copy if this was the list's last use.
    pub fn into_shared(self: Rc<Self>) -> Arc<Vec<T>>
    where
        T: Clone,
    {
        if let Storage::Shared(items) = &self.items {
            return Arc::clone(items);
        }
        let mut items = match Rc::try_unwrap(self).map(|list| list.items) {
            Ok(Storage::Own(items)) => items,
            Ok(Storage::Shared(items)) => return items,
            Err(list) => list.items.to_vec(),
        };
        items.shrink_to_fit();
        Arc::new(items)
    }

    pub(super) fn joins(&self) -> &RefCell<HashMap<usize, Index>> {
        self.joins.get_or_init(Box::default)
    }

    /// Whether an item has this text. A long list that is asked often gets an index.
    #[inline]
    pub fn has_text<'t>(&'t self, wanted: &str, text_of: impl Fn(&'t T) -> Text<'t>) -> bool {
        if self.items.len() <= super::compare::FEW || self.scans.get() < SCANS_BEFORE_INDEX {
            self.scans.set(self.scans.get().saturating_add(1));
            return self.items.iter().any(|item| text_of(item) == wanted);
        }
        let text_at = |position: &u32| text_of(&self.items[*position as usize]);
        let index = self
            .texts
            .get_or_init(|| TextIndex::new(self.items.len(), text_at));
        let is_wanted = |position: &u32| text_at(position) == wanted;
        index
            .positions
            .find(index.hasher.hash_one(wanted), is_wanted)
            .is_some()
    }
}

impl TextIndex {
    #[cold]
    fn new<'t>(count: usize, text_at: impl Fn(&u32) -> Text<'t>) -> Box<Self> {
        let hasher = RandomState::default();
        let mut positions = HashTable::with_capacity(count);
        for position in (0..).take(count) {
            let text = text_at(&position);
            let is_same = |other: &u32| text_at(other) == text;
            let hash_at = |other: &u32| hasher.hash_one(&*text_at(other));
            positions
                .entry(hasher.hash_one(&*text), is_same, hash_at)
                .or_insert(position);
        }
        Box::new(Self { positions, hasher })
    }
}

impl<T> Deref for Storage<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Own(items) => items,
            Self::Shared(items) => items,
        }
    }
}
