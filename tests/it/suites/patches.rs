//! What each patch does, shown by a profile that reports all that a package holds.

use super::{SUITE, folder_with, test_in};

const SHOW: &str = r#"profile show "Reports everything"
namespace x = "urn:x"
rule SHOW MAY "Everything" {
  in package
  for //file[@name != "METS.xml"] | /folder//folder[not(*)] { assert false() else "{@path}" }
  for //file[@name = "METS.xml"]/lines(.) { assert false() else "{.}" }
  in siard-container
  for //file { assert false() else "!{@path} {@size}" }
}
"#;

/// The package's paths and the lines of its METS files, after the case's patches.
fn shown(mets: &str, case: &str) -> Vec<String> {
    let suite = format!("profile: ../show.rules\npackage: ip\ncases: [{{{case}}}]");
    let files = [
        ("show.rules", SHOW),
        ("tests/ip/METS.xml", mets),
        ("tests/ip/d/a.txt", "abc"),
        (SUITE, &suite),
    ];
    let folder = folder_with(&files);
    let run = test_in(&folder, &[SUITE, "--format", "json"]);
    assert_eq!(run.code, 1, "{}", run.stderr);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("tests/ip/METS.xml")).unwrap(),
        mets
    );
    let results = run.json();
    let problems = results["tests"][0]["problems"].as_array().unwrap().iter();
    problems
        .map(|problem| problem["finding"]["message"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn patches_by_xpath_change_every_selected_node_and_nothing_else() {
    for (patch, after) in [
        (
            "set: //a/@n, to: 2.10",
            r#"<m><a n='2.10'>t</a><a n="2.10"/></m>"#,
        ),
        (
            "set: //a, to: '<&'",
            "<m><a n='1'>&#60;&#38;</a><a>&#60;&#38;</a></m>",
        ),
        (
            "set: /m/@x:n, to: ''",
            r#"<m x:n="" xmlns:x="urn:x"><a n='1'>t</a><a/></m>"#,
        ),
        ("remove: //@n", "<m><a >t</a><a/></m>"),
        ("remove: //a", "<m></m>"),
        (
            "append: //a, xml: <b/>",
            "<m><a n='1'>t<b/></a><a><b/></a></m>",
        ),
        (
            "before: '//a[2]', xml: <b/>",
            "<m><a n='1'>t</a><b/><a/></m>",
        ),
        (
            "after: '//a[2]', xml: <b/>",
            "<m><a n='1'>t</a><a/><b/></m>",
        ),
        ("replace: '//a[@n]', xml: <b/>", "<m><b/><a/></m>"),
        (
            "edit: METS.xml, find: <a, with: <c",
            "<m><c n='1'>t</a><c/></m>",
        ),
    ] {
        assert_eq!(
            shown("<m><a n='1'>t</a><a/></m>", &format!("patch: {{{patch}}}")),
            ["d/a.txt", after]
        );
    }
}

#[test]
fn what_follows_a_removed_node_keeps_its_line() {
    assert_eq!(
        shown("<m><a>\n</a><b/></m>", "patch: {remove: //a}")[1..],
        ["<m>", "<b/></m>"]
    );
}

#[test]
fn patches_on_files_reach_into_archives() {
    for (case, after) in [
        (
            "patch: [{add: e/}, {add: f.txt, text: f}]",
            &["d/a.txt", "e", "f.txt"][..],
        ),
        ("patch: {delete: d}", &[]),
        ("patch: {move: d, to: e/f}", &["e/f/a.txt"]),
        ("patch: {copy: d/a.txt, to: b.txt}", &["b.txt", "d/a.txt"]),
        ("files: {METS.xml: <m/>, b: {base64: AA==}}", &["b"]),
        (
            "patch: [{add: a.siard!/, from: ip/d}, {delete: d}]",
            &["a.siard", "!a.txt 3"],
        ),
        (
            "patch: [{move: d, to: a.siard!/e}, {edit: a.siard!/e/a.txt, find: b, with: ''}]",
            &["a.siard", "!e/a.txt 2"],
        ),
    ] {
        let mut found = shown("<m/>", case);
        found.retain(|line| line != "<m/>");
        assert_eq!(found, after, "{case}");
    }
}

#[test]
fn a_folder_whose_name_ends_like_an_archive_is_told_by_what_exists() {
    for (patches, after) in [
        ("{add: new!/b.txt}", &["new!/b.txt"][..]),
        (
            "{move: d, to: v1.0!}, {move: v1.0!/a.txt, to: v1.0!/b.txt}",
            &["v1.0!/b.txt"],
        ),
        (
            "{move: d, to: new!/a.siard!/e}",
            &["new!/a.siard", "!e/a.txt 3"],
        ),
        (
            "{copy: d, to: a.siard!/}, {move: d, to: a.siard!}, \
             {move: a.siard!/a.txt, to: ./e/../b}, {delete: a.siard!}",
            &["a.siard", "b", "!a.txt 3"],
        ),
    ] {
        let mut found = shown("<m/>", &format!("patch: [{patches}]"));
        found.retain(|line| line != "<m/>" && line != "d/a.txt");
        assert_eq!(found, after, "{patches}");
    }
}

#[test]
fn only_seals_that_were_right_and_untouched_are_renewed() {
    let mets = |size: &str, checksum: &str| {
        format!(r#"<m href="d/a.txt" SIZE="{size}" CHECKSUMTYPE="CRC32" CHECKSUM="{checksum}"/>"#)
    };
    let change = "{add: d/a.txt, text: a}";
    let old = "352441c2";
    let new = "e8b7be43";
    let after = |before: String, case: String| shown(&before, &case).pop().unwrap();
    assert_eq!(
        after(mets("3", old), format!("patch: {change}")),
        mets("1", new)
    );
    assert_eq!(
        after(mets("7", old), format!("patch: {change}")),
        mets("7", new)
    );
    assert_eq!(
        after(
            mets("3", old),
            format!("patch: [{change}, {{set: /m/@SIZE, to: 3}}]")
        ),
        mets("3", new)
    );
    assert_eq!(
        after(mets("3", old), format!("reseal: false, patch: {change}")),
        mets("3", old)
    );
}
