//! The merged rules of a profile, as a list.

use std::io::{self, Write};

use serde::Serialize;

use super::{FAINT, STRONG, Text};
use crate::base::wording::{counted, printable};
use crate::engine::report::Level;
use crate::language::compile::ir::Statement;
use crate::language::compile::{Profile, Rule};

#[derive(Serialize)]
pub(crate) struct RuleList<'p>(Vec<Summary<'p>>);

/// What a rule says to its readers.
#[derive(Serialize)]
pub(super) struct Summary<'p> {
    pub id: &'p str,
    pub level: Level,
    pub title: &'p str,
    /// The layer that wrote its checks.
    pub layer: &'p str,
    pub source: String,
    pub mode: Mode,
    /// Why it is disabled, or what a person should look at.
    pub reason: Option<String>,
    pub link: Option<&'p str>,
    pub help: Option<&'p str>,
    pub notes: &'p [String],
    pub refines: &'p [String],
}

/// Who decides a rule.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Mode {
    Automatic,
    PartlyManual,
    Manual,
    Disabled,
}

impl Mode {
    pub fn words(self) -> &'static str {
        match self {
            Self::Automatic => "automatic",
            Self::PartlyManual => "partly manual",
            Self::Manual => "manual",
            Self::Disabled => "disabled",
        }
    }
}

impl<'p> Summary<'p> {
    pub fn new(profile: &'p Profile, rule: &'p Rule) -> Self {
        let mut tasks: Vec<&str> = rule.manual.as_deref().into_iter().collect();
        for section in &rule.sections {
            manual_tasks(&section.statements, &mut tasks);
        }
        let (mode, reason) = match &rule.disabled_because {
            Some(reason) => (Mode::Disabled, Some(reason.clone())),
            None if tasks.is_empty() => (Mode::Automatic, None),
            None if rule.checks.is_empty() && rule.covers.is_empty() => {
                (Mode::Manual, Some(tasks.join("; ")))
            }
            None => (Mode::PartlyManual, Some(tasks.join("; "))),
        };
        Self {
            id: &rule.id,
            level: rule.level,
            title: &rule.title,
            layer: profile.layer_name(rule.layer),
            source: rule.site.to_string(),
            mode,
            reason,
            link: rule.link.as_deref(),
            help: rule.help.as_deref(),
            notes: &rule.notes,
            refines: &rule.refines,
        }
    }
}

fn manual_tasks<'p>(statements: &'p [Statement], tasks: &mut Vec<&'p str>) {
    for statement in statements {
        match statement {
            Statement::For { body, .. }
            | Statement::When {
                body: Some(body), ..
            } => manual_tasks(body, tasks),
            Statement::Manual(task) if !tasks.contains(&task.as_str()) => tasks.push(task),
            _ => {}
        }
    }
}

impl<'p> RuleList<'p> {
    pub fn new(profile: &'p Profile) -> Self {
        Self(
            profile
                .rules
                .iter()
                .map(|rule| Summary::new(profile, rule))
                .collect(),
        )
    }
}

impl Text for RuleList<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let width = |of: fn(&Summary<'_>) -> usize| self.0.iter().map(of).max().unwrap_or_default();
        let ids = width(|rule| rule.id.chars().count());
        let levels = width(|rule| rule.level.to_string().len());
        let layers = width(|rule| rule.layer.chars().count());
        for Summary {
            id,
            level,
            title,
            layer,
            mode,
            ..
        } in &self.0
        {
            let remark = if *mode == Mode::Automatic {
                String::new()
            } else {
                format!(" [{}]", mode.words())
            };
            write!(
                out,
                "{STRONG}{id:ids$}{STRONG:#}  {level:levels$}  {FAINT}{layer:layers$}{FAINT:#}  "
            )?;
            writeln!(out, "{}{remark}", printable(title))?;
        }
        let counts = [
            Mode::Automatic,
            Mode::PartlyManual,
            Mode::Manual,
            Mode::Disabled,
        ]
        .map(|mode| {
            let count = self.0.iter().filter(|rule| rule.mode == mode).count();
            if count > 0 {
                format!(", {count} {}", mode.words())
            } else {
                String::new()
            }
        });
        writeln!(
            out,
            "{}{}",
            counted(self.0.len() as u64, "rule"),
            counts.concat()
        )
    }
}
