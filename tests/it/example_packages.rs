//! The example packages have the faults that their README lists, and the SIARD files hold what
//! their sources hold.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::command::arkrule;

type Entries = BTreeMap<String, Vec<u8>>;

const PACKAGES: [&str; 2] = ["harbour", "harbour-faulty"];
const DATABASE: &str = "representations/rep1/data/harbour.siard";

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("examples")
        .join(name)
}

#[cfg(test)]
fn read_folder(folder: &Path, prefix: &str, entries: &mut Entries) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), entries);
        } else {
            entries.insert(name, fs::read(entry.path()).unwrap());
        }
    }
}

fn sources() -> Entries {
    // Git cannot hold the empty folder that names the version.
    let mut entries = Entries::from([("header/siardversion/2.2/".to_owned(), Vec::new())]);
    read_folder(&example("harbour-database"), "", &mut entries);
    entries
}

#[test]
fn the_siard_files_agree_with_their_sources() {
    for package in PACKAGES {
        let mut archive =
            ZipArchive::new(fs::File::open(example(package).join(DATABASE)).unwrap()).unwrap();
        let mut entries = Entries::new();
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).unwrap();
            let name = entry.name().unwrap().into_owned();
            entry.read_to_end(entries.entry(name).or_default()).unwrap();
        }
        assert!(
            entries == sources(),
            "{package} is out of date; examples/README.md says how to rebuild it"
        );
    }
}

#[test]
fn the_packages_draw_an_error_or_a_warning_only_for_their_faults() {
    let faulty = [
        "METS_IDREF",
        "CSIP24",
        "CSIP58",
        "CSIP71",
        "CSIP118",
        "SIARD_16",
    ];
    for (package, expected) in PACKAGES.into_iter().zip([&[][..], &faulty]) {
        let report = arkrule(&["check", "--format", "json", &format!("examples/{package}")]).json();
        let faults = report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|finding| finding["severity"] != "info");
        assert_eq!(
            faults
                .map(|finding| finding["rule"].as_str().unwrap())
                .collect::<Vec<_>>(),
            expected
        );
        assert_eq!(report["profile"], "cits-siard-1.0");
    }
}

#[test]
#[ignore = "rewrites the example packages"]
fn rebuild_the_example_packages() {
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in sources() {
        if name.ends_with('/') {
            writer.add_directory(name, options).unwrap();
        } else {
            writer.start_file(name, options).unwrap();
            writer.write_all(&bytes).unwrap();
        }
    }
    let database = writer.finish().unwrap().into_inner();
    for package in PACKAGES.map(example) {
        let representation = package.join("representations/rep1/METS.xml");
        let resealed = replace(&package.join(DATABASE), &database, &representation);
        let resealed = replace(
            &representation,
            resealed.as_bytes(),
            &package.join("METS.xml"),
        );
        fs::write(package.join("METS.xml"), resealed).unwrap();
    }
}

/// Writes a file, and returns the text of the METS that lists it with the new size and checksum.
#[cfg(test)]
fn replace(file: &Path, bytes: &[u8], mets: &Path) -> String {
    let checksum = |bytes: &[u8]| hex::encode(Sha256::digest(bytes));
    let old = fs::read(file).unwrap();
    let text = fs::read_to_string(mets).unwrap();
    let (before, after) = text.split_once(&checksum(&old)).unwrap();
    let (head, between) = before
        .rsplit_once(&format!("SIZE=\"{}\"", old.len()))
        .unwrap();
    fs::write(file, bytes).unwrap();
    format!(
        "{head}SIZE=\"{}\"{between}{}{after}",
        bytes.len(),
        checksum(bytes)
    )
}
