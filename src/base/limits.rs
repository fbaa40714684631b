//! Bounds on the work that one package or profile can ask for.

use std::time::Duration;

use super::cancellation::Cancellation;

/// Past any of these, arkrule refuses with a message that names the limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of a database's keys that are kept in memory. The rest goes to temporary files.
    /// Also the bytes of a table in which rules look rows up.
    pub memory: u64,
    /// Bytes of one XML document that is read into a tree.
    pub xml_size: u64,
    /// Tags and attributes of one XML document that is read into a tree.
    pub xml_nodes: usize,
    /// Nesting of elements, and of folders.
    pub xml_depth: usize,
    /// Bytes that the entities of one XML document may expand to.
    pub entity_size: u64,
    /// Files and folders of one package or SIARD file.
    pub entries: usize,
    /// Bytes that one archive may inflate to.
    pub inflated_size: u64,
    /// Bytes of one cell in a table's XML.
    pub cell_size: u64,
    /// Time that the XSDs of one package may take, besides 1 s for each MB that is validated.
    pub schema_time: Duration,
    /// Nesting of brackets and blocks in a profile.
    pub expression_depth: usize,
    /// Length of a chain of `extends` or `include`.
    pub inheritance_depth: usize,
    /// Nesting of calls to functions that profiles define.
    pub recursion: usize,
    /// Evaluation steps of one rule on one document, for each 500,000 nodes that it may read.
    pub work: u64,
    /// The caller's own bound. It is here since all long work has the limits at hand.
    pub(crate) cancellation: Cancellation,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        memory: 128 << 20,
        xml_size: 1 << 30,
        xml_nodes: 50_000_000,
        xml_depth: 256,
        entity_size: 4 << 20,
        entries: 20_000_000,
        inflated_size: 1 << 44,
        cell_size: 256 << 20,
        // Hundreds of times what published schemas take to compile.
        schema_time: Duration::from_secs(4),
        expression_depth: 64,
        inheritance_depth: 32,
        recursion: 64,
        work: 100_000_000,
        cancellation: Cancellation::NEVER,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// One of the `Limits` that refuse what goes past them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Memory,
    XmlSize,
    XmlNodes,
    XmlDepth,
    EntitySize,
    Entries,
    InflatedSize,
    CellSize,
    ExpressionDepth,
    InheritanceDepth,
    Recursion,
    Work,
}

impl Limit {
    /// Its name in reports, which is that of the command's option.
    pub fn option(self) -> &'static str {
        match self {
            Self::Memory => "--memory",
            Self::XmlSize => "--max-xml-size",
            Self::XmlNodes => "--max-xml-nodes",
            Self::XmlDepth => "--max-xml-depth",
            Self::EntitySize => "--max-entity-size",
            Self::Entries => "--max-entries",
            Self::InflatedSize => "--max-inflated-size",
            Self::CellSize => "--max-cell-size",
            Self::ExpressionDepth => "--max-expression-depth",
            Self::InheritanceDepth => "--max-inheritance-depth",
            Self::Recursion => "--max-recursion",
            Self::Work => "--max-work",
        }
    }
}
