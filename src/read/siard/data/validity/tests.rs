//! Both ways of validating a table must give the same verdict.

use std::time::Duration;

use crate::base::cause::MachineFailure;
use crate::base::limits::Limits;
use crate::read::siard::data::ScanOptions;
use crate::read::siard::fixture::{facts, package, zip};
use crate::read::siard::{METADATA_PATH, find};

/// The pass knows no such attribute on a schema.
const FOR_LIBRARY: &str = "finalDefault='list'";

/// A database with one cell, whose type restricts `base` by the facets.
fn database(schema_attribute: &str, base: &str, facets: &str, value: &str) -> Vec<u8> {
    let metadata = "<siardArchive version='2.2'><schemas><schema><folder>s</folder><tables>
        <table><name>a</name><folder>a</folder></table></tables></schema></schemas></siardArchive>";
    let xml = format!("<table><row><c1>{value}</c1></row></table>");
    let xsd = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified' {schema_attribute}>
        <element name='table'><complexType><sequence><element name='row'><complexType><sequence>
        <element name='c1'><simpleType><restriction base='{base}'>{facets}</restriction></simpleType></element>
        </sequence></complexType></element></sequence></complexType></element></schema>"
    );
    zip(&[
        ("content/s/a/a.xml", xml.as_bytes()),
        ("content/s/a/a.xsd", xsd.as_bytes()),
        (METADATA_PATH, metadata.as_bytes()),
    ])
}

fn facts_of(database: Vec<u8>) -> String {
    let package = package([("a.siard", database)]);
    let files = find(&package, &Limits::default());
    facts(files[0].data(&ScanOptions::default(), &mut []).unwrap()).join("\n")
}

#[test]
fn the_pass_and_the_library_agree() {
    for (base, facet, valid, invalid) in [
        ("string", r"pattern value='a\sb'", "a b", "a\u{A0}b"),
        ("string", r"pattern value='\w[a-z-[b]]'", "+a", "+b"),
        ("string", r"pattern value='\p{IsBasicLatin}$'", "a$", "ä$"),
        ("anyURI", "pattern value='.*'", "a ä.txt", "a[1].txt"),
        (
            "date",
            "minInclusive value='2000-01-02Z'",
            "2000-01-02",
            "2000-01-01",
        ),
        (
            "dateTime",
            "maxExclusive value='2000-01-01T12:00:00'",
            "2000-01-01T11:00:00Z",
            "2000-01-01T12:00:00Z",
        ),
    ] {
        for (attribute, way) in [("", "by=pass"), (FOR_LIBRARY, "by=library")] {
            for value in [valid, invalid] {
                let found = facts_of(database(attribute, base, &format!("<{facet}/>"), value));
                assert!(found.contains(way), "{found}");
                assert_eq!(found.contains("violation"), value == invalid, "{found}");
            }
        }
    }
}

#[test]
fn a_value_too_long_for_its_pattern_is_neither_passed_nor_refused() {
    let facet = "<pattern value='[ab]*a[ab]{5000}'/>";
    let found = facts_of(database("", "string", facet, &"ab".repeat(50_000)));
    assert!(
        found.contains("skipped=") && !found.contains("violation"),
        "{found}"
    );
}

#[test]
fn time_that_runs_out_on_a_table_is_a_failure_of_the_machine() {
    let package = package([("a.siard", database(FOR_LIBRARY, "string", "", "a"))]);
    let limit = Duration::ZERO;
    let limits = Limits {
        schema_time: limit,
        ..Limits::default()
    };
    let files = find(&package, &limits);
    files[0].data(&ScanOptions::default(), &mut []).unwrap();
    let failure = MachineFailure::SchemaTime { limit };
    assert_eq!(package.failures().first(), Some(failure));
}
