//! "There is a successor" and "there is an initial state" as first-order formulas.
//!
//! These quantify over state symbols. That is first-order for propositions and constants, and for predicates and
//! functions that are defined explicitly or constrained point by point.

use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Compare, Expr, Op, OrderedSet, Slot, Sort, Store, Symbol, Var};

/// Nested case distinctions.
const MAX_DEPTH: usize = 200;

/// A formula without `slots` that says: some values of `slots` satisfy `formula`.
pub fn exists(store: &mut Store, slots: &OrderedSet<Slot>, formula: Expr, budget: &Budget) -> Limited<Expr> {
    Eliminator { slots, budget }.eliminate(store, formula, 0)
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
    fn eliminate(&self, store: &mut Store, formula: Expr, depth: usize) -> Limited<Expr> {
        if depth > MAX_DEPTH {
            return Err(Stop::TooLarge("the condition for having no successor"));
        }
        let (mut formula, mut witnesses) = (store.simplified(formula), Vec::new());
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
            formula = if let Some((slot, vars, value)) =
                clauses.iter().find_map(|clause| self.definition(store, clause))
            {
                store.replace_apps(formula, |store, own, args| {
                    (own == slot).then(|| store.instantiate(value, &vars, args))
                })
            } else if let Some(cases) = self.cases(store, formula, &clauses) {
                let options =
                    cases.into_iter().map(|case| self.eliminate(store, case, depth + 1)).collect::<Limited<Args>>()?;
                store.or(options)
            } else if store.symbol(slot.symbol).args.is_empty() {
                choose_value(store, slot, formula, &mut witnesses)
            } else {
                pointwise(store, slot, &clauses).ok_or_else(|| not_explicit(store, slot))?
            };
        }
        Ok(store.quantify(false, &witnesses, formula))
    }

    /// `formula` with the variable of an existential conjunct about the slots moved out to `witnesses`.
    fn open_existential(&self, store: &mut Store, formula: Expr, witnesses: &mut Vec<Var>) -> Option<Expr> {
        let mut conjuncts = store.conjuncts(formula);
        let (place, var) = conjuncts.iter().enumerate().find_map(|(place, &conjunct)| match store.op(conjunct) {
            Op::Exists(var) if store.slots(&[conjunct]).iter().any(|slot| self.slots.contains(slot)) => {
                Some((place, var))
            }
            _ => None,
        })?;
        let sort = store.var_sort(var);
        witnesses.push(store.fresh_var(sort));
        let witness = store.var(witnesses[witnesses.len() - 1]);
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

/// The arguments of `application`, if they are different variables among `allowed`.
fn distinct_variables(store: &Store, application: Expr, allowed: &[Var]) -> Option<Vec<Var>> {
    let variable = |&arg: &Expr| {
        if let Op::Var(var) = store.op(arg) { Some(var).filter(|var| allowed.contains(var)) } else { None }
    };
    let vars: OrderedSet<Var> = store.args(application).iter().map(variable).collect::<Option<_>>()?;
    (vars.len() == store.args(application).len()).then(|| vars.into_iter().collect())
}

/// Both truth values for a predicate, and a new variable, added to `witnesses`, for a function.
fn choose_value(store: &mut Store, slot: Slot, formula: Expr, witnesses: &mut Vec<Var>) -> Expr {
    let with = |store: &mut Store, value| store.replace_apps(formula, |_, own, _| (own == slot).then_some(value));
    if store.symbol(slot.symbol).is_predicate() {
        let cases = [with(store, Expr::TRUE), with(store, Expr::FALSE)];
        return store.or(cases);
    }
    let sort = store.symbol(slot.symbol).result;
    let var = store.fresh_var(sort);
    witnesses.push(var);
    let value = store.var(var);
    with(store, value)
}

/// If each clause applies `slot` only to one tuple of terms, its value is chosen for each tuple separately.
fn pointwise(store: &mut Store, slot: Slot, clauses: &[Clause]) -> Option<Expr> {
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
    let (constraint, mut witnesses) = (store.and(about_point), Vec::new());
    let chosen = choose_value(store, slot, constraint, &mut witnesses);
    let can_be_chosen = store.quantify(false, &witnesses, chosen);
    others.push(store.quantify(true, &point, can_be_chosen));
    Some(store.and(others))
}

fn not_explicit(store: &Store, slot: Slot) -> Stop {
    let Symbol { name, result, .. } = store.symbol(slot.symbol);
    Stop::GaveUp(format!(
        "`{name}` is not defined explicitly, so having no next value for it is not first-order; give each of its values by a condition of its own, as in `forall x . {name}'(x) {} ...`",
        if *result == Sort::BOOL { "<->" } else { "=" }
    ))
}
