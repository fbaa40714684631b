//! Gives each result a place on disk, since code hosts refuse a log in which one has none.

use std::io;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use crate::engine::report::{Finding, Report, Supplied};
use crate::read::package::{Disk, Package, ROOT_METS};
use crate::render::outline::uri;

/// What the results' files are relative to.
const BASE: &str = "PACKAGE";

/// What was checked, as it lies on disk.
pub(super) struct Input {
    /// The URI of the package's folder, or of the folder that its file is in.
    base: String,
    form: InputForm,
}

enum InputForm {
    Folder {
        has_mets: bool,
    },
    /// An archive or a bare SIARD file.
    File {
        name: String,
    },
}

pub(super) struct ResultPlace {
    pub physical_location: Value,
    /// Whether that is only the archive in which the finding is.
    pub is_around_entry: bool,
}

impl Input {
    pub fn of(report: &Report) -> io::Result<Self> {
        match &report.supplied {
            None => Self::on_disk(Package::source(&Disk, Path::new(&report.path))),
            Some(Supplied::Folder { root, has_mets }) => Ok(Self {
                base: folder_uri(root),
                form: InputForm::Folder {
                    has_mets: *has_mets,
                },
            }),
            Some(Supplied::File(path)) => Ok(Self {
                base: folder_uri(path.parent().unwrap_or(path)),
                form: InputForm::File {
                    name: path
                        .file_name()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into(),
                },
            }),
        }
    }

    fn on_disk(source: &Path) -> io::Result<Self> {
        let (folder, form) = match source.file_name() {
            Some(name) if !source.is_dir() => {
                let name = name.to_string_lossy().into_owned();
                (source.with_file_name("."), InputForm::File { name })
            }
            _ => {
                let root = Package::root_on_disk(source);
                let has_mets = root.join(ROOT_METS).is_file();
                (root, InputForm::Folder { has_mets })
            }
        };
        Ok(Self {
            base: folder_uri(&absolute(&folder)?),
            form,
        })
    }

    pub fn bases(&self) -> Value {
        json!({BASE: {"uri": self.base}})
    }

    /// The place of a result that is about the package as a whole.
    pub fn whole(&self) -> Value {
        match &self.form {
            InputForm::Folder { has_mets: true } => start_of(ROOT_METS),
            InputForm::Folder { has_mets: false } => {
                json!({"artifactLocation": {"uri": self.base}, "region": {"startLine": 1}})
            }
            InputForm::File { name } => start_of(name),
        }
    }

    pub fn place_of(&self, finding: &Finding) -> ResultPlace {
        let location = finding.location();
        let is_root = matches!(location.as_str(), "" | ".");
        let on_disk = match &self.form {
            InputForm::Folder { .. } => location.outer_path(),
            InputForm::File { name } => name,
        };
        let is_around_entry = !is_root && on_disk != location.as_str();
        let mut physical_location = if is_root {
            self.whole()
        } else {
            start_of(on_disk)
        };
        if let Some(line @ 1..) = finding.line.filter(|_| !is_root && !is_around_entry) {
            let column = finding.column.filter(|column| *column > 0);
            physical_location["region"] = json!({"startLine": line, "startColumn": column});
        }
        ResultPlace {
            physical_location,
            is_around_entry,
        }
    }
}

fn start_of(file: &str) -> Value {
    json!({
        "artifactLocation": {"uri": uri(file), "uriBaseId": BASE},
        "region": {"startLine": 1},
    })
}

/// SARIF forbids `..` in a base. A folder that has gone since the check keeps its given name.
fn absolute(folder: &Path) -> io::Result<PathBuf> {
    folder
        .canonicalize()
        .or_else(|_| std::path::absolute(folder))
}

/// It ends in a slash, as a base must.
fn folder_uri(folder: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let mut uri = "file:///".to_owned();
    for component in folder.components() {
        match component {
            Component::Prefix(prefix) => uri = windows_root_uri(prefix),
            Component::RootDir => {}
            name => {
                uri.extend(percent_encode(name.as_os_str().as_encoded_bytes(), ESCAPED));
                uri.push('/');
            }
        }
    }
    uri
}

fn windows_root_uri(prefix: std::path::PrefixComponent<'_>) -> String {
    use std::path::Prefix::{Disk, UNC, VerbatimDisk, VerbatimUNC};
    let escaped = |name: &std::ffi::OsStr| uri(&name.to_string_lossy());
    match prefix.kind() {
        Disk(letter) | VerbatimDisk(letter) => format!("file:///{}:/", char::from(letter)),
        UNC(host, share) | VerbatimUNC(host, share) => {
            format!("file://{}/{}/", escaped(host), escaped(share))
        }
        _ => format!("file:///{}/", escaped(prefix.as_os_str())),
    }
}
