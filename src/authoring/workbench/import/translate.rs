//! From a requirement's path and cardinality to statements.

use super::prose::{self, StatedValue};
use super::quoted;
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

    /// The last step, if it is an attribute with no predicate.
    fn attribute(&self) -> Option<&str> {
        let is_plain = self.ends_in_attribute && !self.ends_in_predicate();
        is_plain.then(|| &self.text[self.last_step.0..])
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

/// Whether the sentence only gives a value that a predicate in the statements asks for.
fn is_checked_by(sentence: &str, statements: &str) -> bool {
    let Some(stated) = StatedValue::of(sentence) else {
        return false;
    };
    let statements = statements.replace('"', "'");
    let predicates = statements.split(['[', ']']).skip(1).step_by(2);
    let mut comparisons = predicates.filter_map(|predicate| predicate.split_once('='));
    comparisons.any(|(attribute, value)| {
        stated.is_about(attribute.trim()) && stated.values == [value.trim().trim_matches('\'')]
    })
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

/// A requirement as far as a machine can check it.
pub(super) struct Translation {
    pub statements: String,
    /// What its text asks beyond that.
    pub unchecked: Vec<String>,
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
    pub fn translate(&self, requirement: &Requirement) -> Result<Translation, Untranslated> {
        let sentences = requirement
            .paragraphs
            .iter()
            .flat_map(|paragraph| prose::sentences(paragraph));
        let mut sentences: Vec<&str> = sentences.collect();
        let value = self.take_stated_value(requirement, &mut sentences);
        let mut parts = Vec::new();
        match (&requirement.path, &requirement.cardinality) {
            (Some(path), Some(count)) => match self.count(path, count) {
                Err(Obstacle::AlwaysMet) if value.is_some() || !requirement.tests.is_empty() => {}
                counted => parts.push(counted.map_err(|cause| Untranslated::Count {
                    path: path.clone(),
                    count: count.clone(),
                    cause,
                })),
            },
            (Some(path), None) => parts.push(Err(Untranslated::NoCardinality(path.clone()))),
            (None, _) => {}
        }
        let has_value = value.is_some();
        parts.extend(value.map(Ok));
        parts.extend(requirement.tests.iter().map(|test| self.test(test)));

        let mut checks = Vec::new();
        let mut obstacles = Vec::new();
        for part in parts {
            match part {
                Ok(check) => checks.push(check),
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        if checks.is_empty() {
            return Err(obstacles.into_iter().next().unwrap_or(Untranslated::NoPath));
        }
        let statements = format!("in {}\n{}", self.kind, checks.join("\n"));
        let path = requirement.path.as_deref().and_then(Path::read);
        let count = requirement.cardinality.as_deref().and_then(cardinality);
        let is_forbidden = count.is_some_and(|count| count.max == Some(0));
        // All that is said of an attribute is about its value, which counting it does not check.
        let is_about_a_value =
            path.is_none_or(|path| path.ends_in_attribute) && !has_value && !is_forbidden;
        sentences.retain(|sentence| {
            !prose::is_example(sentence)
                && !is_checked_by(sentence, &statements)
                && (is_about_a_value || prose::makes_a_demand(sentence))
        });
        let mut unchecked: Vec<String> = sentences.into_iter().map(str::to_owned).collect();
        unchecked.extend(
            obstacles
                .iter()
                .map(|cause| format!("Not translated: {cause}.")),
        );
        let foreign = requirement.foreign_tests.iter();
        unchecked.extend(foreign.map(|test| format!("Not translated: `{test}`.")));
        Ok(Translation {
            statements,
            unchecked,
        })
    }

    fn test(&self, test: &str) -> Result<String, Untranslated> {
        self.verify(test).map_err(|cause| Untranslated::Test {
            test: test.to_owned(),
            cause,
        })?;
        Ok(format!("assert {test}"))
    }

    /// The check of the value that one of the sentences gives, which is taken from them.
    fn take_stated_value(
        &self,
        requirement: &Requirement,
        sentences: &mut Vec<&str>,
    ) -> Option<String> {
        let path = Path::read(requirement.path.as_ref()?)?;
        let attribute = path.attribute()?;
        let count = cardinality(requirement.cardinality.as_ref()?)?;
        // With a greater count, or a path that others share, the value is that of some elements.
        let sharing = self
            .counted
            .iter()
            .filter(|(other, _)| other.text == path.text);
        if count.max != Some(1) || sharing.count() > 1 {
            return None;
        }
        self.verify(&path.text).ok()?;
        self.refuse_ambiguity(&path, count).ok()?;
        let mut stating = sentences
            .iter()
            .enumerate()
            .filter_map(|(index, sentence)| {
                let stated = StatedValue::of(sentence)?;
                stated.is_about(attribute).then_some((index, stated))
            });
        let (index, stated) = stating.next()?;
        if stating.next().is_some() {
            return None;
        }
        sentences.remove(index);
        let values: Vec<String> = stated.values.iter().map(|value| quoted(value)).collect();
        let allowed = match &values[..] {
            [only] => only.clone(),
            _ => format!("({})", values.join(", ")),
        };
        let is_must = requirement
            .level
            .as_ref()
            .is_some_and(|level| level.eq_ignore_ascii_case("MUST"));
        let level = if stated.is_advice && is_must {
            "SHOULD "
        } else {
            ""
        };
        Some(format!(
            "for {} {{ assert {level}. = {allowed} }}",
            path.text
        ))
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
