//! Solves what needs no search: literals, and equations that give a constant its value.
//!
//! At all times the bindings and the remaining constraints together are equivalent to all that was assumed.

use crate::budget::{Budget, Limited, Stop};
use crate::config::{FEW_NODES, MAX_NUMBER_BITS, MAX_OVERLAP};
use crate::logic::{Compare, Expr, Map, Op, Set, Slot, Store, number};
use crate::model::Word;
use std::collections::VecDeque;

#[derive(Default)]
pub struct Propagator {
    /// A proposition's truth, or a constant's value or the constant it equals.
    bindings: Map<Slot, Expr>,
    /// A solved one is `true`.
    constraints: Vec<Expr>,
    /// The constraints that mention, or once mentioned, each proposition and constant.
    watchers: Map<Slot, Vec<usize>>,
    stale: VecDeque<usize>,
    is_stale: Set<usize>,
    contradicted: bool,
    trail: Vec<Change>,
}

enum Change {
    Bound(Slot),
    Added,
    Replaced(usize, Expr),
    Contradicted,
}

impl Propagator {
    pub fn is_contradicted(&self) -> bool {
        self.contradicted
    }

    pub fn constraints(&self) -> impl Iterator<Item = Expr> + '_ {
        self.constraints.iter().copied().filter(|&constraint| constraint != Expr::TRUE)
    }

    /// What `slot` is bound to in the end.
    pub fn value(&self, store: &Store, slot: Slot) -> Option<Expr> {
        let mut value = *self.bindings.get(&slot)?;
        while let Some(&next) = store.as_nullary(value).and_then(|alias| self.bindings.get(&alias)) {
            value = next;
        }
        Some(value)
    }

    /// Whether nothing is known or asked of `slot`.
    pub fn is_unconstrained(&self, store: &Store, slot: Slot) -> bool {
        let mentions = |&index: &usize| {
            self.constraints.get(index).is_some_and(|&constraint| store.slots(&[constraint]).contains(&slot))
        };
        !self.bindings.contains_key(&slot)
            && !self.watchers.get(&slot).is_some_and(|watchers| watchers.iter().any(mentions))
    }

    /// Adds `formula`, in negation normal form, with each slot moved by `place`.
    pub fn assume(
        &mut self,
        store: &mut Store,
        formula: Expr,
        place: impl Fn(Slot) -> Slot,
        budget: &Budget,
    ) -> Limited<()> {
        let placed = store.replace_apps(formula, |store, slot, args| {
            let slot = store.slot(slot.symbol, place(slot).moment);
            Some(self.value(store, slot).unwrap_or_else(|| store.verbatim(Op::App(slot), args)))
        });
        self.add(store, placed);
        while !self.contradicted
            && let Some(index) = self.stale.pop_front()
        {
            self.is_stale.remove(&index);
            self.revise(store, index)?;
            budget.check(store)?;
        }
        Ok(())
    }

    /// Each conjunct is a constraint of its own, unless they share so much that walking each would take quadratic time.
    fn add(&mut self, store: &mut Store, formula: Expr) {
        let (mut walked, mut allowance) = (0, None);
        let mut entangled = Vec::new();
        for conjunct in store.conjuncts(formula) {
            let is_over = walked > FEW_NODES
                && walked > *allowance.get_or_insert_with(|| MAX_OVERLAP * store.nodes_under(&[formula]).len());
            if is_over && solved_form(store, conjunct).is_none() {
                entangled.push(conjunct);
            } else {
                walked += self.watch(store, conjunct);
            }
        }
        if !entangled.is_empty() {
            let together = store.and(entangled);
            self.watch(store, together);
        }
    }

    /// Returns the size of the new constraint.
    fn watch(&mut self, store: &Store, constraint: Expr) -> usize {
        let (index, nodes) = (self.constraints.len(), store.nodes_under(&[constraint]));
        self.stale.push_back(index);
        self.is_stale.insert(index);
        for slot in nodes.iter().filter_map(|&node| store.as_nullary(node)) {
            self.watchers.entry(slot).or_default().push(index);
        }
        self.constraints.push(constraint);
        self.trail.push(Change::Added);
        nodes.len()
    }

    fn revise(&mut self, store: &mut Store, index: usize) -> Limited<()> {
        let old = self.constraints[index];
        let new = store.replace_apps(old, |store, slot, _| self.value(store, slot));
        let binding = solved_form(store, new);
        if new == old && binding.is_none() && new != Expr::FALSE {
            return Ok(());
        }
        self.constraints[index] = Expr::TRUE;
        self.trail.push(Change::Replaced(index, old));
        match binding {
            Some((_, value)) if store.as_number(value).is_some_and(|value| number::bits(value) > MAX_NUMBER_BITS) => {
                self.add(store, new);
                return Err(Stop::TooLarge("the numbers of a longer word"));
            }
            Some((slot, value)) => self.bind(slot, value),
            None if new == Expr::FALSE => {
                self.contradicted = true;
                self.trail.push(Change::Contradicted);
            }
            None => self.add(store, new),
        }
        Ok(())
    }

    pub fn bind(&mut self, slot: Slot, value: Expr) {
        self.bindings.insert(slot, value);
        self.trail.push(Change::Bound(slot));
        for &index in self.watchers.get(&slot).into_iter().flatten() {
            if self.constraints.get(index).is_some_and(|&constraint| constraint != Expr::TRUE)
                && self.is_stale.insert(index)
            {
                self.stale.push_back(index);
            }
        }
    }

    /// Marks the present state, for [`Propagator::undo`]. Earlier marks are forgotten.
    pub fn mark(&mut self) {
        self.trail.clear();
    }

    pub fn undo(&mut self) {
        self.stale.clear();
        self.is_stale.clear();
        while let Some(change) = self.trail.pop() {
            match change {
                Change::Bound(slot) => _ = self.bindings.remove(&slot),
                Change::Added => _ = self.constraints.pop(),
                Change::Replaced(index, old) => self.constraints[index] = old,
                Change::Contradicted => self.contradicted = false,
            }
        }
    }

    /// Extends a model of the remaining constraints to one of all that was assumed.
    pub fn complete(&self, store: &mut Store, mut model: Word) -> Word {
        let mut slots: Vec<Slot> = self.bindings.keys().copied().collect();
        slots.sort_unstable();
        for slot in slots {
            let Some(mut value) = self.value(store, slot) else { continue };
            if let Some(alias) = store.as_nullary(value) {
                let default = store.default_value(store.sort(value));
                value = *model.holder(alias).facts.entry((alias.symbol, Default::default())).or_insert(default);
            }
            let holder = model.holder(slot);
            holder.facts.swap_remove(&(slot.symbol, Default::default()));
            holder.set(slot.symbol, &[], value);
        }
        model
    }
}

fn solved_form(store: &Store, constraint: Expr) -> Option<(Slot, Expr)> {
    let (atom, positive) = store.signed(constraint);
    if let Some(slot) = store.as_nullary(atom) {
        return Some((slot, Expr::truth(positive)));
    }
    if !positive || store.op(atom) != Op::Compare(Compare::Eq) {
        return None;
    }
    let (left, right) = (store.arg(atom, 0), store.arg(atom, 1));
    let solves = |(constant, value): (Expr, Expr)| {
        let is_simple = store.is_value(value) || store.as_nullary(value).is_some();
        let slot = store.as_nullary(constant)?;
        (is_simple && store.sort(value).fits(store.sort(constant))).then_some((slot, value))
    };
    // The younger constant is bound, which keeps chains of aliases short.
    [(left.max(right), left.min(right)), (left.min(right), left.max(right))].into_iter().find_map(solves)
}
