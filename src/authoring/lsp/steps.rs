//! The elements and attributes that can stand at the cursor.
//!
//! The compiler knows where each step of a path can be, since it warns of those that select
//! nothing. So the profile is compiled with the unfinished item, and asked about the probe.

use super::cursor::Cursor;
use super::subject::{Subject, parameters_of};
use crate::base::limits::Limits;
use crate::language::compile::PossibleNames;
use crate::language::syntax::{
    Declaration, Definition, ItemKind, OpenCall, PROBE, Span, Spot, parse_profile,
};
use crate::read::documents::Kind;

pub(super) fn possible_names(cursor: &Cursor<'_>) -> Option<PossibleNames> {
    let text = with_all_arguments(cursor.spot.as_ref()?, cursor);
    let (items, _) = parse_profile(&text, Limits::DEFAULT.expression_depth);
    let item = items.last()?;
    let part = |span: Span| text.get(span.start..span.end).unwrap_or_default();
    let names_with = |stand_in: &str| {
        let before = &cursor.text()[..cursor.item.start];
        let after = &cursor.text()[cursor.word.end..];
        // The stray brace makes the parser skip the rest of the item.
        let whole = format!(
            "{before}{}{stand_in}\n}}{after}",
            text.get(..item.span.start)?
        );
        let request = cursor.request;
        let draft = request
            .workspace
            .try_out(cursor.home.main, request.buffer, whole);
        PossibleNames::at_probe(&draft.profile)
    };
    let written = part(item.span);
    match &item.kind {
        // Its own ID may be taken, or not be inherited yet.
        ItemKind::Rule(rule) | ItemKind::Replace(rule) => {
            names_with(&format!("rule {PROBE}{}", text.get(rule.id.span.end..)?))
        }
        ItemKind::Detect {
            kind, condition, ..
        } => names_with(&rule(
            &kind.text,
            &format!("assert {}", part(condition.span)),
        )),
        ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) => {
            names_with(written)
                .or_else(|| names_with(&format!("{written}\n{}", use_everywhere(declared))))
        }
        ItemKind::Cause(cause) => {
            let place = cause.explains.last()?.place.as_ref()?;
            names_with(&on_every_element(&format!("assert {}", part(place.span))))
        }
        _ => names_with(written),
    }
}

/// The compiler drops a call that lacks arguments.
fn with_all_arguments(spot: &Spot, cursor: &Cursor<'_>) -> String {
    let needed = |call: &OpenCall| match cursor.callee(&call.name, call.is_template)? {
        Subject::BuiltIn(function) => Some(function.required),
        Subject::Declared(declared) => Some(parameters_of(declared)?.len()),
        _ => None,
    };
    let mut text = spot.text.clone();
    for call in &spot.calls {
        let missing = needed(call).unwrap_or(0).saturating_sub(call.arguments);
        text.insert_str(call.end, &", .".repeat(missing));
    }
    text
}

/// A rule that uses a declaration on every element, for one that no rule uses yet.
fn use_everywhere(declared: &Declaration) -> String {
    let name = &declared.name.text;
    let dots = |count: usize| vec!["."; count].join(", ");
    let statement = match &declared.definition {
        Definition::Function { parameters, .. } => {
            format!("assert {name}({})", dots(parameters.len()))
        }
        Definition::Template { parameters, .. } => {
            format!("apply {name}({})", dots(parameters.len()))
        }
        _ => format!("assert ${name}"),
    };
    on_every_element(&statement)
}

fn on_every_element(statement: &str) -> String {
    let kinds = Vec::from_iter(Kind::names()).join(", ");
    rule(&kinds, &format!("for //* {{ {statement} }}"))
}

fn rule(kinds: &str, statement: &str) -> String {
    format!("rule {PROBE} MAY '' {{ in {kinds} {statement} }}")
}
