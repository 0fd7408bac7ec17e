//! Whether a premise is consistent with each of several sentences, taken as they are written.
//!
//! Unlike the oracle it rewrites nothing, which is why the certificate checker can rest on it. Instantiation in the
//! core and z3 take ever longer turns, since either may be far quicker than the other.

use super::Mbqi;
use crate::budget::{Budget, Limited, Stop};
use crate::config::PROVER_FIRST_TURN;
use crate::logic::{Expr, Has, Store};
use crate::smt::Session;

pub struct Prover {
    premise: Expr,
    core: Option<Mbqi>,
    z3: Option<Session>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Core,
    Z3,
}

impl Prover {
    pub fn new(premise: Expr) -> Prover {
        Prover { premise, core: None, z3: None }
    }

    pub fn is_consistent_with(&mut self, store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<bool> {
        let has = |features| store.has(self.premise, features) || store.has(sentence, features);
        let mut methods = match (has(Has::NUMBER), has(Has::TERM)) {
            (true, _) => vec![Method::Z3, Method::Core],
            (false, true) => vec![Method::Core, Method::Z3],
            (false, false) => vec![Method::Core],
        };
        let (mut seconds, mut first_refusal) = (PROVER_FIRST_TURN, None);
        while !methods.is_empty() {
            for method in methods.clone() {
                budget.check_time()?;
                let turn = if methods.len() > 1 { budget.turn(seconds) } else { budget.clone() };
                match self.ask(store, method, sentence, &turn) {
                    Err(Stop::Timeout) => {}
                    Err(stop) if !stop.awaits_z3() => {
                        methods.retain(|&other| other != method);
                        first_refusal.get_or_insert(stop);
                    }
                    result => return result,
                }
            }
            seconds *= 2.0;
        }
        Err(first_refusal.unwrap_or(Stop::Timeout))
    }

    fn ask(&mut self, store: &mut Store, method: Method, sentence: Expr, budget: &Budget) -> Limited<bool> {
        if method == Method::Core {
            let core = self.core.get_or_insert_with(|| {
                let mut core = Mbqi::default();
                core.assert(store, self.premise);
                core
            });
            return core.solve(store, &[sentence], budget);
        }
        let session = match &mut self.z3 {
            Some(session) => session,
            None => {
                let session = self.z3.insert(Session::open_verbatim(budget)?);
                session.assert(store, self.premise);
                session
            }
        };
        session.with(store, &[sentence], |session, _| session.check(budget))
    }
}
