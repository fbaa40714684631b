//! Refuses schemas that are small as text and enormous when compiled, before they take any memory.

use foldhash::HashMap;

use crate::read::xml::{Document, Node, XmlError};

/// The sum of the squares of the content models' sizes, since each particle is compared with each
/// other one.
const MAX_MODEL_WEIGHT: u64 = 10_000_000;
/// In units of about 100 bytes of automaton.
const MAX_PATTERN_WEIGHT: u64 = 2_000_000;
/// Repetitions up to this many are written out; larger ones get a counter.
const MAX_UNROLLED: u64 = 16;
const MAX_NESTING: usize = 256;

/// Fails with the index of the document in which the limit is passed.
pub(super) fn check(documents: &[Document]) -> Result<(), (usize, XmlError)> {
    let mut models = Models::default();
    for node in documents
        .iter()
        .flat_map(|document| document.root().descendants())
    {
        if let ("group" | "attributeGroup" | "complexType", Some(name)) =
            (node.local_name(), node.attribute("name"))
        {
            models
                .definitions
                .entry((node.local_name(), name.trim()))
                .or_default()
                .push(node);
        }
    }
    let (mut model_weight, mut pattern_weight) = (0_u64, 0_u64);
    for (index, document) in documents.iter().enumerate() {
        for node in document.root().descendants() {
            match node.local_name() {
                "complexType" | "group" | "attributeGroup" if node.attribute("ref").is_none() => {
                    model_weight =
                        model_weight.saturating_add(models.size(node, 0).saturating_pow(2));
                }
                "pattern" => {
                    let pattern = node.attribute("value").unwrap_or_default();
                    pattern_weight = pattern_weight.saturating_add(pattern_size(pattern));
                }
                _ => continue,
            }
            if model_weight > MAX_MODEL_WEIGHT || pattern_weight > MAX_PATTERN_WEIGHT {
                let message = "its content models or patterns expand beyond the limit for a schema"
                    .to_owned();
                let position = document
                    .source()
                    .map(|source| source.position(node.offset()));
                return Err((
                    index,
                    XmlError {
                        position,
                        ..XmlError::new(message)
                    },
                ));
            }
        }
    }
    Ok(())
}

/// The kind of a definition and its local name. Namesakes in other namespaces count too.
type Key<'a> = (&'a str, &'a str);

#[derive(Default)]
struct Models<'a> {
    definitions: HashMap<Key<'a>, Vec<Node<'a>>>,
    sizes: HashMap<Key<'a>, u64>,
}

impl<'a> Models<'a> {
    /// The particles and attributes of a model, with groups, base types and repetitions written
    /// out.
    fn size(&mut self, node: Node<'a>, nesting: usize) -> u64 {
        if nesting == MAX_NESTING {
            return u64::MAX;
        }
        let own = match node.local_name() {
            "annotation" => return 0,
            "element" | "any" | "attribute" => return repetitions(node),
            kind @ ("group" | "attributeGroup") => {
                self.size_of_named(kind, node.attribute("ref"), nesting)
            }
            "extension" | "restriction" => {
                self.size_of_named("complexType", node.attribute("base"), nesting)
            }
            _ => 1,
        };
        let content = node.elements().fold(own, |size, child| {
            size.saturating_add(self.size(child, nesting + 1))
        });
        content.saturating_mul(repetitions(node))
    }

    fn size_of_named(&mut self, kind: &'a str, reference: Option<&'a str>, nesting: usize) -> u64 {
        let Some(key) = reference
            .and_then(|name| name.trim().rsplit(':').next())
            .map(|name| (kind, name))
        else {
            return 1;
        };
        // Taken out, so that a definition that refers to itself counts once.
        if let Some(definitions) = self.definitions.remove(&key) {
            let size = definitions
                .into_iter()
                .map(|node| self.size(node, nesting + 1))
                .max();
            self.sizes.extend(size.map(|size| (key, size)));
        }
        self.sizes.get(&key).copied().unwrap_or(1)
    }
}

fn repetitions(particle: Node) -> u64 {
    let bound = |name| particle.attribute(name)?.trim().parse::<u64>().ok();
    bound("maxOccurs")
        .max(bound("minOccurs"))
        .unwrap_or(1)
        .clamp(1, MAX_UNROLLED)
}

/// The characters of a pattern with its counted repetitions written out. Unicode classes count as
/// many.
fn pattern_size(pattern: &str) -> u64 {
    let (mut size, mut atom, mut outer_sizes) = (0_u64, 0_u64, Vec::new());
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        atom = match character {
            '(' | '[' => {
                outer_sizes.push(std::mem::take(&mut size));
                0
            }
            ')' | ']' => std::mem::replace(&mut size, outer_sizes.pop().unwrap_or_default()),
            '{' => {
                let bounds: String = characters
                    .by_ref()
                    .take_while(|next| *next != '}')
                    .collect();
                let count = bounds
                    .split(',')
                    .filter_map(|bound| bound.parse::<u64>().ok())
                    .max();
                atom.saturating_mul(count.unwrap_or(1).saturating_sub(1))
            }
            '\\' => match characters.next().map(|class| class.to_ascii_lowercase()) {
                Some('p') => characters.find(|next| *next == '}').map_or(1, |_| 500),
                Some('w' | 'i' | 'c') => 500,
                Some('d') => 50,
                _ => 1,
            },
            '.' => 10,
            _ => 1,
        };
        size = size.saturating_add(atom);
    }
    outer_sizes.into_iter().fold(size, u64::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::super::testing::document;
    use super::*;

    fn is_refused(content: &str) -> bool {
        check(&[document("", &format!("<schema>{content}</schema>"))]).is_err()
    }

    #[test]
    fn groups_that_double_are_refused() {
        for kind in ["group", "attributeGroup"] {
            let level = |n: u32| {
                format!(
                    "<{kind} name='g{}'><{kind} ref='g{n}'/><{kind} ref='x:g{n}'/></{kind}>",
                    n + 1
                )
            };
            assert!(!is_refused(&(0..5).map(level).collect::<String>()));
            assert!(is_refused(&(0..60).map(level).collect::<String>()));
        }
    }

    #[test]
    fn nested_repetitions_are_refused_and_a_wide_table_is_not() {
        let model = |content: String| format!("<complexType>{content}</complexType>");
        assert!(is_refused(&model(
            "<sequence maxOccurs='9'>".repeat(9) + &"</sequence>".repeat(9)
        )));
        assert!(!is_refused(&model("<element minOccurs='0'/>".repeat(3000))));
        assert!(!is_refused(&model(
            "<element maxOccurs='2147483647'/>".to_owned()
        )));
    }

    #[test]
    fn patterns_count_with_their_repetitions() {
        assert_eq!(pattern_size("(ab{3}){2,10}c"), 41);
        assert_eq!(pattern_size(r"[\p{L}x]{2}"), 1002);
        assert!(is_refused(&r"<pattern value='\w{100}'/>".repeat(100)));
    }
}
