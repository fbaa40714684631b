//! Resolves names and checks types, turning syntax into compiled expressions.

mod call;
mod cause;
mod check;
mod damage;
mod expression;
mod global;
mod kind;
mod rule;
mod statement;
mod template;
mod types;

use crate::language::atomic::Mode;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::diagnostic::Diagnostics;
use super::ir::{Program, Type, Uses};
use super::load::LayerId;
use super::optimise::Optimiser;
use super::outline::Declared;
use super::problem::Problem;
use super::profile::CompileOptions;
use super::scope::{Binding, Scopes, Sort, Symbol};
use crate::language::syntax::{SourceFile, Span};
use crate::read::documents::Kind;
use crate::read::siard::data::TypeBounds;

/// Compiles the expressions of one merged profile.
pub(super) struct Lowerer<'l, 'c> {
    scopes: &'c Scopes<'l>,
    /// The layer whose overrides hold.
    top: LayerId,
    options: &'c CompileOptions,
    diagnostics: &'c mut Diagnostics,
    program: Program,
    optimiser: Optimiser,
    globals: HashMap<Symbol<'l>, global::Progress>,
    kinds: HashMap<Symbol<'l>, Kind>,
    used: HashSet<Symbol<'l>>,
    /// For each function that has been asked about, whether it leads to a call of `xml-error`.
    reach_xml_error: HashMap<usize, bool>,
    /// The bytes of all the templates that have been applied, each time counted.
    expanded: usize,
}

/// The rule or declaration that an expression is written in.
pub(super) struct Frame<'l> {
    layer: LayerId,
    mode: Mode,
    file: Arc<SourceFile>,
    locals: Vec<(&'l str, Type)>,
    pub uses: Uses,
}

impl<'l, 'c> Lowerer<'l, 'c> {
    pub fn new(
        scopes: &'c Scopes<'l>,
        top: LayerId,
        options: &'c CompileOptions,
        diagnostics: &'c mut Diagnostics,
    ) -> Self {
        Self {
            scopes,
            top,
            options,
            diagnostics,
            program: Program::default(),
            optimiser: Optimiser::new(!options.plain_evaluation),
            globals: HashMap::default(),
            kinds: HashMap::default(),
            used: HashSet::default(),
            reach_xml_error: HashMap::default(),
            expanded: 0,
        }
    }

    pub fn frame(&self, layer: LayerId, file: &Arc<SourceFile>) -> Frame<'l> {
        Frame {
            layer,
            mode: self.scopes.layers[layer].mode(),
            file: Arc::clone(file),
            locals: Vec::new(),
            uses: Uses::default(),
        }
    }

    pub fn finish(self) -> Program {
        Program {
            slots: self.optimiser.slots,
            is_optimised: self.optimiser.is_on,
            ..self.program
        }
    }

    /// Every declaration, and whether what has been compiled so far uses it.
    pub fn declarations(&self) -> Vec<Declared> {
        let declarations = self.scopes.bindings[self.top]
            .iter()
            .map(|(symbol, version)| Declared {
                keyword: version.value.declaration.definition.keyword(),
                name: symbol.name.to_owned(),
                layer: version.last_layer(),
                site: version.value.site(),
                item: version
                    .history
                    .last()
                    .map_or_else(|| version.value.site(), |last| last.site.clone()),
                is_used: self.used.contains(symbol) || TypeBounds::is_param(symbol.name),
            });
        declarations.collect()
    }

    fn report(&mut self, problem: Problem, frame: &Frame<'l>, span: Span) {
        self.diagnostics.add(problem, frame.file.site(span));
    }

    /// The declaration that a name means here, with what the top layer binds it to.
    fn find(&mut self, sort: Sort, name: &'l str, frame: &Frame<'l>, span: Span) -> Lookup<'l, 'c> {
        match self.scopes.find(frame.layer, sort, name) {
            Ok(symbol) => {
                self.used.extend(symbol);
                match symbol
                    .and_then(|symbol| Some((symbol, self.scopes.bindings[self.top].get(&symbol)?)))
                {
                    Some((symbol, version)) => Lookup::Found(symbol, &version.value),
                    None => Lookup::Undeclared,
                }
            }
            Err(problem) => {
                self.report(problem, frame, span);
                Lookup::Reported
            }
        }
    }

    fn report_unknown(
        &mut self,
        sort: Sort,
        name: &str,
        built_in: &[&str],
        frame: &Frame<'l>,
        span: Span,
    ) {
        let problem = self.scopes.unknown(frame.layer, sort, name, built_in);
        self.report(problem, frame, span);
    }
}

enum Lookup<'l, 'c> {
    Found(Symbol<'l>, &'c Binding<'l>),
    Undeclared,
    Reported,
}
