//! The kinds of document that a rule can name.

use std::sync::Arc;

use globset::GlobSet;

use crate::base::glob;
use crate::base::location::Location;
use crate::read::package::{FileId, Package, SIARD_METADATA_PATH};
use crate::read::xml::Node;

pub(crate) const METS_NAMESPACE: &str = "http://www.loc.gov/METS/";
const METS_FILE: &str = "METS.xml";
const REPRESENTATIONS_FOLDER: &str = "representations";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Package,
    PackageMets,
    RepresentationMets,
    SiardMetadata,
    SiardContainer,
    SiardData,
    SiardRow,
    Declared(Arc<DeclaredKind>),
}

/// A kind that a profile declares with `document`.
#[derive(Debug)]
pub(crate) struct DeclaredKind {
    pub name: String,
    /// The patterns that `paths` is made from.
    pub globs: Vec<String>,
    pub paths: GlobSet,
    pub namespace: Option<String>,
}

impl DeclaredKind {
    pub fn matches(&self, path: &str) -> bool {
        self.paths.is_match(&*glob::candidate(path))
    }
}

impl PartialEq for DeclaredKind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

static NAMES: [(&str, &[Kind]); 8] = [
    ("package", &[Kind::Package]),
    ("package-mets", &[Kind::PackageMets]),
    ("representation-mets", &[Kind::RepresentationMets]),
    ("mets", &[Kind::PackageMets, Kind::RepresentationMets]),
    ("siard-metadata", &[Kind::SiardMetadata]),
    ("siard-container", &[Kind::SiardContainer]),
    ("siard-data", &[Kind::SiardData]),
    ("siard-row", &[Kind::SiardRow]),
];

impl Kind {
    /// The built-in kinds that a name stands for.
    pub fn named(name: &str) -> Option<&'static [Self]> {
        NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, kinds)| *kinds)
    }

    pub fn names<'n>() -> impl Iterator<Item = &'n str> {
        NAMES.iter().map(|(name, _)| *name)
    }

    pub fn is_table_data(&self) -> bool {
        matches!(self, Self::SiardData | Self::SiardRow)
    }

    /// The namespace of unprefixed names, if the kind fixes one.
    pub fn namespace(&self) -> Option<&str> {
        match self {
            Self::PackageMets | Self::RepresentationMets => Some(METS_NAMESPACE),
            Self::Declared(declared) => declared.namespace.as_deref(),
            _ => None,
        }
    }

    /// Where a rule's example is said to be.
    pub fn example_location(&self) -> Location {
        let in_database = Location::from("example.siard").inside();
        match self {
            Self::Package => Location::default(),
            Self::PackageMets => METS_FILE.into(),
            Self::RepresentationMets => "representations/rep1/METS.xml".into(),
            Self::SiardMetadata => in_database.join(SIARD_METADATA_PATH),
            Self::SiardContainer | Self::SiardData | Self::SiardRow => in_database,
            Self::Declared(_) => "example.xml".into(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Declared(declared) => &declared.name,
            _ => NAMES
                .iter()
                .find(|(_, kinds)| *kinds == std::slice::from_ref(self))
                .map_or("", |(name, _)| name),
        }
    }
}

pub(crate) fn has_mets(package: &Package) -> bool {
    let (of_package, of_representations) = find_mets_files(package);
    of_package.is_some() || !of_representations.is_empty()
}

/// The package METS and the representation METS files.
pub(super) fn find_mets_files(package: &Package) -> (Option<FileId>, Vec<FileId>) {
    match package.lone_document() {
        Some((file, usage)) if usage.is_representation => return (None, vec![file]),
        Some((file, _)) => return (Some(file), Vec::new()),
        None => {}
    }
    let Some(root) = package
        .tree()
        .root_element()
        .filter(|_| !package.is_bare_siard())
    else {
        return (None, Vec::new());
    };
    let mets_in = |folder: Node<'_>| {
        let exact_first = named(folder, "file", METS_FILE)
            .min_by_key(|file| file.attribute("name") != Some(METS_FILE));
        package.file_of_node(exact_first?)
    };
    let representations =
        named(root, "folder", REPRESENTATIONS_FOLDER).flat_map(|all| all.elements_named("folder"));
    let mut files: Vec<FileId> = representations.filter_map(mets_in).collect();
    files.sort();
    (mets_in(root), files)
}

fn named<'a>(folder: Node<'a>, element: &'a str, name: &'a str) -> impl Iterator<Item = Node<'a>> {
    let has_name = move |node: &Node<'_>| {
        node.attribute("name")
            .is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    folder.elements_named(element).filter(has_name)
}
