//! The part of a document that must wait for what comes before it.

use std::io::{self, Seek, Write};

use tempfile::SpooledTempFile;

use super::Markup;

/// A large batch goes on in a temporary file without a name.
const MOST_IN_MEMORY: usize = 32 << 20;

pub(super) struct Spool(SpooledTempFile);

impl Default for Spool {
    fn default() -> Self {
        Self(SpooledTempFile::new(MOST_IN_MEMORY))
    }
}

impl Spool {
    pub fn add(&mut self, markup: &Markup) -> io::Result<()> {
        markup.write_to(&mut self.0)
    }

    /// Gives the number of bytes.
    pub fn write_to(&mut self, output: &mut dyn Write) -> io::Result<u64> {
        self.0.rewind()?;
        io::copy(&mut self.0, output)
    }
}
