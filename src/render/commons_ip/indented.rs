//! JSON in the layout of commons-ip: a field on each line, `" : "` after its name, and blanks
//! inside the brackets of a list.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use crate::render::json::Printable;

pub(super) fn write(value: &impl Serialize, output: &mut dyn Write) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(output, Indented { width: 0 });
    Ok(value.serialize(&mut serializer)?)
}

struct Indented {
    width: usize,
}

impl Formatter for Indented {
    fn begin_array_value<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        output.write_all(if is_first { b" " } else { b", " })
    }

    fn end_array<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        output.write_all(b" ]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.width += 2;
        output.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        let comma = if is_first { "" } else { "," };
        write!(output, "{comma}\n{:1$}", "", self.width)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        output.write_all(b" : ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.width -= 2;
        write!(output, "\n{:1$}}}", "", self.width)
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        Printable.write_string_fragment(output, fragment)
    }
}
