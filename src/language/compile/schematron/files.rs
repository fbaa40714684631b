//! Reads a schema and the files that it names, all in or below its folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::element::{Content, Element, Name};
use super::{Diagnostic, Translated, refusal};
use crate::base::paths::{PlainPath, split_path};
use crate::base::wording::error_text;
use crate::language::compile::store::plain_path;
use crate::language::compile::{CompileOptions, Problem};
use crate::language::syntax::{Site, SourceFile, Span};
use crate::read::xml::{self, Document, Node, NodeKind};

/// Parts that are taken in many times count each time, so a few small files cannot fill the memory.
const MOST_ELEMENTS: usize = 200_000;

pub(super) struct Files<'o> {
    pub options: &'o CompileOptions,
    folder: PathBuf,
    /// The name of the schema's own file in that folder.
    pub main: String,
    /// What messages call each file that was read.
    pub names: IndexSet<String>,
    /// What the files bind with `xmlns`. XSLT lets expressions use these too.
    pub prefixes: IndexMap<String, String>,
    /// The references that are being followed.
    open: Vec<String>,
    elements: usize,
}

impl<'o> Files<'o> {
    pub fn new(path: &Path, options: &'o CompileOptions) -> Self {
        Self {
            options,
            folder: Path::new(".").join(path.parent().unwrap_or(Path::new(""))),
            main: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            names: IndexSet::new(),
            prefixes: IndexMap::new(),
            open: Vec::new(),
            elements: 0,
        }
    }

    pub fn schema(&mut self) -> Translated<Element> {
        let root = self.part(&self.main.clone(), None, None)?;
        if !root.is("schema") {
            let help =
                "its root is `schema`, in the namespace `http://purl.oclc.org/dsdl/schematron`";
            return Err(refusal(
                &root.site,
                "this is not ISO Schematron",
                Some(help),
            ));
        }
        root.check_structure()?;
        Ok(root)
    }

    /// The text of a well-formed file that an expression names.
    pub fn code_list(&mut self, href: &str, at: &Element) -> Translated<String> {
        let file = self.locate(href, at)?;
        let (_, source) = self.parse(&file, Some(&at.site))?;
        Ok(source.text().to_owned())
    }

    /// Counts elements that are read or copied.
    pub fn spend(&mut self, elements: usize, site: &Site) -> Translated<()> {
        self.elements += elements;
        if self.elements <= MOST_ELEMENTS {
            return Ok(());
        }
        let message =
            format!("with all that it takes in, the schema has more than {MOST_ELEMENTS} elements");
        Err(refusal(site, message, None))
    }

    /// The path from the schema's folder that a reference stands for.
    fn locate(&self, href: &str, at: &Element) -> Translated<String> {
        if href.is_empty() {
            return Ok(at.file.clone());
        }
        let store = &self.options.store;
        let is_inside = |file: &PlainPath| {
            let path = self.folder.join(&**file);
            store.entry(&path).is_none()
                || store
                    .identity(&path)
                    .starts_with(store.identity(&self.folder))
        };
        let decoded = percent_encoding::percent_decode_str(href).decode_utf8_lossy();
        let is_relative = !decoded.starts_with('/') && !decoded.contains([':', '\\']);
        let file = PlainPath::confined(split_path(&at.file).0, &decoded);
        match file.filter(|file| is_relative && is_inside(file)) {
            Some(file) => Ok(file.into_string()),
            None => Err(refusal(
                &at.site,
                format!("`{href}` is not in or below the schema's folder"),
                Some("copy the file there, and name it by a relative path"),
            )),
        }
    }

    fn parse(&mut self, file: &str, at: Option<&Site>) -> Translated<(Document, Arc<SourceFile>)> {
        let path = self.folder.join(file);
        let name = plain_path(&path).into_string();
        let unreadable = |cause: String| {
            Box::new(Diagnostic {
                problem: Problem::Unreadable {
                    file: name.clone(),
                    cause,
                },
                site: at.cloned(),
            })
        };
        let bytes = self.options.store.read(&path);
        let bytes = bytes.map_err(|error| unreadable(error_text(&error)))?;
        let parsed = xml::parse(bytes, name.as_str(), None, &self.options.limits);
        let document = parsed.map_err(|error| match error.position {
            Some(place) => unreadable(format!("{error}, at line {}", place.line)),
            None => unreadable(error.to_string()),
        })?;
        if let Some(lack) = document.lacks().first() {
            return Err(unreadable(lack.cause.to_string()));
        }
        let text = document.source().map_or("", |source| source.text());
        let source = SourceFile::new(name.clone(), text.to_owned());
        self.names.insert(name);
        Ok((document, source))
    }

    /// The root element of a file, or the one with this `id`.
    fn part(&mut self, file: &str, id: Option<&str>, at: Option<&Site>) -> Translated<Element> {
        let (document, source) = self.parse(file, at)?;
        for binding in document.bindings() {
            let known = self.prefixes.entry(binding.prefix.to_string());
            known.or_insert_with(|| binding.namespace.to_string());
        }
        let has_id = |node: &Node<'_>| {
            let mut ids = node.attributes().filter(|one| one.local_name() == "id");
            ids.any(|own| Some(own.own_value()) == id)
        };
        let node = match id {
            Some(_) => document.root().descendants().find(has_id),
            None => document.root_element(),
        };
        let Some(node) = node else {
            let message = format!("`{file}` has no element with the id `{}`", id.unwrap_or(""));
            let start = source.site(Span::default());
            return Err(refusal(at.unwrap_or(&start), message, None));
        };
        self.element(node, &source, file)
    }

    fn element(
        &mut self,
        node: Node<'_>,
        source: &Arc<SourceFile>,
        file: &str,
    ) -> Translated<Element> {
        let text = source.text();
        let start = text.floor_char_boundary(node.offset() + 1);
        let end = text.floor_char_boundary(start + node.name().qualified().len());
        let attributes = node.attributes();
        let mut element = Element {
            name: name_of(node),
            attributes: attributes
                .map(|one| (name_of(one), one.own_value().to_owned()))
                .collect(),
            content: Vec::new(),
            site: source.site(Span { start, end }),
            file: file.to_owned(),
        };
        self.spend(1, &element.site)?;
        for child in node.children() {
            match child.kind() {
                NodeKind::Text => element
                    .content
                    .push(Content::Text(child.own_value().into())),
                NodeKind::Element => {
                    let child = crate::base::stack::on_enough_stack(|| {
                        let written = self.element(child, source, file)?;
                        self.resolved(written)
                    });
                    element.content.extend(child?);
                }
                _ => {}
            }
        }
        Ok(element)
    }

    /// `include` stands for the element that it names, and `extends` for that element's content.
    fn resolved(&mut self, element: Element) -> Translated<Vec<Content>> {
        let is_extension = element.is("extends") && element.attribute("href").is_some();
        if !is_extension && !element.is("include") {
            return Ok(vec![Content::Element(element)]);
        }
        let href = element.required("href")?;
        let (path, id) = match href.split_once('#') {
            Some((path, id)) => (path, Some(id)),
            None => (href, None),
        };
        let file = self.locate(path, &element)?;
        let reference = format!("{file}#{}", id.unwrap_or_default());
        if self.open.contains(&reference) {
            return Err(refusal(
                &element.site,
                format!("`{href}` leads back to itself"),
                None,
            ));
        }
        let limit = self.options.limits.inheritance_depth;
        if self.open.len() >= limit {
            return Err(Box::new(Diagnostic {
                problem: Problem::TooManyLayers { limit },
                site: Some(element.site),
            }));
        }
        self.open.push(reference);
        let part = self.part(&file, id, Some(&element.site))?;
        let content = if is_extension && part.is("rule") {
            part.content
        } else if is_extension {
            return Err(refusal(
                &element.site,
                format!("`{href}` is not a `rule`"),
                None,
            ));
        } else {
            self.resolved(part)?
        };
        self.open.pop();
        Ok(content)
    }
}

fn name_of(node: Node<'_>) -> Name {
    Name {
        namespace: node.name().namespace.to_string(),
        local: node.local_name().to_owned(),
    }
}
