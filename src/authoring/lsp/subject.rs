//! What the word at the cursor names.

use std::path::PathBuf;

use super::cursor::Cursor;
use crate::language::compile::{Builtin, Layer, Rule, Sort, Visible};
use crate::language::syntax::{Definition, Role, Word};

pub(super) enum Subject<'c> {
    BuiltIn(&'static Builtin),
    Declared(&'c Visible<'c>),
    /// A variable of the item, where it is bound.
    Local(&'c Word),
    Rule(&'c Rule),
    Layer(&'c Layer),
    File(PathBuf),
}

impl Cursor<'_> {
    pub fn subject(&self) -> Option<Subject<'_>> {
        let name = self.name();
        let declared = |sort| self.declaration(sort, name).map(Subject::Declared);
        match self.role() {
            Role::Step => self.subject_of_step(),
            Role::Variable => {
                let locals = &self.spot.as_ref()?.locals;
                let local = locals.iter().rfind(|local| local.text == name);
                let built_in = || Builtin::variable_named(name).map(Subject::BuiltIn);
                local
                    .map(Subject::Local)
                    .or_else(|| declared(Sort::Variable))
                    .or_else(built_in)
            }
            Role::Kind => declared(Sort::Kind),
            Role::Template => declared(Sort::Template),
            Role::Declaration { keyword, .. } => {
                let mut named = self
                    .visible
                    .iter()
                    .filter(|one| one.declaration.name.text == name);
                named
                    .find(|one| one.declaration.definition.keyword() == keyword)
                    .map(Subject::Declared)
            }
            Role::NewRule | Role::InheritedRule | Role::AnyRule => {
                self.rule(name).map(Subject::Rule)
            }
            Role::Check(id) => self.rule(id).map(Subject::Rule),
            Role::Profile | Role::Ancestor => {
                let mut layers = self.home.draft.profile.layers.iter();
                layers.find(|layer| layer.name == name).map(Subject::Layer)
            }
            Role::File(start) => {
                let quote = self.text().get(start - 1..*start)?;
                let path = self.text()[*start..].split(quote).next()?;
                Some(Subject::File(self.request.buffer.path.parent()?.join(path)))
            }
            Role::Type | Role::Literal | Role::Other => None,
        }
    }

    fn subject_of_step(&self) -> Option<Subject<'_>> {
        if self.text()[self.word.end..].trim_start().starts_with('(') {
            return self.callee(self.name(), false);
        }
        let (prefix, _) = self.name().split_once(':')?;
        self.declaration(Sort::Prefix, prefix)
            .map(Subject::Declared)
    }

    /// The function or template of a name. A profile's own hides a built-in one.
    pub fn callee(&self, name: &str, is_template: bool) -> Option<Subject<'_>> {
        if is_template {
            return self
                .declaration(Sort::Template, name)
                .map(Subject::Declared);
        }
        match self.declaration(Sort::Function, name) {
            Some(declared) => Some(Subject::Declared(declared)),
            None => Builtin::function_named(name.trim_start_matches("fn:")).map(Subject::BuiltIn),
        }
    }
}

/// Those of a function or a template.
pub(super) fn parameters_of<'v>(declared: &Visible<'v>) -> Option<&'v [Word]> {
    match &declared.declaration.definition {
        Definition::Function { parameters, .. } | Definition::Template { parameters, .. } => {
            Some(parameters)
        }
        _ => None,
    }
}

/// Such as `is-blank($text)`.
pub(super) fn signature_of(declared: &Visible<'_>) -> Option<String> {
    let parameters = parameters_of(declared)?.iter();
    let listed = Vec::from_iter(parameters.map(|name| format!("${}", name.text)));
    Some(format!(
        "{}({})",
        declared.declaration.name.text,
        listed.join(", ")
    ))
}
