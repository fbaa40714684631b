//! The library, as a program outside the crate sees it.

use arkrule::{Checker, ErrorKind, Limits, Outcome, Report, Severity};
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
