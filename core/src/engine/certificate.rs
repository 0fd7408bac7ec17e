//! Evidence that an automaton has no non-empty word, and its checker.
//!
//! The checker shares no search code with the engines: it asks the oracle whether a few sentences are
//! unsatisfiable. It trusts the translation of the question into the automaton, and into the abstraction
//! where a certificate is about one.

use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Moment, Op, Slot, Store};
use crate::model::Automaton;
use crate::solving::Oracle;

#[derive(Clone, Debug)]
pub enum Certificate {
    /// True initially, kept by every step, and never true before a step into an accepting state.
    Invariant(Expr),
    /// An invariant that lists abstract states.
    AbstractStates(Expr),
    /// An invariant of the automaton extended by propositions that record which letters were used. Each conflict is
    /// unsatisfiable, and the extension only forbids using all letters of one conflict.
    WithConflicts { extended: Automaton, invariant: Expr, conflicts: Vec<Expr> },
    /// No run has this many steps, and no shorter one accepts.
    DiesOut(usize),
    /// No run of fewer steps accepts, and there is no path of this many steps through different states that starts in
    /// an initial state (the loop check), or that ends in its only accepting state (induction).
    Induction { depth: usize, from_the_start: bool },
    /// An invariant of an automaton that follows a few elements, and so has a run whenever the original has.
    OfAbstraction { abstraction: Automaton, invariant: Expr },
}

impl Certificate {
    pub fn description(&self, store: &Store) -> String {
        match self {
            Certificate::Invariant(_) => "an inductive invariant".into(),
            Certificate::AbstractStates(states) => {
                format!("a closed set of {} abstract states", store.operands(Op::Or, *states).len())
            }
            Certificate::WithConflicts { conflicts, .. } => {
                format!("an inductive invariant and {} conflicts between letters", conflicts.len())
            }
            Certificate::DiesOut(steps) => format!("an unrolling that dies out at step {steps}"),
            Certificate::Induction { depth, from_the_start: true } => format!("a loop check at depth {depth}"),
            Certificate::Induction { depth, .. } => format!("an induction of depth {depth}"),
            Certificate::OfAbstraction { .. } => {
                "an inductive invariant of the abstraction that follows a few elements".into()
            }
        }
    }

    /// The first claim that fails, if any.
    pub fn flaw(
        &self,
        store: &mut Store,
        oracle: &mut Oracle,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Limited<Option<&'static str>> {
        for (complaint, counterexample) in self.obligations(store, automaton) {
            if !oracle.is_unsatisfiable(store, counterexample, budget)? {
                return Ok(Some(complaint));
            }
        }
        Ok(None)
    }

    /// Sentences that must be unsatisfiable, each with what it means if one is not.
    fn obligations(&self, store: &mut Store, automaton: &Automaton) -> Vec<(&'static str, Expr)> {
        match self {
            &Certificate::Invariant(invariant) | &Certificate::AbstractStates(invariant) => {
                inductive(store, automaton, invariant)
            }
            Certificate::WithConflicts { extended, invariant, conflicts } => {
                let conflicts =
                    conflicts.iter().map(|&conflict| ("the letters of a conflict can occur together", conflict));
                conflicts.chain(inductive(store, extended, *invariant)).collect()
            }
            &Certificate::DiesOut(steps) => {
                let (init, path) = (store.at_step(automaton.init, 0), path(store, automaton, steps));
                vec![no_short_word(store, automaton, steps), ("a run of that length exists", store.and([init, path]))]
            }
            &Certificate::Induction { depth, from_the_start } => {
                let mut parts = vec![path(store, automaton, depth)];
                for step in 0..=depth {
                    parts.extend((0..step).map(|earlier| differ(store, automaton, earlier, step)));
                    let accepts = store.at_step(automaton.accept, step);
                    parts.push(if from_the_start { Expr::TRUE } else { store.with_sign(accepts, step == depth) });
                }
                parts.push(if from_the_start { store.at_step(automaton.init, 0) } else { Expr::TRUE });
                vec![no_short_word(store, automaton, depth), ("such a path exists", store.and(parts))]
            }
            Certificate::OfAbstraction { abstraction, invariant } => inductive(store, abstraction, *invariant),
        }
    }
}

fn inductive(store: &mut Store, automaton: &Automaton, invariant: Expr) -> Vec<(&'static str, Expr)> {
    let broken = store.not(invariant);
    let mut claims = vec![("an initial state is outside the invariant", store.and([automaton.init, broken]))];
    let (broken_next, accepts_next) = (store.primed(broken), store.primed(automaton.accept));
    for case in store.operands(Op::Or, invariant) {
        claims.push(("a step leaves the invariant", store.and([case, automaton.trans, broken_next])));
    }
    claims.push((
        "a step from the invariant reaches an accepting state",
        store.and([invariant, automaton.trans, accepts_next]),
    ));
    claims.into_iter().map(|(complaint, claim)| (complaint, store.at_step(claim, 0))).collect()
}

fn path(store: &mut Store, automaton: &Automaton, steps: usize) -> Expr {
    let steps: Vec<Expr> = (0..steps).map(|step| store.at_step(automaton.trans, step)).collect();
    store.and(steps)
}

fn no_short_word(store: &mut Store, automaton: &Automaton, below: usize) -> (&'static str, Expr) {
    let mut accepts_from_here = Expr::FALSE;
    for step in (1..below).rev() {
        let (moves, accepts) = (store.at_step(automaton.trans, step - 1), store.at_step(automaton.accept, step));
        let ends_or_goes_on = store.or([accepts, accepts_from_here]);
        accepts_from_here = store.and([moves, ends_or_goes_on]);
    }
    let init = store.at_step(automaton.init, 0);
    ("a shorter word exists", store.and([init, accepts_from_here]))
}

/// That the states at two steps differ. Predicates and functions would need quantifiers, so then this says nothing.
pub fn differ(store: &mut Store, automaton: &Automaton, left: usize, right: usize) -> Expr {
    let mut same = Vec::new();
    for &symbol in automaton.state.iter() {
        if !store.symbol(symbol).rigid && !store.symbol(symbol).args.is_empty() {
            return Expr::TRUE;
        }
        let [left, right] = [left, right].map(|step| Slot { symbol, moment: Moment::At(step as u32) });
        same.push(store.same_meaning(left, right));
    }
    let all_same = store.and(same);
    store.not(all_same)
}
