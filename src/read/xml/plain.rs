//! Reads plain XML straight into a tree, several times as fast as the full parser and in a third of
//! the memory.
//!
//! Plain is what nearly every file is: no DOCTYPE, CDATA or processing instruction, and ASCII
//! names. This reader never finds a fault. It gives up at the first thing that is not surely
//! well-formed, and the full parser decides.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use memchr::{memchr, memmem};

use super::XML_NAMESPACE;
use super::builder::{Builder, NameId};
use super::prolog::Prolog;
use super::syntax::{self, Reference, is_local_name};
use super::tree::NodeKind;
use crate::base::location::Location;
use crate::base::text::{has_any, is_same, is_same_bytes};

/// Looking a prefix up goes through all declarations in scope.
const MOST_BINDINGS: usize = 64;

/// `text` has no lone CR, and must become the document's source.
pub(super) fn read(
    text: &str,
    prolog: &Prolog,
    location: &Location,
    max_depth: usize,
) -> Option<Builder> {
    only_if(prolog.doctype_end.is_none() && has_only_xml_characters(text.as_bytes()))?;
    let mut reader = PlainReader {
        cursor: PlainCursor {
            text,
            at: prolog.declaration_end,
        },
        builder: Builder::new(location.clone()),
        open: Vec::new(),
        bindings: vec![("xml", XML_NAMESPACE)],
        names: Default::default(),
        attributes: Vec::new(),
    };

    reader.comments()?;
    reader.start_tag(max_depth)?;
    while !reader.open.is_empty() {
        reader.text()?;
        match reader.cursor.rest().get(1)? {
            b'/' => reader.end_tag()?,
            b'!' => reader.comment()?,
            _ => reader.start_tag(max_depth)?,
        }
    }
    reader.comments()?;
    reader.cursor.rest().is_empty().then_some(reader.builder)
}

struct PlainReader<'t> {
    cursor: PlainCursor<'t>,
    builder: Builder,
    /// The name of each open element, and how many bindings were in scope before it.
    open: Vec<(&'t str, usize)>,
    /// Prefixes with their namespaces, the innermost last.
    bindings: Vec<(&'t str, &'t str)>,
    /// What the written names of elements, and those of attributes, mean under these bindings.
    names: [HashMap<&'t str, NameId>; 2],
    /// Those of the current tag.
    attributes: Vec<Attribute<'t>>,
}

struct Attribute<'t> {
    name: &'t str,
    offset: usize,
    value: Range<usize>,
}

impl<'t> PlainReader<'t> {
    fn comments(&mut self) -> Option<()> {
        self.cursor.blanks();
        while self.cursor.rest().starts_with(b"<!") {
            self.comment()?;
            self.cursor.blanks();
        }
        Some(())
    }

    fn comment(&mut self) -> Option<()> {
        let offset = self.cursor.at;
        self.cursor.expect("<!--")?;
        let content = self.cursor.take(memmem::find(self.cursor.rest(), b"--")?);
        let written = &self.cursor.text[content.clone()];
        if written.contains('\r') {
            self.builder
                .leaf(NodeKind::Comment, None, &written.replace('\r', ""), offset);
        } else {
            self.builder
                .verbatim_leaf(NodeKind::Comment, None, content, offset);
        }
        self.cursor.expect("-->")
    }

    fn text(&mut self) -> Option<()> {
        let range = self.cursor.take(memchr(b'<', self.cursor.rest())?);
        let offset = range.start;
        let written = &self.cursor.text[range.clone()];
        if has_any(written, |byte| matches!(byte, b'&' | b'\r' | b']')) {
            only_if(!written.contains("]]>"))?;
            self.builder.leaf(
                NodeKind::Text,
                None,
                &unescaped(&written.replace('\r', ""))?,
                offset,
            );
        } else if !written.is_empty() {
            self.builder
                .verbatim_leaf(NodeKind::Text, None, range, offset);
        }
        Some(())
    }

    fn start_tag(&mut self, max_depth: usize) -> Option<()> {
        let offset = self.cursor.at;
        let outer_bindings = self.bindings.len();
        only_if(self.open.len() < max_depth)?;
        self.cursor.expect("<")?;
        let name = self.cursor.name()?;
        self.attributes.clear();
        while self.cursor.blanks() && !matches!(self.cursor.rest().first()?, b'/' | b'>') {
            let attribute = self.cursor.attribute()?;
            if let [b'x', b'm', b'l', b'n', b's', ..] = attribute.name.as_bytes() {
                let suffix = &attribute.name["xmlns".len()..];
                self.declare(suffix, attribute.value, outer_bindings)?;
            } else {
                let mut earlier = self.attributes.iter();
                only_if(!earlier.any(|earlier| is_same(earlier.name, attribute.name)))?;
                self.attributes.push(attribute);
            }
        }
        let id = self.name(name, NodeKind::Element)?;
        self.builder.open_node(NodeKind::Element, id, offset);
        self.open.push((name, outer_bindings));
        for (prefix, namespace) in &self.bindings[outer_bindings..] {
            self.builder.bind(prefix, namespace);
        }
        for index in 0..self.attributes.len() {
            self.add_attribute(index)?;
        }
        if self.cursor.expect("/").is_some() {
            self.close();
        }
        self.cursor.expect(">")
    }

    fn add_attribute(&mut self, index: usize) -> Option<()> {
        let Attribute {
            name,
            offset,
            ref value,
        } = self.attributes[index];
        let range = value.clone();
        let id = Some(self.name(name, NodeKind::Attribute)?);
        let written = &self.cursor.text[range.clone()];
        if has_any(written, |byte| matches!(byte, b'&' | b'<' | ..b' ')) {
            only_if(!written.contains('<'))?;
            let on_one_line = written.replace('\r', "").replace(['\t', '\n'], " ");
            self.builder
                .leaf(NodeKind::Attribute, id, &unescaped(&on_one_line)?, offset);
        } else {
            self.builder
                .verbatim_leaf(NodeKind::Attribute, id, range, offset);
        }
        Some(())
    }

    /// `suffix` is what follows `xmlns` in the attribute's name.
    fn declare(
        &mut self,
        suffix: &'t str,
        value: Range<usize>,
        outer_bindings: usize,
    ) -> Option<()> {
        let prefix = if suffix.is_empty() {
            ""
        } else {
            suffix.strip_prefix(':').filter(|it| is_local_name(it))?
        };
        let namespace = &self.cursor.text[value];
        syntax::check_binding(prefix, namespace).ok()?;
        let is_odd =
            prefix == "xml" || has_any(namespace, |byte| matches!(byte, b'&' | b'<' | ..b' '));
        let is_repeated = self.bindings[outer_bindings..]
            .iter()
            .any(|(other, _)| *other == prefix);
        // Two prefixes for one namespace could hide an attribute that is given twice.
        let is_alias =
            |(other, uri): &(&str, &str)| *uri == namespace && !["", prefix].contains(other);
        let has_alias = !prefix.is_empty() && self.bindings.iter().any(is_alias);
        only_if(!is_odd && !is_repeated && !has_alias && self.bindings.len() < MOST_BINDINGS)?;
        self.bindings.push((prefix, namespace));
        self.forget_names();
        Some(())
    }

    fn name(&mut self, written: &'t str, kind: NodeKind) -> Option<NameId> {
        let known = &mut self.names[usize::from(kind == NodeKind::Attribute)];
        if let Some(id) = known.get(written) {
            return Some(*id);
        }
        let bound = |prefix| {
            self.bindings
                .iter()
                .rfind(|(own, _)| *own == prefix)
                .map(|(_, namespace)| *namespace)
        };
        let (namespace, prefix, local) = match written.split_once(':') {
            Some((prefix, local)) => (bound(prefix).filter(|_| !prefix.is_empty())?, prefix, local),
            None if kind == NodeKind::Element => (bound("").unwrap_or_default(), "", written),
            None => ("", "", written),
        };
        only_if(
            is_local_name(local)
                && local != "xmlns"
                && (prefix != "xml" || kind == NodeKind::Attribute),
        )?;
        Some(
            *known
                .entry(written)
                .or_insert(self.builder.name(namespace, prefix, local)),
        )
    }

    fn forget_names(&mut self) {
        self.names = Default::default();
    }

    fn end_tag(&mut self) -> Option<()> {
        self.cursor.expect("</")?;
        self.cursor.expect(self.open.last()?.0)?;
        self.cursor.blanks();
        self.close();
        self.cursor.expect(">")
    }

    fn close(&mut self) {
        self.builder.close();
        if let Some((_, outer_bindings)) = self
            .open
            .pop()
            .filter(|(_, outer)| *outer < self.bindings.len())
        {
            self.bindings.truncate(outer_bindings);
            self.forget_names();
        }
    }
}

struct PlainCursor<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> PlainCursor<'t> {
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn take(&mut self, length: usize) -> Range<usize> {
        self.at += length;
        self.at - length..self.at
    }

    #[inline(always)]
    fn expect(&mut self, mark: &str) -> Option<()> {
        let found = self.rest().get(..mark.len())?;
        is_same_bytes(found, mark.as_bytes()).then(|| self.at += mark.len())
    }

    /// Says whether there were any.
    #[inline]
    fn blanks(&mut self) -> bool {
        !self
            .take(self.rest().iter().take_while(|byte| **byte <= b' ').count())
            .is_empty()
    }

    #[inline]
    fn name(&mut self) -> Option<&'t str> {
        let length = self
            .rest()
            .iter()
            .position(|byte| !IS_IN_NAME[usize::from(*byte)])?;
        self.text.get(self.take(length))
    }

    fn attribute(&mut self) -> Option<Attribute<'t>> {
        let offset = self.at;
        let name = self.name()?;
        self.blanks();
        self.expect("=")?;
        self.blanks();
        let (quote, rest) = self
            .rest()
            .split_first()
            .filter(|(quote, _)| matches!(quote, b'"' | b'\''))?;
        let quoted = self.take(memchr(*quote, rest)? + 2);
        Some(Attribute {
            name,
            offset,
            value: quoted.start + 1..quoted.end - 1,
        })
    }
}

const IS_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':');
        byte += 1;
    }
    table
};

fn has_only_xml_characters(bytes: &[u8]) -> bool {
    let is_noncharacter = |start: usize| matches!(bytes.get(start + 2), Some(0xBE | 0xBF));
    !has_any(bytes, |byte| {
        (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r')
    }) && !memmem::find_iter(bytes, b"\xEF\xBF").any(is_noncharacter)
}

fn unescaped(written: &str) -> Option<Cow<'_, str>> {
    let mut parts = written.split('&');
    let mut text = Cow::Borrowed(parts.next()?);
    for part in parts {
        let (reference, rest) = part.split_once(';')?;
        let Ok(Reference::Character(character)) = syntax::reference(reference) else {
            return None;
        };
        text.to_mut().push(character);
        text.to_mut().push_str(rest);
    }
    Some(text)
}

fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}
