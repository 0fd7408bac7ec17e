//! Runs of a propositional transition system, on varisat. BMC finds short words. On finite words IC3 (PDR), run from
//! both ends, finds long ones and proves that there is none; on infinite words rlive does.

mod bmc;
mod ic3;
mod lassos;
mod rlive;
mod search;
mod sides;
mod system;
mod thrift;

pub use search::{Reached, SkeletonSearch};
pub use system::{Path, Trace};

use super::description::{Concludes, Description, Standing, Trait};
use super::{Context, Engine, Progress};
use crate::budget::Limited;
use search::Method;

pub const ALL: Description = Description {
    name: "propositional",
    summary: "`bmc` in turns with `pdr` or `rlive`, on one encoding",
    concludes: Concludes::Both,
    schedule: |profile| profile.is_propositional().then_some(Standing::Decides.with_weight(1.0)),
    start: |context| start(context, |_| true),
    traits: &[Trait::BothKinds],
};

pub const BMC: Description = Description {
    name: "bmc",
    summary: "bounded model checking on varisat",
    concludes: Concludes::Words,
    start: |context| start(context, Method::is_bounded),
    traits: &[Trait::OnRequest, Trait::BothKinds],
    ..ALL
};

pub const PDR: Description = Description {
    name: "pdr",
    summary: "IC3 on varisat, from both ends",
    start: |context| start(context, |method| !method.is_bounded()),
    traits: &[Trait::OnRequest],
    ..ALL
};

pub const RLIVE: Description = Description {
    name: "rlive",
    summary: "on infinite words, a search for a fair loop that learns from IC3 where there is none",
    traits: &[Trait::OnRequest, Trait::InfiniteOnly],
    ..PDR
};

/// The engine for propositional letters.
struct Propositional(SkeletonSearch);

fn start(context: &mut Context, is_wanted: fn(&Method) -> bool) -> Limited<Box<dyn Engine>> {
    let Context { store, automaton, problem, .. } = context;
    let mut search = SkeletonSearch::new(store, automaton, &problem.acceptance, problem.bound);
    search.keep_only(is_wanted);
    Ok(Box::new(Propositional(search)))
}

impl Engine for Propositional {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        Ok(match self.0.advance(context.store, context.budget)? {
            Some(Reached::Path(trace)) => Progress::Found(self.0.system.word(context.store, &trace)),
            Some(Reached::Never(proof)) => Progress::Empty(proof.into()),
            None => Progress::Ongoing,
        })
    }

    fn name(&self) -> &'static str {
        self.0.last_method
    }

    fn status(&self) -> String {
        self.0.status()
    }
}
