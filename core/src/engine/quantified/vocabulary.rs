//! The sorts and symbols that an invariant may speak of, and the cells that they have over finite domains.

use crate::logic::{Args, Expr, Moment, OrderedSet, Set, Slot, Sort, Store, SymbolId};
use crate::model::{Automaton, Word, tuples};
use crate::rewrite::{Polarity, polarities};

pub struct Vocabulary {
    pub sorts: OrderedSet<Sort>,
    pub relations: Vec<Relation>,
}

/// A predicate, or the graph of a constant or function.
pub struct Relation {
    pub symbol: SymbolId,
    /// Indices of sorts. A function's result comes last.
    pub places: Vec<usize>,
    pub is_function: bool,
    pub is_rigid: bool,
    /// The signs with which a lemma may use it. Where the automaton reads it with one sign only, the states that cannot
    /// accept are closed under giving it the other, and so an invariant can be.
    pub signs: Polarity,
}

/// The number of elements of each sort.
pub type Sizes = Vec<usize>;

/// One state, with the rigid symbols: a truth value for each tuple of each relation, in lexicographic order.
pub struct State {
    pub sizes: Sizes,
    pub cells: Vec<bool>,
}

impl Vocabulary {
    pub fn new(store: &Store, automaton: &Automaton) -> Vocabulary {
        let (state, reads) = (automaton.state_set(), polarities(store, &[automaton.trans, automaton.accept]));
        let mut sorts = OrderedSet::default();
        for node in store.nodes_under(&automaton.conditions()) {
            sorts.insert(store.op(node).bound_var().map_or(store.sort(node), |var| store.var_sort(var)));
        }
        sorts.retain(|&sort| store.is_open(sort));
        let mut relations = Vec::new();
        for id in store.symbols(&automaton.conditions()) {
            let (symbol, read) = (store.symbol(id), reads.get(&id.now()).copied().unwrap_or_default());
            if !symbol.rigid && !state.contains(&id) {
                continue;
            }
            let is_function = !symbol.is_predicate();
            let signs = if symbol.rigid || is_function {
                Polarity { positive: true, negative: true }
            } else {
                Polarity { positive: read.negative, negative: read.positive }
            };
            let places = symbol.sorts().filter_map(|sort| sorts.get_index_of(&sort)).collect();
            relations.push(Relation { symbol: id, places, is_function, is_rigid: symbol.rigid, signs });
        }
        Vocabulary { sorts, relations }
    }

    /// The index of the first cell of each relation, and then the number of all.
    pub fn offsets(&self, sizes: &[usize]) -> Vec<usize> {
        let mut offsets = vec![0usize];
        for relation in &self.relations {
            let cells = relation.places.iter().fold(1usize, |cells, &sort| cells.saturating_mul(sizes[sort]));
            offsets.push(offsets[offsets.len() - 1].saturating_add(cells));
        }
        offsets
    }

    /// The relation and the elements of each cell.
    pub fn cells(&self, store: &mut Store, sizes: &[usize]) -> Vec<(&Relation, Args)> {
        let mut cells = Vec::new();
        for relation in &self.relations {
            let domain = |&sort: &usize| (0..sizes[sort]).map(|index| store.element(self.sorts[sort], index)).collect();
            let domains: Vec<Vec<Expr>> = relation.places.iter().map(domain).collect();
            cells.extend(tuples(&domains).map(|tuple| (relation, tuple)));
        }
        cells
    }

    pub fn sizes(&self, store: &Store, model: &Word) -> Sizes {
        self.sorts.iter().map(|&sort| model.size(store, sort).unwrap_or(1)).collect()
    }

    /// The state at `step` of a model in which a function is the first element wherever it has no row.
    pub fn state(&self, store: &mut Store, model: &Word, step: usize) -> State {
        let sizes = self.sizes(store, model);
        let cells = self.cells(store, &sizes);
        let holds = |(relation, tuple): (&Relation, Args)| {
            let (args, value) = relation.split(&tuple);
            let known = model.at(store, relation.symbol, step).fact(relation.symbol, args);
            value == known.unwrap_or_else(|| store.default_value(store.sort(value)))
        };
        State { cells: cells.into_iter().map(holds).collect(), sizes }
    }

    /// `state` with the facts that change and are outside `support` all false, all true, and mixed.
    pub fn variants(&self, store: &mut Store, state: &State, support: &Set<(Slot, Args)>) -> Vec<State> {
        let is_fixed = |(relation, tuple): (&Relation, Args)| {
            let slot = Slot { symbol: relation.symbol, moment: Moment::At(0) };
            relation.is_rigid || relation.is_function || support.contains(&(slot, tuple))
        };
        let fixed: Vec<bool> = self.cells(store, &state.sizes).into_iter().map(is_fixed).collect();
        let mut rng = fastrand::Rng::with_seed(0);
        let mut variant = |chance: f32| {
            let cells = state
                .cells
                .iter()
                .zip(&fixed)
                .map(|(&holds, &is_fixed)| if is_fixed { holds } else { rng.f32() < chance });
            State { sizes: state.sizes.clone(), cells: cells.collect() }
        };
        vec![variant(0.0), variant(1.0), variant(0.5)]
    }
}

impl Relation {
    /// The symbol's arguments in a cell, and the value that it has there if the cell is true.
    pub fn split<'a>(&self, tuple: &'a [Expr]) -> (&'a [Expr], Expr) {
        match tuple.split_last() {
            Some((&value, args)) if self.is_function => (args, value),
            _ => (tuple, Expr::TRUE),
        }
    }

    /// That a cell is true.
    pub fn atom(&self, store: &mut Store, moment: Moment, tuple: &[Expr]) -> Expr {
        let (args, value) = self.split(tuple);
        let application = store.app(self.symbol, moment, args);
        store.equal(application, value)
    }
}
