//! Calls, of which those that XSLT adds to XPath become the translation's own functions and values.

use super::{FUNCTIONS_NAMESPACE, Place, Rewriter, TYPES_NAMESPACE};
use crate::language::compile::schematron::Translated;
use crate::language::compile::schematron::functions::{
    Helper, is_new_in_xpath_2, result_in_xpath_1, takes_number,
};
use crate::language::compile::schematron::output::quoted;
use crate::language::compile::schematron::scope::Type;
use crate::language::syntax::{Expression, ExpressionKind, Span, Word};

impl Rewriter<'_, '_> {
    pub(super) fn call(
        &mut self,
        name: &Word,
        arguments: &[Expression],
        span: Span,
    ) -> Translated<()> {
        let whole = Span {
            end: self.end_of(span),
            ..span
        };
        let local = match name.text.split_once(':') {
            None => name.text.as_str(),
            Some((prefix, local)) => match self.namespace(prefix)?.as_str() {
                FUNCTIONS_NAMESPACE => local,
                TYPES_NAMESPACE => {
                    self.needs_xpath_2(name.span)?;
                    return self.all(arguments);
                }
                _ => {
                    let message = format!("the extension function `{}` cannot be run", name.text);
                    return Err(self.refuse(message, None));
                }
            },
        };
        if is_new_in_xpath_2(local) {
            self.needs_xpath_2(name.span)?;
        } else if result_in_xpath_1(local).is_none() {
            return Err(self.refuse(format!("the function `{local}` cannot be run"), None));
        }
        match (local, arguments) {
            ("key", [key, value, top @ ..]) if top.len() <= 1 => {
                return self.key(name, key, value, top);
            }
            ("document" | "doc", _) => self.document(arguments, whole)?,
            ("current", []) => self.current(whole)?,
            ("number", []) if self.translator.is_xpath_1 => {
                let function = self.translator.helper(Helper::Number);
                self.replace(whole, &format!("{function}(.)"));
            }
            ("matches" | "tokenize" | "replace", [text, pattern, rest @ ..])
                if let ExpressionKind::String(written) = &pattern.kind
                    && written.contains("(?:")
                    && (local != "replace" || rest.first().is_some_and(names_no_group)) =>
            {
                self.expression(text)?;
                self.replace(pattern.span, &quoted(&with_plain_groups(written)));
                self.all(rest)?;
            }
            ("sum", [nodes]) => self.as_number(nodes, Helper::Numbers)?,
            _ => {
                for (index, argument) in arguments.iter().enumerate() {
                    if takes_number(local, index) {
                        self.as_number(argument, Helper::Number)?;
                    } else {
                        self.expression(argument)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn current(&mut self, call: Span) -> Translated<()> {
        match self.place {
            Place::Rule => {}
            Place::Global => {
                let root = self
                    .translator
                    .shared_value("root", ".", &self.element.site);
                self.replace(call, &root);
            }
            Place::Match => {
                let message = "`current()` cannot be run in a context or a key".to_owned();
                return Err(self.refuse(message, Some("move the condition into the assertions")));
            }
        }
        Ok(())
    }

    /// A code list becomes part of the translation.
    fn document(&mut self, arguments: &[Expression], call: Span) -> Translated<()> {
        let href = match arguments {
            [only] if !self.reads_bound(only) => self.translator.scope.literal_of(only),
            _ => None,
        };
        let Some(href) = href else {
            let message = format!("`{}` cannot be run", &self.text[call.start..call.end]);
            let help = "name one file by a literal; a pattern's `documents` can follow references";
            return Err(self.refuse(message, Some(help)));
        };
        let xml = self.translator.files.code_list(&href, self.element)?;
        let value = format!("parse-xml({})", quoted(&xml));
        let name = self
            .translator
            .shared_value("code-list", &value, &self.element.site);
        self.replace(call, &name);
        Ok(())
    }

    /// Whether a would-be literal names a variable of the expression itself.
    fn reads_bound(&self, literal: &Expression) -> bool {
        match &literal.kind {
            ExpressionKind::Variable(name) => self.bound.contains(name),
            ExpressionKind::Call { arguments, .. } => {
                arguments.iter().any(|one| self.reads_bound(one))
            }
            _ => false,
        }
    }

    /// Each key is a function, whose name takes the place of the first argument.
    fn key(
        &mut self,
        call: &Word,
        key: &Expression,
        value: &Expression,
        top: &[Expression],
    ) -> Translated<()> {
        let ExpressionKind::String(name) = &key.kind else {
            return Err(self.refuse("the name of a key must be a literal".to_owned(), None));
        };
        let function = self
            .translator
            .key_function(name, !top.is_empty(), &self.element.site)?;
        let head = Span {
            start: call.span.start,
            end: value.span.start,
        };
        self.replace(head, &format!("{function}("));
        let ty = self.translator.scope.type_of(value);
        if self.translator.is_xpath_1 && matches!(ty, Type::Number | Type::Truth) {
            self.inside("string", value)?;
        } else {
            self.expression(value)?;
        }
        self.all(top)
    }
}

fn names_no_group(replacement: &Expression) -> bool {
    matches!(&replacement.kind, ExpressionKind::String(text) if !text.contains('$'))
}

/// XPath 3.0 has `(?:…)`, which is a plain group as long as nothing counts the groups.
fn with_plain_groups(mut rest: &str) -> String {
    let mut pattern = String::new();
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    while let Some(next) = rest.chars().next() {
        pattern.push(next);
        rest = &rest[next.len_utf8()..];
        match next {
            _ if is_escaped => {}
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            '(' if open_classes == 0 => rest = rest.strip_prefix("?:").unwrap_or(rest),
            _ => {}
        }
        is_escaped = next == '\\' && !is_escaped;
    }
    pattern
}
