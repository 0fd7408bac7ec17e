//! Which of z3's procedures may be trusted with a set of assertions.
//!
//! A tactic that is given more than it supports may answer wrongly instead of giving up: `qe` refutes
//! `exists v . a = v mod -3`. So only z3's general solver gets anything but plain linear arithmetic.

use crate::logic::{Arith, Expr, Has, Op, Store};
use num_traits::Signed;

#[derive(Clone, Copy, Default)]
pub struct Theory {
    quantifies_over_numbers: bool,
    is_beyond_linear_arithmetic: bool,
}

impl Theory {
    pub fn include(&mut self, store: &Store, formula: Expr) {
        self.quantifies_over_numbers |= store.has(formula, Has::NUMBER_QUANTIFIER);
        if !self.is_beyond_linear_arithmetic {
            let nodes = store.postorder(&[formula], |node| store.has(node, Has::TERM));
            self.is_beyond_linear_arithmetic = !nodes.into_iter().all(|node| is_linear_arithmetic(store, node));
        }
    }

    /// Whether the assertions are for `qsat` (Bjørner and Janota, 2015), which decides quantified linear arithmetic.
    pub fn suits_qsat(self) -> bool {
        self.quantifies_over_numbers && !self.is_beyond_linear_arithmetic
    }
}

fn is_linear_arithmetic(store: &Store, node: Expr) -> bool {
    match store.op(node) {
        _ if store.is_nonlinear(node) || store.mixes_number_sorts(node) => false,
        Op::App(_) => store.args(node).is_empty(),
        Op::Forall(var) | Op::Exists(var) => store.var_sort(var).is_number(),
        Op::Arith(Arith::Div | Arith::Mod) => store.as_number(store.arg(node, 1)).is_some_and(Signed::is_positive),
        _ => true,
    }
}
