//! `next(c)` and `prev(c)` as state constants.
//!
//! For `next(c)` the state guesses the value of `c` in the letter about to be read; for `prev(c)` it remembers the
//! value in the letter just read. An atom that looks gets guards for the ends of the word.

use crate::logic::{Expr, Has, Look, Moment, Op, OrderedMap, Store, Symbol, SymbolId, Temporal};

#[derive(Default)]
pub struct Looks {
    /// The state constant for each constant and direction (ahead or not).
    constants: OrderedMap<(Expr, bool), SymbolId>,
}

impl Looks {
    /// `formula` without looks. Its atoms may then mention the state, primed for a look ahead.
    pub fn eliminate(&mut self, store: &mut Store, formula: Expr) -> Expr {
        store.rewrite(
            formula,
            |store, expr| store.has(expr, Has::LOOK),
            |store, expr, args| match store.op(expr) {
                Op::Look(_) if !store.has(args[0], Has::NON_RIGID) => args[0],
                Op::Look(look) => self.constant(store, args[0], look.ahead),
                op => {
                    let plain = store.make(op, args);
                    if store.is_atom(expr) { guarded(store, expr, plain) } else { plain }
                }
            },
        )
    }

    fn constant(&mut self, store: &mut Store, constant: Expr, ahead: bool) -> Expr {
        let symbol = *self.constants.entry((constant, ahead)).or_insert_with(|| {
            let own = store.as_slot(constant).map_or("c".into(), |slot| store.symbol(slot.symbol).name.clone());
            let meaning =
                if ahead { constant } else { store.verbatim(Op::Look(Look { ahead, weak: false }), &[constant]) };
            let name = format!("{}_{own}", if ahead { "next" } else { "prev" });
            let symbol = Symbol::new(&name, Vec::new(), store.sort(constant), false);
            store.add_symbol(Symbol { stands_for: Some(meaning), ..symbol })
        });
        store.app(symbol, if ahead { Moment::Next } else { Moment::Now }, &[])
    }

    pub fn state(&self) -> impl Iterator<Item = SymbolId> + '_ {
        self.constants.values().copied()
    }

    /// What ties the state constants to the letters.
    pub fn transition(&self, store: &mut Store) -> Expr {
        let ties = self.constants.iter().map(|(&(constant, ahead), &symbol)| {
            let state = store.app(symbol, if ahead { Moment::Now } else { Moment::Next }, &[]);
            store.equal(state, constant)
        });
        let ties: Vec<Expr> = ties.collect();
        store.and(ties)
    }

    /// Before the first letter nothing is remembered. Fixing a value anyway keeps Encoding 2 deterministic.
    pub fn initial(&self, store: &mut Store) -> Expr {
        let mut fixed = Vec::new();
        for (&(constant, ahead), &symbol) in &self.constants {
            let sort = store.sort(constant);
            if !ahead && !store.is_open(sort) {
                let (state, value) = (store.nullary(symbol.now()), store.default_value(sort));
                fixed.push(store.equal(state, value));
            }
        }
        store.and(fixed)
    }
}

/// `plain` is `atom` with its looks replaced.
fn guarded(store: &mut Store, atom: Expr, plain: Expr) -> Expr {
    let (mut strong, mut weak) = (Vec::new(), Vec::new());
    for look in Look::ALL {
        if store.has(atom, Has::look(look)) {
            let step = if look.ahead { Temporal::Next } else { Temporal::Yesterday };
            let guard = store.temporal(if look.weak { step.dual() } else { step }, &[Expr::truth(!look.weak)]);
            if look.weak { &mut weak } else { &mut strong }.push(guard);
        }
    }
    let holds = store.or(weak.into_iter().chain([plain]));
    store.and(strong.into_iter().chain([holds]))
}
