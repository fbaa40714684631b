//! Differences as a terminal shows them.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use indexmap::IndexMap;

use super::findings::{FindingsDiff, PackageDiff};
use super::rules::{Change, RuleDiff, RulesDiff, Status};
use crate::authoring::workbench::{STRONG, Text};
use crate::base::wording::{counted, printable};
use crate::engine::report::Finding;

const REMOVED: (char, Style) = ('-', AnsiColor::Red.on_default());
const ADDED: (char, Style) = ('+', AnsiColor::Green.on_default());

/// How many values or findings of one sort are shown. The JSON has them all.
const FEW: usize = 12;

const STATUSES: [(Status, &str); 5] = [
    (Status::Added, "added"),
    (Status::Removed, "removed"),
    (Status::Enabled, "enabled"),
    (Status::Disabled, "disabled"),
    (Status::Changed, "changed"),
];

impl Text for RulesDiff<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut totals = Vec::new();
        for (status, word) in STATUSES {
            let rules: Vec<&RuleDiff<'_>> = self
                .rules
                .iter()
                .filter(|rule| rule.status == status)
                .collect();
            for RuleDiff {
                id,
                level,
                title,
                changes,
                because,
                ..
            } in &rules
            {
                let level = match changes.first() {
                    Some(Change::Level { old, new }) => format!("{old} → {new}"),
                    _ => level.to_string(),
                };
                writeln!(
                    out,
                    "{STRONG}{word} {id}{STRONG:#} {level}: {}",
                    printable(title)
                )?;
                changes
                    .iter()
                    .try_for_each(|change| write_change(change, out))?;
                because
                    .iter()
                    .try_for_each(|reason| writeln!(out, "  because \"{}\"", printable(reason)))?;
            }
            totals.extend((!rules.is_empty()).then(|| format!("{} {word}", rules.len())));
        }
        let totals = if totals.is_empty() {
            "no rule differs".to_owned()
        } else {
            totals.join(", ")
        };
        writeln!(
            out,
            "{STRONG}{} → {}{STRONG:#}: {totals}",
            self.old, self.new
        )
    }
}

fn write_change(change: &Change<'_>, out: &mut dyn Write) -> io::Result<()> {
    match change {
        Change::Level { .. } => Ok(()),
        Change::Severity { check, old, new } => {
            writeln!(out, "  {old} → {new}: {}", printable(check))
        }
        Change::Capped { new: true, .. } => {
            writeln!(out, "  a rule that covers it now caps its severity")
        }
        Change::Capped { new: false, .. } => {
            writeln!(out, "  the rule that covers it no longer caps its severity")
        }
        Change::Check { removed, added } => write_sides("check", removed, added, out),
        Change::Covers { removed, added } => write_sides("covers", removed, added, out),
        Change::Vocabulary {
            name,
            removed,
            added,
        } if removed.is_empty() && added.is_empty() => {
            writeln!(out, "  vocabulary {name}, in another order")
        }
        Change::Vocabulary {
            name,
            removed,
            added,
        } => write_sides(&format!("vocabulary {name}"), removed, added, out),
        Change::Declaration { name, old, new } => {
            write_sides(&format!("uses {name}"), &[old], &[new], out)
        }
    }
}

fn write_sides<T: AsRef<str>>(
    heading: &str,
    removed: &[T],
    added: &[T],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "  {heading}")?;
    for (lines, (sign, style)) in [(removed, REMOVED), (added, ADDED)] {
        for line in lines.iter().take(FEW) {
            writeln!(
                out,
                "    {style}{sign} {}{style:#}",
                printable(line.as_ref())
            )?;
        }
        if lines.len() > FEW {
            writeln!(
                out,
                "    {style}{sign}{style:#} and {} more",
                lines.len() - FEW
            )?;
        }
    }
    Ok(())
}

impl Text for FindingsDiff {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let differing: Vec<&PackageDiff> = self
            .packages
            .iter()
            .filter(|package| package.differs())
            .collect();
        let mut packages_by_rule: IndexMap<&str, u64> = IndexMap::new();
        for PackageDiff {
            path,
            old,
            new,
            rules,
        } in &differing
        {
            let verdict = if old.words == new.words {
                format!("still {}", new.words)
            } else {
                format!("{} → {}", old.words, new.words)
            };
            writeln!(out, "{STRONG}{}: {verdict}{STRONG:#}", printable(path))?;
            if self.is_detected && old.profile != new.profile {
                writeln!(out, "  profile: {} → {}", old.profile, new.profile)?;
            }
            if old.words == new.words && old.complete != new.complete {
                let side = if new.complete { "old" } else { "new" };
                writeln!(out, "  the {side} profile leaves rules not checked")?;
            }
            for rule in rules {
                let heading = format!(
                    "{}: {} → {}",
                    rule.id,
                    rule.old,
                    counted(rule.new, "finding")
                );
                write_sides(
                    &heading,
                    &described(&rule.removed),
                    &described(&rule.added),
                    out,
                )?;
                *packages_by_rule.entry(&rule.id).or_default() += 1;
            }
        }
        if differing.len() > 1 {
            writeln!(out, "{STRONG}by rule{STRONG:#}")?;
            packages_by_rule.sort_by_cached_key(|_, count| std::cmp::Reverse(*count));
            packages_by_rule.iter().try_for_each(|(id, count)| {
                writeln!(out, "  {id}: {}", counted(*count, "package"))
            })?;
        }
        let verdicts = differing
            .iter()
            .filter(|package| package.old.words != package.new.words)
            .count();
        let packages = counted(self.packages.len() as u64, "package");
        write!(
            out,
            "{STRONG}{} → {}{STRONG:#}: ",
            self.old,
            printable(&self.new)
        )?;
        writeln!(
            out,
            "{packages}, {} with a difference, {verdicts} with another verdict",
            differing.len()
        )
    }
}

fn described(findings: &[Finding]) -> Vec<String> {
    let describe = |finding: &Finding| {
        let line = finding
            .line
            .map(|line| format!(":{line}"))
            .unwrap_or_default();
        format!(
            "{} {}{line}: {}",
            finding.severity, finding.file, finding.message
        )
    };
    findings.iter().map(describe).collect()
}
