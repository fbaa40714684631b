//! The elements that each table's XSD declares, side by side with what the metadata say of them.

mod declarations;

use std::io;

use self::declarations::{Declarations, Groups};
use super::SiardFile;
use super::model::{Column, DataType, Database, Table};
use super::scan::Observer;
use super::values::parse_boolean;
use crate::base::cause::{Cause, Unreadable};
use crate::read::xml::{self, Builder, Node, StoredValue, XmlError};

/// How many nodes of one XSD are looked at. Types that use each other twice over would otherwise
/// never end.
const BUDGET: usize = 200_000;

/// How deep the parts of a cell are followed.
const MAX_DEPTH: usize = 64;

pub(super) struct TableXsds<'s> {
    pub siard: &'s SiardFile<'s>,
    pub database: &'s Database,
}

/// What the metadata say that an element stands for.
#[derive(Clone, Copy)]
enum Meaning<'m> {
    Table,
    Row,
    /// A cell or a part of one, and the column or attribute whose type it has.
    Value(&'m DataType, &'m Column),
    Unknown,
}

struct DeclarationWriter<'w, 'x> {
    declarations: Declarations<'x>,
    database: &'w Database,
    table: &'w Table,
    path: StoredValue,
    tree: &'w mut Builder,
    /// The definitions of the open elements' types. A type may contain itself.
    open: Vec<Option<Node<'x>>>,
    budget: usize,
    is_too_deep: bool,
}

impl Observer for TableXsds<'_> {
    fn write_table(&self, table: &Table, tree: &mut Builder) {
        let bytes = match self.siard.read(&table.xsd_path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return,
            bytes => bytes.map_err(|error| XmlError::from(Cause::from(error))),
        };
        let path = table.xsd_path.as_str();
        let document = bytes.and_then(|bytes| xml::parse(bytes, path, None, self.siard.limits()));
        let lack = |cause| Unreadable::new(self.siard.location().join(path), cause);
        tree.open("xsd");
        let stored_path = tree.store(path);
        tree.shared_attribute("path", &stored_path);
        match document.as_ref().map(Declarations::new) {
            Ok(Some(declarations)) => {
                let root = declarations.element("table");
                let mut writer = DeclarationWriter {
                    declarations,
                    database: self.database,
                    table,
                    path: stored_path,
                    tree,
                    open: Vec::new(),
                    budget: BUDGET,
                    is_too_deep: false,
                };
                if let Some(root) = root {
                    writer.element(root, Groups::default(), Meaning::Table, "");
                }
                if writer.budget == 0 || writer.is_too_deep {
                    tree.lack(lack(Cause::fixed_limit(format!(
                        "its types expand beyond the limit of {BUDGET} nodes or {MAX_DEPTH} levels"
                    ))));
                }
            }
            Ok(None) => tree.attribute("error", "its root element is not that of an XML schema"),
            Err(XmlError { cause, position }) => {
                self.siard.package().failures().note(cause);
                tree.attribute("error", cause);
                if let Some(position) = position {
                    tree.attribute("line", position.line);
                }
                if matches!(cause, Cause::Gap(_)) {
                    tree.lack(lack(cause.clone()));
                }
            }
        }
        tree.close();
    }
}

impl<'w, 'x> DeclarationWriter<'w, 'x> {
    /// `label` names the value in the metadata's terms, such as `HOME.PHONES[2]`.
    fn element(&mut self, particle: Node<'x>, groups: Groups, meaning: Meaning<'w>, label: &str) {
        let element = self.declarations.resolved(particle);
        self.describe(particle, element);
        self.describe_latitude(element, groups);
        self.describe_meaning(meaning, label);
        let definition = self.declarations.type_of(element);
        let content = self.declarations.content(element, &mut self.budget);
        let repeats = definition.is_some() && self.open.contains(&definition);
        self.is_too_deep |= self.open.len() == MAX_DEPTH;
        if repeats
            || self.budget == 0
            || self.open.len() == MAX_DEPTH
            || matches!(meaning, Meaning::Unknown)
        {
            self.tree.attribute("cut", true);
            return self.tree.close();
        }
        if content.is_open {
            self.tree.attribute("open", true);
        }
        if let Some(group) = content.other_group {
            self.tree.attribute("group", group);
        }
        self.open.push(definition);
        for (child, groups) in content.elements {
            let (meaning, label) = self.meaning_of(self.name_of(child), meaning, label);
            self.element(child, groups, meaning, &label);
        }
        self.open.pop();
        self.tree.close();
    }

    fn name_of(&self, particle: Node<'x>) -> &'x str {
        let name = self
            .declarations
            .resolved(particle)
            .attribute("name")
            .or(particle.attribute("ref"));
        name.unwrap_or_default().trim_ascii()
    }

    /// Opens the element, with what the XSD says.
    fn describe(&mut self, particle: Node<'x>, element: Node<'x>) {
        self.tree.open("element");
        self.tree.attribute("name", self.name_of(particle));
        self.tree.shared_attribute("path", &self.path);
        if let (Some(line), Some(column)) = particle.line_and_column() {
            self.tree.attribute("line", line);
            self.tree.attribute("column", column);
        }
        for (name, written) in [("min-occurs", "minOccurs"), ("max-occurs", "maxOccurs")] {
            self.tree.attribute(
                name,
                particle.attribute(written).unwrap_or("1").trim_ascii(),
            );
        }
        self.tree
            .attribute("types", self.declarations.type_names(element).join(" "));
    }

    /// What else widens or narrows the element's values.
    fn describe_latitude(&mut self, element: Node<'x>, groups: Groups) {
        let nillable = element.attribute("nillable").map(str::trim_ascii);
        let flags = [
            ("in-optional-group", groups.are_optional),
            ("in-repeated-group", groups.repeat),
            ("nillable", nillable.and_then(parse_boolean) == Some(true)),
        ];
        for (name, _) in flags.into_iter().filter(|(_, holds)| *holds) {
            self.tree.attribute(name, true);
        }
        let facet = |names: &[&str]| self.declarations.facet(element, names);
        let values = [
            (
                "default",
                element.attribute("default").or(element.attribute("fixed")),
            ),
            ("min", facet(&["minInclusive", "minExclusive"])),
            ("max", facet(&["maxInclusive", "maxExclusive"])),
            ("pattern", facet(&["pattern"])),
        ];
        for (name, value) in values {
            if let Some(value) = value {
                self.tree.attribute(name, value);
            }
        }
    }

    fn describe_meaning(&mut self, meaning: Meaning<'w>, label: &str) {
        let (category, members) = match meaning {
            Meaning::Table | Meaning::Unknown => return,
            Meaning::Row => return self.tree.attribute("members", self.table.columns.len()),
            Meaning::Value(DataType::Scalar(_), column) if column.has_named_type => {
                ("distinct", None)
            }
            Meaning::Value(DataType::Scalar(_), _) => ("predefined", None),
            Meaning::Value(DataType::Array { cardinality, .. }, _) => ("array", Some(*cardinality)),
            Meaning::Value(DataType::Structured(index), _) => (
                "udt",
                Some(self.database.structures[*index].attributes.len() as u64),
            ),
            Meaning::Value(DataType::Unknown, _) => ("unknown", None),
        };
        self.tree.attribute("label", label);
        self.tree.attribute("category", category);
        if let Some(members) = members {
            self.tree.attribute("members", members);
        }
        if let Meaning::Value(_, column) = meaning {
            self.tree.attribute("sql-type", &column.type_name);
            self.tree.attribute("nullable", column.is_nullable);
        }
    }

    /// An element stands for what the number in its name says, wherever the XSD lists it.
    fn meaning_of(&self, name: &str, parent: Meaning<'w>, label: &str) -> (Meaning<'w>, String) {
        let numbered = name
            .split_at_checked(1)
            .and_then(|(letter, digits)| Some((letter, digits.parse().ok()?)));
        let member = |columns: &'w [Column], number: usize, label: &str| {
            let column = columns.get(number.checked_sub(1)?)?;
            Some((
                Meaning::Value(&column.data_type, column),
                format!("{label}{}", column.name),
            ))
        };
        let found = match (parent, numbered) {
            (Meaning::Table, _) if name == "row" => Some((Meaning::Row, String::new())),
            (Meaning::Row, Some(("c", number))) => member(&self.table.columns, number, ""),
            (Meaning::Value(whole, column), Some(("a", number))) => {
                // Some producers declare an array by the type of its items.
                let item = if let DataType::Array { element, .. } = whole {
                    element
                } else {
                    whole
                };
                Some((Meaning::Value(item, column), format!("{label}[{number}]")))
            }
            (Meaning::Value(DataType::Structured(index), _), Some(("u" | "r", number))) => member(
                &self.database.structures[*index].attributes,
                number,
                &format!("{label}."),
            ),
            _ => None,
        };
        found.unwrap_or((Meaning::Unknown, String::new()))
    }
}
