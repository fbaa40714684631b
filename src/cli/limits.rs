//! An option for each of the limits.

use std::time::Duration;

use bytesize::ByteSize;
use clap::Args;

use crate::base::limits::Limits;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitOptions {
    /// Memory for a database's keys, beyond which they go to temporary files, and for each table that `rows()` reads
    #[arg(long, value_name = "SIZE", default_value_t = ByteSize(Limits::DEFAULT.memory))]
    memory: ByteSize,
    /// Size of one XML document that is read into a tree; tables are streamed and have no limit
    #[arg(
        long,
        value_name = "SIZE",
        default_value_t = ByteSize(Limits::DEFAULT.xml_size),
        hide_short_help = true
    )]
    max_xml_size: ByteSize,
    /// Tags and attributes of one XML document that is read into a tree
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.xml_nodes,
        hide_short_help = true
    )]
    max_xml_nodes: usize,
    /// Nesting of elements, and of folders
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.xml_depth,
        hide_short_help = true
    )]
    max_xml_depth: usize,
    /// Size that the entities of one XML document may expand to
    #[arg(
        long,
        value_name = "SIZE",
        default_value_t = ByteSize(Limits::DEFAULT.entity_size),
        hide_short_help = true
    )]
    max_entity_size: ByteSize,
    /// Files and folders of one package or SIARD file
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.entries,
        hide_short_help = true
    )]
    max_entries: usize,
    /// Size that one archive may inflate to
    #[arg(
        long,
        value_name = "SIZE",
        default_value_t = ByteSize(Limits::DEFAULT.inflated_size),
        hide_short_help = true
    )]
    max_inflated_size: ByteSize,
    /// Size of one cell in a table's XML
    #[arg(
        long,
        value_name = "SIZE",
        default_value_t = ByteSize(Limits::DEFAULT.cell_size),
        hide_short_help = true
    )]
    max_cell_size: ByteSize,
    /// Seconds that the XSDs of one package may take, besides one for each MB that is validated
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.schema_time.as_secs(),
        hide_short_help = true
    )]
    max_schema_time: u64,
    /// Nesting of brackets and blocks in a profile
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.expression_depth,
        hide_short_help = true
    )]
    max_expression_depth: usize,
    /// Length of a chain of `extends` or `include`
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.inheritance_depth,
        hide_short_help = true
    )]
    max_inheritance_depth: usize,
    /// Nesting of calls to functions that profiles define
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::DEFAULT.recursion,
        hide_short_help = true
    )]
    max_recursion: usize,
    /// Evaluation steps of one rule on one document, for each 500,000 nodes that it may read
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.work, hide_short_help = true)]
    max_work: u64,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        Limits {
            memory: self.memory.as_u64(),
            xml_size: self.max_xml_size.as_u64(),
            xml_nodes: self.max_xml_nodes,
            xml_depth: self.max_xml_depth,
            entity_size: self.max_entity_size.as_u64(),
            entries: self.max_entries,
            inflated_size: self.max_inflated_size.as_u64(),
            cell_size: self.max_cell_size.as_u64(),
            schema_time: Duration::from_secs(self.max_schema_time),
            expression_depth: self.max_expression_depth,
            inheritance_depth: self.max_inheritance_depth,
            recursion: self.max_recursion,
            work: self.max_work,
            ..Limits::DEFAULT
        }
    }
}
