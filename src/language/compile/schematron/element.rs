//! The elements of a schema, with what it includes in place.

use super::{Translated, refusal};
use crate::language::syntax::Site;

const SCHEMATRON: &str = "http://purl.oclc.org/dsdl/schematron";
const XSLT: &str = "http://www.w3.org/1999/XSL/Transform";

/// Attributes of XSLT and of later editions that would change what is checked.
const UNSUPPORTED_ATTRIBUTES: [&str; 6] =
    ["as", "visit-each", "when", "from", "collation", "composite"];

#[derive(Clone)]
pub(super) struct Element {
    pub name: Name,
    pub attributes: Vec<(Name, String)>,
    pub content: Vec<Content>,
    /// Its name in the start tag.
    pub site: Site,
    /// The path of its file, from the schema's folder.
    pub file: String,
}

#[derive(Clone)]
pub(super) struct Name {
    pub namespace: String,
    pub local: String,
}

#[derive(Clone)]
pub(super) enum Content {
    Text(String),
    Element(Element),
}

impl Element {
    /// Whether it is the element of Schematron with this name.
    pub fn is(&self, local: &str) -> bool {
        self.name.namespace == SCHEMATRON && self.name.local == local
    }

    pub fn is_xslt(&self, local: &str) -> bool {
        self.name.namespace == XSLT && self.name.local == local
    }

    /// Whether it means nothing to Schematron, as documentation and quick fixes do.
    pub fn is_foreign(&self) -> bool {
        ![SCHEMATRON, XSLT].contains(&self.name.namespace.as_str())
    }

    pub fn is_abstract(&self) -> bool {
        self.token("abstract") == Some("true")
    }

    pub fn attribute(&self, local: &str) -> Option<&str> {
        let mut own = self.attributes.iter();
        let found = own.find(|(name, _)| name.namespace.is_empty() && name.local == local);
        found.map(|(_, value)| value.as_str())
    }

    /// An attribute without the blanks around it.
    pub fn token(&self, local: &str) -> Option<&str> {
        self.attribute(local).map(str::trim)
    }

    pub fn required(&self, local: &str) -> Translated<&str> {
        self.token(local).ok_or_else(|| {
            let message = format!("`{}` lacks the attribute `{local}`", self.site.text());
            refusal(&self.site, message, None)
        })
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> + Clone {
        self.content.iter().filter_map(|content| match content {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    pub fn all(&self, local: &'static str) -> impl Iterator<Item = &Self> + Clone {
        self.children().filter(move |child| child.is(local))
    }

    /// The first of itself and its descendants that fits.
    pub fn find(&self, fits: &dyn Fn(&Self) -> bool) -> Option<&Self> {
        if fits(self) {
            return Some(self);
        }
        self.children().find_map(|child| child.find(fits))
    }

    pub fn text(&self) -> String {
        let texts = self.content.iter().map(|content| match content {
            Content::Text(text) => text.clone(),
            Content::Element(element) => element.text(),
        });
        texts.collect()
    }

    /// Refuses all that the translator would otherwise pass over.
    pub fn check_structure(&self) -> Translated<()> {
        let mut unsupported = UNSUPPORTED_ATTRIBUTES.iter();
        if let Some(name) = unsupported.find(|name| self.attribute(name).is_some()) {
            let message = format!("the attribute `{name}` cannot be run");
            return Err(refusal(&self.site, message, None));
        }
        for child in self.children() {
            if child.is_foreign() {
                child.check_foreign(self.is("let"))?;
            } else if self.may_hold(child) {
                child.check_structure()?;
            } else {
                return Err(child.cannot_run(self));
            }
        }
        Ok(())
    }

    fn check_foreign(&self, is_data: bool) -> Translated<()> {
        let is_check = |element: &Self| {
            ["pattern", "rule", "assert", "report"].contains(&element.name.local.as_str())
        };
        if !is_data && is_check(self) {
            let message = format!("`{}` is not in Schematron's namespace", self.site.text());
            return Err(refusal(&self.site, message, None));
        }
        match self.find(&|inner| !inner.is_foreign() && (is_data || is_check(inner))) {
            Some(inner) => Err(inner.cannot_run(self)),
            None => Ok(()),
        }
    }

    fn may_hold(&self, child: &Self) -> bool {
        if child.name.namespace == XSLT {
            return match child.name.local.as_str() {
                "key" => self.is("schema"),
                "text" => self.is_xslt("key"),
                "value-of" => self.is("assert") || self.is("report") || self.is("diagnostic"),
                "copy-of" => self.is("property"),
                _ => false,
            };
        }
        let allowed = match self.name.local.as_str() {
            "schema" => "title p ns let phase pattern diagnostics properties",
            "phase" => "title p let active",
            "pattern" if self.attribute("is-a").is_some() => "title p param",
            "pattern" => "title p let rule",
            "rule" => "title p let assert report extends",
            "diagnostics" => "diagnostic",
            "properties" => "property",
            "let" | "key" => "",
            _ => "name value-of emph dir span",
        };
        allowed.split(' ').any(|name| child.is(name))
    }

    fn cannot_run(&self, parent: &Self) -> Box<super::Diagnostic> {
        let message = format!(
            "`{}` in `{}` cannot be run",
            self.site.text(),
            parent.site.text()
        );
        let help = "of XSLT, a schema may use `xsl:key`; \
            `arkrule import` on the rest gives a profile, in which `define` makes functions";
        refusal(
            &self.site,
            message,
            (self.name.namespace == XSLT).then_some(help),
        )
    }

    /// A copy of an abstract pattern, with the values of its parameters for each `$name`.
    pub fn instantiated(&self, parameters: &[(&str, &str)]) -> Self {
        let attributes = self.attributes.iter();
        let content = self.content.iter().map(|content| match content {
            Content::Text(text) => Content::Text(substituted(text, parameters)),
            Content::Element(element) => Content::Element(element.instantiated(parameters)),
        });
        Self {
            name: self.name.clone(),
            attributes: attributes
                .map(|(name, value)| (name.clone(), substituted(value, parameters)))
                .collect(),
            content: content.collect(),
            site: self.site.clone(),
            file: self.file.clone(),
        }
    }

    /// Its content as XML. As in XSLT, text that is all blanks is left out.
    pub fn inner_xml(&self) -> String {
        let parts = self.content.iter().map(|content| match content {
            Content::Text(text) if text.trim_ascii().is_empty() => String::new(),
            Content::Text(text) => escaped(text),
            Content::Element(element) => element.outer_xml(),
        });
        parts.collect()
    }

    fn outer_xml(&self) -> String {
        let Name { namespace, local } = &self.name;
        let mut xml = format!("<{local} xmlns='{}'", escaped(namespace));
        for (number, (name, value)) in self.attributes.iter().enumerate() {
            let prefix = match name.namespace.as_str() {
                "" => String::new(),
                crate::read::xml::XML_NAMESPACE => "xml:".to_owned(),
                other => format!("xmlns:n{number}='{}' n{number}:", escaped(other)),
            };
            xml += &format!(" {prefix}{}='{}'", name.local, escaped(value));
        }
        format!("{xml}>{}</{local}>", self.inner_xml())
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('\'', "&apos;")
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_' | '.')
}

fn substituted(text: &str, parameters: &[(&str, &str)]) -> String {
    let mut pieces = text.split('$');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let word = piece.split(|next| !is_name_character(next)).next();
        // In a message, a full stop may follow the name.
        let name = word.unwrap_or_default().trim_end_matches('.');
        match parameters.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => result.extend([value, &piece[name.len()..]]),
            None => result.extend(["$", piece]),
        }
    }
    result
}
