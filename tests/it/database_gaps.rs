//! What the pass over a database cannot look at shows in the verdict, under a profile that has no
//! rule on it.

use std::fs;
use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

use crate::command::{arkrule_in, folder_with};

const ON_DATA: &str = "in siard-data assert /database";
const ON_ROWS: &str = "in siard-row assert /row";
#[cfg(unix)]
const ON_LOBS: &str = "in siard-data assert not(//lob[@fault = ('missing', 'unreadable')])";
const SCHEMA: &str =
    "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='table'/></schema>";
const KEY: &str = "<primaryKey><name>K</name><column>C</column></primaryKey>";

fn write_zip(path: &Path, entries: &[(&str, &str)]) {
    let mut zip = zip::ZipWriter::new(fs::File::create(path).unwrap());
    for (name, text) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

/// `a.siard` has one row with this cell, `p.rules` one rule with this body, and `lobs/a` 2,000 bytes.
fn database(cell: &str, keys: &str, body: &str) -> TempDir {
    database_of(
        &format!("<table><row>{cell}</row></table>"),
        SCHEMA,
        keys,
        body,
    )
}

fn database_of(table: &str, schema: &str, keys: &str, body: &str) -> TempDir {
    let profile = format!("profile p \"t\" rule R MUST \"t\" {{ {body} }}");
    let folder = folder_with(&[("p.rules", &profile)]);
    fs::create_dir(folder.path().join("lobs")).unwrap();
    fs::write(folder.path().join("lobs/a"), "x".repeat(2000)).unwrap();
    let metadata = format!(
        "<siardArchive version='2.2'><schemas><schema><name>S</name><folder>s</folder><tables>\
         <table><name>T</name><folder>t</folder><columns><column><name>C</name>\
         <lobFolder>lobs/</lobFolder><type>CLOB</type></column></columns>{keys}</table>\
         </tables></schema></schemas></siardArchive>"
    );
    let entries = [
        ("content/s/t/t.xml", table),
        ("content/s/t/t.xsd", schema),
        ("header/metadata.xml", &metadata),
    ];
    write_zip(&folder.path().join("a.siard"), &entries);
    folder
}

fn check(folder: &TempDir, options: &[&str]) -> Value {
    let arguments = ["check", "a.siard", "--profile=p.rules", "--format=json"];
    arkrule_in(folder.path(), &[&arguments, options].concat()).json()
}

/// The database is checked in full, unless the option is given.
#[track_caller]
fn assert_is_limited_by(folder: &TempDir, option: &str, value: &str) {
    let report = check(folder, &[]);
    assert!(
        report["valid"] == true && report["complete"] == true,
        "{report}"
    );
    let report = check(folder, &[option, value]);
    assert_eq!(report["complete"], false, "{report}");
    assert!(
        report["rules"][0]["reason"]
            .as_str()
            .unwrap()
            .contains(option),
        "{report}"
    );
}

#[test]
fn a_limit_on_a_table_is_a_gap() {
    let long = format!("<c1>{}</c1>", "x".repeat(2000));
    let deep = format!("<c1>{}{}</c1>", "<u1>".repeat(20), "</u1>".repeat(20));
    for body in [ON_DATA, ON_ROWS] {
        assert_is_limited_by(&database(&long, "", body), "--max-cell-size", "1000");
        assert_is_limited_by(&database(&deep, "", body), "--max-xml-depth", "12");
    }
}

#[test]
fn a_doctype_of_a_table_is_a_gap_if_it_could_change_the_rows() {
    for (rest, is_complete) in [
        ("[<!ELEMENT c1 ANY>]", true),
        ("SYSTEM 'table.dtd'", false),
        ("[<!ATTLIST c1 file CDATA 'a'>]", false),
    ] {
        let table = format!("<!DOCTYPE table {rest}><table><row><c1/></row></table>");
        for body in [ON_DATA, ON_ROWS] {
            let report = check(&database_of(&table, SCHEMA, "", body), &[]);
            assert_eq!(report["valid"], true, "{report}");
            assert_eq!(report["complete"], is_complete, "{report}");
        }
    }
}

#[test]
fn a_doctype_of_a_schema_is_a_gap_if_it_could_change_the_schema() {
    for (rest, is_complete) in [("", true), ("SYSTEM 'schema.dtd'", false)] {
        let schema = format!("<!DOCTYPE schema {rest}>{SCHEMA}");
        let report = check(&database_of("<table/>", &schema, "", ON_DATA), &[]);
        assert_eq!(report["valid"], true, "{report}");
        assert_eq!(report["complete"], is_complete, "{report}");
    }
}

#[test]
fn a_limit_on_a_value_in_a_file_is_a_gap() {
    for (keys, body) in [(KEY, ON_DATA), ("", ON_ROWS)] {
        assert_is_limited_by(
            &database("<c1 file='a'/>", keys, body),
            "--max-cell-size",
            "1000",
        );
    }
}

#[test]
fn a_limit_on_a_file_beside_the_database_is_a_gap() {
    for name in ["mapping.txt", "manifest.txt"] {
        let folder = database("<c1 file='a'/>", "", ON_DATA);
        fs::write(folder.path().join(name), "\n".repeat(2000)).unwrap();
        assert_is_limited_by(&folder, "--max-xml-size", "1000");
    }
    let folder = database("<c1 file='seg_0/a'/>", "", ON_DATA);
    let entries =
        ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"].map(|name| (name, ""));
    write_zip(&folder.path().join("lobs/seg_0.zip"), &entries);
    assert_is_limited_by(&folder, "--max-entries", "10");
}

#[test]
fn a_digest_of_an_unknown_algorithm_is_a_gap() {
    for cell in [
        "<c1 file='a' digestType='MD2' digest='00'/>",
        "<c1 digestType='MD2' digest='00'>x</c1>",
    ] {
        let report = check(&database(cell, "", ON_DATA), &[]);
        assert!(
            report["valid"] == true && report["complete"] == false,
            "{report}"
        );
    }
}

#[test]
fn a_defect_that_hides_rows_or_keys_is_a_finding() {
    let unknown_column = KEY.replace(">C<", ">D<");
    for (cell, keys, file) in [
        ("<c1>", "", "a.siard!/content/s/t/t.xml"),
        ("<c1 file='gone'/>", KEY, "a.siard!/content/s/t/t.xml"),
        ("<c1/>", &unknown_column, "a.siard!/header/metadata.xml"),
    ] {
        let report = check(&database(cell, keys, ON_DATA), &[]);
        assert!(
            report["valid"] == false && report["complete"] == false,
            "{report}"
        );
        assert_eq!(report["findings"][0]["file"], file);
    }
}

#[test]
fn a_stray_entry_of_a_segment_is_placed_in_its_archive() {
    let body = "in siard-data for //stray[contains(@path, 'seg')] { assert false() }";
    let folder = database("<c1 file='new!/seg_0/a'/>", "", body);
    fs::create_dir(folder.path().join("lobs/new!")).unwrap();
    write_zip(
        &folder.path().join("lobs/new!/seg_0.zip"),
        &[("a", ""), ("b", "")],
    );
    let report = check(&folder, &[]);
    assert_eq!(report["counts"]["errors"], json!(1));
    assert_eq!(report["findings"][0]["file"], "lobs/new!/seg_0.zip!/b");
}

#[test]
#[cfg(unix)]
fn too_many_open_files_never_make_a_lob_missing() {
    for (file, body) in [("a", ON_LOBS), ("seg_0/a", ON_LOBS), ("a", ON_ROWS)] {
        let folder = database(&format!("<c1 file='{file}'/>"), "", body);
        write_zip(&folder.path().join("lobs/seg_0.zip"), &[("a", "x")]);
        let exit_code = |open_files: u32| {
            let script =
                format!("ulimit -n {open_files}; exec \"$0\" check a.siard --profile=p.rules");
            let mut command = std::process::Command::new("sh");
            command.args(["-c", &script, env!("CARGO_BIN_EXE_arkrule")]);
            command
                .current_dir(folder.path())
                .output()
                .unwrap()
                .status
                .code()
        };
        let codes: std::collections::BTreeSet<_> = (4..12).map(exit_code).collect();
        assert_eq!(codes, [Some(0), Some(2)].into(), "{file} {body}");
    }
}
