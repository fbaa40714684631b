//! Tokens, and the comments and blank lines between them.

use super::Formatter;
use super::doc::Doc;
use crate::language::syntax::parser::Pair;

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
        let lines: Vec<&str> = self.gap(position).split('\n').collect();
        let mut is_first = self.done == 0 || self.text[..self.done].ends_with(['{', '(']);
        // The first line holds the last token, and the last line the next.
        let is_blank =
            |index: usize| index > 0 && index + 1 < lines.len() && lines[index].trim().is_empty();
        let mut wants_blank = place == Place::SetApart && !(0..lines.len()).any(is_blank);
        let mut parts = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            wants_blank |= is_blank(index);
            match line.find('#').map(|start| line[start..].trim_end()) {
                Some(comment) if index == 0 && self.done > 0 => parts.push(Doc::remark(comment)),
                Some(comment) => {
                    let before = if wants_blank && !is_first {
                        Doc::blank_line()
                    } else {
                        Doc::new_line()
                    };
                    parts.extend([before, Doc::text(comment), Doc::new_line()]);
                    is_first = false;
                    wants_blank = false;
                }
                None => {}
            }
        }
        if wants_blank && !is_first && place != Place::Inline {
            parts.push(Doc::blank_line());
        }
        self.done = self.done.max(position);
        Doc::join(parts)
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
