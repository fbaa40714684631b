//! Rewrites the rules on rows so that they do nothing for each row that could be done once for its
//! table.
//!
//! What is the same for all rows of a table gets a cache slot that depends on nothing, which is
//! right because an evaluator only ever sees the rows of one table. Each rule also gets a gate,
//! which tells the tables it leaves alone.

mod variance;

use foldhash::HashMap;

use self::variance::{Analysis, Scope, Variance, along};
use crate::base::stack::on_enough_stack;
use crate::language::compile::Profile;
use crate::language::compile::ir::{Expr, MessagePart, Needs, Op, Program, Statement, Step, Type};
use crate::language::syntax::Operator;
use crate::read::documents::Kind;

/// Past this many copies of functions, all calls share theirs.
const MOST_COPIES: usize = 512;

pub(crate) struct RowPlan {
    /// The profile's functions, followed by rewritten copies.
    pub program: Program,
    pub sections: Vec<RowSection>,
}

pub(crate) struct RowSection {
    /// An index into `Profile::rules`.
    pub rule: usize,
    pub statements: Vec<Statement>,
    /// Run on a row without cells, these reach a `manual` if any row of the table could reach a
    /// check.
    pub gate: Vec<Statement>,
}

impl RowPlan {
    pub fn new(profile: &Profile, rules: &[usize]) -> Self {
        let Program {
            functions, slots, ..
        } = &profile.program;
        let functions = if rules.is_empty() {
            Vec::new()
        } else {
            functions.clone()
        };
        let program = Program {
            functions,
            slots: *slots,
            is_optimised: profile.program.is_optimised,
            reads_formats: profile.program.reads_formats,
            ..Program::default()
        };
        let mut planner = Planner {
            program,
            analysis: Analysis::new(&profile.program),
            copies: HashMap::default(),
            copying: Vec::new(),
        };
        let mut sections = Vec::new();
        for &rule in rules {
            for section in profile.rules[rule]
                .sections
                .iter()
                .filter(|it| it.kinds.contains(&Kind::SiardRow))
            {
                let mut statements = section.statements.clone();
                let gate = planner.block(&mut statements, Scope::TOP, false);
                sections.push(RowSection {
                    rule,
                    statements,
                    gate,
                });
            }
        }
        Self {
            program: planner.program,
            sections,
        }
    }
}

struct Planner<'p> {
    program: Program,
    analysis: Analysis<'p>,
    /// The rewritten copy of a function, by the scope that it is called in.
    copies: HashMap<(usize, Scope), usize>,
    /// The functions whose copies for one call are being rewritten.
    copying: Vec<usize>,
}

impl Planner<'_> {
    /// Rewrites the statements and gives their gate. `is_repeated` says whether they can run twice
    /// for one row.
    fn block(
        &mut self,
        statements: &mut [Statement],
        mut scope: Scope,
        is_repeated: bool,
    ) -> Vec<Statement> {
        statements
            .iter_mut()
            .map(|statement| self.statement(statement, &mut scope, is_repeated))
            .collect()
    }

    fn statement(
        &mut self,
        statement: &mut Statement,
        scope: &mut Scope,
        is_repeated: bool,
    ) -> Statement {
        let reached = || Statement::Manual(String::new());
        match statement {
            Statement::For {
                is_named,
                items,
                body,
            } => {
                let guard = self.guard(items, scope);
                let variance = self.rewrite(items, scope, is_repeated);
                let is_once = matches!(variance, Variance::Root | Variance::Row);
                let mut inner = scope.on_each(variance, items.ty);
                inner.current = inner.item;
                inner.locals.extend(is_named.then_some(inner.item));
                let gate = self.block(body, inner, is_repeated || !is_once);
                if is_once {
                    Statement::For {
                        is_named: *is_named,
                        items: guard,
                        body: gate,
                    }
                } else {
                    let condition = if items.ty == Type::Nodes {
                        guard
                    } else {
                        always()
                    };
                    Statement::When {
                        condition,
                        body: Some(vec![reached()]),
                    }
                }
            }
            Statement::When { condition, body } => {
                let guard = self.guard(condition, scope);
                self.rewrite(condition, scope, is_repeated);
                let body = body
                    .as_mut()
                    .map(|body| self.block(body, scope.clone(), is_repeated));
                Statement::When {
                    condition: guard,
                    body,
                }
            }
            Statement::Let(value) => {
                let written = value.clone();
                let variance = self.rewrite(value, scope, is_repeated);
                scope.locals.push(variance);
                Statement::Let(if variance.is_steady() {
                    written
                } else {
                    always()
                })
            }
            Statement::Check(check) => {
                let inserted = check
                    .message
                    .iter_mut()
                    .flatten()
                    .filter_map(|part| match part {
                        MessagePart::Value(value) => Some(value),
                        MessagePart::Text(_) => None,
                    });
                self.rewrite_all(
                    inserted.chain(&mut check.places).chain([&mut check.test]),
                    scope,
                    is_repeated,
                );
                reached()
            }
            Statement::Manual(_) => reached(),
        }
    }

    /// As much of the expression as the table decides. Where that is false or empty, so is the
    /// whole.
    fn guard(&mut self, expression: &Expr, scope: &Scope) -> Expr {
        if self.analysis.of(expression, scope).is_steady() {
            return expression.clone();
        }
        let (start, steps) = match &expression.op {
            Op::Cached { value, .. } => return self.guard(value, scope),
            Op::Filter { items, .. } if items.ty == Type::Nodes => return self.guard(items, scope),
            Op::Binary(Operator::And, sides) => {
                return on_enough_stack(|| self.guard(&sides[0], scope));
            }
            Op::Path { start: None, steps } => (&Expr::context(), steps),
            Op::Path {
                start: Some(start),
                steps,
            }
            | Op::Memo { start, steps, .. } => (&**start, steps),
            _ => return always(),
        };
        let mut items = (self.analysis.of(start, scope), start.ty);
        if !items.0.is_steady() {
            return always();
        }
        let steady = steps.iter().take_while(|step| {
            items = (self.analysis.step(items, step, scope), step.result());
            items.0.is_steady() && matches!(step, Step::Axis { .. })
        });
        let steady: Vec<Step> = steady.cloned().collect();
        if steady.is_empty() {
            always()
        } else {
            Expr::path(Some(start.clone()), steady)
        }
    }

    fn rewrite_all<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e mut Expr>,
        scope: &Scope,
        is_repeated: bool,
    ) {
        for expression in all {
            self.rewrite(expression, scope, is_repeated);
        }
    }

    fn rewrite(&mut self, expression: &mut Expr, scope: &Scope, is_repeated: bool) -> Variance {
        let variance = self.analysis.of(expression, scope);
        match &mut expression.op {
            Op::String(_) | Op::Number(_) | Op::Boolean(_) | Op::Constant(_) | Op::Local(_) => {}
            _ if variance == Variance::Fixed => {
                let slot = self.program.slots;
                let outline = expression.with_op(Op::Context);
                let value = Box::new(std::mem::replace(expression, always()));
                *expression = Expr {
                    op: Op::Cached { slot, value },
                    needs: Needs::NOTHING,
                    ..outline
                };
                self.program.slots += 1;
            }
            // To keep a value that the row needs only once would just take time.
            Op::Cached { value, .. } if !is_repeated => {
                *expression = std::mem::replace(&mut **value, always());
                self.rewrite(expression, scope, false);
            }
            op => on_enough_stack(|| self.rewrite_parts(op, scope, is_repeated)),
        }
        variance
    }

    fn rewrite_parts(&mut self, op: &mut Op, scope: &Scope, is_repeated: bool) {
        match op {
            Op::String(_) | Op::Number(_) | Op::Boolean(_) | Op::Vocabulary(_) | Op::FilesOf(_) => {
            }
            Op::Constant(_) | Op::Local(_) | Op::Context | Op::Root => {}
            Op::Global(function) => *function = self.copy(*function, Scope::TOP),
            Op::Call {
                function,
                arguments,
            } => {
                let locals = arguments
                    .iter_mut()
                    .map(|one| self.rewrite(one, scope, is_repeated))
                    .collect();
                *function = self.copy_for_call(*function, Scope { locals, ..*scope });
            }
            Op::Builtin {
                arguments: parts, ..
            }
            | Op::Sequence(parts) => self.rewrite_all(parts, scope, is_repeated),
            Op::Documents { files, .. } => {
                self.rewrite_all(files.as_deref_mut(), scope, is_repeated)
            }
            Op::Unary(_, operand) => self.rewrite_all([&mut **operand], scope, is_repeated),
            Op::Cached { value, .. } => self.rewrite_all([&mut **value], scope, false),
            Op::Binary(_, sides) => self.rewrite_all(&mut sides[..], scope, is_repeated),
            Op::If(parts) => self.rewrite_all(&mut parts[..], scope, is_repeated),
            Op::Bind { items, body, .. } => {
                let item = self.rewrite(items, scope, is_repeated).blurred();
                self.rewrite(body, &scope.with_local(item), true);
            }
            Op::Filter { items, predicates }
            | Op::Join {
                items, predicates, ..
            } => {
                let inner = scope.on_each(self.rewrite(items, scope, is_repeated), items.ty);
                self.rewrite_all(predicates, &inner, true);
            }
            Op::Path { start: None, steps } => {
                self.rewrite_steps((scope.item, Type::Any), steps, scope)
            }
            Op::Path {
                start: Some(start),
                steps,
            }
            | Op::Memo { start, steps, .. } => {
                self.split_off_fixed_steps(start, steps, scope);
                let start = (self.rewrite(start, scope, is_repeated), start.ty);
                self.rewrite_steps(start, steps, scope);
            }
        }
    }

    /// In `$metadata//column[name = $cell]`, the way to the columns is the same for all rows.
    fn split_off_fixed_steps(&mut self, start: &mut Expr, steps: &mut Vec<Step>, scope: &Scope) {
        if self.analysis.of(start, scope) != Variance::Fixed {
            return;
        }
        let mut ty = start.ty;
        let is_fixed = |step: &&Step| {
            let items = (Variance::Fixed, std::mem::replace(&mut ty, step.result()));
            self.analysis.step(items, step, scope) == Variance::Fixed
        };
        let count = steps.iter().take_while(is_fixed).count();
        *start = Expr::path(
            Some(std::mem::replace(start, always())),
            steps.drain(..count).collect(),
        );
    }

    fn rewrite_steps(&mut self, mut items: (Variance, Type), steps: &mut [Step], scope: &Scope) {
        for step in steps {
            let (from, ty) = items;
            items = (self.analysis.step(items, step, scope), step.result());
            match step {
                Step::Map(each) | Step::Each(each) => {
                    self.rewrite_all([each], &scope.on_each(from, ty), true)
                }
                Step::Axis {
                    axis,
                    test,
                    predicates,
                    ..
                } => {
                    self.rewrite_all(
                        predicates,
                        &scope.on_each(along(from, *axis, test), Type::Nodes),
                        true,
                    );
                }
            }
        }
    }

    /// With a copy of its own, what follows from a call's fixed arguments is fixed too, as the
    /// table is in `look-up("CODE", $key)`.
    fn copy_for_call(&mut self, function: usize, mut scope: Scope) -> usize {
        let has_own = scope.locals.iter().any(|local| local.has_fixed_text())
            && !self.copying.contains(&function)
            && self.program.functions.len() < self.analysis.functions() + MOST_COPIES;
        if !has_own {
            // Calls share this copy, so it must not take an argument for fixed.
            scope.locals = scope.locals.into_iter().map(Variance::blurred).collect();
            return self.copy(function, scope);
        }
        self.copying.push(function);
        let copy = self.program.functions.len();
        self.append_copy(function, &scope);
        self.copying.pop();
        copy
    }

    fn copy(&mut self, function: usize, scope: Scope) -> usize {
        let key = (function, scope);
        if let Some(copy) = self.copies.get(&key) {
            return *copy;
        }
        let copy = self.program.functions.len();
        self.copies.insert(key.clone(), copy);
        self.append_copy(function, &key.1);
        copy
    }

    fn append_copy(&mut self, function: usize, scope: &Scope) {
        let copy = self.program.functions.len();
        let original = self.program.functions[function].clone();
        let mut body = original.body.clone();
        self.program.functions.push(original);
        self.rewrite(&mut body, scope, true);
        self.program.functions[copy].body = body;
    }
}

fn always() -> Expr {
    Expr::constant(Op::Boolean(true), Type::Boolean)
}
