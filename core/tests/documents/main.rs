//! The crate as its users see it. A test is a short document and what becomes of it.

mod answers;
mod bounds;
mod cases;
mod definitions;
mod dialects;
mod errors;
mod evidence;
mod exercises;
mod formats;
mod habits;
mod induction;
mod infinite;
mod limits;
mod systems;
mod unasked;
mod words;

use foltl_core::{Answer, Diagnostic, Dialect, Document, ReadOptions, Report, RunOptions};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

fn in_dialect(dialect: Option<Dialect>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.dialect = dialect;
    options
}

/// The limit is generous, so that no test depends on the machine's speed.
fn options(change: impl FnOnce(&mut RunOptions)) -> RunOptions {
    let mut options = RunOptions::default();
    options.timeout = 120.0;
    change(&mut options);
    options
}

fn core_only() -> RunOptions {
    options(|options| options.smt = false)
}

fn try_run(source: &str, read: &ReadOptions, options: &RunOptions) -> Result<Vec<Report>, Vec<Diagnostic>> {
    let document = Document::read(source, read)?;
    let run = |index| document.run(index, options, Rc::new(NativeHost::from_env())).map_err(|error| vec![error]);
    (0..document.checks().len()).map(run).collect()
}

fn run(source: &str, options: &RunOptions) -> Vec<Report> {
    try_run(source, &ReadOptions::default(), options).unwrap_or_else(|errors| panic!("{errors:?}\n{source:.500}"))
}

fn report(source: &str) -> Report {
    run(source, &options(|_| {})).remove(0)
}

/// Runs a document in which every check has an `expect`.
fn meets_expectations(source: &str, options: &RunOptions) -> Vec<Report> {
    let reports = run(source, options);
    assert!(!reports.is_empty());
    for report in &reports {
        assert_eq!(Some(report.answer), report.expect, "{report:#?}");
    }
    reports
}

fn is_satisfiable(formula: &str, read: &ReadOptions) -> bool {
    let answer =
        try_run(formula, read, &options(|_| {})).unwrap_or_else(|errors| panic!("{errors:?}\n{formula}"))[0].answer;
    assert_ne!(answer, Answer::Unknown, "{formula}");
    answer == Answer::Yes
}
