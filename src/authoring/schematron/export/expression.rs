//! Compiled expressions as XPath 3.0. A function's body is put in at each call, so every value has
//! a known type.

use foldhash::HashMap;

use super::prefixes::Prefixes;
use super::term::{Form, Shape, Term, Translated, lack, literal};
use crate::base::stack::on_enough_stack;
use crate::language::compile::ir::{Expr, Op, Program, Unary};
use crate::language::syntax::{Arithmetic, Binder, Comparison, Operator};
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
    /// The shape of the context item.
    pub item: Shape,
    pub has_position: bool,
    /// The variable for the node of the innermost `for`.
    pub current: String,
    pub is_message: bool,
}

impl Scope {
    pub fn at_root() -> Self {
        Self {
            locals: Vec::new(),
            item: Shape::Node,
            has_position: false,
            current: ROOT.to_owned(),
            is_message: false,
        }
    }

    /// The scope in which each of the items is the context.
    pub fn over(&self, items: Shape) -> Translated<Self> {
        let item = if items.item()?.is_nodes() {
            Shape::Node
        } else {
            Shape::String
        };
        Ok(Self {
            item,
            has_position: true,
            ..self.clone()
        })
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
        on_enough_stack(|| match &expression.op {
            Op::String(text) => Term::string(text),
            Op::Number(number) => Ok(number_literal(*number)),
            Op::Boolean(truth) => Ok(Term::truth(*truth)),
            Op::Vocabulary(values) => vocabulary(values),
            Op::Local(slot) => scope.locals[*slot].clone(),
            Op::Global(index) => self.global(*index),
            Op::Context => Ok(Term::new(".", scope.item, Form::Primary)),
            Op::Root => Ok(root()),
            Op::Call {
                function,
                arguments,
            } => self.call(*function, arguments, scope),
            Op::Builtin {
                function,
                arguments,
            } => self.builtin(function.name, arguments, scope),
            Op::Documents { kinds, files } if self.is_this_document(kinds, files.as_deref()) => {
                Ok(root())
            }
            Op::Documents { .. } | Op::FilesOf(_) => lack("other documents"),
            Op::Sequence(items) => Ok(sequence(&self.all(items, scope)?)),
            Op::Unary(Unary::Minus, operand) => {
                let operand = self.translate(operand, scope)?.number();
                Ok(Term::new(
                    format!("-{}", operand.operand()),
                    operand.shape,
                    Form::Loose,
                ))
            }
            Op::Binary(operator, sides) => self.binary(*operator, sides, scope),
            Op::If(parts) => self.choice(parts, scope),
            Op::Bind {
                binder: binder @ (Binder::Some | Binder::Every),
                items,
                body,
            } => self.quantified(*binder == Binder::Every, items, body, scope),
            Op::Bind { .. } | Op::Unary(..) | Op::Constant(_) => lack("typed values"),
            Op::Filter { items, predicates } => self.filter(items, predicates, scope),
            Op::Path { start, steps } => self.path(start.as_deref(), steps, scope),
            _ => lack("a profile that is compiled without the optimiser"),
        })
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
                if function.name == "file-of" && matches!(arguments[..], [Expr { op: Op::Root, .. }]))
        };
        kinds == std::slice::from_ref(self.kind)
            && files.map_or(*self.kind == Kind::PackageMets, is_own_file)
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3], scope: &Scope) -> Translated {
        let condition = self.translate(condition, scope)?;
        if let Some(truth) = condition.known_truth() {
            return self.translate(if truth { then } else { otherwise }, scope);
        }
        let mut then = self.translate(then, scope)?;
        let mut otherwise = self.translate(otherwise, scope)?;
        let shape = match (then.shape, otherwise.shape) {
            (one, other) if one == other => one,
            (one, other) if one.is_nodes() && other.is_nodes() => Shape::Nodes,
            (one, other) if one.is_number() && other.is_number() => Shape::Double,
            (one, other)
                if [one, other]
                    .iter()
                    .any(|it| it.is_number() || *it == Shape::Boolean) =>
            {
                return lack(super::term::MIXED);
            }
            _ => {
                then = then.texts();
                otherwise = otherwise.texts();
                Shape::Mixed
            }
        };
        let xpath = format!(
            "if ({}) then {} else {}",
            condition.condition()?.xpath,
            then.xpath,
            otherwise.xpath
        );
        Ok(Term::new(xpath, shape, Form::Loose))
    }

    fn quantified(
        &mut self,
        is_every: bool,
        items: &Expr,
        condition: &Expr,
        scope: &Scope,
    ) -> Translated {
        let items = self.translate(items, scope)?;
        let variable = self.new_local();
        let mut inner = scope.clone();
        inner
            .locals
            .push(Ok(Term::new(&variable, items.shape.item()?, Form::Atom)));
        let condition = self.translate(condition, &inner)?.condition()?.xpath;
        let quantifier = if is_every { "every" } else { "some" };
        let xpath = format!(
            "{quantifier} {variable} in {} satisfies {condition}",
            items.operand()
        );
        Ok(Term::new(xpath, Shape::Boolean, Form::Loose))
    }

    fn binary(&mut self, operator: Operator, sides: &[Expr; 2], scope: &Scope) -> Translated {
        if operator == Operator::Is && is_folder_and_package(sides) {
            match self.kind {
                Kind::PackageMets => return Ok(Term::truth(true)),
                Kind::RepresentationMets => return Ok(Term::truth(false)),
                _ => {}
            }
        }
        let left = self.translate(&sides[0], scope)?;
        if let (Operator::And | Operator::Or, Some(truth)) = (operator, left.known_truth()) {
            let is_settled = truth == (operator == Operator::Or);
            return if is_settled {
                Ok(Term::truth(truth))
            } else {
                self.translate(&sides[1], scope)?.boolean()
            };
        }
        let right = self.translate(&sides[1], scope)?;
        let (left, right, shape) = match operator {
            Operator::And | Operator::Or => (
                left.condition()?.operand(),
                right.condition()?.operand(),
                Shape::Boolean,
            ),
            Operator::Compare(comparison) => {
                let (left, right) = comparable(comparison, &left, &right)?;
                (left, right, Shape::Boolean)
            }
            Operator::Is => return Ok(same_node(left.nodes()?, right.nodes()?)),
            Operator::Arithmetic(operation) => {
                let left = left.number();
                let right = right.number();
                match (operation, left.shape, right.shape) {
                    // Dividing an integer by zero is an error.
                    (Arithmetic::Divide | Arithmetic::Modulo, ..) => (
                        left.inside("number", Shape::Double).xpath,
                        right.operand(),
                        Shape::Double,
                    ),
                    (_, Shape::Integer, Shape::Integer) => {
                        (left.operand(), right.operand(), Shape::Integer)
                    }
                    _ => (left.operand(), right.operand(), Shape::Double),
                }
            }
            Operator::Union | Operator::Intersect | Operator::Except => (
                left.nodes()?.operand(),
                right.nodes()?.operand(),
                Shape::Nodes,
            ),
            _ => return lack(format!("`{}`", operator.spelling())),
        };
        let spelling = operator.spelling();
        Ok(Term::new(
            format!("{left} {spelling} {right}"),
            shape,
            Form::Loose,
        ))
    }
}

pub(super) fn root() -> Term {
    Term::new(ROOT, Shape::Node, Form::Atom)
}

/// `$folder is $package` tells the package METS from the others, which the kind does as well.
fn is_folder_and_package(sides: &[Expr; 2]) -> bool {
    let names = sides.each_ref().map(|side| {
        if let Op::Builtin { function, .. } = &side.op {
            function.name
        } else {
            ""
        }
    });
    matches!(names, ["folder", "package"] | ["package", "folder"])
}

/// Both sides, converted to the type in which XPath 1.0 compares them.
fn comparable(comparison: Comparison, left: &Term, right: &Term) -> Translated<(String, String)> {
    let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    let has = |test: fn(Shape) -> bool| test(left.shape) || test(right.shape);
    if has(|shape| shape == Shape::Boolean)
        && (is_equality || !has(|it| it.is_number() || it == Shape::String))
    {
        Ok((left.boolean()?.operand(), right.boolean()?.operand()))
    } else if is_equality && !has(Shape::is_number) {
        Ok((left.operand(), right.operand()))
    } else {
        Ok((left.numbers(), right.numbers()))
    }
}

fn same_node(left: &Term, right: &Term) -> Term {
    let only = |side: &Term| format!("{}[last() = 1]", side.primary());
    Term::new(
        format!("exists({} intersect {})", only(left), only(right)),
        Shape::Boolean,
        Form::Primary,
    )
}

fn sequence(items: &[Term]) -> Term {
    let (parts, separator, shape): (Vec<String>, _, _) =
        if items.iter().all(|item| item.shape.is_nodes()) {
            (
                items.iter().map(Term::operand).collect(),
                " | ",
                Shape::Nodes,
            )
        } else {
            (
                items.iter().map(|item| item.texts().xpath).collect(),
                ", ",
                Shape::Strings,
            )
        };
    Term::new(format!("({})", parts.join(separator)), shape, Form::Primary)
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
    Ok(Term::new(xpath, Shape::Strings, Form::Primary))
}

fn number_literal(number: f64) -> Term {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let (xpath, shape) = match number {
        _ if number.is_infinite() => (
            format!("number('{}')", number.to_string().to_uppercase()),
            Shape::Double,
        ),
        _ if number.fract() == 0.0 && number.abs() < EXACT => (number.to_string(), Shape::Integer),
        _ => (format!("{number:e}"), Shape::Double),
    };
    Term::new(
        xpath,
        shape,
        if number.is_sign_negative() {
            Form::Loose
        } else {
            Form::Atom
        },
    )
}
