//! A starting profile from a METS profile's IDs, levels, paths, cardinalities and stated values.

mod prose;
mod requirement;
mod schematron;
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
# Imported from a METS profile. The checks are its paths, cardinalities and plainly stated values, taken literally.
# What a requirement asks beyond these is `manual`: write its checks, and remove that line.
";

/// How the DILCIS Board ends the names of a content type's two METS profiles.
const ROOT: &str = "-ROOT";
const REPRESENTATION: &str = "-REPRESENTATION";

#[derive(Serialize)]
pub(crate) struct Import {
    format: u32,
    profile: String,
    /// The IDs of the rules that have checks, and of the others.
    automatic: Vec<String>,
    manual: Vec<String>,
    /// Those with checks whose text asks for more.
    partly_manual: Vec<String>,
    pub text: String,
}

impl Import {
    /// The rules read documents of `kind`, or else those that the file's name points to.
    pub fn new(path: &Path, kind: Option<&str>) -> Result<Self, Error> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let kind = kind.unwrap_or(if stem.ends_with(ROOT) {
            "package-mets"
        } else if stem.ends_with(REPRESENTATION) {
            "representation-mets"
        } else {
            "mets"
        });
        let document = read(path)?;
        let root = profile_element(&document, path)?;
        let requirements = Requirement::all_in(root);
        if requirements.is_empty() {
            return Err(Error::file("import", path, &"it has no `requirement`"));
        }
        let of_root = requirements_of_root(path, &stem)?;
        let profile = as_profile_name(&stem.to_lowercase(), "imported");
        let text = heading(&profile, root, &requirements)?;
        let scope = compile(&profile, &text)?;
        let translator = Translator::new(&scope, kind, &requirements);
        let mut taken: BTreeSet<String> = scope.rules.iter().map(|rule| rule.id.clone()).collect();
        let mut import = Self {
            format: FORMAT,
            profile,
            automatic: Vec::new(),
            manual: Vec::new(),
            partly_manual: Vec::new(),
            text,
        };
        for requirement in &requirements {
            let id = import.id_for(requirement, &of_root, &mut taken);
            import.add(requirement, id, &translator);
        }
        let file = SourceFile::new(format!("{}.rules", import.profile), import.text);
        import.text = format_profile(file.text(), Limits::DEFAULT.expression_depth)
            .map_err(|errors| CompileError::of_syntax(&file, errors))?;
        compile(&import.profile, &import.text)?;
        Ok(import)
    }

    /// The requirement's ID, with the profile's name after it if other profiles use it for
    /// something else.
    fn id_for(
        &self,
        requirement: &Requirement,
        of_root: &[Requirement],
        taken: &mut BTreeSet<String>,
    ) -> Option<String> {
        let is_checkable = requirement.path.is_some() || !requirement.tests.is_empty();
        if requirement.id.is_none() && requirement.level.is_none() && !is_checkable {
            return None;
        }
        let mut wanted = as_id(requirement.id.as_deref().unwrap_or("UNNAMED"));
        let clashes = |other: &Requirement| {
            other.id == requirement.id && (is_checkable || other != requirement)
        };
        if wanted.starts_with("REF_") || of_root.iter().any(clashes) {
            wanted = format!("{wanted}-{}", self.profile);
        }
        let numbered = (2..).map(|number| format!("{wanted}-{number}"));
        std::iter::once(wanted.clone())
            .chain(numbered)
            .find(|id| taken.insert(id.clone()))
    }

    fn add(
        &mut self,
        requirement: &Requirement,
        own_id: Option<String>,
        translator: &Translator<'_>,
    ) {
        let Requirement {
            id,
            level,
            heading,
            paragraphs,
            ..
        } = requirement;
        let remarks = remarks(requirement);
        let Some(own_id) = own_id else {
            let parts = heading.iter().chain(paragraphs).chain(&remarks);
            let text: Vec<&str> = parts.map(String::as_str).collect();
            self.text += &format!("\n# Without an ID or a level: {}\n", text.join(" "));
            return;
        };
        let mut notes = remarks;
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
        let body = match translator.translate(requirement) {
            Ok(translation) => {
                self.automatic.push(own_id.clone());
                notes.splice(..0, paragraphs.iter().cloned());
                if translation.unchecked.is_empty() {
                    translation.statements
                } else {
                    self.partly_manual.push(own_id.clone());
                    let task = quoted(&translation.unchecked.join(" "));
                    format!("manual {task}\n{}", translation.statements)
                }
            }
            Err(cause) => {
                self.manual.push(own_id.clone());
                notes.push(format!("Not translated: {cause}."));
                let tests = requirement.tests.iter().chain(&requirement.foreign_tests);
                notes.extend(tests.map(|test| format!("Test: `{test}`")));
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
        let partly = self.partly_manual.len();
        let automatic = self.automatic.len() - partly;
        let manual = self.manual.len();
        format!(
            "{}: {}, {automatic} automatic, {partly} partly manual, {manual} manual",
            self.profile,
            counted((automatic + partly + manual) as u64, "rule")
        )
    }
}

/// What the METS profile says of a requirement besides its text and its checks.
fn remarks(requirement: &Requirement) -> Vec<String> {
    let mut remarks = requirement.references.clone();
    let materials = requirement.materials.iter();
    remarks.extend(materials.map(|material| format!("Related material: {material}")));
    if let (None, Some(count)) = (&requirement.path, &requirement.cardinality) {
        remarks.push(format!("Cardinality: {count}"));
    }
    remarks
}

/// For a representation profile, the requirements of the root profile that lies beside it.
fn requirements_of_root(path: &Path, stem: &str) -> Result<Vec<Requirement>, Error> {
    let beside = stem
        .strip_suffix(REPRESENTATION)
        .map(|start| path.with_file_name(format!("{start}{ROOT}.xml")));
    let Some(beside) = beside.filter(|beside| beside.exists()) else {
        return Ok(Vec::new());
    };
    let document = read(&beside)?;
    Ok(Requirement::all_in(profile_element(&document, &beside)?))
}

fn profile_element<'d>(document: &'d Document, path: &Path) -> Result<Node<'d>, Error> {
    let root = document.root_element();
    root.filter(|root| root.local_name() == "METS_Profile")
        .ok_or_else(|| Error::file("import", path, &"its root element is not `METS_Profile`"))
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
