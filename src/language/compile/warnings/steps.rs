//! Steps that can select nothing from where they start.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::places::{Elements, Places};
use crate::base::suggest::Help;
use crate::language::compile::ir::{Namespace, Test};
use crate::language::compile::problem::Problem;
use crate::language::syntax::{Axis, KindTest};
use crate::read::documents::KnownElement;

/// A message names this many elements.
const MOST_NAMED: usize = 4;

pub(super) const USE_ROWS: &str =
    "the tree of a row holds no other row; read another table with `rows(schema, table)`";

/// Where a step leads.
pub(super) fn follow(from: Places, axis: Axis, test: &Test) -> Result<Places, Problem> {
    let reached = from.along(axis);
    if from.is_empty() || reached.is_unknown {
        return Ok(narrowed(reached, test));
    }
    match test {
        Test::Name {
            namespace,
            local: Some(local),
        } if axis == Axis::Attribute => attribute(from, namespace, local),
        Test::Name {
            namespace: Namespace::Unprefixed,
            local: Some(local),
        } => element(from, axis, reached.elements, local),
        _ if axis == Axis::Attribute => Ok(reached),
        Test::Name {
            namespace: Namespace::Any,
            local: None,
        }
        | Test::Kind(KindTest::Element, None) => {
            Ok(unless_foreign(from, Places::of(reached.elements)))
        }
        Test::Node => Ok(unless_foreign(from, reached)),
        Test::Text | Test::Comment | Test::Instruction(_) => Ok(Places {
            elements: Elements::default(),
            ..reached
        }),
        Test::Name { .. } | Test::Kind(..) => Ok(Places::UNKNOWN),
    }
}

/// Beside unknown places nothing is judged, but an editor still asks about the known ones.
fn narrowed(reached: Places, test: &Test) -> Places {
    let Test::Name {
        local: Some(local), ..
    } = test
    else {
        return reached;
    };
    Places {
        elements: reached.elements.only(|element| element.name == &**local),
        ..reached
    }
}

/// `dmdSec//*` is meant to reach what `xmlData` holds.
fn unless_foreign(from: Places, reached: Places) -> Places {
    let passed = from.and(reached).elements;
    Places {
        is_unknown: passed.has_foreign_content(),
        ..reached
    }
}

fn element(from: Places, axis: Axis, reached: Elements, local: &str) -> Result<Places, Problem> {
    let found = reached.only(|element| element.name == local);
    if !found.is_empty() {
        return Ok(Places::of(found));
    }
    let elsewhere = from.whole_trees().only(|element| element.name == local);
    if elsewhere.is_empty() {
        let is_attribute = attributes(from.whole_trees(), "").any(|name| name == local);
        let help = if is_attribute {
            Some(Help::proposing(local, &format!("@{local}")))
        } else {
            let names = |elements: Elements| elements.iter().map(|element| element.name);
            Help::near_miss(local, names(reached))
                .or_else(|| Help::near_miss(local, names(from.whole_trees())))
        };
        return Err(unknown(from, "element", local, help));
    }
    // This is how a rule looks for an element in the wrong place.
    if axis == Axis::Itself {
        return Ok(Places::of(elsewhere));
    }
    let help = match way_down(from.elements, elsewhere).filter(|_| axis == Axis::Child) {
        Some(way) => Help::proposing(local, &way),
        None if local == "row" && axis != Axis::Child => USE_ROWS.into(),
        None if !from
            .elements
            .only(|element| element.name == local)
            .is_empty() =>
        {
            format!("the context is `{local}` already, which is written `.`").into()
        }
        None => format!("`{local}` stands in {}", listed(elsewhere.parents())).into(),
    };
    let relation = Axis::NAMES
        .iter()
        .find(|(_, known)| *known == axis)
        .map_or("", |(name, _)| name);
    Err(misplaced(
        from,
        format!("{} `{local}`", relation.replace('-', " ")),
        help,
    ))
}

fn attribute(from: Places, namespace: &Namespace, local: &str) -> Result<Places, Problem> {
    let trees = from.whole_trees();
    let namespace = match namespace {
        Namespace::Unprefixed => "",
        Namespace::Uri(uri) if attributes(trees, uri).next().is_some() => uri,
        _ => return Ok(from.along(Axis::Attribute)),
    };
    let holders = trees.only(|element| element.attributes.contains(&(namespace, local)));
    let found = holders.within(from.elements);
    if !found.is_empty() {
        return Ok(Places::of(found).along(Axis::Attribute));
    }
    let has_other_prefix = |elements: Elements| {
        elements
            .iter()
            .flat_map(|element| &element.attributes)
            .any(|(_, name)| *name == local)
    };
    let other_prefix = Help::from("an attribute of this name has another prefix");
    if holders.is_empty() {
        let help = if has_other_prefix(trees) {
            Some(other_prefix)
        } else if trees.iter().any(|element| element.name == local) {
            let help = Help::from(format!("did you mean the element `{local}`?"));
            Some(help.with_fix(&format!("@{local}"), local))
        } else {
            Help::near_miss(local, attributes(from.elements, namespace))
                .or_else(|| Help::near_miss(local, attributes(trees, namespace)))
        };
        return Err(unknown(from, "attribute", local, help));
    }
    let help = if has_other_prefix(from.elements) {
        other_prefix
    } else {
        format!("`@{local}` stands on {}", listed(holders)).into()
    };
    Err(misplaced(from, format!("attribute `{local}`"), help))
}

fn attributes(elements: Elements, namespace: &str) -> impl Iterator<Item = &'static str> {
    let all = elements.iter().flat_map(|element| &element.attributes);
    all.filter(move |(own, _)| *own == namespace)
        .map(|(_, name)| *name)
}

/// The shortest path of children from one of the elements to one of the others.
fn way_down(from: Elements, to: Elements) -> Option<String> {
    let all = KnownElement::all();
    let mut seen = IndexSet::new();
    let mut pending: VecDeque<_> = from
        .iter()
        .map(|element| (element, String::new()))
        .collect();
    while let Some((element, way)) = pending.pop_front() {
        for child in element.children.iter().filter(|child| seen.insert(**child)) {
            let name = all[*child].name;
            if to.contains(*child) {
                return Some(format!("{way}{name}"));
            }
            pending.push_back((&all[*child], format!("{way}{name}/")));
        }
    }
    None
}

fn listed(elements: Elements) -> String {
    let shown = |element: &KnownElement| {
        if element.is_root() {
            "the root".to_owned()
        } else {
            format!("`{}`", element.name)
        }
    };
    let names: IndexSet<String> = elements.iter().map(shown).collect();
    let more = (names.len() > MOST_NAMED).then(|| "another".to_owned());
    let mut names: Vec<String> = names.into_iter().take(MOST_NAMED).chain(more).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        last
    } else {
        format!("{} or {last}", names.join(", "))
    }
}

fn unknown(from: Places, sort: &'static str, name: &str, help: Option<Help>) -> Problem {
    let kinds: Vec<&str> = from.roots().elements.iter().map(|root| root.kind).collect();
    Problem::NoSuchName {
        kinds: kinds.join("` or `"),
        sort,
        name: name.to_owned(),
        help,
    }
}

fn misplaced(from: Places, wanted: String, help: Help) -> Problem {
    let holders = if from.elements.is_empty() {
        "an attribute or a text".to_owned()
    } else {
        listed(from.elements)
    };
    Problem::Misplaced {
        holders,
        wanted,
        help,
    }
}
