//! Feeds a tree to the validator, so that each error lands on its node and nothing is parsed twice.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use xsd_schema::SchemaSet;
use xsd_schema::ids::NameId;
use xsd_schema::namespace::context::NamespaceContextSnapshot;
use xsd_schema::parser::location::SourceLocation;
use xsd_schema::validation::{
    SchemaInfo, SchemaValidator, ValidationError, ValidationFlags, ValidationRuntime,
    ValidationSink, ValidationWarning,
};

use super::budget::Budget;
use super::repeats::{Declaration, Repeats};
use super::{Schema, XSI_NAMESPACE};
use crate::read::xml::Binding;
use crate::read::xml::{Document, Node, NodeKind};

const MAX_LISTED: usize = 10_000;
/// Characters of a message, which may quote a value of any length.
const MAX_MESSAGE: usize = 400;
const ELEMENTS_BETWEEN_CLOCKS: usize = 8;

/// One way in which a document breaks its schema.
#[derive(Debug)]
pub(crate) struct Violation<'a> {
    pub node: Node<'a>,
    pub message: String,
}

#[derive(Debug, Default)]
pub(crate) struct Violations<'a> {
    /// In document order.
    pub listed: Vec<Violation<'a>>,
    /// How many more there are.
    pub omitted: u64,
}

impl Schema {
    /// Fails with the cause if there is no verdict.
    pub fn validate<'a>(
        &self,
        document: &'a Document,
        budget: &Budget,
    ) -> Result<Violations<'a>, String> {
        let size = document.source().map_or(0, |source| source.text().len());
        self.validate_in_pieces(size, budget, |walk| walk.piece(document, true))
    }

    /// For a document of `size` bytes that is too large for one tree. `work` gives it to the walk
    /// piece by piece.
    pub fn validate_in_pieces<T>(
        &self,
        size: usize,
        budget: &Budget,
        work: impl FnOnce(&mut Walk<'_>) -> Result<T, String>,
    ) -> Result<T, String> {
        let run = |deadline| {
            self.with_set(|set| {
                let (validator, errors) = (
                    SchemaValidator::new(set, ValidationFlags::empty()),
                    RefCell::default(),
                );
                let runtime = validator.start_run(Sink(&errors));
                work(&mut Walk {
                    schema: self,
                    set,
                    runtime,
                    errors: &errors,
                    budget,
                    deadline,
                    piece: 0,
                    depth: 0,
                    scopes: Vec::new(),
                    ids: Vec::new(),
                })
            })
        };
        catch_unwind(AssertUnwindSafe(|| budget.spend(size, run)))
            .map_err(|_| "the schema validator failed on this document")?
            .ok_or_else(|| budget.out_of_time())?
    }
}

pub(crate) struct Walk<'a> {
    schema: &'a Schema,
    set: &'a SchemaSet,
    runtime: ValidationRuntime<'a, Sink<'a>>,
    errors: &'a RefCell<Errors>,
    budget: &'a Budget,
    deadline: Instant,
    /// How many pieces have gone before.
    piece: usize,
    /// How many elements are open.
    depth: usize,
    /// The prefixes in scope at each open element that declares any, with its depth.
    scopes: Vec<(usize, NamespaceContextSnapshot)>,
    /// What the library calls each local name and namespace of the current piece.
    ids: Vec<Option<(NameId, Option<NameId>)>>,
}

impl Walk<'_> {
    /// Each piece has the same root element, around the next part of its content.
    pub fn piece<'d>(
        &mut self,
        document: &'d Document,
        is_last: bool,
    ) -> Result<Violations<'d>, String> {
        let Some(root) = document.root_element() else {
            return Ok(Violations::default());
        };
        self.ids = vec![None; document.names().len()];
        let mut repeats = Repeats::new(document, self.set, &self.schema.fixed_attributes);
        if self.piece == 0 {
            self.open(root);
            self.all_attributes(root, &mut repeats);
        }
        self.content(root, &mut repeats)?;
        if is_last {
            self.close(root);
            self.runtime
                .end_validation()
                .map_err(|error| restyle(&error.message))?;
        }
        let violations = self.violations(document);
        self.piece += 1;
        Ok(violations)
    }

    fn content<'d>(&mut self, root: Node<'d>, repeats: &mut Repeats<'d, '_>) -> Result<(), String> {
        // Each open element with its declaration, and how many errors were raised before it.
        let mut open: Vec<(Node, Declaration, u64)> = Vec::new();
        let (mut next, mut elements) = (root.children().next(), 0);
        loop {
            let Some(node) = next else {
                let Some((element, declaration, raised)) = open.pop() else {
                    return Ok(());
                };
                self.close(element);
                if self.raised() == raised {
                    repeats.learn(element, declaration);
                }
                next = element.following_siblings().next();
                continue;
            };
            next = node.following_siblings().next();
            if node.kind() == NodeKind::Text {
                self.text(node);
            } else if node.kind() == NodeKind::Element {
                if elements % ELEMENTS_BETWEEN_CLOCKS == 0 && Instant::now() > self.deadline {
                    return Err(self.budget.out_of_time());
                }
                elements += 1;
                let (raised, declaration) = (self.raised(), self.open(node));
                if self.raised() > raised || !self.finish_as_repeat(node, declaration, repeats) {
                    self.all_attributes(node, repeats);
                    open.push((node, declaration, raised));
                    next = node.children().next();
                }
            }
        }
    }

    /// Says whether the element was a repeat, and so is closed.
    fn finish_as_repeat<'d>(
        &mut self,
        element: Node<'d>,
        declaration: Declaration,
        repeats: &mut Repeats<'d, '_>,
    ) -> bool {
        let Some(linked) = repeats.recognise(element, declaration) else {
            return false;
        };
        linked.for_each(|attribute| drop(self.attribute(attribute)));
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

    fn violations<'d>(&self, document: &'d Document) -> Violations<'d> {
        let Errors {
            listed, omitted, ..
        } = self.errors.take();
        let violation = |error: &ValidationError| {
            let location = error
                .location
                .as_ref()
                .filter(|location| location.column == self.piece);
            let node = document.node(
                location
                    .and_then(|location| u32::try_from(location.line).ok())
                    .unwrap_or_default(),
            );
            Violation {
                node,
                message: describe(error, node),
            }
        };
        let mut listed: Vec<Violation> = listed.iter().map(violation).collect();
        listed.sort_by_key(|violation| violation.node.index());
        Violations { listed, omitted }
    }

    /// The validator hands a location back with each error, so its line carries the node and its
    /// column the piece.
    fn visit(&mut self, node: Node) {
        self.runtime.set_location(SourceLocation {
            base_uri: String::new(),
            line: node.index() as usize,
            column: self.piece,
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
        element
            .attributes()
            .for_each(|attribute| repeats.note(attribute, &self.attribute(attribute)));
        self.visit(element);
        self.runtime.validate_end_of_attributes_novalue();
    }

    fn attribute(&mut self, attribute: Node) -> SchemaInfo {
        self.visit(attribute);
        let (local, namespace) = self.ids_of(attribute);
        self.runtime
            .validate_attribute_by_id(local, namespace, &attribute.text())
    }

    fn ids_of(&mut self, node: Node) -> (NameId, Option<NameId>) {
        let (name, table) = (node.name(), &self.set.name_table);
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

    fn close(&mut self, element: Node) {
        self.visit(element);
        self.runtime.validate_end_element_novalue();
        self.scopes.pop_if(|(depth, _)| *depth == self.depth);
        self.depth -= 1;
    }
}

/// Those of the current piece.
#[derive(Default)]
struct Errors {
    listed: Vec<ValidationError>,
    omitted: u64,
    /// Listed, omitted or passed over.
    raised: u64,
    is_muted: bool,
}

struct Sink<'a>(&'a RefCell<Errors>);

impl ValidationSink for Sink<'_> {
    fn on_error(&mut self, error: ValidationError) {
        let mut errors = self.0.borrow_mut();
        if errors.is_muted {
            return;
        }
        errors.raised += 1;
        let node = |error: &ValidationError| error.location.as_ref().map(|location| location.line);
        if errors.listed.len() == MAX_LISTED {
            errors.omitted += 1;
        // An element that is out of place is reported again as undeclared.
        } else if error.constraint != "cvc-elt.1"
            || errors
                .listed
                .last()
                .is_none_or(|last| node(last) != node(&error))
        {
            errors.listed.push(error);
        }
    }

    fn on_warning(&mut self, _: ValidationWarning) {}
}

/// The library's words for a wrong value do not say whose value it is.
fn describe(error: &ValidationError, node: Node) -> String {
    let message = error
        .message
        .split_once(" constraint violation: ")
        .map_or(&*error.message, |(_, rest)| rest);
    let name = node.name().qualified();
    if node.kind() == NodeKind::Root || message.contains(&format!("'{}'", node.local_name())) {
        restyle(message)
    } else {
        format!("in `{name}`, {}", restyle(message))
    }
}

/// Puts a message of the library in our style, unless its quotation marks could belong to a value.
pub(super) fn restyle(message: &str) -> String {
    let mut characters: Vec<char> = message.chars().take(MAX_MESSAGE + 1).collect();
    if let [first, second, ..] = &mut characters[..]
        && second.is_lowercase()
    {
        first.make_ascii_lowercase();
    }
    let quotes: Vec<usize> = (0..characters.len())
        .filter(|index| characters[*index] == '\'')
        .collect();
    let is_boundary = |index: usize| {
        characters
            .get(index)
            .is_none_or(|next| " ,:;()".contains(*next))
    };
    let is_quotation = |pair: &[usize]| matches!(pair, [open, close] if is_boundary(open.wrapping_sub(1)) && is_boundary(close + 1));
    if quotes.chunks(2).all(is_quotation) {
        quotes.into_iter().for_each(|index| characters[index] = '`');
    }
    if let Some(beyond) = characters.get_mut(MAX_MESSAGE) {
        *beyond = '…';
    }
    characters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{document, schema_file};
    use super::*;

    const LIST: &str = "
        <xs:element name='list'><xs:complexType><xs:sequence>
          <xs:element name='item' type='item' maxOccurs='unbounded'/>
          <xs:any namespace='##other' processContents='lax' minOccurs='0'/>
        </xs:sequence></xs:complexType></xs:element>
        <xs:complexType name='item'>
          <xs:attribute name='id' type='xs:ID'/><xs:attribute name='next' type='xs:IDREF'/>
          <xs:attribute name='size' type='xs:long'/>
        </xs:complexType>";

    fn check(content: &str, budget: &Budget) -> Result<(Vec<(String, String)>, u64), String> {
        let file = schema_file(
            "a.xsd",
            "targetNamespace='urn:a' xmlns='urn:a' elementFormDefault='qualified'",
            LIST,
        );
        let document = document(
            "a.xml",
            &format!("<list xmlns='urn:a' xmlns:xsi='{XSI_NAMESPACE}'>{content}</list>"),
        );
        let Violations { listed, omitted } = Schema::compile(&file, &Budget::default())
            .unwrap()
            .validate(&document, budget)?;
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
        check(content, &Budget::default())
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
            &Budget::default(),
        )
        .unwrap();
        assert!(listed[0].1.starts_with("in `size`, "), "{listed:?}");
        assert_eq!(omitted, 5);
    }

    #[test]
    fn there_is_no_verdict_when_the_time_is_used_up() {
        assert_eq!(
            check("<item/>", &Budget::spent()),
            Err(Budget::default().out_of_time())
        );
    }

    #[test]
    fn restyling_leaves_a_value_with_an_apostrophe_alone() {
        assert_eq!(restyle("Element 'a' is not 'b'"), "element `a` is not `b`");
        assert_eq!(
            restyle("IDREF 'O'Neill's' is unknown"),
            "IDREF 'O'Neill's' is unknown"
        );
    }
}
