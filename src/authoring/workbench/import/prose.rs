//! What a requirement's sentences ask beyond its path and cardinality.

use std::sync::LazyLock;

use regex::Regex;

/// A whole sentence that gives an attribute one of a few values, with no condition.
static STATED_VALUE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let pattern = r#"(?ix)^
        (?<subject>[^",]*?)\s*
        (?: is(\ always)? | (?<modal>must|shall|should)(\ in\ an?\ \w+)?\ (be|have|take) | has | uses )
        (\ (set\ to|used\ with|typed\ with))?
        (\ (the|a\ fixed)\ value(\ of)?)?
        \ (?<values>"[^"]+"((,|,?\ or)\ "[^"]+")*)
        (\ from\ the\ vocabulary(\ in\ the\ attribute)?)?
        \.?$"#;
    Regex::new(pattern).ok()
});

/// Words that make a value depend on something.
const CONDITIONS: &str = "if when where unless except for any some one not never example default";

/// Words with which a sentence about an element asks for more than its presence.
const DEMANDS: &str = "must shall should mandatory required recommended recommend if when unless \
    all each every only unique value values vocabulary located stored reference referenced \
    references pointing points records name";

pub(super) fn sentences(paragraph: &str) -> Vec<&str> {
    let mut sentences = Vec::new();
    let mut start = 0;
    for (stop, _) in paragraph.match_indices(". ") {
        let sentence = &paragraph[start..=stop];
        let goes_on = paragraph[stop + 2..].starts_with(char::is_lowercase);
        if !goes_on && !sentence.ends_with("e.g.") && !sentence.ends_with("i.e.") {
            sentences.push(sentence);
            start = stop + 2;
        }
    }
    sentences.push(&paragraph[start..]);
    sentences
}

/// A sentence that plainly gives the values of an attribute.
pub(super) struct StatedValue {
    pub values: Vec<String>,
    /// Whether the sentence says "should".
    pub is_advice: bool,
    /// The attribute, if the sentence names it, as `@TYPE`.
    pub attribute: Option<String>,
    /// What the sentence speaks of, in lower case.
    subject: String,
}

impl StatedValue {
    pub fn of(sentence: &str) -> Option<Self> {
        let sentence = sentence.replace(['“', '”'], "\"");
        let parts = STATED_VALUE.as_ref()?.captures(&sentence)?;
        let subject = &parts["subject"];
        let mut named = subject.split('@').skip(1).map(|rest| {
            let is_in_name = |next: char| next.is_alphanumeric() || ":_-".contains(next);
            let name = rest.split(|next| !is_in_name(next)).next();
            format!("@{}", name.unwrap_or_default())
        });
        let attribute = named.next();
        if has_any(subject, CONDITIONS) || named.next().is_some() {
            return None;
        }
        let values = parts["values"].split('"').skip(1).step_by(2);
        let modal = parts.name("modal").map_or("", |modal| modal.as_str());
        Some(Self {
            values: values.map(str::to_owned).collect(),
            is_advice: modal.eq_ignore_ascii_case("should"),
            attribute,
            subject: subject.to_lowercase(),
        })
    }

    /// Whether its subject is the attribute, written as `@csip:TYPE`, or plainly its value.
    pub fn is_about(&self, attribute: &str) -> bool {
        if let Some(named) = &self.attribute {
            return named == attribute;
        }
        let local = attribute.rsplit([':', '@']).next().unwrap_or_default();
        let local = local.to_lowercase();
        let is_in_name = |word: &str| word.len() > 3 && local.ends_with(word);
        ["the value", "attribute"].contains(&self.subject.as_str())
            || self.subject.split(' ').any(is_in_name)
    }
}

pub(super) fn is_example(sentence: &str) -> bool {
    sentence.starts_with("Example:") || sentence.starts_with("For example")
}

pub(super) fn makes_a_demand(sentence: &str) -> bool {
    sentence.contains(['"', '“']) || has_any(sentence, DEMANDS)
}

fn has_any(text: &str, words: &str) -> bool {
    text.split(|next: char| !next.is_alphabetic()).any(|word| {
        words
            .split_whitespace()
            .any(|known| known.eq_ignore_ascii_case(word))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(sentence: &str) -> Option<String> {
        let stated = StatedValue::of(sentence).filter(|stated| stated.is_about("@csip:KIND"));
        Some(stated?.values.join("|"))
    }

    #[test]
    fn only_a_plain_sentence_about_the_attribute_gives_a_value() {
        for plain in [
            r#"The value is set to "a"."#,
            r#"The `mets/@csip:KIND` attribute must have the value “a”"#,
            r#"The kind of the package is "a"."#,
        ] {
            assert_eq!(values(plain).as_deref(), Some("a"), "{plain}");
        }
        assert_eq!(values(r#"The kind is "a", "b" or "c"."#).unwrap(), "a|b|c");
        for other in [
            r#"If there is a database the value is set to "a"."#,
            r#"The value is not "a"."#,
            r#"The value is set to "a" or left out."#,
            r#"The value may be set to "a"."#,
            r#"The default kind is "a"."#,
            r#"`@OTHER` is used with the value "a"."#,
            r#"The folder is "a"."#,
            r#"A short text, e.g. "a"."#,
        ] {
            assert_eq!(values(other), None, "{other}");
        }
    }

    #[test]
    fn an_abbreviation_ends_no_sentence() {
        let text = "A name, e.g. Ferry. It is v2.1. `x` too";
        assert_eq!(
            sentences(text),
            ["A name, e.g. Ferry.", "It is v2.1.", "`x` too"]
        );
    }
}
