//! The names that can stand where a rule has the name `PROBE`.

use std::collections::BTreeSet;

use super::walk::Walk;
use crate::language::compile::profile::Profile;
use crate::language::syntax::Axis;

/// What the built-in kinds of document have at a step.
#[derive(Default)]
pub(crate) struct PossibleNames {
    pub elements: BTreeSet<&'static str>,
    /// Those of the nodes that the step starts from, each with its namespace first.
    pub attributes: BTreeSet<(&'static str, &'static str)>,
}

impl PossibleNames {
    /// Nothing if no rule leads to the step.
    pub fn at_probe(profile: &Profile) -> Option<Self> {
        let mut walk = Walk::new(&profile.program);
        // The walk follows only so many calls, and the rules being written are the last.
        for section in profile.rules.iter().rev().flat_map(|rule| &rule.sections) {
            walk.section(section);
        }
        let (from, axis) = walk.probed?;
        let reached = from.along(axis).elements.only(|element| !element.is_root());
        let attributes = from.elements.iter().flat_map(|element| &element.attributes);
        let mut names = Self::default();
        names
            .elements
            .extend(reached.iter().map(|element| element.name));
        if matches!(axis, Axis::Child | Axis::Attribute) {
            names.attributes.extend(attributes);
        }
        Some(names)
    }
}
