//! The start of a table's file, up to the end of the root element's start tag.

use super::Place;
use super::batch::line_ends;
use super::damage::{Damage, DamageKind};
use super::input::{self, FIRST_LENGTH, Input, MAX_HEAD_LENGTH};
use crate::base::cause::Cause;
use crate::base::limits::Limits;
use crate::read::xml::{self, Document, Entities, Node, markup};

pub(crate) struct Head {
    text: String,
    /// The same as a document with an empty root element.
    document: Document,
    pub(super) entities: Entities,
    /// Of the root element: with its prefix, the prefix alone, and its namespace.
    pub(super) name: String,
    pub(super) prefix: String,
    pub(super) namespace: String,
}

impl Head {
    /// Leaves in `text` what follows the head.
    pub(super) fn read(
        input: &mut Input<'_>,
        text: &mut Vec<u8>,
        limits: &Limits,
    ) -> Result<Self, Damage> {
        let end = loop {
            match (markup::root_tag(&*text), &input.ending) {
                (Some(tag), _) => break tag.end,
                (None, Some(ending)) => break ending.clone().map(|()| text.len())?,
                (None, None) if text.len() > MAX_HEAD_LENGTH => {
                    let message = format!(
                        "the root element does not start within the first {MAX_HEAD_LENGTH} bytes"
                    );
                    return Err(Damage::caused(
                        DamageKind::Limit,
                        Cause::fixed_limit(message),
                    ));
                }
                (None, None) => input.read(text.len().max(FIRST_LENGTH), text),
            }
        };
        let rest = text.split_off(end);
        let (mut head, damage) = input::checked(std::mem::replace(text, rest));
        if let Some(damage) = damage {
            return Err(damage.at(Place {
                row: 0,
                line: line_after(&head),
            }));
        }
        let name =
            markup::root_tag(&head).map(|tag| head[markup::tag_name(&head, tag.start)].to_owned());
        let end_tag = name
            .as_ref()
            .map(|name| format!("</{name}>"))
            .unwrap_or_default();
        // An empty-element tag is read as a start tag and an end tag.
        if head.ends_with("/>") {
            head.remove(head.len() - "/>".len());
            text.splice(..0, end_tag.bytes());
        }
        let document =
            xml::parse_text(format!("{head}{end_tag}"), "", None, limits).map_err(|error| {
                let line = error.position.map_or(0, |position| position.line);
                let kind = match error.cause {
                    Cause::Defect(_) => DamageKind::IllFormed,
                    _ => DamageKind::Limit,
                };
                Damage::caused(kind, error.cause).at(Place { row: 0, line })
            })?;
        let root = document
            .root_element()
            .map(|root| root.name().clone())
            .unwrap_or_default();
        Ok(Self {
            text: head,
            entities: xml::entities_of(&document),
            document,
            name: name.unwrap_or_default(),
            prefix: root.prefix.into(),
            namespace: root.namespace.into(),
        })
    }

    pub fn root(&self) -> Node<'_> {
        self.document.root_element().unwrap_or(self.document.root())
    }

    /// The line on which the head ends.
    pub fn line(&self) -> u64 {
        line_after(&self.text)
    }

    /// A whole document with this content in its root element.
    pub fn around(&self, content: &str) -> String {
        format!("{}{content}</{}>", self.text, self.name)
    }

    /// What the DOCTYPE says of the rows and is not applied to them.
    pub(super) fn gap(&self) -> Option<&Cause> {
        self.document.lacks().first().map(|lack| &lack.cause)
    }
}

fn line_after(text: &str) -> u64 {
    1 + line_ends(text.as_bytes()).count() as u64
}
