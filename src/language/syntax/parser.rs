//! Runs the grammar, and goes on after an error.

use pest::Parser as _;
use pest::iterators::Pairs;

use super::ast::{Expression, Item, ItemKind, Word};
use super::error::SyntaxError;
use super::span::Span;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/xpath.pest"]
    #[grammar = "../grammar/profile.pest"]
    pub(crate) struct Grammar;
}

use generated::Grammar;
pub(super) use generated::Rule as Token;

pub(super) type Pair<'t> = pest::iterators::Pair<'t, Token>;
pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// The words that start an item.
pub(super) const ITEM_WORDS: [&str; 21] = [
    "profile",
    "extends",
    "include",
    "schematron",
    "namespace",
    "document",
    "vocabulary",
    "param",
    "let",
    "define",
    "template",
    "private",
    "version",
    "cause",
    "detect",
    "xpath",
    "in",
    "rule",
    "replace",
    "override",
    "disable",
];

/// The items that could be read, and an error for each of the others.
pub(crate) fn parse_profile(text: &str, max_depth: usize) -> (Vec<Item>, Vec<SyntaxError>) {
    let mut items = Vec::new();
    let mut errors = Vec::new();
    let mut offset = 0;
    loop {
        let mut reader = AstBuilder {
            offset,
            max_depth,
            depth: 0,
        };
        let pair = match next_item(&text[offset..]) {
            Ok(Some(pair)) => pair,
            Ok(None) => break,
            Err(error) => {
                let error = SyntaxError::from_pest(&error, text, offset);
                offset = next_item_start(text, error.span.start, offset);
                errors.push(error);
                continue;
            }
        };
        offset += pair.as_span().end();
        match reader.item(pair) {
            Ok(item) => items.push(item),
            Err(error) => errors.push(error),
        }
    }
    share_default_kinds(&mut items, &mut errors);
    (items, errors)
}

/// Gives the file's `in` to its rules. There is only one, above them all, so that a reader of any
/// rule knows where to look.
fn share_default_kinds(items: &mut [Item], errors: &mut Vec<SyntaxError>) {
    let mut default = None;
    let mut follows_rule = false;
    for item in items {
        match &mut item.kind {
            ItemKind::DefaultKinds(kinds) => {
                if follows_rule || default.is_some() {
                    let message = "a file has one `in` outside its rules, before the first of them";
                    let help = "a rule that reads other documents says so with an `in` of its own";
                    errors.push(SyntaxError::new(message, item.span).with_help(help));
                }
                default = Some(kinds.clone());
            }
            ItemKind::Rule(rule) | ItemKind::Replace(rule) => {
                follows_rule = true;
                if let Some(kinds) = &default {
                    rule.take_default(kinds);
                }
            }
            _ => {}
        }
    }
}

/// The item that the text starts with, unless it has only blanks and comments.
pub(super) fn next_item(text: &str) -> Result<Option<Pair<'_>>, pest::error::Error<Token>> {
    Ok(Grammar::parse(Token::next_item, text)?
        .next()
        .filter(|pair| pair.as_rule() != Token::EOI))
}

/// Unlike `next_item`, it fails at the furthest place that any reading reaches.
pub(super) fn all_items(text: &str) -> Result<Pairs<'_, Token>, pest::error::Error<Token>> {
    Grammar::parse(Token::all_items, text)
}

pub(crate) fn parse_expression(text: &str, max_depth: usize) -> Parsed<Expression> {
    let pairs = Grammar::parse(Token::whole_expression, text)
        .map_err(|error| SyntaxError::from_pest(&error, text, 0))?;
    let mut reader = AstBuilder {
        offset: 0,
        max_depth,
        depth: 0,
    };
    let kind = reader.list(Parts {
        pairs: pairs.clone(),
        span: Span::default(),
    })?;
    let expressions = pairs.filter(|pair| pair.as_rule() == Token::expression);
    let span = expressions.map(|pair| reader.span(&pair)).reduce(Span::to);
    Ok(Expression {
        kind,
        span: span.unwrap_or_default(),
    })
}

/// The first line from `error` on that starts, unindented, with an item's keyword.
fn next_item_start(text: &str, error: usize, failed_item: usize) -> usize {
    let from = error.saturating_sub(1).max(failed_item);
    let first_word =
        failed_item + text[failed_item..].len() - skip_trivia(&text[failed_item..]).len();
    let starts_item = |start: &usize| {
        *start > first_word
            && text[*start..]
                .split([' ', '\t'])
                .next()
                .is_some_and(|word| ITEM_WORDS.contains(&word))
    };
    let line_starts =
        memchr::memchr_iter(b'\n', &text.as_bytes()[from..]).map(|index| from + index + 1);
    line_starts
        .into_iter()
        .find(starts_item)
        .unwrap_or(text.len())
}

/// The text after any blanks and comments.
pub(super) fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let Some(length) = comment_length(text) else {
            return text;
        };
        text = &text[length..];
    }
}

/// Of the comment that the text starts with, if it starts with one that ends.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with('#') {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut rest = text.strip_prefix("(:")?.as_bytes();
    let mut depth = 1;
    while depth > 0 {
        rest = match rest {
            [b'(', b':', after @ ..] => {
                depth += 1;
                after
            }
            [b':', b')', after @ ..] => {
                depth -= 1;
                after
            }
            _ => rest.get(1..)?,
        };
    }
    Some(text.len() - rest.len())
}

/// Turns the grammar's pairs into the syntax tree.
pub(super) struct AstBuilder {
    /// Where the parsed text starts in its file.
    offset: usize,
    max_depth: usize,
    pub depth: usize,
}

impl AstBuilder {
    /// The pair's span, without the blanks and comments that an absent optional part leaves at its
    /// end.
    pub fn span(&self, pair: &Pair<'_>) -> Span {
        let mut last = pair.clone();
        while let Some(inner) = last.clone().into_inner().next_back() {
            last = inner;
        }
        Span {
            start: self.offset + pair.as_span().start(),
            end: self.offset + last.as_span().end(),
        }
    }

    pub fn parts<'t>(&self, pair: Pair<'t>) -> Parts<'t> {
        let start = self.offset + pair.as_span().start();
        Parts {
            span: Span { start, end: start },
            pairs: pair.into_inner(),
        }
    }

    /// A name, or a variable without its `$`.
    pub fn name(&self, pair: &Pair<'_>) -> Word {
        Word {
            text: pair.as_str().trim_start_matches('$').to_owned(),
            span: self.span(pair),
        }
    }

    pub fn string(&self, pair: &Pair<'_>) -> Word {
        Word {
            text: unquote(pair.as_str()),
            span: self.span(pair),
        }
    }

    /// Counts one more level of nesting, which keeps every later pass over the tree within its
    /// stack.
    pub fn descend(&mut self, pair: &Pair<'_>) -> Parsed<()> {
        self.depth += 1;
        if self.depth > self.max_depth {
            let start = self.offset + pair.as_span().start();
            return Err(SyntaxError::too_deep(Span { start, end: start }));
        }
        Ok(())
    }
}

pub(super) fn unquote(literal: &str) -> String {
    let inner = &literal[1..literal.len() - 1];
    if literal.starts_with('"') {
        inner.replace("\"\"", "\"")
    } else {
        inner.replace("''", "'")
    }
}

/// The parts of one pair, in order.
pub(super) struct Parts<'t> {
    pairs: Pairs<'t, Token>,
    span: Span,
}

impl<'t> Parts<'t> {
    /// The next part if it is a `token`.
    pub fn optional(&mut self, token: Token) -> Option<Pair<'t>> {
        self.pairs
            .peek()
            .filter(|pair| pair.as_rule() == token)
            .and_then(|_| self.pairs.next())
    }

    /// The next `token`, past any keywords and punctuation.
    pub fn expect(&mut self, token: Token) -> Parsed<Pair<'t>> {
        self.pairs
            .find(|pair| pair.as_rule() == token)
            .ok_or_else(|| self.incomplete())
    }

    pub fn peek(&self) -> Option<Pair<'t>> {
        self.pairs.peek()
    }

    pub fn expect_any(&mut self) -> Parsed<Pair<'t>> {
        self.pairs.next().ok_or_else(|| self.incomplete())
    }

    pub fn only(self, token: Token) -> impl Iterator<Item = Pair<'t>> {
        self.pairs.filter(move |pair| pair.as_rule() == token)
    }

    fn incomplete(&self) -> SyntaxError {
        SyntaxError::new("this is incomplete", self.span)
    }
}

impl<'t> Iterator for Parts<'t> {
    type Item = Pair<'t>;

    fn next(&mut self) -> Option<Pair<'t>> {
        self.pairs.next()
    }
}
