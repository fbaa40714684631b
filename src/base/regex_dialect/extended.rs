//! Adds XML Schema's classes to the syntax of the `regex` crates, and passes all else through.

use super::{Flags, classes};

pub(super) fn needs_no_change(pattern: &str, flags: Flags) -> bool {
    let starts_addition = |pair: &[u8]| {
        matches!(
            pair,
            [b'\\', b'i' | b'I' | b'c' | b'C'] | [b'{', b'I'] | [b'-', b'[']
        )
    };
    flags == Flags::default() && !pattern.as_bytes().windows(2).any(starts_addition)
}

/// A class that is not yet closed, by places in the output.
struct OpenClass {
    start: usize,
    members_start: usize,
    /// Whether a single hyphen stands between it and a member of the class around it.
    follows_hyphen: bool,
}

pub(super) fn translate(pattern: &str, flags: Flags) -> String {
    let mut output = inline_flags(flags);
    let mut open: Vec<OpenClass> = Vec::new();
    let mut previous = ["", ""];
    let mut rest = pattern;
    while let Some(token) = first_token(rest, !open.is_empty()) {
        rest = &rest[token.len()..];
        let members_start = open.last().map(|class| class.members_start);
        match token {
            "[" | "[^" => {
                let has_members = members_start.is_some_and(|start| output.len() > start + 1);
                open.push(OpenClass {
                    start: output.len(),
                    members_start: output.len() + token.len(),
                    follows_hyphen: has_members && previous[1] == "-" && previous[0] != "-",
                });
            }
            // As the first member, a closing bracket stands for itself.
            "]" if members_start != Some(output.len()) => {
                if let Some(inner) = open.pop()
                    && let Some(outer) = open.last()
                    && inner.follows_hyphen
                    && rest.starts_with(']')
                {
                    output.insert_str(inner.start - 1, "]-");
                    output.insert(outer.start, '[');
                }
            }
            _ => {}
        }
        output.push_str(added_class(token).as_deref().unwrap_or(token));
        previous = [previous[1], token];
    }
    output
}

fn inline_flags(flags: Flags) -> String {
    let all = [
        ('s', flags.dot_matches_all),
        ('m', flags.is_multiline),
        ('i', flags.ignores_case),
        ('x', flags.ignores_blanks),
    ];
    let letters: String = all
        .into_iter()
        .filter_map(|(letter, is_set)| is_set.then_some(letter))
        .collect();
    if letters.is_empty() {
        letters
    } else {
        format!("(?{letters})")
    }
}

/// An escape, the opening of a class, a name such as `[:alpha:]`, or one character.
fn first_token(text: &str, is_in_class: bool) -> Option<&str> {
    let mut characters = text.chars();
    let length = match (characters.next()?, characters.next()) {
        ('\\', Some('p' | 'P')) if characters.next() == Some('{') => {
            text.find('}').map_or(text.len(), |end| end + 1)
        }
        ('\\', Some(escaped)) => 1 + escaped.len_utf8(),
        ('[', Some(':')) if is_in_class => {
            let after_name = text[2..]
                .trim_start_matches(|next: char| next == '^' || next.is_ascii_lowercase())
                .strip_prefix(":]");
            after_name.map_or(1, |after| text.len() - after.len())
        }
        ('[', Some('^')) => 2,
        (first, _) => first.len_utf8(),
    };
    Some(&text[..length])
}

fn added_class(token: &str) -> Option<String> {
    let mut escape = token.strip_prefix('\\')?.chars();
    match escape.next()? {
        letter @ ('i' | 'I' | 'c' | 'C') => Some(classes::name_characters(letter)),
        letter @ ('p' | 'P') => {
            let name = escape.as_str().strip_prefix('{')?.strip_suffix('}')?;
            classes::block(letter, name)
        }
        _ => None,
    }
}
