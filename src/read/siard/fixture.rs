//! SIARD files for unit tests and fuzzing.

#![allow(clippy::unwrap_used)]

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::read::package::Package;
use crate::read::xml::{Document, NodeKind};

/// A deflated archive. A name that ends in `/` is a folder.
pub(crate) fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        if name.ends_with('/') {
            writer
                .add_directory(*name, SimpleFileOptions::default())
                .unwrap();
        } else {
            writer
                .start_file(*name, SimpleFileOptions::default())
                .unwrap();
            writer.write_all(bytes).unwrap();
        }
    }
    writer.finish().unwrap().into_inner()
}

pub(crate) fn package<'a>(files: impl IntoIterator<Item = (&'a str, Vec<u8>)>) -> Package {
    Package::in_memory(
        "ip",
        files
            .into_iter()
            .map(|(path, bytes)| (path.to_owned(), bytes))
            .collect(),
    )
}

/// One line for each element of a tree of facts: its name and attributes.
pub(crate) fn facts(document: &Document) -> Vec<String> {
    let elements = document
        .root()
        .descendants()
        .filter(|node| node.kind() == NodeKind::Element);
    let lines = elements.map(|element| {
        let attributes = element
            .attributes()
            .map(|node| format!(" {}={}", node.local_name(), node.text()));
        element.local_name().to_owned() + &attributes.collect::<String>()
    });
    lines.collect()
}
