//! Ties findings to those that they follow from, as the profile's `cause` items declare.

use foldhash::{HashMap, HashSet};

use super::context::{Environment, Focus};
use super::evaluator::Evaluator;
use super::run::RuleRun;
use crate::base::stack::on_enough_stack;
use crate::engine::report::Finding;
use crate::language::compile::Profile;
use crate::language::compile::ir::Consequence;
use crate::read::documents::Kind;
use crate::read::xml::{Document, Node, NodeId};

/// The index of a rule's run, and that of a finding in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FindingId {
    pub rule: usize,
    pub index: usize,
}

/// Sets `caused_by`. Each group in `repeats` is one fault that several rules tell.
pub(crate) fn tie_to_causes(
    profile: &Profile,
    runs: &mut [RuleRun],
    repeats: &[Vec<FindingId>],
    environment: Environment<'_>,
) {
    let mut ties = Ties {
        runs,
        causes: HashMap::default(),
    };
    for group in repeats {
        // Of equally grave ones, `max_by_key` gives the last.
        let standing = group
            .iter()
            .rev()
            .filter(|id| ties.finding(**id).waived.is_none());
        if let Some(gravest) = standing
            .max_by_key(|id| ties.finding(**id).severity)
            .copied()
        {
            for repeat in group {
                ties.tie(*repeat, gravest);
            }
        }
    }
    if !profile.consequences.is_empty() {
        let places = Places::new(profile, runs, environment);
        let mut evaluator = Evaluator::new(&profile.program, environment);
        for consequence in &profile.consequences {
            on_enough_stack(|| ties.follow(consequence, &places, &mut evaluator));
        }
    }
    let roots: Vec<_> = ties
        .causes
        .keys()
        .map(|effect| (*effect, ties.root(*effect)))
        .collect();
    for (effect, root) in roots {
        runs[effect.rule].findings[effect.index].caused_by =
            Some(profile.rules[root.rule].id.clone());
    }
}

/// The nodes of the findings that are not waived.
#[derive(Default)]
struct Places<'a> {
    by_rule: HashMap<usize, Vec<(FindingId, Node<'a>)>>,
    at: HashMap<NodeId, Vec<FindingId>>,
    within: HashMap<NodeId, Vec<FindingId>>,
}

impl<'a> Places<'a> {
    fn new(profile: &Profile, runs: &[RuleRun], environment: Environment<'a>) -> Self {
        let mut places = Self::default();
        for (rule, run) in runs.iter().enumerate() {
            let kinds = &profile.rules[rule].uses.kinds;
            // A row is gone by now, and another document may lie where it lay.
            if run.findings.is_empty() || kinds.contains(&Kind::SiardRow) {
                continue;
            }
            let documents = documents_by_root(kinds, environment);
            for (index, finding) in run.findings.iter().enumerate() {
                if let Some(id) = finding.node.filter(|_| finding.waived.is_none())
                    && let Some(document) = documents.get(&id.root())
                    && let Some(node) = id.find_in(document)
                {
                    places.add(FindingId { rule, index }, node);
                }
            }
        }
        places
    }

    fn add(&mut self, finding: FindingId, node: Node<'a>) {
        self.by_rule
            .entry(finding.rule)
            .or_default()
            .push((finding, node));
        self.at.entry(node.id()).or_default().push(finding);
        for holder in node.ancestors_or_self() {
            self.within.entry(holder.id()).or_default().push(finding);
        }
    }
}

fn documents_by_root<'a>(
    kinds: &[Kind],
    environment: Environment<'a>,
) -> HashMap<NodeId, &'a Document> {
    let read = kinds.iter().filter(|kind| environment.reads(kind));
    let documents = read
        .flat_map(|kind| environment.documents.all(kind))
        .flatten();
    documents
        .chain([environment.documents.tree()])
        .map(|document| (document.root().id(), document))
        .collect()
}

struct Ties<'r> {
    runs: &'r [RuleRun],
    /// The direct cause of each finding that has one. They form no cycle.
    causes: HashMap<FindingId, FindingId>,
}

impl Ties<'_> {
    fn finding(&self, id: FindingId) -> &Finding {
        &self.runs[id.rule].findings[id.index]
    }

    fn root(&self, mut finding: FindingId) -> FindingId {
        while let Some(cause) = self.causes.get(&finding) {
            finding = *cause;
        }
        finding
    }

    /// The first cause that can explain a finding is kept.
    fn tie(&mut self, effect: FindingId, cause: FindingId) {
        let root = self.root(cause);
        let explained = self.finding(effect);
        if explained.waived.is_none()
            && explained.severity <= self.finding(root).severity
            && root != effect
        {
            self.causes.entry(effect).or_insert(root);
        }
    }

    fn follow<'a>(
        &mut self,
        consequence: &'a Consequence,
        places: &Places<'a>,
        evaluator: &mut Evaluator<'a>,
    ) {
        let findings = if consequence.is_within {
            &places.within
        } else {
            &places.at
        };
        let is_effect = |finding: &&FindingId| {
            consequence
                .effects
                .as_ref()
                .is_none_or(|rules| rules.contains(&finding.rule))
        };
        let mut visited = HashSet::default();
        let causes = consequence
            .causes
            .iter()
            .filter_map(|rule| places.by_rule.get(rule));
        for (cause, node) in causes.flatten() {
            evaluator.enter(node.root());
            evaluator.current = *node;
            // A place that cannot be worked out leaves the findings as they are, each on its own.
            let Ok(selected) = evaluator.evaluate(&consequence.place, &Focus::on(*node)) else {
                continue;
            };
            let severity = self.finding(self.root(*cause)).severity;
            for place in selected.nodes().into_iter().flatten() {
                if let Some(found) = findings.get(&place.id())
                    && visited.insert((place.id(), severity))
                {
                    for effect in found.iter().filter(is_effect) {
                        self.tie(*effect, *cause);
                    }
                }
            }
        }
    }
}
