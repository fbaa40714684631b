//! The predefined SQL types, from their names.

/// A size is `None` where the type's name gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Integer {
        size: IntegerSize,
    },
    Decimal {
        precision: Option<u64>,
        scale: Option<u64>,
    },
    Float {
        is_single: bool,
    },
    Boolean,
    Character {
        length: Option<u64>,
        is_padded: bool,
        is_large: bool,
    },
    Xml,
    Binary {
        length: Option<u64>,
        is_large: bool,
    },
    Bit {
        length: Option<u64>,
    },
    Datalink,
    Date,
    Time {
        precision: Option<u64>,
    },
    Timestamp {
        precision: Option<u64>,
    },
    Interval(Interval),
}

/// SQL leaves the widths open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntegerSize {
    Small,
    Plain,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub first: IntervalField,
    pub last: IntervalField,
    /// Digits of the first field.
    pub leading_precision: Option<u64>,
    /// Digits after the point of the seconds.
    pub precision: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IntervalField {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

impl Scalar {
    /// Takes any case and spacing, and the types of SQL:1999 as well as those of SQL:2008.
    pub fn parse(name: &str) -> Option<Self> {
        let name = name.to_ascii_uppercase();
        if let Some(fields) = name.trim_ascii().strip_prefix("INTERVAL") {
            return Interval::parse(fields).map(Self::Interval);
        }
        let (words, [size, scale]) = words_and_sizes(&name)?;
        let words = words.strip_prefix("NATIONAL ").unwrap_or(&words);
        // Without a length, the types of fixed length hold one character or byte.
        let fixed = size.or(Some(1));
        Some(match words {
            "SMALLINT" => Self::Integer {
                size: IntegerSize::Small,
            },
            "INTEGER" | "INT" => Self::Integer {
                size: IntegerSize::Plain,
            },
            "BIGINT" => Self::Integer {
                size: IntegerSize::Big,
            },
            "DECIMAL" | "DEC" | "NUMERIC" => Self::Decimal {
                precision: size,
                scale,
            },
            "REAL" => Self::Float { is_single: true },
            "FLOAT" | "DOUBLE PRECISION" | "DOUBLE" => Self::Float { is_single: false },
            "BOOLEAN" => Self::Boolean,
            "CHARACTER" | "CHAR" | "NCHAR" => Self::Character {
                length: fixed,
                is_padded: true,
                is_large: false,
            },
            "CHARACTER VARYING" | "CHAR VARYING" | "NCHAR VARYING" | "VARCHAR" | "NVARCHAR" => {
                Self::Character {
                    length: size,
                    is_padded: false,
                    is_large: false,
                }
            }
            "CHARACTER LARGE OBJECT"
            | "CHAR LARGE OBJECT"
            | "NCHAR LARGE OBJECT"
            | "CLOB"
            | "NCLOB" => Self::Character {
                length: size,
                is_padded: false,
                is_large: true,
            },
            "XML" => Self::Xml,
            "BINARY" => Self::Binary {
                length: fixed,
                is_large: false,
            },
            "BINARY VARYING" | "VARBINARY" => Self::Binary {
                length: size,
                is_large: false,
            },
            "BINARY LARGE OBJECT" | "BLOB" => Self::Binary {
                length: size,
                is_large: true,
            },
            "BIT" => Self::Bit { length: fixed },
            "BIT VARYING" => Self::Bit { length: size },
            "DATALINK" => Self::Datalink,
            "DATE" => Self::Date,
            "TIME" | "TIME WITH TIME ZONE" | "TIME WITHOUT TIME ZONE" => {
                Self::Time { precision: size }
            }
            "TIMESTAMP" | "TIMESTAMP WITH TIME ZONE" | "TIMESTAMP WITHOUT TIME ZONE" => {
                Self::Timestamp { precision: size }
            }
            _ => return None,
        })
    }

    /// Whether values are LOBs, also where they stand in their cells.
    pub fn is_large(self) -> bool {
        matches!(
            self,
            Self::Character { is_large: true, .. }
                | Self::Binary { is_large: true, .. }
                | Self::Xml
        )
    }

    /// Whether values are characters, as opposed to bytes, numbers or times.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Character { .. } | Self::Xml)
    }
}

impl Interval {
    fn parse(fields: &str) -> Option<Self> {
        let (first, last) = fields
            .split_once(" TO ")
            .map_or((fields, None), |(first, last)| (first, Some(last)));
        let (first, [leading_precision, precision]) = IntervalField::parse(first)?;
        let Some(last) = last else {
            return Some(Self {
                first,
                last: first,
                leading_precision,
                precision,
            });
        };
        let (last, [precision, _]) = IntervalField::parse(last)?;
        (first <= last).then_some(Self {
            first,
            last,
            leading_precision,
            precision,
        })
    }
}

impl IntervalField {
    fn parse(text: &str) -> Option<(Self, [Option<u64>; 2])> {
        let (word, sizes) = words_and_sizes(text)?;
        let field = match word.as_str() {
            "YEAR" => Self::Year,
            "MONTH" => Self::Month,
            "DAY" => Self::Day,
            "HOUR" => Self::Hour,
            "MINUTE" => Self::Minute,
            "SECOND" => Self::Second,
            _ => return None,
        };
        Some((field, sizes))
    }
}

/// The words outside the brackets, and the one or two numbers inside.
fn words_and_sizes(name: &str) -> Option<(String, [Option<u64>; 2])> {
    let words = |text: &str| text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let Some((before, rest)) = name.split_once('(') else {
        return Some((words(name), [None; 2]));
    };
    let (inside, after) = rest.split_once(')')?;
    let sizes = match inside.split_once(',') {
        Some((first, second)) => [Some(size(first)?), Some(size(second)?)],
        None => [Some(size(inside)?), None],
    };
    Some((words(&format!("{before} {after}")), sizes))
}

fn size(text: &str) -> Option<u64> {
    let text = text.trim_ascii();
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let factor: u64 = match unit.trim_ascii() {
        "" => 1,
        "K" => 1 << 10,
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return None,
    };
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX).saturating_mul(factor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_any_spelling() {
        let text = |length, is_padded, is_large| {
            Some(Scalar::Character {
                length,
                is_padded,
                is_large,
            })
        };
        assert_eq!(
            Scalar::parse(" national  character varying ( 7 )"),
            text(Some(7), false, false)
        );
        assert_eq!(Scalar::parse("NCHAR"), text(Some(1), true, false));
        assert_eq!(Scalar::parse("CLOB(2 G)"), text(Some(2 << 30), false, true));
        assert_eq!(
            Scalar::parse("VARCHAR(99999999999999999999999)"),
            text(Some(u64::MAX), false, false)
        );
        assert_eq!(
            Scalar::parse("DEC(5, 2)"),
            Some(Scalar::Decimal {
                precision: Some(5),
                scale: Some(2)
            })
        );
        for name in ["TIME(3) WITH TIME ZONE", "TIME WITH TIME ZONE(3)"] {
            assert_eq!(
                Scalar::parse(name),
                Some(Scalar::Time { precision: Some(3) })
            );
        }
        for name in [
            "",
            "TEXT",
            "VARCHAR(",
            "VARCHAR(MAX)",
            "INTERVAL",
            "INTERVAL MONTH TO YEAR",
        ] {
            assert_eq!(Scalar::parse(name), None, "{name}");
        }
    }

    #[test]
    fn intervals_have_fields_and_two_precisions() {
        use IntervalField::{Day, Second};
        let interval = |first, leading_precision, precision| {
            Some(Scalar::Interval(Interval {
                first,
                last: Second,
                leading_precision,
                precision,
            }))
        };
        assert_eq!(
            Scalar::parse("INTERVAL DAY(3) TO SECOND(6)"),
            interval(Day, Some(3), Some(6))
        );
        assert_eq!(
            Scalar::parse("INTERVAL SECOND(2, 5)"),
            interval(Second, Some(2), Some(5))
        );
    }
}
