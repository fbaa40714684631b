//! The schema: a phase and a pattern for each kind of document.
//!
//! Within a pattern, only the first `rule` that matches a node sees it. So a pattern has a single
//! `rule`, on the root, and each check walks to its own nodes.

use indexmap::{IndexMap, IndexSet};

use super::checks::Piece;
use super::expression::{ROOT, Translator, Variable};
use super::path::OWN_NAMESPACES;
use super::prefixes::Prefixes;
use super::term::{Lack, mentions};
use crate::engine::report::Severity;
use crate::language::compile::{Profile, Rule};
use crate::read::documents::Kind;
use crate::render::{Markup, markup};

/// In bytes of XPath.
const LONG: usize = 20_000;

const MANUAL: &str = "a person must decide it";

/// What became of one rule.
#[derive(Clone, Copy, Default)]
struct Fate {
    is_exported: bool,
    is_left_out: bool,
}

struct Writer<'p> {
    profile: &'p Profile,
    prefixes: &'p Prefixes<'p>,
    /// One for each rule.
    fates: Vec<Fate>,
}

/// The schema, and how many rules are in it.
pub(crate) struct Export {
    pub schema: Markup,
    pub whole: usize,
    pub in_part: usize,
    pub left_out: usize,
}

/// The profile must be compiled without the optimiser.
pub(crate) fn schematron(profile: &Profile) -> Export {
    let prefixes = Prefixes::of(profile);
    let fates = vec![Fate::default(); profile.rules.len()];
    let mut writer = Writer {
        profile,
        prefixes: &prefixes,
        fates,
    };
    let schema = writer.schema();
    let count = |test: fn(&&Fate) -> bool| writer.fates.iter().filter(test).count();
    Export {
        schema,
        whole: count(|fate| fate.is_exported && !fate.is_left_out),
        in_part: count(|fate| fate.is_exported && fate.is_left_out),
        left_out: count(|fate| !fate.is_exported),
    }
}

impl Writer<'_> {
    fn schema(&mut self) -> Markup {
        let profile = self.profile;
        let kinds = xml_kinds(self.profile);
        let patterns: Markup = kinds
            .iter()
            .map(|(id, kind)| self.pattern(id, kind))
            .collect();
        let left_out: Markup = (0..profile.rules.len())
            .map(|index| self.left_out_everywhere(index))
            .collect();
        let phase = |id| {
            markup!(
                "  <phase id=\"{0}\"><active pattern=\"{0}.checks\"/></phase>\n",
                id
            )
        };
        let namespace = |(uri, prefix)| markup!("  <ns prefix=\"{}\" uri=\"{}\"/>\n", prefix, uri);
        let layers = profile
            .identity
            .iter()
            .map(|it| markup!("  <p class=\"layer\">{} {}</p>\n", it.label(), it.digest));
        markup!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3"{default}>
  <title>{title}</title>
{namespaces}  <p>Exported by arkrule {version}. Run each document in the phase of its kind.</p>
{layers}{left_out}{phases}{patterns}</schema>
"#,
            default = kinds
                .keys()
                .take(1)
                .map(|id| markup!(" defaultPhase=\"{}\"", id))
                .collect::<Markup>(),
            title = profile.name(),
            namespaces = self.prefixes.0.iter().map(namespace).collect::<Markup>(),
            version = env!("CARGO_PKG_VERSION"),
            layers = layers.collect::<Markup>(),
            left_out = left_out,
            phases = kinds.keys().map(phase).collect::<Markup>(),
            // A schema must have a pattern.
            patterns = if patterns.is_empty() {
                markup!("  <pattern/>\n")
            } else {
                patterns
            },
        )
    }

    fn pattern(&mut self, id: &str, kind: &Kind) -> Markup {
        let profile = self.profile;
        let mut translator = Translator::new(&profile.program, kind, self.prefixes);
        let mut left_out = Markup::default();
        let mut asserts = Markup::default();
        let mut failures = Vec::new();
        for (index, rule) in profile
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.disabled_because.is_none())
        {
            let sections = rule
                .sections
                .iter()
                .filter(|section| section.kinds.contains(kind));
            for piece in sections.flat_map(|section| translator.section(&section.statements)) {
                let reason = match piece {
                    Piece::Check {
                        check,
                        failures: Ok(xpath),
                    } => {
                        let label = format!("{}.{}", rule.id, check.number + 1);
                        let caps = profile
                            .rules_capping(rule)
                            .map(|covering| covering.level.severity());
                        asserts +=
                            assert(id, &label, rule, caps.fold(check.severity, Severity::min));
                        failures.push(Variable {
                            name: format!("$_{label}"),
                            xpath,
                        });
                        self.fates[index].is_exported = true;
                        continue;
                    }
                    Piece::Check {
                        check,
                        failures: Err(Lack(what)),
                    } => {
                        format!("the check at {} needs {what}", check.test_site)
                    }
                    Piece::Manual => MANUAL.to_owned(),
                };
                left_out += markup!("  {}", self.leave_out(index, &reason));
            }
        }
        let lets = lets(translator.variables, failures);
        let rule = if asserts.is_empty() {
            asserts
        } else {
            markup!("    <rule context=\"/\">\n{}{}    </rule>\n", lets, asserts)
        };
        markup!(
            "  <pattern id=\"{}.checks\">\n{}{}  </pattern>\n",
            id,
            left_out,
            rule
        )
    }

    /// The parts of a rule that belong to no pattern.
    fn left_out_everywhere(&mut self, index: usize) -> Markup {
        let rule = &self.profile.rules[index];
        if let Some(because) = &rule.disabled_because {
            return self.leave_out(index, &format!("it is disabled: {because}"));
        }
        let facts = rule
            .sections
            .iter()
            .flat_map(|section| &section.kinds)
            .filter(|kind| !is_xml(kind));
        let mut reasons: IndexSet<String> = facts
            .map(|kind| format!("it reads `{}`, which is no XML file", kind.name()))
            .collect();
        reasons.extend(rule.manual.as_ref().map(|_| MANUAL.to_owned()));
        let counted = rule.sections.iter().flat_map(|section| &section.counts);
        reasons
            .extend(counted.map(|(kind, _)| format!("it counts the files of `{}`", kind.name())));
        if !rule.covers.is_empty() {
            reasons.insert("it sums up other rules".to_owned());
        }
        if reasons.is_empty() && !self.fates[index].is_exported && !self.fates[index].is_left_out {
            reasons.insert("no document can reach its checks".to_owned());
        }
        reasons
            .iter()
            .map(|reason| self.leave_out(index, reason))
            .collect()
    }

    fn leave_out(&mut self, index: usize, reason: &str) -> Markup {
        self.fates[index].is_left_out = true;
        markup!(
            "  <p class=\"left-out\">{}: {}</p>\n",
            self.profile.rules[index].id,
            reason
        )
    }
}

/// The checks' variables, after all that they read.
fn lets(globals: Vec<Variable>, failures: Vec<Variable>) -> Markup {
    let own = [
        (ROOT, "."),
        (OWN_NAMESPACES, "('', string(namespace-uri(*)))"),
    ]
    .map(|(name, xpath)| Variable {
        name: name.to_owned(),
        xpath: xpath.to_owned(),
    });
    let mut needed = failures;
    for variable in own.into_iter().chain(globals).rev() {
        if needed
            .iter()
            .any(|reader| mentions(&reader.xpath, &variable.name))
        {
            needed.insert(0, variable);
        }
    }
    // pyschematron copies all earlier values at each `let`, so long lists and their readers go
    // last.
    let (mut early, mut late): (Vec<Variable>, Vec<Variable>) = Default::default();
    for variable in needed {
        let is_late = variable.xpath.len() > LONG
            || late
                .iter()
                .any(|read| mentions(&variable.xpath, &read.name));
        if is_late { &mut late } else { &mut early }.push(variable);
    }
    let element = |it: &Variable| {
        markup!(
            "      <let name=\"{}\" value=\"{}\"/>\n",
            it.name.trim_start_matches('$'),
            it.xpath
        )
    };
    early.iter().chain(&late).map(element).collect()
}

fn assert(phase: &str, label: &str, rule: &Rule, severity: Severity) -> Markup {
    markup!(
        r#"      <assert id="{phase}.{label}" flag="{id}" role="{severity}" test="empty($_{label})"{see}
        subject="$_{label}[1] ! (if (self::text()) then .. else .)"
        >{id} {title}<value-of
        select="string-join(('', $_{label}[position() mod 2 = 0]), codepoints-to-string(10))"/></assert>
"#,
        phase = phase,
        label = label,
        id = rule.id,
        severity = severity,
        see = rule
            .link
            .iter()
            .map(|link| markup!(" see=\"{}\"", link))
            .collect::<Markup>(),
        title = rule.title,
    )
}

fn is_xml(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::PackageMets | Kind::RepresentationMets | Kind::SiardMetadata | Kind::Declared(_)
    )
}

/// The kinds of XML file that the rules read, by the IDs of their phases. The package METS is the
/// first.
fn xml_kinds(profile: &Profile) -> IndexMap<String, &Kind> {
    let running = profile
        .rules
        .iter()
        .filter(|rule| rule.disabled_because.is_none());
    let mut read: Vec<&Kind> = running
        .flat_map(|rule| &rule.sections)
        .flat_map(|section| &section.kinds)
        .collect();
    read.sort_by_key(|kind| **kind != Kind::PackageMets);
    let mut kinds: IndexMap<String, &Kind> = IndexMap::new();
    for kind in read.into_iter().filter(|kind| is_xml(kind)) {
        let mut id = kind.name().to_owned();
        while kinds.get(&id).is_some_and(|other| *other != kind)
            || !id.starts_with(|it: char| it.is_alphabetic() || it == '_')
        {
            id.insert(0, '_');
        }
        kinds.insert(id, kind);
    }
    kinds
}
