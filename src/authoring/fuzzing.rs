//! What the targets in .ci/fuzz/ do with an input. Each panics if something that must hold does
//! not.
//!
//! `cargo test` runs them on .ci/fuzz/seeds, which also keeps the inputs that once made them fail.

#![allow(clippy::unwrap_used)]

use std::collections::BTreeMap;
use std::sync::LazyLock;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::base::limits::Limits;
use crate::base::paths::split_path;
use crate::base::text::{decode_text, with_line_feeds};
use crate::engine::check::{CheckOptions, check_package, with_environment};
use crate::engine::eval::{Evaluator, Halt};
use crate::language::compile::{CompileOptions, MemoryStore, Profile, built_in_names};
use crate::language::syntax::{Item, ItemKind, Parent, format_profile, parse_profile};
use crate::read::documents::Kind;
use crate::read::package::{Package, Resolution};
use crate::read::siard::data::{self, ScanOptions};
use crate::read::siard::{self, METADATA_PATH, SiardFile, fixture, scan};

const METS: &str = r#"<?p q?><mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" OBJID="ip">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z"><agent><name>Å <!-- c -->b</name></agent></metsHdr>
  <fileSec><fileGrp ID="g"><file ID="1" SIZE="2"><FLocat xlink:href="a%20b/ä.txt"/></file><file ID="1"/></fileGrp></fileSec>
  <structMap><div><fptr FILEID="g"/><fptr FILEID="1"/><div/><div/><div/><div/><div/><div/><div/><div/></div></structMap>
</mets>"#;

static PACKAGE: LazyLock<Package> = LazyLock::new(|| {
    let others = [
        "a b/ä.txt",
        "a b/o\u{308}",
        "a+b",
        "%41",
        "x:y",
        "r/A#b",
        "r/s/t",
    ]
    .map(|path| (path, "a\n"));
    let files = others.into_iter().chain([("METS.xml", METS)]);
    Package::in_memory(
        "ip",
        files
            .map(|(path, text)| (path.to_owned(), text.into()))
            .collect(),
    )
});

/// Little work is allowed, so that a costly input is refused and not taken for a hang.
fn options() -> CheckOptions {
    CheckOptions {
        limits: Limits {
            work: 50_000,
            ..Limits::default()
        },
        ..CheckOptions::default()
    }
}

/// Beside the input lies a small profile that it may extend.
fn compile(text: &[u8]) -> Option<Profile> {
    let store = MemoryStore::default()
        .with_file(
            "parent.rules",
            include_bytes!("../../.ci/fuzz/parent.rules"),
        )
        .with_file("input.rules", text);
    Profile::load(&["input.rules"], &CompileOptions::reading(store))
        .inspect_err(|error| assert!(!error.render(false).is_empty()))
        .ok()
}

/// Compiling a built-in profile would take most of the fuzzer's time.
fn extends_built_in(item: &Item) -> bool {
    let ItemKind::Extends(parents) = &item.kind else {
        return false;
    };
    parents.iter().any(|parent| match parent {
        Parent::BuiltIn(name) => built_in_names().contains(&name.text),
        Parent::File(_) => false,
    })
}

/// Any text gives diagnostics or a profile that runs, and what parses can be laid out, once and for
/// all.
pub fn profile(input: &[u8]) {
    let text = with_line_feeds(&decode_text(input.to_vec()).unwrap_or_default());
    let depth = Limits::default().expression_depth;
    let (items, errors) = parse_profile(&text, depth);
    if !items.iter().any(extends_built_in)
        && let Some(profile) = compile(input)
    {
        for warning in &profile.warnings {
            assert!(!warning.render(false).is_empty());
        }
        check_package(&PACKAGE, &profile, &options()).unwrap();
    }
    if errors.is_empty() {
        let formatted = format_profile(&text, depth).unwrap();
        assert_eq!(format_profile(&formatted, depth).unwrap(), formatted);
    }
}

/// In either mode, an expression has the same value with the optimiser and without it.
pub fn expression(input: &[u8]) {
    static SCOPES: LazyLock<[Profile; 2]> = LazyLock::new(|| {
        let declarations = r#"namespace xlink = "http://www.w3.org/1999/xlink" vocabulary v = ("1", "g")
            let $all = //* define f($x) = //*[@ID = $x] define r($n) = if $n > 0 then r($n - 1) else ."#;
        ["", "xpath 2.0"]
            .map(|mode| compile(format!("profile scope {mode} {declarations}").as_bytes()).unwrap())
    });
    for scope in SCOPES.iter() {
        compare_evaluations(scope, &String::from_utf8_lossy(input));
    }
}

fn compare_evaluations(scope: &Profile, text: &str) {
    let compiled = |plain_evaluation| {
        scope.query(
            text,
            &CompileOptions {
                plain_evaluation,
                ..Default::default()
            },
        )
    };
    let (Ok(optimised), Ok(plain)) = (compiled(false), compiled(true)) else {
        return;
    };
    with_environment(&PACKAGE, &options(), |environment| {
        let root = environment.documents.all(&Kind::PackageMets)[0]
            .unwrap()
            .root();
        let [optimised, plain] = [&optimised, &plain].map(|query| -> Result<_, Halt> {
            let value =
                Evaluator::new(&query.program, environment).evaluate_at(&query.expression, root)?;
            Ok((
                value
                    .nodes()
                    .filter(|nodes| !nodes.is_empty())
                    .map(<[_]>::to_vec),
                value.texts().collect::<Vec<_>>(),
            ))
        });
        // One of them may skip the part that has no value, or run out of work.
        if let (Ok(optimised), Ok(plain)) = (optimised, plain) {
            assert_eq!(optimised, plain);
        }
    });
}

/// An href never leads out of the package, and a file of any name is found when its name is
/// encoded.
pub fn href(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    for folder in ["", "r", "r/s"] {
        if let Resolution::Found(file) | Resolution::Backslashes(file) | Resolution::Case(file) =
            PACKAGE.resolve(folder, &text)
        {
            assert_eq!(PACKAGE.file(PACKAGE.path(file)), Some(file));
        }
    }
    let escaping = PACKAGE.resolve("r", &format!("../../{text}"));
    assert!(matches!(escaping, Resolution::Outside), "{escaping:?}");
    let package = Package::in_memory("ip", BTreeMap::from([(format!("r/{text}"), Vec::new())]));
    for file in package.files() {
        let (folder, name) = split_path(package.path(file));
        let encoded = utf8_percent_encode(name, NON_ALPHANUMERIC).to_string();
        // A name like `d:\a` is possible on Unix, but as an href it is a path on another machine.
        let is_drive_path =
            matches!(name.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic());
        let expected = if is_drive_path {
            Resolution::Outside
        } else {
            Resolution::Found(file)
        };
        assert_eq!(package.resolve(folder, &encoded), expected);
    }
}

/// What the plain reader accepts, the full parser reads as the same tree.
pub fn xml(input: &[u8]) {
    crate::read::xml::assert_readers_agree(&String::from_utf8_lossy(input));
}

/// Any bytes in the place of a table give facts, and those that are not well-formed are damaged or
/// invalid.
pub fn table(input: &[u8]) {
    if !facts_of_table(input)
        .iter()
        .any(|fact| fact.starts_with("problem ") || fact.starts_with("violation "))
    {
        crate::read::xml::parse(input.to_vec(), "t.xml", None, &Limits::default()).unwrap();
    }
}

/// The whole pass, with the checks of validity, cells, keys and LOBs, on a SIARD file that is
/// opened once.
fn facts_of_table(xml: &[u8]) -> Vec<String> {
    static HOLDER: LazyLock<Package> = LazyLock::new(|| {
        let entries: [(&str, &[u8]); 2] = [
            (
                "content/s/t/t.xsd",
                include_bytes!("../../.ci/fuzz/database/table.xsd"),
            ),
            (
                METADATA_PATH,
                include_bytes!("../../.ci/fuzz/database/metadata.xml"),
            ),
        ];
        fixture::package([("db.siard", fixture::zip(&entries))])
    });
    static FILE: LazyLock<SiardFile<'_>> =
        LazyLock::new(|| siard::find(&HOLDER, &Limits::default()).remove(0));
    let database = FILE.database().unwrap();
    fixture::facts(&data::describe(
        &FILE,
        database,
        &ScanOptions::default(),
        &mut [],
        |observer| {
            vec![scan::read_bytes(
                xml,
                &FILE,
                database,
                &database.tables[0],
                observer.watcher(),
            )]
        },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_passes_its_target() {
        let targets = [
            ("profile", profile as fn(&[u8])),
            ("expression", expression),
            ("href", href),
            ("table", table),
            ("xml", xml),
        ];
        for (name, target) in targets {
            let seeds = std::fs::read_dir(format!(
                "{}/.ci/fuzz/seeds/{name}",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap();
            assert!(
                seeds
                    .map(|seed| target(&std::fs::read(seed.unwrap().path()).unwrap()))
                    .count()
                    > 0
            );
        }
    }

    #[test]
    fn the_table_target_reaches_each_check() {
        let found = |xml: &[u8], wanted: &str| {
            facts_of_table(xml)
                .iter()
                .any(|fact| fact.starts_with(wanted))
        };
        let sound = include_bytes!("../../.ci/fuzz/seeds/table/every-type");
        let faulty = include_bytes!("../../.ci/fuzz/seeds/table/faults");
        assert!(!found(sound, "problem ") && !found(sound, "violation "));
        assert!(
            ["duplicate ", "orphan ", "lob "]
                .iter()
                .all(|fact| found(faulty, fact))
        );
        let broken = b"<table xmlns='urn:t'><row><c1>x</c1></row>";
        assert!(
            ["problem ", "violation ", "fault "]
                .iter()
                .all(|fact| found(broken, fact))
        );
    }

    #[test]
    fn the_profile_target_reaches_inheritance() {
        for seed in [
            include_str!("../../.ci/fuzz/seeds/profile/templates"),
            include_str!("../../.ci/fuzz/seeds/profile/checks"),
        ] {
            assert!(compile(seed.as_bytes()).is_some(), "{seed}");
        }
        let seed = include_str!("../../.ci/fuzz/seeds/profile/inheritance");
        assert!(
            !parse_profile(seed, Limits::default().expression_depth)
                .0
                .iter()
                .any(extends_built_in)
        );
        assert_eq!(compile(seed.as_bytes()).unwrap().layers.len(), 2);
    }
}
