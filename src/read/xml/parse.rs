//! Parses XML into a `Document`. Nothing outside the text is read: no DTD and no external entity.

use roxmltree::{Error, NodeType, ParsingOptions};

use super::builder::Builder;
use super::error::XmlError;
use super::tree::{Document, NodeKind};
use super::{bounds, encoding, plain};
use crate::base::cause::Cause;
use crate::base::limits::{Limit, Limits};
use crate::base::location::Location;
use crate::base::position::{IndexedText, Position};
use crate::base::text::with_line_feeds;

/// Positions in a tree have 32 bits, and decoding can make a text longer.
const LARGEST_TEXT: u64 = 3 << 30;

/// `path` names the file in reports. Unprefixed names in rules match `own_namespace`, by default
/// the root element's.
pub(crate) fn parse(
    bytes: Vec<u8>,
    location: impl Into<Location>,
    own_namespace: Option<&str>,
    limits: &Limits,
) -> Result<Document, XmlError> {
    check_size(bytes.len(), limits.xml_size)?;
    build(
        encoding::decode(bytes)?,
        &location.into(),
        own_namespace,
        limits,
    )
}

/// As `parse`, for text that is decoded already. An encoding that it declares is ignored.
pub(crate) fn parse_text(
    text: String,
    location: impl Into<Location>,
    own_namespace: Option<&str>,
    limits: &Limits,
) -> Result<Document, XmlError> {
    check_size(text.len(), limits.xml_size)?;
    build(text, &location.into(), own_namespace, limits)
}

fn check_size(size: usize, limit: u64) -> Result<(), XmlError> {
    if size as u64 <= limit {
        return Ok(());
    }
    let what = format!("the file has {size} bytes, more than the limit of {limit}");
    Err(Cause::limit(Limit::XmlSize, what).into())
}

fn build(
    text: String,
    location: &Location,
    own_namespace: Option<&str>,
    limits: &Limits,
) -> Result<Document, XmlError> {
    if text.len() as u64 > LARGEST_TEXT {
        let what = format!("the text has more than {LARGEST_TEXT} bytes, which no option allows");
        return Err(Cause::fixed_limit(what).into());
    }
    let source = IndexedText::new(without_lone_returns(text));
    bounds::check(&source, limits)?;
    let builder = match plain::read(source.text(), location, limits.xml_depth) {
        Some(builder) => builder,
        None => read_any(&source, location, limits.xml_depth)?,
    };
    Ok(builder.finish_parsed(source, own_namespace))
}

fn read_any(
    source: &IndexedText,
    location: &Location,
    max_depth: usize,
) -> Result<Builder, XmlError> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let parsed = roxmltree::Document::parse_with_options(source.text(), options);
    copy(
        &parsed.map_err(|error| explain(&error, source))?,
        location,
        max_depth,
    )
    .map_err(|offset| {
        let message = format!("elements nest deeper than the limit of {max_depth}");
        XmlError::from(Cause::limit(Limit::XmlDepth, message)).at(source.position(offset))
    })
}

/// Says whether the text is plain. If so, the full parser must accept it too, and build the same
/// tree.
#[cfg(any(test, fuzzing))]
pub(crate) fn assert_readers_agree(text: &str) -> bool {
    const MAX_DEPTH: usize = 8;
    let text = without_lone_returns(text.to_owned());
    let outline = |builder: Builder| {
        let document = builder.finish_parsed(IndexedText::new(text.clone()), None);
        let prefixes: Vec<&str> = document.names().iter().map(|name| &*name.prefix).collect();
        let describe = |index| {
            let node = document.node(index);
            let scope: Vec<_> = prefixes
                .iter()
                .map(|prefix| node.namespace_of(prefix))
                .collect();
            format!(
                "{:?}",
                (
                    node.kind(),
                    node.name(),
                    node.text(),
                    node.offset(),
                    node.extent(),
                    scope
                )
            )
        };
        (0..document.root().extent() as u32)
            .map(describe)
            .collect::<Vec<_>>()
    };
    let Some(plain) = plain::read(&text, &Location::default(), MAX_DEPTH) else {
        return false;
    };
    assert_eq!(
        Ok(outline(plain)),
        read_any(
            &IndexedText::new(text.clone()),
            &Location::default(),
            MAX_DEPTH
        )
        .map(outline),
        "{text:?}"
    );
    true
}

/// XML reads a lone CR as a line end, and line numbers must do so too.
fn without_lone_returns(text: String) -> String {
    let bytes = text.as_bytes();
    let has_lone_return =
        memchr::memchr_iter(b'\r', bytes).any(|index| bytes.get(index + 1) != Some(&b'\n'));
    if has_lone_return {
        with_line_feeds(&text)
    } else {
        text
    }
}

/// Fails with the offset of the first element that lies too deep.
fn copy(
    parsed: &roxmltree::Document,
    location: &Location,
    max_depth: usize,
) -> Result<Builder, usize> {
    let text = parsed.input_text();
    let mut builder = Builder::new(location.clone());
    let mut open = Vec::new();
    let declarations = memchr::memmem::Finder::new("xmlns");
    for node in parsed.descendants().skip(1) {
        let parent = node.parent().map(|parent| parent.id());
        while open.pop_if(|id| Some(*id) != parent).is_some() {
            builder.close();
        }
        let offset = node.range().start;
        match node.node_type() {
            NodeType::Element if open.len() == max_depth => return Err(offset),
            NodeType::Element => {
                let tag = node.tag_name();
                let name = builder.name(
                    tag.namespace().unwrap_or_default(),
                    prefix_at(text, offset + 1),
                    tag.name(),
                );
                builder.open_node(NodeKind::Element, name, offset);
                open.push(node.id());
                // An element's own declarations come first. One too many repeats what is in scope
                // anyway.
                for namespace in node
                    .namespaces()
                    .take(declarations.find_iter(markup_at(text, offset)).count())
                {
                    builder.bind(namespace.name().unwrap_or_default(), namespace.uri());
                }
                for attribute in node.attributes() {
                    let offset = attribute.range().start;
                    let (namespace, prefix) = attribute
                        .namespace()
                        .map_or(("", ""), |uri| (uri, prefix_at(text, offset)));
                    let name = builder.name(namespace, prefix, attribute.name());
                    builder.leaf(NodeKind::Attribute, Some(name), attribute.value(), offset);
                }
            }
            NodeType::Text => {
                // An empty CDATA section is no node.
                if let Some(value) = node.text().filter(|value| !value.is_empty()) {
                    builder.leaf(NodeKind::Text, None, value, offset);
                }
            }
            NodeType::Comment => builder.leaf(
                NodeKind::Comment,
                None,
                node.text().unwrap_or_default(),
                offset,
            ),
            NodeType::PI | NodeType::Root => {
                if let Some(instruction) = node.pi() {
                    let name = builder.name("", "", instruction.target);
                    builder.leaf(
                        NodeKind::Instruction,
                        Some(name),
                        instruction.value.unwrap_or_default(),
                        offset,
                    );
                }
            }
        }
    }
    open.iter().for_each(|_| builder.close());
    Ok(builder)
}

/// The tag that starts at `offset`, with the text that follows it.
fn markup_at(text: &str, offset: usize) -> &[u8] {
    let rest = text.as_bytes().get(offset + 1..).unwrap_or_default();
    &rest[..memchr::memchr(b'<', rest).unwrap_or(rest.len())]
}

/// The prefix of the name that starts at `offset`, as it is written.
fn prefix_at(text: &str, offset: usize) -> &str {
    let rest = text.get(offset..).unwrap_or_default();
    let end = rest
        .bytes()
        .position(|byte| matches!(byte, b':' | b'>' | b'/' | b'=' | ..=b' '));
    end.filter(|end| rest.as_bytes()[*end] == b':')
        .map_or("", |end| &rest[..end])
}

fn explain(error: &Error, source: &IndexedText) -> XmlError {
    let text = source.text();
    if text.trim().is_empty() {
        return XmlError::new("the file is empty");
    }
    let position = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            source.position(text.len())
        }
        _ => Position {
            line: error.pos().row.into(),
            column: error.pos().col.into(),
        },
    };
    let message = match error {
        _ if !text.trim_start().starts_with('<') => {
            "the file does not start with `<`, so it is not XML".to_owned()
        }
        Error::UnexpectedCloseTag(expected, found, _) => {
            format!("found `</{found}>`, expected `</{expected}>`")
        }
        Error::UnknownNamespace(prefix, _) => format!("the prefix `{prefix}` is not declared"),
        Error::DuplicatedAttribute(name, _) => format!("the attribute `{name}` is given twice"),
        Error::UnknownEntityReference(name, _) => {
            format!(
                "the entity `&{name};` has no value in the file, and external entities are never read"
            )
        }
        Error::MalformedEntityReference(_) => {
            "found an `&` that starts no valid reference, expected `&amp;`".to_owned()
        }
        Error::EntityReferenceLoop(_) => {
            "an entity refers to too many others, or to itself".to_owned()
        }
        Error::NonXmlChar(character, _) => format!(
            "the character U+{:04X} is not allowed in XML",
            *character as u32
        ),
        Error::UnexpectedDeclaration(_) => {
            "the XML declaration is not at the very start of the file".to_owned()
        }
        Error::UnclosedRootNode => "the file ends before its root element is closed".to_owned(),
        Error::UnexpectedEndOfStream => "the file ends in the middle of markup".to_owned(),
        Error::NoRootNode => "the file has no root element".to_owned(),
        Error::UnknownToken(_) => "found text or markup where XML allows none".to_owned(),
        _ => error
            .to_string()
            .replace(&format!(" at {}", error.pos()), ""),
    };
    XmlError::new(message).at(position)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Document, XmlError> {
        parse(text.into(), "a.xml", None, &Limits::default())
    }

    #[test]
    fn nodes_keep_their_prefixes_and_places() {
        let document =
            read("<m:a xmlns:m='urn:m' xmlns:n='urn:m'>\r\n <n:b c='x:y' m:d='2'/><e/></m:a>")
                .unwrap();
        let root = document.root_element().unwrap();
        let names: Vec<_> = root
            .elements()
            .map(|element| element.name().qualified())
            .collect();
        assert_eq!(names, ["n:b", "e"]);
        let attributes = root.elements().flat_map(|element| element.attributes());
        let found: Vec<_> = attributes
            .map(|node| (node.xpath(), node.line_and_column()))
            .collect();
        assert_eq!(
            found,
            [
                ("/a/b/@c".into(), (Some(2), Some(7))),
                ("/a/b/@m:d".into(), (Some(2), Some(15)))
            ]
        );
    }

    #[test]
    fn what_the_plain_reader_accepts_the_full_parser_reads_alike() {
        let sample = "<?xml version='1.0' encoding=\"UTF-8\" standalone='yes' ?>\r\n<!-- c\r\n-->
            <m:a xmlns:m='urn:m' xmlns=\"urn:d\" xml:lang = 'en' b='1 &amp;\t2\r\n&#x41;' m:b=''>x &lt; ]&#228;\r\n
            <b xmlns:m='urn:n' m:c='ä>'/><!--d-->y<m:c.d-e_1 ></m:c.d-e_1 ></m:a><!---->\n";
        assert!(assert_readers_agree(sample));
        let pieces: Vec<&str> =
            "<|>|/|&|;|#|:|'|\"|=| |\r|\n|-|--|]]>|?|!|1|b|x|m:|\u{1}|\u{FFFE}|ä|&#0;|&#+65;|&#xD800;|&#13;\
            |&e;|<b>|</b>|<b/>|<![CDATA[x]]>|<?p?>| b='2'| m:b='2'| xmlns:n='urn:m' n:b=''| xmlns=''| xmlns:m='urn:o'\
            |xml|xmlns| xmlns:='urn:e'"
                .split('|')
                .collect();
        let (mut random, mut plain) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..10_000 {
            let mut text = sample.to_owned();
            for _ in 0..random.usize(1..3) {
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.floor_char_boundary(start + random.choice([0, 0, 1, 5]).unwrap());
                text.replace_range(
                    start..end,
                    if random.u8(..5) == 0 {
                        ""
                    } else {
                        random.choice(&pieces).unwrap()
                    },
                );
            }
            plain += usize::from(assert_readers_agree(&text));
        }
        assert!((1000..9000).contains(&plain), "{plain} are plain");
    }

    #[test]
    fn text_joins_entities_and_cdata() {
        let document =
            read("<!DOCTYPE a [<!ENTITY e 'b'>]><?p q?><a>a&e;<![CDATA[<]]>&#x41;<!--c--></a>")
                .unwrap();
        let nodes: Vec<_> = document
            .root()
            .descendants()
            .map(|node| (node.kind(), node.text()))
            .collect();
        let expected = [
            (NodeKind::Instruction, "q"),
            (NodeKind::Element, "ab<A"),
            (NodeKind::Text, "ab<A"),
            (NodeKind::Comment, "c"),
        ];
        assert_eq!(nodes, expected.map(|(kind, text)| (kind, text.into())));
    }

    #[test]
    fn faults_are_named_and_placed() {
        for (text, message, line) in [
            ("<a>\n<b></a>", "found `</a>`, expected `</b>`", 2),
            (
                "<a>\n\n<b/>",
                "the file ends before its root element is closed",
                3,
            ),
            ("<a>\r\r\n<b></a>", "found `</a>`, expected `</b>`", 3),
            ("<a x:b='1'/>", "the prefix `x` is not declared", 1),
            (
                "<a>\u{B}</a>",
                "the character U+000B is not allowed in XML",
                1,
            ),
            (
                "PK",
                "the file does not start with `<`, so it is not XML",
                1,
            ),
            ("<a><1/></a>", "invalid name token", 1),
        ] {
            let error = read(text).unwrap_err();
            assert_eq!(
                (
                    error.cause.to_string().as_str(),
                    error.position.unwrap().line
                ),
                (message, line)
            );
        }
        assert_eq!(read("").unwrap_err().cause.to_string(), "the file is empty");
    }

    #[test]
    fn external_entities_are_not_read() {
        let folder = tempfile::tempdir().unwrap();
        let outside = folder.path().join("outside.txt");
        std::fs::write(&outside, "text").unwrap();
        let error = read(&format!(
            "<!DOCTYPE a [<!ENTITY e SYSTEM '{}'>]><a>&e;</a>",
            outside.display()
        ))
        .unwrap_err();
        assert!(
            error
                .cause
                .to_string()
                .contains("external entities are never read"),
            "{error}"
        );
    }

    #[test]
    fn limits_are_named_with_their_options() {
        let nested = |depth| format!("{}{}", "<a>".repeat(depth), "</a>".repeat(depth));
        assert!(read(&nested(256)).is_ok());
        let deep = read(&nested(200_000)).unwrap_err();
        assert_eq!(
            deep.cause.to_string(),
            "elements nest deeper than the limit of 256 (`--max-xml-depth`)"
        );
        let crowded = parse_text(
            "<a b='' c=''/>".into(),
            "",
            None,
            &Limits {
                xml_nodes: 2,
                ..Limits::default()
            },
        );
        assert!(
            crowded
                .unwrap_err()
                .cause
                .to_string()
                .ends_with("2 tags and attributes (`--max-xml-nodes`)")
        );
        let large = parse_text(
            "<a/>".into(),
            "",
            None,
            &Limits {
                xml_size: 3,
                ..Limits::default()
            },
        )
        .unwrap_err();
        assert_eq!(
            large.cause.to_string(),
            "the file has 4 bytes, more than the limit of 3 (`--max-xml-size`)"
        );
    }
}
