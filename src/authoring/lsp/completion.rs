//! What can be written at the cursor.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::cursor::Cursor;
use super::search::entries_in;
use super::steps::possible_names;
use super::subject::signature_of;
use crate::language::atomic::AtomicType;
use crate::language::compile::{
    Builtin, ProfileStore, Rule, Sort, StoreEntry, Visible, known_names,
};
use crate::language::syntax::{Axis, Definition, Role, Span};
use crate::read::documents::Kind;

/// The protocol's numbers for kinds of completion.
#[derive(Clone, Copy)]
enum Icon {
    Method = 2,
    Function = 3,
    Field = 5,
    Variable = 6,
    Class = 7,
    Module = 9,
    Property = 10,
    Keyword = 14,
    File = 17,
    Reference = 18,
    Folder = 19,
    Operator = 24,
}

/// The offers so far, the likeliest first.
struct Offers<'c> {
    cursor: &'c Cursor<'c>,
    /// What each replaces.
    range: Value,
    items: Vec<Value>,
    /// Whether more is offered once a letter is typed.
    is_incomplete: bool,
}

pub(super) fn answer(cursor: &Cursor<'_>) -> Option<Value> {
    let typed = Span {
        start: cursor.word.start,
        end: cursor.offset,
    };
    let mut offers = Offers {
        cursor,
        range: cursor.request.buffer.range(typed),
        items: Vec::new(),
        is_incomplete: false,
    };
    match cursor.role() {
        Role::Step => offers.add_step(),
        Role::Variable => offers.add_variables(),
        Role::Type => offers.add_types(),
        Role::Kind => offers.add_kinds(),
        Role::Template => offers.add_declared(Sort::Template, "", Icon::Method),
        Role::Profile => offers.add_profiles(),
        Role::Ancestor => offers.add_ancestors(),
        Role::InheritedRule => offers.add_rules(|rule| rule.history[0].layer != cursor.home.layer),
        Role::AnyRule => offers.add_rules(|_| true),
        Role::Check(id) => offers.add_checks(id),
        Role::Declaration {
            keyword,
            is_override: true,
        } => offers.add_inherited(keyword),
        Role::File(start) => offers.add_files(*start),
        Role::Declaration { .. } | Role::NewRule | Role::Literal | Role::Other => {}
    }
    for keyword in cursor.item.keywords(&cursor.text()[typed.start..typed.end]) {
        offers.add(keyword, Icon::Keyword, "");
    }
    Some(json!({ "isIncomplete": offers.is_incomplete, "items": offers.items }))
}

impl Offers<'_> {
    fn add(&mut self, label: &str, icon: Icon, detail: &str) -> &mut Value {
        let mut item = json!({
            "label": label,
            "kind": icon as u8,
            "sortText": format!("{:05}", self.items.len()),
            "textEdit": { "range": self.range, "newText": label },
        });
        if !detail.is_empty() {
            item["detail"] = detail.into();
        }
        self.items.push_mut(item)
    }

    fn add_step(&mut self) {
        let cursor = self.cursor;
        let before = cursor.text()[..cursor.word.start].trim_end();
        let has_axis = before.ends_with("::") || !cursor.sigil().is_empty();
        let follows_slash = before.ends_with('/');
        let names = possible_names(cursor).unwrap_or_default();
        for name in &names.elements {
            self.add(name, Icon::Field, "element");
        }
        if !before.ends_with("::") {
            self.add_attributes(&names.attributes, "@");
        } else if before.trim_end_matches([':', ' ']).ends_with("attribute") {
            self.add_attributes(&names.attributes, "");
        }
        if has_axis {
            return;
        }
        if !follows_slash {
            self.add_variables();
        } else if cursor.offset == cursor.word.start {
            // Calls and axes are rare here, and would bury the names.
            self.is_incomplete = true;
            return;
        }
        self.add_declared(Sort::Function, "", Icon::Function);
        self.add_built_in(Builtin::functions(), Sort::Function, "", Icon::Function);
        for (axis, _) in Axis::NAMES {
            self.add(&format!("{axis}::"), Icon::Operator, "axis");
        }
    }

    /// One in a namespace is left out unless the profile has a prefix for that.
    fn add_attributes(&mut self, attributes: &BTreeSet<(&str, &str)>, sigil: &str) {
        let cursor = self.cursor;
        for (namespace, local) in attributes {
            let binds_it = |one: &&Visible<'_>| matches!(&one.declaration.definition, Definition::Namespace(uri) if uri == namespace);
            let label = match cursor.declarations(Sort::Prefix).find(binds_it) {
                _ if namespace.is_empty() => format!("{sigil}{local}"),
                Some(prefix) => format!("{sigil}{}:{local}", prefix.declaration.name.text),
                None => continue,
            };
            self.add(&label, Icon::Property, "attribute");
        }
    }

    fn add_variables(&mut self) {
        let locals = self.cursor.spot.iter().flat_map(|spot| &spot.locals);
        for name in BTreeSet::from_iter(locals.map(|local| &local.text)) {
            self.add(&format!("${name}"), Icon::Variable, "");
        }
        self.add_declared(Sort::Variable, "$", Icon::Variable);
        self.add_built_in(Builtin::variables(), Sort::Variable, "$", Icon::Variable);
    }

    fn add_declared(&mut self, sort: Sort, sigil: &str, icon: Icon) {
        for declared in self.cursor.declarations(sort) {
            self.add_declaration(declared, sigil, icon);
        }
    }

    fn add_declaration(&mut self, declared: &Visible<'_>, sigil: &str, icon: Icon) {
        let keyword = || declared.declaration.definition.keyword().to_owned();
        let label = format!("{sigil}{}", declared.declaration.name.text);
        self.add(
            &label,
            icon,
            &signature_of(declared).unwrap_or_else(keyword),
        );
    }

    fn add_built_in(
        &mut self,
        all: impl Iterator<Item = &'static Builtin>,
        sort: Sort,
        sigil: &str,
        icon: Icon,
    ) {
        for built_in in all {
            if self.cursor.declaration(sort, built_in.name).is_none() {
                let item = self.add(
                    &format!("{sigil}{}", built_in.name),
                    icon,
                    &built_in.signature(),
                );
                item["documentation"] = built_in.summary.into();
            }
        }
    }

    /// The declarations that an `override` with this keyword can change.
    fn add_inherited(&mut self, keyword: &str) {
        let cursor = self.cursor;
        for declared in &cursor.visible {
            let is_inherited = declared.history[0].layer != cursor.home.layer;
            if is_inherited && declared.declaration.definition.keyword() == keyword {
                self.add_declaration(declared, cursor.sigil(), Icon::Reference);
            }
        }
    }

    fn add_types(&mut self) {
        for name in AtomicType::names() {
            self.add(&format!("xs:{name}"), Icon::Class, "");
        }
    }

    fn add_kinds(&mut self) {
        self.add_declared(Sort::Kind, "", Icon::Module);
        for name in Kind::names() {
            self.add(name, Icon::Module, "");
        }
    }

    fn add_profiles(&mut self) {
        for name in known_names(&self.cursor.request.workspace.options()) {
            self.add(&name, Icon::Module, "");
        }
    }

    fn add_ancestors(&mut self) {
        let home = self.cursor.home;
        let layers = &home.draft.profile.layers;
        for ancestor in layers[home.layer].lineage.range(..home.layer).rev() {
            self.add(
                &layers[*ancestor].name,
                Icon::Module,
                &layers[*ancestor].title,
            );
        }
    }

    fn add_rules(&mut self, is_fit: impl Fn(&Rule) -> bool) {
        for rule in &self.cursor.home.draft.profile.rules {
            if is_fit(rule) {
                self.add(
                    &rule.id,
                    Icon::Reference,
                    &format!("{} {}", rule.level, rule.title),
                );
            }
        }
    }

    fn add_checks(&mut self, id: &str) {
        for name in self
            .cursor
            .rule(id)
            .iter()
            .flat_map(|rule| &rule.check_names)
        {
            self.add(name, Icon::Reference, "");
        }
    }

    /// The entries of the folder that the path so far names. It starts at `start`.
    fn add_files(&mut self, start: usize) {
        let cursor = self.cursor;
        let buffer = cursor.request.buffer;
        let typed = cursor.text().get(start..cursor.offset).unwrap_or_default();
        let way = typed.trim_end_matches(|last| last != '/');
        self.range = buffer.range(Span {
            start: start + way.len(),
            end: cursor.offset,
        });
        let files = &cursor.request.workspace.files;
        let folder = buffer.path.parent().unwrap_or(Path::new("")).join(way);
        for entry in entries_in(&folder, files)
            .iter()
            .filter(|entry| **entry != buffer.path)
        {
            let icon = match files.entry(entry) {
                Some(StoreEntry::Folder) => Icon::Folder,
                _ => Icon::File,
            };
            self.add(
                &entry.file_name().unwrap_or_default().to_string_lossy(),
                icon,
                "",
            );
        }
    }
}
