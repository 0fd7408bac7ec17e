//! Reachability in a propositional transition system, on varisat. BMC finds short words; IC3 (PDR), run from
//! both ends, finds long ones and proves that there is none.

mod bmc;
mod ic3;
mod system;

pub use system::{Path, System};

use super::turns::{Share, neediest};
use super::{Context, Engine, Progress, no_word_up_to};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Proof;
use crate::config::{MAX_SIZE_FOR_BOTH_ENDS, SAT_PATIENCE, SECONDS_PER_LITERAL};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::logic::{Expr, Store};
use crate::model::Automaton;
use bmc::Bmc;
use ic3::{Direction, Ic3};

pub const ALL: Description = Description {
    name: "propositional",
    summary: "`bmc` and `pdr` in turns, on one encoding",
    concludes: Concludes::Both,
    schedule: |profile| profile.is_propositional().then_some(Standing::Decides.with_weight(1.0)),
    start: |context| start(context, |_| true),
    traits: &[],
};

pub const BMC: Description = Description {
    name: "bmc",
    summary: "bounded model checking on varisat",
    concludes: Concludes::Words,
    start: |context| start(context, |method| matches!(method, Method::Bmc(_))),
    traits: &[Trait::OnRequest],
    ..ALL
};

pub const PDR: Description = Description {
    name: "pdr",
    summary: "IC3 on varisat, from both ends",
    start: |context| start(context, |method| matches!(method, Method::Ic3(_))),
    traits: &[Trait::OnRequest],
    ..ALL
};

pub enum Reached {
    Path(Path),
    /// An invariant of the automaton, over the leaves of its skeleton.
    Never(Expr),
}

enum Method {
    Bmc(Bmc),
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
        let share = |weight| Share::new(weight, SAT_PATIENCE + loading);
        let mut methods = vec![
            (Method::Bmc(Bmc::new(bound)), share(1.0)),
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
        self.last = if let Method::Bmc(_) = method { "bounded search on varisat" } else { "IC3 on varisat" };
        let result = share.take_turn(budget, |budget| match method {
            Method::Bmc(bmc) => Ok(bmc.advance(system, budget)?.map(Reached::Path)),
            Method::Ic3(ic3) => ic3.advance(store, system, budget),
        });
        match result {
            Ok(Some(Reached::Path(path))) if self.bound.is_some_and(|bound| path.len() > bound) => {
                self.methods.retain(|(method, _)| matches!(method, Method::Bmc(_)));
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
            Method::Bmc(bmc) => Some(no_word_up_to(bmc.refuted)).filter(|status| !status.is_empty()),
            Method::Ic3(ic3) => {
                (ic3.direction == Direction::Forward).then(|| format!("IC3 at frame {}", ic3.frontier()))
            }
        };
        self.methods.iter().filter_map(describe).collect::<Vec<_>>().join(", ")
    }
}

/// The engine for propositional letters.
struct Propositional(Reachability);

fn start(context: &mut Context, is_wanted: fn(&Method) -> bool) -> Limited<Box<dyn Engine>> {
    let mut search = Reachability::new(context.store, context.automaton, context.problem.bound);
    search.methods.retain(|(method, _)| is_wanted(method));
    Ok(Box::new(Propositional(search)))
}

impl Engine for Propositional {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        Ok(match self.0.advance(context.store, context.budget)? {
            Some(Reached::Path(path)) => Progress::Found(self.0.system.word(context.store, &path)),
            Some(Reached::Never(invariant)) => Progress::Empty(Proof::Invariant(invariant).into()),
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
