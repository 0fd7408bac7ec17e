//! From a word or a formula over a [`Grounder`]'s pieces back to one over the symbols.

use super::Grounder;
use crate::logic::{Expr, Map, Set, Store, SymbolId};
use crate::model::{Definition, Structure, Word};

impl Grounder {
    /// `formula` with each piece replaced by what it says of its symbol.
    pub fn lift(&self, store: &mut Store, formula: Expr) -> Expr {
        let pieces: Set<SymbolId> = self.pieces.values().flatten().copied().collect();
        if pieces.is_empty() {
            return formula;
        }
        store.replace_apps(
            formula,
            |store, slot, args| {
                if pieces.contains(&slot.symbol) { store.meaning_of(slot, args) } else { None }
            },
        )
    }

    /// Where no predicate of a finite result holds, the value is left for [`Word::fill_in`], which takes the first.
    pub fn decode(&self, store: &mut Store, mut word: Word) -> Word {
        word.sizes.extend(self.sizes.iter().filter(|(sort, _)| store.is_open(**sort)));
        let mut origins = Map::default();
        for ((symbol, finite), parts) in &self.pieces {
            let result = store.symbol(*symbol).result;
            for (index, &part) in parts.iter().enumerate() {
                let value = self.size(store, result).map(|size| store.element(result, index + usize::from(size < 3)));
                origins.insert(part, (*symbol, finite, value));
            }
        }
        if origins.is_empty() {
            return word;
        }
        for structure in word.structures_mut() {
            let Structure { facts, definitions } = std::mem::take(structure);
            for (part, definition) in definitions {
                match origins.get(&part) {
                    Some(&(symbol, finite, value)) => {
                        self.add_case(store, structure, symbol, finite, value, &definition)
                    }
                    None => _ = structure.definitions.insert(part, definition),
                }
            }
            for ((part, args), truth) in facts {
                match origins.get(&part) {
                    Some((_, _, Some(_))) if truth == Expr::FALSE => {}
                    Some(&(symbol, finite, value)) => {
                        structure.set(symbol, &self.merge(store, symbol, finite, &args), value.unwrap_or(truth))
                    }
                    None => structure.set(part, &args, truth),
                }
            }
        }
        word
    }

    /// Adds the definition of one piece to that of its symbol.
    fn add_case(
        &self,
        store: &mut Store,
        structure: &mut Structure,
        symbol: SymbolId,
        finite: &[Expr],
        value: Option<Expr>,
        piece: &Definition,
    ) {
        let (params, (_, others)) = (store.parameters(symbol), self.other_parameters(store, symbol));
        let body = store.instantiate(piece.body, &piece.params, &others);
        let mut conditions = Vec::new();
        for (&param, arg) in params.iter().zip(self.merge(store, symbol, finite, &others)) {
            let param = store.var(param);
            conditions.push(store.equal(param, arg));
        }
        let condition = store.and(conditions.into_iter().chain(value.map(|_| body)));
        let default = store.default_value(store.symbol(symbol).result);
        let whole = structure.definitions.entry(symbol).or_insert(Definition { params, body: default });
        whole.body = store.choose(condition, value.unwrap_or(body), whole.body);
    }
}
