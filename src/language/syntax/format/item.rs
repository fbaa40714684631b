//! The layout of declarations, rules and statements.

use super::Formatter;
use super::doc::Doc;
use super::trivia::Place;
use crate::language::syntax::item::join_lines;
use crate::language::syntax::parser::{Pair, Token};

impl Formatter<'_> {
    pub(super) fn node(&mut self, pair: Pair<'_>) -> Doc {
        let comments = self.inner_comments(&pair);
        let parts: Vec<Pair<'_>> = pair.clone().into_inner().collect();
        let doc = match pair.as_rule() {
            Token::expression => self.expression(&parts, false),
            Token::rule | Token::override_rule | Token::check_change => self.with_braces(&parts),
            Token::each | Token::when => self.with_block(parts),
            Token::cause => self.cause(&parts),
            Token::explains => self.explains(&parts),
            Token::template => self.template(&parts),
            Token::apply => self.signature(&parts, Self::node),
            Token::assert | Token::require | Token::report => self.check(&parts),
            Token::binding | Token::param | Token::define | Token::vocabulary => {
                self.declaration(&parts)
            }
            Token::extends | Token::kinds | Token::refines | Token::covers => {
                self.with_names(&parts, 1)
            }
            Token::schematron => self.spaced(&parts, |this, part| match part.as_rule() {
                Token::kinds => this.node(part),
                _ => this.verbatim(part),
            }),
            Token::document => self.with_names(&parts, 3),
            Token::disable => self.with_clauses(&parts, 2),
            Token::detect if parts.iter().any(|part| part.as_rule() == Token::because) => {
                self.with_clauses(&parts, parts.len() - 1)
            }
            Token::namespace
            | Token::own_namespace
            | Token::include
            | Token::code_list
            | Token::version => self.spaced(&parts, Self::verbatim),
            Token::string => self.token_as(
                &pair,
                Doc::indent([Doc::fill(words(pair.as_str()).map(Doc::text), " ")]),
            ),
            Token::message => self.message(&pair),
            Token::level => self.token_as(
                &pair,
                Doc::text(
                    pair.as_str()
                        .split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" "),
                ),
            ),
            _ if parts.is_empty() => self.token(&pair),
            _ => self.spaced(&parts, Self::node),
        };
        Doc::join([comments, doc])
    }

    /// A token in which blanks count.
    fn verbatim(&mut self, pair: Pair<'_>) -> Doc {
        self.token(&pair)
    }

    pub(super) fn spaced<'p>(
        &mut self,
        parts: &[Pair<'p>],
        layout: fn(&mut Self, Pair<'p>) -> Doc,
    ) -> Doc {
        let spaced = parts
            .iter()
            .flat_map(|part| [Doc::space(), layout(self, part.clone())]);
        Doc::join(spaced.skip(1))
    }

    fn with_block(&mut self, mut parts: Vec<Pair<'_>>) -> Doc {
        match parts.pop_if(|last| last.as_rule() == Token::block) {
            Some(block) => self.with_braces(&[parts, block.into_inner().collect()].concat()),
            None => self.spaced(&parts, Self::node),
        }
    }

    /// A heading and its members. One plain member, or the changes of an `override`, may share the
    /// heading's line.
    fn with_braces(&mut self, parts: &[Pair<'_>]) -> Doc {
        let open = position_of(Token::open_brace, parts);
        let (heading, rest) = parts.split_at(open + 1);
        let is_change = matches!(
            heading[0].as_rule(),
            Token::override_word | Token::check_word
        );
        let heading = self.spaced(heading, Self::node);
        self.with_members(heading, rest, is_change)
    }

    fn cause(&mut self, parts: &[Pair<'_>]) -> Doc {
        let open = position_of(Token::open_brace, parts);
        let names = self.with_names(&parts[..open], 1);
        let heading = Doc::join([names, Doc::space(), self.token(&parts[open])]);
        self.with_members(heading, &parts[open + 1..], false)
    }

    fn explains(&mut self, parts: &[Pair<'_>]) -> Doc {
        match parts {
            [names @ .., place] if matches!(place.as_rule(), Token::at | Token::within) => {
                let names = self.with_names(names, 1);
                let comments = self.comments_before(self.start(place), Place::Inline);
                Doc::group([
                    names,
                    Doc::indent([Doc::line(), comments, self.node(place.clone())]),
                ])
            }
            names => self.with_names(names, 1),
        }
    }

    fn template(&mut self, parts: &[Pair<'_>]) -> Doc {
        let [signature @ .., block] = parts else {
            return Doc::nothing();
        };
        let block: Vec<Pair<'_>> = block.clone().into_inner().collect();
        let signature = self.signature(signature, Self::verbatim);
        let heading = Doc::join([signature, Doc::space(), self.token(&block[0])]);
        self.with_members(heading, &block[1..], false)
    }

    /// Keywords and a name, and straight after it a list in brackets.
    fn signature<'p>(&mut self, parts: &[Pair<'p>], layout: fn(&mut Self, Pair<'p>) -> Doc) -> Doc {
        let open = position_of(Token::open_paren, parts);
        let name = self.spaced(&parts[..open], Self::node);
        let bracket = self.token(&parts[open]);
        Doc::join([name, self.list(bracket, &parts[open + 1..], layout)])
    }

    /// `rest` is what follows the opening brace.
    fn with_members(&mut self, heading: Doc, rest: &[Pair<'_>], is_change: bool) -> Doc {
        let [members @ .., close] = rest else {
            return Doc::nothing();
        };
        let has_block = |member: &Pair<'_>| {
            member
                .clone()
                .into_inner()
                .any(|part| part.as_rule() == Token::block)
        };
        let is_short = is_change || (members.len() < 2 && !members.iter().any(has_block));
        let line = if is_short { Doc::line } else { Doc::new_line };
        // What the heading breaks off stands deeper than the members.
        let heading = Doc::indent([heading]);
        let mut body = Vec::new();
        for member in members {
            body.extend([
                line(),
                self.comments_before(self.start(member), Place::OwnLine),
                self.node(member.clone()),
            ]);
        }
        body.push(self.comments_before(self.start(close), Place::Inline));
        let end = if members.is_empty() {
            Doc::seam()
        } else {
            line()
        };
        Doc::group([heading, Doc::indent(body), end, self.token(close)])
    }

    fn check(&mut self, parts: &[Pair<'_>]) -> Doc {
        let is_clause = |part: &Pair<'_>| {
            matches!(
                part.as_rule(),
                Token::at | Token::else_word | Token::message
            )
        };
        self.with_clauses(
            parts,
            parts.iter().position(is_clause).unwrap_or(parts.len()),
        )
    }

    /// The last clause goes on a line of its own if the whole does not fit, and an `at` before it
    /// if it must.
    fn with_clauses(&mut self, parts: &[Pair<'_>], first_clause: usize) -> Doc {
        let (heading, clauses) = parts.split_at(first_clause);
        let heading = self.spaced(heading, Self::node);
        let is_placed = clauses.len() > 1 && clauses[0].as_rule() == Token::at;
        let (place, last) = clauses.split_at(usize::from(is_placed));
        let mut clause = |parts: &[Pair<'_>]| match parts.first() {
            Some(first) => {
                let comments = self.comments_before(self.start(first), Place::Inline);
                Doc::indent([Doc::line(), comments, self.spaced(parts, Self::node)])
            }
            None => Doc::nothing(),
        };
        Doc::group([Doc::group([heading, clause(place)]), clause(last)])
    }

    /// Keywords, then names or paths with commas, and perhaps a `namespace` and a cardinality.
    fn with_names(&mut self, parts: &[Pair<'_>], first_name: usize) -> Doc {
        let end = parts
            .iter()
            .position(|part| matches!(part.as_rule(), Token::own_namespace | Token::cardinality))
            .unwrap_or(parts.len());
        let heading = self.spaced(&parts[..first_name], Self::node);
        let mut pieces = self.pieces(&parts[first_name..end], false, Self::verbatim);
        pieces.extend(
            parts[end..]
                .iter()
                .map(|namespace| self.node(namespace.clone()).into()),
        );
        Doc::join([heading, Doc::space(), Doc::indent([Doc::fill(pieces, " ")])])
    }

    fn declaration(&mut self, parts: &[Pair<'_>]) -> Doc {
        let is_sign =
            |part: &Pair<'_>| matches!(part.as_rule(), Token::equals | Token::plus_equals);
        let (heading, [sign, value @ ..]) =
            parts.split_at(parts.iter().position(is_sign).unwrap_or_default())
        else {
            return Doc::nothing();
        };
        let (name, parameters) = heading.split_at(2);
        let heading = [
            self.spaced(name, Self::node),
            self.tokens_in_brackets(parameters),
            Doc::space(),
            self.token(sign),
        ];
        let value = match value {
            [list] if list.as_rule() == Token::code_list => {
                Doc::join([Doc::space(), self.node(list.clone())])
            }
            [expression] => self.assigned(expression),
            strings => Doc::join([Doc::space(), self.tokens_in_brackets(strings)]),
        };
        Doc::join(heading.into_iter().chain([value]))
    }

    fn tokens_in_brackets(&mut self, parts: &[Pair<'_>]) -> Doc {
        let [open, rest @ ..] = parts else {
            return Doc::nothing();
        };
        let open = self.token(open);
        self.list(open, rest, Self::verbatim)
    }

    /// A message breaks at the spaces in its text, by choice after a semicolon, and never within
    /// what it inserts.
    fn message(&mut self, pair: &Pair<'_>) -> Doc {
        let mut clauses = Vec::new();
        let mut clause = Vec::new();
        let mut word = vec![self.opening(pair)];
        for part in pair.clone().into_inner() {
            if part.as_rule() == Token::insertion {
                word.push(self.insertion(&part));
                continue;
            }
            let mut words = words(part.as_str()).peekable();
            while let Some(text) = words.next() {
                let ends_word = words.peek().is_some();
                let ends_clause = text.ends_with(';');
                word.push(Doc::text(text));
                if ends_word {
                    clause.push(Doc::join(word.drain(..)));
                }
                if ends_word && ends_clause {
                    clauses.push(Doc::fill(clause.drain(..), " "));
                }
            }
            self.done = self.offset + part.as_span().end();
        }
        clause.push(Doc::join(word));
        clauses.push(Doc::fill(clause, " "));
        Doc::indent([Doc::fill(clauses, " ")])
    }

    fn insertion(&mut self, pair: &Pair<'_>) -> Doc {
        let open = self.opening(pair);
        Doc::join(
            [open]
                .into_iter()
                .chain(pair.clone().into_inner().map(|part| self.node(part))),
        )
        .unbroken()
    }
}

fn position_of(token: Token, parts: &[Pair<'_>]) -> usize {
    parts
        .iter()
        .position(|part| part.as_rule() == token)
        .unwrap_or_default()
}

/// Splits prose at the spaces that a line break can stand for: those with no other blank beside
/// them.
fn words(text: &str) -> impl Iterator<Item = String> {
    let text = join_lines(text);
    let mut words = vec![String::new()];
    for (index, character) in text.char_indices() {
        let is_alone = || {
            !text[..index].ends_with(char::is_whitespace)
                && !text[index + 1..].starts_with(char::is_whitespace)
        };
        match words.last_mut() {
            Some(word) if character != ' ' || !is_alone() => word.push(character),
            _ => words.push(String::new()),
        }
    }
    words.into_iter()
}
