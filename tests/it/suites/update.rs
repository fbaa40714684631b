//! `--update`, and suites in other encodings.

use std::fs;

use super::{HEAD, SUITE, assert_says, project, test_in};

const BEFORE: &str = "  # Die Fähre
  - name: moved # kept
    patch: [{remove: //name}]
    expect:
      - {rule: CITY_1, line: 9} # corrected
      - CITY_2

  - name: sound
    expect: []

  - name: new
    patch:
      - after: //agent
        xml: |
          <agent/> # no comment
# the end
";

const AFTER: &str = "  # Die Fähre
  - name: moved # kept
    patch: [{remove: //name}]
    expect:
      - {rule: CITY_1, line: 3} # corrected

  - name: sound
    expect: []

  - name: new
    patch:
      - after: //agent
        xml: |
          <agent/> # no comment
    expect:
      - {rule: CITY_1, severity: error, file: METS.xml, count: 1}
      - {rule: CITY_2, severity: warning, file: METS.xml, count: 1}
# the end
";

#[test]
fn every_encoding_gives_the_same_results_and_is_kept_with_the_comments() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| {
            format!("\u{FEFF}{text}")
                .replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    let folder = project(BEFORE);
    let path = folder.path().join(SUITE);
    let plain = test_in(&folder, &["tests"]);
    assert_says(
        &plain,
        1,
        &[
            "suite.yaml:5: moved",
            "suite.yaml:14: new",
            "1 passed, 2 failed",
        ],
    );
    for encode in encodings {
        fs::write(&path, encode(&format!("{HEAD}{BEFORE}"))).unwrap();
        assert_eq!(test_in(&folder, &["tests"]).stdout, plain.stdout);
        assert_says(
            &test_in(&folder, &["tests", "--update"]),
            0,
            &["1 passed, 0 failed, 2 updated"],
        );
        let written = fs::read(&path).unwrap();
        assert!(
            written == encode(&format!("{HEAD}{AFTER}")),
            "{}",
            String::from_utf8_lossy(&written)
        );
        assert_says(&test_in(&folder, &["tests"]), 0, &["3 passed"]);
    }
}

#[test]
fn an_unknown_rule_is_not_updated_away() {
    let folder = project("- expect: [CITY_3]\n");
    assert_says(&test_in(&folder, &[SUITE, "--update"]), 2, &["CITY_3"]);
    assert!(
        fs::read_to_string(folder.path().join(SUITE))
            .unwrap()
            .ends_with("[CITY_3]\n")
    );
}

#[test]
fn a_suite_that_cannot_be_written_is_left_and_still_fails() {
    let folder = project(BEFORE);
    let path = folder.path().join(SUITE);
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert_says(
        &test_in(&folder, &[SUITE, "--update"]),
        2,
        &["it is read-only", "2 failed"],
    );
    assert!(fs::read_to_string(path).unwrap().ends_with(BEFORE));

    let run = test_in(
        &folder,
        &["sip-2.1.0", "--profile", "sip-2.2.0", "--update"],
    );
    assert_says(&run, 2, &["a built-in suite cannot be updated"]);
}
