//! Words for messages, and text from packages and profiles made safe for a terminal.

use std::borrow::Cow;
use std::fmt::Display;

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

/// An error as the end of a message: no capital, no error number.
pub(crate) fn error_text(error: &impl Display) -> String {
    let text = error.to_string();
    let mut text = text
        .split(" (os error ")
        .next()
        .unwrap_or_default()
        .to_owned();
    let is_acronym = text.chars().nth(1).is_some_and(char::is_uppercase);
    if let Some(initial) = text.get_mut(..1).filter(|_| !is_acronym) {
        initial.make_ascii_lowercase();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_overrides_are_shown_and_letters_are_kept() {
        assert_eq!(
            printable("ä\u{1b}[2J\n\u{9b}\u{202e}"),
            r"ä\u{1b}[2J\n\u{9b}\u{202e}"
        );
    }
}
