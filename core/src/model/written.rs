//! An automaton with what the user wrote it from: its name, its locations and edges or its actions, and its lemmas.

use super::Automaton;
use crate::logic::{Expr, Store, SymbolId, Var};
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
    /// If there are any, each step takes exactly one of them, and there are no locations.
    pub actions: Vec<Action>,
    /// The conjunction of the `trans` lines, which holds besides the edge or the action taken.
    pub lines: Expr,
    pub lemmas: Vec<Lemma>,
    /// On infinite words a run accepts if it meets them all.
    pub recurrences: Vec<Recurrence>,
}

/// `recur goal if premise`, a Streett pair: if the premise holds in infinitely many states, so does the goal.
#[derive(Clone, Copy)]
pub struct Recurrence {
    pub goal: Expr,
    pub premise: Expr,
}

impl Recurrence {
    /// The same as a temporal formula over the state.
    pub fn formula(self, store: &mut Store) -> Expr {
        let [goal, premise] = [self.goal, self.premise].map(|condition| store.infinitely_often(condition));
        store.implies(premise, goal)
    }
}

#[derive(Clone)]
pub struct Action {
    pub name: Rc<str>,
    /// The letter's predicate, true of just the parameters in the steps that take the action.
    pub symbol: SymbolId,
    pub params: Vec<Var>,
    /// What it requires, assigns and leaves unchanged, with `params` free. It leaves out what the letter says of the
    /// actions, though a `require` may mention that.
    pub effect: Expr,
    /// All that taking it means, apart from the `trans` lines, with `params` free.
    pub taken: Expr,
}

/// A claim about every reachable state. It may be false.
#[derive(Clone)]
pub struct Lemma {
    pub name: Rc<str>,
    pub formula: Expr,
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
    /// One without locations or actions.
    pub fn plain(name: &str, automaton: Automaton) -> Written {
        Written {
            name: name.into(),
            lines: automaton.trans,
            automaton,
            location: None,
            starts: Vec::new(),
            finals: Vec::new(),
            edges: Vec::new(),
            actions: Vec::new(),
            lemmas: Vec::new(),
            recurrences: Vec::new(),
        }
    }

    /// The automaton's conditions, and those of its `recur` lines.
    pub fn formulas(&self) -> Vec<Expr> {
        let recurring = self.recurrences.iter().flat_map(|recurrence| [recurrence.goal, recurrence.premise]);
        self.automaton.conditions().into_iter().chain(recurring).collect()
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
