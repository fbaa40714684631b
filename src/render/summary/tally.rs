//! Reads reports one line at a time, and keeps none of them.

use std::cmp::Reverse;
use std::io::{self, BufRead, Read};

use indexmap::IndexMap;

use super::line::{Finding, Line, Report};
use super::{CommonFault, Example, Refusal, Summary, Unread};
use crate::base::text::{decode_text, evident_encoding};
use crate::engine::report::{FORMAT, Severity};
use crate::engine::waivers::IdleWaivers;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Default)]
pub(crate) struct Tally {
    summary: Summary,
    /// Severities are apart, or one error would make a common warning look like a common error.
    faults: IndexMap<(String, Severity), CommonFault>,
    idle: IdleWaivers,
}

impl Tally {
    /// A line that is no report is noted and passed over.
    pub fn read(&mut self, name: &str, input: impl BufRead) -> io::Result<()> {
        let mut is_empty = true;
        for (number, line) in (1..).zip(in_utf_8(input)?.split(b'\n')) {
            let line = line?;
            // Files that were joined can have a mark on any line.
            let text = line
                .strip_prefix(BYTE_ORDER_MARK)
                .unwrap_or(&line)
                .trim_ascii_end();
            if text.is_empty() {
                continue;
            }
            is_empty = false;
            match Line::parse(text) {
                Ok(line) => self.add(line),
                Err(error) => self.summary.unread.push(Unread {
                    file: name.to_owned(),
                    line: Some(number),
                    error: error.to_string(),
                }),
            }
        }
        if is_empty {
            // A job that was killed leaves such a file, and its packages would be missed in
            // silence.
            let error = "it holds no report".to_owned();
            self.summary.unread.push(Unread {
                file: name.to_owned(),
                line: None,
                error,
            });
        }
        Ok(())
    }

    fn add(&mut self, line: Line<'_>) {
        let summary = &mut self.summary;
        summary.packages += 1;
        let report = match line {
            Line::Report(report) => report,
            Line::Unchecked(line) => {
                summary.unchecked += 1;
                return summary.refused.push(Refusal {
                    path: line.path,
                    rules: Vec::new(),
                    error: Some(line.error),
                });
            }
        };
        *summary.profiles.entry(report.profile.clone()).or_default() += 1;
        let gravest = gravest_by_rule(&report);
        if report.valid {
            summary.valid += 1;
            summary.incomplete += u64::from(!report.complete);
            summary.with_waivers += u64::from(report.counts.waived > 0);
        } else {
            summary.invalid += 1;
            let errors = gravest
                .values()
                .filter(|finding| finding.severity == Severity::Error);
            let rules = errors.map(|finding| finding.rule.to_string()).collect();
            summary.refused.push(Refusal {
                path: report.path.clone(),
                rules,
                error: None,
            });
        }
        self.add_faults(&report, &gravest);
        self.idle.add(&report.waivers);
    }

    fn add_faults(&mut self, report: &Report<'_>, gravest: &IndexMap<&str, &Finding<'_>>) {
        for (rule, finding) in report
            .rules
            .iter()
            .filter_map(|rule| Some((rule, gravest.get(&*rule.id)?)))
        {
            let fault = self
                .faults
                .entry((rule.id.to_string(), finding.severity))
                .or_insert_with(|| CommonFault {
                    rule: rule.id.to_string(),
                    title: rule.title.to_string(),
                    severity: finding.severity,
                    packages: 0,
                    findings: 0,
                    example: Example {
                        path: report.path.clone(),
                        file: finding.file.to_string(),
                        message: finding.message.to_string(),
                    },
                });
            fault.packages += 1;
            fault.findings = fault
                .findings
                .saturating_add(rule.findings.saturating_sub(rule.waived));
        }
    }

    pub fn finish(self) -> Summary {
        let mut faults: Vec<CommonFault> = self.faults.into_values().collect();
        faults.sort_by_cached_key(|fault| {
            (
                Reverse((fault.packages, fault.severity, fault.findings)),
                fault.rule.clone(),
            )
        });
        Summary {
            format: FORMAT,
            faults,
            idle_waivers: self.idle.into_list(),
            ..self.summary
        }
    }
}

/// The first of each rule's gravest findings, if that is a fault.
fn gravest_by_rule<'r, 't>(report: &'r Report<'t>) -> IndexMap<&'r str, &'r Finding<'t>> {
    let mut gravest: IndexMap<&str, &Finding<'_>> = IndexMap::new();
    for finding in report
        .findings
        .iter()
        .filter(|found| found.waived.is_none() && found.severity > Severity::Info)
    {
        let known = gravest.entry(&finding.rule).or_insert(finding);
        if finding.severity > known.severity {
            *known = finding;
        }
    }
    gravest
}

/// Windows PowerShell turns what it redirects into UTF-16. Only such a file is read whole.
fn in_utf_8<'i>(mut input: impl BufRead + 'i) -> io::Result<Box<dyn BufRead + 'i>> {
    let mut bytes = Vec::new();
    input.by_ref().take(4).read_to_end(&mut bytes)?;
    if evident_encoding(&bytes)
        .map_err(io::Error::other)?
        .is_none_or(|encoding| encoding == encoding_rs::UTF_8)
    {
        return Ok(Box::new(io::Cursor::new(bytes).chain(input)));
    }
    input.read_to_end(&mut bytes)?;
    Ok(Box::new(io::Cursor::new(
        decode_text(bytes).map_err(io::Error::other)?,
    )))
}
