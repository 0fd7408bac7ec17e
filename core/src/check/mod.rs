//! From a check to its report: asks the question, and gathers the evidence.

mod cause;
mod certify;
mod conflict;
mod cti;
mod emptiness;
mod evidence;
mod given_word;
mod inductive;
mod invariant;
mod membership;
mod other_kind;
mod realizable;
mod relevance;
mod replay;
mod scope;
mod strategy;
mod structure;
#[cfg(test)]
mod tests;
mod warnings;

use crate::budget::{Budget, Limited, Stop};
use crate::document::Check;
use crate::engine::Engines;
use crate::logic::{Expr, Store};
use crate::model::WordKind;
use crate::solving::Oracle;
use crate::syntax::ast::Question;
use crate::text::quoted;
use crate::{Answer, CheckInfo, Diagnostic, Document, Host, Report, RunOptions, Span};
use std::rc::Rc;

/// The work on one check.
struct Checker<'a> {
    document: &'a Document,
    check: &'a Check,
    options: &'a RunOptions,
    /// The document's store, and all that the check has added.
    store: Store,
    axioms: Expr,
    engines: Engines,
    oracle: Oracle,
    budget: Budget,
    started: f64,
    report: Report,
}

impl Document {
    /// Answers the check with this index among [`Document::checks`].
    ///
    /// # Errors
    /// Bad input that shows only now: the word of `accepts` lacks a value that the answer depends on, or there is no
    /// such check or engine.
    pub fn run(&self, index: usize, options: &RunOptions, host: Rc<dyn Host>) -> Result<Report, Diagnostic> {
        let no_such_check =
            || Diagnostic::new(Span::default(), format!("there is no check number {index}"), "count the checks from 0");
        let check = self.checks.get(index).ok_or_else(no_such_check)?;
        if !options.engines.is_empty()
            && let Ok(engines) = self.engines.list()
            && let Some(name) = options.engines.iter().find(|name| engines.iter().all(|engine| engine.name != *name))
        {
            let names: Vec<&str> = engines.iter().map(|engine| engine.name).collect();
            let help = format!("choose among `{}`", names.join("`, `"));
            return Err(Diagnostic::new(Span::default(), format!("there is no engine {}", quoted(name)), help));
        }
        if check.question == Question::Realizable {
            return Ok(match (self.engines.list(), self.game_solver) {
                (Ok(_), Some(solve)) => solve(self, check, options, host),
                _ => Report::unknown(&check.info, "this program has no games"),
            });
        }
        let mut checker = Checker::new(self, check, options, host.clone());
        checker.announce();
        let result = match check.question {
            Question::Accepts => checker.membership(),
            Question::Deterministic | Question::Complete => checker.structure(),
            Question::Inductive => checker.inductive(),
            _ => checker.emptiness(),
        };
        if let (Err(stop @ Stop::Missing(_)), Some((_, span))) = (&result, &check.word) {
            return Err(Diagnostic::new(
                *span,
                format!("{stop}, which `{}` needs", check.info.text),
                "add it to the word",
            ));
        }
        let seconds = checker.budget.now() - checker.started;
        if let (&Ok(holds), true) = (&result, options.compare_kinds) {
            checker.compare_kinds(holds, host);
        }
        Ok(Report { seconds, ..checker.finish(result) })
    }
}

impl Report {
    /// The report of a check that was not answered, for instance because it was stopped.
    #[doc(hidden)]
    pub fn unknown(check: &CheckInfo, reason: impl Into<String>) -> Report {
        Report {
            check: check.text.clone(),
            expect: check.expect,
            verdict: "unknown".into(),
            reason: Some(reason.into()),
            ..Report::default()
        }
    }
}

fn verdict(question: Question, holds: bool) -> &'static str {
    let (yes, no) = match question {
        Question::Sat => ("satisfiable", "unsatisfiable"),
        Question::Valid => ("valid", "not valid"),
        Question::Implies => ("implied", "not implied"),
        Question::Equiv => ("equivalent", "not equivalent"),
        Question::Accepts => ("accepted", "rejected"),
        Question::Deterministic => ("deterministic", "not deterministic"),
        Question::Complete => ("complete", "not complete"),
        Question::Invariant => ("invariant", "not invariant"),
        Question::Realizable => ("realizable", "unrealizable"),
        Question::Inductive => ("inductive", "not inductive"),
    };
    if holds { yes } else { no }
}

impl<'a> Checker<'a> {
    fn announce(&mut self) {
        self.name_scopes();
        self.budget.host().interim(&self.report);
    }

    fn finish(self, result: Limited<bool>) -> Report {
        let mut report =
            Report { smt: self.budget.smt_used(), seconds: self.budget.now() - self.started, ..self.report };
        match result {
            Ok(holds) => {
                report.answer = if holds { Answer::Yes } else { Answer::No };
                (report.verdict, report.reason) = (verdict(self.check.question, holds).into(), None);
            }
            Err(stop) => (report.reason, report.engine) = (Some(stop.to_string()), String::new()),
        }
        report
    }

    fn new(document: &'a Document, check: &'a Check, options: &'a RunOptions, host: Rc<dyn Host>) -> Self {
        let budget = Budget::new(host, options.timeout, options.smt);
        let report = Report { infinite: check.kind == WordKind::Infinite, ..Report::unknown(&check.info, "") };
        let mut store = document.store.clone();
        let axioms = document.theory(&mut store);
        Checker {
            document,
            check,
            options,
            store,
            axioms,
            engines: document.engines.clone(),
            oracle: Oracle::default(),
            started: budget.now(),
            budget,
            report,
        }
    }
}
