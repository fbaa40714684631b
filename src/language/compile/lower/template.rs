//! Expands templates where they are applied, so that later stages see plain statements.

use super::statement::Body;
use super::{Lookup, Lowerer};
use crate::language::compile::ir::{Statement, Type};
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::{Sort, Symbol};
use crate::language::syntax::{self, Apply, Definition, Level, Site, Span, Word};

/// The most text that the templates of one profile may expand to. Templates that each apply the
/// next one twice would otherwise double the work with every step.
const MOST_MEBIBYTES: usize = 2;
const MOST_BYTES: usize = MOST_MEBIBYTES << 20;

/// No variable has this name, so a local that bears it holds its slot and cannot be read.
pub(super) const HIDDEN: &str = "";

/// An `apply` that is being expanded.
pub(super) struct Application<'l> {
    pub template: Symbol<'l>,
    pub name: Option<&'l str>,
    pub site: Site,
    /// The text of each argument, by the slot of its parameter.
    pub arguments: Vec<(usize, Site)>,
}

impl<'l> Lowerer<'l, '_> {
    /// A block that names the arguments and then has the template's statements.
    pub(super) fn apply(
        &mut self,
        apply: &'l Apply,
        span: Span,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Option<Statement> {
        let outer = body.frame.locals.len();
        let mut statements = Vec::new();
        let mut arguments = Vec::new();
        for argument in &apply.arguments {
            let (value, depends) = self.traced(argument, body, is_repeated);
            body.damage.set_local(body.frame.locals.len(), depends);
            arguments.push((body.frame.locals.len(), body.text_of(&value, argument.span)));
            body.frame.locals.push((HIDDEN, value.ty));
            statements.push(Statement::Let(value));
        }
        let template = self.applicable(apply, body);
        if let Some(template) = template {
            body.applications.push(Application {
                template,
                name: apply.name.as_ref().map(|name| name.text.as_str()),
                site: body.frame.file.site(span),
                arguments,
            });
            // A template's help hides that of the templates that it applies.
            let mut open = body.applications.iter();
            let help = open.find_map(|open| self.help_of(open.template));
            body.helps.extend(help);
            statements.extend(self.expand(template, body, is_repeated));
            body.applications.pop();
        }
        body.frame.locals.truncate(outer);
        body.has_effect |= template.is_none();
        template.map(|_| Statement::block(statements))
    }

    /// Compiles a template that no rule applies, for the sake of its errors.
    pub(super) fn unapplied_template(&mut self, template: Symbol<'l>) {
        let version = &self.scopes.bindings[self.top][&template];
        let frame = self.frame(version.last_layer(), version.value.file);
        let mut body = Body::new(frame, Level::Must, &[]);
        let count = self.parts_of(template).0.len();
        body.frame.locals.resize(count, (HIDDEN, Type::Any));
        body.applications.push(Application {
            template,
            name: None,
            site: version.value.site(),
            arguments: Vec::new(),
        });
        self.expand(template, &mut body, true);
    }

    /// The template, unless there is a reason not to expand it, which is then reported.
    fn applicable(&mut self, apply: &'l Apply, body: &Body<'l, '_>) -> Option<Symbol<'l>> {
        let name = &apply.template;
        let frame = &body.frame;
        let template = match self.find(Sort::Template, &name.text, frame, name.span) {
            Lookup::Found(template, _) => template,
            Lookup::Undeclared => {
                self.report_unknown(Sort::Template, &name.text, &[], frame, name.span);
                return None;
            }
            Lookup::Reported => return None,
        };
        let count = self.parts_of(template).0.len();
        self.check_count(name, count..=count, apply.arguments.len(), None, frame)?;
        if self.expanded > MOST_BYTES {
            return None;
        }
        let history = &self.scopes.bindings[self.top][&template].history;
        self.expanded += history.last().map_or(0, |last| last.site.text().len());
        let open = body.applications.iter().map(|open| open.template);
        let cycle: Vec<_> = open.skip_while(|open| *open != template).collect();
        let problem = if self.expanded > MOST_BYTES {
            Problem::TemplatesTooLarge {
                mebibytes: MOST_MEBIBYTES,
            }
        } else if !cycle.is_empty() {
            let chain = cycle.iter().chain([&template]);
            Problem::TemplateCycle {
                chain: chain.map(|link| link.name.to_owned()).collect(),
            }
        } else if body.depth > self.options.limits.expression_depth {
            Problem::TooDeep
        } else {
            return Some(template);
        };
        self.report(problem, frame, name.span);
        None
    }

    /// The template's statements, in the scope and mode of the layer that wrote them. The last
    /// locals are its arguments, and it sees no others.
    fn expand(
        &mut self,
        template: Symbol<'l>,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Vec<Statement> {
        let version = &self.scopes.bindings[self.top][&template];
        let (parameters, written) = self.parts_of(template);
        if !body.templates.contains(&version.value.site()) {
            body.templates.push(version.value.site());
        }
        let mut inner = self.frame(version.last_layer(), version.value.file);
        let hidden = std::iter::repeat_n(HIDDEN, body.frame.locals.len() - parameters.len());
        let names = hidden.chain(parameters.iter().map(|name| name.text.as_str()));
        inner.locals = names
            .zip(body.frame.locals.iter().map(|(_, ty)| *ty))
            .collect();
        inner.uses = std::mem::take(&mut body.frame.uses);
        let outer = std::mem::replace(&mut body.frame, inner);
        let statements = self.block(written, body, is_repeated);
        body.frame.uses = std::mem::replace(&mut body.frame, outer).uses;
        statements
    }

    /// A template's parameters and statements.
    fn parts_of(&self, template: Symbol<'l>) -> (&'l [Word], &'l [syntax::Statement]) {
        match &self.scopes.bindings[self.top][&template]
            .value
            .declaration
            .definition
        {
            Definition::Template {
                parameters, body, ..
            } => (parameters, body),
            _ => (&[], &[]),
        }
    }

    fn help_of(&self, template: Symbol<'l>) -> Option<&'l str> {
        let binding = &self.scopes.bindings[self.top][&template].value;
        match &binding.declaration.definition {
            Definition::Template { help, .. } => help.as_deref(),
            _ => None,
        }
    }
}
