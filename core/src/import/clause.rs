//! An assertion as linear Horn clauses. Its variables are rigid constants, so whatever is not rigid has a predicate.

use super::Read;
use super::script::Script;
use crate::Diagnostic;
use crate::logic::{Arith, Expr, Has, Number, Op, Set};

/// `body & constraints -> head`. A fact has no body, and a query no head.
#[derive(Clone, Default)]
pub struct Clause {
    pub body: Option<Expr>,
    pub constraints: Vec<Expr>,
    pub head: Option<Expr>,
}

/// A way for the assertion to be false.
#[derive(Clone, Default)]
struct Case {
    clause: Clause,
    /// Formulas yet to be taken apart, each with the truth value that it has in this case.
    open: Vec<(Expr, bool)>,
    seen: Set<(Expr, bool)>,
}

const SHAPE: &str =
    "a clause is `(forall (...) (=> (and (p ...) constraint) (q ...)))`, with at most one predicate on each side";

/// Clauses whose conjunction is `assertion`.
pub fn clauses(script: &mut Script, assertion: Expr) -> Read<Vec<Clause>> {
    let (mut clauses, mut cases) = (Vec::new(), vec![Case { open: vec![(assertion, false)], ..Case::default() }]);
    while let Some(mut case) = cases.pop() {
        let Some((formula, truth)) = case.open.pop() else {
            clauses.push(case.clause);
            continue;
        };
        let alternatives = if case.seen.insert((formula, truth)) {
            take_apart(script, &mut case.clause, formula, truth)?
        } else {
            vec![Vec::new()]
        };
        // A copy weighs more than a visit: it is kept.
        let size = 16 + case.seen.len() + case.open.len();
        script.spend(1 + (alternatives.len() - 1).saturating_mul(4 * size))?;
        let copies = vec![case; alternatives.len()];
        for (mut case, parts) in copies.into_iter().zip(alternatives).rev() {
            case.open.extend(parts.into_iter().rev());
            cases.push(case);
        }
    }
    Ok(clauses)
}

/// The ways, at least one, in which `formula` has this `truth`. A constraint or a predicate goes into `clause`.
fn take_apart(script: &mut Script, clause: &mut Clause, formula: Expr, truth: bool) -> Read<Vec<Vec<(Expr, bool)>>> {
    let (store, place) = (&mut script.store, script.place);
    let refuse = |message: &str| Err(Diagnostic::new(place, message, SHAPE));
    if !store.has(formula, Has::NON_RIGID) {
        clause.constraints.push(store.with_sign(formula, truth));
        return Ok(vec![Vec::new()]);
    }
    let (op, args) = store.parts(formula);
    let parts = args.iter().map(|&arg| (arg, truth));
    Ok(match (op, truth) {
        (Op::Not, _) => vec![vec![(args[0], !truth)]],
        (Op::And, true) | (Op::Or, false) => vec![parts.collect()],
        (Op::And, false) | (Op::Or, true) => parts.map(|part| vec![part]).collect(),
        (Op::Implies, false) => vec![vec![(args[0], true), (args[1], false)]],
        (Op::Implies, true) => vec![vec![(args[0], false)], vec![(args[1], true)]],
        (Op::Ite, _) => vec![vec![(args[0], true), (args[1], truth)], vec![(args[0], false), (args[2], truth)]],
        (Op::Exists(var), true) | (Op::Forall(var), false) => {
            let (name, sort) = (store.var_name(var).to_string(), store.var_sort(var));
            let constant = script.constant(&name, sort);
            vec![vec![(script.instantiate(args[0], &[var], &[constant])?, truth)]]
        }
        (Op::App(_), _) if !args.iter().any(|&arg| store.has(arg, Has::NON_RIGID)) => {
            let side = if truth { &mut clause.body } else { &mut clause.head };
            match (side.replace(formula), truth) {
                (None, _) => vec![Vec::new()],
                (Some(_), true) => {
                    return refuse("this clause is nonlinear, which is not supported: its body has two predicates");
                }
                (Some(_), false) => {
                    return refuse("this is not a Horn clause: it has two heads, or negates a predicate in its body");
                }
            }
        }
        _ => return refuse("this is not a Horn clause: a predicate stands inside a term, an equation or a quantifier"),
    })
}

/// `constraint` without the unknown results of dividing by zero. The clauses are solvable if they are for *some* such
/// results, while an invariant holds for all, so the constraint itself must rule each zero out.
pub fn without_division_by_zero(script: &mut Script, mut constraint: Expr) -> Read<Expr> {
    let zero = script.store.number(Number::default());
    let mut divisions = script.store.nodes_under(&[constraint]);
    divisions.retain(|&node| matches!(script.store.op(node), Op::Arith(Arith::Ratio | Arith::Div | Arith::Mod)));
    for division in divisions {
        let divisor = script.store.arg(division, 1);
        if script.store.is_value(divisor) || !script.store.is_closed(divisor) {
            continue;
        }
        script.spend_on(constraint, 2)?;
        let store = &mut script.store;
        if store.replace(constraint, |_, node| (node == divisor).then_some(zero)) == Expr::FALSE {
            let is_zero = store.equal(divisor, zero);
            let parts =
                [store.not(is_zero), store.replace(constraint, |_, node| (node == is_zero).then_some(Expr::FALSE))];
            constraint = store.and(parts);
        }
    }
    let symbols = script.store.symbols(&[constraint]);
    if script.by_zero.values().any(|unknown| symbols.contains(unknown)) {
        let help = "SMT-LIB leaves the result open; rule it out in the clause's body, as with `(> divisor 0)`";
        return Err(Diagnostic::new(script.place, "this clause may have a division by zero", help));
    }
    Ok(constraint)
}
