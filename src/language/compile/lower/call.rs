//! Function calls, and the document kinds that they and rules name.

use std::sync::Arc;

use globset::{GlobBuilder, GlobSetBuilder};

use super::{Frame, Lookup, Lowerer};
use crate::language::compile::Builtin;
use crate::language::compile::BuiltinId;
use crate::language::compile::builtins::CASTABLE_TYPES;
use crate::language::compile::ir::{Expr, Needs, Op, Type};
use crate::language::compile::patterns;
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::{Binding, Sort};
use crate::language::syntax::{Definition, Expression, ExpressionKind, Span, Word};
use crate::read::documents::{DeclaredKind, Kind};

/// The functions whose first argument is a document kind, with the most arguments that they take.
const KIND_FUNCTIONS: [(&str, usize); 2] = [("documents", 2), ("files-of", 1)];

impl<'l> Lowerer<'l, '_> {
    pub(super) fn call(
        &mut self,
        name: &'l Word,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Expr {
        let arguments = self.expressions(written, frame);
        match self.find(Sort::Function, &name.text, frame, name.span) {
            Lookup::Found(symbol, binding) => {
                if let Definition::Function { parameters, .. } = &binding.declaration.definition
                    && self.check_count(
                        name,
                        parameters.len(),
                        Some(parameters.len()),
                        written.len(),
                        frame,
                    )
                {
                    return self.global_call(symbol, arguments, frame);
                }
            }
            Lookup::Undeclared => {
                if let Some(call) = self.call_builtin(name, written, arguments, frame) {
                    return call;
                }
            }
            Lookup::Reported => {}
        }
        Expr::invalid()
    }

    fn call_builtin(
        &mut self,
        name: &'l Word,
        written: &'l [Expression],
        mut arguments: Vec<Expr>,
        frame: &mut Frame<'l>,
    ) -> Option<Expr> {
        if let Some((_, most)) = KIND_FUNCTIONS.iter().find(|(known, _)| *known == name.text) {
            let is_counted = self.check_count(name, 1, Some(*most), written.len(), frame);
            return is_counted
                .then(|| self.kind_call(name, written, arguments.into_iter().nth(1), frame));
        }
        let Some(function) = Builtin::function_named(&name.text) else {
            let known: Vec<&str> = Builtin::functions()
                .map(|function| function.name)
                .chain(KIND_FUNCTIONS.map(|(name, _)| name))
                .collect();
            self.report_unknown(Sort::Function, &name.text, &known, frame, name.span);
            return None;
        };
        let most = (!function.is_variadic).then_some(function.parameters.len());
        if !self.check_count(name, function.required, most, written.len(), frame) {
            return None;
        }
        for ((argument, written), parameter) in
            arguments.iter().zip(written).zip(function.parameters)
        {
            if *parameter == Type::Nodes {
                self.expect_nodes(argument.ty, frame, written.span);
            }
        }
        if let Some(message) = self.fault_in_second_argument(function, &arguments) {
            self.report(Problem::BadArgument { message }, frame, written[1].span);
        }
        if arguments.is_empty() && !function.parameters.is_empty() {
            arguments.push(Expr::context());
        }
        Some(self.builtin(function, arguments, frame))
    }

    pub(super) fn builtin(
        &mut self,
        function: &'static Builtin,
        arguments: Vec<Expr>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        frame.uses.builtins.push(function.id);
        frame.uses.kinds.extend_from_slice(function.reads);
        let needs = function.needs.and(Needs::of(&arguments));
        Expr {
            op: Op::Builtin {
                function,
                arguments,
            },
            ty: function.returns,
            needs,
        }
    }

    /// Checks a pattern or the name of a type, if the compiler knows it.
    fn fault_in_second_argument(&self, function: &Builtin, arguments: &[Expr]) -> Option<String> {
        let constant = |index: usize| self.constant_text(arguments.get(index)?);
        if function.id == BuiltinId::Castable {
            let name = constant(1)?;
            let is_known = CASTABLE_TYPES.contains(&name.strip_prefix("xs:").unwrap_or(&name));
            return (!is_known).then(|| {
                format!(
                    "`{name}` is not one of the types {}",
                    CASTABLE_TYPES.join(", ")
                )
            });
        }
        let flags = constant(function.flags?).unwrap_or_default();
        patterns::validate(&constant(1)?, &flags)
            .err()
            .map(|error| error.to_string())
    }

    /// The text that an expression always gives, if the compiler can tell.
    fn constant_text(&self, expression: &Expr) -> Option<String> {
        match &expression.op {
            Op::String(text) => Some(text.to_string()),
            Op::Global(index) => match &self.program.functions[*index].body.op {
                Op::String(text) => Some(text.to_string()),
                _ => None,
            },
            Op::Builtin {
                function,
                arguments,
            } if function.id == BuiltinId::Concat => arguments
                .iter()
                .map(|part| self.constant_text(part))
                .collect(),
            _ => None,
        }
    }

    fn check_count(
        &mut self,
        name: &Word,
        least: usize,
        most: Option<usize>,
        found: usize,
        frame: &Frame<'l>,
    ) -> bool {
        if found >= least && most.is_none_or(|most| found <= most) {
            return true;
        }
        let expected = match most {
            Some(0) => "no arguments".to_owned(),
            Some(1) if least == 1 => "1 argument".to_owned(),
            Some(most) if most == least => format!("{most} arguments"),
            Some(most) => format!("{least} to {most} arguments"),
            None => format!("{least} or more arguments"),
        };
        self.report(
            Problem::ArgumentCount {
                name: name.text.clone(),
                expected,
                found,
            },
            frame,
            name.span,
        );
        false
    }

    fn kind_call(
        &mut self,
        name: &Word,
        written: &'l [Expression],
        files: Option<Expr>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        let ExpressionKind::String(kind) = &written[0].kind else {
            let problem = Problem::WrongType {
                expected: "a document kind in quotes",
                found: "an expression",
            };
            self.report(problem, frame, written[0].span);
            return Expr::invalid();
        };
        let kinds = self.kinds(kind, frame, written[0].span);
        if name.text == "files-of" {
            return Expr::constant(Op::FilesOf(kinds), Type::Nodes);
        }
        if kinds.contains(&Kind::SiardRow) {
            let message = "rows are streamed, so only `in siard-row` can read them".to_owned();
            self.report(Problem::BadArgument { message }, frame, written[0].span);
        }
        if let Some(files) = &files {
            self.expect_nodes(files.ty, frame, written[1].span);
        }
        frame.uses.kinds.extend_from_slice(&kinds);
        Expr {
            ty: Type::Nodes,
            needs: Needs::of(&files),
            op: Op::Documents {
                kinds,
                files: files.map(Box::new),
            },
        }
    }

    /// The kinds that a name stands for; none if it is unknown.
    pub fn kinds(&mut self, name: &'l str, frame: &Frame<'l>, span: Span) -> Vec<Kind> {
        match self.find(Sort::Kind, name, frame, span) {
            Lookup::Found(symbol, binding) => {
                if !self.kinds.contains_key(&symbol) {
                    let kind = self.declared_kind(binding);
                    self.kinds.extend(kind.map(|kind| (symbol, kind)));
                }
                self.kinds.get(&symbol).cloned().into_iter().collect()
            }
            Lookup::Undeclared => Kind::named(name).map(<[Kind]>::to_vec).unwrap_or_else(|| {
                self.report_unknown(
                    Sort::Kind,
                    name,
                    &Kind::names().collect::<Vec<_>>(),
                    frame,
                    span,
                );
                Vec::new()
            }),
            Lookup::Reported => Vec::new(),
        }
    }

    pub(super) fn declared_kind(&mut self, binding: &Binding<'l>) -> Option<Kind> {
        let Definition::Document { globs, namespace } = &binding.declaration.definition else {
            return None;
        };
        let mut paths = GlobSetBuilder::new();
        for glob in globs {
            match GlobBuilder::new(glob.text.trim_start_matches("./"))
                .literal_separator(true)
                .build()
            {
                Ok(glob) => {
                    paths.add(glob);
                }
                Err(error) => {
                    let message =
                        format!("`{}` is not a path pattern: {}", glob.text, error.kind());
                    self.diagnostics.add(
                        Problem::BadArgument { message },
                        binding.file.site(glob.span),
                    );
                }
            }
        }
        let paths = paths.build().map_err(|error| {
            self.diagnostics.add(
                Problem::BadArgument {
                    message: error.to_string(),
                },
                binding.site(),
            );
        });
        let name = binding.name().text.clone();
        let globs = globs.iter().map(|glob| glob.text.clone()).collect();
        Some(Kind::Declared(Arc::new(DeclaredKind {
            name,
            globs,
            paths: paths.ok()?,
            namespace: namespace.clone(),
        })))
    }
}
