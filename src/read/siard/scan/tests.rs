//! The scanner against the XML parser, with the text cut into chunks of every size.

use std::io::Cursor;
use std::sync::Mutex;

use super::*;
use crate::base::limits::Limits;
use crate::read::siard::values::Escapes;
use crate::read::xml::{self, Node};

/// Each row's place and content, and how reading ended.
type Reading = (Vec<(Place, String)>, Option<Damage>);

fn read_with(bytes: &[u8], chunk_size: usize, threads: usize, limits: &Limits) -> Reading {
    let (table, monitor, rows) = (Table::default(), Monitor::default(), Mutex::new(Vec::new()));
    let reader = Box::new(Cursor::new(bytes.to_vec()));
    let stream = match Stream::open(
        reader,
        &table,
        (Escapes::Version2, limits),
        &monitor,
        chunk_size,
    ) {
        Ok(stream) => stream,
        Err(damage) => return (Vec::new(), Some(damage)),
    };
    let observe = |some: Rows| {
        rows.lock()
            .unwrap()
            .extend(some.iter().map(|row| (row.place(), outline(row.element))))
    };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| stream.work(&mut Batch::default(), observe));
        }
    });
    let mut rows = rows.into_inner().unwrap();
    rows.sort();
    (rows, stream.finish().damage)
}

fn read(text: &str) -> Reading {
    read_with(text.as_bytes(), CHUNK_SIZE, 1, &Limits::default())
}

fn outline(cell: Cell<'_>) -> String {
    let attributes: Vec<_> = cell
        .attributes()
        .map(|attribute| (attribute.name, attribute.value))
        .collect();
    let content = if cell.has_parts() {
        cell.children().map(outline).collect()
    } else {
        cell.written().to_owned()
    };
    format!(
        "<{} {attributes:?} {}>{content}</>",
        cell.name(),
        cell.has(mark::FOREIGN)
    )
}

fn outline_of_tree(node: Node<'_>) -> String {
    let attributes: Vec<_> = node
        .attributes()
        .map(|attribute| (attribute.name().qualified(), attribute.text()))
        .collect();
    let has_parts = node.elements().next().is_some();
    let content = if has_parts {
        node.elements().map(outline_of_tree).collect()
    } else {
        node.text().into_owned()
    };
    let is_foreign =
        node.name().namespace != node.document().root_element().unwrap().name().namespace;
    format!(
        "<{} {attributes:?} {is_foreign}>{content}</>",
        node.name().qualified()
    )
}

fn read_as_tree(text: &str) -> Option<Vec<(Place, String)>> {
    let document = xml::parse_text(text.to_owned(), "", None, &Limits::default()).ok()?;
    let rows = document.root_element()?.elements_named("row").zip(1..);
    Some(
        rows.map(|(node, row)| {
            (
                Place {
                    row,
                    line: node.line_and_column().0.unwrap(),
                },
                outline_of_tree(node),
            )
        })
        .collect(),
    )
}

const ROWS: [&str; 11] = [
    "<row><c1>a &amp; b</c1><c1></c1><c2>x<c2>y</c2></c2><c21>&lt;</c21 ></row>",
    "<row><c1>1</c1><c12>plain text</c12></row>",
    "<row/>",
    "\r\n<row>\r\n <c1>a\r\nb &amp;&#x1F600;&#13; ä]] \u{FFFD}</c1 >\r\n</row>\n",
    "<!-- </row><row><c1>no</c1></row> -->",
    "<?note </row>?>",
    "<row><c2><![CDATA[</row> <a> & \r\n]]>x<!---->y</c2></row>",
    "<row><c3 file='a\tb&lt;>' length = \"3\"/><c4><a1><u2>deep</u2></a1><a3></a3></c4></row>",
    "<row xmlns:p='urn:t'><p:c1>own</p:c1><c2 xmlns='urn:other' p:a='1'><row></row></c2><c3/></row>",
    "<t:row><t:c1 xml:lang='sv'>å</t:c1></t:row>",
    "stray <other><row></row></other>",
];

fn random_table(random: &mut fastrand::Rng) -> String {
    let rows: String = (0..random.usize(0..80))
        .map(|_| random.choice(ROWS).unwrap())
        .collect();
    let root = random.choice(["table", "t:table"]).unwrap();
    let prolog = "<?xml version='1.0'?>\n<!-- <a> --><!DOCTYPE table [<!-- ' --><!ELEMENT a ANY>]>";
    format!(
        "{prolog}<{root} xmlns='urn:t'\n xmlns:t='urn:t' a='>'>{rows}</{root}>\n<!-- </row> -->\n"
    )
}

#[test]
fn rows_are_those_of_the_xml_parser_however_the_text_is_cut() {
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = random_table(&mut random);
        let found = read_with(
            text.as_bytes(),
            random.usize(1..200),
            random.usize(1..4),
            &Limits::default(),
        );
        assert_eq!(found, (read_as_tree(&text).unwrap(), None), "seed {seed}");
    }
}

#[test]
fn damaged_text_is_refused_as_by_the_xml_parser_and_alike_however_it_is_cut() {
    const HARM: [&str; 14] = [
        "", "<", ">", "&", "/", "'", "\u{B}", "\u{FFFF}", "]]>", "--", " ", "=", "&#0;", "<q:a/>",
    ];
    let (mut refused, mut differences) = (0, Vec::new());
    for seed in 0..1500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = random_table(&mut random);
        let start =
            text.floor_char_boundary(random.usize(text.find("a='>'>").unwrap() + 6..text.len()));
        let end = text.floor_char_boundary(start + random.choice([0, 1, 1, 3, 9999]).unwrap());
        text.replace_range(start..end, random.choice(HARM).unwrap());
        let (whole, expected) = (read(&text), read_as_tree(&text));
        if whole.1.is_none().then_some(&whole.0) != expected.as_ref() {
            let harmed =
                &text[text.floor_char_boundary(start - 20)..text.floor_char_boundary(start + 20)];
            differences.push((
                harmed.to_owned(),
                whole.1.clone().map(|damage| damage.cause.to_string()),
            ));
        }
        assert_eq!(
            read_with(text.as_bytes(), random.usize(1..200), 2, &Limits::default()),
            whole,
            "seed {seed}"
        );
        refused += usize::from(expected.is_none());
    }
    assert_eq!(differences, []);
    assert!((500..1400).contains(&refused), "{refused}");
}

#[test]
fn the_scanner_gives_each_case_of_xml_its_verdict() {
    let table = Table::default();
    let monitor = Monitor::default();
    let limits = Limits::default();
    for chunk_size in [1, CHUNK_SIZE] {
        xml::cases::assert_verdicts(|bytes| {
            let reader = Box::new(Cursor::new(bytes.to_vec()));
            let stream = Stream::open(
                reader,
                &table,
                (Escapes::Version2, &limits),
                &monitor,
                chunk_size,
            );
            let outcome = stream.map_or_else(Outcome::from, |stream| {
                stream.work(&mut Batch::default(), |_| {});
                stream.finish()
            });
            let damage = outcome.damage.as_ref().map(|damage| &damage.cause);
            damage.or(outcome.gap()).cloned()
        });
    }
}

#[test]
fn a_declared_entity_is_a_gap_and_not_a_defect() {
    let (_, damage) = read("<!DOCTYPE table [<!ENTITY e 'x'>]><table><row>&e;</row></table>");
    assert_eq!(damage.unwrap().kind, DamageKind::Limit);
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_rows() {
    let table = |encoding: &str| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?>\n<table>\n{}</table>",
            "<row><c1>Zürich\n€</c1></row>\n".repeat(99)
        )
    };
    let (expected, marked) = (
        read(&table("UTF-8")),
        format!("\u{FEFF}{}", table("UTF-16")),
    );
    assert_eq!(
        (expected.0[98].0, &expected.1),
        (Place { row: 99, line: 199 }, &None)
    );
    let forms = [
        format!("\u{FEFF}{}", table("UTF-8")).into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        table("UTF-16")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        encoding_rs::WINDOWS_1252
            .encode(&table("windows-1252"))
            .0
            .into_owned(),
        table("UTF-8").replace('\n', "\r\n").into_bytes(),
        table("UTF-8").replace('\n', "\r").into_bytes(),
    ];
    for (bytes, size) in forms
        .iter()
        .flat_map(|bytes| [1, 7, 5000].map(|size| (bytes, size)))
    {
        assert_eq!(read_with(bytes, size, 2, &Limits::default()), expected);
    }
}

#[test]
fn damage_has_its_row_and_line_and_the_rows_before_it_are_read() {
    let limits = Limits {
        cell_size: 50,
        xml_depth: 4,
        ..Limits::default()
    };
    let large = format!("<row><c1>{}", "x".repeat(3000));
    let cases: [(&[u8], DamageKind, &str); 8] = [
        (
            b"<row><c1>\x0B</c1></row></table>",
            DamageKind::Character,
            "the character U+000B is not allowed in XML",
        ),
        (
            b"<row><c1>\xE4</c1></row></table>",
            DamageKind::Encoding,
            "found the byte 0xE4, which is not UTF-8",
        ),
        (
            b"<row><c1>1</c2></row></table>",
            DamageKind::IllFormed,
            "found `</c2>`, expected `</c1>`",
        ),
        (
            b"<row><c1>&nbsp;</c1></row></table>",
            DamageKind::IllFormed,
            "the entity `&nbsp;` is not declared",
        ),
        (b"<row><c1>1", DamageKind::CutOff, "the file ends before"),
        (b"", DamageKind::CutOff, "the file ends before"),
        (large.as_bytes(), DamageKind::Limit, "`--max-cell-size`"),
        (
            b"<row><c1><a1><a1/></a1></c1></row></table>",
            DamageKind::Limit,
            "`--max-xml-depth`",
        ),
    ];
    for ((end, kind, message), size) in cases.iter().flat_map(|case| [(case, 10), (case, 9999)]) {
        let start = format!("<table>\n{}", "<row><c1><a1>1</a1></c1></row>\n".repeat(40));
        let (rows, damage) = read_with(&[start.as_bytes(), end].concat(), size, 2, &limits);
        let damage = damage.unwrap();
        assert_eq!(
            (rows.len(), damage.kind, damage.place),
            (40, *kind, Place { row: 41, line: 42 }),
            "{message}"
        );
        assert!(
            damage.cause.to_string().contains(message),
            "{}",
            damage.cause.to_string()
        );
    }
}

#[test]
fn a_file_without_rows_is_a_table_only_if_it_is_xml() {
    assert_eq!(
        [read("<table/>"), read("<table></table>\n")],
        [(vec![], None), (vec![], None)]
    );
    for text in [
        "",
        "id,name\n1,a\n",
        "<?xml version='1.0'?>",
        "<table",
        "<table/><table/>",
        "<table/><!--",
    ] {
        assert!(read(text).1.is_some(), "{text}");
    }
}
