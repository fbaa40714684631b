//! The disk, without the files that would stall the server or fill its memory.
//!
//! A path in a buffer is read at each keystroke, and may name a package or a device on the way.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::language::compile::{DiskStore, ProfileStore, StoreEntry};

const MOST_MEBIBYTES: u64 = 16;
const MOST_BYTES: u64 = MOST_MEBIBYTES << 20;

#[derive(Debug)]
pub(super) struct SmallFiles;

impl ProfileStore for SmallFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        if File::open(path)?
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)? as u64
            > MOST_BYTES
        {
            let cause =
                format!("the language server reads no file of more than {MOST_MEBIBYTES} MiB");
            return Err(io::Error::other(cause));
        }
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        DiskStore.list(folder)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        DiskStore.entry(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        DiskStore.identity(path)
    }
}
