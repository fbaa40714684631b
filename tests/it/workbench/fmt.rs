//! `arkrule fmt`

use std::fs;

use serde_json::json;

use super::assert_says;
use crate::command::{arkrule_in, folder_with, piped};

const UNTIDY: &str = include_str!("../../layout/untidy.rules");
const TIDY: &str = include_str!("../../layout/tidy.rules");

#[test]
fn check_changes_nothing_and_fmt_gives_the_standard_layout() {
    let files = [
        ("a/untidy.rules", UNTIDY),
        ("tidy.rules", TIDY),
        (".hidden/b.rules", UNTIDY),
        ("empty.rules", ""),
    ];
    let folder = folder_with(&files);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let checked = arkrule_in(folder.path(), &["fmt", "--check", ".", "--format", "json"]);
    let changed = json!([{"file": "./a/untidy.rules", "line": 1}]);
    assert_eq!(
        (checked.code, checked.json()),
        (
            1,
            json!({"format": 1, "check": true, "files": 3, "changed": changed})
        )
    );
    assert_eq!(read("a/untidy.rules"), UNTIDY);

    assert_says(
        &arkrule_in(folder.path(), &["fmt", "."]),
        0,
        &["3 files, 1 reformatted"],
    );
    assert_eq!(
        (read("a/untidy.rules"), read(".hidden/b.rules")),
        (TIDY.to_owned(), UNTIDY.to_owned())
    );
    assert_eq!(arkrule_in(folder.path(), &["fmt", "--check", "."]).code, 0);
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{text}").into_bytes(),
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| {
            format!("\u{FEFF}{text}")
                .replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let folder = folder_with(&[]);
        let path = folder.path().join("p.rules");
        fs::write(&path, encode(UNTIDY)).unwrap();
        assert_says(
            &arkrule_in(folder.path(), &["fmt", "p.rules"]),
            0,
            &["1 reformatted"],
        );
        assert_eq!(fs::read(&path).unwrap(), encode(TIDY));
        assert_eq!(
            arkrule_in(folder.path(), &["fmt", "--check", "p.rules"]).code,
            0
        );
    }
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let folder = folder_with(&[("a.rules", "let  $a = ("), ("c.rules", "let  $a=1")]);
    fs::write(folder.path().join("b.rules"), b"\n# Z\xFCrich").unwrap();
    let parts = [
        "a.rules:1:",
        "`./b.rules`: line 2 holds the byte 0xFC",
        "`absent.rules`",
        "1 reformatted",
    ];
    assert_says(
        &arkrule_in(folder.path(), &["fmt", ".", "absent.rules"]),
        2,
        &parts,
    );
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        [read("a.rules"), read("c.rules")],
        ["let  $a = (", "let $a = 1\n"]
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder_with(&[("real.rules", UNTIDY), ("locked.rules", UNTIDY)]);
    let path = |name: &str| folder.path().join(name);
    symlink("real.rules", path("link.rules")).unwrap();
    fs::set_permissions(path("real.rules"), fs::Permissions::from_mode(0o664)).unwrap();
    fs::set_permissions(path("locked.rules"), fs::Permissions::from_mode(0o444)).unwrap();
    let run = arkrule_in(folder.path(), &["fmt", "link.rules", "locked.rules"]);
    assert_says(
        &run,
        2,
        &[
            "cannot rewrite `locked.rules`: it is read-only",
            "2 files, 1 reformatted",
        ],
    );
    assert!(
        path("link.rules").is_symlink() && fs::read_to_string(path("real.rules")).unwrap() == TIDY
    );
    assert_eq!(
        fs::metadata(path("real.rules"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o664
    );
}

#[test]
fn a_dash_formats_standard_input() {
    let run = piped(folder_with(&[]).path(), &["fmt", "-"], UNTIDY.as_bytes());
    assert_eq!((run.code, run.stdout.as_str()), (0, TIDY));
}

#[test]
fn lines_that_end_in_carriage_returns_go_on_doing_so() {
    let folder = folder_with(&[("p.rules", &UNTIDY.replace('\n', "\r"))]);
    assert_says(
        &arkrule_in(folder.path(), &["fmt", "p.rules"]),
        0,
        &["1 reformatted"],
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("p.rules")).unwrap(),
        TIDY.replace('\n', "\r")
    );
}
