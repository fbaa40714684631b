//! The verdicts on keys are those of SQLite, whatever the memory and the number of threads.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Output;

use fastrand::Rng;
use rusqlite::{Connection, params_from_iter};

use crate::command::command_in;
use crate::written_database::{self, Table, entry};

/// Two comparable SQL types, and how SQLite is to hold their values.
#[derive(Clone, Copy)]
struct Family {
    types: [&'static str; 2],
    declared: &'static str,
    converted: &'static str,
}

const fn family(
    types: [&'static str; 2],
    declared: &'static str,
    converted: &'static str,
) -> Family {
    Family {
        types,
        declared,
        converted,
    }
}

const FAMILIES: [Family; 7] = [
    family(["INTEGER", "BIGINT"], "NUMERIC", "?"),
    family(["DECIMAL(12,2)", "DOUBLE PRECISION"], "NUMERIC", "?"),
    family(["INTEGER", "DECIMAL(12,2)"], "NUMERIC", "?"),
    family(["VARCHAR(40)", "VARCHAR(50)"], "TEXT", "?"),
    family(["CHAR(40)", "VARCHAR(50)"], "TEXT COLLATE RTRIM", "?"),
    family(["VARBINARY(9)", "VARBINARY(9)"], "BLOB", "unhex(?)"),
    family(["TIMESTAMP", "DATE"], "TEXT", "datetime(rtrim(?, 'Z'))"),
];

/// One of the ways to write the value with this number.
fn spelled(number: i64, sql_type: &str, random: &mut Rng) -> String {
    let signed = number - 2;
    let day = format!("{}-03-{:02}", 1000 + number / 20, 1 + number % 20);
    let spellings = match sql_type.split('(').next().unwrap() {
        "INTEGER" | "BIGINT" => [format!("{signed}"), format!("{signed:+07}")],
        "DECIMAL" => [
            format!("{signed}.0"),
            format!("{signed}.{}0", 5 * (number % 2)),
        ],
        "DOUBLE PRECISION" => [
            format!("{signed}E0"),
            format!("{signed}{}e-1", 5 * (number % 2)),
        ],
        "VARBINARY" => [format!("{number:06x}"), format!("{number:06X}")],
        "DATE" => [format!("{day}Z"), day],
        "TIMESTAMP" => [
            format!("{day}T00:00:00.000Z"),
            format!("{day}T02:00:00+02:00"),
        ],
        _ if number == 0 => [String::new(), " ".to_owned()],
        _ => [
            format!("a long common start {number}"),
            format!("a long common start {number} "),
        ],
    };
    random.choice(spellings).unwrap()
}

type Rows = Vec<Vec<Option<String>>>;

/// A unique key, and a foreign key that refers to it.
struct Case {
    families: Vec<Family>,
    is_primary: bool,
    match_type: &'static str,
    is_self_referencing: bool,
    parents: Rows,
    children: Rows,
}

impl Case {
    fn new(most_rows: usize, random: &mut Rng) -> Self {
        let families: Vec<Family> = (0..random.usize(1..=3))
            .map(|_| random.choice(FAMILIES).unwrap())
            .collect();
        let is_self_referencing = random.u8(..4) == 0;
        let count = random.usize(most_rows / 4..=most_rows);
        // About as many tuples as rows, so that many rows pass and many fail.
        let values = 1 + (count as f64).powf(1.0 / families.len() as f64) as i64;
        let child_count = if is_self_referencing {
            count
        } else {
            random.usize(..=most_rows)
        };
        let [parents, children] = [(0, count), (1, child_count)].map(|(side, count)| {
            let is_ascending = random.bool();
            let has_nulls = random.bool();
            let mut numbers: Vec<Vec<i64>> = (0..count)
                .map(|_| families.iter().map(|_| random.i64(0..=values)).collect())
                .collect();
            if is_ascending {
                numbers.sort();
            }
            let mut cell = |(number, family): (&i64, &Family)| {
                (!has_nulls || random.u8(..5) > 0)
                    .then(|| spelled(*number, family.types[side], random))
            };
            numbers
                .iter()
                .map(|row| row.iter().zip(&families).map(&mut cell).collect())
                .collect()
        });
        let match_type = random.choice(["SIMPLE", "FULL", "PARTIAL"]).unwrap();
        Self {
            families,
            is_primary: random.bool(),
            match_type,
            is_self_referencing,
            parents,
            children,
        }
    }

    fn each(&self, separator: &str, item: impl Fn(usize, &Family) -> String) -> String {
        let items = self
            .families
            .iter()
            .enumerate()
            .map(|(position, family)| item(position, family));
        items.collect::<Vec<_>>().join(separator)
    }

    fn add_tables(&self, tables: &mut Vec<Table>) {
        let table = |side: usize, name: &str, keys: String, rows: &Rows| {
            let column = |(n, family): (usize, &Family)| {
                (format!("{name}{n}"), family.types[side].to_owned())
            };
            let columns = self.families.iter().enumerate().map(column).collect();
            let escaped = |cell: &Option<String>| {
                cell.as_ref()
                    .map(|text| text.replace("a long", "\\u0061 long"))
            };
            let row = |(n, row): (usize, &Vec<_>)| {
                if n % 2 == 0 {
                    row.iter().map(escaped).collect()
                } else {
                    row.clone()
                }
            };
            Table {
                name: name.to_owned(),
                columns,
                keys,
                rows: rows.iter().enumerate().map(row).collect(),
            }
        };
        let unique = format!(
            "<name>UNIQUE</name>{}",
            self.each("", |n, _| format!("<column>P{n}</column>"))
        );
        let unique = match self.is_primary {
            true => format!("<primaryKey>{unique}</primaryKey>"),
            false => {
                format!("<candidateKeys><candidateKey>{unique}</candidateKey></candidateKeys>")
            }
        };
        let foreign = format!(
            "<foreignKeys><foreignKey><name>FOREIGN</name><referencedSchema>S{}</referencedSchema>\
             <referencedTable>P</referencedTable>{}<matchType>{}</matchType></foreignKey></foreignKeys>",
            tables.len(),
            self.each("", |n, _| format!(
                "<reference><column>C{n}</column><referenced>P{n}</referenced></reference>"
            )),
            self.match_type
        );
        let mut parent = table(0, "P", unique, &self.parents);
        let child = table(1, "C", foreign, &self.children);
        if self.is_self_referencing {
            parent.columns.extend(child.columns);
            parent.keys += &child.keys;
            parent
                .rows
                .iter_mut()
                .zip(child.rows)
                .for_each(|(row, more)| row.extend(more));
            tables.push(parent);
        } else {
            tables.extend([parent, child]);
        }
    }

    /// The parents that SQLite refuses, and the children that it finds at fault. It knows only
    /// `MATCH SIMPLE`, so the standard's definitions of the others are put to it as queries.
    fn faulty_rows(&self) -> [Vec<i64>; 2] {
        let sqlite = Connection::open_in_memory().unwrap();
        let names = self.each(",", |n, _| format!("v{n}"));
        let columns = self.each(",", |n, family| format!("v{n} {}", family.declared));
        let not_null = if self.is_primary {
            self.each(" AND ", |n, _| format!("v{n} NOTNULL"))
        } else {
            "1".to_owned()
        };
        let tables = format!(
            "PRAGMA foreign_keys = OFF;
             CREATE TABLE keyed({columns}, UNIQUE({names}), CHECK({not_null}));
             CREATE TABLE parent({columns});
             CREATE TABLE child({columns}, FOREIGN KEY({names}) REFERENCES keyed({names}));"
        );
        sqlite.execute_batch(&tables).unwrap();
        let refused = |table: &str, rows: &Rows| -> Vec<i64> {
            let values = self.each(",", |_, family| family.converted.to_owned());
            let mut insert = sqlite
                .prepare(&format!("INSERT OR IGNORE INTO {table} VALUES({values})"))
                .unwrap();
            let is_refused =
                |(_, row): &(i64, &Vec<_>)| insert.execute(params_from_iter(*row)).unwrap() == 0;
            (1..)
                .zip(rows)
                .filter(is_refused)
                .map(|(number, _)| number)
                .collect()
        };
        assert!(
            refused("parent", &self.parents).is_empty()
                && refused("child", &self.children).is_empty()
        );
        let duplicates = refused("keyed", &self.parents);
        let nulls = self.each("+", |n, _| format!("(child.v{n} ISNULL)"));
        let matches = self.each(" AND ", |n, _| {
            format!("(child.v{n} ISNULL OR child.v{n} = parent.v{n})")
        });
        let when_partly_null = match self.match_type {
            "SIMPLE" => "0".to_owned(),
            "FULL" => "1".to_owned(),
            _ => format!("NOT EXISTS(SELECT 1 FROM parent WHERE {matches})"),
        };
        let query = format!(
            "SELECT rowid FROM pragma_foreign_key_check('child')
             UNION SELECT rowid FROM child WHERE {nulls} BETWEEN 1 AND {} AND {when_partly_null}",
            self.families.len() - 1
        );
        let mut query = sqlite.prepare(&query).unwrap();
        [
            duplicates,
            query
                .query_map([], |row| row.get(0))
                .unwrap()
                .map(Result::unwrap)
                .collect(),
        ]
    }
}

/// An entry, a row, and whether the key is the foreign one.
type Fault = (String, i64, bool);

/// Writes `a.siard`, and gives the faults that SQLite finds in it.
fn generate(folder: &Path, seed: u64, sizes: impl Iterator<Item = usize>) -> BTreeSet<Fault> {
    let mut random = Rng::with_seed(seed);
    let mut tables = Vec::new();
    let mut faults = BTreeSet::new();
    for case in sizes.map(|size| Case::new(size, &mut random)) {
        let parent = tables.len();
        case.add_tables(&mut tables);
        for ((rows, table), is_foreign) in case
            .faulty_rows()
            .iter()
            .zip([parent, tables.len() - 1])
            .zip([false, true])
        {
            faults.extend(
                rows.iter()
                    .map(|row| (format!("a.siard!/{}", entry(table)), *row, is_foreign)),
            );
        }
    }
    written_database::write(&folder.join("a.siard"), &tables);
    faults
}

fn check(folder: &Path, temporary: &Path, options: &[&str]) -> Output {
    let mut command = command_in(
        folder,
        &["check", "a.siard", "--only", "T_6.0-1", "--format", "json"],
    );
    command
        .envs(["TMPDIR", "TMP"].map(|name| (name, temporary)))
        .args(options)
        .output()
        .unwrap()
}

fn report(output: &Output) -> serde_json::Value {
    assert_eq!(
        output.status.code(),
        Some(1),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn verdicts_are_those_of_sqlite_with_and_without_spilling() {
    let [folder, temporary] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let sizes = (0..300)
        .map(|case| 1 + case % 40)
        .chain([2000, 2000, 2000, 20_000]);
    let expected = generate(folder.path(), 1, sizes);
    assert!(expected.len() > 1000);
    for memory in ["1GiB", "0"] {
        let report = report(&check(
            folder.path(),
            temporary.path(),
            &["--memory", memory, "--max-findings", "99999"],
        ));
        let findings = report["findings"].as_array().unwrap().iter();
        let fault = |finding: &serde_json::Value| {
            let message = finding["message"].as_str().unwrap();
            let is_foreign = message.contains("`FOREIGN`");
            let file = finding["file"].as_str().unwrap();
            let line = finding["line"].as_i64().unwrap();
            (is_foreign || message.contains("`UNIQUE`"))
                .then(|| (file.to_owned(), line - 1, is_foreign))
        };
        let found: Vec<Fault> = findings.filter_map(fault).collect();
        let distinct = BTreeSet::from_iter(found.iter().cloned());
        assert_eq!(
            distinct
                .symmetric_difference(&expected)
                .take(9)
                .collect::<Vec<_>>(),
            [] as [&Fault; 0]
        );
        assert_eq!(found.len(), expected.len());
    }
    assert_eq!(std::fs::read_dir(temporary.path()).unwrap().count(), 0);
}

#[test]
fn a_list_that_is_cut_has_the_true_count_and_does_not_depend_on_threads_or_memory() {
    let folder = tempfile::tempdir().unwrap();
    let expected = generate(folder.path(), 2, [30_000, 100].into_iter());
    let [one, other] = [
        ["--jobs=1", "--memory=1GiB"],
        ["--jobs=5", "--memory=20KiB"],
    ]
    .map(|[jobs, memory]| {
        report(&check(
            folder.path(),
            folder.path(),
            &[jobs, memory, "--max-findings=5"],
        ))
    });
    assert_eq!(one, other);
    assert_eq!(one["counts"]["errors"], expected.len());
    assert!(one["findings"].as_array().unwrap().len() < 50);
}

#[test]
fn keys_that_cannot_be_spilled_give_an_error_and_no_verdict() {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), 3, [100].into_iter());
    let nowhere = folder.path().join("nowhere");
    report(&check(folder.path(), &nowhere, &[]));
    let output = check(folder.path(), &nowhere, &["--memory", "0"]);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(2), &b""[..])
    );
    assert!(
        message.contains("cannot check `a.siard`: a temporary file in `")
            && message.contains("nowhere"),
        "{message}"
    );
}

#[test]
fn keys_that_cannot_be_spilled_stop_a_comparison_of_profiles() {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), 3, [100].into_iter());
    let compare = |memory| {
        let mut command = command_in(
            folder.path(),
            &["diff", "siard", "siard", "a.siard", "--memory", memory],
        );
        command
            .envs(["TMPDIR", "TMP"].map(|name| (name, folder.path().join("nowhere"))))
            .output()
            .unwrap()
    };
    assert_eq!(compare("1GiB").status.code(), Some(0));
    let output = compare("0");
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(
        message.contains("cannot check `a.siard`: a temporary file in `"),
        "{message}"
    );
}
