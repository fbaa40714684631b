//! From a requirement's path and cardinality to statements.

use super::requirement::Requirement;
use crate::base::limits::Limits;
use crate::language::compile::ir::Type;
use crate::language::compile::{CompileOptions, Problem, Profile};
use crate::language::syntax::{
    Axis, Cardinality, ExpressionKind, NodeTest, Step, parse_expression,
};

/// A path from the root.
struct Path {
    text: String,
    /// Where the last step starts, and where its name ends.
    last_step: (usize, usize),
    /// The names of its steps, without their predicates.
    names: Vec<String>,
    ends_in_attribute: bool,
}

impl Path {
    /// Specifications leave out `/mets`, and quote with whatever their editor gave them.
    fn read(written: &str) -> Option<Self> {
        let text = written
            .replace(['`', '‘', '’'], "'")
            .replace(['“', '”'], "\"");
        let first = text.split(['/', '[']).next().unwrap_or_default();
        let text = match first.rsplit(':').next() {
            Some("") => text,
            Some("mets") => format!("/{text}"),
            _ => format!("/mets/{text}"),
        };
        let parsed = parse_expression(&text, Limits::DEFAULT.expression_depth).ok()?;
        let ExpressionKind::Path {
            start: Some(_),
            steps,
        } = &parsed.kind
        else {
            return None;
        };
        let Some(Step::Axis { axis, span, .. }) =
            steps.last().filter(|_| parsed.span.end == text.len())
        else {
            return None;
        };
        let name = |step: &Step| match step {
            Step::Axis {
                test: NodeTest::Name { local, .. },
                ..
            } => local.clone(),
            _ => String::new(),
        };
        let last_step = (text[..span.start].rfind('/')? + 1, span.end);
        Some(Self {
            last_step,
            names: steps.iter().map(name).collect(),
            ends_in_attribute: *axis == Axis::Attribute,
            text,
        })
    }

    fn ends_in_predicate(&self) -> bool {
        self.last_step.1 < self.text.len()
    }
}

fn cardinality(written: &str) -> Option<Cardinality> {
    let (min, max) = written.split_once("..").unwrap_or((written, written));
    let min = min.trim().parse().ok()?;
    match max.trim() {
        "n" | "N" | "*" => Some(Cardinality { min, max: None }),
        max => max
            .parse()
            .ok()
            .filter(|max| *max >= min)
            .map(|max| Cardinality {
                min,
                max: Some(max),
            }),
    }
}

/// Why a requirement is left to a person.
#[derive(Debug, thiserror::Error)]
pub(super) enum Untranslated {
    #[error("the METS profile gives no path")]
    NoPath,
    #[error("`{0}` has no cardinality")]
    NoCardinality(String),
    #[error("`{path}` {count}: {cause}")]
    Count {
        path: String,
        count: String,
        cause: Obstacle,
    },
    #[error("`{test}`: {cause}")]
    Test { test: String, cause: Obstacle },
}

/// What keeps a path or a test from becoming a check.
#[derive(Debug, thiserror::Error)]
pub(super) enum Obstacle {
    #[error("this is not a path in XPath")]
    NotAPath,
    #[error("this is not a cardinality")]
    NotACardinality,
    #[error("every document meets this")]
    AlwaysMet,
    #[error("several requirements count `{0}` differently")]
    Ambiguous(String),
    #[error(transparent)]
    Compiler(Box<Problem>),
    #[error("this gives {}, not nodes or a truth value", .0.noun())]
    WrongType(Type),
}

pub(super) struct Translator<'t> {
    /// The new profile without its rules, which tells whether an expression compiles.
    scope: &'t Profile,
    kind: &'t str,
    /// What all the requirements count.
    counted: Vec<(Path, Cardinality)>,
}

impl<'t> Translator<'t> {
    pub fn new(scope: &'t Profile, kind: &'t str, requirements: &[Requirement]) -> Self {
        let count = |one: &Requirement| {
            Some((
                Path::read(one.path.as_ref()?)?,
                cardinality(one.cardinality.as_ref()?)?,
            ))
        };
        Self {
            scope,
            kind,
            counted: requirements.iter().filter_map(count).collect(),
        }
    }

    /// The statements that check a requirement, or why there are none.
    pub fn statements(&self, requirement: &Requirement) -> Result<String, Untranslated> {
        let checks = match (&requirement.path, &requirement.cardinality) {
            (Some(path), Some(count)) => {
                self.count(path, count)
                    .map_err(|cause| Untranslated::Count {
                        path: path.clone(),
                        count: count.clone(),
                        cause,
                    })?
            }
            _ if !requirement.tests.is_empty() => {
                let check = |test: &String| match self.verify(test) {
                    Ok(()) => Ok(format!("assert {test}\n")),
                    Err(cause) => Err(Untranslated::Test {
                        test: test.clone(),
                        cause,
                    }),
                };
                requirement
                    .tests
                    .iter()
                    .map(check)
                    .collect::<Result<_, _>>()?
            }
            (Some(path), None) => return Err(Untranslated::NoCardinality(path.clone())),
            (None, _) => return Err(Untranslated::NoPath),
        };
        Ok(format!("in {}\n{checks}", self.kind))
    }

    fn count(&self, path: &str, count: &str) -> Result<String, Obstacle> {
        let path = Path::read(path).ok_or(Obstacle::NotAPath)?;
        let count = cardinality(count).ok_or(Obstacle::NotACardinality)?;
        self.verify(&path.text)?;
        self.refuse_ambiguity(&path, count)?;
        if count.min == 0
            && count
                .max
                .is_none_or(|max| max > 0 && path.ends_in_attribute)
        {
            return Err(Obstacle::AlwaysMet);
        }
        let (start, name_end) = path.last_step;
        let parent = &path.text[..start - 1];
        let step = &path.text[start..];
        if parent.is_empty() || parent.ends_with('/') {
            return Ok(format!("require {} {count}", path.text));
        }
        // Whether the element is there at all is for the requirement that counts it without a
        // predicate.
        let is_counted_plain = |(other, _): &(Path, Cardinality)| {
            other.names == path.names && !other.ends_in_predicate()
        };
        let is_qualifier = path.ends_in_predicate() && self.counted.iter().any(is_counted_plain);
        let guard = if is_qualifier {
            format!("[{}]", &path.text[start..name_end])
        } else {
            String::new()
        };
        Ok(format!("for {parent}{guard} {{ require {step} {count} }}"))
    }

    /// Requirements that count one path differently are about different elements, which only their
    /// text tells apart. What lies below such a path can be checked if each of them asks the same
    /// of it.
    fn refuse_ambiguity(&self, path: &Path, count: Cardinality) -> Result<(), Obstacle> {
        let counts_of = |text: &str| -> Vec<Cardinality> {
            self.counted
                .iter()
                .filter(|(other, _)| other.text == text)
                .map(|(_, count)| *count)
                .collect()
        };
        let differ = |counts: &[Cardinality]| counts.iter().any(|other| *other != counts[0]);
        let own = counts_of(&path.text);
        // A predicate says which element is meant. The first count is then that of the element, and
        // later ones are not.
        let is_settled = path.ends_in_predicate() && own.first() == Some(&count);
        let is_open_above = |other: &&Path| {
            let counts = counts_of(&other.text);
            let is_above =
                path.text.starts_with(&format!("{}/", other.text)) && !other.ends_in_predicate();
            is_above && differ(&counts) && own.len() < counts.len()
        };
        let above = || {
            self.counted
                .iter()
                .map(|(other, _)| other)
                .find(is_open_above)
        };
        match (differ(&own) && !is_settled).then_some(path).or_else(above) {
            Some(Path { text, .. }) => Err(Obstacle::Ambiguous(text.clone())),
            None => Ok(()),
        }
    }

    /// Fails with the compiler's first error or warning.
    fn verify(&self, expression: &str) -> Result<(), Obstacle> {
        let (diagnostics, ty) =
            match self
                .scope
                .query_in(expression, Some(self.kind), &CompileOptions::default())
            {
                Ok(query) => (query.warnings, query.expression.ty),
                Err(error) => (error.diagnostics, Type::Any),
            };
        match diagnostics.first() {
            Some(first) => Err(Obstacle::Compiler(first.problem.clone().into())),
            None if matches!(ty, Type::Nodes | Type::Boolean) => Ok(()),
            None => Err(Obstacle::WrongType(ty)),
        }
    }
}
