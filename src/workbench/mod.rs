//! What the commands for rule authors work out. Each result can be serialised as JSON and written as text.

mod explain;
mod markdown;
mod rules;
mod tree;

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

pub(crate) use self::explain::Explanation;
pub(crate) use self::markdown::write_markdown;
pub(crate) use self::rules::RuleList;
pub(crate) use self::tree::Tree;

/// The version of the layout of these results in JSON.
const FORMAT: u32 = 1;

const STRONG: Style = Style::new().bold();
const FAINT: Style = AnsiColor::BrightBlack.on_default();

/// A result as a terminal shows it.
pub(crate) trait Text {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()>;
}
