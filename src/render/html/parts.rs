//! Small pieces that several sections use.

use std::fmt::Display;

use super::page::grouped;
use crate::engine::report::{Counts, RuleResult};
use crate::render::outline;
use crate::render::{Markup, markup};

pub(super) fn amount(count: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

pub(super) fn badge(tone: impl Display, text: impl Display) -> Markup {
    markup!(r#"<span class="badge {}">{}</span>"#, tone, text)
}

/// Each count that is not zero with its tone, the gravest first.
pub(super) fn tones(counts: Counts) -> impl Iterator<Item = (u64, &'static str)> {
    let all = [
        (counts.errors, "error"),
        (counts.warnings, "warning"),
        (counts.infos, "info"),
        (counts.waived, "waived"),
    ];
    all.into_iter().filter(|(count, _)| *count > 0)
}

pub(super) fn marks(counts: Counts) -> Markup {
    let text = |count, tone| {
        if tone == "waived" {
            format!("{} waived", grouped(count))
        } else {
            amount(count, tone)
        }
    };
    tones(counts)
        .map(|(count, tone)| markup!(" {}", badge(tone, text(count, tone))))
        .collect()
}

/// A heading that starts with `#` is that of a column of numbers.
pub(super) fn table(headings: &[&str], rows: Markup) -> Markup {
    let heading = |text: &&str| match text.strip_prefix('#') {
        Some(text) => markup!(r#"<th scope="col" class="number">{}</th>"#, text),
        None => markup!(r#"<th scope="col">{}</th>"#, text),
    };
    markup!(
        "<div class=\"wide\"><table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table></div>\n",
        headings.iter().map(heading).collect::<Markup>(),
        rows
    )
}

pub(super) fn facts<'f>(facts: impl Iterator<Item = (&'f str, Markup)>) -> Markup {
    let facts: Markup = facts
        .map(|(name, value)| markup!("<dt>{}</dt><dd>{}</dd>\n", name, value))
        .collect();
    if facts.is_empty() {
        facts
    } else {
        markup!("<dl>\n{}</dl>\n", facts)
    }
}

/// A rule's ID, linked to its clause.
pub(super) fn rule_id(rule: &RuleResult) -> Markup {
    match outline::web_link(rule) {
        Some(link) => markup!(
            r#"<a class="id" href="{}" rel="noreferrer">{}</a>"#,
            link,
            rule.id
        ),
        None => markup!(r#"<span class="id">{}</span>"#, rule.id),
    }
}

/// Shows what stands in backticks as code, unless a backtick seems to be part of the quoted text.
pub(super) fn prose(text: &str) -> Markup {
    let parts: Vec<&str> = text.split('`').collect();
    let is_apart = |quote: &[&str]| {
        !quote[0].ends_with(char::is_alphanumeric)
            && quote
                .get(2)
                .is_some_and(|after| !after.starts_with(char::is_alphanumeric))
    };
    if parts.len().is_multiple_of(2) || !parts.windows(3).step_by(2).all(is_apart) {
        return markup!("{}", text);
    }
    let piece = |(index, part): (usize, &&str)| match index % 2 {
        0 => markup!("{}", part),
        _ if part.trim().is_empty() => markup!("<code>`{}`</code>", part),
        _ => markup!("<code>{}</code>", part),
    };
    parts.iter().enumerate().map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_mark_code_only_where_they_pair_up() {
        assert_eq!(
            prose("`<a>` is ``"),
            Markup::trusted("<code>&lt;a&gt;</code> is <code>``</code>")
        );
        for kept in ["`a`b`", "`a`b`c` is odd"] {
            assert_eq!(prose(kept), Markup::trusted(kept));
        }
    }
}
