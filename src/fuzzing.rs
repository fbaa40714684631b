//! What the targets in .ci/fuzz/ do with an input. Each panics if something that must hold does not.
//!
//! `cargo test` runs them on .ci/fuzz/seeds, which also keeps the inputs that once made them fail.

#![allow(clippy::unwrap_used)]

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::sync::LazyLock;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::check::{CheckOptions, check_package, with_environment};
use crate::compile::{CompileOptions, Profile};
use crate::documents::Kind;
use crate::eval::{Evaluator, Halt};
use crate::limits::Limits;
use crate::package::{Package, Resolution, split_path};
use crate::syntax::{format_profile, parse_profile};

const METS: &str = r#"<?p q?><mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" OBJID="ip">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z"><agent><name>Å <!-- c -->b</name></agent></metsHdr>
  <fileSec><fileGrp ID="g"><file ID="1" SIZE="2"><FLocat xlink:href="a%20b/ä.txt"/></file><file ID="1"/></fileGrp></fileSec>
  <structMap><div><fptr FILEID="g"/><fptr FILEID="1"/><div/><div/><div/><div/><div/><div/><div/><div/></div></structMap>
</mets>"#;

static PACKAGE: LazyLock<Package> = LazyLock::new(|| {
    let others = ["a b/ä.txt", "a b/o\u{308}", "a+b", "%41", "x:y", "r/A#b", "r/s/t"].map(|path| (path, "a\n"));
    let files = others.into_iter().chain([("METS.xml", METS)]);
    Package::in_memory("ip", files.map(|(path, text)| (path.to_owned(), text.into())).collect())
});

/// Little work is allowed, so that a costly input is refused and not taken for a hang.
fn options() -> CheckOptions {
    CheckOptions { limits: Limits { work: 50_000, ..Limits::default() }, ..CheckOptions::default() }
}

fn compile(text: &[u8]) -> Option<Profile> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input.rules");
    std::fs::write(&path, text).unwrap();
    let compiled = Profile::load(&[path.to_str().unwrap()], &CompileOptions::default());
    compiled.inspect_err(|error| assert!(!error.render(false).is_empty())).ok()
}

/// Any text gives diagnostics or a profile that runs, and what parses can be laid out, once and for all.
pub fn profile(input: &[u8]) {
    let text = String::from_utf8_lossy(input).replace('\r', "");
    // It would read files of this machine.
    if ["\"/", "'/", "../"].iter().any(|path| text.contains(path))
        && (text.contains("include") || text.contains("extends"))
    {
        return;
    }
    if let Some(profile) = compile(input) {
        profile.warnings.iter().for_each(|warning| assert!(!warning.render(false).is_empty()));
        check_package(&PACKAGE, &profile, &options());
    }
    let depth = Limits::default().expression_depth;
    if parse_profile(&text, depth).1.is_empty() {
        let formatted = format_profile(&text, depth).unwrap();
        assert_eq!(format_profile(&formatted, depth).unwrap(), formatted);
    }
}

/// An expression has the same value with the optimiser and without it.
pub fn expression(input: &[u8]) {
    static SCOPE: LazyLock<Profile> = LazyLock::new(|| {
        let declarations = r#"profile scope namespace xlink = "http://www.w3.org/1999/xlink" vocabulary v = ("1", "g")
            let $all = //* define f($x) = //*[@ID = $x] define r($n) = if $n > 0 then r($n - 1) else ."#;
        compile(declarations.as_bytes()).unwrap()
    });
    let text = String::from_utf8_lossy(input);
    let compiled = |plain_evaluation| SCOPE.query(&text, &CompileOptions { plain_evaluation, ..Default::default() });
    let (Ok(optimised), Ok(plain)) = (compiled(false), compiled(true)) else { return };
    with_environment(&PACKAGE, &options(), |environment| {
        let root = environment.documents.all(&Kind::PackageMets)[0].unwrap().root();
        let [optimised, plain] = [&optimised, &plain].map(|query| -> Result<_, Halt> {
            let value = Evaluator::new(&query.program, environment).evaluate_at(&query.expression, root)?;
            Ok((value.nodes().filter(|nodes| !nodes.is_empty()).map(<[_]>::to_vec), value.texts().collect::<Vec<_>>()))
        });
        // One of them may skip the part that has no value, or run out of work.
        if let (Ok(optimised), Ok(plain)) = (optimised, plain) {
            assert_eq!(optimised, plain);
        }
    });
}

/// An href never leads out of the package, and a file of any name is found when its name is encoded.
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
        let is_drive_path = matches!(name.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic());
        let expected = if is_drive_path { Resolution::Outside } else { Resolution::Found(file) };
        assert_eq!(package.resolve(folder, &encoded), expected);
    }
}

/// Any bytes in the place of a table give a report, and those that are not well-formed give an error.
pub fn table(input: &[u8]) {
    static SIARD: LazyLock<Profile> = LazyLock::new(|| {
        let mut profile = Profile::load(&["siard"], &CompileOptions::default()).unwrap();
        // Only the rules on the data can change with the input.
        let others = profile.rules.iter_mut().filter(|rule| !rule.uses.kinds.contains(&Kind::SiardData));
        others.for_each(|rule| rule.disabled_because = Some(String::new()));
        profile
    });
    let entries: [(&str, &[u8]); 3] = [
        ("content/s/t/t.xml", input),
        ("content/s/t/t.xsd", include_bytes!("../.ci/fuzz/database/table.xsd")),
        ("header/metadata.xml", include_bytes!("../.ci/fuzz/database/metadata.xml")),
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        archive.write_all(bytes).unwrap();
    }
    let files = BTreeMap::from([("db.siard".to_owned(), archive.finish().unwrap().into_inner())]);
    let report = check_package(&Package::in_memory("ip", files), &SIARD, &CheckOptions::default());
    if report.valid {
        crate::xml::parse(input.to_vec(), "t.xml", None, &Limits::default()).unwrap();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_passes_its_target() {
        let targets = [("profile", profile as fn(&[u8])), ("expression", expression), ("href", href), ("table", table)];
        for (name, target) in targets {
            let seeds = std::fs::read_dir(format!("{}/.ci/fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            assert!(seeds.map(|seed| target(&std::fs::read(seed.unwrap().path()).unwrap())).count() > 0);
        }
    }
}
