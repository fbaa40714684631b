//! Remembers results by digest, for all packages and threads of a run.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::base::lock::locked;
use crate::base::parallel::SharedCell;

/// A run meets a handful of schemas again and again, so forgetting all at once is good enough.
const CAPACITY: usize = 128;

pub(super) struct Memo<V> {
    entries: Mutex<BTreeMap<String, Arc<SharedCell<V>>>>,
}

impl<V: Clone> Memo<V> {
    pub const fn new() -> Self {
        Self {
            entries: Mutex::new(BTreeMap::new()),
        }
    }

    /// Threads that ask for the same key wait for one `make`; other keys are not held up.
    pub fn get(&self, key: &str, make: impl FnOnce() -> V) -> V {
        let mut entries = locked(&self.entries);
        if entries.len() == CAPACITY && !entries.contains_key(key) {
            entries.clear();
        }
        let entry = Arc::clone(entries.entry(key.to_owned()).or_default());
        drop(entries);
        entry.get_or_init(make).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_made_once_until_the_memo_is_full() {
        let memo = Memo::new();
        assert_eq!((memo.get("a", || 1), memo.get("a", || 2)), (1, 1));
        (0..CAPACITY).for_each(|key| _ = memo.get(&key.to_string(), || 0));
        assert_eq!(memo.get("a", || 3), 3);
    }
}
