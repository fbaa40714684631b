//! What SQL leaves to each database system. The pass compares every value with these, which is far
//! quicker than a rule on rows, and the profile gives them as params.

use crate::base::cause::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeBounds {
    /// By `IntegerSize`.
    pub(super) integer_bits: [u64; 3],
    /// The digits after the point, where a type declares no precision.
    pub(super) decimal_digits: u64,
    pub(super) time_digits: u64,
    pub(super) second_digits: u64,
    /// The digits of an interval's first field, likewise.
    pub(super) leading_digits: u64,
    pub(super) first_year: u64,
    pub(super) last_year: u64,
    /// A param whose value is of no use.
    refused: Option<&'static Param>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Param {
    name: &'static str,
    least: u32,
    most: u32,
}

const fn param(name: &'static str, least: u32, most: u32) -> Param {
    Param { name, least, most }
}

/// In the order of the fields.
static PARAMS: [Param; 9] = [
    param("siard-smallint-bits", 1, i128::BITS),
    param("siard-integer-bits", 1, i128::BITS),
    param("siard-bigint-bits", 1, i128::BITS),
    param("siard-default-decimal-digits", 0, u32::MAX),
    param("siard-default-time-digits", 0, u32::MAX),
    param("siard-default-second-digits", 0, u32::MAX),
    param("siard-default-leading-digits", 0, u32::MAX),
    param("siard-first-year", 0, u32::MAX),
    param("siard-last-year", 0, u32::MAX),
];

/// For a profile that reads `siard-data` and has no such params.
impl Default for TypeBounds {
    fn default() -> Self {
        Self {
            integer_bits: [16, 32, 64],
            decimal_digits: 0,
            time_digits: 0,
            second_digits: 6,
            leading_digits: 2,
            first_year: 1,
            last_year: 9999,
            refused: None,
        }
    }
}

impl TypeBounds {
    pub fn is_param(name: &str) -> bool {
        PARAMS.iter().any(|param| param.name == name)
    }

    pub fn from_params(mut value_of: impl FnMut(&str) -> Option<f64>) -> Self {
        let mut bounds = Self::default();
        let fields = bounds.integer_bits.iter_mut().chain([
            &mut bounds.decimal_digits,
            &mut bounds.time_digits,
            &mut bounds.second_digits,
            &mut bounds.leading_digits,
            &mut bounds.first_year,
            &mut bounds.last_year,
        ]);
        for (field, param) in fields.zip(&PARAMS) {
            let allowed = f64::from(param.least)..=f64::from(param.most);
            match value_of(param.name) {
                Some(value) if value.fract() == 0.0 && allowed.contains(&value) => {
                    *field = value as u64;
                }
                Some(_) => bounds.refused = Some(param),
                None => {}
            }
        }
        bounds
    }

    /// Why values were not held to what the profile asks for.
    pub(super) fn refusal(&self) -> Option<Cause> {
        let Param { name, least, most } = self.refused?;
        Some(Cause::lacking(format!(
            "the param `{name}` is not a whole number from {least} to {most}"
        )))
    }
}
