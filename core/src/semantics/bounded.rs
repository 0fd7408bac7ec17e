//! Operators with bounds, straight from the definition: `a U[I] b` holds if `b` does at a step whose distance is in
//! `I`, and `a` on the way there.

use super::evaluate::{Cell, Gap, Row};
use super::rows::{and, not, or};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Arith, Expr, Interval, Number, Store, Temporal, number};
use num_traits::{One, ToPrimitive};
use smallvec::SmallVec;
use std::ops::Range;

/// A lasso is written out by at most this many steps for one operator that looks back.
const MAX_SETTLING: usize = 1_000_000;

/// The positions of a word. On a lasso the last `period` of them repeat, and on a finite word that is zero.
#[derive(Clone, Copy)]
pub struct Extent {
    pub length: usize,
    pub period: usize,
}

impl Extent {
    /// The position so many `steps` from `at` in the direction of `op`.
    pub fn place(self, op: Temporal, at: usize, steps: usize) -> Option<usize> {
        if !op.is_future() {
            return at.checked_sub(steps);
        }
        match (at + steps).checked_sub(self.length) {
            None => Some(at + steps),
            Some(beyond) => Some(self.length - self.period + beyond.checked_rem(self.period)?),
        }
    }

    fn way(self, op: Temporal, at: usize) -> impl Iterator<Item = usize> {
        (0..).map_while(move |steps| self.place(op, at, steps))
    }

    /// How many steps away a step may be if it is to count, whatever a clock says.
    fn candidates(self, store: &Store, op: Temporal, interval: &Interval) -> Range<usize> {
        let is_timed = store.clock_of(interval).is_some();
        if op.is_step() {
            return 1..if is_timed || interval.contains(&Number::one()) { 2 } else { 1 };
        }
        if is_timed {
            return 0..usize::MAX;
        }
        let (low, high) = interval.whole();
        let count = high.map_or(usize::MAX, |high| saturated(&(high + Number::one() - &low)));
        if self.period == 0 || !op.is_future() {
            return saturated(&low)..saturated(&low).saturating_add(count);
        }
        // Once the whole loop has been passed, further rounds of it show nothing new.
        let low = match saturated(&low) {
            near if near <= self.length => near,
            _ => self.length + ((low.numer() - self.length) % self.period).to_usize().unwrap_or(0),
        };
        low..low + count.min(self.length)
    }
}

fn saturated(whole: &Number) -> usize {
    whole.numer().to_usize().unwrap_or(usize::MAX)
}

/// The steps after which the operator repeats on a lasso, once its operands do.
pub fn settling(op: Temporal, interval: &Interval, period: usize) -> Limited<usize> {
    let steps = match interval.whole() {
        _ if op.is_future() => 0,
        _ if op.is_step() => 1,
        (_, Some(high)) => saturated(&high),
        (low, None) => saturated(&low).saturating_add(period),
    };
    if steps > MAX_SETTLING {
        return Err(Stop::GaveUp("a bound reaches too far back for an infinite word; try a smaller one".into()));
    }
    Ok(steps)
}

/// The operator with this interval, and the values of the clock if it has one.
pub struct Window<'a> {
    store: &'a Store,
    op: Temporal,
    interval: &'a Interval,
    times: Option<Row>,
    extent: Extent,
    candidates: Range<usize>,
}

impl<'a> Window<'a> {
    pub fn new(store: &'a Store, op: Temporal, interval: u32, times: Option<Row>, extent: Extent) -> Self {
        let interval = store.interval(interval);
        Window { store, op, interval, times, extent, candidates: extent.candidates(store, op, interval) }
    }

    /// The steps on the way from `at`, each with whether it counts, up to the last that may.
    pub fn steps(&self, at: usize) -> impl Iterator<Item = (usize, Cell)> {
        self.extent.way(self.op, at).take(self.candidates.end).enumerate().map_while(move |(steps, there)| {
            let counts = match &self.times {
                _ if steps < self.candidates.start => Ok(Expr::FALSE),
                None => Ok(Expr::TRUE),
                Some(times) => match self.distance(times[at.min(there)], times[at.max(there)]) {
                    Ok(distance) if self.interval.is_too_far(&distance) => return None,
                    distance => distance.map(|distance| Expr::truth(self.interval.contains(&distance))),
                },
            };
            Some((there, counts))
        })
    }

    fn distance(&self, earlier: Cell, later: Cell) -> Result<Number, Gap> {
        let number = |time: Cell| self.store.as_number(time?).ok_or(Gap::Infinite);
        Ok(number::apply(Arith::Sub, number(later)?, number(earlier)?))
    }

    pub fn row(&self, operands: &[Row], budget: &Budget) -> Limited<Row> {
        let last = &operands[operands.len() - 1];
        let signed = |cell: Cell| if self.op.is_weak() { not(cell) } else { cell };
        let mut cells = Vec::new();
        for at in 0..last.len() {
            budget.check_time()?;
            let (mut is_reached, mut is_open) = (Ok(Expr::FALSE), Ok(Expr::TRUE));
            for (there, counts) in self.steps(at) {
                is_reached = or(is_reached, and(is_open, and(counts, signed(last[there]))));
                if self.op.is_binary() {
                    is_open = and(is_open, signed(operands[0][there]));
                }
                if is_reached == Ok(Expr::TRUE) || is_open == Ok(Expr::FALSE) {
                    break;
                }
            }
            cells.push(signed(is_reached));
        }
        Ok(cells.into())
    }
}

/// For an expansion: at each step on the way from `at`, the operands and then the clock.
pub fn needs(store: &mut Store, formula: Expr, op: Temporal, interval: u32, at: usize, extent: Extent) -> Needs {
    let (mut parts, steps) = (store.parts(formula).1, extent.candidates(store, op, store.interval(interval)).end);
    parts.extend(store.clock_of(store.interval(interval)).map(|clock| store.nullary(clock.now())));
    extent.way(op, at).take(steps).flat_map(|there| parts.iter().map(move |&part| (part, there))).collect()
}

type Needs = SmallVec<[(Expr, usize); 4]>;

/// The formula's expansion, from those of what it [`needs`].
pub fn expansion(store: &mut Store, op: Temporal, interval: u32, parts: &[Expr], extent: Extent) -> Expr {
    let (interval, sign) = (store.interval(interval).clone(), !op.is_weak());
    let (is_timed, nearest) = (store.clock_of(&interval).is_some(), extent.candidates(store, op, &interval).start);
    let last = usize::from(op.is_binary());
    let mut beyond = Expr::FALSE;
    for (steps, there) in parts.chunks(last + 1 + usize::from(is_timed)).enumerate().rev() {
        let counts = match is_timed {
            _ if steps < nearest => Expr::FALSE,
            true if op.is_future() => store.within(&interval, parts[last + 1], there[last + 1]),
            true => store.within(&interval, there[last + 1], parts[last + 1]),
            false => Expr::TRUE,
        };
        let left = if op.is_binary() { store.with_sign(there[0], sign) } else { Expr::TRUE };
        let right = store.with_sign(there[last], sign);
        let options = [store.and([counts, right]), store.and([left, beyond])];
        beyond = store.or(options);
    }
    store.with_sign(beyond, sign)
}
