//! Negation normal form: only `&`, `|`, quantifiers and temporal operators above the literals.
//!
//! Each subformula is converted at most once per polarity, so the result is linear even for nested `<->`.

use crate::logic::{Expr, Map, Op, Set, Slot, Store, fold};
use smallvec::{SmallVec, smallvec};
use std::convert::Infallible;

/// Remembers the subformulas it has converted.
#[derive(Default)]
pub struct Nnf {
    converted: Map<(Expr, bool), Expr>,
}

pub fn nnf(store: &mut Store, formula: Expr) -> Expr {
    Nnf::default().convert(store, formula, true)
}

/// The negation normal form of `!formula`.
pub fn negate(store: &mut Store, formula: Expr) -> Expr {
    Nnf::default().convert(store, formula, false)
}

/// The negation of `formula` pushed through its junctions only, so that its other parts stay as they are.
pub fn negate_skeleton(store: &mut Store, formula: Expr) -> Expr {
    let needs =
        |store: &mut Store, expr| if store.op(expr).is_junction() { store.parts(expr).1 } else { SmallVec::new() };
    let Ok(result) = fold(store, formula, &mut Map::default(), needs, |store, expr, parts| {
        Ok::<_, Infallible>(match store.op(expr) {
            Op::And => store.or(parts.iter().copied()),
            Op::Or => store.and(parts.iter().copied()),
            _ => store.not(expr),
        })
    });
    result
}

impl Nnf {
    pub fn convert(&mut self, store: &mut Store, formula: Expr, positive: bool) -> Expr {
        let combine = |store: &mut Store, key, parts: &[Expr]| Ok::<_, Infallible>(combine(store, key, parts));
        let Ok(result) = fold(store, (formula, positive), &mut self.converted, |store, key| needs(store, key), combine);
        result
    }
}

fn needs(store: &Store, (expr, positive): (Expr, bool)) -> SmallVec<[(Expr, bool); 4]> {
    let args = store.args(expr);
    match store.op(expr) {
        Op::Not => smallvec![(args[0], !positive)],
        Op::Implies => smallvec![(args[0], !positive), (args[1], positive)],
        Op::Iff => smallvec![(args[0], false), (args[1], positive), (args[0], true), (args[1], !positive)],
        op => args.iter().map(|&arg| (arg, positive || !op.is_connective())).collect(),
    }
}

fn combine(store: &mut Store, (expr, positive): (Expr, bool), parts: &[Expr]) -> Expr {
    match (store.op(expr), positive) {
        (Op::Not, _) => parts[0],
        _ if parts.is_empty() => store.with_sign(expr, positive),
        (Op::Iff, _) => {
            let cases = [store.or([parts[0], parts[1]]), store.or([parts[2], parts[3]])];
            store.and(cases)
        }
        (Op::And, true) | (Op::Or | Op::Implies, false) => store.and(parts.iter().copied()),
        (Op::Or | Op::Implies, true) | (Op::And, false) => store.or(parts.iter().copied()),
        (Op::Forall(var), false) => store.make(Op::Exists(var), parts),
        (Op::Exists(var), false) => store.make(Op::Forall(var), parts),
        (Op::Temporal(op), false) => store.temporal(op.dual(), parts),
        (Op::Bounded(op, interval), false) => store.verbatim(Op::Bounded(op.dual(), interval), parts),
        (op, _) => {
            let rebuilt = store.make(op, parts);
            store.with_sign(rebuilt, positive)
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

/// How each predicate and proposition occurs in `formulas`.
pub fn polarities(store: &Store, formulas: &[Expr]) -> Map<Slot, Polarity> {
    let mut found: Map<Slot, Polarity> = Map::default();
    let mut seen = Set::default();
    let mut stack: Vec<(Expr, bool)> = formulas.iter().map(|&formula| (formula, true)).collect();
    while let Some((expr, positive)) = stack.pop() {
        if !seen.insert((expr, positive)) {
            continue;
        }
        if let Some(slot) = store.as_slot(expr) {
            let polarity = found.entry(slot).or_default();
            *(if positive { &mut polarity.positive } else { &mut polarity.negative }) = true;
        }
        stack.extend(needs(store, (expr, positive)));
        if store.op(expr) == Op::Ite {
            stack.push((store.arg(expr, 0), false));
        }
    }
    found
}
