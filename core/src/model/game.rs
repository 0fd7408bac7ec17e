//! Games, deterministic automata with listed states, and strategies.

use super::Language;
use crate::Player;
use crate::logic::{Expr, Map, Set, Sort, Store, SymbolId};
use std::rc::Rc;

/// The number of elements of some sorts.
pub type Sizes = Map<Sort, usize>;

/// In each step the two players make one letter. The system wants a word of the language.
#[derive(Clone)]
pub struct Game {
    pub language: Rc<Language>,
    /// Without those of the scopes. The first player must leave a way to keep them, and the second must keep them.
    pub axioms: Expr,
    pub scopes: Sizes,
    /// The environment's symbols.
    pub inputs: Set<SymbolId>,
    pub first: Player,
    /// If so, the system must keep the word in the language from some step on, and not just end it there.
    pub is_infinite: bool,
}

impl Game {
    /// Who sets `symbol`, which is one of the word or a piece of one.
    pub fn owner(&self, store: &Store, symbol: SymbolId) -> Player {
        let whole = store.symbol(symbol).stands_for.and_then(|meaning| store.symbols(&[meaning]).first().copied());
        if self.inputs.contains(&whole.unwrap_or(symbol)) { Player::Environment } else { Player::System }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub guard: Expr,
}

/// State 0 is the initial one.
#[derive(Clone)]
pub struct Deterministic {
    pub accepting: Vec<bool>,
    pub transitions: Vec<Transition>,
}

/// An automaton whose words are the plays in which `player` follows it.
#[derive(Clone)]
pub struct Strategy {
    pub player: Player,
    /// The system has one for every choice of domains, and the environment one for the domains that it chooses.
    pub plans: Vec<Plan>,
}

/// What a plan remembers besides its location. The letters determine it.
#[derive(Clone)]
pub struct Memory {
    pub registers: Vec<SymbolId>,
    pub init: Expr,
    /// Over the registers, the letter and the primed registers.
    pub update: Expr,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory { registers: Vec::new(), init: Expr::TRUE, update: Expr::TRUE }
    }
}

/// A strategy over some domains. Location 0 is the initial one.
#[derive(Clone, Default)]
pub struct Plan {
    /// The sizes that it is for.
    pub sizes: Vec<Sizes>,
    /// A sentence that says which domains those stand for. Without one there is one choice of sizes, and the guards
    /// name its elements.
    pub domains: Option<Expr>,
    /// By location: whether the play so far is in the language, for the system, or outside it, for the environment.
    /// No play avoids such locations for ever. In the first one the system ends a finite word.
    pub settled: Vec<bool>,
    /// By location: what holds there of the registers and the rigid symbols.
    pub known: Vec<Expr>,
    pub transitions: Vec<Transition>,
    pub memory: Memory,
    /// For the first player: whether every move that a guard allows is good whatever the answer. If not, the player
    /// has to pick one that is.
    pub commits: bool,
    /// The guards' atoms, in an order that suits decision diagrams.
    pub atoms: Vec<Expr>,
}

impl Plan {
    pub fn outgoing(&self) -> Vec<Vec<Transition>> {
        let mut outgoing = vec![Vec::new(); self.settled.len()];
        self.transitions.iter().for_each(|&transition| outgoing[transition.from].push(transition));
        outgoing
    }
}
