//! Reads a file of waivers.

use std::path::Path;

use jiff::civil::Date;

use super::{Region, Waiver};
use crate::base::glob::Pattern;
use crate::base::position::IndexedText;
use crate::base::text::read_text;
use crate::base::wording::error_text;
use crate::base::yaml::{self, Fault, Value, Yaml};

const KEYS: [&str; 5] = ["rule", "place", "package", "reason", "expires"];

#[derive(Debug, thiserror::Error)]
#[error("cannot use the waivers in `{place}`: {cause}")]
pub(crate) struct WaiverError {
    /// The file, with a line and column if the cause has any.
    place: String,
    cause: String,
}

pub(super) fn file(
    path: &Path,
    first_index: usize,
    unknown_rule: &dyn Fn(&str) -> Option<String>,
) -> Result<Vec<Waiver>, WaiverError> {
    let name = path.display().to_string();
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
            .map(|(entry, index)| waiver(entry, index, source_of(entry), unknown_rule))
            .collect::<Result<_, _>>()
    };
    read().map_err(
        |Fault {
             offset,
             message,
             help,
         }| WaiverError {
            place: format!(
                "{name}:{}:{}",
                position(offset).line,
                position(offset).column
            ),
            cause: help
                .into_iter()
                .fold(message, |message, help| format!("{message}; {help}")),
        },
    )
}

/// The list stands alone or under the key `waivers`.
fn list(document: &Yaml) -> Result<&Yaml, Fault> {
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
    unknown_rule: &dyn Fn(&str) -> Option<String>,
) -> Result<Waiver, Fault> {
    let fields = entry.fields("a waiver", &KEYS)?;
    let lacks = |key| entry.fault(format!("the waiver has no `{key}`, which is required"));
    let rule = |id: &str| unknown_rule(id).map_or_else(|| Ok(id.to_owned()), Err);
    Ok(Waiver {
        index,
        rule: value(&fields, "rule", rule)?.ok_or_else(|| lacks("rule"))?,
        reason: value(&fields, "reason", |text| Ok(text.to_owned()))?
            .ok_or_else(|| lacks("reason"))?,
        place: value(&fields, "place", region)?,
        package: value(&fields, "package", Pattern::new)?,
        expires: value(&fields, "expires", day)?,
        source,
    })
}

/// A key with nothing after it is refused, because taking it as absent would widen the waiver.
fn value<T>(
    fields: &yaml::Fields<'_>,
    key: &str,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Result<Option<T>, Fault> {
    let Some(node) = fields.get(key) else {
        return Ok(None);
    };
    match node.text_or_empty()?.trim() {
        "" => Err(node.fault(format!("`{key}` is empty"))),
        text => read(text).map(Some).map_err(|message| node.fault(message)),
    }
}

fn day(text: &str) -> Result<Date, String> {
    let day = text
        .parse()
        .ok()
        .filter(|day: &Date| day.to_string() == text);
    day.ok_or_else(|| format!("found `{text}`, expected a date such as `2031-12-31`"))
}

/// `path`, `path:line` or `path:line:column`, as the text report writes them.
pub(super) fn region(written: &str) -> Result<Region, String> {
    fn without_number(text: &str) -> Option<(&str, u64)> {
        text.rsplit_once(':')
            .and_then(|(before, number)| Some((before, number.parse().ok()?)))
    }
    if written.starts_with('/') {
        return Err(format!(
            "found `{written}`, expected a path from the package's root folder, as reports give it"
        ));
    }
    let (path, line, column) =
        match without_number(written).map(|(rest, last)| (without_number(rest), rest, last)) {
            Some((Some((path, line)), _, column)) => (path, Some(line), Some(column)),
            Some((None, path, line)) => (path, Some(line), None),
            None => (written, None, None),
        };
    let archive = path
        .trim_start_matches("./")
        .strip_suffix("!/")
        .map(Pattern::new)
        .transpose()?;
    let path = path.trim_end_matches('/').trim_start_matches("./");
    Ok(Region {
        written: written.to_owned(),
        path: Pattern::new(path)?,
        archive,
        line,
        column,
    })
}
