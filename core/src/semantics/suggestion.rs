//! Checks the run that an engine suggests for a long word, which a solver would take far too long to find again.

use super::Judge;
use crate::budget::Limited;
use crate::logic::{Expr, Moment, Set, Store, SymbolId};
use crate::model::{Automaton, Word};

impl Judge<'_> {
    /// The suggested run on the whole word, if it is one that accepts and meets `demand`. A solver adds its last state.
    pub(super) fn suggested_run(&mut self, automaton: &Automaton, demand: Expr) -> Limited<Option<Word>> {
        let (word, state) = (self.word, automaton.state_set());
        let Some(run) = word.run.as_ref().filter(|run| run.steps.len() == word.steps.len()) else { return Ok(None) };
        let steps = (0..word.steps.len()).map(|step| (automaton.trans, step));
        let (ends, mut rest) = ([(automaton.accept, word.steps.len()), (demand, 0)], Vec::new());
        for (condition, step) in [(automaton.init, 0)].into_iter().chain(steps).chain(ends) {
            self.budget.check(self.store)?;
            match with_values(self.store, condition, step, word, run, &state) {
                Expr::FALSE => return Ok(None),
                Expr::TRUE => {}
                open => rest.push(open),
            }
        }
        let rest = self.store.and(rest);
        if !self.store.symbols(&[rest]).iter().all(|symbol| state.contains(symbol)) {
            return Ok(None);
        }
        let Some(mut model) = self.solve(rest)?.map(|model| model.with_length(word.steps.len() + 1)) else {
            return Ok(None);
        };
        for (structure, suggested) in model.structures_mut().zip([&run.rigid].into_iter().chain(&run.steps)) {
            structure.facts.extend(suggested.facts.clone());
            structure.definitions.extend(suggested.definitions.clone());
        }
        Ok(Some(model))
    }
}

/// `condition` at `step`, with all values that `word` and its `run` give.
fn with_values(
    store: &mut Store,
    condition: Expr,
    step: usize,
    word: &Word,
    run: &Word,
    state: &Set<SymbolId>,
) -> Expr {
    store.replace_apps(condition, |store, slot, args| {
        let (slot, source) = (slot.at_step(step), if state.contains(&slot.symbol) { run } else { word });
        let unknown = |store: &mut Store| store.app(slot.symbol, slot.moment, args);
        let structure = match slot.moment {
            Moment::At(at) if !store.symbol(slot.symbol).rigid => source.steps.get(at as usize),
            _ => Some(&source.rigid),
        };
        Some(match structure {
            Some(structure) => structure.apply(store, slot.symbol, args, unknown),
            None => unknown(store),
        })
    })
}
