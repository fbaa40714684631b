//! Compiled expressions and statements: names are resolved, and each expression knows what it
//! depends on.

mod statement;
mod types;

pub(crate) use self::statement::*;
pub(crate) use self::types::*;
use crate::language::atomic::{Atomic, AtomicType, Mode};
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{Axis, Binder, KindTest, Operator, Site, Span};
use crate::read::documents::Kind;

/// What an expression's value depends on, besides the package.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    /// The context item.
    pub item: bool,
    /// The context position or size.
    pub position: bool,
    /// The root of the context node's tree.
    pub root: bool,
    /// The document being checked.
    pub document: bool,
    /// The node of the innermost `for`.
    pub current: bool,
    /// The local variables that it reads, a bit for each slot. The last bit stands for all further ones.
    pub locals: u64,
}

impl Needs {
    pub const NOTHING: Self = Self {
        item: false,
        position: false,
        root: false,
        document: false,
        current: false,
        locals: 0,
    };
    pub const ITEM: Self = Self {
        item: true,
        ..Self::NOTHING
    };
    pub const POSITION: Self = Self {
        position: true,
        ..Self::NOTHING
    };
    pub const ROOT: Self = Self {
        root: true,
        ..Self::NOTHING
    };
    pub const DOCUMENT: Self = Self {
        document: true,
        ..Self::NOTHING
    };
    pub const CURRENT: Self = Self {
        current: true,
        ..Self::NOTHING
    };
    pub const WHOLE_CONTEXT: Self = Self {
        item: true,
        position: true,
        root: true,
        document: true,
        current: true,
        locals: 0,
    };

    pub fn local(slot: usize) -> Self {
        Self {
            locals: 1 << slot.min(u64::BITS as usize - 1),
            ..Self::NOTHING
        }
    }

    /// In doubt it does.
    pub fn reads_local(self, slot: usize) -> bool {
        self.locals & Self::local(slot).locals != 0
    }

    /// What is left outside the scope of the variable in this slot, and so of all later ones.
    pub fn outside(self, slot: usize) -> Self {
        let earlier = if slot < u64::BITS as usize {
            (1 << slot) - 1
        } else {
            u64::MAX
        };
        Self {
            locals: self.locals & earlier,
            ..self
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            item: self.item || other.item,
            position: self.position || other.position,
            root: self.root || other.root,
            document: self.document || other.document,
            current: self.current || other.current,
            locals: self.locals | other.locals,
        }
    }

    pub fn of<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> Self {
        expressions
            .into_iter()
            .fold(Self::NOTHING, |needs, expression| {
                needs.and(expression.needs)
            })
    }

    /// What is left when the context is each item of a sequence of this type. Atomic values keep
    /// the outer root.
    fn over(self, items: Type) -> Self {
        Self {
            item: false,
            position: false,
            root: self.root && items != Type::Nodes,
            ..self
        }
    }

    /// Whether the value can differ between two evaluations in the same context.
    pub fn varies(self) -> bool {
        self.current || self.locals != 0
    }

    /// Whether it depends on where it is evaluated, besides the document.
    pub fn has_context(self) -> bool {
        self.item || self.position || self.root || self.current
    }

    /// Whether the value is the same throughout one document.
    pub fn is_invariant(self) -> bool {
        !self.item && !self.position && !self.varies()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub op: Op,
    pub ty: Type,
    pub needs: Needs,
    /// That of the profile that it stands in.
    pub mode: Mode,
    /// Absent for a part that the compiler has made.
    pub site: Option<Site>,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    String(Box<str>),
    /// An `xs:double`.
    Number(f64),
    Boolean(bool),
    /// A literal of any other type.
    Constant(Atomic<'static>),
    Vocabulary(Vec<Box<str>>),
    /// A variable, counted from the start of its rule or function.
    Local(usize),
    /// A top-level value: an index into `Program::functions`.
    Global(usize),
    Context,
    Root,
    Call {
        function: usize,
        arguments: Vec<Expr>,
    },
    Builtin {
        function: &'static Builtin,
        arguments: Vec<Expr>,
    },
    Documents {
        kinds: Vec<Kind>,
        files: Option<Box<Expr>>,
    },
    FilesOf(Vec<Kind>),
    Sequence(Vec<Expr>),
    Unary(Unary, Box<Expr>),
    /// Never `||` or `!`, which become a call and a step.
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    /// The body has one more local variable: each of the items, or for `let` all of them.
    Bind {
        binder: Binder,
        items: Box<Expr>,
        body: Box<Expr>,
    },
    Filter {
        items: Box<Expr>,
        predicates: Vec<Expr>,
    },
    Path {
        start: Option<Box<Expr>>,
        steps: Vec<Step>,
    },
    /// Computed once for each root and document that it needs.
    Cached {
        slot: usize,
        value: Box<Expr>,
    },
    /// A path whose result is kept for as long as it starts from the same nodes.
    Memo {
        slot: usize,
        start: Box<Expr>,
        steps: Vec<Step>,
        /// Whether a long result is kept after that too, for the sake of its indexes.
        keeps_all: bool,
    },
    /// A filter in which each predicate with a slot can be answered from an index of the items. Its
    /// left side is the key.
    Join {
        items: Box<Expr>,
        predicates: Vec<Expr>,
        slots: Box<[Option<usize>]>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Unary {
    Minus,
    Plus,
    /// With whether the empty sequence is allowed.
    Cast(AtomicType, bool),
    Castable(AtomicType, bool),
    Instance(Box<SequenceType>),
    Treat(Box<SequenceType>),
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Axis {
        axis: Axis,
        test: Test,
        predicates: Vec<Expr>,
        span: Span,
    },
    /// After `/`, which puts nodes in document order.
    Map(Expr),
    /// After `!`, which keeps the order.
    Each(Expr),
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    /// No `local` matches every name.
    Name {
        namespace: Namespace,
        local: Option<Box<str>>,
    },
    Node,
    Text,
    Comment,
    Instruction(Option<Box<str>>),
    /// For the root, the inner test is on its element.
    Kind(KindTest, Option<Box<Test>>),
}

#[derive(Clone, Debug)]
pub(crate) enum Namespace {
    /// The document's own for an element, and none for an attribute.
    Unprefixed,
    Uri(Box<str>),
    Any,
}

impl Expr {
    pub fn new(op: Op, ty: Type, needs: Needs) -> Self {
        Self {
            op,
            ty,
            needs,
            mode: Mode::default(),
            site: None,
        }
    }

    pub fn constant(op: Op, ty: Type) -> Self {
        Self::new(op, ty, Needs::NOTHING)
    }

    /// Another way to compute the same value.
    pub fn with_op(&self, op: Op) -> Self {
        Self {
            op,
            site: self.site.clone(),
            ..*self
        }
    }

    /// Stands in for an expression with an error, and fits everywhere so that it causes no further
    /// one.
    pub fn invalid() -> Self {
        Self::constant(Op::Sequence(Vec::new()), Type::Any)
    }

    /// The value of a variable that nothing reads.
    pub fn placeholder() -> Self {
        Self::constant(Op::Boolean(false), Type::Boolean)
    }

    pub fn context() -> Self {
        Self::new(Op::Context, Type::Any, Needs::ITEM)
    }

    pub fn filter(items: Self, predicates: Vec<Self>) -> Self {
        if predicates.is_empty() {
            return items;
        }
        let needs = items.needs.and(Needs::of(&predicates).over(items.ty));
        let ty = items.ty.repeated();
        Self::new(
            Op::Filter {
                items: Box::new(items),
                predicates,
            },
            ty,
            needs,
        )
    }

    pub fn path(start: Option<Self>, steps: Vec<Step>) -> Self {
        if steps.is_empty() {
            return start.unwrap_or_else(Self::context);
        }
        let from = start
            .as_ref()
            .map_or((Type::Any, Needs::ITEM), |start| (start.ty, start.needs));
        let (ty, needs) = steps.iter().fold(from, |(ty, needs), step| {
            (step.result(), needs.and(step.needs(ty)))
        });
        Self::new(
            Op::Path {
                start: start.map(Box::new),
                steps,
            },
            ty,
            needs,
        )
    }

    /// Whether, as a predicate, it may select by position.
    pub fn is_positional(&self) -> bool {
        self.needs.position || self.ty.may_be(Type::Number)
    }
}

impl Step {
    pub fn result(&self) -> Type {
        match self {
            Self::Axis { .. } => Type::Nodes,
            Self::Map(each) | Self::Each(each) => each.ty.repeated(),
        }
    }

    pub fn needs(&self, items: Type) -> Needs {
        match self {
            Self::Axis { predicates, .. } => Needs::of(predicates).over(Type::Nodes),
            Self::Map(each) | Self::Each(each) => each.needs.over(items),
        }
    }
}

/// The definitions that compiled expressions refer to.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub functions: Vec<Function>,
    /// How many `Memo` slots there are.
    pub slots: usize,
    /// If not, evaluation follows the text to the letter.
    pub is_optimised: bool,
    /// Whether `Uses::reads_formats` holds anywhere.
    pub reads_formats: bool,
    pub patterns: super::patterns::Patterns,
}

/// A `define`, or a top-level `let`, `param` or `vocabulary`.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub name: String,
    pub body: Expr,
    pub uses: Uses,
    /// The name in its declaration.
    pub site: Site,
}

/// What a rule or a function refers to directly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Uses {
    pub functions: Vec<usize>,
    pub kinds: Vec<Kind>,
    pub builtins: Vec<BuiltinId>,
    /// Whether a step could select the `content-type` of a cell, which is costly to find out.
    pub reads_formats: bool,
}

impl Program {
    /// All that `direct` reaches, each once.
    pub fn reach(&self, direct: &Uses) -> Uses {
        fn add<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
            for item in more {
                if !all.contains(item) {
                    all.push(item.clone());
                }
            }
        }
        let mut all = Uses::default();
        let mut is_reached = vec![false; self.functions.len()];
        let mut next = Some(direct);
        let mut visited = 0;
        while let Some(uses) = next {
            for function in &uses.functions {
                if !std::mem::replace(&mut is_reached[*function], true) {
                    all.functions.push(*function);
                }
            }
            add(&mut all.kinds, &uses.kinds);
            add(&mut all.builtins, &uses.builtins);
            all.reads_formats |= uses.reads_formats;
            next = all
                .functions
                .get(visited)
                .map(|function| &self.functions[*function].uses);
            visited += 1;
        }
        all
    }
}
