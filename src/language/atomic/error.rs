//! Why an operation has no value.

use super::AtomicType;

/// The texts describe values, as `Atomic::described` does.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ValueError {
    #[error("{0} is not a valid {1}")]
    Invalid(Box<str>, AtomicType),
    #[error("{0} cannot be cast to {1}")]
    NoCast(Box<str>, AtomicType),
    /// The value is valid, and past the limits in docs/limits.md.
    #[error("{0} is too large to be held as an {1}")]
    TooLarge(Box<str>, AtomicType),
    #[error("the result is too large to be held as an {0}")]
    Overflow(AtomicType),
    #[error("{0} is divided by zero")]
    DivisionByZero(Box<str>),
    #[error("{} cannot be compared with {}", .0[0], .0[1])]
    Incomparable(Box<[Box<str>; 2]>),
    #[error("{} and {} have no order", .0[0], .0[1])]
    Unordered(Box<[Box<str>; 2]>),
    #[error("`{operator}` has no meaning for {} and {}", operands[0], operands[1])]
    NoOperation {
        operator: &'static str,
        operands: Box<[Box<str>; 2]>,
    },
    #[error("{0} is neither true nor false")]
    NoTruth(Box<str>),
    #[error("expected {}, found {}", .0[0], .0[1])]
    Unexpected(Box<[Box<str>; 2]>),
}

impl ValueError {
    #[cold]
    pub fn unexpected(expected: impl std::fmt::Display, found: Box<str>) -> Self {
        Self::Unexpected(Box::new([expected.to_string().into(), found]))
    }
}
