//! Abstract interpretation with convex polyhedra and congruences, on ever finer partitions of the state.
//!
//! It needs no template, so it finds `x + 2 y <= n` or `x mod 6 = 0` where Horn solving counts upward for ever. Each
//! attempt ends with a union of regions that no step leaves. If that excludes acceptance it is a proof; otherwise it is
//! a lemma for the other engines. z3 checks either before it is believed.

use super::analysis::{Analysis, Cell};
use super::describe::describe;
use super::order::Order;
use super::partition::{Partition, cuts_by_guards, cuts_by_values};
use super::program::Program;
use super::vector::Vector;
use crate::budget::{Limited, Stop};
use crate::certificate::{Certificate, Proof};
use crate::config::{MAX_LEMMA_NODES, MAX_POLYHEDRON_VARIABLES};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::numbers::compile::compile;
use crate::engine::numbers::search::Search;
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Expr, Sort, Store};

pub const POLYHEDRA: Description = Description {
    name: "polyhedra",
    summary: "abstract interpretation with unions of convex polyhedra and congruences",
    concludes: Concludes::Emptiness,
    schedule: |profile| {
        (profile.is_arithmetic && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(1.0))
    },
    start: |context| Ok(Box::new(Polyhedra::new(context)?)),
    traits: &[Trait::StartsLate],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cuts {
    None,
    /// Between the values of the variables to which the first attempt left only a few.
    Values,
    Guards,
}

#[derive(Clone, Copy)]
struct Precision {
    /// Edges that are remembered.
    memory: usize,
    cuts: Cuts,
    has_congruences: bool,
    /// Rounds of a loop before it is widened.
    delay: usize,
}

/// The cheap ones come first, whose invariants also read best.
const ATTEMPTS: [Precision; 9] = [
    Precision { memory: 0, cuts: Cuts::None, has_congruences: false, delay: 1 },
    Precision { memory: 0, cuts: Cuts::None, has_congruences: true, delay: 3 },
    Precision { memory: 1, cuts: Cuts::None, has_congruences: false, delay: 2 },
    Precision { memory: 0, cuts: Cuts::Guards, has_congruences: false, delay: 2 },
    Precision { memory: 0, cuts: Cuts::Values, has_congruences: false, delay: 2 },
    Precision { memory: 2, cuts: Cuts::None, has_congruences: true, delay: 2 },
    Precision { memory: 1, cuts: Cuts::Guards, has_congruences: true, delay: 4 },
    Precision { memory: 4, cuts: Cuts::None, has_congruences: false, delay: 1 },
    Precision { memory: 1, cuts: Cuts::Values, has_congruences: true, delay: 8 },
];

struct Polyhedra {
    search: Search,
    program: Program,
    /// Once the program is complete.
    order: Option<Order>,
    /// How many have been started.
    attempts: usize,
    analysis: Option<Analysis>,
    /// By location.
    value_cuts: Vec<Vec<Vector>>,
}

impl Polyhedra {
    fn new(Context { store, automaton, budget, .. }: &mut Context) -> Limited<Polyhedra> {
        let search = Search::new(compile(store, automaton, budget)?);
        let program = Program::new(&search.system, true);
        if !(1..=MAX_POLYHEDRON_VARIABLES).contains(&program.numbers.len()) {
            return Err(Stop::GaveUp("the state has too many numbers, or none".into()));
        }
        Ok(Polyhedra { search, program, order: None, attempts: 0, analysis: None, value_cuts: Vec::new() })
    }

    fn explore(&mut self, context: &Context) -> Limited<()> {
        match self.program.explore(&mut self.search, context.budget) {
            Err(Stop::GaveUp(_)) if self.program.has_labels() => {
                self.program = Program::new(&self.search.system, false)
            }
            result => result?,
        }
        if self.program.is_complete() {
            self.order = Some(Order::new(&self.program));
            self.value_cuts = vec![Vec::new(); self.program.locations.len()];
        }
        Ok(())
    }

    /// `None` if it would only repeat an earlier one.
    fn attempt(&self, order: &Order, precision: Precision) -> Limited<Option<Analysis>> {
        let is_integral = self.search.system.variables.iter().all(|variable| variable.sort != Sort::REAL);
        let cuts_at = |location: usize| match precision.cuts {
            Cuts::Guards if is_integral && order.is_loop_head[location] => {
                cuts_by_guards(&self.program, order, location)
            }
            Cuts::Values if is_integral => self.value_cuts[location].clone(),
            _ => Vec::new(),
        };
        let cuts: Vec<_> = (0..self.program.locations.len()).map(cuts_at).collect();
        if precision.cuts != Cuts::None && precision.memory == 0 && cuts.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        let partition = Partition { memory: precision.memory, cuts };
        Analysis::new(&self.program, partition, precision.delay, precision.has_congruences && is_integral).map(Some)
    }

    /// The union of the regions of the cells that are `wanted`.
    fn union(&self, store: &mut Store, analysis: &Analysis, wanted: impl Fn(&Cell) -> bool) -> Limited<Expr> {
        let mut cases = Vec::new();
        for (key, cell) in analysis.cells.iter().skip(1).filter(|(_, cell)| wanted(cell)) {
            if let Some(region) = &cell.region {
                let location = &self.program.locations[key.location];
                cases.push(describe(store, &self.search.system, &self.program, location, region)?);
            }
        }
        Ok(store.or(cases))
    }

    fn conclude(&self, context: &mut Context, analysis: &Analysis) -> Limited<Progress> {
        let Context { store, oracle, automaton, budget, .. } = context;
        // Polyhedra do not know all about integers, and nothing about products.
        let last_step =
            [self.union(store, analysis, |it| it.is_suspect)?, automaton.trans, store.primed(automaton.accept)];
        let last_step = store.and(last_step);
        let last_step = store.at_step(last_step, 0);
        let is_safe = oracle.is_unsatisfiable(store, last_step, budget)?;
        if !is_safe && self.attempts > 1 {
            return Ok(Progress::Ongoing);
        }
        let invariant = self.union(store, analysis, |_| true)?;
        if is_safe {
            let certificate = Certificate::from(Proof::Invariant(invariant));
            return Ok(if context.proves(&certificate, &context.budget.rest())? {
                Progress::Empty(certificate)
            } else {
                Progress::Ongoing
            });
        }
        let is_useful = invariant != Expr::TRUE && store.nodes_under(&[invariant]).len() <= MAX_LEMMA_NODES;
        Ok(if is_useful && context.is_lemma(invariant)? { Progress::Lemma(invariant) } else { Progress::Ongoing })
    }
}

impl Engine for Polyhedra {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let Some(order) = &self.order else { return self.explore(context).map(|()| Progress::Ongoing) };
        let Some(mut analysis) = self.analysis.take() else {
            let Some(&precision) = ATTEMPTS.get(self.attempts) else {
                return Err(Stop::GaveUp("the polyhedra do not exclude acceptance".into()));
            };
            (self.analysis, self.attempts) = (self.attempt(order, precision)?, self.attempts + 1);
            return Ok(Progress::Ongoing);
        };
        let is_done = analysis.is_done();
        if is_done && self.attempts == 1 {
            for (key, cell) in analysis.cells.iter().filter(|(key, _)| order.is_loop_head[key.location]) {
                let cuts = cell.region.as_ref().map(|region| cuts_by_values(region, 1 + self.program.numbers.len()));
                self.value_cuts[key.location] = cuts.unwrap_or_default();
            }
        }
        let result = if is_done {
            self.conclude(context, &analysis)
        } else {
            analysis.advance(&self.program, order, context.budget).map(|()| Progress::Ongoing)
        };
        match result {
            // Another attempt may fare better.
            Err(Stop::GaveUp(_)) => return Ok(Progress::Ongoing),
            Ok(_) if is_done => {}
            _ => self.analysis = Some(analysis),
        }
        result
    }

    fn name(&self) -> &'static str {
        "polyhedra, checked by z3"
    }
}
