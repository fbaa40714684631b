//! One package gives the same findings in every form, and what is wrong with the form is named.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::archives::{Entries, gzip, replaced, tar, write_folder, zip};
use crate::command::{PROJECT, arkrule, assert_says, command_in};

const FAULTY: &str = "harbour-faulty";
const CONFORMING: &str = "harbour";

/// The files of an example package, under its root folder.
fn example(path: &str) -> Vec<(String, Vec<u8>)> {
    let on_disk = Path::new(PROJECT).join("examples").join(path);
    if on_disk.is_file() {
        return vec![(path.to_owned(), fs::read(on_disk).unwrap())];
    }
    let names = fs::read_dir(on_disk)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .flat_map(|name| example(&format!("{path}/{name}")))
        .collect()
}

fn example_with(path: &str, names: &[&str]) -> Vec<(String, Vec<u8>)> {
    example(path)
        .into_iter()
        .chain(names.iter().map(|name| (name.to_string(), vec![])))
        .collect()
}

fn renamed(entries: &Entries, rename: impl Fn(&str) -> String) -> Vec<(String, Vec<u8>)> {
    entries
        .iter()
        .map(|(name, bytes)| (rename(name), bytes.clone()))
        .collect()
}

/// Each finding as `severity file:line: message (rule)`.
fn check(path: &Path) -> Vec<String> {
    let run = arkrule(&["check", "--format", "json", path.to_str().unwrap()]);
    let report = run.json();
    assert_eq!(run.code, i32::from(report["valid"] != true));
    let line = |finding: &Value| {
        let [severity, file, message, rule] = ["severity", "file", "message", "rule"]
            .map(|field| finding[field].as_str().unwrap_or_default());
        format!(
            "{severity} {file}:{}: {message} ({rule})",
            finding["line"].as_u64().unwrap_or(0)
        )
    };
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

fn check_folder(entries: &Entries, path: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    write_folder(folder.path(), entries);
    check(&folder.path().join(path))
}

fn check_archive(name: &str, bytes: Vec<u8>) -> Vec<String> {
    check_folder(&[(name.to_owned(), bytes)], name)
}

/// Checks that the example's own findings are all there, and gives the others.
fn beyond(name: &str, findings: Vec<String>) -> Vec<String> {
    let usual = check_folder(&example(name), name);
    let (same, others): (Vec<_>, Vec<_>) = findings
        .into_iter()
        .partition(|finding| usual.contains(finding));
    assert_eq!(same, usual, "beside {others:#?}");
    others
}

/// Each finding has one of these starts and texts, in any order.
#[track_caller]
fn assert_findings(findings: &[String], expected: &[(&str, &str)]) {
    for (start, text) in expected {
        let is_match = |finding: &String| finding.starts_with(start) && finding.contains(text);
        assert!(
            findings.iter().any(is_match),
            "no `{start}` with `{text}` in {findings:#?}"
        );
    }
    assert_eq!(findings.len(), expected.len(), "{findings:#?}");
}

#[test]
fn every_form_gives_the_same_findings() {
    let files = example(FAULTY);
    let expected = check_folder(&files, FAULTY);
    assert!(
        expected
            .iter()
            .any(|finding| finding.contains("submission_agreement.txt")),
        "{expected:#?}"
    );
    assert_eq!(check_folder(&files, "harbour-faulty/METS.xml"), expected);

    let mut with_folders = example_with(
        FAULTY,
        &["harbour-faulty/documentation/", "harbour-faulty/"],
    );
    with_folders.reverse();
    for entries in [&files, &with_folders] {
        assert_eq!(check_archive("harbour-faulty.zip", zip(entries)), expected);
        assert_eq!(check_archive("harbour-faulty.tar", tar(entries)), expected);
        assert_eq!(
            check_archive("harbour-faulty.tar.gz", gzip(&tar(entries))),
            expected
        );
    }
    assert_eq!(check_archive("delivery-7.bin", zip(&files)), expected);
}

#[test]
fn junk_is_named_and_the_package_still_checked() {
    let junk = [
        "__MACOSX/harbour-faulty/._METS.xml",
        "harbour-faulty/.DS_Store",
        "harbour-faulty/schemas/Thumbs.db",
    ];
    let findings = beyond(
        FAULTY,
        check_archive("a.zip", zip(&example_with(FAULTY, &junk))),
    );
    assert_findings(
        &findings,
        &[
            ("warning", "__MACOSX"),
            ("warning", ".DS_Store"),
            ("warning", "Thumbs.db"),
        ],
    );
}

#[test]
fn backslashes_in_zip_names_are_named_and_the_package_still_checked() {
    let archive = zip(&renamed(&example(FAULTY), |name| name.replace('/', "\\")));
    assert_findings(
        &beyond(FAULTY, check_archive("a.zip", archive)),
        &[("warning", "backslash")],
    );
}

#[test]
fn a_cp437_name_is_named_and_still_matches_its_href() {
    let mut entries = renamed(&example(CONFORMING), |name| {
        name.replace("submission_agreement", "?bergabe_agreement")
    });
    for (_, mets) in entries
        .iter_mut()
        .filter(|(name, _)| name == "harbour/METS.xml")
    {
        *mets = String::from_utf8_lossy(mets)
            .replace("submission_agreement", "%C3%9Cbergabe_agreement")
            .into_bytes();
    }
    let archive = replaced(zip(&entries), b"?bergabe", b"\x9abergabe");
    assert_findings(
        &beyond(CONFORMING, check_archive("a.zip", archive)),
        &[("warning", "437")],
    );
}

#[test]
fn files_at_the_top_level_of_an_archive_are_an_error_and_still_checked() {
    let entries = renamed(&example(FAULTY), |name| {
        name.replacen("harbour-faulty/", "", 1)
    });
    let findings = beyond(FAULTY, check_archive("harbour-faulty.zip", zip(&entries)));
    assert_findings(&findings, &[("error", "(CSIPSTR1)")]);
}

#[test]
fn duplicate_and_climbing_names_are_errors() {
    let mut entries = example_with(CONFORMING, &["harbour/../a"]);
    entries.insert(0, ("harbour/mets.xml".to_owned(), b"hidden".to_vec()));
    let archive = replaced(zip(&entries), b"harbour/mets.xml", b"harbour/METS.xml");
    let findings = beyond(CONFORMING, check_archive("a.zip", archive));
    assert_findings(
        &findings,
        &[
            ("error", "`harbour/../a`"),
            ("error METS.xml", "more than one entry"),
        ],
    );
}

#[test]
#[cfg(unix)]
fn links_that_leave_or_loop_are_errors_in_every_form() {
    let entries = example_with(
        CONFORMING,
        &["harbour/out -> ../secret", "harbour/round -> round"],
    );
    let findings = check_folder(&entries, CONFORMING);
    assert_eq!(check_archive("a.zip", zip(&entries)), findings);
    assert_eq!(check_archive("a.tar", tar(&entries)), findings);
    assert_findings(
        &beyond(CONFORMING, findings),
        &[("error out", "out of the package"), ("error round", "loop")],
    );
}

#[test]
#[cfg(unix)]
fn a_listed_file_is_read_through_a_link_only_inside_the_package() {
    let listed = "harbour/documentation/submission_agreement.txt";
    let linked_to = |place: &str, target: &str| {
        let mut entries = renamed(&example(CONFORMING), |name| name.replace(listed, place));
        entries.push((format!("{listed} -> {target}"), vec![]));
        check_folder(&entries, CONFORMING)
    };
    assert_findings(
        &beyond(CONFORMING, linked_to("harbour/documentation/a", "a")),
        &[("warning", "(CSIP58)")],
    );
    let findings = linked_to("secret", "../../secret");
    let is_missed = |finding: &String| {
        finding.starts_with("error METS.xml") && finding.contains("submission_agreement")
    };
    assert!(findings.iter().any(is_missed), "{findings:#?}");
}

#[test]
fn a_broken_archive_neither_lacks_folders_nor_passes_a_rule() {
    let mut files = example(CONFORMING);
    files.sort();
    let cut = |bytes: Vec<u8>| bytes[..bytes.len() / 4].to_vec();
    for (bytes, has_readable_part) in [
        (cut(zip(&files)), false),
        (b"plain text".to_vec(), false),
        (cut(tar(&files)), true),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a.zip"), bytes).unwrap();
        let report =
            crate::command::arkrule_in(folder.path(), &["check", "--format", "json", "a.zip"])
                .json();
        let rules = report["rules"].as_array().unwrap();
        let with = |outcome: &str| -> Vec<&Value> {
            rules
                .iter()
                .filter(|rule| rule["outcome"] == outcome)
                .map(|rule| &rule["id"])
                .collect()
        };
        assert_eq!((with("passed"), with("not-applicable")), (vec![], vec![]));
        assert_eq!(report["valid"], false);
        for id in ["CSIPSTR4", "CSIPSTR5", "CSIPSTR9", "CSIPSTR15", "CSIPSTR16"] {
            assert!(with("not-checked").contains(&&Value::from(id)), "{id}");
        }
        assert!(
            has_readable_part || with("failed") == ["PACKAGE_READABLE"],
            "{:?}",
            with("failed")
        );
    }
}

#[test]
fn a_broken_archive_is_an_error_that_names_the_cause() {
    let files = example(CONFORMING);
    let halved = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let cases = [
        (halved(zip(&files)), "the ZIP archive is cut off"),
        (halved(tar(&files)), "the TAR archive is cut off"),
        (halved(gzip(&tar(&files))), "the TAR archive is cut off"),
        (
            b"7z\xbc\xaf\x27\x1c\x00\x04".to_vec(),
            "found a 7-Zip archive",
        ),
    ];
    for (bytes, cause) in cases {
        let findings = check_archive("harbour.zip", bytes);
        assert!(
            findings
                .iter()
                .any(|finding| finding.starts_with("error") && finding.contains(cause)),
            "{findings:#?}"
        );
    }
}

#[test]
fn files_past_the_cut_of_a_tar_are_not_said_to_be_missing() {
    let mut files = example(CONFORMING);
    files.sort_by_key(|(name, _)| !name.ends_with("METS.xml"));
    let whole = tar(&files);
    let before_cut = tar(&files[..3]).len() - 1024;
    // At a header, inside one, and inside a file.
    for length in [before_cut, before_cut + 100, before_cut + 513] {
        for bytes in [whole[..length].to_vec(), gzip(&whole[..length])] {
            let mut findings = check_archive("harbour.tar", bytes);
            findings.retain(|finding| finding.starts_with("error"));
            assert!(!findings.is_empty());
            assert!(
                findings.iter().all(|finding| finding.contains("cut off")),
                "{findings:#?}"
            );
        }
    }
}

#[test]
fn a_folder_whose_name_ends_in_an_exclamation_mark_is_no_archive() {
    let findings_with = |folder: &str| {
        let rename = |text: &str| text.replace("rep1", folder);
        let mut entries = renamed(&example(FAULTY), rename);
        for (name, bytes) in &mut entries {
            if name == "harbour-faulty/METS.xml" {
                let mets = String::from_utf8_lossy(bytes);
                *bytes = mets.replace("/rep1", &format!("/{folder}")).into_bytes();
            }
        }
        let findings = check_folder(&entries, FAULTY);
        assert_eq!(check_archive("harbour-faulty.zip", zip(&entries)), findings);
        assert_eq!(check_archive("harbour-faulty.tar", tar(&entries)), findings);
        findings.join("\n")
    };
    let findings = findings_with("new!");
    assert!(findings.contains("representations/new!/"), "{findings}");
    assert_eq!(findings.replace("new!", "newX"), findings_with("newX"));
}

#[test]
fn a_missing_temporary_folder_gives_no_verdict() {
    // A compressed SIARD file of this size is copied before it is read.
    let mut entries = example(CONFORMING);
    entries.push((
        "harbour/representations/rep1/data/large.siard".to_owned(),
        vec![0; 2 << 20],
    ));
    for bytes in [zip(&entries), gzip(&tar(&entries))] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("harbour"), bytes).unwrap();
        let mut command = command_in(folder.path(), &["check", "harbour"]);
        command.envs(["TMPDIR", "TMP"].map(|name| (name, folder.path().join("nowhere"))));
        assert_says(&command.output().unwrap().into(), 2, &["temporary file"]);
    }
}
