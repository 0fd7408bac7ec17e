//! How an atom or a sentence that is treated as opaque behaves from one step to the next.

use crate::logic::{Expr, Moment, Set, Slot, Store, SymbolId};
use crate::model::Automaton;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Of rigid symbols only.
    Rigid,
    /// Of the state before the step.
    Now,
    /// Of the state after it. Unprimed, it is the next step's `Now`.
    Next,
    /// Of the letter, or of both states. Nothing ties it to other steps.
    Input,
}

pub struct Roles {
    state: Set<SymbolId>,
}

impl Roles {
    pub fn new(automaton: &Automaton) -> Roles {
        Roles { state: automaton.state_set() }
    }

    pub fn is_state(&self, symbol: SymbolId) -> bool {
        self.state.contains(&symbol)
    }

    pub fn of(&self, store: &Store, leaf: Expr) -> Role {
        let of_slot = |slot: Slot| match slot.moment {
            _ if store.symbol(slot.symbol).rigid => Role::Rigid,
            _ if !self.is_state(slot.symbol) => Role::Input,
            Moment::Next => Role::Next,
            _ => Role::Now,
        };
        if let Some(slot) = store.as_nullary(leaf) {
            return of_slot(slot);
        }
        let roles = store.slots(&[leaf]).into_iter().map(of_slot).filter(|&role| role != Role::Rigid);
        roles.reduce(|left, right| if left == right { left } else { Role::Input }).unwrap_or(Role::Rigid)
    }
}
