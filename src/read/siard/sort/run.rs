//! A run: records in order, each stored as its difference from the one before, which is a few bytes
//! for most keys.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::store::{Block, Store};
use super::varint;
use crate::read::siard::scan::Place;

const BLOCK_SIZE: usize = 32 << 10;

/// No record lies across two blocks.
pub(super) struct Run(Vec<Block>);

impl Run {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub(super) struct RunWriter {
    store: Arc<Store>,
    blocks: Vec<Block>,
    open: Vec<u8>,
    last_key: Vec<u8>,
    last_place: Place,
}

impl RunWriter {
    pub fn new(store: &Arc<Store>) -> Self {
        let store = Arc::clone(store);
        Self {
            store,
            blocks: Vec::new(),
            open: Vec::new(),
            last_key: Vec::new(),
            last_place: Place::default(),
        }
    }

    /// Adds the record if it does not belong before the last, and says whether it did.
    #[inline]
    pub fn offer(&mut self, key: &[u8], place: Place) -> io::Result<bool> {
        let shared = key
            .iter()
            .zip(&self.last_key)
            .take_while(|(new, old)| new == old)
            .count();
        if (key.get(shared), place.row) < (self.last_key.get(shared), self.last_place.row) {
            return Ok(false);
        }
        let rest = &key[shared..];
        varint::write(shared as u64, &mut self.open);
        varint::write(rest.len() as u64, &mut self.open);
        varint::write_step(self.last_place.row, place.row, &mut self.open);
        varint::write_step(self.last_place.line, place.line, &mut self.open);
        self.open.extend_from_slice(rest);
        self.last_key.truncate(shared);
        self.last_key.extend_from_slice(rest);
        self.last_place = place;
        if self.open.len() >= BLOCK_SIZE {
            self.close_block()?;
        }
        Ok(true)
    }

    fn close_block(&mut self) -> io::Result<()> {
        if !self.open.is_empty() {
            self.blocks.push(self.store.keep(&self.open)?);
            self.open.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<Run> {
        self.close_block()?;
        Ok(Run(self.blocks))
    }
}

/// Stands on one record of a run at a time.
pub(super) struct RunReader<'r> {
    pub key: Vec<u8>,
    pub place: Place,
    block: Cow<'r, [u8]>,
    position: usize,
    later_blocks: &'r [Block],
}

impl<'r> RunReader<'r> {
    /// Stands before the first record.
    pub fn new(run: &'r Run) -> Self {
        Self {
            key: Vec::new(),
            place: Place::default(),
            block: Cow::default(),
            position: 0,
            later_blocks: &run.0,
        }
    }

    /// Moves to the next record, and says whether there is one.
    #[inline]
    pub fn advance(&mut self) -> io::Result<bool> {
        if self.position == self.block.len() {
            let Some(block) = self.later_blocks.split_off_first() else {
                return Ok(false);
            };
            self.block = block.read()?;
            self.position = 0;
        }
        self.decode()
            .map(|()| true)
            .ok_or_else(|| io::Error::other("it was changed while in use"))
    }

    #[inline]
    fn decode(&mut self) -> Option<()> {
        let mut bytes = &self.block[self.position..];
        let shared = varint::read(&mut bytes)?;
        let length = varint::read(&mut bytes)?;
        self.place.row = varint::read_step(self.place.row, &mut bytes)?;
        self.place.line = varint::read_step(self.place.line, &mut bytes)?;
        self.key.truncate(shared as usize);
        self.key
            .extend_from_slice(bytes.split_off(..length as usize)?);
        self.position = self.block.len() - bytes.len();
        Some(())
    }
}
