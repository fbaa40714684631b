//! Every built-in function and variable. The compiler, its messages and docs/functions.md read this.

use super::{Builtin, NamePart, Parameter};
use crate::language::atomic::AtomicType;
use crate::language::compile::ir::{ItemType, Needs, SequenceType, Test, Type};
use crate::language::syntax::{KindTest, Occurrence};
use crate::read::documents::Kind;

macro_rules! parameter_types {
    ($($name:ident = $occurrence:ident $item:expr;)*) => {$(
        static $name: SequenceType = SequenceType { item: $item, occurrence: Occurrence::$occurrence };
    )*};
}

parameter_types! {
    ITEMS = AnyNumber ItemType::Any;
    ITEM = Optional ItemType::Any;
    NODES = AnyNumber ItemType::Node(Test::Node);
    NODE = Optional ItemType::Node(Test::Node);
    ONE_NODE = One ItemType::Node(Test::Node);
    ONE_ELEMENT = One ItemType::Node(Test::Kind(KindTest::Element, None));
    VALUES = AnyNumber ItemType::Atomic(AtomicType::AnyAtomic);
    VALUE = Optional ItemType::Atomic(AtomicType::AnyAtomic);
    ONE_VALUE = One ItemType::Atomic(AtomicType::AnyAtomic);
    TEXTS = AnyNumber ItemType::Atomic(AtomicType::String);
    TEXT = Optional ItemType::Atomic(AtomicType::String);
    ONE_TEXT = One ItemType::Atomic(AtomicType::String);
    NUMBER = Optional ItemType::Atomic(AtomicType::Numeric);
    ONE_DOUBLE = One ItemType::Atomic(AtomicType::Double);
    INTEGERS = AnyNumber ItemType::Atomic(AtomicType::Integer);
    ONE_INTEGER = One ItemType::Atomic(AtomicType::Integer);
    DATE_TIME = Optional ItemType::Atomic(AtomicType::DateTime);
    DATE = Optional ItemType::Atomic(AtomicType::Date);
    TIME = Optional ItemType::Atomic(AtomicType::Time);
    DURATION = Optional ItemType::Atomic(AtomicType::Duration);
    ZONE = Optional ItemType::Atomic(AtomicType::DayTimeDuration);
    QNAME = Optional ItemType::Atomic(AtomicType::QName);
}

/// Makes the table, and an enum that the evaluator must match in full. Each summary serves the
/// entries in the braces after it. The parameters after a `;` are optional.
macro_rules! builtins {
    ($($topic:literal: $($summary:literal {$(
        $id:ident = $name:literal($($parameter:ident: $ty:ident),* $(; $($optional:ident: $optional_ty:ident),+)?)
            -> $returns:ident $(.$property:ident($($value:expr)?))*;
    )+})+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum BuiltinId { $($($($id,)+)+)* }

        pub(super) static TABLE: &[Builtin] = &[$($($(
            Builtin {
                id: BuiltinId::$id,
                name: $name,
                summary: $summary,
                #[cfg(test)]
                topic: $topic,
                parameters: &[
                    $(Parameter { name: stringify!($parameter), ty: &$ty },)*
                    $($(Parameter { name: stringify!($optional), ty: &$optional_ty },)+)?
                ],
                required: <[&str]>::len(&[$(stringify!($parameter)),*]),
                is_variadic: false,
                is_variable: false,
                returns: Type::$returns,
                may_be_empty: false,
                passes_items_on: false,
                needs: Needs::NOTHING,
                takes_href: false,
                reads: &[],
                flags: None,
                tests_presence: false,
                part_of_name: None,
            }$(.$property($($value)?))*,
        )+)+)*];
    };
}

builtins! {
    "Texts":
    "The value as text" {
        String = "string"(; item: ITEM) -> String;
    }
    "The texts, joined. `a || b` is the same" {
        Concat = "concat"(text: VALUE, text: VALUE) -> String.variadic();
    }
    "The items as texts, with the separator between them" {
        StringJoin = "string-join"(items: TEXTS; separator: ONE_TEXT) -> String;
    }
    "Whether the text has the part there" {
        StartsWith = "starts-with"(text: TEXT, part: TEXT) -> Boolean;
        EndsWith = "ends-with"(text: TEXT, part: TEXT) -> Boolean;
        Contains = "contains"(text: TEXT, part: TEXT) -> Boolean;
    }
    "The text on that side of the first mark, or `\"\"`" {
        SubstringBefore = "substring-before"(text: TEXT, mark: TEXT) -> String;
        SubstringAfter = "substring-after"(text: TEXT, mark: TEXT) -> String;
    }
    "The characters from that position on. The first is 1" {
        Substring = "substring"(text: TEXT, start: ONE_DOUBLE; length: ONE_DOUBLE) -> String;
    }
    "The number of characters" {
        StringLength = "string-length"(; text: TEXT) -> Number;
    }
    "The words, with one space between them" {
        NormalizeSpace = "normalize-space"(; text: TEXT) -> String;
    }
    "The text with its accents composed, to compare it with a file name; or in the form `NFD`, `NFKC` or `NFKD`" {
        NormalizeUnicode = "normalize-unicode"(text: TEXT; form: ONE_TEXT) -> String;
    }
    "The text in that case" {
        LowerCase = "lower-case"(text: TEXT) -> String;
        UpperCase = "upper-case"(text: TEXT) -> String;
    }
    "The text with each character of `from` replaced by that of `to`, or dropped" {
        Translate = "translate"(text: TEXT, from: ONE_TEXT, to: ONE_TEXT) -> String;
    }
    "Whether the [pattern](expressions.md#regular-expressions) occurs in the text" {
        Matches = "matches"(text: TEXT, pattern: ONE_TEXT; flags: ONE_TEXT) -> Boolean.with_pattern(2);
    }
    "The text with each match replaced. `$1` is the first group" {
        Replace = "replace"(text: TEXT, pattern: ONE_TEXT, with: ONE_TEXT; flags: ONE_TEXT) -> String.with_pattern(3);
    }
    "The parts between the matches; without a pattern, the words" {
        Tokenize = "tokenize"(text: TEXT; pattern: ONE_TEXT, flags: ONE_TEXT) -> Strings.with_pattern(2);
    }
    "-1, 0 or 1, by code points" {
        Compare = "compare"(text: TEXT, other: TEXT) -> Number.or_nothing();
    }
    "Whether they have the same code points" {
        CodepointEqual = "codepoint-equal"(text: TEXT, other: TEXT) -> Boolean.or_nothing();
    }
    "A text as numbers, and back" {
        StringToCodepoints = "string-to-codepoints"(text: TEXT) -> Atomics;
        CodepointsToString = "codepoints-to-string"(numbers: INTEGERS) -> String;
    }
    "The URI of the order by code points, which is the only one" {
        DefaultCollation = "default-collation"() -> String;
    }
    "The candidate that the text is a near miss of, or `\"\"`" {
        Nearest = "nearest"(text: TEXT, candidates: VALUES) -> String;
    }
    "The text with the escapes of that SIARD version, such as `\\u0020`, decoded" {
        SiardDecode = "siard-decode"(text: TEXT, version: TEXT) -> String;
    };

    "Truth":
    "That truth value" {
        True = "true"() -> Boolean;
        False = "false"() -> Boolean;
    }
    "What the items count as in a condition, and its opposite" {
        Boolean = "boolean"(items: ITEMS) -> Boolean.testing_presence();
        Not = "not"(items: ITEMS) -> Boolean.testing_presence();
    }
    "Whether the text is a value of that type of XML Schema, as `castable as` tells, but with the type as a text" {
        Castable = "castable"(text: TEXT, type: ONE_TEXT) -> Boolean;
    }
    "Stops the check and makes the rule `not-checked`, unless it has findings: `when @complete = \"true\" or not-checked(\"…\")`" {
        NotChecked = "not-checked"(reason: VALUE) -> Boolean;
    }
    "Stops the check with a finding that the rule cannot be evaluated" {
        Error = "error"(; code: QNAME, description: ONE_TEXT, items: ITEMS) -> Any;
    };

    "Numbers":
    "The value as an `xs:double`, or NaN" {
        Number = "number"(; value: VALUE) -> Number;
    }
    "As in mathematics. `round` takes a half upwards" {
        Abs = "abs"(number: NUMBER) -> Number.or_nothing();
        Floor = "floor"(number: NUMBER) -> Number.or_nothing();
        Ceiling = "ceiling"(number: NUMBER) -> Number.or_nothing();
        Round = "round"(number: NUMBER) -> Number.or_nothing();
    }
    "The number rounded to so many digits after the point" {
        RoundHalfToEven = "round-half-to-even"(number: NUMBER; digits: ONE_INTEGER) -> Number.or_nothing();
    }
    "The sum of numbers or durations; of no items, `zero` or else 0" {
        Sum = "sum"(values: VALUES; zero: VALUE) -> Atomics;
    }
    "The mean of numbers or durations" {
        Avg = "avg"(values: VALUES) -> Atomics;
    }
    "The least or greatest value. By default texts are read as numbers, and no items give NaN" {
        Min = "min"(values: VALUES) -> Atomics;
        Max = "max"(values: VALUES) -> Atomics;
    };

    "Sequences":
    "The number of items" {
        Count = "count"(items: ITEMS) -> Number;
    }
    "Whether there is any item, or none" {
        Exists = "exists"(items: ITEMS) -> Boolean.testing_presence();
        Empty = "empty"(items: ITEMS) -> Boolean.testing_presence();
    }
    "The position of the context item, and the number of items that it is among" {
        Position = "position"() -> Number.needing(Needs::POSITION);
        Last = "last"() -> Number.needing(Needs::POSITION);
    }
    "By default the position of the first equal item, or 0 if there is none. Under `xpath 2.0`, all such positions" {
        IndexOf = "index-of"(values: VALUES, value: ONE_VALUE) -> Atomics;
    }
    "Each value once, in the order in which they first occur" {
        DistinctValues = "distinct-values"(values: VALUES) -> Atomics.passing_items_on();
    }
    "The nodes whose value an earlier one has" {
        Duplicates = "duplicates"(nodes: NODES) -> Nodes;
    }
    "The items, with each node replaced by its value" {
        Data = "data"(items: ITEMS) -> Atomics.passing_items_on();
    }
    "The items from that position on" {
        Subsequence = "subsequence"(items: ITEMS, start: ONE_DOUBLE; length: ONE_DOUBLE) -> Any.passing_items_on();
    }
    "The items with others before that position, or without the one there" {
        InsertBefore = "insert-before"(items: ITEMS, position: ONE_INTEGER, others: ITEMS) -> Any;
        Remove = "remove"(items: ITEMS, position: ONE_INTEGER) -> Any.passing_items_on();
    }
    "The items backwards, or as they are" {
        Reverse = "reverse"(items: ITEMS) -> Any.passing_items_on();
        Unordered = "unordered"(items: ITEMS) -> Any.passing_items_on();
    }
    "The items if there are that many. Otherwise the rule cannot be evaluated" {
        ZeroOrOne = "zero-or-one"(items: ITEMS) -> Any.passing_items_on();
        ExactlyOne = "exactly-one"(items: ITEMS) -> Any.passing_items_on();
        OneOrMore = "one-or-more"(items: ITEMS) -> Any.passing_items_on();
    }
    "Whether both have equal values, and nodes of the same names and content, in the same order" {
        DeepEqual = "deep-equal"(items: ITEMS, others: ITEMS) -> Boolean;
    };

    "Dates and durations":
    "The start of the package's check, in UTC" {
        CurrentDateTime = "current-dateTime"() -> Atomics;
        CurrentDate = "current-date"() -> Atomics;
        CurrentTime = "current-time"() -> Atomics;
    }
    "`PT0S`: a value without a time zone is taken to be in UTC" {
        ImplicitTimezone = "implicit-timezone"() -> Atomics;
    }
    "That time on that day" {
        DateTime = "dateTime"(date: DATE, time: TIME) -> Atomics;
    }
    "That field of an `xs:dateTime`" {
        YearFromDateTime = "year-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        MonthFromDateTime = "month-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        DayFromDateTime = "day-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        HoursFromDateTime = "hours-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        MinutesFromDateTime = "minutes-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        SecondsFromDateTime = "seconds-from-dateTime"(value: DATE_TIME) -> Number.or_nothing();
        TimezoneFromDateTime = "timezone-from-dateTime"(value: DATE_TIME) -> Atomics;
    }
    "That field of an `xs:date`" {
        YearFromDate = "year-from-date"(value: DATE) -> Number.or_nothing();
        MonthFromDate = "month-from-date"(value: DATE) -> Number.or_nothing();
        DayFromDate = "day-from-date"(value: DATE) -> Number.or_nothing();
        TimezoneFromDate = "timezone-from-date"(value: DATE) -> Atomics;
    }
    "That field of an `xs:time`" {
        HoursFromTime = "hours-from-time"(value: TIME) -> Number.or_nothing();
        MinutesFromTime = "minutes-from-time"(value: TIME) -> Number.or_nothing();
        SecondsFromTime = "seconds-from-time"(value: TIME) -> Number.or_nothing();
        TimezoneFromTime = "timezone-from-time"(value: TIME) -> Atomics;
    }
    "That field of a duration, once 12 months are a year, 24 hours a day, and so on" {
        YearsFromDuration = "years-from-duration"(value: DURATION) -> Number.or_nothing();
        MonthsFromDuration = "months-from-duration"(value: DURATION) -> Number.or_nothing();
        DaysFromDuration = "days-from-duration"(value: DURATION) -> Number.or_nothing();
        HoursFromDuration = "hours-from-duration"(value: DURATION) -> Number.or_nothing();
        MinutesFromDuration = "minutes-from-duration"(value: DURATION) -> Number.or_nothing();
        SecondsFromDuration = "seconds-from-duration"(value: DURATION) -> Number.or_nothing();
    }
    "The same instant in another zone, or in UTC. The zone `()` takes the zone away" {
        AdjustDateTimeToTimezone = "adjust-dateTime-to-timezone"(value: DATE_TIME; zone: ZONE) -> Atomics;
        AdjustDateToTimezone = "adjust-date-to-timezone"(value: DATE; zone: ZONE) -> Atomics;
        AdjustTimeToTimezone = "adjust-time-to-timezone"(value: TIME; zone: ZONE) -> Atomics;
    }
    "A date or dateTime, and the start of the package's check, in seconds since 1970. Other text gives NaN" {
        Instant = "instant"(text: TEXT) -> Number;
        Now = "now"() -> Number;
    };

    "Nodes and names":
    "That part of the node's name" {
        Name = "name"(; node: NODE) -> String.naming(NamePart::Qualified);
        LocalName = "local-name"(; node: NODE) -> String.naming(NamePart::Local);
        NamespaceUri = "namespace-uri"(; node: NODE) -> String.naming(NamePart::Namespace);
    }
    "The node's name as an `xs:QName`" {
        NodeName = "node-name"(node: NODE) -> Atomics;
    }
    "The `xs:QName` that a text stands for in an element: `resolve-QName(@xsi:type, .) = xs:QName(\"premis:file\")`" {
        ResolveQName = "resolve-QName"(text: TEXT, element: ONE_ELEMENT) -> Atomics;
    }
    "The `xs:QName` with this namespace and name" {
        QName = "QName"(namespace: TEXT, name: ONE_TEXT) -> Atomics;
    }
    "That part of an `xs:QName`" {
        PrefixFromQName = "prefix-from-QName"(name: QNAME) -> String.or_nothing();
        LocalNameFromQName = "local-name-from-QName"(name: QNAME) -> String.or_nothing();
        NamespaceUriFromQName = "namespace-uri-from-QName"(name: QNAME) -> String.or_nothing();
    }
    "The prefixes that are bound in an element. That of the default namespace is `\"\"`" {
        InScopePrefixes = "in-scope-prefixes"(element: ONE_ELEMENT) -> Strings;
    }
    "The namespace that the prefix has in an element" {
        NamespaceUriForPrefix = "namespace-uri-for-prefix"(prefix: TEXT, element: ONE_ELEMENT) -> String.or_nothing();
    }
    "The root of the node's tree" {
        Root = "root"(; node: NODE) -> Nodes;
    }
    "An XPath to the node, and its line" {
        Path = "path"(; node: NODE) -> String;
        Line = "line"(; node: NODE) -> Number;
    }
    "A text that only this node has, to use as a key. `is` compares two nodes" {
        GenerateId = "generate-id"(; node: NODE) -> String;
    }
    "The node of the innermost `for` statement" {
        Current = "current"() -> Nodes.needing(Needs::CURRENT);
    }
    "Whether `xml:lang` gives the node this language" {
        Lang = "lang"(language: TEXT; node: ONE_NODE) -> Boolean.needing(Needs::ITEM);
    }
    "False for an element, since schemas give nodes no types" {
        Nilled = "nilled"(node: NODE) -> Boolean.or_nothing();
    };

    "URIs":
    "Whether the text is an absolute URL" {
        IsUrl = "is-url"(text: TEXT) -> Boolean;
    }
    "The text with `%XX` for what a part of a URI, a whole URI or HTML does not allow" {
        EncodeForUri = "encode-for-uri"(text: TEXT) -> String;
        IriToUri = "iri-to-uri"(text: TEXT) -> String;
        EscapeHtmlUri = "escape-html-uri"(text: TEXT) -> String;
    }
    "The text with `%XX` decoded" {
        PercentDecode = "percent-decode"(text: TEXT) -> String;
    }
    "The reference, resolved against an absolute URI" {
        ResolveUri = "resolve-uri"(reference: TEXT; base: ONE_TEXT) -> String.or_nothing();
    }
    "The path in the package of a root's document, and that of any node with `xml:base` applied" {
        DocumentUri = "document-uri"(node: NODE) -> String.or_nothing();
        BaseUri = "base-uri"(; node: NODE) -> String.or_nothing();
    }
    "Nothing, since a profile has no URI" {
        StaticBaseUri = "static-base-uri"() -> String.or_nothing();
    };

    "Across documents":
    "The package's root `<folder>`" {
        Package = "package"() -> Nodes.variable();
    }
    "The `<folder>` that holds the document being checked, or its SIARD file" {
        Folder = "folder"() -> Nodes.variable().needing(Needs::DOCUMENT);
    }
    "The root `/` of the package METS, as in `$package-mets/mets/@OBJID`; empty if there is none" {
        PackageMets = "package-mets"() -> Nodes.variable().reading(&[Kind::PackageMets]);
    }
    "The roots of the readable representation METS files" {
        RepresentationMets = "representation-mets"() -> Nodes.variable().reading(&[Kind::RepresentationMets]);
    }
    "The roots of the readable documents of that kind; with files, of those that come from them" {
        Documents = "documents"(kind: ONE_TEXT; files: NODES) -> Nodes;
    }
    "The files that the documents of that kind come from, readable or not" {
        FilesOf = "files-of"(kind: ONE_TEXT) -> Nodes;
    }
    "The file that holds the node: for a node inside a SIARD file, the SIARD file" {
        FileOf = "file-of"(; node: NODES) -> Nodes.testing_presence();
    }
    "The files that the hrefs name, each relative to its own document unless a folder is given" {
        Resolve = "resolve"(hrefs: ITEMS; folder: NODE) -> Nodes.taking_href();
    }
    "`\"\"`, or `backslashes`, `plus` or `encoded-slash` (the file is still resolved), or `case`, `missing`, `folder`, `outside` or `remote`" {
        HrefProblem = "href-problem"(href: ITEM; folder: NODE) -> String.taking_href();
    }
    "The files whose paths differ from the hrefs only in case" {
        NearMiss = "near-miss"(hrefs: ITEMS; folder: NODE) -> Nodes.taking_href();
    };

    "Files":
    "The digest in lower-case hex. Each file is read once for all rules" {
        Checksum = "checksum"(file: NODE, algorithm: TEXT) -> String;
    }
    "Whether it is MD5, SHA-1, SHA-256, SHA-384, SHA-512, CRC32 or Adler-32" {
        CanChecksum = "can-checksum"(algorithm: TEXT) -> Boolean;
    }
    "The digests that a text file would have with LF and with CRLF" {
        ChecksumsWithOtherLineEnds = "checksums-with-other-line-ends"(file: NODE, algorithm: TEXT) -> Strings;
    }
    "A `<problem>` for each entry that fails its size or CRC, in the ZIP package or SIARD file that holds the node. No entry is read twice for it. `not-checked` under `--quick`" {
        DamagedEntries = "damaged-entries"(node: NODE) -> Nodes;
    }
    "The media type that the first bytes show, such as `image/png`, or `\"\"`" {
        ContentType = "content-type"(file: NODE) -> String;
    }
    "The same at no extra read, from the bytes that came with the file's checksum, and only beyond doubt. Any markup is `text/xml`, any other text `text/plain`. `not-checked` under `--quick`" {
        SniffType = "sniff-type"(file: NODE) -> String;
    }
    "The namespace of the root element in those bytes, or `\"\"`" {
        SniffNamespace = "sniff-namespace"(file: NODE) -> String;
    }
    "The root of each parsed file" {
        Xml = "xml"(files: NODES) -> Nodes;
    }
    "An `<error message path line column>` for each file that cannot be parsed" {
        XmlError = "xml-error"(files: NODES) -> Nodes;
    }
    "A `<line path line>` element for each line of the text files" {
        Lines = "lines"(files: NODES) -> Nodes;
    }
    "The root of the XML document in a text, such as a cell's. A finding in it is placed at the text" {
        ParseXml = "parse-xml"(text: ITEM) -> Nodes;
    }
    "Why `parse-xml` fails on the text, or `\"\"`" {
        ParseXmlError = "parse-xml-error"(text: ITEM) -> String;
    }
    "The `<row>`s of a table of the SIARD file being checked, [for look-ups](siard-rows.md#looking-up-rows)" {
        Rows = "rows"(schema: ONE_TEXT, table: ONE_TEXT) -> Nodes.needing(Needs::DOCUMENT);
    }
    "The `<table>`, `<type>` or `<column>` of SIARD metadata that each `referencedTable`, `typeName`, `underType`, `referenced` or key's `column` names" {
        SiardDeclaration = "siard-declaration"(references: NODES) -> Nodes;
    }
    "The `<attribute>`s of a `<type>` of SIARD metadata, those that it inherits first" {
        SiardAttributes = "siard-attributes"(type: NODE) -> Nodes;
    }
    "A `<difference>` if two `<table>`s of SIARD metadata [do not hold the same rows](siard-rows.md#siard-preservation)" {
        RowDifference = "row-difference"(table: NODE, other: NODE) -> Nodes;
    };

    "XML schemas":
    "An `<error message path line column>` for each way in which the node's document breaks its schemas. Without a schema the rule is `not-checked`. A schema whose digest is `preferred` comes before others for its namespace" {
        XsdErrors = "xsd-errors"(; node: NODES, preferred: TEXTS) -> Nodes;
    }
    "A `<schema path namespace digest carried>` for each schema used for that document. `digest` is SHA-256 with line ends ignored; `carried` is `true` if it came from the package" {
        XsdSchemas = "xsd-schemas"(; node: NODES, preferred: TEXTS) -> Nodes;
    }
    "An `<error message path line column unsupported>` for each schema that was meant for that document and cannot be used. `unsupported` is `true` if the schema may be sound, as one past a limit" {
        XsdFaults = "xsd-faults"(; node: NODES, preferred: TEXTS) -> Nodes;
    }
    "The namespaces of that document for which a schema is given or carried" {
        XsdNamespaces = "xsd-namespaces"(; node: NODE) -> Strings;
    }
    "The node that an `<error>` of `xsd-errors` is about, to put a finding `at`" {
        XsdSubject = "xsd-subject"(; error: NODES) -> Nodes;
    };
}
