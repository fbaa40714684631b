//! One line of JSON for each package.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use super::writer::Layout;
use crate::base::text::has_any;
use crate::base::wording::is_unprintable;
use crate::engine::report::{Report, Unchecked};

pub(super) struct Json;

impl Layout for Json {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        write_json(report, output)?;
        writeln!(output)
    }

    fn failure(&mut self, path: &str, cause: &str, output: &mut dyn Write) -> io::Result<()> {
        write_json(&Unchecked::new(path, cause), output)?;
        writeln!(output)
    }
}

/// JSON that is safe on a terminal and reads back as the very same text.
pub(crate) fn write_json(value: &impl Serialize, output: &mut dyn Write) -> io::Result<()> {
    // The pieces are tiny, and each would be a dynamic call.
    let mut output = BufWriter::new(output);
    value.serialize(&mut Serializer::with_formatter(&mut output, Printable))?;
    output
        .into_inner()
        .map(drop)
        .map_err(io::IntoInnerError::into_error)
}

/// JSON itself only asks that the controls below U+0020 be escaped.
pub(super) struct Printable;

impl Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if !has_any(fragment, |byte| byte >= 0x7F) {
            return writer.write_all(fragment.as_bytes());
        }
        let mut rest = fragment;
        while let Some((index, character)) = rest
            .char_indices()
            .find(|(_, character)| is_unprintable(*character))
        {
            write!(writer, "{}\\u{:04x}", &rest[..index], u32::from(character))?;
            rest = &rest[index + character.len_utf8()..];
        }
        writer.write_all(rest.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_are_escaped_and_read_back() {
        let text = "ä\u{1b}\u{7f}\u{9b}x\u{202e}😀";
        let mut written = Vec::new();
        write_json(&text, &mut written).unwrap();
        assert_eq!(
            String::from_utf8_lossy(&written),
            r#""ä\u001b\u007f\u009bx\u202e😀""#
        );
        assert_eq!(serde_json::from_slice::<String>(&written).unwrap(), text);
    }
}
