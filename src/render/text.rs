//! The report for a terminal. It is written with colours, which the output stream drops where they
//! are unwanted.

use crate::engine::report::Layer;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::causes::{self, Lead};
use super::outline::{self, Group, place};
use super::writer::Layout;
use crate::base::position::Excerpt;
use crate::base::wording::{counted, printable};
use crate::engine::report::{Outcome, Report, RuleResult, Severity};

const STRONG: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const WAIVED: Style = AnsiColor::Magenta.on_default().bold();

/// How many repeats of a finding, and how many IDs in a row, the brief report shows.
const FEW: usize = 8;

pub(super) struct Text {
    pub is_full: bool,
    pub has_colour: bool,
}

impl Layout for Text {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        if self.has_colour {
            return self.print(report, output);
        }
        let mut coloured = Vec::new();
        self.print(report, &mut coloured)?;
        anstream::adapter::strip_bytes(&coloured).try_for_each(|plain| output.write_all(plain))
    }
}

impl Text {
    fn print(&self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        let mut printer = TextPrinter {
            output,
            is_full: self.is_full,
        };
        for lead in causes::leads(report) {
            printer.lead(&lead)?;
        }
        printer.verdict(report)?;
        printer.unchecked(report)?;
        printer.idle_rules(report)?;
        printer.manual(report)
    }
}

struct TextPrinter<'o> {
    output: &'o mut dyn Write,
    is_full: bool,
}

impl TextPrinter<'_> {
    /// The first finding in full, the others on a line each, and what follows from them.
    fn lead(&mut self, lead: &Lead<'_>) -> io::Result<()> {
        let Group {
            rule,
            findings,
            unlisted,
        } = &lead.group;
        let first = findings[0];
        let repeats = &findings[1..];
        let colour = if first.waived.is_some() {
            WAIVED
        } else {
            colour(first.severity)
        };
        let margin = " ".repeat(first.line.map_or(1, |line| line.to_string().len()));
        let severity = outline::weight(first);
        let id = &rule.id;
        let message = printable(&first.message);
        writeln!(
            self.output,
            "{colour}{severity}[{id}]{colour:#}{STRONG}: {message}{STRONG:#}"
        )?;
        writeln!(
            self.output,
            "{margin}{MARGIN}-->{MARGIN:#} {}",
            printable(&place(first))
        )?;
        if let (Some(line), Some(excerpt)) = (first.line, &first.excerpt) {
            self.excerpt(excerpt, line, colour, &margin)?;
        }
        if let Some(reason) = &first.waived {
            self.note(&margin, "waiver", reason)?;
        }
        let shown = if self.is_full {
            repeats
        } else {
            &repeats[..repeats.len().min(FEW)]
        };
        for repeat in shown {
            let waiver = match &repeat.waived {
                Some(reason) if repeat.waived != first.waived => format!(" (waived: {reason})"),
                _ => String::new(),
            };
            let message = if repeat.message == first.message {
                String::new()
            } else {
                format!(": {}", repeat.message)
            };
            self.note(
                &margin,
                "also",
                &format!("{}{waiver}{message}", place(repeat)),
            )?;
        }
        let unshown = (repeats.len() - shown.len()) as u64 + unlisted;
        if unshown > 0 {
            let option = if shown.len() < repeats.len() {
                "--verbose"
            } else {
                "--max-findings"
            };
            self.note(
                &margin,
                "also",
                &format!(
                    "{unshown} more, {} in all; `{option}` lists more",
                    rule.findings
                ),
            )?;
        }
        self.consequences(&lead.consequences, &margin)?;
        if let Some(help) = &rule.help {
            self.note(&margin, "help", help)?;
        }
        self.note(
            &margin,
            "rule",
            &format!("{} \"{}\" at {}", rule.level, rule.title, first.source),
        )?;
        if let Some(link) = &rule.link {
            self.note(&margin, "text", link)?;
        }
        writeln!(self.output)
    }

    /// In the brief report, a line for each severity.
    fn consequences(&mut self, groups: &[Group<'_>], margin: &str) -> io::Result<()> {
        let severity = |group: &Group<'_>| group.findings[0].severity;
        for alike in groups.chunk_by(|one, other| severity(one) == severity(other)) {
            let listed = alike.iter().map(|group| group.findings.len() as u64).sum();
            let unlisted: u64 = alike.iter().map(|group| group.unlisted).sum();
            let ids: Vec<&str> = alike.iter().map(|group| group.rule.id.as_str()).collect();
            let amount = counted(listed, &severity(&alike[0]).to_string());
            let mut text = format!("{amount} of {}", self.some_of(&ids));
            if unlisted > 0 {
                text += &format!(", besides {unlisted} that `--max-findings` leaves out");
            }
            if !self.is_full {
                self.note(margin, "causes", &format!("{text}; `--verbose` shows more"))?;
                continue;
            }
            self.note(margin, "causes", &text)?;
            for finding in alike.iter().flat_map(|group| &group.findings) {
                let sentence = outline::sentence(finding);
                writeln!(self.output, "{margin}     {}", printable(&sentence))?;
            }
        }
        Ok(())
    }

    fn some_of(&self, ids: &[&str]) -> String {
        if self.is_full || ids.len() <= FEW {
            return ids.join(", ");
        }
        format!("{} and {} more", ids[..FEW].join(", "), ids.len() - FEW)
    }

    fn excerpt(
        &mut self,
        excerpt: &Excerpt,
        line: u64,
        colour: Style,
        margin: &str,
    ) -> io::Result<()> {
        let [before, marked, after] = [&excerpt.before, &excerpt.marked, &excerpt.after]
            .map(|part| printable(&part.replace('\t', " ")).into_owned());
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(marked.width().max(1));
        writeln!(self.output, "{margin} {MARGIN}|{MARGIN:#}")?;
        writeln!(
            self.output,
            "{MARGIN}{line} |{MARGIN:#} {before}{marked}{after}"
        )?;
        writeln!(
            self.output,
            "{margin} {MARGIN}|{MARGIN:#} {indent}{colour}{marks}{colour:#}"
        )
    }

    fn note(&mut self, margin: &str, label: &str, text: &str) -> io::Result<()> {
        writeln!(
            self.output,
            "{margin} {MARGIN}={MARGIN:#} {STRONG}{label}{STRONG:#}: {}",
            printable(text)
        )
    }

    fn verdict(&mut self, report: &Report) -> io::Result<()> {
        let style = if report.valid {
            GOOD
        } else {
            colour(Severity::Error)
        };
        let package = printable(&report.package);
        let counts = outline::counts(report.counts);
        writeln!(
            self.output,
            "{style}{package}: {}{style:#} ({counts})",
            report.verdict()
        )?;
        writeln!(
            self.output,
            "  {STRONG}rules{STRONG:#}:   {}",
            outline::outcomes(report)
        )?;
        let own = report
            .layers
            .iter()
            .rfind(|layer| layer.name == report.profile);
        let label = own.map_or_else(|| report.profile.clone(), Layer::label);
        let profile = printable(&label);
        let reason = printable(&report.profile_reason);
        writeln!(
            self.output,
            "  {STRONG}profile{STRONG:#}: {profile}, because {reason}"
        )?;
        for stand_in in outline::stand_ins(report) {
            writeln!(self.output, "           {}", printable(&stand_in))?;
        }
        for skipped in &report.skipped {
            writeln!(
                self.output,
                "  {STRONG}skipped{STRONG:#}: {}",
                printable(skipped)
            )?;
        }
        for idle in outline::idle_waivers(report) {
            writeln!(
                self.output,
                "  {STRONG}waivers{STRONG:#}: {}",
                printable(&idle)
            )?;
        }
        let provenance = if self.is_full {
            outline::provenance(report)
        } else {
            Vec::new()
        };
        for (name, value) in provenance.iter().filter(|(name, _)| name != "profile") {
            writeln!(
                self.output,
                "  {STRONG}{}{STRONG:#}: {}",
                printable(name),
                printable(value)
            )?;
        }
        Ok(())
    }

    fn unchecked(&mut self, report: &Report) -> io::Result<()> {
        let by_reason = outline::gaps(report);
        if !by_reason.is_empty() {
            writeln!(
                self.output,
                "  {STRONG}not checked, or only in part{STRONG:#}:"
            )?;
        }
        for (reason, ids) in by_reason {
            let ids = self.some_of(&ids);
            writeln!(self.output, "    {ids}: {}", printable(reason))?;
        }
        Ok(())
    }

    fn idle_rules(&mut self, report: &Report) -> io::Result<()> {
        let ids = outline::idle_local_rules(report);
        if ids.is_empty() {
            return Ok(());
        }
        writeln!(
            self.output,
            "  {STRONG}local rules that applied to nothing{STRONG:#}: {}",
            ids.join(", ")
        )
    }

    fn manual(&mut self, report: &Report) -> io::Result<()> {
        let rules: Vec<&RuleResult> = outline::with_outcome(report, Outcome::Manual).collect();
        let Some(width) = rules.iter().map(|rule| rule.id.len()).max() else {
            return Ok(());
        };
        if !self.is_full {
            return writeln!(
                self.output,
                "  {STRONG}left for a person to check{STRONG:#}: {}; `--verbose` gives the checklist",
                counted(rules.len() as u64, "rule")
            );
        }
        writeln!(
            self.output,
            "  {STRONG}left for a person to check{STRONG:#}:"
        )?;
        for rule in rules {
            writeln!(
                self.output,
                "    [ ] {:width$} {:6} {}",
                rule.id,
                rule.level,
                printable(&rule.title)
            )?;
            if let Some(task) = &rule.reason {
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
