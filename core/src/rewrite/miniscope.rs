//! Pushes quantifiers inward, so that their bodies speak of as few other variables as possible.
//!
//! Formulas are in negation normal form, and so are monotone in each subformula `A`. Where a quantifier is stuck,
//! `Qx φ(A)` with `x` not in `A` splits into `Qx φ(false) | A & Qx φ(true)`. That can double the formula for each `A`.

use super::counting::{compares_with_others, count_instead, is_equality_of_variables};
use crate::budget::{Budget, Limited};
use crate::logic::{Args, Expr, Has, Map, Op, Store, Temporal, Var, fold};
use smallvec::smallvec;

/// What the pushing is for, which decides when a case split is worth its cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// No temporal operator with two free variables.
    Monodic,
    /// No quantifier with another's variable in its body, wherever all atoms have one variable.
    OneVariable,
    /// The same, also where variables are compared for equality.
    OneVariableOrCounting,
}

/// Over unary predicates, a Boolean combination of sentences with one variable. With `counting`, equalities between
/// variables give sentences that count elements; these are `∃*` or `∀*`.
pub fn separate(store: &mut Store, formula: Expr, counting: bool, budget: &Budget) -> Limited<Expr> {
    let aim = if counting { Aim::OneVariableOrCounting } else { Aim::OneVariable };
    let mut pusher = Pusher::new(aim, budget);
    let enter = |store: &Store, expr| store.has(expr, Has::QUANTIFIER);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, expr, args| pusher.rebuild(store, expr, args))
}

/// Whether no existential quantifier depends on a universal one: without functions, that is EPR (`∃*∀*`).
pub fn is_epr(store: &Store, formula: Expr) -> bool {
    dependent_existential(store, formula).is_none()
}

/// A universal formula with an existential one inside that mentions its variable.
pub fn dependent_existential(store: &Store, formula: Expr) -> Option<Expr> {
    store.postorder(&[formula], |expr| store.has(expr, Has::QUANTIFIER)).into_iter().find(|&expr| {
        let Op::Forall(var) = store.op(expr) else { return false };
        let inside =
            store.postorder(store.args(expr), |part| store.is_free_in(var, part) && store.has(part, Has::QUANTIFIER));
        inside.into_iter().any(|part| matches!(store.op(part), Op::Exists(_)) && store.is_free_in(var, part))
    })
}

pub struct Pusher<'a> {
    aim: Aim,
    budget: &'a Budget,
    pushed: Map<(Op, Expr), Expr>,
}

/// One move of a quantifier: it goes on into `parts`, and `assembly` puts the results together.
struct Move {
    parts: Args,
    assembly: Assembly,
}

enum Assembly {
    Done(Expr),
    /// The results in a junction with these other operands.
    Junction(Op, Args),
    /// The result as this operand of the body.
    Operand(usize),
    /// The results for this subformula false and true.
    Cases(Expr),
}

impl<'a> Pusher<'a> {
    pub fn new(aim: Aim, budget: &'a Budget) -> Self {
        Pusher { aim, budget, pushed: Map::default() }
    }

    /// `expr` over new operands; if it is a quantifier, pushed into them.
    pub fn rebuild(&mut self, store: &mut Store, expr: Expr, args: &[Expr]) -> Limited<Expr> {
        let quantifier = store.op(expr);
        let Some(var) = quantifier.bound_var() else { return Ok(store.remake(expr, args)) };
        let (aim, budget) = (self.aim, self.budget);
        let mut context = (store, Vec::new());
        let needs = |(store, assemblies): &mut (&mut Store, Vec<Limited<Assembly>>), (_, body)| {
            let planned = budget.check(store).map(|()| plan(store, quantifier, var, body, aim));
            let parts = planned.iter().flat_map(|planned| &planned.parts).map(|&part| (quantifier, part)).collect();
            assemblies.push(planned.map(|planned| planned.assembly));
            parts
        };
        fold(&mut context, (quantifier, args[0]), &mut self.pushed, needs, |(store, assemblies), (_, body), results| {
            Ok(match assemblies.pop().expect("each part is planned before it is assembled")? {
                Assembly::Done(result) => result,
                Assembly::Junction(op, others) => store.junction(op, others.into_iter().chain(results.iter().copied())),
                Assembly::Operand(index) => {
                    let (op, mut args) = store.parts(body);
                    args[index] = results[0];
                    store.make(op, &args)
                }
                Assembly::Cases(condition) => join_cases(store, condition, results),
            })
        })
    }
}

fn stay(store: &mut Store, quantifier: Op, body: Expr) -> Move {
    Move { parts: Args::new(), assembly: Assembly::Done(store.make(quantifier, &[body])) }
}

fn plan(store: &mut Store, quantifier: Op, var: Var, body: Expr, aim: Aim) -> Move {
    let universal = quantifier == Op::Forall(var);
    let (op, args) = store.parts(body);
    let hides_a_stuck_one =
        || aim == Aim::Monodic && store.has(body, Has::QUANTIFIER) && is_worth_splitting(store, var, body, aim);
    if !store.is_free_in(var, body) || (store.free_vars(body).len() < 2 && !hides_a_stuck_one()) {
        return stay(store, quantifier, body);
    }
    let (with, without): (Args, Args) = args.iter().copied().partition(|&arg| store.is_free_in(var, arg));
    let into = |index: usize| Move { parts: smallvec![args[index]], assembly: Assembly::Operand(index) };
    let only = args.iter().position(|&arg| with.len() == 1 && arg == with[0]);
    match (op, only) {
        (Op::And | Op::Or, _) if (op == Op::And) == universal || with.len() == 1 => {
            return Move { parts: with, assembly: Assembly::Junction(op, without) };
        }
        (Op::And | Op::Or, _) if !without.is_empty() => {
            return Move { parts: smallvec![store.junction(op, with)], assembly: Assembly::Junction(op, without) };
        }
        (Op::Temporal(temporal), Some(index)) if commutes(temporal, index + 1 == args.len(), universal) => {
            return into(index);
        }
        (Op::Forall(inner) | Op::Exists(inner), _) if op == Op::quantifier(universal, inner) && aim == Aim::Monodic => {
            return into(0);
        }
        _ => {}
    }
    if !is_worth_splitting(store, var, body, aim) {
        return stay(store, quantifier, body);
    }
    match foreign_part(store, var, body) {
        Some(condition) => Move { parts: cases(store, body, condition, false), assembly: Assembly::Cases(condition) },
        None if aim == Aim::OneVariableOrCounting && compares_with_others(store, var, body) => {
            Move { parts: Args::new(), assembly: Assembly::Done(count_instead(store, universal, var, body)) }
        }
        None => stay(store, quantifier, body),
    }
}

/// Whether a quantifier, or the junction it stands for, moves into one operand of `op`.
pub fn commutes(op: Temporal, is_last_operand: bool, universal: bool) -> bool {
    op.is_step() || (op.is_until_like() == is_last_operand) != universal
}

fn is_worth_splitting(store: &Store, var: Var, body: Expr, aim: Aim) -> bool {
    let shared = store.postorder(&[body], |part| store.is_free_in(var, part));
    let mut shared = shared.into_iter().filter(|&part| store.is_free_in(var, part) && store.free_vars(part).len() > 1);
    match aim {
        Aim::Monodic => shared.any(|part| matches!(store.op(part), Op::Temporal(_))),
        Aim::OneVariable => !shared.any(|part| store.is_atom(part)),
        Aim::OneVariableOrCounting => !shared.any(|part| store.is_atom(part) && !is_equality_of_variables(store, part)),
    }
}

/// A largest subformula that has free variables but not `var`, and only junctions above it.
fn foreign_part(store: &Store, var: Var, body: Expr) -> Option<Expr> {
    let parts = store.postorder(&[body], |part| store.op(part).is_junction() && store.is_free_in(var, part));
    parts.into_iter().find(|&part| !store.is_closed(part) && !store.is_free_in(var, part))
}

/// `formula` with `condition` false, then true: replaced under junctions, and if `rigid` under temporal operators.
pub fn cases(store: &mut Store, formula: Expr, condition: Expr, rigid: bool) -> Args {
    let (atom, sign) = store.signed(condition);
    let is_literal = store.is_atom(atom);
    let case = |truth: bool| {
        store.replace(formula, |store, part| match store.op(part) {
            _ if part == condition => Some(Expr::truth(truth)),
            _ if is_literal && store.signed(part) == (atom, !sign) => Some(Expr::truth(!truth)),
            Op::And | Op::Or => None,
            Op::Temporal(_) if rigid => None,
            _ => Some(part),
        })
    };
    [false, true].map(case).into_iter().collect()
}

/// Puts together what became of the two [`cases`].
pub fn join_cases(store: &mut Store, condition: Expr, results: &[Expr]) -> Expr {
    let fails = if store.is_literal(condition) { store.not(condition) } else { Expr::TRUE };
    let cases = [store.and([fails, results[0]]), store.and([condition, results[1]])];
    if results[0] == results[1] { results[0] } else { store.or(cases) }
}
