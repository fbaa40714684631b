//! The facts of the pass, on tables that are too large or too damaged for a suite.

use super::ScanOptions;
use crate::base::limits::Limits;
use crate::read::siard::fixture::{facts, package, zip};
use crate::read::siard::{METADATA_PATH, find};

const COLUMNS: &str = "<column><name>N</name><type>SMALLINT</type></column>
    <column><name>T</name><type>VARCHAR(9)</type></column><column><name>D</name><type>DATE</type></column>";
const CELLS: &str =
    "<element name='c1' type='integer'/><element name='c2' type='string' minOccurs='0'/>
    <element name='c3' type='date' minOccurs='0'/>";
const UNIQUE: &str = "<unique name='n'><selector xpath='*'/><field xpath='c1'/></unique>";

/// Two tables with the same rows, each on a line of its own from line 2.
fn database(rows: impl Iterator<Item = String>, constraint: &str) -> Vec<u8> {
    let table = |name| {
        format!(
            "<table><name>{name}</name><folder>{name}</folder><columns>{COLUMNS}</columns></table>"
        )
    };
    let schema = format!(
        "<schema><name>S</name><folder>s</folder><tables>{}{}</tables></schema>",
        table("a"),
        table("b")
    );
    let metadata =
        format!("<siardArchive version='2.2'><schemas>{schema}</schemas></siardArchive>");
    let xml = format!(
        "<table>\n{}</table>",
        rows.map(|cells| format!("<row>{cells}</row>\n"))
            .collect::<String>()
    );
    let xsd = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified'><element name='table'>
        <complexType><sequence><element name='row' minOccurs='0' maxOccurs='unbounded'><complexType>
        <sequence>{CELLS}</sequence></complexType></element></sequence></complexType>{constraint}</element></schema>"
    );
    let [xml, xsd] = [xml.as_bytes(), xsd.as_bytes()];
    let tables = [
        ("content/s/a/a.xml", xml),
        ("content/s/a/a.xsd", xsd),
        ("content/s/b/b.xml", xml),
    ];
    zip(&[&tables[..], &[(METADATA_PATH, metadata.as_bytes())]].concat())
}

/// The lines of the facts that start with any of these.
fn found(database: Vec<u8>, starts: &[&str]) -> Vec<String> {
    let package = package([("a.siard", database)]);
    let files = find(&package, &Limits::default());
    let options = ScanOptions {
        max_listed: 2,
        ..ScanOptions::default()
    };
    let all = facts(files[0].data(&options, &mut []).unwrap()).into_iter();
    all.filter(|line| starts.iter().any(|start| line.starts_with(start)))
        .collect()
}

fn numbers(count: u32) -> impl Iterator<Item = String> {
    (1..=count).map(|number| format!("<c1>{number}</c1>"))
}

#[test]
fn the_first_faults_of_a_large_table_are_listed_with_the_true_count() {
    let fault = |place| {
        format!("fault path=content/s/a/a.xml {place} kind=range cell=N type=SMALLINT value=")
    };
    assert_eq!(
        found(database(numbers(60_000), ""), &["validation", "column name=N", "fault"])[..4],
        [
            "validation by=pass min-rows=0".to_owned(),
            "column name=N type=SMALLINT nullable=true values=60000 nulls=0 files=0 min=1 max=60000".to_owned(),
            fault("row=32768 line=32769") + "32768",
            fault("row=32769 line=32770 omitted=27231") + "32769",
        ]
    );
}

#[test]
fn statistics_go_by_value_and_count_decoded_characters() {
    let rows = [
        "<c1>9</c1><c2/><c3>2020-01-02Z</c3>",
        "<c1>010</c1><c2>å\\u0020&amp;</c2><c3>0999-12-31Z</c3>",
        "<c1>-1</c1><c2 file='long.txt'/>",
    ];
    assert_eq!(
        found(
            database(rows.into_iter().map(str::to_owned), ""),
            &["column"]
        )[..3],
        [
            "column name=N type=SMALLINT nullable=true values=3 nulls=0 files=0 min=-1 max=010",
            "column name=T type=VARCHAR(9) nullable=true values=3 nulls=0 files=1 min-length=0 max-length=3",
            "column name=D type=DATE nullable=true values=2 nulls=1 files=0 min=0999-12-31Z max=2020-01-02Z",
        ]
    );
}

#[test]
fn an_entry_that_does_not_inflate_is_named_and_the_other_table_is_read() {
    let mut bytes = database(numbers(30_000), "");
    bytes[40_000..40_050].fill(0xFF);
    let lines = found(bytes, &["table ", "problem"]);
    let [first, problem, second] = &lines[..] else {
        panic!("{lines:?}")
    };
    assert!(
        first.contains("complete=false") && second.contains("rows=30000 complete=true"),
        "{lines:?}"
    );
    assert!(
        problem.starts_with("problem path=content/s/a/a.xml row="),
        "{problem}"
    );
    assert!(
        problem.contains("kind=unreadable message=the ZIP entry is damaged"),
        "{problem}"
    );
}

#[test]
fn the_library_sees_a_table_of_several_chunks_as_one_document() {
    let padded = numbers(400)
        .chain(numbers(1))
        .map(|cell| format!("{cell}<!--{}-->", " ".repeat(2000)));
    let lines = found(database(padded, UNIQUE), &["validation by", "violation"]);
    let [validation, violation] = &lines[..] else {
        panic!("{lines:?}")
    };
    assert_eq!(validation, "validation by=library min-rows=0");
    assert!(
        violation.starts_with("violation path=content/s/a/a.xml row=401 line=402"),
        "{violation}"
    );
}

#[test]
fn an_empty_file_attribute_does_not_hide_the_value_in_the_cell() {
    let facts = |attribute| {
        let row = format!("<c1>1</c1><c2{attribute}>0123456789</c2>");
        found(database([row].into_iter(), ""), &["column", "fault"])
    };
    assert!(facts("").iter().any(|fact| fact.contains("kind=length")));
    assert_eq!(facts(" file=''"), facts(""));
}
