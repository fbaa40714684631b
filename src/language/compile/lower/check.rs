//! `assert`, `require` and `report`, as the overrides of later layers leave them.

use super::statement::Body;
use super::template::HIDDEN;
use super::types::unary;
use super::{Frame, Lowerer};
use crate::base::suggest::Help;
use crate::language::compile::ir::{
    Check, Expr, ItemType, MessagePart, Needs, Op, SequenceType, Statement, Test, Type, Unary,
};
use crate::language::compile::merge::Amendment;
use crate::language::compile::problem::Problem;
use crate::language::compile::profile::WrittenCheck;
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{
    self, Axis, Cardinality, CheckChange, CheckKind, Comparison, Expression, ExpressionKind, Level,
    Occurrence, Operator, Severity, Site, Span,
};

/// What the overrides of its rule make of a check.
struct Standing<'l, 'r> {
    severity: Severity,
    is_off: bool,
    /// The last new message, with the override that gives it.
    message: Option<(&'l [syntax::MessagePart], &'r Amendment<'l>)>,
}

impl Body<'_, '_> {
    /// The text to quote for an expression. For a template's parameter, that is the argument.
    pub fn text_of(&self, expression: &Expr, span: Span) -> Site {
        let mut arguments = self.applications.iter().flat_map(|open| &open.arguments);
        let argument =
            arguments.find(|(slot, _)| matches!(expression.op, Op::Local(read) if read == *slot));
        argument.map_or_else(|| self.frame.file.site(span), |(_, text)| text.clone())
    }
}

impl<'l> Lowerer<'l, '_> {
    pub(super) fn check(
        &mut self,
        written: &'l syntax::Check,
        span: Span,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Option<Statement> {
        let standing = self.standing(written, body);
        let (test, depends) = self.traced(&written.test, body, is_repeated);
        if written.cardinality.is_some()
            && matches!(test.ty, Type::Boolean | Type::Number | Type::String)
        {
            let problem = Problem::WrongType {
                expected: "nodes to count",
                found: test.ty.noun(),
            };
            self.report(problem, &body.frame, written.test.span);
        }
        if let Some(problem) = unnegated(written, &test) {
            self.report(problem, &body.frame, written.test.span);
        }
        if standing.is_off {
            // What follows a `require` relies on it, so it still guards that.
            return (written.kind == CheckKind::Require).then(|| Statement::When {
                condition: self.guard(test, written.cardinality, &mut body.frame),
                body: None,
            });
        }
        let is_loop = written.kind == CheckKind::Report && test.ty.may_be(Type::Nodes);
        let slot = body.frame.locals.len();
        if is_loop && test.ty != Type::Nodes {
            body.frame.locals.push((HIDDEN, test.ty));
        }
        let mut check = Check {
            message: self.message(written, &standing, &mut body.frame),
            places: self.places(written, is_loop, &mut body.frame),
            number: body.checks.len(),
            is_required: written.kind == CheckKind::Require,
            severity: standing.severity,
            test_site: body.text_of(&test, written.test.span),
            test,
            cardinality: written.cardinality,
        };
        body.frame.locals.truncate(slot);
        body.checks.push(WrittenCheck {
            site: body.frame.file.site(span),
            layer: body.frame.layer,
            applied_at: body
                .applications
                .first()
                .map(|outermost| outermost.site.clone()),
            // A `report` on nodes is a loop, with a context of its own.
            tells_damage: depends
                || (body.damage.in_context && (!is_loop || check.test.needs.item)),
        });
        if is_loop {
            return Some(self.report_on_each(check, &mut body.frame));
        }
        if written.kind == CheckKind::Report {
            check.test = self.made_call(BuiltinId::Not, vec![check.test], &mut body.frame);
        }
        Some(Statement::Check(Box::new(check)))
    }

    /// Follows the overrides in their order.
    fn standing<'r>(
        &mut self,
        check: &'l syntax::Check,
        body: &mut Body<'l, 'r>,
    ) -> Standing<'l, 'r> {
        let applied_as = body.applications.iter().filter_map(|open| open.name);
        let names: Vec<&str> = applied_as
            .chain(check.name.as_ref().map(|name| name.text.as_str()))
            .collect();
        body.names.extend(&names);
        let mut own = check.level.map(Level::severity);
        let mut standing = Standing {
            severity: own.unwrap_or(body.level.severity()),
            is_off: false,
            message: None,
        };
        for amendment in body.amendments {
            let before = standing.severity;
            if let Some(level) = amendment.change.level {
                standing.severity = own.map_or(level.severity(), |own| own.min(amendment.ceiling));
            }
            let changes = amendment.change.checks.iter();
            for change in changes.filter(|change| names.contains(&change.name.text.as_str())) {
                self.insist_on_reason(change, before, amendment);
                if let Some(level) = change.level {
                    standing.severity = level.severity();
                    standing.is_off = false;
                    own = Some(standing.severity);
                }
                if let Some(message) = &change.message {
                    standing.message = Some((message, amendment));
                }
                standing.is_off |= change.is_off;
            }
        }
        standing
    }

    fn insist_on_reason(
        &mut self,
        change: &CheckChange,
        from: Severity,
        amendment: &Amendment<'l>,
    ) {
        let mut reasons = change.because.iter().chain(&amendment.change.prose.because);
        if reasons.any(|reason| !reason.trim().is_empty()) {
            return;
        }
        let name = change.name.text.clone();
        let problem = match change.level.map(Level::severity) {
            Some(to) if to < from => Problem::CheckLoweredWithoutReason { name, from, to },
            _ if change.is_off => Problem::DisabledWithoutReason { id: name },
            _ => return,
        };
        self.diagnostics
            .add(problem, amendment.file.site(change.name.span));
    }

    /// Reports the overrides that name a check which the rule does not have.
    pub(super) fn report_unknown_checks(&mut self, id: &str, body: &Body<'l, '_>) {
        let known = &body.names;
        for amendment in body.amendments {
            let names = amendment.change.checks.iter().map(|change| &change.name);
            for name in names.filter(|name| !known.contains(name.text.as_str())) {
                let listed = known.iter().copied().collect::<Vec<_>>().join("`, `");
                let help = match Help::near_miss(&name.text, known.iter().copied()) {
                    Some(near_miss) => near_miss,
                    None if known.is_empty() => {
                        "none of its checks has a name; change the whole rule, or `replace` it"
                            .into()
                    }
                    None => format!("it has `{listed}`").into(),
                };
                let problem = Problem::UnknownCheck {
                    id: id.to_owned(),
                    name: name.text.clone(),
                    help,
                };
                self.diagnostics
                    .add(problem, amendment.file.site(name.span));
            }
        }
    }

    /// A message from an override sees the check's variables, and the declarations of its own layer.
    fn message(
        &mut self,
        check: &'l syntax::Check,
        standing: &Standing<'l, '_>,
        frame: &mut Frame<'l>,
    ) -> Option<Vec<MessagePart>> {
        let Some((parts, amendment)) = standing.message else {
            return Some(self.message_parts(check.message.as_ref()?, frame));
        };
        let mut inner = self.frame(amendment.layer, &amendment.file);
        inner.locals.clone_from(&frame.locals);
        inner.uses = std::mem::take(&mut frame.uses);
        let message = self.message_parts(parts, &mut inner);
        frame.uses = inner.uses;
        Some(message)
    }

    fn message_parts(
        &mut self,
        parts: &'l [syntax::MessagePart],
        frame: &mut Frame<'l>,
    ) -> Vec<MessagePart> {
        let part = |part: &'l syntax::MessagePart| match part {
            syntax::MessagePart::Text(text) => MessagePart::Text(text.clone()),
            syntax::MessagePart::Value(value) => {
                MessagePart::Value(self.planned(value, frame, true))
            }
        };
        parts.iter().map(part).collect()
    }

    fn places(
        &mut self,
        check: &'l syntax::Check,
        is_loop: bool,
        frame: &mut Frame<'l>,
    ) -> Vec<Expr> {
        if let Some(written) = &check.at {
            let place = self.planned(written, frame, true);
            self.expect_nodes(place.ty, frame, written.span);
            return vec![place];
        }
        let mut paths = Vec::new();
        if check.cardinality.is_none() && !is_loop {
            relative_paths(&check.test, &mut paths);
        }
        paths
            .into_iter()
            .map(|path| self.planned(path, frame, true))
            .collect()
    }

    /// `report NODES` is `for NODES { assert false() }`. A value whose type only shows on a package
    /// goes into the next local, and stands for the context if it is true and has no nodes.
    fn report_on_each(&mut self, mut check: Check, frame: &mut Frame<'l>) -> Statement {
        let never = self.made_call(BuiltinId::False, Vec::new(), frame);
        let selected = std::mem::replace(&mut check.test, never);
        let each = |items| Statement::For {
            is_named: false,
            items,
            body: vec![Statement::Check(Box::new(check))],
        };
        if selected.ty == Type::Nodes {
            return each(selected);
        }
        let slot = frame.locals.len();
        let needs = Needs::local(slot);
        let value = Expr {
            mode: frame.mode,
            ..Expr::new(Op::Local(slot), Type::Any, needs)
        };
        let nodes = SequenceType {
            item: ItemType::Node(Test::Node),
            occurrence: Occurrence::AnyNumber,
        };
        let is_nodes = unary(
            Type::Boolean,
            Unary::Instance(Box::new(nodes)),
            value.clone(),
        );
        let is_true = self.made_call(BuiltinId::Boolean, vec![value.clone()], frame);
        let parts = [
            is_nodes,
            value,
            Expr::filter(Expr::context(), vec![is_true]),
        ];
        let items = Expr::new(Op::If(Box::new(parts)), Type::Any, needs.and(Needs::ITEM));
        Statement::block(vec![Statement::Let(selected), each(items)])
    }

    /// The condition under which a `require` holds.
    fn guard(
        &mut self,
        test: Expr,
        cardinality: Option<Cardinality>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        let Some(Cardinality { min, max }) = cardinality else {
            return test;
        };
        let count = self.made_call(BuiltinId::Count, vec![test], frame);
        let truth = |operator, sides| {
            Expr::new(
                Op::Binary(operator, Box::new(sides)),
                Type::Boolean,
                count.needs,
            )
        };
        let bound = |comparison, bound: usize| {
            let bound = Expr::constant(Op::Number(bound as f64), Type::Number);
            truth(Operator::Compare(comparison), [count.clone(), bound])
        };
        let is_enough = bound(Comparison::GreaterOrEqual, min);
        match max {
            Some(max) => truth(
                Operator::And,
                [is_enough, bound(Comparison::LessOrEqual, max)],
            ),
            None => is_enough,
        }
    }

    /// A call that the text does not have.
    fn made_call(
        &mut self,
        function: BuiltinId,
        arguments: Vec<Expr>,
        frame: &mut Frame<'l>,
    ) -> Expr {
        Expr {
            mode: frame.mode,
            ..self.builtin(Builtin::of(function), arguments, frame)
        }
    }
}

/// Collects, from left to right, the paths that lead down from the context node.
fn relative_paths<'e>(expression: &'e Expression, paths: &mut Vec<&'e Expression>) {
    let leads_down = |step: &syntax::Step| {
        matches!(
            step,
            syntax::Step::Axis {
                axis: Axis::Child | Axis::Attribute | Axis::Descendant | Axis::DescendantOrSelf,
                ..
            }
        )
    };
    let operands: &[Expression] = match &expression.kind {
        ExpressionKind::Context => return paths.push(expression),
        ExpressionKind::Path { start: None, steps } if steps.iter().all(leads_down) => {
            return paths.push(expression);
        }
        ExpressionKind::Call { arguments, .. } | ExpressionKind::Sequence(arguments) => arguments,
        ExpressionKind::Binary(Operator::Each, sides) => &sides[..1],
        ExpressionKind::Binary(_, sides) => &sides[..],
        ExpressionKind::Signed { operand, .. } | ExpressionKind::Typed { operand, .. } => {
            std::slice::from_ref(operand)
        }
        ExpressionKind::Bound { variables, .. } if let [(_, first), ..] = &variables[..] => {
            std::slice::from_ref(first)
        }
        _ => &[],
    };
    operands
        .iter()
        .for_each(|operand| relative_paths(operand, paths));
}

/// `assert MUST NOT @LABEL` asks for the label.
fn unnegated(check: &syntax::Check, test: &Expr) -> Option<Problem> {
    let level = check
        .level
        .filter(|level| matches!(level, Level::MustNot | Level::ShouldNot))?;
    let calls_exists =
        matches!(&check.test.kind, ExpressionKind::Call { name, .. } if name.text == "exists");
    let asks_for_presence = check.kind != CheckKind::Report
        && check.cardinality.is_none()
        && (test.ty == Type::Nodes || calls_exists);
    asks_for_presence.then(|| Problem::CannotFail {
        what: format!("`{level}` only sets the severity, so this holds when the node is there"),
        help: "to forbid it, write `not(…)`, or use `report`".to_owned(),
    })
}
