//! Formulas over an automaton's state. They are read on the very run that is shown, since there may be others.

use super::{Part, Teller, Trail};
use crate::budget::Limited;
use crate::document::Check;
use crate::logic::Expr;
use crate::model::{Language, Word};
use crate::semantics::Judge;
use crate::text::quoted;
use crate::{Cause, Run, RunState, ValueRecord};

impl Teller<'_, '_> {
    pub(super) fn broken_invariant(&mut self, check: &Check, runs: &[Run]) -> Limited<Option<Cause>> {
        let (Some(claim), [run]) = (check.claim, runs) else { return Ok(None) };
        let (Some(false), [earlier @ .., last]) = (run.claim_holds, &run.states[..]) else { return Ok(None) };
        let place = match earlier.last().map(|before| &before.edge) {
            None => "in the initial state".into(),
            Some(None) => format!("after step {}", earlier.len() - 1),
            Some(Some(action)) => format!("after step {}, {},", earlier.len() - 1, quoted(action)),
        };
        let no_letter = Word { steps: Vec::new(), loop_start: None, ..self.judge.word.clone() }.with_length(1);
        let Some(state) = self.with_states(check, claim, no_letter, std::slice::from_ref(last)) else {
            return Ok(None);
        };
        let claim = Part::within(self.document, check.info.span, claim);
        let subject = claim.name(self.document).map_or("the claim".into(), |name| format!("`{name}`"));
        let cause = self.failure_on(&state, claim, 0, &subject, Some(&place))?;
        Ok(cause.map(|cause| Cause { step: Some(earlier.len()), ..cause }))
    }

    pub(super) fn broken_along_the_run(
        &mut self,
        check: &Check,
        formula: Part,
        step: usize,
        subject: &str,
        runs: &[Run],
    ) -> Limited<Option<Cause>> {
        let [run] = runs else { return Ok(None) };
        // The sentence counts the word's steps, so a run that repeats later than its word does not fit it.
        let word = self.judge.word.clone();
        if word.loop_start.is_some() && (run.loop_start, run.states.len()) != (word.loop_start, word.steps.len() + 1) {
            return Ok(Some(Cause {
                sentence: format!("{subject} fails along the run that is shown"),
                step: None,
                elements: Vec::new(),
            }));
        }
        let Some(word) = self.with_states(check, formula.expr, word, &run.states) else { return Ok(None) };
        self.failure_on(&word, formula, step, subject, None)
    }

    /// For a counterexample to induction: how `claim` fails in the one step of the judge's word.
    pub fn broken_claim(&mut self, claim: Expr, subject: &str, place: &str) -> Limited<Option<Cause>> {
        let cause = self.failure_on(self.judge.word, Part::unwritten(claim), 0, subject, Some(place))?;
        Ok(cause.map(|cause| cause.after("")))
    }

    fn failure_on(
        &mut self,
        word: &Word,
        formula: Part,
        step: usize,
        subject: &str,
        state: Option<&str>,
    ) -> Limited<Option<Cause>> {
        let mut judge = Judge::new(self.judge.store, self.judge.oracle, self.judge.budget, word);
        if judge.holds(formula.expr, 0..word.steps.len(), step)? {
            return Ok(None);
        }
        let trail = Trail::follow(self.document, &mut judge, formula, step, false)?;
        Teller { judge: &mut judge, ..*self }.failure(&trail, subject, state).map(Some)
    }

    /// `word` with the values that `states` give to the state symbols of `formula`. `None` if one has no table.
    fn with_states(&mut self, check: &Check, formula: Expr, mut word: Word, states: &[RunState]) -> Option<Word> {
        let store = &mut *self.judge.store;
        let location = match &*check.operands[0].language {
            Language::Written(written) => written.location,
            _ => None,
        };
        for symbol in store.symbols(&[formula]).into_iter().filter(|symbol| !self.document.symbols.contains(symbol)) {
            for step in 0..word.steps.len() {
                let state = states.get(step)?;
                let value = match &state.location {
                    Some(name) if Some(symbol) == location => &ValueRecord::Value(name.clone()),
                    _ => state.values.get(&*store.symbol(symbol).name)?,
                };
                let structure = if store.symbol(symbol).rigid { &mut word.rigid } else { &mut word.steps[step] };
                for (args, value) in self.recorder.facts(store, symbol, value)? {
                    structure.set(symbol, &args, value);
                }
            }
        }
        Some(word)
    }
}
