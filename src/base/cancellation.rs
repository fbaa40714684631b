//! Whether the caller has called a check off.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Clones share it. Once it is requested, it stays so.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancellation(Option<Arc<AtomicBool>>);

impl Cancellation {
    /// For work that nobody can call off. It is also the default.
    pub const NEVER: Self = Self(None);

    pub fn possible() -> Self {
        Self(Some(Arc::default()))
    }

    pub fn request(&self) {
        if let Some(flag) = &self.0 {
            flag.store(true, Relaxed);
        }
    }

    #[inline]
    pub fn is_requested(&self) -> bool {
        self.0.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }
}
