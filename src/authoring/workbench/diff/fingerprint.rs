//! Text that is the same for two rules if they check the same.
//!
//! It is made from compiled expressions, so layout, prefixes and abbreviations are gone. Messages
//! and the places of findings are left out. A named value or function stands as what it is, so its
//! name does not count.

use crate::language::atomic::Mode;
use indexmap::{IndexMap, IndexSet};
use sha2::{Digest, Sha256};

use crate::base::stack::on_enough_stack;
use crate::language::compile::Rule;
use crate::language::compile::ir::{Check, Expr, Namespace, Op, Program, Statement, Step, Test};
use crate::language::syntax::{Binder, Operator};
use crate::read::documents::Kind;

pub(super) struct Fingerprinter<'p> {
    program: &'p Program,
    /// Whether a declaration stands as its name rather than as its body.
    is_shallow: bool,
    /// The declarations that were met, with their number of arguments and their fingerprint.
    pub reached: IndexMap<usize, (usize, String)>,
    /// The namespaces and declared kinds that were met.
    pub bindings: IndexSet<String>,
    pub checks: Vec<&'p Check>,
    locals: Vec<String>,
    /// How many loops and quantifiers are open.
    depth: usize,
}

impl<'p> Fingerprinter<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (reached, bindings, checks, locals) = Default::default();
        Self {
            program,
            is_shallow: false,
            reached,
            bindings,
            checks,
            locals,
            depth: 0,
        }
    }

    /// Of a declaration's own text, without that of the declarations that it uses.
    pub fn shallow(program: &'p Program, function: usize, arity: usize) -> String {
        Self {
            is_shallow: true,
            ..Self::new(program)
        }
        .body(function, arity)
    }

    pub fn rule(&mut self, rule: &'p Rule) -> String {
        let sections = rule.sections.iter().map(|section| {
            let mut counts = String::new();
            for (kind, count) in &section.counts {
                let text = format!("document {} {count}", kind.name());
                counts += &digest(&(self.kinds(std::slice::from_ref(kind)) + &count.to_string()));
                self.bindings.insert(text);
            }
            format!(
                "in {}{counts} {}",
                self.kinds(&section.kinds),
                self.block(&section.statements)
            )
        });
        format!("{} {}", rule.manual.is_some(), sections.collect::<String>())
    }

    fn block(&mut self, statements: &'p [Statement]) -> String {
        let outer = self.locals.len();
        let text: String = statements
            .iter()
            .map(|statement| self.statement(statement))
            .collect();
        self.locals.truncate(outer);
        format!("{{{text}}}")
    }

    fn statement(&mut self, statement: &'p Statement) -> String {
        match statement {
            Statement::For {
                is_named,
                items,
                body,
            } => {
                format!(
                    "for {is_named} {} {}",
                    self.unordered(items),
                    self.looped(*is_named, |inner| inner.block(body))
                )
            }
            Statement::When { condition, body } => {
                let condition = self.expression(condition);
                format!(
                    "when {condition} {};",
                    body.as_ref()
                        .map(|body| self.block(body))
                        .unwrap_or_default()
                )
            }
            // It counts where it is used, so one that only serves a message does not.
            Statement::Let(value) => {
                let value = digest(&self.expression(value));
                self.locals.push(format!("let{}:{value}", self.depth));
                String::new()
            }
            Statement::Manual(_) => "manual;".to_owned(),
            Statement::Check(check) => {
                self.checks.push(check);
                format!(
                    "check {} {:?} {};",
                    check.is_required,
                    check.cardinality,
                    self.expression(&check.test)
                )
            }
        }
    }

    fn looped(&mut self, is_named: bool, inner: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.locals.len();
        self.locals
            .extend(is_named.then(|| format!("item{}", self.depth)));
        self.depth += 1;
        let text = inner(self);
        self.depth -= 1;
        self.locals.truncate(outer);
        text
    }

    fn kinds(&mut self, kinds: &[Kind]) -> String {
        let name = |kind: &Kind| match kind {
            Kind::Declared(declared) => {
                let mut globs = declared.globs.clone();
                globs.sort();
                let namespace = declared
                    .namespace
                    .as_ref()
                    .map(|uri| format!(" namespace \"{uri}\""));
                let text = format!(
                    "document \"{}\"{}",
                    globs.join("\", \""),
                    namespace.unwrap_or_default()
                );
                self.bindings.insert(text.clone());
                text
            }
            built_in => built_in.name().to_owned(),
        };
        let mut names: Vec<String> = kinds.iter().map(name).collect();
        names.sort();
        format!("{names:?}")
    }

    fn expression(&mut self, expression: &'p Expr) -> String {
        if let Some(values) = self.constants(expression) {
            return format!("{:?}{values:?}", expression.ty);
        }
        let text = on_enough_stack(|| self.operation(&expression.op));
        match expression.mode {
            Mode::Compatible => text,
            Mode::Exact => format!("exact {text}"),
        }
    }

    /// Where the order of a list of strings cannot matter.
    fn unordered(&mut self, expression: &'p Expr) -> String {
        let Some(mut values) = self.constants(expression) else {
            return self.expression(expression);
        };
        values.sort_unstable();
        format!("{values:?}")
    }

    /// The strings that an expression lists, however it names and groups them.
    fn constants(&mut self, expression: &'p Expr) -> Option<Vec<&'p str>> {
        match &expression.op {
            Op::String(text) => Some(vec![text]),
            Op::Vocabulary(values) => Some(values.iter().map(|value| &**value).collect()),
            Op::Sequence(items) => Some(
                items
                    .iter()
                    .map(|item| self.constants(item))
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
            ),
            Op::Global(function) if !self.is_shallow => {
                self.declaration(*function, 0);
                self.constants(&self.program.functions[*function].body)
            }
            _ => None,
        }
    }

    fn all(&mut self, expressions: impl IntoIterator<Item = &'p Expr>) -> String {
        format!(
            "({})",
            expressions
                .into_iter()
                .map(|one| self.expression(one))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    fn operation(&mut self, op: &'p Op) -> String {
        match op {
            Op::String(_)
            | Op::Number(_)
            | Op::Boolean(_)
            | Op::Constant(_)
            | Op::Vocabulary(_)
            | Op::Context
            | Op::Root => {
                format!("{op:?}")
            }
            Op::Local(slot) => self.locals.get(*slot).cloned().unwrap_or_default(),
            Op::Global(function) => match &self.program.functions[*function].body.op {
                number @ Op::Number(_) if !self.is_shallow => {
                    self.declaration(*function, 0);
                    self.operation(number)
                }
                _ => format!("${}", self.declaration(*function, 0)),
            },
            Op::Call {
                function,
                arguments,
            } => self.declaration(*function, arguments.len()) + &self.all(arguments),
            Op::Builtin {
                function,
                arguments,
            } => format!("{}{}", function.name, self.all(arguments)),
            Op::Documents { kinds, files } => format!(
                "documents{}{}",
                self.kinds(kinds),
                self.all(files.as_deref())
            ),
            Op::FilesOf(kinds) => format!("files-of{}", self.kinds(kinds)),
            Op::Sequence(items) => self.all(items),
            Op::Unary(unary, operand) => format!("{unary:?}{}", self.all([&**operand])),
            Op::Binary(operator @ Operator::Compare(_), sides) => {
                format!(
                    "{operator:?}({}, {})",
                    self.unordered(&sides[0]),
                    self.unordered(&sides[1])
                )
            }
            Op::Binary(operator, sides) => format!("{operator:?}{}", self.all(&**sides)),
            Op::If(parts) => format!("if{}", self.all(&**parts)),
            Op::Bind {
                binder,
                items,
                body,
            } => {
                let items = match binder {
                    Binder::Some | Binder::Every => self.unordered(items),
                    Binder::For | Binder::Let => self.expression(items),
                };
                let body = self.looped(true, |inner| inner.expression(body));
                format!("{binder:?}({items}, {body})")
            }
            Op::Filter { items, predicates }
            | Op::Join {
                items, predicates, ..
            } => {
                format!("filter{}{}", self.all([&**items]), self.all(predicates))
            }
            Op::Path { start, steps } => self.path(start.as_deref(), steps),
            Op::Memo { start, steps, .. } => self.path(Some(start), steps),
            Op::Cached { value, .. } => self.expression(value),
        }
    }

    fn path(&mut self, start: Option<&'p Expr>, steps: &'p [Step]) -> String {
        let start = self.all(start);
        let steps = steps.iter().map(|step| match step {
            Step::Axis {
                axis,
                test,
                predicates,
                ..
            } => {
                if let Test::Name {
                    namespace: Namespace::Uri(uri),
                    ..
                } = test
                {
                    self.bindings.insert(format!("namespace \"{uri}\""));
                }
                format!("/{axis:?} {test:?}{}", self.all(predicates))
            }
            Step::Map(each) => format!("/{}", self.all([each])),
            Step::Each(each) => format!("!{}", self.all([each])),
        });
        format!("path{start}({})", steps.collect::<String>())
    }

    fn declaration(&mut self, function: usize, arity: usize) -> String {
        if self.is_shallow {
            return format!("`{}`", self.program.functions[function].name);
        }
        if let Some((_, known)) = self.reached.get(&function) {
            return known.clone();
        }
        // Until its body is done, a function that calls itself knows itself by how many others are
        // under way.
        let under_way = self
            .reached
            .values()
            .filter(|(_, text)| text.starts_with('^'))
            .count();
        self.reached
            .insert(function, (arity, format!("^{under_way}")));
        let text = digest(&self.body(function, arity));
        self.reached.insert(function, (arity, text.clone()));
        text
    }

    fn body(&mut self, function: usize, arity: usize) -> String {
        let parameters = (0..arity).map(|index| format!("argument{index}")).collect();
        let outer = (
            std::mem::replace(&mut self.locals, parameters),
            std::mem::take(&mut self.depth),
        );
        let text = self.expression(&self.program.functions[function].body);
        (self.locals, self.depth) = outer;
        text
    }
}

fn digest(text: &str) -> String {
    hex::encode(Sha256::digest(text))
}
