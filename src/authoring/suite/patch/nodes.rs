//! Patches by XPath. They change the source text, so what they leave alone stays on its line.

use std::collections::BTreeSet;
use std::ops::Range;

use super::error::PatchError;
use super::files::{File, Splice};
use super::markup;
use super::select::select;
use crate::base::position::IndexedText;
use crate::language::compile::Profile;
use crate::read::xml::markup::quoted_value;
use crate::read::xml::{Document, Node, NodeKind};

#[derive(Clone, Debug)]
pub(super) enum Change {
    Set(String),
    Replace(String),
    Append(String),
    Before(String),
    After(String),
}

impl Change {
    pub fn apply(&self, file: &mut File, xpath: &str, profile: &Profile) -> Result<(), PatchError> {
        let document = file.document().map_err(PatchError::NotXml)?;
        let text = document.source().map_or("", IndexedText::text);
        let nodes = select(profile, xpath, &document)?;
        let mut splices = nodes
            .iter()
            .map(|node| self.splice(text, *node))
            .collect::<Result<Vec<_>, _>>()?;
        if let (Self::Set(value), Some((owners, name))) = (self, split_attribute(xpath)) {
            let served: foldhash::HashSet<_> = nodes
                .iter()
                .filter_map(|node| Some(node.parent()?.index()))
                .collect();
            let lacks_it = |owner: &Node<'_>| {
                owner.kind() == NodeKind::Element && !served.contains(&owner.index())
            };
            let owners = select(profile, owners, &document)?
                .into_iter()
                .filter(lacks_it);
            let ends = owners.filter_map(|owner| markup::attributes_end(text, owner.offset()));
            splices.extend(
                ends.map(|end| {
                    Splice::insert(end, format!(" {name}=\"{}\"", markup::escape(value)))
                }),
            );
        }
        if splices.is_empty() {
            return Err(PatchError::NothingSelected(xpath.to_owned()));
        }
        splices.extend(missing_declarations(&document, text, &splices, profile));
        file.splice(text, splices);
        file.document().map_err(PatchError::IllFormedResult)?;
        Ok(())
    }

    fn splice(&self, text: &str, node: Node<'_>) -> Result<Splice, PatchError> {
        let unfit = |expected| PatchError::UnfitNode {
            node: node.xpath(),
            expected,
        };
        let extent = markup::extent(text, node)
            .ok_or_else(|| unfit("a node that is written out in the file"))?;
        match (self, node.kind()) {
            (Self::Set(value), NodeKind::Attribute) => {
                let old = quoted_value(text, extent.start).unwrap_or(extent);
                Ok(Splice::new(old, markup::escape(value)))
            }
            (Self::Set(value), NodeKind::Text) => Ok(Splice::new(extent, markup::escape(value))),
            (Self::Set(value), NodeKind::Element) => Ok(match markup::content(text, &extent) {
                // The end tag takes up the lost line breaks, which would otherwise be part of the
                // value.
                Some(old) => {
                    let end_tag = &text[old.end..extent.end - 1];
                    keeping_lines(
                        text,
                        old.start..extent.end - 1,
                        &(markup::escape(value) + end_tag),
                    )
                }
                None => fill_empty(node, &extent, &markup::escape(value)),
            }),
            (Self::Set(_), _) => Err(unfit("an attribute, an element or its text")),
            (Self::Append(xml), NodeKind::Element) => Ok(match markup::content(text, &extent) {
                Some(content) => Splice::insert(content.end, xml),
                None => fill_empty(node, &extent, xml),
            }),
            (Self::Append(_), _) | (Self::Before(_) | Self::After(_), NodeKind::Attribute) => {
                Err(unfit("an element"))
            }
            (Self::Before(xml), _) => Ok(Splice::insert(extent.start, xml)),
            (Self::After(xml), _) => Ok(Splice::insert(extent.end, xml)),
            (Self::Replace(xml), NodeKind::Text) => Ok(Splice::new(extent, xml)),
            (Self::Replace(xml), _) => Ok(keeping_lines(text, extent, xml)),
        }
    }
}

/// Turns the `/>` of an empty element into content and an end tag.
fn fill_empty(element: Node<'_>, extent: &Range<usize>, content: &str) -> Splice {
    Splice::new(
        extent.end - 2..extent.end,
        format!(">{content}</{}>", element.name().qualified()),
    )
}

/// Follows the new text with as many line breaks as it lacks against the old.
fn keeping_lines(text: &str, old: Range<usize>, new: &str) -> Splice {
    let lost = text[old.clone()]
        .matches('\n')
        .count()
        .saturating_sub(new.matches('\n').count());
    Splice::new(old, format!("{new}{}", "\n".repeat(lost)))
}

/// For `PATH/@name`, the path and the name.
fn split_attribute(xpath: &str) -> Option<(&str, &str)> {
    let (owners, name) = xpath.trim().rsplit_once("/@")?;
    let is_name = name
        .chars()
        .all(|next| next.is_alphanumeric() || "_-.:".contains(next));
    (is_name && !owners.is_empty() && !owners.ends_with('/')).then_some((owners, name))
}

/// The words that follow `<` or a blank and stand before a colon.
fn prefixes_in(markup: &str) -> impl Iterator<Item = &str> {
    let words = markup.split(|next: char| next == '<' || next.is_whitespace());
    words
        .skip(1)
        .filter_map(|word| Some(word.split_once(':')?.0))
}

/// Declares on the root element those of the profile's prefixes that the splices use and it does
/// not bind.
fn missing_declarations(
    document: &Document,
    text: &str,
    splices: &[Splice],
    profile: &Profile,
) -> Option<Splice> {
    let start = document.root_element()?.offset();
    let end = markup::attributes_end(text, start)?;
    let prefixes: BTreeSet<&str> = splices
        .iter()
        .flat_map(|splice| prefixes_in(&splice.text))
        .collect();
    let is_bound = |prefix: &str| {
        let binding = format!("xmlns:{prefix}");
        text[start..end]
            .split(|next: char| next.is_whitespace() || next == '=')
            .any(|word| word == binding)
    };
    let declare = |prefix| {
        Some(format!(
            " xmlns:{prefix}=\"{}\"",
            markup::escape(&profile.namespace(prefix)?)
        ))
    };
    let declarations: String = prefixes
        .into_iter()
        .filter(|prefix| !is_bound(prefix))
        .filter_map(declare)
        .collect();
    // After the name, because a splice may start where the attributes end.
    let name_end = start + 1 + document.root_element()?.name().qualified().len();
    (!declarations.is_empty()).then(|| Splice::insert(name_end, declarations))
}
