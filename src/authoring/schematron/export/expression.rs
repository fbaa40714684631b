//! Compiled expressions as XPath 3.0. A function's body is put in at each call, so every value has
//! a known type.

use foldhash::HashMap;

use super::prefixes::Prefixes;
use super::shape::{Item, Shape};
use super::term::{Form, Term, Translated, lack, literal};
use crate::base::stack::on_enough_stack;
use crate::language::atomic::{Atomic, AtomicType, Mode};
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Op, Program};
use crate::language::syntax::Binder;
use crate::read::documents::Kind;

/// The variable for the document's root, which `/` cannot reach while the context is a string.
pub(super) const ROOT: &str = "$_root";

/// Calls that are put in can multiply without bound.
const MOST_STEPS: usize = 200_000;

/// Some engines parse a sequence by recursion, so a longer vocabulary is written as one string.
const LONGEST_SEQUENCE: usize = 100;

/// What an expression can refer to.
#[derive(Clone)]
pub(super) struct Scope {
    /// A variable that cannot be exported hinders only what reads it.
    pub locals: Vec<Translated>,
    /// The context item.
    pub item: Item,
    pub has_position: bool,
    /// The variable for the node of the innermost `for`.
    pub current: String,
    pub is_message: bool,
}

impl Scope {
    pub fn at_root() -> Self {
        Self {
            locals: Vec::new(),
            item: Item::Node,
            has_position: false,
            current: ROOT.to_owned(),
            is_message: false,
        }
    }

    /// The scope in which each of the items is the context.
    pub fn over(&self, item: Item) -> Self {
        Self {
            item,
            has_position: true,
            ..self.clone()
        }
    }
}

/// A top-level value of the profile.
pub(super) struct Variable {
    /// With its `$`.
    pub name: String,
    pub xpath: String,
}

/// Translates for the documents of one kind.
pub(super) struct Translator<'p> {
    pub kind: &'p Kind,
    pub prefixes: &'p Prefixes<'p>,
    /// Each comes after those that it reads.
    pub variables: Vec<Variable>,
    program: &'p Program,
    globals: HashMap<usize, Translated>,
    calls: Vec<usize>,
    last_local: usize,
    steps: usize,
}

impl<'p> Translator<'p> {
    pub fn new(program: &'p Program, kind: &'p Kind, prefixes: &'p Prefixes<'p>) -> Self {
        let (variables, globals, calls) = Default::default();
        Self {
            kind,
            prefixes,
            variables,
            program,
            globals,
            calls,
            last_local: 0,
            steps: 0,
        }
    }

    pub fn start_section(&mut self) {
        self.last_local = 0;
        self.steps = 0;
    }

    pub fn new_local(&mut self) -> String {
        self.last_local += 1;
        format!("$_{}", self.last_local)
    }

    pub fn translate(&mut self, expression: &Expr, scope: &Scope) -> Translated {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return lack("more calls than can be written out");
        }
        let term = on_enough_stack(|| self.operation(expression, scope))?;
        Ok(Term {
            mode: expression.mode,
            ..term
        })
    }

    fn operation(&mut self, expression: &Expr, scope: &Scope) -> Translated {
        match &expression.op {
            Op::String(text) => Term::string(text),
            Op::Number(number) => Ok(number_literal(*number, expression.mode)),
            Op::Boolean(truth) => Ok(Term::truth(*truth)),
            Op::Constant(value) => constant(value),
            Op::Vocabulary(values) => vocabulary(values),
            Op::Local(slot) => scope.locals[*slot].clone(),
            Op::Global(index) => self.global(*index),
            Op::Context => Ok(Term::new(".", scope.item.one(), Form::Primary)),
            Op::Root => Ok(root()),
            Op::Call {
                function,
                arguments,
            } => self.call(*function, arguments, scope),
            Op::Builtin {
                function,
                arguments,
            } => self.builtin(function, arguments, expression.mode, scope),
            Op::Documents { kinds, files } if self.is_this_document(kinds, files.as_deref()) => {
                Ok(root())
            }
            Op::Documents { .. } | Op::FilesOf(_) => lack("other documents"),
            Op::Sequence(items) => Ok(sequence(&self.all(items, scope)?)),
            Op::Unary(operation, operand) => self.unary(operation, operand, scope),
            Op::Binary(operator, sides) => self.binary(*operator, sides, scope),
            Op::If(parts) => self.choice(parts, scope),
            Op::Bind {
                binder,
                items,
                body,
            } => self.bound(*binder, items, body, scope),
            Op::Filter { items, predicates } => self.filter(items, predicates, scope),
            Op::Path { start, steps } => self.path(start.as_deref(), steps, scope),
            _ => lack("a profile that is compiled without the optimiser"),
        }
    }

    pub fn all(&mut self, expressions: &[Expr], scope: &Scope) -> Translated<Vec<Term>> {
        expressions
            .iter()
            .map(|expression| self.translate(expression, scope))
            .collect()
    }

    /// Gives `body` a variable for a value that it reads more than once.
    pub fn sharing(&mut self, value: &Term, body: impl FnOnce(&str) -> Term) -> Term {
        let variable = self.new_local();
        body(&variable).given(&variable, &value.xpath)
    }

    fn global(&mut self, index: usize) -> Translated {
        if let Some(term) = self.globals.get(&index) {
            return term.clone();
        }
        let function = &self.program.functions[index];
        let term = self
            .translate(&function.body, &Scope::at_root())
            .map(|value| {
                // Layers can hide each other's names, and names with a leading `_` are the export's
                // own.
                let mut name = format!("${}", function.name);
                if name.starts_with("$_") || self.variables.iter().any(|other| other.name == name) {
                    name = format!("$_value-{index}");
                }
                let variable = value.named(&name);
                self.variables.push(Variable {
                    name,
                    xpath: value.xpath,
                });
                variable
            });
        self.globals.insert(index, term.clone());
        term
    }

    fn call(&mut self, index: usize, arguments: &[Expr], scope: &Scope) -> Translated {
        let function = &self.program.functions[index];
        let mut locals = Vec::new();
        let mut bindings = Vec::new();
        for argument in self.all(arguments, scope)? {
            if argument.form == Form::Atom {
                locals.push(Ok(argument));
            } else {
                let variable = self.new_local();
                locals.push(Ok(argument.named(&variable)));
                bindings.push((variable, argument.xpath));
            }
        }
        if self.calls.contains(&index) {
            return lack(format!("`{}`, which calls itself", function.name));
        }
        self.calls.push(index);
        let body = self.translate(
            &function.body,
            &Scope {
                locals,
                ..scope.clone()
            },
        );
        self.calls.pop();
        Ok(bindings
            .iter()
            .rfold(body?, |body, (variable, value)| body.given(variable, value)))
    }

    fn is_this_document(&self, kinds: &[Kind], files: Option<&Expr>) -> bool {
        let is_own_file = |files: &Expr| {
            matches!(&files.op, Op::Builtin { function, arguments }
                if function.id == BuiltinId::FileOf && matches!(arguments[..], [Expr { op: Op::Root, .. }]))
        };
        kinds == std::slice::from_ref(self.kind)
            && files.map_or(*self.kind == Kind::PackageMets, is_own_file)
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3], scope: &Scope) -> Translated {
        let condition = self.translate(condition, scope)?;
        if let Some(truth) = condition.known_truth() {
            return self.translate(if truth { then } else { otherwise }, scope);
        }
        let then = self.translate(then, scope)?;
        let otherwise = self.translate(otherwise, scope)?;
        let xpath = format!(
            "if ({}) then {} else {}",
            condition.condition()?.xpath,
            then.xpath,
            otherwise.xpath
        );
        Ok(Term::new(
            xpath,
            then.shape.or(otherwise.shape),
            Form::Loose,
        ))
    }

    fn bound(&mut self, binder: Binder, items: &Expr, body: &Expr, scope: &Scope) -> Translated {
        let items = self.translate(items, scope)?;
        let variable = self.new_local();
        let mut inner = scope.clone();
        inner.locals.push(Ok(match binder {
            Binder::Let => items.named(&variable),
            _ => Term::new(&variable, items.shape.item.one(), Form::Atom),
        }));
        let body = self.translate(body, &inner)?;
        let range = format!("{variable} in {}", items.operand());
        Ok(match binder {
            Binder::Let => body.given(&variable, &items.xpath),
            Binder::For => Term::new(
                format!("for {range} return {}", body.xpath),
                body.shape.for_each(items.shape),
                Form::Loose,
            ),
            Binder::Some => Term::test(format!(
                "some {range} satisfies {}",
                body.condition()?.xpath
            )),
            Binder::Every => Term::test(format!(
                "every {range} satisfies {}",
                body.condition()?.xpath
            )),
        })
    }
}

pub(super) fn root() -> Term {
    Term::new(ROOT, Item::Node.one(), Form::Atom)
}

fn sequence(items: &[Term]) -> Term {
    let parts: Vec<String> = items.iter().map(Term::operand).collect();
    let shape = items
        .iter()
        .map(|part| part.shape.item.many())
        .fold(Item::Nothing.optional(), Shape::or);
    Term::new(format!("({})", parts.join(", ")), shape, Form::Primary)
}

fn vocabulary(values: &[Box<str>]) -> Translated {
    let is_word = |value: &str| !value.is_empty() && !value.contains(' ');
    let xpath = if values.len() > LONGEST_SEQUENCE && values.iter().all(|value| is_word(value)) {
        format!("tokenize({}, ' ')", literal(&values.join(" "))?)
    } else {
        format!(
            "({})",
            values
                .iter()
                .map(|value| literal(value))
                .collect::<Translated<Vec<_>>>()?
                .join(", ")
        )
    };
    Ok(Term::new(xpath, Item::String.many(), Form::Primary))
}

fn number_literal(number: f64, mode: Mode) -> Term {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let is_whole = number.fract() == 0.0 && number.abs() < EXACT;
    let form = if number.is_sign_negative() {
        Form::Loose
    } else {
        Form::Atom
    };
    if !number.is_finite() {
        let xpath = format!("number('{}')", Atomic::Double(number).text(Mode::Exact));
        Term::new(xpath, Item::Double.one(), Form::Atom)
    } else if is_whole && mode == Mode::Compatible {
        Term::new(number.to_string(), Item::Integer.one(), form)
    } else {
        Term::new(format!("{number:e}"), Item::Double.one(), form)
    }
}

fn constant(value: &Atomic<'_>) -> Translated {
    let text = value.text(Mode::Exact);
    let xpath = match value {
        Atomic::Decimal(number, AtomicType::Integer) if number.is_sign_positive() => {
            text.into_owned()
        }
        Atomic::QName(name) => format!("QName({}, {})", literal(&name.namespace)?, literal(&text)?),
        _ => format!("{}({})", value.ty(), literal(&text)?),
    };
    Ok(Term::new(xpath, Item::of(value.ty()).one(), Form::Atom))
}
