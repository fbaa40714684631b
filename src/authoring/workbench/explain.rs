//! All that a profile says about one rule.

use std::io::{self, Write};

use indexmap::IndexSet;
use serde::Serialize;

use super::rules::{Mode, Summary};
use super::{Error, FAINT, FORMAT, STRONG, Text};
use crate::base::suggest::did_you_mean;
use crate::base::wording::printable;
use crate::language::compile::{Profile, Rule, Verb};

#[derive(Serialize)]
pub(crate) struct Explanation<'p> {
    format: u32,
    profile: &'p str,
    #[serde(flatten)]
    rule: Summary<'p>,
    /// The rule as it is written.
    text: &'p str,
    /// The kinds that it takes from its file's `in`.
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    default_kinds: &'p [String],
    examples: Vec<Example<'p>>,
    uses: Vec<Use<'p>>,
    /// The rules that cap its severity.
    covered_by: Vec<&'p str>,
    /// The rules whose findings can explain its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    follows_from: Vec<&'p str>,
    /// The checks that an `override` can name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    named_checks: Vec<&'p str>,
    history: Vec<Step<'p>>,
    /// The other profiles that were searched and state the rule differently.
    also_in: Vec<&'p str>,
}

#[derive(Serialize)]
struct Example<'p> {
    fails: bool,
    kind: &'p str,
    xml: &'p str,
}

/// A value, function or template that the rule depends on.
#[derive(Serialize)]
struct Use<'p> {
    keyword: &'static str,
    name: &'p str,
    layer: &'p str,
    source: String,
}

/// What one layer did to the rule.
#[derive(Serialize)]
struct Step<'p> {
    layer: &'p str,
    verb: &'static str,
    because: Option<&'p str>,
    source: String,
    /// An `override` as it is written.
    text: Option<&'p str>,
}

impl<'p> Explanation<'p> {
    /// Explains the rule in the first of the profiles that writes it, or else in the first that
    /// inherits it.
    pub fn new(id: &str, profiles: &'p [Profile]) -> Result<Self, Error> {
        let holders = profiles.iter().filter_map(|profile| {
            Some((profile, profile.rules.iter().find(|rule| rule.id == id)?))
        });
        let is_touched = |(profile, rule): &(&Profile, &Rule)| {
            rule.history
                .last()
                .is_some_and(|last| last.layer + 1 == profile.layers.len())
        };
        let first = holders
            .clone()
            .min_by_key(|holder| (!is_touched(holder), holder.1.history.len()));
        let (profile, rule) = first.ok_or_else(|| unknown(id, profiles))?;
        let others = holders
            .filter(is_touched)
            .map(|(other, _)| other.name())
            .filter(|name| *name != profile.name());
        Ok(Self {
            also_in: others.collect(),
            ..Self::of(profile, rule)
        })
    }

    pub fn of(profile: &'p Profile, rule: &'p Rule) -> Self {
        let examples = rule.examples.iter().map(|one| Example {
            fails: one.fails,
            kind: one.kind.name(),
            xml: &one.xml,
        });
        let uses = rule
            .uses
            .functions
            .iter()
            .filter_map(|function| profile.declaration_of(*function))
            .chain(profile.templates_of(rule))
            .map(|used| Use {
                keyword: used.keyword,
                name: &used.name,
                layer: profile.layer_name(used.layer),
                source: used.site.to_string(),
            });
        let history = rule.history.iter().map(|touch| Step {
            layer: profile.layer_name(touch.layer),
            verb: touch.verb.keyword(),
            because: touch.because.as_deref(),
            source: touch.site.to_string(),
            text: (touch.verb == Verb::Override).then(|| touch.site.text()),
        });
        Self {
            format: FORMAT,
            profile: profile.name(),
            rule: Summary::new(profile, rule),
            text: rule.site.text(),
            default_kinds: &rule.default_kinds,
            examples: examples.collect(),
            uses: uses.collect(),
            covered_by: profile
                .rules_capping(rule)
                .map(|covering| covering.id.as_str())
                .collect(),
            follows_from: causes_of(profile, rule),
            named_checks: rule.check_names.iter().map(String::as_str).collect(),
            history: history.collect(),
            also_in: Vec::new(),
        }
    }
}

/// Leaves out the causes that explain every rule.
fn causes_of<'p>(profile: &'p Profile, rule: &Rule) -> Vec<&'p str> {
    let id_of = |index: &usize| profile.rules[*index].id.as_str();
    let mut causes = IndexSet::new();
    for consequence in &profile.consequences {
        if consequence
            .effects
            .iter()
            .flatten()
            .any(|effect| id_of(effect) == rule.id)
        {
            causes.extend(consequence.causes.iter().map(id_of));
        }
    }
    causes.into_iter().collect()
}

fn unknown(id: &str, profiles: &[Profile]) -> Error {
    let ids = profiles
        .iter()
        .flat_map(|profile| &profile.rules)
        .map(|rule| rule.id.as_str());
    let help = did_you_mean(id, ids);
    let id = id.to_owned();
    match profiles {
        [only] => Error::UnknownRule {
            profile: only.name().to_owned(),
            id,
            help,
        },
        _ => Error::UnknownBuiltInRule { id, help },
    }
}

impl Text for Explanation<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let rule = &self.rule;
        writeln!(
            out,
            "{STRONG}{} {}: {}{STRONG:#}\n",
            rule.id,
            rule.level,
            printable(rule.title)
        )?;
        let mut fields = vec![("profile", self.profile.to_owned())];
        let reason_label = if rule.mode == Mode::Disabled {
            "disabled"
        } else {
            "manual"
        };
        fields.extend(rule.reason.clone().map(|reason| (reason_label, reason)));
        fields.extend(rule.link.map(|link| ("text", link.to_owned())));
        fields.extend(rule.help.map(|help| ("help", help.to_owned())));
        fields.extend(rule.notes.iter().map(|note| ("note", note.clone())));
        fields.extend(
            self.covered_by
                .iter()
                .map(|id| ("capped", format!("at the level of {id}, which covers it"))),
        );
        let lists = [
            ("checks", &self.named_checks),
            ("follows", &self.follows_from),
            ("also in", &self.also_in),
        ];
        for (label, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
            fields.push((label, names.join(", ")));
        }
        for (label, value) in fields {
            writeln!(out, "  {FAINT}{label:8}{FAINT:#} {}", printable(&value))?;
        }

        writeln!(
            out,
            "\n{STRONG}Source{STRONG:#}, at {}",
            printable(&rule.source)
        )?;
        if !self.default_kinds.is_empty() {
            writeln!(out, "  in {}", printable(&self.default_kinds.join(", ")))?;
        }
        write_indented(self.text, "  ", out)?;
        if !self.uses.is_empty() {
            writeln!(out, "\n{STRONG}Uses{STRONG:#}")?;
        }
        for Use {
            keyword,
            name,
            source,
            ..
        } in &self.uses
        {
            writeln!(
                out,
                "  {keyword} {name} {FAINT}at {}{FAINT:#}",
                printable(source)
            )?;
        }
        writeln!(out, "\n{STRONG}Layers{STRONG:#}")?;
        for Step {
            layer,
            verb,
            because,
            source,
            text,
        } in &self.history
        {
            writeln!(
                out,
                "  {layer}: {verb} {FAINT}at {}{FAINT:#}",
                printable(source)
            )?;
            match (text, because) {
                (Some(text), _) => write_indented(text, "    ", out)?,
                (None, Some(reason)) => writeln!(out, "    because \"{}\"", printable(reason))?,
                (None, None) => {}
            }
        }
        Ok(())
    }
}

fn write_indented(text: &str, margin: &str, out: &mut dyn Write) -> io::Result<()> {
    text.lines().try_for_each(|line| {
        writeln!(
            out,
            "{}",
            printable(format!("{margin}{}", line.replace('\t', "  ")).trim_end())
        )
    })
}
