//! Holds the evaluator to two references: sxd-xpath for what XPath 1.0 means, and its own
//! unoptimised run.
//!
//! sxd departs from section 3.4 of XPath 1.0 in two places: it reads `!=` on nodes as `not(=)`, and
//! its `<` and `>` look at the number of the first node only. Those forms are kept from it, and
//! tested against the section's text.

mod generator;
mod optimiser;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use sxd_xpath::nodeset::Node as SxdNode;

use self::generator::Generator;
use super::Evaluator;
use super::value::Value;
use crate::engine::check::{CheckOptions, with_environment};
use crate::language::compile::{CompileOptions, Profile, built_in_names};
use crate::language::syntax::{
    Comparison, Expression, ExpressionKind, ItemKind, NodeTest, Operator, Statement, StatementKind,
    Step,
};
use crate::read::package::Package;
use crate::read::xml::{self, Document, Node, NodeKind};

const PREFIXES: [(&str, &str); 5] = [
    ("p", "urn:p"),
    ("csip", "https://DILCIS.eu/XML/METS/CSIPExtensionMETS"),
    ("sip", "https://DILCIS.eu/XML/METS/SIPExtensionMETS"),
    ("xlink", "http://www.w3.org/1999/xlink"),
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
];
const XPATH_FUNCTIONS: &str = "last position count local-name namespace-uri string concat starts-with contains \
    substring-before substring-after substring string-length normalize-space translate boolean not true false number \
    sum floor ceiling round";

/// A result in a form that both sides can give. Nodes in document order are sorted anew, since the
/// order of attributes is free.
#[derive(Debug, PartialEq)]
enum Shown {
    Scalar(String),
    Nodes(Vec<String>),
    NoValue,
}

fn shown(value: &Value<'_>) -> Shown {
    let address = |node: &Node<'_>| {
        let step = |node: Node<'_>| match node.kind() {
            NodeKind::Attribute => format!("@{}", node.local_name()),
            _ => node.preceding_siblings().count().to_string(),
        };
        node.ancestors_or_self()
            .map(step)
            .collect::<Vec<_>>()
            .join("<")
    };
    match value.nodes() {
        Some(nodes) if nodes.is_sorted_by(|one, next| one < next) => {
            sorted(nodes.iter().map(address))
        }
        Some(nodes) => Shown::Nodes(nodes.iter().map(address).collect()),
        None => Shown::Scalar(format!(
            "{:?} {:?}",
            value.ty(),
            value.texts().collect::<Vec<_>>()
        )),
    }
}

fn sorted(addresses: impl Iterator<Item = String>) -> Shown {
    Shown::Nodes(addresses.collect::<BTreeSet<_>>().into_iter().collect())
}

fn shown_by_sxd(value: sxd_xpath::Value<'_>) -> Shown {
    let address = |node: SxdNode<'_>| {
        let step = |node: SxdNode<'_>| match node {
            SxdNode::Attribute(attribute) => format!("@{}", attribute.name().local_part()),
            _ => node.preceding_siblings().len().to_string(),
        };
        std::iter::successors(Some(node), SxdNode::parent)
            .map(step)
            .collect::<Vec<_>>()
            .join("<")
    };
    match value {
        sxd_xpath::Value::Nodeset(nodes) => sorted(nodes.iter().map(address)),
        sxd_xpath::Value::Boolean(truth) => shown(&truth.into()),
        sxd_xpath::Value::Number(number) => shown(&number.into()),
        sxd_xpath::Value::String(text) => shown(&text.into()),
    }
}

fn parse(text: &str) -> Document {
    xml::parse_text(text.to_owned(), "test.xml", None, &Default::default()).unwrap()
}

/// For each expression, its result at the root and at each element.
fn our_results(expressions: &[String], document: &Document, is_plain: bool) -> Vec<Vec<Shown>> {
    let prefixes = PREFIXES
        .map(|(prefix, uri)| format!("namespace {prefix} = \"{uri}\"\n"))
        .concat();
    let functions: String = expressions
        .iter()
        .enumerate()
        .map(|(n, text)| format!("define e{n}() = {text}\n"))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("profile test\n{prefixes}{functions}")).unwrap();
    let options = CompileOptions {
        plain_evaluation: is_plain,
        ..Default::default()
    };
    let profile = Profile::load(&[file.path().to_str().unwrap()], &options)
        .unwrap_or_else(|error| panic!("{error}"));
    with_environment(
        &Package::in_memory("test", BTreeMap::new()),
        &CheckOptions::default(),
        |environment| {
            let mut evaluator = Evaluator::new(&profile.program, environment);
            let elements = document
                .root()
                .descendants()
                .filter(|node| node.kind() == NodeKind::Element);
            let contexts: Vec<Node<'_>> =
                std::iter::once(document.root()).chain(elements).collect();
            let results = (0..expressions.len()).map(|n| {
                let mut functions = profile.program.functions.iter();
                let function = functions.find(|it| it.name == format!("e{n}")).unwrap();
                contexts
                    .iter()
                    .map(|node| evaluator.evaluate_at(&function.body, *node))
                    .map(|value| value.map_or(Shown::NoValue, |value| shown(&value)))
                    .collect()
            });
            results.collect()
        },
    )
}

fn assert_agrees_with_sxd(expressions: &[String], text: &str) {
    let package = sxd_document::parser::parse(text).unwrap();
    let factory = sxd_xpath::Factory::new();
    let mut context = sxd_xpath::Context::new();
    PREFIXES
        .iter()
        .for_each(|(prefix, uri)| context.set_namespace(prefix, uri));
    let mut contexts = Vec::new();
    let mut pending = vec![SxdNode::from(package.as_document().root())];
    while let Some(node) = pending.pop() {
        pending.extend(
            node.children()
                .into_iter()
                .rev()
                .filter(|child| child.element().is_some()),
        );
        contexts.push(node);
    }
    let mut differences = Vec::new();
    for (expression, ours) in expressions
        .iter()
        .zip(our_results(expressions, &parse(text), false))
    {
        let compiled = factory
            .build(expression)
            .unwrap_or_else(|error| panic!("{expression}: {error}"))
            .unwrap();
        let theirs = contexts
            .iter()
            .map(|node| shown_by_sxd(compiled.evaluate(&context, *node).expect(expression)));
        if let Some((node, (ours, theirs))) = ours
            .iter()
            .zip(theirs)
            .enumerate()
            .find(|(_, (ours, theirs))| *ours != theirs)
        {
            differences.push(format!(
                "{expression}\n  at element {node}: {ours:?}, but sxd gives {theirs:?}"
            ));
        }
    }
    differences.sort_by_key(String::len);
    assert!(
        differences.is_empty(),
        "{} differ on {text}\n{}",
        differences.len(),
        differences[..differences.len().min(8)].join("\n")
    );
}

#[test]
fn generated_expressions_agree_with_sxd() {
    for seed in 0..6 {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            variables: None,
        };
        let document = generator.element(2, 4);
        let expressions: Vec<String> = (0..400).map(|count| generator.any(1 + count % 3)).collect();
        assert_agrees_with_sxd(&expressions, &document);
    }
}

/// Equality has short cuts for several kinds of operand.
#[test]
fn each_pair_of_operands_is_equal_as_in_sxd() {
    let operands = [
        "@x",
        "@y",
        ".",
        "*",
        "*/@x",
        "local-name()",
        "''",
        "'1'",
        "'a'",
        "1",
        "true()",
        "false()",
    ];
    let pairs = operands
        .iter()
        .flat_map(|left| operands.map(|right| format!("{left} = {right}")));
    let expressions: Vec<String> = pairs
        .flat_map(|pair| [format!("count(@*[{pair}])"), pair])
        .collect();
    assert_agrees_with_sxd(
        &expressions,
        "<a x='a'><a x=''/><b x='1.0'>1</b><b y='1'>a</b><c/></a>",
    );
}

/// Each expression with the strings that it gives, separated by `|`.
#[test]
fn expressions_beyond_sxd_give_the_specified_values() {
    let cases = [
        ("//@missing != 'a'", "false"),
        ("//@x != 1 and //@x = 1", "true"),
        ("/r/a[1]/@x != /r/a[3]/@x", "false"),
        ("//@x > 1 and //@x < //@x and not(//@x > 2)", "true"),
        ("//missing < true()", "true"),
        ("//b >= true()", "true"),
        (
            "//b/(@e = true(), @e[. = true()] = '', @missing = false(), '' = true(), name() = true())",
            "true|true|true|false|true",
        ),
        ("number('1e3')", "1000"),
        ("if //missing then 'yes' else 'no'", "no"),
        ("every $x in //@x satisfies $x < 3", "true"),
        ("some $x in () satisfies true()", "false"),
        ("('b', //a[1]/@x, 2 div 4)", "b|1|0.5"),
        ("tokenize(' 1  3 ')[not(. = //@x)]", "3"),
        ("tokenize('a,,b', ',')", "a||b"),
        ("//a/concat(@x, position())", "11|22|13"),
        ("/r/(b | a[2])/name()", "a|b"),
        ("(//b, //a[2], //b)/./name()", "a|b"),
        ("round-half-to-even(1e308, -400)", "0"),
        (
            "count(distinct-values((QName('u', 'p:a'), QName('u', 'q:a'), QName('v', 'a'))))",
            "2",
        ),
        (
            "count(//a except //a[@x = 1]) + count(/r/* intersect //b)",
            "2",
        ),
        ("/r/a[1] is //a[@x = 1][1]", "true"),
        ("/r/a[1] is /r/a[3]", "false"),
        ("distinct-values(//@x)", "1|2"),
        ("duplicates(//@x)/path()", "/r/a[3]/@x"),
        (r"replace('a-b', '(\w)-(\w)', '$2x$1\$')", "bxa$"),
        ("matches('Ä', '^ä$', 'i')", "true"),
        (
            "string-join((upper-case('ß'), lower-case('Ä')), '''')",
            "SS'ä",
        ),
        (
            "(min(//@x), max(//@x), max(()), abs(-1), index-of(('a', 'b'), 'b'))",
            "1|2|NaN|1|2",
        ),
        (
            "(exists(''), empty(()), ends-with('ab', 'b'), nearest('mdref', ('mdRef', 'file')))",
            "true|true|true|mdRef",
        ),
        (
            "(castable('+1', 'long'), castable('-0', 'positiveInteger'), castable('a:b', 'NCName'))",
            "true|false|false",
        ),
        (
            "(is-url('https://example.org/a'), is-url('a/b'), percent-decode('%C3%A4'))",
            "true|false|ä",
        ),
        (
            "(line(//b), name(//*:b), count(//b[lang('de')]), instant('1970-01-01T00:01:00Z'))",
            "2|b|1|60",
        ),
    ];
    let document =
        parse("<r><a x='1'/><a x='2'/><a x='1'/>\n<b xml:lang='de-CH' e=''>text</b></r>");
    let expressions = cases.map(|(expression, _)| format!("string-join({expression}, '|')"));
    for ((expression, expected), results) in
        cases
            .iter()
            .zip(our_results(&expressions, &document, false))
    {
        assert_eq!(results[0], shown(&(*expected).into()), "{expression}");
    }
}

fn operands(expression: &Expression) -> Vec<&Expression> {
    match &expression.kind {
        ExpressionKind::Call { arguments, .. } | ExpressionKind::Sequence(arguments) => {
            arguments.iter().collect()
        }
        ExpressionKind::Signed { operand, .. } | ExpressionKind::Typed { operand, .. } => {
            vec![operand]
        }
        ExpressionKind::Binary(_, sides) => sides.iter().collect(),
        ExpressionKind::If(parts) => parts.iter().collect(),
        ExpressionKind::Bound {
            variables, body, ..
        } => variables
            .iter()
            .map(|(_, value)| value)
            .chain([&**body])
            .collect(),
        ExpressionKind::Filter { items, predicates } => {
            predicates.iter().chain([&**items]).collect()
        }
        ExpressionKind::Path { start, steps } => {
            let inner = steps.iter().flat_map(|step| match step {
                Step::Axis { predicates, .. } => predicates.as_slice(),
                Step::Map(each) => std::slice::from_ref(each),
            });
            inner.chain(start.as_deref()).collect()
        }
        _ => Vec::new(),
    }
}

fn is_xpath_1(expression: &Expression) -> bool {
    let is_plain_step = |step: &Step| match step {
        Step::Axis {
            test:
                NodeTest::Name {
                    prefix: Some(prefix),
                    ..
                },
            ..
        } => PREFIXES.iter().any(|known| known.0 == prefix),
        step => matches!(step, Step::Axis { .. }),
    };
    let is_plain = match &expression.kind {
        ExpressionKind::Call { name, .. } => XPATH_FUNCTIONS
            .split_whitespace()
            .any(|known| known == name.text),
        ExpressionKind::Binary(Operator::Compare(Comparison::NotEqual), sides) => {
            sides.iter().all(|side| {
                !matches!(
                    side.kind,
                    ExpressionKind::Path { .. } | ExpressionKind::Filter { .. }
                )
            })
        }
        ExpressionKind::Binary(operator, _) => "or and = != < <= > >= + - * div mod |"
            .split(' ')
            .any(|plain| plain == operator.spelling()),
        ExpressionKind::Path { steps, .. } => steps.iter().all(is_plain_step),
        ExpressionKind::Filter { items, .. } => !matches!(
            items.kind,
            ExpressionKind::Call { .. } | ExpressionKind::String(_) | ExpressionKind::Number(_)
        ),
        ExpressionKind::String(text) => !text.contains('"') && !text.contains('\''),
        ExpressionKind::Variable(_) | ExpressionKind::Sequence(_) | ExpressionKind::If(_) => false,
        kind => !matches!(
            kind,
            ExpressionKind::Bound { .. } | ExpressionKind::Typed { .. }
        ),
    };
    is_plain && operands(expression).into_iter().all(is_xpath_1)
}

fn expressions_of(statements: &[Statement]) -> Vec<&Expression> {
    let all = statements
        .iter()
        .flat_map(|statement| match &statement.kind {
            StatementKind::For { items, body, .. } => [vec![items], expressions_of(body)].concat(),
            StatementKind::When { condition, body } => [
                vec![condition],
                expressions_of(body.as_deref().unwrap_or_default()),
            ]
            .concat(),
            StatementKind::Let { value, .. } => vec![value],
            StatementKind::Check(check) => check.at.iter().chain([&check.test]).collect(),
            StatementKind::Apply(apply) => apply.arguments.iter().collect(),
            StatementKind::Manual(_) => Vec::new(),
        });
    all.collect()
}

#[test]
fn the_plain_expressions_of_the_built_in_profiles_agree_with_sxd() {
    use crate::language::syntax::Definition::{Function, Let, Param, Template};
    let mut plain = BTreeSet::new();
    for name in built_in_names() {
        let profile = Profile::load(&[name], &CompileOptions::default()).unwrap();
        for (file, item) in profile.layers.last().unwrap().items() {
            let mut pending = match &item.kind {
                ItemKind::Rule(rule) | ItemKind::Replace(rule) => rule
                    .sections
                    .iter()
                    .flat_map(|section| expressions_of(&section.statements))
                    .collect(),
                ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) => {
                    match &declared.definition {
                        Let(body) | Param(body) | Function { body, .. } => vec![body],
                        Template { body, .. } => expressions_of(body),
                        _ => Vec::new(),
                    }
                }
                ItemKind::Detect { condition, .. } => vec![condition],
                _ => Vec::new(),
            };
            while let Some(expression) = pending.pop() {
                match &expression.kind {
                    ExpressionKind::String(_)
                    | ExpressionKind::Number(_)
                    | ExpressionKind::Root => {}
                    _ if is_xpath_1(expression) => {
                        plain.insert(file.site(expression.span).quoted());
                    }
                    _ => pending.extend(operands(expression)),
                }
            }
        }
    }
    assert!(
        plain.len() > 300,
        "only {} expressions were found",
        plain.len()
    );
    let expressions: Vec<String> = plain.into_iter().collect();
    // sxd has no default namespace for names, so both sides read the files without theirs.
    let default_namespace = regex::Regex::new(r#"xmlns="[^"]*""#).unwrap();
    for path in [
        "harbour/METS.xml",
        "harbour-faulty/representations/rep1/METS.xml",
        "harbour-database/header/metadata.xml",
    ] {
        let text =
            std::fs::read_to_string(format!("{}/examples/{path}", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        assert_agrees_with_sxd(&expressions, &default_namespace.replace(&text, ""));
    }
}
