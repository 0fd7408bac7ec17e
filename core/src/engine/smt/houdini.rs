//! Houdini (Flanagan and Leino, 2001) on simple candidates: signs, parities, orders, and the automaton's own comparisons.
//!
//! Candidates that some step breaks are dropped until the rest keep each other true; no inductive subset is ever lost.
//! It finds `x > 0` where Horn solving descends through `x >= 1/2`, `x >= 1/4`, ..., and copes with nonlinear steps.
//! If what remains does not rule acceptance out, it is still a lemma for the other engines.

use super::chc::carried;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Proof;
use crate::config::MAX_CANDIDATES;
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::role::{Role, Roles};
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Arith, Compare, Expr, Map, Number, Op, OrderedSet, Sort, Store};
use crate::model::{Automaton, Flag};
use crate::solving::minimal_subset;

pub const HOUDINI: Description = Description {
    name: "houdini",
    summary: "the signs, parities, orders and comparisons that no step breaks",
    concludes: Concludes::Emptiness,
    schedule: |profile| {
        (profile.has_numbers && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(0.5))
    },
    start: |context| Ok(Box::new(Houdini::new(context))),
    traits: &[Trait::StartsLate],
};

struct Houdini {
    /// Each with a flag that a model raises when the step breaks it.
    standing: Vec<(Expr, Flag)>,
    phase: Phase,
}

enum Phase {
    Dropping,
    Stable,
    PassedOn,
}

impl Houdini {
    fn new(context: &mut Context) -> Houdini {
        let guesses = guesses(context.store, context.automaton);
        let flagged =
            guesses.into_iter().take(MAX_CANDIDATES).map(|guess| (guess, Flag::rigid(context.store, "broken")));
        Houdini { standing: flagged.collect(), phase: Phase::Dropping }
    }

    /// The guesses need to hold only after the first step, and only where the run has not accepted.
    fn drop_broken(&mut self, context: &mut Context) -> Limited<()> {
        let (store, automaton) = (&mut *context.store, context.automaton);
        let (all, accepts) = (store.and(self.standing.iter().map(|&(guess, _)| guess)), store.primed(automaton.accept));
        let mut parts = vec![store.or([automaton.init, all]), automaton.trans, store.not(accepts)];
        for &(guess, broken) in &self.standing {
            let afterwards = store.primed(guess);
            parts.push(store.iff(broken.off, afterwards));
        }
        parts.push(store.or(self.standing.iter().map(|(_, broken)| broken.on)));
        let step = store.and(parts);
        let step = store.at_step(step, 0);
        match context.oracle.satisfy(store, step, context.budget)? {
            Some(model) => {
                let before = self.standing.len();
                self.standing.retain(|(_, broken)| model.rigid.fact(broken.symbol, &[]).is_none());
                if self.standing.len() == before {
                    return Err(Stop::GaveUp("z3's model breaks no guess".into()));
                }
            }
            None => self.phase = Phase::Stable,
        }
        Ok(())
    }
}

/// That `guesses` hold, unless the state is an initial one in which they do not.
fn from_the_start(
    Context { store, oracle, automaton, .. }: &mut Context,
    guesses: &[Expr],
    budget: &Budget,
) -> Limited<Expr> {
    let all = store.and(guesses.iter().copied());
    let broken = store.not(all);
    let starts_outside = store.and([automaton.init, broken]);
    let holds_initially = oracle.is_unsatisfiable(store, starts_outside, budget)?;
    Ok(if holds_initially { all } else { store.or([automaton.init, all]) })
}

/// `guesses` as an invariant, if they are one that excludes acceptance.
fn invariant(context: &mut Context, guesses: &[Expr], budget: &Budget) -> Limited<Option<Expr>> {
    let invariant = from_the_start(context, guesses, budget)?;
    Ok(context.proves(&Proof::Invariant(invariant).into(), budget)?.then_some(invariant))
}

impl Engine for Houdini {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        match self.phase {
            Phase::Dropping => return self.drop_broken(context).map(|()| Progress::Ongoing),
            Phase::Stable => {}
            Phase::PassedOn => return Err(Stop::GaveUp("the guesses do not exclude acceptance".into())),
        }
        let guesses: Vec<Expr> = self.standing.iter().map(|&(guess, _)| guess).collect();
        let Some(whole) = invariant(context, &guesses, context.budget)? else {
            let lemma = from_the_start(context, &guesses, context.budget)?;
            self.phase = Phase::PassedOn;
            return Ok(if lemma == Expr::TRUE { Progress::Ongoing } else { Progress::Lemma(lemma) });
        };
        // Fewer guesses read better. A subset that works is not sure to be found, so the whole is the fallback.
        let budget = context.budget.rest().turn(0.5);
        let few = minimal_subset(&guesses, |part| invariant(context, part, &budget).map(|found| found.is_some()));
        let brief = few.and_then(|few| invariant(context, &few, &budget)).ok().flatten();
        Ok(Progress::Empty(Proof::Invariant(brief.unwrap_or(whole)).into()))
    }

    fn name(&self) -> &'static str {
        "guessed invariants on z3"
    }
}

/// The plainest come first.
fn guesses(store: &mut Store, automaton: &Automaton) -> OrderedSet<Expr> {
    let mut carried = carried(store, automaton).into_vec();
    carried.retain(|&part| store.is_closed(part));
    let (mut atoms, numbers): (Vec<Expr>, Vec<Expr>) =
        carried.into_iter().partition(|&part| store.sort(part) == Sort::BOOL);
    let [zero, two] = [0, 2].map(|value| store.number(Number::from_integer(value.into())));
    atoms.extend(own_comparisons(store, automaton));
    for (index, &term) in numbers.iter().enumerate().take(MAX_CANDIDATES.isqrt()) {
        for &other in [zero].iter().chain(&numbers[..index]) {
            atoms.extend([Compare::Ge, Compare::Le].map(|compare| store.compare(compare, term, other)));
        }
        if store.sort(term) == Sort::INT {
            let parity = store.make(Op::Arith(Arith::Mod), &[term, two]);
            atoms.push(store.equal(parity, zero));
        }
    }
    atoms.into_iter().flat_map(|atom| [atom, store.not(atom)]).collect()
}

/// The comparisons of the automaton that speak of the state, once a letter's constant gives way to the state constant
/// that every step makes it equal to.
fn own_comparisons(store: &mut Store, automaton: &Automaton) -> Vec<Expr> {
    let (roles, mut mirrors) = (Roles::new(automaton), Map::default());
    for conjunct in store.conjuncts(automaton.trans) {
        if let (Op::Compare(Compare::Eq), &[left, right]) = (store.op(conjunct), store.args(conjunct)) {
            let is_mirrored = |&(letter, state): &(Expr, Expr)| {
                roles.of(store, letter) == Role::Input && roles.of(store, state) == Role::Now
            };
            mirrors.extend([(left, right), (right, left)].into_iter().filter(is_mirrored));
        }
    }
    let mut comparisons = store.nodes_under(&automaton.conditions());
    comparisons.retain(|&node| matches!(store.op(node), Op::Compare(_)) && store.is_closed(node));
    let mut mirrored: Vec<Expr> =
        comparisons.into_iter().map(|atom| store.replace(atom, |_, part| mirrors.get(&part).copied())).collect();
    mirrored.retain(|&atom| roles.of(store, atom) == Role::Now);
    mirrored
}
