//! Functions on numbers and truth values.

use super::{Builtin, Call};
use crate::engine::eval::compare::numbers;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::language::compile::ir::Type::{Any, Boolean, Number};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new("not", &[Any], Boolean, |call| {
        Ok((!call.arguments[0].boolean()).into())
    }),
    Builtin::new("boolean", &[Any], Boolean, |call| {
        Ok(call.arguments[0].boolean().into())
    }),
    Builtin::new("true", &[], Boolean, |_| Ok(true.into())),
    Builtin::new("false", &[], Boolean, |_| Ok(false.into())),
    Builtin::new("not-checked", &[Any], Boolean, |call| {
        Err(Halt::NotChecked(call.text(0).to_string().into()))
    }),
    Builtin::new("number", &[Any], Number, |call| Ok(call.number(0).into())).last_optional(),
    Builtin::new("floor", &[Number], Number, |call| {
        Ok(call.number(0).floor().into())
    }),
    Builtin::new("ceiling", &[Number], Number, |call| {
        Ok(call.number(0).ceil().into())
    }),
    Builtin::new("round", &[Number], Number, |call| {
        Ok(round(call.number(0)).into())
    }),
    Builtin::new("abs", &[Number], Number, |call| {
        Ok(call.number(0).abs().into())
    }),
    Builtin::new("sum", &[Any], Number, |call| {
        Ok(numbers(call.items(0)?)
            .fold(0.0, |sum, next| sum + next)
            .into())
    }),
    Builtin::new("min", &[Any], Number, |call| extreme(call, f64::min)),
    Builtin::new("max", &[Any], Number, |call| extreme(call, f64::max)),
];

/// XPath rounds a half towards positive infinity.
pub(super) fn round(number: f64) -> f64 {
    let below = number.floor();
    (if number - below >= 0.5 {
        below + 1.0
    } else {
        below
    })
    .copysign(number)
}

/// NaN if there is no item, or if one is not a number.
fn extreme<'a>(call: &mut Call<'_, 'a>, pick: fn(f64, f64) -> f64) -> Evaluated<'a> {
    let pick = |best: f64, next: f64| {
        if best.is_nan() || next.is_nan() {
            f64::NAN
        } else {
            pick(best, next)
        }
    };
    Ok(numbers(call.items(0)?)
        .reduce(pick)
        .unwrap_or(f64::NAN)
        .into())
}
