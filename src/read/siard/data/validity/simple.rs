//! The simple types of the usual table schemas: a built-in type with patterns, bounds and
//! enumerations.

use std::cmp::Ordering;
use std::sync::Arc;

use super::pattern::Pattern;
use crate::base::time::{Duration, Moment, MomentKind};
use crate::base::uri::is_any_uri;
use crate::read::siard::values::{Decimal, is_hex, parse_boolean, parse_float};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Primitive {
    String,
    Integer,
    Decimal,
    Float,
    Boolean,
    Hex,
    Uri,
    Duration,
    Moment(MomentKind),
}

#[derive(Clone, Debug)]
pub(super) struct SimpleType {
    /// The local name of the built-in type.
    base: &'static str,
    primitive: Primitive,
    /// Whether a string loses its outer and repeated blanks, as all other values do.
    pub collapses: bool,
    pub pattern: Option<Arc<Pattern>>,
    pub allowed: Vec<String>,
    bounds: Vec<Bound>,
}

#[derive(Clone, Debug)]
struct Bound {
    written: String,
    /// A moment's, parsed once.
    instant: (i64, Vec<u8>),
    /// The side of it that values must not be on.
    beyond: Ordering,
    is_inclusive: bool,
}

/// Why a text is no value of a type.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    Form,
    Pattern,
    /// It may be a value, but is past the limit for the pattern. The library says so.
    TooLongToMatch,
    Bound(usize),
    Enumeration,
}

const BUILT_IN: [(&str, Primitive); 12] = [
    ("string", Primitive::String),
    ("integer", Primitive::Integer),
    ("decimal", Primitive::Decimal),
    ("float", Primitive::Float),
    ("double", Primitive::Float),
    ("boolean", Primitive::Boolean),
    ("hexBinary", Primitive::Hex),
    ("anyURI", Primitive::Uri),
    ("duration", Primitive::Duration),
    ("date", Primitive::Moment(MomentKind::Date)),
    ("time", Primitive::Moment(MomentKind::Time)),
    ("dateTime", Primitive::Moment(MomentKind::DateTime)),
];

impl SimpleType {
    pub fn built_in(name: &str) -> Option<Self> {
        let (base, primitive) = *BUILT_IN.iter().find(|(known, _)| *known == name)?;
        let collapses = primitive != Primitive::String;
        Some(Self {
            base,
            primitive,
            collapses,
            pattern: None,
            allowed: Vec::new(),
            bounds: Vec::new(),
        })
    }

    pub fn is_string(&self) -> bool {
        self.primitive == Primitive::String
    }

    /// Gives `None` for a bound that only the library can judge.
    pub fn add_bound(&mut self, written: &str, beyond: Ordering, is_inclusive: bool) -> Option<()> {
        let written = written.trim_ascii();
        let instant = match self.primitive {
            Primitive::Moment(kind @ (MomentKind::Date | MomentKind::DateTime)) => {
                Moment::parse(kind, written)?.instant()
            }
            Primitive::Integer | Primitive::Decimal => (0, &[][..]),
            _ => return None,
        };
        let is_first = self.bounds.iter().all(|bound| bound.beyond != beyond);
        if !is_first || self.check_value(written).is_err() {
            return None;
        }
        self.bounds.push(Bound {
            written: written.to_owned(),
            instant: (instant.0, instant.1.to_vec()),
            beyond,
            is_inclusive,
        });
        Some(())
    }

    #[inline(always)]
    pub fn check(&self, text: &str) -> Result<(), Refusal> {
        let text = if self.collapses {
            text.trim_ascii()
        } else {
            text
        };
        self.check_value(text)?;
        if self.pattern.is_none() && self.allowed.is_empty() {
            Ok(())
        } else {
            self.check_spelling(text)
        }
    }

    #[inline(always)]
    fn check_value(&self, text: &str) -> Result<(), Refusal> {
        match self.primitive {
            Primitive::String => Ok(()),
            Primitive::Integer if self.bounds.is_empty() && is_digits(text) => Ok(()),
            _ => self.parse_value(text),
        }
    }

    fn parse_value(&self, text: &str) -> Result<(), Refusal> {
        let is_valid = match self.primitive {
            Primitive::String => true,
            Primitive::Integer | Primitive::Decimal => {
                let is_allowed =
                    |number: &Decimal| !number.has_point || self.primitive == Primitive::Decimal;
                let number = Decimal::parse(text)
                    .filter(is_allowed)
                    .ok_or(Refusal::Form)?;
                let compare = |bound: &Bound| {
                    Decimal::parse(&bound.written).map(|bound| number.compare(bound))
                };
                return self.check_bounds(|bound| compare(bound).unwrap_or(bound.beyond));
            }
            // XML Schema 1.0 has no year 0. It leaves a moment without a zone unordered near one
            // with a zone, but in SIARD both are in UTC.
            Primitive::Moment(kind) => {
                let moment = Moment::parse(kind, text)
                    .filter(|moment| moment.year != 0)
                    .ok_or(Refusal::Form)?;
                let (seconds, fraction) = moment.instant();
                return self.check_bounds(|Bound { instant, .. }| {
                    seconds
                        .cmp(&instant.0)
                        .then_with(|| fraction.cmp(&instant.1))
                });
            }
            Primitive::Float => parse_float(text).is_some(),
            Primitive::Boolean => parse_boolean(text).is_some(),
            Primitive::Hex => is_hex(text),
            Primitive::Uri => is_any_uri(text),
            Primitive::Duration => Duration::parse(text).is_some(),
        };
        if is_valid { Ok(()) } else { Err(Refusal::Form) }
    }

    #[inline]
    fn check_bounds(&self, compare: impl Fn(&Bound) -> Ordering) -> Result<(), Refusal> {
        let is_broken = |bound: &Bound| match compare(bound) {
            Ordering::Equal => !bound.is_inclusive,
            side => side == bound.beyond,
        };
        self.bounds
            .iter()
            .position(is_broken)
            .map_or(Ok(()), |index| Err(Refusal::Bound(index)))
    }

    fn check_spelling(&self, text: &str) -> Result<(), Refusal> {
        let may_have_blanks =
            self.collapses && matches!(self.primitive, Primitive::String | Primitive::Uri);
        let collapsed = (may_have_blanks && text.bytes().any(|byte| byte.is_ascii_whitespace()))
            .then(|| text.split_ascii_whitespace().collect::<Vec<_>>().join(" "));
        let text = collapsed.as_deref().unwrap_or(text);
        if let Some(pattern) = &self.pattern {
            if text.len() > pattern.longest_text {
                return Err(Refusal::TooLongToMatch);
            }
            if !pattern.is_match(text) {
                return Err(Refusal::Pattern);
            }
        }
        if self.allowed.is_empty() || self.allowed.iter().any(|one| one == text) {
            Ok(())
        } else {
            Err(Refusal::Enumeration)
        }
    }

    /// What a refused value should have been.
    pub fn expectation(&self, refusal: Refusal) -> String {
        match refusal {
            Refusal::Form => format!("an `xs:{}`", self.base),
            Refusal::Pattern | Refusal::TooLongToMatch => {
                format!(
                    "a match for `{}`",
                    self.pattern.as_ref().map_or("", |pattern| &pattern.written)
                )
            }
            Refusal::Enumeration => format!("one of `{}`", self.allowed.join("`, `")),
            Refusal::Bound(index) => {
                let Bound {
                    written,
                    beyond,
                    is_inclusive,
                    ..
                } = &self.bounds[index];
                match (beyond.is_lt(), is_inclusive) {
                    (true, true) => format!("at least `{written}`"),
                    (true, false) => format!("more than `{written}`"),
                    (false, true) => format!("at most `{written}`"),
                    (false, false) => format!("less than `{written}`"),
                }
            }
        }
    }
}

#[inline]
fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
