//! Reads a file of waivers.

use crate::base::paths::with_slashes;
use std::convert::Infallible;
use std::error::Error;
use std::path::Path;

use chrono::NaiveDate;

use super::{PathReading, Region, Waiver};
use crate::base::glob::{KnownRules, Pattern, PatternError};
use crate::base::position::IndexedText;
use crate::base::text::read_text;
use crate::base::wording::error_text;
use crate::base::yaml::{self, Value, Yaml, YamlFault};

const KEYS: [&str; 5] = ["rule", "place", "package", "reason", "expires"];

#[derive(Debug, thiserror::Error)]
#[error("cannot use the waivers in `{place}`: {cause}")]
pub(crate) struct WaiverError {
    /// The file, with a line and column if the cause has any.
    place: String,
    cause: String,
}

/// Why the text of a waiver's key cannot be used.
#[derive(Debug, thiserror::Error)]
pub(super) enum ValueError {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error("found `{0}`, expected a date such as `2031-12-31`")]
    NotADate(String),
    #[error("found `{0}`, expected a path from the package's root folder, as reports give it")]
    AbsolutePlace(String),
}

pub(super) fn file(
    path: &Path,
    first_index: usize,
    known: &KnownRules<'_>,
) -> Result<Vec<Waiver>, WaiverError> {
    let name = with_slashes(path);
    let text = read_text(path).map_err(|error| WaiverError {
        place: name.clone(),
        cause: error_text(&error),
    })?;
    let source = IndexedText::new(text);
    let position = |offset| source.position(source.text().floor_char_boundary(offset));
    let read = || {
        let document = yaml::parse(source.text())?;
        let entries = list(&document)?.items().into_iter().zip(first_index..);
        let source_of = |entry: &Yaml| format!("{name}:{}", position(entry.offset).line);
        entries
            .map(|(entry, index)| waiver(entry, index, source_of(entry), known))
            .collect::<Result<_, _>>()
    };
    read().map_err(|fault: YamlFault| {
        let position = position(fault.offset);
        WaiverError {
            place: format!("{name}:{}:{}", position.line, position.column),
            cause: match fault.help {
                Some(help) => format!("{}; {help}", fault.message),
                None => fault.message,
            },
        }
    })
}

/// The list stands alone or under the key `waivers`.
fn list(document: &Yaml) -> Result<&Yaml, YamlFault> {
    match &document.value {
        Value::Map(entries)
            if !entries
                .iter()
                .any(|(key, _)| KEYS.contains(&key.name.as_str())) =>
        {
            Ok(document
                .fields("the file", &["waivers"])?
                .get("waivers")
                .unwrap_or(document))
        }
        _ => Ok(document),
    }
}

fn waiver(
    entry: &Yaml,
    index: usize,
    source: String,
    known: &KnownRules<'_>,
) -> Result<Waiver, YamlFault> {
    let fields = entry.fields("a waiver", &KEYS)?;
    let lacks = |key| entry.fault(format!("the waiver has no `{key}`, which is required"));
    let rules = value(&fields, "rule", |text| known.pattern(text))?;
    let reason = |text: &str| Ok::<_, Infallible>(text.to_owned());
    Ok(Waiver {
        index,
        rules: rules.ok_or_else(|| lacks("rule"))?,
        reason: value(&fields, "reason", reason)?.ok_or_else(|| lacks("reason"))?,
        place: value(&fields, "place", region)?,
        package: value(&fields, "package", Pattern::of_paths)?,
        expires: value(&fields, "expires", day)?,
        source,
    })
}

/// A key with nothing after it is refused, because taking it as absent would widen the waiver.
fn value<T, E: Error>(
    fields: &yaml::Fields<'_>,
    key: &str,
    read: impl FnOnce(&str) -> Result<T, E>,
) -> Result<Option<T>, YamlFault> {
    let Some(node) = fields.get(key) else {
        return Ok(None);
    };
    match node.text_or_empty()?.trim() {
        "" => Err(node.fault(format!("`{key}` is empty"))),
        text => read(text)
            .map(Some)
            .map_err(|error| node.fault(error.to_string())),
    }
}

fn day(text: &str) -> Result<NaiveDate, ValueError> {
    let day = text
        .parse()
        .ok()
        .filter(|day: &NaiveDate| day.to_string() == text);
    day.ok_or_else(|| ValueError::NotADate(text.to_owned()))
}

/// `path`, `path:line` or `path:line:column`, as the text report writes them.
pub(super) fn region(written: &str) -> Result<Region, ValueError> {
    fn without_number(text: &str) -> Option<(&str, u64)> {
        text.rsplit_once(':')
            .and_then(|(before, number)| Some((before, number.parse().ok()?)))
    }
    if written.starts_with('/') {
        return Err(ValueError::AbsolutePlace(written.to_owned()));
    }
    let (path, line, column) = match without_number(written) {
        None => (written, None, None),
        Some((rest, last)) => match without_number(rest) {
            None => (rest, Some(last), None),
            Some((path, line)) => (path, Some(line), Some(last)),
        },
    };
    // A name may hold a backslash where that is no separator, so both readings count.
    let mut readings = vec![reading(&Pattern::with_slashes(path))?];
    if path.contains('\\') {
        readings.extend(reading(path));
    }
    Ok(Region {
        written: written.to_owned(),
        readings,
        line,
        column,
    })
}

fn reading(path: &str) -> Result<PathReading, PatternError> {
    let archive = path.trim_start_matches("./").strip_suffix("!/");
    Ok(PathReading {
        path: Pattern::of_paths(path.trim_end_matches('/').trim_start_matches("./"))?,
        archive: archive.map(Pattern::of_paths).transpose()?,
    })
}
