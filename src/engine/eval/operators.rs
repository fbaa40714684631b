//! The operators that give something other than a condition on two sequences.

use super::context::{Evaluated, Halt};
use super::evaluator::Evaluator;
use super::path::matches;
use super::value::{Item, Value};
use crate::base::cause::Gap;
use crate::language::atomic::{Atomic, AtomicType, Mode, ValueError, calculate};
use crate::language::compile::ir::{ItemType, SequenceType, Unary};
use crate::language::syntax::{Arithmetic, Operator};
use crate::read::xml::{Node, NodeKind};

/// `to` builds its whole list, at some 32 bytes for each number.
const LONGEST_RANGE: i128 = 1_000_000;

impl<'a> Evaluator<'a> {
    pub(super) fn binary(
        &self,
        operator: Operator,
        left: Value<'a>,
        right: Value<'a>,
        mode: Mode,
    ) -> Evaluated<'a> {
        match operator {
            Operator::Arithmetic(operation) => Ok(arithmetic(operation, &left, &right, mode)?),
            Operator::CompareValues(comparison) => {
                self.spend(left.bulk() + right.bulk())?;
                let pair = left.only_atomic(mode)?.zip(right.only_atomic(mode)?);
                let holds = pair.map(|(one, other)| one.compares(comparison, &other));
                Ok(holds.transpose()?.map(Atomic::Boolean).into())
            }
            Operator::Range => self.range(&left, &right, mode),
            Operator::Is if mode == Mode::Compatible => {
                let nodes = left.expect_nodes()?;
                Ok((nodes == right.expect_nodes()? && nodes.len() == 1).into())
            }
            Operator::Is | Operator::Precedes | Operator::Follows => {
                let pair = only_node(&left, mode)?.zip(only_node(&right, mode)?);
                let holds = pair.map(|(one, other)| match operator {
                    Operator::Precedes => one < other,
                    Operator::Follows => one > other,
                    _ => one == other,
                });
                Ok(holds.map(Atomic::Boolean).into())
            }
            _ => {
                let left = left.in_document_order();
                let right = right.in_document_order();
                match (operator, left.expect_nodes()?, right.expect_nodes()?) {
                    (Operator::Union | Operator::Except, _, []) => Ok(left),
                    (Operator::Union, [], _) => Ok(right),
                    (_, left, right) => self.set_operation(operator, left, right),
                }
            }
        }
    }

    fn range(&self, first: &Value<'a>, last: &Value<'a>, mode: Mode) -> Evaluated<'a> {
        let Some((first, last)) = integer(first, mode)?.zip(integer(last, mode)?) else {
            return Ok(Value::EMPTY);
        };
        let length = (last - first + 1).max(0);
        if length > LONGEST_RANGE {
            let what = format!("a range of {length} numbers is past the limit of {LONGEST_RANGE}");
            return Err(Halt::Limit(Gap::FixedLimit(what.into())));
        }
        self.spend(length as usize)?;
        Ok((first..=last).map(Atomic::integer).collect())
    }

    fn set_operation(
        &self,
        operator: Operator,
        left: &[Node<'a>],
        right: &[Node<'a>],
    ) -> Evaluated<'a> {
        if operator == Operator::Union {
            self.spend(left.len() + right.len())?;
            return Ok(Value::from_nodes(left.iter().chain(right).copied()));
        }
        let keeps_shared = operator == Operator::Intersect;
        let (walked, mut searched) = if keeps_shared && right.len() < left.len() {
            (right, left)
        } else {
            (left, right)
        };
        self.spend(walked.len())?;
        let is_kept = |node: &Node<'a>| skip_to(&mut searched, *node) == keeps_shared;
        Ok(Value::from_nodes(walked.iter().copied().filter(is_kept)))
    }

    pub(super) fn unary(&self, operation: &Unary, operand: Value<'a>, mode: Mode) -> Evaluated<'a> {
        self.spend(operand.bulk())?;
        Ok(match operation {
            Unary::Minus | Unary::Plus => {
                let number = arithmetic_operand(&operand, mode)?;
                let number = number
                    .map(|number| number.promoted(AtomicType::Numeric, Mode::Exact))
                    .transpose()?;
                match (operation, number) {
                    (Unary::Minus, Some(number)) => number.negated()?.into(),
                    (_, number) => number.into(),
                }
            }
            Unary::Cast(to, allows_empty) => match operand.only_atomic(mode)? {
                Some(atomic) => atomic.cast(*to, mode)?.into(),
                None if *allows_empty => Value::EMPTY,
                None => return Err(ValueError::unexpected(to, operand.described()).into()),
            },
            Unary::Castable(to, allows_empty) => match operand.only_atomic(mode) {
                Ok(Some(atomic)) => atomic.is_castable(*to, mode).into(),
                Ok(None) => (*allows_empty).into(),
                Err(_) => false.into(),
            },
            Unary::Instance(wanted) => is_instance(&operand, wanted).into(),
            Unary::Treat(wanted) if is_instance(&operand, wanted) => operand,
            Unary::Treat(wanted) => {
                return Err(ValueError::unexpected(wanted, operand.described()).into());
            }
        })
    }
}

fn arithmetic<'a>(
    operation: Arithmetic,
    left: &Value<'a>,
    right: &Value<'a>,
    mode: Mode,
) -> Result<Value<'a>, ValueError> {
    if mode == Mode::Compatible && left.count().min(right.count()) == 0 {
        return Ok(f64::NAN.into());
    }
    let pair = arithmetic_operand(left, mode)?.zip(arithmetic_operand(right, mode)?);
    let result = pair.map(|(left, right)| calculate(operation, &left, &right));
    Ok(result.transpose()?.into())
}

/// By default all but dates and durations are doubles, and nothing is NaN.
fn arithmetic_operand<'a>(value: &Value<'a>, mode: Mode) -> Result<Option<Atomic<'a>>, ValueError> {
    Ok(match (value.only_atomic(mode)?, mode) {
        (None, Mode::Compatible) => Some(Atomic::Double(f64::NAN)),
        (Some(atomic), Mode::Compatible) if !atomic.is_temporal() => {
            Some(Atomic::Double(atomic.number()))
        }
        (Some(atomic), Mode::Exact) if atomic.is_untyped() => {
            Some(atomic.cast(AtomicType::Double, mode)?)
        }
        (other, _) => other,
    })
}

pub(super) fn integer(value: &Value<'_>, mode: Mode) -> Result<Option<i128>, ValueError> {
    let promoted = value
        .only_atomic(mode)?
        .map(|atomic| atomic.promoted(AtomicType::Integer, mode));
    Ok(match promoted.transpose()? {
        Some(Atomic::Decimal(whole, _)) => Some(whole.normalize().mantissa()),
        _ => None,
    })
}

fn only_node<'a>(value: &Value<'a>, mode: Mode) -> Result<Option<Node<'a>>, ValueError> {
    value.only_item(mode)?;
    Ok(value.expect_nodes()?.first().copied())
}

fn is_instance(value: &Value<'_>, wanted: &SequenceType) -> bool {
    wanted.occurrence.allows(value.count())
        && value.items().all(|item| has_type(&item, &wanted.item))
}

pub(super) fn has_type(item: &Item<'_>, wanted: &ItemType) -> bool {
    match (item, wanted) {
        (_, ItemType::Any) => true,
        (Item::Node(node), ItemType::Node(test)) => matches(test, NodeKind::Element, *node),
        (Item::Atomic(atomic), ItemType::Atomic(ty)) => atomic.ty().is(*ty),
        _ => false,
    }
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
