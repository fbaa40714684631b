//! The `testCase.xml` files of the DILCIS Board's test corpus.

use std::io;
use std::path::{Path, PathBuf};

use super::expect::Expectation;
use crate::base::limits::Limits;
use crate::engine::report::Severity;
use crate::read::xml::{self, Node, XmlError};

pub(super) const FILE_NAME: &str = "testCase.xml";

/// One requirement's test packages.
pub(super) struct TestCase {
    pub requirement: String,
    pub specification: String,
    pub version: String,
    pub samples: Vec<Sample>,
}

pub(super) struct Sample {
    pub name: String,
    pub line: u64,
    /// `None` if the corpus describes the package without having it.
    pub path: Option<PathBuf>,
    pub expectation: Expectation,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum TestCaseError {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error("{}{}", .0.position.map(|at| format!("line {}: ", at.line)).unwrap_or_default(), .0)]
    NotXml(#[from] XmlError),
    #[error("expected `<testCase>` with an `<id>`")]
    NoId,
    #[error("line {line}: `<{element}>` has no `{name}`")]
    NoAttribute {
        line: u64,
        element: String,
        name: &'static str,
    },
    #[error("line {line}: `isValid` is `{found}`, expected `TRUE` or `FALSE`")]
    UnknownVerdict { line: u64, found: String },
}

impl TestCase {
    pub fn read(path: &Path) -> Result<Self, TestCaseError> {
        let document = xml::parse(std::fs::read(path)?, "", None, &Limits::default())?;
        let root = document
            .root_element()
            .filter(|root| root.local_name() == "testCase");
        let id = root
            .and_then(|root| root.elements_named("id").next())
            .ok_or(TestCaseError::NoId)?;
        let requirement = attribute(id, "requirementId")?.to_owned();
        let folder = path.parent().unwrap_or(Path::new(""));
        let packages = document
            .root()
            .descendants()
            .filter(|node| node.local_name() == "package");
        Ok(Self {
            samples: packages
                .map(|package| Sample::read(package, &requirement, folder))
                .collect::<Result<_, _>>()?,
            specification: attribute(id, "specification")?.to_owned(),
            version: attribute(id, "version")?.to_owned(),
            requirement,
        })
    }

    /// The built-in profile of this version, or else one with the same first two numbers, as the
    /// corpus also names drafts and versions that were never published.
    pub fn profile<'a>(&self, built_in: &'a [String]) -> Option<&'a str> {
        let family = self.specification.split_whitespace().last()?.to_lowercase();
        let series: Vec<&str> = self.version.split(['.', '-']).take(2).collect();
        let exact = format!("{family}-{}", self.version);
        let near = format!("{family}-{}.", series.join("."));
        let nearest = || built_in.iter().rfind(|name| name.starts_with(&near));
        built_in
            .iter()
            .find(|name| **name == exact)
            .or_else(nearest)
            .map(String::as_str)
    }
}

impl Sample {
    /// The corpus calls some packages valid that draw a warning, and its levels are not always the
    /// text's. So an invalid package must give some finding, and a valid one no error.
    fn read(package: Node<'_>, requirement: &str, folder: &Path) -> Result<Self, TestCaseError> {
        let verdict = attribute(package, "isValid")?;
        let expectation = match verdict.to_lowercase().as_str() {
            "true" => Expectation {
                severity: Some(Severity::Error),
                count: Some(0),
                ..Expectation::of(requirement)
            },
            "false" => Expectation::of(requirement),
            _ => {
                return Err(TestCaseError::UnknownVerdict {
                    line: line(package),
                    found: verdict.to_owned(),
                });
            }
        };
        let written = package
            .elements_named("path")
            .next()
            .map(|path| path.text().trim().to_owned())
            .unwrap_or_default();
        let rule = package
            .ancestors_or_self()
            .find(|node| node.local_name() == "rule")
            .and_then(|rule| rule.attribute("id"));
        let label = if written.is_empty() {
            package.attribute("name").unwrap_or_default()
        } else {
            &written
        };
        Ok(Self {
            name: format!("{requirement} rule {}: {label}", rule.unwrap_or("?")),
            line: line(package),
            path: locate(&written, folder),
            expectation,
        })
    }
}

/// The corpus keeps a package as a folder or as an archive of that name. A path from `/` starts at
/// some folder above.
fn locate(written: &str, folder: &Path) -> Option<PathBuf> {
    let relative = Some(written.trim_matches('/')).filter(|relative| !relative.is_empty())?;
    let starts = folder.ancestors().take(if written.starts_with('/') {
        usize::MAX
    } else {
        1
    });
    let forms = |start: &Path| {
        ["", ".zip", ".tar", ".tar.gz"].map(|suffix| start.join(format!("{relative}{suffix}")))
    };
    starts.flat_map(forms).find(|path| path.exists())
}

fn attribute<'a>(element: Node<'a>, name: &'static str) -> Result<&'a str, TestCaseError> {
    let missing = || TestCaseError::NoAttribute {
        line: line(element),
        element: element.local_name().to_owned(),
        name,
    };
    element.attribute(name).map(str::trim).ok_or_else(missing)
}

fn line(node: Node<'_>) -> u64 {
    node.line_and_column().0.unwrap_or(1)
}
