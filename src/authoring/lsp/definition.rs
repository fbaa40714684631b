//! Where a name is declared.

use serde_json::{Value, json};

use super::cursor::Cursor;
use super::protocol::range;
use super::subject::Subject;
use crate::language::compile::{MAIN_FILE, ProfileStore, StoreEntry, Touch, Verb};
use crate::language::syntax::{Site, Span};

pub(super) fn answer(cursor: &Cursor<'_>) -> Option<Value> {
    let workspace = cursor.request.workspace;
    let buffer = cursor.request.buffer;
    let site = match cursor.subject()? {
        Subject::BuiltIn(_) => return None,
        Subject::Local(name) => {
            return Some(json!({ "uri": buffer.uri, "range": buffer.range(name.span) }));
        }
        Subject::File(path) => {
            let file = match workspace.files.entry(&path)? {
                StoreEntry::File => path,
                StoreEntry::Folder => path.join(MAIN_FILE),
            };
            return Some(
                json!({ "uri": workspace.uri_of_path(&file), "range": range("", Span::default()) }),
            );
        }
        Subject::Layer(layer) => layer.site.clone()?,
        Subject::Declared(declared) => last_statement(declared.history.iter(), cursor)?,
        Subject::Rule(rule) => {
            let writes_body = |touch: &&Touch| matches!(touch.verb, Verb::Define | Verb::Replace);
            last_statement(rule.history.iter().filter(writes_body), cursor)?
        }
    };
    let site = site.origin();
    let uri = workspace.uri_of_source(&site.file, cursor.home.draft);
    Some(json!({ "uri": uri, "range": range(site.file.text(), site.span) }))
}

/// The name in the last of these items. From that very name, the way leads to the one before.
fn last_statement<'t>(
    history: impl Iterator<Item = &'t Touch>,
    cursor: &Cursor<'_>,
) -> Option<Site> {
    let profile = &cursor.home.draft.profile;
    let names = history.filter_map(|touch| {
        Some(
            touch
                .site
                .file
                .site(profile.item_of(touch)?.kind.name()?.span),
        )
    });
    let is_at_cursor = |name: &Site| name.span == cursor.word && name.file.text() == cursor.text();
    names.max_by_key(|name| !is_at_cursor(name))
}
