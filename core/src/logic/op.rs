//! The operators of formulas and terms.

use super::{Slot, Sort, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    True,
    False,
    Not,
    /// Two or more operands.
    And,
    /// Two or more operands.
    Or,
    Implies,
    Iff,
    Forall(Var),
    Exists(Var),
    Temporal(Temporal),
    /// With an index into the store's intervals, or in a syntax tree into its bounds. Never `W` or `M`.
    Bounded(Temporal, u32),
    Compare(Compare),
    /// A proposition, constant, predicate or function, applied to its arguments.
    App(Slot),
    Var(Var),
    /// An element of an enumerated sort, or of a word's domain.
    Element(Sort, u32),
    /// An index into the store's numbers.
    Number(u32),
    Arith(Arith),
    /// The term `ite(condition, then, else)`.
    Ite,
    Look(Look),
}

impl Op {
    pub fn quantifier(universal: bool, var: Var) -> Op {
        if universal { Op::Forall(var) } else { Op::Exists(var) }
    }

    pub fn bound_var(self) -> Option<Var> {
        match self {
            Op::Forall(var) | Op::Exists(var) => Some(var),
            _ => None,
        }
    }

    pub fn is_junction(self) -> bool {
        matches!(self, Op::And | Op::Or)
    }

    /// Whether the operands are formulas and the result is one.
    pub fn is_connective(self) -> bool {
        use Op::*;
        matches!(self, True | False | Not | And | Or | Implies | Iff | Forall(_) | Exists(_))
            || self.temporal().is_some()
    }

    /// The temporal operator, with or without bounds.
    pub fn temporal(self) -> Option<Temporal> {
        match self {
            Op::Temporal(op) | Op::Bounded(op, _) => Some(op),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Temporal {
    Next,
    WeakNext,
    Eventually,
    Always,
    Until,
    Release,
    WeakUntil,
    StrongRelease,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
    Since,
    Triggered,
}

impl Temporal {
    /// The operator `d` with `!(a op b) = !a d !b`.
    pub fn dual(self) -> Temporal {
        use Temporal::*;
        match self {
            Next => WeakNext,
            WeakNext => Next,
            Eventually => Always,
            Always => Eventually,
            Until => Release,
            Release => Until,
            WeakUntil => StrongRelease,
            StrongRelease => WeakUntil,
            Yesterday => WeakYesterday,
            WeakYesterday => Yesterday,
            Once => Historically,
            Historically => Once,
            Since => Triggered,
            Triggered => Since,
        }
    }

    /// The one-step operator by which this one looks at the neighbouring step.
    pub fn step(self) -> Temporal {
        use Temporal::*;
        match self {
            Next | Eventually | Until | StrongRelease => Next,
            WeakNext | Always | Release | WeakUntil => WeakNext,
            Yesterday | Once | Since => Yesterday,
            WeakYesterday | Historically | Triggered => WeakYesterday,
        }
    }

    pub fn is_step(self) -> bool {
        self.step() == self
    }

    pub fn is_future(self) -> bool {
        matches!(self.step(), Temporal::Next | Temporal::WeakNext)
    }

    /// Whether its look past the end of the word is true.
    pub fn is_weak(self) -> bool {
        matches!(self.step(), Temporal::WeakNext | Temporal::WeakYesterday)
    }

    /// Whether the last operand, true now, makes the formula true: `F`, `U`, `W`, `O` and `S`.
    pub fn is_until_like(self) -> bool {
        use Temporal::*;
        matches!(self, Eventually | Until | WeakUntil | Once | Since)
    }

    pub fn is_binary(self) -> bool {
        use Temporal::*;
        matches!(self, Until | Release | WeakUntil | StrongRelease | Since | Triggered)
    }

    pub fn letter(self) -> &'static str {
        use Temporal::*;
        match self {
            Next => "X",
            WeakNext => "wX",
            Eventually => "F",
            Always => "G",
            Until => "U",
            Release => "R",
            WeakUntil => "W",
            StrongRelease => "M",
            Yesterday => "Y",
            WeakYesterday => "Z",
            Once => "O",
            Historically => "H",
            Since => "S",
            Triggered => "T",
        }
    }

    pub fn from_letter(letter: &str) -> Option<Temporal> {
        use Temporal::*;
        let future = [Next, WeakNext, Eventually, Always, Until, Release, WeakUntil, StrongRelease];
        let past = [Yesterday, WeakYesterday, Once, Historically, Since, Triggered];
        future.into_iter().chain(past).find(|op| op.letter() == letter)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compare {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Compare {
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Compare::Eq => ordering.is_eq(),
            Compare::Ne => ordering.is_ne(),
            Compare::Lt => ordering.is_lt(),
            Compare::Le => ordering.is_le(),
            Compare::Gt => ordering.is_gt(),
            Compare::Ge => ordering.is_ge(),
        }
    }

    pub fn negated(self) -> Compare {
        match self {
            Compare::Eq => Compare::Ne,
            Compare::Ne => Compare::Eq,
            Compare::Lt => Compare::Ge,
            Compare::Le => Compare::Gt,
            Compare::Gt => Compare::Le,
            Compare::Ge => Compare::Lt,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Compare::Eq | Compare::Ne)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arith {
    Neg,
    Floor,
    Add,
    Sub,
    Mul,
    /// Exact division, `/`.
    Ratio,
    Div,
    Mod,
}

/// `next`, `wnext`, `prev` or `wprev`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look {
    pub ahead: bool,
    pub weak: bool,
}

impl Look {
    pub const ALL: [Look; 4] = [
        Look { ahead: true, weak: false },
        Look { ahead: true, weak: true },
        Look { ahead: false, weak: false },
        Look { ahead: false, weak: true },
    ];

    pub fn name(self) -> &'static str {
        match (self.ahead, self.weak) {
            (true, false) => "next",
            (true, true) => "wnext",
            (false, false) => "prev",
            (false, true) => "wprev",
        }
    }

    pub fn from_name(name: &str) -> Option<Look> {
        Look::ALL.into_iter().find(|look| look.name() == name)
    }
}
