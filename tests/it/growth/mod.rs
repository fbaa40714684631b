//! Work grows in step with the input. It is counted in the evaluator's steps, not timed.

mod pilot;
mod shape;

use std::collections::BTreeMap;
use std::path::Path;

use self::shape::{DIRECTIONS, LOB_DIRECTIONS, PACKAGE_LEVEL, Shape};
use crate::command::{Run, arkrule_in, folder_with};

/// How many times the steps that ten times the input may take.
const MOST_GROWTH: u64 = 12;

/// On one thread, so that no rule's count depends on which values another has computed.
fn check(folder: &Path, arguments: &[&str]) -> Run {
    let options = ["check", "-j1", "--timings", "--verbose", "--format", "json"];
    arkrule_in(folder, &[&options, arguments].concat())
}

fn steps_by_rule(run: &Run) -> BTreeMap<String, u64> {
    let rows = run.stderr.lines().filter_map(|line| {
        let [_, "ms", steps, "steps", rule] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some((rule.to_owned(), steps.parse().unwrap()))
    });
    rows.collect()
}

/// The rules whose work grows faster than the input, with their steps.
fn outgrowing(small: &Run, large: &Run) -> Vec<String> {
    let before = steps_by_rule(small);
    assert!(!before.is_empty(), "{}", small.stderr);
    let grown = steps_by_rule(large)
        .into_iter()
        .map(|(rule, steps)| (before[&rule], steps, rule));
    grown
        .filter(|(before, after, _)| *after > before * MOST_GROWTH)
        .map(|(before, after, rule)| format!("{rule}: {before} to {after}"))
        .collect()
}

#[test]
fn no_built_in_rule_outgrows_its_input_in_any_direction() {
    let mut found = Vec::new();
    for direction in DIRECTIONS {
        // The rules on LOBs start with much work, which would hide the growth of a small input.
        let least = if direction == "LOB columns" { 40 } else { 12 };
        let [small, large] = [least, 10 * least].map(|count| {
            let folder = tempfile::tempdir().unwrap();
            Shape { direction, count }.write(&folder.path().join("ip"));
            check(
                folder.path(),
                &["ip", "-p", "cits-siard-1.0", "-p", "siard-preservation"],
            )
        });
        let report = large.json();
        let errors = report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|finding| finding["severity"] == "error");
        let errors = errors
            .take(3)
            .map(|error| format!("{}: {}", error["rule"], error["message"]));
        found.extend(
            outgrowing(&small, &large)
                .into_iter()
                .chain(errors)
                .map(|what| format!("{direction}: {what}")),
        );
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

/// With their parents and the profiles of the test above, these hold all built-in rules.
const OTHER_PROFILES: [&[&str]; 6] = [
    &["-p", "cits-siard-1.0-aip-2.2.0", "--with", "premis-fixity"],
    &["-p", "aip-2.1.0"],
    &["-p", "dip-2.2.0"],
    &["-p", "sip-2.2.0", "--with", "strict"],
    &["-p", "cits-siard-draft"],
    &["-p", "sip-pilot-2016"],
];

fn assert_none_outgrows(direction: &'static str, profiles: &[&[&str]]) {
    let folders = [4, 40].map(|count| {
        let folder = tempfile::tempdir().unwrap();
        Shape { direction, count }.write(&folder.path().join("ip"));
        folder
    });
    for &profile in profiles {
        let [small, large] = folders
            .each_ref()
            .map(|folder| check(folder.path(), &[&["ip"], profile].concat()));
        assert_eq!(
            outgrowing(&small, &large),
            [""; 0],
            "{direction}: {profile:?}"
        );
    }
}

#[test]
fn no_rule_of_the_other_profiles_outgrows_the_package() {
    for direction in [PACKAGE_LEVEL, "representations", "databases"] {
        assert_none_outgrows(direction, &OTHER_PROFILES);
    }
}

/// Of the other profiles, only the draft and the pilot look into a database, and only for its LOBs.
#[test]
fn no_rule_of_the_draft_outgrows_the_lobs() {
    for direction in LOB_DIRECTIONS {
        assert_none_outgrows(direction, &[&["-p", "cits-siard-draft"]]);
    }
}

#[test]
fn no_rule_of_the_pilot_outgrows_its_segments() {
    for direction in LOB_DIRECTIONS {
        let [small, large] = [30, 300].map(|count| {
            let folder = tempfile::tempdir().unwrap();
            Shape { direction, count }.write_as_pilot(&folder.path().join("ip"));
            check(folder.path(), &["ip", "-p", "sip-pilot-2016"])
        });
        let report = large.json();
        let rules = report["rules"].as_array().unwrap();
        for id in ["PILOT_SEGMENT_CELL", "PILOT_PARENT_POINTER"] {
            let rule = rules.iter().find(|rule| rule["id"] == id).unwrap();
            assert_eq!(rule["outcome"], "passed", "{direction}: {id}");
        }
        assert_eq!(outgrowing(&small, &large), [""; 0], "{direction}");
    }
}

const JOINS: &str = r#"profile joins
namespace xlink = "http://www.w3.org/1999/xlink"
define has-id($file, $id) = $file/@ID = $id
define is-in($file, $use, $id) = $file/../@USE = $use and has-id($file, $id)
define named($files, $id) = $files/FLocat[../@ID = $id]
let $suffix = substring(/mets/@OBJID, 100)

rule KEY MUST "t" { in package-mets for //fptr { require //file[@ID = current()/@FILEID] 1..1 } }
rule EQ MUST "t" { in package-mets for //fptr { require //file[@ID eq current()/@FILEID] 1..1 } }
rule DEFINE MUST "t" { in package-mets for //fptr { require //file[has-id(., current()/@FILEID)] 1..1 } }
rule ARGUMENT MUST "t" { in package-mets for //fptr { require named(//file, @FILEID) 1..1 } }
rule COMPUTED MUST "t" {
  in package-mets
  for $id in //@FILEID { require //file[upper-case(@ID) || $suffix = upper-case($id)] 1..1 }
}
rule COMPOSITE MUST "t" {
  in package-mets
  for $pointer in //fptr { require //file[is-in(., $pointer/../@LABEL, $pointer/@FILEID)] 1..1 }
}
rule ALTERNATING MUST "t" {
  in package-mets
  for $pointer in //fptr { require //fileGrp[@USE = $pointer/../@LABEL]/file[@ID = $pointer/@FILEID] 1..1 }
}
rule QUANTIFIED MUST "t" {
  in package-mets
  for $pointer in //fptr { assert some $file in //file satisfies $file/@ID = $pointer/@FILEID and $file/FLocat }
}
rule LARGE_ITEMS MUST "t" {
  in package-mets
  for //fptr { require //fileGrp[file/@ID = current()/@FILEID] 1..1 }
}
rule POSITION MUST "t" {
  in package-mets
  for $division in //div {
    let $before = count(preceding-sibling::div)
    assert "r" || $before = fptr/@FILEID and (../div)[$before + 1] is $division
  }
}
rule NODES MUST "t" {
  in representation-mets
  for $own in file-of(/) { require $package-mets//FLocat[resolve(@xlink:href) intersect $own] 1..1 }
}
rule DOCUMENTS MUST "t" {
  in representation-mets
  require $package-mets/mets/fileSec//file[@ID = $folder/@name] 1..1
}
rule VARIABLE MUST "t" {
  in package-mets
  let $hrefs = //@xlink:href
  for files-of("representation-mets") { assert . intersect $hrefs/resolve(.) }
}
rule PACKAGE MUST "t" {
  in representation-mets
  assert count($package//file[@size > 0]) > count(/mets)
}
"#;

#[test]
fn the_natural_ways_to_write_a_join_are_indexed() {
    let [small, large] = [40, 400].map(|count| {
        let group = |parity: usize| {
            let files = (0..count).filter(|n| n % 2 == parity).map(|n| {
                format!("<file ID='r{n}'><FLocat xlink:href='representations/r{n}/METS.xml'/></file>")
            });
            format!("<fileGrp USE='g{parity}'>{}</fileGrp>", files.collect::<String>())
        };
        let divisions: String = (0..count).map(|n| format!("<div LABEL='g{}'><fptr FILEID='r{n}'/></div>", n % 2)).collect();
        let mets = |body: &str| format!("<mets xmlns='http://www.loc.gov/METS/' xmlns:xlink='http://www.w3.org/1999/xlink'>{body}</mets>");
        let root = mets(&format!("<fileSec>{}{}</fileSec><structMap>{divisions}</structMap>", group(0), group(1)));
        let paths: Vec<String> = (0..count).map(|n| format!("ip/representations/r{n}/METS.xml")).collect();
        let empty = mets("");
        let mut files = vec![("joins.rules", JOINS), ("ip/METS.xml", &root)];
        files.extend(paths.iter().map(|path| (path.as_str(), empty.as_str())));
        let run = check(folder_with(&files).path(), &["ip", "-p", "joins.rules"]);
        let report = run.json();
        for rule in report["rules"].as_array().unwrap() {
            assert_eq!(rule["outcome"], "passed", "{rule}");
        }
        run
    });
    assert_eq!(outgrowing(&small, &large), [""; 0]);
}
