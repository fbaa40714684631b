//! The rules that two profiles state differently.

use indexmap::IndexSet;
use serde::Serialize;

use super::fingerprint::Fingerprinter;
use super::unmatched;
use crate::authoring::workbench::FORMAT;
use crate::engine::report::{Level, Severity};
use crate::language::compile::ir::Op;
use crate::language::compile::{Profile, Rule};
use crate::language::syntax::{
    Definition, Expression, ItemKind, SourceFile, Statement, StatementKind,
};

#[derive(Serialize)]
pub(crate) struct RulesDiff<'p> {
    format: u32,
    pub(super) old: &'p str,
    pub(super) new: &'p str,
    pub(super) rules: Vec<RuleDiff<'p>>,
}

#[derive(Serialize)]
pub(super) struct RuleDiff<'p> {
    pub id: &'p str,
    pub status: Status,
    /// The level and title are the new ones, unless it is removed.
    pub level: Level,
    pub title: &'p str,
    pub changes: Vec<Change<'p>>,
    /// The reason that the new profile gives.
    pub because: Option<&'p str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Added,
    Removed,
    Enabled,
    Disabled,
    Changed,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Change<'p> {
    Level {
        old: Level,
        new: Level,
    },
    /// Of one check, where the rule's level does not account for it.
    Severity {
        check: String,
        old: Severity,
        new: Severity,
    },
    /// Whether a covering rule caps the rule's severity.
    Capped {
        old: bool,
        new: bool,
    },
    /// Statements of the rule itself, or the namespaces and documents that they name.
    Check {
        removed: Vec<String>,
        added: Vec<String>,
    },
    Covers {
        removed: Vec<&'p str>,
        added: Vec<&'p str>,
    },
    /// With nothing removed or added, the order has changed.
    Vocabulary {
        name: &'p str,
        removed: Vec<&'p str>,
        added: Vec<&'p str>,
    },
    /// A `define`, `let` or `param` that the rule uses.
    Declaration {
        name: &'p str,
        old: String,
        new: String,
    },
}

impl<'p> RulesDiff<'p> {
    /// Both must be compiled without the optimiser.
    pub fn new(old: &'p Profile, new: &'p Profile) -> Self {
        let kept = new.rules.iter().filter_map(|rule| {
            let earlier = find(old, &rule.id);
            let (status, changes) = match (earlier.filter(|earlier| is_on(earlier)), is_on(rule)) {
                (Some(earlier), true) => (
                    Status::Changed,
                    changes(Side::new(old, earlier), Side::new(new, rule)),
                ),
                (Some(_), false) => (Status::Disabled, Vec::new()),
                (None, true) => (
                    if earlier.is_some() {
                        Status::Enabled
                    } else {
                        Status::Added
                    },
                    Vec::new(),
                ),
                (None, false) => return None,
            };
            let is_known = |reason: &str| {
                earlier.is_some_and(|earlier| {
                    earlier
                        .history
                        .iter()
                        .any(|touch| touch.because.as_deref() == Some(reason))
                })
            };
            let because = rule
                .history
                .last()
                .and_then(|last| last.because.as_deref())
                .filter(|reason| !is_known(reason));
            (status != Status::Changed || !changes.is_empty()).then(|| RuleDiff {
                changes,
                because,
                ..RuleDiff::of(rule, status)
            })
        });
        let removed = old
            .rules
            .iter()
            .filter(|rule| is_on(rule) && find(new, &rule.id).is_none());
        let rules = kept
            .chain(removed.map(|rule| RuleDiff::of(rule, Status::Removed)))
            .collect();
        Self {
            format: FORMAT,
            old: old.name(),
            new: new.name(),
            rules,
        }
    }

    pub fn differs(&self) -> bool {
        !self.rules.is_empty()
    }
}

impl<'p> RuleDiff<'p> {
    fn of(rule: &'p Rule, status: Status) -> Self {
        Self {
            id: &rule.id,
            status,
            level: rule.level,
            title: &rule.title,
            changes: Vec::new(),
            because: None,
        }
    }
}

fn find<'p>(profile: &'p Profile, id: &str) -> Option<&'p Rule> {
    profile.rules.iter().find(|rule| rule.id == id)
}

fn is_on(rule: &Rule) -> bool {
    rule.disabled_because.is_none()
}

/// One version of a rule.
struct Side<'p> {
    profile: &'p Profile,
    rule: &'p Rule,
    fingerprint: String,
    met: Fingerprinter<'p>,
}

impl<'p> Side<'p> {
    fn new(profile: &'p Profile, rule: &'p Rule) -> Self {
        let mut met = Fingerprinter::new(&profile.program);
        Self {
            profile,
            rule,
            fingerprint: met.rule(rule),
            met,
        }
    }

    /// Rules that the other profile lacks are reported as such, and not here again.
    fn covered(&self, other: &Profile) -> Vec<&'p str> {
        let ids = self
            .rule
            .covers
            .iter()
            .map(|covered| self.profile.rules[*covered].id.as_str());
        ids.filter(|id| find(other, id).is_some()).collect()
    }

    /// The covering rules that leave its severity alone.
    fn escapes(&self) -> impl Iterator<Item = &'p Rule> {
        self.profile
            .rules_covering(self.rule)
            .filter(|covering| !self.profile.caps(covering, self.rule))
    }

    fn is_capped_by(&self, covering: &Rule) -> bool {
        self.profile
            .rules_capping(self.rule)
            .any(|own| own.id == covering.id && own.level.severity() < self.rule.gravest())
    }

    fn name(&self, function: usize) -> &'p str {
        &self.profile.program.functions[function].name
    }

    fn vocabulary(&self, function: usize) -> Option<Vec<&'p str>> {
        let Op::Vocabulary(values) = &self.profile.program.functions[function].body.op else {
            return None;
        };
        Some(values.iter().map(|value| &**value).collect())
    }

    fn declaration(&self, function: usize) -> String {
        self.profile
            .declaration_of(function)
            .map(|declared| declared.item.quoted())
            .unwrap_or_default()
    }

    /// The rule's statements and its templates' as written, each on a line and without its message.
    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (file, item) in self.profile.layers[self.rule.layer].items() {
            if let ItemKind::Rule(rule) | ItemKind::Replace(rule) = &item.kind
                && rule.id.text == self.rule.id
            {
                add_lines(&rule.preamble, file, &mut lines);
                for section in &rule.sections {
                    let kinds: Vec<&str> = section
                        .kinds
                        .iter()
                        .map(|kind| kind.text.as_str())
                        .collect();
                    lines.push(format!("in {}", kinds.join(", ")));
                    add_lines(&section.statements, file, &mut lines);
                }
            }
        }
        for template in self.profile.templates_of(self.rule) {
            for (file, item) in self.profile.layers[template.layer].items() {
                if let ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) =
                    &item.kind
                    && let Definition::Template { body, .. } = &declared.definition
                    && declared.name.text == template.name
                {
                    add_lines(body, file, &mut lines);
                }
            }
        }
        lines
    }

    /// The checks that are on, as written.
    fn checks(&self) -> Vec<String> {
        self.rule
            .checks
            .iter()
            .map(|check| check.site.quoted())
            .collect()
    }
}

fn add_lines(block: &[Statement], file: &std::sync::Arc<SourceFile>, lines: &mut Vec<String>) {
    for statement in block {
        let up_to =
            |expression: &Expression| file.site(statement.span.to(expression.span)).quoted();
        let (line, body): (String, &[Statement]) = match &statement.kind {
            StatementKind::For { items, body, .. } => (up_to(items), body),
            StatementKind::When { condition, body } => {
                (up_to(condition), body.as_deref().unwrap_or_default())
            }
            StatementKind::Let { value, .. } => (up_to(value), &[]),
            StatementKind::Apply(_) => (file.site(statement.span).quoted(), &[]),
            StatementKind::Manual(_) => ("manual".to_owned(), &[]),
            StatementKind::Check(check) => {
                let count = check.cardinality.map(|count| format!(" {count}"));
                (up_to(&check.test) + &count.unwrap_or_default(), &[])
            }
        };
        lines.push(line);
        add_lines(body, file, lines);
    }
}

fn changes<'p>(old: Side<'p>, new: Side<'p>) -> Vec<Change<'p>> {
    let mut changes = Vec::new();
    let levels = (old.rule.level, new.rule.level);
    if levels.0 != levels.1 {
        changes.push(Change::Level {
            old: levels.0,
            new: levels.1,
        });
    }
    if new.escapes().any(|covering| old.is_capped_by(covering)) {
        changes.push(Change::Capped {
            old: true,
            new: false,
        });
    } else if old.escapes().any(|covering| new.is_capped_by(covering)) {
        changes.push(Change::Capped {
            old: false,
            new: true,
        });
    }
    let (removed, added) = unmatched(old.covered(new.profile), new.covered(old.profile), |id| *id);
    if !removed.is_empty() || !added.is_empty() {
        changes.push(Change::Covers { removed, added });
    }
    if old.fingerprint != new.fingerprint {
        changes.extend(causes(&old, &new));
        return changes;
    }
    for (before, after) in old.met.checks.iter().zip(&new.met.checks) {
        let old = before.severity;
        let new = after.severity;
        if old != new && (old, new) != (levels.0.severity(), levels.1.severity()) {
            changes.push(Change::Severity {
                check: after.test_site.quoted(),
                old,
                new,
            });
        }
    }
    changes
}

/// What makes two versions check different things. Never empty.
fn causes<'p>(old: &Side<'p>, new: &Side<'p>) -> Vec<Change<'p>> {
    let mut causes = Vec::new();
    let mut reordered = Vec::new();
    let (removed, added) = unmatched(old.lines(), new.lines(), |line| {
        line.replace(' ', "").replace('\'', "\"")
    });
    if !removed.is_empty() || !added.is_empty() {
        causes.push(Change::Check { removed, added });
    }
    for (after, (arity, _)) in &new.met.reached {
        let name = new.name(*after);
        let is_value = |side: &Side<'_>, function| {
            side.profile
                .declaration_of(function)
                .is_some_and(|declared| declared.keyword != "define")
        };
        let is_namesake = |before: usize| {
            old.name(before) == name && is_value(old, before) == is_value(new, *after)
        };
        let text = Fingerprinter::shallow(&new.profile.program, *after, *arity);
        let namesakes = old
            .met
            .reached
            .iter()
            .filter(|(before, _)| is_namesake(**before));
        let mut texts = namesakes.map(|(before, (arity, _))| {
            (
                *before,
                Fingerprinter::shallow(&old.profile.program, *before, *arity),
            )
        });
        let Some((before, _)) = texts
            .clone()
            .next()
            .filter(|_| texts.all(|(_, earlier)| earlier != text))
        else {
            continue;
        };
        match old
            .vocabulary(before)
            .zip(new.vocabulary(*after))
            .map(|(old, new)| unmatched(old, new, |value| *value))
        {
            Some((removed, added)) => {
                let list = if removed.is_empty() && added.is_empty() {
                    &mut reordered
                } else {
                    &mut causes
                };
                list.push(Change::Vocabulary {
                    name,
                    removed,
                    added,
                });
            }
            None => causes.push(Change::Declaration {
                name,
                old: old.declaration(before),
                new: new.declaration(*after),
            }),
        }
    }
    if !causes.is_empty() {
        return causes;
    }
    if old.rule.checks.len() != new.rule.checks.len() {
        let (removed, added) = unmatched(old.checks(), new.checks(), String::clone);
        return vec![Change::Check { removed, added }];
    }
    let only_in = |one: &IndexSet<String>, other: &IndexSet<String>| {
        one.difference(other).cloned().collect::<Vec<_>>()
    };
    let before = &old.met.bindings;
    let after = &new.met.bindings;
    if before != after {
        return vec![Change::Check {
            removed: only_in(before, after),
            added: only_in(after, before),
        }];
    }
    if !reordered.is_empty() {
        return reordered;
    }
    // The statements are the same, in another order or nesting.
    vec![Change::Check {
        removed: old.lines(),
        added: new.lines(),
    }]
}
