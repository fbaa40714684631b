//! The editors' grammar follows the language's.

use std::collections::BTreeSet;

use regex::Regex;

fn words(pattern: &str, text: &str) -> BTreeSet<String> {
    let pattern = Regex::new(pattern).unwrap();
    pattern
        .captures_iter(text)
        .map(|found| found[1].to_owned())
        .collect()
}

#[test]
fn the_textmate_grammar_has_the_keywords_of_the_language_and_no_others() {
    let pest = [
        include_str!("../../../grammar/profile.pest"),
        include_str!("../../../grammar/xpath.pest"),
    ]
    .concat();
    let keywords = words(r#""([A-Za-z]{2,})""#, &pest);
    assert!(keywords.contains("require") && keywords.contains("satisfies"));
    let textmate = include_str!("../../../editors/vscode/syntaxes/arkrule.tmLanguage.json");
    let patterns = Vec::from_iter(words(r#""(?:match|begin|end)": "(.*)""#, textmate)).join(" ");
    let classes = Regex::new(r"\\\\p\{\w+\}|\\\\\w|\[[^\]]*\]").unwrap();
    assert_eq!(
        words("([A-Za-z]{2,})", &classes.replace_all(&patterns, " ")),
        keywords
    );
}
