//! The layout of expressions.

use super::Formatter;
use super::doc::{Doc, Piece};
use super::trivia::Place;
use crate::language::syntax::expression::operator;
use crate::language::syntax::parser::{Pair, Token, skip_trivia};

/// An operation with this many operators, whose operands are all this short, fills its lines like a
/// list.
const MANY: usize = 5;
const SHORT: usize = 30;

impl Formatter<'_> {
    /// Breaks before the operators that bind least. An expression that `starts_line` needs no
    /// indent to go on.
    pub(super) fn expression(&mut self, parts: &[Pair<'_>], starts_line: bool) -> Doc {
        let Some(loosest) = parts.iter().filter_map(binding).min() else {
            return self.operand(parts, starts_line);
        };
        let mut operands = parts.split(|part| binding(part) == Some(loosest));
        let first = operands.next().unwrap_or_default();
        let is_operation = first.iter().any(|part| binding(part).is_some());
        let first = self.expression(first, false);
        let mut rest = Vec::new();
        for (sign, operand) in parts
            .iter()
            .filter(|part| binding(part) == Some(loosest))
            .zip(operands)
        {
            let comments = self.comments_before(self.start(sign), Place::Inline);
            let mut content = vec![self.token(sign)];
            content.extend(operand.first().map(|first| self.inner_comments(first)));
            content.extend([Doc::space(), self.expression(operand, false)]);
            rest.push(Piece {
                comments,
                content: Doc::join(content),
                starts_row: false,
            });
        }
        let indented = |parts: Vec<Doc>| {
            if starts_line {
                Doc::join(parts)
            } else {
                Doc::indent(parts)
            }
        };
        if rest.len() >= MANY
            && rest
                .iter()
                .map(|piece| &piece.content)
                .chain([&first])
                .all(|one| one.width <= SHORT)
        {
            return indented(vec![Doc::fill([first.into()].into_iter().chain(rest), " ")]);
        }
        let rest = indented(
            rest.into_iter()
                .flat_map(|piece| [Doc::line(), piece.comments, piece.content])
                .collect(),
        );
        Doc::group([
            if is_operation {
                indented(vec![first])
            } else {
                first
            },
            rest,
        ])
    }

    fn on_own_line(&mut self, expression: Pair<'_>) -> Doc {
        self.expression(&expression.into_inner().collect::<Vec<_>>(), true)
    }

    /// What follows an `=`. A list or a call opens on the same line.
    pub(super) fn assigned(&mut self, expression: &Pair<'_>) -> Doc {
        let is_commented = self.is_commented(self.start(expression));
        match sole_brackets(expression).filter(|_| !is_commented) {
            Some(brackets) if brackets.as_rule() == Token::arguments => {
                Doc::hang(self.node(expression.clone()))
            }
            Some(_) => Doc::join([Doc::space(), self.node(expression.clone())]),
            None => {
                let comments = self.comments_before(self.start(expression), Place::Inline);
                Doc::group([Doc::indent([
                    Doc::line(),
                    comments,
                    self.on_own_line(expression.clone()),
                ])])
            }
        }
    }

    fn operand(&mut self, parts: &[Pair<'_>], starts_line: bool) -> Doc {
        let part = |part: &Pair<'_>| {
            let comments = self.inner_comments(part);
            let inner: Vec<Pair<'_>> = part.clone().into_inner().collect();
            let doc = match part.as_rule() {
                Token::conditional => self.conditional(inner, starts_line),
                Token::bound => self.bound(&inner, starts_line),
                Token::type_suffix => self.type_suffix(&inner),
                Token::path => self.path(&inner),
                _ => self.token(part),
            };
            Doc::join([comments, doc])
        };
        Doc::join(parts.iter().map(part))
    }

    /// Each `else if` starts a line, like the rows of a table.
    fn conditional(&mut self, mut parts: Vec<Pair<'_>>, starts_line: bool) -> Doc {
        let mut rows = Vec::new();
        while let [condition @ .., then_word, value, else_word, otherwise] = &parts[..] {
            let next = sole_part(otherwise).filter(|only| only.as_rule() == Token::conditional);
            let condition = self.spaced(condition, Self::node);
            let comments = self.comments_before(self.start(then_word), Place::Inline);
            let then = [
                Doc::line(),
                comments,
                self.spaced(&[then_word.clone(), value.clone()], Self::node),
            ];
            let then = if next.is_some() || !rows.is_empty() {
                Doc::indent(then)
            } else {
                Doc::join(then)
            };
            rows.extend([Doc::group([condition, then]), Doc::line()]);
            rows.extend([
                self.comments_before(self.start(else_word), Place::Inline),
                self.token(else_word),
                Doc::space(),
            ]);
            match next {
                Some(next) => {
                    rows.push(self.inner_comments(&next));
                    parts = next.into_inner().collect();
                }
                None => {
                    rows.push(self.node(otherwise.clone()));
                    break;
                }
            }
        }
        Doc::group([if starts_line {
            Doc::join(rows)
        } else {
            Doc::indent(rows)
        }])
    }

    /// `return` stands under its `for` or `let` if that starts a line. A `let` or `for` that is
    /// returned goes on in the same column.
    fn bound(&mut self, parts: &[Pair<'_>], starts_line: bool) -> Doc {
        let [keyword, variables @ .., last_word, body] = parts else {
            return Doc::nothing();
        };
        let mut head = vec![self.token(keyword), Doc::space()];
        for part in variables {
            head.push(self.node(part.clone()));
            head.extend((part.as_rule() == Token::comma).then(|| Doc::indent([Doc::line()])));
        }
        let is_return = last_word.as_rule() == Token::return_word;
        let is_chained =
            is_return && sole_part(body).is_some_and(|only| only.as_rule() == Token::bound);
        let rest = [
            Doc::line(),
            self.comments_before(self.start(last_word), Place::Inline),
            self.token(last_word),
            Doc::space(),
            self.inner_comments(body),
            self.expression(&body.clone().into_inner().collect::<Vec<_>>(), is_chained),
        ];
        let rest = if is_return && starts_line {
            Doc::join(rest)
        } else {
            Doc::indent(rest)
        };
        Doc::group([Doc::group(head), rest])
    }

    /// Two keywords, and a type without blanks.
    fn type_suffix(&mut self, parts: &[Pair<'_>]) -> Doc {
        let (keywords, ty) = parts.split_at(2);
        let keywords = self.spaced(keywords, Self::node);
        let ty = Doc::join(ty.iter().map(|part| self.part_of_path(part)));
        Doc::join([Doc::space(), keywords, Doc::space(), ty])
    }

    /// A path that is too long breaks before a slash or a predicate.
    fn path(&mut self, parts: &[Pair<'_>]) -> Doc {
        let mut pieces = Vec::new();
        let mut piece = Vec::new();
        let mut has_step = false;
        for part in parts.iter().flat_map(|part| match part.as_rule() {
            Token::step => part.clone().into_inner().collect(),
            _ => vec![part.clone()],
        }) {
            if has_step && matches!(part.as_rule(), Token::slash | Token::predicate) {
                pieces.push(Doc::join(piece.drain(..)));
            }
            piece.push(self.part_of_path(&part));
            has_step = true;
        }
        if pieces.is_empty() {
            return Doc::join(piece);
        }
        pieces.push(Doc::join(piece));
        Doc::indent([Doc::fill(pieces, "")])
    }

    fn part_of_path(&mut self, part: &Pair<'_>) -> Doc {
        let inner: Vec<Pair<'_>> = part.clone().into_inner().collect();
        match part.as_rule() {
            Token::brackets | Token::arguments => {
                let open = self.opening(part);
                self.list(
                    open,
                    &inner,
                    if inner.len() == 2 {
                        Self::on_own_line
                    } else {
                        Self::node
                    },
                )
            }
            Token::predicate => Doc::join(
                [self.opening(part)]
                    .into_iter()
                    .chain(inner.into_iter().map(|one| self.node(one))),
            ),
            Token::axis => self.token_as(part, Doc::text(part.as_str().replace(' ', ""))),
            Token::root => {
                // On the same line, a word after the root would be read as its child.
                let next = skip_trivia(&self.text[self.start(part) + 1..]);
                let is_step = next.starts_with(|first: char| first.is_alphabetic() || first == '*');
                Doc::join([
                    self.token(part),
                    if is_step {
                        Doc::indent([Doc::new_line()])
                    } else {
                        Doc::nothing()
                    },
                ])
            }
            _ => self.token(part),
        }
    }

    /// Items in brackets; the last part is the closing one. A list that opens with a line break
    /// keeps its rows.
    pub(super) fn list<'p>(
        &mut self,
        open: Doc,
        parts: &[Pair<'p>],
        layout: fn(&mut Self, Pair<'p>) -> Doc,
    ) -> Doc {
        let [items @ .., close] = parts else {
            return open;
        };
        let keeps_rows = items
            .first()
            .is_some_and(|first| self.gap(self.start(first)).contains('\n'));
        let items = Doc::fill(self.pieces(items, keeps_rows, layout), " ");
        let comments = self.comments_before(self.start(close), Place::Inline);
        Doc::join([
            open,
            Doc::group([
                Doc::indent([Doc::seam(), items, comments]),
                Doc::seam(),
                self.token(close),
            ]),
        ])
    }

    /// Items with commas between them.
    pub(super) fn pieces<'p>(
        &mut self,
        items: &[Pair<'p>],
        keeps_rows: bool,
        layout: fn(&mut Self, Pair<'p>) -> Doc,
    ) -> Vec<Piece> {
        let piece = |(index, item): (usize, &Pair<'p>)| Piece {
            starts_row: keeps_rows && self.gap(self.start(item)).contains('\n'),
            comments: self.comments_before(self.start(item), Place::Inline),
            content: Doc::join([
                layout(self, item.clone()),
                Doc::text(if index + 1 < items.len() { "," } else { "" }),
            ]),
        };
        items.iter().enumerate().map(piece).collect()
    }
}

/// How tightly an operator binds.
fn binding(part: &Pair<'_>) -> Option<u8> {
    operator(part.as_str())
        .filter(|_| part.as_rule() == Token::operator)
        .map(|(_, binding)| binding)
}

fn sole_part<'t>(pair: &Pair<'t>) -> Option<Pair<'t>> {
    let mut parts = pair.clone().into_inner();
    parts.next().filter(|_| parts.next().is_none())
}

/// The brackets of an expression that is nothing but a list or a call.
fn sole_brackets<'t>(expression: &Pair<'t>) -> Option<Pair<'t>> {
    let step = sole_part(&sole_part(expression).filter(|only| only.as_rule() == Token::path)?)?;
    step.into_inner()
        .next_back()
        .filter(|last| matches!(last.as_rule(), Token::brackets | Token::arguments))
}
