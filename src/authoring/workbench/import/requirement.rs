//! The requirements of a METS profile, as the DILCIS Board writes them.

use crate::read::xml::Node;

pub(super) struct Requirement {
    pub id: Option<String>,
    pub level: Option<String>,
    pub heading: Option<String>,
    pub paragraphs: Vec<String>,
    pub path: Option<String>,
    pub cardinality: Option<String>,
    /// The XPath of each `<test>`.
    pub tests: Vec<String>,
}

impl Requirement {
    pub fn all_in(root: Node<'_>) -> Vec<Self> {
        named(root, "requirement").map(Self::read).collect()
    }

    fn read(element: Node<'_>) -> Self {
        let attribute = |name| {
            element
                .attribute(name)
                .map(tidy)
                .filter(|text| !text.is_empty())
        };
        let term = |word: &str| {
            let term =
                named(element, "dt").find(|term| term.text().to_lowercase().contains(word))?;
            text_of(
                term.following_siblings()
                    .find(|next| next.local_name() == "dd")?,
            )
        };
        let is_xpath = |test: &Node<'_>| {
            test.attribute("TESTLANGUAGE")
                .is_some_and(|name| name.eq_ignore_ascii_case("xpath"))
        };
        Self {
            id: attribute("ID"),
            level: attribute("REQLEVEL"),
            heading: named(element, "head").find_map(text_of),
            paragraphs: named(element, "p").filter_map(text_of).collect(),
            path: term("xpath"),
            cardinality: term("cardinality"),
            tests: named(element, "test")
                .filter(is_xpath)
                .filter_map(text_of)
                .collect(),
        }
    }
}

fn named<'d>(ancestor: Node<'d>, name: &'d str) -> impl Iterator<Item = Node<'d>> {
    let is_named = move |node: &Node<'_>| {
        node.kind() == crate::read::xml::NodeKind::Element && node.local_name() == name
    };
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
