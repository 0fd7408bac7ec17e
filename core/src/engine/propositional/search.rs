//! The methods that search the skeleton of an automaton, in turns.

use super::bmc::Bmc;
use super::ic3::Ic3;
use super::lassos::Lassos;
use super::rlive::Rlive;
use super::sides::Direction;
use super::system::{System, Trace};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Proof;
use crate::config::{MAX_SIZE_FOR_BOTH_ENDS, SAT_PATIENCE, SECONDS_PER_LITERAL};
use crate::engine::turns::{Share, neediest};
use crate::engine::{Acceptance, no_lasso_up_to, no_word_up_to};
use crate::logic::{Expr, Store};
use crate::model::{Automaton, Flag};
use crate::text::counted;

pub enum Reached {
    Path(Trace),
    /// It is about the automaton, and speaks of the leaves of its skeleton.
    Never(Proof),
}

pub(super) enum Method {
    Bmc(Bmc),
    Ic3(Ic3),
    Lassos(Lassos),
    Rlive(Rlive),
}

impl Method {
    pub(super) fn is_bounded(&self) -> bool {
        matches!(self, Method::Bmc(_) | Method::Lassos(_))
    }
}

/// Decides whether the skeleton of an automaton has an accepting run of at least one step.
pub struct SkeletonSearch {
    pub system: System,
    methods: Vec<(Method, Share)>,
    bound: Option<usize>,
    /// The justice condition that any step may meet, for an automaton that has none of its own.
    stand_in: Option<Expr>,
    pub(super) last_method: &'static str,
}

impl SkeletonSearch {
    /// Justice conditions with parameters are no part of the skeleton.
    pub fn new(store: &mut Store, automaton: &Automaton, acceptance: &Acceptance, bound: Option<usize>) -> Self {
        let Acceptance::Justice(atoms) = acceptance else { return SkeletonSearch::finite(store, automaton, bound) };
        let mut atoms: Vec<Expr> = atoms.iter().copied().filter(|&atom| store.is_closed(atom)).collect();
        let stand_in = atoms.is_empty().then(|| Flag::new(store, "a step was taken").on);
        atoms.extend(stand_in);
        // Grounding leaves out of the state what no condition mentions.
        let state = automaton.state.iter().copied().chain(store.symbols(&atoms)).collect();
        let system = System::without_end(store, &Automaton { state, ..automaton.clone() }, &atoms);
        let justice: Vec<usize> = atoms.iter().filter_map(|atom| system.latches.get_index_of(atom)).collect();
        let loading = loading_time(&system);
        let methods = vec![
            (Method::Lassos(Lassos::new(&system, &justice, bound)), share(1.0, loading)),
            (Method::Rlive(Rlive::new(&system, &justice)), share(1.0, loading)),
        ];
        SkeletonSearch { system, methods, bound, stand_in, last_method: "" }
    }

    pub fn finite(store: &mut Store, automaton: &Automaton, bound: Option<usize>) -> Self {
        let system = System::new(store, automaton);
        let loading = loading_time(&system);
        let mut methods = vec![
            (Method::Bmc(Bmc::new(bound)), share(1.0, loading)),
            (Method::Ic3(Ic3::new(&system, Direction::Forward)), share(1.0, loading).after(loading)),
        ];
        if system.clauses.size() <= MAX_SIZE_FOR_BOTH_ENDS {
            methods.push((Method::Ic3(Ic3::new(&system, Direction::Backward)), share(0.5, loading).after(loading)));
        }
        SkeletonSearch { system, methods, bound, stand_in: None, last_method: "" }
    }

    pub(super) fn keep_only(&mut self, is_wanted: fn(&Method) -> bool) {
        self.methods.retain(|(method, _)| is_wanted(method));
    }

    pub fn advance(&mut self, store: &mut Store, budget: &Budget) -> Limited<Option<Reached>> {
        let index =
            neediest(self.methods.iter().map(|(_, share)| share).enumerate()).ok_or(Stop::TooLarge("the search"))?;
        let ((method, share), system) = (&mut self.methods[index], &self.system);
        self.last_method = match method {
            Method::Bmc(_) => "bounded search on varisat",
            Method::Ic3(_) => "IC3 on varisat",
            Method::Lassos(_) => "search for a lasso on varisat",
            Method::Rlive(_) => "rlive on varisat",
        };
        let result = share.take_turn(budget, |budget| match method {
            Method::Bmc(bmc) => {
                Ok(bmc.advance(system, budget)?.map(|path| Reached::Path(Trace { path, loop_start: None })))
            }
            Method::Ic3(ic3) => ic3.advance(store, system, budget),
            Method::Lassos(lassos) => Ok(lassos.advance(system, budget)?.map(Reached::Path)),
            Method::Rlive(rlive) => rlive.advance(store, system, budget),
        });
        match result {
            Ok(Some(Reached::Path(trace))) if self.bound.is_some_and(|bound| trace.path.len() > bound) => {
                self.keep_only(Method::is_bounded);
                if self.methods.is_empty() { Err(Stop::Bound(self.bound.unwrap_or_default())) } else { Ok(None) }
            }
            Ok(Some(Reached::Never(Proof::Shoals(mut shoals)))) => {
                for shoal in shoals.iter_mut().filter(|shoal| Some(shoal.justice) == self.stand_in) {
                    shoal.justice = Expr::TRUE;
                }
                Ok(Some(Reached::Never(Proof::Shoals(shoals))))
            }
            Err(stop) if stop != Stop::Timeout && self.methods.len() > 1 => {
                self.methods.remove(index);
                Ok(None)
            }
            result => result,
        }
    }

    pub(super) fn status(&self) -> String {
        let describe = |(method, _): &(Method, Share)| match method {
            Method::Bmc(bmc) => no_word_up_to(bmc.refuted),
            Method::Ic3(ic3) if ic3.direction == Direction::Forward => format!("IC3 at frame {}", ic3.frontier()),
            Method::Ic3(_) => String::new(),
            Method::Lassos(lassos) => no_lasso_up_to(lassos.refuted),
            Method::Rlive(rlive) => format!("{} of states without a fair run", counted(rlive.shoals(), "set")),
        };
        self.methods.iter().map(describe).filter(|status| !status.is_empty()).collect::<Vec<_>>().join(", ")
    }
}

/// On a large system each method needs a while, and much memory, just to load it.
fn loading_time(system: &System) -> f64 {
    system.clauses.size() as f64 * SECONDS_PER_LITERAL
}

fn share(weight: f64, loading: f64) -> Share {
    Share::new(weight, SAT_PATIENCE + loading)
}
