//! Parses XML into a `Document`. Nothing outside the text is read: no DTD and no external entity.

use super::error::XmlError;
use super::prolog::{Entities, Prolog};
use super::tree::Document;
use super::{bounds, encoding, general, plain};
use crate::base::cause::Cause;
use crate::base::limits::{Limit, Limits};
use crate::base::location::Location;
use crate::base::position::IndexedText;
use crate::base::text::with_line_feeds;

/// Positions in a tree have 32 bits, and decoding can make a text longer.
const LARGEST_TEXT: u64 = 3 << 30;

/// `location` names the file in reports. Unprefixed names in rules match `own_namespace`, by default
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
    let text = source.text();
    let mut prolog = Prolog::read(text).map_err(|refusal| refusal.placed_in(&source))?;
    bounds::check(&source, limits)?;
    if let Some(start) = prolog.doctype_end {
        let uses = prolog.entities.check_uses(text, start, limits.entity_size);
        uses.map_err(|refusal| refusal.placed_in(&source))?;
    }
    let mut builder = match plain::read(text, &prolog, location, limits.xml_depth) {
        Some(builder) => builder,
        None => general::read(&source, &prolog, location, limits.xml_depth)?,
    };
    if let Some(gap) = prolog.gap.take() {
        builder.lack(gap.placed_in(&source).in_file(location.clone()));
    }
    Ok(builder.finish_parsed(source, own_namespace))
}

/// The entities that a parsed document declares.
pub(crate) fn entities_of(document: &Document) -> Entities {
    let prolog = document
        .source()
        .and_then(|source| Prolog::read(source.text()).ok());
    prolog.unwrap_or_default().entities
}

/// Says whether the text is plain. If so, the full parser must accept it too, and build the same
/// tree.
#[cfg(any(test, fuzzing))]
pub(crate) fn assert_readers_agree(text: &str) -> bool {
    const MAX_DEPTH: usize = 8;
    let text = without_lone_returns(text.to_owned());
    let outline = |builder: super::Builder| {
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
    let Ok(prolog) = Prolog::read(&text) else {
        return false;
    };
    let location = Location::default();
    let Some(plain) = plain::read(&text, &prolog, &location, MAX_DEPTH) else {
        return false;
    };
    let general = general::read(
        &IndexedText::new(text.clone()),
        &prolog,
        &location,
        MAX_DEPTH,
    );
    assert_eq!(Ok(outline(plain)), general.map(outline), "{text:?}");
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::xml::NodeKind;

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
        let mut random = fastrand::Rng::with_seed(1);
        let mut plain = 0;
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
    fn character_references_in_an_entity_are_replaced_where_it_is_declared() {
        let text =
            "<!DOCTYPE a [<!--c--><!ENTITY e '&#60;b>&#38;#60;&#39;&#228;&#60;/b>'>]>\n<a>&e;</a>";
        let document = read(text).unwrap();
        let root = document.root().children().next().unwrap();
        assert_eq!(root.line_and_column(), (Some(2), Some(1)));
        assert_eq!(root.elements_named("b").next().unwrap().text(), "<'ä");
    }

    #[test]
    fn entities_that_multiply_are_refused() {
        let level = |n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
        let levels: String = (1..10).map(level).collect();
        let large = format!("<!ENTITY e '{}'>", "x".repeat(50_000));
        let uses = "&e;".repeat(50_000);
        for text in [
            format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{levels}]><a>&e9;</a>"),
            format!("<!DOCTYPE a [{large}]><a>{uses}</a>"),
            format!("<!DOCTYPE a [{large}]><a b='{uses}' "),
            format!("<!DOCTYPE a [<!-- <!ENTITY e 'x'> -->{large}]><a>{uses}</a>"),
        ] {
            let message = read(&text).unwrap_err().to_string();
            assert!(
                message.starts_with("entities expand to more than"),
                "{message}"
            );
        }
        let many: String = (0..300).map(|n| format!("<!ENTITY e{n} 'x'>")).collect();
        let error = read(&format!("<!DOCTYPE a [{many}]><a/>")).unwrap_err();
        assert!(error.to_string().contains("256 entities"));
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

    #[test]
    fn a_node_never_gets_the_link_of_its_neighbour() {
        let document = read("<a b='1' c='2'/>").unwrap();
        let [b, c] = [2, 3].map(|index| document.node(index));
        b.set_link(7);
        assert_eq!([b.link(), c.link()], [Some(7), None]);
        c.set_link(u32::MAX);
        assert_eq!([b.link(), c.link()], [Some(7), None]);
        c.set_link(9);
        assert_eq!([b.link(), c.link()], [None, Some(9)]);
    }
}
