//! Conditions on one state may name its location, as in `at = done`.

use super::meaning::Target;
use super::reader::Reader;
use crate::logic::{OrderedSet, Symbol, SymbolId};
use crate::syntax::ast::{AutomatonBlock, Kind, Statement, Tree};
use std::rc::Rc;

pub fn locations_of(block: &AutomatonBlock) -> OrderedSet<Rc<str>> {
    let ends = block.edges.iter().flat_map(|edge| [&edge.from, &edge.to]);
    block.starts.iter().chain(ends).chain(&block.finals).map(|name| name.text.clone()).collect()
}

impl Reader<'_> {
    /// The state constant whose values are the locations of `block`.
    pub fn location_symbol(&mut self, block: &AutomatonBlock, statement: usize) -> SymbolId {
        let store = &mut self.document.store;
        let (symbol, _) = self.locations.entry(statement).or_insert_with(|| {
            let names = locations_of(block);
            let sort = store.add_sort(&format!("{}_location", block.name.text), names.iter().cloned().collect());
            (store.add_symbol(Symbol::new("at", Vec::new(), sort, false)), names)
        });
        *symbol
    }

    /// Gives `at` and the locations of a block their meaning in `tree`, unless they are declared as something else.
    pub fn resolve_locations(&mut self, tree: Tree, statement: usize) {
        let Statement::Automaton(block) = &self.ast.statements[statement] else { return };
        if !block.has_locations() {
            return;
        }
        for id in tree.nodes() {
            let Kind::Name { name, binder: None, .. } = &self.ast.nodes[id].kind else { continue };
            let is_global = !matches!(self.globals.get(&name.text), None | Some(Target::Inferred(_)));
            if is_global || self.locals[&statement].contains_key(&name.text) {
                continue;
            }
            let symbol = self.location_symbol(block, statement);
            let sort = self.document.store.symbol(symbol).result;
            self.targets[id] = match self.locations[&statement].1.get_index_of(&name.text) {
                _ if &*name.text == "at" => Some(Target::Symbol(symbol)),
                index => index.map(|index| Target::Element(sort, index)),
            };
        }
    }
}
