//! One line of JSON for each package.

use std::io::{self, Write};

use super::Report;

pub(crate) fn write(report: &Report, output: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *output, report)?;
    writeln!(output)
}
