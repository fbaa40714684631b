//! Many packages in one run, and `--output`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use crate::command::{PROJECT, arkrule, arkrule_in, command_in, folder_with, piped};

const PROFILE: &str = r#"profile texts "Texts only"
include "more.rules""#;
const RULES: &str = r#"rule TEXT MUST "Files are texts" {
  in package
  for //file { assert ends-with(@name, ".txt") else "`{@name}` is no text" }
}"#;

fn archive() -> tempfile::TempDir {
    folder_with(&[
        ("p.rules", PROFILE),
        ("more.rules", RULES),
        ("good/a.txt", "a"),
        ("bad ä/METS.xml", "<mets/>"),
    ])
}

fn check(folder: &Path, arguments: &[&str]) -> crate::command::Run {
    arkrule_in(folder, &[&["check", "-p", "p.rules"], arguments].concat())
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = entries.collect();
    names.sort();
    names
}

#[test]
fn results_keep_the_order_of_the_input_whatever_the_jobs() {
    let folder = archive();
    let slow = format!("{PROJECT}/profiles");
    let paths: Vec<&str> = [&slow, "bad ä", "good", "absent"]
        .into_iter()
        .chain(["good", "bad ä"].repeat(150))
        .collect();
    let with_jobs = |jobs| {
        check(
            folder.path(),
            &[&["--format", "json", "--jobs", jobs], &paths[..]].concat(),
        )
    };
    let serial = with_jobs("1");
    let lines = serial.json_lines();
    assert_eq!(
        lines
            .iter()
            .map(|line| line["path"].as_str().unwrap())
            .collect::<Vec<_>>(),
        paths
    );
    assert_eq!(
        [1, 2, 3].map(|index| lines[index]["valid"] == true),
        [false, true, false]
    );
    assert_eq!(
        serial.stderr,
        format!("error: {}\n", lines[3]["error"].as_str().unwrap())
    );
    assert!(serial.code == 2 && serial.stderr.contains("cannot open `absent`"));
    for jobs in ["2", "16"] {
        assert!(with_jobs(jobs).stdout == serial.stdout, "--jobs {jobs}");
    }
}

#[test]
fn a_batch_reports_what_single_runs_do() {
    let siard = "examples/harbour/representations/rep1/data/harbour.siard";
    let paths = ["examples/harbour-faulty", siard, "examples/harbour"];
    let singly: String = paths
        .map(|path| arkrule(&["check", "--format", "json", path]).stdout)
        .concat();
    for jobs in ["1", "6"] {
        let batch = arkrule(
            &[
                &["check", "--format", "json", "--jobs", jobs],
                &paths[..],
                &paths[..],
            ]
            .concat(),
        );
        assert!(
            batch.code == 1 && batch.stdout == singly.repeat(2),
            "--jobs {jobs}: {}",
            batch.stderr
        );
    }
}

#[test]
fn a_profile_that_fails_for_one_package_spares_the_others() {
    let run = arkrule(&[
        "check",
        "--format",
        "json",
        "--set",
        "no-such=1",
        "examples/harbour",
        "examples/harbour-faulty",
    ]);
    assert_eq!((run.code, run.json_lines().len()), (2, 2));
    assert!(
        run.stderr
            .contains("the profile for `examples/harbour-faulty` does not compile"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_list_comes_from_a_file_or_a_pipe_after_the_other_paths() {
    let folder = archive();
    let list = "\u{FEFF}bad ä\r\n\r\ngood\r\n";
    fs::write(folder.path().join("list"), list).unwrap();
    let expected = check(folder.path(), &["good", "bad ä", "good"]);
    assert_eq!(expected.code, 1);
    assert_eq!(
        check(folder.path(), &["--files-from", "list", "good"]).stdout,
        expected.stdout
    );
    let run = piped(
        folder.path(),
        &["check", "-p", "p.rules", "good", "--files-from", "-"],
        list.as_bytes(),
    );
    assert_eq!((run.code, run.stdout), (1, expected.stdout));
}

#[test]
fn bad_options_give_their_cause_and_no_report() {
    let folder = archive();
    fs::write(folder.path().join("empty"), "\n").unwrap();
    for (arguments, cause) in [
        (
            ["--files-from", "empty"],
            "cannot use `empty` for `--files-from`: it names no path",
        ),
        (
            ["--files-from", "absent"],
            "cannot use `absent` for `--files-from`",
        ),
        (
            ["--lob-root", "absent"],
            "cannot use `absent` for `--lob-root`",
        ),
        (["--jobs", "0"], "--jobs"),
        (["--fail-on", "warnings"], "--fail-on"),
        (
            ["--output", "absent/report"],
            "cannot write to `absent/report`",
        ),
        (["--output", "."], "it names a folder"),
        (["--output", "new/"], "it names a folder"),
    ] {
        let run = check(folder.path(), &[&arguments[..], &["good"]].concat());
        assert!(
            run.code == 2 && run.stdout.is_empty() && run.stderr.contains(cause),
            "{arguments:?}: {}",
            run.stderr
        );
    }
}

#[test]
fn the_output_file_is_the_report_and_nothing_else_is_left() {
    let folder = archive();
    let before = names(folder.path());
    let report = folder.path().join("report");
    assert_eq!(check(folder.path(), &["absent", "-o", "report"]).code, 2);
    assert_eq!(names(folder.path()), before);
    for format in ["text", "json"] {
        let run = check(
            folder.path(),
            &["bad ä", "--format", format, "--output", "report"],
        );
        assert_eq!(
            (run.code, run.stdout.as_str(), run.stderr.as_str()),
            (1, "", "")
        );
        assert_eq!(
            fs::read_to_string(&report).unwrap(),
            check(folder.path(), &["bad ä", "--format", format]).stdout
        );
    }
    assert_eq!(
        names(folder.path()),
        [before, vec!["report".to_owned()]].concat()
    );
}

#[test]
fn no_input_is_written_into_or_over() {
    let folder = archive();
    let files = [
        ("w.yaml", "[]"),
        ("list", "good"),
        ("a.zip", "z"),
        ("a.siard_part001", "1"),
        ("a.siard_part002", "2"),
    ];
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    for (input, output) in [
        (&["good"][..], "good/report"),
        (&["good"], "bad ä/../good/a.txt"),
        (&["bad ä/METS.xml"], "bad ä/report"),
        (&["--files-from", "list"], "good/report"),
        (&["--files-from", "list"], "list"),
        (&["a.zip"], "./a.zip"),
        (&["a.siard_part001"], "a.siard_part002"),
        (&["good"], "more.rules"),
        (&["good", "--waivers", "w.yaml"], "w.yaml"),
    ] {
        let before = fs::read(folder.path().join(output)).ok();
        let run = check(folder.path(), &[input, &["--output", output]].concat());
        assert!(
            run.code == 2 && run.stderr.contains("which is never changed"),
            "{output}: {}",
            run.stderr
        );
        assert_eq!(
            fs::read(folder.path().join(output)).ok(),
            before,
            "{output}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = archive();
    let arguments = [
        &["check", "-p", "p.rules", "--format", "json"][..],
        &["good"; 2000],
    ]
    .concat();
    let mut child = command_in(folder.path(), &arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(first.contains(r#""valid":true"#));
    assert_eq!((output.status.code(), output.stderr), (Some(2), Vec::new()));
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    #[test]
    fn links_and_permissions_are_kept() {
        let folder = archive();
        let at = |name| folder.path().join(name);
        let mode = |name| fs::metadata(at(name)).unwrap().permissions().mode() & 0o777;
        symlink("report", at("link")).unwrap();
        assert_eq!(check(folder.path(), &["good", "-o", "link"]).code, 0);
        assert_eq!(mode("report"), mode("p.rules"));
        fs::set_permissions(at("report"), fs::Permissions::from_mode(0o640)).unwrap();
        assert_eq!(check(folder.path(), &["bad ä", "-o", "link"]).code, 1);
        assert!(
            at("link").is_symlink()
                && fs::read_to_string(at("report"))
                    .unwrap()
                    .contains("not valid")
        );
        assert_eq!(mode("report"), 0o640);

        symlink("good/new", at("inward")).unwrap();
        assert_eq!(check(folder.path(), &["good", "-o", "inward"]).code, 2);
        assert_eq!(names(&at("good")), ["a.txt"]);
    }

    #[test]
    fn devices_and_open_files_are_written_to_in_place() {
        let folder = archive();
        let expected = check(folder.path(), &["good"]).stdout;
        for name in ["-", "/dev/stdout", "/dev/fd/1"] {
            assert_eq!(
                check(folder.path(), &["good", "-o", name]).stdout,
                expected,
                "{name}"
            );
        }
        let log = folder.path().join("log");
        fs::write(&log, "earlier\n").unwrap();
        let mut command = command_in(
            folder.path(),
            &["check", "-p", "p.rules", "good", "-o", "/dev/stderr"],
        );
        assert!(
            command
                .stderr(fs::File::options().append(true).open(&log).unwrap())
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(
            fs::read_to_string(log).unwrap(),
            format!("earlier\n{expected}")
        );
    }

    #[test]
    fn a_signal_leaves_the_earlier_report_and_no_other_file() {
        let folder = archive();
        let report = folder.path().join("report");
        // The errors fill their pipe, which holds the run in its middle.
        let arguments = [
            &["check", "-p", "p.rules", "-o", "report", "good"][..],
            &["absent"; 5000],
        ]
        .concat();
        for signal in ["INT", "TERM", "KILL"] {
            fs::write(&report, "earlier").unwrap();
            let before = names(folder.path());
            let mut child = command_in(folder.path(), &arguments)
                .stderr(Stdio::piped())
                .spawn()
                .unwrap();
            let mut errors = BufReader::new(child.stderr.take().unwrap()).lines();
            errors.next().unwrap().unwrap();
            let kill = format!("kill -{signal} {}", child.id());
            assert!(
                std::process::Command::new("sh")
                    .args(["-c", &kill])
                    .status()
                    .unwrap()
                    .success()
            );
            errors.for_each(drop);
            let has_died = child.wait().unwrap().signal().is_some();
            // A shell has its background jobs ignore SIGINT.
            assert!(has_died || signal == "INT");
            assert_eq!(
                fs::read_to_string(&report).unwrap() == "earlier",
                has_died,
                "{signal}"
            );
            assert_eq!(names(folder.path()), before, "{signal}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_file_that_takes_no_more_is_named() {
    let run = crate::command::arkrule(&[
        "check",
        "examples/harbour",
        "--profile",
        "mets",
        "--output",
        "/dev/full",
    ]);
    assert_eq!(
        (run.code, run.stderr.as_str()),
        (
            2,
            "error: cannot write to `/dev/full`: no space left on device\n"
        )
    );
}
