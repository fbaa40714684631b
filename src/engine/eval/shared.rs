//! Values that took one evaluator long to compute, kept for the others on the same package.

use std::sync::Mutex;

use foldhash::HashMap;

use super::cache::Key;
use super::value::{Item, Value};
use crate::base::lock::locked;
use crate::read::xml::Node;

/// A value that takes fewer steps is quicker to compute again than to hand over.
pub(super) const STEPS_WORTH_SHARING: u64 = 5_000;

/// By slot and key, as in `Cache`.
#[derive(Default)]
pub(crate) struct Shared<'a>(Mutex<HashMap<(usize, Key<'a>), Items<'a>>>);

/// A list without its indexes, which belong to one thread.
enum Items<'a> {
    Nodes(Vec<Node<'a>>),
    Other(Vec<Item<'a>>),
}

impl<'a> Shared<'a> {
    pub(super) fn get(&self, slot: usize, key: Key<'a>) -> Option<Value<'a>> {
        Some(match locked(&self.0).get(&(slot, key))? {
            Items::Nodes(nodes) => Value::from_listed(nodes.clone().into()),
            Items::Other(items) => items.iter().cloned().collect(),
        })
    }

    pub(super) fn offer(&self, slot: usize, key: Key<'a>, value: &Value<'a>) {
        let items = match value.nodes() {
            Some(nodes) => Items::Nodes(nodes.to_vec()),
            None => Items::Other(value.items().collect()),
        };
        locked(&self.0).insert((slot, key), items);
    }
}
