//! What the engine asks of page/worker.ts. Sizes and offsets are `f64`, which is exact up to 8 PiB.

use std::io::{self, Write};

use arkrule::ByteSource;
use wasm_bindgen::prelude::*;

/// Of a copy that must stay in memory, because the browser gives no room on disk.
const LARGEST_COPY_IN_MEMORY: usize = 256 << 20;

#[wasm_bindgen]
extern "C" {
    type Thrown;
    #[wasm_bindgen(method, getter)]
    fn message(this: &Thrown) -> String;
}

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    #[wasm_bindgen(catch)]
    fn read(file: u32, offset: f64, buffer: &mut [u8]) -> Result<usize, Thrown>;
    #[wasm_bindgen(js_name = temporarySize)]
    fn temporary_size() -> Option<f64>;
    #[wasm_bindgen(catch, js_name = appendTemporary)]
    fn append_temporary(bytes: &[u8]) -> Result<(), Thrown>;
    #[wasm_bindgen(catch, js_name = readTemporary)]
    fn read_temporary(offset: f64, buffer: &mut [u8]) -> Result<usize, Thrown>;
    pub(crate) fn progress(done: f64, total: f64);
    pub(crate) fn panicked(message: &str);
}

impl From<Thrown> for io::Error {
    fn from(thrown: Thrown) -> Self {
        Self::other(thrown.message())
    }
}

/// One of the user's files, by its place in the worker's list.
pub(crate) struct UserFile(pub u32);

impl ByteSource for UserFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        Ok(read(self.0, offset as f64, buffer)?)
    }
}

pub(crate) enum TemporaryFile {
    /// The end of the worker's one file. With one thread, a copy is whole before the next starts.
    OnDisk {
        start: f64,
    },
    InMemory(Vec<u8>),
}

impl TemporaryFile {
    pub fn new() -> Self {
        match temporary_size() {
            Some(start) => Self::OnDisk { start },
            None => Self::InMemory(Vec::new()),
        }
    }
}

impl Write for TemporaryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::OnDisk { .. } => append_temporary(bytes)?,
            Self::InMemory(copy) if copy.len() + bytes.len() > LARGEST_COPY_IN_MEMORY => {
                let advice = "this browser gives no room to unpack it; unpack the package first, \
                              or use the command `arkrule check`";
                return Err(io::Error::new(io::ErrorKind::Unsupported, advice));
            }
            Self::InMemory(copy) => copy.extend_from_slice(bytes),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl ByteSource for TemporaryFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self {
            Self::OnDisk { start } => Ok(read_temporary(start + offset as f64, buffer)?),
            Self::InMemory(copy) => copy.read_at(buffer, offset),
        }
    }
}
