//! Writes expectations into a suite's text in the style that is there, and keeps every comment.

use std::ops::Range;

use super::Revision;
use crate::authoring::suite::model::Case;

/// New text for a range of the old.
pub(super) type Edit = (Range<usize>, String);

/// The text of one YAML value.
#[derive(Default)]
struct Extent {
    /// After its last character that is neither blank nor comment.
    end: usize,
    /// If it is a list of dashes, each item from its dash.
    items: Vec<Range<usize>>,
    comments: Vec<Range<usize>>,
}

pub(super) fn edits(text: &str, case: &Case, revision: &Revision) -> Vec<Edit> {
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let new_line_at = |column: usize| format!("{newline}{}", " ".repeat(column));
    let first_key = text[..case.offset].trim_end_matches(['"', '\'']).len();
    let is_in_braces = text[..first_key].trim_end().ends_with('{');
    let key_column = column(text, first_key);
    let in_brackets = format!(
        " [{}]",
        revision
            .all()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(", ")
    );
    let with_dashes: String = revision
        .all()
        .map(|item| format!("{}- {item}", new_line_at(key_column + 2)))
        .collect();

    let Some(key) = case.expect_offset else {
        if is_in_braces {
            return vec![(first_key..first_key, format!("expect:{in_brackets}, "))];
        }
        let end = line_end(
            text,
            scan(text, first_key, key_column.saturating_sub(1), false).end,
        );
        return vec![(
            end..end,
            format!("{}expect:{with_dashes}", new_line_at(key_column)),
        )];
    };
    let start = text[key..].find(':').map_or(key, |colon| key + colon + 1);
    let value = scan(text, start, key_column, is_in_braces);
    let comments_in = |range: &Range<usize>, column: usize| -> String {
        let inside = value
            .comments
            .iter()
            .filter(|comment| range.contains(&comment.start));
        inside
            .map(|comment| new_line_at(column) + &text[comment.clone()])
            .collect()
    };
    let after = line_end(text, value.end);

    if value.items.is_empty() || value.items.len() != revision.present.len() {
        let comments = comments_in(&(start..value.end), key_column);
        return if is_in_braces || with_dashes.is_empty() || !revision.present.is_empty() {
            vec![(start..value.end, in_brackets), (after..after, comments)]
        } else {
            vec![
                (start..value.end, String::new()),
                (after..after, comments + &with_dashes),
            ]
        };
    }

    let dash_column = column(text, value.items[0].start);
    let mut edits = if with_dashes.is_empty() {
        vec![(start..start, in_brackets)]
    } else {
        Vec::new()
    };
    for ((item, old), new) in value
        .items
        .iter()
        .zip(&case.expectations)
        .zip(&revision.present)
    {
        let before = text[..item.start].trim_end().len();
        let line_break =
            line_end(text, before).max(text[..item.start].rfind(newline).unwrap_or(before));
        match new {
            Some(new) if *new == old.value => {}
            Some(new) => {
                let lines = comments_in(item, dash_column) + &new_line_at(dash_column);
                edits.push((line_break..item.end, format!("{lines}- {new}")));
            }
            None => {
                let whole = item.start..line_end(text, item.end);
                edits.push((line_break..whole.end, comments_in(&whole, dash_column)));
            }
        }
    }
    edits.push((
        after..after,
        revision
            .added
            .iter()
            .map(|item| format!("{}- {item}", new_line_at(dash_column)))
            .collect(),
    ));
    edits
}

fn column(text: &str, offset: usize) -> usize {
    text[..offset]
        .chars()
        .rev()
        .take_while(|next| *next != '\n')
        .count()
}

fn line_end(text: &str, offset: usize) -> usize {
    text[offset..]
        .find(['\r', '\n'])
        .map_or(text.len(), |length| offset + length)
}

/// Finds the extent of the value at `start`, whose key stands at `key_column`.
fn scan(text: &str, start: usize, key_column: usize, is_in_braces: bool) -> Extent {
    let mut extent = Extent {
        end: start,
        ..Extent::default()
    };
    let mut next = start;
    let mut depth = 0_usize;
    let mut starts_line = false;
    while let Some(character) = text[next..].chars().next() {
        let here = next;
        let rest = &text[next..];
        next += character.len_utf8();
        if character.is_whitespace() {
            starts_line |= character == '\n';
            continue;
        }
        if character == '#' && text[..here].ends_with(char::is_whitespace) {
            next = line_end(text, here);
            extent.comments.push(here..next);
            continue;
        }
        if std::mem::take(&mut starts_line) && depth == 0 && !is_in_braces {
            let is_dash = character == '-' && rest[1..].starts_with(char::is_whitespace);
            let indent = column(text, here);
            if indent < key_column + usize::from(!is_dash) {
                break;
            }
            if is_dash
                && extent
                    .items
                    .first()
                    .is_none_or(|first| column(text, first.start) == indent)
            {
                extent.items.push(here..next);
            }
        }
        // In the middle of a plain scalar, quotes and brackets are ordinary characters.
        let starts_node = text[..extent.end].ends_with([':', '-', ',', '[', '{']);
        match character {
            '"' | '\'' if starts_node => next = here + quoted_length(rest, character),
            '[' | '{' if starts_node => depth += 1,
            ',' | '}' if depth == 0 && is_in_braces => break,
            ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        extent.end = next;
        if let Some(item) = extent.items.last_mut() {
            item.end = next;
        }
    }
    extent
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((index, character)) = characters.next() {
        let is_escape = match quote {
            '"' => character == '\\',
            _ => character == quote && characters.peek().is_some_and(|(_, next)| *next == quote),
        };
        if is_escape {
            characters.next();
        } else if character == quote {
            return index + 1;
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use crate::authoring::suite::expect::Expectation;
    use crate::authoring::suite::model;
    use crate::authoring::suite::update::{Revision, revise};
    use crate::base::yaml::YamlFault;

    /// The cases, after the first one's expectations became these rules; an empty name drops one.
    fn revised(cases: &str, present: &[&str], added: &[&str]) -> Result<String, YamlFault> {
        let text = format!("files: {{}}\ncases:\n{cases}");
        let present = present
            .iter()
            .map(|rule| (!rule.is_empty()).then(|| Expectation::of(rule)))
            .collect();
        let revisions = [(
            0,
            Revision {
                present,
                added: added.iter().map(|rule| Expectation::of(rule)).collect(),
            },
        )];
        let revise =
            |text: &str| revise(text, &model::read(text, Path::new("")).unwrap(), &revisions);
        let result = revise(&text)?;
        assert_eq!(
            revise(&text.replace('\n', "\r\n")).unwrap(),
            result.replace('\n', "\r\n")
        );
        Ok(result.split_once("cases:\n").unwrap().1.to_owned())
    }

    #[test]
    fn a_list_of_dashes_changes_item_by_item() {
        let before = "- expect: # head\n  - A   # kept\n\n  # above\n  - rule: B # inside\n    message: it's [x\n  \
                      - {rule: C, message: \"a # b\"} # dropped\n\n  # next\n  name: n\n- expect: [Z]\n";
        let after = "- expect: # head\n  - A   # kept\n\n  # above\n  # inside\n  - {rule: D}\n  # dropped\n  \
                     - {rule: E}\n\n  # next\n  name: n\n- expect: [Z]\n";
        assert_eq!(revised(before, &["A", "D", ""], &["E"]).unwrap(), after);
    }

    #[test]
    fn other_forms_keep_their_style() {
        for (before, present, added, after) in [
            (
                "- expect: [] # c\n",
                &[][..],
                &["A"][..],
                "- expect: # c\n    - {rule: A}\n",
            ),
            (
                "- expect:\n  name: n",
                &[],
                &["A"],
                "- expect:\n    - {rule: A}\n  name: n",
            ),
            (
                "- expect:\n    - A\n    - B",
                &["", ""],
                &[],
                "- expect: []",
            ),
            (
                "- expect: A # c\n",
                &["A"],
                &["B"],
                "- expect: [{rule: A}, {rule: B}] # c\n",
            ),
            (
                "- expect: [A, # c\n    B]\n",
                &["", "B"],
                &[],
                "- expect: [{rule: B}]\n  # c\n",
            ),
            (
                "- {expect: [A], name: n}\n",
                &[""],
                &["B"],
                "- {expect: [{rule: B}], name: n}\n",
            ),
            (
                "- {name: n}\n",
                &[],
                &["B"],
                "- {expect: [{rule: B}], name: n}\n",
            ),
            (
                "  - name: n # c\n  - name: m\n",
                &[],
                &["B"],
                "  - name: n # c\n    expect:\n      - {rule: B}\n  - name: m\n",
            ),
        ] {
            assert_eq!(
                revised(before, present, added).unwrap(),
                after,
                "from {before:?}"
            );
        }
    }

    #[test]
    fn a_change_that_would_reach_another_case_is_refused() {
        let message = revised(
            "- expect: &same\n    - A\n- expect: *same\n",
            &["A"],
            &["B"],
        )
        .unwrap_err()
        .message;
        assert!(message.starts_with("cannot rewrite"), "{message}");
    }
}
