//! The open buffers, laid over the files that they stand for.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::buffer::Buffer;
use crate::language::compile::{ProfileStore, StoreEntry, plain_path};

#[derive(Clone, Debug)]
pub(super) struct Overlay {
    /// By their identities.
    pub buffers: BTreeMap<PathBuf, Arc<Buffer>>,
    pub below: Arc<dyn ProfileStore>,
}

impl Overlay {
    pub fn buffer(&self, path: &Path) -> Option<&Buffer> {
        self.buffers.get(&self.identity(path)).map(Arc::as_ref)
    }
}

impl ProfileStore for Overlay {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.buffer(path) {
            Some(buffer) => Ok(buffer.text.clone().into_bytes()),
            None => self.below.read(path),
        }
    }

    /// The editor has decoded a buffer already.
    fn read_text(&self, path: &Path) -> io::Result<String> {
        match self.buffer(path) {
            Some(buffer) => Ok(buffer.text.clone()),
            None => self.below.read_text(path),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.below.list(folder)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        let open = self.buffer(path).map(|_| StoreEntry::File);
        open.or_else(|| self.below.entry(path))
    }

    /// A buffer keeps its identity when it is first saved, and when its file is removed.
    fn identity(&self, path: &Path) -> PathBuf {
        let plain = PathBuf::from(plain_path(path).into_string());
        match self.buffers.iter().find(|(_, buffer)| buffer.path == plain) {
            Some((identity, _)) => identity.clone(),
            None => self.below.identity(path),
        }
    }
}
