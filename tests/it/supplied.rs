//! Packages whose files a program supplies.

use std::io;
use std::path::Path;

use arkrule::{ByteSource, Checker, ErrorKind, Files, Monitor, Report};

fn add_all(files: &mut Files, on_disk: &Path, path: &str) {
    if on_disk.is_file() {
        let bytes = std::fs::read(on_disk).unwrap();
        return files.add_file(path, bytes.len() as u64, bytes);
    }
    for entry in on_disk.read_dir().unwrap().map(Result::unwrap) {
        let below = format!("{path}/{}", entry.file_name().display());
        add_all(files, &entry.path(), &below);
    }
}

fn faulty_example() -> Files {
    let mut files = Files::default();
    let folder = Path::new("examples/harbour-faulty");
    add_all(&mut files, folder, "nowhere/harbour-faulty");
    files
}

fn check(files: &Files, path: &str) -> Result<Report, arkrule::Error> {
    let checker = Checker::builder().build()?;
    checker.check_among(files, path, &Monitor::default())
}

#[test]
fn supplied_files_give_the_findings_of_the_disk() {
    let checker = Checker::builder().build().unwrap();
    let siard = "harbour-faulty/representations/rep1/data/harbour.siard";
    for path in ["harbour-faulty", "harbour-faulty/METS.xml", siard] {
        let supplied = check(&faulty_example(), &format!("nowhere/{path}")).unwrap();
        let on_disk = checker.check(format!("examples/{path}")).unwrap();
        assert_eq!(supplied.findings, on_disk.findings, "{path}");
        assert_eq!(supplied.verdict(), on_disk.verdict(), "{path}");
    }
}

#[test]
fn the_disk_is_not_asked() {
    let error = check(&Files::default(), "examples/harbour").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Path);
}

#[test]
fn a_file_that_the_host_cannot_read_gives_no_verdict() {
    struct Gone;
    impl ByteSource for Gone {
        fn read_at(&self, _: &mut [u8], _: u64) -> io::Result<usize> {
            Err(io::ErrorKind::NotFound.into())
        }
    }
    for file in ["METS.xml", "documentation/submission_agreement.txt"] {
        let mut files = faulty_example();
        files.add_file(&format!("nowhere/harbour-faulty/{file}"), 9, Gone);
        let error = check(&files, "nowhere/harbour-faulty").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Machine, "{file}");
    }
}
