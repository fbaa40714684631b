//! Schematron schemas as profiles.

use tempfile::TempDir;

use crate::command::{Run, arkrule, arkrule_in, assert_says, folder_with, write_file};

const INVENTORY: [&str; 2] = [
    "tests/schematron/inventory.sch",
    "tests/schematron/inventory.xml",
];

fn schema(attributes: &str, content: &str) -> String {
    format!(
        "<schema xmlns='http://purl.oclc.org/dsdl/schematron' \
         xmlns:xsl='http://www.w3.org/1999/XSL/Transform' {attributes}>\n{content}</schema>"
    )
}

fn on_any_element(assertions: &str) -> String {
    format!("<pattern><rule context='*'>{assertions}</rule></pattern>")
}

fn run(folder: &TempDir, line: &str) -> Run {
    arkrule_in(folder.path(), &line.split(' ').collect::<Vec<_>>())
}

fn check(schema: &str, document: &str) -> Run {
    let folder = folder_with(&[("s.sch", schema), ("d.xml", document)]);
    run(&folder, "check d.xml -p s.sch --format json")
}

/// These fields of each finding, in alphabetical order.
fn findings(run: &Run, fields: &[&str]) -> Vec<String> {
    let report = run.json();
    let line = |finding: &serde_json::Value| {
        let values = fields.iter().map(|field| finding[field].as_str().unwrap());
        values.collect::<Vec<_>>().join(" ")
    };
    let mut lines: Vec<String> = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect();
    lines.sort();
    lines
}

#[test]
fn a_schema_and_its_import_find_the_same() {
    let [schema, document] = INVENTORY;
    let fields = ["xpath", "severity", "message"];
    let direct = arkrule(&["check", document, "-p", schema, "--format", "json"]);
    assert_eq!(direct.stderr, "");
    assert_eq!(
        findings(&direct, &fields),
        [
            "/inventory/box[1] error it weighs 22",
            "/inventory/box[1]/item[2] error it ends before it starts",
            "/inventory/box[1]/item[2]/@medium error unknown medium",
            "/inventory/box[2] warning an oversize box holds {items}",
            "/inventory/box[2]/item error item lacks a part",
            "/inventory/shelf[2] error shelf lacks a part",
            "/inventory/tube error no shelf \"y\" (the first is a)",
        ]
    );
    let sources = findings(&direct, &["source"]);
    assert!(sources.contains(&format!("{schema}:12")), "{sources:?}");
    assert!(sources.contains(&"tests/schematron/parts/required.sch:3".to_owned()));

    let folder = folder_with(&[("i.rules", &arkrule(&["import", schema]).stdout)]);
    assert_says(&run(&folder, "fmt --check i.rules"), 0, &[]);
    let imported = folder.path().join("i.rules");
    let again = arkrule(&[
        "check",
        document,
        "-p",
        imported.to_str().unwrap(),
        "--format",
        "json",
    ]);
    assert_eq!(findings(&again, &fields), findings(&direct, &fields));
}

#[test]
fn an_export_is_read_back() {
    let export = arkrule(&["export", "--format", "schematron", "-p", "sip-2.2.0"]);
    let folder = folder_with(&[
        ("sip.sch", &export.stdout),
        ("METS.xml", "<mets xmlns='http://www.loc.gov/METS/'/>"),
    ]);
    assert_says(
        &run(&folder, "check METS.xml -p sip.sch"),
        1,
        &["package-mets.CSIP1.1"],
    );
}

#[test]
fn a_phase_chooses_the_patterns() {
    let [schema, document] = INVENTORY;
    let in_phase = |profile, phase| {
        arkrule(&[
            "check", document, "-p", profile, "--format", "json", "--phase", phase,
        ])
    };
    assert_eq!(
        findings(&in_phase(schema, "quick"), &["rule"]),
        ["OVERSIZE", "SHELF", "WEIGHT"]
    );
    assert_says(
        &in_phase(schema, "quik"),
        2,
        &["unknown phase `quik`", "`quick`"],
    );
    assert_says(
        &in_phase("mets", "quick"),
        2,
        &["no Schematron schema is named"],
    );
}

#[test]
fn each_binding_has_its_own_xpath() {
    let document =
        "<a big='1e3' plus='+1' one='1.0' early='2020-01' late='2021-01'><b>1</b><b>5</b></a>";
    let holds = |binding: &str, test: &str| {
        let content = format!(
            "<let name='one' value='$later'/><let name='later' value='1'/>\
             <pattern><rule context='a'><assert test=\"{test}\"/></rule></pattern>"
        );
        let run = check(
            &schema(&format!("queryBinding='{binding}'"), &content),
            document,
        );
        assert!(run.code < 2, "{test}: {}", run.stderr);
        run.code == 0
    };
    for test in [
        "@late > @early",
        "@big = 1000",
        "@big + 1 > 0",
        "number(@plus) = $one",
        "sum(@big) > 0",
    ] {
        assert!(!holds("xslt", test), "{test}");
        assert!(holds("xslt2", test), "{test}");
    }
    for test in [
        "b > 4 and (b) = 1 and b + 1 = 2 and @one = $one and not(@one = '1') and -b = -1",
        "'10' > '9' and true() > 0 and count(/) = 1 and . != /b or /",
        "generate-id() = generate-id(/a) and generate-id(b[1]) != generate-id(b[2])",
    ] {
        assert!(holds("xslt", test), "{test}");
    }
    let test = "b[1] instance of element(b) and self::element(a) (: # :) and (every $b in b satisfies $b > 0)";
    assert!(holds("xpath2", test));
    assert!(holds("xslt3", r"matches('ab(:?', '^(?:a|b)+\(?:[(?:]$')"));
}

#[test]
fn keys_find_texts_and_numbers_in_any_document() {
    let content = "<xsl:key name='text' match='b' use='@n'/><xsl:key name='number' match='b' use='number(@n)'/>\
        <pattern><rule context='a'><report test='true()'>\
        <value-of select=\"count(key('text', '1')), count(key('number', 1)), count(key('number', 0)), \
        count(key('text', '1', c)), count(key('text', '1', doc('list.xml')))\"/></report></rule></pattern>";
    let folder = folder_with(&[
        ("s.sch", &schema("queryBinding='xslt2'", content)),
        (
            "d.xml",
            &format!(
                "<a><b n='1.0'/><b n='-0'/><c><b n='1'/></c>{}</a>",
                "<b n='1'/>".repeat(9)
            ),
        ),
        ("list.xml", "<list><b n='1'/><b n='1'/></list>"),
    ]);
    let run = run(&folder, "check d.xml -p s.sch --format json");
    assert_eq!(findings(&run, &["message"]), ["10 11 1 1 2"]);
}

#[test]
fn an_id_that_is_made_up_stays_when_others_are_added() {
    let ids = |assertions| {
        findings(
            &check(&schema("", &on_any_element(assertions)), "<a/>"),
            &["rule"],
        )
    };
    let alone = ids("<assert test='b'>no b</assert>");
    let among = ids("<assert test='c'/><assert test='b'>b is missing</assert><report test='.'/>");
    assert_eq!(among.len(), 3);
    assert!(among.contains(&alone[0]), "{alone:?} {among:?}");
}

#[test]
fn what_cannot_be_run_is_named_with_its_line() {
    let test = |test: &str| on_any_element(&format!("<assert test=\"{test}\"/>"));
    let cases = [
        (
            "<xsl:function name='f'/>".to_owned(),
            "`xsl:function` in `schema`",
        ),
        (
            "<ns prefix='e' uri='urn:e'/>".to_owned() + &test("e:f()"),
            "extension function `e:f`",
        ),
        (test("checksum(., 'MD5')"), "function `checksum`"),
        (test("matches(., 'a')"), "`matches` is not XPath 1.0"),
        (test("a # b"), "`#`"),
        (test("a ="), "cannot read the `test`"),
        (test("contains(.)"), "contains"),
        (test("x:a"), "unknown prefix `x`"),
        (test("key('k', .)"), "unknown key `k`"),
        (test("document(@href)"), "`document(@href)` cannot be run"),
        (test("document('../outside.xml')"), "not in or below"),
        (
            "<include href='file:///outside.xml'/>".to_owned(),
            "not in or below",
        ),
        (
            "<include href='gone.sch'/>".to_owned(),
            "cannot read `in/gone.sch`",
        ),
        ("<include href='s.sch'/>".to_owned(), "leads back to itself"),
        (
            "<pattern><assert test='a'/></pattern>".to_owned(),
            "`assert` in `pattern`",
        ),
        (
            on_any_element("<assert xmlns='' test='a'/>"),
            "not in Schematron's namespace",
        ),
        (on_any_element("<assert/>"), "lacks the attribute `test`"),
    ];
    let folder = folder_with(&[("d.xml", "<a/>"), ("outside.xml", "<a/>")]);
    let with = |text: String| {
        write_file(&folder.path().join("in/s.sch"), text);
        run(&folder, "check d.xml -p in/s.sch")
    };
    for (content, said) in cases {
        assert_says(&with(schema("", &content)), 2, &[said, "in/s.sch:2:"]);
    }
    assert_says(
        &with(schema("queryBinding='stx'", "")),
        2,
        &["binding `stx`", "s.sch:1:"],
    );
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.xml", folder.path().join("in/link.xml")).unwrap();
        assert_says(
            &with(schema("", &test("document('link.xml')"))),
            2,
            &["not in or below"],
        );
    }
}

#[test]
fn a_document_that_cannot_be_read_never_passes() {
    let plain = schema("", &on_any_element("<assert test='true()'/>"));
    assert_eq!(check(&plain, "<a>").code, 1);
    let folder = folder_with(&[("s.sch", &plain), ("ip/a.txt", "")]);
    assert_says(
        &run(&folder, "check ip -p s.sch"),
        2,
        &["holds no METS file"],
    );
    let following =
        "<pattern documents='/a/@href'><rule context='*'><assert test='true()'/></rule></pattern>";
    assert_says(
        &check(&schema("", following), "<a href='gone.xml'/>"),
        1,
        &["`gone.xml` is missing"],
    );
}

#[test]
fn a_profile_takes_a_schema_in_for_a_kind() {
    let assertions =
        "<assert id='A' test='@a'/><assert id='B' test='@b'/><assert id='C' test='@c'/>";
    let layer = "profile layer\n\ndocument ead = \"*.ead\"\nschematron \"s.sch\" in ead phase \"#ALL\"\n\
        override A { level MAY because \"ours\" }\ndisable B because \"ours\"\n";
    let folder = folder_with(&[
        ("s.sch", &schema("", &on_any_element(assertions))),
        ("layer.rules", layer),
        ("typo.rules", "profile typo\nschematron 's.sch' in nothing"),
        (
            "base.rules",
            "profile base rule M MUST 'm' { in mets assert /mets }",
        ),
        (
            "ip/METS.xml",
            "<mets xmlns='http://www.loc.gov/METS/' a='' b=''/>",
        ),
        (
            "ip/representations/r/METS.xml",
            "<mets xmlns='http://www.loc.gov/METS/' a='' b=''/>",
        ),
        ("ip/x.ead", "<ead/>"),
    ]);
    let found = |line: &str| {
        findings(
            &run(&folder, &format!("{line} --format json")),
            &["rule", "severity", "file"],
        )
    };
    assert_eq!(
        found("check ip -p layer.rules"),
        ["A info x.ead", "C error x.ead"]
    );
    assert_eq!(
        found("check ip -p base.rules --with layer.rules"),
        ["A info x.ead", "C error x.ead"]
    );
    let on_mets = ["C error METS.xml", "C error representations/r/METS.xml"];
    assert_eq!(found("check ip -p base.rules --with s.sch"), on_mets);
    assert_eq!(found("check ip/METS.xml -p s.sch"), on_mets[..1]);
    assert_says(&run(&folder, "fmt --check layer.rules"), 0, &[]);
    assert_says(
        &run(&folder, "check ip -p typo.rules"),
        2,
        &["`nothing`", "typo.rules:2:"],
    );
}

#[test]
fn the_commands_of_rule_authors_take_a_schema() {
    let with_test = |test| {
        schema(
            "",
            &on_any_element(&format!("<assert id='A' test='{test}'/>")),
        )
    };
    let suite = "profile: old.sch\ncases:\n  - name: lacks a\n    package: d.xml\n    expect: [{rule: A}]\n";
    let folder = folder_with(&[
        ("old.sch", &with_test("@a")),
        ("new.sch", &with_test("@b")),
        ("d.xml", "<d b=''/>"),
        ("suite.yaml", suite),
    ]);
    assert_says(&run(&folder, "rules -p old.sch"), 0, &["A", "MUST"]);
    assert_says(&run(&folder, "lint new.sch"), 0, &[]);
    assert_says(&run(&folder, "test suite.yaml"), 0, &["1 passed"]);
    assert_says(
        &run(&folder, "diff old.sch new.sch d.xml"),
        1,
        &["`@a` does not hold"],
    );
}
