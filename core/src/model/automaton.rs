//! A first-order automaton: a state signature and three conditions.

use crate::logic::{Expr, Has, Map, Moment, OrderedSet, Set, Slot, Store, Symbol, SymbolId};

/// Every symbol outside `state` belongs to the word.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub state: Vec<SymbolId>,
    /// Over the state and the rigid symbols.
    pub init: Expr,
    /// Over the state, the letter and the primed state.
    pub trans: Expr,
    /// Over the state and the rigid symbols.
    pub accept: Expr,
}

impl Automaton {
    pub fn conditions(&self) -> [Expr; 3] {
        [self.init, self.trans, self.accept]
    }

    /// Whether any of `features` occurs in a condition.
    pub fn has(&self, store: &Store, features: Has) -> bool {
        self.conditions().iter().any(|&condition| store.has(condition, features))
    }

    pub fn try_map<E>(&self, mut change: impl FnMut(Expr) -> Result<Expr, E>) -> Result<Automaton, E> {
        let (init, trans, accept) = (change(self.init)?, change(self.trans)?, change(self.accept)?);
        Ok(Automaton { state: self.state.clone(), init, trans, accept })
    }

    pub fn map(&self, mut change: impl FnMut(Expr) -> Expr) -> Automaton {
        let Ok(changed) = self.try_map(|condition| Ok::<_, std::convert::Infallible>(change(condition)));
        changed
    }

    pub fn state_set(&self) -> Set<SymbolId> {
        self.state.iter().copied().collect()
    }

    /// The state symbols that no second-order quantifier binds.
    pub fn declared(&self, store: &Store) -> Vec<SymbolId> {
        self.state.iter().copied().filter(|&symbol| !store.symbol(symbol).is_bound).collect()
    }

    /// Those that one does, unprimed.
    pub fn bound_slots(&self, store: &Store) -> OrderedSet<Slot> {
        self.state.iter().filter(|&&symbol| store.symbol(symbol).is_bound).map(|symbol| symbol.now()).collect()
    }

    /// The same automaton over new state symbols.
    pub fn renamed_apart(&self, store: &mut Store) -> Automaton {
        let names = copies(store, &self.state, |symbol| symbol);
        Automaton {
            state: self.state.iter().map(|symbol| names[symbol]).collect(),
            ..self.map(|condition| store.rename(condition, &names))
        }
    }
}

/// A generalised Büchi automaton, whose conditions are owed element by element.
#[derive(Clone, Debug)]
pub struct Buchi {
    /// It accepts in every state.
    pub system: Automaton,
    /// State predicates that no step reads. A run accepts if each holds of each tuple in infinitely many states.
    pub justice: Vec<SymbolId>,
}

impl Buchi {
    /// The justice conditions, each applied to variables of its own.
    pub fn atoms(&self, store: &mut Store) -> Vec<Expr> {
        let atom = |&symbol: &SymbolId| {
            let params = store.parameters(symbol);
            store.app_to_vars(symbol, Moment::Now, &params)
        };
        self.justice.iter().map(atom).collect()
    }

    /// For display: the system with a temporal sentence over its state for an acceptance condition.
    pub fn in_one_piece(&self, store: &mut Store) -> Automaton {
        let mut conditions = Vec::new();
        for atom in self.atoms(store) {
            let (vars, recurs) = (store.free_vars(atom).to_vec(), store.infinitely_often(atom));
            conditions.push(store.quantify(true, &vars, recurs));
        }
        Automaton { accept: store.and(conditions), ..self.system.clone() }
    }
}

/// A new symbol for each of `symbols`, alike but for what `adapt` changes.
pub fn copies(store: &mut Store, symbols: &[SymbolId], adapt: impl Fn(Symbol) -> Symbol) -> Map<SymbolId, SymbolId> {
    let copy = |&symbol: &SymbolId| {
        let adapted = adapt(store.symbol(symbol).clone());
        (symbol, store.add_symbol(adapted))
    };
    symbols.iter().map(copy).collect()
}

/// A new state proposition, unprimed and primed.
#[derive(Clone, Copy)]
pub struct Flag {
    pub symbol: SymbolId,
    pub on: Expr,
    pub off: Expr,
    pub next_on: Expr,
    pub next_off: Expr,
}

impl Flag {
    pub fn new(store: &mut Store, name: &str) -> Flag {
        Flag::of(store, Symbol::proposition(name))
    }

    pub fn rigid(store: &mut Store, name: &str) -> Flag {
        Flag::of(store, Symbol { rigid: true, ..Symbol::proposition(name) })
    }

    pub fn of(store: &mut Store, symbol: Symbol) -> Flag {
        let symbol = store.add_symbol(symbol);
        let on = store.nullary(symbol.now());
        let next_on = store.primed(on);
        Flag { symbol, on, off: store.not(on), next_on, next_off: store.not(next_on) }
    }
}
