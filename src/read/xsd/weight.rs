//! Counts the work that a schema asks for, so that the same schemas are refused on any machine.

use std::sync::Arc;

use foldhash::HashMap;

use super::compile::PartError;
use crate::base::cause::Cause;
use crate::read::xml::{Document, Node, NodeKind};

/// This bounds the sum of the squares of the content models' sizes, since each particle is
/// compared with each other one.
const MAX_MODEL_WEIGHT: u64 = 10_000_000;
/// The unit is about 100 bytes of automaton.
const MAX_PATTERN_WEIGHT: u64 = 2_000_000;
const MAX_ELEMENTS: u64 = 200_000;
/// This bounds the sum over all lines of their tags times their bytes, since the library finds the
/// column of each tag anew.
const MAX_LINE_WEIGHT: u64 = 30_000_000_000;
/// This bounds the bytes of one value times the length of a pattern. No clock can end a match.
pub(super) const MAX_MATCH_STEPS: u64 = 200_000_000;
/// Repetitions up to this many are written out; larger ones get a counter.
const MAX_UNROLLED: u64 = 16;
/// A model with no more choices than this costs less than the bytes of an element allow.
const NARROW_MODEL: u64 = 64;
const MAX_NESTING: usize = 256;

/// What it costs to validate against a schema.
#[derive(Default)]
pub(super) struct Weights {
    /// The breadth of each model that is not narrow, by the local name of its type or element.
    pub broad_models: HashMap<String, u64>,
    /// The greatest `pattern_length`.
    pub longest_pattern: u64,
}

#[derive(Default)]
struct Totals {
    models: u64,
    patterns: u64,
    elements: u64,
    lines: u64,
}

impl Totals {
    fn excess(&self) -> Option<&'static str> {
        if self.models > MAX_MODEL_WEIGHT || self.patterns > MAX_PATTERN_WEIGHT {
            Some("its content models or patterns expand beyond the limit for a schema")
        } else if self.elements > MAX_ELEMENTS {
            Some("it has more elements than the limit for a schema")
        } else if self.lines > MAX_LINE_WEIGHT {
            Some("its lines have more tags than the limit for a schema")
        } else {
            None
        }
    }
}

/// Refuses schemas that take too long to compile, before they take any memory.
pub(super) fn weigh(documents: &[Arc<Document>]) -> Result<Weights, PartError> {
    let mut models = Models::new(documents);
    let mut totals = Totals::default();
    let mut weights = Weights::default();
    for (part, document) in documents.iter().enumerate() {
        totals.lines += document.source().map_or(0, |it| line_weight(it.text()));
        for node in document.root().descendants() {
            totals.elements += u64::from(node.kind() == NodeKind::Element);
            match node.local_name() {
                "complexType" | "group" | "attributeGroup" if node.attribute("ref").is_none() => {
                    let size = models.size(node, 0);
                    totals.models = totals
                        .models
                        .saturating_add(size.particles.saturating_pow(2));
                    weights.note_model(node, size.breadth);
                }
                "pattern" => {
                    let pattern = node.attribute("value").unwrap_or_default();
                    totals.patterns = totals.patterns.saturating_add(pattern_weight(pattern));
                    weights.longest_pattern = weights.longest_pattern.max(pattern_length(pattern));
                }
                _ => {}
            }
            if let Some(excess) = totals.excess() {
                return Err(PartError::at(part, node, Cause::fixed_limit(excess)));
            }
        }
    }
    Ok(weights)
}

impl Weights {
    fn note_model(&mut self, definition: Node, breadth: u64) {
        if breadth > NARROW_MODEL
            && let Some(name) = definition
                .ancestors_or_self()
                .find_map(|it| it.attribute("name"))
        {
            let known = self.broad_models.entry(name.trim().to_owned()).or_default();
            *known = breadth.max(*known);
        }
    }
}

fn line_weight(text: &str) -> u64 {
    const SHORT_LINE: usize = 1000;
    let tags = |line: &str| memchr::memchr_iter(b'<', line.as_bytes()).count() as u64;
    text.lines()
        .filter(|line| line.len() > SHORT_LINE)
        .map(|line| tags(line) * line.len() as u64)
        .sum()
}

/// The size of a model, with its groups and base types written out.
#[derive(Clone, Copy, Default)]
struct ModelSize {
    /// Its particles and attributes, with their repetitions.
    particles: u64,
    /// The particles that may be passed over. The library may try them all for each child.
    breadth: u64,
}

impl ModelSize {
    const ONE: Self = Self {
        particles: 1,
        breadth: 0,
    };

    fn combine(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        Self {
            particles: combine(self.particles, other.particles),
            breadth: combine(self.breadth, other.breadth),
        }
    }
}

/// The kind of a definition and its local name. Namesakes in other namespaces count too.
type Key<'a> = (&'a str, &'a str);

#[derive(Default)]
struct Models<'a> {
    definitions: HashMap<Key<'a>, Vec<Node<'a>>>,
    sizes: HashMap<Key<'a>, ModelSize>,
}

impl<'a> Models<'a> {
    fn new(documents: &'a [Arc<Document>]) -> Self {
        let mut models = Self::default();
        for node in documents.iter().flat_map(|it| it.root().descendants()) {
            if let kind @ ("group" | "attributeGroup" | "complexType") = node.local_name()
                && let Some(name) = node.attribute("name")
            {
                let namesakes = models.definitions.entry((kind, name.trim()));
                namesakes.or_default().push(node);
            }
        }
        models
    }

    fn size(&mut self, node: Node<'a>, nesting: usize) -> ModelSize {
        if nesting == MAX_NESTING {
            return ModelSize {
                particles: u64::MAX,
                breadth: 0,
            };
        }
        let mut size = match node.local_name() {
            "annotation" => return ModelSize::default(),
            kind @ ("group" | "attributeGroup") => {
                self.size_of_named(kind, node.attribute("ref"), nesting)
            }
            "extension" | "restriction" => {
                self.size_of_named("complexType", node.attribute("base"), nesting)
            }
            _ => ModelSize::ONE,
        };
        if !matches!(node.local_name(), "element" | "any" | "attribute") {
            for child in node.elements() {
                size = size.combine(self.size(child, nesting + 1), u64::saturating_add);
            }
        }
        ModelSize {
            particles: size.particles.saturating_mul(repetitions(node)),
            breadth: size.breadth.saturating_add(may_be_passed_over(node).into()),
        }
    }

    fn size_of_named(
        &mut self,
        kind: &'a str,
        reference: Option<&'a str>,
        nesting: usize,
    ) -> ModelSize {
        let Some(name) = reference.and_then(|name| name.trim().rsplit(':').next()) else {
            return ModelSize::ONE;
        };
        let key = (kind, name);
        // It is taken out, so that a definition that refers to itself counts once.
        if let Some(definitions) = self.definitions.remove(&key) {
            let mut largest = ModelSize::ONE;
            for definition in definitions {
                largest = largest.combine(self.size(definition, nesting + 1), u64::max);
            }
            self.sizes.insert(key, largest);
        }
        self.sizes.get(&key).copied().unwrap_or(ModelSize::ONE)
    }
}

fn may_be_passed_over(particle: Node) -> bool {
    let group = particle.parent().map_or("", Node::local_name);
    matches!(group, "choice" | "all") || particle.attribute("minOccurs").map(str::trim) == Some("0")
}

fn repetitions(particle: Node) -> u64 {
    let bound = |name| particle.attribute(name)?.trim().parse::<u64>().ok();
    bound("maxOccurs")
        .max(bound("minOccurs"))
        .unwrap_or(1)
        .clamp(1, MAX_UNROLLED)
}

/// The most bytes that a pattern of this length is matched against.
pub(crate) fn longest_matchable(pattern_length: u64) -> usize {
    let longest = MAX_MATCH_STEPS.checked_div(pattern_length);
    longest.map_or(usize::MAX, |longest| longest as usize)
}

/// The characters and classes of a pattern, with its counted repetitions written out. A match takes
/// at most one step for each of them and each byte.
pub(crate) fn pattern_length(pattern: &str) -> u64 {
    written_out(pattern, |_| 1)
}

/// As `pattern_length`, but the classes of Unicode count as many.
fn pattern_weight(pattern: &str) -> u64 {
    written_out(pattern, |atom| {
        let escapes = atom.split('\\').skip(1);
        let weights = escapes.map(|escape| match escape.bytes().next() {
            Some(b'p' | b'P' | b'w' | b'W' | b'i' | b'I' | b'c' | b'C') => 500,
            Some(b'd' | b'D') => 50,
            _ => 0,
        });
        let own = if atom == "." { 10 } else { 1 };
        weights.sum::<u64>().max(own)
    })
}

fn written_out(pattern: &str, weigh_atom: fn(&str) -> u64) -> u64 {
    let mut size = 0_u64;
    let mut latest = 0_u64;
    let mut outer_sizes = Vec::new();
    let mut rest = pattern;
    while let Some(token) = first_token(rest) {
        rest = &rest[token.len()..];
        latest = match token {
            "(" => {
                outer_sizes.push(std::mem::take(&mut size));
                0
            }
            ")" => std::mem::replace(&mut size, outer_sizes.pop().unwrap_or_default()),
            "?" | "*" | "+" | "|" => 0,
            _ if token.starts_with('{') => {
                let bounds = token.split(['{', ',', '}']);
                let count = bounds.filter_map(|bound| bound.parse::<u32>().ok()).max();
                latest.saturating_mul(count.unwrap_or(1).saturating_sub(1).into())
            }
            _ => weigh_atom(token),
        };
        size = size.saturating_add(latest);
    }
    outer_sizes.into_iter().fold(size, u64::saturating_add)
}

/// A class, an escape, a count or one character. The pattern need not be sound.
fn first_token(text: &str) -> Option<&str> {
    let mut characters = text.chars();
    let mut open_classes = 0_usize;
    loop {
        let skips_to_brace = match characters.next()? {
            '\\' => matches!(characters.next(), Some('p' | 'P')),
            '{' => open_classes == 0,
            '[' => {
                open_classes += 1;
                false
            }
            ']' => {
                open_classes = open_classes.saturating_sub(1);
                false
            }
            _ => false,
        };
        if skips_to_brace {
            characters.find(|next| *next == '}');
        }
        if open_classes == 0 {
            return text.strip_suffix(characters.as_str());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::document;
    use super::*;

    fn is_refused(content: &str) -> bool {
        weigh(&[document("", &format!("<schema>{content}</schema>")).into()]).is_err()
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
        assert_eq!(pattern_weight("(ab{3}){2,10}c"), 41);
        assert_eq!(pattern_weight(r"[\p{L}x]{2}"), 1000);
        assert_eq!(pattern_length(r"([(\]{-[\p{L}]]|\w+){3}"), 6);
        assert!(is_refused(&r"<pattern value='\w{100}'/>".repeat(100)));
    }

    #[test]
    fn too_many_elements_are_refused_and_fewer_if_they_share_a_line() {
        assert!(!is_refused(&"<element/>\n".repeat(60_000)));
        assert!(is_refused(&"<element/>".repeat(60_000)));
        assert!(is_refused(&"<a/>\n".repeat(MAX_ELEMENTS as usize)));
    }
}
