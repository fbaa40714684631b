//! A starting profile from a METS profile's IDs, levels, paths and cardinalities.

mod requirement;
mod translate;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use self::requirement::{Requirement, text_of};
use self::translate::Translator;
use super::{Error, FORMAT, Text, as_id, as_profile_name};
use crate::base::limits::Limits;
use crate::base::wording::counted;
use crate::engine::report::Level;
use crate::language::compile::{CompileError, CompileOptions, MemoryStore, Profile};
use crate::language::syntax::{SourceFile, format_profile};
use crate::read::xml::{self, Document, Node};

/// The built-in profile that an imported one extends.
const BASE: &str = "mets";
const PREFACE: &str = "
# Imported from a METS profile. The checks are its paths and cardinalities, taken literally.
# What a requirement says only in words, such as the values that it allows, is not checked yet.
";

#[derive(Serialize)]
pub(crate) struct Import {
    format: u32,
    profile: String,
    /// The IDs of the rules that have checks, and of the others.
    automatic: Vec<String>,
    manual: Vec<String>,
    pub text: String,
}

impl Import {
    /// The rules read documents of `kind`.
    pub fn new(path: &Path, kind: &str) -> Result<Self, Error> {
        let document = read(path)?;
        let root = document
            .root_element()
            .filter(|root| root.local_name() == "METS_Profile");
        let root = root.ok_or_else(|| {
            Error::file("import", path, &"its root element is not `METS_Profile`")
        })?;
        let requirements = Requirement::all_in(root);
        if requirements.is_empty() {
            return Err(Error::file("import", path, &"it has no `requirement`"));
        }
        let profile = as_profile_name(
            &path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase(),
            "imported",
        );
        let text = heading(&profile, root, &requirements)?;
        let scope = compile(&profile, &text)?;
        let translator = Translator::new(&scope, kind, &requirements);
        let mut taken: BTreeSet<String> = scope.rules.iter().map(|rule| rule.id.clone()).collect();
        let mut import = Self {
            format: FORMAT,
            profile,
            automatic: Vec::new(),
            manual: Vec::new(),
            text,
        };
        for requirement in &requirements {
            import.add(requirement, &translator, &mut taken);
        }
        let file = SourceFile::new(format!("{}.rules", import.profile), import.text);
        import.text = format_profile(file.text(), Limits::DEFAULT.expression_depth)
            .map_err(|errors| CompileError::of_syntax(&file, errors))?;
        compile(&import.profile, &import.text)?;
        Ok(import)
    }

    fn add(
        &mut self,
        requirement: &Requirement,
        translator: &Translator<'_>,
        taken: &mut BTreeSet<String>,
    ) {
        let Requirement {
            id,
            level,
            heading,
            paragraphs,
            ..
        } = requirement;
        if id.is_none() && level.is_none() && requirement.path.is_none() {
            self.text += &format!("\n# Without an ID or a level: {}\n", paragraphs.join(" "));
            return;
        }
        let wanted = as_id(id.as_deref().unwrap_or("UNNAMED"));
        let mut candidates =
            std::iter::once(wanted.clone()).chain((2..).map(|number| format!("{wanted}-{number}")));
        let own_id = candidates
            .find(|id| taken.insert(id.clone()))
            .unwrap_or_default();
        let mut notes = Vec::new();
        if let Some(id) = id.as_ref().filter(|id| **id != own_id) {
            notes.push(format!("The METS profile calls this requirement `{id}`."));
        }
        let known: Option<Level> = level
            .as_ref()
            .and_then(|level| serde_json::from_value(level.to_uppercase().into()).ok());
        if known.is_none() {
            notes.push(format!(
                "The METS profile gives {} as its level.",
                level
                    .as_ref()
                    .map_or("nothing".into(), |level| format!("`{level}`"))
            ));
        }
        let title = heading.as_deref().unwrap_or(&own_id);
        let body = match translator.statements(requirement) {
            Ok(statements) => {
                self.automatic.push(own_id.clone());
                notes.splice(..0, paragraphs.iter().cloned());
                statements
            }
            Err(cause) => {
                self.manual.push(own_id.clone());
                notes.push(format!("Not translated: {cause}."));
                let task = if paragraphs.is_empty() {
                    title.to_owned()
                } else {
                    paragraphs.join(" ")
                };
                format!("manual {}", quoted(&task))
            }
        };
        let notes: String = notes
            .iter()
            .map(|note| format!("\nnote {}", quoted(note)))
            .collect();
        let level = known.unwrap_or(Level::May);
        self.text += &format!(
            "\nrule {own_id} {level} {} {{\n{}{notes}\n}}\n",
            quoted(title),
            body.trim_end()
        );
    }

    pub fn summary(&self) -> String {
        let automatic = self.automatic.len();
        let manual = self.manual.len();
        format!(
            "{}: {}, {automatic} automatic, {manual} manual",
            self.profile,
            counted((automatic + manual) as u64, "rule")
        )
    }
}

fn read(path: &Path) -> Result<Document, Error> {
    let bytes = std::fs::read(path).map_err(|error| Error::file("read", path, &error))?;
    xml::parse(bytes, "", None, &Limits::DEFAULT).map_err(|error| {
        let mut place = path.as_os_str().to_owned();
        if let Some(position) = error.position {
            place.push(format!(":{}", position.line));
        }
        Error::file("read", Path::new(&place), &error)
    })
}

/// All that stands before the rules. It declares the prefixes that the paths use and the base
/// profile lacks.
fn heading(name: &str, root: Node<'_>, requirements: &[Requirement]) -> Result<String, Error> {
    let base = Profile::load(&[BASE], &CompileOptions::default())?;
    let expressions = requirements
        .iter()
        .flat_map(|one| one.path.iter().chain(&one.tests));
    let words = expressions.flat_map(|text| {
        text.split(|next: char| !next.is_alphanumeric() && !"-_.:".contains(next))
    });
    let prefixes: BTreeSet<&str> = words
        .filter_map(|word| Some(word.rsplit("::").next()?.split_once(':')?.0))
        .collect();
    let namespaces = prefixes
        .into_iter()
        .filter(|prefix| !prefix.is_empty() && base.namespace(prefix).is_none());
    let namespaces: String = namespaces
        .filter_map(|prefix| {
            Some(format!(
                "namespace {prefix} = {}\n",
                quoted(root.document().namespace_of(prefix)?)
            ))
        })
        .collect();
    let title = root
        .elements_named("title")
        .find_map(text_of)
        .unwrap_or_default();
    Ok(format!(
        "profile {name} {}\nextends {BASE}\n{PREFACE}\n{namespaces}",
        quoted(&title)
    ))
}

fn compile(name: &str, text: &str) -> Result<Profile, CompileError> {
    let path = format!("{name}.rules");
    let store = MemoryStore::default().with_file(&path, text);
    Profile::load(&[path], &CompileOptions::reading(store))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Text for Import {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.text
            .lines()
            .try_for_each(|line| writeln!(out, "{}", crate::base::wording::printable(line)))
    }
}
