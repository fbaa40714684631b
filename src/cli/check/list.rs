//! `--files-from`: a list of paths.

use std::path::{Path, PathBuf};

use crate::cli::{Failure, input};
use crate::package::cause;
use crate::text::{DecodeError, decode_text, evident_encoding};

/// The whole list is read first, since the output must not lie in any of its packages.
pub(super) fn read(list: &Path) -> Result<Vec<PathBuf>, Failure> {
    let failure = |cause| Failure::Other(format!("cannot use `{}` for `--files-from`: {cause}", input::name(list)));
    let mut bytes = Vec::new();
    input::open(list).and_then(|mut input| input.read_to_end(&mut bytes)).map_err(|error| failure(cause(&error)))?;
    let paths = paths(bytes).map_err(|error| failure(error.to_string()))?;
    if paths.is_empty() { Err(failure("it names no path".to_owned())) } else { Ok(paths) }
}

fn paths(bytes: Vec<u8>) -> Result<Vec<PathBuf>, DecodeError> {
    // Without a byte order mark, UTF-16 has a zero in its second character too, and a list like `a\0bc\0` has not.
    let is_list_with_zeros = matches!(bytes[..], [1..=0x7F, 0, _, 1..=0xFF, ..] | [1..=0x7F, 0]);
    let is_raw = is_list_with_zeros || evident_encoding(&bytes)?.is_none();
    let bytes = if is_raw { bytes } else { decode_text(bytes)?.into_bytes() };
    let separators: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let lines = bytes.split(|byte| separators.contains(byte));
    Ok(lines.filter(|line| !line.trim_ascii().is_empty()).map(path).collect())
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
        let plain = ["a\nä b", "a\r\n\r\nä b\r\n", "a\rä b\r", "\u{FEFF}a\n \nä b\n", "a\0ä b\0"].map(Vec::from);
        for bytes in plain.into_iter().chain(["\u{FEFF}a\r\nä b\r\n", "a\nä b"].map(utf_16)) {
            assert_eq!(paths(bytes).unwrap(), ["a", "ä b"].map(PathBuf::from));
        }
    }
}
