use regex::Regex;

use super::PatternError::*;
use super::*;

fn xpath(flags: &str) -> Dialect {
    Dialect::XPath(flags.parse().unwrap())
}

fn extended(flags: &str) -> Dialect {
    Dialect::Extended(flags.parse().unwrap())
}

/// Each case has a pattern, a text that it matches as a whole, and one that it does not.
fn assert_tells_apart(dialect: Dialect, cases: &[[&str; 3]]) {
    for [pattern, matching, other] in cases {
        let translated = translate(pattern, dialect).unwrap();
        let whole = Regex::new(&format!("^(?:{translated})$")).unwrap();
        assert!(whole.is_match(matching), "{pattern} on {matching:?}");
        assert!(!whole.is_match(other), "{pattern} on {other:?}");
    }
}

const IN_EVERY_DIALECT: &[[&str; 3]] = &[
    [r"\i\c*", "ä·-1", "1a"],
    [r"\I\C", "1€", "a€"],
    [r"[\I]", "€", ":"],
    [r"\p{IsBasicLatin}+", "a~", "ä"],
    [r"[a\P{IsLatin-1Supplement}]", "€", "ä"],
    [r"\p{IsGreek}", "Ϣ", "ἀ"],
    [r"\p{IsPrivateUse}{2}", "\u{E000}\u{F0000}", "ab"],
    ["[a-z-[aeiou]]", "b", "e"],
    ["[^a-z-[0-9]]", "A", "1"],
    ["[a-z-[^a-c]]", "b", "d"],
    ["[a-z-[a-f-[c]]]x", "cx", "bx"],
    [r"[\c-[\i\-]]", "1", "-"],
    [r"\\i\[a-\[b\]\]", r"\i[a-[b]]", "a"],
];

#[test]
fn all_dialects_have_names_blocks_and_subtraction() {
    for dialect in [Dialect::Xsd, xpath(""), extended("")] {
        assert_tells_apart(dialect, IN_EVERY_DIALECT);
    }
}

#[test]
fn characters_and_classes_have_the_meaning_of_xsd() {
    let cases = [
        [r"a\sb", "a\tb", "a\u{A0}b"],
        [r"[\S]", "\u{2003}", " "],
        [r"\w+", "a+€", "_"],
        [r"[\W]", "_", "$"],
        [r"\d", "٢", "½"],
        [".", "\u{2028}", "\r"],
        ["^a$", "^a$", "a"],
        ["[a&&b]", "&", "c"],
        ["[a~~a]", "~", "b"],
        ["[+--[+]]", "-", ","],
        ["[-a][a-]", "--", "bb"],
        ["[:alpha:]", ":", "b"],
        ["[a^]# ", "^# ", "b# "],
        ["a|", "", "b"],
    ];
    assert_tells_apart(Dialect::Xsd, &cases);
}

#[test]
fn what_xsd_forbids_is_refused() {
    for (pattern, error) in [
        ("(?i)a", NothingToRepeat('?')),
        ("a*?", NothingToRepeat('?')),
        ("a{1}{2}", NothingToRepeat('{')),
        ("a{,2}", BadCount),
        ("a{2,1}", BadCount),
        ("a{9999999999}", CountTooLarge),
        ("(a", Unclosed('(')),
        ("[a", Unclosed('[')),
        ("a)(b", Unescaped(')')),
        ("[[:alpha:]]", Unescaped('[')),
        ("[a--b]", Unescaped('-')),
        (r"[\w-a]", Unescaped('-')),
        ("[^]", EmptyClass),
        ("[b-a]", BadRange),
        (r"[a-\d]", BadRange),
        ("[a-[b]c]", TextAfterSubtraction),
        (r"\b", UnknownEscape('b')),
        (r"\$", UnknownEscape('$')),
        (r"(a)\1", UnknownEscape('1')),
        (r"\pL", UnknownEscape('p')),
        (r"\p{Greek}", UnknownProperty("Greek".into())),
        ("\\", TrailingBackslash),
    ] {
        assert_eq!(translate(pattern, Dialect::Xsd), Err(error), "{pattern}");
    }
}

#[test]
fn xpath_has_anchors_reluctance_and_groups() {
    let translated = translate(r"^(\w+?)(.*)\$$", xpath("i")).unwrap();
    let groups = Regex::new(&translated).unwrap().captures("abc$").unwrap();
    assert_eq!(groups.extract().1, ["a", "bc"]);
    assert_eq!(translate(r"(a)\1", xpath("")), Err(BackReference));
    assert_eq!(translate("(?:a)", xpath("")), Err(NothingToRepeat('?')));
    assert_eq!("iq".parse::<Flags>(), Err(UnknownFlag('q')));
}

#[test]
fn flags_have_the_meaning_of_xpath() {
    assert_tells_apart(xpath("s"), &[["a.", "a\n", "a"]]);
    assert_tells_apart(xpath("m"), &[[r"a$\s^b", "a\nb", "a b"]]);
    assert_tells_apart(xpath("x"), &[[r"a b\ s[ ]#", "ab  #", "a b  #"]]);
    let cases = [
        ["k[A-Z]", "\u{212A}b", "k1"],
        ["[A-Z-[IO]]", "a", "i"],
        ["[^Q]", "a", "q"],
        [r"\p{Lu}", "A", "a"],
    ];
    assert_tells_apart(xpath("i"), &cases);
}

#[test]
fn the_extended_dialect_keeps_the_syntax_of_the_crates() {
    for pattern in [
        r"(?i)\w\s.\b(?<n>a)",
        r"\p{IsAlphabetic}\p{Greek}",
        "[a-z--[aeiou]][a&&[b]]",
        "[-[a]][a-[:digit:]][]-[a]b]",
        "a-[b]]",
        "(",
    ] {
        let translated = translate(pattern, extended(""));
        assert!(matches!(translated, Ok(Cow::Borrowed(_))), "{pattern}");
    }
    assert_tells_apart(extended("ix"), &[[r"a \i", "Ab", "a b"]]);
}

#[test]
fn a_standard_pattern_that_needs_no_change_is_borrowed() {
    for dialect in [Dialect::Xsd, xpath("")] {
        let translated = translate(r"\d{4}-(a|[b-d]+)\.\p{Lu}?", dialect);
        assert!(matches!(translated, Ok(Cow::Borrowed(_))));
    }
}

#[test]
fn whatever_a_standard_dialect_accepts_the_crates_can_parse() {
    let pieces: Vec<&str> = r"a ä [ [^ ] ] - -[ ^ $ & ~ : ( ) | * ? {2} . \ \s \c \- \p{L} # <"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..5000 {
        let pattern: String = (0..random.usize(1..7))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        for dialect in [Dialect::Xsd, xpath("smix")] {
            if let Ok(translated) = translate(&pattern, dialect) {
                assert!(regex_syntax::parse(&translated).is_ok(), "{pattern}");
                accepted += 1;
            }
        }
        assert!(translate(&pattern, extended("")).is_ok());
    }
    assert!(accepted > 1000, "{accepted}");
}
