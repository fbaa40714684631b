//! The two shapes in which commons-ip reports: its own, and that of eark-validator.
//!
//! Neither has room for more than a list of requirements with messages. So what is said of the run
//! as a whole stands in that list too, and no field is added that a strict reader could refuse.

mod eark_validator;
mod indented;
mod own;
mod requirement;
mod specification;

use std::io::{self, Write};

use serde::Serialize;

use self::requirement::Listing;
use super::writer::Layout;
use super::{FailOn, write_json};
use crate::engine::report::Report;

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    CommonsIp,
    EarkValidator,
}

/// Writes a JSON document for each package.
pub(crate) struct CommonsIp {
    shape: Shape,
    fail_on: FailOn,
    is_indented: bool,
    count: u64,
}

impl CommonsIp {
    /// Each document is one line.
    pub fn new(shape: Shape, fail_on: FailOn) -> Self {
        Self {
            shape,
            fail_on,
            is_indented: false,
            count: 0,
        }
    }

    /// With the blanks and line breaks of commons-ip, for scripts that search the text.
    pub fn indented(shape: Shape, fail_on: FailOn) -> Self {
        Self {
            is_indented: true,
            ..Self::new(shape, fail_on)
        }
    }

    fn write(&mut self, listing: &Listing<'_>, output: &mut dyn Write) -> io::Result<()> {
        self.count += 1;
        match self.shape {
            Shape::CommonsIp => self.write_document(&own::document(listing), output),
            Shape::EarkValidator => {
                self.write_document(&eark_validator::document(listing, self.count), output)
            }
        }
    }

    fn write_document(&self, document: &impl Serialize, output: &mut dyn Write) -> io::Result<()> {
        if self.is_indented {
            indented::write(document, output)?;
        } else {
            write_json(document, output)?;
        }
        writeln!(output)
    }
}

impl Layout for CommonsIp {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        self.write(&Listing::of_report(report, self.fail_on), output)
    }

    fn failure(&mut self, path: &str, cause: &str, output: &mut dyn Write) -> io::Result<()> {
        self.write(&Listing::of_failure(path, cause), output)
    }
}
