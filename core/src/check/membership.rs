//! `accepts`: by the direct semantics, with the run for display.

use super::Checker;
use crate::automaton::{Purpose, Workshop, classify};
use crate::budget::{Limited, Stop};
use crate::model::{Language, Written};
use crate::semantics::Judge;
use std::rc::Rc;

/// Seconds for constructing an automaton only to show its class and its run.
const DISPLAY_TIME: f64 = 1.0;
/// A constructed automaton with a longer run than this, in values, is not shown.
const MAX_RUN_SIZE: usize = 2000;

impl Checker<'_> {
    pub(super) fn membership(&mut self) -> Limited<bool> {
        let (language, Some((word, _))) = (&self.check.operands[0].language, &self.check.word) else {
            return Ok(false);
        };
        (self.report.engine, self.report.decidable) = ("direct semantics".into(), true);
        self.report.fragment = "membership of a given word".into();
        self.budget.host().interim(&self.report);
        let constructed = self.constructed(language);
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &self.budget, word);
        if let Some(breach) = judge.breach(&self.document.axioms)? {
            self.report.notes.push(breach);
            return Ok(false);
        }
        let accepted = match judge.accepts(language) {
            Err(stop @ Stop::GaveUp(_)) if word.loop_start.is_some() => {
                return if self.rules_out(language, word)? { Ok(false) } else { Err(stop) };
            }
            accepted => accepted?,
        };
        if !accepted {
            self.has_no_certificate();
        }
        let mut automata = self.check.automata();
        let is_small = |written: &Written| written.automaton.state.len() * word.steps.len() <= MAX_RUN_SIZE;
        if language.whole_word_automata().len() < language.leaves().len() {
            automata.extend(constructed.filter(is_small).map(Rc::new));
        }
        let whole = self.budget.clone();
        self.budget = whole.aside(DISPLAY_TIME);
        let shown = self.show_runs(word, &automata, &self.document.recorder(word));
        self.budget = whole;
        shown?;
        if !accepted {
            self.show_cause(word)?;
        }
        Ok(accepted)
    }

    /// The paper's automaton of `language`, if it has one and words end. It gives the report its class.
    fn constructed(&mut self, language: &Language) -> Option<Written> {
        let (axioms, budget) = (self.axioms, self.budget.aside(DISPLAY_TIME));
        let mut shop = Workshop::new(&mut self.store, &mut self.oracle, &budget, axioms, Purpose::Paper);
        let Some(finite) = self.check.kind.finite() else {
            let system = shop.buchi(language).ok()?.system;
            self.report.class = classify(&self.store, &system.state);
            return None;
        };
        let automaton = shop.automaton(language, finite).ok()?;
        self.report.class = classify(&self.store, &automaton.state);
        let span = self.document.source_map.at(self.check.operands[0].node?).span;
        Some(Written::plain(&crate::syntax::on_one_line(span.text(&self.document.source)), automaton))
    }
}
