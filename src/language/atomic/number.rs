//! Numbers to text and back.

use std::fmt::{Display, LowerExp};
use std::str::FromStr;

use rust_decimal::Decimal;

use super::Mode;
use crate::read::xml::syntax::is_blank;

/// Why a text or a value has no counterpart in a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Misfit {
    Invalid,
    TooLarge,
    /// No value of its type has one.
    NoCast,
}

/// NaN unless the text is an `xs:double`.
#[inline]
pub(crate) fn text_to_number(text: &str) -> f64 {
    parse_floating(text.trim_matches(is_blank)).unwrap_or(f64::NAN)
}

/// Rust reads the same digits as XML Schema, but has more names for what is not finite.
pub(super) fn parse_floating<F: FromStr>(text: &str) -> Option<F> {
    let has_digit_last = matches!(text.as_bytes(), [.., b'0'..=b'9' | b'.']);
    let is_allowed = has_digit_last || matches!(text, "INF" | "-INF" | "NaN");
    is_allowed.then(|| text.parse().ok())?
}

/// Digits after the point that do not fit are rounded off.
pub(super) fn parse_decimal(text: &str) -> Result<Decimal, Misfit> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return Err(Misfit::Invalid);
    }
    let whole = whole.trim_start_matches('0');
    let kept = &fraction[..fraction.len().min(Decimal::MAX_SCALE as usize + 1)];
    let size = Decimal::from_str(&format!("0{whole}.{kept}0")).map_err(|_| Misfit::TooLarge)?;
    let signed = if text.starts_with('-') { -size } else { size };
    Ok(signed.normalize())
}

/// An integer past the range of `i128` gives the end of that range.
pub(super) fn parse_integer(text: &str) -> Result<i128, Misfit> {
    if let Ok(short) = text.parse::<i64>() {
        return Ok(short.into());
    }
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Misfit::Invalid);
    }
    let end = if text.starts_with('-') {
        i128::MIN
    } else {
        i128::MAX
    };
    Ok(text.parse().unwrap_or(end))
}

/// The nearest double.
#[inline]
pub(crate) fn decimal_to_double(decimal: Decimal) -> f64 {
    match i64::try_from(decimal.mantissa()) {
        Ok(whole) if decimal.scale() == 0 => whole as f64,
        _ => decimal.to_string().parse().unwrap_or(f64::NAN),
    }
}

/// A double or a float as text. XPath 1.0 writes no exponent, and XPath 2.0 does from a million on.
pub(super) fn written<F: Copy + Into<f64> + Display + LowerExp>(number: F, mode: Mode) -> String {
    let double: f64 = number.into();
    let sign = if double.is_sign_negative() { "-" } else { "" };
    match mode {
        _ if double.is_nan() => "NaN".to_owned(),
        Mode::Compatible if double.is_infinite() => format!("{sign}Infinity"),
        Mode::Compatible if double == 0.0 => "0".to_owned(),
        Mode::Compatible => number.to_string(),
        Mode::Exact if double.is_infinite() => format!("{sign}INF"),
        Mode::Exact => {
            let scientific = format!("{number:e}");
            let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
            if exponent
                .parse()
                .is_ok_and(|power: i32| (-6..6).contains(&power))
            {
                number.to_string()
            } else if mantissa.contains('.') {
                format!("{mantissa}E{exponent}")
            } else {
                format!("{mantissa}.0E{exponent}")
            }
        }
    }
}
