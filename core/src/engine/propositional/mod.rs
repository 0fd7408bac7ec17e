//! Reachability in a propositional transition system, on varisat. Bounded search finds short words; IC3, run from
//! both ends, finds long ones and proves that there is none.

mod bounded;
mod ic3;
mod system;

pub use system::{Path, System};

use super::turns::{Share, neediest};
use super::{Certificate, Context, Engine, Progress, no_word_up_to};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Store};
use crate::model::Automaton;
use bounded::Bounded;
use ic3::{Direction, Ic3};

/// The first limit on a single SAT call, in seconds, besides the time to load the system.
const PATIENCE: f64 = 0.05;
const SECONDS_PER_LITERAL: f64 = 2e-6;
/// In literals.
const MAX_SIZE_FOR_BOTH_ENDS: usize = 500_000;

pub enum Reached {
    Path(Path),
    /// An invariant of the automaton, over the leaves of its skeleton.
    Never(Expr),
}

enum Method {
    Bounded(Bounded),
    Ic3(Ic3),
}

/// Decides whether the skeleton of an automaton has an accepting run of at least one step.
pub struct Reachability {
    pub system: System,
    methods: Vec<(Method, Share)>,
    bound: Option<usize>,
    last: &'static str,
}

impl Reachability {
    pub fn new(store: &mut Store, automaton: &Automaton, bound: Option<usize>) -> Reachability {
        let system = System::new(store, automaton);
        // On a large system each method needs a while, and much memory, just to load it.
        let loading = system.clauses.size() as f64 * SECONDS_PER_LITERAL;
        let share = |weight| Share::new(weight, PATIENCE + loading);
        let mut methods = vec![
            (Method::Bounded(Bounded::new(bound)), share(1.0)),
            (Method::Ic3(Ic3::new(&system, Direction::Forward)), share(1.0).after(loading)),
        ];
        if system.clauses.size() <= MAX_SIZE_FOR_BOTH_ENDS {
            methods.push((Method::Ic3(Ic3::new(&system, Direction::Backward)), share(0.5).after(loading)));
        }
        Reachability { system, methods, bound, last: "" }
    }

    pub fn advance(&mut self, store: &mut Store, budget: &Budget) -> Limited<Option<Reached>> {
        let index =
            neediest(self.methods.iter().map(|(_, share)| share).enumerate()).ok_or(Stop::TooLarge("the search"))?;
        let ((method, share), system) = (&mut self.methods[index], &self.system);
        self.last = if let Method::Bounded(_) = method { "bounded search on varisat" } else { "IC3 on varisat" };
        let result = share.take_turn(budget, |budget| match method {
            Method::Bounded(bounded) => Ok(bounded.advance(system, budget)?.map(Reached::Path)),
            Method::Ic3(ic3) => ic3.advance(store, system, budget),
        });
        match result {
            Ok(Some(Reached::Path(path))) if self.bound.is_some_and(|bound| path.len() > bound) => {
                self.methods.retain(|(method, _)| matches!(method, Method::Bounded(_)));
                if self.methods.is_empty() { Err(Stop::Bound(self.bound.unwrap_or_default())) } else { Ok(None) }
            }
            Err(stop) if stop != Stop::Timeout && self.methods.len() > 1 => {
                self.methods.remove(index);
                Ok(None)
            }
            result => result,
        }
    }

    fn status(&self) -> String {
        let describe = |(method, _): &(Method, Share)| match method {
            Method::Bounded(bounded) => Some(no_word_up_to(bounded.refuted)).filter(|status| !status.is_empty()),
            Method::Ic3(ic3) => {
                (ic3.direction == Direction::Forward).then(|| format!("IC3 at frame {}", ic3.frontier()))
            }
        };
        self.methods.iter().filter_map(describe).collect::<Vec<_>>().join(", ")
    }
}

/// The engine for propositional letters.
pub struct Propositional(Reachability);

impl Propositional {
    pub(super) fn new(context: &mut Context) -> Propositional {
        Propositional(Reachability::new(context.store, &context.problem.automaton, context.problem.bound))
    }
}

impl Engine for Propositional {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        Ok(match self.0.advance(context.store, context.budget)? {
            Some(Reached::Path(path)) => Progress::Found(self.0.system.word(context.store, &path)),
            Some(Reached::Never(invariant)) => Progress::Empty(Certificate::Invariant(invariant)),
            None => Progress::Ongoing,
        })
    }

    fn name(&self) -> &'static str {
        self.0.last
    }

    fn status(&self) -> String {
        self.0.status()
    }
}
