//! Start tags, end tags, attributes and namespaces.

use std::ops::Range;

use super::{Attribute, INCOMPLETE, Open, Parser, Scope, Span, Step, Tag, limit, mark};
use crate::base::cause::Cause;
use crate::base::text::is_same_bytes;
use crate::read::siard::data::shown;
use crate::read::xml::XML_NAMESPACE;
use crate::read::xml::syntax::{self, IllFormed, continues_name, starts_name};
use crate::read::xsd::XSI_NAMESPACE;

/// Of one element, and of the namespaces that its ancestors declare.
const MAX_ATTRIBUTES: usize = 1024;

impl Parser<'_> {
    /// An empty element is closed as well.
    #[inline(always)]
    pub(super) fn start_tag(&mut self) -> Step {
        self.check_nesting()?;
        let Some((tag, length)) = self.plain_start_tag() else {
            return self.any_start_tag();
        };
        self.open.push(Open {
            element: self.batch.elements.len(),
            name: self.at + 1..self.at + length - 1,
        });
        self.push(tag, 0, self.at, Span::default());
        self.at += length;
        Ok(())
    }

    /// The meaning and the length of `<row>`, or of `<c1>` up to `<c99>`, if one of them is next.
    #[inline(always)]
    pub(super) fn plain_start_tag(&self) -> Option<(Tag, usize)> {
        let column = |number: u8| Tag::Column(u32::from(number) - 1);
        match self.bytes[self.at..] {
            _ if !self.scopes.is_empty() || !self.head.prefix.is_empty() => None,
            [b'<', b'c', ones @ b'1'..=b'9', b'>', ..] => Some((column(ones - b'0'), 4)),
            [b'<', b'c', tens @ b'1'..=b'9', ones @ b'0'..=b'9', b'>', ..] => {
                Some((column((tens - b'0') * 10 + (ones - b'0')), 5))
            }
            [b'<', b'r', b'o', b'w', b'>', ..] => Some((Tag::Row, 5)),
            _ => None,
        }
    }

    fn any_start_tag(&mut self) -> Step {
        let offset = self.at;
        let first = self.batch.attributes.len();
        self.at += 1;
        let name = self.name()?;
        let is_empty = loop {
            let has_blank = self.skip_blanks();
            match self.peek()? {
                b'>' => break false,
                b'/' if *self.bytes.get(self.at + 1).ok_or(INCOMPLETE)? == b'>' => break true,
                _ if has_blank => self.attribute(first)?,
                _ => return self.unexpected("the end of the tag or a blank"),
            }
        };
        let (prefix, local) = split(&self.text[name.clone()]);
        let is_own = self.scopes.is_empty() && prefix == self.head.prefix
            || self.namespace(prefix)? == self.head.namespace;
        let marks = self.resolve_attributes(first)? | if is_own { 0 } else { mark::FOREIGN };
        self.open.push(Open {
            element: self.batch.elements.len(),
            name,
        });
        self.push(
            Tag::of(local.as_bytes()),
            marks,
            offset,
            Span::new(first..self.batch.attributes.len()),
        );
        self.at += if is_empty { "/>".len() } else { ">".len() };
        if is_empty { self.close() } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn end_tag(&mut self, expected: &[u8]) -> Step {
        self.at += "</".len();
        let rest = &self.bytes[self.at..];
        if rest.get(expected.len()) == Some(&b'>')
            && is_same_bytes(expected, &rest[..expected.len()])
        {
            self.at += expected.len() + 1;
            return Ok(());
        }
        self.any_end_tag(expected)
    }

    fn any_end_tag(&mut self, expected: &[u8]) -> Step {
        let found = &self.text[self.name()?];
        if found.as_bytes() != expected {
            let expected = shown(&String::from_utf8_lossy(expected));
            return self.ill_formed(format!(
                "found `</{}>`, expected `</{expected}>`",
                shown(found)
            ));
        }
        self.skip_blanks();
        self.expect(b'>', "`>`")
    }

    /// `first` is the position of the element's first attribute in the batch.
    fn attribute(&mut self, first: usize) -> Step {
        let range = self.name()?;
        let name = &self.text[range.clone()];
        self.skip_blanks();
        self.expect(b'=', "`=`")?;
        self.skip_blanks();
        let value = self.attribute_value()?;
        let depth = self.open.len();
        let declared = syntax::declared_prefix(name);
        if let Some(prefix) = declared
            && let Err(breach) = syntax::check_binding(prefix, self.get(value))
        {
            return self.breach(breach);
        }
        let declared = declared.map(|prefix| range.end - prefix.len()..range.end);
        let is_repeated = match &declared {
            Some(prefix) => {
                let is_same =
                    |scope: &Scope| self.text[scope.prefix.clone()] == self.text[prefix.clone()];
                self.scopes
                    .iter()
                    .any(|scope| scope.depth == depth && is_same(scope))
            }
            None => self
                .attributes_since(first)
                .iter()
                .any(|attribute| self.get(attribute.name) == name),
        };
        if is_repeated {
            return self.breach(IllFormed::RepeatedAttribute(name));
        }
        match declared {
            Some(prefix) => self.scopes.push(Scope {
                depth,
                prefix,
                namespace: value,
            }),
            None => self.batch.attributes.push(Attribute {
                name: Span::new(range),
                value,
                is_instance: false,
            }),
        }
        if self.attributes_since(first).len() + self.scopes.len() > MAX_ATTRIBUTES {
            return limit(
                self.at,
                Cause::fixed_limit(format!(
                    "an element has more than the limit of {MAX_ATTRIBUTES} attributes and prefixes"
                )),
            );
        }
        Ok(())
    }

    /// Gives the marks that the attributes earn their element.
    fn resolve_attributes(&mut self, first: usize) -> Step<u8> {
        let mut marks = 0;
        for index in first..self.batch.attributes.len() {
            let Attribute { name, value, .. } = self.batch.attributes[index];
            let (prefix, local) = split(name.of(self.text, ""));
            if prefix.is_empty() {
                continue;
            }
            let namespace = self.namespace(prefix)?;
            for earlier in &self.batch.attributes[first..index] {
                let (other_prefix, other_local) = split(earlier.name.of(self.text, ""));
                if other_local == local
                    && !other_prefix.is_empty()
                    && self.namespace(other_prefix)? == namespace
                {
                    return self.breach(IllFormed::RepeatedAttribute(local));
                }
            }
            if namespace == XSI_NAMESPACE {
                self.batch.attributes[index].is_instance = true;
                if local == "nil" && matches!(self.get(value).trim_ascii(), "true" | "1") {
                    marks = mark::NIL;
                }
            }
        }
        Ok(marks)
    }

    fn namespace(&self, prefix: &str) -> Step<&str> {
        let own = self
            .scopes
            .iter()
            .rfind(|scope| &self.text[scope.prefix.clone()] == prefix);
        match own
            .map(|scope| self.get(scope.namespace))
            .or_else(|| self.head.root().namespace_of(prefix))
        {
            Some(namespace) if !namespace.is_empty() => Ok(namespace),
            _ if prefix.is_empty() => Ok(""),
            _ if prefix == "xml" => Ok(XML_NAMESPACE),
            _ => self.breach(IllFormed::UndeclaredPrefix(prefix)),
        }
    }

    /// With its prefix.
    pub(super) fn name(&mut self) -> Step<Range<usize>> {
        let start = self.at;
        self.name_without_colon()?;
        if self.peek()? == b':' {
            self.at += 1;
            self.name_without_colon()?;
        }
        Ok(start..self.at)
    }

    fn name_without_colon(&mut self) -> Step {
        let rest = &self.text[self.at..];
        if !rest.starts_with(starts_name) {
            return self.unexpected("a name");
        }
        self.at += rest.find(|next| !continues_name(next)).ok_or(INCOMPLETE)?;
        Ok(())
    }

    fn expect(&mut self, byte: u8, description: &str) -> Step {
        if self.peek()? != byte {
            return self.unexpected(description);
        }
        self.at += 1;
        Ok(())
    }

    pub(super) fn unexpected<T>(&self, expected: &str) -> Step<T> {
        let found = self
            .text
            .get(self.at..)
            .and_then(|rest| rest.chars().next())
            .ok_or(INCOMPLETE)?;
        self.breach(IllFormed::Unexpected { found, expected })
    }
}

/// The prefix, which may be empty, and the local name.
#[inline]
fn split(name: &str) -> (&str, &str) {
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}
