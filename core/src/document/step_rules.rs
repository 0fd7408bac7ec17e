//! What taking an edge or an action says besides its own text: of the state that it does not write, and of the other actions.

use crate::logic::{Expr, Map, Moment, Names, OrderedSet, Store, SymbolId, Var};
use crate::model::Action;
use std::collections::BTreeSet;
use std::ops::Range;

/// Says that state symbols keep their values. Edges share the stretches that they leave alone, which keeps them linear.
pub struct Frame<'a> {
    symbols: &'a OrderedSet<SymbolId>,
    whole: Map<Range<usize>, Expr>,
}

impl<'a> Frame<'a> {
    pub fn new(symbols: &'a OrderedSet<SymbolId>) -> Self {
        Frame { symbols, whole: Map::default() }
    }

    pub fn all_but(&mut self, store: &mut Store, written: impl IntoIterator<Item = SymbolId>) -> Expr {
        let changed = written.into_iter().filter_map(|symbol| self.symbols.get_index_of(&symbol)).collect();
        self.within(store, 0..self.symbols.len(), &changed)
    }

    fn within(&mut self, store: &mut Store, stretch: Range<usize>, changed: &BTreeSet<usize>) -> Expr {
        let is_whole = changed.range(stretch.clone()).next().is_none();
        let Range { start, end } = stretch;
        let formula = match (stretch.len(), self.whole.get(&stretch)) {
            (_, Some(&known)) if is_whole => return known,
            (1, _) if is_whole => store.unchanged(self.symbols[start]),
            (0 | 1, _) => Expr::TRUE,
            _ => {
                let halves = [start..start.midpoint(end), start.midpoint(end)..end];
                let halves = halves.map(|half| self.within(store, half, changed));
                store.and(halves)
            }
        };
        if is_whole {
            self.whole.insert(stretch, formula);
        }
        formula
    }
}

/// For each action, that it is `taken` and the others are `absent`; then that all are absent. They share their parts,
/// which keeps them linear.
pub fn exclusive(store: &mut Store, taken: &[Expr], absent: &[Expr]) -> Vec<Expr> {
    let mut none_from = vec![Expr::TRUE; absent.len() + 1];
    for (index, &action) in absent.iter().enumerate().rev() {
        none_from[index] = store.and([action, none_from[index + 1]]);
    }
    let (mut formulas, mut none_before) = (Vec::new(), Expr::TRUE);
    for index in 0..taken.len() {
        formulas.push(store.and([none_before, taken[index], none_from[index + 1]]));
        none_before = store.and([none_before, absent[index]]);
    }
    formulas.push(none_before);
    formulas
}

/// That the step takes one of `actions`, and that the letter says which and with what parameters.
pub fn some_action(store: &mut Store, actions: &mut [Action]) -> Expr {
    let (mut taken, mut absent) = (Vec::new(), Vec::new());
    for action in actions.iter() {
        let point = point_of(store, action.symbol, &action.params);
        let holds = store.app_to_vars(action.symbol, Moment::Now, &point);
        let equalities = point.iter().zip(&action.params).map(|(&coordinate, &param)| {
            let (coordinate, param) = (store.var(coordinate), store.var(param));
            store.equal(coordinate, param)
        });
        let equalities: Vec<Expr> = equalities.collect();
        let is_the_call = store.and(equalities);
        let (just_there, fails) = (store.iff(holds, is_the_call), store.not(holds));
        taken.push(store.quantify(true, &point, just_there));
        absent.push(store.quantify(true, &point, fails));
    }
    let mut options = Vec::new();
    for (action, letter) in actions.iter_mut().zip(exclusive(store, &taken, &absent)) {
        action.taken = store.and([letter, action.effect]);
        options.push(store.quantify(false, &action.params, action.taken));
    }
    store.or(options)
}

/// Readable variables for the arguments of `symbol`, none of them named like one of `others`.
pub fn point_of(store: &mut Store, symbol: SymbolId, others: &[Var]) -> Vec<Var> {
    let mut names = Names::default();
    names.reserve(others.iter().map(|&var| store.var_name(var).into()));
    let renamed = store.parameters(symbol).into_iter().map(|var| {
        let (name, sort) = (names.fresh(store.var_name(var)), store.var_sort(var));
        store.named_var(&name, sort)
    });
    renamed.collect()
}
