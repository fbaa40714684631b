//! Rewrites a schema's text so that the library reads it as XSD means it. Lines stay where they
//! were.
//!
//! The library hands patterns to the `regex` crate nearly as they are. It anchors `a|b` as `^a|b$`,
//! which accepts `ax`; it leaves `^` and `$` their meaning; its `\i` and `\c` are ASCII; and it
//! reads a subtraction as a union.

use std::fmt::Write;
use std::ops::Range;

use super::XSD_NAMESPACE;
use crate::read::xml::{Document, Node, NodeKind, XmlError};

const NAME_START: &str = r"\p{L}_:";
const NAME_PART: &str = r"\p{L}\p{M}\p{Nd}._:\-·";

/// What `\d` is compiled to. All digits of Unicode take several times as long, and few documents
/// have any but ASCII's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Digits {
    Ascii,
    Unicode,
}

impl Digits {
    pub fn needed_for(document: &Document) -> Self {
        let has_others = |text: &str| {
            !text.is_ascii() && text.chars().any(|one| !one.is_ascii() && one.is_numeric())
        };
        let source = document.source().map_or("", |source| source.text());
        if has_others(source) || has_others(document.decoded_values()) {
            Self::Unicode
        } else {
            Self::Ascii
        }
    }
}

pub(super) fn prepare(schema: &Document, digits: Digits) -> Result<String, XmlError> {
    let Some(source) = schema.source() else {
        return Ok(String::new());
    };
    let text = source.text();
    // The text is decoded, so the encoding that it declares no longer holds.
    let mut done = text
        .find("?>")
        .filter(|_| text.starts_with("<?xml"))
        .map_or(0, |end| end + 2);
    let mut prepared = text[..done].replace(|character| character != '\n', " ");
    let has_entities = text.contains("<!ENTITY");
    for node in schema
        .root()
        .descendants()
        .filter(|node| node.kind() == NodeKind::Element)
    {
        if let Some(prose) =
            plain_annotation(node, text).filter(|prose| !has_entities && prose.start >= done)
        {
            prepared += &text[done..prose.start];
            done = prose.end;
            blank_out(&text[prose], &mut prepared);
        }
        let value = is(node, "pattern")
            .then(|| node.attributes().find(|node| node.local_name() == "value"));
        let Some(value) = value.flatten() else {
            continue;
        };
        let refusal = |message: &str| XmlError::new(message).at(source.position(value.offset()));
        let pattern = translate(&value.text(), digits).ok_or_else(|| {
            refusal("a pattern subtracts from a character class, which is not supported")
        })?;
        let before = text
            .get(done..value.offset())
            .ok_or_else(|| refusal("a pattern comes from an entity, which is not supported"))?;
        // Writing to a string cannot fail.
        let _ = write!(prepared, "{before}value=\"{}\"", escape(&pattern));
        done = end_of_attribute(text, value.offset()).unwrap_or(text.len());
    }
    Ok(prepared + &text[done..])
}

fn is(node: Node<'_>, local_name: &str) -> bool {
    node.local_name() == local_name && &*node.name().namespace == XSD_NAMESPACE
}

/// Where an annotation is written, if it is in its place and holds only prose. Most of mets.xsd is,
/// and the library takes long to read it.
fn plain_annotation(node: Node<'_>, text: &str) -> Option<Range<usize>> {
    let is_first =
        |parent: Node| parent.elements().next() == Some(node) && !is(parent, "annotation");
    let is_prose = |child: Node| match child.kind() {
        NodeKind::Element => {
            let is_language = |attribute: Node| {
                attribute.name().qualified() == "xml:lang" && attribute.text() == "en"
            };
            is(child, "documentation")
                && child.attributes().all(is_language)
                && child.elements().next().is_none()
        }
        _ => child.text().trim_ascii().is_empty(),
    };
    let is_plain = is(node, "annotation")
        && node.parent().is_some_and(is_first)
        && node.attributes().next().is_none();
    if !(is_plain && node.elements().next().is_some() && node.children().all(is_prose)) {
        return None;
    }
    let (rest, end_tag) = (
        &text.as_bytes()[node.offset()..],
        format!("</{}", node.name().qualified()),
    );
    let mut tags = memchr::memchr_iter(b'<', rest)
        .take_while(|start| !matches!(rest.get(start + 1), Some(b'!' | b'?')));
    let start = tags.find(|start| rest[*start..].starts_with(end_tag.as_bytes()))?;
    Some(node.offset()..node.offset() + start + memchr::memchr(b'>', &rest[start..])? + 1)
}

/// Writes blanks that end at the same line and column as the text.
fn blank_out(text: &str, prepared: &mut String) {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    prepared.extend(
        memchr::memchr_iter(b'\n', text.as_bytes())
            .map(|_| '\n')
            .chain(last_line.chars().map(|_| ' ')),
    );
}

fn end_of_attribute(text: &str, start: usize) -> Option<usize> {
    let opening = start + text[start..].find(['"', '\''])?;
    Some(opening + text[opening + 1..].find(&text[opening..=opening])? + 2)
}

fn escape(value: &str) -> String {
    let is_plain = |character: char| character >= ' ' && !"&<\"".contains(character);
    value
        .chars()
        .map(|next| {
            if is_plain(next) {
                next.to_string()
            } else {
                format!("&#{};", u32::from(next))
            }
        })
        .collect()
}

/// A small pattern facet, for those who validate without the library.
pub(crate) fn pattern_regex(pattern: &str) -> Option<regex::Regex> {
    const MAX_COMPILED_SIZE: usize = 1 << 20;
    // These mean something else to `regex`.
    let differs = [
        "(?", "&&", "~~", "--", r"\w", r"\W", r"\s", r"\S", r"\b", r"\B", r"\A", r"\z", r"\x",
    ];
    let anchored = format!(
        "^{}$",
        translate(pattern, Digits::Unicode)
            .filter(|_| !differs.iter().any(|part| pattern.contains(part)))?
    );
    regex::RegexBuilder::new(&anchored)
        .crlf(true)
        .size_limit(MAX_COMPILED_SIZE)
        .build()
        .ok()
}

/// The same pattern in terms that XSD and `regex` read alike, if there are any.
fn translate(pattern: &str, digits: Digits) -> Option<String> {
    let (mut translated, mut in_class) = (String::from("("), false);
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        match (character, in_class) {
            ('\\', _) => translated += &translate_escape(characters.next(), in_class, digits),
            ('[', true) => return None,
            ('^', false) => translated += r"\^",
            ('$', false) => translated += "[$]",
            _ => {
                in_class = character == '[' || (in_class && character != ']');
                translated.push(character);
            }
        }
    }
    Some(translated + ")")
}

fn translate_escape(letter: Option<char>, in_class: bool, digits: Digits) -> String {
    let members = if matches!(letter, Some('i' | 'I')) {
        NAME_START
    } else {
        NAME_PART
    };
    match (letter, in_class) {
        (Some('i' | 'c'), true) => members.to_owned(),
        (Some('i' | 'c'), false) => format!("[{members}]"),
        (Some('I' | 'C'), false) => format!("[^{members}]"),
        (Some('d'), false) if digits == Digits::Ascii => "[0-9]".to_owned(),
        _ => std::iter::once('\\').chain(letter).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{document, schema_file};
    use super::super::{Budget, Schema, SchemaFault};

    fn accepted<'v>(pattern: &str, values: &[&'v str]) -> Result<Vec<&'v str>, SchemaFault> {
        let restriction = format!(
            "<xs:restriction base='xs:string'><xs:pattern value = '{pattern}'/></xs:restriction>"
        );
        let content = format!(
            "<xs:element name='a'><xs:simpleType>{restriction}</xs:simpleType></xs:element>"
        );
        let schema = Schema::compile(&schema_file("a.xsd", "", &content), &Budget::default())?;
        let is_valid = |value: &&str| {
            let document = document("a.xml", &format!("<a>{value}</a>"));
            schema
                .validate(&document, &Budget::default())
                .unwrap()
                .listed
                .is_empty()
        };
        Ok(values.iter().copied().filter(is_valid).collect())
    }

    #[test]
    fn each_alternative_must_match_the_whole_value() {
        let values = [
            "INT",
            "INTERVAL",
            "SMALLINT",
            "xSMALLINTx",
            "BIGINT",
            "xBIGINT",
        ];
        assert_eq!(
            accepted("INT|SMALLINT|BIGINT", &values).unwrap(),
            ["INT", "SMALLINT", "BIGINT"]
        );
    }

    #[test]
    fn characters_mean_what_they_mean_in_xsd() {
        assert_eq!(accepted("^[^b]$", &["a", "^a$", "^b$"]).unwrap(), ["^a$"]);
        assert_eq!(accepted(r"\i[\c]*", &["äö-1", "1a"]).unwrap(), ["äö-1"]);
        assert_eq!(
            accepted(r#"\["&lt;\]"#, &["[\"&lt;]", "x"]).unwrap(),
            ["[\"&lt;]"]
        );
    }

    #[test]
    fn prose_is_left_out_and_all_else_keeps_its_place() {
        let prose = "<xs:annotation>\n<xs:documentation xml:lang='en'>ä\nb</xs:documentation></xs:annotation>";
        let text = schema_file(
            "",
            "",
            &format!("<xs:element name='a'>{prose}<xs:complexType/>{prose}</xs:element>"),
        )
        .text;
        let expected = text.replacen(prose, &format!("\n\n{}", " ".repeat(36)), 1);
        assert_eq!(
            super::prepare(&document("", &text), super::Digits::Ascii),
            Ok(expected)
        );
    }

    #[test]
    fn a_subtraction_is_refused_and_not_misread() {
        assert!(
            accepted("[a-z-[aeiou]]", &[])
                .unwrap_err()
                .message
                .contains("not supported")
        );
    }
}
