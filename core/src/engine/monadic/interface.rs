//! The symbols through which one step bears on the others.

use crate::engine::role::Roles;
use crate::logic::{Expr, Moment, Op, OrderedMap, Slot, Sort, Store};
use crate::model::{Automaton, Word};

/// What ties a step to the others.
pub struct Interface {
    pub propositions: Vec<Slot>,
    /// The unary state predicates, primed and not, and the rigid ones.
    pub predicates: OrderedMap<Sort, Vec<Slot>>,
    pub rigid_constants: Vec<Slot>,
}

/// The truth of each of those predicates.
pub type Type = Vec<bool>;

impl Interface {
    pub fn new(store: &Store, automaton: &Automaton) -> Interface {
        let roles = Roles::new(automaton);
        let (propositions, predicates, rigid_constants) = Default::default();
        let mut interface = Interface { propositions, predicates, rigid_constants };
        interface.predicates.extend(store.open_sorts().iter().map(|&sort| (sort, Vec::new())));
        // A constant must stay among the elements of its type even if only `init` or `accept` names it.
        let mut slots = store.slots(&[automaton.trans]);
        let is_constant = |slot: &Slot| store.symbol(slot.symbol).rigid && !store.symbol(slot.symbol).is_predicate();
        slots.extend(store.slots(&[automaton.init, automaton.accept]).into_iter().filter(is_constant));
        for slot in slots {
            let symbol = store.symbol(slot.symbol);
            match (&symbol.args[..], symbol.is_predicate()) {
                _ if !symbol.rigid && !roles.is_state(slot.symbol) => {}
                ([], true) => interface.propositions.push(slot),
                ([], false) if symbol.rigid && store.is_open(symbol.result) => interface.rigid_constants.push(slot),
                ([sort], true) if store.is_open(*sort) => interface.predicates[sort].push(slot),
                _ => {}
            }
        }
        interface
    }

    pub fn types(&self, store: &mut Store, word: &Word, step: usize, sort: Sort) -> Vec<Type> {
        let domain = word.domain(store, sort).unwrap_or_default();
        let type_of = |element| {
            self.predicates[&sort]
                .iter()
                .map(|&slot| value(store, word, slot, step, &[element]) == Some(Expr::TRUE))
                .collect()
        };
        domain.into_iter().map(type_of).collect()
    }

    /// The rigid constants of `sort`, each with the number of its element in `word`.
    pub fn constants(&self, store: &Store, word: &Word, sort: Sort) -> Vec<(Slot, usize)> {
        let number = |slot: Slot| word.rigid.fact(slot.symbol, &[]).map_or(0, |element| element_number(store, element));
        self.rigid_constants
            .iter()
            .filter(|slot| store.symbol(slot.symbol).result == sort)
            .map(|&slot| (slot, number(slot)))
            .collect()
    }
}

pub fn value(store: &Store, word: &Word, slot: Slot, step: usize, args: &[Expr]) -> Option<Expr> {
    word.at(store, slot.symbol, step + usize::from(slot.moment == Moment::Next)).fact(slot.symbol, args)
}

pub fn element_number(store: &Store, value: Expr) -> usize {
    if let Op::Element(_, number) = store.op(value) { number as usize } else { 0 }
}
