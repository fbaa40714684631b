//! Changes to a package in memory, so that a test is a few lines and not a copied package.

mod error;
mod files;
mod markup;
mod nodes;
mod seal;
mod select;

use std::path::{Path, PathBuf};

use base64::Engine;

use super::model::relative_to;
use crate::base::yaml::{Fields, Key, Value, Yaml, YamlFault, alternatives};
use crate::language::compile::Profile;
pub(super) use error::PatchError;
pub(super) use files::Files;
use files::{File, Splice};
use nodes::Change;

/// The ways to give a new file's content.
const CONTENT: [&str; 3] = ["text", "base64", "from"];

/// Each verb, and the other keys that it takes.
const VERBS: [(&str, &[&str]); 11] = [
    ("set", &["to", "in"]),
    ("remove", &["in"]),
    ("append", &["xml", "in"]),
    ("before", &["xml", "in"]),
    ("after", &["xml", "in"]),
    ("replace", &["xml", "with", "in"]),
    ("edit", &["find", "with"]),
    ("add", &CONTENT),
    ("delete", &[]),
    ("move", &["to"]),
    ("copy", &["to"]),
];

/// The file that a patch by XPath changes unless it names another.
const DEFAULT_DOCUMENT: &str = "METS.xml";

#[derive(Clone, Debug)]
pub(super) struct Patch {
    action: Action,
    /// The file or folder that it acts on.
    path: String,
    offset: usize,
}

#[derive(Clone, Debug)]
enum Action {
    Nodes { xpath: String, change: Change },
    Edit { find: String, with: String },
    Add(Vec<u8>),
    AddFrom(PathBuf),
    Delete,
    Move { to: String },
    Copy { to: String },
}

impl Action {
    fn of_content(fields: &Fields<'_>, folder: &Path) -> Result<Self, YamlFault> {
        let given = only_one(fields, &CONTENT)?.and_then(|name| Some((name, fields.get(name)?)));
        Ok(match given {
            Some(("from", path)) => Self::AddFrom(relative_to(folder, path.text()?)),
            Some(("base64", digits)) => Self::Add(decode_base64(digits)?),
            Some((_, text)) => Self::Add(text.text_or_empty()?.into()),
            None => Self::Add(Vec::new()),
        })
    }
}

impl Patch {
    /// Reads a patch whose `from` starts at `folder`.
    pub fn read(yaml: &Yaml, folder: &Path) -> Result<Self, YamlFault> {
        let (verb, subject, options) = verb_of(yaml)?;
        let fields = yaml.fields(&format!("`{verb}`"), &[&[verb], options].concat())?;
        let needed = |name: &str| match fields.get(name) {
            Some(value) => value.text_or_empty().map(str::to_owned),
            None => Err(yaml.fault(format!("`{verb}` needs `{name}`"))),
        };
        let markup = |name| needed(name).map(|xml| xml.trim_end_matches('\n').to_owned());
        let on_nodes = |change| Action::Nodes {
            xpath: subject.to_owned(),
            change,
        };
        let action = match verb {
            "set" => on_nodes(Change::Set(needed("to")?)),
            "remove" => on_nodes(Change::Replace(String::new())),
            "append" => on_nodes(Change::Append(markup("xml")?)),
            "before" => on_nodes(Change::Before(markup("xml")?)),
            "after" => on_nodes(Change::After(markup("xml")?)),
            "replace" => on_nodes(Change::Replace(markup(
                only_one(&fields, &["xml", "with"])?.unwrap_or("xml"),
            )?)),
            "edit" if needed("find")?.is_empty() => return Err(yaml.fault("`find` is empty")),
            "edit" => Action::Edit {
                find: needed("find")?,
                with: needed("with")?,
            },
            "add" => Action::of_content(&fields, folder)?,
            "move" => Action::Move { to: needed("to")? },
            "copy" => Action::Copy { to: needed("to")? },
            _ => Action::Delete,
        };
        let path = match action {
            Action::Nodes { .. } => fields
                .string("in")?
                .unwrap_or_else(|| DEFAULT_DOCUMENT.to_owned()),
            _ => subject.to_owned(),
        };
        Ok(Self {
            action,
            path,
            offset: yaml.offset,
        })
    }

    /// The patch that adds one entry of `files`.
    pub fn of_file((path, content): &(Key, Yaml), folder: &Path) -> Result<Self, YamlFault> {
        let action = match content.value {
            Value::Map(_) => Action::of_content(&content.fields("a file", &CONTENT)?, folder)?,
            _ => Action::Add(content.text_or_empty()?.into()),
        };
        Ok(Self {
            action,
            path: path.name.clone(),
            offset: path.offset,
        })
    }

    pub fn apply(&self, files: &mut Files, profile: &Profile) -> Result<(), YamlFault> {
        let path = self.path.as_str();
        let applied = match &self.action {
            Action::Nodes { xpath, change } => {
                files.change(path, |file| change.apply(file, xpath, profile))
            }
            Action::Edit { find, with } => files.change(path, |file| edit(file, find, with)),
            Action::Add(bytes) => files.add(path, bytes.clone()),
            Action::AddFrom(source) => {
                Files::read_from(source).and_then(|added| files.put(path, added))
            }
            Action::Delete => files.take(path).map(drop),
            Action::Move { to } => files.take(path).and_then(|taken| files.put(to, taken)),
            Action::Copy { to } => files
                .clone()
                .take(path)
                .and_then(|taken| files.put(to, taken)),
        };
        applied
            .map_err(|cause| YamlFault::at(self.offset, format!("cannot patch `{path}`: {cause}")))
    }
}

/// The patch's verb, the text after it, and the other keys that it takes.
fn verb_of(yaml: &Yaml) -> Result<(&'static str, &str, &'static [&'static str]), YamlFault> {
    let entries = yaml.entries()?;
    for (key, subject) in &entries {
        if let Some((verb, options)) = VERBS.iter().find(|(verb, _)| *verb == key.name) {
            return Ok((verb, subject.text()?, options));
        }
    }
    let verbs = || VERBS.iter().map(|(verb, _)| *verb);
    let first = entries.first().map_or("", |(key, _)| &key.name);
    let fault = yaml.fault(format!(
        "found `{first}`, expected a patch: {}",
        alternatives(verbs())
    ));
    Err(fault.suggesting(first, verbs()))
}

/// Which of some keys that exclude each other is given.
fn only_one<'a>(fields: &Fields<'_>, names: &[&'a str]) -> Result<Option<&'a str>, YamlFault> {
    let mut given = names
        .iter()
        .filter_map(|name| Some((*name, fields.entry(name)?.0.offset)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, offset))) => Err(YamlFault::at(
            offset,
            format!("found both `{first}` and `{second}`, expected one of them"),
        )),
        (first, _) => Ok(first.map(|(name, _)| name)),
    }
}

fn decode_base64(yaml: &Yaml) -> Result<Vec<u8>, YamlFault> {
    let digits: String = yaml.text()?.split_whitespace().collect();
    base64::engine::general_purpose::STANDARD
        .decode(digits)
        .map_err(|error| yaml.fault(format!("this is not base64: {error}")))
}

/// Replaces every occurrence, whichever line ends the file has.
fn edit(file: &mut File, find: &str, with: &str) -> Result<(), PatchError> {
    let text = file.text()?;
    let find = if text.contains(find) {
        find.to_owned()
    } else {
        find.replace('\n', "\r\n")
    };
    let splices: Vec<Splice> = text
        .match_indices(&find)
        .map(|(start, _)| Splice::new(start..start + find.len(), with))
        .collect();
    if splices.is_empty() {
        return Err(PatchError::TextNotFound(find));
    }
    file.splice(&text, splices);
    Ok(())
}
