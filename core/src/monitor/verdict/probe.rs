//! Tries some short continuations. Most verdicts are open, and this shows it in a moment however large the state is.

use super::samples::{Samples, unseen};
use crate::budget::Budget;
use crate::logic::{Arith, Map, Sort, SymbolId};
use crate::monitor::letter::{Fact, Letter};
use crate::monitor::plan::{Bounds, looked_at};
use crate::monitor::run::Run;
use crate::monitor::value::Value;

const TRIALS: usize = 400;
const MAX_LENGTH: usize = 8;
/// Each trial of a formula that looks ahead goes over the whole log again.
const MAX_REREAD_STEPS: usize = 400_000;
/// Values are taken from this many of the log's last events.
const RECENT_EVENTS: usize = 12;

struct Prober<'a> {
    run: &'a Run,
    symbols: Vec<SymbolId>,
    values: Map<Sort, Vec<Value>>,
    /// The time of the latest step, and those that may pass until the next.
    time: Value,
    gaps: Vec<Value>,
    /// Seeded, so that a log always gets the same verdict.
    random: fastrand::Rng,
}

pub fn finds_a_change(run: &Run, budget: &Budget) -> bool {
    let mut prober = Prober::new(run);
    let trials = TRIALS.min(MAX_REREAD_STEPS / (1 + run.recent().count() + run.machine.windowed_steps()));
    (0..trials).take_while(|_| budget.check_time().is_ok()).any(|trial| {
        prober.time = run.time.as_ref().map_or(Value::Small(0), |(time, _)| time.clone());
        let steps = (0..=trial % MAX_LENGTH).take_while(|_| budget.check_time().is_ok());
        super::changes(run, steps.map(|_| prober.letter(trial)))
    })
}

impl<'a> Prober<'a> {
    fn new(run: &'a Run) -> Self {
        let store = &run.plan.store;
        let mut symbols: Vec<SymbolId> = store.symbols(&[run.plan.formula]).into_iter().collect();
        symbols.retain(|&id| !run.fixed.contains_key(&id) && looked_at(store, id).is_none() && Some(id) != store.clock);
        let recent = run.recent().flat_map(Letter::facts).filter(|fact| Some(fact.symbol) != store.clock);
        let recent = recent.take(RECENT_EVENTS);
        let recent = recent.flat_map(|fact| store.symbol(fact.symbol).sorts().zip(fact.cells.iter().cloned()));
        let numerals = store.nodes_under(&[run.plan.formula]).into_iter().filter_map(|node| store.as_number(node));
        let numerals = numerals.map(|number| (Sort::REAL, Value::number(number.clone())));
        let known: Vec<(Sort, Value)> = Samples::of(run).values.into_iter().chain(recent).chain(numerals).collect();
        let values_of = |sort: Sort| {
            let own = known.iter().filter(|(own, _)| *own == sort || (own.is_number() && sort.is_number()));
            let own = own.map(|(_, value)| value.clone());
            if store.is_enumerated(sort) {
                store.elements(sort).iter().map(|name| Value::text(name)).collect()
            } else if sort.is_number() {
                let near = own.chain([Value::Small(0)]).flat_map(|value| [-1, 0, 1].map(|offset| value.plus(offset)));
                near.filter(|value| sort == Sort::REAL || value.is_integer()).collect()
            } else {
                (0..2).map(unseen).chain(own).collect()
            }
        };
        let sorts = symbols.iter().flat_map(|&id| store.symbol(id).sorts()).filter(|&sort| sort != Sort::BOOL);
        let mut values = Map::default();
        sorts.for_each(|sort| _ = values.entry(sort).or_insert_with(|| values_of(sort)));
        let bounds = run.plan.slots.iter().flat_map(|slot| &slot.bounds).flat_map(Bounds::distances);
        let whole = bounds.map(|distance| distance.apply(Arith::Floor, distance));
        let gaps = [Value::Small(0)].into_iter().chain(whole).flat_map(|gap| [gap.clone(), gap.plus(1)]).collect();
        Prober { run, symbols, values, time: Value::Small(0), gaps, random: fastrand::Rng::with_seed(0) }
    }

    /// The first trial has no event. Later ones have more of them, and draw on more values.
    fn letter(&mut self, trial: usize) -> Letter {
        let store = &self.run.plan.store;
        let (predicates, terms): (Vec<SymbolId>, Vec<SymbolId>) =
            self.symbols.iter().partition(|&&id| store.symbol(id).is_predicate());
        let count = if trial == 0 { 0 } else { [1, 1, 1, 2, 0, 4, 30][trial % 7] };
        let events: Vec<SymbolId> = (0..count).filter_map(|_| self.random.choice(&predicates).copied()).collect();
        let time = store.clock.map(|symbol| {
            // A long gap empties the windows, which takes time, so the first trials have none.
            let gap = &self.gaps[self.random.usize(..self.gaps.len().min(1 + trial / 4))];
            self.time = self.time.apply(Arith::Add, gap);
            Fact { symbol, cells: [self.time.clone()].into_iter().collect() }
        });
        let fact = |symbol: SymbolId| {
            let columns = store.symbol(symbol).sorts().filter_map(|sort| self.values.get(&sort));
            let cells = columns.map(|values| values[self.random.usize(..values.len().min(1 + trial / 3))].clone());
            Fact { symbol, cells: cells.collect() }
        };
        Letter::new(0, events.into_iter().chain(terms).map(fact).chain(time))
    }
}
