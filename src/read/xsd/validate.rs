//! Feeds a tree to the validator, so that each error lands on its node and nothing is parsed twice.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use xsd_schema::SchemaSet;
use xsd_schema::ids::{NameId, TypeKey};
use xsd_schema::namespace::context::NamespaceContextSnapshot;
use xsd_schema::parser::location::SourceLocation;
use xsd_schema::validation::{SchemaValidator, ValidationFlags, ValidationRuntime};

use super::clock::SchemaClock;
use super::repeats::{Declaration, Repeats};
use super::types::ValueTypes;
use super::violations::{ErrorLog, ErrorSink, NodeAddress, Violations, restyle};
use super::weight::{MAX_MATCH_STEPS, longest_matchable};
use super::{Schema, XSI_NAMESPACE};
use crate::base::cause::Cause;
use crate::base::platform::Instant;
use crate::base::text::shortened;
use crate::read::xml::{Binding, Document, Node, NodeKind};

const ELEMENTS_BETWEEN_CLOCKS: usize = 8;
/// One document may take this many steps, as `weight` counts them.
const BASE_STEPS: u64 = 20_000_000;
/// Each of its bytes allows this many more.
const STEPS_PER_BYTE: u64 = 32;
/// A message quotes this many characters of a URI.
const MAX_QUOTED: usize = 200;

impl Schema {
    /// Fails with the cause if there is no verdict.
    pub fn validate<'a>(
        &self,
        document: &'a Document,
        clock: &SchemaClock,
    ) -> Result<Violations<'a>, Cause> {
        let size = document.source().map_or(0, |source| source.text().len());
        self.validate_in_pieces(size, clock, |walk| walk.piece(document, true))
    }

    /// For a document of `size` bytes that is too large for one tree. `work` gives it to the walk
    /// piece by piece.
    pub fn validate_in_pieces<T>(
        &self,
        size: usize,
        clock: &SchemaClock,
        work: impl FnOnce(&mut SchemaWalk<'_>) -> Result<T, Cause>,
    ) -> Result<T, Cause> {
        let run = |deadline| {
            self.with_set(|set| {
                let validator = SchemaValidator::new(set, ValidationFlags::empty());
                let errors = RefCell::default();
                work(&mut SchemaWalk {
                    schema: self,
                    set,
                    runtime: validator.start_run(ErrorSink(&errors)),
                    types: ValueTypes::new(set),
                    errors: &errors,
                    clock,
                    deadline,
                    steps: 0,
                    max_steps: BASE_STEPS
                        .saturating_add(STEPS_PER_BYTE.saturating_mul(size as u64)),
                    piece: 0,
                    depth: 0,
                    root_declaration: (None, None),
                    scopes: Vec::new(),
                    ids: Vec::new(),
                })
            })
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| clock.spend(size, run)));
        outcome.map_err(|_| Cause::lacking("the schema validator failed on this document"))??
    }
}

pub(crate) struct SchemaWalk<'a> {
    schema: &'a Schema,
    set: &'a SchemaSet,
    runtime: ValidationRuntime<'a, ErrorSink<'a>>,
    types: ValueTypes<'a>,
    errors: &'a RefCell<ErrorLog>,
    clock: &'a SchemaClock,
    deadline: Instant,
    steps: u64,
    max_steps: u64,
    /// How many pieces have gone before.
    piece: usize,
    /// How many elements are open.
    depth: usize,
    root_declaration: Declaration,
    /// The prefixes in scope at each open element that declares any, with its depth.
    scopes: Vec<(usize, NamespaceContextSnapshot)>,
    /// What the library calls each local name and namespace of the current piece.
    ids: Vec<Option<(NameId, Option<NameId>)>>,
}

struct OpenElement<'d> {
    node: Node<'d>,
    declaration: Declaration,
    /// How many errors were raised before it.
    raised_before: u64,
    steps_per_child: u64,
}

impl SchemaWalk<'_> {
    /// Each piece has the same root element, around the next part of its content.
    pub fn piece<'d>(
        &mut self,
        document: &'d Document,
        is_last: bool,
    ) -> Result<Violations<'d>, Cause> {
        let Some(root) = document.root_element() else {
            return Ok(Violations::default());
        };
        self.refuse_long_attributes(document)?;
        self.ids = vec![None; document.names().len()];
        let mut repeats = Repeats::new(document, self.set, &self.schema.fixed_attributes);
        if self.piece == 0 {
            self.root_declaration = self.open(root);
            self.all_attributes(root, &mut repeats);
        }
        self.content(root, &mut repeats)?;
        if is_last {
            self.finish(root, self.root_declaration)?;
            // The library fails here if it has passed one of its own counted limits.
            self.runtime
                .end_validation()
                .map_err(|error| Cause::fixed_limit(restyle(&error.message)))?;
        }
        let log = self.errors.take();
        let violations = log.into_violations(document, self.piece, &self.types);
        self.piece += 1;
        Ok(violations)
    }

    fn content<'d>(&mut self, root: Node<'d>, repeats: &mut Repeats<'d, '_>) -> Result<(), Cause> {
        let steps_in_root = self.steps_per_child(root, self.root_declaration);
        let mut open: Vec<OpenElement> = Vec::new();
        let mut next = root.children().next();
        let mut elements = 0;
        loop {
            let Some(node) = next else {
                let Some(element) = open.pop() else {
                    return Ok(());
                };
                self.finish(element.node, element.declaration)?;
                if self.raised() == element.raised_before {
                    repeats.learn(element.node, element.declaration);
                }
                next = element.node.following_siblings().next();
                continue;
            };
            next = node.following_siblings().next();
            if node.kind() == NodeKind::Text {
                self.text(node);
            } else if node.kind() == NodeKind::Element {
                if elements % ELEMENTS_BETWEEN_CLOCKS == 0 && self.clock.is_past(self.deadline) {
                    return Err(self.clock.out_of_time().into());
                }
                elements += 1;
                self.spend(open.last().map_or(steps_in_root, |it| it.steps_per_child))?;
                let raised_before = self.raised();
                let declaration = self.open(node);
                if self.raised() == raised_before
                    && self.finish_as_repeat(node, declaration, repeats)
                {
                    continue;
                }
                self.all_attributes(node, repeats);
                open.push(OpenElement {
                    node,
                    declaration,
                    raised_before,
                    steps_per_child: self.steps_per_child(node, declaration),
                });
                next = node.children().next();
            }
        }
    }

    fn steps_per_child(&self, element: Node, (_, key): Declaration) -> u64 {
        let weights = &self.schema.weights;
        let keys = self.set.arenas.identity_constraints.len() as u64;
        let Some(TypeKey::Complex(key)) = key.filter(|_| !weights.broad_models.is_empty()) else {
            return keys;
        };
        let definition = self.set.arenas.complex_types.get(key);
        let breadth = match definition.and_then(|definition| definition.name) {
            Some(name) => weights
                .broad_models
                .get(&*self.set.name_table.resolve(name)),
            None => weights.broad_models.get(element.local_name()),
        };
        keys + breadth.copied().unwrap_or_default()
    }

    fn spend(&mut self, steps: u64) -> Result<(), Cause> {
        self.steps += steps;
        if self.steps > self.max_steps {
            return Err(Cause::fixed_limit(format!(
                "its schemas take more than the limit of {} steps on it",
                self.max_steps
            )));
        }
        Ok(())
    }

    /// The library tells an attribute's type only after it has matched the value.
    fn refuse_long_attributes(&self, document: &Document) -> Result<(), Cause> {
        let longest = longest_matchable(self.schema.weights.longest_pattern);
        let size = document.source().map_or(0, |source| source.text().len());
        if size + document.decoded_values().len() <= longest {
            return Ok(());
        }
        let mut attributes = document.root().descendants().flat_map(Node::attributes);
        match attributes.find(|attribute| attribute.own_value().len() > longest) {
            Some(attribute) => Err(too_long_to_match(attribute)),
            None => Ok(()),
        }
    }

    /// Says whether the element was a repeat, and so is closed.
    fn finish_as_repeat<'d>(
        &mut self,
        element: Node<'d>,
        declaration: Declaration,
        repeats: &mut Repeats<'d, '_>,
    ) -> bool {
        let Some(linked) = repeats.recognise(element, declaration, &mut self.types) else {
            return false;
        };
        for attribute in linked {
            self.attribute(attribute);
        }
        // The library would miss what it has not been shown.
        self.errors.borrow_mut().is_muted = true;
        self.runtime.validate_end_of_attributes_novalue();
        self.close(element);
        self.errors.borrow_mut().is_muted = false;
        true
    }

    fn raised(&self) -> u64 {
        self.errors.borrow().raised
    }

    fn address_of(&self, node: Node) -> NodeAddress {
        NodeAddress {
            piece: self.piece,
            index: node.index() as usize,
        }
    }

    /// The validator hands a location back with each error, so its line carries the node and its
    /// column the piece.
    fn visit(&mut self, node: Node) {
        let address = self.address_of(node);
        self.runtime.set_location(SourceLocation {
            base_uri: String::new(),
            line: address.index,
            column: address.piece,
        });
    }

    fn open(&mut self, element: Node) -> Declaration {
        self.depth += 1;
        self.enter_scope(element);
        self.visit(element);
        let name = element.name();
        let instance_attribute = |local| {
            element
                .attribute_in(XSI_NAMESPACE, local)
                .map(Node::own_value)
        };
        // Wrapped metadata for which there is no schema is not at fault for naming that schema's
        // types.
        let xsi_type = instance_attribute("type")
            .filter(|_| name.namespace.is_empty() || self.schema.covers(&name.namespace));
        let xsi_nil = instance_attribute("nil");
        let (local, namespace) = self.ids_of(element);
        let no_scope = NamespaceContextSnapshot::default();
        let scope = self.scopes.last().map_or(&no_scope, |(_, scope)| scope);
        let info = self
            .runtime
            .validate_element_by_id(local, namespace, xsi_type, xsi_nil, scope);
        (info.element_decl, info.schema_type)
    }

    fn all_attributes<'d>(&mut self, element: Node<'d>, repeats: &mut Repeats<'d, '_>) {
        for attribute in element.attributes() {
            let key = self.attribute(attribute);
            repeats.note(attribute, key, &mut self.types);
        }
        self.visit(element);
        self.runtime.validate_end_of_attributes_novalue();
    }

    /// Gives the attribute's type.
    fn attribute(&mut self, attribute: Node) -> Option<TypeKey> {
        self.visit(attribute);
        let (local, namespace) = self.ids_of(attribute);
        let raised_before = self.raised();
        let info = self
            .runtime
            .validate_attribute_by_id(local, namespace, &attribute.text());
        let key = info.schema_type?;
        // A hint at a schema's location is never followed, and xmllint lets any pass.
        if &*attribute.name().namespace != XSI_NAMESPACE {
            self.review_value(attribute, key, raised_before);
        }
        Some(key)
    }

    /// Adds to what the library has just made of a node's value.
    fn review_value(&mut self, node: Node, key: TypeKey, raised_before: u64) {
        let address = self.address_of(node);
        if self.raised() > raised_before {
            self.errors.borrow_mut().note_type(address, key);
        } else if self.types.traits(key).has_uris && !self.types.has_valid_uris(&node.text(), key) {
            let value = shortened(&node.text(), MAX_QUOTED);
            let message = format!("`{value}` is not an `xs:anyURI`");
            let mut log = self.errors.borrow_mut();
            log.raise(Some(address), "cvc-datatype-valid", message);
        }
    }

    fn ids_of(&mut self, node: Node) -> (NameId, Option<NameId>) {
        let name = node.name();
        let table = &self.set.name_table;
        *self.ids[node.name_index()].get_or_insert_with(|| {
            (
                table.add(&name.local),
                (!name.namespace.is_empty()).then(|| table.add(&name.namespace)),
            )
        })
    }

    fn enter_scope(&mut self, element: Node) {
        let own = element.own_bindings();
        if own.is_empty() {
            return;
        }
        let mut scope = self
            .scopes
            .last()
            .map(|(_, scope)| scope.clone())
            .unwrap_or_default();
        for Binding {
            prefix, namespace, ..
        } in own
        {
            let namespace = (!namespace.is_empty()).then(|| self.set.name_table.add(namespace));
            if prefix.is_empty() {
                scope.default_ns = namespace;
            } else {
                let prefix = self.set.name_table.add(prefix);
                scope.bindings.retain(|(bound, _)| *bound != prefix);
                scope
                    .bindings
                    .extend(namespace.map(|namespace| (prefix, namespace)));
            }
        }
        self.scopes.push((self.depth, scope));
    }

    fn text(&mut self, node: Node) {
        self.visit(node.parent().unwrap_or(node));
        let text = node.text();
        if text.trim_ascii().is_empty() {
            self.runtime.validate_whitespace(&text);
        } else {
            self.runtime.validate_text(&text);
        }
    }

    /// Closes an element whose content the library has seen.
    fn finish(&mut self, element: Node, (_, key): Declaration) -> Result<(), Cause> {
        let Some(key) = key else {
            self.close(element);
            return Ok(());
        };
        if self.types.traits(key).has_pattern
            && element.text().len() > longest_matchable(self.schema.weights.longest_pattern)
        {
            return Err(too_long_to_match(element));
        }
        let raised_before = self.raised();
        self.close(element);
        self.review_value(element, key, raised_before);
        Ok(())
    }

    fn close(&mut self, element: Node) {
        self.visit(element);
        self.runtime.validate_end_element_novalue();
        self.scopes.pop_if(|(depth, _)| *depth == self.depth);
        self.depth -= 1;
    }
}

fn too_long_to_match(node: Node) -> Cause {
    Cause::fixed_limit(format!(
        "a pattern could take more than the limit of {MAX_MATCH_STEPS} steps on the value of `{}`",
        node.name().qualified()
    ))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::testing::{compile, document, schema_file, violated};
    use super::super::violations::MAX_LISTED;
    use super::*;
    use crate::base::cause::{Gap, MachineFailure};

    const LIST: &str = "
        <xs:element name='list'><xs:complexType><xs:sequence>
          <xs:element name='item' type='item' maxOccurs='unbounded'/>
          <xs:any namespace='##other' processContents='lax' minOccurs='0'/>
        </xs:sequence></xs:complexType></xs:element>
        <xs:complexType name='item'>
          <xs:attribute name='id' type='xs:ID'/><xs:attribute name='next' type='xs:IDREF'/>
          <xs:attribute name='size' type='xs:long'/>
        </xs:complexType>";

    fn check(content: &str, clock: &SchemaClock) -> Result<(Vec<(String, String)>, u64), Cause> {
        let file = schema_file(
            "a.xsd",
            "targetNamespace='urn:a' xmlns='urn:a' elementFormDefault='qualified'",
            LIST,
        );
        let document = document(
            "a.xml",
            &format!("<list xmlns='urn:a' xmlns:xsi='{XSI_NAMESPACE}'>{content}</list>"),
        );
        let Violations { listed, omitted } = compile(&file).unwrap().validate(&document, clock)?;
        Ok((
            listed
                .into_iter()
                .take(10)
                .map(|found| (found.node.xpath(), found.message))
                .collect(),
            omitted,
        ))
    }

    fn places(content: &str) -> Vec<String> {
        check(content, &SchemaClock::default())
            .unwrap()
            .0
            .into_iter()
            .map(|(place, _)| place)
            .collect()
    }

    #[test]
    fn violations_land_on_their_nodes() {
        assert_eq!(
            places("<item id='a' next='a' size='1'/>\n<!-- c --><item/>"),
            [""; 0]
        );
        assert_eq!(places(""), ["/list"]);
        assert_eq!(places("<item/>text"), ["/list"]);
        assert_eq!(
            places("<item next='b' id='a'/><item id='a' size='x'/><other/>"),
            [
                "/list/item[1]/@next",
                "/list/item[2]/@id",
                "/list/item[2]/@size",
                "/list/other"
            ]
        );
    }

    #[test]
    fn types_are_found_by_the_prefixes_in_scope() {
        assert_eq!(
            places("<item xmlns:p='urn:a' xsi:type='p:item'/><item xsi:type='item'/>"),
            [""; 0]
        );
        assert_eq!(
            places("<item xmlns:p='urn:a'/><item xsi:type='p:item'/>")[0],
            "/list/item[2]"
        );
        assert_eq!(
            places("<item/><p:object xmlns:p='urn:p' xsi:type='p:file'/>"),
            [""; 0]
        );
    }

    #[test]
    fn a_flood_of_violations_is_counted() {
        let (listed, omitted) = check(
            &"<item size='x'/>".repeat(MAX_LISTED + 5),
            &SchemaClock::default(),
        )
        .unwrap();
        assert!(listed[0].1.starts_with("in `size`, "), "{listed:?}");
        assert_eq!(omitted, 5);
    }

    #[test]
    fn there_is_no_verdict_when_the_time_is_used_up() {
        let limit = Duration::ZERO;
        assert_eq!(
            check("<item/>", &SchemaClock::of(limit)),
            Err(MachineFailure::SchemaTime { limit }.into())
        );
    }

    #[test]
    fn uris_are_checked_wherever_a_type_leads_to_them() {
        let types = "
            <xs:simpleType name='short'><xs:restriction base='xs:anyURI'><xs:maxLength value='9'/></xs:restriction></xs:simpleType>
            <xs:simpleType name='list'><xs:list itemType='short'/></xs:simpleType>
            <xs:simpleType name='pair'><xs:restriction base='list'><xs:maxLength value='2'/></xs:restriction></xs:simpleType>
            <xs:simpleType name='share'><xs:restriction base='xs:string'><xs:pattern value='\\d+%'/></xs:restriction></xs:simpleType>
            <xs:simpleType name='either'><xs:union memberTypes='xs:anyURI share'/></xs:simpleType>";
        for (name, valid) in [
            ("xs:anyURI", " a ä#b "),
            ("short", "%41"),
            ("list", "#a #b"),
            ("pair", "#a #b"),
            ("either", "5%"),
        ] {
            let schema = format!(
                "{types}<xs:element name='a'><xs:complexType><xs:simpleContent><xs:extension base='{name}'>
                   <xs:attribute name='b' type='{name}'/>
                 </xs:extension></xs:simpleContent></xs:complexType></xs:element><xs:element name='c' type='{name}'/>"
            );
            let places = |value| {
                let mut places = violated(&schema, &format!("<a b='{value}'>{value}</a>")).unwrap();
                places.extend(violated(&schema, &format!("<c>{value}</c>")).unwrap());
                places
            };
            assert_eq!(places(valid), [""; 0], "{name}");
            assert_eq!(places("a[1]"), ["/a", "/a/@b", "/c"], "{name}");
        }
    }

    fn is_past_a_limit(outcome: Result<Vec<String>, Cause>) -> bool {
        matches!(outcome, Err(Cause::Gap(Gap::FixedLimit(_))))
    }

    #[test]
    fn each_child_counts_as_much_as_its_parent_has_choices() {
        let choices: String = (0..400)
            .map(|number| format!("<xs:element name='b{number}'/>"))
            .collect();
        let schema = format!(
            "<xs:element name='a'><xs:complexType><xs:choice maxOccurs='unbounded'>{choices}</xs:choice></xs:complexType></xs:element>"
        );
        let schema = compile(&schema_file("a.xsd", "", &schema)).unwrap();
        let outcome = |children| {
            let document = document("a.xml", &format!("<a>{}</a>", "<b1/>".repeat(children)));
            schema.validate_in_pieces(0, &SchemaClock::default(), |walk| {
                walk.max_steps = 4000;
                walk.piece(&document, true).map(|_| Vec::new())
            })
        };
        assert_eq!(outcome(10), Ok(Vec::new()));
        assert!(is_past_a_limit(outcome(11)));
    }

    #[test]
    fn a_long_value_is_not_matched_against_a_long_pattern() {
        let schema = "
            <xs:simpleType name='t'><xs:restriction base='xs:string'><xs:pattern value='[ab]*a[ab]{5000}'/></xs:restriction></xs:simpleType>
            <xs:element name='a' type='t'/><xs:element name='free' type='xs:string'/>
            <xs:element name='b'><xs:complexType><xs:attribute name='c' type='t'/></xs:complexType></xs:element>";
        let long = "ab".repeat(50_000);
        assert!(is_past_a_limit(violated(schema, &format!("<a>{long}</a>"))));
        assert!(is_past_a_limit(violated(
            schema,
            &format!("<b c='{long}'/>")
        )));
        assert_eq!(
            violated(schema, &format!("<free>{long}</free>")),
            Ok(Vec::new())
        );
        assert_eq!(violated(schema, "<a>ab</a>").unwrap(), ["/a"]);
    }
}
