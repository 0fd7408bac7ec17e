//! A monitor's state in the engines' terms: rigid predicates that are pinned down only for some sample values.

use super::question::Question;
use super::samples::{Samples, memory, unary_slots};
use crate::logic::{Args, Expr, Has, Look, Map, Moment, Op, Sort, Store, SymbolId, Temporal};
use crate::model::tuples;
use crate::monitor::plan::looked_at;
use crate::monitor::value::Value;

/// Tuples for which one rigid predicate is pinned down.
const MAX_PINNED: usize = 500;

impl Question<'_> {
    /// The continuations at some step of which the formula has the other truth value.
    pub fn after_the_state(&mut self) -> Expr {
        let (run, memory) = (self.run, self.memory());
        let goals = run.plan.goals.iter().map(|planned| &planned.goal).filter(|goal| goal.at_every_step);
        let store = &mut self.document.store;
        let goals: Vec<Expr> = goals.map(|goal| store.quantify(true, &goal.vars, goal.body)).collect();
        let all = store.and(goals);
        let resumed = store.rewrite(
            all,
            |store, node| store.has(node, Has::PAST),
            |store, node, args| match store.op(node) {
                Op::Temporal(op) => {
                    resumed(store, op, args, memory.get(&node).copied().unwrap_or(Expr::truth(op.is_weak())))
                }
                _ => store.remake(node, args),
            },
        );
        for id in store.symbols(&[all]) {
            self.add_previous_value(id);
        }
        let store = &mut self.document.store;
        let changed = store.with_sign(resumed, !run.holds());
        store.temporal(Temporal::Eventually, &[changed])
    }

    /// Ties the symbol for `prev(c)` to `c`.
    fn add_previous_value(&mut self, id: SymbolId) {
        let Some(constant) = looked_at(&self.run.plan.store, id) else { return };
        let last =
            self.run.fixed.get(&constant).or(self.run.kept.last().and_then(|letter| letter.value(constant, &[])));
        let last = last.map(|value| self.term(self.run.plan.store.symbol(id).result, value));
        self.document.symbols.push(id);
        let store = &mut self.document.store;
        let (previous, constant) = (store.nullary(id.now()), store.nullary(constant.now()));
        let next = store.verbatim(Op::Look(Look { ahead: true, weak: true }), &[previous]);
        let tie = store.equal(next, constant);
        self.facts.push(store.temporal(Temporal::Always, &[tie]));
        self.facts.extend(last.map(|last| store.equal(previous, last)));
    }

    /// For each temporal subformula, a rigid atom for its relation in the state.
    fn memory(&mut self) -> Map<Expr, Expr> {
        let (run, plan, samples) = (self.run, &self.run.plan, Samples::of(self.run));
        let mut terms: Vec<(Sort, Expr, Option<&Value>)> =
            self.strangers.iter().map(|(&sort, &it)| (sort, it, None)).collect();
        terms.extend(samples.values.iter().map(|(sort, value)| (*sort, self.term(*sort, value), Some(value))));
        let of_sort = |sort: Sort| terms.iter().filter(move |term| term.0 == sort).map(|term| (term.1, term.2));
        let (relations, mut atoms) = (memory(run), Vec::new());
        for (slot, relation) in plan.slots.iter().zip(&relations) {
            let vars = plan.store.free_vars(slot.formula);
            let sorts: Vec<Sort> = vars.iter().map(|&var| plan.store.var_sort(var)).collect();
            atoms.push(relation.as_truth().map(Expr::truth).unwrap_or_else(|| {
                let choices: Vec<Vec<_>> = sorts.iter().map(|&sort| of_sort(sort).collect()).collect();
                let (symbol, store) = (self.new_symbol(sorts, Sort::BOOL, true), &mut self.document.store);
                for tuple in tuples(&choices).take(MAX_PINNED) {
                    let value_at =
                        |level| vars.iter().zip(&tuple).find(|(var, _)| plan.level(**var) == level)?.1.1.cloned();
                    let atom = store.app(symbol, Moment::Now, &tuple.iter().map(|cell| cell.0).collect::<Args>());
                    self.facts.push(store.with_sign(atom, relation.contains(&value_at)));
                }
                store.app_to_vars(symbol, Moment::Now, vars)
            }));
        }
        let store = &mut self.document.store;
        for sort in samples.covered {
            let (any, mut types) = (store.named_var("x", sort), Vec::new());
            let element = store.var(any);
            for (_, value) in of_sort(sort) {
                let literal = |slot: usize| {
                    let atom =
                        store.substitute(atoms[slot], plan.store.free_vars(plan.slots[slot].formula)[0], element);
                    store.with_sign(atom, relations[slot].contains(&|_| value.cloned()))
                };
                let literals: Vec<Expr> = unary_slots(run, sort).into_iter().map(literal).collect();
                types.push(store.and(literals));
            }
            let some_type = store.or(types);
            self.facts.push(store.quantify(true, &[any], some_type));
        }
        plan.slots.iter().map(|slot| slot.formula).zip(atoms).collect()
    }
}

/// A past operator on a continuation, before whose first step it had the value `before`.
fn resumed(store: &mut Store, op: Temporal, args: &[Expr], before: Expr) -> Expr {
    // A strong operator may also hold thanks to the log; a weak one may also fail because of it.
    let (outer, inner) = if op.is_weak() { (Op::And, Op::Or) } else { (Op::Or, Op::And) };
    let (own, dual) = (store.temporal(op, args), op.dual());
    let reaches_back = match args {
        _ if op.is_step() => store.temporal(dual, &[Expr::truth(op.is_weak())]),
        [left, _] => store.temporal(if op.is_weak() { Temporal::Once } else { Temporal::Historically }, &[*left]),
        _ => Expr::truth(!op.is_weak()),
    };
    let inherited = store.junction(inner, [before, reaches_back]);
    store.junction(outer, [own, inherited])
}
