//! Copies a built-in profile out for editing, with its tests turned on the copy.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use serde::Serialize;

use super::{Error, FORMAT, Text, as_profile_name};
use crate::authoring::suite::built_in_test_files;
use crate::base::limits::Limits;
use crate::base::paths::{PlainPath, split_path};
use crate::base::suggest::did_you_mean;
use crate::base::wording::{counted, printable};
use crate::language::compile::{MAIN_FILE, built_in_file, built_in_names};
use crate::language::syntax::{Definition, ItemKind, Parent, Word, parse_profile};

/// Where the copy keeps what the original takes from outside its folder.
const BORROWED: &str = "borrowed";

#[derive(Serialize)]
pub(crate) struct ProfileCopy {
    format: u32,
    /// The copy's own name.
    profile: String,
    folder: String,
    files: Vec<String>,
}

impl ProfileCopy {
    /// The folder must be new or empty. It appears whole or not at all.
    pub fn new(original: &str, folder: &Path) -> Result<Self, Error> {
        let known = built_in_names();
        if !known.iter().any(|name| name == original) {
            let help = did_you_mean(original, known.iter().map(String::as_str));
            return Err(Error::UnknownProfile {
                name: original.to_owned(),
                help,
            });
        }
        let failure = |error: io::Error| Error::file("copy to", folder, &error);
        let target = std::path::absolute(folder).map_err(failure)?;
        if target.exists()
            && !fs::read_dir(&target).is_ok_and(|mut entries| entries.next().is_none())
        {
            return Err(Error::file(
                "copy to",
                folder,
                &"it exists and is not an empty folder",
            ));
        }
        let folder_name = target.file_name().unwrap_or_default().to_string_lossy();
        let name = if folder_name == original {
            original.to_owned()
        } else {
            as_profile_name(&folder_name, "copy")
        };
        let files = Copier::new(original, &name).files();
        write_all(&target, &files).map_err(failure)?;
        let is_taken_for_name = known.iter().any(|name| folder == name);
        let shown = if is_taken_for_name {
            Path::new(".").join(folder)
        } else {
            folder.to_owned()
        };
        Ok(Self {
            format: FORMAT,
            profile: name,
            folder: shown.display().to_string(),
            files: files.into_keys().collect(),
        })
    }
}

fn write_all(folder: &Path, files: &BTreeMap<String, Vec<u8>>) -> io::Result<()> {
    let parent = folder.parent().unwrap_or(folder);
    fs::create_dir_all(parent)?;
    let stage = tempfile::tempdir_in(parent)?;
    let staged = stage.path().join("copy");
    for (path, bytes) in files {
        fs::create_dir_all(staged.join(split_path(path).0))?;
        fs::write(staged.join(path), bytes)?;
    }
    if !folder.exists() {
        return fs::rename(staged, folder);
    }
    // The empty folder may be someone's current one, so it stays.
    fs::read_dir(staged)?.try_for_each(|entry| {
        entry.and_then(|entry| fs::rename(entry.path(), folder.join(entry.file_name())))
    })
}

/// Paths are those of the source tree, such as `profiles/mets/profile.rules`, until `place` turns
/// them into the copy's.
struct Copier<'n> {
    original: &'n str,
    name: &'n str,
    home: String,
    test_files: BTreeMap<String, Vec<u8>>,
    waiting: Vec<String>,
}

type Edit = (Range<usize>, String);

impl<'n> Copier<'n> {
    fn new(original: &'n str, name: &'n str) -> Self {
        let home = format!("profiles/{original}/");
        let test_files: BTreeMap<_, _> = built_in_test_files().collect();
        let own_tests = test_files
            .keys()
            .filter(|path| path.starts_with(&home))
            .cloned();
        Self {
            waiting: own_tests.chain([format!("{home}{MAIN_FILE}")]).collect(),
            original,
            name,
            home,
            test_files,
        }
    }

    fn files(mut self) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        while let Some(path) = self.waiting.pop() {
            if let Some(bytes) = self
                .read(&path)
                .filter(|_| !files.contains_key(&self.place(&path)))
            {
                files.insert(self.place(&path), self.adapted(&path, bytes));
            }
        }
        files
    }

    fn read(&self, path: &str) -> Option<Vec<u8>> {
        self.test_files
            .get(path)
            .cloned()
            .or_else(|| built_in_file(path.strip_prefix("profiles/")?))
    }

    fn place(&self, path: &str) -> String {
        path.strip_prefix(&self.home)
            .map_or_else(|| format!("{BORROWED}/{path}"), str::to_owned)
    }

    fn adapted(&mut self, path: &str, bytes: Vec<u8>) -> Vec<u8> {
        let Ok(text) = str::from_utf8(&bytes) else {
            return bytes;
        };
        let mut edits = match path.rsplit('.').next() {
            Some("rules") => self.edits_of_profile(path, text),
            Some("yaml") => self.edits_of_suite(path, text),
            _ => return bytes,
        };
        let mut text = text.to_owned();
        edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
        for (range, new) in edits {
            text.replace_range(range, &new);
        }
        text.into_bytes()
    }

    fn edits_of_profile(&mut self, path: &str, text: &str) -> Vec<Edit> {
        let (items, _) = parse_profile(text, Limits::DEFAULT.expression_depth);
        let mut names: Vec<&Word> = Vec::new();
        let mut references: Vec<&Word> = Vec::new();
        for item in &items {
            match &item.kind {
                ItemKind::Profile { name, .. } => names.push(name),
                ItemKind::Rule(rule) | ItemKind::Replace(rule) => names.extend(&rule.covers),
                ItemKind::Override(change) => names.extend(&change.from),
                ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) => {
                    if let Definition::Vocabulary { file, .. } = &declared.definition {
                        references.extend(file);
                    }
                }
                ItemKind::Include(file) => references.push(file),
                ItemKind::Schematron(taken) => references.push(&taken.file),
                ItemKind::Extends(parents) => {
                    references.extend(
                        parents
                            .iter()
                            .map(|(Parent::BuiltIn(word) | Parent::File(word))| word),
                    );
                }
                _ => {}
            }
        }
        let edit = |word: &Word, new: String| (word.span.start..word.span.end, new);
        names.retain(|word| word.text == self.original);
        let mut edits: Vec<Edit> = names
            .into_iter()
            .map(|word| edit(word, self.name.to_owned()))
            .collect();
        for word in references {
            edits.extend(
                self.redirected(path, &word.text)
                    .map(|new| edit(word, format!("\"{new}\""))),
            );
        }
        edits
    }

    fn edits_of_suite(&mut self, path: &str, text: &str) -> Vec<Edit> {
        references_in_suite(text)
            .into_iter()
            .filter_map(|range| Some((range.clone(), self.redirected(path, &text[range])?)))
            .collect()
    }

    /// Takes what a file refers to into the copy, and gives the new way to it if the old one does
    /// not lead there.
    fn redirected(&mut self, from: &str, reference: &str) -> Option<String> {
        let to_top = "../".repeat(self.place(from).matches('/').count());
        if reference == self.original {
            return Some(format!("{to_top}{MAIN_FILE}"));
        }
        let target = PlainPath::joined(split_path(from).0, reference).into_string();
        let before = self.waiting.len();
        let folder = format!("{target}/");
        self.waiting.extend(
            self.test_files
                .keys()
                .filter(|path| path.starts_with(&folder))
                .cloned(),
        );
        self.waiting
            .extend(self.read(&target).map(|_| target.clone()));
        let is_moved = !from.starts_with(&self.home)
            || !target.starts_with(&self.home)
            || reference.contains("../..");
        (self.waiting.len() > before && is_moved)
            .then(|| format!("{to_top}{}", self.place(&target)))
    }
}

/// Where one of our own suites names a profile or a file.
fn references_in_suite(text: &str) -> Vec<Range<usize>> {
    let is_in_name = |next: char| next.is_alphanumeric() || "_./-".contains(next);
    let mut references = Vec::new();
    for key in ["profile:", "with:", "package:", "from:"] {
        for (start, _) in text.match_indices(key) {
            if text[..start].ends_with(|last: char| last.is_alphanumeric() || last == '_') {
                continue;
            }
            let rest = text[start + key.len()..].trim_start_matches(' ');
            let length = if rest.starts_with('[') {
                rest.find(']')
            } else {
                rest.find(|next: char| next.is_whitespace() || ",}".contains(next))
            };
            let value = &rest[..length.unwrap_or(rest.len())];
            let mut offset = text.len() - rest.len();
            for piece in value.split_inclusive(|next| !is_in_name(next)) {
                let name = piece.trim_end_matches(|last| !is_in_name(last));
                if !name.is_empty() {
                    references.push(offset..offset + name.len());
                }
                offset += piece.len();
            }
        }
    }
    references
}

impl Text for ProfileCopy {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let files = counted(self.files.len() as u64, "file");
        let folder = printable(&self.folder);
        writeln!(
            out,
            "copied {files} to {folder}, as the profile `{}`",
            self.profile
        )?;
        writeln!(out, "  test it:  arkrule test {folder}")?;
        if !built_in_names().contains(&self.profile) {
            return writeln!(out, "  use it:   arkrule check --profile {folder} PACKAGE");
        }
        writeln!(
            out,
            "  use it:   arkrule check --profile-dir {folder} PACKAGE"
        )?;
        writeln!(
            out,
            "  compare:  arkrule diff --profile-dir {folder} PACKAGE"
        )
    }
}
