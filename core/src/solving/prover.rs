//! Whether a premise is consistent with each of several sentences, taken as they are written.
//!
//! Unlike the oracle it rewrites nothing, which is why the certificate checker can rest on it. Instantiation in the
//! core and z3 take ever longer turns, since either may be far quicker than the other.

use super::Mbqi;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_CASES, PROVER_FIRST_TURN};
use crate::logic::{Expr, Has, Op, Store};
use crate::smt::Session;

pub struct Prover {
    premise: Expr,
    core: Option<Mbqi>,
    z3: Option<Session>,
    /// The method that is tried first.
    favourite: Method,
    /// The last question, and the seconds that the core and z3 have spent on it.
    question: Option<(Vec<Expr>, [f64; 2])>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Core,
    Z3,
}

impl Prover {
    pub fn new(premise: Expr) -> Prover {
        Prover { premise, core: None, z3: None, favourite: Method::Core, question: None }
    }

    /// After a timeout, asking again goes on where this left off.
    pub fn is_consistent_with(&mut self, store: &mut Store, sentences: &[Expr], budget: &Budget) -> Limited<bool> {
        let has = |features| [self.premise].iter().chain(sentences).any(|&sentence| store.has(sentence, features));
        let mut methods = match (has(Has::TERM), has(Has::NUMBER) || self.favourite == Method::Z3) {
            (false, _) => vec![Method::Core],
            (true, false) => vec![Method::Core, Method::Z3],
            (true, true) => vec![Method::Z3, Method::Core],
        };
        let mut spent = match self.question.take() {
            Some((question, spent)) if question == sentences => spent,
            _ => [0.0; 2],
        };
        let mut first_refusal = None;
        while !methods.is_empty() {
            let is_ahead = |first: Method, second: Method| {
                spent[first as usize] >= (2.0 * spent[second as usize]).max(PROVER_FIRST_TURN)
            };
            let method = match methods[..] {
                [first, second] if is_ahead(first, second) => second,
                _ => methods[0],
            };
            let seconds = if methods.len() > 1 { PROVER_FIRST_TURN + spent[method as usize] } else { f64::INFINITY };
            let started = budget.now();
            let result = self.ask(store, method, sentences, &budget.turn(seconds));
            spent[method as usize] += budget.now() - started;
            self.question = Some((sentences.to_vec(), spent));
            match result {
                Err(Stop::Timeout) => budget.check_time()?,
                Err(stop) if !stop.awaits_z3() => {
                    methods.retain(|&other| other != method);
                    first_refusal.get_or_insert(stop);
                }
                result => {
                    self.favourite = method;
                    return result;
                }
            }
        }
        Err(first_refusal.unwrap_or(Stop::Timeout))
    }

    /// The core's solver, if the last answer came from it.
    pub fn in_the_core(&mut self) -> Option<&mut Mbqi> {
        if self.favourite == Method::Core { self.core.as_mut() } else { None }
    }

    fn ask(&mut self, store: &mut Store, method: Method, sentences: &[Expr], budget: &Budget) -> Limited<bool> {
        if method == Method::Core {
            return self.core.get_or_insert_with(|| Mbqi::of(store, self.premise)).solve(store, sentences, budget);
        }
        let session = match &mut self.z3 {
            Some(session) => session,
            None => {
                let session = self.z3.insert(Session::open_verbatim(budget)?);
                session.assert(store, self.premise);
                session
            }
        };
        session.with(store, sentences, |session, _| session.check(budget))
    }
}

/// `premise` once for each option of its widest disjunction of quantified formulas: for a system, once for each action.
/// With quantifiers, each of them is much easier than all at once.
pub fn cases(store: &mut Store, premise: Expr) -> Vec<Expr> {
    let mut conjuncts = store.conjuncts(premise);
    let options = |index: usize| store.operands(Op::Or, conjuncts[index]);
    let is_choice = |&index: &usize| {
        store.has(conjuncts[index], Has::QUANTIFIER) && (2..=MAX_CASES).contains(&options(index).len())
    };
    // Among actions, every option speaks of the next state.
    let rank = |&index: &usize| {
        let of_a_step = |&option: &Expr| store.has(option, Has::QUANTIFIER) && store.has(option, Has::NON_RIGID);
        (options(index).iter().all(of_a_step), store.nodes_under(&[conjuncts[index]]).len())
    };
    let Some(widest) = (0..conjuncts.len()).filter(is_choice).max_by_key(rank) else { return vec![premise] };
    let mut cases = Vec::new();
    for option in options(widest) {
        conjuncts[widest] = option;
        cases.push(store.and(conjuncts.iter().copied()));
    }
    cases
}
