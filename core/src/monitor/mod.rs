//! Monitoring: the paper's deterministic automaton of a pure-past sentence, run on a log.
//!
//! ```text
//! formula → plan ─┐
//! bytes → log → letters → cases → run (machine on relations, windows) → violations, and at the end the verdict
//! ```
//!
//! The state is one relation for each temporal subformula. Every sort but an enumerated one is infinite, and each step
//! has finitely many events.

mod cases;
mod compare;
mod constants;
mod fault;
mod first_step;
mod letter;
mod log;
mod machine;
mod offence;
mod options;
mod outcome;
mod passes;
mod plan;
mod relation;
mod report;
mod run;
mod sample;
mod tuples;
mod unbound;
mod value;
mod verdict;
mod window;

pub use options::{LogFormat, MonitorOptions};
pub use report::*;

use crate::logic::{Has, Sort, Symbol};
use crate::model::Language;
use crate::{Diagnostic, Document, Span, Subject};
use cases::Cases;
use constants::Constants;
use fault::explain;
use first_step::Remark;
use letter::{Letter, LetterSink};
use log::LogReader;
use plan::Plan;
use run::Run;
use std::rc::Rc;

/// The most subformulas in a [`MonitorState`].
const MAX_RELATIONS: usize = 200;

/// Follows one log, which it is fed in chunks of any size.
///
/// ```
/// use foltl_core::{Document, MonitorOptions, ReadOptions, Subject};
///
/// let source = "formula safe = forall f . close(f) -> Y (!close(f) S open(f))";
/// let document = Document::read(source, &ReadOptions::default()).expect("it is well-formed");
/// let mut monitor = document.monitor(&Subject::Named("safe".into()), &MonitorOptions::default()).expect("it can be");
///
/// let mut violations = Vec::new();
/// monitor.feed(b"open,a\nclose,a\nclose,a", &mut |violation| violations.push(violation))?;
/// monitor.finish(&mut |violation| violations.push(violation))?;
///
/// assert_eq!((violations.len(), violations[0].line), (1, 3));
/// assert_eq!(violations[0].bindings[0]["f"].as_deref(), Some("a"));
/// # Ok::<(), foltl_core::LogError>(())
/// ```
pub struct Monitor {
    document: Document,
    reader: LogReader,
    constants: Constants,
    first_step: Option<Remark>,
    cases: Cases,
    /// For the verdict on a formula with bounds: the whole log, while it is short.
    opening: Option<Vec<Letter>>,
    /// Whether the clock is not the document's, but made for the column that the user has named.
    has_a_borrowed_clock: bool,
    /// Once it is set, the state is of no use.
    error: Option<LogError>,
    is_finished: bool,
}

impl Document {
    /// A monitor for a formula. A pure-past one is judged at every step, and `G φ` as φ. Any other is read at the
    /// first step. Where that takes a look ahead, a violation comes once the log has passed the formula's
    /// bounds, or has ended.
    ///
    /// # Errors
    /// There is no such formula, or it has a part that cannot be monitored.
    pub fn monitor(&self, subject: &Subject, options: &MonitorOptions) -> Result<Monitor, Diagnostic> {
        let help = "monitor a formula, defined as in `formula safe = forall f . close(f) -> O open(f)`";
        let language = self.language_of(subject).map_err(|cause| Diagnostic::new(Span::default(), cause, help))?;
        if self.is_infinite() {
            let help = "leave out `words infinite`; the verdict tells whether further steps can change it";
            return Err(Diagnostic::new(Span::default(), "a log is finite, but these words are infinite", help));
        }
        let mut document = self.clone();
        let has_a_borrowed_clock =
            self.store.clock.is_none() && options.time.as_ref().is_some_and(|time| time != "none");
        if has_a_borrowed_clock {
            // No name in a log has a NUL.
            let clock = document.store.add_symbol(Symbol::new("\0", Vec::new(), Sort::REAL, false));
            document.symbols.push(clock);
            document.store.clock = Some(clock);
        }
        let mut store = document.store.clone();
        let (written, formula) = match *language {
            Language::AtEnd(formula) if store.has(formula, Has::FUTURE | Has::LOOK_AHEAD) => {
                (formula, store.finally(formula))
            }
            Language::Formula(formula) | Language::AtEnd(formula) => (formula, formula),
            _ => return Err(Diagnostic::new(Span::default(), "an automaton cannot be monitored", help)),
        };
        let unbound = unbound::find(self, written)?;
        // `atend` says where it is judged.
        let first_step = if written == formula { first_step::remark(&mut store.clone(), formula) } else { None };
        let plan = Plan::new(store, formula).map_err(|refusal| {
            let span = [refusal.culprit, written].into_iter().find_map(|expr| self.source_map.span_of(expr));
            Diagnostic::new(span.unwrap_or_default(), refusal.message, refusal.help)
        })?;
        let (constants, fixed) = Constants::new(self, formula, unbound);
        Ok(Monitor {
            reader: LogReader::new(&document, plan.store.symbols(&[formula]), options),
            document,
            constants,
            first_step,
            opening: plan.has_bounds().then(Vec::new),
            cases: Cases::new(Run::new(Rc::new(plan), fixed, options.inspect), options),
            has_a_borrowed_clock,
            error: None,
            is_finished: false,
        })
    }
}

impl Monitor {
    /// Reads the next bytes of the log, and reports the violations of the steps that they complete.
    ///
    /// # Errors
    /// The log is malformed, or a step cannot be judged. Every later call gives the same error.
    pub fn feed(&mut self, bytes: &[u8], report: &mut dyn FnMut(Violation)) -> Result<(), LogError> {
        self.read(report, |reader, sink| reader.feed(bytes, false, sink))
    }

    /// Tells that a live log has gone quiet. In MonPoly's format a step ends only where the next begins; this ends
    /// it now, if its line is complete and no step has taken several lines. Violations that were waiting only for an
    /// earlier step with a later deadline are reported too.
    ///
    /// # Errors
    /// As for [`Monitor::feed`].
    pub fn pause(&mut self, report: &mut dyn FnMut(Violation)) -> Result<(), LogError> {
        self.read(report, LogReader::pause)?;
        if !self.is_finished {
            self.cases.release(report);
        }
        Ok(())
    }

    /// Tells that the log has ended, and reports the violations that were waiting for that. Later bytes are ignored.
    ///
    /// # Errors
    /// As for [`Monitor::feed`].
    pub fn finish(&mut self, report: &mut dyn FnMut(Violation)) -> Result<(), LogError> {
        self.read(report, |reader, sink| reader.feed(&[], true, sink))?;
        if std::mem::replace(&mut self.is_finished, true) {
            return Ok(());
        }
        let finished = self.cases.finish(report);
        finished
            .map_err(|stop| self.error.insert(explain(&self.document, &self.cases.whole.run.plan.store, stop)).clone())
    }

    /// The columns of the log's first step, also after an error.
    #[doc(hidden)]
    pub fn columns(&self) -> Option<LogColumns> {
        self.reader.columns()
    }

    /// The state at the step of [`MonitorOptions::inspect`], once that step has been judged.
    #[doc(hidden)]
    pub fn state(&self) -> Option<MonitorState> {
        let (plan, (line, values)) = (&self.cases.whole.run.plan, self.cases.totals.inspection.as_ref()?);
        let relations = plan.slots.iter().zip(values).map(|(slot, value)| tuples::describe(plan, slot.formula, value));
        Some(MonitorState { line: *line, relations: relations.take(MAX_RELATIONS).collect() })
    }

    fn read(
        &mut self,
        report: &mut dyn FnMut(Violation),
        action: impl FnOnce(&mut LogReader, &mut LetterSink) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let Monitor { document, reader, constants, cases, opening, error, is_finished, .. } = self;
        let plan = cases.whole.run.plan.clone();
        let mut judge = |letter: Letter| {
            opening.take_if(|log| log.len() == verdict::MAX_SPELLED);
            opening.iter_mut().for_each(|log| log.push(letter.clone()));
            cases.push(letter, constants, report).map_err(|stop| explain(document, &plan.store, stop))
        };
        if error.is_none() && !*is_finished {
            *error = action(reader, &mut judge).err();
        }
        error.clone().map_or(Ok(()), Err)
    }
}
