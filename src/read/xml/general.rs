//! Reads any XML into a tree through roxmltree, and checks what that library lets pass.

use std::borrow::Cow;

use memchr::{memchr, memmem, memrchr};
use roxmltree::{Error, Node, NodeType, ParsingOptions};

use super::builder::Builder;
use super::error::{Refusal, XmlError};
use super::prolog::Prolog;
use super::syntax::{self, IllFormed};
use super::tree::NodeKind;
use super::{XML_NAMESPACE, markup};
use crate::base::cause::Cause;
use crate::base::limits::Limit;
use crate::base::location::Location;
use crate::base::position::{IndexedText, Position};
use crate::base::text::with_line_feeds;

pub(super) fn read(
    source: &IndexedText,
    prolog: &Prolog,
    location: &Location,
    max_depth: usize,
) -> Result<Builder, XmlError> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let text = prolog.rewritten(source.text());
    let parsed = roxmltree::Document::parse_with_options(&text, options)
        .map_err(|error| explain(&error, source))?;
    let copier = TreeCopier {
        text: &text,
        builder: Builder::new(location.clone()),
        xmlns: memmem::Finder::new("xmlns"),
    };
    copier
        .copy(&parsed, max_depth)
        .map_err(|refusal| refusal.placed_in(source))
}

struct TreeCopier<'t> {
    text: &'t str,
    builder: Builder,
    xmlns: memmem::Finder<'static>,
}

impl<'t> TreeCopier<'t> {
    fn copy(mut self, parsed: &roxmltree::Document, max_depth: usize) -> Result<Builder, Refusal> {
        let mut open = Vec::new();
        for node in parsed.descendants().skip(1) {
            let parent = node.parent().map(|parent| parent.id());
            while open.pop_if(|id| Some(*id) != parent).is_some() {
                self.builder.close();
            }
            let offset = node.range().start;
            let value = node.text().unwrap_or_default();
            match node.node_type() {
                NodeType::Element if open.len() == max_depth => {
                    let what = format!("elements nest deeper than the limit of {max_depth}");
                    return Err(Refusal::new(offset, Cause::limit(Limit::XmlDepth, what)));
                }
                NodeType::Element => {
                    self.open_element(node)?;
                    open.push(node.id());
                }
                // An empty CDATA section is no node.
                NodeType::Text if value.is_empty() => {}
                NodeType::Text => self.builder.leaf(NodeKind::Text, None, value, offset),
                NodeType::Comment => {
                    self.builder
                        .leaf(NodeKind::Comment, None, &normalised(value), offset);
                }
                NodeType::PI | NodeType::Root => self.instruction(node)?,
            }
        }
        for _ in open {
            self.builder.close();
        }
        Ok(self.builder)
    }

    fn open_element(&mut self, element: Node) -> Result<(), Refusal> {
        let range = element.range();
        let tag = element.tag_name();
        let prefix = self.prefix_at(range.start + "<".len())?;
        let name = self
            .builder
            .name(tag.namespace().unwrap_or_default(), prefix, tag.name());
        self.builder.open_node(NodeKind::Element, name, range.start);
        self.bind_prefixes(element)?;
        for attribute in element.attributes() {
            let offset = attribute.range().start;
            let prefix = self.prefix_at(offset)?;
            let namespace = attribute.namespace().unwrap_or_default();
            let name = self.builder.name(namespace, prefix, attribute.name());
            self.builder
                .leaf(NodeKind::Attribute, Some(name), attribute.value(), offset);
        }
        // roxmltree takes `</:a>` for `</a>`.
        if let Some(last_tag) = memrchr(b'<', &self.text.as_bytes()[..range.end])
            && self.text[last_tag..].starts_with("</:")
        {
            self.prefix_at(last_tag + "</".len())?;
        }
        Ok(())
    }

    fn bind_prefixes(&mut self, element: Node) -> Result<(), Refusal> {
        let start = element.range().start;
        let rest = &self.text.as_bytes()[start + 1..];
        let up_to_next_tag = &rest[..memchr(b'<', rest).unwrap_or(rest.len())];
        if self.xmlns.find(up_to_next_tag).is_none() {
            return Ok(());
        }
        let mut has_bound_xml = false;
        for attribute in markup::attributes(self.text, start) {
            let offset = attribute.name.start;
            let name = &self.text[attribute.name];
            self.prefix_at(offset)?;
            match syntax::declared_prefix(name) {
                Some("xml") if has_bound_xml => {
                    return Err(Refusal::new(offset, IllFormed::RepeatedAttribute(name)));
                }
                // roxmltree has checked this one, and does not list it.
                Some("xml") => {
                    has_bound_xml = true;
                    self.builder.bind("xml", XML_NAMESPACE);
                }
                Some(prefix) => {
                    let key = Some(prefix).filter(|prefix| !prefix.is_empty());
                    let namespace = element.lookup_namespace_uri(key).unwrap_or_default();
                    syntax::check_binding(prefix, namespace)
                        .map_err(|breach| Refusal::new(offset, breach))?;
                    self.builder.bind(prefix, namespace);
                }
                // roxmltree takes it for a declaration of the default namespace.
                None if name.ends_with(":xmlns") => {
                    let what = "an attribute with a prefix and the name `xmlns` is not supported";
                    return Err(Refusal::new(offset, Cause::lacking(what)));
                }
                None => {}
            }
        }
        Ok(())
    }

    fn instruction(&mut self, node: Node) -> Result<(), Refusal> {
        let Some(instruction) = node.pi() else {
            return Ok(());
        };
        let offset = node.range().start;
        let rest = &self.text[offset + "<?".len() + instruction.target.len()..];
        syntax::check_target(instruction.target, rest)
            .map_err(|breach| Refusal::new(offset, breach))?;
        let name = self.builder.name("", "", instruction.target);
        let value = normalised(instruction.value.unwrap_or_default());
        self.builder
            .leaf(NodeKind::Instruction, Some(name), &value, offset);
        Ok(())
    }

    /// The prefix of the name that starts at `offset`, as it is written.
    fn prefix_at(&self, offset: usize) -> Result<&'t str, Refusal> {
        let name = &self.text[markup::name(self.text, offset)];
        match name.bytes().position(|byte| byte == b':') {
            Some(0) => Err(Refusal::new(offset, IllFormed::Colon(name))),
            colon => Ok(&name[..colon.unwrap_or(0)]),
        }
    }
}

/// roxmltree leaves the line ends of comments and instructions as they are.
fn normalised(value: &str) -> Cow<'_, str> {
    if value.contains('\r') {
        with_line_feeds(value).into()
    } else {
        value.into()
    }
}

fn explain(error: &Error, source: &IndexedText) -> XmlError {
    let text = source.text();
    if text.trim().is_empty() {
        return XmlError::new("the file is empty");
    }
    let position = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            source.position(text.len())
        }
        _ => Position {
            line: error.pos().row.into(),
            column: error.pos().col.into(),
        },
    };
    if !text.trim_start().starts_with('<') {
        return XmlError::new("the file does not start with `<`, so it is not XML").at(position);
    }
    XmlError::from(cause_of(error)).at(position)
}

fn cause_of(error: &Error) -> Cause {
    match error {
        // XML allows these three, but roxmltree does not.
        Error::UnknownNamespace(prefix, _) if prefix == "xml" => {
            Cause::lacking("an element with the prefix `xml` is not supported")
        }
        Error::InvalidAttributeValue(_) => {
            Cause::lacking("an entity that puts `&lt;` into an attribute is not supported")
        }
        Error::EntityReferenceLoop(_) => Cause::fixed_limit("an entity refers to too many others"),

        Error::UnknownNamespace(prefix, _) => IllFormed::UndeclaredPrefix(prefix).into(),
        Error::DuplicatedAttribute(name, _) => IllFormed::RepeatedAttribute(name).into(),
        Error::DuplicatedNamespace(prefix, _) => {
            IllFormed::RepeatedAttribute(format!("xmlns:{prefix}").trim_end_matches(':')).into()
        }
        Error::InvalidXmlPrefixUri(_) => IllFormed::XmlPrefix.into(),
        Error::InvalidElementNamePrefix(_) => IllFormed::XmlnsPrefix.into(),
        Error::UnexpectedXmlUri(_) => IllFormed::XmlNamespace.into(),
        Error::UnexpectedXmlnsUri(_) => IllFormed::XmlnsNamespace.into(),
        Error::MalformedEntityReference(_) => IllFormed::Reference.into(),
        Error::NonXmlChar(character, _) => IllFormed::Character(u32::from(*character)).into(),
        Error::InvalidComment(_) => IllFormed::HyphensInComment.into(),
        Error::UnexpectedDeclaration(_) => IllFormed::MisplacedDeclaration.into(),
        Error::UnexpectedEndOfStream => IllFormed::CutOff.into(),
        Error::UnexpectedCloseTag(expected, found, _) => {
            Cause::defect(format!("found `</{found}>`, expected `</{expected}>`"))
        }
        Error::UnknownEntityReference(name, _) => {
            Cause::defect(format!("the entity `&{name};` is not declared"))
        }
        Error::UnclosedRootNode => Cause::defect("the file ends before its root element is closed"),
        Error::NoRootNode => Cause::defect("the file has no root element"),
        Error::UnknownToken(_) => Cause::defect("found text or markup where XML allows none"),
        _ => Cause::defect(
            error
                .to_string()
                .replace(&format!(" at {}", error.pos()), ""),
        ),
    }
}
