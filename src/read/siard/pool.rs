//! Keeps an observer's equipment for a table between batches, which come on any thread and never
//! say which is the last.

use std::collections::VecDeque;
use std::sync::Mutex;

use crate::base::lock::locked;
use crate::base::parallel;

/// What is idle, each with the index of its table, the longest unused first.
pub(crate) struct Pool<T>(Mutex<VecDeque<(usize, T)>>);

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// The most that exist at once: one in use and one idle for each thread.
    pub fn capacity() -> usize {
        2 * parallel::thread_count()
    }

    pub fn take(&self, table: usize) -> Option<T> {
        let mut idle = locked(&self.0);
        let position = idle.iter().rposition(|(of, _)| *of == table)?;
        idle.remove(position).map(|(_, item)| item)
    }

    /// Gives back the one that has to make room, if any.
    pub fn put(&self, table: usize, item: T) -> Option<(usize, T)> {
        let mut idle = locked(&self.0);
        idle.push_back((table, item));
        if idle.len() > Self::capacity() / 2 {
            idle.pop_front()
        } else {
            None
        }
    }

    pub fn drain(&self) -> VecDeque<(usize, T)> {
        std::mem::take(&mut locked(&self.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_unused_makes_room() {
        let pool = Pool::new();
        let room = Pool::<usize>::capacity() / 2;
        let evicted: Vec<_> = (0..=room)
            .filter_map(|table| pool.put(table, 10 + table))
            .collect();
        assert_eq!(evicted, [(0, 10)]);
        assert_eq!(
            [pool.take(0), pool.take(1), pool.take(1)],
            [None, Some(11), None]
        );
    }
}
