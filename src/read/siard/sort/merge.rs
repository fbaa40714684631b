//! Reads several runs as one.

use std::io;

use super::run::{Run, RunReader};
use crate::base::text::order_of_bytes;
use crate::read::siard::scan::Place;

/// Stands on one record at a time, in the order of their keys and, among equal keys, of their rows.
pub(in crate::read::siard) struct Cursor<'r> {
    readers: Vec<RunReader<'r>>,
    /// A binary heap of the readers that have a record, the least first.
    heap: Vec<usize>,
}

impl<'r> Cursor<'r> {
    pub(super) fn new(runs: &'r [Run]) -> io::Result<Self> {
        let mut cursor = Self {
            readers: runs.iter().map(RunReader::new).collect(),
            heap: Vec::new(),
        };
        for (index, reader) in cursor.readers.iter_mut().enumerate() {
            if reader.advance()? {
                cursor.heap.push(index);
            }
        }
        (0..cursor.heap.len())
            .rev()
            .for_each(|position| cursor.sink(position));
        Ok(cursor)
    }

    /// Nothing at the end.
    #[inline]
    pub fn record(&self) -> Option<(&[u8], Place)> {
        let reader = &self.readers[*self.heap.first()?];
        Some((&reader.key, reader.place))
    }

    #[inline]
    pub fn advance(&mut self) -> io::Result<()> {
        if let Some(least) = self.heap.first()
            && !self.readers[*least].advance()?
        {
            self.heap.swap_remove(0);
        }
        self.sink(0);
        Ok(())
    }

    /// Moves past all lesser keys, and says whether it then stands on this one.
    #[inline]
    pub fn seek(&mut self, key: &[u8]) -> io::Result<bool> {
        while let Some((own, _)) = self.record() {
            match order_of_bytes(own, key) {
                std::cmp::Ordering::Less => self.advance()?,
                order => return Ok(order.is_eq()),
            }
        }
        Ok(false)
    }

    #[inline]
    fn sink(&mut self, mut position: usize) {
        let precedes = |one: usize, other: usize| {
            let [one, other] = [&self.readers[one], &self.readers[other]];
            let by_key = order_of_bytes(&one.key, &other.key);
            by_key.then(one.place.row.cmp(&other.place.row)).is_lt()
        };
        let heap = &mut self.heap;
        while 2 * position + 1 < heap.len() {
            let left = 2 * position + 1;
            let right = 2 * position + 2;
            let least = if right < heap.len() && precedes(heap[right], heap[left]) {
                right
            } else {
                left
            };
            if !precedes(heap[least], heap[position]) {
                break;
            }
            heap.swap(position, least);
            position = least;
        }
    }
}
