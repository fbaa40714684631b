//! What a name stands for.

use serde_json::{Value, json};

use super::cursor::Cursor;
use super::protocol::Markup;
use super::subject::Subject;
use crate::language::compile::{Profile, Rule, Touch, Verb, Visible};
use crate::language::syntax::{ItemKind, Level, Site};

/// Of a longer declaration, only the start is shown.
const MOST_LINES: usize = 12;

pub(super) fn answer(cursor: &Cursor<'_>) -> Option<Value> {
    let profile = &cursor.home.draft.profile;
    let mut markup = Markup::new(cursor.request.abilities.markdown_hovers);
    match cursor.subject()? {
        Subject::BuiltIn(built_in) => {
            markup.add_code(&built_in.signature());
            markup.add_text(built_in.summary);
        }
        Subject::Declared(declared) => describe_declaration(declared, profile, &mut markup),
        Subject::Rule(rule) => describe_rule(rule, profile, &mut markup),
        Subject::Local(name) => {
            let start = cursor
                .text()
                .get(..name.span.start)?
                .rfind('\n')
                .unwrap_or(0);
            markup.add_code(cursor.text()[start..].trim_start().lines().next()?);
        }
        Subject::Layer(layer) => {
            markup.add_code(&format!("profile {}", layer.name));
            markup.add_text(&layer.title);
        }
        Subject::File(_) => return None,
    }
    Some(json!({ "contents": markup.finish(), "range": cursor.request.buffer.range(cursor.word) }))
}

fn describe_rule(rule: &Rule, profile: &Profile, markup: &mut Markup) {
    markup.add_code(&format!("rule {} {}", rule.id, rule.level));
    markup.add_text(&rule.title);
    if let Some(help) = &rule.help {
        markup.add_text(&format!("Help: {help}"));
    }
    if let Some(link) = &rule.link {
        markup.add_link(link);
    }
    describe_history(&rule.history, profile, markup);
}

fn describe_declaration(declared: &Visible<'_>, profile: &Profile, markup: &mut Markup) {
    if let Some(last) = declared.history.last() {
        let mut lines: Vec<&str> = last.site.text().lines().collect();
        if lines.len() > MOST_LINES {
            lines.splice(MOST_LINES.., ["  …"]);
        }
        markup.add_code(&lines.join("\n"));
        let comment = comment_above(&last.site);
        if !comment.is_empty() {
            markup.add_text(&comment);
        }
    }
    describe_history(&declared.history, profile, markup);
}

fn describe_history(history: &[Touch], profile: &Profile, markup: &mut Markup) {
    for touch in history {
        let done = match touch.verb {
            Verb::Define => "Written in",
            Verb::Override => "Changed by",
            Verb::Replace => "Replaced by",
            Verb::Disable => "Disabled by",
        };
        let mut line = format!("{done} `{}`", profile.layer_name(touch.layer));
        if let Some(level) = level_set_by(touch, profile) {
            line += &format!(" at the level {level}");
        }
        if let Some(reason) = &touch.because {
            line += &format!(": {reason}");
        }
        markup.add_text(&line);
    }
}

fn level_set_by(touch: &Touch, profile: &Profile) -> Option<Level> {
    match &profile.item_of(touch)?.kind {
        ItemKind::Rule(rule) | ItemKind::Replace(rule) => Some(rule.level),
        ItemKind::Override(change) => change.level,
        _ => None,
    }
}

/// The lines with a `#` right above an item, as one paragraph.
fn comment_above(item: &Site) -> String {
    let before = item.file.text().get(..item.span.start).unwrap_or_default();
    let above = before.rsplit('\n').skip(1);
    let mut lines: Vec<&str> = above
        .map_while(|line| Some(line.trim().strip_prefix('#')?.trim()))
        .collect();
    lines.reverse();
    lines.join(" ")
}
