//! What is known of a game before it is solved: the domains to try, and whether it is decided here.

use super::Solver;
use super::domains::{self, Range, Ranges};
use crate::Class;
use crate::budget::{Limited, Stop};
use crate::config::SMALL_GAME_DOMAIN;
use crate::dfa::Specification;
use crate::logic::{Expr, Has, Store};
use crate::model::Sizes;

pub struct Survey {
    pub class: Class,
    pub is_decidable: bool,
    /// The fragment that it lies in, or what takes it out.
    pub fragment: String,
    pub(super) ranges: Ranges,
    /// The game over no particular domains, if one strategy can serve them all: it need remember no rigid symbol.
    pub(super) uniform: Option<Specification>,
    /// Why no size stands for all larger ones.
    pub(super) obstacle: Option<String>,
    /// The game over the smallest domains.
    pub(super) smallest: Specification,
}

type Test = fn(&Store, Expr) -> bool;

impl Solver<'_> {
    pub fn survey(&mut self) -> Limited<Survey> {
        let sorts = domains::open_sorts(self.store, self.game);
        let general = match sorts.is_empty() {
            true => Err(String::new()),
            false => match self.prepare(&Sizes::default()) {
                Err(Stop::GaveUp(reason)) => Err(reason),
                result => Ok(result?),
            },
        };
        let has_no_rigid = |it: &Specification| {
            self.store.symbols(&it.atoms(self.store)).iter().all(|&id| !self.store.symbol(id).rigid)
        };
        let is_uniform = general.as_ref().is_ok_and(has_no_rigid);
        let (mut ranges, mut obstacle) = (Ranges::default(), None);
        for &sort in &sorts {
            let cutoff = general.as_ref().map_err(String::clone).and_then(|general| {
                let beyond = |foreign| format!("`{}` is beyond unary predicates", readable(self.store, foreign));
                domains::cutoff(self.store, general, sort).map_err(beyond)
            });
            let (largest, is_cut_off) = match (self.game.scopes.get(&sort), cutoff) {
                (Some(&scope), Ok(cutoff)) if cutoff < scope && is_uniform => (cutoff, true),
                (Some(&scope), _) => (scope, false),
                (None, Ok(cutoff)) => (cutoff, true),
                (None, Err(reason)) => {
                    obstacle = Some(reason);
                    (SMALL_GAME_DOMAIN, true)
                }
            };
            ranges.insert(sort, Range { largest, is_cut_off });
        }
        let smallest = self.prepare(&sorts.iter().map(|&sort| (sort, 1)).collect())?;
        let (is_decidable, fragment) = match (&obstacle, describe(self.store, &smallest)?) {
            (Some(obstacle), _) => (false, obstacle.clone()),
            (None, (true, _)) if ranges.values().any(|range| range.is_cut_off) => {
                (true, "a game with finite control over unary predicates".into())
            }
            (None, (true, fragment)) if !ranges.is_empty() => (true, fragment + ", at each size within the scope"),
            (None, own) => own,
        };
        let class = if !sorts.is_empty() && general.is_err() {
            Class::General
        } else if smallest.registers.is_empty() && smallest.tracked.is_empty() {
            Class::FiniteControl
        } else {
            Class::DataControl
        };
        let uniform = if is_uniform { general.ok() } else { None };
        Ok(Survey { class, is_decidable, fragment, ranges, uniform, obstacle, smallest })
    }
}

pub fn is_propositional(store: &Store, specification: &Specification) -> bool {
    specification.tracked.is_empty() && specification.atoms(store).iter().all(|&atom| !store.has(atom, Has::TERM))
}

fn readable(store: &Store, expr: Expr) -> String {
    let mut store = store.clone();
    let expr = store.in_users_terms(expr);
    store.excerpt(expr)
}

/// Whether a game over fixed domains is decided, and why.
fn describe(store: &Store, specification: &Specification) -> Limited<(bool, String)> {
    if is_propositional(store, specification) {
        return Ok((true, "a game over propositions".into()));
    }
    let nodes = store.nodes_under(&specification.atoms(store));
    let culprit = |test: Test| nodes.iter().find(|&&node| test(store, node)).map(|&node| readable(store, node));
    if let Some(table) = culprit(|store, node| store.as_slot(node).is_some() && !store.args(node).is_empty()) {
        let advice = "use constants, or a sort with a `scope`";
        return Err(Stop::GaveUp(format!(
            "a move would have to choose `{table}` for infinitely many numbers; {advice}"
        )));
    }
    let is_rigid: Test = |store, node| {
        store.as_slot(node).is_some_and(|slot| store.symbol(slot.symbol).rigid && store.sort(node).is_number())
    };
    let obstacles: [(Test, &str); 3] = [
        (Store::is_nonlinear, "is nonlinear arithmetic"),
        (Store::mixes_number_sorts, "mixes integers and reals"),
        (is_rigid, "is a number that the players must remember"),
    ];
    if let Some((culprit, complaint)) =
        obstacles.into_iter().find_map(|(test, complaint)| Some((culprit(test)?, complaint)))
    {
        return Ok((false, format!("`{culprit}` {complaint}")));
    }
    Ok(match (specification.registers.first(), specification.tracked.is_empty()) {
        (Some(register), _) => {
            (false, format!("`{}` carries a number from one step to the next", readable(store, register.next)))
        }
        (None, false) => (false, "an automaton has numbers in its state".into()),
        (None, true) => (true, "a game with finite control over linear arithmetic".into()),
    })
}
