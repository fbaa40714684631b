//! The summary for a terminal.

use std::io::{self, Write};

use anstyle::Style;

use super::Summary;
use crate::base::wording::{counted, printable};

const STRONG: Style = Style::new().bold();

/// Each list has its `top` first items.
pub(crate) fn write_text(summary: &Summary, top: usize, output: &mut dyn Write) -> io::Result<()> {
    writeln!(
        output,
        "{STRONG}{}{STRONG:#}",
        counted(summary.packages, "package")
    )?;
    let width = summary.packages.to_string().len();
    for (verdict, count, _) in summary.verdicts() {
        writeln!(output, "  {count:width$} {verdict}")?;
    }
    if summary.with_waivers > 0 {
        writeln!(
            output,
            "  of the valid ones, {} with waivers",
            summary.with_waivers
        )?;
    }
    let profiles = summary
        .profiles
        .iter()
        .map(|(name, count)| format!("{count:width$} {name}"));
    section("profiles", None, profiles, usize::MAX, output)?;

    let id_width = summary
        .faults
        .iter()
        .take(top)
        .map(|fault| fault.rule.len())
        .fold("rule".len(), usize::max);
    let heading = format!("packages  findings  severity  {:id_width$}  title", "rule");
    let faults = summary.faults.iter().map(|fault| {
        format!(
            "{:8}  {:8}  {:8}  {:id_width$}  {}",
            fault.packages, fault.findings, fault.severity, fault.rule, fault.title
        )
    });
    section("commonest faults", Some(heading), faults, top, output)?;

    let refused = summary
        .refused
        .iter()
        .map(|refusal| format!("{}: {}", refusal.path, refusal.cause()));
    section("not valid, or not checked", None, refused, top, output)?;
    section(
        "idle waivers",
        None,
        summary.idle_waivers.iter().map(|waiver| waiver.complaint()),
        top,
        output,
    )?;
    section(
        "left out of this summary",
        None,
        summary.unread.iter().map(ToString::to_string),
        top,
        output,
    )
}

fn section(
    title: &str,
    heading: Option<String>,
    lines: impl ExactSizeIterator<Item = String>,
    top: usize,
    output: &mut dyn Write,
) -> io::Result<()> {
    if lines.len() == 0 {
        return Ok(());
    }
    writeln!(output, "\n{STRONG}{title}{STRONG:#}")?;
    let more =
        (lines.len() > top).then(|| format!("and {} more; `--top` lists more", lines.len() - top));
    heading
        .into_iter()
        .chain(lines.take(top))
        .chain(more)
        .try_for_each(|line| writeln!(output, "  {}", printable(&line)))
}
