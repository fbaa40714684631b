//! The documents of one package, by kind. Each is read when first needed, and once.

mod kind;
mod names;
mod schemas;

use std::collections::BTreeMap;
use std::sync::Mutex;

use elsa::sync::FrozenMap;

pub(crate) use self::kind::{DeclaredKind, Kind, METS_NAMESPACE, has_mets};
pub(crate) use self::names::KnownElement;
use self::schemas::Schemas;
use crate::base::cause::{Cause, Unreadable};
use crate::base::limits::Limits;
use crate::base::lock::locked;
use crate::base::parallel::SharedCell;
use crate::read::package::{FileId, Package};
use crate::read::siard::SiardFile;
use crate::read::siard::data::ScanOptions;
use crate::read::siard::model::Declarations;
use crate::read::xml::{self, Document, Node};

pub(crate) type Loaded<'d> = Result<&'d Document, &'d Unreadable>;

/// What a function does with a file that an expression names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileUse {
    Parsing,
    Validation,
}

/// What a document was made from: the way it was read, and from which file.
type Recipe = (String, FileId);

type Made = SharedCell<Result<Document, Unreadable>>;

pub(crate) struct Documents<'p> {
    pub package: &'p Package,
    pub siard_files: &'p [SiardFile<'p>],
    pub limits: &'p Limits,
    pub schemas: Schemas,
    pub scan_options: ScanOptions,
    package_mets: Option<FileId>,
    representation_mets: Vec<FileId>,
    /// The bytes of all METS files that are small enough to be read.
    pub mets_size: u64,
    /// The representation METS files in their order, and then the package METS. Each rule asks for
    /// these, and `made` would take a lock.
    mets: Vec<Made>,
    made: FrozenMap<Recipe, Box<Made>>,
    /// By the address of the document.
    declarations: FrozenMap<usize, Box<Declarations>>,
    gaps_met_by_functions: Mutex<BTreeMap<(FileUse, FileId), Unreadable>>,
    /// The one document of its kind, when a rule's example is run.
    stand_in: Option<(Kind, Document)>,
}

impl<'p> Documents<'p> {
    pub fn new(package: &'p Package, siard_files: &'p [SiardFile<'p>], limits: &'p Limits) -> Self {
        let (package_mets, representation_mets) = kind::find_mets_files(package);
        let all_mets = representation_mets.iter().chain(&package_mets);
        let size = |file: &FileId| package.size(*file).min(limits.xml_size);
        Self {
            mets_size: all_mets.clone().map(size).fold(0, u64::saturating_add),
            mets: all_mets.map(|_| Made::new()).collect(),
            package,
            siard_files,
            limits,
            schemas: Schemas::new(limits),
            scan_options: ScanOptions::default(),
            package_mets,
            representation_mets,
            made: FrozenMap::new(),
            declarations: FrozenMap::new(),
            gaps_met_by_functions: Mutex::default(),
            stand_in: None,
        }
    }

    pub fn with_stand_in(self, kind: Kind, document: Document) -> Self {
        Self {
            stand_in: Some((kind, document)),
            ..self
        }
    }

    pub fn stand_in(&self, kind: &Kind) -> Option<&Document> {
        self.stand_in
            .as_ref()
            .filter(|(of, _)| of == kind)
            .map(|(_, document)| document)
    }

    /// The `package` document.
    pub fn tree(&self) -> &Document {
        self.stand_in(&Kind::Package)
            .unwrap_or_else(|| self.package.tree())
    }

    /// The files that documents of this kind come from, in the order of the tree.
    pub fn files(&self, kind: &Kind) -> Vec<FileId> {
        match kind {
            Kind::Package => Vec::new(),
            Kind::PackageMets => self.package_mets.into_iter().collect(),
            Kind::RepresentationMets => self.representation_mets.clone(),
            Kind::SiardMetadata | Kind::SiardContainer | Kind::SiardData | Kind::SiardRow => {
                self.siard_files.iter().map(SiardFile::file).collect()
            }
            Kind::Declared(declared) => self
                .package
                .files()
                .filter(|file| declared.matches(self.package.path(*file)))
                .collect(),
        }
    }

    pub fn all(&self, kind: &Kind) -> Vec<Loaded<'_>> {
        match self.stand_in(kind) {
            Some(document) => vec![Ok(document)],
            None if *kind == Kind::Package => vec![Ok(self.tree())],
            None => self
                .files(kind)
                .into_iter()
                .filter_map(|file| self.of_file(kind, file))
                .collect(),
        }
    }

    /// The document of this kind that comes from the file, if there is one.
    pub fn of_file(&self, kind: &Kind, file: FileId) -> Option<Loaded<'_>> {
        match kind {
            Kind::PackageMets => (self.package_mets == Some(file)).then(|| self.xml(file)),
            Kind::RepresentationMets => self
                .representation_mets
                .binary_search(&file)
                .ok()
                .map(|_| self.xml(file)),
            Kind::SiardMetadata => self.siard_file(file).map(SiardFile::metadata),
            Kind::SiardContainer => self.siard_file(file).map(|siard| Ok(siard.container())),
            Kind::SiardData => self
                .siard_file(file)
                .map(|siard| siard.data(&self.scan_options, &mut [])),
            Kind::Declared(declared) if declared.matches(self.package.path(file)) => {
                Some(self.parsed(file, declared.namespace.as_deref()))
            }
            Kind::Package | Kind::SiardRow | Kind::Declared(_) => None,
        }
    }

    pub fn siard_file(&self, file: FileId) -> Option<&'p SiardFile<'p>> {
        let index = self
            .siard_files
            .binary_search_by_key(&file, SiardFile::file);
        Some(&self.siard_files[index.ok()?])
    }

    /// What a SIARD file's metadata declare.
    pub fn declarations(&self, metadata: &Document) -> Option<&Declarations> {
        // Rows and the XML in their cells come and go, so another document may get the address.
        if metadata.source().is_none() || metadata.is_embedded() {
            return None;
        }
        let key = std::ptr::from_ref(metadata).addr();
        let known = self.declarations.get(&key);
        known.or_else(|| {
            Some(
                self.declarations
                    .insert(key, Box::new(Declarations::read(metadata))),
            )
        })
    }

    /// Any file of the package as XML.
    pub fn xml(&self, file: FileId) -> Loaded<'_> {
        self.parsed(file, self.cell_of_mets(file).map(|_| METS_NAMESPACE))
    }

    /// A file that is checked alone only stands in the place of a METS.
    fn cell_of_mets(&self, file: FileId) -> Option<&Made> {
        let position = match self.representation_mets.binary_search(&file) {
            Ok(position) => position,
            Err(_) if self.package_mets == Some(file) => self.representation_mets.len(),
            Err(_) => return None,
        };
        self.package
            .lone_document()
            .is_none()
            .then(|| &self.mets[position])
    }

    /// As `xml`, for a file that an expression names. What it lacks is kept for `gap_met_by_functions`.
    pub fn xml_for_function(&self, file: FileId) -> Loaded<'_> {
        let loaded = self.xml(file);
        let lack = loaded.map_or_else(Some, |document| document.lacks().first());
        if let Some(gap) = lack.filter(|lack| matches!(lack.cause, Cause::Gap(_))) {
            self.note_gap_met_by_function(FileUse::Parsing, file, gap);
        }
        loaded
    }

    pub fn note_gap_met_by_function(&self, usage: FileUse, file: FileId, gap: &Unreadable) {
        locked(&self.gaps_met_by_functions)
            .entry((usage, file))
            .or_insert_with(|| gap.clone());
    }

    /// The first, in the order of the tree. Values are shared, so which rule met it is not known.
    pub fn gap_met_by_functions(&self, usage: FileUse) -> Option<Unreadable> {
        let gaps = locked(&self.gaps_met_by_functions);
        let first = gaps.iter().find(|((own, _), _)| *own == usage);
        first.map(|(_, gap)| gap.clone())
    }

    fn parsed(&self, file: FileId, namespace: Option<&str>) -> Loaded<'_> {
        let parse = || {
            let path = self.package.path(file);
            xml::parse(self.read(file)?, path, namespace, self.limits)
                .map_err(|error| error.in_file(path))
        };
        match self.cell_of_mets(file) {
            Some(cell) if namespace == Some(METS_NAMESPACE) => self.fill(cell, parse),
            _ => self.make(format!("xml {}", namespace.unwrap_or("*")), file, parse),
        }
    }

    /// The bytes of a file that is to become a tree.
    pub fn read(&self, file: FileId) -> Result<Vec<u8>, Unreadable> {
        self.package
            .read(file, self.limits.xml_size)
            .map_err(|cause| Unreadable::new(self.package.path(file), cause))
    }

    /// Keeps a document that is made from a file, so that all rules and threads share it.
    pub fn make(
        &self,
        method: impl Into<String>,
        file: FileId,
        build: impl FnOnce() -> Result<Document, Unreadable>,
    ) -> Loaded<'_> {
        let recipe = (method.into(), file);
        let cell = self
            .made
            .get(&recipe)
            .unwrap_or_else(|| self.made.insert(recipe, Box::default()));
        self.fill(cell, build)
    }

    fn fill<'c>(
        &self,
        cell: &'c Made,
        build: impl FnOnce() -> Result<Document, Unreadable>,
    ) -> Loaded<'c> {
        cell.get_or_init(|| build().inspect_err(|lack| self.package.failures().note(&lack.cause)))
            .as_ref()
    }

    /// The `<file>` of a file, in the `package` document.
    pub fn node(&self, file: FileId) -> Node<'_> {
        let path = Some(self.package.path(file));
        let in_stand_in = |tree: &'_ Document| {
            tree.root()
                .descendants()
                .find(|node| node.attribute("path") == path)
                .map(Node::index)
        };
        match self
            .stand_in(&Kind::Package)
            .and_then(|tree| Some(tree.node(in_stand_in(tree)?)))
        {
            Some(node) => node,
            None => self.package.node(file),
        }
    }

    /// The file that a `<file>` of the `package` document stands for.
    pub fn file(&self, node: Node<'_>) -> Option<FileId> {
        match self.stand_in(&Kind::Package) {
            Some(tree) if std::ptr::eq(tree, node.document()) => {
                self.package.file(node.attribute("path")?)
            }
            _ => self.package.file_of_node(node),
        }
    }

    /// The file that holds a node, or that the node stands for. For a node inside a SIARD file, the
    /// SIARD file.
    pub fn holder(&self, node: Node<'_>) -> Option<FileId> {
        match node.document() {
            parsed if parsed.source().is_some() => {
                self.package.file(parsed.location().outer_path())
            }
            _ => self.package.file(node.location().outer_path()),
        }
    }
}
