//! Functions on numbers, and aggregates of numbers or other values.

use std::cmp::Ordering;

use super::Call;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::language::atomic::{Atomic, AtomicType, Mode, Rounding, ValueError, calculate};
use crate::language::syntax::Arithmetic;

/// By default no number is NaN.
fn number<'a>(call: &Call<'_, 'a>) -> Result<Option<Atomic<'a>>, ValueError> {
    let missing = (call.mode == Mode::Compatible).then_some(Atomic::Double(f64::NAN));
    Ok(call.atomic(0)?.or(missing))
}

pub(super) fn abs<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(number(call)?
        .map(|number| number.absolute())
        .transpose()?
        .into())
}

pub(super) fn rounded<'a>(call: &Call<'_, 'a>, rounding: Rounding) -> Evaluated<'a> {
    Ok(number(call)?
        .map(|number| number.rounded(rounding))
        .transpose()?
        .into())
}

pub(super) fn round_half_to_even<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let digits = if call.has(1) { call.integer(1)? } else { 0 };
    let digits = digits.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    rounded(call, Rounding::HalfToEven(digits))
}

/// The items to aggregate. Untyped ones are doubles, and by default so are strings and truth values.
fn operands<'c, 'a>(
    call: &Call<'c, 'a>,
) -> Result<impl Iterator<Item = Result<Atomic<'a>, ValueError>> + use<'c, 'a>, Halt> {
    let mode = call.mode;
    Ok(call.items(0)?.atomics().map(move |atomic| match mode {
        Mode::Compatible if !atomic.is_numeric() && !atomic.is_temporal() => {
            Ok(Atomic::Double(atomic.number()))
        }
        Mode::Exact if atomic.is_untyped() => atomic.cast(AtomicType::Double, mode),
        _ => Ok(atomic),
    }))
}

fn total<'a>(call: &Call<'_, 'a>) -> Result<Option<Atomic<'a>>, Halt> {
    let mut total: Option<Atomic<'a>> = None;
    for operand in operands(call)? {
        let operand = operand?;
        let is_duration = matches!(
            operand.ty(),
            AtomicType::DayTimeDuration | AtomicType::YearMonthDuration
        );
        if !operand.is_numeric() && !is_duration {
            return Err(ValueError::unexpected("numbers or durations", operand.described()).into());
        }
        total = Some(match total {
            Some(total) => calculate(Arithmetic::Add, &total, &operand)?,
            None => operand,
        });
    }
    Ok(total)
}

pub(super) fn sum<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(match total(call)? {
        Some(total) => total.into(),
        None if call.has(1) => call.atomic(1)?.into(),
        None => Value::from(0_usize),
    })
}

pub(super) fn avg<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let count = Atomic::integer(call.arguments[0].count());
    let mean = total(call)?.map(|total| calculate(Arithmetic::Divide, &total, &count));
    Ok(mean.transpose()?.into())
}

/// The value that is `wanted` in relation to all others, in the type that they all promote to.
pub(super) fn extreme<'a>(call: &Call<'_, 'a>, wanted: Ordering) -> Evaluated<'a> {
    let mut best: Option<Atomic<'a>> = None;
    for operand in operands(call)? {
        let operand = operand?;
        // The first is compared with itself, which refuses a type without an order.
        let other = best.unwrap_or_else(|| operand.clone());
        let is_better = operand.order(&other)? == Some(wanted) || operand.is_nan();
        let (winner, loser) = if is_better {
            (operand, other)
        } else {
            (other, operand)
        };
        best = Some(match (winner.ty(), loser.ty()) {
            (AtomicType::Double, _) => winner,
            (_, ty @ (AtomicType::Double | AtomicType::Float)) => winner.cast(ty, call.mode)?,
            (AtomicType::AnyUri, ty) if ty.is(AtomicType::String) => {
                winner.cast(AtomicType::String, call.mode)?
            }
            _ => winner,
        });
    }
    let missing = (call.mode == Mode::Compatible).then_some(Atomic::Double(f64::NAN));
    Ok(best.or(missing).into())
}
