//! "There is a successor" and "there is an initial state" as first-order formulas.
//!
//! These quantify over state symbols. That is first-order for propositions and constants, and for predicates and
//! functions that are defined explicitly or constrained point by point.

use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Existence, Move};
use crate::logic::{Args, Compare, Expr, Op, OrderedSet, Slot, Sort, Store, Symbol, Var};

/// Nested case distinctions.
const MAX_DEPTH: usize = 200;

/// The premise is a formula without `slots` that says: some values of `slots` satisfy `goal`.
pub fn exists(store: &mut Store, slots: OrderedSet<Slot>, goal: Expr, budget: &Budget) -> Limited<Existence> {
    let (premise, strategy) = Eliminator { slots: &slots, budget }.eliminate(store, goal, 0)?;
    Ok(Existence { premise, slots, goal, strategy })
}

struct Eliminator<'a> {
    slots: &'a OrderedSet<Slot>,
    budget: &'a Budget,
}

/// `forall vars . body`, with `body` neither a conjunction nor universal.
#[derive(Clone)]
struct Clause {
    vars: Vec<Var>,
    body: Expr,
}

impl Eliminator<'_> {
    /// The formula without the slots, and how to choose them where it holds.
    fn eliminate(&self, store: &mut Store, formula: Expr, depth: usize) -> Limited<(Expr, Vec<Move>)> {
        if depth > MAX_DEPTH {
            return Err(Stop::TooLarge("the condition for having no successor"));
        }
        // A slot may depend on those that go after it, so the moves are collected from last to first.
        let (mut formula, mut witnesses, mut moves) = (store.simplified(formula), Vec::new(), Vec::new());
        loop {
            self.budget.check_time().and(self.budget.check(store))?;
            let mut present = store.slots(&[formula]);
            present.retain(|slot| self.slots.contains(slot));
            let Some(&slot) = present.iter().max_by_key(|slot| store.symbol(slot.symbol).args.len()) else { break };
            if let Some(opened) = self.open_existential(store, formula, &mut witnesses) {
                formula = opened;
                continue;
            }
            let clauses = clauses(store, formula);
            let (rest, step) =
                if let Some((slot, params, value)) = clauses.iter().find_map(|clause| self.definition(store, clause)) {
                    let rest = store.replace_apps(formula, |store, own, args| {
                        (own == slot).then(|| store.instantiate(value, &params, args))
                    });
                    (rest, Move::Define { slot, params, value })
                } else if let Some(cases) = self.cases(store, formula, &clauses) {
                    let solve = |case| self.eliminate(store, case, depth + 1);
                    let cases: Vec<(Expr, Vec<Move>)> = cases.into_iter().map(solve).collect::<Limited<_>>()?;
                    (store.or(cases.iter().map(|(guard, _)| *guard)), Move::Cases(cases))
                } else if store.symbol(slot.symbol).is_proposition() {
                    choose_value(store, slot, Vec::new(), formula)
                } else if store.symbol(slot.symbol).args.is_empty() {
                    let value = witness(store, store.symbol(slot.symbol).result, &mut witnesses);
                    (with_value(store, formula, slot, value), Move::Define { slot, params: Vec::new(), value })
                } else {
                    pointwise(store, slot, &clauses).ok_or_else(|| not_explicit(store, slot))?
                };
            formula = rest;
            moves.push(step);
        }
        for slot in witnesses.into_iter().rev() {
            let (rest, step) = choose_value(store, slot, Vec::new(), formula);
            formula = rest;
            moves.push(step);
        }
        moves.reverse();
        Ok((formula, moves))
    }

    /// `formula` with a new constant, added to `witnesses`, for an existential conjunct about the slots.
    fn open_existential(&self, store: &mut Store, formula: Expr, witnesses: &mut Vec<Slot>) -> Option<Expr> {
        let mut conjuncts = store.conjuncts(formula);
        let (place, var) = conjuncts.iter().enumerate().find_map(|(place, &conjunct)| match store.op(conjunct) {
            Op::Exists(var) if store.slots(&[conjunct]).iter().any(|slot| self.slots.contains(slot)) => {
                Some((place, var))
            }
            _ => None,
        })?;
        let witness = witness(store, store.var_sort(var), witnesses);
        conjuncts[place] = store.substitute(store.arg(conjuncts[place], 0), var, witness);
        Some(store.and(conjuncts))
    }

    /// A clause of the form `forall x . s(x) = value` or `forall x . s(x) <-> value`, with `s` not in `value`.
    fn definition(&self, store: &mut Store, clause: &Clause) -> Option<(Slot, Vec<Var>, Expr)> {
        let (atom, positive) = store.signed(clause.body);
        let sides = match (store.op(clause.body), store.args(clause.body)) {
            (Op::Iff | Op::Compare(Compare::Eq), &[left, right]) => vec![(left, right), (right, left)],
            _ => vec![(atom, Expr::truth(positive))],
        };
        sides.into_iter().find_map(|(defined, value)| {
            let (defined, positive) = store.signed(defined);
            let slot = store.as_slot(defined).filter(|slot| self.slots.contains(slot))?;
            let vars = distinct_variables(store, defined, &clause.vars)?;
            let is_closed = store.free_vars(value).iter().all(|var| vars.contains(var) || !clause.vars.contains(var));
            let fits = store.sort(value).fits(store.sort(defined)) && !store.slots(&[value]).contains(&slot);
            (is_closed && fits).then(|| (slot, vars, store.with_sign(value, positive)))
        })
    }

    /// `formula` once for each option of a disjunction that constrains the slots.
    fn cases(&self, store: &mut Store, formula: Expr, clauses: &[Clause]) -> Option<Vec<Expr>> {
        let is_choice = |clause: &&Clause| {
            let constrains = store.slots(&[clause.body]).iter().any(|slot| self.slots.contains(slot));
            matches!(store.op(clause.body), Op::Or | Op::Implies) && clause.vars.is_empty() && constrains
        };
        let choice = clauses.iter().find(is_choice)?.body;
        let (op, mut options) = store.parts(choice);
        if op == Op::Implies {
            options[0] = store.not(options[0]);
        }
        let others: Vec<Expr> = store.conjuncts(formula).into_iter().filter(|&conjunct| conjunct != choice).collect();
        let is_conjunct = others.len() < store.conjuncts(formula).len();
        is_conjunct
            .then(|| options.into_iter().map(|option| store.and(others.iter().copied().chain([option]))).collect())
    }
}

fn clauses(store: &Store, formula: Expr) -> Vec<Clause> {
    let (mut found, mut stack) = (Vec::new(), vec![Clause { vars: Vec::new(), body: formula }]);
    while let Some(Clause { vars, body }) = stack.pop() {
        match store.op(body) {
            Op::And => {
                stack.extend(store.conjuncts(body).into_iter().rev().map(|body| Clause { vars: vars.clone(), body }))
            }
            Op::Forall(var) => stack.push(Clause { vars: [&vars[..], &[var]].concat(), body: store.arg(body, 0) }),
            _ => found.push(Clause { vars, body }),
        }
    }
    found
}

/// The arguments of `application`, if they are different variables among `allowed` that cover all its tuples. One over
/// `Int` does not cover a parameter over `Real`.
fn distinct_variables(store: &Store, application: Expr, allowed: &[Var]) -> Option<Vec<Var>> {
    let sorts = &store.symbol(store.as_slot(application)?.symbol).args;
    let variable = |(&arg, &sort): (&Expr, &Sort)| match store.op(arg) {
        Op::Var(var) if allowed.contains(&var) && store.var_sort(var) == sort => Some(var),
        _ => None,
    };
    let vars: OrderedSet<Var> = store.args(application).iter().zip(sorts).map(variable).collect::<Option<_>>()?;
    (vars.len() == sorts.len()).then(|| vars.into_iter().collect())
}

fn witness(store: &mut Store, sort: Sort, witnesses: &mut Vec<Slot>) -> Expr {
    let slot = store.add_symbol(Symbol::new("witness", Vec::new(), sort, true)).now();
    witnesses.push(slot);
    store.nullary(slot)
}

fn with_value(store: &mut Store, formula: Expr, slot: Slot, value: Expr) -> Expr {
    store.replace_apps(formula, |_, own, _| (own == slot).then_some(value))
}

/// That some value satisfies `formula`, in which `slot` is applied to `params` only, and the move that takes one.
fn choose_value(store: &mut Store, slot: Slot, params: Vec<Var>, formula: Expr) -> (Expr, Move) {
    let sort = store.symbol(slot.symbol).result;
    if sort == Sort::BOOL {
        let [if_true, if_false] = [Expr::TRUE, Expr::FALSE].map(|truth| with_value(store, formula, slot, truth));
        return (store.or([if_true, if_false]), Move::Define { slot, params, value: if_true });
    }
    let var = store.fresh_var(sort);
    let value = store.var(var);
    let condition = with_value(store, formula, slot, value);
    (store.quantify(false, &[var], condition), Move::Pick { slot, params, var, condition })
}

/// If each clause applies `slot` only to one tuple of terms, its value is chosen for each tuple separately.
fn pointwise(store: &mut Store, slot: Slot, clauses: &[Clause]) -> Option<(Expr, Move)> {
    let sorts = store.symbol(slot.symbol).args.clone();
    let point: Vec<Var> = sorts.into_iter().map(|sort| store.fresh_var(sort)).collect();
    let terms: Args = point.iter().map(|&var| store.var(var)).collect();
    let (mut about_point, mut others) = (Vec::new(), Vec::new());
    for Clause { vars, body } in clauses {
        let nodes = store.nodes_under(&[*body]);
        match nodes.iter().filter(|&&node| store.as_slot(node) == Some(slot)).collect::<Vec<_>>()[..] {
            [] => others.push(store.quantify(true, vars, *body)),
            [&application] => {
                let is_rebound =
                    |&node: &Expr| store.op(node).bound_var().is_some_and(|var| store.is_free_in(var, application));
                if nodes.iter().any(is_rebound) {
                    return None;
                }
                let at_point = match distinct_variables(store, application, vars) {
                    Some(own) => store.instantiate(*body, &own, &terms),
                    None => {
                        let equalities: Args = store
                            .parts(application)
                            .1
                            .into_iter()
                            .zip(&terms)
                            .map(|(arg, &term)| store.equal(arg, term))
                            .collect();
                        let (is_the_point, there) =
                            (store.and(equalities), store.app(slot.symbol, slot.moment, &terms));
                        let moved = store.replace(*body, |_, node| (node == application).then_some(there));
                        store.implies(is_the_point, moved)
                    }
                };
                about_point.push(store.quantify(true, vars, at_point));
            }
            _ => return None,
        }
    }
    let constraint = store.and(about_point);
    let (can_be_chosen, step) = choose_value(store, slot, point.clone(), constraint);
    others.push(store.quantify(true, &point, can_be_chosen));
    Some((store.and(others), step))
}

fn not_explicit(store: &Store, slot: Slot) -> Stop {
    let Symbol { name, result, .. } = store.symbol(slot.symbol);
    Stop::GaveUp(format!(
        "`{name}` is not defined explicitly, so having no next value for it is not first-order; give each of its values by a condition of its own, as in `forall x . {name}'(x) {} ...`",
        if *result == Sort::BOOL { "<->" } else { "=" }
    ))
}
