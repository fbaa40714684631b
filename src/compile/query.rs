//! Expressions that stand alone, such as the XPath of a test's patch, compiled in the scope of a profile.

use super::diagnostic::{CompileError, Diagnostics};
use super::ir::{Expr, Program};
use super::lower::{Frame, Lowerer};
use super::problem::Problem;
use super::profile::{CompileOptions, Profile};
use super::scope::{Scopes, Sort};
use crate::syntax::{Definition, SourceFile, SyntaxError, parse_expression};

pub(crate) struct Query {
    pub expression: Expr,
    pub program: Program,
}

impl Profile {
    /// Compiles an expression that may use the profile's prefixes, values and functions.
    pub fn query(&self, text: &str, options: &CompileOptions) -> Result<Query, CompileError> {
        let file = SourceFile::new("expression", text.to_owned());
        let parsed = parse_expression(text, options.limits.expression_depth).map_err(|error| {
            let SyntaxError { message, span, help } = error;
            let diagnostic =
                super::Diagnostic { problem: Problem::Syntax { message, help }, site: Some(file.site(span)) };
            CompileError { diagnostics: vec![diagnostic] }
        })?;
        let (scopes, top, mut diagnostics) = (self.scopes(), self.layers.len() - 1, Diagnostics::default());
        let mut lowerer = Lowerer::new(&scopes, top, options, &mut diagnostics);
        let expression = lowerer.planned(&parsed, &mut Frame::new(top, &file), false);
        let program = lowerer.finish();
        diagnostics.finish().map(|_| Query { expression, program })
    }

    /// The namespace that a prefix stands for in the profile's own layer.
    pub fn namespace(&self, prefix: &str) -> Option<String> {
        let (scopes, top) = (self.scopes(), self.layers.len() - 1);
        let symbol = scopes.find(top, Sort::Prefix, prefix).ok()??;
        match &scopes.bindings[top].get(&symbol)?.value.declaration.definition {
            Definition::Namespace(uri) => Some(uri.clone()),
            _ => None,
        }
    }

    /// Whatever there is to say about the declarations was said when the profile was compiled.
    fn scopes(&self) -> Scopes<'_> {
        Scopes::new(&self.layers, &mut Diagnostics::default())
    }
}
