//! The rules and declarations of a buffer.

use serde_json::{Value, json};

use super::Request;
use crate::language::syntax::{Definition, Item, ItemKind};

/// The protocol's numbers for kinds of symbol.
#[derive(Clone, Copy)]
enum Icon {
    File = 1,
    Module = 2,
    Namespace = 3,
    Class = 5,
    Method = 6,
    Property = 7,
    Enum = 10,
    Function = 12,
    Variable = 13,
    Event = 24,
}

pub(super) fn answer(request: &Request<'_>) -> Value {
    request
        .buffer
        .items
        .iter()
        .filter_map(|item| symbol(item, request))
        .collect()
}

fn symbol(item: &Item, request: &Request<'_>) -> Option<Value> {
    let name = item.kind.name()?;
    let (icon, detail) = match &item.kind {
        ItemKind::Profile { title, .. } => (Icon::Module, title.clone()),
        ItemKind::Rule(rule) | ItemKind::Replace(rule) => {
            (Icon::Class, format!("{} {}", rule.level, rule.title))
        }
        ItemKind::Override(_) => (Icon::Class, "override".to_owned()),
        ItemKind::Disable { .. } => (Icon::Class, "disable".to_owned()),
        ItemKind::Cause(_) => (Icon::Event, "cause".to_owned()),
        ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) => (
            icon_of(&declared.definition),
            declared.definition.keyword().to_owned(),
        ),
        _ => return None,
    };
    let buffer = request.buffer;
    let mut symbol = json!({ "name": name.text, "kind": icon as u8 });
    if request.abilities.nested_symbols {
        symbol["detail"] = detail.into();
        symbol["range"] = buffer.range(item.span);
        symbol["selectionRange"] = buffer.range(name.span);
    } else {
        symbol["location"] = json!({ "uri": buffer.uri, "range": buffer.range(item.span) });
    }
    Some(symbol)
}

fn icon_of(definition: &Definition) -> Icon {
    match definition {
        Definition::Namespace(_) => Icon::Namespace,
        Definition::Document { .. } => Icon::File,
        Definition::Vocabulary { .. } => Icon::Enum,
        Definition::Param(_) => Icon::Property,
        Definition::Let(_) => Icon::Variable,
        Definition::Function { .. } => Icon::Function,
        Definition::Template { .. } => Icon::Method,
    }
}
