//! Feeds a tree to the validator, so that each error lands on its node and nothing is parsed twice.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use xsd_schema::SchemaSet;
use xsd_schema::namespace::context::NamespaceContextSnapshot;
use xsd_schema::parser::location::SourceLocation;
use xsd_schema::validation::{
    SchemaValidator, ValidationError, ValidationFlags, ValidationRuntime, ValidationSink, ValidationWarning,
};

use super::budget::{self, Budget};
use super::{Schema, XSI_NAMESPACE};
use crate::xml::tree::Binding;
use crate::xml::{Document, Node, NodeKind};

const MAX_LISTED: usize = 10_000;
/// Characters of a message, which may quote a value of any length.
const MAX_MESSAGE: usize = 400;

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
    pub fn validate<'a>(&self, document: &'a Document, budget: &Budget) -> Result<Violations<'a>, String> {
        let size = document.source().map_or(0, |source| source.text().len());
        let mut violations = Violations::default();
        let run = |deadline| {
            self.with_set(|set| {
                let validator = SchemaValidator::new(set, ValidationFlags::empty());
                let runtime = validator.start_run(Sink { document, violations: &mut violations });
                Walk { schema: self, set, runtime, bindings: &document.bindings, open: Vec::new(), scopes: Vec::new() }
                    .run(document, deadline)
            })
        };
        catch_unwind(AssertUnwindSafe(|| budget.spend(size, run)))
            .map_err(|_| "the schema validator failed on this document")?
            .ok_or_else(budget::out_of_time)??;
        violations.listed.sort_by_key(|violation| violation.node.index());
        Ok(violations)
    }
}

struct Walk<'a, S: ValidationSink> {
    schema: &'a Schema,
    set: &'a SchemaSet,
    runtime: ValidationRuntime<'a, S>,
    /// Those of the elements still to come.
    bindings: &'a [Binding],
    open: Vec<Node<'a>>,
    /// The prefixes in scope at each open element that declares any.
    scopes: Vec<(Node<'a>, NamespaceContextSnapshot)>,
}

impl<'a, S: ValidationSink> Walk<'a, S> {
    fn run(mut self, document: &'a Document, deadline: Instant) -> Result<(), String> {
        for node in document.root().descendants() {
            self.close_while(|element| !element.contains(node));
            match node.kind() {
                NodeKind::Element if Instant::now() > deadline => return Err(budget::out_of_time()),
                NodeKind::Element => self.open(node),
                NodeKind::Text => self.text(node),
                _ => {}
            }
        }
        self.close_while(|_| true);
        self.runtime.end_validation().map_err(|error| restyle(&error.message))
    }

    /// The validator hands a location back with each error, so its line carries the node.
    fn visit(&mut self, node: Node) {
        self.runtime.set_location(SourceLocation { base_uri: String::new(), line: node.index() as usize, column: 0 });
    }

    fn open(&mut self, element: Node<'a>) {
        self.open.push(element);
        self.enter_scope(element);
        self.visit(element);
        let name = element.name();
        let instance_attribute = |local| {
            let is_it = |node: &Node| node.local_name() == local && &*node.name().namespace == XSI_NAMESPACE;
            element.attributes().find(is_it).map(Node::text)
        };
        // Wrapped metadata for which there is no schema is not at fault for naming that schema's types.
        let xsi_type =
            instance_attribute("type").filter(|_| name.namespace.is_empty() || self.schema.covers(&name.namespace));
        let xsi_nil = instance_attribute("nil");
        let no_scope = NamespaceContextSnapshot::default();
        let scope = self.scopes.last().map_or(&no_scope, |(_, scope)| scope);
        self.runtime.validate_element_novalue(
            &name.local,
            &name.namespace,
            xsi_type.as_deref(),
            xsi_nil.as_deref(),
            scope,
        );
        for attribute in element.attributes() {
            self.visit(attribute);
            self.runtime.validate_attribute(attribute.local_name(), &attribute.name().namespace, &attribute.text());
        }
        self.visit(element);
        self.runtime.validate_end_of_attributes_novalue();
    }

    fn enter_scope(&mut self, element: Node<'a>) {
        let count = self.bindings.iter().take_while(|binding| binding.element == element.index()).count();
        if count == 0 {
            return;
        }
        let (own, later) = self.bindings.split_at(count);
        self.bindings = later;
        let mut scope = self.scopes.last().map(|(_, scope)| scope.clone()).unwrap_or_default();
        for Binding { prefix, namespace, .. } in own {
            let namespace = (!namespace.is_empty()).then(|| self.set.name_table.add(namespace));
            if prefix.is_empty() {
                scope.default_ns = namespace;
            } else {
                let prefix = self.set.name_table.add(prefix);
                scope.bindings.retain(|(bound, _)| *bound != prefix);
                scope.bindings.extend(namespace.map(|namespace| (prefix, namespace)));
            }
        }
        self.scopes.push((element, scope));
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

    fn close_while(&mut self, is_over: impl Fn(Node) -> bool) {
        while let Some(element) = self.open.pop_if(|element| is_over(*element)) {
            self.visit(element);
            self.runtime.validate_end_element_novalue();
            self.scopes.pop_if(|(owner, _)| *owner == element);
        }
    }
}

struct Sink<'a, 'v> {
    document: &'a Document,
    violations: &'v mut Violations<'a>,
}

impl ValidationSink for Sink<'_, '_> {
    fn on_error(&mut self, error: ValidationError) {
        if self.violations.listed.len() == MAX_LISTED {
            self.violations.omitted += 1;
            return;
        }
        let index = error.location.as_ref().and_then(|location| u32::try_from(location.line).ok());
        let node = self.document.node(index.unwrap_or_default());
        // An element that is out of place is reported again as undeclared.
        if error.constraint == "cvc-elt.1" && self.violations.listed.last().is_some_and(|last| last.node == node) {
            return;
        }
        self.violations.listed.push(Violation { node, message: describe(&error, node) });
    }

    fn on_warning(&mut self, _: ValidationWarning) {}
}

/// The library's words for a wrong value do not say whose value it is.
fn describe(error: &ValidationError, node: Node) -> String {
    let message = error.message.split_once(" constraint violation: ").map_or(&*error.message, |(_, rest)| rest);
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
    let quotes: Vec<usize> = (0..characters.len()).filter(|index| characters[*index] == '\'').collect();
    let is_boundary = |index: usize| characters.get(index).is_none_or(|next| " ,:;()".contains(*next));
    let is_quotation =
        |pair: &[usize]| matches!(pair, [open, close] if is_boundary(open.wrapping_sub(1)) && is_boundary(close + 1));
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
        let file = schema_file("a.xsd", "targetNamespace='urn:a' xmlns='urn:a' elementFormDefault='qualified'", LIST);
        let document = document("a.xml", &format!("<list xmlns='urn:a' xmlns:xsi='{XSI_NAMESPACE}'>{content}</list>"));
        let Violations { listed, omitted } =
            Schema::compile(&file, &Budget::default()).unwrap().validate(&document, budget)?;
        Ok((listed.into_iter().take(10).map(|found| (found.node.xpath(), found.message)).collect(), omitted))
    }

    fn places(content: &str) -> Vec<String> {
        check(content, &Budget::default()).unwrap().0.into_iter().map(|(place, _)| place).collect()
    }

    #[test]
    fn violations_land_on_their_nodes() {
        assert_eq!(places("<item id='a' next='a' size='1'/>\n<!-- c --><item/>"), [""; 0]);
        assert_eq!(places(""), ["/list"]);
        assert_eq!(places("<item/>text"), ["/list"]);
        assert_eq!(
            places("<item next='b' id='a'/><item id='a' size='x'/><other/>"),
            ["/list/item[1]/@next", "/list/item[2]/@id", "/list/item[2]/@size", "/list/other"]
        );
    }

    #[test]
    fn types_are_found_by_the_prefixes_in_scope() {
        assert_eq!(places("<item xmlns:p='urn:a' xsi:type='p:item'/><item xsi:type='item'/>"), [""; 0]);
        assert_eq!(places("<item xmlns:p='urn:a'/><item xsi:type='p:item'/>")[0], "/list/item[2]");
        assert_eq!(places("<item/><p:object xmlns:p='urn:p' xsi:type='p:file'/>"), [""; 0]);
    }

    #[test]
    fn a_flood_of_violations_is_counted() {
        let (listed, omitted) = check(&"<item size='x'/>".repeat(MAX_LISTED + 5), &Budget::default()).unwrap();
        assert!(listed[0].1.starts_with("in `size`, "), "{listed:?}");
        assert_eq!(omitted, 5);
    }

    #[test]
    fn there_is_no_verdict_when_the_time_is_used_up() {
        assert_eq!(check("<item/>", &Budget::spent()), Err(budget::out_of_time()));
    }

    #[test]
    fn restyling_leaves_a_value_with_an_apostrophe_alone() {
        assert_eq!(restyle("Element 'a' is not 'b'"), "element `a` is not `b`");
        assert_eq!(restyle("IDREF 'O'Neill's' is unknown"), "IDREF 'O'Neill's' is unknown");
    }
}
