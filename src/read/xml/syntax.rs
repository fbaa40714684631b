//! The rules of XML 1.0 and Namespaces 1.0 that every reader of XML here holds a file to.

use super::XML_NAMESPACE;
use crate::base::cause::Cause;
use crate::base::text::shortened;

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";
/// Characters of a name that a message quotes.
const QUOTED_LENGTH: usize = 80;

/// A breach that more than one reader can find, so that all word it alike.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum IllFormed<'a> {
    #[error("the character U+{0:04X} is not allowed in XML")]
    Character(u32),
    #[error("found an `&` that starts no valid reference, expected `&amp;`")]
    Reference,
    #[error("found `<` in the value of an attribute, expected `&lt;`")]
    MarkupInValue,
    #[error("found `--` inside a comment")]
    HyphensInComment,
    #[error("found `{}`, expected {expected}", found.escape_debug())]
    Unexpected { found: char, expected: &'a str },
    #[error("the file ends in the middle of markup")]
    CutOff,
    #[error("the XML declaration is not at the very start of the file")]
    MisplacedDeclaration,
    #[error("the name `{}` has a colon where XML allows none", quoted(.0))]
    Colon(&'a str),
    #[error("the attribute `{}` is given twice", quoted(.0))]
    RepeatedAttribute(&'a str),
    #[error("the prefix `{}` is not declared", quoted(.0))]
    UndeclaredPrefix(&'a str),
    #[error("the prefix `{}` is declared with an empty namespace", quoted(.0))]
    EmptiedPrefix(&'a str),
    #[error("the prefix `xml` is bound to another namespace than `{XML_NAMESPACE}`")]
    XmlPrefix,
    #[error("the prefix `xmlns` is reserved, and can be neither declared nor given to an element")]
    XmlnsPrefix,
    #[error("the namespace `{XML_NAMESPACE}` is reserved for the prefix `xml`")]
    XmlNamespace,
    #[error("the namespace `{XMLNS_NAMESPACE}` is reserved, and cannot be declared")]
    XmlnsNamespace,
}

impl From<IllFormed<'_>> for Cause {
    fn from(breach: IllFormed<'_>) -> Self {
        Self::defect(breach.to_string())
    }
}

/// A name, cut to a length that suits a message.
pub(super) fn quoted(name: &str) -> String {
    shortened(name, QUOTED_LENGTH)
}

/// The prefix that an attribute of this name declares. That of the default namespace is empty.
#[inline]
pub(crate) fn declared_prefix(attribute: &str) -> Option<&str> {
    match attribute.strip_prefix("xmlns")? {
        "" => Some(""),
        rest => rest.strip_prefix(':'),
    }
}

/// Section 3 of Namespaces 1.0.
pub(crate) fn check_binding<'a>(prefix: &'a str, namespace: &str) -> Result<(), IllFormed<'a>> {
    match (prefix, namespace) {
        ("xml", XML_NAMESPACE) | ("", "") => Ok(()),
        ("xml", _) => Err(IllFormed::XmlPrefix),
        ("xmlns", _) => Err(IllFormed::XmlnsPrefix),
        (_, XML_NAMESPACE) => Err(IllFormed::XmlNamespace),
        (_, XMLNS_NAMESPACE) => Err(IllFormed::XmlnsNamespace),
        (_, "") => Err(IllFormed::EmptiedPrefix(prefix)),
        _ => Ok(()),
    }
}

/// Checks the target of a processing instruction. `rest` follows it, at least as far as `?>`.
pub(crate) fn check_target<'a>(target: &'a str, rest: &str) -> Result<(), IllFormed<'a>> {
    if target.eq_ignore_ascii_case("xml") {
        return Err(IllFormed::MisplacedDeclaration);
    }
    if target.contains(':') {
        return Err(IllFormed::Colon(target));
    }
    match rest.chars().next() {
        Some(found) if !is_blank(found) && !rest.starts_with("?>") => Err(IllFormed::Unexpected {
            found,
            expected: "a blank or `?>`",
        }),
        _ => Ok(()),
    }
}

pub(crate) enum Reference<'a> {
    /// A character reference, or one of the five entities that need no declaration.
    Character(char),
    Entity(&'a str),
}

/// Reads what stands between `&` and `;`.
#[inline]
pub(crate) fn reference(written: &str) -> Result<Reference<'_>, IllFormed<'_>> {
    let number = |digits: &str, radix| match u32::from_str_radix(digits, radix) {
        Ok(code) if !digits.starts_with('+') => character(code),
        _ => Err(IllFormed::Reference),
    };
    let character = match written.as_bytes() {
        b"amp" => '&',
        b"lt" => '<',
        b"gt" => '>',
        b"quot" => '"',
        b"apos" => '\'',
        [b'#', b'x', ..] => number(&written[2..], 16)?,
        [b'#', ..] => number(&written[1..], 10)?,
        _ if is_local_name(written) => return Ok(Reference::Entity(written)),
        _ => return Err(IllFormed::Reference),
    };
    Ok(Reference::Character(character))
}

/// Production 2.
#[inline]
pub(crate) fn character(code: u32) -> Result<char, IllFormed<'static>> {
    char::from_u32(code)
        .filter(|found| matches!(found, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..))
        .ok_or(IllFormed::Character(code))
}

/// Production 3.
pub(crate) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Production 4, without the colon.
#[inline]
pub(crate) fn starts_name(character: char) -> bool {
    matches!(
        u32::from(character),
        0x41..=0x5A | 0x5F | 0x61..=0x7A | 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF
            | 0x370..=0x37D | 0x37F..=0x1FFF | 0x200C..=0x200D | 0x2070..=0x218F
            | 0x2C00..=0x2FEF | 0x3001..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD
            | 0x1_0000..=0xE_FFFF
    )
}

/// Production 4a, without the colon.
#[inline]
pub(crate) fn continues_name(character: char) -> bool {
    matches!(character, 'a'..='z' | '0'..='9' | '-' | '.' | '·' | '\u{300}'..='\u{36F}' | '‿' | '⁀')
        || starts_name(character)
}

/// Whether it is a name without a colon.
pub(crate) fn is_local_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}
