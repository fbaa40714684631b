//! Casts, as section 17 of XPath 2.0's Functions and Operators defines them.

use base64::Engine;
use rust_decimal::Decimal;

use super::number::{Misfit, parse_decimal, parse_floating, parse_integer};
use super::{Atomic, AtomicType, DateValue, DurationValue, Mode, Text, ValueError};
use crate::base::uri::is_any_uri;
use crate::read::xml::syntax::{continues_name, is_blank, is_local_name, starts_name};

impl<'a> Atomic<'a> {
    /// The mode decides how a number is written as text.
    pub fn cast(&self, to: AtomicType, mode: Mode) -> Result<Self, ValueError> {
        self.try_cast(to, mode).map_err(|misfit| match misfit {
            Misfit::Invalid => ValueError::Invalid(self.described(), to),
            Misfit::TooLarge => ValueError::TooLarge(self.described(), to),
            Misfit::NoCast => ValueError::NoCast(self.described(), to),
        })
    }

    /// A valid number or date counts even if it is too large to be held, so that no limit of ours
    /// makes a package look wrong.
    pub fn is_castable(&self, to: AtomicType, mode: Mode) -> bool {
        match self.try_cast(to, mode) {
            Err(Misfit::TooLarge) => !to.is(AtomicType::Duration),
            cast => cast.is_ok(),
        }
    }

    /// As an argument of a function is made to fit its parameter.
    pub fn promoted(self, to: AtomicType, mode: Mode) -> Result<Self, ValueError> {
        let from = self.ty();
        let is_lenient = mode == Mode::Compatible;
        let is_whole = || self.is_numeric() && self.number().fract() == 0.0;
        match to {
            _ if from.is(to) => Ok(self),
            AtomicType::Numeric | AtomicType::Double if is_lenient => {
                Ok(Self::Double(self.number()))
            }
            AtomicType::Numeric if self.is_untyped() => self.cast(AtomicType::Double, mode),
            _ if self.is_untyped() || is_lenient && self.is_text() => self.cast(to, mode),
            AtomicType::Double if self.is_numeric() => self.cast(to, mode),
            AtomicType::String if is_lenient || from == AtomicType::AnyUri => self.cast(to, mode),
            AtomicType::Integer if is_lenient && is_whole() => self.cast(to, mode),
            _ => Err(ValueError::unexpected(to, self.described())),
        }
    }

    fn try_cast(&self, to: AtomicType, mode: Mode) -> Result<Self, Misfit> {
        use AtomicType::{AnyUri, Base64Binary, Date, DateTime, Duration, HexBinary, Time};
        match self {
            _ if self.ty() == to => Ok(self.clone()),
            _ if to.is_text() && to != AnyUri => as_text(self.text(mode), to),
            Self::Text(_, AnyUri) => Err(Misfit::NoCast),
            Self::Text(text, _) if to == AnyUri => as_text(text.clone(), to),
            Self::Text(text, _) => parse(text.trim_matches(is_blank), to),
            Self::Boolean(truth) => Self::integer(u8::from(*truth)).number_as(to),
            Self::Double(_) | Self::Float(_) | Self::Decimal(..) => self.number_as(to),
            Self::Date(date) => {
                let has_fields = date.ty == DateTime || date.ty == Date && to != Time;
                let is_date = crate::base::time::MomentKind::of_type(to.local_name()).is_some();
                (has_fields && is_date)
                    .then(|| Self::Date(date.narrowed(to)))
                    .ok_or(Misfit::NoCast)
            }
            Self::Duration(duration) if to.is(Duration) => {
                Ok(Self::Duration(duration.narrowed(to)))
            }
            Self::Binary(bytes, _) if matches!(to, HexBinary | Base64Binary) => {
                Ok(Self::Binary(bytes.clone(), to))
            }
            _ => Err(Misfit::NoCast),
        }
    }

    fn number_as(&self, to: AtomicType) -> Result<Self, Misfit> {
        match to {
            AtomicType::Boolean => Ok(Self::Boolean(self.truth().unwrap_or_default())),
            AtomicType::Double => Ok(Self::Double(self.number())),
            AtomicType::Float => Ok(Self::Float(self.number() as f32)),
            AtomicType::Decimal => self.exact_number().map(Self::decimal),
            _ if to.is(AtomicType::Integer) => match self {
                Self::Decimal(decimal, _) => integer(decimal.trunc().mantissa(), to),
                _ if self.number().is_finite() => integer(self.number() as i128, to),
                _ => Err(Misfit::Invalid),
            },
            _ => Err(Misfit::NoCast),
        }
    }

    /// A double counts as the shortest decimal that reads back as it.
    pub(super) fn exact_number(&self) -> Result<Decimal, Misfit> {
        match self {
            Self::Decimal(decimal, _) => Ok(*decimal),
            _ => parse_decimal(&self.text(Mode::Compatible)),
        }
    }
}

fn parse(text: &str, ty: AtomicType) -> Result<Atomic<'static>, Misfit> {
    let binary = |bytes: Vec<u8>| Atomic::Binary(bytes.into(), ty);
    let parsed = match ty {
        AtomicType::Boolean => match text {
            "true" | "1" => Some(Atomic::Boolean(true)),
            "false" | "0" => Some(Atomic::Boolean(false)),
            _ => None,
        },
        AtomicType::Double => parse_floating(text).map(Atomic::Double),
        AtomicType::Float => parse_floating(text).map(Atomic::Float),
        AtomicType::Decimal => Some(Atomic::decimal(parse_decimal(text)?)),
        AtomicType::HexBinary => hex::decode(text).ok().map(binary),
        AtomicType::Base64Binary => {
            let decoded = base64::prelude::BASE64_STANDARD.decode(text.replace(is_blank, ""));
            decoded.ok().map(binary)
        }
        _ if ty.is(AtomicType::Integer) => Some(integer(parse_integer(text)?, ty)?),
        _ if ty.is(AtomicType::Duration) => Some(Atomic::Duration(DurationValue::parse(text, ty)?)),
        _ => Some(Atomic::Date(DateValue::parse(text, ty)?)),
    };
    parsed.ok_or(Misfit::Invalid)
}

fn integer(number: i128, ty: AtomicType) -> Result<Atomic<'static>, Misfit> {
    if !ty.bounds().contains(&number) {
        return Err(Misfit::Invalid);
    }
    let decimal = Decimal::try_from_i128_with_scale(number, 0).map_err(|_| Misfit::TooLarge)?;
    Ok(Atomic::Decimal(decimal, ty))
}

/// Applies the type's rules on blanks, and then its pattern.
fn as_text(text: Text<'_>, ty: AtomicType) -> Result<Atomic<'_>, Misfit> {
    let text = match ty {
        AtomicType::String | AtomicType::UntypedAtomic => text,
        _ if !text.contains(is_blank) => text,
        AtomicType::NormalizedString => text.replace(is_blank, " ").into(),
        _ => {
            let words = text.split(is_blank).filter(|word| !word.is_empty());
            words.collect::<Vec<_>>().join(" ").into()
        }
    };
    let is_token =
        || !text.is_empty() && text.chars().all(|next| next == ':' || continues_name(next));
    let is_valid = match ty {
        AtomicType::AnyUri => is_any_uri(&text),
        AtomicType::Language => is_language(&text),
        AtomicType::NmToken => is_token(),
        AtomicType::Name => {
            is_token() && text.starts_with(|first| first == ':' || starts_name(first))
        }
        _ => !ty.is(AtomicType::NcName) || is_local_name(&text),
    };
    is_valid
        .then_some(Atomic::Text(text, ty))
        .ok_or(Misfit::Invalid)
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        let fits = |byte: u8| byte.is_ascii_alphabetic() || index > 0 && byte.is_ascii_digit();
        (1..=8).contains(&part.len()) && part.bytes().all(fits)
    })
}
