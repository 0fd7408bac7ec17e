//! That a lasso is not in a language, by the engines: for automata whose runs on it are too many to list.

use super::Checker;
use super::emptiness::Manner;
use crate::budget::Limited;
use crate::engine::Finding;
use crate::logic::{Expr, Moment, Store, SymbolId};
use crate::model::{Automaton, Flag, Language, Operation, Word, Written};
use std::rc::Rc;

/// Where the word is accepted by a run that never repeats, the engines would go on to the time limit.
const PROVING_TIME: f64 = 5.0;

impl Checker<'_> {
    /// Whether `language` was proved to have no word that is like `word` wherever that gives a value.
    pub(super) fn rules_out(&mut self, language: &Rc<Language>, word: &Word) -> Limited<bool> {
        let mut symbols = self.store.symbols(&language.formulas());
        symbols.retain(|symbol| self.document.symbols.contains(symbol));
        let only_it = automaton_of(&mut self.store, word, &Vec::from_iter(symbols));
        let only_it = Rc::new(Language::Written(Rc::new(Written::plain("the word", only_it))));
        let both = Language::combined(Operation::Inter, vec![language.clone(), only_it]);
        let (sizes, budget) = (word.all_sizes(&self.store), self.budget.part(PROVING_TIME));
        let prepared = self.prepare_over(&both, Expr::TRUE, sizes.clone(), &budget)?;
        let search = self.search_steps(&both, &prepared, &budget, Manner { is_relaxed: true, ..Manner::default() })?;
        let certificate = match search.finding {
            Finding::Empty(certificate) => certificate,
            Finding::Unknown(stop) if stop.awaits_z3() => return Err(stop),
            Finding::Word(_) | Finding::Unknown(_) => return Ok(false),
        };
        self.report.engine = search.engine.into();
        if self.wants_certificate() {
            let obligations = self.obligations_over(&prepared, &certificate, Expr::TRUE, &sizes, &budget)?;
            self.certify(&certificate.description(&self.store), obligations)?;
        }
        Ok(true)
    }
}

/// It follows the steps of `word`, and at each demands the values that it gives to `symbols`.
fn automaton_of(store: &mut Store, word: &Word, symbols: &[SymbolId]) -> Automaton {
    let places: Vec<Flag> = (0..word.steps.len()).map(|step| Flag::new(store, &format!("at step {step}"))).collect();
    let mut trans = Vec::new();
    for (step, place) in places.iter().enumerate() {
        let mut demands = vec![places[word.step_at(step + 1)].next_on];
        for &symbol in symbols {
            let params = store.parameters(symbol);
            let applied = store.app_to_vars(symbol, Moment::Now, &params);
            let value = word.at(store, symbol, step).apply(store, symbol, &store.parts(applied).1, |_| applied);
            let agrees = store.equal(applied, value);
            demands.push(store.quantify(true, &params, agrees));
        }
        let demands = store.and(demands);
        trans.push(store.implies(place.on, demands));
    }
    let state = places.iter().map(|place| place.symbol).collect();
    Automaton { state, init: places[0].on, trans: store.and(trans), accept: Expr::TRUE }
}
