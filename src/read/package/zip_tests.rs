//! ZIP archives that are sound, odd and broken.

use std::io::Read;

use ::zip::CompressionMethod;
use ::zip::write::SimpleFileOptions;

use super::Algorithm;
use super::test_views::*;
use super::zip::Zip;
use super::zip_layout::LOCAL_HEADER_SIZE;
use crate::base::cause::Cause;
use crate::base::limits::Limits;

/// Offsets in an entry of the central directory.
const FLAGS: usize = 8;
const METHOD: usize = 10;
const CRC: usize = 16;
const COMPRESSED_SIZE: usize = 20;
const SIZE: usize = 24;
const HEADER_OFFSET: usize = 42;

fn stored(entries: &Entries) -> Vec<u8> {
    zip_with(
        entries,
        SimpleFileOptions::default().compression_method(CompressionMethod::STORE),
    )
}

/// `ip/a` and `ip/b`, with one field of `ip/b` changed in the directory and in the local header.
fn with_field(field: usize, value: &[u8]) -> Vec<u8> {
    let bytes = patched(zip(&named(&["ip/a", "ip/b"])), b"PK\x01\x02", field, value);
    if field == HEADER_OFFSET {
        bytes
    } else {
        patched(bytes, LOCAL, field - 2, value)
    }
}

#[test]
fn entries_keep_their_order_and_duplicates() {
    let bytes = stored(
        &[("b", "1"), ("a/", ""), ("c", "22")]
            .map(|(name, text)| (format!("x/{name}"), text.into())),
    );
    let zip = Zip::open(replaced(bytes, b"x/c", b"x/b").into(), &Limits::default()).unwrap();
    let facts: Vec<_> = zip
        .entries()
        .iter()
        .map(|entry| (zip.name(entry), entry.size, entry.is_folder))
        .collect();
    assert_eq!(
        facts,
        [("x/b", 1, false), ("x/a/", 0, true), ("x/b", 2, false)]
    );
    assert_eq!(zip.entries()[1].header_offset, LOCAL_HEADER_SIZE + 4);
    assert_eq!(zip.entries()[0].method_name(), "stored");
    assert_eq!(zip.read(&zip.entries()[2], 2).unwrap(), b"22");
}

#[test]
fn zip64_sizes_and_counts_are_read() {
    let large = open(zip_with(
        &named(&["ip/a"]),
        SimpleFileOptions::default().large_file(true),
    ));
    assert_eq!(large.text("a"), "ip/a");
    let many: Vec<_> = (0..66_000)
        .map(|number| (number.to_string(), vec![]))
        .collect();
    let mut bytes = stored(&many);
    let zip = Zip::open(bytes.clone().into(), &Limits::default()).unwrap();
    assert_eq!((zip.entries().len(), zip.is_zip64()), (many.len(), true));
    assert_eq!(zip.inconsistencies, []);

    // Without the ZIP64 records, the count wraps.
    let records: Vec<u8> = bytes.drain(bytes.len() - 98..bytes.len() - 22).collect();
    // The writer leaves the directory's size to the ZIP64 record.
    let bytes = patched(bytes, END, 12, &records[40..44]);
    let wrapped = [(many.len() as u16).to_le_bytes(); 2].concat();
    let zip = Zip::open(patched(bytes, END, 8, &wrapped).into(), &Limits::default()).unwrap();
    assert_eq!(zip.entries().len(), many.len());
    assert!(
        zip.inconsistencies[0]
            .cause
            .to_string()
            .ends_with("counts 464")
    );
}

#[test]
fn deflate64_is_read() {
    // Short data is the same in both methods.
    assert_eq!(open(with_field(METHOD, &[9])).text("b"), "ip/b");
}

#[test]
fn cp437_and_backslash_names_are_read_and_counted() {
    let package = open(replaced(
        zip(&named(&["ip\\d\\", "ip\\d\\a", "ip/K?se", "ip/Öl"])),
        b"K?se",
        b"K\x84se",
    ));
    assert_eq!(package.outline(), ["Käse", "d/", "d/a", "Öl"]);
    assert_eq!(
        [package.fact("backslash-names"), package.fact("cp437-names")],
        ["2", "1"]
    );
    assert_eq!(package.problems(), []);
}

#[test]
fn an_entry_that_cannot_be_read_is_a_problem_and_the_others_are_read() {
    let cases: [(usize, &[u8], &str, &str); 4] = [
        (
            FLAGS,
            &[1],
            "encrypted",
            "the entry is encrypted, so it cannot be read",
        ),
        (
            METHOD,
            &[12],
            "unsupported",
            "the entry is compressed with `bzip2`, expected deflate or none",
        ),
        (
            HEADER_OFFSET,
            &[0; 4],
            "overlap",
            "the entry shares its bytes with another, so it is not read",
        ),
        (
            COMPRESSED_SIZE,
            &[0, 0, 1],
            "damaged",
            "the entry reaches past the end of the ZIP archive",
        ),
    ];
    for (field, value, kind, message) in cases {
        let package = open(with_field(field, value));
        assert_eq!(
            package.complaints().last(),
            Some(&format!("{kind} b: {message}"))
        );
        assert_eq!([package.text("a"), package.text("b")], ["ip/a", message]);
        assert!(
            package
                .random_access(&[package.file("b").unwrap()])
                .is_err()
        );
    }
}

#[test]
fn reading_checks_the_header_size_and_crc() {
    let cases: [(usize, &[u8], &str); 5] = [
        (CRC, &[0; 4], "its CRC does not match its content"),
        (SIZE, &[3], "it is longer than its declared size"),
        (SIZE, &[5], "it is shorter than its declared size"),
        (COMPRESSED_SIZE, &[2], "it does not inflate"),
        (
            HEADER_OFFSET,
            &[41],
            "its header is not where the archive's directory says",
        ),
    ];
    for (field, value, cause) in cases {
        assert_eq!(
            open(with_field(field, value)).text("b"),
            format!("the ZIP entry is damaged: {cause}")
        );
    }
}

#[test]
fn a_cut_off_archive_is_not_taken_for_the_zip_inside_it() {
    let mut outer = stored(&[(
        "ip/a.siard".to_owned(),
        zip(&named(&["header/metadata.xml"])),
    )]);
    outer.truncate(outer.len() - 30);
    let expected =
        "damaged : the ZIP archive is cut off or damaged: it does not end in a list of its entries";
    assert_eq!(open(outer).complaints(), [expected]);
}

#[test]
fn another_format_is_named() {
    let problem = Zip::open(b"Rar!\x1a\x07\x01\x00".to_vec().into(), &Limits::default())
        .err()
        .unwrap();
    assert_eq!(
        problem.cause.to_string(),
        "found a RAR archive, expected a ZIP archive"
    );
}

fn sound() -> Vec<u8> {
    stored(&named(&["ip/a", "ip/b"]))
}

/// The bytes with some changed, at an offset from the last record with this signature.
fn patched(mut bytes: Vec<u8>, signature: &[u8], offset: usize, value: &[u8]) -> Vec<u8> {
    let start = memchr::memmem::rfind(&bytes, signature).unwrap() + offset;
    bytes[start..start + value.len()].copy_from_slice(value);
    bytes
}

/// With bytes between the last entry and the directory.
fn with_gap(mut bytes: Vec<u8>, gap: &[u8]) -> Vec<u8> {
    let start = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
    bytes.splice(start..start, gap.iter().copied());
    patched(bytes, END, 16, &((start + gap.len()) as u32).to_le_bytes())
}

const END: &[u8] = b"PK\x05\x06";
const LOCAL: &[u8] = b"PK\x03\x04";

#[test]
fn what_is_at_odds_with_the_directory_is_one_problem_and_all_is_still_read() {
    let descriptor = [&b"PK\x07\x08"[..], &[1; 12]].concat();
    let cases = [
        (
            patched(sound(), END, 8, &[1, 0, 1]),
            "has 2 entries, but its end record counts 1",
        ),
        (
            patched(sound(), END, 8, &[3, 0, 3]),
            "has 2 entries, but its end record counts 3",
        ),
        (patched(sound(), END, 8, &[0]), "its end record counts 0"),
        (patched(sound(), LOCAL, 33, b"x"), "it has the name `ip/x`"),
        (
            patched(sound(), LOCAL, 8, &[8]),
            "the method `deflate`, expected `stored`",
        ),
        (
            patched(sound(), LOCAL, 6, &[1]),
            "says that the entry is encrypted",
        ),
        (
            patched(sound(), LOCAL, 14, &[0; 4]),
            "it has the CRC 00000000",
        ),
        (
            patched(patched(sound(), LOCAL, 14, &[0; 12]), LOCAL, 6, &[8]),
            "it has the CRC 00000000",
        ),
        (
            patched(sound(), LOCAL, 18, &[3]),
            "the compressed size 3, expected 4",
        ),
        (patched(sound(), LOCAL, 22, &[3]), "the size 3, expected 4"),
        (
            with_gap(sound(), &descriptor),
            "data descriptor has another CRC",
        ),
        (with_gap(sound(), b"xyz"), "3 stray bytes after `ip/b`"),
        (
            with_gap(sound(), &sound()[..38]),
            "an entry after `ip/b` that its directory does not list",
        ),
        (
            [&b"stub"[..], &sound()].concat(),
            "4 stray bytes before its first entry",
        ),
        ([sound(), vec![0]].concat(), "1 stray byte after its end"),
        ([sound(), sound()].concat(), "more than one ZIP archive"),
        (
            [sound(), sound(), sound()].concat(),
            "more than one ZIP archive",
        ),
    ];
    for (bytes, expected) in cases {
        let package = open(bytes);
        let complaints = package.complaints();
        assert!(
            matches!(&complaints[..], [only] if only.contains(expected)),
            "{expected}: {complaints:?}"
        );
        assert_eq!([package.text("a"), package.text("b")], ["ip/a", "ip/b"]);
        assert_eq!(package.unlisted(), None);
    }
}

#[test]
fn what_real_tools_write_is_no_problem() {
    let crc = crc32fast::hash(b"ip/b").to_le_bytes();
    let left_open = || patched(sound(), LOCAL, 14, &[0; 12]);
    let mut archives = vec![
        [
            patched(sound(), END, 20, &[26]),
            END.to_vec(),
            vec![b'x'; 22],
        ]
        .concat(),
    ];
    for signature in [&b"PK\x07\x08"[..], b""] {
        for size in [&4_u32.to_le_bytes()[..], &4_u64.to_le_bytes()] {
            archives.push(with_gap(
                left_open(),
                &[signature, &crc, size, size].concat(),
            ));
        }
    }
    let mut padded = sound();
    padded.resize(10_240, 0);
    archives.push(padded);
    for (number, bytes) in archives.into_iter().enumerate() {
        assert_eq!(open(bytes).complaints(), [""; 0], "{number}");
    }
}

#[test]
fn each_part_of_a_split_archive_is_named() {
    let first = [b"PK\x07\x08", &sound()[..50]].concat();
    let last = patched(sound(), END, 4, &[2, 0, 2])[10..].to_vec();
    for (name, bytes, part) in [
        ("a.bin", first, "the first part"),
        ("a.z02", noise(0, 99), "a part"),
        ("a.zip.001", sound()[..50].to_vec(), "a part"),
        ("a.zip", last, "the last of 3 parts"),
    ] {
        let expected =
            format!("format : found {part} of a split ZIP archive, expected a whole one");
        assert_eq!(open_named(bytes, name).complaints(), [expected]);
    }
}

#[test]
fn verification_reads_only_what_nobody_has_read_to_its_end() {
    let entries = ["ip/hashed", "ip/parsed", "ip/begun", "ip/unread", "beside"]
        .map(|name| (name.to_owned(), b"text".to_vec()));
    let package = open(replaced(
        stored(&[&entries[..], &named(&["ip/METS.xml"])].concat()),
        b"text",
        b"next",
    ));
    let file = |path| package.file(path).unwrap();
    assert!(package.digest(file("hashed"), Algorithm::Md5).is_err());
    assert!(package.read(file("parsed"), 9).is_err());
    assert!(package.read(file("METS.xml"), 99).is_ok());
    assert_eq!(
        package
            .reader(file("begun"))
            .unwrap()
            .read(&mut [0])
            .unwrap(),
        1
    );
    let zip = package.zip().unwrap();
    let unverified: Vec<_> = zip.unverified().map(|entry| zip.name(entry)).collect();
    assert_eq!(unverified, ["ip/begun", "ip/unread", "beside"]);

    zip.request_verification();
    zip.fulfil_verification(&Default::default());
    assert_eq!(zip.unverified().count(), 0);
    let paths: Vec<_> = zip
        .damaged_entries("ip")
        .into_iter()
        .map(|problem| problem.path)
        .collect();
    assert_eq!(paths, ["", "begun", "hashed", "parsed", "unread"]);
}

#[test]
fn encryption_and_other_methods_are_gaps() {
    for bytes in [with_field(FLAGS, &[1]), with_field(METHOD, &[12])] {
        let package = open(bytes);
        let cause = package.read(package.file("b").unwrap(), 9).unwrap_err();
        assert!(matches!(cause, Cause::Gap(_)));
        assert_eq!(package.problems()[0].cause, cause);
    }
}
