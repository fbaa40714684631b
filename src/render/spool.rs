//! The part of a document that must wait for what comes before it.

use std::io::{self, Read, Seek, Write};

use tempfile::SpooledTempFile;

use super::Markup;
use crate::base::cause::{Cause, MachineFailure};
use crate::base::platform;

/// A large batch goes on in a temporary file without a name.
const MOST_IN_MEMORY: usize = 32 << 20;

/// Its errors name the temporary folder, so that nobody looks for the fault in the output's.
pub(super) struct Spool(SpooledTempFile);

impl Default for Spool {
    fn default() -> Self {
        Self(platform::spooled_file(MOST_IN_MEMORY))
    }
}

impl Spool {
    pub fn add(&mut self, markup: &Markup) -> io::Result<()> {
        markup.write_to(&mut self.0).map_err(of_temporary_file)
    }

    /// Gives the number of bytes.
    pub fn write_to(&mut self, output: &mut dyn Write) -> io::Result<u64> {
        self.0.rewind().map_err(of_temporary_file)?;
        io::copy(self, output)
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(of_temporary_file)
    }
}

fn of_temporary_file(error: io::Error) -> io::Error {
    Cause::from(MachineFailure::temporary_file(&error)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_folder_is_a_failure_of_the_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let mut spool = Spool(SpooledTempFile::new_in(1, folder.path().join("missing")));
        let error = spool.add(&Markup::trusted("<a/>")).unwrap_err();
        assert!(matches!(
            Cause::from(error),
            Cause::Machine(MachineFailure::TemporaryFile { .. })
        ));
    }
}
