//! `next(c)` and `prev(c)` without guessing, as a deterministic automaton needs them.
//!
//! A look at a constant with finitely many values becomes cases: `next(c) = d` is `X c = d`. A look at a number becomes
//! a *register* that holds an earlier value, and an atom that looks ahead is read one step later.

use super::atoms::{atoms_of, beyond_finite_control};
use crate::budget::Limited;
use crate::logic::{Expr, Has, Map, Op, OrderedMap, Sort, Store, Symbol, SymbolId, Temporal};
use crate::rewrite::Looks;

/// A state constant that the letters determine.
#[derive(Clone, Copy)]
pub struct Register {
    pub symbol: SymbolId,
    /// Its next value: a constant of the letter, or another register.
    pub next: Expr,
}

#[derive(Default)]
pub struct Registers {
    /// By the term whose last value each holds.
    registers: OrderedMap<Expr, SymbolId>,
    /// The symbols that stand for `next(c)` until their atoms are shifted, each with its `c`.
    ahead: Map<SymbolId, Expr>,
}

impl Registers {
    pub fn list(&self) -> Vec<Register> {
        self.registers.iter().map(|(&next, &symbol)| Register { symbol, next }).collect()
    }

    /// `formula` without looks. It still needs [`Registers::shifted`], once its atoms are separated.
    pub fn eliminate(&mut self, store: &mut Store, formula: Expr, sizes: &Map<Sort, usize>) -> Limited<Expr> {
        if !store.has(formula, Has::LOOK) {
            return Ok(formula);
        }
        let mut looks = Looks::default();
        let (plain, mut replacements) = (looks.eliminate(store, formula), Map::default());
        for symbol in looks.state() {
            let Some(meaning) = store.symbol(symbol).stands_for else { continue };
            let is_ahead = !store.has(meaning, Has::LOOK);
            let (constant, sort) = (if is_ahead { meaning } else { store.arg(meaning, 0) }, store.sort(meaning));
            let size = sizes.get(&sort).copied().unwrap_or(store.elements(sort).len());
            if size > 0 {
                replacements.insert(symbol, by_cases(store, constant, size, is_ahead));
            } else if !sort.is_number() {
                let complaint = format!("carries a value of `{}` from one step to the next", store.sort_name(sort));
                return Err(beyond_finite_control(&store.excerpt(constant), &complaint));
            } else if is_ahead {
                self.ahead.insert(symbol, constant);
            } else {
                replacements.insert(symbol, self.earlier(store, constant));
            }
        }
        Ok(store.replace_apps(plain, |_, slot, _| replacements.get(&slot.symbol).copied()))
    }

    /// Reads each atom that looks ahead at the next step. At the last step its guard decides it anyway.
    pub fn shifted(&mut self, store: &mut Store, formula: Expr) -> Limited<Expr> {
        let mut shifted = Map::default();
        for atom in atoms_of(store, &[formula]) {
            let symbols = store.symbols(&[atom]);
            if !symbols.iter().any(|symbol| self.ahead.contains_key(symbol)) {
                continue;
            }
            let mut replacements = Map::default();
            for symbol in symbols {
                if let Some(&constant) = self.ahead.get(&symbol) {
                    replacements.insert(symbol, constant);
                } else if !store.symbol(symbol).args.is_empty() && !store.symbol(symbol).rigid {
                    let name = store.symbol(symbol).name.clone();
                    return Err(beyond_finite_control(&name, "would have to be remembered for a look ahead"));
                } else if !store.symbol(symbol).rigid {
                    let now = store.nullary(symbol.now());
                    replacements.insert(symbol, self.earlier(store, now));
                }
            }
            let later = store.replace_apps(atom, |_, slot, _| replacements.get(&slot.symbol).copied());
            shifted.insert(atom, store.temporal(Temporal::Next, &[later]));
        }
        Ok(if shifted.is_empty() { formula } else { store.replace(formula, |_, part| shifted.get(&part).copied()) })
    }

    /// The register with the value that `constant` had in the step before.
    fn earlier(&mut self, store: &mut Store, constant: Expr) -> Expr {
        let symbol = *self.registers.entry(constant).or_insert_with(|| {
            let own = store.as_slot(constant).map_or("c".into(), |slot| store.symbol(slot.symbol).name.clone());
            let symbol = Symbol::new(&format!("prev_{own}"), Vec::new(), store.sort(constant), false);
            store.add_symbol(symbol)
        });
        store.nullary(symbol.now())
    }
}

/// The value of `constant` one step away, as a chain of `ite`s.
fn by_cases(store: &mut Store, constant: Expr, size: usize, is_ahead: bool) -> Expr {
    let (sort, step) = (store.sort(constant), if is_ahead { Temporal::Next } else { Temporal::Yesterday });
    let mut chain = store.element(sort, 0);
    for index in 1..size {
        let value = store.element(sort, index);
        let has_it = store.equal(constant, value);
        let there = store.temporal(step, &[has_it]);
        chain = store.make(Op::Ite, &[there, value, chain]);
    }
    chain
}
