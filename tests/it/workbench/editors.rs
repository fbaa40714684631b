//! The editors' grammar follows the language's.

use std::collections::BTreeSet;

use regex::Regex;

fn words(pattern: &str, text: &str) -> BTreeSet<String> {
    let pattern = Regex::new(pattern).unwrap();
    let lists = pattern
        .captures_iter(text)
        .map(|found| found[1].to_owned())
        .collect::<Vec<_>>();
    lists
        .iter()
        .flat_map(|list| list.split('|'))
        .map(str::to_owned)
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
    assert_eq!(words(r"\(([A-Za-z|]+)\)", textmate), keywords);
}
