//! What the name at the cursor stands for, and what is in reach there.

use super::{PROBE, Unfinished, mend};
use crate::language::syntax::ast::Word;
use crate::language::syntax::parser::{Pair, Token, all_items};
use crate::language::syntax::span::Span;

pub(crate) struct Spot {
    pub role: Role,
    /// The variables of the item that are in scope, the innermost last.
    pub locals: Vec<Word>,
    /// The calls that the cursor is in, the innermost last.
    pub calls: Vec<OpenCall>,
    /// The item, mended and closed, with the probe if a name can stand at the cursor.
    pub text: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// An element, an attribute or a function.
    Step,
    Variable,
    Type,
    Kind,
    Template,
    Profile,
    /// A profile that this one inherits.
    Ancestor,
    NewRule,
    InheritedRule,
    AnyRule,
    /// A named check of the rule with this ID.
    Check(String),
    /// The name in a declaration with this keyword.
    Declaration {
        keyword: String,
        is_override: bool,
    },
    /// A part of a path, which starts at this place in the file.
    File(usize),
    /// A part of a string in an expression.
    Literal,
    Other,
}

/// A call of a function or a template.
pub(crate) struct OpenCall {
    pub name: String,
    pub is_template: bool,
    /// How many arguments it has, up to and with the one at the cursor.
    pub arguments: usize,
    /// Where `Spot::text` has its `)`.
    pub end: usize,
}

impl Unfinished<'_> {
    pub fn spot(&self) -> Option<Spot> {
        let with_probe = mend::closed(&format!("{}{}", self.mended, self.probe));
        let cursor = match with_probe {
            Some(_) => self.mended.len() + self.probe.len() - 1,
            None => self.mended.len(),
        };
        let text = with_probe.or_else(|| mend::closed(&self.mended))?;
        let holds_cursor = |pair: &Pair<'_>| {
            let span = pair.as_span();
            (span.start()..span.end()).contains(&cursor)
        };
        let item = all_items(&text).ok()?.find(holds_cursor);
        let way = std::iter::successors(item, |pair| pair.clone().into_inner().find(holds_cursor));
        let way = Vec::from_iter(way);
        let role = self.role(&way);
        let locals = way.windows(2).flat_map(|step| locals(&step[0], &step[1]));
        let locals = locals.map(|variable| self.word(&variable)).collect();
        let calls = way
            .iter()
            .filter_map(|pair| open_call(pair, cursor))
            .collect();
        Some(Spot {
            role,
            locals,
            calls,
            text,
        })
    }

    /// `way` leads from the item down to the cursor.
    fn role(&self, way: &[Pair<'_>]) -> Role {
        let [outer @ .., parent, name] = way else {
            return Role::Other;
        };
        if !name.as_str().contains(PROBE) {
            return Role::Other;
        }
        let is_in = |token| outer.iter().any(|pair| pair.as_rule() == token);
        let declaration = || Role::Declaration {
            keyword: parent
                .clone()
                .into_inner()
                .take(1)
                .map(|word| word.as_str())
                .collect(),
            is_override: is_in(Token::override_declaration),
        };
        let is_in_block = is_in(Token::rule) || is_in(Token::template);
        match (parent.as_rule(), name.as_rule()) {
            (Token::step, Token::name_test) => Role::Step,
            (Token::step, Token::variable) => Role::Variable,
            (Token::step, Token::string) => Role::Literal,
            (Token::type_suffix, Token::name_test) => Role::Type,
            (Token::kinds | Token::example | Token::detect, Token::id) => Role::Kind,
            (Token::apply, Token::id) => Role::Template,
            (Token::extends, Token::id) => Role::Profile,
            (Token::covers | Token::from, Token::id) => Role::Ancestor,
            (Token::rule, Token::id) if !is_in(Token::replace) => Role::NewRule,
            (Token::rule | Token::override_rule | Token::disable, Token::id) => Role::InheritedRule,
            (Token::refines | Token::cause | Token::explains, Token::id) => Role::AnyRule,
            (Token::check_change, Token::id) => {
                let rule = outer.last().and_then(|change| part(change, Token::id));
                rule.map_or(Role::Other, |id| Role::Check(id.as_str().to_owned()))
            }
            (Token::binding, Token::variable) if !is_in_block => declaration(),
            (Token::vocabulary | Token::param | Token::define | Token::template, Token::id) => {
                declaration()
            }
            (Token::namespace | Token::document, Token::id) => declaration(),
            (
                Token::include | Token::extends | Token::code_list | Token::schematron,
                Token::string,
            ) => Role::File(self.in_file(name.as_span().start()) + 1),
            _ => Role::Other,
        }
    }

    fn word(&self, variable: &Pair<'_>) -> Word {
        let start = self.in_file(variable.as_span().start());
        Word {
            text: variable.as_str().trim_start_matches('$').to_owned(),
            span: Span {
                start,
                end: start + variable.as_str().len(),
            },
        }
    }
}

fn part<'t>(pair: &Pair<'t>, token: Token) -> Option<Pair<'t>> {
    pair.clone()
        .into_inner()
        .find(|part| part.as_rule() == token)
}

/// The variables that the parts before `inner` bind for it.
fn locals<'t>(outer: &Pair<'t>, inner: &Pair<'t>) -> Vec<Pair<'t>> {
    let binds_own = match outer.as_rule() {
        Token::define | Token::template => true,
        Token::each => inner.as_rule() == Token::block,
        _ => false,
    };
    let earlier = outer.clone().into_inner().take_while(|part| part != inner);
    let variables = earlier.filter_map(|earlier| match earlier.as_rule() {
        Token::binding | Token::range | Token::assignment => part(&earlier, Token::variable),
        Token::variable if binds_own => Some(earlier),
        _ => None,
    });
    variables.collect()
}

fn open_call(pair: &Pair<'_>, cursor: usize) -> Option<OpenCall> {
    let (name, list) = match pair.as_rule() {
        Token::step => (part(pair, Token::name_test)?, part(pair, Token::arguments)?),
        Token::apply => (part(pair, Token::id)?, pair.clone()),
        _ => return None,
    };
    let end = part(&list, Token::close_paren)?.as_span().start();
    let arguments = list
        .into_inner()
        .filter(|part| part.as_rule() == Token::expression);
    (name.as_span().end() < cursor && cursor <= end).then(|| OpenCall {
        name: name.as_str().to_owned(),
        is_template: pair.as_rule() == Token::apply,
        arguments: arguments.count(),
        end,
    })
}
