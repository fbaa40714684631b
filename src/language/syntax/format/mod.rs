//! One layout for profiles.
//!
//! `item` and `expression` turn the grammar's pairs into a `Doc`, which says where lines may break,
//! `trivia` puts the comments in, and `print` chooses the breaks. The result is parsed again before
//! anyone gets it.

mod doc;
mod expression;
mod item;
mod print;
#[cfg(test)]
mod tests;
mod trivia;

use self::doc::Doc;
use self::trivia::Place;
use super::error::SyntaxError;
use super::parser::{Token, next_item, parse_profile};
use super::span::Span;

/// The profile in the standard layout. Both texts have `\n` as their line end.
pub(crate) fn format_profile(text: &str, max_depth: usize) -> Result<String, Vec<SyntaxError>> {
    let meaning = meaning_of(text, max_depth)?;
    let formatted = print::print(
        &Formatter {
            text,
            offset: 0,
            done: 0,
        }
        .file(),
    );
    if meaning_of(&formatted, max_depth).is_ok_and(|after| after == meaning) {
        return Ok(formatted);
    }
    let message =
        "laying this file out would change its meaning or its comments, so it is left as it is";
    Err(vec![
        SyntaxError::new(message, Span::default())
            .with_help("this is a fault in arkrule; please report it"),
    ])
}

/// The syntax tree without its places, and all that is written but the blanks and commas, comments
/// too.
fn meaning_of(text: &str, max_depth: usize) -> Result<(String, String), Vec<SyntaxError>> {
    let (items, errors) = parse_profile(text, max_depth);
    let ink = text
        .chars()
        .filter(|character| !character.is_whitespace() && *character != ',');
    if errors.is_empty() {
        Ok((format!("{items:?}"), ink.collect()))
    } else {
        Err(errors)
    }
}

struct Formatter<'t> {
    text: &'t str,
    /// Where the current item's pairs count from.
    offset: usize,
    /// The end of what has been laid out.
    done: usize,
}

impl Formatter<'_> {
    fn file(mut self) -> Doc {
        let mut parts = Vec::new();
        let mut follows_rule = false;
        while let Ok(Some(item)) = next_item(&self.text[self.offset..]) {
            let length = item.as_span().end();
            let is_rule = matches!(item.as_rule(), Token::rule | Token::replace);
            let place = if is_rule || follows_rule {
                Place::SetApart
            } else {
                Place::OwnLine
            };
            parts.extend([
                Doc::new_line(),
                self.comments_before(self.start(&item), place),
                self.node(item),
            ]);
            self.offset += length;
            follows_rule = is_rule;
        }
        parts.push(self.comments_before(self.text.len(), Place::Inline));
        Doc::join(parts)
    }
}
