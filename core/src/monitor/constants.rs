//! The values of constants that the steps of a log need not give.
//!
//! A rigid constant gets its value from an axiom such as `limit = 100`, or else from the first step. Failing that, one
//! of a declared sort stands for its own name, which is how a formula speaks of the value `admin` in a log. So does an
//! inferred constant, which cannot be marked as rigid.

use super::letter::Letter;
use super::value::Value;
use crate::Document;
use crate::logic::{Compare, Expr, Map, Op, Store, SymbolId};

pub struct Constants {
    /// Those that the first step settles.
    undecided: Vec<SymbolId>,
    pub notes: Vec<String>,
}

impl Constants {
    /// Also gives the values that the axioms fix.
    pub fn new(document: &Document, formula: Expr) -> (Constants, Map<SymbolId, Value>) {
        let (store, mut notes) = (&document.store, Vec::new());
        let axioms: Vec<Expr> = document.axioms.iter().flat_map(|&axiom| store.conjuncts(axiom)).collect();
        let fixed: Map<SymbolId, Value> = axioms.iter().filter_map(|&axiom| definition(store, axiom)).collect();
        if fixed.len() < axioms.len() {
            notes.push("The log was not checked against the axioms; add them to the formula to monitor them.".into());
        }
        let is_undecided = |id: &SymbolId| {
            let symbol = store.symbol(*id);
            let is_constant = symbol.args.is_empty() && !symbol.is_predicate();
            is_constant
                && (symbol.rigid || (document.infers && store.is_open(symbol.result)))
                && !fixed.contains_key(id)
        };
        (Constants { undecided: store.symbols(&[formula]).into_iter().filter(is_undecided).collect(), notes }, fixed)
    }

    /// Checks that a step gives nothing two values. The first step adds to `fixed`.
    pub fn admit(&mut self, store: &Store, letter: &Letter, fixed: &mut Map<SymbolId, Value>) -> Result<(), String> {
        for id in self.undecided.drain(..) {
            let symbol = store.symbol(id);
            match letter.value(id, &[]) {
                Some(value) if symbol.rigid => _ = fixed.insert(id, value.clone()),
                None if store.is_open(symbol.result) => {
                    fixed.insert(id, Value::text(&symbol.name));
                    self.notes.push(format!("The constant `{0}` stands for the value `{0}` in the log.", symbol.name));
                }
                _ => {}
            }
        }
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
