//! Rules on `siard-row`, on tables that take many batches.

use serde_json::{Value, json};

use crate::command::{arkrule_in, folder_with};
use crate::written_database::{self, Table, entry};

const ROWS: u64 = 30_000;

/// `N` counts the rows of both tables. In `LONG`, `CODE` is `c0` to `c19` in turn, and NULL in
/// every third row.
fn tables() -> [Table; 2] {
    let row = |n: u64| {
        vec![
            Some(n.to_string()),
            (!n.is_multiple_of(3)).then(|| format!("\\u0063{}", n % 20)),
        ]
    };
    [("LONG", ROWS), ("SHORT", 2)].map(|(name, count)| Table {
        name: name.to_owned(),
        columns: [("N", "INTEGER"), ("CODE", "VARCHAR(3)")]
            .map(|(name, sql)| (name.into(), sql.into()))
            .into(),
        rows: (1..=count).map(row).collect(),
        ..Table::default()
    })
}

/// Rule `R0` has the first body, and so on. A rule on `siard-data` makes the others join its pass.
fn check(tables: &[Table], bodies: &[&str], joins_pass: bool, options: &[&str]) -> Value {
    let rule = |(number, body)| format!("rule R{number} MUST \"t\" {{ in siard-row {body} }}\n");
    let profile = format!(
        "profile p \"t\"
         let $table = /row/@table
         let $n = number(/row/cell[@name = 'N'])
         let $metadata = documents('siard-metadata', file-of(/))
         define is-one-of($value, $list) = $value = $list
         define column($name) = /row/cell[@name = $name]
         define is-in($name, $value) = $value = rows('S0', $name)/cell[@name = 'N']
         define down($count) = if ($count > 0) then down($count - 1) else $n
         {} {}",
        bodies.iter().enumerate().map(rule).collect::<String>(),
        if joins_pass {
            "rule DATA MAY \"t\" { in siard-data assert /database }"
        } else {
            ""
        }
    );
    let folder = folder_with(&[("p.rules", &profile)]);
    written_database::write(&folder.path().join("a.siard"), tables);
    let run = arkrule_in(
        folder.path(),
        &[
            &["check", "a.siard", "--profile=p.rules", "--format=json"],
            options,
        ]
        .concat(),
    );
    assert_eq!(run.stderr, "");
    run.json()
}

#[test]
fn what_is_kept_for_a_table_never_changes_a_verdict() {
    let coded = |code: u64| (1..=ROWS).filter(|n| n % 20 == code && n % 3 != 0).count() as u64;
    let cases = [
        ("assert $n > 5", 5 + 2),
        ("assert $table = 'LONG'", 2),
        ("when $table = 'SHORT' assert false()", 2),
        ("when $table = 'SHORT' or $n = 9 assert false()", 3),
        ("when $table = 'LONG' and $n < 4 assert false()", 3),
        ("when $n = 1 { when $table = 'LONG' assert false() }", 1),
        (
            "for /row[@table = 'LONG']/cell[. = 'c7'] { assert false() }",
            coded(7),
        ),
        ("for //row[@number = 29999] { assert false() }", 1),
        (
            "for /row[@table = 'LONG'] { require cell[@name = 'CODE'] 1..1 }",
            ROWS / 3,
        ),
        (
            "for //cell { assert not(../@table = 'SHORT' and position() = 2) }",
            2,
        ),
        ("for /row/@* { assert not(name() = 'number' and . = 7) }", 1),
        (
            "let $name = $table assert $metadata//table[name = $name]/rows > $n",
            2,
        ),
        (
            "let $cell = column('CODE') assert not($metadata//rows[concat('c', .) = $cell])",
            coded(2) + 1,
        ),
        (
            "for $code in ('c1', 'c2') { assert not(column('CODE') = concat($code, '')) }",
            coded(1) + coded(2) + 2,
        ),
        (
            "for $metadata//table { assert string(name) = 'LONG' or $n > 1 }",
            2,
        ),
        (
            "assert is-one-of('a', ('a', 'b')) and not(is-one-of('a', 'b')) and down(2) != 8",
            1,
        ),
        (
            "assert every $bound in ('4', '6') satisfies $n != number($bound)",
            2,
        ),
        (
            "when $n > 29000 assert count($metadata//column) = 4 and $n < 29998",
            3,
        ),
        (
            "assert count(//row) = 1 and empty(/row/following::* | /row/preceding::*)",
            0,
        ),
        (
            "when $table = 'LONG' assert not(string($n) = rows('S1', 'SHORT')/cell)",
            2,
        ),
        (
            "when $table = 'SHORT' let $code = column('CODE') assert count(rows('S0', 'LONG')[cell = $code]) != 1000",
            2,
        ),
        (
            "assert is-in('S1.SHORT', column('N')) or is-in('LONG', 'none')",
            ROWS - 2,
        ),
        (
            "assert not(is-in(substring('S1.SHORT', 1 + 0 * $n), column('N')))",
            2 + 2,
        ),
        (
            "let $name = $table assert documents('siard-data')//table[@name = $name]/@rows > $n",
            2,
        ),
    ];
    for joins_pass in [false, true] {
        // The last case reads `siard-data`.
        let cases = &cases[..cases.len() - usize::from(!joins_pass)];
        let report = check(
            &tables(),
            &cases.iter().map(|(body, _)| *body).collect::<Vec<_>>(),
            joins_pass,
            &[],
        );
        for ((body, count), rule) in cases.iter().zip(report["rules"].as_array().unwrap()) {
            let outcome = if *count > 0 { "failed" } else { "passed" };
            assert_eq!(
                (&rule["findings"], &rule["outcome"]),
                (&json!(count), &json!(outcome)),
                "{body}"
            );
        }
    }
}

#[test]
fn the_first_findings_are_listed_at_their_rows_whatever_the_threads() {
    let body = [
        "for //cell[. = 'c0'] { assert $n mod 7000 != 0 else \"{@name} {@type} {.} {/row/@schema}\" }",
    ];
    let [one, many] = ["--jobs=1", "--jobs=6"]
        .map(|jobs| check(&tables(), &body, true, &[jobs, "--max-findings=2"]));
    assert_eq!(one, many);
    let findings = one["findings"].as_array().unwrap();
    let found: Vec<_> = findings
        .iter()
        .map(|it| json!([it["file"], it["line"], it["xpath"], it["message"]]))
        .collect();
    let file = format!("a.siard!/{}", entry(0));
    let at = |row: u64| {
        json!([
            file,
            row + 1,
            format!("/table/row[{row}]"),
            "CODE VARCHAR(3) c0 S0"
        ])
    };
    assert_eq!(
        (found, &one["counts"]["errors"]),
        (vec![at(7000), at(14_000)], &json!(3))
    );
}

#[test]
fn a_rule_that_has_not_seen_every_row_does_not_pass() {
    let bodies = ["assert /row", "for /row[@table = 'SHORT'] { assert cell }"];
    let outcomes = |report: Value| {
        [0, 1].map(|rule| {
            report["rules"][rule]["outcome"]
                .as_str()
                .unwrap()
                .to_owned()
        })
    };
    let mut damaged = tables();
    damaged[0].rows[20_000][1] = Some("<".to_owned());
    for joins_pass in [false, true] {
        // No other rule tells of the damage, so the first does.
        let report = check(&damaged, &bodies, joins_pass, &[]);
        assert_eq!(
            report["findings"][0]["file"],
            format!("a.siard!/{}", entry(0))
        );
        assert_eq!(outcomes(report), ["failed", "passed"]);
    }
    assert_eq!(
        outcomes(check(&tables(), &bodies, true, &["--quick"])),
        ["not-checked"; 2]
    );
}

#[test]
fn a_rule_that_cannot_be_evaluated_says_so_once_and_stops() {
    let body = ["assert $n < 9000 or matches('', concat('(', $n)) assert $n < 9001"];
    let report = check(&tables(), &body, true, &["--jobs=4"]);
    assert_eq!(
        (&report["counts"]["errors"], &report["complete"]),
        (&json!(1), &json!(false))
    );
    assert!(
        report["findings"][0]["message"]
            .as_str()
            .unwrap()
            .contains("`(9000` is not a regular expression")
    );
}

#[test]
fn a_table_that_outgrows_the_memory_is_not_looked_up() {
    let bodies = ["assert is-in('LONG', '7')", "assert is-in('S1.SHORT', '2')"];
    let report = check(&tables(), &bodies, false, &["--memory=1MB"]);
    assert_eq!(report["rules"][0]["outcome"], "not-checked");
    assert!(report["rules"][0].to_string().contains("`--memory`"));
    assert_eq!(report["rules"][1]["outcome"], "passed");
    assert_eq!(report["complete"], false);
}
