//! The library, as a program outside the crate sees it.

use arkrule::{
    Checker, ErrorKind, Format, Limits, Outcome, Report, Severity, Writer, WriterOptions,
};
use rayon::prelude::*;

use crate::command::{PROJECT, arkrule, folder_with};

fn example(name: &str) -> String {
    format!("{PROJECT}/examples/{name}")
}

#[test]
#[allow(
    clippy::disallowed_methods,
    reason = "a program has its own use of rayon"
)]
fn one_checker_serves_many_threads_and_agrees_with_the_command() {
    let paths = [
        "harbour",
        "harbour-faulty",
        "harbour/representations/rep1/data/harbour.siard",
    ]
    .map(example);
    let expected = paths
        .each_ref()
        .map(|path| arkrule(&["check", "--format", "json", path]).json());
    let checker = Checker::builder().build().unwrap();
    let agrees = |index: usize| {
        serde_json::to_value(checker.check(&paths[index % 3]).unwrap()).unwrap()
            == expected[index % 3]
    };
    std::thread::scope(|scope| {
        (0..6).for_each(|index| drop(scope.spawn(move || assert!(agrees(index)))))
    });
    for threads in [1, 4] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        assert!(pool.install(|| (0..9).into_par_iter().all(agrees)));
    }
}

#[test]
fn findings_are_typed_and_survive_json() {
    let profile = r#"profile sizes "Sizes" param most = 9
        rule SIZE SHOULD "Files are small" { in package for //file { assert @size <= $most else "{@size} bytes" } }"#;
    let folder = folder_with(&[("p.rules", profile), ("ip/a.txt", "abc")]);
    let builder = Checker::builder().profile(folder.path().join("p.rules").to_str().unwrap());
    let check = |builder: arkrule::CheckerBuilder| {
        builder
            .build()
            .unwrap()
            .check(folder.path().join("ip"))
            .unwrap()
    };
    assert_eq!(check(builder.clone()).rules[0].outcome, Outcome::Passed);

    let report = check(builder.clone().set("most", "2"));
    let finding = &report.findings[0];
    assert_eq!(
        (finding.severity, &*finding.file, &*finding.message),
        (Severity::Warning, "a.txt", "3 bytes")
    );
    assert_eq!(
        (report.verdict(), report.settings["most"].as_str()),
        ("valid", "2")
    );
    let read: Report = serde_json::from_str(&serde_json::to_string(&report).unwrap()).unwrap();
    assert_eq!(
        (read.findings, read.counts),
        (report.findings, report.counts)
    );

    let mut limits = Limits::default();
    limits.work = 1;
    assert!(
        check(builder.limits(limits)).findings[0]
            .message
            .contains("--max-work")
    );
}

#[test]
fn errors_have_a_kind_and_name_their_cause() {
    let folder = folder_with(&[("notes.7z", "")]);
    let (builder, checker) = (Checker::builder, Checker::builder().build().unwrap());
    for (error, kind, words) in [
        (
            builder().profile("siadr").build().unwrap_err(),
            ErrorKind::Profile,
            "did you mean `siard`?",
        ),
        (
            builder().skip("NO_SUCH").build().unwrap_err(),
            ErrorKind::Options,
            "no rule `NO_SUCH`",
        ),
        (
            builder().waivers("absent.yaml").build().unwrap_err(),
            ErrorKind::Waivers,
            "`absent.yaml`",
        ),
        (
            checker.check(folder.path().join("absent")).unwrap_err(),
            ErrorKind::Path,
            "cannot open",
        ),
    ] {
        let kind_found = error.kind();
        let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
        assert!(
            kind_found == kind && boxed.to_string().contains(words),
            "{boxed}"
        );
    }
}

#[test]
fn only_the_command_names_its_flags() {
    let folder = folder_with(&[("p.rules", "profile p param n = 1 let $a = (((1)))")]);
    let path = folder.path().join("p.rules");
    let path = path.to_str().unwrap();
    let builder = || Checker::builder().profile(path);
    let mut shallow = arkrule::Limits::default();
    shallow.expression_depth = 1;
    let mut flat = arkrule::Limits::default();
    flat.inheritance_depth = 0;
    for (builder, flag, value) in [
        (builder().set("n", "x"), "--set", "n=x"),
        (builder().only("A"), "--only", "A"),
        (builder().skip("A["), "--skip", "A["),
        (builder().limits(shallow), "--max-expression-depth", "1"),
        (builder().limits(flat), "--max-inheritance-depth", "0"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(!message.contains("`--"), "{message}");
        let run = crate::command::arkrule(&["check", "examples/harbour", "-p", path, flag, value]);
        crate::command::assert_says(&run, 2, &[&format!("`{flag}")]);
    }
}

#[test]
fn warnings_of_the_compiler_are_handed_over() {
    let profile =
        r#"profile slip "Slip" rule A MUST "A" { in package-mets for //mdref { assert @ID } }"#;
    let folder = folder_with(&[("p.rules", profile)]);
    let checker = Checker::builder()
        .profile(folder.path().join("p.rules").to_str().unwrap())
        .build()
        .unwrap();
    assert!(matches!(&checker.warnings()[..], [warning] if warning.contains("mdRef")));
}

fn written(format: Format, report: &Report) -> String {
    let mut writer = Writer::new(format, WriterOptions::default(), Vec::new());
    writer.report(report).unwrap();
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

#[test]
fn every_format_is_written_as_the_command_writes_it() {
    let path = example("harbour-faulty");
    let checker = Checker::builder().contents(true).build().unwrap();
    let report = checker.check(&path).unwrap();
    let changing = regex::Regex::new(r"\d{4}-\d\d-\d\dT[\d:.]+Z?|[0-9a-f-]{36}").unwrap();
    for name in Format::names() {
        let own = written(Format::from_name(name).unwrap(), &report);
        let expected = arkrule(&["check", "--format", name, &path]).stdout;
        assert_eq!(
            changing.replace_all(&own, ""),
            changing.replace_all(&expected, ""),
            "{name}"
        );
    }
}

#[test]
fn a_stored_report_keeps_its_places_in_sarif() {
    let layer = r#"profile p rule A MUST "t" { in siard-metadata for //table { assert false() } }"#;
    let checker = Checker::builder().with_text("p", layer).build().unwrap();
    let report = checker.check(example("harbour-faulty")).unwrap();
    assert!(report.findings.iter().any(|one| one.file.contains("!/")));
    let stored = serde_json::from_str(&written(Format::Json, &report)).unwrap();
    assert_eq!(
        written(Format::Sarif, &stored),
        written(Format::Sarif, &report)
    );
}

#[test]
fn a_text_stands_in_for_a_file_and_never_for_a_built_in_profile() {
    let rule =
        |id: &str| format!("profile {id}\nrule {id} MUST 't' {{ in package assert false() }}");
    let folder = folder_with(&[("base.rules", &rule("base"))]);
    let beside = folder.path().join("top.rules");
    let checker = Checker::builder()
        .profile_text("mets", rule("own"))
        .with_text("added", rule("added"))
        .profile_text(beside.to_str().unwrap(), "profile top extends 'base.rules'");
    let report = checker.build().unwrap().check(example("harbour")).unwrap();
    let sources: Vec<&str> = report.findings.iter().map(|one| &*one.source).collect();
    assert_eq!(sources.len(), 3);
    assert!(sources.contains(&"mets.rules:2") && sources.contains(&"added.rules:2"));

    let twice = Checker::builder()
        .profile_text("a", rule("a"))
        .with_text("./a.rules", rule("b"));
    assert_eq!(twice.build().unwrap_err().kind(), ErrorKind::Options);
}

#[test]
fn a_broken_profile_gives_its_file_and_line() {
    let text = "profile p\n\nrule A MUST 't' { in package assert $unknown }";
    let error = Checker::builder()
        .profile_text("p", text)
        .build()
        .unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("p.rules"), Some(3)));
    let error = Checker::builder()
        .profile("no/p.rules")
        .build()
        .unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("no/p.rules"), None));
}
