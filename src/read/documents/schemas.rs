//! Which schemas each document of a package has.

use elsa::sync::FrozenMap;

use super::Documents;
use crate::base::cause::MachineFailure;
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::base::parallel::SharedCell;
use crate::read::package::Package;
use crate::read::siard::SiardFile;
use crate::read::xml::Document;
use crate::read::xsd::{self, Catalog, SchemaClock, Selection};

const SIARD_SCHEMA_PATH: &str = "header/metadata.xsd";

type MadeOnce<T> = SharedCell<Result<T, MachineFailure>>;

pub(crate) struct Schemas {
    pub clock: SchemaClock,
    carried: MadeOnce<Catalog>,
    /// The key is the document's path, with the digests that are preferred.
    selections: FrozenMap<(String, Vec<String>), Box<MadeOnce<Selection>>>,
}

impl Schemas {
    pub fn new(limits: &Limits) -> Self {
        Self {
            clock: SchemaClock::new(limits),
            carried: SharedCell::new(),
            selections: FrozenMap::new(),
        }
    }
}

impl Documents<'_> {
    /// The schemas of a parsed document. Those that are `given` come before those that are carried,
    /// and in each place those with a `preferred` digest before the others.
    ///
    /// Whoever needs them notes a failure, since they are also compiled ahead for profiles that
    /// turn out not to.
    pub fn schemas_of(
        &self,
        document: &Document,
        given: &Catalog,
        preferred: &[String],
    ) -> &Result<Selection, MachineFailure> {
        let selections = &self.schemas.selections;
        let key = (document.path().to_owned(), preferred.to_vec());
        selections
            .get(&key)
            .unwrap_or_else(|| selections.insert(key, Box::default()))
            .get_or_init(|| self.select_schemas(document, given, preferred))
    }

    fn select_schemas(
        &self,
        document: &Document,
        given: &Catalog,
        preferred: &[String],
    ) -> Result<Selection, MachineFailure> {
        let Schemas { clock, carried, .. } = &self.schemas;
        let outer_path = document.location().outer_path();
        if let Some(siard) = self
            .package
            .file(outer_path)
            .and_then(|file| self.siard_file(file))
        {
            return xsd::select(
                document,
                [given, &carried_by_siard(siard, given)?],
                preferred,
                clock,
            );
        }
        let carried = carried.get_or_init(|| carried_by_package(self.package, given));
        let carried = carried.as_ref().map_err(MachineFailure::clone)?;
        xsd::select(document, [given, carried], preferred, clock)
    }
}

fn carried_by_package(package: &Package, given: &Catalog) -> Result<Catalog, MachineFailure> {
    let paths = package.files().map(|file| (package.path(file), file));
    let open = |file| package.reader(file);
    Catalog::carried(&Location::default(), paths, open, &given.cache)
}

fn carried_by_siard(siard: &SiardFile<'_>, given: &Catalog) -> Result<Catalog, MachineFailure> {
    let is_there = siard
        .entries()
        .is_ok_and(|entries| entries.file(SIARD_SCHEMA_PATH).is_some());
    let paths = is_there.then_some((SIARD_SCHEMA_PATH, ())).into_iter();
    let open = |()| siard.open(SIARD_SCHEMA_PATH);
    Catalog::carried(&siard.location(), paths, open, &given.cache)
}
