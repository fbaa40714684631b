//! Chooses the schemas for one document, with all that they import and include.

use std::sync::Arc;

use foldhash::HashSet;

use super::catalog::{Catalog, Wanted};
use super::clock::SchemaClock;
use super::compile::{Part, Schema};
use super::file::SchemaFile;
use super::prepare::Digits;
use super::{XSD_NAMESPACE, XSI_NAMESPACE};
use crate::base::cause::{Cause, MachineFailure, Unreadable};
use crate::read::xml::{Document, Node};

/// One compiled schema has at most this many documents.
const MAX_PARTS: usize = 512;
/// If a document's schemas do not compile together, this many of them are tried one by one.
const MAX_ATTEMPTS: usize = 32;

/// The schemas of one document.
#[derive(Default)]
pub(crate) struct Selection {
    /// `None` if the root element's namespace has no schema that can be used.
    pub schema: Option<Arc<Schema>>,
    /// The files that make up the schema, each with whether it was carried.
    pub used: Vec<(SchemaFile, bool)>,
    /// Schemas that were meant for the document, or may have been, and cannot be used. The root
    /// element's is first.
    pub faults: Vec<Unreadable>,
    /// The document's namespaces that have a schema, whether or not it came to be used.
    pub at_hand: Vec<String>,
}

/// Looks in the given and then in the carried schemas for the namespaces that the document uses,
/// and for those that their schemas import.
pub(crate) fn select(
    document: &Document,
    catalogs: [&Catalog; 2],
    preferred: &[String],
    clock: &SchemaClock,
) -> Result<Selection, MachineFailure> {
    let mut selector = Selector {
        catalogs,
        clock,
        digits: Digits::needed_for(document),
        selection: Selection::default(),
    };
    let Some(root) = document.root_element() else {
        return Ok(selector.selection);
    };
    let all = wanted_by(root, preferred);
    let at_hand = all.iter().filter(|it| it.find(&catalogs).is_some());
    selector.selection.at_hand = at_hand.map(|it| it.namespace.to_owned()).collect();
    if all[0].find(&catalogs).is_none() {
        let fault = catalogs[1].misdirected_fault(all[0].namespace);
        selector.selection.faults.extend(fault);
    } else if selector.try_with(&all)?.is_some() {
        selector.try_one_by_one(&all)?;
    }
    let mut selection = selector.selection;
    for fault in catalogs.into_iter().flat_map(Catalog::standing_faults) {
        if !selection.faults.contains(&fault) {
            selection.faults.push(fault);
        }
    }
    Ok(selection)
}

/// The namespaces of a document, first that of its root element.
fn wanted_by<'a>(root: Node<'a>, preferred: &'a [String]) -> Vec<Wanted<'a>> {
    let document = root.document();
    let hints = root
        .attributes()
        .find(|it| it.local_name() == "schemaLocation");
    let hints = hints.map_or("", Node::own_value);
    let hints: Vec<&str> = hints.split_ascii_whitespace().collect();
    let wanted = |namespace, version| {
        let pair = hints.chunks_exact(2).find(|pair| pair[0] == namespace);
        Wanted {
            namespace,
            version,
            from: document.path(),
            hint: pair.map_or("", |pair| pair[1]),
            preferred,
        }
    };
    let own = wanted(&root.name().namespace, root.attribute("version"));
    let mut others: Vec<&str> = document.names().iter().map(|it| &*it.namespace).collect();
    others.sort_unstable();
    others.dedup();
    others.retain(|namespace| !namespace.is_empty() && *namespace != own.namespace);
    let mut all = vec![own];
    all.extend(others.into_iter().map(|namespace| wanted(namespace, None)));
    all
}

type Found<'a> = (&'a SchemaFile, &'a Catalog);

impl Wanted<'_> {
    fn find<'c>(self, catalogs: &[&'c Catalog]) -> Option<Found<'c>> {
        let is_built_in =
            [XSD_NAMESPACE, XSI_NAMESPACE, xsd_schema::XML_NAMESPACE].contains(&self.namespace);
        let find = |catalog: &&'c Catalog| Some((catalog.find(self)?, *catalog));
        if is_built_in {
            None
        } else {
            catalogs.iter().find_map(find)
        }
    }
}

pub(crate) struct CompiledFile {
    pub schema: Arc<Schema>,
    /// The first [gap](SchemaFile::gap) in the files that it is made of.
    pub gap: Option<Unreadable>,
}

impl Schema {
    /// Compiles a file with what it imports and includes from a catalog.
    pub fn compile_with(
        file: &SchemaFile,
        catalog: &Catalog,
        clock: &SchemaClock,
    ) -> Result<CompiledFile, Unreadable> {
        let mut closure = Closure::default();
        closure.namespaces.insert(file.namespace());
        closure.push((file, catalog), true);
        closure.complete(0, &[catalog], &[])?;
        Ok(CompiledFile {
            schema: Self::compile_parts(&closure.parts, Digits::Unicode, &catalog.cache, clock)?,
            gap: closure.found.iter().find_map(|(file, _)| file.gap()),
        })
    }
}

struct Selector<'a> {
    catalogs: [&'a Catalog; 2],
    clock: &'a SchemaClock,
    digits: Digits,
    selection: Selection,
}

impl Selector<'_> {
    /// One broken schema must not keep the others from being used.
    fn try_one_by_one(&mut self, all: &[Wanted]) -> Result<(), MachineFailure> {
        let catalogs = self.catalogs;
        let at_hand = all.iter().filter_map(|it| Some((it, it.find(&catalogs)?)));
        let mut usable = Vec::new();
        for (attempt, (next, (file, _))) in at_hand.enumerate() {
            if attempt == MAX_ATTEMPTS {
                let cause = Cause::fixed_limit(format!(
                    "the schemas do not compile together, and only {MAX_ATTEMPTS} are tried apart"
                ));
                self.selection.faults.push(file.fault(cause));
                break;
            }
            usable.push(*next);
            if let Some(fault) = self.try_with(&usable)? {
                self.selection.faults.push(fault);
                usable.pop();
            }
            if usable.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Selects these schemas, or else gives their fault.
    fn try_with(&mut self, wanted: &[Wanted]) -> Result<Option<Unreadable>, MachineFailure> {
        match self.compile(wanted) {
            Ok(()) => Ok(None),
            Err(Unreadable {
                cause: Cause::Machine(failure),
                ..
            }) => Err(failure),
            Err(fault) => Ok(Some(fault)),
        }
    }

    fn compile(&mut self, wanted: &[Wanted]) -> Result<(), Unreadable> {
        let mut closure = Closure::default();
        for next in wanted {
            closure.add(*next, &self.catalogs)?;
        }
        let cache = &self.catalogs[0].cache;
        let schema = Schema::compile_parts(&closure.parts, self.digits, cache, self.clock)?;
        self.selection.schema = Some(schema);
        self.selection.used = closure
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
    fn add(&mut self, wanted: Wanted<'a>, catalogs: &[&'a Catalog]) -> Result<(), Unreadable> {
        let next = self.found.len();
        self.add_top(wanted, catalogs);
        self.complete(next, catalogs, wanted.preferred)
    }

    /// Adds what the schemas from `next` on refer to.
    fn complete(
        &mut self,
        mut next: usize,
        catalogs: &[&'a Catalog],
        preferred: &'a [String],
    ) -> Result<(), Unreadable> {
        while let Some(&(file, catalog)) = self.found.get(next) {
            for location in &file.outline.includes {
                let included = catalog.find_included(file, location);
                let included = included.ok_or_else(|| {
                    let message = format!("it includes `{location}`, which is not at hand");
                    file.fault(Cause::defect(message))
                })?;
                let known = self
                    .found
                    .iter()
                    .position(|(other, _)| std::ptr::eq(*other, included));
                let index = known.unwrap_or_else(|| self.push((included, catalog), false));
                self.parts[next].includes.push((location.clone(), index));
                if self.found.len() > MAX_PARTS {
                    let message = format!("it has more than the limit of {MAX_PARTS} files");
                    return Err(file.fault(Cause::fixed_limit(message)));
                }
            }
            for (namespace, hint) in &file.outline.imports {
                self.add_top(
                    Wanted {
                        namespace,
                        version: None,
                        from: file.path(),
                        hint,
                        preferred,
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
    use super::super::testing::{document, file_of, schema_file};
    use super::*;
    use crate::base::location::Location;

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
        let nothing = Catalog::default();
        let catalogs = catalogs.try_into().unwrap_or([&nothing, catalogs[0]]);
        let selection = select(&document, catalogs, &[], &SchemaClock::default()).unwrap();
        let violations = selection
            .schema
            .as_ref()
            .map(|schema| schema.validate(&document, &SchemaClock::default()).unwrap());
        (
            selection,
            violations.map(|violations| violations.listed.len()),
        )
    }

    fn paths(selection: &Selection) -> Vec<&str> {
        selection.used.iter().map(|(file, _)| file.path()).collect()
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
            .map(|(file, is_carried)| (file.path(), *is_carried))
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
            selection.faults[0].cause.to_string(),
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
            file_of("schemas/empty.xsd", Vec::new()),
            file_of("data/content.xsd", Vec::new()),
        ];
        let (selection, violations) =
            choose("a.xml", "b:n='1' c:n='x'", &[&Catalog::new(files, true)]);
        let faulty: Vec<_> = selection
            .faults
            .iter()
            .map(|fault| fault.file.as_str())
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

    #[test]
    fn a_location_is_resolved_before_the_nearest_namesake_is_taken() {
        let whole = r"<xs:include schemaLocation='..\c\..\part.xsd'/>";
        let files = vec![
            schema("a/b/part.xsd", "urn:a", ""),
            schema("a/b/whole.xsd", "urn:a", whole),
            schema("a/part.xsd", "urn:a", OPEN_ROOT),
        ];
        let (selection, _) = choose("a/b/a.xml", "", &[&Catalog::new(files, true)]);
        assert_eq!(paths(&selection), ["a/b/whole.xsd", "a/part.xsd"]);
    }

    #[test]
    fn only_a_schema_in_an_archive_must_be_one_for_the_document() {
        let faults = |folder: &Location, text: &str| {
            let paths = [("header/metadata.xsd", text.as_bytes())].into_iter();
            let catalog = Catalog::carried(folder, paths, Ok, &Arc::default()).unwrap();
            choose("a.xml", "", &[&catalog]).0.faults.len()
        };
        for text in ["", "<a/>", &schema("", "urn:other", "").text] {
            assert_eq!(faults(&Location::from("a.siard").inside(), text), 1);
            assert_eq!(faults(&Location::from("new!"), text), 0);
        }
    }

    #[test]
    fn a_given_schema_does_not_hide_an_ill_formed_one_in_an_archive() {
        let given = Catalog::new(vec![schema("a.xsd", "urn:a", OPEN_ROOT)], false);
        let text = schema("", "urn:a", "<xs:element>").text;
        let paths = [("header/metadata.xsd", text.as_bytes())].into_iter();
        let folder = Location::from("a.siard").inside();
        let carried = Catalog::carried(&folder, paths, Ok, &Arc::default()).unwrap();
        let (selection, violations) = choose("a.xml", "", &[&given, &carried]);
        assert_eq!((selection.faults.len(), violations), (1, Some(0)));
        assert_eq!(choose("a.xml", "", &[&carried]).0.faults.len(), 1);
    }

    #[test]
    fn schemas_that_are_not_read_are_a_gap() {
        let paths: Vec<_> = (10..30).map(|n| format!("schemas/{n}.xsd")).collect();
        let paths = paths.iter().map(|path| (path.as_str(), ()));
        let endless = |()| Ok(std::io::repeat(b' '));
        let catalog = Catalog::carried(&Location::default(), paths, endless, &Arc::default());
        let faults = choose("a.xml", "", &[&catalog.unwrap()]).0.faults;
        assert_eq!(faults.len(), 10);
        assert!(faults.iter().all(|it| matches!(it.cause, Cause::Gap(_))));
    }
}
