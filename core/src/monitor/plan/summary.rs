//! What is known of a subformula's relation before any event, and the order of conjuncts that follows from it.

use super::term::Slope;
use crate::logic::{Compare, Expr, Map, Op, Set, Store, Var};
use std::collections::BTreeSet;

pub type Vars = BTreeSet<Var>;

/// A formula, and whether it is meant as it is or negated.
pub type Literal = (Expr, bool);

/// Each pair is indexed by the sign.
#[derive(Clone, Default)]
struct Summary {
    /// The variables for which only finitely many values satisfy the formula.
    binds: [Vars; 2],
    /// Whether it takes an event of the current step to satisfy the formula.
    is_guarded: [bool; 2],
    /// The variables that its comparisons would like to find bound.
    wants: Vars,
}

pub struct Summaries<'a> {
    pub store: &'a Store,
    known: Map<Expr, Summary>,
}

/// `literal` without leading negations.
pub fn plain(store: &Store, (mut formula, mut sign): Literal) -> Literal {
    while store.op(formula) == Op::Not {
        (formula, sign) = (store.arg(formula, 0), !sign);
    }
    (formula, sign)
}

/// For a junction or an implication: the sign with which it is a conjunction, and the conjuncts.
pub fn as_conjunction(store: &Store, formula: Expr) -> Option<(bool, Vec<Literal>)> {
    let args = store.args(formula).iter().copied();
    let (sign, parts): (bool, Vec<Literal>) = match store.op(formula) {
        Op::And => (true, args.map(|arg| (arg, true)).collect()),
        Op::Or => (false, args.map(|arg| (arg, false)).collect()),
        Op::Implies => (false, args.zip([true, false]).collect()),
        _ => return None,
    };
    Some((sign, parts.into_iter().map(|part| plain(store, part)).collect()))
}

/// The distinct conjuncts of `literal`, however they are nested.
pub fn conjuncts(store: &Store, literal: Literal) -> Vec<Literal> {
    let (mut found, mut seen, mut stack) = (Vec::new(), Set::default(), vec![plain(store, literal)]);
    while let Some(literal) = stack.pop() {
        match seen.insert(literal).then(|| as_conjunction(store, literal.0)) {
            Some(Some((sign, parts))) if sign == literal.1 => stack.extend(parts.into_iter().rev()),
            Some(_) => found.push(literal),
            None => {}
        }
    }
    found
}

/// The operator of a comparison, with the sign folded in.
pub fn comparison(store: &Store, (atom, sign): Literal) -> Option<Compare> {
    let Op::Compare(op) = store.op(atom) else { return None };
    Some(if sign { op } else { op.negated() })
}

/// The variables of `formula` that may take infinitely many values.
pub fn unbound(store: &Store, formula: Expr, bound: &Vars) -> Vec<Var> {
    let is_infinite = |var: &Var| !bound.contains(var) && !store.is_enumerated(store.var_sort(*var));
    store.free_vars(formula).iter().copied().filter(is_infinite).collect()
}

/// Whether a comparison can be worked out for all values of its one unbound variable, if it has one.
pub fn is_solvable(store: &Store, atom: Expr, bound: &Vars) -> bool {
    match unbound(store, atom, bound)[..] {
        [] => true,
        [var] => Slope::of(store, atom, var) != Slope::Curved,
        _ => false,
    }
}

/// The variable that an equation determines.
fn determined(store: &Store, literal: Literal, bound: &Vars) -> Option<Var> {
    comparison(store, literal).filter(|&op| op == Compare::Eq)?;
    let [var] = unbound(store, literal.0, bound)[..] else { return None };
    Slope::of(store, literal.0, var).is_steep().then_some(var)
}

impl<'a> Summaries<'a> {
    pub fn new(store: &'a Store, roots: &[Expr]) -> Self {
        let mut summaries = Summaries { store, known: Map::default() };
        for formula in store.postorder(roots, |node| store.op(node).is_connective()) {
            let summary = summaries.summarize(formula);
            summaries.known.insert(formula, summary);
        }
        summaries
    }

    pub fn binds(&self, (formula, sign): Literal) -> &Vars {
        &self.known[&formula].binds[usize::from(sign)]
    }

    pub fn is_guarded(&self, (formula, sign): Literal) -> bool {
        self.known[&formula].is_guarded[usize::from(sign)]
    }

    fn summarize(&self, formula: Expr) -> Summary {
        let (store, args) = (self.store, self.store.args(formula));
        let mut summary = Summary::default();
        if let Some((sign, parts)) = as_conjunction(store, formula) {
            let mut all: Vars = parts.iter().flat_map(|&part| self.binds(part)).copied().collect();
            while let Some(var) = parts.iter().find_map(|&part| determined(store, part, &all)) {
                all.insert(var);
            }
            let options = parts.iter().map(|&(part, sign)| self.binds((part, !sign)).clone());
            summary.binds[usize::from(!sign)] = options.reduce(|a, b| &a & &b).unwrap_or_default();
            summary.is_guarded[usize::from(!sign)] = parts.iter().all(|&(part, sign)| self.is_guarded((part, !sign)));
            summary.is_guarded[usize::from(sign)] = parts.iter().any(|&part| self.is_guarded(part));
            summary.wants =
                &parts.iter().flat_map(|(part, _)| &self.known[part].wants).copied().collect::<Vars>() - &all;
            summary.binds[usize::from(sign)] = all;
            return summary;
        }
        match store.op(formula) {
            Op::Not => {
                summary = self.known[&args[0]].clone();
                summary.binds.reverse();
                summary.is_guarded.reverse();
            }
            Op::Iff => summary.wants = &self.known[&args[0]].wants | &self.known[&args[1]].wants,
            Op::Forall(var) | Op::Exists(var) => {
                summary = self.known[&args[0]].clone();
                summary.binds.iter_mut().chain([&mut summary.wants]).for_each(|vars| _ = vars.remove(&var));
            }
            // Each is true only where its last operand is at some step, but for a weak look past the end.
            Op::Temporal(op) => {
                summary.binds.clone_from(&self.known[&args[args.len() - 1]].binds);
                if op.is_step() || op.is_weak() == op.is_until_like() {
                    summary.binds[usize::from(op.is_weak())].clear();
                }
            }
            // Bounds may leave no step at all.
            Op::Bounded(op, _) => {
                let strong = usize::from(!op.is_weak());
                summary.binds[strong].clone_from(&self.known[&args[args.len() - 1]].binds[strong]);
            }
            Op::App(_) => {
                summary.binds[1] = store.free_vars(formula).iter().copied().collect();
                summary.is_guarded[1] = true;
            }
            Op::Compare(_) => {
                summary.binds =
                    [false, true].map(|sign| determined(store, (formula, sign), &Vars::new()).into_iter().collect());
                summary.wants = unbound(store, formula, &Vars::new()).into_iter().collect();
            }
            _ => {}
        }
        summary
    }

    /// Orders conjuncts so that each finds the variables bound that it needs, and the relation stays small. Each
    /// comes with what it adds to `bound`.
    pub fn schedule(&self, mut rest: Vec<Literal>, bound: &Vars) -> Vec<(Literal, Vars)> {
        let (mut order, mut bound) = (Vec::new(), bound.clone());
        while let Some(best) = rest.iter().map(|&literal| self.urgency(literal, &bound)).min() {
            // Once a variable is bound, the others may have become more urgent.
            let mut has_grown = false;
            rest.retain(|&literal| {
                if has_grown || self.urgency(literal, &bound) != best {
                    return true;
                }
                let mut added = self.binds(literal) - &bound;
                added.extend(determined(self.store, literal, &bound));
                has_grown = !added.is_empty();
                bound.extend(&added);
                order.push((literal, added));
                false
            });
        }
        order
    }

    /// Lower comes first.
    fn urgency(&self, literal: Literal, bound: &Vars) -> u8 {
        let (formula, free) = (literal.0, self.store.free_vars(literal.0));
        if comparison(self.store, literal).is_some() {
            return if is_solvable(self.store, formula, bound) { 1 } else { 8 };
        }
        let (is_ready, adds) = (self.known[&formula].wants.is_subset(bound), !self.binds(literal).is_subset(bound));
        match (is_ready, adds) {
            (true, _) if self.is_guarded(literal) => 0,
            (true, _) if free.iter().all(|var| bound.contains(var)) => 2,
            (true, true) if free.iter().any(|var| bound.contains(var)) => 3,
            (true, true) => 4,
            (false, true) => 5,
            (true, false) => 6,
            (false, false) => 7,
        }
    }
}
