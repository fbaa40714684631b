//! What the text of a cell means: its escapes, and its value as a number or a time.

mod canonical;
mod escapes;
mod number;
mod xml;

pub(crate) use self::canonical::is_invalid;
pub(crate) use self::escapes::Escapes;
pub(crate) use self::number::{Decimal, parse_float};
pub(crate) use self::xml::check_xml;
pub(crate) use crate::base::time::{Duration, Moment, MomentKind};

pub(crate) fn parse_boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

pub(crate) fn is_hex(text: &str) -> bool {
    // Without an early exit the loop is vectorised.
    text.len().is_multiple_of(2)
        && text
            .bytes()
            .fold(true, |all, byte| all & byte.is_ascii_hexdigit())
}
