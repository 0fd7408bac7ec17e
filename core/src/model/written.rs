//! An automaton with what the user wrote it from: its name, locations and edges.

use super::Automaton;
use crate::logic::{Expr, Store, SymbolId};
use std::rc::Rc;

#[derive(Clone)]
pub struct Written {
    pub name: Rc<str>,
    pub automaton: Automaton,
    /// The state constant whose values are the locations.
    pub location: Option<SymbolId>,
    pub starts: Vec<usize>,
    pub finals: Vec<usize>,
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub action: Option<SymbolId>,
    pub guard: Expr,
    /// All that taking the edge means, apart from the `trans` lines.
    pub taken: Expr,
}

impl Written {
    /// One without locations.
    pub fn plain(name: &str, automaton: Automaton) -> Written {
        Written {
            name: name.into(),
            automaton,
            location: None,
            starts: Vec::new(),
            finals: Vec::new(),
            edges: Vec::new(),
        }
    }

    pub fn location_names<'a>(&self, store: &'a Store) -> &'a [Rc<str>] {
        self.location.map_or(&[], |symbol| store.elements(store.symbol(symbol).result))
    }

    /// `from -> to on action`.
    pub fn edge_label(&self, store: &Store, index: usize) -> String {
        let (edge, locations) = (&self.edges[index], self.location_names(store));
        let action = edge.action.map_or(String::new(), |action| format!(" on {}", store.symbol(action).name));
        format!("{} -> {}{action}", locations[edge.from], locations[edge.to])
    }
}
