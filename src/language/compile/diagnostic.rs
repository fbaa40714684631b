//! A problem at its place in a profile, and how it is shown.

use std::fmt;
use std::sync::Arc;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use super::problem::Problem;
use crate::base::wording::counted;
use crate::language::syntax::{Site, SourceFile, SyntaxError};

#[derive(Clone, Debug, thiserror::Error)]
#[error("{problem}")]
pub(crate) struct Diagnostic {
    pub problem: Problem,
    /// Absent when the fault is in an option rather than a file.
    pub site: Option<Site>,
}

impl Diagnostic {
    pub fn is_error(&self) -> bool {
        miette::Diagnostic::severity(&self.problem)
            .is_none_or(|severity| severity == miette::Severity::Error)
    }

    pub fn help(&self) -> Option<String> {
        miette::Diagnostic::help(&self.problem).map(|help| help.to_string())
    }

    /// Sorts by file and place, and is equal for repeats.
    pub fn order(&self) -> (Option<(String, usize)>, String) {
        (
            self.site
                .as_ref()
                .map(|site| (site.file.name.clone(), site.span.start)),
            self.to_string(),
        )
    }

    /// The message with its excerpt and help.
    pub fn render(&self, colour: bool) -> String {
        self.render_as(self.problem.to_string(), colour)
    }

    /// As `render`, with the caller's words for the problem.
    pub fn render_as(&self, message: String, colour: bool) -> String {
        render_report(
            &WordedDiagnostic {
                message,
                diagnostic: self,
            },
            colour,
        )
    }
}

/// Draws a message with its excerpt and help.
pub(crate) fn render_report(report: &dyn miette::Diagnostic, colour: bool) -> String {
    if let Some(place) = place_on_an_overlong_line(report) {
        let help = report.help().map(|help| format!("  help: {help}\n"));
        return format!("{place}: {report}\n{}", help.unwrap_or_default());
    }
    let theme = if colour {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    let mut text = String::new();
    match handler.render_report(&mut text, report) {
        Ok(()) => text,
        Err(_) => format!("{report}\n"),
    }
}

/// An excerpt of such a line helps nobody, and miette panics past column 65,535.
fn place_on_an_overlong_line(report: &dyn miette::Diagnostic) -> Option<String> {
    const LONGEST_LINE: usize = 10_000;
    let source = report.source_code()?;
    let label = report.labels()?.next()?;
    let excerpt = source.read_span(label.inner(), 1, 1).ok()?;
    let mut lines = excerpt.data().split(|byte| *byte == b'\n');
    lines.find(|line| line.len() > LONGEST_LINE)?;
    let start = source.read_span(label.inner(), 0, 0).ok()?;
    let name = start.name().unwrap_or_default();
    Some(format!(
        "{name}:{}:{}",
        start.line() + 1,
        start.column() + 1
    ))
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct WordedDiagnostic<'d> {
    message: String,
    diagnostic: &'d Diagnostic,
}

impl miette::Diagnostic for WordedDiagnostic<'_> {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        let severity = if self.diagnostic.is_error() {
            "error"
        } else {
            "warning"
        };
        let code = self.diagnostic.problem.code()?;
        Some(Box::new(format!("{severity}[{code}]")))
    }

    fn severity(&self) -> Option<miette::Severity> {
        self.diagnostic.problem.severity()
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        self.diagnostic.problem.help()
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&*self.diagnostic.site.as_ref()?.file)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.diagnostic.site.as_ref()?.span;
        let label = LabeledSpan::new_primary_with_span(None, span.start..span.end);
        Some(Box::new(std::iter::once(label)))
    }
}

impl SourceCode for SourceFile {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let part = self.text().read_span(span, before, after)?;
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            part.data(),
            *part.span(),
            part.line(),
            part.column(),
            part.line_count(),
        )))
    }
}

/// What the compiler has found so far.
#[derive(Default)]
pub(super) struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn add(&mut self, problem: Problem, site: impl Into<Option<Site>>) {
        let site: Option<Site> = site.into();
        let is_translated = site.as_ref().is_some_and(|site| site.file.is_translated());
        let found = Diagnostic {
            problem,
            site: site.map(|site| site.origin().clone()),
        };
        // Warnings are advice on writing rules, and nobody wrote these.
        if found.is_error() || !is_translated {
            self.0.push(found);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    /// Drops the names that may be declared in a part that could not be read.
    pub fn forget_unknown_names(&mut self, is_excused: impl Fn(&str) -> bool) {
        self.0.retain(
            |found| !matches!(&found.problem, Problem::Unknown { name, .. } if is_excused(name)),
        );
    }

    /// The warnings, or everything if there is an error; each in the order of its file.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, CompileError> {
        self.0.sort_by_cached_key(Diagnostic::order);
        self.0.dedup_by_key(|found| found.order());
        if self.has_errors() {
            Err(CompileError {
                diagnostics: self.0,
            })
        } else {
            Ok(self.0)
        }
    }
}

/// A profile that does not compile. It prints every error and warning, each with its excerpt.
#[derive(Clone, Debug)]
pub(crate) struct CompileError {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl CompileError {
    pub(crate) fn of_syntax(
        file: &Arc<SourceFile>,
        errors: impl IntoIterator<Item = SyntaxError>,
    ) -> Self {
        let placed = |error: SyntaxError| Diagnostic {
            site: Some(file.site(error.span)),
            problem: error.into(),
        };
        Self {
            diagnostics: errors.into_iter().map(placed).collect(),
        }
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|found| found.is_error())
    }

    /// The file of the first error that is in one, and its line unless it is about the whole file.
    pub(crate) fn place(&self) -> Option<(&str, Option<u64>)> {
        let placed = self.errors().find_map(|error| error.site.as_ref());
        if let Some(site) = placed {
            return Some((&site.origin().file.name, Some(site.line())));
        }
        self.errors().find_map(|error| match &error.problem {
            Problem::Unreadable { file, .. } | Problem::NoProfileLine { file } => {
                Some((file.as_str(), None))
            }
            _ => None,
        })
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        self.render_with(Problem::to_string, colour)
    }

    /// As `render`, with the caller's words for each problem.
    pub(crate) fn render_with(&self, words: fn(&Problem) -> String, colour: bool) -> String {
        let mut shown = String::new();
        for found in &self.diagnostics {
            shown += &found.render_as(words(&found.problem), colour);
            shown.push('\n');
        }
        let errors = counted(self.errors().count() as u64, "error");
        format!("{shown}the profile does not compile: {errors}")
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for CompileError {}

#[cfg(test)]
mod tests {
    use crate::language::compile::{CompileOptions, MemoryStore, Profile};

    #[test]
    fn a_fault_far_along_a_line_is_shown_by_its_place() {
        let text = format!("profile p\nlet $a = {}$b", " ".repeat(70_000));
        let store = MemoryStore::default().with_file("p.rules", text.as_bytes());
        let error = Profile::load(&["p.rules"], &CompileOptions::reading(store)).err();
        let shown = error.unwrap().render(false);
        assert!(shown.contains("p.rules:2:70010: "), "{shown}");
    }
}
