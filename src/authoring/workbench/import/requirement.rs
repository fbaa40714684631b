//! The requirements of a METS profile, as the DILCIS Board writes them.

use crate::read::xml::{Node, NodeKind};

#[derive(PartialEq)]
pub(super) struct Requirement {
    pub id: Option<String>,
    pub level: Option<String>,
    pub heading: Option<String>,
    pub paragraphs: Vec<String>,
    pub path: Option<String>,
    pub cardinality: Option<String>,
    /// The XPath of each `<test>`.
    pub tests: Vec<String>,
    /// The tests in other languages.
    pub foreign_tests: Vec<String>,
    /// The vocabularies and other material that the requirement rests on.
    pub materials: Vec<String>,
    /// The other entries of its lists of terms, and its links.
    pub references: Vec<String>,
}

impl Requirement {
    pub fn all_in(root: Node<'_>) -> Vec<Self> {
        let materials: Materials<'_> = root
            .descendants()
            .filter(|node| node.kind() == NodeKind::Element)
            .filter_map(|node| Some((node.attribute("ID")?, node)))
            .collect();
        named(root, "requirement")
            .map(|element| Self::read(element, &materials))
            .collect()
    }

    fn read(element: Node<'_>, materials: &Materials<'_>) -> Self {
        let attribute = |name| {
            element
                .attribute(name)
                .map(tidy)
                .filter(|text| !text.is_empty())
        };
        let related = element.attribute("RELATEDMAT").unwrap_or_default();
        let mut requirement = Self {
            id: attribute("ID"),
            level: attribute("REQLEVEL"),
            heading: None,
            paragraphs: Vec::new(),
            path: None,
            cardinality: None,
            tests: Vec::new(),
            foreign_tests: Vec::new(),
            materials: related
                .split_whitespace()
                .map(|id| material(id, materials))
                .collect(),
            references: Vec::new(),
        };
        requirement.take_children(element);
        let links = named(element, "a").filter_map(|link| link.attribute("href"));
        requirement
            .references
            .extend(links.map(|link| format!("See {}", tidy(link))));
        requirement
    }

    /// Text that is in no known element is a paragraph too.
    fn take_children(&mut self, parent: Node<'_>) {
        let mut loose = String::new();
        for child in parent.children() {
            let is_block =
                child.kind() == NodeKind::Element && BLOCKS.contains(&child.local_name());
            if is_block {
                self.add_paragraph(&std::mem::take(&mut loose));
                self.take_block(child);
            } else if matches!(child.kind(), NodeKind::Element | NodeKind::Text) {
                loose += &child.text();
            }
        }
        self.add_paragraph(&loose);
    }

    fn add_paragraph(&mut self, text: &str) {
        self.paragraphs
            .extend(Some(tidy(text)).filter(|text| !text.is_empty()));
    }

    fn take_block(&mut self, block: Node<'_>) {
        match block.local_name() {
            "head" if self.heading.is_none() => self.heading = text_of(block),
            "dl" => self.take_terms(block),
            "test" => {
                let language = block.attribute("TESTLANGUAGE").unwrap_or_default();
                if language.eq_ignore_ascii_case("xpath") {
                    self.tests.extend(text_of(block));
                } else {
                    self.foreign_tests.extend(text_of(block));
                }
            }
            _ => self.take_children(block),
        }
    }

    fn take_terms(&mut self, list: Node<'_>) {
        let mut term = String::new();
        for entry in list.elements() {
            let Some(text) = text_of(entry) else {
                continue;
            };
            let names = |word| term.to_lowercase().contains(word);
            if entry.local_name() == "dt" {
                term = text;
            } else if names("xpath") && self.path.is_none() {
                self.path = Some(text);
            } else if names("cardinality") && self.cardinality.is_none() {
                self.cardinality = Some(text);
            } else {
                self.references.push(format!("{term}: {text}"));
            }
        }
    }
}

const BLOCKS: [&str; 17] = [
    "description",
    "head",
    "p",
    "div",
    "pre",
    "br",
    "ul",
    "ol",
    "li",
    "dl",
    "table",
    "tbody",
    "tr",
    "td",
    "th",
    "tests",
    "test",
];

/// The elements of the METS profile, by their IDs.
type Materials<'d> = foldhash::HashMap<&'d str, Node<'d>>;

fn material(id: &str, materials: &Materials<'_>) -> String {
    let part = |name| materials.get(id)?.elements_named(name).find_map(text_of);
    let name = part("name").unwrap_or_else(|| id.to_owned());
    match part("URI").or_else(|| part("URL")) {
        Some(address) => format!("{name} ({address})"),
        None => name,
    }
}

fn named<'d>(ancestor: Node<'d>, name: &'d str) -> impl Iterator<Item = Node<'d>> {
    let is_named =
        move |node: &Node<'_>| node.kind() == NodeKind::Element && node.local_name() == name;
    ancestor.descendants().filter(is_named)
}

pub(super) fn text_of(node: Node<'_>) -> Option<String> {
    Some(tidy(&node.text())).filter(|text| !text.is_empty())
}

/// On one line, with single spaces.
fn tidy(text: &str) -> String {
    let words = text
        .split(|next: char| next.is_whitespace() || next.is_control())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
