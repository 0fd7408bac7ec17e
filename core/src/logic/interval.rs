//! The bounds of a temporal operator: the distances at which a step counts.

use super::{Arith, Compare, Expr, Number, Op, Store, SymbolId, Temporal, number};
use num_traits::{One, Zero};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: End,
    pub high: Option<End>,
    /// `X[n]` is `F[n,n]` in steps, whether or not there is a clock, and so for `wX`, `Y` and `Z`.
    pub is_repetition: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct End {
    /// Not negative.
    pub distance: Number,
    pub is_included: bool,
}

impl End {
    pub fn included(distance: Number) -> End {
        End { distance, is_included: true }
    }
}

impl Interval {
    pub fn is_too_near(&self, distance: &Number) -> bool {
        let ordering = number::compare(distance, &self.low.distance);
        ordering.is_lt() || (ordering.is_eq() && !self.low.is_included)
    }

    pub fn is_too_far(&self, distance: &Number) -> bool {
        let Some(high) = &self.high else { return false };
        let ordering = number::compare(distance, &high.distance);
        ordering.is_gt() || (ordering.is_eq() && !high.is_included)
    }

    pub fn contains(&self, distance: &Number) -> bool {
        !self.is_too_near(distance) && !self.is_too_far(distance)
    }

    /// The least and the greatest whole distance in it. If it has none, the least is the greater.
    pub fn whole(&self) -> (Number, Option<Number>) {
        let least =
            |end: &End| if end.is_included { end.distance.ceil() } else { end.distance.floor() + Number::one() };
        let most = |end: &End| if end.is_included { end.distance.floor() } else { end.distance.ceil() - Number::one() };
        (least(&self.low), self.high.as_ref().map(most))
    }

    pub fn starts_at_zero(&self) -> bool {
        !self.is_too_near(&Number::zero())
    }

    /// The operator whose letter is written before it.
    pub fn written_operator(&self, op: Temporal) -> Temporal {
        if self.is_repetition { op.step() } else { op }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |end: &End| number::decimal(&end.distance).unwrap_or_else(|| end.distance.to_string());
        let (open, low) = (if self.low.is_included { '[' } else { '(' }, spelled(&self.low));
        match &self.high {
            _ if self.is_repetition => write!(f, "[{low}]"),
            Some(high) => write!(f, "{open}{low},{}{}", spelled(high), if high.is_included { ']' } else { ')' }),
            None => write!(f, "{open}{low},*]"),
        }
    }
}

impl Store {
    pub fn bounded(&mut self, op: Temporal, interval: Interval, args: &[Expr]) -> Expr {
        let index = self.intern_interval(interval);
        self.verbatim(Op::Bounded(op, index), args)
    }

    /// The constant whose differences `interval` bounds. Without one it counts steps.
    pub fn clock_of(&self, interval: &Interval) -> Option<SymbolId> {
        if interval.is_repetition { None } else { self.clock }
    }

    /// The formula that says that `later - earlier` lies in `interval`.
    pub fn within(&mut self, interval: &Interval, earlier: Expr, later: Expr) -> Expr {
        let distance = self.make(Op::Arith(Arith::Sub), &[later, earlier]);
        let mut side = |end: &End, included: Compare, excluded: Compare| {
            let bound = self.number(end.distance.clone());
            self.compare(if end.is_included { included } else { excluded }, distance, bound)
        };
        let above = (!interval.starts_at_zero()).then(|| side(&interval.low, Compare::Ge, Compare::Gt));
        let below = interval.high.as_ref().map(|high| side(high, Compare::Le, Compare::Lt));
        self.and(above.into_iter().chain(below))
    }
}
