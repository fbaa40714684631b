//! Follows the references in a table's XSD, far enough to tell each element's type and children.

use foldhash::HashMap;

use crate::read::xml::{Document, Node};
use crate::read::xsd::XSD_NAMESPACE;

/// Longer chains of types or groups are taken for loops.
const LONGEST_CHAIN: usize = 32;

pub(super) struct Declarations<'x> {
    /// The top-level declarations, by their kind and name. Simple and complex types are of one
    /// kind.
    named: HashMap<(&'static str, &'x str), Node<'x>>,
}

/// What an element may hold.
#[derive(Default)]
pub(super) struct Content<'x> {
    pub elements: Vec<(Node<'x>, Groups)>,
    /// Whether it has a wildcard.
    pub is_open: bool,
    /// A `choice` or `all` among its groups.
    pub other_group: Option<&'x str>,
}

/// What the groups around an element allow, whatever it says itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Groups {
    pub are_optional: bool,
    pub repeat: bool,
}

impl Groups {
    fn within(self, group: Node<'_>) -> Self {
        let occurs = |name| {
            group
                .attribute(name)
                .map(|count| count.trim_ascii().parse::<u64>())
        };
        Self {
            are_optional: self.are_optional || occurs("minOccurs") == Some(Ok(0)),
            repeat: self.repeat || !matches!(occurs("maxOccurs"), None | Some(Ok(0 | 1))),
        }
    }
}

impl<'x> Declarations<'x> {
    /// Nothing if the document is no schema.
    pub fn new(document: &'x Document) -> Option<Self> {
        let is_schema = |root: &Node<'_>| {
            root.local_name() == "schema" && &*root.name().namespace == XSD_NAMESPACE
        };
        let named = document
            .root_element()
            .filter(is_schema)?
            .elements()
            .filter_map(|node| {
                let kind = match node.local_name() {
                    "simpleType" | "complexType" => "type",
                    "element" => "element",
                    "group" => "group",
                    _ => return None,
                };
                Some(((kind, node.attribute("name")?.trim_ascii()), node))
            });
        Some(Self {
            named: named.collect(),
        })
    }

    pub fn element(&self, name: &str) -> Option<Node<'x>> {
        self.named.get(&("element", name)).copied()
    }

    /// The declaration that an element refers to, or else the element.
    pub fn resolved(&self, element: Node<'x>) -> Node<'x> {
        self.referred(element, "ref", "element").unwrap_or(element)
    }

    fn referred(&self, node: Node<'x>, attribute: &str, kind: &'static str) -> Option<Node<'x>> {
        let (is_built_in, name) = reference(node, attribute)?;
        self.named
            .get(&(kind, name))
            .copied()
            .filter(|_| !is_built_in)
    }

    /// The definition of the type that an element has, or that a derivation starts from.
    pub fn type_of(&self, node: Node<'x>) -> Option<Node<'x>> {
        let inline = node
            .elements()
            .find(|child| matches!(child.local_name(), "simpleType" | "complexType"));
        self.referred(node, type_attribute(node), "type").or(inline)
    }

    /// The name of the element's type, then those of the types that it derives from. Built-in ones
    /// have `xs:`.
    pub fn type_names(&self, element: Node<'x>) -> Vec<String> {
        let names = self
            .lineage(element)
            .filter_map(|user| reference(user, type_attribute(user)));
        names
            .map(|(is_built_in, name)| {
                if is_built_in {
                    format!("xs:{name}")
                } else {
                    name.to_owned()
                }
            })
            .collect()
    }

    /// The value of the nearest facet with one of these names, in the element's type or those that
    /// it derives from.
    pub fn facet(&self, element: Node<'x>, names: &[&str]) -> Option<&'x str> {
        let mut facets = self.lineage(element).flat_map(Node::elements);
        facets
            .find(|facet| names.contains(&facet.local_name()))?
            .attribute("value")
    }

    /// The element, then the derivation of each type on the way to a built-in one.
    fn lineage(&self, element: Node<'x>) -> impl Iterator<Item = Node<'x>> {
        std::iter::successors(Some(element), |user| derivation(self.type_of(*user)?))
            .take(LONGEST_CHAIN)
    }

    /// `budget` is how many more nodes may be looked at.
    pub fn content(&self, element: Node<'x>, budget: &mut usize) -> Content<'x> {
        let mut content = Content::default();
        match self.type_of(element) {
            Some(definition) => self.gather(definition, 0, Groups::default(), &mut content, budget),
            None => {
                content.is_open =
                    reference(element, "type").is_none_or(|name| name == (true, "anyType"))
            }
        }
        content
    }

    fn gather(
        &self,
        parent: Node<'x>,
        depth: usize,
        groups: Groups,
        content: &mut Content<'x>,
        budget: &mut usize,
    ) {
        for node in parent.elements().take_while(|_| depth < LONGEST_CHAIN) {
            let Some(left) = budget.checked_sub(1) else {
                return;
            };
            *budget = left;
            let inherited = match node.local_name() {
                "element" => {
                    content.elements.push((node, groups));
                    continue;
                }
                "any" => {
                    content.is_open = true;
                    continue;
                }
                "choice" | "all" => {
                    content.other_group = Some(node.local_name());
                    None
                }
                "group" => self.referred(node, "ref", "group"),
                "extension" => self.type_of(node),
                "sequence" | "complexContent" | "restriction" => None,
                _ => continue,
            };
            for group in inherited.into_iter().chain([node]) {
                self.gather(group, depth + 1, groups.within(node), content, budget);
            }
        }
    }
}

fn type_attribute(node: Node<'_>) -> &'static str {
    if node.local_name() == "element" {
        "type"
    } else {
        "base"
    }
}

/// The `restriction` or `extension` in a type's definition.
fn derivation(definition: Node<'_>) -> Option<Node<'_>> {
    let holder = definition
        .elements_named("simpleContent")
        .next()
        .unwrap_or(definition);
    holder
        .elements()
        .find(|node| matches!(node.local_name(), "restriction" | "extension"))
}

/// Whether the name in an attribute is one of XML Schema's own, and its local part.
fn reference<'x>(node: Node<'x>, attribute: &str) -> Option<(bool, &'x str)> {
    let name = node.attribute(attribute)?.trim_ascii();
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    Some((node.namespace_of(prefix) == Some(XSD_NAMESPACE), local))
}
