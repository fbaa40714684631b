//! Checks packages on a thread each, with one compiled profile, and lists their errors.
//!
//! `cargo run --example ingest -- examples/harbour examples/harbour-faulty`

use std::process::ExitCode;
use std::thread;

use arkrule::{Checker, Report, Severity};

fn main() -> Result<ExitCode, arkrule::Error> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let decisions = decide_all(&paths)?;
    decisions
        .iter()
        .for_each(|decision| println!("{}", decision.text));
    Ok(if decisions.iter().all(|decision| decision.is_accepted) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

struct Decision {
    is_accepted: bool,
    text: String,
}

fn decide_all(paths: &[String]) -> Result<Vec<Decision>, arkrule::Error> {
    let checker = &Checker::builder().profile("cits-siard-1.0").build()?;
    let decide = |path: &String| match checker.check(path) {
        Ok(report) => Decision {
            is_accepted: report.valid,
            text: describe(&report),
        },
        Err(error) => Decision {
            is_accepted: false,
            text: error.to_string(),
        },
    };
    Ok(thread::scope(|scope| {
        let threads: Vec<_> = paths
            .iter()
            .map(|path| scope.spawn(move || decide(path)))
            .collect();
        threads
            .into_iter()
            .map(|thread| {
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    }))
}

/// Names and messages hold the package's own text, which `{:?}` makes safe for a terminal.
fn describe(report: &Report) -> String {
    let errors = report
        .findings
        .iter()
        .filter(|found| found.severity == Severity::Error && found.waived.is_none());
    let lines: String = errors
        .map(|error| {
            format!(
                "\n  {} in {:?}: {:?}",
                error.rule, error.file, error.message
            )
        })
        .collect();
    format!("{:?} is {}{lines}", report.package, report.verdict())
}

#[test]
fn the_sound_package_alone_is_accepted() {
    let paths = ["harbour", "harbour-faulty", "absent"]
        .map(|name| format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR")));
    let decisions = decide_all(&paths).unwrap();
    assert_eq!(
        decisions
            .iter()
            .map(|decision| decision.is_accepted)
            .collect::<Vec<_>>(),
        [true, false, false]
    );
    assert!(
        decisions[1].text.contains("is not valid\n")
            && decisions[1].text.contains("CSIP71 in \"METS.xml\"")
    );
    assert!(decisions[2].text.starts_with("cannot open"));
}
