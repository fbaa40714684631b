//! Which schemas each document of a package has.

use std::io::Read;

use elsa::sync::FrozenMap;

use super::Documents;
use crate::base::limits::Limits;
use crate::base::parallel::SharedCell;
use crate::base::wording::error_text;
use crate::read::package::Package;
use crate::read::siard::SiardFile;
use crate::read::xml::Document;
use crate::read::xsd::{self, Budget, Catalog, Selection};

const SIARD_SCHEMA_PATH: &str = "header/metadata.xsd";

pub(crate) struct Schemas {
    pub budget: Budget,
    carried: SharedCell<Catalog>,
    /// By the document's path.
    selections: FrozenMap<String, Box<SharedCell<Selection>>>,
}

impl Schemas {
    pub fn new(limits: &Limits) -> Self {
        Self {
            budget: Budget::new(limits),
            carried: SharedCell::new(),
            selections: FrozenMap::new(),
        }
    }
}

impl Documents<'_> {
    /// The schemas of a parsed document. Those that are `given` come before those that are carried.
    pub fn schemas_of(&self, document: &Document, given: &Catalog) -> &Selection {
        let Schemas {
            budget,
            carried,
            selections,
        } = &self.schemas;
        let path = document.path();
        selections
            .get(path)
            .unwrap_or_else(|| selections.insert(path.to_owned(), Box::default()))
            .get_or_init(|| {
                let holder = self
                    .siard_files
                    .iter()
                    .find(|siard| siard.path() == document.location().outer_path());
                let own = holder.map(carried_by_siard);
                let carried = own
                    .as_ref()
                    .unwrap_or_else(|| carried.get_or_init(|| carried_by_package(self.package)));
                xsd::select(document, &[given, carried], budget)
            })
    }
}

fn carried_by_package(package: &Package) -> Catalog {
    Catalog::carried(
        package.files().map(|file| (package.path(file), file)),
        |file, limit| {
            package
                .read(file, limit)
                .map_err(|error| std::io::Error::other(error_text(&error)))
        },
    )
}

fn carried_by_siard(siard: &SiardFile<'_>) -> Catalog {
    let path = siard.location().join(SIARD_SCHEMA_PATH);
    let is_there = siard
        .entries()
        .is_ok_and(|entries| entries.file(SIARD_SCHEMA_PATH).is_some());
    Catalog::carried(
        is_there.then_some((path.as_str(), ())).into_iter(),
        |(), limit| {
            let mut bytes = Vec::new();
            siard
                .open(SIARD_SCHEMA_PATH)?
                .take(limit + 1)
                .read_to_end(&mut bytes)?;
            Ok(bytes)
        },
    )
}
