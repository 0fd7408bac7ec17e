//! Monitoring: the paper's deterministic automaton of a pure-past sentence, run on a log.
//!
//! ```text
//! formula → plan ─┐
//! bytes → log → letters → run (machine on relations) → violations, and at the end the verdict
//! ```
//!
//! The state is one relation for each temporal subformula. Every sort but an enumerated one is infinite, and each step
//! has finitely many events.

mod compare;
mod constants;
mod fault;
mod first_step;
mod letter;
mod log;
mod machine;
mod offence;
mod plan;
mod relation;
mod report;
mod run;
mod tuples;
mod unbound;
mod value;
mod verdict;

pub use report::*;

use crate::logic::Has;
use crate::model::Language;
use crate::{Diagnostic, Document, Host, RunOptions, Span, Subject};
use constants::Constants;
use fault::explain;
use first_step::Remark;
use letter::{Letter, LetterSink};
use log::LogReader;
use plan::Plan;
use run::Run;
use std::rc::Rc;
use tuples::Lister;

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
    run: Run,
    lister: Lister,
    violations: usize,
    /// Once it is set, the state is of no use.
    error: Option<LogError>,
    is_finished: bool,
}

impl Document {
    /// A monitor for a formula. A pure-past one is judged at every step, and `G φ` as φ. Any other is read at the
    /// first step. Where that takes a look ahead, violations come only when the log has ended.
    ///
    /// # Errors
    /// There is no such formula, or it has a part that cannot be monitored.
    pub fn monitor(&self, subject: &Subject, options: &MonitorOptions) -> Result<Monitor, Diagnostic> {
        let help = "monitor a formula, defined as in `formula safe = forall f . close(f) -> O open(f)`";
        let language = self.language_of(subject).map_err(|cause| Diagnostic::new(Span::default(), cause, help))?;
        let mut store = self.store.clone();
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
            document: self.clone(),
            reader: LogReader::new(self, options),
            constants,
            first_step,
            lister: Lister::new(&plan, options.max_bindings),
            run: Run::new(plan, fixed, options.inspect),
            violations: 0,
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
    /// it now, if its line is complete and no step has taken several lines.
    ///
    /// # Errors
    /// As for [`Monitor::feed`].
    pub fn pause(&mut self, report: &mut dyn FnMut(Violation)) -> Result<(), LogError> {
        self.read(report, LogReader::pause)
    }

    /// Tells that the log has ended, and reports the violations that were waiting for that. Later bytes are ignored.
    ///
    /// # Errors
    /// As for [`Monitor::feed`].
    pub fn finish(&mut self, report: &mut dyn FnMut(Violation)) -> Result<(), LogError> {
        self.read(report, |reader, sink| reader.feed(&[], true, sink))?;
        if !std::mem::replace(&mut self.is_finished, true) {
            let offences = self.run.finish();
            let offences = offences
                .map_err(|stop| self.error.insert(explain(&self.document, &self.run.plan.store, stop)).clone())?;
            self.violations += offences.len();
            offences.iter().for_each(|offence| report(self.lister.violation(&self.run.plan, offence)));
        }
        Ok(())
    }

    /// After [`Monitor::finish`], sums up the log and asks the engines whether further steps can change the verdict.
    /// Of `options`, the time limit and the use of z3 count.
    pub fn outcome(&self, options: &RunOptions, host: Rc<dyn Host>) -> Outcome {
        let is_complete = self.is_finished && self.error.is_none();
        let holds = (self.run.steps > 0).then(|| self.run.holds());
        let verdict = match holds {
            None => Err("the log has no step".into()),
            Some(_) if !is_complete => Err("the log was not read to its end".into()),
            Some(_) => verdict::decide(&self.document, &self.run, options, host),
        };
        let mut notes = self.constants.notes(&self.run.plan.store);
        if let Some(Remark::Note(note)) = &self.first_step {
            notes.push(note.clone());
        }
        notes.extend(self.reader.notes());
        Outcome {
            steps: self.run.steps,
            violations: self.violations,
            holds,
            verdict: verdict.clone().unwrap_or(Verdict::Unknown),
            reason: verdict.err(),
            warnings: self.warnings(),
            notes,
        }
    }

    /// The [`Outcome::warnings`] for the steps so far, since a live log may never end. Further steps can withdraw one.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(Remark::Warning(warning)) = &self.first_step {
            warnings.push(warning.clone());
        }
        if self.run.steps > 0 {
            warnings.extend(self.constants.warnings().chain(self.reader.warning()));
        }
        warnings
    }

    /// The state at the step of [`MonitorOptions::inspect`], once that step has been judged.
    #[doc(hidden)]
    pub fn state(&self) -> Option<MonitorState> {
        let (plan, (line, values)) = (&self.run.plan, self.run.inspection.as_ref()?);
        let relations = plan.slots.iter().zip(values).map(|(slot, value)| tuples::describe(plan, slot.formula, value));
        Some(MonitorState { line: *line, relations: relations.take(MAX_RELATIONS).collect() })
    }

    fn read(
        &mut self,
        report: &mut dyn FnMut(Violation),
        action: impl FnOnce(&mut LogReader, &mut LetterSink) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let Monitor { document, reader, constants, run, lister, violations, error, is_finished, .. } = self;
        let plan = run.plan.clone();
        let mut judge = |letter: Letter| {
            let admitted = constants.admit(&plan.store, &letter, &mut run.fixed);
            admitted.map_err(|message| LogError::new(letter.line, message))?;
            lister.notice(&plan.store, &letter);
            if let Some(offence) = run.push(letter).map_err(|stop| explain(document, &plan.store, stop))? {
                *violations += 1;
                report(lister.violation(&plan, &offence));
            }
            Ok(())
        };
        if error.is_none() && !*is_finished {
            *error = action(reader, &mut judge).err();
        }
        error.clone().map_or(Ok(()), Err)
    }
}
