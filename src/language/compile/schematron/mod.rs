//! Translates ISO Schematron into the text of a profile, which is then compiled like any other.
//!
//! `files` reads a schema's files into the `Element`s of one tree. `schema` turns its patterns into
//! declarations and its assertions into rules, with the help of `scope` for the variables and of
//! `expression` for the XPath. Each piece of the text keeps the place that it came from.

mod assertion;
mod element;
mod expression;
mod files;
mod functions;
mod output;
mod schema;
mod scope;

use std::path::Path;
use std::sync::Arc;

use super::diagnostic::Diagnostic;
use super::problem::Problem;
use super::profile::CompileOptions;
use crate::language::syntax::{Site, SourceFile};

/// How a schema is to be run.
#[derive(Default)]
pub(crate) struct SchemaUse<'u> {
    /// The document kinds, with commas between them. Without any, the METS files.
    pub kinds: Option<String>,
    /// Where a profile names these kinds.
    pub kinds_site: Option<Site>,
    pub phase: Option<&'u str>,
    /// Whether the schema's names are kept from the layers that inherit it.
    pub is_private: bool,
}

pub(crate) struct Translation {
    pub source: Arc<SourceFile>,
    /// The names of the other files that were read.
    pub other_files: Vec<String>,
}

type Translated<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn is_schematron(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("sch"))
}

/// Stops at the first thing that cannot be run.
pub(crate) fn translate_schematron(
    path: &Path,
    usage: &SchemaUse<'_>,
    options: &CompileOptions,
) -> Translated<Translation> {
    let mut files = files::Files::new(path, options);
    let root = files.schema()?;
    schema::Translator::new(&root, files, usage)?.translate()
}

fn refusal(site: &Site, message: impl Into<String>, help: Option<&str>) -> Box<Diagnostic> {
    let problem = Problem::Schematron {
        message: message.into(),
        help: help.map(str::to_owned),
    };
    Box::new(Diagnostic {
        problem,
        site: Some(site.clone()),
    })
}

fn unknown<'k>(
    site: &Site,
    sort: &'static str,
    name: &str,
    known: impl Iterator<Item = &'k str> + Clone,
) -> Box<Diagnostic> {
    Box::new(Diagnostic {
        problem: Problem::unknown(sort, name, known),
        site: Some(site.clone()),
    })
}
