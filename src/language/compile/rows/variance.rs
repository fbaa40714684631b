//! Works out how the value of an expression can differ between the rows of one table.

use foldhash::HashMap;

use crate::base::stack::on_enough_stack;
use crate::language::compile::ir::{Expr, Namespace, Op, Program, Step, Test, Type, Unary};
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{Axis, Binder, Operator};
use crate::read::siard::rows::{ROW, TABLE_ATTRIBUTES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variance {
    /// The same for all rows, and no node of a row.
    Fixed,
    /// The root of the row's tree for all rows, or nothing for all.
    Root,
    /// As `Root`, for the `row` element.
    Row,
    /// As `Root`, for an attribute that tells the row's table.
    Heading,
    /// Any nodes of the row's tree.
    InRow,
    Unknown,
}

impl Variance {
    /// Whether the number of its items, and so its truth, is the same for all rows.
    pub fn is_steady(self) -> bool {
        !matches!(self, Self::InRow | Self::Unknown)
    }

    pub fn has_fixed_text(self) -> bool {
        matches!(self, Self::Fixed | Self::Heading)
    }

    fn is_in_row(self) -> bool {
        !matches!(self, Self::Fixed | Self::Unknown)
    }

    /// What is known of a value that is some part of this one, or is one of several like it.
    pub fn blurred(self) -> Self {
        if self.is_in_row() {
            Self::InRow
        } else {
            Self::Unknown
        }
    }

    fn blurred_unless(self, is_kept: bool) -> Self {
        if is_kept { self } else { self.blurred() }
    }

    fn fixed_if(is_fixed: bool) -> Self {
        Self::Fixed.blurred_unless(is_fixed)
    }
}

/// The variance of all that an expression can refer to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Scope {
    pub item: Variance,
    pub root: Variance,
    pub current: Variance,
    pub locals: Vec<Variance>,
}

impl Scope {
    /// Where a rule and a top-level value start.
    pub const TOP: Self = Self {
        item: Variance::Root,
        root: Variance::Root,
        current: Variance::Root,
        locals: Vec::new(),
    };

    /// With these items as the context, all taken together. Strings keep the outer root.
    pub fn over(&self, items: Variance, ty: Type) -> Self {
        let root = match ty {
            _ if items.is_in_row() => Variance::Root,
            Type::Nodes => items,
            Type::Any => {
                Variance::fixed_if(items == Variance::Fixed && self.root == Variance::Fixed)
            }
            _ => self.root,
        };
        Self {
            item: items,
            root,
            ..self.clone()
        }
    }

    /// With any one of these items as the context. A row has only one root and one `row` element.
    pub fn on_each(&self, items: Variance, ty: Type) -> Self {
        self.over(
            items.blurred_unless(matches!(items, Variance::Root | Variance::Row)),
            ty,
        )
    }

    pub fn with_local(&self, local: Variance) -> Self {
        let mut scope = self.clone();
        scope.locals.push(local);
        scope
    }
}

pub(super) struct Analysis<'p> {
    program: &'p Program,
    calls: HashMap<(usize, Scope), Variance>,
}

impl<'p> Analysis<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            calls: HashMap::default(),
        }
    }

    /// How many the profile has.
    pub fn functions(&self) -> usize {
        self.program.functions.len()
    }

    pub fn of(&mut self, expression: &Expr, scope: &Scope) -> Variance {
        on_enough_stack(|| self.operation(&expression.op, scope))
    }

    fn operation(&mut self, op: &Op, scope: &Scope) -> Variance {
        let is_fixed = |variance| variance == Variance::Fixed;
        match op {
            Op::String(_)
            | Op::Number(_)
            | Op::Boolean(_)
            | Op::Constant(_)
            | Op::Vocabulary(_)
            | Op::FilesOf(_) => Variance::Fixed,
            Op::Local(slot) => scope
                .locals
                .get(*slot)
                .copied()
                .unwrap_or(Variance::Unknown),
            Op::Context => scope.item,
            Op::Root => scope.root,
            Op::Global(function) => self.call(*function, Scope::TOP),
            Op::Call {
                function,
                arguments,
            } => {
                let locals = arguments
                    .iter()
                    .map(|argument| self.of(argument, scope))
                    .collect();
                self.call(*function, Scope { locals, ..*scope })
            }
            Op::Builtin {
                function,
                arguments,
            } => self.builtin(function, arguments, scope),
            Op::Documents { files, .. } => {
                Variance::fixed_if(self.all(files.as_deref(), scope, is_fixed))
            }
            Op::Sequence(items) => Variance::fixed_if(self.all(items, scope, is_fixed)),
            Op::Unary(Unary::Treat(_), operand) => {
                Variance::fixed_if(is_fixed(self.of(operand, scope)))
            }
            Op::Unary(_, operand) => Variance::fixed_if(self.of(operand, scope).has_fixed_text()),
            Op::Binary(operator, sides) => {
                let suffices = match operator {
                    Operator::And | Operator::Or => Variance::is_steady,
                    Operator::Compare(_) | Operator::CompareValues(_) | Operator::Arithmetic(_) => {
                        Variance::has_fixed_text
                    }
                    _ => is_fixed,
                };
                Variance::fixed_if(self.all(&sides[..], scope, suffices))
            }
            Op::If(parts) => Variance::fixed_if(
                self.of(&parts[0], scope).is_steady() && self.all(&parts[1..], scope, is_fixed),
            ),
            Op::Bind {
                binder,
                items,
                body,
            } => {
                let items = self.of(items, scope);
                let body = self.of(body, &scope.with_local(items));
                let suffices = match binder {
                    Binder::Some | Binder::Every => body.is_steady(),
                    Binder::For | Binder::Let => is_fixed(body),
                };
                Variance::fixed_if(items.is_steady() && suffices)
            }
            Op::Filter { items, predicates }
            | Op::Join {
                items, predicates, ..
            } => {
                let all = self.of(items, scope);
                all.blurred_unless(self.all(
                    predicates,
                    &scope.over(all, items.ty),
                    Variance::is_steady,
                ))
            }
            Op::Path { start: None, steps } => self.steps((scope.item, Type::Any), steps, scope),
            Op::Path {
                start: Some(start),
                steps,
            }
            | Op::Memo { start, steps, .. } => {
                let start = (self.of(start, scope), start.ty);
                self.steps(start, steps, scope)
            }
            Op::Cached { value, .. } => self.of(value, scope),
        }
    }

    fn all<'e>(
        &mut self,
        expressions: impl IntoIterator<Item = &'e Expr>,
        scope: &Scope,
        suffices: fn(Variance) -> bool,
    ) -> bool {
        expressions
            .into_iter()
            .all(|expression| suffices(self.of(expression, scope)))
    }

    fn call(&mut self, function: usize, scope: Scope) -> Variance {
        let key = (function, scope);
        if let Some(variance) = self.calls.get(&key) {
            return *variance;
        }
        // What a recursive call finds here.
        self.calls.insert(key.clone(), Variance::Unknown);
        let variance = self.of(&self.program.functions[function].body, &key.1);
        self.calls.insert(key, variance);
        variance
    }

    fn builtin(&mut self, function: &Builtin, arguments: &[Expr], scope: &Scope) -> Variance {
        let given: Vec<Variance> = arguments
            .iter()
            .map(|argument| self.of(argument, scope))
            .collect();
        let reads_only_text = !function.returns.may_be(Type::Nodes)
            && !function
                .parameters
                .iter()
                .any(|parameter| parameter.ty.takes_only_nodes());
        let suffices = |given: &Variance| {
            *given == Variance::Fixed || reads_only_text && given.has_fixed_text()
        };
        match function.id {
            BuiltinId::Current => scope.current,
            BuiltinId::Rows => Variance::fixed_if(given.iter().all(|given| given.has_fixed_text())),
            _ if function.tests_presence => {
                Variance::fixed_if(given.iter().all(|given| given.is_steady()))
            }
            _ if function.needs.item || function.needs.root || function.needs.current => {
                Variance::Unknown
            }
            _ if function.needs.position => Variance::fixed_if(scope.item == Variance::Fixed),
            _ => Variance::fixed_if(given.iter().all(suffices)),
        }
    }

    fn steps(&mut self, start: (Variance, Type), steps: &[Step], scope: &Scope) -> Variance {
        steps
            .iter()
            .fold(start, |items, step| {
                (self.step(items, step, scope), step.result())
            })
            .0
    }

    pub fn step(&mut self, (items, ty): (Variance, Type), step: &Step, scope: &Scope) -> Variance {
        match step {
            Step::Map(each) | Step::Each(each) => self
                .of(each, &scope.over(items, ty))
                .blurred_unless(items.is_steady()),
            Step::Axis {
                axis,
                test,
                predicates,
                ..
            } => {
                let reached = along(items, *axis, test);
                reached.blurred_unless(self.all(
                    predicates,
                    &scope.over(reached, Type::Nodes),
                    Variance::is_steady,
                ))
            }
        }
    }
}

/// What a step reaches before its predicates.
pub(super) fn along(start: Variance, axis: Axis, test: &Test) -> Variance {
    let is_named = |names: &[&str]| match test {
        Test::Name {
            namespace: Namespace::Unprefixed,
            local: Some(local),
        } => names.contains(&&**local),
        _ => false,
    };
    match (start, axis) {
        (Variance::Fixed, _) => Variance::Fixed,
        (Variance::Root, Axis::Child) => Variance::Row,
        (Variance::Root, Axis::Descendant) if is_named(&[ROW]) => Variance::Row,
        (Variance::Row, Axis::Attribute) if is_named(&TABLE_ATTRIBUTES) => Variance::Heading,
        _ => start.blurred(),
    }
}

#[cfg(test)]
mod tests {
    use super::Variance::{Fixed, Heading, InRow, Row, Unknown};
    use super::*;
    use crate::language::compile::ir::Statement;
    use crate::language::compile::{CompileOptions, Profile};

    #[test]
    fn only_what_every_row_of_a_table_shares_is_fixed() {
        let cases = [
            ("$package//file/@name", Fixed),
            ("tokenize(lines(resolve('codes.txt')))", Fixed),
            (
                "$metadata//table[name = $table]/columns/column[last()]",
                Fixed,
            ),
            ("concat(/*/@schema, '.', $table) = 'A.B'", Fixed),
            ("exists(//row[@table = 'B'])", Fixed),
            ("rows(/row/@schema, 'CODE')/cell[@name = 'K']", Fixed),
            ("rows('S', /row/cell)", Unknown),
            ("/row[starts-with(@table, 'B')]", Row),
            ("$table", Heading),
            ("$table/..", InRow),
            ("/row[@number = 1]", InRow),
            ("/row/cell", InRow),
            ("string(/row)", Unknown),
            ("line($table)", Unknown),
            ("$metadata//column[name = current()//@name]", Unknown),
            ("('a', 'b')[. = /row/cell]", Unknown),
        ];
        let checks: String = cases
            .iter()
            .map(|(text, _)| format!("assert {text}\n"))
            .collect();
        let text = format!(
            "profile p \"t\" let $table = /row/@table let $metadata = documents('siard-metadata', file-of(/))
             rule R MUST \"t\" {{ in siard-row {checks} }}"
        );
        let file = tempfile::Builder::new()
            .suffix(".rules")
            .tempfile()
            .unwrap();
        std::fs::write(&file, text).unwrap();
        let profile =
            Profile::load(&[file.path().to_str().unwrap()], &CompileOptions::default()).unwrap();
        for ((text, expected), statement) in
            cases.iter().zip(&profile.rules[0].sections[0].statements)
        {
            let Statement::Check(check) = statement else {
                panic!("{text}")
            };
            assert_eq!(
                Analysis::new(&profile.program).of(&check.test, &Scope::TOP),
                *expected,
                "{text}"
            );
        }
    }
}
