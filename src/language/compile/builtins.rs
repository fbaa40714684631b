//! The signatures of the built-in functions and variables. docs/functions.md describes them.

use super::ir::{Needs, Type};
use crate::read::documents::Kind;
use crate::read::xml::Node;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub id: BuiltinId,
    pub name: &'static str,
    pub parameters: &'static [Type],
    /// If this is 0 and there are parameters, the first defaults to the context item.
    pub required: usize,
    pub is_variadic: bool,
    pub is_variable: bool,
    pub returns: Type,
    /// What it depends on besides its arguments.
    pub needs: Needs,
    /// The documents that it reads.
    pub reads: &'static [Kind],
    /// If its second argument is a regular expression, the index of the flags.
    pub flags: Option<usize>,
    /// Whether it is the same for all rows of a table that has the argument in each row or in none.
    pub tests_presence: bool,
    /// What it gives for one node, if that is a part of the node's name.
    pub part_of_name: Option<NamePart>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NamePart {
    Qualified,
    Local,
    Namespace,
}

impl NamePart {
    #[inline]
    pub fn of(self, node: Node<'_>) -> &str {
        match self {
            Self::Qualified => node.name().qualified(),
            Self::Local => node.local_name(),
            Self::Namespace => &node.name().namespace,
        }
    }
}

/// The types that `castable` can be asked about.
pub(crate) const CASTABLE_TYPES: [&str; 10] = [
    "dateTime",
    "date",
    "boolean",
    "integer",
    "long",
    "int",
    "nonNegativeInteger",
    "positiveInteger",
    "decimal",
    "NCName",
];

/// Makes the table, and an enum that the evaluator must match in full.
macro_rules! builtins {
    ($($id:ident: $name:literal[$($parameter:ident),*] -> $returns:ident $(, $(.$property:ident($($value:expr)?))+)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum BuiltinId { $($id),* }

        static TABLE: &[Builtin] = &[$(
            Builtin::new(BuiltinId::$id, $name, &[$(Type::$parameter),*], Type::$returns)
                $($(.$property($($value)?))+)?
        ),*];
    };
}

builtins! {
    String: "string"[Any] -> String, .last_optional();
    Concat: "concat"[String, String] -> String, .variadic();
    StartsWith: "starts-with"[String, String] -> Boolean;
    EndsWith: "ends-with"[String, String] -> Boolean;
    Contains: "contains"[String, String] -> Boolean;
    SubstringBefore: "substring-before"[String, String] -> String;
    SubstringAfter: "substring-after"[String, String] -> String;
    Substring: "substring"[String, Number, Number] -> String, .last_optional();
    StringLength: "string-length"[String] -> Number, .last_optional();
    NormalizeSpace: "normalize-space"[String] -> String, .last_optional();
    Translate: "translate"[String, String, String] -> String;
    LowerCase: "lower-case"[String] -> String;
    UpperCase: "upper-case"[String] -> String;
    NormalizeUnicode: "normalize-unicode"[String] -> String;
    StringJoin: "string-join"[Any, String] -> String, .last_optional();
    Matches: "matches"[String, String, String] -> Boolean, .last_optional().with_pattern(2);
    Replace: "replace"[String, String, String, String] -> String, .last_optional().with_pattern(3);
    Tokenize: "tokenize"[String, String] -> Strings, .last_optional().with_pattern(2);
    Nearest: "nearest"[String, Any] -> String;
    PercentDecode: "percent-decode"[String] -> String;
    SiardDecode: "siard-decode"[String, String] -> String;
    Count: "count"[Any] -> Number;
    Exists: "exists"[Any] -> Boolean, .testing_presence();
    Empty: "empty"[Any] -> Boolean, .testing_presence();
    Position: "position"[] -> Number, .needing(Needs::POSITION);
    Last: "last"[] -> Number, .needing(Needs::POSITION);
    IndexOf: "index-of"[Any, String] -> Number;
    DistinctValues: "distinct-values"[Any] -> Strings;
    Duplicates: "duplicates"[Nodes] -> Nodes;
    Name: "name"[Nodes] -> String, .last_optional().naming(NamePart::Qualified);
    LocalName: "local-name"[Nodes] -> String, .last_optional().naming(NamePart::Local);
    NamespaceUri: "namespace-uri"[Nodes] -> String, .last_optional().naming(NamePart::Namespace);
    Path: "path"[Nodes] -> String, .last_optional();
    Line: "line"[Nodes] -> Number, .last_optional();
    Root: "root"[Nodes] -> Nodes, .last_optional();
    Current: "current"[] -> Nodes, .needing(Needs::CURRENT);
    Lang: "lang"[String] -> Boolean, .needing(Needs::ITEM);
    Not: "not"[Any] -> Boolean, .testing_presence();
    Boolean: "boolean"[Any] -> Boolean, .testing_presence();
    True: "true"[] -> Boolean;
    False: "false"[] -> Boolean;
    NotChecked: "not-checked"[Any] -> Boolean;
    Number: "number"[Any] -> Number, .last_optional();
    Floor: "floor"[Number] -> Number;
    Ceiling: "ceiling"[Number] -> Number;
    Round: "round"[Number] -> Number;
    Abs: "abs"[Number] -> Number;
    Sum: "sum"[Any] -> Number;
    Min: "min"[Any] -> Number;
    Max: "max"[Any] -> Number;
    Castable: "castable"[String, String] -> Boolean;
    Instant: "instant"[String] -> Number;
    Now: "now"[] -> Number;
    IsUrl: "is-url"[String] -> Boolean;
    FileOf: "file-of"[Nodes] -> Nodes, .last_optional().testing_presence();
    Resolve: "resolve"[Any, Nodes] -> Nodes, .last_optional().needing(Needs::DOCUMENT);
    NearMiss: "near-miss"[Any, Nodes] -> Nodes, .last_optional().needing(Needs::DOCUMENT);
    HrefProblem: "href-problem"[Any, Nodes] -> String, .last_optional().needing(Needs::DOCUMENT);
    Checksum: "checksum"[Nodes, String] -> String;
    CanChecksum: "can-checksum"[String] -> Boolean;
    ChecksumsWithOtherLineEnds: "checksums-with-other-line-ends"[Nodes, String] -> Strings;
    DamagedEntries: "damaged-entries"[Nodes] -> Nodes;
    ContentType: "content-type"[Nodes] -> String;
    Xml: "xml"[Nodes] -> Nodes;
    XmlError: "xml-error"[Nodes] -> Nodes;
    Lines: "lines"[Nodes] -> Nodes;
    RowDifference: "row-difference"[Nodes, Nodes] -> Nodes;
    XsdErrors: "xsd-errors"[Nodes] -> Nodes, .last_optional();
    XsdSchemas: "xsd-schemas"[Nodes] -> Nodes, .last_optional();
    XsdFaults: "xsd-faults"[Nodes] -> Nodes, .last_optional();
    XsdSubject: "xsd-subject"[Nodes] -> Nodes, .last_optional();
    Package: "package"[] -> Nodes, .variable();
    Folder: "folder"[] -> Nodes, .variable().needing(Needs::DOCUMENT);
    PackageMets: "package-mets"[] -> Nodes, .variable().reading(&[Kind::PackageMets]);
    RepresentationMets: "representation-mets"[] -> Nodes, .variable().reading(&[Kind::RepresentationMets]);
}

impl Builtin {
    const fn new(
        id: BuiltinId,
        name: &'static str,
        parameters: &'static [Type],
        returns: Type,
    ) -> Self {
        Self {
            id,
            name,
            parameters,
            required: parameters.len(),
            is_variadic: false,
            is_variable: false,
            returns,
            needs: Needs::NOTHING,
            reads: &[],
            flags: None,
            tests_presence: false,
            part_of_name: None,
        }
    }

    const fn last_optional(self) -> Self {
        Self {
            required: self.required - 1,
            ..self
        }
    }

    const fn variadic(self) -> Self {
        Self {
            is_variadic: true,
            ..self
        }
    }

    const fn variable(self) -> Self {
        Self {
            is_variable: true,
            ..self
        }
    }

    const fn needing(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    const fn reading(self, reads: &'static [Kind]) -> Self {
        Self { reads, ..self }
    }

    const fn with_pattern(self, flags: usize) -> Self {
        Self {
            flags: Some(flags),
            ..self
        }
    }

    const fn testing_presence(self) -> Self {
        Self {
            tests_presence: true,
            ..self
        }
    }

    const fn naming(self, part: NamePart) -> Self {
        Self {
            part_of_name: Some(part),
            ..self
        }
    }

    pub fn functions() -> impl Iterator<Item = &'static Self> {
        TABLE.iter().filter(|builtin| !builtin.is_variable)
    }

    pub fn variables() -> impl Iterator<Item = &'static Self> {
        TABLE.iter().filter(|builtin| builtin.is_variable)
    }

    pub fn function_named(name: &str) -> Option<&'static Self> {
        Self::functions().find(|function| function.name == name)
    }

    pub fn variable_named(name: &str) -> Option<&'static Self> {
        Self::variables().find(|variable| variable.name == name)
    }
}
