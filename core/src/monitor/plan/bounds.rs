//! An operator's bounds, in the terms of a log.

use crate::logic::{Arith, End, Interval, Store, SymbolId};
use crate::monitor::letter::{Letter, View};
use crate::monitor::value::Value;
use std::cmp::Ordering;

pub struct Bounds {
    /// Without one, a step's time is its number.
    pub clock: Option<SymbolId>,
    pub starts_at_zero: bool,
    low: Limit,
    high: Option<Limit>,
}

struct Limit {
    distance: Value,
    is_included: bool,
}

impl Limit {
    /// Whether the distance between these times lies on this `side` of the limit, and so outside the bounds.
    fn excludes(&self, earlier: &Value, later: &Value, side: Ordering) -> bool {
        let ordering = later.apply(Arith::Sub, earlier).cmp(&self.distance);
        ordering == side || (ordering.is_eq() && !self.is_included)
    }
}

impl Bounds {
    pub fn new(store: &Store, interval: &Interval) -> Bounds {
        let limit = |end: &End| Limit { distance: Value::number(end.distance.clone()), is_included: end.is_included };
        Bounds {
            clock: store.clock_of(interval),
            starts_at_zero: interval.starts_at_zero(),
            low: limit(&interval.low),
            high: interval.high.as_ref().map(limit),
        }
    }

    pub fn has_an_end(&self) -> bool {
        self.high.is_some()
    }

    pub fn distances(&self) -> impl Iterator<Item = &Value> {
        [&self.low].into_iter().chain(&self.high).map(|limit| &limit.distance)
    }

    /// A step's number is known before its letter.
    pub fn time_at(&self, step: usize, letter: Option<&Letter>) -> Option<Value> {
        match self.clock {
            Some(clock) => letter?.value(clock, &[]).cloned(),
            None => Some(Value::Small(step as i64)),
        }
    }

    /// A run takes no step that lacks a time.
    pub fn time(&self, view: View) -> Value {
        self.time_at(view.step, Some(view.current)).unwrap_or(Value::Small(0))
    }

    pub fn is_too_near(&self, earlier: &Value, later: &Value) -> bool {
        !self.starts_at_zero && self.low.excludes(earlier, later, Ordering::Less)
    }

    pub fn is_too_far(&self, earlier: &Value, later: &Value) -> bool {
        self.high.as_ref().is_some_and(|high| high.excludes(earlier, later, Ordering::Greater))
    }

    pub fn contains(&self, earlier: &Value, later: &Value) -> bool {
        !self.is_too_near(earlier, later) && !self.is_too_far(earlier, later)
    }
}
