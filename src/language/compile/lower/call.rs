//! Function calls.

use std::ops::RangeInclusive;

use super::types::{FUNCTIONS_NAMESPACE, TYPES_NAMESPACE};
use super::{Frame, Lookup, Lowerer};
use crate::base::suggest::Help;
use crate::language::atomic::{AtomicType, Mode};
use crate::language::compile::builtins::way_around;
use crate::language::compile::ir::{Expr, ItemType, Needs, Op, Step, Test, Type};
use crate::language::compile::patterns::WrittenPattern;
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::Sort;
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{
    Axis, Definition, Expression, ExpressionKind, KindTest, NodeTest, TypeOperator, Word,
};
use crate::read::documents::Kind;
use crate::read::siard::rows::CONTENT_TYPE;

impl<'l> Lowerer<'l, '_> {
    pub(super) fn call(
        &mut self,
        name: &'l Word,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Expr {
        let call = match name.text.split_once(':') {
            Some((prefix, local)) => self.call_with_prefix(name, prefix, local, written, frame),
            None => self.call_without_prefix(name, written, frame),
        };
        call.unwrap_or_else(Expr::invalid)
    }

    fn call_without_prefix(
        &mut self,
        name: &'l Word,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Option<Expr> {
        match self.find(Sort::Function, &name.text, frame, name.span) {
            Lookup::Found(symbol, binding) => {
                let arguments = self.expressions(written, frame);
                let Definition::Function { parameters, .. } = &binding.declaration.definition
                else {
                    return None;
                };
                let count = parameters.len();
                self.check_count(name, count..=count, written.len(), None, frame)?;
                Some(self.global_call(symbol, arguments, frame))
            }
            Lookup::Undeclared => match NodeTest::of_call(&name.text, written) {
                Some(NodeTest::Kind(kind, _)) => Some(self.kind_step(kind, name, written, frame)),
                _ => self.call_builtin(name, &name.text, written, frame),
            },
            Lookup::Reported => None,
        }
    }

    fn call_with_prefix(
        &mut self,
        name: &'l Word,
        prefix: &'l str,
        local: &str,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Option<Expr> {
        match self.namespace(prefix, frame, name.span)? {
            FUNCTIONS_NAMESPACE => self.call_builtin(name, local, written, frame),
            TYPES_NAMESPACE => {
                let to = self.atomic_type(&name.text, frame, name.span)?;
                self.check_count(name, 1..=1, written.len(), None, frame)?;
                let operand = self.expression(&written[0], frame);
                self.cast(TypeOperator::Cast, operand, to, true, frame, name.span)
            }
            _ => {
                let help =
                    Some("write the function with `define`, under a name without a prefix".into());
                let problem = Problem::Unknown {
                    sort: "function",
                    name: name.text.clone(),
                    help,
                };
                self.report(problem, frame, name.span);
                None
            }
        }
    }

    /// A step such as `element(name)`, which was read as a call. Its argument is compiled as the
    /// step that it looks like.
    fn kind_step(
        &mut self,
        kind: KindTest,
        name: &Word,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Expr {
        let inner = written
            .first()
            .and_then(|only| match self.expression(only, frame).op {
                Op::Path { mut steps, .. } => match steps.pop()? {
                    Step::Axis { test, .. } => Some(Box::new(test)),
                    _ => None,
                },
                _ => None,
            });
        if kind == KindTest::Attribute {
            self.note_attribute(inner.as_deref().unwrap_or(&Test::Node), frame);
        }
        let step = Step::Axis {
            axis: if kind == KindTest::Attribute {
                Axis::Attribute
            } else {
                Axis::Child
            },
            test: Test::Kind(kind, inner),
            predicates: Vec::new(),
            span: name.span,
        };
        Expr::path(None, vec![step])
    }

    /// A cell gets its `content-type` only for the rules that could select it.
    pub(super) fn note_attribute(&mut self, test: &Test, frame: &mut Frame<'l>) {
        if !matches!(test, Test::Name { local: Some(local), .. } if **local != *CONTENT_TYPE) {
            frame.uses.reads_formats = true;
            self.program.reads_formats = true;
        }
    }

    fn call_builtin(
        &mut self,
        name: &'l Word,
        local: &str,
        written: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Option<Expr> {
        let mut arguments = self.expressions(written, frame);
        let Some(function) = Builtin::function_named(local) else {
            self.report_unknown_function(name, local, frame);
            return None;
        };
        let most = if function.is_variadic {
            usize::MAX
        } else {
            function.parameters.len()
        };
        let signature = || format!("it is `{}`. {}", function.signature(), function.summary);
        self.check_count(
            name,
            function.required..=most,
            written.len(),
            Some(&signature),
            frame,
        )?;
        for (index, (argument, written)) in arguments.iter().zip(written).enumerate() {
            if function.parameter(index).ty.takes_only_nodes() {
                self.expect_nodes(argument.ty, frame, written.span);
            }
        }
        let is_doubted =
            self.options.doubts_built_ins || !self.scopes.layers[frame.layer].is_built_in;
        if is_doubted
            && let Some(message) = self.fault_in_second_argument(function, &arguments, frame.mode)
        {
            self.report(Problem::BadArgument { message }, frame, written[1].span);
        }
        match function.id {
            BuiltinId::Documents | BuiltinId::FilesOf => {
                return self.kind_call(
                    function.id,
                    &written[0],
                    arguments.into_iter().nth(1),
                    frame,
                );
            }
            BuiltinId::Error => {}
            _ if arguments.is_empty() => {
                let first = function.parameters.first();
                arguments.extend(first.map(|first| self.context_as(&first.ty.item, frame)));
            }
            _ => {}
        }
        Some(self.builtin(function, arguments, frame))
    }

    /// The argument that a call leaves out. `string-length()` is that of `string(.)`.
    fn context_as(&mut self, wanted: &ItemType, frame: &mut Frame<'l>) -> Expr {
        if frame.mode == Mode::Exact && matches!(wanted, ItemType::Atomic(AtomicType::String)) {
            self.builtin(Builtin::of(BuiltinId::String), vec![Expr::context()], frame)
        } else {
            Expr::context()
        }
    }

    fn report_unknown_function(&mut self, name: &Word, local: &str, frame: &Frame<'l>) {
        let is_type = AtomicType::named(local).is_some();
        let help = way_around(local).map(Help::from);
        let help =
            help.or_else(|| is_type.then(|| Help::proposing(&name.text, &format!("xs:{local}"))));
        if help.is_some() {
            let problem = Problem::Unknown {
                sort: "function",
                name: name.text.clone(),
                help,
            };
            return self.report(problem, frame, name.span);
        }
        let known: Vec<&str> = Builtin::functions().map(|function| function.name).collect();
        self.report_unknown(Sort::Function, local, &known, frame, name.span);
    }

    pub(super) fn builtin(
        &mut self,
        function: &'static Builtin,
        arguments: Vec<Expr>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        frame.uses.builtins.push(function.id);
        frame.uses.kinds.extend_from_slice(function.reads);
        let mut needs = function.needs;
        // A node is resolved from its own document, and only a text from the one being checked.
        if function.takes_href && (arguments.len() > 1 || arguments[0].ty == Type::Nodes) {
            needs.document = false;
        }
        let needs = needs.and(Needs::of(&arguments));
        let ty = function.result(arguments.first().map(|first| first.ty));
        Expr {
            mode: frame.mode,
            ..Expr::new(
                Op::Builtin {
                    function,
                    arguments,
                },
                ty,
                needs,
            )
        }
    }

    /// Checks a pattern or the name of a type, if the compiler knows it.
    fn fault_in_second_argument(
        &self,
        function: &Builtin,
        arguments: &[Expr],
        mode: Mode,
    ) -> Option<String> {
        let constant = |index: usize| self.constant_text(arguments.get(index)?);
        if function.id == BuiltinId::Castable {
            let name = constant(1)?;
            let is_known = AtomicType::named(name.strip_prefix("xs:").unwrap_or(&name)).is_some();
            return (!is_known).then(|| {
                format!("`{name}` is not a type of XML Schema, as `date` and `long` are")
            });
        }
        let flags = constant(function.flags?).unwrap_or_default();
        let pattern = WrittenPattern {
            text: &constant(1)?,
            flags: &flags,
            mode,
        };
        pattern.validate().err().map(|error| error.to_string())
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

    /// Nothing if the number of arguments is wrong, which is reported.
    pub(super) fn check_count(
        &mut self,
        name: &Word,
        allowed: RangeInclusive<usize>,
        found: usize,
        help: Option<&dyn Fn() -> String>,
        frame: &Frame<'l>,
    ) -> Option<()> {
        if allowed.contains(&found) {
            return Some(());
        }
        let expected = match allowed.into_inner() {
            (_, 0) => "no arguments".to_owned(),
            (1, 1) => "1 argument".to_owned(),
            (least, usize::MAX) => format!("{least} or more arguments"),
            (least, most) if most == least => format!("{most} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        let problem = Problem::ArgumentCount {
            name: name.text.clone(),
            expected,
            found,
            help: help.map(|help| help()),
        };
        self.report(problem, frame, name.span);
        None
    }

    /// `documents` and `files-of`, whose kind the compiler resolves.
    fn kind_call(
        &mut self,
        function: BuiltinId,
        written: &'l Expression,
        files: Option<Expr>,
        frame: &mut Frame<'l>,
    ) -> Option<Expr> {
        let ExpressionKind::String(kind) = &written.kind else {
            let problem = Problem::WrongType {
                expected: "a document kind in quotes",
                found: "an expression",
            };
            self.report(problem, frame, written.span);
            return None;
        };
        let kinds = self.kinds(kind, frame, written.span);
        if function == BuiltinId::FilesOf {
            return Some(Expr::constant(Op::FilesOf(kinds), Type::Nodes));
        }
        if kinds.contains(&Kind::SiardRow) {
            let message = "rows are streamed, so only `in siard-row` can read them".to_owned();
            self.report(Problem::BadArgument { message }, frame, written.span);
        }
        frame.uses.kinds.extend_from_slice(&kinds);
        let needs = Needs::of(&files);
        let files = files.map(Box::new);
        Some(Expr::new(
            Op::Documents { kinds, files },
            Type::Nodes,
            needs,
        ))
    }
}
