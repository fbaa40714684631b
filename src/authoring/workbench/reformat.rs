//! Lays out profile files, or tells which are not laid out.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Error, FORMAT, Text};
use crate::base::limits::Limits;
use crate::base::paths::with_slashes;
use crate::base::text::{decode_text, line_end, with_line_feeds};
use crate::base::whole_file::replace_text;
use crate::base::wording::{counted, printable};
use crate::language::compile::CompileError;
use crate::language::syntax::{SourceFile, format_profile};

#[derive(Serialize)]
pub(crate) struct Reformatting {
    format: u32,
    /// Whether the files are left as they are.
    check: bool,
    /// How many could be read.
    files: u64,
    pub changed: Vec<Change>,
}

#[derive(Serialize)]
pub(crate) struct Change {
    file: String,
    /// The first that differs.
    line: usize,
}

impl Reformatting {
    pub fn new(check: bool) -> Self {
        Self {
            format: FORMAT,
            check,
            files: 0,
            changed: Vec::new(),
        }
    }

    pub fn add_file(&mut self, path: &Path) -> Result<(), Error> {
        let bytes = fs::read(path).map_err(|error| Error::file("read", path, &error))?;
        let (old, new) = self.add(path, bytes)?;
        if old != new && !self.check {
            replace_text(path, &old, &new).map_err(|error| {
                self.changed.pop();
                Error::file("rewrite", path, &error)
            })?;
        }
        Ok(())
    }

    /// Gives the text as it is and as it should be. It keeps the line end of its first line.
    pub fn add(&mut self, path: &Path, bytes: Vec<u8>) -> Result<(String, String), Error> {
        let old = decode_text(bytes).map_err(|error| Error::file("read", path, &error))?;
        let file = SourceFile::new(with_slashes(path), with_line_feeds(&old));
        let new = format_profile(file.text(), Limits::DEFAULT.expression_depth)
            .map_err(|errors| CompileError::of_syntax(&file, errors))?;
        let new = new.replace('\n', line_end(&old));
        self.files += 1;
        if old != new {
            let end = if line_end(&old) == "\r" { '\r' } else { '\n' };
            let alike = old
                .split_inclusive(end)
                .zip(new.split_inclusive(end))
                .take_while(|(old, new)| old == new);
            self.changed.push(Change {
                file: file.name.clone(),
                line: alike.count() + 1,
            });
        }
        Ok((old, new))
    }
}

/// A file as it is named, or the `.rules` files in a folder and below it.
pub(crate) fn profile_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    add_files_below(path, &mut files)?;
    files.sort();
    if files.is_empty() {
        Err(Error::NoProfileFile(path.to_owned()))
    } else {
        Ok(files)
    }
}

/// Hidden entries are left out, and so are links, which could lead out of the folder or in a
/// circle.
fn add_files_below(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Error> {
    let failure = |error: io::Error| Error::file("read", folder, &error);
    for entry in fs::read_dir(folder).map_err(failure)? {
        let entry = entry.map_err(failure)?;
        let path = entry.path();
        let sort = entry.file_type().map_err(failure)?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if sort.is_dir() {
            add_files_below(&path, files)?;
        } else if sort.is_file()
            && path
                .extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("rules"))
        {
            files.push(path);
        }
    }
    Ok(())
}

impl Text for Reformatting {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let verb = if self.check {
            "not formatted"
        } else {
            "reformatted"
        };
        for Change { file, line } in &self.changed {
            writeln!(out, "{}:{line}: {verb}", printable(file))?;
        }
        writeln!(
            out,
            "{}, {} {verb}",
            counted(self.files, "file"),
            self.changed.len()
        )
    }
}
