//! The `siard-container` document: a SIARD file's entries, and whatever keeps them from being read.

use std::io::Read;

use super::file::{Archive, METADATA_PATH, SiardFile};
use crate::base::cause::{Cause, Unreadable};
use crate::base::paths::split_path;

use crate::read::package::{Zip, ZipEntry};
use crate::read::xml::{Builder, Document};

pub(super) fn describe(file: &SiardFile<'_>) -> Document {
    let mut builder = Builder::new(file.location());
    builder.open("folder");
    builder.attribute("name", file.name());
    builder.attribute("path", "");
    match file.archive() {
        Ok(archive) => write_archive(&mut builder, file, archive),
        Err(unreadable) => write_error(&mut builder, unreadable),
    }
    for part in file.parts() {
        let Some(number) = part.number else { continue };
        builder.open("part");
        builder.attribute("name", split_path(file.package().path(part.file)).1);
        builder.attribute("number", number);
        builder.attribute("size", file.package().size(part.file));
        builder.close();
    }
    builder.close();
    builder.finish()
}

fn write_error(builder: &mut Builder, unreadable: &Unreadable) {
    builder.attribute("error", &unreadable.cause);
    if !matches!(unreadable.cause, Cause::Defect(_)) {
        builder.lack(unreadable.clone());
    }
}

fn write_archive(builder: &mut Builder, file: &SiardFile<'_>, archive: &Archive) {
    let entries = &archive.entries;
    let zip = entries.zip();
    if let Some(version) = file.version() {
        builder.attribute("version", version);
    }
    if let Some(folder) = &archive.top_folder {
        builder.attribute("top-folder", folder);
    }
    let backslash_names = zip
        .entries()
        .iter()
        .filter(|entry| entry.has_backslashes)
        .count();
    if backslash_names > 0 {
        builder.attribute("backslash-names", backslash_names);
    }
    builder.attribute("entries", zip.entries().len());
    if zip.is_zip64() {
        builder.attribute("zip64", true);
    }
    let location = file.location();
    for problem in entries.problems() {
        problem.write(builder, &location);
        if matches!(problem.cause, Cause::Gap(_)) {
            builder.lack(problem.to_unreadable(&location));
        }
    }
    if entries.file(METADATA_PATH).is_some() {
        write_metadata(builder, file);
    }
    entries.write_tree(builder, |builder, path, entry| {
        builder.attribute("compression", entry.method_name());
        if entry.is_encrypted {
            builder.attribute("encrypted", true);
        }
        if let Some(version) = is_format_xml(path)
            .then(|| xml_version(zip, entry))
            .flatten()
        {
            builder.attribute("xml-version", version);
        }
    });
}

fn write_metadata(builder: &mut Builder, file: &SiardFile<'_>) {
    builder.open("metadata");
    builder.attribute("path", METADATA_PATH);
    if let Err(unreadable) = file.metadata() {
        builder.attribute("error", &unreadable.cause);
        if let Some(position) = unreadable.position {
            builder.attribute("line", position.line);
            builder.attribute("column", position.column);
        }
    }
    builder.close();
}

/// Whether the path is that of the metadata, a table or one of their schemas, and so not of a LOB.
fn is_format_xml(path: &str) -> bool {
    let Some(stem) = path
        .strip_suffix(".xml")
        .or_else(|| path.strip_suffix(".xsd"))
    else {
        return false;
    };
    stem == "header/metadata" || stem.starts_with("content/") && stem.matches('/').count() == 3
}

fn xml_version(zip: &Zip, entry: &ZipEntry) -> Option<String> {
    let mut head = Vec::new();
    zip.reader(entry)
        .ok()?
        .take(256)
        .read_to_end(&mut head)
        .ok()?;
    // The declaration is ASCII, so without its zero bytes UTF-16 reads the same.
    head.retain(|byte| byte.is_ascii() && *byte != 0);
    let declaration = std::str::from_utf8(&head)
        .ok()?
        .strip_prefix("<?xml")?
        .trim_start()
        .strip_prefix("version")?;
    declaration.split(['"', '\'']).nth(1).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use crate::base::limits::Limits;
    use crate::read::siard::find;
    use crate::read::siard::fixture::{facts, package, zip};

    const METADATA: (&str, &[u8]) = (
        "header/metadata.xml",
        b"<?xml version='1.1'?><siardArchive version='2.1'/>",
    );

    fn container(bytes: Vec<u8>) -> Vec<String> {
        let package = package([("a.siard", bytes)]);
        facts(find(&package, &Limits::default())[0].container())
    }

    #[test]
    fn entries_make_a_tree_without_folder_entries() {
        assert_eq!(
            container(zip(&[METADATA, ("header/siardversion/2.1/", b"")])),
            [
                "folder name=a.siard path= version=2.1 entries=2",
                "metadata path=header/metadata.xml",
                "folder name=header path=header",
                "file name=metadata.xml path=header/metadata.xml size=50 compression=deflate xml-version=1.1",
                "folder name=siardversion path=header/siardversion",
                "folder name=2.1 path=header/siardversion/2.1",
            ]
        );
    }

    #[test]
    fn another_format_is_named() {
        for (head, name) in [
            (&b"7z\xBC\xAF\x27\x1C\0\x04"[..], "a 7-Zip"),
            (b"Rar!\x1A\x07\x01\0", "a RAR"),
        ] {
            let expected = format!(
                "folder name=a.siard path= error=found {name} archive, expected a ZIP archive"
            );
            assert_eq!(container(head.to_vec()), [expected]);
        }
    }

    #[test]
    fn a_parse_error_has_its_place() {
        let found = container(zip(&[("header/metadata.xml", b"<a>\n</b>")]));
        assert!(
            found[1].starts_with("metadata path=header/metadata.xml error="),
            "{found:?}"
        );
        assert!(found[1].ends_with("line=2 column=1"), "{found:?}");
    }

    #[test]
    fn entries_that_the_end_record_hides_are_counted() {
        let mut bytes = zip(&[METADATA, ("header/hidden.txt", b"")]);
        let end = bytes.len() - 22;
        bytes[end + 8] = 1;
        bytes[end + 10] = 1;
        let found = container(bytes);
        assert!(found[0].ends_with("entries=2"), "{found:?}");
        assert!(
            found[1].ends_with("has 2 entries, but its end record counts 1"),
            "{found:?}"
        );
    }

    #[test]
    fn a_header_file_that_nothing_else_reads_is_verified() {
        let mut bytes = zip(&[("header/style.xsl", &[b'x'; 100]), METADATA]);
        bytes[30 + "header/style.xsl".len() + 1] ^= 0x10;
        let package = package([("a.siard", bytes)]);
        let found = facts(
            find(&package, &Limits::default())[0]
                .damaged_entries()
                .unwrap(),
        );
        assert!(found[0].starts_with(
            "problem kind=damaged path=header/style.xsl message=the ZIP entry is damaged"
        ));
    }
}
