//! Values that took one evaluator long to compute, kept for the others on the same package.

use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use super::cache::Key;
use super::list::{List, Storage};
use super::value::{Item, Mixture, Order, Value};
use crate::base::lock::locked;
use crate::read::xml::Node;

/// A value that takes fewer steps is quicker to compute again than to hand over.
pub(super) const STEPS_WORTH_SHARING: u64 = 5_000;

/// By slot and key, as in `Cache`.
#[derive(Default)]
pub(crate) struct Shared<'a>(Mutex<HashMap<(usize, Key<'a>), Items<'a>>>);

/// A value without its indexes, which belong to one thread.
#[derive(Clone)]
enum Items<'a> {
    One(Option<Item<'a>>),
    Nodes(Arc<Vec<Node<'a>>>, Order),
    Other(Arc<Vec<Item<'a>>>, Mixture),
}

impl<'a> Shared<'a> {
    pub(super) fn get(&self, slot: usize, key: Key<'a>) -> Option<Value<'a>> {
        locked(&self.0).get(&(slot, key)).cloned().map(Value::from)
    }

    /// Gives the value back, or the one that another thread has offered meanwhile.
    pub(super) fn offer(&self, slot: usize, key: Key<'a>, value: Value<'a>) -> Value<'a> {
        let items = match value {
            Value::Nodes(list, order) => Items::Nodes(list.into_shared(), order),
            Value::Items(list, mixture) => Items::Other(list.into_shared(), mixture),
            one => Items::One(one.item(0)),
        };
        locked(&self.0)
            .entry((slot, key))
            .or_insert(items)
            .clone()
            .into()
    }
}

impl<'a> From<Items<'a>> for Value<'a> {
    fn from(items: Items<'a>) -> Self {
        match items {
            Items::One(item) => item.map_or(Self::EMPTY, Self::from),
            Items::Nodes(nodes, order) => Self::Nodes(List::stored(Storage::Shared(nodes)), order),
            Items::Other(items, mixture) => {
                Self::Items(List::stored(Storage::Shared(items)), mixture)
            }
        }
    }
}
