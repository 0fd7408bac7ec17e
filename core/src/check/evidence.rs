//! What goes with an answer: the word and the runs on it, or the invariant.

use super::Checker;
use super::emptiness::Prepared;
use crate::budget::{Limited, Stop, optional};
use crate::certificate::Certificate;
use crate::engine::Refuted;
use crate::logic::SymbolId;
use crate::model::{Word, Written};
use crate::semantics::{Judge, Recorder};
use crate::syntax::ast::Question;
use crate::text::{counted, quoted};
use std::rc::Rc;

impl Checker<'_> {
    /// What an `unknown` has established all the same.
    pub(super) fn tell_what_was_refuted(&mut self, Refuted { steps, elements }: Refuted, prepared: &Prepared) {
        let what = if self.check.question == Question::Sat { "word" } else { "counterexample" };
        let automaton = &prepared.problem.automaton;
        let sorts = |symbol: &SymbolId| self.store.symbol(*symbol).sorts();
        let has_domains =
            self.store.symbols(&automaton.conditions()).iter().flat_map(sorts).any(|sort| self.store.is_open(sort));
        if elements > 0 && has_domains {
            let sizes = counted(elements, "element");
            self.report.notes.push(format!("Over domains of up to {sizes}, there is no {what} of any length."));
        }
        if steps > 0 {
            let over = if has_domains { "Over domains of any size, there" } else { "There" };
            let lengths = if steps == 1 { "1 step".into() } else { format!("1 to {steps} steps") };
            self.report.notes.push(format!("{over} is no {what} of {lengths}."));
        }
    }

    pub(super) fn show_word(&mut self, word: &Word) -> Limited<()> {
        let recorder = self.document.recorder(word);
        let record = self.document.record(&mut self.store, &recorder, word);
        let name = if self.check.question == Question::Sat { "witness" } else { "counterexample" };
        self.report.word_block = Some(self.document.word_block(name, &record));
        self.report.word = Some(record);
        if self.check.kind != self.document.kind {
            self.report.notes.push("The word is the finite beginning that leads to this state.".into());
        }
        self.show_runs(word, &self.check.automata(), &recorder)?;
        if self.check.question == Question::Sat { Ok(()) } else { self.show_cause(word) }
    }

    pub(super) fn show_runs(&mut self, word: &Word, automata: &[Rc<Written>], recorder: &Recorder) -> Limited<()> {
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &self.budget, word);
        for written in automata {
            let run = self.check.describe_run(&mut judge, written, recorder);
            if let Err(Stop::Timeout) = run {
                let name = quoted(&written.name);
                self.report.notes.push(format!("The time limit came before the run of {name} could be shown."));
            }
            self.report.runs.extend(optional(run)?);
        }
        Ok(())
    }

    pub(super) fn show_emptiness(&mut self, prepared: &Prepared, certificate: &Certificate) -> Limited<()> {
        let mut invariant = None;
        // One that rests on conflicts or on rounds speaks of flags that would mean nothing to a reader.
        if let (Some(own), 0, None) = (certificate.invariant(), certificate.conflicts(), &certificate.rounds) {
            invariant = Some(self.store.and(certificate.lemmas.iter().copied().chain([own])));
        }
        if let Some(invariant) = invariant {
            self.show_invariant(prepared, certificate, invariant);
        }
        if self.wants_certificate() {
            let obligations = prepared.obligations(&mut self.store, certificate, self.axioms);
            self.certify(&certificate.description(&self.store), obligations)?;
        }
        self.warn_of_vacuity();
        if self.options.explain {
            self.explain(invariant)?;
        }
        Ok(())
    }
}
