//! Arithmetic on numbers, dates and durations.

use rust_decimal::{Decimal, RoundingStrategy};

use super::{Atomic, AtomicType, DurationValue, Mode, ValueError};
use crate::language::syntax::{Arithmetic, Operator};

/// A quotient of decimals has this many digits after the point, and more if its dividend has. It is
/// the least that the standard allows, and what Saxon gives.
const QUOTIENT_DIGITS: u32 = 18;

type Calculated = Result<Atomic<'static>, ValueError>;

pub(crate) fn calculate<'a>(
    operation: Arithmetic,
    left: &Atomic<'a>,
    right: &Atomic<'a>,
) -> Calculated {
    match (left, right) {
        (Atomic::Decimal(one, _), Atomic::Decimal(two, _)) => {
            let are_integers = [left, right]
                .iter()
                .all(|side| side.ty().is(AtomicType::Integer));
            let result = on_decimals(operation, *one, *two, left)?;
            let is_integer = operation == Arithmetic::IntegerDivide
                || are_integers && operation != Arithmetic::Divide;
            Ok(if is_integer {
                Atomic::integer(result)
            } else {
                Atomic::decimal(result)
            })
        }
        _ if left.is_numeric() && right.is_numeric() => on_floating(operation, left, right),
        _ => on_dates(operation, left, right).unwrap_or_else(|| {
            Err(ValueError::NoOperation {
                operator: Operator::Arithmetic(operation).spelling(),
                operands: left.with(right),
            })
        }),
    }
}

/// `shown` stands for the left operand in a message.
fn on_decimals(
    operation: Arithmetic,
    left: Decimal,
    right: Decimal,
    shown: &Atomic<'_>,
) -> Result<Decimal, ValueError> {
    let result = match operation {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        _ if right.is_zero() => return Err(ValueError::DivisionByZero(shown.described())),
        Arithmetic::Divide => left.checked_div(right).map(|quotient| {
            let digits = QUOTIENT_DIGITS + left.scale().saturating_sub(right.scale());
            quotient.round_dp_with_strategy(digits, RoundingStrategy::MidpointTowardZero)
        }),
        Arithmetic::IntegerDivide => left
            .checked_rem(right)
            .and_then(|rest| (left - rest).checked_div(right))
            .map(|whole| whole.round()),
        Arithmetic::Modulo => left.checked_rem(right),
    };
    result
        .map(|result| result.normalize())
        .ok_or(ValueError::Overflow(AtomicType::Decimal))
}

/// A double has over twice the digits of a float, so a result that is rounded twice is the same.
fn on_floating<'a>(operation: Arithmetic, left: &Atomic<'a>, right: &Atomic<'a>) -> Calculated {
    let is_double = matches!(left, Atomic::Double(_)) || matches!(right, Atomic::Double(_));
    let typed = |number: f64| {
        if is_double {
            Atomic::Double(number)
        } else {
            Atomic::Float(number as f32)
        }
    };
    let one = typed(left.number()).number();
    let two = typed(right.number()).number();
    Ok(typed(match operation {
        Arithmetic::Add => one + two,
        Arithmetic::Subtract => one - two,
        Arithmetic::Multiply => one * two,
        Arithmetic::Divide => one / two,
        Arithmetic::Modulo => one % two,
        Arithmetic::IntegerDivide if two == 0.0 => {
            return Err(ValueError::DivisionByZero(left.described()));
        }
        Arithmetic::IntegerDivide => {
            return typed(one / two).cast(AtomicType::Integer, Mode::Exact);
        }
    }))
}

/// Nothing if the operation has no meaning for these types.
fn on_dates<'a>(
    operation: Arithmetic,
    left: &Atomic<'a>,
    right: &Atomic<'a>,
) -> Option<Calculated> {
    use Arithmetic::{Add, Divide, Multiply, Subtract};
    use AtomicType::{Date, DateTime, DayTimeDuration, Duration, Time};
    let is_unfit = |side: &Atomic<'a>| match side {
        Atomic::Date(date) => !matches!(date.ty, DateTime | Date | Time),
        _ => side.ty() == Duration,
    };
    if is_unfit(left) || is_unfit(right) {
        return None;
    }
    Some(match (operation, left, right) {
        (Subtract, Atomic::Date(one), Atomic::Date(two)) if one.ty == two.ty => {
            duration(one.instant() - two.instant(), DayTimeDuration)
        }
        (Add | Subtract, Atomic::Date(date), Atomic::Duration(step))
        | (Add, Atomic::Duration(step), Atomic::Date(date))
            if date.ty != Time || step.ty == DayTimeDuration =>
        {
            let step = if operation == Add {
                *step
            } else {
                step.negated()
            };
            date.plus(step)
                .map(Atomic::Date)
                .ok_or(ValueError::Overflow(date.ty))
        }
        (Add | Subtract, Atomic::Duration(one), Atomic::Duration(two)) if one.ty == two.ty => {
            on_decimals(operation, size(*one), size(*two), left)
                .and_then(|sum| duration(sum, one.ty))
        }
        (Divide, Atomic::Duration(one), Atomic::Duration(two)) if one.ty == two.ty => {
            on_decimals(Divide, size(*one), size(*two), left).map(Atomic::decimal)
        }
        (Multiply | Divide, Atomic::Duration(length), factor)
        | (Multiply, factor, Atomic::Duration(length))
            if factor.is_numeric() =>
        {
            scaled(operation, *length, factor)
        }
        _ => return None,
    })
}

fn scaled(operation: Arithmetic, length: DurationValue, factor: &Atomic<'_>) -> Calculated {
    let product = match factor.exact_number() {
        Ok(factor) => on_decimals(operation, size(length), factor, &Atomic::Duration(length))?,
        Err(_) if factor.is_nan() => {
            return Err(ValueError::unexpected("a number", factor.described()));
        }
        // The factor is larger than any duration.
        Err(_) if operation == Arithmetic::Divide => Decimal::ZERO,
        Err(_) if size(length).is_zero() && factor.number().is_finite() => Decimal::ZERO,
        Err(_) => return Err(ValueError::Overflow(length.ty)),
    };
    duration(product, length.ty)
}

/// Months or seconds, whichever its type has.
fn size(duration: DurationValue) -> Decimal {
    Decimal::from(duration.months) + duration.seconds
}

fn duration(size: Decimal, ty: AtomicType) -> Calculated {
    let value = match ty {
        AtomicType::YearMonthDuration => DurationValue::of_months(decimal_half_up(size)),
        _ => DurationValue::of_seconds(size),
    };
    value.map(Atomic::Duration).ok_or(ValueError::Overflow(ty))
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    HalfUp,
    /// To this many digits after the point, or before it if negative.
    HalfToEven(i32),
}

impl Atomic<'_> {
    pub fn rounded(&self, rounding: Rounding) -> Calculated {
        match rounding {
            Rounding::Floor => self.mapped(f64::floor, |number| Some(number.floor())),
            Rounding::Ceiling => self.mapped(f64::ceil, |number| Some(number.ceil())),
            Rounding::HalfUp => self.mapped(round_half_up, |number| Some(decimal_half_up(number))),
            Rounding::HalfToEven(digits) => self.mapped(
                |number| double_half_to_even(number, digits),
                |number| decimal_half_to_even(number, digits),
            ),
        }
    }

    pub fn absolute(&self) -> Calculated {
        self.mapped(f64::abs, |number| Some(number.abs()))
    }

    pub fn negated(&self) -> Calculated {
        self.mapped(|number| -number, |number| Some(-number))
    }

    /// A subtype of `xs:integer` gives an `xs:integer`.
    fn mapped(
        &self,
        floating: impl Fn(f64) -> f64,
        exact: impl Fn(Decimal) -> Option<Decimal>,
    ) -> Calculated {
        match self {
            Self::Double(double) => Ok(Atomic::Double(floating(*double))),
            Self::Float(float) => Ok(Atomic::Float(floating((*float).into()) as f32)),
            Self::Decimal(decimal, ty) => {
                let result = exact(*decimal)
                    .ok_or(ValueError::Overflow(*ty))?
                    .normalize();
                Ok(if ty.is(AtomicType::Integer) {
                    Atomic::integer(result)
                } else {
                    Atomic::decimal(result)
                })
            }
            _ => Err(ValueError::unexpected("a number", self.described())),
        }
    }
}

/// XPath rounds a half towards positive infinity.
pub(crate) fn round_half_up(number: f64) -> f64 {
    let below = number.floor();
    let rounded = if number - below >= 0.5 {
        below + 1.0
    } else {
        below
    };
    rounded.copysign(number)
}

fn decimal_half_up(number: Decimal) -> Decimal {
    let strategy = if number.is_sign_negative() {
        RoundingStrategy::MidpointTowardZero
    } else {
        RoundingStrategy::MidpointAwayFromZero
    };
    number.round_dp_with_strategy(0, strategy)
}

fn decimal_half_to_even(number: Decimal, digits: i32) -> Option<Decimal> {
    if let Ok(digits) = u32::try_from(digits) {
        return Some(number.round_dp(digits));
    }
    let unit = 10_i128.checked_pow(digits.unsigned_abs());
    match unit.and_then(|unit| Decimal::try_from_i128_with_scale(unit, 0).ok()) {
        Some(unit) => (number / unit).round().checked_mul(unit),
        None => Some(Decimal::ZERO),
    }
}

fn double_half_to_even(number: f64, digits: i32) -> f64 {
    /// No double has a digit further from the point.
    const FURTHEST_DIGIT: i32 = 1100;
    match usize::try_from(digits.min(FURTHEST_DIGIT)) {
        // Formatting rounds the exact value, and a half to the even digit.
        Ok(digits) => format!("{number:.digits$}").parse().unwrap_or(number),
        Err(_) => {
            let unit = 10_f64.powi(digits.saturating_neg());
            if unit.is_finite() {
                (number / unit).round_ties_even() * unit
            } else if number.is_finite() {
                0_f64.copysign(number)
            } else {
                number
            }
        }
    }
}
