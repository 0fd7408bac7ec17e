//! Operators with bounds, in terms of the plain ones. `G`, `H`, `R` and `T` go by their duals, and `F` and `O` are `U`
//! and `S` with `true` on the left.
//!
//! | Distances | Lowered to |
//! |---|---|
//! | Steps | Nested `X` or `Y`. This holds on infinite words too |
//! | A clock, with one bound | The plain operator, and a register with the time of its nearest or farthest witness |
//! | A whole clock, with two small bounds | Cases on the time to the next step |
//! | Any other | A variable that holds the time of this step |
//!
//! Steps that are too many to unfold are counted by a register, which is then a clock. Registers are state, and are
//! right on finite words only.

mod stretch;

use crate::config::{MAX_TICKS, MAX_UNFOLDED_BOUNDS};
use crate::logic::{Arith, End, Expr, Has, Interval, Map, Moment, Number, Op, Sort, Store, Symbol, SymbolId, Temporal};
use num_traits::{One, ToPrimitive};
use stretch::{Stretch, by_ticks, neighbouring, with_frozen_time};

pub struct Lowered {
    /// Its atoms may mention the registers, primed for their values after the step.
    pub formula: Expr,
    /// The formula holds of a word if it does for some values of these.
    pub registers: Vec<SymbolId>,
}

/// `sentence` without bounds, to be read at the first step.
pub fn lower_bounds(store: &mut Store, sentence: Expr) -> Lowered {
    lower_bounds_for(store, sentence, Temporal::Always)
}

/// `everywhere` reaches all steps from the one at which `sentence` is read: `G` from the first, `H` from the last.
pub fn lower_bounds_for(store: &mut Store, sentence: Expr, everywhere: Temporal) -> Lowered {
    let mut lowering = Lowering::default();
    let plain = store.rewrite(
        sentence,
        |store, expr| store.has(expr, Has::BOUNDS),
        |store, expr, args| match store.op(expr) {
            Op::Bounded(op, index) => lowering.operator(store, op, &store.interval(index).clone(), args),
            op => store.make(op, args),
        },
    );
    if lowering.registers.is_empty() {
        return Lowered { formula: plain, registers: Vec::new() };
    }
    let definitions = store.and(lowering.definitions);
    let definitions = store.temporal(everywhere, &[definitions]);
    Lowered { formula: store.and([plain, definitions]), registers: lowering.registers }
}

#[derive(Default)]
struct Lowering {
    registers: Vec<SymbolId>,
    /// What ties the registers to the word, at every step.
    definitions: Vec<Expr>,
    /// By the condition under which it keeps its neighbour's time, the clock, and whether it looks ahead.
    witnesses: Map<(Expr, Expr, bool), Expr>,
    counter: Option<Expr>,
    /// The subformulas that unfolding has made so far.
    unfolded: usize,
}

impl Lowering {
    fn operator(&mut self, store: &mut Store, op: Temporal, interval: &Interval, args: &[Expr]) -> Expr {
        let sign = !op.is_weak();
        let right = store.with_sign(args[args.len() - 1], sign);
        let left = if op.is_binary() { store.with_sign(args[0], sign) } else { Expr::TRUE };
        let stretch = Stretch { op: if op.is_future() { Temporal::Until } else { Temporal::Since }, left, right };
        let clock = store.clock_of(interval).map(|clock| store.nullary(clock.now()));
        let lowered = match clock {
            _ if op.is_step() => {
                let is_in_time = match clock {
                    Some(now) => {
                        let there = neighbouring(store, now, op.is_future());
                        stretch.reaches(store, interval, now, there)
                    }
                    None => Expr::truth(interval.contains(&Number::one())),
                };
                let beyond = stretch.then(store, right);
                store.and([is_in_time, beyond])
            }
            Some(now) => self.by_clock(store, stretch, interval, now),
            None => self.by_steps(store, stretch, interval),
        };
        store.with_sign(lowered, sign)
    }

    /// The whole bounds, if a formula of `size` for the greater one is affordable.
    fn afford(&mut self, interval: &Interval, size: fn(usize) -> usize) -> Option<(usize, Option<usize>)> {
        let (low, high) = interval.whole();
        let small = |bound: &Number| bound.numer().to_usize().filter(|&bound| bound <= MAX_UNFOLDED_BOUNDS);
        let low = small(&low)?;
        let high = match high {
            Some(high) => Some(small(&high)?),
            None => None,
        };
        let total = self.unfolded + size(high.unwrap_or(low));
        if total > MAX_UNFOLDED_BOUNDS {
            return None;
        }
        self.unfolded = total;
        Some((low, high))
    }

    fn by_steps(&mut self, store: &mut Store, stretch: Stretch, interval: &Interval) -> Expr {
        let mut formula = stretch.right;
        let low = match self.afford(interval, |steps| steps) {
            Some((low, Some(high))) if high < low => return Expr::FALSE,
            Some((low, Some(high))) => {
                for _ in low..high {
                    let later = stretch.then(store, formula);
                    formula = store.or([stretch.right, later]);
                }
                low
            }
            Some((low, None)) => {
                formula = stretch.plain(store);
                low
            }
            None => {
                let now = self.counter(store);
                return self.by_clock(store, stretch, interval, now);
            }
        };
        (0..low).fold(formula, |formula, _| stretch.then(store, formula))
    }

    fn by_clock(&mut self, store: &mut Store, stretch: Stretch, interval: &Interval, now: Expr) -> Expr {
        // The nearest witness must not be too far, and the farthest not too near.
        let mut parts = vec![stretch.plain(store)];
        if interval.high.is_some() {
            let passes_on = store.not(stretch.right);
            let nearest = self.witness(store, passes_on, now, stretch.op.is_future());
            let at_most = Interval { low: End::included(Number::default()), ..interval.clone() };
            parts.push(stretch.reaches(store, &at_most, now, nearest));
        }
        if !interval.starts_at_zero() {
            let passes_on = stretch.then(store, parts[0]);
            let farthest = self.witness(store, passes_on, now, stretch.op.is_future());
            parts.push(stretch.reaches(store, &Interval { high: None, ..interval.clone() }, now, farthest));
        }
        // With two bounds that is not enough, but it still shortens proofs.
        if interval.high.is_some() && !interval.starts_at_zero() {
            let has_ticks = store.sort(now) == Sort::INT
                && Some(now) != self.counter
                && interval.is_too_far(&Number::from_integer((MAX_TICKS + 1).into()));
            parts.push(match has_ticks.then(|| self.afford(interval, |ticks| ticks * ticks / 2)).flatten() {
                Some((low, Some(high))) => by_ticks(store, stretch, low, high, now),
                _ => with_frozen_time(store, stretch, interval, now),
            });
        }
        store.and(parts)
    }

    /// The time of the nearest step, from this one on, at which `passes_on` is false.
    fn witness(&mut self, store: &mut Store, passes_on: Expr, now: Expr, ahead: bool) -> Expr {
        if let Some(&known) = self.witnesses.get(&(passes_on, now, ahead)) {
            return known;
        }
        let params = store.free_vars(passes_on).to_vec();
        let sorts = params.iter().map(|&var| store.var_sort(var)).collect();
        let name = format!("time{}", self.registers.len());
        let register = self.register(store, Symbol::new(&name, sorts, store.sort(now), false));
        let [before, after] = [Moment::Now, Moment::Next].map(|moment| store.app_to_vars(register, moment, &params));
        let (here, beyond) = if ahead { (before, after) } else { (after, before) };
        let (kept, set) = (store.equal(here, beyond), store.equal(here, now));
        let definition = store.choose(passes_on, kept, set);
        self.definitions.push(store.quantify(true, &params, definition));
        self.witnesses.insert((passes_on, now, ahead), here);
        here
    }

    /// A time that each step advances by one.
    fn counter(&mut self, store: &mut Store) -> Expr {
        if let Some(counter) = self.counter {
            return counter;
        }
        let register = self.register(store, Symbol::new("steps", Vec::new(), Sort::INT, false));
        let [now, next] = [Moment::Now, Moment::Next].map(|moment| store.app(register, moment, &[]));
        let one = store.number(Number::one());
        let successor = store.make(Op::Arith(Arith::Add), &[now, one]);
        self.definitions.push(store.equal(next, successor));
        *self.counter.insert(now)
    }

    fn register(&mut self, store: &mut Store, symbol: Symbol) -> SymbolId {
        let register = store.add_symbol(symbol);
        self.registers.push(register);
        register
    }
}
