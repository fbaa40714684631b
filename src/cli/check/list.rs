//! `--files-from`: a list of paths.

use std::path::{Path, PathBuf};

use crate::base::text::{DecodeError, decode_text, evident_encoding};
use crate::base::wording::error_text;
use crate::cli::{Failure, input};

/// The whole list is read first, since the output must not lie in any of its packages.
pub(super) fn read(list: &Path) -> Result<Vec<PathBuf>, Failure> {
    let failure = |cause| {
        Failure::Other(format!(
            "cannot use `{}` for `--files-from`: {cause}",
            input::name(list)
        ))
    };
    let mut bytes = Vec::new();
    input::open(list)
        .and_then(|mut input| input.read_to_end(&mut bytes))
        .map_err(|error| failure(error_text(&error)))?;
    let paths = paths(bytes).map_err(|error| failure(error.to_string()))?;
    if paths.is_empty() {
        Err(failure("it names no path".to_owned()))
    } else {
        Ok(paths)
    }
}

fn paths(bytes: Vec<u8>) -> Result<Vec<PathBuf>, DecodeError> {
    // Without a byte order mark, UTF-16 has a zero in its second character too, and a list like
    // `a\0bc\0` has not.
    let is_list_with_zeros = matches!(bytes[..], [1..=0x7F, 0, _, 1..=0xFF, ..] | [1..=0x7F, 0]);
    let is_raw = is_list_with_zeros || evident_encoding(&bytes)?.is_none();
    let bytes = if is_raw {
        bytes
    } else {
        decode_text(bytes)?.into_bytes()
    };
    let is_filled = |line: &&[u8]| !line.trim_ascii().is_empty();
    Ok(if bytes.contains(&0) {
        bytes
            .split(|byte| *byte == 0)
            .filter(is_filled)
            .map(path)
            .collect()
    } else {
        bytes
            .split(|byte| b"\r\n".contains(byte))
            .filter(is_filled)
            .map(path_on_line)
            .collect()
    })
}

/// Blanks around it belong to the path only if a file has them.
fn path_on_line(line: &[u8]) -> PathBuf {
    let written = path(line);
    let trimmed = path(line.trim_ascii());
    if written != trimmed && written.exists() {
        written
    } else {
        trimmed
    }
}

/// Here a file's name need not be text in any encoding.
#[cfg(unix)]
fn path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_form_gives_the_same_paths() {
        let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let plain = [
            "a\nä b",
            "a\r\n\r\nä b\r\n",
            "a\rä b\r",
            "\u{FEFF}a\n \nä b\n",
            "a\0ä b\0",
        ]
        .map(Vec::from);
        for bytes in plain
            .into_iter()
            .chain(["\u{FEFF}a\r\nä b\r\n", "a\nä b"].map(utf_16))
        {
            assert_eq!(paths(bytes).unwrap(), ["a", "ä b"].map(PathBuf::from));
        }
    }

    #[cfg(unix)]
    #[test]
    fn blanks_around_a_line_count_only_if_a_file_has_them() {
        let file = tempfile::Builder::new().suffix(" ").tempfile().unwrap();
        let list = format!(" a \t\r\n{}\n", file.path().display());
        assert_eq!(paths(list.into()).unwrap(), [Path::new("a"), file.path()]);
    }
}
