//! What the packages and threads of one checker need not work out twice.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex};

use super::compile::{PartError, Schema};
use super::file::Outline;
use crate::base::lock::locked;

/// A run meets a handful of schemas again and again, so forgetting all at once is good enough.
const CAPACITY: usize = 128;

/// It holds only what follows from the schemas' texts, and never a failure of the machine.
#[derive(Default)]
pub(crate) struct SchemaCache {
    pub(super) outlines: ByDigest<Arc<Outline>>,
    pub(super) compiled: ByDigest<Result<Arc<Schema>, PartError>>,
}

impl fmt::Debug for SchemaCache {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SchemaCache")
            .finish_non_exhaustive()
    }
}

type Slot<V> = Arc<Mutex<Option<V>>>;

pub(super) struct ByDigest<V>(Mutex<BTreeMap<String, Slot<V>>>);

impl<V> Default for ByDigest<V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<V: Clone> ByDigest<V> {
    /// Threads that ask for the same key wait for one `make`; other keys are not held up. After an
    /// error, the next to ask tries anew.
    pub fn get_or_make<E>(&self, key: &str, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let slot = self.slot(key);
        let mut kept = locked(&slot);
        match &*kept {
            Some(value) => Ok(value.clone()),
            None => Ok(kept.insert(make()?).clone()),
        }
    }

    fn slot(&self, key: &str) -> Slot<V> {
        let mut slots = locked(&self.0);
        if slots.len() == CAPACITY && !slots.contains_key(key) {
            slots.clear();
        }
        Arc::clone(slots.entry(key.to_owned()).or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_kept_until_the_cache_is_full_and_an_error_never() {
        let cache = ByDigest::default();
        let get = |key: &str, made: Result<u8, ()>| cache.get_or_make(key, || made);
        assert_eq!(get("a", Err(())), Err(()));
        assert_eq!(get("a", Ok(1)), Ok(1));
        assert_eq!(get("a", Ok(2)), Ok(1));
        for key in 0..CAPACITY {
            get(&key.to_string(), Ok(0)).unwrap();
        }
        assert_eq!(get("a", Ok(3)), Ok(3));
    }
}
