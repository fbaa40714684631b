//! The report for a terminal. It is written with colours, which the output stream drops where they are unwanted.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::writer::Layout;
use super::{Excerpt, Finding, Outcome, Report, RuleResult, Severity, counted, printable};

const STRONG: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();

/// How many repeats of a finding, and how many IDs in a row, the brief report shows.
const FEW: usize = 8;

pub(super) struct Text {
    pub is_full: bool,
}

impl Layout for Text {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        write(report, self.is_full, output)
    }
}

fn write(report: &Report, is_full: bool, output: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer { output, is_full };
    let mut by_rule: IndexMap<&str, Vec<&Finding>> = IndexMap::new();
    for finding in &report.findings {
        by_rule.entry(&finding.rule).or_default().push(finding);
    }
    let mut groups: Vec<(&RuleResult, Vec<&Finding>)> =
        report.rules.iter().filter_map(|rule| Some((rule, by_rule.swap_remove(rule.id.as_str())?))).collect();
    groups.iter_mut().for_each(|(_, findings)| findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity)));
    groups.sort_by_key(|(_, findings)| std::cmp::Reverse(findings[0].severity));
    for (rule, findings) in groups {
        writer.group(rule, &findings)?;
    }
    writer.verdict(report)?;
    writer.unchecked(report)?;
    writer.manual(report)
}

struct Writer<'o> {
    output: &'o mut dyn Write,
    is_full: bool,
}

impl Writer<'_> {
    /// One rule's findings, gravest first: the first in full, and the others on a line each.
    fn group(&mut self, rule: &RuleResult, findings: &[&Finding]) -> io::Result<()> {
        let (first, repeats) = (findings[0], &findings[1..]);
        let colour = colour(first.severity);
        let margin = " ".repeat(first.line.map_or(1, |line| line.to_string().len()));
        let (severity, id, message) = (first.severity, &rule.id, printable(&first.message));
        writeln!(self.output, "{colour}{severity}[{id}]{colour:#}{STRONG}: {message}{STRONG:#}")?;
        writeln!(self.output, "{margin}{MARGIN}-->{MARGIN:#} {}", place(first))?;
        if let (Some(line), Some(excerpt)) = (first.line, &first.excerpt) {
            self.excerpt(excerpt, line, colour, &margin)?;
        }
        let shown = if self.is_full { repeats } else { &repeats[..repeats.len().min(FEW)] };
        for repeat in shown {
            let severity = if repeat.severity == severity { String::new() } else { format!(" ({})", repeat.severity) };
            let message = if repeat.message == first.message { String::new() } else { format!(": {}", repeat.message) };
            self.note(&margin, "also", &format!("{}{severity}{message}", place(repeat)))?;
        }
        let unshown = rule.findings.saturating_sub(1 + shown.len() as u64);
        if unshown > 0 {
            let option = if shown.len() < repeats.len() { "--verbose" } else { "--max-findings" };
            self.note(&margin, "also", &format!("{unshown} more, {} in all; `{option}` lists more", rule.findings))?;
        }
        if let Some(help) = &rule.help {
            self.note(&margin, "help", help)?;
        }
        self.note(&margin, "rule", &format!("{} \"{}\" at {}", rule.level, rule.title, first.source))?;
        if let Some(link) = &rule.link {
            self.note(&margin, "text", link)?;
        }
        writeln!(self.output)
    }

    fn excerpt(&mut self, excerpt: &Excerpt, line: u64, colour: Style, margin: &str) -> io::Result<()> {
        let [before, marked, after] = [&excerpt.before, &excerpt.marked, &excerpt.after]
            .map(|part| printable(&part.replace('\t', " ")).into_owned());
        let (indent, marks) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
        writeln!(self.output, "{margin} {MARGIN}|{MARGIN:#}")?;
        writeln!(self.output, "{MARGIN}{line} |{MARGIN:#} {before}{marked}{after}")?;
        writeln!(self.output, "{margin} {MARGIN}|{MARGIN:#} {indent}{colour}{marks}{colour:#}")
    }

    fn note(&mut self, margin: &str, label: &str, text: &str) -> io::Result<()> {
        writeln!(self.output, "{margin} {MARGIN}={MARGIN:#} {STRONG}{label}{STRONG:#}: {}", printable(text))
    }

    fn verdict(&mut self, report: &Report) -> io::Result<()> {
        let style = if report.valid { GOOD } else { colour(Severity::Error) };
        let counts = report.counts;
        let counts = [(counts.errors, "error"), (counts.warnings, "warning"), (counts.infos, "info")];
        let counts = counts.map(|(count, noun)| counted(count, noun)).join(", ");
        writeln!(self.output, "{style}{}: {}{style:#} ({counts})", printable(&report.package), report.verdict())?;
        let outcomes = Outcome::ALL.iter().filter_map(|outcome| {
            let count = report.rules.iter().filter(|rule| rule.outcome == *outcome).count();
            (count > 0).then(|| format!("{count} {outcome}"))
        });
        writeln!(self.output, "  {STRONG}rules{STRONG:#}:   {}", outcomes.collect::<Vec<_>>().join(", "))?;
        let (profile, reason) = (printable(&report.profile), printable(&report.profile_reason));
        writeln!(self.output, "  {STRONG}profile{STRONG:#}: {profile}, because {reason}")
    }

    fn unchecked(&mut self, report: &Report) -> io::Result<()> {
        let mut by_reason: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for rule in report.rules.iter().filter(|rule| matches!(rule.outcome, Outcome::NotChecked | Outcome::Failed)) {
            if let Some(reason) = &rule.reason {
                by_reason.entry(reason).or_default().push(&rule.id);
            }
        }
        if !by_reason.is_empty() {
            writeln!(self.output, "  {STRONG}not checked, or only in part{STRONG:#}:")?;
        }
        for (reason, ids) in by_reason {
            let shown = if self.is_full { ids.len() } else { ids.len().min(FEW) };
            let more = if shown < ids.len() { format!(" and {} more", ids.len() - shown) } else { String::new() };
            writeln!(self.output, "    {}{more}: {}", ids[..shown].join(", "), printable(reason))?;
        }
        Ok(())
    }

    fn manual(&mut self, report: &Report) -> io::Result<()> {
        let rules: Vec<&RuleResult> = report.rules.iter().filter(|rule| rule.outcome == Outcome::Manual).collect();
        let Some(width) = rules.iter().map(|rule| rule.id.len()).max() else { return Ok(()) };
        writeln!(self.output, "  {STRONG}left for a person to check{STRONG:#}:")?;
        for rule in rules {
            writeln!(self.output, "    [ ] {:width$} {:6} {}", rule.id, rule.level, printable(&rule.title))?;
            if let Some(task) = rule.reason.as_ref().filter(|_| self.is_full) {
                writeln!(self.output, "        {}", printable(task))?;
            }
        }
        Ok(())
    }
}

fn colour(severity: Severity) -> Style {
    let colour = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info => AnsiColor::Cyan,
    };
    colour.on_default().bold()
}

fn place(finding: &Finding) -> String {
    let numbers: String = finding.line.iter().chain(&finding.column).map(|number| format!(":{number}")).collect();
    format!("{}{numbers}", printable(&finding.file))
}
