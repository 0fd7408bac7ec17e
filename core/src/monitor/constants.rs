//! The values of constants that the steps of a log need not give.
//!
//! A rigid constant gets its value from an axiom such as `limit = 100`, or else from the first step. Failing that, one
//! of a declared sort stands for its own name, which is how a formula speaks of the value `admin` in a log. So does an
//! inferred constant, which cannot be marked as rigid.

use super::letter::Letter;
use super::unbound::Unbound;
use super::value::Value;
use crate::Document;
use crate::logic::{Compare, Expr, Map, Op, OrderedSet, Store, SymbolId};

/// A formula may list hundreds of values that the log lacks.
const MAX_WARNINGS: usize = 5;

pub struct Constants {
    /// Those that the first step settles.
    undecided: Vec<SymbolId>,
    /// Those that stand for their own names.
    literal: OrderedSet<SymbolId>,
    unbound: Vec<Unbound>,
    ignores_axioms: bool,
}

impl Constants {
    /// Also gives the values that the axioms fix.
    pub fn new(document: &Document, formula: Expr, unbound: Vec<Unbound>) -> (Constants, Map<SymbolId, Value>) {
        let store = &document.store;
        let axioms: Vec<Expr> = document.axioms.iter().flat_map(|&axiom| store.conjuncts(axiom)).collect();
        let fixed: Map<SymbolId, Value> = axioms.iter().filter_map(|&axiom| definition(store, axiom)).collect();
        let is_undecided = |id: &SymbolId| {
            let symbol = store.symbol(*id);
            let is_constant = symbol.args.is_empty() && !symbol.is_predicate();
            is_constant
                && (symbol.rigid || (document.infers && store.is_open(symbol.result)))
                && !fixed.contains_key(id)
        };
        let undecided = store.symbols(&[formula]).into_iter().filter(is_undecided).collect();
        (
            Constants {
                undecided,
                literal: OrderedSet::default(),
                unbound,
                ignores_axioms: fixed.len() < axioms.len(),
            },
            fixed,
        )
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.suspects().take(MAX_WARNINGS).map(Unbound::warning)
    }

    pub fn notes(&self, store: &Store) -> Vec<String> {
        let mut notes = Vec::new();
        if self.ignores_axioms {
            notes.push("The log was not checked against the axioms; add them to the formula to monitor them.".into());
        }
        let warned: Vec<SymbolId> = self.suspects().take(MAX_WARNINGS).map(|suspect| suspect.symbol).collect();
        for &id in self.literal.iter().filter(|id| !warned.contains(id)) {
            notes.push(format!("The constant `{0}` stands for the value `{0}` in the log.", store.symbol(id).name));
        }
        notes
    }

    fn suspects(&self) -> impl Iterator<Item = &Unbound> {
        self.unbound.iter().filter(|name| name.is_suspect() && self.literal.contains(&name.symbol))
    }

    /// Checks that a step gives nothing two values. The first step of a case adds to `fixed`.
    pub fn admit(
        &mut self,
        store: &Store,
        letter: &Letter,
        is_first: bool,
        fixed: &mut Map<SymbolId, Value>,
    ) -> Result<(), String> {
        for &id in if is_first { &self.undecided[..] } else { &[] } {
            let symbol = store.symbol(id);
            match letter.value(id, &[]) {
                Some(value) if symbol.rigid => _ = fixed.insert(id, value.clone()),
                None if store.is_open(symbol.result) => {
                    fixed.insert(id, Value::text(&symbol.name));
                    self.literal.insert(id);
                }
                _ => {}
            }
        }
        self.unbound.iter_mut().for_each(|name| name.notice(letter));
        for fact in letter.facts().iter().filter(|fact| !store.symbol(fact.symbol).is_predicate()) {
            let Some((value, args)) = fact.cells.split_last() else { continue };
            let name = &store.symbol(fact.symbol).name;
            match (fixed.get(&fact.symbol), letter.value(fact.symbol, args)) {
                (Some(own), _) if own != value => {
                    return Err(format!("`{name}` is `{own}` throughout the log, but is given as `{value}` here"));
                }
                (_, Some(other)) if other != value => {
                    return Err(format!("`{name}` is given as both `{other}` and `{value}`; keep one of them"));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The constant and the value of an axiom `c = value`.
fn definition(store: &Store, axiom: Expr) -> Option<(SymbolId, Value)> {
    let (Op::Compare(Compare::Eq), &[left, right]) = (store.op(axiom), store.args(axiom)) else { return None };
    let (constant, term) = if store.as_nullary(left).is_some() { (left, right) } else { (right, left) };
    Some((store.as_nullary(constant)?.symbol, super::plan::literal_value(store, term)?))
}
