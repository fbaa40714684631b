//! Keeps blocks of bytes: in memory while there is room, and then in one nameless temporary file.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use crate::base::cancellation::Cancellation;
use crate::base::cause::MachineFailure;
use crate::base::lock::locked;
use crate::base::platform;

/// Shared by all the sorters of one database, on any thread.
pub(in crate::read::siard) struct Store {
    memory: u64,
    /// Bytes of blocks that memory can still take.
    room: AtomicU64,
    /// It has no name, so the system removes it however the process ends.
    file: Mutex<Option<File>>,
    cancellation: Cancellation,
}

pub(super) enum Block {
    InMemory {
        bytes: Box<[u8]>,
        store: Arc<Store>,
    },
    OnDisk {
        offset: u64,
        length: usize,
        store: Arc<Store>,
    },
}

impl Store {
    /// Half of `memory` is for blocks, and the other half for sorting and merging them.
    pub fn new(memory: u64, cancellation: &Cancellation) -> Arc<Self> {
        Arc::new(Self {
            memory,
            room: AtomicU64::new(memory / 2),
            file: Mutex::new(None),
            cancellation: cancellation.clone(),
        })
    }

    pub(super) fn memory(&self) -> u64 {
        self.memory
    }

    pub(super) fn keep(self: &Arc<Self>, bytes: &[u8]) -> io::Result<Block> {
        let take = |room: u64| room.checked_sub(bytes.len() as u64);
        if self
            .room
            .try_update(Ordering::Relaxed, Ordering::Relaxed, take)
            .is_ok()
        {
            return Ok(Block::InMemory {
                bytes: bytes.into(),
                store: Arc::clone(self),
            });
        }
        self.with_file(|file| {
            let offset = file.seek(SeekFrom::End(0))?;
            file.write_all(bytes)?;
            Ok(Block::OnDisk {
                offset,
                length: bytes.len(),
                store: Arc::clone(self),
            })
        })
    }

    fn with_file<T>(&self, work: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        let mut file = locked(&self.file);
        match &mut *file {
            Some(file) => work(file),
            None => work(file.insert(platform::temporary_file()?)),
        }
    }

    #[cfg(all(test, target_os = "linux"))]
    pub fn with_disk(memory: u64, disk: File) -> Arc<Self> {
        let store = Self::new(memory, &Cancellation::NEVER);
        *locked(&store.file) = Some(disk);
        store
    }

    #[cfg(test)]
    pub fn has_spilled(&self) -> bool {
        self.file.lock().unwrap().is_some()
    }
}

impl Block {
    pub fn read(&self) -> io::Result<Cow<'_, [u8]>> {
        let (Self::InMemory { store, .. } | Self::OnDisk { store, .. }) = self;
        MachineFailure::unless_cancelled(&store.cancellation)?;
        match self {
            Self::InMemory { bytes, .. } => Ok(Cow::Borrowed(bytes)),
            Self::OnDisk {
                offset,
                length,
                store,
            } => store.with_file(|file| {
                let mut bytes = vec![0; *length];
                file.seek(SeekFrom::Start(*offset))?;
                file.read_exact(&mut bytes)?;
                Ok(Cow::Owned(bytes))
            }),
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if let Self::InMemory { bytes, store } = self {
            store.room.fetch_add(bytes.len() as u64, Ordering::Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_block_is_read_after_a_cancellation() {
        let cancellation = Cancellation::possible();
        let block = Store::new(8, &cancellation).keep(b"a").unwrap();
        assert!(block.read().is_ok());
        cancellation.request();
        assert!(block.read().is_err());
    }

    #[test]
    fn blocks_go_to_disk_only_while_memory_is_full() {
        let store = Store::new(8, &Cancellation::NEVER);
        drop(store.keep(b"abcd").unwrap());
        let first = store.keep(b"efgh").unwrap();
        assert!(!store.has_spilled());
        let second = store.keep(b"i").unwrap();
        let third = store.keep(b"jk").unwrap();
        assert!(store.has_spilled());
        assert_eq!(
            [&third, &second, &first]
                .map(|block| block.read().unwrap().into_owned())
                .concat(),
            b"jkiefgh"
        );
    }
}
