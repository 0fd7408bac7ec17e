//! Turns a sentence that only looks non-monodic into a monodic one. Formulas are in negation normal form.

use super::miniscope::{Aim, Pusher, cases, commutes, join_cases};
use crate::budget::{Budget, Limited};
use crate::logic::{Args, Expr, Has, Map, Op, Set, Store, Symbol, SymbolId, Temporal, fold};

/// Variables of enumerated sorts do not count: they are expanded.
fn is_non_monodic(store: &Store, expr: Expr) -> bool {
    let mut counted = store.free_vars(expr).iter().filter(|&&var| !store.is_enumerated(store.var_sort(var)));
    matches!(store.op(expr), Op::Temporal(_)) && counted.nth(1).is_some()
}

/// The temporal subformulas with two or more free variables, innermost first.
pub fn non_monodic_parts(store: &Store, formula: Expr) -> Vec<Expr> {
    let mut parts = store.postorder(&[formula], |expr| store.has(expr, Has::TEMPORAL) && store.has(expr, Has::TERM));
    parts.retain(|&part| is_non_monodic(store, part));
    parts
}

/// An equivalent sentence with quantifiers pushed inward and temporal operators spread over junctions.
pub fn make_monodic(store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
    let (mut pusher, mut spread_out) = (Pusher::new(Aim::Monodic, budget), Map::default());
    let enter = |store: &Store, expr| store.has(expr, Has::TEMPORAL) && store.has(expr, Has::TERM);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, expr, args| {
        let rebuilt = pusher.rebuild(store, expr, args)?;
        fold(
            store,
            rebuilt,
            &mut spread_out,
            |store, part| pieces(store, part).map_or(Args::new(), |(_, pieces)| pieces),
            |store, part, results| {
                budget.check(store)?;
                Ok(match pieces(store, part) {
                    Some((Split::Junction(op), _)) => store.junction(op, results.iter().copied()),
                    Some((Split::Cases(condition), _)) => join_cases(store, condition, results),
                    None => part,
                })
            },
        )
    })
}

enum Split {
    Junction(Op),
    Cases(Expr),
}

/// A non-monodic operator distributed over a junction, or split on a rigid subformula.
fn pieces(store: &mut Store, expr: Expr) -> Option<(Split, Args)> {
    let (Op::Temporal(op), args) = store.parts(expr) else { return None };
    if !is_non_monodic(store, expr) {
        return None;
    }
    for (index, &operand) in args.iter().enumerate() {
        let (junction, parts) = store.parts(operand);
        if junction.is_junction() && commutes(op, index + 1 == args.len(), junction == Op::And) {
            let mut args = args.clone();
            let with_part = |part| {
                args[index] = part;
                store.temporal(op, &args)
            };
            return Some((Split::Junction(junction), parts.into_iter().map(with_part).collect()));
        }
    }
    let is_rigid = |part| !store.has(part, Has::NON_RIGID | Has::TEMPORAL);
    let parts = store
        .postorder(&[expr], |part| !is_rigid(part) && matches!(store.op(part), Op::And | Op::Or | Op::Temporal(_)));
    let condition = parts.into_iter().find(|&part| is_rigid(part) && !store.is_closed(part))?;
    Some((Split::Cases(condition), cases(store, expr, condition, true)))
}

/// Names by rigid constants the existential variables that keep `formula` from being monodic and need one witness in
/// the whole word. The constants are added to `constants`.
pub fn skolemize(store: &mut Store, formula: Expr, constants: &mut Vec<SymbolId>, budget: &Budget) -> Limited<Expr> {
    name_witnesses(store, formula, is_non_monodic, constants, budget)
}

/// The same for all that a temporal operator speaks of.
pub fn skolemize_across_time(
    store: &mut Store,
    formula: Expr,
    constants: &mut Vec<SymbolId>,
    budget: &Budget,
) -> Limited<Expr> {
    let follows_an_element = |store: &Store, expr| {
        let has_variable = store.free_vars(expr).iter().any(|&var| !store.is_enumerated(store.var_sort(var)));
        has_variable && matches!(store.op(expr), Op::Temporal(_))
    };
    name_witnesses(store, formula, follows_an_element, constants, budget)
}

/// Names the existential variables above the subformulas that `offend`.
fn name_witnesses(
    store: &mut Store,
    formula: Expr,
    offend: fn(&Store, Expr) -> bool,
    constants: &mut Vec<SymbolId>,
    budget: &Budget,
) -> Limited<Expr> {
    let mut offending = Set::default();
    let mut is_offending = |store: &Store, root| {
        if !offending.contains(&root) {
            for part in store.postorder(&[root], |part| store.has(part, Has::TEMPORAL) && !offending.contains(&part)) {
                if offend(store, part) || store.args(part).iter().any(|arg| offending.contains(arg)) {
                    offending.insert(part);
                }
            }
        }
        offending.contains(&root)
    };
    // A key is a subformula and the instant it is read at: one read at two instants needs two witnesses.
    let mut instants = 0;
    let needs = |store: &mut Store, (expr, instant): (Expr, u32)| {
        use Temporal::*;
        let (op, args) = store.parts(expr);
        match op {
            _ if !is_offending(store, expr) => Default::default(),
            Op::And | Op::Or => args.iter().map(|&arg| (arg, instant)).collect(),
            Op::Temporal(Next | WeakNext | Yesterday | WeakYesterday | Eventually | Once | Until | Since) => {
                instants += 1;
                smallvec::smallvec![(args[args.len() - 1], instants)]
            }
            Op::Exists(var) => {
                let symbol = Symbol::new(store.var_name(var), Vec::new(), store.var_sort(var), true);
                let constant = store.add_symbol(symbol);
                constants.push(constant);
                let witness = store.nullary(constant.now());
                smallvec::smallvec![(store.substitute(args[0], var, witness), instant)]
            }
            _ => Default::default(),
        }
    };
    fold(store, (formula, 0), &mut Map::default(), needs, |store, (expr, _), results| {
        budget.check(store)?;
        let (op, mut args) = store.parts(expr);
        Ok(match (op, results) {
            (_, []) => expr,
            (Op::Exists(_), _) => results[0],
            _ => {
                args.truncate(args.len() - results.len());
                args.extend_from_slice(results);
                store.make(op, &args)
            }
        })
    })
}
