//! Where in the built-in kinds of document a node can stand, and where an axis leads from there.

use crate::language::syntax::Axis;
use crate::read::documents::{Kind, KnownElement};

/// A set of indexes into `KnownElement::all`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Elements([u128; 2]);

impl Elements {
    pub fn contains(self, index: usize) -> bool {
        self.0[index / 128] >> (index % 128) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    fn and(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn within(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    fn indexes(self) -> impl Iterator<Item = usize> + Clone {
        self.0.into_iter().enumerate().flat_map(|(half, bits)| {
            let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.checked_sub(1)?));
            rests
                .take_while(|rest| *rest != 0)
                .map(move |rest| half * 128 + rest.trailing_zeros() as usize)
        })
    }

    pub fn iter(self) -> impl Iterator<Item = &'static KnownElement> + Clone {
        self.indexes().map(|index| &KnownElement::all()[index])
    }

    pub fn only(self, is_kept: impl Fn(&KnownElement) -> bool) -> Self {
        self.indexes()
            .filter(|index| is_kept(&KnownElement::all()[*index]))
            .collect()
    }

    pub fn children(self) -> Self {
        self.iter()
            .flat_map(|element| &element.children)
            .copied()
            .collect()
    }

    pub fn parents(self) -> Self {
        self.whole_trees()
            .only(|element| element.children.iter().any(|child| self.contains(*child)))
    }

    /// With all that `next` reaches from them, again and again.
    fn closed(self, next: fn(Self) -> Self) -> Self {
        let wider = self.and(next(self));
        if wider == self {
            self
        } else {
            wider.closed(next)
        }
    }

    /// Whether anything can lie below them. With the root among them, as after `//`, a rule is taken
    /// to be about the document's own elements, so that `//mdref` is seen to be misspelt.
    pub fn has_foreign_content(self) -> bool {
        self.iter().any(|element| element.is_open) && !self.iter().any(KnownElement::is_root)
    }

    /// All of the kinds of document that they are in.
    pub fn whole_trees(self) -> Self {
        let mut trees = Self::default();
        for index in self.indexes() {
            if !trees.contains(index) {
                trees = trees.and(KnownElement::all()[index].tree.clone().collect());
            }
        }
        trees
    }
}

impl FromIterator<usize> for Elements {
    fn from_iter<T: IntoIterator<Item = usize>>(indexes: T) -> Self {
        let mut set = Self::default();
        for index in indexes {
            set.0[index / 128] |= 1 << (index % 128);
        }
        set
    }
}

/// The default is no node at all.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Places {
    pub elements: Elements,
    /// The elements whose attributes, texts or comments are meant.
    pub leaves_of: Elements,
    /// Whether any other node may be among them.
    pub is_unknown: bool,
}

impl Places {
    pub const UNKNOWN: Self = Self {
        elements: Elements([0; 2]),
        leaves_of: Elements([0; 2]),
        is_unknown: true,
    };

    pub fn of(elements: Elements) -> Self {
        Self {
            elements,
            ..Self::default()
        }
    }

    pub fn roots_of(kinds: &[Kind]) -> Self {
        let roots: Option<Elements> = kinds.iter().map(KnownElement::root_of).collect();
        roots.map_or(Self::UNKNOWN, Self::of)
    }

    /// The elements of this name in a kind.
    pub fn named(kind: Kind, name: &str) -> Self {
        let all = Self::roots_of(&[kind]).elements.whole_trees();
        Self::of(all.only(|element| element.name == name))
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            elements: self.elements.and(other.elements),
            leaves_of: self.leaves_of.and(other.leaves_of),
            is_unknown: self.is_unknown || other.is_unknown,
        }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn whole_trees(self) -> Elements {
        self.elements.and(self.leaves_of).whole_trees()
    }

    pub fn roots(self) -> Self {
        Self {
            elements: self.whole_trees().only(KnownElement::is_root),
            leaves_of: Elements::default(),
            ..self
        }
    }

    /// All that an axis reaches, before any test.
    pub fn along(self, axis: Axis) -> Self {
        let parents = || self.elements.parents().and(self.leaves_of);
        let below = |holders: Elements| Self {
            elements: holders.children(),
            leaves_of: holders,
            is_unknown: holders.has_foreign_content(),
        };
        let descendants = || Self {
            is_unknown: self.elements.iter().any(|element| element.is_open),
            ..below(self.elements.closed(Elements::children))
        };
        let ancestors = || Self::of(parents().closed(Elements::parents));
        // A root has one element, which so has no sibling.
        let inner_parents = || parents().only(|parent| !parent.is_root());
        let reached = match axis {
            Axis::Itself => self,
            Axis::Attribute => Self {
                leaves_of: self.elements,
                ..Self::default()
            },
            Axis::Child => below(self.elements),
            Axis::Descendant => descendants(),
            Axis::DescendantOrSelf => descendants().and(self),
            Axis::Parent => Self::of(parents()),
            Axis::Ancestor => ancestors(),
            Axis::AncestorOrSelf => ancestors().and(self),
            Axis::FollowingSibling | Axis::PrecedingSibling => below(inner_parents()),
            Axis::Following | Axis::Preceding => {
                let holders = ancestors().elements.only(|ancestor| !ancestor.is_root());
                below(holders.closed(Elements::children))
            }
        };
        Self {
            is_unknown: reached.is_unknown || self.is_unknown,
            ..reached
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_known_element_fits_the_set_and_lies_below_a_root() {
        let all: Elements = (0..KnownElement::all().len()).collect();
        let reached = all.only(KnownElement::is_root).closed(Elements::children);
        let strays = all.indexes().filter(|index| !reached.contains(*index));
        let strays: Vec<_> = strays
            .map(|index| KnownElement::all()[index].name)
            .collect();
        assert_eq!(strays, [""; 0]);
    }
}
