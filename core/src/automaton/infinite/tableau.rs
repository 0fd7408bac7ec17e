//! The Büchi automaton that the engines search: a symbolic tableau (Clarke, Grumberg and Hamaguchi, 1994).
//!
//! As on finite words, a surrogate is an obligation that is defined by `→`. That of an eventuality could be passed on
//! for ever, so it gets a justice condition: again and again it is absent or met. With parameters, that is asked of
//! each tuple by itself, and so somebody may be waiting at every step.

use crate::automaton::obligations::split_invariants;
use crate::automaton::snf::{Snf, awaited, surrogate};
use crate::logic::{Expr, Moment, Op, OrderedMap, Sort, Store, Symbol, SymbolId, Temporal};
use crate::model::{Automaton, Buchi};

#[derive(Default)]
struct Tableau {
    /// By one-step operator and operand. All future ones go by `X`.
    surrogates: OrderedMap<(Temporal, Expr), SymbolId>,
    justice: Vec<SymbolId>,
    init: Vec<Expr>,
    trans: Vec<Expr>,
}

/// The automaton of a sentence in negation normal form and without looks.
pub fn buchi(store: &mut Store, sentence: Expr) -> Buchi {
    let (mut tableau, mut snf) = (Tableau::default(), Snf::default());
    let mut stepped = |store: &mut Store, tableau: &mut Tableau, formula| {
        snf.convert(store, formula, |store, op, operand| tableau.claim(store, op, operand))
    };
    let (at_first, always) = split_invariants(store, sentence);
    if at_first != Expr::TRUE {
        let whole = tableau.symbol(store, Temporal::Next, at_first);
        tableau.init.push(store.nullary(whole.now()));
    }
    for invariant in store.conjuncts(always) {
        if store.op(invariant) == Op::Temporal(Temporal::Eventually) {
            // `G F a` needs no state.
            let goal = stepped(store, &mut tableau, store.arg(invariant, 0));
            tableau.add_justice(store, goal);
        } else {
            let each_step = stepped(store, &mut tableau, invariant);
            tableau.trans.push(each_step);
        }
    }
    let mut done = 0;
    while let Some((&(op, operand), &symbol)) = tableau.surrogates.get_index(done) {
        let params = store.symbol(symbol).params.clone();
        let claimed = store.app_to_vars(symbol, if op.is_future() { Moment::Now } else { Moment::Next }, &params);
        let (unclaimed, holds) = (store.not(claimed), stepped(store, &mut tableau, operand));
        let definition = store.or([unclaimed, holds]);
        tableau.trans.push(store.quantify(true, &params, definition));
        if op == Temporal::Yesterday {
            let unclaimed = store.unprimed(unclaimed);
            tableau.init.push(store.quantify(true, &params, unclaimed));
        } else if let (Temporal::Next, Some(goal)) = (op, awaited(store, operand)) {
            let goal = stepped(store, &mut tableau, goal);
            let is_met = store.or([unclaimed, goal]);
            tableau.add_justice(store, is_met);
        }
        done += 1;
    }
    let Tableau { surrogates, justice, init, trans } = tableau;
    let state = surrogates.values().chain(&justice).copied().collect();
    Buchi { system: Automaton { state, init: store.and(init), trans: store.and(trans), accept: Expr::TRUE }, justice }
}

impl Tableau {
    fn symbol(&mut self, store: &mut Store, op: Temporal, operand: Expr) -> SymbolId {
        let name = format!("s{}", self.surrogates.len());
        *self.surrogates.entry((op, operand)).or_insert_with(|| {
            let meaning = if op.is_future() { operand } else { store.verbatim(Op::Temporal(op), &[operand]) };
            surrogate(store, &name, meaning)
        })
    }

    fn claim(&mut self, store: &mut Store, op: Temporal, operand: Expr) -> Expr {
        let (kind, moment) = if op.is_future() { (Temporal::Next, Moment::Next) } else { (op, Moment::Now) };
        let symbol = self.symbol(store, kind, operand);
        store.app_to_vars(symbol, moment, &store.symbol(symbol).params.clone())
    }

    /// `condition` is about one step, and is owed for each value of its free variables.
    fn add_justice(&mut self, store: &mut Store, condition: Expr) {
        let params = store.free_vars(condition).to_vec();
        let args = params.iter().map(|&var| store.var_sort(var)).collect();
        let symbol = store.add_symbol(Symbol::new(&format!("met{}", self.justice.len()), args, Sort::BOOL, false));
        let is_met = store.app_to_vars(symbol, Moment::Next, &params);
        let is_unmet = store.not(is_met);
        let definition = store.or([is_unmet, condition]);
        self.trans.push(store.quantify(true, &params, definition));
        self.justice.push(symbol);
    }
}
