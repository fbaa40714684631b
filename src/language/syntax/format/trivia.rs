//! Tokens, and the comments and blank lines between them.

use super::Formatter;
use super::doc::Doc;
use crate::language::syntax::parser::{Pair, comment_length};

/// Where the next token stands, which decides about blank lines before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Within an item or statement, or at the end of a block: no blank line.
    Inline,
    /// At the start of an item or statement: a blank line if the author has one.
    OwnLine,
    /// The same, and at least one blank line since the last token.
    SetApart,
}

impl Formatter<'_> {
    pub(super) fn start(&self, pair: &Pair<'_>) -> usize {
        self.offset + pair.as_span().start()
    }

    /// The text between what has been laid out and a position.
    pub(super) fn gap(&self, position: usize) -> &str {
        self.text.get(self.done..position).unwrap_or_default()
    }

    /// Takes the comments up to a position. The outermost construct that starts there asks first,
    /// and so gets them.
    pub(super) fn comments_before(&mut self, position: usize, place: Place) -> Doc {
        let mut rest = self.gap(position);
        let follows_token = self.done > 0;
        let mut is_first = !follows_token || self.text[..self.done].ends_with(['{', '(']);
        let mut wants_blank = place == Place::SetApart && !has_blank_line(rest);
        let mut is_on_first_line = follows_token;
        let mut parts = Vec::new();
        while let Some((before, comment, after)) = next_comment(rest) {
            rest = after;
            wants_blank |= has_blank_line(before);
            is_on_first_line &= !before.contains('\n');
            if is_on_first_line {
                parts.push(Doc::remark(comment));
                is_on_first_line = false;
            } else {
                let before = if wants_blank && !is_first {
                    Doc::blank_line()
                } else {
                    Doc::new_line()
                };
                parts.extend([before, Doc::text(comment), Doc::new_line()]);
                is_first = false;
                wants_blank = false;
            }
        }
        if (wants_blank || has_blank_line(rest)) && !is_first && place != Place::Inline {
            parts.push(Doc::blank_line());
        }
        self.done = self.done.max(position);
        Doc::join(parts)
    }

    /// Whether there is a comment before a position.
    pub(super) fn is_commented(&self, position: usize) -> bool {
        next_comment(self.gap(position)).is_some()
    }

    /// Comments in the middle of a construct, which then goes on indented.
    pub(super) fn inner_comments(&mut self, pair: &Pair<'_>) -> Doc {
        Doc::indent([self.comments_before(self.start(pair), Place::Inline)])
    }

    pub(super) fn token(&mut self, pair: &Pair<'_>) -> Doc {
        self.token_as(pair, Doc::text(pair.as_str()))
    }

    pub(super) fn token_as(&mut self, pair: &Pair<'_>, doc: Doc) -> Doc {
        let comments = self.inner_comments(pair);
        self.done = self.offset + pair.as_span().end();
        Doc::join([comments, doc])
    }

    /// The bracket or quote that a pair starts with, which the grammar gives no pair of its own.
    pub(super) fn opening(&mut self, pair: &Pair<'_>) -> Doc {
        let comments = self.inner_comments(pair);
        self.done = self.start(pair) + 1;
        Doc::join([comments, Doc::text(&pair.as_str()[..1])])
    }
}

/// Splits a gap between tokens around its first comment.
fn next_comment(gap: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = gap.split_at(gap.find(['#', '('])?);
    let (comment, after) = rest.split_at(comment_length(rest)?);
    Some((before, comment.trim_end(), after))
}

/// One outside the gap's comments.
fn has_blank_line(mut gap: &str) -> bool {
    loop {
        let next = next_comment(gap);
        let blanks = next.map_or(gap, |(before, ..)| before);
        // The first line holds what went before, and the last line what follows.
        if blanks
            .split_inclusive('\n')
            .skip(1)
            .any(|line| line.ends_with('\n') && line.trim().is_empty())
        {
            return true;
        }
        let Some((.., after)) = next else {
            return false;
        };
        gap = after;
    }
}
