//! Keeps the sizes and checksums in METS files right, so that a patch breaks only what it means to.

use std::cmp::Reverse;
use std::ops::Range;

use super::files::{Files, Splice};
use crate::base::paths::split_path;
use crate::base::position::IndexedText;
use crate::read::package::{Algorithm, Package, Resolution};
use crate::read::xml::Node;
use crate::read::xml::markup::quoted_value;

/// One size or checksum in a METS file.
struct Seal {
    /// The attribute's value with its quotes, so that any change to the value overlaps it.
    range: Range<usize>,
    /// What it should say, if it says something else.
    correction: Option<String>,
}

impl Files {
    /// Notes the sizes and checksums that are right.
    pub fn note_seals(&mut self) {
        let index = self.index();
        let is_mets = |path: &&String| split_path(path).1.eq_ignore_ascii_case("METS.xml");
        for path in self.0.keys().filter(is_mets).cloned().collect::<Vec<_>>() {
            let Some((_, seals)) = self.seals(&path, &index) else {
                continue;
            };
            if let Some(file) = self.0.get_mut(&path) {
                file.seals = seals
                    .into_iter()
                    .filter(|seal| seal.correction.is_none())
                    .map(|seal| seal.range)
                    .collect();
            }
        }
    }

    /// Brings the noted ones up to date, the deepest file first because those above it state its
    /// checksum.
    pub fn reseal(&mut self) {
        let index = self.index();
        let sealed = self.0.iter().filter(|(_, file)| !file.seals.is_empty());
        let mut paths: Vec<String> = sealed.map(|(path, _)| path.clone()).collect();
        paths.sort_by_key(|path| Reverse(path.matches('/').count()));
        for path in paths {
            let (Some((text, seals)), Some(file)) =
                (self.seals(&path, &index), self.0.get_mut(&path))
            else {
                continue;
            };
            let is_noted = |seal: &Seal| {
                file.seals
                    .binary_search_by_key(&seal.range.start, |noted| noted.start)
                    .is_ok()
            };
            let correct =
                |seal: Seal| Some(Splice::new(seal.range, format!("\"{}\"", seal.correction?)));
            let splices: Vec<Splice> = seals
                .into_iter()
                .filter(is_noted)
                .filter_map(correct)
                .collect();
            if !splices.is_empty() {
                file.splice(&text, splices);
            }
        }
    }

    /// The same paths without content, to resolve hrefs as a check does.
    fn index(&self) -> Package {
        Package::in_memory(
            "index",
            self.0
                .keys()
                .map(|path| (path.clone(), Vec::new()))
                .collect(),
        )
    }

    /// A file's text, and those of its seals whose file exists.
    fn seals(&self, path: &str, index: &Package) -> Option<(String, Vec<Seal>)> {
        let document = self.0.get(path)?.document().ok()?;
        let text = document.source().map_or("", IndexedText::text);
        let folder = split_path(path).0;
        let seal = |element: Node<'_>, attribute: Node<'_>| {
            let content = || self.target(element, folder, index);
            let right = match attribute.local_name() {
                "SIZE" => content()?.len().to_string(),
                "CHECKSUM" => {
                    Algorithm::from_name(element.attribute("CHECKSUMTYPE")?)?.hash(content()?)
                }
                _ => return None,
            };
            let value = quoted_value(text, attribute.offset())?;
            let correction =
                Some(right).filter(|right| !right.eq_ignore_ascii_case(attribute.text().trim()));
            Some(Seal {
                range: value.start - 1..value.end + 1,
                correction,
            })
        };
        let attributes = document.root().descendants().flat_map(Node::attributes);
        let seals = attributes
            .filter_map(|attribute| seal(attribute.parent()?, attribute))
            .collect();
        Some((text.to_owned(), seals))
    }

    /// The content of the file that an element or its child points to.
    fn target(&self, element: Node<'_>, folder: &str, index: &Package) -> Option<&[u8]> {
        let mut attributes = std::iter::once(element)
            .chain(element.elements_named("FLocat"))
            .flat_map(Node::attributes);
        let href = attributes.find(|attribute| attribute.local_name() == "href")?;
        let file = match index.resolve(folder, &href.text()) {
            Resolution::Case(file) => file,
            other => other.file()?,
        };
        Some(&self.0.get(index.path(file))?.bytes)
    }
}
