//! Which element holds which children and attributes in each built-in kind of document.
//!
//! A line in grammar/names is `element element: child child @attribute`, and may go on indented.
//! On the left, `/` is the root and `*` is every element. On the right, `*` is content of any kind.
//! A line `prefix = namespace` binds a prefix for the attributes after it.

use std::ops::Range;
use std::sync::LazyLock;

use super::Kind;

macro_rules! outlines {
    ($($kind:literal),*) => {
        [$(($kind, include_str!(concat!("../../../grammar/names/", $kind, ".txt")))),*]
    };
}

const OUTLINES: [(&str, &str); 6] = outlines![
    "mets",
    "package",
    "siard-metadata",
    "siard-container",
    "siard-data",
    "siard-row"
];
const ROOT: &str = "/";

/// All elements of one name in one kind of document, or its root.
pub(crate) struct KnownElement {
    pub kind: &'static str,
    pub name: &'static str,
    /// The indexes of all of its kind in `KnownElement::all`.
    pub tree: Range<usize>,
    /// Indexes into `KnownElement::all`.
    pub children: Vec<usize>,
    /// Each one's namespace and local name.
    pub attributes: Vec<(&'static str, &'static str)>,
    /// Whether anything can lie below it.
    pub is_open: bool,
}

static ALL: LazyLock<Vec<KnownElement>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for (kind, text) in OUTLINES {
        read_outline(kind, text, &mut all);
    }
    all
});

impl KnownElement {
    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// The index of a kind's root in `all`, unless documents of this kind can have any name.
    pub fn root_of(kind: &Kind) -> Option<usize> {
        let is_of_kind =
            |element: &Self| Kind::named(element.kind).is_some_and(|kinds| kinds.contains(kind));
        ALL.iter()
            .position(|element| element.is_root() && is_of_kind(element))
    }

    pub fn is_root(&self) -> bool {
        self.name == ROOT
    }
}

fn read_outline(kind: &'static str, text: &'static str, all: &mut Vec<KnownElement>) {
    let first = all.len();
    let index_of = |name: &'static str, all: &mut Vec<KnownElement>| {
        let known = all[first..].iter().position(|element| element.name == name);
        known.map_or_else(
            || {
                all.push(KnownElement {
                    kind,
                    name,
                    tree: 0..0,
                    children: Vec::new(),
                    attributes: Vec::new(),
                    is_open: false,
                });
                all.len() - 1
            },
            |offset| first + offset,
        )
    };
    let mut prefixes = Vec::new();
    let mut holders = Vec::new();
    let mut everywhere = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if let Some(binding) = line.split_once(" = ") {
            prefixes.push(binding);
            continue;
        }
        let (left, held) = line.split_once(": ").unwrap_or(("", line));
        if !left.is_empty() {
            holders = left
                .split(' ')
                .filter(|name| *name != "*")
                .map(|name| index_of(name, all))
                .collect();
        }
        for name in held.split_whitespace() {
            let attribute = name.strip_prefix('@').map(|name| {
                let (prefix, local) = name.split_once(':').unwrap_or(("", name));
                let bound = prefixes.iter().find(|(known, _)| *known == prefix);
                (bound.map_or("", |(_, namespace)| *namespace), local)
            });
            let child = (attribute.is_none() && name != "*").then(|| index_of(name, all));
            everywhere.extend(attribute.filter(|_| holders.is_empty()));
            for holder in &holders {
                all[*holder].attributes.extend(attribute);
                all[*holder].children.extend(child);
                all[*holder].is_open |= name == "*";
            }
        }
    }
    let tree = first..all.len();
    for element in &mut all[first..] {
        element.tree = tree.clone();
        if !element.is_root() {
            element.attributes.extend(&everywhere);
        }
    }
}
