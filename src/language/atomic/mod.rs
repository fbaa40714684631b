//! The atomic values of XPath 2.0: their types, casts, order and arithmetic.

mod arithmetic;
mod cast;
mod date;
mod duration;
mod error;
mod number;
mod order;
mod types;

use std::borrow::Cow;
use std::sync::Arc;

use base64::Engine;
use rust_decimal::Decimal;

pub(crate) use self::arithmetic::{Rounding, calculate, round_half_up};
pub(crate) use self::date::DateValue;
pub(crate) use self::duration::DurationValue;
pub(crate) use self::error::ValueError;
pub(crate) use self::number::{decimal_to_double, text_to_number};
pub(crate) use self::types::AtomicType;

pub(crate) type Text<'a> = Cow<'a, str>;

/// Which XPath an expression is written in. docs/expressions.md lists the differences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// XPath 2.0 in its XPath 1.0 compatibility mode.
    #[default]
    Compatible,
    /// XPath 2.0 exactly, as the line `xpath 2.0` asks for.
    Exact,
}

#[derive(Clone, Debug)]
pub(crate) enum Atomic<'a> {
    Boolean(bool),
    Double(f64),
    Float(f32),
    /// Also an integer.
    Decimal(Decimal, AtomicType),
    /// A string, a URI, or the untyped value of a node.
    Text(Text<'a>, AtomicType),
    Date(DateValue),
    Duration(DurationValue),
    Binary(Arc<[u8]>, AtomicType),
    QName(Arc<QName>),
}

/// Absent parts are empty.
#[derive(Debug)]
pub(crate) struct QName {
    pub namespace: Box<str>,
    pub prefix: Box<str>,
    pub local: Box<str>,
}

impl<'a> Atomic<'a> {
    #[inline]
    pub fn string(text: impl Into<Text<'a>>) -> Self {
        Self::Text(text.into(), AtomicType::String)
    }

    #[inline]
    pub fn untyped(text: impl Into<Text<'a>>) -> Self {
        Self::Text(text.into(), AtomicType::UntypedAtomic)
    }

    pub fn uri(text: impl Into<Text<'a>>) -> Self {
        Self::Text(text.into(), AtomicType::AnyUri)
    }

    #[inline]
    pub fn integer(number: impl Into<Decimal>) -> Self {
        Self::Decimal(number.into(), AtomicType::Integer)
    }

    pub fn decimal(number: Decimal) -> Self {
        Self::Decimal(number, AtomicType::Decimal)
    }

    pub fn qname(namespace: &str, prefix: &str, local: &str) -> Self {
        Self::QName(Arc::new(QName {
            namespace: namespace.into(),
            prefix: prefix.into(),
            local: local.into(),
        }))
    }

    pub fn ty(&self) -> AtomicType {
        match self {
            Self::Boolean(_) => AtomicType::Boolean,
            Self::Double(_) => AtomicType::Double,
            Self::Float(_) => AtomicType::Float,
            Self::Decimal(_, ty) | Self::Text(_, ty) | Self::Binary(_, ty) => *ty,
            Self::Date(date) => date.ty,
            Self::Duration(duration) => duration.ty,
            Self::QName(_) => AtomicType::QName,
        }
    }

    #[inline]
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Text(..))
    }

    /// Its text, if it is one that outlives the value.
    #[inline]
    pub fn borrowed_text(&self) -> Option<&'a str> {
        match self {
            Self::Text(Text::Borrowed(text), _) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub fn is_untyped(&self) -> bool {
        matches!(self, Self::Text(_, AtomicType::UntypedAtomic))
    }

    #[inline]
    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Double(_) | Self::Float(_) | Self::Decimal(..))
    }

    pub fn is_temporal(&self) -> bool {
        matches!(self, Self::Date(_) | Self::Duration(_))
    }

    pub fn is_nan(&self) -> bool {
        self.is_numeric() && self.number().is_nan()
    }

    /// What the function `string` gives.
    #[inline]
    pub fn text(&self, mode: Mode) -> Text<'a> {
        match self {
            Self::Text(text, _) => text.clone(),
            _ => self.written(mode),
        }
    }

    fn written(&self, mode: Mode) -> Text<'a> {
        match self {
            Self::Text(text, _) => text.clone(),
            Self::Boolean(true) => "true".into(),
            Self::Boolean(false) => "false".into(),
            Self::Double(double) => number::written(*double, mode).into(),
            Self::Float(float) => number::written(*float, mode).into(),
            Self::Decimal(decimal, _) => decimal.normalize().to_string().into(),
            Self::Date(date) => date.to_string().into(),
            Self::Duration(duration) => duration.to_string().into(),
            Self::Binary(bytes, AtomicType::HexBinary) => hex::encode_upper(bytes).into(),
            Self::Binary(bytes, _) => base64::prelude::BASE64_STANDARD.encode(bytes).into(),
            Self::QName(name) if name.prefix.is_empty() => name.local.to_string().into(),
            Self::QName(name) => format!("{}:{}", name.prefix, name.local).into(),
        }
    }

    /// What the function `number` gives: NaN for what is no number.
    #[inline]
    pub fn number(&self) -> f64 {
        match self {
            Self::Double(double) => *double,
            Self::Float(float) => f64::from(*float),
            Self::Decimal(decimal, _) => decimal_to_double(*decimal),
            Self::Boolean(truth) => f64::from(u8::from(*truth)),
            Self::Text(text, ty) if *ty != AtomicType::AnyUri => text_to_number(text),
            _ => f64::NAN,
        }
    }

    /// What it counts as in a condition.
    #[inline]
    pub fn truth(&self) -> Result<bool, ValueError> {
        match self {
            Self::Boolean(truth) => Ok(*truth),
            Self::Text(text, _) => Ok(!text.is_empty()),
            Self::Decimal(decimal, _) => Ok(!decimal.is_zero()),
            Self::Double(_) | Self::Float(_) => Ok(self.number() != 0.0 && !self.is_nan()),
            _ => Err(ValueError::NoTruth(self.described())),
        }
    }

    /// The value with its type, for a message.
    pub fn described(&self) -> Box<str> {
        const MOST_CHARACTERS: usize = 80;
        let shown = crate::base::text::shortened(&self.text(Mode::Compatible), MOST_CHARACTERS);
        match self.ty() {
            AtomicType::UntypedAtomic => format!("the untyped text `{shown}`").into(),
            ty => format!("the {ty} `{shown}`").into(),
        }
    }
}
