//! Generated profiles, with blanks and comments between any two tokens, keep their meaning and
//! settle at once.

use fastrand::Rng;

use super::format_profile;
use crate::base::limits::Limits;

fn formatted(text: &str) -> String {
    format_profile(text, Limits::DEFAULT.expression_depth)
        .unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

/// The grammar again, for writing. A word in capitals and angle brackets is replaced by one of its
/// choices; the first choice is the one that ends the recursion. `~` stands for a space within a
/// token.
const GRAMMAR: &[(&str, &[&str])] = &[
    (
        "<ITEM>",
        &[
            "profile <NAME> <PROSE>",
            "extends <NAME> , <STRING> , <NAME>",
            "include <STRING>",
            "template <NAME> ( $a ) { <BODY> help <PROSE> }",
            "detect <NAME> <EXPR>",
            "namespace <NAME> = <STRING>",
            "document <NAME> = <STRING> , <STRING> namespace <STRING>",
            "vocabulary <NAME> = ( <STRINGS> )",
            "override vocabulary <NAME> += ( <STRINGS> , )",
            "param <NAME> = <EXPR>",
            "let $v = <EXPR>",
            "override define <NAME> ( $a , $b ) = <EXPR>",
            "define <NAME> ( ) = <EXPR>",
            "disable <NAME> because <PROSE>",
            "override <NAME> { level <LEVEL> because <PROSE> from <NAME> title <PROSE> }",
            "override <NAME> { }",
            "rule <NAME> <LEVEL> <PROSE> { manual <PROSE> }",
            "rule <NAME> <LEVEL> <PROSE> { in <NAME> , <NAME> <BODY> help <PROSE> example fails in <NAME> <XML> }",
            "replace rule <NAME> <LEVEL> <PROSE> { refines <NAME> note <PROSE> in <NAME> <BODY> }",
        ],
    ),
    ("<BODY>", &["<STATEMENT>", "<STATEMENT> <BODY>"]),
    (
        "<STATEMENT>",
        &[
            "assert <EXPR>",
            "assert <LEVEL> <EXPR> at <EXPR> else <MESSAGE>",
            "require <EXPR> 1..n else <MESSAGE>",
            "require <EXPR> 0..1 at <EXPR>",
            "for <EXPR> { <BODY> }",
            "for $x in <EXPR> { <BODY> }",
            "when <EXPR>",
            "when <EXPR> { }",
            "let $v = <EXPR>",
        ],
    ),
    (
        "<EXPR>",
        &[
            "<PATH>",
            "<PATH>",
            "<EXPR> <OPERATOR> <EXPR>",
            "<PATH> <OPERATOR> <PATH> <OPERATOR> - <PATH>",
            "if <EXPR> then <EXPR> else <EXPR>",
            "if <PATH> then <PATH> else if <PATH> then <PATH> else <PATH>",
            "every $x in <EXPR> satisfies <EXPR>",
            "for $x in <EXPR> , $y in <PATH> return <EXPR>",
            "let $x := <EXPR> return let $y := <PATH> return <EXPR>",
            "( <PATH> <TYPE> ) <OPERATOR> ( - <PATH> <TYPE> )",
        ],
    ),
    (
        "<PATH>",
        &[
            "<STEP>",
            "<STEP>",
            "<STEP> / <STEP> // <STEP>",
            "/~<NAME> / <STEP>",
            "// <STEP>",
            "/\n",
        ],
    ),
    (
        "<STEP>",
        &[
            "@ <NAME>",
            "<NAME>",
            "<STRING>",
            "$v",
            "1.5",
            "..",
            "*:a",
            "ancestor~:: <NAME>",
            "<NAME> [ <EXPR> ] [ <EXPR> ]",
            "<NAME> ( <LIST> )",
            "( <LIST> , )",
            "( )",
        ],
    ),
    ("<LIST>", &["<EXPR>", "<EXPR> , <LIST>", "<STRINGS>"]),
    (
        "<STRINGS>",
        &[
            "<STRING>",
            "<STRING> , <STRINGS>",
            "<STRING> , <STRING> , <STRING> , <STRINGS>",
        ],
    ),
    (
        "<OPERATOR>",
        &[
            "=", "and", "or", "|", "-", "*", "<=", "except", "div", "||", "!", "to", "eq",
        ],
    ),
    (
        "<TYPE>",
        &[
            "cast as xs:date",
            "castable as xs:date ?",
            "instance of element ( a ) *",
            "treat as item ( ) +",
        ],
    ),
    ("<LEVEL>", &["MAY", "MUST", "SHOULD\n~NOT"]),
    (
        "<NAME>",
        &[
            "a",
            "file-group",
            "größe",
            "a-name-that-is-long-enough-to-fill-a-third-of-a-line",
        ],
    ),
    (
        "<STRING>",
        &[
            "\"\"",
            "'#~it''s'",
            "\"two\n~~lines\"",
            "\"漢字,~(and~a~value~that~takes~some~room)\"",
        ],
    ),
    ("<XML>", &["`<a/>`", "`<a>\n~#~<b/>~~\n</a>`"]),
    (
        "<PROSE>",
        &[
            "\"\"",
            "'~two~~spaces,\u{A0}~and\n\n~~lines~'",
            "\"some~\"\"words\"\"~that~go~on~and~on,~#~for~longer~than~any~line~can~hold,~however~little~it~is~\
             indented,~and~so~must~be~wrapped~somewhere\"",
        ],
    ),
    (
        "<MESSAGE>",
        &[
            "\"\"",
            "\"{ <EXPR> }~{ <PATH> }\"",
            "\"~{{a}}~~`{ <PATH> }`\n~is~not~what~was~expected,~which~takes~many~words~to~say,~more~than~fit~on~the~\
             line~that~it~starts~on~\"",
        ],
    ),
];

fn expand(template: &'static str, depth: usize, rng: &mut Rng, tokens: &mut Vec<String>) {
    for word in template.split(' ') {
        let (glued, symbol) = word
            .strip_prefix("/~")
            .map_or((false, word), |rest| (true, rest));
        let Some((_, choices)) = GRAMMAR.iter().find(|(name, _)| *name == symbol) else {
            tokens.push(word.replace('~', " "));
            continue;
        };
        let start = tokens.len();
        let is_recursive = choices.iter().any(|choice| choice.contains(" <"));
        let choice = if is_recursive && depth > 6 {
            0
        } else {
            rng.usize(..choices.len())
        };
        expand(choices[choice], depth + 1, rng, tokens);
        if glued {
            tokens[start].insert_str(0, "/ ");
        }
    }
}

fn tokens(rng: &mut Rng) -> Vec<String> {
    let mut tokens = Vec::new();
    for _ in 0..3 {
        expand("<ITEM>", 0, rng, &mut tokens);
    }
    tokens
}

fn joined(tokens: &[String], mut gap: impl FnMut() -> &'static str) -> String {
    tokens.iter().flat_map(|token| [gap(), token]).collect()
}

#[test]
fn generated_profiles_keep_their_meaning_and_comments_and_settle_at_once() {
    const GAPS: [&str; 12] = [
        " (: a, # :) ",
        " (: (: b :)\n\n c :)\n",
        "\n(:d:)(::) # e (:\n",
        "\n\n(: f\n:) ",
        "\n",
        "\t ",
        "\n\n\n",
        " # a, \"b\n",
        "\n#(\n",
        "\n\n  # c \n\n# d\n",
        "#{\n\n",
        "\u{A0}",
    ];
    for seed in 0..450 {
        let mut rng = Rng::with_seed(seed);
        let tokens = tokens(&mut rng);
        let rarity = [2, 10, 60][seed as usize % 3];
        let text = joined(&tokens, || {
            if rng.usize(..rarity) == 0 {
                GAPS[rng.usize(..GAPS.len())]
            } else {
                " "
            }
        });
        let once = formatted(&text);
        assert_eq!(formatted(&once), once, "seed {seed}:\n{text}");
    }
}

#[test]
fn bindings_types_and_comments_have_their_places() {
    let long = "a-name-that-is-long-enough-to-fill-a-third-of-a-line";
    let tidy = format!(
        "(: a (: nested :)\n\n   comment :)\n\
         let $a = a ! name() || -b cast as xs:int? instance of element(c)*  (: why :)\n\
         define f() =\n  \
           let $x := {long}\n  \
           return for $y in {long}\n  \
           return {long}\n"
    );
    let untidy = format!(
        "(: a (: nested :)\n\n   comment :) let $a=a!name()||- b cast  as xs:int ? instance of element( c ) *(: why :)\n\
         define f() = let $x:={long} return for $y in {long} return {long}"
    );
    assert_eq!(formatted(&untidy), tidy);
}

#[test]
fn the_layout_does_not_depend_on_spacing() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let tokens = tokens(&mut rng);
        let spread = joined(&tokens, || [" ", "   ", "\t"][rng.usize(..3)]);
        assert_eq!(
            formatted(&spread),
            formatted(&joined(&tokens, || " ")),
            "seed {seed}"
        );
    }
}

#[test]
fn the_meaning_includes_names_text_and_comments_but_no_places() {
    let meaning = |text| super::meaning_of(text, 50).unwrap();
    assert_eq!(
        meaning("let $a = f(b, 1,) # c"),
        meaning("\nlet $a=f( b,1 )\n# c")
    );
    for other in ["let $a = b - c # d", "let $a = b-c", "let $a = b-c # e"] {
        assert_ne!(meaning("let $a = b-c # d"), meaning(other));
    }
    assert_ne!(meaning("let $a = 'b c'"), meaning("let $a = 'b  c'"));
}

#[test]
fn the_main_files_of_the_built_in_profiles_settle_at_once() {
    let profiles = concat!(env!("CARGO_MANIFEST_DIR"), "/profiles");
    let folders = std::fs::read_dir(profiles).unwrap();
    let paths = folders.map(|folder| folder.unwrap().path().join("profile.rules"));
    let paths: Vec<_> = paths.filter(|path| path.exists()).collect();
    assert!(paths.len() > 5);
    for path in paths {
        let once = formatted(&std::fs::read_to_string(path).unwrap());
        assert_eq!(formatted(&once), once);
    }
}
