//! The syntax tree. Formulas, terms and languages are all [`Node`]s; sorting tells them apart.

use crate::logic::{Compare, Interval, Number, Op};
use crate::model::WordKind;
use crate::{Answer, Span};
use smallvec::SmallVec;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

pub type NodeId = usize;

#[derive(Clone, Debug, Default)]
pub struct Ast {
    /// Operands come before their operator.
    pub nodes: Vec<Node>,
    pub binders: Vec<Binder>,
    pub bounds: Vec<Bounds>,
    pub statements: Vec<Statement>,
    /// Where each statement is written, unless the text is one formula.
    pub extents: Vec<Span>,
    /// The `Formula` statements that are exercises, each with its task.
    pub tasks: Vec<(usize, String)>,
    /// The names after a quantifier's `in` that were read as sorts.
    pub sorts_after_in: Vec<Name>,
    /// The bound variables that follow another with no comma between them.
    pub without_comma: Vec<Name>,
    /// Whether the text is one formula.
    pub is_bare: bool,
}

#[derive(Clone, Debug)]
pub struct Bounds {
    pub interval: Interval,
    /// A unit of time, if one is written.
    pub unit: Option<Span>,
}

/// A whole expression: a run of nodes that ends with its root.
#[derive(Clone, Copy, Debug)]
pub struct Tree {
    pub first: NodeId,
    pub root: NodeId,
}

impl Tree {
    pub fn nodes(self) -> RangeInclusive<NodeId> {
        self.first..=self.root
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub args: SmallVec<[NodeId; 2]>,
    /// With any parentheses around it.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Any operator that binds no variable.
    Op(Op),
    /// A name, with its arguments if it has any.
    Name {
        name: Name,
        primed: bool,
        binder: Option<usize>,
    },
    Number {
        value: Box<Number>,
        decimal: bool,
    },
    ToReal,
    /// `distinct(...)`, and BLACK's `equal(...)`.
    Pairwise(Compare),
    Quantifier {
        universal: bool,
        binder: usize,
    },
    /// `exists!`: exactly one tuple of these binders' values.
    Unique {
        binders: Range<usize>,
    },
    /// Its operands are the value and the body.
    Let {
        binder: usize,
    },
}

impl Kind {
    /// Whether the node is a formula, whatever its names turn out to be.
    pub fn is_formula(&self) -> bool {
        match self {
            Kind::Op(op) => op.is_connective() || matches!(op, Op::Compare(_)),
            Kind::Pairwise(_) | Kind::Quantifier { .. } | Kind::Unique { .. } | Kind::Let { .. } => true,
            Kind::Name { .. } | Kind::Number { .. } | Kind::ToReal => false,
        }
    }

    /// Whether a term is due as the operand at `position`, given whether one is due at the node itself.
    pub fn takes_term(&self, position: usize, is_term: bool) -> bool {
        match self {
            Kind::Op(Op::Ite) => is_term && position > 0,
            Kind::Op(op) => !op.is_connective(),
            Kind::Quantifier { .. } | Kind::Unique { .. } => false,
            Kind::Let { .. } => position == 0,
            Kind::Name { .. } | Kind::Number { .. } | Kind::ToReal | Kind::Pairwise(_) => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

impl Name {
    /// Whether it stands between braces or quotation marks, and so is meant as a name whatever it spells.
    pub fn is_quoted(&self, source: &str) -> bool {
        self.span.text(source).starts_with(['{', '"'])
    }
}

#[derive(Clone, Debug)]
pub enum Binder {
    Variable {
        name: Name,
        sort: Option<Name>,
        /// The term that a `let` gives it.
        value: Option<NodeId>,
    },
    /// Of `exists pred`, `exists fun` or `exists const`.
    Symbol(Declaration),
}

impl Binder {
    pub fn variable(name: Name, sort: Option<Name>) -> Binder {
        Binder::Variable { name, sort, value: None }
    }

    pub fn name(&self) -> &Name {
        match self {
            Binder::Variable { name, .. } | Binder::Symbol(Declaration { name, .. }) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    /// The sorts of the arguments.
    pub args: Vec<Name>,
    /// What a log's columns call them, if any has a name. One without goes by its sort.
    pub params: Vec<Name>,
    /// `None` for a predicate.
    pub result: Option<Name>,
    pub rigid: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Sort {
        name: Name,
        elements: Vec<Name>,
    },
    Scope {
        sort: Name,
        size: Literal,
    },
    /// `words finite` or `words infinite`.
    Words {
        kind: WordKind,
        span: Span,
    },
    Symbol(Declaration),
    Clock(Declaration),
    Input(Name),
    Axiom(Tree),
    /// `params` are binders.
    Formula {
        name: Name,
        params: Range<usize>,
        body: Tree,
    },
    Automaton(AutomatonBlock),
    Language {
        name: Name,
        body: Tree,
    },
    Word(WordBlock),
    Check(Check),
}

#[derive(Clone, Debug)]
pub struct AutomatonBlock {
    pub name: Name,
    pub state: Vec<Declaration>,
    pub init: Vec<Tree>,
    pub trans: Vec<Tree>,
    pub accept: Vec<Tree>,
    pub recurrences: Vec<Recurrence>,
    pub starts: Vec<Name>,
    pub finals: Vec<Name>,
    pub edges: Vec<Edge>,
    pub actions: Vec<Action>,
    pub lemmas: Vec<Lemma>,
}

impl AutomatonBlock {
    pub fn new(name: Name) -> AutomatonBlock {
        AutomatonBlock {
            name,
            state: Vec::new(),
            init: Vec::new(),
            trans: Vec::new(),
            accept: Vec::new(),
            recurrences: Vec::new(),
            starts: Vec::new(),
            finals: Vec::new(),
            edges: Vec::new(),
            actions: Vec::new(),
            lemmas: Vec::new(),
        }
    }

    /// The formulas of its `recur` lines.
    pub fn recurring(&self) -> impl Iterator<Item = Tree> {
        self.recurrences.iter().flat_map(|line| [line.goal].into_iter().chain(line.premise))
    }

    /// The formulas that make up its conditions.
    pub fn conditions(&self) -> impl Iterator<Item = Tree> {
        let guards = self.edges.iter().filter_map(|edge| edge.guard.as_ref());
        let requires = self.actions.iter().flat_map(|action| &action.requires);
        let lines = self.init.iter().chain(&self.trans).chain(&self.accept);
        lines.chain(guards).chain(requires).copied().chain(self.recurring())
    }

    pub fn has_locations(&self) -> bool {
        !(self.starts.is_empty() && self.finals.is_empty() && self.edges.is_empty())
    }
}

#[derive(Clone, Debug)]
pub struct Action {
    pub name: Name,
    /// Binders.
    pub params: Range<usize>,
    /// The name applied to the parameters.
    pub head: Tree,
    pub requires: Vec<Tree>,
    pub assignments: Vec<Assignment>,
}

/// `forall x in P . target := value`.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// The binders of its `forall`.
    pub variables: Range<usize>,
    /// `P(x)`, for each variable that ranges over a predicate.
    pub ranges: Vec<Tree>,
    /// Its root is a name.
    pub target: Tree,
    pub value: Tree,
}

/// `recur goal if premise`.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub goal: Tree,
    pub premise: Option<Tree>,
}

#[derive(Clone, Debug)]
pub struct Lemma {
    pub name: Option<Name>,
    pub body: Tree,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: Name,
    pub to: Name,
    pub action: Option<Name>,
    pub guard: Option<Tree>,
}

#[derive(Clone, Debug)]
pub struct WordBlock {
    pub name: Name,
    pub domains: Vec<(Name, Vec<Name>)>,
    pub rigid: Vec<Fact>,
    pub steps: Vec<Vec<Fact>>,
    /// The number after `loop from`.
    pub loop_start: Option<Literal>,
}

impl WordBlock {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.rigid.iter().chain(self.steps.iter().flatten())
    }
}

/// `p(a)`, `!p(a)`, `f(a) = b` or `p(x) := φ` in a word.
#[derive(Clone, Debug)]
pub struct Fact {
    pub symbol: Name,
    pub args: Vec<Literal>,
    pub says: Says,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Says {
    Truth(bool),
    Value(Literal),
    /// The arguments are the parameters, bound by the binders from `first_binder` on.
    Definition {
        first_binder: usize,
        body: Tree,
    },
}

/// An element's name or a number. A numeral may name an element too.
#[derive(Clone, Debug)]
pub struct Literal {
    pub name: Name,
    pub number: Option<Number>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Sat,
    Valid,
    Implies,
    Equiv,
    Accepts,
    Deterministic,
    Complete,
    Invariant,
    Inductive,
    Realizable,
}

impl Question {
    pub const ALL: [(&str, Question); 10] = [
        ("sat", Question::Sat),
        ("valid", Question::Valid),
        ("implies", Question::Implies),
        ("equiv", Question::Equiv),
        ("accepts", Question::Accepts),
        ("deterministic", Question::Deterministic),
        ("complete", Question::Complete),
        ("invariant", Question::Invariant),
        ("inductive", Question::Inductive),
        ("realizable", Question::Realizable),
    ];
}

#[derive(Clone, Debug)]
pub struct Check {
    pub question: Question,
    pub languages: Vec<Tree>,
    pub word: Option<Name>,
    /// The formula of `invariant` and `inductive`.
    pub claim: Option<Tree>,
    /// Who moves first in `realizable`.
    pub first: Option<crate::Player>,
    pub expect: Option<Answer>,
    /// From the question's name to its closing parenthesis, or the bare formula.
    pub span: Span,
}
