//! The built-in atomic types of XML Schema, and how they derive from each other.

use std::fmt;
use std::ops::RangeInclusive;

macro_rules! atomic_types {
    ($($variant:ident $name:literal < $base:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum AtomicType { $($variant),* }

        /// Each type with its local name and its base, in the order of the enum.
        const TYPES: &[(AtomicType, &str, AtomicType)] =
            &[$((AtomicType::$variant, $name, AtomicType::$base)),*];
    };
}

atomic_types! {
    AnyAtomic "anyAtomicType" < AnyAtomic;
    UntypedAtomic "untypedAtomic" < AnyAtomic;
    Boolean "boolean" < AnyAtomic;
    Numeric "numeric" < AnyAtomic;
    Double "double" < Numeric;
    Float "float" < Numeric;
    Decimal "decimal" < Numeric;
    Integer "integer" < Decimal;
    NonPositiveInteger "nonPositiveInteger" < Integer;
    NegativeInteger "negativeInteger" < NonPositiveInteger;
    Long "long" < Integer;
    Int "int" < Long;
    Short "short" < Int;
    Byte "byte" < Short;
    NonNegativeInteger "nonNegativeInteger" < Integer;
    PositiveInteger "positiveInteger" < NonNegativeInteger;
    UnsignedLong "unsignedLong" < NonNegativeInteger;
    UnsignedInt "unsignedInt" < UnsignedLong;
    UnsignedShort "unsignedShort" < UnsignedInt;
    UnsignedByte "unsignedByte" < UnsignedShort;
    String "string" < AnyAtomic;
    NormalizedString "normalizedString" < String;
    Token "token" < NormalizedString;
    Language "language" < Token;
    NmToken "NMTOKEN" < Token;
    Name "Name" < Token;
    NcName "NCName" < Name;
    Id "ID" < NcName;
    IdRef "IDREF" < NcName;
    Entity "ENTITY" < NcName;
    AnyUri "anyURI" < AnyAtomic;
    DateTime "dateTime" < AnyAtomic;
    Date "date" < AnyAtomic;
    Time "time" < AnyAtomic;
    GYear "gYear" < AnyAtomic;
    GYearMonth "gYearMonth" < AnyAtomic;
    GMonth "gMonth" < AnyAtomic;
    GMonthDay "gMonthDay" < AnyAtomic;
    GDay "gDay" < AnyAtomic;
    Duration "duration" < AnyAtomic;
    YearMonthDuration "yearMonthDuration" < Duration;
    DayTimeDuration "dayTimeDuration" < Duration;
    HexBinary "hexBinary" < AnyAtomic;
    Base64Binary "base64Binary" < AnyAtomic;
    QName "QName" < AnyAtomic;
    Notation "NOTATION" < AnyAtomic;
}

impl AtomicType {
    pub fn named(local: &str) -> Option<Self> {
        let found = TYPES.iter().find(|(_, name, _)| *name == local);
        found.map(|(ty, ..)| *ty)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        TYPES.iter().map(|(_, name, _)| *name)
    }

    pub fn local_name(self) -> &'static str {
        TYPES[self as usize].1
    }

    /// Whether it is `other` or derives from it.
    pub fn is(self, other: Self) -> bool {
        self == other || self != Self::AnyAtomic && TYPES[self as usize].2.is(other)
    }

    /// Whether no value has just this type, so that nothing can be cast to it.
    pub fn is_abstract(self) -> bool {
        matches!(self, Self::AnyAtomic | Self::Numeric | Self::Notation)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::UntypedAtomic | Self::AnyUri) || self.is(Self::String)
    }

    /// The values of an integer type. An open end is that of `i128`.
    pub(super) fn bounds(self) -> RangeInclusive<i128> {
        let signed = |bits: u32| -(1 << (bits - 1))..=(1 << (bits - 1)) - 1;
        let unsigned = |bits: u32| 0..=(1 << bits) - 1;
        match self {
            Self::NonPositiveInteger => i128::MIN..=0,
            Self::NegativeInteger => i128::MIN..=-1,
            Self::NonNegativeInteger => 0..=i128::MAX,
            Self::PositiveInteger => 1..=i128::MAX,
            Self::Long => signed(64),
            Self::Int => signed(32),
            Self::Short => signed(16),
            Self::Byte => signed(8),
            Self::UnsignedLong => unsigned(64),
            Self::UnsignedInt => unsigned(32),
            Self::UnsignedShort => unsigned(16),
            Self::UnsignedByte => unsigned(8),
            _ => i128::MIN..=i128::MAX,
        }
    }
}

impl fmt::Display for AtomicType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "xs:{}", self.local_name())
    }
}
