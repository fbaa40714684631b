//! Inheritance of rules: `rule`, `replace`, `override` and `disable`.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::smallvec;

use super::diagnostic::Diagnostics;
use super::history::{
    Candidates, Table, Touch, Verb, Version, inherit, refuse_second_touch, settle,
};
use super::load::{Layer, LayerId};
use super::problem::Problem;
use crate::language::syntax::{self, Item, ItemKind, Override, Site, SourceFile, Word};
use crate::language::syntax::{Level, Severity};

/// A rule as one layer has it, before its expressions are compiled.
#[derive(Clone)]
pub(super) struct MergedRule<'l> {
    pub body: &'l syntax::Rule,
    pub body_site: Site,
    pub body_layer: LayerId,
    pub level: Level,
    /// The last layer that set the level.
    pub level_layer: LayerId,
    /// The overrides of this body that bear on its checks, oldest first.
    pub amendments: Vec<Amendment<'l>>,
    pub title: &'l str,
    pub help: Option<&'l str>,
    pub link: Option<&'l str>,
    pub notes: Vec<&'l str>,
    pub disabled_because: Option<&'l str>,
}

/// An override that sets a level or changes a check.
#[derive(Clone)]
pub(super) struct Amendment<'l> {
    pub change: &'l Override,
    pub layer: LayerId,
    pub file: Arc<SourceFile>,
    /// If it sets the rule's level, the most that a check with a level of its own may then weigh.
    pub ceiling: Severity,
}

impl MergedRule<'_> {
    /// The layers that have changed single checks.
    fn check_changers(&self) -> impl Iterator<Item = LayerId> {
        let changing = self
            .amendments
            .iter()
            .filter(|one| !one.change.checks.is_empty());
        changing.map(|one| one.layer)
    }
}

pub(super) type Rules<'l> = Table<&'l str, MergedRule<'l>>;
type Versions<'l> = [Rc<Version<MergedRule<'l>>>];

const SETTLING_VERBS: &str = "`override ID { from PARENT }`, `replace` or `disable`";

/// The rules of each layer.
pub(super) fn merge<'l>(layers: &'l [Layer], diagnostics: &mut Diagnostics) -> Vec<Rules<'l>> {
    let mut tables: Vec<Rules<'l>> = Vec::new();
    for (id, layer) in layers.iter().enumerate() {
        let mut candidates = inherit(layer, &tables);
        for versions in candidates.values_mut() {
            versions.dedup_by(|one, other| are_the_same_task(one, other));
        }
        let mut merger = Merger {
            layers,
            tables: &tables,
            layer: id,
            candidates,
            diagnostics,
        };
        for (file, item) in layer.items() {
            merger.apply(file, item);
        }
        let table = settle(merger.candidates, layers, |id, layers| {
            let conflict = Problem::Conflict {
                sort: "rule",
                name: (*id).to_owned(),
                layers,
                verbs: SETTLING_VERBS,
            };
            diagnostics.add(conflict, layer.site.clone());
        });
        tables.push(table);
    }
    tables
}

/// Whether two parents leave a rule to a person in the same words, as the two halves of one
/// specification do. Checks in the same words may still mean different things.
fn are_the_same_task(one: &Version<MergedRule<'_>>, other: &Version<MergedRule<'_>>) -> bool {
    let is_plain = |version: &Version<MergedRule<'_>>| {
        let body = version.value.body;
        version.history.len() == 1
            && body.sections.iter().all(|section| section.kinds.is_empty())
            && body.covers.is_empty()
    };
    is_plain(one) && is_plain(other) && one.value.body_site.text() == other.value.body_site.text()
}

struct Merger<'l, 'm> {
    layers: &'l [Layer],
    tables: &'m [Rules<'l>],
    layer: LayerId,
    candidates: Candidates<&'l str, MergedRule<'l>>,
    diagnostics: &'m mut Diagnostics,
}

impl<'l> Merger<'l, '_> {
    fn apply(&mut self, file: &Arc<SourceFile>, item: &'l Item) {
        let (id, verb, because) = match &item.kind {
            ItemKind::Rule(rule) => (&rule.id, Verb::Define, &rule.prose.because),
            ItemKind::Replace(rule) => (&rule.id, Verb::Replace, &rule.prose.because),
            ItemKind::Override(change) => (&change.id, Verb::Override, &change.prose.because),
            ItemKind::Disable { id, because } => (id, Verb::Disable, because),
            _ => return,
        };
        let because = because.clone().filter(|reason| !reason.trim().is_empty());
        let touch = Touch {
            layer: self.layer,
            verb,
            because,
            site: file.site(item.span),
        };
        let earlier = self
            .candidates
            .get(id.text.as_str())
            .cloned()
            .unwrap_or_default();
        match self.next_version(&item.kind, id, &earlier, &touch) {
            Ok(rule) => {
                if let Some(problem) = missing_reason(id, &earlier, &rule, &item.kind)
                    .filter(|_| touch.because.is_none())
                {
                    self.diagnostics.add(problem, file.site(id.span));
                }
                self.candidates
                    .insert(&id.text, smallvec![Version::after(&earlier, rule, touch)]);
            }
            Err(problem) => self.diagnostics.add(problem, file.site(id.span)),
        }
    }

    fn next_version(
        &self,
        item: &'l ItemKind,
        id: &Word,
        earlier: &Versions<'l>,
        touch: &Touch,
    ) -> Result<MergedRule<'l>, Problem> {
        refuse_second_touch(earlier, "rule", &id.text, self.layer)?;
        match (item, earlier.first()) {
            (ItemKind::Rule(rule), None) => Ok(self.written(rule, touch)),
            (ItemKind::Replace(rule), Some(inherited)) => {
                let written = self.written(rule, touch);
                Ok(MergedRule {
                    link: written.link.or(inherited.value.link),
                    ..written
                })
            }
            (ItemKind::Override(change), Some(_)) => {
                Ok(self.overridden(self.base_of(change, earlier)?, change, touch))
            }
            (ItemKind::Disable { because, .. }, Some(inherited)) => Ok(MergedRule {
                disabled_because: Some(because.as_deref().unwrap_or_default()),
                ..inherited.value.clone()
            }),
            (_, Some(inherited)) => Err(Problem::Inherited {
                id: id.text.clone(),
                layer: self.layers[inherited.value.body_layer].name.clone(),
            }),
            (_, None) => Err(Problem::unknown(
                "rule",
                &id.text,
                self.candidates.keys().copied(),
            )),
        }
    }

    fn written(&self, rule: &'l syntax::Rule, touch: &Touch) -> MergedRule<'l> {
        MergedRule {
            body: rule,
            body_site: touch.site.clone(),
            body_layer: self.layer,
            level: rule.level,
            level_layer: self.layer,
            amendments: Vec::new(),
            title: &rule.title,
            help: rule.prose.help.as_deref(),
            link: rule
                .prose
                .link
                .as_deref()
                .or(self.layers[self.layer].link()),
            notes: rule.prose.notes.iter().map(String::as_str).collect(),
            disabled_because: None,
        }
    }

    /// The version that an override changes. It must leave nothing to the order of the parents.
    fn base_of(
        &self,
        change: &Override,
        earlier: &Versions<'l>,
    ) -> Result<MergedRule<'l>, Problem> {
        if let Some(parent) = &change.from {
            let ancestors = self.layers[self.layer]
                .lineage
                .iter()
                .filter(|layer| **layer != self.layer);
            let holders = ancestors.filter_map(|layer| {
                Some((
                    self.layers[*layer].name.as_str(),
                    self.tables[*layer].get(change.id.text.as_str())?,
                ))
            });
            return match holders.clone().find(|(name, _)| *name == parent.text) {
                Some((_, version)) => Ok(version.value.clone()),
                None => Err(Problem::unknown(
                    "parent with this rule",
                    &parent.text,
                    holders.map(|(name, _)| name),
                )),
            };
        }
        let base = &earlier[0].value;
        let is_settled = |other: &MergedRule<'_>| {
            let is_as_strict =
                other.level == base.level && other.disabled_because == base.disabled_because;
            other.body_layer == base.body_layer
                && other.check_changers().eq(base.check_changers())
                && (change.level.is_some() || is_as_strict)
        };
        if earlier.iter().all(|other| is_settled(&other.value)) {
            return Ok(base.clone());
        }
        let layers = earlier
            .iter()
            .map(|version| self.layers[version.last_layer()].name.clone())
            .collect();
        Err(Problem::Conflict {
            sort: "rule",
            name: change.id.text.clone(),
            layers,
            verbs: SETTLING_VERBS,
        })
    }

    fn overridden(
        &self,
        mut rule: MergedRule<'l>,
        change: &'l Override,
        touch: &Touch,
    ) -> MergedRule<'l> {
        if change.level.is_some() || !change.checks.is_empty() {
            rule.amendments.push(Amendment {
                change,
                layer: self.layer,
                file: Arc::clone(&touch.site.file),
                ceiling: ceiling(&rule, change.level, touch),
            });
        }
        if let Some(level) = change.level {
            rule.level = level;
            rule.level_layer = self.layer;
            // An added layer cannot know why the profile under it has turned a rule off.
            if self.layers[self.layer].base.is_none() {
                rule.disabled_because = None;
            }
        }
        // A covering rule must not take back what this layer demands of a check.
        let mut levels = change.checks.iter().filter_map(|check| check.level);
        if levels.any(|level| level.severity() == Severity::Error) {
            rule.level_layer = self.layer;
        }
        rule.title = change.title.as_deref().unwrap_or(rule.title);
        rule.help = change.prose.help.as_deref().or(rule.help);
        rule.link = change.prose.link.as_deref().or(rule.link);
        rule.notes
            .extend(change.prose.notes.iter().map(String::as_str));
        rule
    }
}

/// A level caps the single checks if it is lower than before, or the same and has a reason.
fn ceiling(rule: &MergedRule<'_>, level: Option<Level>, touch: &Touch) -> Severity {
    let present = rule.level.severity();
    let caps = |new: &Severity| {
        *new < rule.body.level.severity().max(present)
            || (*new == present && touch.because.is_some())
    };
    level
        .map(Level::severity)
        .filter(caps)
        .unwrap_or(Severity::Error)
}

/// The problem to report if the item gives no `because`.
fn missing_reason(
    id: &Word,
    earlier: &Versions<'_>,
    rule: &MergedRule<'_>,
    item: &ItemKind,
) -> Option<Problem> {
    if matches!(item, ItemKind::Disable { .. }) {
        return Some(Problem::DisabledWithoutReason {
            id: id.text.clone(),
        });
    }
    let from = earlier
        .iter()
        .map(|version| version.value.level)
        .max_by_key(|level| level.severity())?;
    (rule.level.severity() < from.severity()).then(|| Problem::LoweredWithoutReason {
        id: id.text.clone(),
        from,
        to: rule.level,
    })
}
