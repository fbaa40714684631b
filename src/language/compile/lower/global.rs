//! Top-level values and functions, each compiled when it is first used.

use super::expression::number_literal;
use super::{Frame, Lowerer};
use crate::language::atomic::Atomic;
use crate::language::compile::ir::{Expr, Function, Needs, Op, Type, Unary, Uses};
use crate::language::compile::optimise::Runs;
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::{Binding, Sort, Symbol};
use crate::language::syntax::Expression;
use crate::language::syntax::{Definition, Span};

#[derive(Clone, Copy)]
pub(super) struct Progress {
    index: usize,
    is_done: bool,
}

impl<'l> Lowerer<'l, '_> {
    /// Compiles what no rule uses, for the sake of its errors, and checks the names of the
    /// settings.
    pub fn remaining_declarations(&mut self) {
        let bindings = &self.scopes.bindings[self.top];
        for (symbol, version) in bindings {
            match symbol.sort {
                Sort::Variable | Sort::Function => {
                    self.global(*symbol);
                }
                Sort::Kind if !self.kinds.contains_key(symbol) => {
                    self.declared_kind(&version.value);
                }
                Sort::Template if !self.used.contains(symbol) => self.unapplied_template(*symbol),
                Sort::Kind | Sort::Prefix | Sort::Template => {}
            }
        }
        let params = bindings
            .iter()
            .filter(|(_, one)| matches!(one.value.declaration.definition, Definition::Param(_)));
        let params = params.map(|(symbol, _)| symbol.name);
        for (name, _) in self
            .options
            .settings
            .iter()
            .filter(|(name, _)| params.clone().all(|param| param != name))
        {
            self.diagnostics
                .add(Problem::unknown("param", name, params.clone()), None);
        }
    }

    pub(super) fn global_value(
        &mut self,
        symbol: Symbol<'l>,
        frame: &mut Frame<'l>,
        span: Span,
    ) -> Expr {
        let Progress { index, is_done } = self.global(symbol);
        if !is_done {
            self.report(
                Problem::CircularValue {
                    name: symbol.name.to_owned(),
                },
                frame,
                span,
            );
            return Expr::invalid();
        }
        frame.uses.functions.push(index);
        let body = &self.program.functions[index].body;
        // Its context is the root of the document being checked.
        let needs = if body.needs == Needs::NOTHING {
            Needs::NOTHING
        } else {
            Needs::DOCUMENT
        };
        Expr::new(Op::Global(index), body.ty, needs)
    }

    pub(super) fn global_call(
        &mut self,
        symbol: Symbol<'l>,
        arguments: Vec<Expr>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        let Progress { index, is_done } = self.global(symbol);
        frame.uses.functions.push(index);
        let body = &self.program.functions[index].body;
        let (ty, needs) = if is_done {
            (body.ty, body.needs.outside(0))
        } else {
            (Type::Any, Needs::WHOLE_CONTEXT)
        };
        let needs = needs.and(Needs::of(&arguments));
        Expr::new(
            Op::Call {
                function: index,
                arguments,
            },
            ty,
            needs,
        )
    }

    fn global(&mut self, symbol: Symbol<'l>) -> Progress {
        if let Some(progress) = self.globals.get(&symbol) {
            return *progress;
        }
        let version = &self.scopes.bindings[self.top][&symbol];
        let index = self.program.functions.len();
        let name = symbol.name.to_owned();
        let site = version.value.site();
        self.program.functions.push(Function {
            name,
            body: Expr::invalid(),
            uses: Uses::default(),
            site,
        });
        self.globals.insert(
            symbol,
            Progress {
                index,
                is_done: false,
            },
        );

        let mut frame = self.frame(version.last_layer(), version.value.file);
        let body = self.body(&version.value, &mut frame);
        self.program.functions[index].body = body;
        self.program.functions[index].uses = frame.uses;
        self.globals.insert(
            symbol,
            Progress {
                index,
                is_done: true,
            },
        );
        Progress {
            index,
            is_done: true,
        }
    }

    fn body(&mut self, binding: &Binding<'l>, frame: &mut Frame<'l>) -> Expr {
        match &binding.declaration.definition {
            Definition::Vocabulary { .. } => vocabulary(binding.values.iter().copied()),
            Definition::Let(value) => self.top_level_value(value, frame),
            Definition::Param(default) => {
                let default = self.top_level_value(default, frame);
                self.setting(&binding.name().text, &default)
                    .unwrap_or(default)
            }
            Definition::Function { parameters, body } => {
                frame.locals.extend(
                    parameters
                        .iter()
                        .map(|parameter| (parameter.text.as_str(), Type::Any)),
                );
                self.planned(body, frame, true)
            }
            Definition::Namespace(_)
            | Definition::Document { .. }
            | Definition::Template { .. } => Expr::invalid(),
        }
    }

    /// The evaluator keeps it as a whole.
    fn top_level_value(&mut self, written: &'l Expression, frame: &mut Frame<'l>) -> Expr {
        let value = self.expression(written, frame);
        let runs = Runs::when_kept(value.needs);
        self.plan(value, runs, frame)
    }

    /// The value that an option gives a param, read as the type of its default.
    fn setting(&mut self, name: &str, default: &Expr) -> Option<Expr> {
        let (_, text) = self.options.settings.iter().rfind(|(set, _)| set == name)?;
        let untyped = Atomic::untyped(text.clone());
        let mut ty = default.ty;
        let mut expected = ty.noun().to_owned();
        let value = match (&default.op, ty) {
            (Op::Unary(Unary::Cast(to, _), _), _) => {
                expected = format!("an {to}");
                untyped.cast(*to, default.mode).ok().map(Op::Constant)
            }
            (_, Type::Number) => {
                let double = text
                    .trim()
                    .parse()
                    .ok()
                    .filter(|number: &f64| !number.is_nan());
                double.map(|double| {
                    number_literal(text.trim(), default.mode).unwrap_or(Op::Number(double))
                })
            }
            (_, Type::Boolean) => text.trim().parse().ok().map(Op::Boolean),
            (_, Type::Strings | Type::Nodes) | (Op::Sequence(_), _) => {
                let values = text.split(',').map(str::trim);
                return Some(vocabulary(values.filter(|value| !value.is_empty())));
            }
            (_, Type::String) => Some(Op::String(text.as_str().into())),
            (_, Type::Atomics | Type::Any) => {
                ty = Type::String;
                Some(Op::Constant(untyped))
            }
        };
        if value.is_none() {
            let problem = Problem::BadSetting {
                name: name.to_owned(),
                value: text.clone(),
                expected,
            };
            self.diagnostics.add(problem, None);
        }
        Some(Expr::constant(value?, ty))
    }
}

fn vocabulary<'v>(values: impl Iterator<Item = &'v str>) -> Expr {
    Expr::constant(
        Op::Vocabulary(values.map(Into::into).collect()),
        Type::Strings,
    )
}
