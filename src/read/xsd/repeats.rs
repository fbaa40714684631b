//! Spares the library the elements that repeat an earlier one, as the `file`s of a large METS do.
//!
//! A small element that the library found valid is the model for later ones of its name. One with
//! the same declaration, the same nodes and the same blanks can differ from it only in the values
//! of its attributes, and those are checked against the types that the library gave the model's.
//! The library still sees where the element stands, and its IDs and references.

use std::sync::Arc;

use foldhash::HashSet;
use xsd_schema::ids::{ElementKey, TypeKey};
use xsd_schema::{SchemaSet, XML_NAMESPACE};

use super::XSI_NAMESPACE;
use super::types::ValueTypes;
use crate::read::xml::{Document, Node, NodeKind};

/// A model has at most this many nodes.
const LARGEST_MODEL: usize = 64;

/// An element's declaration and type.
pub(super) type Declaration = (Option<ElementKey>, Option<TypeKey>);

/// What a repeat's attribute needs.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The model's value.
    Constant,
    /// Any value of this type.
    Typed(TypeKey),
    /// The library, since what is valid depends on the rest of the document.
    Linked,
}

struct Model<'d> {
    element: Node<'d>,
    declaration: Declaration,
    /// For each of its nodes. Only those of attributes have a meaning.
    roles: Vec<Role>,
}

pub(super) struct Repeats<'d, 's> {
    set: &'s SchemaSet,
    fixed_attributes: &'s HashSet<String>,
    /// By `Node::name_index`.
    models: Vec<Option<Model<'d>>>,
    /// The roles of the latest nodes, by index modulo their number.
    latest: [Role; LARGEST_MODEL],
}

/// The local names that have a fixed value in any of these schemas.
pub(super) fn fixed_attributes(schemas: &[Arc<Document>]) -> HashSet<String> {
    let declarations = schemas
        .iter()
        .flat_map(|schema| schema.root().descendants_like("attribute"));
    let fixed = declarations.filter(|node| node.attribute("fixed").is_some());
    let names = fixed
        .flat_map(|node| [node.attribute("name"), node.attribute("ref")])
        .flatten();
    names
        .filter_map(|name| name.trim().rsplit(':').next())
        .map(str::to_owned)
        .collect()
}

impl<'d, 's> Repeats<'d, 's> {
    pub fn new(
        document: &'d Document,
        set: &'s SchemaSet,
        fixed_attributes: &'s HashSet<String>,
    ) -> Self {
        let models = document.names().iter().map(|_| None).collect();
        Self {
            set,
            fixed_attributes,
            models,
            latest: [Role::Linked; LARGEST_MODEL],
        }
    }

    /// Notes the type that the library gave an attribute.
    pub fn note(&mut self, attribute: Node<'d>, key: Option<TypeKey>, types: &mut ValueTypes<'_>) {
        self.latest[attribute.index() as usize % LARGEST_MODEL] = match key {
            Some(key) if !types.traits(key).stands_alone => Role::Linked,
            Some(key) if !self.fixed_attributes.contains(attribute.local_name()) => {
                Role::Typed(key)
            }
            _ => Role::Constant,
        };
    }

    /// Takes an element that has just ended without a fault as the model for its name, if it can be
    /// one.
    pub fn learn(&mut self, element: Node<'d>, declaration: Declaration) {
        let has_keys = !self.set.arenas.identity_constraints.is_empty();
        if has_keys || element.extent() > LARGEST_MODEL || declaration.0.is_none() {
            return;
        }
        let role = |node: Node| self.latest[node.index() as usize % LARGEST_MODEL];
        let can_repeat = |node: Node| match node.kind() {
            NodeKind::Attribute
                if [XSI_NAMESPACE, XML_NAMESPACE].contains(&&*node.name().namespace) =>
            {
                false
            }
            NodeKind::Attribute => role(node) != Role::Linked || node.parent() == Some(element),
            // Text can be an ID or a reference too.
            NodeKind::Text => node.text().trim_ascii().is_empty(),
            _ => true,
        };
        if nodes_of(element).all(can_repeat) {
            let roles = nodes_of(element).map(role).collect();
            self.models[element.name_index()] = Some(Model {
                element,
                declaration,
                roles,
            });
        }
    }

    /// If the element repeats its model, the attributes that the library must still see.
    pub fn recognise(
        &mut self,
        element: Node<'d>,
        declaration: Declaration,
        types: &mut ValueTypes<'_>,
    ) -> Option<impl Iterator<Item = Node<'d>> + use<'_, 'd>> {
        let model = self.models[element.name_index()]
            .as_ref()
            .filter(|model| model.declaration == declaration)?;
        for ((node, original), role) in nodes_of(element)
            .zip(nodes_of(model.element))
            .zip(&model.roles)
        {
            let shape = |node: Node| (node.kind(), node.name_index(), node.extent());
            let mut has_valid_value = || match (node.kind(), *role) {
                (NodeKind::Attribute | NodeKind::Text, _)
                    if node.own_value() == original.own_value() =>
                {
                    true
                }
                (NodeKind::Attribute, Role::Typed(key)) => types.is_valid(node.own_value(), key),
                (NodeKind::Attribute, role) => role == Role::Linked,
                (kind, _) => kind != NodeKind::Text,
            };
            if shape(node) != shape(original) || !has_valid_value() {
                return None;
            }
            self.latest[node.index() as usize % LARGEST_MODEL] = *role;
        }
        let attributes = element.attributes().zip(&model.roles[1..]);
        Some(
            attributes
                .filter(|(_, role)| **role == Role::Linked)
                .map(|(attribute, _)| attribute),
        )
    }
}

fn nodes_of(element: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    (element.index()..)
        .take(element.extent())
        .map(move |index| element.document().node(index))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{compile, document, schema_file, violated};
    use super::super::{Schema, SchemaClock};

    const LIST: &str = "
        <xs:element name='list'><xs:complexType><xs:sequence>
          <xs:element name='item' type='item' maxOccurs='5'/>
          <xs:element name='end' minOccurs='0'/>
          </xs:sequence></xs:complexType>KEY</xs:element>
        <xs:simpleType name='key'><xs:restriction base='xs:ID'/></xs:simpleType>
        <xs:complexType name='item'>
          <xs:sequence><xs:element name='part'><xs:complexType>
            <xs:attribute name='kind' type='xs:string' fixed='k'/><xs:attribute name='n' type='xs:int' use='required'/>
            <xs:attribute name='id' type='key'/><xs:attribute name='name' type='xs:QName'/>
          </xs:complexType></xs:element><xs:element name='code' type='xs:ID' minOccurs='0'/></xs:sequence>
          <xs:attribute name='id' type='key'/><xs:attribute name='next' type='xs:IDREFS'/>
          <xs:attribute name='size' type='xs:long' use='required'/>
        </xs:complexType>";

    fn places(key: &str, items: &[String]) -> Vec<String> {
        let list = format!("<list>{}</list>", items.concat());
        violated(&LIST.replace("KEY", key), &list).unwrap()
    }

    fn items(count: usize, model: &str) -> Vec<String> {
        (1..=count)
            .map(|number| model.replace('#', &number.to_string()))
            .collect()
    }

    #[test]
    fn a_fault_in_a_repeat_is_found_in_its_place() {
        let model = "<item id='i#' next='i1 i4' size='#'> <part kind='k' n='#'/></item>";
        assert_eq!(places("", &items(5, model)), [""; 0]);
        for (right, wrong, place) in [
            ("size='3'", "size='x'", "/@size"),
            (" size='3'", "", ""),
            ("id='i3'", "id='i2'", "/@id"),
            ("id='i3'", "id='3'", "/@id"),
            ("i1 i4", "i1 i9", "/@next"),
            ("kind='k'", "kind='l'", "/part/@kind"),
            ("n='3'", "n='3.5'", "/part/@n"),
            ("kind=", "sort=", "/part/@sort"),
            ("> <", ">x<", ""),
            ("<part kind='k' n='3'/>", "", ""),
        ] {
            let mut items = items(5, model);
            items[2] = items[2].replace(right, wrong);
            assert_eq!(
                places("", &items),
                [format!("/list/item[3]{place}")],
                "{wrong}"
            );
        }
    }

    #[test]
    fn repeats_are_counted_and_so_are_their_faults() {
        assert_eq!(
            places("", &items(6, "<item size='1'><part n='1'/></item>"))[0],
            "/list/item[6]"
        );
        assert_eq!(
            places("", &items(4, "<item size='x'><part n='1'/></item>")).len(),
            4
        );
    }

    #[test]
    fn what_depends_on_the_rest_of_the_document_is_never_taken_for_valid() {
        assert_eq!(
            places("", &items(4, "<item size='1'><part id='p' n='1'/></item>")).len(),
            3
        );
        assert_eq!(
            places(
                "",
                &items(4, "<item size='1'><part n='1'/><code>c</code></item>")
            )
            .len(),
            3
        );
        let unique = "<xs:unique name='u'><xs:selector xpath='item/part'/><xs:field xpath='@n'/></xs:unique>";
        assert_eq!(
            places(unique, &items(4, "<item size='1'><part n='1'/></item>")).len(),
            3
        );
        let mut named = items(
            3,
            "<item size='1' xmlns:p='urn:p'><part n='1' name='p:a'/></item>",
        );
        named[2] = named[2].replace("xmlns:p", "xmlns:q");
        assert_eq!(places("", &named), ["/list/item[3]/part/@name"]);
    }

    /// `KEY` takes a constraint that selects nothing, and so only keeps the repeats from being used.
    const VARIED: &str = r"
        <xs:element name='list'><xs:complexType><xs:choice maxOccurs='unbounded'>
          <xs:element name='item' type='item' nillable='true'/>
          <xs:element name='box'><xs:complexType><xs:sequence>
            <xs:element name='item' type='other' maxOccurs='2'/>
          </xs:sequence></xs:complexType></xs:element>
        </xs:choice></xs:complexType>KEY</xs:element>
        <xs:simpleType name='code'><xs:restriction base='xs:token'><xs:pattern value='\w\d?'/></xs:restriction></xs:simpleType>
        <xs:attribute name='wild' type='xs:boolean'/>
        <xs:complexType name='item'>
          <xs:sequence><xs:element name='part' minOccurs='0' maxOccurs='2'><xs:complexType>
            <xs:attribute name='size' type='xs:byte' use='required'/><xs:attribute name='href' type='xs:anyURI'/>
            <xs:attribute name='id' type='xs:ID'/><xs:attribute name='kind' type='code'/>
          </xs:complexType></xs:element><xs:element name='note' type='xs:int' default='1' minOccurs='0'/></xs:sequence>
          <xs:attribute name='id' type='xs:ID'/><xs:attribute name='next' type='xs:IDREF'/>
          <xs:attribute name='size' type='xs:long' use='required'/><xs:attribute name='unit' type='xs:int' fixed='1'/>
          <xs:anyAttribute processContents='lax'/>
        </xs:complexType>
        <xs:complexType name='other'><xs:attribute name='size' type='xs:boolean'/></xs:complexType>";

    /// Most of its elements have one shape, and a few values are wrong.
    fn generated_list(seed: u64) -> String {
        const VALUES: [&str; 12] = [
            "", " 1 ", "01", "0", "300", "x", "a1", "a b", "i3", "50%", "a#b#c", "true",
        ];
        let mut list = format!("<list xmlns:xsi='{}'>", super::XSI_NAMESPACE);
        let mut random = fastrand::Rng::with_seed(seed);
        for number in 0..20 {
            let mut shape = fastrand::Rng::with_seed(seed + u64::from(random.u8(..8) == 0));
            let mut attributes = |names: &[&str], id: char| {
                let mut written = String::new();
                for name in names {
                    let is_usual = *name == "size" || shape.u8(..3) == 0;
                    let value = match *name {
                        _ if random.u8(..12) == 0 => VALUES[random.usize(..VALUES.len())].into(),
                        "id" => format!("{id}{number}"),
                        "next" => format!("i{}", random.u8(..22)),
                        _ => "1".to_owned(),
                    };
                    if is_usual != (random.u8(..40) == 0) {
                        written += &format!(" {name}='{value}'");
                    }
                }
                written
            };
            let own = attributes(&["id", "size", "next", "unit", "wild", "free"], 'i');
            let part = attributes(&["size", "href", "id", "kind"], 'p');
            let rest = ["", " ", "<note/>", "<!-- -->"][shape.usize(..4)];
            list += &match random.u8(..30) {
                0 => format!("<box><item{own}/></box>"),
                1 => format!("<item{own} xsi:nil='true'><part{part}/>{rest}</item>"),
                2 => format!("<item{own}><part{part}/>x</item>"),
                3 => format!("<item{own}><part{part}/><note> </note></item>"),
                4 => format!("<item{own}><part{part}> </part>{rest}</item>"),
                5 => format!("<item{own}><note/><part{part}/></item>"),
                _ => format!("<item{own}><part{part}/>{rest}</item>"),
            };
        }
        list + "</list>"
    }

    #[test]
    fn generated_documents_get_the_same_violations_as_from_the_library_alone() {
        let idle_key =
            "<xs:unique name='u'><xs:selector xpath='none'/><xs:field xpath='@a'/></xs:unique>";
        let [with_repeats, alone] = ["", idle_key]
            .map(|key| compile(&schema_file("a.xsd", "", &VARIED.replace("KEY", key))).unwrap());
        let mut counts = std::collections::BTreeSet::new();
        for seed in 0..300 {
            let text = generated_list(seed);
            let document = document("a.xml", &text);
            let violations = |schema: &Schema| {
                let found = schema.validate(&document, &SchemaClock::default()).unwrap();
                let mut listed: Vec<_> = (found.listed.into_iter())
                    .map(|violation| (violation.node.xpath(), violation.message))
                    .collect();
                listed.sort();
                listed
            };
            let expected = violations(&alone);
            assert_eq!(violations(&with_repeats), expected, "{text}");
            counts.insert(expected.len());
        }
        assert!(
            counts.len() > 10,
            "the documents are too much alike: {counts:?}"
        );
    }
}
