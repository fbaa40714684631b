//! Conditions whose answer does not depend on what their author asks about.

use crate::language::atomic::Mode;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Needs, Op, Program, Type};
use crate::language::compile::problem::Problem;
use crate::language::syntax::{Comparison, Operator};

fn problem(what: impl Into<String>, help: impl Into<String>) -> Option<Problem> {
    Some(Problem::CannotFail {
        what: what.into(),
        help: help.into(),
    })
}

/// The expression as it was written, without the optimiser's wrapping.
pub(super) fn plain(expression: &Expr) -> &Expr {
    match &expression.op {
        Op::Cached { value, .. } => plain(value),
        _ => expression,
    }
}

fn call_of(expression: &Expr) -> Option<BuiltinId> {
    match &plain(expression).op {
        Op::Builtin { function, .. } => Some(function.id),
        _ => None,
    }
}

fn quoted(expression: &Expr) -> String {
    expression
        .site
        .as_ref()
        .map(|site| site.quoted())
        .unwrap_or_default()
}

/// For an expression whose truth is asked for.
pub(super) fn as_condition(condition: &Expr) -> Option<Problem> {
    match &plain(condition).op {
        // `assert false()` forbids what a loop selects.
        _ if call_of(condition) == Some(BuiltinId::False) => None,
        Op::String(_) => problem(
            "a text in quotes is the same for every package",
            "compare it with something, as in `@TYPE = (\"a\", \"b\")`; a path has no quotes",
        ),
        Op::Sequence(items)
            if items.len() > 1 && items.iter().any(|item| item.ty == Type::Boolean) =>
        {
            problem(
                "a list of conditions is no condition",
                "join them with `and` or `or`",
            )
        }
        _ if is_constant(condition) => problem(
            "this condition is the same for every package",
            "it reads no node, variable or param",
        ),
        _ => None,
    }
}

fn is_constant(expression: &Expr) -> bool {
    use BuiltinId::{CurrentDate, CurrentDateTime, CurrentTime, Error, NotChecked, Now};
    match &plain(expression).op {
        Op::String(_) | Op::Number(_) | Op::Constant(_) => true,
        Op::Sequence(items) => items.iter().all(is_constant),
        Op::Unary(_, operand) => is_constant(operand),
        Op::Binary(_, sides) => sides.iter().all(is_constant),
        Op::Builtin {
            function,
            arguments,
        } => {
            function.needs == Needs::NOTHING
                && function.returns != Type::Nodes
                && !matches!(
                    function.id,
                    NotChecked | Error | Now | CurrentDate | CurrentDateTime | CurrentTime
                )
                && arguments.iter().all(is_constant)
        }
        _ => false,
    }
}

/// For any expression.
pub(super) fn in_itself(expression: &Expr, program: &Program) -> Option<Problem> {
    match &expression.op {
        Op::Builtin {
            function,
            arguments,
        } => match (function.id, &arguments[..]) {
            (BuiltinId::Exists | BuiltinId::Empty | BuiltinId::Count, [only]) => always_one(only),
            _ => None,
        },
        Op::Binary(Operator::Compare(comparison), sides) => {
            let [left, right] = &**sides;
            compared(*comparison, left, right, program)
                .or_else(|| compared(mirrored(*comparison), right, left, program))
        }
        Op::Binary(Operator::Or, sides) => {
            let (subject, one) = unequal_text(&sides[0])?;
            let (other_subject, other) = unequal_text(&sides[1])?;
            let help = format!("write `not({subject} = (\"{one}\", \"{other}\"))`");
            problem("every value differs from one of the two", help)
                .filter(|_| subject == other_subject && one != other)
        }
        _ => None,
    }
}

/// For an expression whose items are counted.
pub(super) fn always_one(counted: &Expr) -> Option<Problem> {
    let what = format!("`{}` is always one item", quoted(counted));
    match &plain(counted).op {
        Op::Builtin { function, .. }
            if function.id == BuiltinId::IndexOf && counted.mode == Mode::Compatible =>
        {
            problem(
                what,
                "`index-of` gives 0 for a miss unless the profile says `xpath 2.0`; write `value = list`",
            )
        }
        Op::Builtin { function, .. } if function.may_be_empty => None,
        Op::Builtin { .. }
        | Op::String(_)
        | Op::Binary(Operator::And | Operator::Or | Operator::Compare(_), _) => match counted.ty {
            Type::Boolean => problem(
                what,
                "false is an item too; use the condition itself, or put it in a predicate",
            ),
            Type::String => problem(
                what,
                "the empty text is an item too; compare it with `\"\"`",
            ),
            Type::Number => problem(what, "0 and NaN are items too; compare the number"),
            _ => None,
        },
        _ => None,
    }
}

fn compared(
    comparison: Comparison,
    subject: &Expr,
    other: &Expr,
    program: &Program,
) -> Option<Problem> {
    let is_count = matches!(
        call_of(subject),
        Some(BuiltinId::Count | BuiltinId::StringLength)
    );
    if let (Some(truth @ (BuiltinId::True | BuiltinId::False)), Type::Nodes, Mode::Compatible) =
        (call_of(other), subject.ty, subject.mode)
    {
        let sign = Operator::Compare(comparison).spelling();
        let text = if truth == BuiltinId::True {
            "true"
        } else {
            "false"
        };
        let help = format!(
            "write `xs:boolean({}) {sign} {text}()`, or compare with `\"{text}\"`",
            quoted(subject)
        );
        problem(
            "this asks whether the node is there, whatever it says",
            help,
        )
    } else if is_count
        && is_zero(other)
        && matches!(comparison, Comparison::GreaterOrEqual | Comparison::Less)
    {
        problem(
            "a count is never below 0",
            "to ask for at least one, write `> 0`",
        )
    } else if comparison == Comparison::NotEqual && has_several_texts(other, program) {
        let help = format!(
            "for \"none of\", write `not({} = {})`",
            quoted(subject),
            quoted(other)
        );
        problem("every value differs from one in the list", help)
    } else {
        None
    }
}

fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        Comparison::Equal | Comparison::NotEqual => comparison,
    }
}

fn is_zero(expression: &Expr) -> bool {
    match &expression.op {
        Op::Number(number) => *number == 0.0,
        Op::Constant(number) => number.number() == 0.0,
        _ => false,
    }
}

pub(super) fn literal(expression: &Expr) -> Option<&str> {
    match &expression.op {
        Op::String(text) => Some(text),
        _ => None,
    }
}

fn has_several_texts(expression: &Expr, program: &Program) -> bool {
    let texts: Vec<&str> = match &plain(expression).op {
        Op::Global(function) => {
            return has_several_texts(&program.functions[*function].body, program);
        }
        Op::Vocabulary(values) => values.iter().map(|value| &**value).collect(),
        Op::Sequence(items) => items.iter().filter_map(literal).collect(),
        _ => Vec::new(),
    };
    texts.iter().any(|text| *text != texts[0])
}

/// The two sides of `subject != "text"`.
fn unequal_text(expression: &Expr) -> Option<(String, &str)> {
    match &plain(expression).op {
        Op::Binary(Operator::Compare(Comparison::NotEqual), sides) => {
            Some((quoted(&sides[0]), literal(&sides[1])?))
        }
        _ => None,
    }
}
