//! Writes the same entries in each form of a package, for unit and integration tests alike.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use flate2::write::GzEncoder;
use tar::{EntryType, Header};
use zip::write::SimpleFileOptions;

/// Names and contents. A name that ends in `/` is a folder, and `a -> b` is a link.
pub type Entries = [(String, Vec<u8>)];

pub fn write_folder(folder: &Path, entries: &Entries) {
    for (name, bytes) in entries {
        let (name, target) = name
            .split_once(" -> ")
            .map_or((&**name, None), |(name, target)| (name, Some(target)));
        fs::create_dir_all(folder.join(name.rsplit_once('/').map_or("", |(parent, _)| parent)))
            .unwrap();
        match target {
            #[cfg(unix)]
            Some(target) => std::os::unix::fs::symlink(target, folder.join(name)).unwrap(),
            _ if name.ends_with('/') => {}
            _ => fs::write(folder.join(name), bytes).unwrap(),
        }
    }
}

pub fn zip(entries: &Entries) -> Vec<u8> {
    zip_with(entries, SimpleFileOptions::default())
}

pub fn zip_with(entries: &Entries, options: SimpleFileOptions) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        if let Some((name, target)) = name.split_once(" -> ") {
            writer.add_symlink(name, target, options).unwrap();
        } else {
            writer.start_file(name, options).unwrap();
            writer.write_all(bytes).unwrap();
        }
    }
    writer.finish().unwrap().into_inner()
}

pub fn tar(entries: &Entries) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in entries {
        let mut header = Header::new_gnu();
        header.set_size(bytes.len() as u64);
        if let Some((name, target)) = name.split_once(" -> ") {
            header.set_entry_type(EntryType::Symlink);
            builder.append_link(&mut header, name, target).unwrap();
        } else {
            header.set_entry_type(if name.ends_with('/') {
                EntryType::Directory
            } else {
                EntryType::Regular
            });
            builder.append_data(&mut header, name, &bytes[..]).unwrap();
        }
    }
    builder.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Swaps each `old` for a `new` of the same length, to get what no writer would write.
pub fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    let starts: Vec<usize> = memchr::memmem::find_iter(&bytes, old).collect();
    assert!(!starts.is_empty());
    for start in starts {
        bytes[start..start + old.len()].copy_from_slice(new);
    }
    bytes
}
