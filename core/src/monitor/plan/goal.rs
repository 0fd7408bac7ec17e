//! What is reported of a formula, and its atoms in the forms that the compiler knows.

use super::summary::{conjuncts, plain};
use crate::logic::{Args, Expr, Has, Op, Sort, Store, Temporal, Var};
use crate::rewrite::Looks;

/// Each `ite` in an atom doubles it.
const MAX_ITES: usize = 12;

/// A conjunct of the formula: `body` must hold for all values of `vars`.
#[derive(Clone)]
pub struct Goal {
    pub vars: Vec<Var>,
    pub body: Expr,
    /// Otherwise it is read at the first step alone.
    pub at_every_step: bool,
}

/// A pure-past formula is read at every step. Any other is read at the first, where an outer `G` spreads it again.
pub fn goals(store: &mut Store, formula: Expr) -> Vec<Goal> {
    let is_pure_past = !store.has(formula, Has::FUTURE | Has::LOOK_AHEAD);
    let (mut goals, mut stack) = (Vec::new(), vec![((formula, true), Vec::new(), is_pure_past)]);
    while let Some((literal, mut vars, at_every_step)) = stack.pop() {
        let (formula, sign) = plain(store, literal);
        let is_new = |var: Var| vars.iter().all(|&other| store.var_name(other) != store.var_name(var));
        match (store.op(formula), sign) {
            (Op::Forall(var), true) | (Op::Exists(var), false) if is_new(var) => {
                vars.push(var);
                stack.push(((store.arg(formula, 0), sign), vars, at_every_step));
            }
            (Op::Temporal(Temporal::Always), true) | (Op::Temporal(Temporal::Eventually), false) if !at_every_step => {
                stack.push(((store.arg(formula, 0), sign), vars, true));
            }
            _ => match conjuncts(store, (formula, sign)) {
                parts if parts.len() > 1 && (vars.is_empty() || !at_every_step) => {
                    stack.extend(parts.into_iter().rev().map(|part| (part, vars.clone(), at_every_step)));
                }
                _ => goals.push(Goal { vars, body: store.with_sign(formula, sign), at_every_step }),
            },
        }
    }
    goals
}

/// `formula` without looks and `ite`, and with only variables and closed terms as a predicate's arguments. `Err` is an
/// atom with too many `ite`s.
pub fn with_plain_atoms(store: &mut Store, looks: &mut Looks, formula: Expr) -> Result<Expr, Expr> {
    let mut formula = looks.eliminate(store, formula);
    for round in 0.. {
        let atoms = store.postorder(&[formula], |node| store.op(node).is_connective());
        match atoms.into_iter().find(|&node| store.is_atom(node) && first_ite(store, node).is_some()) {
            Some(atom) if round == MAX_ITES => return Err(atom),
            Some(_) => formula = map_atoms(store, formula, split_on_ite),
            None => break,
        }
    }
    Ok(map_atoms(store, formula, name_arguments))
}

/// The atom of `formula` that [`with_plain_atoms`] fails on or makes `atom` of, or else `atom` itself.
pub fn as_written(store: &mut Store, looks: &mut Looks, formula: Expr, atom: Expr) -> Expr {
    let mut nodes = store.postorder(&[formula], |node| !store.is_atom(node));
    nodes.retain(|&node| store.is_atom(node) && store.free_vars(atom).iter().all(|&var| store.is_free_in(var, node)));
    let is_origin = |&node: &Expr| match with_plain_atoms(store, looks, node) {
        Ok(plain) => store.nodes_under(&[plain]).contains(&atom),
        Err(_) => true,
    };
    nodes.into_iter().find(is_origin).unwrap_or(atom)
}

/// `exists m . Y (a S b)` is `Y (a S exists m . b)` if `a` lacks `m`, and then the state need not hold any `m`.
pub fn with_witnesses_forgotten(store: &mut Store, formula: Expr) -> Expr {
    let enter = |store: &Store, node| store.has(node, Has::QUANTIFIER);
    store.rewrite(formula, enter, |store, node, args| {
        let Op::Exists(var) = store.op(node) else { return store.verbatim(store.op(node), args) };
        let (mut outer, mut body) = (Vec::new(), args[0]);
        while let (whole, mut operands) = store.parts(body)
            && let Some(op) = whole.temporal()
            && (op.is_step() || (op.is_until_like() && !op.is_weak()))
            && let Some(last) = operands.pop()
            && !operands.iter().any(|&left| store.is_free_in(var, left))
        {
            outer.push((whole, operands));
            body = last;
        }
        let inner = store.verbatim(Op::Exists(var), &[body]);
        outer.into_iter().rev().fold(inner, |last, (op, left)| store.make(op, &[&left[..], &[last]].concat()))
    })
}

fn map_atoms(store: &mut Store, formula: Expr, change: fn(&mut Store, Expr) -> Option<Expr>) -> Expr {
    let enter = |store: &Store, node| store.sort(node) == Sort::BOOL && store.has(node, Has::TERM);
    store.rewrite(formula, enter, |store, node, args| match store.is_atom(node) {
        true => change(store, node).unwrap_or(node),
        false => store.verbatim(store.op(node), args),
    })
}

fn first_ite(store: &Store, atom: Expr) -> Option<Expr> {
    store.postorder(&[atom], |node| store.op(node) != Op::Ite).into_iter().find(|&node| store.op(node) == Op::Ite)
}

fn split_on_ite(store: &mut Store, atom: Expr) -> Option<Expr> {
    let ite = first_ite(store, atom)?;
    let [then, otherwise] = [1, 2].map(|branch| {
        let (branch, is_term) = (store.arg(ite, branch), |store: &Store, node| store.sort(node) != Sort::BOOL);
        let enter = |store: &Store, node| node == atom || is_term(store, node);
        store.rewrite(atom, enter, |store, node, args| if node == ite { branch } else { store.remake(node, args) })
    });
    Some(store.choose(store.arg(ite, 0), then, otherwise))
}

/// `p(x + 1)` is `exists v . p(v) & v = x + 1`.
fn name_arguments(store: &mut Store, atom: Expr) -> Option<Expr> {
    let slot = store.as_slot(atom)?;
    let (mut args, mut vars, mut equations): (Args, _, _) = (store.parts(atom).1, Vec::new(), Vec::new());
    for (arg, sort) in args.iter_mut().zip(store.symbol(slot.symbol).args.clone()) {
        if !store.is_closed(*arg) && !matches!(store.op(*arg), Op::Var(_)) {
            let var = store.fresh_var(sort);
            let name = store.var(var);
            equations.push(store.equal(name, std::mem::replace(arg, name)));
            vars.push(var);
        }
    }
    let event = store.verbatim(Op::App(slot), &args);
    let body = store.and([event].into_iter().chain(equations));
    Some(store.quantify(false, &vars, body))
}
