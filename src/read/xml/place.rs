//! Where a node is, in the terms that a report uses.

use super::markup;
use super::tree::{Node, NodeKind};
use crate::base::location::Location;
use crate::base::position::{EXCERPT_REACH, Excerpt};

/// Characters of a long line that an excerpt keeps of the node itself.
const EXCERPT_MARK: usize = 120;

impl<'a> Node<'a> {
    /// The element whose `path` attribute places this node of a tree of facts.
    fn placing_element(self) -> Option<Self> {
        let start = if self.kind() == NodeKind::Root {
            self.elements().next()?
        } else {
            self
        };
        start
            .ancestors_or_self()
            .find(|node| node.attribute("path").is_some())
    }

    /// The file or folder that the node is in or stands for.
    pub fn location(self) -> Location {
        let document = self.document();
        let Some(element) = self
            .placing_element()
            .filter(|_| document.source().is_none())
        else {
            return document.location.clone();
        };
        match document
            .locations
            .binary_search_by_key(&element.index(), |(element, _)| *element)
        {
            Ok(found) => document.locations[found].1.clone(),
            Err(_) => document
                .location
                .join(element.attribute("path").unwrap_or_default()),
        }
    }

    pub fn line_and_column(self) -> (Option<u64>, Option<u64>) {
        if let Some(place) = self.document().place_of_host {
            return place;
        }
        if let Some(source) = self.document().source() {
            let position = source.position(self.shown().offset());
            return (Some(position.line), Some(position.column));
        }
        let number = |name: &str| self.placing_element()?.attribute(name)?.parse().ok();
        let line = number("line");
        (line, line.and(number("column")))
    }

    /// The root has no text of its own, so its element stands in.
    fn shown(self) -> Self {
        if self.kind() == NodeKind::Root {
            self.elements().next().unwrap_or(self)
        } else {
            self
        }
    }

    /// A path that selects this node alone, in the form that profiles use.
    pub fn xpath(self) -> String {
        let mut steps: Vec<String> = self.ancestors_or_self().filter_map(Self::step).collect();
        steps.reverse();
        format!("/{}", steps.join("/"))
    }

    fn step(self) -> Option<String> {
        let name = self.name();
        let test = match self.kind() {
            NodeKind::Root => return None,
            NodeKind::Attribute => return Some(format!("@{}", name.qualified())),
            NodeKind::Element if name.in_own_namespace => name.local.to_string(),
            NodeKind::Element if name.prefix.is_empty() => format!("*:{}", name.local),
            NodeKind::Element => name.qualified().to_owned(),
            NodeKind::Text => "text()".to_owned(),
            NodeKind::Comment => "comment()".to_owned(),
            NodeKind::Instruction => format!("processing-instruction('{}')", name.local),
        };
        let is_alike = |other: &Self| {
            other.kind() == self.kind()
                && other.name().local == name.local
                && other.name().namespace == name.namespace
        };
        let before = self.preceding_siblings().filter(is_alike).count();
        let is_alone = before == 0 && !self.following_siblings().any(|other| is_alike(&other));
        Some(if is_alone {
            test
        } else {
            format!("{test}[{}]", before + 1)
        })
    }

    /// The node's part of its line, if the document was parsed.
    pub fn excerpt(self) -> Option<Excerpt> {
        let node = self.shown();
        let (before, rest) = self
            .document()
            .source()
            .filter(|_| !self.document().is_embedded())?
            .text()
            .split_at_checked(node.offset())?;
        let rest = clip_line(rest, EXCERPT_MARK + EXCERPT_REACH + 1);
        let length = match node.kind() {
            NodeKind::Attribute => markup::quoted_value(rest, 0).map(|value| value.end + 1),
            NodeKind::Element => rest.find(|next: char| next.is_whitespace() || next == '>'),
            _ => rest.find('<'),
        };
        let marked = clip_line(&rest[..length.unwrap_or(rest.len())], EXCERPT_MARK);
        Some(Excerpt::around(before, marked, &rest[marked.len()..]))
    }
}

fn clip_line(text: &str, characters: usize) -> &str {
    let mut indexed = text.char_indices().enumerate();
    let end =
        indexed.find(|(count, (_, next))| *count == characters || matches!(next, '\n' | '\r'));
    end.map_or(text, |(_, (index, _))| &text[..index])
}
