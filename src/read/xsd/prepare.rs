//! Rewrites a schema's text so that the library reads it as XSD means it. Lines stay where they
//! were.
//!
//! The library hands patterns to the `regex` crate nearly as they are, and anchors `a|b` as `^a|b$`.
//! So it gets them in that crate's syntax, and in a group.

use std::ops::Range;

use super::XSD_NAMESPACE;
use crate::base::cause::Cause;
use crate::base::regex_dialect::{self, Dialect};
use crate::base::text::shortened;
use crate::read::xml::{Document, Node, NodeKind, XmlError, markup};

/// A message quotes this many characters of a pattern.
const MAX_QUOTED: usize = 100;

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
            let lines = text.split('\n').filter(|line| !line.is_ascii());
            let mut others = lines.flat_map(str::chars).filter(|one| !one.is_ascii());
            !text.is_ascii() && others.any(char::is_numeric)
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
        let Some(value) = pattern_attribute(node) else {
            continue;
        };
        let placed = |cause| XmlError::from(cause).at(source.position(value.offset()));
        let pattern = for_library(value.own_value(), digits).map_err(placed)?;
        let written = markup::quoted_value(text, value.offset()).filter(|_| value.offset() > done);
        let written = written.ok_or_else(|| {
            placed(Cause::lacking(
                "a pattern comes from an entity, which is not supported",
            ))
        })?;
        prepared += &text[done..written.start];
        escape(&pattern, &mut prepared);
        done = written.end;
    }
    Ok(prepared + &text[done..])
}

fn pattern_attribute(node: Node<'_>) -> Option<Node<'_>> {
    let is_in_use = || {
        !node
            .ancestors_or_self()
            .any(|outer| is(outer, "annotation"))
    };
    if !is(node, "pattern") || !is_in_use() {
        return None;
    }
    node.attributes()
        .find(|it| it.name().qualified() == "value")
}

/// Finds a sound pattern that is beyond the `regex` crate. The library reports one like a fault of
/// the schema.
pub(super) fn oversized_pattern(schema: &Document, digits: Digits) -> Option<Node<'_>> {
    let mut patterns = schema.root().descendants().filter_map(pattern_attribute);
    patterns.find(|value| {
        let pattern = for_library(value.own_value(), digits);
        pattern.is_ok_and(|pattern| regex::Regex::new(&pattern).is_err())
    })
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
    let rest = &text.as_bytes()[node.offset()..];
    let end_tag = format!("</{}", node.name().qualified());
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

fn escape(value: &str, prepared: &mut String) {
    for character in value.chars() {
        if matches!(character, '&' | '<' | '"' | '\'') {
            *prepared += &format!("&#{};", u32::from(character));
        } else {
            prepared.push(character);
        }
    }
}

/// The library would replace `\d` and `\p{L}` with its tables of Unicode 3, which the direct
/// validation of tables does not use. It passes other spellings on.
fn for_library(pattern: &str, digits: Digits) -> Result<String, Cause> {
    let translated = regex_dialect::translate(pattern, Dialect::Xsd).map_err(|error| {
        let pattern = shortened(pattern, MAX_QUOTED);
        let message = format!("in the pattern `{pattern}`, {error}");
        if error.is_unsupported() {
            Cause::lacking(message)
        } else {
            Cause::defect(message)
        }
    })?;
    let mut spelt = String::from("(");
    let mut rest = &*translated;
    while let Some((before, escape)) = rest.split_once('\\') {
        spelt += before;
        let (letter, after) = escape.split_at_checked(1).unwrap_or((escape, ""));
        rest = after;
        match (letter, digits) {
            ("d", Digits::Ascii) => spelt += "[0-9]",
            ("D", Digits::Ascii) => spelt += "[^0-9]",
            ("d", Digits::Unicode) => spelt += r"\p{gc=Nd}",
            ("D", Digits::Unicode) => spelt += r"\P{gc=Nd}",
            ("p" | "P", _) => {
                spelt.extend([r"\", letter, "{gc="]);
                rest = after.trim_start_matches('{');
            }
            _ => spelt.extend([r"\", letter]),
        }
    }
    Ok(spelt + rest + ")")
}

#[cfg(test)]
mod tests {
    use super::super::SchemaClock;
    use super::super::testing::{compile, document, schema_file};
    use crate::base::cause::Cause;

    fn accepted<'v>(pattern: &str, values: &[&'v str]) -> Result<Vec<&'v str>, Cause> {
        let restriction = format!(
            "<xs:restriction base='xs:string'><xs:pattern value = '{pattern}'/></xs:restriction>"
        );
        let content = format!(
            "<xs:element name='a'><xs:simpleType>{restriction}</xs:simpleType></xs:element>"
        );
        let schema = compile(&schema_file("a.xsd", "", &content)).map_err(|fault| fault.cause)?;
        let is_valid = |value: &&str| {
            let document = document("a.xml", &format!("<a>{value}</a>"));
            schema
                .validate(&document, &SchemaClock::default())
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
    fn the_library_reads_a_translation_as_it_is_meant() {
        for (pattern, valid, invalid) in [
            (r"a\sb", "a b", "a\u{A0}b"),
            ("[^a-z-[0-9]]", "A", "1"),
            (r"\p{IsBasicLatin}+", "abc", "ä"),
            (r"[\w\\d]\\p", "\u{1E9E}\\p", "_\\p"),
            (r"[\D][^\P{Lu}]", "xẞ", "1A"),
            ("[a&amp;&amp;b]&apos;", "&amp;'", "c'"),
            (".", "\u{85}", "&#13;"),
        ] {
            assert_eq!(accepted(pattern, &[valid, invalid]), Ok(vec![valid]));
        }
    }

    #[test]
    fn a_wrong_pattern_is_a_defect_and_a_huge_one_a_gap() {
        assert!(matches!(accepted("(?i)a", &[]), Err(Cause::Defect(_))));
        assert!(matches!(accepted(r"\w{1,999}", &[]), Err(Cause::Gap(_))));
    }
}
