//! Collects what the library reports, and puts it on nodes and in our words.

use std::cell::RefCell;

use xsd_schema::ids::TypeKey;
use xsd_schema::validation::{ValidationError, ValidationSink, ValidationWarning};

use super::types::{BrokenBound, ValueTypes};
use crate::base::text::shortened;
use crate::read::xml::{Document, Node, NodeKind};

pub(super) const MAX_LISTED: usize = 10_000;
/// A message may quote a value of any length, and is cut after this many characters.
const MAX_MESSAGE: usize = 400;

/// One way in which a document breaks its schema.
#[derive(Debug)]
pub(crate) struct Violation<'a> {
    pub node: Node<'a>,
    pub message: String,
    pub bound: Option<BrokenBound>,
}

#[derive(Debug, Default)]
pub(crate) struct Violations<'a> {
    /// They are in document order.
    pub listed: Vec<Violation<'a>>,
    /// How many more there are.
    pub omitted: u64,
}

/// A node, by the number of its piece of the document and its index in that.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct NodeAddress {
    pub piece: usize,
    pub index: usize,
}

struct RaisedError {
    address: Option<NodeAddress>,
    /// The name of the constraint in XML Schema.
    constraint: &'static str,
    message: String,
    value_type: Option<TypeKey>,
}

/// The errors of the current piece.
#[derive(Default)]
pub(super) struct ErrorLog {
    listed: Vec<RaisedError>,
    omitted: u64,
    /// How many were listed, omitted or passed over.
    pub raised: u64,
    pub is_muted: bool,
}

impl ErrorLog {
    pub fn raise(&mut self, address: Option<NodeAddress>, constraint: &'static str, text: String) {
        self.raised += 1;
        // An element that is out of place is reported again as undeclared.
        let is_echo = constraint == "cvc-elt.1"
            && self
                .listed
                .last()
                .is_some_and(|last| last.address == address);
        if self.listed.len() == MAX_LISTED {
            self.omitted += 1;
        } else if !is_echo {
            self.listed.push(RaisedError {
                address,
                constraint,
                message: text,
                value_type: None,
            });
        }
    }

    /// Notes the type of the node that the latest error is about.
    pub fn note_type(&mut self, address: NodeAddress, value_type: TypeKey) {
        if let Some(last) = self.listed.last_mut()
            && last.address == Some(address)
        {
            last.value_type = Some(value_type);
        }
    }

    /// An error about an earlier piece lands on the root.
    pub fn into_violations<'d>(
        self,
        document: &'d Document,
        piece: usize,
        types: &ValueTypes<'_>,
    ) -> Violations<'d> {
        let violation = |error: RaisedError| {
            let address = error.address.filter(|address| address.piece == piece);
            let index = address.and_then(|address| u32::try_from(address.index).ok());
            let node = document.node(index.unwrap_or_default());
            // The library names only the first pattern, as if the value had to match that one.
            let has_choice = |key| types.has_choice_of_patterns(key);
            let message = if error.constraint == "cvc-pattern-valid"
                && error.value_type.is_some_and(has_choice)
            {
                let value = shortened(&node.text(), MAX_MESSAGE);
                let name = node.name().qualified();
                format!("in `{name}`, value `{value}` matches none of the patterns of its type")
            } else {
                describe(&error.message, node)
            };
            Violation {
                node,
                message,
                bound: error
                    .value_type
                    .and_then(|key| types.broken_bound(key, error.constraint)),
            }
        };
        let mut listed: Vec<Violation> = self.listed.into_iter().map(violation).collect();
        listed.sort_by_key(|violation| violation.node.index());
        Violations {
            listed,
            omitted: self.omitted,
        }
    }
}

pub(super) struct ErrorSink<'a>(pub &'a RefCell<ErrorLog>);

impl ValidationSink for ErrorSink<'_> {
    fn on_error(&mut self, error: ValidationError) {
        let mut log = self.0.borrow_mut();
        if !log.is_muted {
            let address = error.location.map(|location| NodeAddress {
                piece: location.column,
                index: location.line,
            });
            log.raise(address, error.constraint, error.message);
        }
    }

    fn on_warning(&mut self, _: ValidationWarning) {}
}

/// The library's words for a wrong value do not say whose value it is.
fn describe(message: &str, node: Node) -> String {
    let message = message
        .split_once(" constraint violation: ")
        .map_or(message, |(_, rest)| rest);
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
    let is_quotation = |pair: &[usize]| match pair {
        [open, close] => is_boundary(open.wrapping_sub(1)) && is_boundary(close + 1),
        _ => false,
    };
    if quotes.chunks(2).all(is_quotation) {
        for index in quotes {
            characters[index] = '`';
        }
    }
    if let Some(beyond) = characters.get_mut(MAX_MESSAGE) {
        *beyond = '…';
    }
    characters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::super::SchemaClock;
    use super::super::testing::{compile, document, schema_file};
    use super::*;

    #[test]
    fn one_of_several_patterns_is_not_named_as_the_only_one() {
        let message = |patterns: &str| {
            let element = format!(
                "<xs:element name='a'><xs:simpleType><xs:restriction base='xs:string'>{patterns}
                 </xs:restriction></xs:simpleType></xs:element>"
            );
            let schema = compile(&schema_file("a.xsd", "", &element)).unwrap();
            let document = document("a.xml", "<a>z</a>");
            let found = schema.validate(&document, &SchemaClock::default()).unwrap();
            found.listed[0].message.clone()
        };
        assert!(message("<xs:pattern value='x'/>").contains("does not match pattern"));
        assert_eq!(
            message("<xs:pattern value='x'/><xs:pattern value='y'/>"),
            "in `a`, value `z` matches none of the patterns of its type"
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
