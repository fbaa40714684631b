//! The optimiser changes no value.

use fastrand::Rng;

use super::generator::Generator;
use super::{Shown, our_results, parse, shown};

#[test]
fn optimised_and_plain_evaluation_agree() {
    for seed in 0..4 {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            variables: Some(0),
        };
        let document = parse(&generator.element(1, 12));
        let mut expressions: Vec<String> =
            (0..150).map(|count| generator.any(1 + count % 3)).collect();
        generator.variables = Some(1);
        for _ in 0..100 {
            let items = generator.pick("//*,../*,//a,*,(//b | //c),/*/*");
            let predicate = generator.predicate(1);
            expressions.push(format!(
                "some $v0 in . satisfies count({items}[{predicate}]) mod 2 = 1"
            ));
        }
        let [optimised, plain] =
            [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
        for (expression, (optimised, plain)) in expressions.iter().zip(optimised.iter().zip(&plain))
        {
            assert_eq!(optimised, plain, "seed {seed}: {expression}");
            assert!(
                !plain.contains(&Shown::NoValue),
                "seed {seed}: {expression}"
            );
        }
    }
}

#[test]
fn a_predicate_is_evaluated_by_name_only_if_it_sees_nothing_else() {
    let predicates = [
        "name() = 'a'",
        "concat(local-name(..), '/', local-name()) = ('r/a', 'b/a', 'a/x')",
        "namespace-uri(.) != '' or name(..) = name()",
        "name(../..) = 'r'",
        "name(parent::*[@x = 1]) = 'a'",
        "name() = 'x' and . = 1",
        "name() = 'a' and @x = 1",
        "name() = 'a' and count(../*) = 1",
        "name() = 'a' and position() mod 2 = 0",
        "name() = 'a' and lang('de')",
        "name(if name() = 'a' then *[1] else ..) = 'a'",
        "string-length(name())",
    ];
    let group = "<a x='1'><a x='2'/></a><a xml:lang='de' x='2'><a/><b/></a><b><a x='1'/><p:a xmlns:p='urn:p'/></b>";
    let document = parse(&format!("<r>{}</r>", group.repeat(3)));
    let expressions =
        predicates.map(|predicate| format!("string-join((//* | //@*)[{predicate}]/path(), ' ')"));
    let [optimised, plain] =
        [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
    for (predicate, (optimised, plain)) in predicates.iter().zip(optimised.iter().zip(&plain)) {
        assert_eq!(optimised, plain, "{predicate}");
        assert_ne!(plain[0], shown(&"".into()), "{predicate}");
    }
}

#[test]
fn positions_are_those_that_counting_from_the_start_gives() {
    let group = "<a x='1'/>text<b x='x'><a/><a/></b><!-- -->";
    let document = parse(&format!("<r>{0}<c>{0}</c>{0}</r>", group.repeat(12)));
    let orders = ["//node() | //@*", "reverse(//*)", "(//b, //a, //b)", "/"];
    let counts = [
        "count(preceding-sibling::a)",
        "count(preceding-sibling::node())",
        "count(../preceding-sibling::*)",
        "count(*/preceding-sibling::*)",
        "count(preceding-sibling::*[@x = 1])",
        "(let $node := . return count($node/preceding-sibling::*))",
    ];
    let mut expressions: Vec<String> = orders
        .iter()
        .flat_map(|order| counts.map(|count| format!("({order}) ! {count}")))
        .collect();
    for index in [
        "$n",
        "$n - 1",
        "$n div 2",
        "$n * 50",
        "string($n)",
        "/r/@no",
        "$n = 2",
    ] {
        let selected = format!("(//a)[{index}]/path()");
        expressions.push(format!("for $n in 0 to 4 return {selected}"));
    }
    for expression in &mut expressions {
        *expression = format!("if (..) then '' else string-join(({expression}) ! string(.), ' ')");
    }
    let [optimised, plain] =
        [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
    for (expression, (optimised, plain)) in expressions.iter().zip(optimised.iter().zip(&plain)) {
        assert_eq!(optimised[0], plain[0], "{expression}");
        assert_ne!(plain[0], Shown::NoValue, "{expression}");
    }
}

#[test]
fn the_attributes_of_many_elements_are_chosen_by_name_as_one_by_one() {
    let group = "<a x='1' y='2'/><b x='2'><a y='1'/></b>";
    let document = parse(&format!("<r>{}</r>", group.repeat(400)));
    let expressions = [
        "name() = 'x' and name(..) = 'a'",
        "name() = 'x' and . = 1",
        "2",
    ]
    .map(|predicate| format!("string-join(self::r//*/@*[{predicate}]/path(), ' ')"));
    let [optimised, plain] =
        [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
    assert_eq!(optimised, plain);
    assert!(plain.iter().all(|values| values[1] != shown(&"".into())));
}

/// The texts are enough for a pattern to be tuned, and they repeat.
#[test]
fn texts_at_hand_and_kept_results_give_what_the_general_way_gives() {
    let conditions = [
        r"matches(., '^\s|\s$')",
        r"matches(@x, '^\w+$')",
        "matches(., 'Ä|K', 'i')",
        "matches('k', @x)",
        "starts-with(., 'k') or ends-with(@x, 'ä')",
        ". != @x",
        "normalize-space(@x) = ''",
        "normalize-space() != 'k k'",
        "let $text := . return $text = 'kk'",
        "tokenize(.)[. != 'k']",
        "words(string()) = 'K'",
        "is-known(string(@x))",
    ];
    let group =
        "<a x='k'>k</a><a x=' '> k  k</a><a x='ä'>ä</a><a>k<b/>k</a><a x=''/><a x='K'><!--k--></a>";
    let document = parse(&format!("<r>{}</r>", group.repeat(50)));
    let mut expressions = conditions
        .map(|condition| format!("count(self::r/a[{condition}])"))
        .to_vec();
    expressions[0] += "
        define words($text) = tokenize(upper-case($text)) ! translate(., 'Ä', 'A')
        define is-known($text) = some $word in words($text) satisfies $word = tokenize('A K')";
    let [optimised, plain] =
        [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
    for (condition, (optimised, plain)) in conditions.iter().zip(optimised.iter().zip(&plain)) {
        assert_eq!(optimised[1], plain[1], "{condition}");
        let unfit = [
            Shown::NoValue,
            shown(&0_usize.into()),
            shown(&300_usize.into()),
        ];
        assert!(!unfit.contains(&plain[1]), "{condition}");
    }
}

/// The optimiser may skip a part that has no value, but must not run into one.
#[test]
fn optimised_and_plain_evaluation_agree_on_sequences_and_types() {
    for seed in 0..4 {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            variables: Some(1),
        };
        let document = parse(&generator.element(1, 6));
        let expressions: Vec<String> = (0..150)
            .map(|count| {
                format!(
                    "for $v0 in . return {}",
                    generator.sequence(2 + count % 2, 'V')
                )
            })
            .collect();
        let [optimised, plain] =
            [false, true].map(|is_plain| our_results(&expressions, &document, is_plain));
        let with_values = plain
            .iter()
            .filter(|values| !values.contains(&Shown::NoValue));
        assert!(with_values.count() > expressions.len() / 2);
        for (expression, (optimised, plain)) in expressions.iter().zip(optimised.iter().zip(&plain))
        {
            for (optimised, plain) in optimised.iter().zip(plain) {
                assert!(
                    optimised == plain || *plain == Shown::NoValue,
                    "seed {seed}: {expression}\n{optimised:?}\n{plain:?}"
                );
            }
        }
    }
}
