//! What is offered, mostly in items that do not parse yet.

use super::{CURSOR, Editor, applied};

const HEAD: &str =
    "profile draft '𝄞'\nnamespace x = 'http://www.w3.org/1999/xlink'\nparam most = 1\n";

fn offered(marked: &str) -> Vec<String> {
    let answer = Editor::new().ask_at("completion", marked);
    let items = answer["items"].as_array().into_iter().flatten();
    items
        .map(|item| item["label"].as_str().unwrap().to_owned())
        .collect()
}

#[track_caller]
fn assert_offers(text: &str, present: &str, absent: &str) {
    let labels = offered(&format!("{HEAD}{text}"));
    for label in present.split_whitespace() {
        assert!(
            labels.iter().any(|one| one == label),
            "no {label} in {text}: {labels:?}"
        );
    }
    for label in absent.split_whitespace() {
        assert!(labels.iter().all(|one| one != label), "{label} in {text}");
    }
}

#[track_caller]
fn assert_rule_offers(body: &str, present: &str, absent: &str) {
    assert_offers(
        &format!("rule A MUST 't' {{\n  in mets\n  {body}"),
        present,
        absent,
    );
}

#[test]
fn elements_and_attributes_follow_from_the_whole_context() {
    assert_rule_offers("for /¦", "mets", "metsHdr count");
    assert_rule_offers("for /mets/¦", "metsHdr fileSec @OBJID", "agent @SIZE");
    assert_rule_offers("for //¦ {}\n}", "agent file", "table");
    assert_rule_offers(
        "for //agent { assert ¦",
        "name @ROLE count $most if MUST",
        "mets @SIZE assert",
    );
    assert_rule_offers(
        "for //file[FLocat/@¦",
        "@x:href @LOCTYPE",
        "@SIZE @csip:NOTETYPE count",
    );
    assert_rule_offers("for //agent/ancestor::¦", "metsHdr mets", "agent / @ROLE");
    assert_rule_offers("for //agent/attribute::¦", "ROLE", "@ROLE name");
    assert_rule_offers(
        "for $f in //file { for //agent { assert $f/@¦",
        "@SIZE",
        "@ROLE",
    );
    assert_rule_offers(
        "for //FLocat { let $f = resolve(@x:href)\nwhen $f/@¦",
        "@size @path",
        "@SIZE",
    );
    assert_rule_offers("assert every $a in //agent satisfies $a/¦", "note", "agent");
    assert_rule_offers("for //agent { assert if (starts-with(@¦", "@ROLE", "@SIZE");
    assert_rule_offers(
        "for //agent { assert 1 else \"the {concat('a', @¦",
        "@ROLE",
        "@SIZE",
    );
    assert_rule_offers("for //agent { report ¦", "note", "agent");
    assert_rule_offers("in siard-row for rows('s', 't')/¦", "cell @table", "row");
    assert_rule_offers("in siard-metadata for //table/¦", "columns rows", "mets");
}

#[test]
fn faults_elsewhere_in_the_rule_and_the_file_do_not_matter() {
    assert_rule_offers(
        "for //agent {\n assert @A = = 1\n assert @¦",
        "@ROLE",
        "@SIZE",
    );
    assert_rule_offers("for //agent {\n assert @A =\n assert @¦", "@ROLE", "@SIZE");
    assert_rule_offers(
        "for //agent {\n assert f(\n when @¦ = ]]\n}",
        "@ROLE",
        "@SIZE",
    );
    assert_offers("rule A {\n in mets\n for //agent/@¦", "@ROLE", "@SIZE");
    assert_offers(
        "rule B MAY {{\nreplace rule A MAY 't' { in mets for /mets/¦",
        "metsHdr",
        "",
    );
    assert_offers(
        "include 'missing.rules'\nrule A MAY 't' { in mets for /mets/¦",
        "metsHdr",
        "",
    );
}

#[test]
fn a_declaration_has_the_context_of_its_callers_or_else_any() {
    let caller = "\nrule A MAY 't' { in mets for //agent { assert f(..) apply t(.) } }";
    assert_offers(&format!("define f($a) = @¦{caller}"), "@ROLE", "@SIZE");
    assert_offers(&format!("define f($a) = $a/¦{caller}"), "agent", "note");
    assert_offers(
        &format!("template t($a) {{ assert $a/@¦{caller}"),
        "@ROLE",
        "@SIZE",
    );
    assert_offers("cause A { explains * at FLocat/@¦", "@LOCTYPE", "@ROLE");
    assert_offers("let $all = /mets/¦", "metsHdr", "agent");
    assert_offers("define f($a) = $a/FLocat/@¦", "@LOCTYPE", "@ROLE");
    assert_offers("detect package-mets /mets/@¦", "@PROFILE", "@ROLE");
}

#[test]
fn variables_are_those_in_scope() {
    let body = "let $a = 1 for $b in /* { let $c = 1 } for $d in /* { assert some $e in $¦";
    assert_rule_offers(body, "$a $d $most", "$b $c $e count");
    assert_offers("define f($a, $b) = let $c := 1 return $¦", "$a $b $c", "");
}

#[test]
fn keywords_are_those_that_the_grammar_takes() {
    assert!(offered("¦").contains(&"profile".to_owned()));
    assert_offers("in siard-data\nrule A MAY 't' { for //¦", "table", "mets");
    assert_offers("template t() { ¦", "assert help", "example");
    assert_offers("¦", "rule define override extends", "assert MUST count");
    assert_offers("rule A ¦", "MUST SHOULD MAY", "rule");
    assert_offers("rule A MUST ¦", "NOT", "MAY");
    assert_offers("override ¦", "define let vocabulary", "rule");
    assert_offers("override A { ¦", "level because check", "assert off");
    assert_offers("rule A {{{ ]\n\nru¦", "rule", "");
    assert_rule_offers("¦", "assert for in help example", "rule count then");
    assert_rule_offers("for /* {\n  ¦", "assert for", "example rule");
    assert_rule_offers("assert @A ¦", "else at and cast", "then rule");
    assert_rule_offers("assert if (1) t¦", "then", "else");
}

#[test]
fn names_come_from_the_profile_and_its_ancestors() {
    let parent = "profile p param size = 1 private param own = 1 document dc = '*.xml'
        template t() { small: assert 1 } rule P MAY 't' { in mets apply t() }";
    for (marked, expected) in [
        ("override ¦", &["P"][..]),
        ("disable ¦", &["P"]),
        ("rule C MAY 't' { refines ¦", &["P", "B"]),
        ("rule C MAY 't' { covers ¦", &["p"]),
        ("rule C MAY 't' { in mets apply ¦", &["t"]),
        ("override P { check ¦", &["small"]),
        ("override param ¦", &["size"]),
    ] {
        let mut editor = Editor::new();
        editor.open("file:///work/p.rules", parent);
        let text =
            format!("profile c extends 'p.rules'\nrule B MAY 't' {{ manual 'm' }}\n{marked}");
        let answer = editor.ask_at("completion", &text);
        let items = answer["items"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|item| item["kind"] != 14);
        assert_eq!(
            Vec::from_iter(items.map(|item| &item["label"])),
            expected,
            "{marked}"
        );
    }
    assert_offers("extends ¦", "csip-2.2.0 siard", "");
    assert_offers(
        "document dc = '*'\nrule A MAY 't' { in ¦",
        "dc mets siard-row",
        "",
    );
    assert_rule_offers("for documents('¦')", "siard-metadata", "count");
    assert_rule_offers("assert . castable as ¦", "xs:date", "count");
}

#[test]
fn nothing_is_offered_in_prose() {
    for body in [
        "# see ¦",
        "(: see ¦ :)",
        "help 'see ¦'",
        "assert 1 else \"see ¦",
        "example fails `<¦",
    ] {
        let labels = offered(&format!("{HEAD}rule A MUST 't' {{\n  in mets\n  {body}"));
        assert_eq!(labels, [""; 0], "{body}");
    }
}

#[test]
fn an_offer_replaces_what_is_typed_of_its_name() {
    let marked = format!("{HEAD}rule A MUST '𝄞' {{ in mets for //FLocat[@x:h¦] }}");
    let answer = Editor::new().ask_at("completion", &marked);
    let mut items = answer["items"].as_array().unwrap().iter();
    let item = items.find(|item| item["label"] == "@x:href").unwrap();
    let text = marked.replace(CURSOR, "");
    assert_eq!(
        applied(&text, &item["textEdit"]),
        marked.replace(CURSOR, "ref")
    );
}
