//! The state of evaluation, and the meaning of each operation.

use std::sync::Arc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::cache::{Cache, Key, LastingValues};
use super::compare::{compare, has_text};
use super::context::{Environment, Evaluated, Focus, Halt};
use super::functions::{self, Call};
use super::path::named_attribute;
use super::shared::{STEPS_WORTH_SHARING, Shared};
use super::value::Value;
use super::work::Work;
use crate::base::cause::Gap;
use crate::base::limits::Limit;
use crate::base::stack::on_enough_stack;
use crate::language::compile::Builtin;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Needs, Op, Program, Step};
use crate::language::compile::patterns::Pattern;
use crate::language::syntax::{Arithmetic, Comparison, Operator};
use crate::read::documents::Kind;
use crate::read::xml::{Node, NodeKind};

/// One thread's evaluator. What it caches serves all the rules that the thread runs.
pub(crate) struct Evaluator<'a> {
    pub environment: Environment<'a>,
    pub(super) program: &'a Program,
    /// The root of the document being checked.
    pub(super) document: Node<'a>,
    /// The node of the innermost `for`.
    pub(super) current: Node<'a>,
    pub(super) locals: Vec<Value<'a>>,
    pub(super) patterns: HashMap<String, &'a Pattern>,
    /// Where the locals of the innermost call start.
    frame: usize,
    calls: usize,
    pub(super) work: Work,
    /// The program's slots come first, then one for each function.
    cache: Cache<'a>,
    shared: Option<Arc<Shared<'a>>>,
    /// By slot: the start, the document and the result.
    memos: Vec<Option<(Node<'a>, Node<'a>, Value<'a>)>>,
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
            patterns: HashMap::default(),
            frame: 0,
            calls: 0,
            work: Work::new(environment),
            cache: Cache::new(program.slots + program.functions.len()),
            shared: None,
            memos: vec![None; program.slots],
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
        self.document = root;
        self.current = root;
        self.work.renew(root);
    }

    /// Evaluates an expression at the root of a document.
    pub fn evaluate_at(&mut self, expression: &'a Expr, root: Node<'a>) -> Evaluated<'a> {
        self.enter(root);
        on_enough_stack(|| self.evaluate(expression, &Focus::on(root)))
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
            Op::Context if focus.text.is_none() => Ok(Value::Node(Some(focus.node))),
            Op::Path { start: None, steps }
                if let (None, [only]) = (&focus.text, &steps[..])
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
            Op::Number(number) => Ok(Value::Number(*number)),
            Op::Boolean(truth) => Ok(Value::Boolean(*truth)),
            Op::Vocabulary(values) => Ok(Value::from_texts(values.iter().map(|value| &**value))),
            Op::Local(slot) => {
                let value = &self.locals[self.frame + slot];
                if let Value::String(text) = value {
                    self.work.count_text(text);
                }
                Ok(value.clone())
            }
            Op::Context => Ok(focus.item()),
            Op::Root => Ok(Value::Node(Some(focus.node.root()))),
            Op::Global(function) => self.global(*function, expression.needs, focus),
            Op::Builtin {
                function,
                arguments,
            } if function.id == BuiltinId::Not => self
                .holds(&arguments[0], focus)
                .map(|truth| Value::Boolean(!truth)),
            Op::Builtin {
                function:
                    Builtin {
                        part_of_name: Some(_),
                        ..
                    },
                ..
            } if let Some(text) = self.text_at_hand(expression, focus) => Ok(Value::from(text)),
            Op::Call {
                function,
                arguments,
            } => self.call(*function, arguments, focus),
            Op::Builtin {
                function,
                arguments,
            } => self.builtin(function, arguments, focus),
            Op::Documents { kinds, files } => self.documents(kinds, files.as_deref(), focus),
            Op::FilesOf(kinds) => Ok(self.files_of(kinds)),
            Op::Sequence(items) => self.sequence(items, focus),
            Op::Negate(operand) => Ok(Value::Number(-self.evaluate(operand, focus)?.number())),
            Op::Binary(Operator::And | Operator::Or | Operator::Compare(_), _) => {
                self.holds(expression, focus).map(Value::Boolean)
            }
            Op::Binary(operator, sides) => self.binary(*operator, sides, focus),
            Op::If(parts) => {
                let branch = if self.holds(&parts[0], focus)? {
                    &parts[1]
                } else {
                    &parts[2]
                };
                self.evaluate(branch, focus)
            }
            Op::Quantified {
                is_every,
                items,
                condition,
            } => self.quantified(*is_every, items, condition, focus),
            Op::Filter { items, predicates } => self
                .evaluate(items, focus)
                .and_then(|items| self.filter(items, predicates, focus)),
            Op::Path { start: None, steps } => self.steps(focus.item(), steps, focus),
            Op::Path {
                start: Some(start),
                steps,
            } => self
                .evaluate(start, focus)
                .and_then(|start| self.steps(start, steps, focus)),
            Op::Cached { slot, value } => self.cached(*slot, expression.needs, focus, |this| {
                this.evaluate(value, focus)
            }),
            Op::Memo { slot, start, steps } => self.memo(*slot, start, steps, focus),
            Op::Join {
                slot,
                items,
                key,
                probe,
            } => self
                .evaluate(items, focus)
                .and_then(|items| self.join(*slot, &items, [key, probe], focus)),
        }
    }

    pub(super) fn holds(&mut self, condition: &'a Expr, focus: &Focus<'a>) -> Result<bool, Halt> {
        match &condition.op {
            Op::Binary(Operator::And, sides) => {
                Ok(self.holds(&sides[0], focus)? && self.holds(&sides[1], focus)?)
            }
            Op::Binary(Operator::Or, sides) => {
                Ok(self.holds(&sides[0], focus)? || self.holds(&sides[1], focus)?)
            }
            Op::Binary(Operator::Compare(Comparison::Equal), sides)
                if let Some(text) = self.text_at_hand(&sides[0], focus) =>
            {
                self.work.count_text(text);
                self.spend(2)?;
                match self.text_at_hand(&sides[1], focus) {
                    Some(other) => Ok(text == other),
                    None => self.equals_text(sides, text, focus),
                }
            }
            Op::Binary(Operator::Compare(comparison), sides) => {
                let left = self.evaluate(&sides[0], focus)?;
                let right = self.evaluate(&sides[1], focus)?;
                let is_look_up =
                    *comparison == Comparison::Equal && left.count().max(right.count()) > 1;
                self.spend(if is_look_up {
                    left.count().min(right.count())
                } else {
                    left.bulk() + right.bulk()
                })?;
                Ok(compare(*comparison, &left, &right))
            }
            Op::Builtin {
                function,
                arguments,
            } if function.id == BuiltinId::Not => Ok(!self.holds(&arguments[0], focus)?),
            _ => self.evaluate(condition, focus).map(|value| value.boolean()),
        }
    }

    /// The one text that an expression gives, if that is a literal, a name or the value of an
    /// attribute.
    #[inline(always)]
    fn text_at_hand(&self, expression: &'a Expr, focus: &Focus<'a>) -> Option<&'a str> {
        let node = || focus.text.is_none().then_some(focus.node);
        match &expression.op {
            Op::String(text) => Some(text),
            Op::Context => node()
                .filter(|node| node.kind() == NodeKind::Attribute)
                .map(Node::own_value),
            Op::Path { start: None, steps } if let [only] = &steps[..] => {
                Some(named_attribute(node()?, only)??.own_value())
            }
            Op::Builtin {
                function,
                arguments,
            } if let [
                Expr {
                    op: Op::Context, ..
                },
            ] = arguments[..] =>
            {
                Some(function.part_of_name?.of(node()?))
            }
            _ => None,
        }
    }

    /// `text` is that of the left side.
    #[inline(never)]
    fn equals_text(
        &mut self,
        [left, right]: &'a [Expr; 2],
        text: &'a str,
        focus: &Focus<'a>,
    ) -> Result<bool, Halt> {
        let value = self.evaluate(right, focus)?;
        // An attribute is true even if its text is empty.
        if let Value::Boolean(truth) = value {
            return Ok(self.evaluate(left, focus)?.boolean() == truth);
        }
        self.spend(if value.count() > 1 { 0 } else { value.bulk() })?;
        Ok(has_text(&value, text))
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
        function: &Builtin,
        arguments: &'a [Expr],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        self.with_values(arguments, focus, |evaluator, arguments| {
            functions::run(&mut Call {
                evaluator,
                focus,
                arguments,
                function,
            })
        })
    }

    #[inline(never)]
    fn sequence(&mut self, items: &'a [Expr], focus: &Focus<'a>) -> Evaluated<'a> {
        self.with_values(items, focus, |this, parts| this.concatenate(parts))
    }

    /// A list can double with each call, so its size counts as work before it is built.
    pub(super) fn concatenate(&self, parts: &[Value<'a>]) -> Evaluated<'a> {
        const STEPS_PER_TEXT: usize = 8;
        let steps = |part: &Value<'a>| match part.nodes() {
            Some(nodes) => nodes.len(),
            None => part
                .texts()
                .map(|text| STEPS_PER_TEXT + text.len() / 4)
                .sum(),
        };
        self.spend(parts.iter().map(steps).sum())?;
        Ok(Value::concatenation(parts))
    }

    fn cached(
        &mut self,
        slot: usize,
        needs: Needs,
        focus: &Focus<'a>,
        compute: impl FnOnce(&mut Self) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        let key = (
            needs.root.then(|| focus.node.root()),
            needs.document.then_some(self.document),
        );
        if let Some(value) = self.cache.get(slot, key) {
            return Ok(value);
        }
        self.fill_cache(slot, key, compute)
    }

    #[inline(never)]
    fn fill_cache(
        &mut self,
        slot: usize,
        key: Key<'a>,
        compute: impl FnOnce(&mut Self) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        let left = self.work.left();
        let value = match self
            .shared
            .as_ref()
            .and_then(|shared| shared.get(slot, key))
        {
            Some(value) => value,
            None => compute(self)?,
        };
        if let Some(shared) = self
            .shared
            .as_ref()
            .filter(|_| left - self.work.left() >= STEPS_WORTH_SHARING)
        {
            shared.offer(slot, key, &value);
        }
        self.cache.insert(slot, key, value.clone());
        Ok(value)
    }

    #[inline(never)]
    fn memo(
        &mut self,
        slot: usize,
        start: &'a Expr,
        steps: &'a [Step],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let start = self.evaluate(start, focus)?;
        let Value::Node(Some(node)) = start else {
            return self.steps(start, steps, focus);
        };
        if let Some((last, document, value)) = &self.memos[slot]
            && (*last, *document) == (node, self.document)
        {
            return Ok(value.clone());
        }
        let value = self.steps(start, steps, focus)?;
        self.memos[slot] = Some((node, self.document, value.clone()));
        Ok(value)
    }

    fn global(&mut self, function: usize, needs: Needs, focus: &Focus<'a>) -> Evaluated<'a> {
        self.cached(self.program.slots + function, needs, focus, |this| {
            let current = std::mem::replace(&mut this.current, this.document);
            let value = this.call(function, &[], &Focus::on(this.document));
            this.current = current;
            value
        })
    }

    #[inline(never)]
    fn call(&mut self, function: usize, arguments: &'a [Expr], focus: &Focus<'a>) -> Evaluated<'a> {
        let function = &self.program.functions[function];
        let limit = self.environment.options.limits.recursion;
        if self.calls >= limit {
            let name = &function.name;
            return Err(Halt::Limit(Gap::Limit {
                limit: Limit::Recursion,
                what: format!("calls of `{name}` nest more than {limit} deep").into(),
            }));
        }
        self.with_values(arguments, focus, |this, arguments| {
            let caller = std::mem::replace(&mut this.frame, this.locals.len());
            this.locals.extend_from_slice(arguments);
            this.calls += 1;
            let value = on_enough_stack(|| this.evaluate(&function.body, focus));
            this.calls -= 1;
            this.locals
                .truncate(std::mem::replace(&mut this.frame, caller));
            value
        })
    }

    #[inline(never)]
    fn quantified(
        &mut self,
        is_every: bool,
        items: &'a Expr,
        condition: &'a Expr,
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let items = self.evaluate(items, focus)?;
        for index in 0..items.count() {
            self.spend(1)?;
            self.locals.push(items.item(index));
            let holds = self.holds(condition, focus);
            self.locals.pop();
            if holds? != is_every {
                return Ok(Value::Boolean(!is_every));
            }
        }
        Ok(Value::Boolean(is_every))
    }

    #[inline(never)]
    fn binary(
        &mut self,
        operator: Operator,
        [left, right]: &'a [Expr; 2],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let left = self.evaluate(left, focus)?;
        let right = self.evaluate(right, focus)?;
        Ok(match operator {
            Operator::Arithmetic(operation) => {
                Value::Number(calculate(operation, left.number(), right.number()))
            }
            _ => self.set_operation(operator, nodes(&left)?, nodes(&right)?)?,
        })
    }

    fn set_operation(
        &mut self,
        operator: Operator,
        left: &[Node<'a>],
        right: &[Node<'a>],
    ) -> Evaluated<'a> {
        let (left, right) = if operator == Operator::Intersect && right.len() < left.len() {
            (right, left)
        } else {
            (left, right)
        };
        self.spend(
            left.len()
                + if operator == Operator::Union {
                    right.len()
                } else {
                    0
                },
        )?;
        Ok(match operator {
            Operator::Is => Value::Boolean(left.len() == 1 && left == right),
            Operator::Union => Value::from_nodes(left.iter().chain(right).copied()),
            _ => {
                let mut rest = right;
                let is_kept = |node: &Node<'a>| {
                    skip_to(&mut rest, *node) == (operator == Operator::Intersect)
                };
                Value::from_nodes(left.iter().copied().filter(is_kept))
            }
        })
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
        for file in nodes(&self.evaluate(files, focus)?)?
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

pub(super) fn nodes<'v, 'a>(value: &'v Value<'a>) -> Result<&'v [Node<'a>], Halt> {
    value
        .nodes()
        .ok_or_else(|| Halt::Fault(format!("expected nodes, found {}", value.ty().noun()).into()))
}

/// Drops the nodes before this one from an ordered list, and says whether it is the next. It is
/// seldom far.
fn skip_to<'a>(nodes: &mut &[Node<'a>], node: Node<'a>) -> bool {
    let mut reach = 1;
    while nodes.get(reach).is_some_and(|other| *other < node) {
        reach *= 2;
    }
    *nodes = &nodes[nodes[..reach.min(nodes.len())].partition_point(|other| *other < node)..];
    nodes.first() == Some(&node)
}

fn calculate(operation: Arithmetic, left: f64, right: f64) -> f64 {
    match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        Arithmetic::Modulo => left % right,
    }
}
