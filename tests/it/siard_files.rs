//! What YAML suites cannot build: SIARD files byte by byte, and the folders around a bare one.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::command::{PROJECT, arkrule_in, folder_with};

const TABLE: &str = "content/schema0/table0/table0.xml";
const LOB: &str = "content/schema0/table0/lob1/record0.bin";
const METADATA: &str = "header/metadata.xml";

/// Where an entry's sizes stand besides the central directory.
#[derive(Clone, Copy, Debug)]
enum Sizes {
    InHeader,
    InZip64Extra,
    InDescriptor,
    InZip64Descriptor,
}

/// The entries of the suites' example database, in order.
struct Database(Vec<(String, String)>);

#[cfg(test)]
impl Database {
    fn new() -> Self {
        let read = |path: &str| {
            fs::read_to_string(format!("{PROJECT}/profiles/siard/tests/{path}")).unwrap()
        };
        let tables = [TABLE, "content/schema0/table0/table0.xsd"];
        let paths = tables
            .into_iter()
            .flat_map(|path| [path.to_owned(), path.replace("table0", "table1")]);
        let mut entries = vec![(LOB.to_owned(), "abc".to_owned())];
        entries.extend(
            paths
                .chain([METADATA.to_owned()])
                .map(|path| (path.clone(), read(&format!("gallery/{path}")))),
        );
        entries.push((
            "header/metadata.xsd".to_owned(),
            read("library/header/metadata.xsd"),
        ));
        entries.push(("header/siardversion/2.2/".to_owned(), String::new()));
        Self(entries)
    }

    fn edited(mut self, path: &str, old: &str, new: &str) -> Self {
        let (_, text) = self.0.iter_mut().find(|(own, _)| own == path).unwrap();
        assert!(text.contains(old), "{old}");
        *text = text.replace(old, new);
        self
    }

    /// With its one LOB outside, as `a.bin` in this folder.
    fn external(folder: &str) -> Self {
        let column = format!("<name>IMAGE</name><lobFolder>{folder}</lobFolder>");
        let mut database = Self::new()
            .edited(METADATA, "<name>IMAGE</name>", &column)
            .edited(TABLE, LOB, "a.bin");
        database.0.remove(0);
        database
    }

    /// A ZIP archive of stored entries.
    fn bytes(&self, sizes: Sizes) -> Vec<u8> {
        let mut archive = Vec::new();
        let mut directory = Vec::new();
        for (name, text) in &self.0 {
            let crc = crc32fast::hash(text.as_bytes()).to_le_bytes();
            let size = text.len() as u64;
            let narrow = &size.to_le_bytes()[..4];
            let wide = [size.to_le_bytes(); 2].concat();
            let known = [&crc, narrow, narrow].concat();
            let zip64 = [&[1, 0, 16, 0], &wide[..]].concat();
            let (local, extra, descriptor) = match sizes {
                Sizes::InHeader => (known.clone(), vec![], vec![]),
                Sizes::InZip64Extra => ([&crc[..], &[0xFF; 8]].concat(), zip64, vec![]),
                Sizes::InDescriptor => (vec![0; 12], vec![], [b"PK\x07\x08", &known[..]].concat()),
                Sizes::InZip64Descriptor => (
                    vec![0; 12],
                    zip64,
                    [b"PK\x07\x08", &crc, &wide[..]].concat(),
                ),
            };
            let start = [
                45,
                0,
                if descriptor.is_empty() { 0 } else { 8 },
                0,
                0,
                0,
                0,
                0,
                33,
                0,
            ];
            let name = name.as_bytes();
            let offset = (archive.len() as u32).to_le_bytes();
            let lengths = [name.len() as u8, 0, extra.len() as u8, 0];
            archive.extend(
                [
                    b"PK\x03\x04",
                    &start[..],
                    &local,
                    &lengths,
                    name,
                    &extra,
                    text.as_bytes(),
                    &descriptor,
                ]
                .concat(),
            );
            directory.extend(
                [
                    b"PK\x01\x02\x2D\0",
                    &start[..],
                    &known,
                    &lengths[..2],
                    &[0; 12],
                    &offset,
                    name,
                ]
                .concat(),
            );
        }
        let count = [self.0.len() as u8, 0];
        let [size, offset] = [&directory, &archive].map(|part| (part.len() as u32).to_le_bytes());
        [
            &archive[..],
            &directory,
            b"PK\x05\x06\0\0\0\0",
            &count,
            &count,
            &size,
            &offset,
            &[0; 2],
        ]
        .concat()
    }

    fn write(&self, path: &Path) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, self.bytes(Sizes::InHeader)).unwrap();
    }
}

/// The errors and warnings, but for those on the names of external LOBs.
#[cfg(test)]
fn findings(folder: &Path, arguments: &[&str]) -> Vec<String> {
    let report = arkrule_in(
        folder,
        &[
            &["check", "--format", "json", "--profile", "siard"],
            arguments,
        ]
        .concat(),
    )
    .json();
    let lines = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| {
            ["severity", "rule", "file", "message"]
                .map(|field| finding[field].as_str().unwrap())
                .join(" ")
        });
    lines
        .filter(|line| !line.starts_with("info") && !line.starts_with("warning L_7.1-0"))
        .collect()
}

#[cfg(test)]
fn findings_on(bytes: &[u8]) -> Vec<String> {
    let folder = folder_with(&[]);
    fs::write(folder.path().join("a.siard"), bytes).unwrap();
    findings(folder.path(), &["a.siard"])
}

#[track_caller]
fn assert_found(found: &[String], expected: &[&str]) {
    let agree = found.len() == expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(found, part)| found.contains(part));
    assert!(agree, "found {found:#?}, expected {expected:#?}");
}

#[test]
fn the_central_directory_is_trusted_for_sizes_and_folders_need_no_entries() {
    for sizes in [
        Sizes::InHeader,
        Sizes::InZip64Extra,
        Sizes::InDescriptor,
        Sizes::InZip64Descriptor,
    ] {
        assert_eq!(
            findings_on(&Database::new().bytes(sizes)),
            [""; 0],
            "{sizes:?}"
        );
    }
}

#[test]
fn the_archive_digest_holds_until_the_file_is_zipped_again() {
    let plain = Database::new().bytes(Sizes::InHeader);
    let header = memchr::memmem::find(&plain, METADATA.as_bytes()).unwrap() - 30;
    let digest = hex::encode_upper(Sha256::digest(&plain[..header]));
    let element = format!(
        "<messageDigest><digestType>SHA-256</digestType><digest>{digest}</digest></messageDigest>"
    );
    let mut sealed = Database::new().edited(METADATA, "<schemas>", &format!("{element}<schemas>"));
    assert_found(&findings_on(&sealed.bytes(Sizes::InHeader)), &[]);
    assert_found(
        &findings_on(&sealed.bytes(Sizes::InDescriptor)),
        &["or the archive was zipped again"],
    );

    sealed.0.push((
        "content/schema0/table0/lob1/late.bin".to_owned(),
        String::new(),
    ));
    assert_found(
        &findings_on(&sealed.bytes(Sizes::InHeader)),
        &["the digest does not cover them", "no cell refers"],
    );
}

#[test]
fn a_damaged_lob_is_an_error_even_without_a_digest() {
    let database = Database::new().edited(
        TABLE,
        r#"digestType="MD5" digest="900150983cd24fb0d6963f7d28e17f72""#,
        "",
    );
    let mut bytes = database.bytes(Sizes::InHeader);
    bytes[30 + LOB.len()] ^= 1;
    assert_found(
        &findings_on(&bytes),
        &[
            &format!("error G_4.1-1 a.siard!/{LOB} the ZIP entry is damaged"),
            "in row 1 cannot be read: the ZIP entry is damaged",
            "has no digest",
        ],
    );
}

#[test]
fn the_lobs_of_a_split_file_are_beside_its_parts() {
    let folder = folder_with(&[
        ("lobs/a.bin", "abc"),
        ("lobs/b.bin", ""),
        ("other/c.bin", ""),
    ]);
    for (number, part) in (1..).zip(
        Database::external("../lobs/")
            .bytes(Sizes::InHeader)
            .chunks(3000),
    ) {
        fs::write(folder.path().join(format!("a.siard_part{number:03}")), part).unwrap();
    }
    assert_found(
        &findings(folder.path(), &["a.siard_part001"]),
        &["warning T_6.4-5 lobs/b.bin no cell refers"],
    );
}

#[test]
fn a_bare_file_reaches_beyond_its_folder_only_into_the_lob_root() {
    let folder = folder_with(&[("store/lobs/a.bin", "abc"), ("elsewhere/a.txt", "")]);
    let real = folder.path().canonicalize().unwrap().display().to_string();
    let absolute = format!("file://{}/store/lobs/", real.trim_start_matches(r"\\?\"));
    for declared in ["../store/lobs/", absolute.as_str()] {
        Database::external(declared).write(&folder.path().join("in/a.siard"));
        for arguments in [
            &["in/a.siard"][..],
            &["in/a.siard", "--lob-root", "elsewhere"],
        ] {
            assert_found(
                &findings(folder.path(), arguments),
                &["store/lobs/a.bin` (outside, not opened)"],
            );
        }
        for root in [".", "store", "store/lobs"] {
            assert_found(
                &findings(folder.path(), &["in/a.siard", "--lob-root", root]),
                &[],
            );
        }
    }
}

#[test]
fn lobs_that_have_moved_are_found_in_the_lob_root() {
    let folder = folder_with(&[("store/lobs/a.bin", "abd")]);
    for declared in ["lobs/", "../lobs/", "file:///D:/Export/lobs/"] {
        Database::external(declared).write(&folder.path().join("in/a.siard"));
        assert_found(
            &findings(folder.path(), &["in/a.siard", "--lob-root", "store"]),
            &["has the digest"],
        );
    }
}

#[test]
#[cfg(unix)]
fn a_link_is_followed_only_within_the_folder() {
    let folder = folder_with(&[
        ("secret/a.bin", "abc"),
        ("in/kept/a.bin", "abc"),
        ("in/file/.DS_Store", ""),
    ]);
    for (link, target) in [
        ("in/near", "kept"),
        ("in/far", "../secret"),
        ("in/file/a.bin", "../../secret/a.bin"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let check = |declared| {
        Database::external(declared).write(&folder.path().join("in/a.siard"));
        findings(folder.path(), &["in/a.siard"])
    };
    assert_found(&check("near/"), &[]);
    assert_found(&check("far/"), &["`far/a.bin` (outside, not opened)"]);
    assert_found(
        &check("file/"),
        &["`file/a.bin` (outside, not opened)", "no cell refers"],
    );
}

#[test]
fn a_gzipped_package_gives_the_findings_of_its_folder() {
    let manifest = "000150983cd24fb0d6963f7d28e17f72 *lobs/a.bin";
    let folder = folder_with(&[("ip/lobs/a.bin", "abd"), ("ip/manifest.txt", manifest)]);
    Database::external("lobs/").write(&folder.path().join("ip/a.siard"));
    let file = fs::File::create(folder.path().join("ip.tar.gz")).unwrap();
    let mut archive = tar::Builder::new(flate2::write::GzEncoder::new(
        file,
        flate2::Compression::fast(),
    ));
    archive
        .append_dir_all("ip", folder.path().join("ip"))
        .unwrap();
    archive.into_inner().unwrap().finish().unwrap();
    for path in ["ip", "ip.tar.gz", "ip/a.siard"] {
        assert_found(
            &findings(folder.path(), &[path]),
            &["has the digest", "the manifest gives"],
        );
    }
}
