//! The document kinds that rules and calls name.

use std::sync::Arc;

use globset::{GlobBuilder, GlobSetBuilder};

use super::{Frame, Lookup, Lowerer};
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::{Binding, Sort};
use crate::language::syntax::{Cardinality, Definition, Span};
use crate::read::documents::{DeclaredKind, Kind};

impl<'l> Lowerer<'l, '_> {
    /// The kinds that a name stands for; none if it is unknown.
    pub fn kinds(&mut self, name: &'l str, frame: &Frame<'l>, span: Span) -> Vec<Kind> {
        match self.find(Sort::Kind, name, frame, span) {
            Lookup::Found(symbol, binding) => {
                if !self.kinds.contains_key(&symbol) {
                    let kind = self.declared_kind(binding);
                    self.kinds.extend(kind.map(|kind| (symbol, kind)));
                }
                self.kinds.get(&symbol).cloned().into_iter().collect()
            }
            Lookup::Undeclared => Kind::named(name).map(<[Kind]>::to_vec).unwrap_or_else(|| {
                self.report_unknown(
                    Sort::Kind,
                    name,
                    &Kind::names().collect::<Vec<_>>(),
                    frame,
                    span,
                );
                Vec::new()
            }),
            Lookup::Reported => Vec::new(),
        }
    }

    /// How many files a kind must have, if its declaration says so.
    pub(super) fn count_of(&self, kind: &Kind) -> Option<Cardinality> {
        let (symbol, _) = self.kinds.iter().find(|(_, known)| *known == kind)?;
        match self.scopes.bindings[self.top][symbol]
            .value
            .declaration
            .definition
        {
            Definition::Document { count, .. } => count,
            _ => None,
        }
    }

    pub(super) fn declared_kind(&mut self, binding: &Binding<'l>) -> Option<Kind> {
        let Definition::Document {
            globs, namespace, ..
        } = &binding.declaration.definition
        else {
            return None;
        };
        let mut paths = GlobSetBuilder::new();
        for glob in globs {
            match GlobBuilder::new(glob.text.trim_start_matches("./"))
                .literal_separator(true)
                .backslash_escape(true)
                .build()
            {
                Ok(glob) => {
                    paths.add(glob);
                }
                Err(error) => {
                    let message =
                        format!("`{}` is not a path pattern: {}", glob.text, error.kind());
                    self.diagnostics.add(
                        Problem::BadArgument { message },
                        binding.file.site(glob.span),
                    );
                }
            }
        }
        let paths = paths.build().map_err(|error| {
            self.diagnostics.add(
                Problem::BadArgument {
                    message: error.to_string(),
                },
                binding.site(),
            );
        });
        let name = binding.name().text.clone();
        let globs = globs.iter().map(|glob| glob.text.clone()).collect();
        Some(Kind::Declared(Arc::new(DeclaredKind {
            name,
            globs,
            paths: paths.ok()?,
            namespace: namespace.clone(),
        })))
    }
}
