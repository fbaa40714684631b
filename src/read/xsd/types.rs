//! What arkrule needs to know of the types in a compiled schema.

use std::cmp::Ordering;

use foldhash::HashMap;
use xsd_schema::arenas::SimpleTypeDefData;
use xsd_schema::ids::TypeKey;
use xsd_schema::parser::frames::SimpleTypeVariety;
use xsd_schema::validation::validate_simple_type;
use xsd_schema::{SchemaSet, XmlTypeCode};

use crate::base::uri::is_any_uri;

/// It ends the walk at `anyType`, which is its own base.
const LONGEST_DERIVATION: usize = 4096;

/// What holds for the values of a type, or for their items.
#[derive(Clone, Copy, Default)]
pub(super) struct ValueTraits {
    /// The library takes any text as an `xs:anyURI`, so those need a second look.
    pub has_uris: bool,
    pub has_pattern: bool,
    /// Whether a value is valid or not by itself. Lists and unions are not looked into.
    pub stands_alone: bool,
}

/// A facet that a value is on the wrong side of.
#[derive(Debug)]
pub(crate) struct BrokenBound {
    pub written: String,
    /// The side of it that values must not be on.
    pub beyond: Ordering,
    pub is_inclusive: bool,
}

pub(super) struct ValueTypes<'s> {
    pub set: &'s SchemaSet,
    known: HashMap<TypeKey, ValueTraits>,
}

impl<'s> ValueTypes<'s> {
    pub fn new(set: &'s SchemaSet) -> Self {
        Self {
            set,
            known: HashMap::default(),
        }
    }

    pub fn traits(&mut self, key: TypeKey) -> ValueTraits {
        if let Some(traits) = self.known.get(&key) {
            return *traits;
        }
        let mut traits = ValueTraits {
            stands_alone: self.stands_alone(key),
            ..ValueTraits::default()
        };
        for (step, definition) in self.simple_lineage(key) {
            traits.has_uris |= self.is_built_in(step, XmlTypeCode::AnyUri);
            traits.has_pattern |= !definition.facets.patterns.is_empty();
            let members = &definition.resolved_member_types;
            for part in members.iter().chain(&definition.resolved_item_type) {
                let of_part = self.traits(*part);
                traits.has_uris |= of_part.has_uris;
                traits.has_pattern |= of_part.has_pattern;
            }
        }
        self.known.insert(key, traits);
        traits
    }

    /// Checks a value by itself, as a walk would.
    pub fn is_valid(&mut self, value: &str, key: TypeKey) -> bool {
        if self.is_built_in(key, XmlTypeCode::String) {
            true
        } else if self.is_built_in(key, XmlTypeCode::AnyUri) {
            is_any_uri(value)
        } else {
            validate_simple_type(value, key, self.set).is_ok() && self.has_valid_uris(value, key)
        }
    }

    pub fn has_valid_uris(&mut self, value: &str, key: TypeKey) -> bool {
        if !self.traits(key).has_uris {
            return true;
        }
        for (_, definition) in self.simple_lineage(key) {
            if let Some(item_type) = definition.resolved_item_type {
                let mut items = value.split_ascii_whitespace();
                return items.all(|item| self.has_valid_uris(item, item_type));
            }
            let members = &definition.resolved_member_types;
            if !members.is_empty() {
                return members.iter().any(|member| self.is_valid(value, *member));
            }
        }
        is_any_uri(value)
    }

    /// The bound of the type that XML Schema's constraint of this name is about.
    pub fn broken_bound(&self, key: TypeKey, constraint: &str) -> Option<BrokenBound> {
        use Ordering::{Greater, Less};
        self.simple_lineage(key).find_map(|(_, definition)| {
            let facets = &definition.facets;
            let (written, beyond, is_inclusive) = match constraint {
                "cvc-minInclusive-valid" => (&facets.min_inclusive.as_ref()?.value, Less, true),
                "cvc-minExclusive-valid" => (&facets.min_exclusive.as_ref()?.value, Less, false),
                "cvc-maxInclusive-valid" => (&facets.max_inclusive.as_ref()?.value, Greater, true),
                "cvc-maxExclusive-valid" => (&facets.max_exclusive.as_ref()?.value, Greater, false),
                _ => return None,
            };
            Some(BrokenBound {
                written: written.clone(),
                beyond,
                is_inclusive,
            })
        })
    }

    /// Whether a value may match any of several patterns.
    pub fn has_choice_of_patterns(&self, key: TypeKey) -> bool {
        self.simple_lineage(key)
            .flat_map(|(_, definition)| &definition.facets.patterns)
            .any(|choice| choice.len() > 1)
    }

    /// The simple types among a type and those that it derives from, the nearest first.
    fn simple_lineage(
        &self,
        key: TypeKey,
    ) -> impl Iterator<Item = (TypeKey, &'s SimpleTypeDefData)> + use<'s> {
        let arenas = &self.set.arenas;
        let base = |key: &TypeKey| match *key {
            TypeKey::Simple(simple) => arenas.simple_types.get(simple)?.resolved_base_type,
            TypeKey::Complex(complex) => {
                let definition = arenas.complex_types.get(complex)?;
                definition
                    .resolved_simple_content_type
                    .or(definition.resolved_base_type)
            }
        };
        std::iter::successors(Some(key), base)
            .take(LONGEST_DERIVATION)
            .filter_map(|key| match key {
                TypeKey::Simple(simple) => Some((key, arenas.simple_types.get(simple)?)),
                TypeKey::Complex(_) => None,
            })
    }

    fn is_built_in(&self, key: TypeKey, code: XmlTypeCode) -> bool {
        let built_in = self.set.get_built_in_simple_type_by_code(code);
        built_in.map(TypeKey::Simple) == Some(key)
    }

    fn stands_alone(&self, key: TypeKey) -> bool {
        use XmlTypeCode::{AnyUri, Boolean, Date, DateTime, Decimal, Entity, Id, IdRef, String};
        let TypeKey::Simple(key) = key else {
            return false;
        };
        let is_a = |code| {
            let base = self.set.get_built_in_simple_type_by_code(code);
            base.is_some_and(|base| self.set.derives_from(key, base))
        };
        let definition = self.set.arenas.simple_types.get(key);
        definition.is_some_and(|it| it.variety == SimpleTypeVariety::Atomic)
            && [String, AnyUri, Decimal, DateTime, Date, Boolean]
                .into_iter()
                .any(is_a)
            && ![Id, IdRef, Entity].into_iter().any(is_a)
    }
}
