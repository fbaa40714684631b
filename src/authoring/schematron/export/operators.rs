//! Operators. Under `xpath 2.0` they go out as they are, and by default with their operands
//! converted.

use super::expression::{Scope, Translator};
use super::shape::{Count, Item};
use super::term::{Form, MIXED, Term, Translated, lack};
use crate::language::atomic::{AtomicType, Mode};
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, ItemType, Op, SequenceType, Unary};
use crate::language::syntax::{Arithmetic, Axis, Comparison, Occurrence, Operator};
use crate::read::documents::Kind;

impl Translator<'_> {
    pub fn unary(&mut self, operation: &Unary, operand: &Expr, scope: &Scope) -> Translated {
        let operand = self.translate(operand, scope)?;
        let (xpath, shape) = match operation {
            Unary::Minus | Unary::Plus => {
                let sign = if matches!(operation, Unary::Minus) {
                    "-"
                } else {
                    "+"
                };
                let number = arithmetic_operand(&operand)?;
                let item = if number.shape.item.is_number() {
                    number.shape.item
                } else {
                    Item::Number
                };
                (
                    format!("{sign}{}", number.operand()),
                    item.times(number.shape.count),
                )
            }
            Unary::Cast(to, allows_empty) => {
                let value = cast_operand(&operand, *to)?;
                let shape = Item::of(*to).times(value.shape.count.min(Count::Optional));
                if *allows_empty {
                    return Ok(value.inside(&to.to_string(), shape));
                }
                (format!("{} cast as {to}", value.operand()), shape)
            }
            Unary::Castable(to, allows_empty) => {
                return self.is_castable(&operand, *to, *allows_empty);
            }
            Unary::Instance(wanted) => {
                let wanted = self.sequence_type(&operand, wanted)?;
                (
                    format!("{} instance of {wanted}", operand.operand()),
                    Item::Boolean.one(),
                )
            }
            Unary::Treat(wanted) => {
                let wanted = self.sequence_type(&operand, wanted)?;
                (
                    format!("{} treat as {wanted}", operand.operand()),
                    operand.shape,
                )
            }
        };
        Ok(Term::new(xpath, shape, Form::Loose))
    }

    pub fn is_castable(&mut self, value: &Term, to: AtomicType, allows_empty: bool) -> Translated {
        use AtomicType::{Date, DateTime, GYear, GYearMonth};
        let value = cast_operand(value, to)?;
        let sign = if allows_empty { "?" } else { "" };
        if !matches!(to, DateTime | Date | GYear | GYearMonth) {
            return Ok(Term::test(format!(
                "{} castable as {to}{sign}",
                value.operand()
            )));
        }
        // Only XSD 1.1 has a year 0, and engines differ in the version that they follow.
        Ok(self.sharing(&value, |value| {
            Term::test(format!(
                r"({value} castable as {to}{sign}) and not(matches(string({value}), '^\s*-?0000'))"
            ))
        }))
    }

    fn sequence_type(&self, operand: &Term, wanted: &SequenceType) -> Translated<String> {
        let may_be_a_written_double = matches!(
            operand.shape.item,
            Item::Integer | Item::Number | Item::Unknown
        );
        match &wanted.item {
            ItemType::Atomic(ty)
                if ty.is(AtomicType::Numeric)
                    && may_be_a_written_double
                    && operand.mode == Mode::Compatible =>
            {
                lack("the type of a number")
            }
            ItemType::Node(test) => {
                let sign = Occurrence::SIGNS
                    .iter()
                    .find(|entry| entry.1 == wanted.occurrence);
                Ok(self.node_test(Axis::Itself, test)? + sign.map_or("", |entry| entry.0))
            }
            _ => Ok(wanted.to_string()),
        }
    }

    pub fn binary(&mut self, operator: Operator, sides: &[Expr; 2], scope: &Scope) -> Translated {
        if operator == Operator::Is && is_folder_and_package(sides) {
            match self.kind {
                Kind::PackageMets => return Ok(Term::truth(true)),
                Kind::RepresentationMets => return Ok(Term::truth(false)),
                _ => {}
            }
        }
        let left = self.translate(&sides[0], scope)?;
        if let (Operator::And | Operator::Or, Some(truth)) = (operator, left.known_truth()) {
            let is_settled = truth == (operator == Operator::Or);
            return if is_settled {
                Ok(Term::truth(truth))
            } else {
                self.translate(&sides[1], scope)?.boolean()
            };
        }
        let right = self.translate(&sides[1], scope)?;
        let is_exact = left.mode == Mode::Exact;
        let written = |left: &Term, right: &Term, shape| {
            let xpath = format!(
                "{} {} {}",
                left.operand(),
                operator.spelling(),
                right.operand()
            );
            Term::new(xpath, shape, Form::Loose)
        };
        let truth = Item::Boolean.one();
        Ok(match operator {
            Operator::And | Operator::Or => written(&left.condition()?, &right.condition()?, truth),
            Operator::Compare(_) if let Item::Typed(ty) = left.shape.item => {
                written(&left, &right.fitted(ty), truth)
            }
            Operator::Compare(_) if let Item::Typed(ty) = right.shape.item => {
                written(&left.fitted(ty), &right, truth)
            }
            Operator::Compare(_) if is_exact => written(&left, &right, truth),
            Operator::Compare(comparison)
                if !comparison.is_equality()
                    && left.shape.item.is_text()
                    && right.shape.item.is_text() =>
            {
                self.order_of_texts(operator.spelling(), &left, &right)
            }
            Operator::Compare(comparison) => written(
                &comparable(comparison, &left, &right)?,
                &comparable(comparison, &right, &left)?,
                truth,
            ),
            Operator::Is if !is_exact => same_node(left.nodes()?, right.nodes()?),
            Operator::Precedes => self.precedes(&left, &right),
            Operator::Follows => self.precedes(&right, &left),
            Operator::CompareValues(_) | Operator::Is => {
                written(&left.first(), &right.first(), Item::Boolean.optional())
            }
            Operator::Range => written(
                &left.first().integers(),
                &right.first().integers(),
                Item::Integer.many(),
            ),
            Operator::Arithmetic(operation) => {
                let mut left = arithmetic_operand(&left)?;
                let right = arithmetic_operand(&right)?;
                // Dividing an integer by zero is an error.
                if matches!(operation, Arithmetic::Divide | Arithmetic::Modulo)
                    && left.shape.item == Item::Integer
                    && !is_exact
                {
                    left = left.inside("number", Item::Double.one());
                }
                let item = result(operation, left.shape.item, right.shape.item);
                written(
                    &left,
                    &right,
                    item.times(left.shape.count.max(right.shape.count)),
                )
            }
            Operator::Union | Operator::Intersect | Operator::Except => {
                written(left.nodes()?, right.nodes()?, Item::Node.many())
            }
            Operator::Concatenate | Operator::Each => {
                return lack(format!("`{}`", operator.spelling()));
            }
        })
    }

    /// pyschematron fails on a document in which it has evaluated `<<`.
    fn precedes(&mut self, earlier: &Term, later: &Term) -> Term {
        let one = self.new_local();
        let other = self.new_local();
        let xpath = format!(
            "for {one} in zero-or-one({}), {other} in zero-or-one({}) \
             return exists(({one} | {other})[2] intersect {other})",
            earlier.first().xpath,
            later.first().xpath
        );
        Term::new(xpath, Item::Boolean.optional(), Form::Loose)
    }

    /// Two texts are ordered as numbers, unless neither is one.
    fn order_of_texts(&mut self, sign: &str, left: &Term, right: &Term) -> Term {
        let one = self.new_local();
        let other = self.new_local();
        Term::test(format!(
            "some {one} in {}, {other} in {} satisfies \
             if (number({one}) = number({one}) or number({other}) = number({other})) \
             then number({one}) {sign} number({other}) else string({one}) {sign} string({other})",
            left.operand(),
            right.operand(),
        ))
    }
}

/// `$folder is $package` tells the package METS from the others, which the kind does as well.
fn is_folder_and_package(sides: &[Expr; 2]) -> bool {
    let has = |id| {
        sides
            .iter()
            .any(|side| matches!(&side.op, Op::Builtin { function, .. } if function.id == id))
    };
    has(BuiltinId::Folder) && has(BuiltinId::Package)
}

/// One side, converted to the type in which it is compared with the other by default.
fn comparable(comparison: Comparison, side: &Term, other: &Term) -> Translated {
    let has = |item| side.shape.item == item || other.shape.item == item;
    if has(Item::Unknown) {
        lack(MIXED)
    } else if has(Item::Boolean) {
        beside_a_truth_value(comparison, side, other)
    } else if side.shape.item.is_number() || other.shape.item.is_number() {
        side.numbers()
    } else {
        Ok(side.clone())
    }
}

/// XPath 1.0 takes the other side of one truth value for one too, unless it orders it with a number
/// or a string.
fn beside_a_truth_value(comparison: Comparison, side: &Term, other: &Term) -> Translated {
    let is_truth = |term: &Term| term.shape == Item::Boolean.one();
    let opposite = if is_truth(side) { other } else { side };
    if !is_truth(side) && !is_truth(other) {
        return lack(MIXED);
    }
    match (opposite.shape.item, opposite.shape.count) {
        (Item::Boolean, Count::Many) if !is_truth(side) => {
            let xpath = format!("({0}, false()[empty({0})])", side.operand());
            Ok(Term::new(xpath, side.shape, Form::Primary))
        }
        (Item::Boolean | Item::Node | Item::Nothing, _) => side.boolean(),
        (item, count) if comparison.is_equality() && (item.is_text() || count != Count::Many) => {
            side.boolean()
        }
        (item, Count::One) if !item.is_mixed() => Ok(side.number()),
        _ => lack(MIXED),
    }
}

fn same_node(left: &Term, right: &Term) -> Term {
    let only = |side: &Term| format!("{}[last() = 1]", side.primary());
    let both = format!("{} intersect {}", only(left), only(right));
    Term::call("exists", &[both], Item::Boolean.one())
}

fn arithmetic_operand(value: &Term) -> Translated {
    match value.shape.item {
        _ if value.mode == Mode::Exact => Ok(value.clone()),
        Item::Typed(_) => Ok(value.first()),
        Item::Unknown => lack(MIXED),
        _ => Ok(value.number()),
    }
}

fn result(operation: Arithmetic, left: Item, right: Item) -> Item {
    match (operation, left, right) {
        (Arithmetic::IntegerDivide, ..) => Item::Integer,
        (_, Item::Unknown, _) | (_, _, Item::Unknown) => Item::Unknown,
        (Arithmetic::Divide, _, Item::Typed(_)) => Item::Number,
        (_, Item::Typed(ty), Item::Typed(_)) if ty.is(AtomicType::Duration) => right,
        (_, Item::Typed(_), _) if left == right => Item::Typed(AtomicType::DayTimeDuration),
        (_, Item::Typed(_), _) => left,
        (_, _, Item::Typed(_)) => right,
        (_, Item::Double, _) | (_, _, Item::Double) => Item::Double,
        (_, Item::Integer, Item::Integer) if operation != Arithmetic::Divide => Item::Integer,
        _ => Item::Number,
    }
}

fn cast_operand(value: &Term, to: AtomicType) -> Translated {
    match to {
        // XPath 3.0 would look its prefix up in the schema.
        AtomicType::QName if value.shape.item != Item::Typed(to) => lack("a cast to `xs:QName`"),
        _ if to.is_text() && value.mode == Mode::Compatible => Ok(value.first().texts()),
        _ => Ok(value.first()),
    }
}
