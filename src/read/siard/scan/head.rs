//! The start of a table's file, up to the end of the root element's start tag.

use memchr::memmem;

use super::Place;
use super::batch::line_ends;
use super::damage::{Damage, DamageKind};
use super::input::{self, Input};
use crate::base::cause::Cause;
use crate::base::limits::Limits;
use crate::read::xml::{self, Document, Node};

const MAX_LENGTH: usize = 16 << 20;

pub(crate) struct Head {
    text: String,
    /// The same as a document with an empty root element.
    document: Document,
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
            match (end_of_start_tag(text), &input.ending) {
                (Some(end), _) => break end,
                (None, Some(ending)) => break ending.clone().map(|()| text.len())?,
                (None, None) if text.len() > MAX_LENGTH => {
                    let message = format!(
                        "the root element does not start within the first {MAX_LENGTH} bytes"
                    );
                    return Err(Damage::caused(
                        DamageKind::Limit,
                        Cause::fixed_limit(message),
                    ));
                }
                (None, None) => input.read(text.len().max(xml::HEAD_LENGTH), text),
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
        let tag = head.rsplit_once('<').map_or("", |(_, tag)| tag);
        let name = tag
            .split([' ', '\t', '\r', '\n', '/', '>'])
            .next()
            .unwrap_or_default()
            .to_owned();
        let end_tag = if head.ends_with('>') && !name.starts_with(['?', '!']) {
            format!("</{name}>")
        } else {
            String::new()
        };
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
            document,
            name,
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

    pub(super) fn declares_entities(&self) -> bool {
        self.text.contains("<!ENTITY")
    }
}

fn line_after(text: &str) -> u64 {
    1 + line_ends(text.as_bytes()).count() as u64
}

/// Only skips what can come before the tag. The XML parser judges it.
fn end_of_start_tag(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'<', &text[at..])?;
        let rest = &text[at..];
        at += match rest {
            [b'<', b'?', ..] => memmem::find(rest, b"?>")?,
            [b'<', b'!', b'-', b'-', comment @ ..] => "<!--".len() + memmem::find(comment, b"-->")?,
            // The declarations inside a DOCTYPE are skipped one by one.
            [b'<', b'!', ..] => outside_quotes(rest, b"[>")?,
            _ => return Some(at + outside_quotes(rest, b">")? + 1),
        };
    }
}

fn outside_quotes(text: &[u8], wanted: &[u8]) -> Option<usize> {
    let mut quote = None;
    text.iter().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && wanted.contains(byte)
    })
}
