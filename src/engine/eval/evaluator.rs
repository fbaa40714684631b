//! The state of evaluation, and the meaning of each operation.

use std::sync::Arc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::cache::{Cache, Key, LastingValues};
use super::concatenation::Concatenation;
use super::context::{Environment, Evaluated, Focus, Halt};
use super::functions::{self, Call};
use super::join::DocumentIndexes;
use super::kept::KeptPath;
use super::path::named_attribute;
use super::patterns::Searchers;
use super::position::SiblingCounts;
use super::shared::Shared;
use super::value::Value;
use super::work::Work;
use crate::base::cause::Gap;
use crate::base::limits::Limit;
use crate::base::stack::on_enough_stack;
use crate::language::atomic::{Atomic, AtomicType, Mode};
use crate::language::compile::Builtin;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Op, Program};
use crate::language::compile::patterns::Pattern;
use crate::language::syntax::{Binder, Operator};
use crate::read::documents::Kind;
use crate::read::xml::Node;

/// One thread's evaluator. What it caches serves all the rules that the thread runs.
pub(crate) struct Evaluator<'a> {
    pub environment: Environment<'a>,
    pub(super) program: &'a Program,
    /// The root of the document being checked.
    pub(super) document: Node<'a>,
    /// The node of the innermost `for`.
    pub(super) current: Node<'a>,
    pub(super) locals: Vec<Value<'a>>,
    /// By mode, as in `Patterns`.
    pub(super) patterns: [HashMap<String, &'a Pattern>; 2],
    pub(super) searchers: Searchers<'a>,
    /// Where the locals of the innermost call start.
    pub(super) frame: usize,
    pub(super) calls: usize,
    pub(super) work: Work,
    /// The program's slots come first, then one for each function.
    pub(super) cache: Cache<'a>,
    pub(super) shared: Option<Arc<Shared<'a>>>,
    /// By slot, until the rule ends.
    pub(super) memos: HashMap<usize, KeptPath<'a>>,
    /// Until the rule ends.
    pub(super) sibling_counts: SiblingCounts<'a>,
    /// What `end_rule` takes out of `cache`.
    pub(super) kept_for_rule: Vec<(usize, Key<'a>)>,
    /// By function, with the document if that matters, and then by argument.
    pub(super) results: HashMap<(usize, Option<Node<'a>>), HashMap<Box<str>, Value<'a>>>,
    pub(super) indexes: DocumentIndexes<'a>,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, environment: Environment<'a>) -> Self {
        let root = environment.documents.tree().root();
        Self {
            environment,
            program,
            document: root,
            current: root,
            locals: Vec::new(),
            patterns: Default::default(),
            searchers: Searchers::default(),
            frame: 0,
            calls: 0,
            work: Work::new(environment),
            cache: Cache::new(program.slots + program.functions.len()),
            shared: None,
            memos: HashMap::default(),
            sibling_counts: SiblingCounts::default(),
            kept_for_rule: Vec::new(),
            results: HashMap::default(),
            indexes: HashMap::default(),
        }
    }

    /// All who share must run the same program on the same package.
    pub fn sharing(self, shared: &Arc<Shared<'a>>) -> Self {
        Self {
            shared: Some(Arc::clone(shared)),
            ..self
        }
    }

    pub fn recall(&mut self, memory: &LastingValues<'a>) {
        self.cache.adopt(memory);
    }

    pub fn into_memory(self) -> LastingValues<'a> {
        self.cache.into_memory()
    }

    /// Starts on a document, with a full allowance of work.
    pub(super) fn enter(&mut self, root: Node<'a>) {
        if root != self.document && !self.indexes.is_empty() {
            self.indexes.clear();
        }
        self.document = root;
        self.current = root;
        self.work.renew(root);
    }

    /// Evaluates an expression at the root of a document.
    pub fn evaluate_at(&mut self, expression: &'a Expr, root: Node<'a>) -> Evaluated<'a> {
        self.enter(root);
        on_enough_stack(|| self.evaluate(expression, &Focus::on(root)))
    }

    /// Whether a condition holds at the root of a document.
    pub fn holds_at(&mut self, condition: &'a Expr, root: Node<'a>) -> Result<bool, Halt> {
        self.enter(root);
        on_enough_stack(|| self.holds(condition, &Focus::on(root)))
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Result<(), Halt> {
        self.work.spend(steps)
    }

    /// Most operands are one of these few, and are spared a call.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, expression: &'a Expr, focus: &Focus<'a>) -> Evaluated<'a> {
        match &expression.op {
            Op::String(text) => Ok(Value::from(&**text)),
            Op::Context if focus.atomic.is_none() => Ok(Value::Node(Some(focus.node))),
            Op::Local(slot) if let Value::Node(node) = self.locals[self.frame + slot] => {
                Ok(Value::Node(node))
            }
            Op::Path { start: None, steps }
                if let (None, [only]) = (&focus.atomic, &steps[..])
                    && let Some(attribute) = named_attribute(focus.node, only) =>
            {
                Ok(Value::Node(attribute))
            }
            _ => self.compute(expression, focus),
        }
    }

    fn compute(&mut self, expression: &'a Expr, focus: &Focus<'a>) -> Evaluated<'a> {
        self.spend(1)?;
        match &expression.op {
            Op::String(text) => Ok(Value::from(&**text)),
            Op::Number(number) => Ok((*number).into()),
            Op::Boolean(truth) => Ok((*truth).into()),
            Op::Constant(atomic) => Ok(Value::Atomic(atomic.clone())),
            Op::Vocabulary(values) => Ok(Value::from_texts(values.iter().map(|value| &**value))),
            Op::Local(slot) => {
                let value = &self.locals[self.frame + slot];
                if let Value::Atomic(Atomic::Text(text, _)) = value {
                    self.work.count_text(text);
                }
                Ok(value.clone())
            }
            Op::Context => Ok(focus.item().into()),
            Op::Root => match focus.context_node(expression.mode) {
                Ok(node) => Ok(Value::Node(Some(node.root()))),
                Err(error) => Err(Halt::from(error).within(expression)),
            },
            Op::Global(function) => self.global(*function, expression.needs, focus),
            Op::Builtin {
                function,
                arguments,
            } if function.id == BuiltinId::Not => self
                .holds(&arguments[0], focus)
                .map(|truth| Value::from(!truth)),
            Op::Builtin {
                function:
                    Builtin {
                        part_of_name: Some(_),
                        ..
                    },
                ..
            } if expression.mode == Mode::Compatible
                && let Some(text) = self.text_at_hand(expression, focus) =>
            {
                Ok(Value::from(text))
            }
            Op::Call {
                function,
                arguments,
            } => self.call(*function, arguments, focus),
            Op::Builtin {
                function,
                arguments,
            } => self.builtin(expression, function, arguments, focus),
            Op::Documents { kinds, files } => self.documents(kinds, files.as_deref(), focus),
            Op::FilesOf(kinds) => Ok(self.files_of(kinds)),
            Op::Sequence(items) => self.sequence(items, focus),
            Op::Unary(operation, operand) => {
                let operand = self.evaluate(operand, focus)?;
                self.unary(operation, operand, expression.mode)
                    .map_err(|halt| halt.within(expression))
            }
            Op::Binary(Operator::And | Operator::Or | Operator::Compare(_), _) => {
                self.holds(expression, focus).map(Value::from)
            }
            Op::Binary(operator, sides) => {
                let left = self.evaluate(&sides[0], focus)?;
                let right = self.evaluate(&sides[1], focus)?;
                self.binary(*operator, left, right, expression.mode)
                    .map_err(|halt| halt.within(expression))
            }
            Op::If(parts) => {
                let branch = if self.holds(&parts[0], focus)? {
                    &parts[1]
                } else {
                    &parts[2]
                };
                self.evaluate(branch, focus)
            }
            Op::Bind {
                binder,
                items,
                body,
            } => self.bind(*binder, items, body, focus),
            Op::Filter { items, predicates } => self
                .evaluate(items, focus)
                .and_then(|items| self.filter(items, predicates, focus)),
            Op::Path { start: None, steps } => self
                .steps(focus.item().into(), steps, focus)
                .map_err(|halt| halt.within(expression)),
            Op::Path {
                start: Some(start),
                steps,
            } => self
                .evaluate(start, focus)
                .and_then(|start| self.steps(start, steps, focus))
                .map_err(|halt| halt.within(expression)),
            Op::Cached { slot, value } => self.cached(*slot, expression.needs, focus, |this| {
                this.evaluate(value, focus)
            }),
            Op::Memo {
                slot,
                start,
                steps,
                keeps_all,
            } => self
                .memo(*slot, start, steps, *keeps_all, focus)
                .map_err(|halt| halt.within(expression)),
            Op::Join {
                items,
                predicates,
                slots,
            } => self
                .evaluate(items, focus)
                .and_then(|items| self.join(items, predicates, slots, focus))
                .map_err(|halt| halt.within(expression)),
        }
    }

    pub(super) fn holds(&mut self, condition: &'a Expr, focus: &Focus<'a>) -> Result<bool, Halt> {
        match &condition.op {
            Op::Boolean(truth) => Ok(*truth),
            Op::Binary(Operator::And, sides) => {
                Ok(self.holds(&sides[0], focus)? && self.holds(&sides[1], focus)?)
            }
            Op::Binary(Operator::Or, sides) => {
                Ok(self.holds(&sides[0], focus)? || self.holds(&sides[1], focus)?)
            }
            Op::Binary(Operator::Compare(comparison), sides)
                if comparison.is_equality()
                    && let Some(text) = self.text_at_hand(&sides[0], focus) =>
            {
                self.compare_text(condition, *comparison, sides, text, focus)
            }
            Op::Binary(Operator::Compare(comparison), sides) => {
                let left = self.evaluate(&sides[0], focus)?;
                let right = self.evaluate(&sides[1], focus)?;
                self.compare(*comparison, &left, &right, condition.mode)
                    .map_err(|halt| halt.within(condition))
            }
            Op::Builtin {
                function,
                arguments,
            } => match function.id {
                BuiltinId::Not => Ok(!self.holds(&arguments[0], focus)?),
                BuiltinId::Matches | BuiltinId::StartsWith | BuiltinId::EndsWith => {
                    self.test_text(condition, function.id, arguments, focus)
                }
                _ => self.truth_of_value(condition, focus),
            },
            _ => self.truth_of_value(condition, focus),
        }
    }

    #[inline]
    pub(super) fn truth_of_value(
        &mut self,
        condition: &'a Expr,
        focus: &Focus<'a>,
    ) -> Result<bool, Halt> {
        match self.evaluate(condition, focus)? {
            Value::Node(node) => Ok(node.is_some()),
            Value::Atomic(Atomic::Boolean(truth)) => Ok(truth),
            other => other
                .truth(condition.mode)
                .map_err(|error| Halt::from(error).within(condition)),
        }
    }

    #[inline]
    fn with_values(
        &mut self,
        expressions: &'a [Expr],
        focus: &Focus<'a>,
        then: impl FnOnce(&mut Self, &[Value<'a>]) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        let values: &[Value<'a>] = match expressions {
            [] => &[],
            [only] => &[self.evaluate(only, focus)?],
            [first, second] => &[self.evaluate(first, focus)?, self.evaluate(second, focus)?],
            _ => &expressions
                .iter()
                .map(|one| self.compute(one, focus))
                .collect::<Result<SmallVec<[_; 4]>, _>>()?,
        };
        then(self, values)
    }

    #[inline(never)]
    fn builtin(
        &mut self,
        expression: &Expr,
        function: &Builtin,
        arguments: &'a [Expr],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        if function.id == BuiltinId::Count
            && let Some(count) = self.count_earlier_siblings(&arguments[0], focus)
        {
            return count;
        }
        self.with_values(arguments, focus, |evaluator, arguments| {
            functions::run(&mut Call {
                evaluator,
                focus,
                arguments,
                function,
                mode: expression.mode,
            })
            .map_err(|halt| halt.within(expression))
        })
    }

    #[inline(never)]
    fn sequence(&mut self, items: &'a [Expr], focus: &Focus<'a>) -> Evaluated<'a> {
        let mut joined = Concatenation::default();
        for item in items {
            let part = self.evaluate(item, focus)?;
            self.append(&mut joined, part)?;
        }
        Ok(joined.finish())
    }

    #[inline(never)]
    pub(super) fn call(
        &mut self,
        function: usize,
        arguments: &'a [Expr],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let index = function;
        let function = &self.program.functions[index];
        let limit = self.environment.options.limits.recursion;
        if self.calls >= limit {
            let name = &function.name;
            return Err(Halt::Limit(Gap::Limit {
                limit: Limit::Recursion,
                what: format!("calls of `{name}` nest more than {limit} deep").into(),
            }));
        }
        self.with_values(arguments, focus, |this, arguments| {
            let run = |this: &mut Self| {
                let caller = std::mem::replace(&mut this.frame, this.locals.len());
                this.locals.extend_from_slice(arguments);
                this.calls += 1;
                let value = on_enough_stack(|| this.evaluate(&function.body, focus));
                this.calls -= 1;
                this.locals
                    .truncate(std::mem::replace(&mut this.frame, caller));
                value
            };
            match arguments {
                [Value::Atomic(Atomic::Text(text, AtomicType::String))]
                    if this.program.is_optimised && !function.body.needs.has_context() =>
                {
                    this.call_on_text(index, text, run)
                }
                _ => run(this),
            }
        })
    }

    #[inline(never)]
    fn bind(
        &mut self,
        binder: Binder,
        items: &'a Expr,
        body: &'a Expr,
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let items = self.evaluate(items, focus)?;
        match binder {
            Binder::Let => self.with_local(items, |this| this.evaluate(body, focus)),
            Binder::For => {
                let mut joined = Concatenation::default();
                for item in items.items() {
                    let part = self.with_local(item.into(), |this| this.evaluate(body, focus))?;
                    self.append(&mut joined, part)?;
                }
                Ok(joined.finish())
            }
            Binder::Some | Binder::Every => {
                let is_every = binder == Binder::Every;
                for item in items.items() {
                    if self.with_local(item.into(), |this| this.holds(body, focus))? != is_every {
                        return Ok((!is_every).into());
                    }
                }
                Ok(is_every.into())
            }
        }
    }

    fn with_local<T>(
        &mut self,
        local: Value<'a>,
        then: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        self.spend(1)?;
        self.locals.push(local);
        let result = then(self);
        self.locals.pop();
        result
    }

    #[inline(never)]
    fn files_of(&self, kinds: &[Kind]) -> Value<'a> {
        let documents = self.environment.documents;
        Value::from_nodes(
            kinds
                .iter()
                .flat_map(|kind| documents.files(kind))
                .map(|file| documents.node(file)),
        )
    }

    #[inline(never)]
    fn documents(
        &mut self,
        kinds: &[Kind],
        files: Option<&'a Expr>,
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        if !kinds.iter().all(|kind| self.environment.reads(kind)) {
            self.environment.unless_quick()?;
        }
        let documents = self.environment.documents;
        let Some(files) = files else {
            let readable = kinds.iter().flat_map(|kind| documents.all(kind)).flatten();
            return Ok(Value::from_nodes(readable.map(|document| document.root())));
        };
        let mut roots = Vec::new();
        for file in self
            .evaluate(files, focus)?
            .expect_nodes()?
            .iter()
            .filter_map(|node| documents.file(*node))
        {
            for loaded in kinds
                .iter()
                .filter_map(|kind| documents.of_file(kind, file))
            {
                roots.push(loaded?.root());
            }
        }
        Ok(Value::from_nodes(roots))
    }
}
