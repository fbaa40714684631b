//! Functions on numbers and truth values.

use super::Call;
use crate::engine::eval::compare::numbers;
use crate::engine::eval::context::Evaluated;

pub(super) fn sum<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(numbers(call.items(0)?)
        .fold(0.0, |sum, next| sum + next)
        .into())
}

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
pub(super) fn extreme<'a>(call: &mut Call<'_, 'a>, pick: fn(f64, f64) -> f64) -> Evaluated<'a> {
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
