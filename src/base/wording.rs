//! Words for messages, and text from packages and profiles made safe for a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io;

/// Whether a character can move the cursor, change the display or reorder the text around it, or is
/// barred from XML.
pub(crate) fn is_unprintable(character: char) -> bool {
    let is_layout = matches!(
        character,
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}'
    );
    character.is_control()
        || is_layout
        || matches!(character, '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// The text on one line, with each unprintable character as an escape such as `\n` or `\u{1b}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    Cow::Owned(shown)
}

/// A count with its noun, which takes an `s` in the plural.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An error as the end of a message: no capital, no full stop, no error number.
pub(crate) fn error_text(error: &impl Display) -> String {
    let text = error.to_string();
    let words = match text.split_once(" (os error ") {
        Some((words, number)) => {
            // A library may have put words of its own before the system's.
            let error = number
                .trim_end_matches(')')
                .parse()
                .map(io::Error::from_raw_os_error);
            let error = error.ok().filter(|error| error.to_string() == text);
            error
                .and_then(|error| common_words(&error))
                .unwrap_or(words.trim_end_matches('.'))
        }
        None => &text,
    };
    let mut text = words.to_owned();
    let is_acronym = text.chars().nth(1).is_some_and(char::is_uppercase);
    if let Some(initial) = text.get_mut(..1).filter(|_| !is_acronym) {
        initial.make_ascii_lowercase();
    }
    text
}

/// Windows has other words for these, in the language of its user, and reports are the same
/// everywhere.
fn common_words(error: &io::Error) -> Option<&'static str> {
    match error.kind() {
        io::ErrorKind::NotFound => Some("no such file or directory"),
        io::ErrorKind::PermissionDenied => Some("permission denied"),
        io::ErrorKind::AlreadyExists => Some("file exists"),
        io::ErrorKind::NotADirectory => Some("not a directory"),
        io::ErrorKind::StorageFull => Some("no space left on device"),
        io::ErrorKind::InvalidFilename if cfg!(windows) => Some("no file can have such a name"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_errors_of_every_system_have_the_same_words() {
        let folder = tempfile::tempdir().unwrap();
        for missing in ["a", "a/b"] {
            let error = std::fs::read(folder.path().join(missing)).unwrap_err();
            assert_eq!(error_text(&error), "no such file or directory");
        }
        let error = std::fs::create_dir(&folder).unwrap_err();
        assert_eq!(error_text(&error), "file exists");
        assert_eq!(error_text(&"In `a`: Gone. (os error 2)"), "in `a`: Gone");
    }

    #[test]
    fn escapes_and_overrides_are_shown_and_letters_are_kept() {
        assert_eq!(
            printable("ä\u{1b}[2J\n\u{9b}\u{202e}"),
            r"ä\u{1b}[2J\n\u{9b}\u{202e}"
        );
    }
}
