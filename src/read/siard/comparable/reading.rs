//! How a value is read, given the type of those that it is compared with.

use super::{BYTES, TEXT, VALUE};
use crate::read::siard::model::{DataType, Scalar};
use crate::read::siard::values::is_invalid;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::siard) enum Reading {
    /// Blanks at the end are left out if either side pads with them.
    Text {
        is_padded: bool,
    },
    Bytes,
    /// A double that may be a single, which was widened and written with more digits.
    Widened,
    Value(Scalar),
}

impl Reading {
    /// As SQL compares the two types. Values of types that it does not compare are never equal.
    pub(super) fn against(own: &DataType, partner: &DataType) -> Self {
        use Scalar::{Binary, Bit, Boolean, Character, Datalink, Decimal, Float, Integer, Xml};
        let own = own.scalar().or(partner.scalar());
        let partner = partner.scalar();
        match (own, partner) {
            (
                Some(Character {
                    is_padded: true, ..
                }),
                _,
            )
            | (
                Some(Character { .. }),
                Some(Character {
                    is_padded: true, ..
                }),
            ) => Self::Text { is_padded: true },
            (None | Some(Character { .. } | Xml), _) => Self::Text { is_padded: false },
            (Some(Bit { .. }), Some(Binary { .. })) => Self::Bytes,
            (Some(bit @ Bit { length: Some(1) }), _) => Self::Value(bit),
            (Some(Binary { .. } | Bit { .. } | Datalink), _) => Self::Bytes,
            (Some(Float { is_single: false }), Some(Float { is_single: true })) => Self::Widened,
            // Many systems keep truth values as 0 and 1.
            (Some(Integer { .. } | Decimal { .. }), Some(Boolean | Bit { length: Some(1) })) => {
                Self::Value(Boolean)
            }
            (Some(own), _) => Self::Value(own),
        }
    }

    /// Some systems let a key join text to another type, and then read the text as that type.
    pub fn in_key(own: &DataType, partner: &DataType) -> Self {
        let is_text = |data_type: &DataType| data_type.scalar().map(Scalar::is_text);
        let is_converted = is_text(own) == Some(true) && is_text(partner) == Some(false);
        Self::against(if is_converted { partner } else { own }, partner)
    }

    /// Whether a form that was read in this way shows that its cell is no value of the type `own`.
    /// Bits have no one way of being written.
    #[inline]
    pub fn found_no_value(self, form: &[u8], own: &DataType) -> bool {
        matches!(form, [VALUE, canonical @ ..] if is_invalid(canonical))
            && matches!(self, Self::Value(read) if own.scalar() == Some(read))
            && !matches!(self, Self::Value(Scalar::Bit { .. }))
    }

    /// A form that was read in this way, as text for a message.
    pub fn text_of(self, form: &[u8]) -> String {
        let scalar = if let Self::Value(scalar) = self {
            scalar
        } else {
            Scalar::Float { is_single: false }
        };
        match form.split_first() {
            Some((&TEXT, text)) => String::from_utf8_lossy(text).into_owned(),
            Some((&BYTES, bytes)) => hex::encode_upper(bytes),
            Some((&VALUE, mut canonical)) => {
                scalar.take_canonical(&mut canonical).unwrap_or_default()
            }
            _ => "…".to_owned(),
        }
    }
}
