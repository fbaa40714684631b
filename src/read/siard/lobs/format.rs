//! The media type that a LOB's first bytes show, wherever it is stored.

use std::io::{self, Read};

use super::locate::Lobs;
use super::site::Site;
use super::stored::Stored;
use crate::base::cause::Cause;
use crate::read::package::content::{HEAD_SIZE, Head};
use crate::read::siard::model::Scalar;
use crate::read::siard::scan::Cell;

/// The formats that are text, besides `text/*`.
const TEXT_FORMATS: [&str; 3] = [
    "application/pdf",
    "application/postscript",
    "application/rtf",
];

/// What the first bytes of a file show.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Format {
    signature: Option<&'static str>,
    has_controls: bool,
}

impl Format {
    pub fn of(head: &Head) -> Self {
        let signature = head.media_type();
        let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        Self {
            signature,
            has_controls: signature.is_some() && head.bytes().iter().any(is_control),
        }
    }

    /// Reads no more than the first bytes.
    pub fn read(files: &[Stored<'_>]) -> io::Result<Self> {
        let mut head = Vec::new();
        for file in files {
            let left = HEAD_SIZE - head.len() as u64;
            if left > 0 {
                file.reader()?.take(left).read_to_end(&mut head)?;
            }
        }
        Ok(Self::of(&Head::of(&head)))
    }

    /// Empty if it is not known. A text that starts with `BM` is no bitmap.
    pub fn in_value_of(self, scalar: Option<Scalar>) -> &'static str {
        let is_text = scalar.is_some_and(Scalar::is_text) && !self.has_controls;
        let is_likely =
            |found: &&str| !is_text || found.starts_with("text/") || TEXT_FORMATS.contains(found);
        self.signature.filter(is_likely).unwrap_or_default()
    }
}

/// For a value that stands in its cell.
pub(super) fn of_inline(text: &str, scalar: Scalar) -> &'static str {
    const SIZE: usize = HEAD_SIZE as usize;
    let head = if scalar.is_text() {
        // Most texts are prose, and trying every signature on each would slow the pass.
        if !text
            .trim_start()
            .starts_with(['<', '%', '{', '#', '\u{FEFF}'])
        {
            return "";
        }
        Head::of(text.as_bytes())
    } else {
        let digits = text.trim_ascii().as_bytes();
        Head::of(&hex::decode(&digits[..digits.len().min(2 * SIZE)]).unwrap_or_default())
    };
    Format::of(&head).in_value_of(Some(scalar))
}

impl<'s> Lobs<'s> {
    /// Nothing for a cell that holds neither a LOB nor bytes.
    pub fn content_type(
        &self,
        cell: Cell<'_>,
        scalar: Option<Scalar>,
        site: impl FnOnce() -> &'s Site,
    ) -> Result<Option<&'static str>, Cause> {
        if let Some(file) = cell.file() {
            let format = self.with_files(site(), file, Format::read)?;
            return Ok(Some(format.in_value_of(scalar)));
        }
        let has_format =
            |scalar: &Scalar| scalar.is_large() || matches!(scalar, Scalar::Binary { .. });
        Ok(scalar
            .filter(has_format)
            .map(|scalar| of_inline(cell.text(), scalar)))
    }
}
