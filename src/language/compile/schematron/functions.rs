//! The functions that a schema may call, and those that its translation brings along.

use super::scope::Type;

/// Those of XPath 1.0, by what they give.
const XPATH_1: [(Type, &str); 4] = [
    (
        Type::Number,
        "last position count string-length number sum floor ceiling round",
    ),
    (
        Type::Text,
        "local-name namespace-uri name string concat substring-before substring-after substring \
         normalize-space translate generate-id",
    ),
    (
        Type::Truth,
        "starts-with contains boolean not true false lang",
    ),
    (Type::Nodes, "current key document"),
];

/// What XPath 2.0 adds, with its tests on nodes, and `path` from XPath 3.0.
const XPATH_2: &str = "\
    abs adjust-date-to-timezone adjust-dateTime-to-timezone adjust-time-to-timezone attribute avg \
    base-uri codepoint-equal codepoints-to-string compare current-date current-dateTime \
    current-time data dateTime day-from-date day-from-dateTime days-from-duration deep-equal \
    default-collation distinct-values doc document-node document-uri element empty encode-for-uri \
    ends-with error escape-html-uri exactly-one exists hours-from-dateTime hours-from-duration \
    hours-from-time implicit-timezone in-scope-prefixes index-of insert-before iri-to-uri \
    local-name-from-QName lower-case matches max min minutes-from-dateTime minutes-from-duration \
    minutes-from-time month-from-date month-from-dateTime months-from-duration \
    namespace-uri-for-prefix namespace-uri-from-QName nilled node-name normalize-unicode \
    one-or-more path prefix-from-QName QName remove replace resolve-QName resolve-uri reverse root \
    round-half-to-even seconds-from-dateTime seconds-from-duration seconds-from-time \
    string-join string-to-codepoints subsequence timezone-from-date timezone-from-dateTime \
    timezone-from-time tokenize unordered upper-case year-from-date year-from-dateTime \
    years-from-duration zero-or-one";

/// What a function of XPath 1.0 gives. Nothing for any other name.
pub(super) fn result_in_xpath_1(name: &str) -> Option<Type> {
    let mut groups = XPATH_1.iter();
    let group = groups.find(|(_, names)| names.split(' ').any(|known| known == name));
    group.map(|(ty, _)| *ty)
}

pub(super) fn is_new_in_xpath_2(name: &str) -> bool {
    XPATH_2.split(' ').any(|known| known == name)
}

/// Whether a function of XPath 1.0 takes a number at this place.
pub(super) fn takes_number(name: &str, index: usize) -> bool {
    matches!(name, "floor" | "ceiling" | "round" | "number") || name == "substring" && index > 0
}

/// A function that the translation declares if it calls it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Number,
    Numbers,
    ValueOf,
    Subordinate,
}

impl Helper {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "plain-number",
            Self::Numbers => "plain-numbers",
            Self::ValueOf => "value-of",
            Self::Subordinate => "subordinate-documents",
        }
    }

    pub fn comment(self) -> &'static str {
        match self {
            Self::Number => "In XPath 1.0, a number has no exponent and no plus sign.",
            Self::Numbers => "The number in each node.",
            Self::ValueOf => "The items, with a space between them.",
            Self::Subordinate => "The documents that the references name. Each must be readable.",
        }
    }

    /// What follows its name in `define`.
    pub fn definition(self) -> &'static str {
        match self {
            Self::Number => {
                r#"($text) = if matches(string($text), "[eE+F]") then number("NaN") else number($text)"#
            }
            Self::Numbers => "($nodes) = $nodes ! plain-number(.)",
            Self::ValueOf => r#"($items) = string-join($items ! string(.), " ")"#,
            Self::Subordinate => {
                r#"($references) = for $href in $references return
  if xml(resolve($href)) then xml(resolve($href))
  else error((), concat("the document `", $href, "` is missing or cannot be read"))"#
            }
        }
    }
}
