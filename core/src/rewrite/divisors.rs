//! `div` and `mod` by a numeral that is not positive, which solvers handle poorly, in terms of a positive one.

use crate::logic::{Arith, Expr, Has, Number, Op, Store};
use num_traits::{Signed, Zero};

pub fn positive_divisors(store: &mut Store, formula: Expr) -> Expr {
    let enter = |store: &Store, expr| store.has(expr, Has::NUMBER);
    store.rewrite(formula, enter, |store, expr, args| {
        let op = store.op(expr);
        let divisor = match op {
            Op::Arith(Arith::Div | Arith::Mod) => store.as_number(args[1]).filter(|it| !it.is_positive()).cloned(),
            _ => None,
        };
        let Some(divisor) = divisor else { return store.make(op, args) };
        let is_remainder = op == Op::Arith(Arith::Mod);
        if divisor.is_zero() {
            return if is_remainder { args[0] } else { store.number(Number::zero()) };
        }
        let magnitude = store.number(-divisor);
        let result = store.make(op, &[args[0], magnitude]);
        if is_remainder { result } else { store.make(Op::Arith(Arith::Neg), &[result]) }
    })
}
