//! From what the command line names to the files that hold tests.

use crate::base::paths::with_slashes;
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use super::error::TestError;
use super::{dilcis, model};
use crate::base::cause::MachineFailure;
use crate::base::suggest::did_you_mean;
use crate::base::text::read_text;
use crate::base::wording::error_text;
use crate::language::compile::built_in_names;

/// Where a profile keeps its suites.
const TESTS_FOLDER: &str = "tests";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TestSource {
    /// The examples of a profile, by its built-in name or its path.
    Profile {
        name: String,
        is_subject: bool,
    },
    Suite(PathBuf),
    TestCase(PathBuf),
}

#[derive(Default)]
pub(super) struct Discovery {
    pub sources: Vec<TestSource>,
    /// The suites that were not asked for, but lie beside a profile that was.
    pub bystanders: Vec<PathBuf>,
    /// A copy of the embedded files, so that built-in suites run like any other.
    unpacked: Option<TempDir>,
}

impl Discovery {
    /// A built-in name wins over a folder of that name, as it does when a profile is loaded.
    pub fn add(&mut self, target: &Path) -> Result<(), TestError> {
        let name = target.to_string_lossy();
        let failure = |cause: String| TestError::of_file(&*name, cause);
        let built_in = built_in_names();
        if built_in.iter().any(|known| *known == name) {
            return self
                .add_built_in(&name)
                .map_err(|error| TestError::Unpacking(MachineFailure::temporary_file(&error)));
        }
        let metadata = fs::metadata(target).map_err(|error| {
            match did_you_mean(&name, built_in.iter().map(String::as_str)) {
                Some(help) => failure(format!("there is no such file or built-in profile; {help}")),
                None if error.kind() == io::ErrorKind::NotFound => {
                    failure("there is no such file or built-in profile".into())
                }
                None => failure(error_text(&error)),
            }
        })?;
        if !metadata.is_dir() {
            let expected = "expected a `.rules` profile, a `.yaml` suite, a `testCase.xml` \
                            or a folder of them";
            let source = source_of(target, true).ok_or_else(|| failure(expected.into()))?;
            let is_profile = matches!(source, TestSource::Profile { .. });
            self.push(source);
            if is_profile {
                self.add_beside(target).map_err(|error| {
                    failure(format!("cannot read its tests: {}", error_text(&error)))
                })?;
            }
            return Ok(());
        }
        let found = walk(target, true).map_err(|error| failure(error_text(&error)))?;
        if found.is_empty() {
            return Err(failure(
                "this folder holds no profile, no suite and no `testCase.xml`".into(),
            ));
        }
        for source in found {
            self.push(source);
        }
        Ok(())
    }

    /// As `add`, for a file or folder that need not hold any tests.
    pub fn add_any(&mut self, target: &Path) -> Result<(), TestError> {
        if !target.exists() || built_in_names().iter().any(|known| target == known) {
            return self.add(target);
        }
        let found = if target.is_dir() {
            walk(target, false)
                .map_err(|error| TestError::of_file(target.to_string_lossy(), error))?
        } else {
            source_of(target, false)
                .filter(|source| holds_tests(source, target))
                .into_iter()
                .collect()
        };
        for source in found {
            self.push(source);
        }
        Ok(())
    }

    fn push(&mut self, source: TestSource) {
        self.bystanders
            .retain(|path| !matches!(&source, TestSource::Suite(asked) if asked == path));
        if !self.sources.contains(&source) {
            self.sources.push(source);
        }
    }

    fn add_beside(&mut self, profile: &Path) -> io::Result<()> {
        let tests = profile.with_file_name(TESTS_FOLDER);
        if !tests.is_dir() {
            return Ok(());
        }
        for source in walk(&tests, false)? {
            if let TestSource::Suite(path) = &source
                && !self.sources.contains(&source)
            {
                self.bystanders.push(path.clone());
                self.sources.push(source);
            }
        }
        Ok(())
    }

    fn add_built_in(&mut self, name: &str) -> io::Result<()> {
        self.push(TestSource::Profile {
            name: name.to_owned(),
            is_subject: true,
        });
        let root = match &self.unpacked {
            Some(root) => root,
            None => self.unpacked.insert(unpack()?),
        };
        let tests = root.path().join("profiles").join(name).join(TESTS_FOLDER);
        if tests.is_dir() {
            for source in walk(&tests, false)? {
                self.push(source);
            }
        }
        Ok(())
    }

    pub fn is_built_in(&self, path: &Path) -> bool {
        self.unpacked
            .as_ref()
            .is_some_and(|root| path.starts_with(root))
    }

    /// A path as reports show it.
    pub fn name(&self, path: &Path) -> String {
        let inner = self
            .unpacked
            .as_ref()
            .and_then(|root| path.strip_prefix(root.path().join("profiles")).ok());
        with_slashes(inner.unwrap_or(path))
    }
}

/// The built-in suites and their packages, by their paths in the source tree.
pub(crate) fn built_in_test_files() -> impl Iterator<Item = (String, Vec<u8>)> {
    let packed = include_bytes!(concat!(env!("OUT_DIR"), "/test-files"));
    let files: Vec<(&str, &[u8])> = postcard::from_bytes(packed).unwrap_or_default();
    files
        .into_iter()
        .map(|(path, bytes)| (path.to_owned(), bytes.to_vec()))
}

fn unpack() -> io::Result<TempDir> {
    let root = tempfile::tempdir()?;
    for (path, bytes) in built_in_test_files() {
        let path = root.path().join(path);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(path, bytes)?;
    }
    Ok(root)
}

/// The tests in a folder and below it, in order of name. Profiles in a `tests` folder only serve
/// the suites there.
fn walk(folder: &Path, holds_subjects: bool) -> io::Result<Vec<TestSource>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    let mut below = Vec::new();
    for entry in entries {
        let path = entry.path();
        // A link to a folder is not followed, as it could lead in a circle.
        if entry.file_type()?.is_dir() {
            if !path.join("METS.xml").exists() {
                below.extend(walk(
                    &path,
                    holds_subjects && entry.file_name() != TESTS_FOLDER,
                )?);
            }
        } else if path.is_file() {
            files.extend(
                source_of(&path, holds_subjects).filter(|source| holds_tests(source, &path)),
            );
        }
    }
    Ok([files, below].concat())
}

fn source_of(path: &Path, is_subject: bool) -> Option<TestSource> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "rules" | "sch" => Some(TestSource::Profile {
            name: path.to_string_lossy().into_owned(),
            is_subject,
        }),
        "yaml" | "yml" => Some(TestSource::Suite(path.to_owned())),
        _ => path
            .file_name()?
            .eq_ignore_ascii_case(dilcis::FILE_NAME)
            .then(|| TestSource::TestCase(path.to_owned())),
    }
}

/// Leaves out included parts of profiles and other programs' YAML. What cannot be read stays, to be
/// reported.
fn holds_tests(source: &TestSource, path: &Path) -> bool {
    let text = || read_text(path).ok();
    match source {
        TestSource::Profile { .. } => text().is_none_or(|text| {
            let mut words = text.lines().flat_map(|line| {
                line.split('#')
                    .next()
                    .unwrap_or_default()
                    .split_whitespace()
            });
            matches!(words.next(), Some("profile" | "extends"))
        }),
        TestSource::Suite(_) => text().is_none_or(|text| model::resembles_suite(&text)),
        TestSource::TestCase(_) => true,
    }
}
