//! The part of a propositional model that the assertions rest on. The rest need not make sense.

use super::kernel::{Kernel, Shape, Signed, shape, without_negation};
use crate::logic::{Args, Expr, Has, Map, OrderedSet, Set, Sort, Store};
use crate::solving::is_true;

pub struct Instance {
    pub terms: Args,
    pub formula: Signed,
}

pub struct Relevance<'a> {
    kernel: &'a Kernel,
    model: &'a [bool],
    instances: &'a Map<Signed, Vec<Instance>>,
    seen: Set<Signed>,
    stack: Vec<Signed>,
    /// Instances for terms that are not relevant, so far.
    waiting: Vec<&'a Instance>,
    pub found: Relevant,
}

#[derive(Default)]
pub struct Relevant {
    pub literals: Vec<Signed>,
    pub universals: Vec<Signed>,
    pub terms: OrderedSet<Expr>,
}

impl<'a> Relevance<'a> {
    pub fn new(kernel: &'a Kernel, model: &'a [bool], instances: &'a Map<Signed, Vec<Instance>>) -> Self {
        let (seen, stack, waiting, found) = Default::default();
        Relevance { kernel, model, instances, seen, stack, waiting, found }
    }

    /// Adds what `formulas`, which the model makes true, rest on.
    pub fn justify(&mut self, store: &Store, formulas: impl IntoIterator<Item = Signed>) {
        self.stack.extend(formulas);
        loop {
            while let Some(formula) = self.stack.pop() {
                self.visit(store, without_negation(store, formula));
            }
            let is_ready = |instance: &mut &Instance| instance.terms.iter().all(|term| self.found.terms.contains(term));
            self.stack.extend(self.waiting.extract_if(.., is_ready).map(|instance| instance.formula));
            if self.stack.is_empty() {
                return;
            }
        }
    }

    fn visit(&mut self, store: &Store, formula: Signed) {
        if !self.seen.insert(formula) {
            return;
        }
        match shape(store, formula) {
            Shape::All(conjuncts) => self.stack.extend(conjuncts),
            Shape::Any(options) => {
                let cost = |&option: &Signed| {
                    let is_new = !self.seen.contains(&without_negation(store, option));
                    (is_new, store.has(option.0, Has::QUANTIFIER))
                };
                let cheapest = options.into_iter().filter(|&option| self.holds(store, option)).min_by_key(cost);
                self.stack.extend(cheapest);
            }
            Shape::Same(left, right) => {
                let both_hold = self.holds(store, left);
                self.stack.extend([left, right].map(|(side, sign)| (side, sign == both_hold)));
            }
            Shape::Existential(_) => self.stack.extend(self.kernel.witnessed(formula)),
            Shape::Universal(_) => {
                self.found.universals.push(formula);
                self.waiting.extend(self.instances.get(&formula).into_iter().flatten());
            }
            Shape::Atom => {
                self.found.literals.push(formula);
                store.args(formula.0).iter().for_each(|&term| self.add_term(store, term));
            }
        }
    }

    fn holds(&self, store: &Store, formula: Signed) -> bool {
        self.kernel.known_literal(store, formula).is_some_and(|lit| is_true(self.model, lit))
    }

    pub fn add_term(&mut self, store: &Store, term: Expr) {
        if self.found.terms.contains(&term) {
            return;
        }
        let mut stack = vec![term];
        while let Some(term) = stack.pop() {
            if store.sort(term) != Sort::BOOL && self.found.terms.insert(term) {
                stack.extend(store.args(term));
                self.stack.extend(self.kernel.meaning(term).map(|meaning| (meaning, true)));
            }
        }
    }
}
