//! Sorts, symbols and variables.

use super::layered::Layered;
use super::{Expr, OrderedSet};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(u32);

impl Sort {
    /// The "sort" of formulas.
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const REAL: Sort = Sort(2);

    pub fn is_number(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }

    /// Whether a term of this sort may stand where `wanted` is due.
    pub fn fits(self, wanted: Sort) -> bool {
        self == wanted || (self == Sort::INT && wanted == Sort::REAL)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(u32);

impl SymbolId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn now(self) -> Slot {
        Slot { symbol: self, moment: Moment::Now }
    }
}

/// Which copy of a non-rigid symbol is meant. A rigid symbol has only `Now`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Moment {
    Now,
    /// Primed.
    Next,
    /// At this step of an unrolling.
    At(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot {
    pub symbol: SymbolId,
    pub moment: Moment,
}

/// A proposition, predicate, constant or function. Names need not be unique.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Rc<str>,
    pub args: Vec<Sort>,
    pub result: Sort,
    pub rigid: bool,
    /// A state symbol that stands for a second-order quantifier: each condition that has it chooses it anew.
    pub is_bound: bool,
    /// For a symbol made by a construction: what it says in the user's terms, over [`Symbol::params`].
    pub stands_for: Option<Expr>,
    pub params: Vec<Var>,
}

impl Symbol {
    pub fn new(name: &str, args: Vec<Sort>, result: Sort, rigid: bool) -> Symbol {
        Symbol { name: name.into(), args, result, rigid, is_bound: false, stands_for: None, params: Vec::new() }
    }

    pub fn proposition(name: &str) -> Symbol {
        Symbol::new(name, Vec::new(), Sort::BOOL, false)
    }

    pub fn is_predicate(&self) -> bool {
        self.result == Sort::BOOL
    }

    pub fn is_proposition(&self) -> bool {
        self.is_predicate() && self.args.is_empty()
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> + '_ {
        self.args.iter().copied().chain([self.result])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A sort's name, and its elements if it is enumerated.
type SortInfo = (Rc<str>, Vec<Rc<str>>);

#[derive(Clone, Debug)]
pub struct Signature {
    sorts: Layered<Vec<SortInfo>>,
    open_sorts: Vec<Sort>,
    symbols: Layered<Vec<Symbol>>,
    vars: Layered<OrderedSet<(Rc<str>, Sort)>>,
    /// The constant that never decreases, and by which bounds are measured.
    pub clock: Option<SymbolId>,
}

impl Default for Signature {
    fn default() -> Self {
        let mut sorts: Layered<Vec<_>> = Layered::default();
        for name in ["Bool", "Int", "Real"] {
            sorts.push((name.into(), Vec::new()));
        }
        Signature { sorts, open_sorts: Vec::new(), symbols: Layered::default(), vars: Layered::default(), clock: None }
    }
}

impl Signature {
    pub(super) fn share(&mut self) {
        self.sorts.share();
        self.symbols.share();
        self.vars.share();
    }

    pub fn add_sort(&mut self, name: &str, elements: Vec<Rc<str>>) -> Sort {
        let sort = Sort(self.sorts.push((name.into(), elements)) as u32);
        self.open_sorts.extend(self.is_open(sort).then_some(sort));
        sort
    }

    pub fn sort_name(&self, sort: Sort) -> &str {
        &self.sorts[sort.index()].0
    }

    /// The elements of an enumerated sort; none for any other.
    pub fn elements(&self, sort: Sort) -> &[Rc<str>] {
        &self.sorts[sort.index()].1
    }

    pub fn is_enumerated(&self, sort: Sort) -> bool {
        !self.elements(sort).is_empty()
    }

    /// Whether each word chooses the sort's domain.
    pub fn is_open(&self, sort: Sort) -> bool {
        sort > Sort::REAL && !self.is_enumerated(sort)
    }

    pub fn open_sorts(&self) -> &[Sort] {
        &self.open_sorts
    }

    pub fn has_enumerated_sort(&self) -> bool {
        self.sorts.len() > Sort::REAL.index() + 1 + self.open_sorts.len()
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        SymbolId(self.symbols.push(symbol) as u32)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }

    pub fn rename_symbol(&mut self, id: SymbolId, name: Rc<str>) {
        self.symbols[id.index()].name = name;
    }

    pub fn rename_sort(&mut self, sort: Sort, name: Rc<str>, elements: Vec<Rc<str>>) {
        self.sorts[sort.index()] = (name, elements);
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn symbol_names(&self) -> impl Iterator<Item = Rc<str>> {
        (0..self.symbols.len()).map(|index| self.symbols[index].name.clone())
    }

    pub fn slot(&self, symbol: SymbolId, moment: Moment) -> Slot {
        Slot { symbol, moment: if self.symbol(symbol).rigid { Moment::Now } else { moment } }
    }

    pub fn named_var(&mut self, name: &str, sort: Sort) -> Var {
        Var(self.vars.insert((name.into(), sort)).0 as u32)
    }

    /// A variable that occurs nowhere yet.
    pub fn fresh_var(&mut self, sort: Sort) -> Var {
        let mut number = self.vars.len();
        loop {
            if let (index, true) = self.vars.insert((format!("v{number}").into(), sort)) {
                return Var(index as u32);
            }
            number += 1;
        }
    }

    /// Readable, distinct variables for the arguments of a symbol.
    pub fn parameters(&mut self, symbol: SymbolId) -> Vec<Var> {
        let sorts = self.symbol(symbol).args.clone();
        let name = |index: usize| ["x", "y", "z"].get(index).map_or(format!("x{index}"), |name| name.to_string());
        sorts.iter().enumerate().map(|(index, &sort)| self.named_var(&name(index), sort)).collect()
    }

    pub fn var_name(&self, var: Var) -> &str {
        &self.vars[var.index()].0
    }

    pub fn var_sort(&self, var: Var) -> Sort {
        self.vars[var.index()].1
    }
}
