//! What expressions give, by default and under `xpath 2.0`.
//!
//! Expected values are from the text of XPath 2.0 and of its Functions and Operators. The W3C's suite
//! and Saxon are compared in `.ci/checks`.

use crate::command::{arkrule_in, folder_with};

const METS: &str = r#"<mets xmlns="http://www.loc.gov/METS/" xmlns:p="urn:premis" OBJID="ip" LABEL="Ferry" TYPE="p:file">
  <metsHdr CREATEDATE="2024-05-17T10:00:00+02:00" LASTMODDATE="2023-01-01T10:00:00Z" RECORDSTATUS="TEST">
    <agent ROLE="CREATOR"><name> </name></agent>
    <agent ROLE="EDITOR"><name>port office</name><note>1.0E7</note></agent>
  </metsHdr>
  <fileSec><fileGrp>
    <file ID="a" SIZE="+9"/><file ID="b" SIZE="10"/><file ID="c" SIZE="many"/><file ID="d"/><file ID="e"/>
    <file ID="f"/><file ID="g"/><file ID="h"/><file ID="i"/><file ID="j"/>
  </fileGrp></fileSec>
</mets>"#;

/// Each line is `expression => its items`, or `=> !` and the start of why it has no value.
fn assert_values(heading: &str, cases: &str) {
    let cases: Vec<_> = cases
        .trim()
        .lines()
        .map(|line| line.trim().split_once(" => ").unwrap())
        .collect();
    let rules = cases.iter().enumerate().map(|(index, (expression, _))| {
        format!(
            "rule R{index} MUST 't' {{ in mets for /mets {{
               let $value = ({expression}) ! string(.)
               assert false() else \"({{$value}})\"
             }} }}\n"
        )
    });
    let profile = format!(
        "profile p\n{heading}\nnamespace premis = 'urn:premis'\n{}",
        rules.collect::<String>()
    );
    let folder = folder_with(&[("ip/METS.xml", METS), ("p.rules", &profile)]);
    let run = arkrule_in(
        folder.path(),
        &["check", "ip", "--format", "json", "-p", "p.rules"],
    );
    assert_eq!(run.code, 1, "{}", run.stderr);
    let report = run.json();
    let findings = report["findings"].as_array().unwrap();
    let mut wrong = Vec::new();
    for (index, (expression, expected)) in cases.iter().enumerate() {
        let own = findings
            .iter()
            .find(|finding| finding["rule"] == format!("R{index}"));
        let message = own.unwrap()["message"].as_str().unwrap();
        let is_right = match expected.strip_prefix("! ") {
            Some(cause) => message.starts_with(&format!("the rule cannot be evaluated: {cause}")),
            None => message == *expected,
        };
        wrong.extend((!is_right).then(|| format!("{expression} => {message}, not {expected}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// These mean the same in both modes.
const SHARED: &str = r#"
    boolean(metsHdr/starts-with(@RECORDSTATUS, "NEW")) => (false)
    boolean(metsHdr/agent[1]/name/normalize-space()) => (false)
    every $a in //agent satisfies $a/exists(note) => (false)
    boolean(//agent/exists(note)) => ! a sequence of 2 items that starts with the xs:boolean `false` is neither
    (@TYPE, @OBJID, @TYPE) => (p:file, ip, p:file)
    (@LABEL, @OBJID)[1], (@LABEL | @OBJID)[1] => (Ferry, ip)
    (//file[2], //file[1], //file[2])/@ID, (//file[2], //file[1]) ! @ID => (a, b, b, a)
    ((//file[3], //file[2], //file[1]) except //file[2]) ! @ID => (a, c)
    //note > 5000, //file[1]/@SIZE = 9 => (true, true)
    metsHdr/@CREATEDATE >= "2020-01-01", metsHdr/@LASTMODDATE > metsHdr/@CREATEDATE => (true, false)
    xs:dateTime(metsHdr/@CREATEDATE) - xs:dateTime(metsHdr/@LASTMODDATE) => (P501DT22H)
    metsHdr/@CREATEDATE < xs:dateTime("2024-05-17T09:00:00Z") => (true)
    xs:date("2024-01-31") + xs:yearMonthDuration("P1M"), year-from-dateTime(metsHdr/@CREATEDATE) => (2024-02-29, 2024)
    adjust-dateTime-to-timezone(metsHdr/@CREATEDATE), xs:time("23:30:00") + xs:dayTimeDuration("PT1H") => (2024-05-17T08:00:00Z, 00:30:00)
    xs:date(@LABEL) => ! the untyped text `Ferry` is not a valid xs:date, in `(xs:date(@LABEL))` at p.rules:
    @LABEL eq 1 => ! the untyped text `Ferry` cannot be compared with the xs:
    for $n in 1 to 3, $m in $n to 2 return $n || $m (: a (: nested :) comment :) => (11, 12, 22)
    let $a := //agent, $n := count($a) return $n * 2, 7 idiv 2 => (4, 3)
    1 to 1000000000 => ! a range of 1000000000 numbers is past the limit of 1000000
    "128" castable as xs:byte, string-join((1 to 40) ! "9", "") castable as xs:integer => (false, true)
    @OBJID instance of attribute(OBJID), * instance of element()+, count(element(metsHdr)/attribute()) => (true, true, 3)
    resolve-QName(@TYPE, .) = xs:QName("premis:file"), namespace-uri-for-prefix("p", metsHdr) => (true, urn:premis)
    in-scope-prefixes(.)[. != ""], local-name-from-QName(node-name(.)) => (xml, p, mets)
    matches("b", "^[a-z-[aeiou]]$"), matches("a", "^[a-z-[aeiou]]$"), matches("1a", "^\i\c*$") => (true, false, false)
    reverse(subsequence(//file, 2, 2)) ! @ID, remove(insert-before((1, 2), 2, "x"), 1) => (c, b, x, 2)
    distinct-values((1, 1.0, "1", xs:date("2020-01-01Z"), xs:date("2020-01-01"))) => (1, 1, 2020-01-01Z)
    max((xs:date("2020-01-01"), xs:date("2021-01-01"))), avg(//file[position() < 3]/@SIZE) => (2021-01-01, 9.5)
    deep-equal(//agent[1], //agent[1]), deep-equal(//agent[1], //agent[2]), metsHdr << fileSec => (true, false, true)
    resolve-uri("../b c", "http://h/x/y/z"), encode-for-uri("ä /"), document-uri(/) => (http://h/x/b c, %C3%A4%20%2F, METS.xml)
    let $all := //file return for $n in ("10", "x") return $all[@SIZE castable as xs:integer][string(xs:integer(@SIZE)) = $n]/@ID => (b)
    let $all := reverse(//file) return for $n in "a" return $all[@ID = ($n, "c")] ! @ID => (c, a)
    fn:count(to | eq | for | return | cast) => (0)
"#;

#[test]
fn both_modes_have_the_values_of_xpath_2() {
    assert_values("", SHARED);
    assert_values("xpath 2.0", SHARED);
}

#[test]
fn by_default_released_expressions_keep_their_meaning() {
    assert_values(
        "",
        r#"
        ends-with(//file/@ID, "a"), //file/@SIZE + 1, @NONE + 1 => (true, 10, NaN)
        0.1 + 0.2 = 0.3, 1 div 0, 5000000 * 2, 1 instance of xs:double => (false, Infinity, 10000000, true)
        index-of(("a", "b", "b"), "b"), index-of("a", "z"), max(("9", "10")), min(()) => (2, 0, 10, NaN)
        //file[2]/@SIZE > "9", //file[3]/@SIZE > 9, "1" = 1, @LABEL = true() => (true, false, true, true)
        boolean(tokenize("a b")), boolean(//agent/string(none)), tokenize("a1b", "\d*")[. != ""] => (true, false, a, b)
        matches("_", "\w"), tokenize(@LABEL, "r")/upper-case(.), ("ip", "x")[. = /mets/@OBJID] => (true, FE, , Y, ip)
        "2020-01-02" > xs:date("2020-01-01"), year-from-date("2020-01-01"), 3 < 2 < 1 => (true, 2020, true)
        "5" < (//file/@ID, //file/@SIZE), "x" < (//file/@ID, //file/@SIZE), "b" < //file/@ID => (true, false, true)
        "#,
    );
}

#[test]
fn the_line_xpath_2_asks_for_the_standard_exactly() {
    assert_values(
        "xpath 2.0",
        r#"
        ends-with(//file/@ID, "a") => ! expected xs:string? as `text`, found a sequence of 10 items
        //file/@SIZE + 1 => ! expected one item, found a sequence of 3 items
        //file[3]/@SIZE > 9 => ! the untyped text `many` is not a valid xs:double
        "1" = 1 => ! the xs:string `1` cannot be compared with the xs:integer `1`
        1 div 0 => ! the xs:integer `1` is divided by zero
        0.1 + 0.2 = 0.3, 1e0 div 0, 1e7, 1 div 3, @NONE + 1 => (true, INF, 1.0E7, 0.333333333333333333)
        index-of(("a", "b", "b"), "b"), index-of("a", "z"), max(("9", "10")), min(()) => (2, 3, 9)
        //file[2]/@SIZE > "9", matches("_", "\w") => (false, false)
        tokenize("a1b", "\d*") => ! `\d*` matches the empty text
        boolean(("a", "b")) => ! a sequence of 2 items
        "#,
    );
}

#[test]
fn an_expression_keeps_the_mode_of_its_own_profile() {
    let folder = folder_with(&[
        ("ip/METS.xml", METS),
        (
            "loose.rules",
            "profile loose define loose() = 0.1 + 0.2 = 0.3",
        ),
        (
            "exact.rules",
            "profile exact extends 'loose.rules' xpath 2.0 define exact() = 0.1 + 0.2 = 0.3",
        ),
        ("child.rules", "profile child extends 'exact.rules'"),
    ]);
    for (profile, own) in [("exact.rules", "true"), ("child.rules", "false")] {
        let arguments = [
            "eval",
            "loose(), exact(), 0.1 + 0.2 = 0.3",
            "ip",
            "-p",
            profile,
            "--format",
            "json",
        ];
        let values = &arkrule_in(folder.path(), &arguments).json()["results"][0]["value"];
        assert_eq!(*values, serde_json::json!(["false", "true", own]));
    }
}

#[test]
fn a_setting_takes_the_type_of_its_default() {
    let profile = "profile p param since = xs:date('2020-01-01')
        rule R MUST 't' { in mets assert xs:date('2024-01-01') - $since < xs:dayTimeDuration('P30D') }";
    let folder = folder_with(&[("ip/METS.xml", METS), ("p.rules", profile)]);
    let code = |setting| {
        arkrule_in(
            folder.path(),
            &["check", "ip", "-p", "p.rules", "--set", setting],
        )
        .code
    };
    assert_eq!(
        ["since=2023-12-24", "since=2023-01-01", "since=May"].map(code),
        [0, 1, 2]
    );
}
