//! BMC in which one step may stand for any number of rounds of a loop (Kroening, Lewis and Weissenbacher, 2013).
//!
//! The loops are those that random runs come upon. Each adds constants, so its rounds have a closed form in linear
//! arithmetic, and z3 chooses how many there are. Every accelerated run unfolds to a run of the automaton.

use super::loops::{LoopStep, find_loop, value_of};
use super::stepper::Stepper;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{LOOP_SEARCHES, MAX_LOOP_STEPS, MAX_STEPS};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::numbers::system::{Literal, System, integer, weighted_sum};
use crate::engine::smt::{PartialSearch, UNROLLING};
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Compare, Expr, Moment, OrderedSet, Sort, Store, Symbol};
use crate::model::{Automaton, Structure, Word};
use num_traits::ToPrimitive;

pub const ACCELERATION: Description = Description {
    name: "acceleration",
    summary: "BMC on z3 that takes a loop with constant increments in one step",
    concludes: Concludes::Words,
    schedule: |profile| {
        let weight = if profile.is_large_system { 0.1 } else { 0.5 };
        (profile.is_arithmetic && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(weight))
    },
    start: |context| {
        let stepper = Stepper::new(context)?;
        if stepper.search.system.is_nonlinear {
            return Err(Stop::GaveUp("the steps are not linear".into()));
        }
        Ok(Box::new(Acceleration { stepper, state: None, searches: 0, loops: OrderedSet::default(), unrolling: None }))
    },
    traits: &[Trait::StartsLate],
};

struct Acceleration {
    stepper: Stepper,
    /// Where the search for loops goes on.
    state: Option<Vec<i64>>,
    searches: usize,
    loops: OrderedSet<Vec<LoopStep>>,
    unrolling: Option<(PartialSearch, Shortcuts)>,
}

/// What an accelerated letter has besides the automaton's own symbols.
struct Shortcuts {
    /// The index of the loop, or a negative number for an ordinary step.
    which: Expr,
    rounds: Expr,
    /// By loop, step and variable: its value in the first round.
    first_rounds: Vec<Vec<Vec<Expr>>>,
}

fn new_constant(store: &mut Store, name: &str, sort: Sort) -> Expr {
    let symbol = store.add_symbol(Symbol::new(name, Vec::new(), sort, false));
    store.nullary(symbol.now())
}

impl Acceleration {
    fn look_for_a_loop(&mut self, budget: &Budget) -> Limited<()> {
        let Acceleration { stepper, state, loops, .. } = self;
        if let Some(steps) = find_loop(stepper, state, budget)?
            && loops.iter().flatten().count() + steps.len() <= MAX_LOOP_STEPS
        {
            loops.insert(steps);
        }
        self.searches += 1;
        // Later loops lie behind comparisons that no short run reaches, so a number jumps to one.
        state.take_if(|state| state.is_empty() || self.searches.is_multiple_of(8));
        if let Some(state) = state {
            stepper.dice.change_course();
            stepper.dice.start_step();
            for variable in (0..state.len()).filter(|&variable| !stepper.search.system.is_truth(variable)) {
                if stepper.dice.below(2) == 0 {
                    state[variable] = stepper.dice.landmark();
                }
            }
        }
        Ok(())
    }

    fn accelerated(&self, Context { store, automaton, problem, .. }: &mut Context) -> (Automaton, Shortcuts) {
        let [which, rounds, length] = ["loop", "rounds", "length"].map(|name| new_constant(store, name, Sort::INT));
        let [zero, one, most] =
            [0, 1, problem.bound.unwrap_or(MAX_STEPS).min(MAX_STEPS) as i64].map(|value| integer(store, value));
        let next_length = store.primed(length);
        let grows_by = |store: &mut Store, term: Expr, factor: usize| {
            let sum = weighted_sum(store, [(length, 1), (term, factor as i64)]);
            store.equal(next_length, sum)
        };
        let ordinary = [store.compare(Compare::Lt, which, zero), automaton.trans, grows_by(store, one, 1)];
        let (mut options, mut first_rounds) = (vec![store.and(ordinary)], Vec::new());
        for (index, steps) in self.loops.iter().enumerate() {
            let (system, index) = (&self.stepper.search.system, integer(store, index as i64));
            let first_round = first_round(store, system, steps);
            let mut parts = closed_form(store, system, steps, &first_round, rounds);
            parts.extend([store.equal(which, index), store.compare(Compare::Ge, rounds, one)]);
            parts.push(grows_by(store, rounds, steps.len()));
            options.push(store.and(parts));
            first_rounds.push(first_round);
        }
        let init = [automaton.init, store.equal(length, zero)];
        let trans = [store.or(options), store.compare(Compare::Le, next_length, most)];
        let state = automaton.state.iter().copied().chain(store.symbols(&[length])).collect();
        let automaton = Automaton { state, init: store.and(init), trans: store.and(trans), accept: automaton.accept };
        (automaton, Shortcuts { which, rounds, first_rounds })
    }
}

/// Terms for the variables of each step. The round ends where it began, but for the increments.
fn first_round(store: &mut Store, system: &System, steps: &[LoopStep]) -> Vec<Vec<Expr>> {
    let (size, one) = (system.state.len(), integer(store, 1));
    let start: Vec<Expr> = system.state.iter().map(|symbol| store.nullary(symbol.now())).collect();
    let mut round: Vec<Vec<Expr>> = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let term = |(variable, &increment): (usize, &i64)| match round.last() {
            _ if system.is_truth(variable) => Expr::truth(increment != 0),
            None if variable < size => start[variable],
            Some(before) if variable < size => before[variable + size],
            _ if variable < 2 * size && index + 1 == steps.len() => {
                weighted_sum(store, [(start[variable - size], 1), (one, increment)])
            }
            _ => new_constant(store, "in the loop", system.variables[variable].sort),
        };
        let terms = step.increments.iter().enumerate().map(term).collect();
        round.push(terms);
    }
    round
}

/// That the literals hold in the first and the last round, and that the next state is the one after the last.
fn closed_form(store: &mut Store, system: &System, steps: &[LoopStep], round: &[Vec<Expr>], rounds: Expr) -> Vec<Expr> {
    let (mut parts, one) = (Vec::new(), integer(store, 1));
    for (step, terms) in steps.iter().zip(round) {
        for &Literal { form, compare, bound } in step.literals.iter().filter(|&&it| !system.is_propositional(it)) {
            let (form, bound) = (&system.forms[form], integer(store, bound));
            let Some(slope) = value_of(form, &step.increments).to_i64() else { return vec![Expr::FALSE] };
            let first = weighted_sum(store, form.iter().map(|&(variable, factor)| (terms[variable], factor)));
            let last = weighted_sum(store, [(first, 1), (rounds, slope), (one, -slope)]);
            parts.extend([first, last].map(|value| store.compare(compare, value, bound)));
        }
    }
    for (variable, &symbol) in system.state.iter().enumerate() {
        let [now, next] = [Moment::Now, Moment::Next].map(|moment| store.app(symbol, moment, &[]));
        let increment = steps[0].increments[variable];
        if system.is_truth(variable) {
            parts.extend([now, next].map(|truth| store.with_sign(truth, increment != 0)));
        } else {
            let after = weighted_sum(store, [(now, 1), (rounds, increment)]);
            parts.push(store.equal(next, after));
        }
    }
    parts
}

impl Shortcuts {
    /// `word` with all rounds of its loops.
    fn unfold(&self, context: &mut Context, engine: &Acceleration, word: &Word) -> Limited<Word> {
        let (store, system, budget) = (&mut *context.store, &engine.stepper.search.system, context.budget.rest());
        let (mut steps, one) = (Vec::new(), integer(store, 1));
        for (position, letter) in word.steps.iter().enumerate() {
            let value = |store: &mut Store, term: Expr| {
                store.replace_apps(term, |store, slot, _| {
                    let given = word.at(store, slot.symbol, position).fact(slot.symbol, &[]);
                    Some(given.unwrap_or_else(|| integer(store, 0)))
                })
            };
            let [which, rounds] = [self.which, self.rounds].map(|term| {
                let value = value(store, term);
                store.as_number(value).and_then(ToPrimitive::to_usize)
            });
            let (Some(which), Some(rounds)) = (which.filter(|&which| which < engine.loops.len()), rounds) else {
                steps.push(letter.clone());
                continue;
            };
            let mut first_round = self.first_rounds[which].clone();
            first_round.iter_mut().flatten().for_each(|term| *term = value(store, *term));
            for round in 0..rounds.min(MAX_STEPS) as i64 {
                for (step, values) in engine.loops[which].iter().zip(&first_round) {
                    budget.check(store)?;
                    let mut letter = Structure::default();
                    for (variable, &first) in values.iter().enumerate() {
                        let Some(symbol) = system.symbol(variable).filter(|&it| !store.symbol(it).rigid) else {
                            continue;
                        };
                        let shifted = [(first, 1), (one, step.increments[variable].saturating_mul(round))];
                        let value = if system.is_truth(variable) { first } else { weighted_sum(store, shifted) };
                        letter.set(symbol, &[], value);
                    }
                    steps.push(letter);
                }
            }
        }
        Ok(Word { steps, ..word.clone() })
    }
}

impl Engine for Acceleration {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if self.searches < LOOP_SEARCHES {
            return self.look_for_a_loop(context.budget).map(|()| Progress::Ongoing);
        }
        if self.loops.is_empty() {
            return Err(Stop::GaveUp("no loop adds constants".into()));
        }
        if self.unrolling.is_none() {
            let (automaton, shortcuts) = self.accelerated(context);
            self.unrolling = Some((PartialSearch::new(&UNROLLING, automaton), shortcuts));
        }
        let found = self.unrolling.as_mut().map(|(search, _)| search.advance(context)).transpose()?.flatten();
        match (found, &self.unrolling) {
            (Some(word), Some((_, shortcuts))) => Ok(Progress::Found(shortcuts.unfold(context, self, &word)?)),
            _ => Ok(Progress::Ongoing),
        }
    }

    fn name(&self) -> &'static str {
        "unrolling with accelerated loops on z3"
    }
}
