//! What compiles, but is probably not what its author meant.

use crate::language::syntax::Definition;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use super::{Error, FORMAT, Text};
use crate::authoring::suite::{expected_rules, subjects};
use crate::base::wording::counted;
use crate::language::compile::{CompileOptions, Declared, Diagnostic, Layer, Problem, Profile};
use crate::language::syntax::{ItemKind, Site, SourceFile, Span, Statement, StatementKind};

#[derive(Serialize)]
pub(crate) struct Lint {
    format: u32,
    profiles: Vec<String>,
    #[serde(serialize_with = "as_warnings")]
    pub warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Warning<'d> {
    code: Option<String>,
    message: String,
    help: Option<String>,
    file: Option<&'d str>,
    line: Option<u64>,
}

impl Lint {
    /// Each profile is compiled by itself. `suites` are searched for tests, besides each profile's
    /// own folder.
    pub fn new(
        targets: &[String],
        suites: &[PathBuf],
        options: &CompileOptions,
    ) -> Result<Self, Error> {
        let options = &CompileOptions {
            doubts_built_ins: true,
            ..options.clone()
        };
        let mut names = Vec::new();
        for target in targets {
            names.extend(if Path::new(target).is_dir() {
                subjects(Path::new(target))?
            } else {
                vec![target.clone()]
            });
        }
        let load = |name| Profile::load(&[name], options);
        let profiles = names.iter().map(load).collect::<Result<Vec<_>, _>>()?;
        let mut warnings = unused_declarations(&profiles)?;
        for (name, profile) in names.iter().zip(&profiles) {
            let Some(own) = profile.layers.last() else {
                continue;
            };
            warnings.extend(profile.warnings.iter().cloned().chain(unused_values(own)));
            warnings.extend(untested_rules(
                profile,
                own,
                &[&suites_beside(name, own)?, suites].concat(),
            )?);
        }
        // A schema has no place for examples, and nobody wrote its translation.
        warnings.retain(|warning| {
            !warning
                .site
                .as_ref()
                .is_some_and(|at| at.file.is_translated())
        });
        warnings.sort_by_cached_key(Diagnostic::order);
        warnings.dedup_by_key(|warning| warning.order());
        Ok(Self {
            format: FORMAT,
            profiles: profiles.iter().map(|one| one.name().to_owned()).collect(),
            warnings,
        })
    }
}

/// A declaration is in use if any of the profiles uses it, and a built-in one also if any built-in
/// profile does.
fn unused_declarations(profiles: &[Profile]) -> Result<Vec<Diagnostic>, Error> {
    let mut unused: Vec<&Declared> = Vec::new();
    for profile in profiles {
        unused.extend(
            profile
                .declarations
                .iter()
                .filter(|one| one.layer + 1 == profile.layers.len()),
        );
    }
    unused.retain(|declared| !is_used(declared, profiles));
    let is_built_in = |profile: &Profile| {
        crate::language::compile::built_in_names()
            .iter()
            .any(|name| name == profile.name())
    };
    if !unused.is_empty() && profiles.iter().any(is_built_in) {
        let built_in = Profile::all_known(&CompileOptions::default())?;
        unused.retain(|declared| !is_used(declared, &built_in));
    }
    Ok(unused
        .into_iter()
        .map(|one| unused_warning(one.keyword, &one.name, one.site.clone()))
        .collect())
}

fn is_used(declared: &Declared, profiles: &[Profile]) -> bool {
    let is_same = |site: &Site| {
        site.span == declared.site.span && site.file.text() == declared.site.file.text()
    };
    profiles
        .iter()
        .flat_map(|profile| &profile.declarations)
        .any(|other| other.is_used && is_same(&other.site))
}

fn unused_warning(keyword: &'static str, name: &str, site: Site) -> Diagnostic {
    Diagnostic {
        problem: Problem::Unused {
            keyword,
            name: name.to_owned(),
        },
        site: Some(site),
    }
}

/// The `let`s in rules and templates that the rest of their block does not mention. The compiler speaks of one
/// that ends a block.
fn unused_values(layer: &Layer) -> Vec<Diagnostic> {
    fn visit(block: &[Statement], file: &std::sync::Arc<SourceFile>, found: &mut Vec<Diagnostic>) {
        let end = block.last().map_or(0, |last| last.span.end);
        for statement in block {
            match &statement.kind {
                StatementKind::For { body, .. }
                | StatementKind::When {
                    body: Some(body), ..
                } => visit(body, file, found),
                StatementKind::Let { name, .. } if statement.span.end < end => {
                    let rest = file.site(Span {
                        start: statement.span.end,
                        end,
                    });
                    let goes_on = |next: char| next.is_alphanumeric() || "-_.".contains(next);
                    if rest
                        .text()
                        .split(&format!("${}", name.text))
                        .skip(1)
                        .all(|after| after.starts_with(goes_on))
                    {
                        found.push(unused_warning("let", &name.text, file.site(name.span)));
                    }
                }
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    for (file, item) in layer.items() {
        if let ItemKind::Rule(rule) | ItemKind::Replace(rule) = &item.kind {
            for section in &rule.sections {
                visit(&section.statements, file, &mut found);
            }
        }
        if let ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) = &item.kind
            && let Definition::Template { body, .. } = &declared.definition
        {
            visit(body, file, &mut found);
        }
    }
    found
}

/// The YAML files beside a profile's main file, and the folder `tests` there.
fn suites_beside(name: &str, layer: &Layer) -> Result<Vec<PathBuf>, Error> {
    if layer.is_built_in {
        return Ok(vec![name.into()]);
    }
    let main = layer.files.first().map_or(name, |file| &file.source.name);
    let folder = Path::new(main)
        .parent()
        .filter(|parent| *parent != "")
        .unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).map_err(|error| Error::file("read", folder, &error))?;
    let holds_suites = |path: &PathBuf| match path.extension() {
        Some(end) => {
            path.is_file() && (end.eq_ignore_ascii_case("yaml") || end.eq_ignore_ascii_case("yml"))
        }
        None => path.is_dir() && path.ends_with("tests"),
    };
    let mut paths = Vec::new();
    for entry in entries {
        let entry = entry.map_err(|error| Error::file("read", folder, &error))?;
        paths.push(entry.path());
    }
    paths.retain(holds_suites);
    Ok(paths)
}

fn untested_rules(
    profile: &Profile,
    own: &Layer,
    suites: &[PathBuf],
) -> Result<Vec<Diagnostic>, Error> {
    let expected = expected_rules(suites)?;
    let ids = own.items().filter_map(|(file, item)| match &item.kind {
        ItemKind::Rule(rule) | ItemKind::Replace(rule) if rule.examples.is_empty() => {
            Some((file, &rule.id))
        }
        _ => None,
    });
    let can_fail = |id: &str| {
        profile
            .rules
            .iter()
            .any(|rule| rule.id == id && !(rule.checks.is_empty() && rule.covers.is_empty()))
    };
    let untested = ids.filter(|(_, id)| can_fail(&id.text) && !expected.contains(&id.text));
    let warnings = untested.map(|(file, id)| Diagnostic {
        problem: Problem::Untested {
            id: id.text.clone(),
        },
        site: Some(file.site(id.span)),
    });
    Ok(warnings.collect())
}

fn as_warnings<S: Serializer>(warnings: &[Diagnostic], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(warnings.iter().map(|Diagnostic { problem, site }| Warning {
        code: miette::Diagnostic::code(problem).map(|code| code.to_string()),
        message: problem.to_string(),
        help: miette::Diagnostic::help(problem).map(|help| help.to_string()),
        file: site.as_ref().map(|site| site.file.name.as_str()),
        line: site.as_ref().map(Site::line),
    }))
}

impl Text for Lint {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.warnings
            .iter()
            .try_for_each(|warning| writeln!(out, "{}", warning.render(true)))?;
        writeln!(
            out,
            "{}: {}",
            self.profiles.join(", "),
            counted(self.warnings.len() as u64, "warning")
        )
    }
}
