//! One node of a tree, in as few bytes as it can have. Large documents are mostly these.

use std::ops::Range;

use super::tree::NodeKind;

const KIND_MASK: u32 = 0b0111;
const VERBATIM: u32 = 0b1000;
/// This leaves room for more names than a document of any allowed size can have.
const NAME_SHIFT: u32 = 4;

/// An element's attributes follow it directly, then its descendants.
#[derive(Debug)]
pub(super) struct Record {
    /// The name's index, whether the value is a range of the source, and the kind.
    label: u32,
    pub parent: u32,
    /// For an element or root, the indexes of its descendants. For any other node its value, in
    /// `Document::values` or the source.
    pub range: Range<u32>,
    /// Where the node starts in the source.
    pub offset: u32,
}

impl Record {
    #[inline]
    pub fn new(kind: NodeKind, name: u32, parent: u32, range: Range<u32>, offset: u32) -> Self {
        Self {
            label: name << NAME_SHIFT | kind as u32,
            parent,
            range,
            offset,
        }
    }

    /// Says that the value is a range of the source.
    #[inline]
    pub fn verbatim(mut self) -> Self {
        self.label |= VERBATIM;
        self
    }

    #[inline]
    pub fn is_verbatim(&self) -> bool {
        self.label & VERBATIM != 0
    }

    #[inline]
    pub fn name(&self) -> usize {
        (self.label >> NAME_SHIFT) as usize
    }

    #[inline]
    pub fn kind(&self) -> NodeKind {
        match self.label & KIND_MASK {
            0 => NodeKind::Root,
            1 => NodeKind::Element,
            2 => NodeKind::Attribute,
            3 => NodeKind::Text,
            4 => NodeKind::Comment,
            _ => NodeKind::Instruction,
        }
    }

    /// Whether it is an element or a root.
    #[inline]
    pub fn is_branch(&self) -> bool {
        self.label & KIND_MASK <= NodeKind::Element as u32
    }
}
