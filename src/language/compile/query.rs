//! Expressions that stand alone, such as the XPath of a test's patch, compiled in the scope of a
//! profile.

use super::diagnostic::{CompileError, Diagnostic, Diagnostics};
use super::ir::{Expr, Program};
use super::lower::Lowerer;
use super::profile::{CompileOptions, Profile};
use super::scope::{Scopes, Sort};
use crate::language::syntax::{Definition, SourceFile, Span, parse_expression};
use crate::read::documents::Kind;

pub(crate) struct Query {
    pub expression: Expr,
    pub program: Program,
    /// The documents that it is meant for.
    pub kinds: Vec<Kind>,
    pub warnings: Vec<Diagnostic>,
}

impl Profile {
    /// Compiles an expression that may use the profile's prefixes, values and functions.
    pub fn query(&self, text: &str, options: &CompileOptions) -> Result<Query, CompileError> {
        self.query_in(text, None, options)
    }

    /// The same for documents of a kind, with a warning for each name that they do not have.
    pub fn query_in(
        &self,
        text: &str,
        kind: Option<&str>,
        options: &CompileOptions,
    ) -> Result<Query, CompileError> {
        // The expression is the user's, though it stands in the profile's layer.
        let options = &CompileOptions {
            doubts_built_ins: true,
            ..options.clone()
        };
        let file = SourceFile::new("expression", text.to_owned());
        let parsed = parse_expression(text, options.limits.expression_depth)
            .map_err(|error| CompileError::of_syntax(&file, [error]))?;
        let scopes = self.scopes();
        let top = self.layers.len() - 1;
        let mut diagnostics = Diagnostics::default();
        let mut lowerer = Lowerer::new(&scopes, top, options, &mut diagnostics);
        let kinds = kind.map(|name| {
            let frame = lowerer.frame(top, &SourceFile::new("kind", name.to_owned()));
            lowerer.kinds(
                name,
                &frame,
                Span {
                    start: 0,
                    end: name.len(),
                },
            )
        });
        let mut frame = lowerer.frame(top, &file);
        let expression = lowerer.planned(&parsed, &mut frame, false);
        let program = lowerer.finish();
        let kinds = kinds.unwrap_or_default();
        if !kinds.is_empty() {
            super::warnings::check_expression(
                &expression,
                &kinds,
                &file,
                &program,
                &mut diagnostics,
            );
        }
        diagnostics.finish().map(|warnings| Query {
            expression,
            program,
            kinds,
            warnings,
        })
    }

    /// The namespace that a prefix stands for in the profile's own layer.
    pub fn namespace(&self, prefix: &str) -> Option<String> {
        let scopes = self.scopes();
        let top = self.layers.len() - 1;
        let symbol = scopes.find(top, Sort::Prefix, prefix).ok()??;
        match &scopes.bindings[top]
            .get(&symbol)?
            .value
            .declaration
            .definition
        {
            Definition::Namespace(uri) => Some(uri.clone()),
            _ => None,
        }
    }

    /// Whatever there is to say about the declarations was said when the profile was compiled.
    pub(super) fn scopes(&self) -> Scopes<'_> {
        Scopes::new(&self.layers, &mut Diagnostics::default())
    }
}
