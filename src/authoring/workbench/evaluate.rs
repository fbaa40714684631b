//! The value of one expression on each document of a kind.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value as Json;

use super::{Error, FAINT, FORMAT, STRONG, Text};
use crate::base::cause::Unreadable;
use crate::base::text::shortened;
use crate::base::wording::{counted, printable};
use crate::engine::eval::{Environment, Evaluator, Halt, Value};
use crate::language::compile::ir::{Expr, Type};
use crate::language::compile::{Profile, Query};
use crate::read::documents::Kind;
use crate::read::siard::SiardFile;
use crate::read::siard::lobs::Lobs;
use crate::read::siard::rows::RowTrees;
use crate::read::siard::scan::read_table;
use crate::read::xml::{Node, NodeKind};

/// Characters of a node's text that the text form shows.
const SHOWN_CHARACTERS: usize = 200;

#[derive(Serialize)]
pub(crate) struct Evaluation {
    format: u32,
    profile: String,
    results: Vec<Answer>,
}

/// What the expression gives on one document.
#[derive(Serialize)]
struct Answer {
    file: String,
    /// Where a row starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    #[serde(flatten)]
    value: AnswerValue,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum AnswerValue {
    Boolean {
        value: bool,
    },
    /// NaN and the infinities are strings, since JSON has no such numbers.
    Number {
        value: Json,
    },
    String {
        value: String,
    },
    Strings {
        count: usize,
        value: Vec<String>,
    },
    Nodes {
        count: usize,
        value: Vec<Found>,
    },
    Error {
        message: String,
    },
}

#[derive(Serialize)]
struct Found {
    file: String,
    line: Option<u64>,
    column: Option<u64>,
    xpath: String,
    /// Its string value, unless it has elements in it.
    text: Option<String>,
    /// An element's start tag.
    tag: Option<String>,
}

impl Evaluation {
    /// Lists up to `most` items for each document.
    pub fn new(
        profile: &Profile,
        query: &Query,
        most: usize,
        environment: Environment<'_>,
    ) -> Result<Self, Error> {
        let documents = environment.documents;
        environment.adopt_type_bounds(&profile.program);
        let mut results = Vec::new();
        let databases = if query.kinds.contains(&Kind::SiardRow) {
            documents.siard_files
        } else {
            &[]
        };
        for siard in databases {
            results.extend(on_rows(siard, query, most, environment));
        }
        let mut evaluator = Evaluator::new(&query.program, environment);
        let trees = query
            .kinds
            .iter()
            .filter(|kind| **kind != Kind::SiardRow)
            .flat_map(|kind| documents.all(kind));
        for document in trees {
            let document = match document {
                Ok(document) => document,
                Err(unreadable) => {
                    results.push(Answer::unreadable(unreadable));
                    continue;
                }
            };
            let value = evaluator.evaluate_at(&query.expression, document.root());
            results.push(Answer {
                file: shown_file(document.root()),
                line: None,
                value: AnswerValue::of(value, &query.expression, most),
            });
            results.extend(document.lacks().iter().map(Answer::unreadable));
        }
        if results.is_empty() && databases.is_empty() {
            let kinds = query.kinds.iter().map(|kind| kind.name().to_owned());
            return Err(Error::NoDocument {
                package: documents.package.name().to_owned(),
                kinds: kinds.collect(),
            });
        }
        Ok(Self {
            format: FORMAT,
            profile: profile.name().to_owned(),
            results,
        })
    }

    pub fn is_complete(&self) -> bool {
        !self
            .results
            .iter()
            .any(|answer| matches!(answer.value, AnswerValue::Error { .. }))
    }
}

/// The first rows on which the expression holds. A table is left at the first row on which it has
/// no value.
fn on_rows(
    siard: &SiardFile<'_>,
    query: &Query,
    most: usize,
    environment: Environment<'_>,
) -> Vec<Answer> {
    let database = match siard.database() {
        Ok(database) => database,
        Err(unreadable) => return vec![Answer::unreadable(unreadable)],
    };
    // Without a row, the answer would be that it holds on none.
    let most_rows = most.max(1);
    let mut answers = Vec::new();
    let lobs = Lobs::new(siard, database, environment.options.lob_root.as_deref());
    for table in &database.tables {
        if answers.len() >= most_rows {
            break;
        }
        let mut row_trees = RowTrees::new(&lobs, table).with_formats(query.program.reads_formats);
        let mut goes_on = true;
        let read = read_table(siard, database, table, |rows| {
            let mut rows = rows.iter();
            while goes_on && let Some(trees) = row_trees.next(&mut rows) {
                let mut evaluator = Evaluator::new(&query.program, environment);
                goes_on = trees.roots().all(|root| {
                    let value = evaluator.evaluate_at(&query.expression, root);
                    let has_value = value.is_ok();
                    if !value
                        .as_ref()
                        .is_ok_and(|value| matches!(value.truth(query.expression.mode), Ok(false)))
                    {
                        answers.push(Answer {
                            file: root.location().to_string(),
                            line: root.line_and_column().0,
                            value: AnswerValue::of(value, &query.expression, most),
                        });
                    }
                    has_value && answers.len() < most_rows
                });
            }
        });
        let damage = row_trees
            .left_out
            .or(row_trees.unknown_format)
            .map(|cause| cause.to_string())
            .or(read.err().map(|damage| damage.cause.to_string()))
            .filter(|_| goes_on);
        answers.extend(damage.map(|damage| {
            Answer::error(siard.location().join(&table.xml_path).to_string(), damage)
        }));
    }
    answers
}

impl Answer {
    fn unreadable(unreadable: &Unreadable) -> Self {
        Self::error(unreadable.file.to_string(), unreadable.to_string())
    }

    fn error(file: String, message: String) -> Self {
        Self {
            file,
            line: None,
            value: AnswerValue::Error { message },
        }
    }
}

impl AnswerValue {
    fn of(value: Result<Value<'_>, Halt>, expression: &Expr, most: usize) -> Self {
        let value = match value {
            Ok(value) => value,
            Err(halt) => {
                let message = match halt {
                    Halt::Unreadable(unreadable) => unreadable.to_string(),
                    Halt::NotChecked(gap) | Halt::Limit(gap) => gap.to_string(),
                    Halt::Fault(cause) => cause.to_string(),
                    Halt::Deferred => "a checksum is not known yet".to_owned(),
                };
                return Self::Error { message };
            }
        };
        let count = value.count();
        let text = || value.text(expression.mode);
        // A list of strings is shown as one, however few it holds.
        let ty = if expression.ty == Type::Strings {
            Type::Strings
        } else {
            value.ty()
        };
        match (value.nodes(), ty) {
            (Some(nodes), Type::Nodes) => Self::Nodes {
                count,
                value: nodes.iter().take(most).copied().map(Found::of).collect(),
            },
            (_, Type::Boolean) => Self::Boolean {
                value: text() == "true",
            },
            (_, Type::Number) => Self::Number {
                value: text().parse().unwrap_or_else(|_| text().into()),
            },
            _ if count > 1 || ty == Type::Strings => Self::Strings {
                count,
                value: value
                    .items()
                    .take(most)
                    .map(|item| item.text(expression.mode).into())
                    .collect(),
            },
            _ => Self::String {
                value: text().into(),
            },
        }
    }
}

impl Found {
    fn of(node: Node<'_>) -> Self {
        let (line, column) = node.line_and_column();
        let tag = (node.kind() == NodeKind::Element).then(|| {
            let attributes = node.attributes().map(|attribute| {
                format!(
                    " {}=\"{}\"",
                    attribute.name().qualified(),
                    attribute.text().replace('"', "&quot;")
                )
            });
            format!(
                "<{}{}>",
                node.name().qualified(),
                attributes.collect::<String>()
            )
        });
        let text = node.elements().next().is_none().then(|| node.text().into());
        Self {
            file: shown_file(node),
            line,
            column,
            xpath: node.xpath(),
            text,
            tag,
        }
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let numbers: String = self
            .line
            .iter()
            .chain(&self.column)
            .map(|number| format!(":{number}"))
            .collect();
        write!(
            out,
            "  {FAINT}{}{numbers}{FAINT:#}  {}  ",
            printable(&self.file),
            printable(&self.xpath)
        )?;
        let text = self
            .text
            .as_deref()
            .map(|text| shortened(text, SHOWN_CHARACTERS));
        match (&self.tag, text) {
            (Some(tag), Some(text)) if text.is_empty() => {
                writeln!(out, "{}/>", printable(&tag[..tag.len() - 1]))
            }
            (Some(tag), text) => {
                let name = tag[1..].split([' ', '>']).next().unwrap_or_default();
                writeln!(
                    out,
                    "{}{}</{name}>",
                    printable(tag),
                    printable(text.as_deref().unwrap_or("…"))
                )
            }
            (None, Some(text)) => writeln!(out, "\"{}\"", printable(&text)),
            (None, None) => writeln!(out, "…"),
        }
    }
}

fn shown_file(node: Node<'_>) -> String {
    node.location().reported().to_owned()
}

impl Text for Evaluation {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.results.is_empty() {
            writeln!(out, "it holds on no row")?;
        }
        for Answer { file, line, value } in &self.results {
            let line = line.map(|line| format!(":{line}")).unwrap_or_default();
            write!(out, "{STRONG}{}{line}{STRONG:#}: ", printable(file))?;
            let mut unlisted = 0;
            match value {
                AnswerValue::Boolean { value } => writeln!(out, "{value}")?,
                AnswerValue::Number {
                    value: Json::String(name),
                } => writeln!(out, "{name}")?,
                AnswerValue::Number { value } => writeln!(out, "{value}")?,
                AnswerValue::String { value } => writeln!(out, "\"{}\"", printable(value))?,
                AnswerValue::Error { message } => {
                    writeln!(out, "no value: {}", printable(message))?
                }
                AnswerValue::Strings { count, value } => {
                    writeln!(out, "{}", counted(*count as u64, "string"))?;
                    value
                        .iter()
                        .try_for_each(|text| writeln!(out, "  \"{}\"", printable(text)))?;
                    unlisted = count - value.len();
                }
                AnswerValue::Nodes { count, value } => {
                    writeln!(out, "{}", counted(*count as u64, "node"))?;
                    value.iter().try_for_each(|node| node.write_text(out))?;
                    unlisted = count - value.len();
                }
            }
            if unlisted > 0 {
                writeln!(out, "  and {unlisted} more; `--max-items` lists more")?;
            }
        }
        Ok(())
    }
}
