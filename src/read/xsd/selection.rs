//! Chooses the schemas for one document, with all that they import and include.

use std::sync::Arc;

use foldhash::HashSet;

use super::budget::Budget;
use super::catalog::Catalog;
use super::compile::{Part, Schema};
use super::file::{SchemaFault, SchemaFile};
use super::prepare::Digits;
use super::{XSD_NAMESPACE, XSI_NAMESPACE};
use crate::read::xml::{Document, XmlError};

/// Documents of one compiled schema.
const MAX_PARTS: usize = 512;

/// The schemas of one document.
#[derive(Default)]
pub(crate) struct Selection {
    /// `None` if the root element's namespace has no schema that can be used.
    pub schema: Option<Arc<Schema>>,
    /// The files that make up the schema, each with whether it was carried.
    pub used: Vec<(SchemaFile, bool)>,
    /// Schemas that were meant for the document, or may have been, and cannot be used. The root
    /// element's is first.
    pub faults: Vec<SchemaFault>,
}

/// Looks in each catalog in turn for the namespaces that the document uses and for those that their
/// schemas import.
pub(crate) fn select(document: &Document, catalogs: &[&Catalog], budget: &Budget) -> Selection {
    let mut selection = Selection::default();
    let Some(root) = document.root_element() else {
        return selection;
    };
    let locations = root
        .attributes()
        .find(|node| node.local_name() == "schemaLocation")
        .map(|node| node.text());
    let locations: Vec<&str> = locations
        .as_deref()
        .unwrap_or_default()
        .split_ascii_whitespace()
        .collect();
    let wanted = |namespace, version| {
        let hint = locations
            .chunks_exact(2)
            .find(|pair| pair[0] == namespace)
            .map_or("", |pair| pair[1]);
        Wanted {
            namespace,
            version,
            from: document.path(),
            hint,
        }
    };
    let own = wanted(&root.name().namespace, root.attribute("version"));
    let mut namespaces: Vec<&str> = document
        .names()
        .iter()
        .map(|name| &*name.namespace)
        .collect();
    namespaces.sort_unstable();
    namespaces.dedup();
    namespaces.retain(|namespace| !namespace.is_empty() && *namespace != own.namespace);
    let all: Vec<Wanted> = std::iter::once(own)
        .chain(
            namespaces
                .into_iter()
                .map(|namespace| wanted(namespace, None)),
        )
        .collect();

    let digits = Digits::needed_for(document);
    if own.find(catalogs).is_some() && selection.try_with(&all, catalogs, digits, budget).is_err() {
        // One broken schema must not keep the others from being used.
        let mut usable = Vec::new();
        for next in all.iter().filter(|next| next.find(catalogs).is_some()) {
            usable.push(*next);
            if let Err(fault) = selection.try_with(&usable, catalogs, digits, budget) {
                selection.faults.push(fault);
                usable.pop();
            }
            if usable.is_empty() {
                break;
            }
        }
    }
    selection.faults.extend(
        catalogs
            .iter()
            .flat_map(|catalog| catalog.nameless_faults()),
    );
    selection
}

#[derive(Clone, Copy)]
struct Wanted<'a> {
    namespace: &'a str,
    version: Option<&'a str>,
    from: &'a str,
    hint: &'a str,
}

type Found<'a> = (&'a SchemaFile, &'a Catalog);

impl Wanted<'_> {
    fn find<'c>(self, catalogs: &[&'c Catalog]) -> Option<Found<'c>> {
        let is_built_in =
            [XSD_NAMESPACE, XSI_NAMESPACE, xsd_schema::XML_NAMESPACE].contains(&self.namespace);
        let find = |catalog: &&'c Catalog| {
            Some((
                catalog.find(self.namespace, self.version, self.from, self.hint)?,
                *catalog,
            ))
        };
        if is_built_in {
            None
        } else {
            catalogs.iter().find_map(find)
        }
    }
}

impl Schema {
    /// Compiles a file with what it imports and includes from a catalog.
    pub fn compile_with(
        file: &SchemaFile,
        catalog: &Catalog,
        budget: &Budget,
    ) -> Result<Arc<Self>, SchemaFault> {
        let mut closure = Closure::default();
        closure.namespaces.insert(file.namespace());
        closure.push((file, catalog), true);
        closure.complete(0, &[catalog])?;
        Self::compile_parts(&closure.parts, Digits::Unicode, budget)
    }
}

impl Selection {
    /// Changes nothing unless the schemas compile.
    fn try_with(
        &mut self,
        wanted: &[Wanted],
        catalogs: &[&Catalog],
        digits: Digits,
        budget: &Budget,
    ) -> Result<(), SchemaFault> {
        let mut closure = Closure::default();
        for next in wanted {
            closure.add(*next, catalogs)?;
        }
        self.schema = Some(Schema::compile_parts(&closure.parts, digits, budget)?);
        self.used = closure
            .found
            .iter()
            .map(|(file, catalog)| ((*file).clone(), catalog.is_carried))
            .collect();
        Ok(())
    }
}

/// Some schemas with all that they import and include. `found` and `parts` have the same order.
#[derive(Default)]
struct Closure<'a> {
    found: Vec<Found<'a>>,
    parts: Vec<Part>,
    namespaces: HashSet<&'a str>,
}

impl<'a> Closure<'a> {
    fn add(&mut self, wanted: Wanted<'a>, catalogs: &[&'a Catalog]) -> Result<(), SchemaFault> {
        let next = self.found.len();
        self.add_top(wanted, catalogs);
        self.complete(next, catalogs)
    }

    /// Adds what the schemas from `next` on refer to.
    fn complete(&mut self, mut next: usize, catalogs: &[&'a Catalog]) -> Result<(), SchemaFault> {
        while let Some(&(file, catalog)) = self.found.get(next) {
            for location in &file.outline.includes {
                let fault = |message: String| file.fault(XmlError::new(message));
                let included = catalog.find_included(file, location);
                let included = included.ok_or_else(|| {
                    fault(format!("it includes `{location}`, which is not at hand"))
                })?;
                let known = self
                    .found
                    .iter()
                    .position(|(other, _)| std::ptr::eq(*other, included));
                let index = known.unwrap_or_else(|| self.push((included, catalog), false));
                self.parts[next].includes.push((location.clone(), index));
                if self.found.len() > MAX_PARTS {
                    return Err(fault(format!(
                        "it is made of more than {MAX_PARTS} files, which is the limit"
                    )));
                }
            }
            for (namespace, hint) in &file.outline.imports {
                self.add_top(
                    Wanted {
                        namespace,
                        version: None,
                        from: &file.path,
                        hint,
                    },
                    catalogs,
                );
            }
            next += 1;
        }
        Ok(())
    }

    /// A namespace without a schema does no harm until something from it is needed.
    fn add_top(&mut self, wanted: Wanted<'a>, catalogs: &[&'a Catalog]) {
        if self.namespaces.insert(wanted.namespace)
            && let Some(found) = wanted.find(catalogs)
        {
            self.push(found, true);
        }
    }

    fn push(&mut self, found: Found<'a>, is_top: bool) -> usize {
        self.found.push(found);
        self.parts.push(Part {
            file: found.0.clone(),
            is_top,
            includes: Vec::new(),
        });
        self.parts.len() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{document, schema_file};
    use super::*;

    const OPEN_ROOT: &str = "<xs:element name='a'><xs:complexType><xs:anyAttribute processContents='lax'/></xs:complexType></xs:element>";
    const NUMBER: &str = "<xs:attribute name='n' type='xs:int'/>";

    fn schema(path: &str, namespace: &str, content: &str) -> SchemaFile {
        schema_file(
            path,
            &format!("targetNamespace='{namespace}' xmlns:a='urn:a' xmlns:b='urn:b'"),
            content,
        )
    }

    fn choose(path: &str, attributes: &str, catalogs: &[&Catalog]) -> (Selection, Option<usize>) {
        let document = document(
            path,
            &format!("<a xmlns='urn:a' xmlns:b='urn:b' xmlns:c='urn:c' {attributes}/>"),
        );
        let selection = select(&document, catalogs, &Budget::default());
        let violations = selection
            .schema
            .as_ref()
            .map(|schema| schema.validate(&document, &Budget::default()).unwrap());
        (
            selection,
            violations.map(|violations| violations.listed.len()),
        )
    }

    fn paths(selection: &Selection) -> Vec<&str> {
        selection
            .used
            .iter()
            .map(|(file, _)| file.path.as_str())
            .collect()
    }

    #[test]
    fn the_nearest_schemas_folder_wins() {
        let places = ["r/1/data/a.xsd", "r/2/schemas/a.xsd", "schemas/a.xsd"];
        let catalog = Catalog::new(
            places.map(|path| schema(path, "urn:a", OPEN_ROOT)).into(),
            true,
        );
        for (path, expected) in [
            ("a.xml", places[2]),
            ("r/1/a.xml", places[2]),
            ("r/2/a.xml", places[1]),
        ] {
            assert_eq!(
                paths(&choose(path, "", &[&catalog]).0),
                [expected],
                "for {path}"
            );
        }
    }

    #[test]
    fn given_schemas_win_for_each_namespace() {
        let given = Catalog::new(vec![schema("given/a.xsd", "urn:a", OPEN_ROOT)], false);
        let carried = Catalog::new(
            vec![
                schema("a.xsd", "urn:a", ""),
                schema("b.xsd", "urn:b", NUMBER),
            ],
            true,
        );
        let (selection, violations) = choose("a.xml", "b:n='x'", &[&given, &carried]);
        let used: Vec<_> = selection
            .used
            .iter()
            .map(|(file, is_carried)| (file.path.as_str(), *is_carried))
            .collect();
        assert_eq!(
            (used, violations),
            (vec![("given/a.xsd", false), ("b.xsd", true)], Some(1))
        );
    }

    #[test]
    fn a_given_schema_must_allow_the_version() {
        let versioned = |path, version| {
            let root = "<xs:element name='a'><xs:complexType><xs:attribute name='version' type='a:v'/></xs:complexType></xs:element>";
            let values = format!(
                "<xs:restriction base='xs:string'><xs:enumeration value='{version}'/></xs:restriction>"
            );
            schema(
                path,
                "urn:a",
                &format!("{root}<xs:simpleType name='v'>{values}</xs:simpleType>"),
            )
        };
        let given = Catalog::new(
            vec![versioned("one.xsd", "1"), versioned("two.xsd", "2")],
            false,
        );
        let carried = Catalog::new(vec![versioned("own.xsd", "1")], true);
        assert_eq!(
            paths(&choose("a.xml", "version='2'", &[&given, &carried]).0),
            ["two.xsd"]
        );
        let (selection, violations) = choose("a.xml", "version='3'", &[&given, &carried]);
        assert_eq!((paths(&selection), violations), (vec!["own.xsd"], Some(1)));
    }

    #[test]
    fn imports_go_by_namespace_and_includes_by_name() {
        let main = "<xs:include schemaLocation='https://example.org/part.xsd'/>";
        let part = "<xs:import namespace='urn:b' schemaLocation='../../elsewhere.xsd'/>
        <xs:element name='a'><xs:complexType><xs:attribute ref='b:n' use='required'/></xs:complexType></xs:element>";
        let mut files = vec![
            schema("part.xsd", "urn:a", part),
            schema("whole.xsd", "urn:a", main),
            schema("b.xsd", "urn:b", NUMBER),
        ];
        let (selection, violations) = choose("a.xml", "", &[&Catalog::new(files.clone(), true)]);
        assert_eq!(
            (paths(&selection), violations),
            (vec!["whole.xsd", "part.xsd", "b.xsd"], Some(1))
        );

        assert_eq!(
            choose("a.xml", "b:n='1'", &[&Catalog::new(files.clone(), true)]).1,
            Some(0)
        );

        files.pop();
        let (selection, violations) = choose("a.xml", "", &[&Catalog::new(files, true)]);
        assert_eq!(violations, None);
        assert_eq!(
            selection.faults[0].message,
            "it needs the attribute `n` in `urn:b`, which no schema at hand defines"
        );
    }

    #[test]
    fn a_schema_that_is_both_used_and_imported_is_loaded_once() {
        let importer = format!("<xs:import namespace='urn:b' schemaLocation='b.xsd'/>{OPEN_ROOT}");
        let catalog = Catalog::new(
            vec![
                schema("a.xsd", "urn:a", &importer),
                schema("b.xsd", "urn:b", NUMBER),
            ],
            true,
        );
        let (selection, violations) = choose("a.xml", "b:n='x'", &[&catalog]);
        assert_eq!((selection.faults, violations), (Vec::new(), Some(1)));
    }

    #[test]
    fn a_broken_schema_is_reported_and_the_others_are_used() {
        let files = vec![
            schema("a.xsd", "urn:a", OPEN_ROOT),
            schema("b.xsd", "urn:b", "<xs:attribute>"),
            schema("c.xsd", "urn:c", NUMBER),
            SchemaFile::new("schemas/empty.xsd", Ok(Vec::new())),
            SchemaFile::new("data/content.xsd", Ok(Vec::new())),
        ];
        let (selection, violations) =
            choose("a.xml", "b:n='1' c:n='x'", &[&Catalog::new(files, true)]);
        let faulty: Vec<_> = selection
            .faults
            .iter()
            .map(|fault| fault.path.as_str())
            .collect();
        assert_eq!(
            (paths(&selection), faulty, violations),
            (
                vec!["a.xsd", "c.xsd"],
                vec!["b.xsd", "schemas/empty.xsd"],
                Some(1)
            )
        );
    }

    #[test]
    fn a_pattern_takes_any_digit_that_the_document_has() {
        let digits = r"<xs:restriction base='xs:string'><xs:pattern value='\d+'/></xs:restriction>";
        let number = format!(
            "<xs:attribute name='n'><xs:simpleType>{digits}</xs:simpleType></xs:attribute>"
        );
        let catalog = Catalog::new(
            vec![
                schema("a.xsd", "urn:a", OPEN_ROOT),
                schema("b.xsd", "urn:b", &number),
            ],
            true,
        );
        let violations = ["12", "1٢", "&#x662;", "1a", "½"]
            .map(|value| choose("a.xml", &format!("b:n='{value}'"), &[&catalog]).1);
        assert_eq!(violations, [0, 0, 0, 1, 1].map(Some));
    }

    #[test]
    fn without_a_schema_for_the_root_there_is_no_verdict() {
        let (selection, violations) = choose(
            "a.xml",
            "b:n='x'",
            &[&Catalog::new(vec![schema("b.xsd", "urn:b", NUMBER)], true)],
        );
        assert_eq!((violations, selection.faults.len()), (None, 0));
    }
}
