//! Whether further steps can change the truth of the formula.
//!
//! "Open" always rests on steps that the monitor itself has judged. "For good" rests on the shape of the formula, or on
//! an engine's proof about a description of the log that allows every real continuation, and perhaps more.

mod continuation;
mod probe;
mod question;
mod samples;
mod state;

use super::Verdict;
use super::letter::Letter;
use super::run::Run;
use crate::budget::Budget;
use crate::logic::{Has, Store};
use crate::rewrite::nnf;
use crate::{Answer, Document, Host, Report, RunOptions};
pub use question::MAX_SPELLED;
use question::Question;
use std::rc::Rc;

/// `Err` says why there is no telling.
/// `log` is the whole log of a formula with bounds, if it is short.
pub fn decide(
    document: &Document,
    run: &Run,
    log: Option<&[Letter]>,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<Verdict, String> {
    let for_good = if run.holds() { Verdict::SatisfiedForGood } else { Verdict::ViolatedForGood };
    let budget = Budget::new(host.clone(), options.timeout, false);
    if run.stream.as_ref().is_some_and(|stream| stream.is_settled())
        || is_settled_by_shape(&mut run.plan.store.clone(), run)
    {
        return Ok(for_good);
    }
    if probe::finds_a_change(run, &budget.part(options.timeout / 2.0)) {
        return Ok(Verdict::Open);
    }
    let mut question = Question::new(document, run, log).ok_or("the log is too long to put to the engines")?;
    let within = |timeout| RunOptions { timeout, smt: options.smt, ..RunOptions::default() };
    let is_open = |question: &Question, report: &Report| {
        report.word.as_ref().is_some_and(|word| changes(run, question.continuation(word)))
    };
    let report = question.ask(&within(budget.seconds_left() * 0.7), host.clone())?;
    if report.answer == Answer::No {
        return Ok(for_good);
    }
    if is_open(&question, &report) {
        return Ok(Verdict::Open);
    }
    if question.allow_single_events_only() {
        let narrower = question.ask(&within(budget.seconds_left()), host)?;
        if is_open(&question, &narrower) {
            return Ok(Verdict::Open);
        }
    }
    Err(report.reason.unwrap_or("the engines found neither a proof nor further steps that fit this log".into()))
}

/// With weak future operators alone, a longer log can only make a formula false; with strong ones, only true.
fn is_settled_by_shape(store: &mut Store, run: &Run) -> bool {
    let goals = &run.plan.goals;
    let mut has_only = |goal: usize, weak: bool| {
        let normal = nnf(store, goals[goal].goal.body);
        let nodes = store.postorder(&[normal], |node| store.has(node, Has::FUTURE));
        !nodes.iter().any(|&node| store.op(node).temporal().is_some_and(|op| op.is_future() && op.is_weak() != weak))
    };
    match run.holds() {
        _ if !run.plan.has_future() => false,
        true => (0..goals.len()).all(|goal| !goals[goal].goal.at_every_step && has_only(goal, false)),
        false => run.failed.iter().any(|&goal| has_only(goal, true)),
    }
}

/// Whether these further steps change the truth of the formula; after any one of them, if it is judged step by step.
fn changes(run: &Run, steps: impl IntoIterator<Item = Letter>) -> bool {
    let mut longer = run.clone();
    for letter in steps {
        match longer.push(letter, &mut Vec::new()) {
            Err(_) => return false,
            Ok(()) if longer.holds() != run.holds() => return true,
            Ok(()) => {}
        }
    }
    longer.finish().is_ok() && longer.holds() != run.holds()
}
