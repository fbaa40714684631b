//! A profile's rules as tables of requirements, in Markdown as GitHub and pandoc read it.

use crate::language::compile::identity::labelled;
use std::io::{self, Write};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::rules::{Mode, Summary};
use crate::base::wording::printable;
use crate::language::compile::{Profile, Rule, Verb};

pub(crate) const UNFIT_FOR_LINKS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'(')
    .add(b')')
    .add(b'<')
    .add(b'>')
    .add(b'|')
    .add(b'\\')
    .add(b'"')
    .add(b'`');

/// One table for each layer that brings rules of its own. The most derived comes first.
pub(crate) fn write_markdown(profile: &Profile, out: &mut dyn Write) -> io::Result<()> {
    let title = profile
        .layers
        .last()
        .map(|top| top.title.as_str())
        .filter(|title| !title.is_empty());
    writeln!(out, "# {}", escaped(title.unwrap_or(profile.name())))?;
    writeln!(
        out,
        "\nThe requirements of the profile `{}`, with all that it inherits.",
        profile.name()
    )?;
    for (index, layer) in profile.layers.iter().enumerate().rev() {
        let is_from_here = |rule: &&Rule| {
            rule.history
                .first()
                .is_some_and(|first| first.layer == index)
        };
        let mut rules = profile.rules.iter().filter(is_from_here).peekable();
        if rules.peek().is_none() {
            continue;
        }
        let separator = if layer.title.is_empty() { "" } else { ": " };
        writeln!(
            out,
            "\n## `{}`{}{separator}{}\n",
            layer.name,
            escaped(&labelled("", layer.version())),
            escaped(&layer.title)
        )?;
        writeln!(
            out,
            "| ID | Level | Requirement | Check | Notes |\n|---|---|---|---|---|"
        )?;
        for rule in rules {
            let summary = Summary::new(profile, rule);
            let title = escaped(summary.title);
            let mode = summary.mode.words();
            let notes = notes(profile, rule, &summary).join("<br>");
            writeln!(
                out,
                "| {} | {} | {title} | {mode} | {notes} |",
                linked_id(rule),
                rule.level
            )?;
        }
    }
    Ok(())
}

fn linked_id(rule: &Rule) -> String {
    let id = escaped(&rule.id);
    match rule
        .link
        .as_ref()
        .filter(|link| link.starts_with("https://") || link.starts_with("http://"))
    {
        Some(link) => format!("[{id}]({})", utf8_percent_encode(link, UNFIT_FOR_LINKS)),
        None => id,
    }
}

fn notes(profile: &Profile, rule: &Rule, summary: &Summary<'_>) -> Vec<String> {
    let refined =
        (!rule.refines.is_empty()).then(|| format!("Refines {}", rule.refines.join(", ")));
    let task = summary
        .reason
        .clone()
        .filter(|_| summary.mode != Mode::Disabled);
    let changes = rule
        .history
        .iter()
        .filter(|touch| touch.verb != Verb::Define)
        .map(|touch| {
            let verb = if touch.verb == Verb::Disable {
                "Disabled"
            } else {
                "Changed"
            };
            let reason = touch
                .because
                .as_ref()
                .map(|reason| format!(": {reason}"))
                .unwrap_or_default();
            format!("{verb} by `{}`{reason}", profile.layer_name(touch.layer))
        });
    let all = refined
        .into_iter()
        .chain(task)
        .chain(rule.notes.iter().cloned())
        .chain(changes);
    all.map(|note| escaped(&note)).collect()
}

/// For the cell of a table, which a bar ends even within code.
fn escaped(text: &str) -> String {
    with_bars_as(text, "\\|")
}

/// Text in backticks stays code, as profiles mean it. Nothing else is markup.
pub(crate) fn as_markdown(text: &str) -> String {
    with_bars_as(text, "|")
}

fn with_bars_as(text: &str, bar: &str) -> String {
    let text = printable(text);
    let parts: Vec<&str> = text.split('`').collect();
    // An empty part between backticks would merge two delimiters, and `\|` would end the cell.
    let are_paired = parts.len() % 2 == 1 && !text.contains("``") && !text.contains("\\|");
    if !are_paired {
        return literal(&text);
    }
    let part = |(index, part): (usize, &&str)| match index % 2 {
        0 => literal(part),
        _ => format!("`{}`", part.replace('|', bar)),
    };
    parts.iter().enumerate().map(part).collect()
}

fn literal(text: &str) -> String {
    let mut written = String::new();
    for (index, character) in text.char_indices() {
        let is_inside_word = || {
            text[..index].ends_with(char::is_alphanumeric)
                && text[index + 1..].starts_with(char::is_alphanumeric)
        };
        if "\\`*[]<>|&~#$".contains(character) || (character == '_' && !is_inside_word()) {
            written.push('\\');
        }
        written.push(character);
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_stays_code_and_other_markup_becomes_text() {
        assert_eq!(
            escaped("`a|<b>` or <i>_c_</i> SIARD_1"),
            r"`a\|<b>` or \<i\>\_c\_\</i\> SIARD_1"
        );
        assert_eq!(escaped("one ` [x](y)"), r"one \` \[x\](y)");
        assert_eq!(escaped("`a``<b>`"), r"\`a\`\`\<b\>\`");
    }
}
