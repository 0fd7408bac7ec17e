//! The list of engines, and which of them work on a problem.

use super::description::{Description, Profile, Schedule, Trait};
use super::{
    Problem, cegar, epr_bmc, finite_models, induction, monadic, numbers, propositional, quantified, smt, witnesses,
};
use crate::budget::{Limited, Stop};
use crate::logic::Store;

/// Among equals, an earlier one has its turn first.
pub const ENGINES: &[&Description] = &[
    &propositional::ALL,
    &propositional::BMC,
    &propositional::PDR,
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
];

pub struct Selection(pub(super) Vec<(&'static Description, Schedule)>);

impl Selection {
    /// Those among `names` that apply to `problem`; without names, all that do.
    pub fn new(store: &Store, problem: &Problem, names: &[String]) -> Limited<Selection> {
        let profile = Profile::of(store, problem);
        let applicable: Vec<_> = ENGINES.iter().filter_map(|&it| Some((it, (it.schedule)(&profile)?))).collect();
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
        Ok(Selection(wanted))
    }
}
