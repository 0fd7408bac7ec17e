//! Minimal automata, games and strategies, through the public interface.

mod automata;
mod brute_force;
mod circuits;
mod formats;
mod play;
mod random;
mod theories;

use foltl_core::{Answer, Document, Format, Host, ReadOptions, Report, RunOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

fn host() -> Rc<dyn Host> {
    Rc::new(NativeHost::from_env())
}

/// Long enough for no test to depend on the machine.
fn patient() -> RunOptions {
    let mut options = RunOptions::default();
    options.timeout = 600.0;
    options
}

fn read(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"))
}

fn reports(source: &str) -> Vec<Report> {
    let document = read(source);
    (0..document.checks().len()).map(|index| document.run(index, &patient(), host()).unwrap()).collect()
}

/// Every check has its expected answer.
fn holds(source: &str) {
    for report in reports(source) {
        assert_eq!(Some(report.answer), report.expect, "{source}\n{report:#?}");
    }
}

fn show(source: &str, subject: Subject, format: Format) -> Result<String, String> {
    read(source).show(&subject, format, &patient(), host())
}

fn minimal(name: &str) -> Subject {
    Subject::Minimal(Box::new(Subject::Named(name.into())))
}

/// Solves a game, and pastes the strategy into its document: the system's has only words of `language`, and the
/// environment's has none.
fn solve(declarations: &str, language: &str, order: &str) -> Report {
    let source = format!("{declarations}\ncheck realizable({language}) {order}");
    let report = reports(&source).remove(0);
    let strategy = report.strategy.as_ref().unwrap_or_else(|| panic!("{source}\n{report:#?}"));
    let claim = match report.answer {
        Answer::Yes => format!("implies(strategy, {language}) expect yes"),
        _ => format!("sat(inter(strategy, true, {language})) expect no"),
    };
    holds(&format!("{declarations}\n{strategy}\ncheck sat(inter(strategy, true)) expect yes\ncheck {claim}"));
    report
}

/// Seeds for a property test. `FOLTL_CASES` asks for more.
fn seeds(usual: u64) -> impl Iterator<Item = fastrand::Rng> {
    let count = std::env::var("FOLTL_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(usual);
    (0..count).map(fastrand::Rng::with_seed)
}
