//! A word together with the states of a run on it, on which a formula over the state can be evaluated.

use crate::Document;
use crate::budget::Limited;
use crate::document::Check;
use crate::logic::{Expr, SymbolId};
use crate::model::{Language, Word};
use crate::semantics::Judge;

/// The judge's word with values for the state symbols of `formulas`, from the run that the check shows. There is none
/// unless exactly one run is spoken of, and it accepts the whole word.
pub(super) fn with_states(
    document: &Document,
    check: &Check,
    judge: &mut Judge,
    formulas: &[Expr],
) -> Limited<Option<Word>> {
    let languages = check.languages();
    let leaves = languages.iter().flat_map(|language| language.leaves());
    let runs = leaves.filter(|leaf| matches!(leaf, Language::WithRun { .. })).count();
    let spoken_of = check.automata().into_iter().find_map(|written| Some((check.along_run_of(&written)?, written)));
    let (1, Some((along, written))) = (runs, spoken_of) else { return Ok(None) };
    let Some(mut run) = judge.preferred_run(&written, Some(along))? else { return Ok(None) };
    let (store, mut word) = (&mut *judge.store, judge.word.clone());
    // The grid has one column for each step of the word, so a run that repeats later does not fit it.
    if run.loop_start.is_some() && run.steps.len() != word.steps.len() {
        return Ok(None);
    }
    run.sizes.clone_from(&word.sizes);
    run.fill_in(store, &written.automaton.state);
    let declared = written.automaton.declared(store);
    for symbol in store.symbols(formulas).into_iter().filter(|symbol| !document.symbols.contains(symbol)) {
        // A named formula may be written over a namesake in another automaton.
        let is_namesake = |&&own: &&SymbolId| store.symbol(own).name == store.symbol(symbol).name;
        let Some(&own) = declared.iter().find(is_namesake) else { return Ok(None) };
        let targets = std::iter::once(&mut word.rigid).chain(&mut word.steps);
        for (target, source) in targets.zip(std::iter::once(&run.rigid).chain(&run.steps)) {
            for ((_, args), &value) in source.facts.iter().filter(|((of, _), _)| *of == own) {
                target.set(symbol, args, value);
            }
            target.definitions.extend(source.definitions.get(&own).map(|definition| (symbol, definition.clone())));
        }
    }
    Ok(Some(word))
}
