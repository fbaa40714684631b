//! The element and attribute names that each built-in kind of document has, from grammar/names.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::Kind;

/// The lists of one kind, by their headings.
pub(crate) struct Names {
    pub kind: &'static str,
    lists: HashMap<&'static str, Vec<&'static str>>,
}

static ALL: LazyLock<Vec<Names>> = LazyLock::new(|| {
    vec![
        Names::read("mets", include_str!("../../../grammar/names/mets.txt")),
        Names::read(
            "package",
            include_str!("../../../grammar/names/package.txt"),
        ),
        Names::read(
            "siard-metadata",
            include_str!("../../../grammar/names/siard-metadata.txt"),
        ),
        Names::read(
            "siard-container",
            include_str!("../../../grammar/names/siard-container.txt"),
        ),
        Names::read(
            "siard-data",
            include_str!("../../../grammar/names/siard-data.txt"),
        ),
        Names::read(
            "siard-row",
            include_str!("../../../grammar/names/siard-row.txt"),
        ),
    ]
});

impl Names {
    fn read(kind: &'static str, text: &'static str) -> Self {
        let (mut lists, mut heading) = (HashMap::<_, Vec<_>>::default(), "");
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            match line.strip_prefix('[') {
                Some(rest) => heading = rest.trim_end_matches(']'),
                None => lists
                    .entry(heading)
                    .or_default()
                    .extend(line.split_whitespace()),
            }
        }
        Self { kind, lists }
    }

    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// The index in `all`, unless documents of this kind can have any name.
    pub fn index_of(kind: &Kind) -> Option<usize> {
        ALL.iter()
            .position(|names| Kind::named(names.kind).is_some_and(|kinds| kinds.contains(kind)))
    }

    fn list(&self, heading: &str) -> Option<&[&'static str]> {
        self.lists.get(heading).map(Vec::as_slice)
    }

    pub fn elements(&self) -> &[&'static str] {
        self.list("elements").unwrap_or_default()
    }

    /// Nothing for a namespace whose attributes are not known.
    pub fn attributes(&self, namespace: Option<&str>) -> Option<&[&'static str]> {
        namespace.map_or_else(
            || self.list("attributes"),
            |uri| self.list(&format!("attributes {uri}")),
        )
    }

    /// The attributes of every namespace.
    pub fn prefixed_attributes(&self) -> impl Iterator<Item = &'static str> {
        self.lists
            .iter()
            .filter(|(heading, _)| heading.starts_with("attributes "))
            .flat_map(|(_, names)| names)
            .copied()
    }

    /// Whether anything can lie below this element.
    pub fn is_open(&self, element: &str) -> bool {
        self.list("open")
            .is_some_and(|open| open.contains(&element))
    }
}
