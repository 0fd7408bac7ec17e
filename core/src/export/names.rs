//! Names that can be told apart. In the store, the operands of a product may call their states alike, a state symbol
//! may hide one of the word, and locations may have any name at all.

use super::Exhibit;
use crate::logic::{Names, OrderedSet, Sort, Store, SymbolId};
use crate::model::Combinator;

pub fn rename_state(store: &mut Store, names: &mut Names, state: &[SymbolId]) {
    // Only a symbol of the word hides `star(...)` and its kin.
    names.reserve(Combinator::ALL.map(|(name, _)| name.into()));
    for &symbol in state {
        let name = names.fresh(&store.symbol(symbol).name);
        store.rename_symbol(symbol, name);
    }
}

impl Exhibit<'_> {
    /// The document's sorts, then those of the locations, which get names that clash with nothing.
    pub(super) fn sorts_with_locations(&mut self) -> Vec<Sort> {
        let (store, state) = (&mut self.store, &self.written.automaton.state);
        let mut sorts: OrderedSet<Sort> = self.document.sorts.iter().copied().collect();
        let mut sort_names = Names::default();
        sort_names.reserve(sorts.iter().map(|&sort| store.sort_name(sort).into()));
        let mut names = self.document.names_of_the_word();
        names.reserve(state.iter().map(|&symbol| store.symbol(symbol).name.clone()));
        names.reserve([self.written.name.clone()]);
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
