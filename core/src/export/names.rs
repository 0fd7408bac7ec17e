//! Names that can be told apart. In the store, the operands of a product may call their states alike, a state symbol
//! may hide one of the word, and locations may have any name at all.

use super::Exhibit;
use crate::Document;
use crate::document::Operation;
use crate::logic::{Map, OrderedSet, Set, Sort, Store, SymbolId};
use std::rc::Rc;

#[derive(Default)]
pub struct Names {
    taken: Set<Rc<str>>,
    /// The last suffix tried for each name, so that many namesakes take linear time.
    suffixes: Map<Rc<str>, usize>,
}

impl Names {
    /// Reserves the word's symbols and the elements of its sorts.
    pub fn of_the_word(document: &Document) -> Names {
        let symbols = document.symbols.iter().map(|&symbol| &document.store.symbol(symbol).name);
        let elements = document.sorts.iter().flat_map(|&sort| document.store.elements(sort));
        Names { taken: symbols.chain(elements).cloned().collect(), ..Names::default() }
    }

    pub fn fresh(&mut self, wanted: &str) -> Rc<str> {
        let mut name: Rc<str> = wanted.into();
        while !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(wanted.into()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}").into();
        }
        name
    }

    pub fn rename_state(&mut self, store: &mut Store, state: &[SymbolId]) {
        for &symbol in state {
            let own = store.symbol(symbol).name.clone();
            // Only a symbol of the word hides `star(...)` and its kin.
            if Operation::from_name(&own).is_some() {
                self.taken.insert(own.clone());
            }
            store.rename_symbol(symbol, self.fresh(&own));
        }
    }
}

impl Exhibit<'_> {
    /// The document's sorts, then those of the locations, which get names that clash with nothing.
    pub(super) fn sorts_with_locations(&mut self) -> Vec<Sort> {
        let (store, state) = (&mut self.store, &self.written.automaton.state);
        let mut sorts: OrderedSet<Sort> = self.document.sorts.iter().copied().collect();
        let mut sort_names = Names::default();
        sort_names.taken.extend(sorts.iter().map(|&sort| store.sort_name(sort).into()));
        let mut names = Names::of_the_word(self.document);
        names.taken.extend(state.iter().map(|&symbol| store.symbol(symbol).name.clone()));
        names.taken.insert(self.written.name.clone());
        for &symbol in state {
            let sort = store.symbol(symbol).result;
            if store.is_enumerated(sort) && sorts.insert(sort) {
                let elements = store.elements(sort).iter().map(|element| names.fresh(element)).collect();
                let name = sort_names.fresh(store.sort_name(sort));
                store.rename_sort(sort, name, elements);
            }
        }
        sorts.into_iter().collect()
    }
}
