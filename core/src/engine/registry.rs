//! The list of engines, and which of them work on a problem.

use super::description::{Description, Profile, Schedule, Trait};
use super::{
    Problem, cegar, epr_bmc, finite_models, induction, k_liveness, monadic, numbers, propositional, quantified, smt,
    witnesses,
};
use crate::SolverError;
use crate::budget::{Limited, Stop};
use crate::logic::Store;
use std::cell::Cell;
use std::rc::Rc;

/// Among equals, an earlier one has its turn first.
pub const ENGINES: &[&Description] = &[
    &propositional::ALL,
    &propositional::BMC,
    &propositional::PDR,
    &propositional::RLIVE,
    &monadic::TYPES,
    &finite_models::FINITE_MODELS,
    &induction::INDUCTION,
    &quantified::QUANTIFIED,
    &epr_bmc::EPR_BMC,
    &smt::UNROLLING,
    &cegar::CEGAR,
    &witnesses::WITNESSES,
    &smt::FEW_VALUES,
    &numbers::POLYHEDRA,
    &numbers::SIMULATION,
    &smt::CHC,
    &smt::K_INDUCTION,
    &smt::HOUDINI,
    &numbers::ACCELERATION,
    &smt::LASSOS,
    &k_liveness::K_LIVENESS,
];

/// Those for the questions that the core decides. A first visit to the page fetches no others.
const BASIC_ENGINES: &[&Description] = &[
    &propositional::ALL,
    &monadic::TYPES,
    &finite_models::FINITE_MODELS,
    &smt::UNROLLING,
    &cegar::CEGAR,
    &witnesses::WITNESSES,
    &smt::K_INDUCTION,
];

/// The engines that a program has. One that never calls [`Engines::all`] is linked without the code of most.
#[derive(Clone, Default)]
pub struct Engines {
    all: Option<&'static [&'static Description]>,
    were_missed: Rc<Cell<bool>>,
}

impl Engines {
    pub fn all() -> Engines {
        Engines { all: Some(ENGINES), ..Engines::default() }
    }

    /// If the program lacks them, the check ends at once, as it does for a z3 that is not loaded yet.
    pub fn list(&self) -> Limited<&'static [&'static Description]> {
        self.were_missed.set(self.all.is_none());
        self.all.ok_or(Stop::Solver(SolverError::NotLoaded))
    }

    pub fn were_missed(&self) -> bool {
        self.were_missed.get()
    }
}

pub struct Selection {
    pub(super) engines: Vec<(&'static Description, Schedule)>,
    pub(super) profile: Profile,
}

impl Selection {
    /// Those among `names` that apply to `problem`; without names, all that do.
    pub fn new(store: &Store, problem: &Problem, names: &[String]) -> Limited<Selection> {
        let profile = Profile::of(store, problem);
        let is_basic = names.is_empty()
            && profile.is_decided()
            && !profile.has_numbers
            && !profile.has_hints
            && !profile.needs_rounds();
        let engines = if is_basic { BASIC_ENGINES } else { problem.engines.list()? };
        let applicable: Vec<_> = engines.iter().filter_map(|&it| Some((it, it.schedule_for(&profile)?))).collect();
        let is_wanted = |engine: &Description| match names {
            [] => !engine.has(Trait::OnRequest),
            _ => names.iter().any(|name| name == engine.name),
        };
        let wanted: Vec<_> = applicable.iter().copied().filter(|(engine, _)| is_wanted(engine)).collect();
        if wanted.is_empty() {
            let others: Vec<&str> = applicable.iter().map(|(engine, _)| engine.name).collect();
            let (asked, others) = (names.join("`, `"), others.join("`, `"));
            return Err(Stop::GaveUp(format!("`{asked}` does not apply to this question; try `{others}`")));
        }
        Ok(Selection { engines: wanted, profile })
    }
}
