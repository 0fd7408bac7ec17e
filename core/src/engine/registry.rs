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
    &k_liveness::K_LIVENESS,
];

fn is_basic(profile: &Profile) -> bool {
    profile.is_decided() && !profile.has_numbers && !profile.has_hints
}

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

    /// The same engines, for a side question that is not worth fetching more of them.
    pub fn without_asking(&self) -> Engines {
        Engines { all: self.all, ..Engines::default() }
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
        let is_basic = names.is_empty() && is_basic(&profile);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Class;
    use crate::automaton::Procedure::*;

    #[test]
    fn the_basic_engines_are_all_that_a_basic_problem_gets() {
        let procedures = [Propositional, Types, TypesAndGrounding, ControlAndGrounding, ControlAndZ3];
        let decided = procedures.map(|it| (it, Class::FiniteControl)).into_iter();
        for (procedure, class) in decided.chain([Types, TypesAndGrounding].map(|it| (it, Class::Monadic))) {
            for is_infinite in [false, true] {
                let has_elements = procedure != Propositional;
                let profile = Profile {
                    is_infinite,
                    procedure,
                    class,
                    has_elements,
                    has_quantifiers: has_elements,
                    has_numbers: false,
                    has_hints: false,
                    is_arithmetic: false,
                    is_large_system: false,
                    has_tables_over_numbers: false,
                };
                let scheduled = |engines: &[&Description]| -> Vec<&str> {
                    let runs = |engine: &&&Description| {
                        !engine.has(Trait::OnRequest) && engine.schedule_for(&profile).is_some()
                    };
                    engines.iter().filter(runs).map(|engine| engine.name).collect()
                };
                assert!(is_basic(&profile));
                assert_eq!(scheduled(BASIC_ENGINES), scheduled(ENGINES), "{procedure:?}, {class}");
            }
        }
    }
}
