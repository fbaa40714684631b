//! Work on several cores, and values that threads wait for.
//!
//! A thread that waits for rayon runs other tasks meanwhile. If it is making a value in a cell,
//! such a task may wait for that very cell, for ever. So nothing may be spread over the cores
//! inside `SharedCell::get_or_init`. These wrappers assert that, and clippy.toml bars the way
//! around them.

#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

use std::cell::Cell;
use std::sync::OnceLock;

use rayon::iter::IntoParallelIterator;
pub(crate) use rayon::iter::{IndexedParallelIterator, ParallelIterator};

thread_local! {
    static CELLS_BEING_FILLED: Cell<usize> = const { Cell::new(0) };
}

/// A value that the first thread to need it makes, while the others wait.
#[derive(Clone, Debug)]
pub(crate) struct SharedCell<T>(OnceLock<T>);

impl<T> SharedCell<T> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    #[inline]
    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| {
            CELLS_BEING_FILLED.set(CELLS_BEING_FILLED.get() + 1);
            let value = make();
            CELLS_BEING_FILLED.set(CELLS_BEING_FILLED.get() - 1);
            value
        })
    }

    pub fn into_inner(self) -> Option<T> {
        self.0.into_inner()
    }
}

impl<T> Default for SharedCell<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Goes through the items on all cores.
pub(crate) fn spread<I: IntoParallelIterator>(items: I) -> I::Iter {
    assert_no_cell_is_being_filled();
    items.into_par_iter()
}

/// Runs `work` on this thread, and waits for the tasks that it spawns.
pub(crate) fn scope<'s, T>(work: impl FnOnce(&rayon::Scope<'s>) -> T) -> T {
    assert_no_cell_is_being_filled();
    rayon::in_place_scope(work)
}

pub(crate) fn thread_count() -> usize {
    rayon::current_num_threads()
}

fn assert_no_cell_is_being_filled() {
    debug_assert_eq!(
        CELLS_BEING_FILLED.get(),
        0,
        "parallel work inside `SharedCell::get_or_init` can deadlock"
    );
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "can deadlock")]
    fn parallel_work_inside_a_cell_is_caught() {
        SharedCell::new().get_or_init(|| spread(0..2).count());
    }
}
