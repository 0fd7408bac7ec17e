//! The monitor, through its public interface.

mod deadlines;
mod formulas;
mod logs;
mod misreadings;
mod mutations;
mod random;
mod tables;
mod verdicts;
mod xes;

use foltl_core::{
    Document, Host, LogError, Monitor, MonitorOptions, Outcome, ReadOptions, RunOptions, Subject, Violation,
};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

fn host() -> Rc<dyn Host> {
    Rc::new(NativeHost::from_env())
}

fn read(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"))
}

/// A monitor for the formula `it`.
fn monitor(source: &str, options: &MonitorOptions) -> Monitor {
    read(source).monitor(&Subject::Named("it".into()), options).unwrap_or_else(|error| panic!("{source}\n{error:?}"))
}

fn follow(monitor: &mut Monitor, log: &[u8], chunk: usize) -> Result<Vec<Violation>, LogError> {
    let mut violations = Vec::new();
    let mut report = |violation| violations.push(violation);
    log.chunks(chunk).try_for_each(|chunk| monitor.feed(chunk, &mut report))?;
    monitor.finish(&mut report)?;
    Ok(violations)
}

fn outcome_of(source: &str, log: &str, flags: &str) -> Outcome {
    let mut monitor = monitor(source, &options(flags));
    follow(&mut monitor, log.as_bytes(), 64).unwrap();
    monitor.outcome(&RunOptions::default(), host())
}

/// Each violation as `step: bindings`, or the error. The size of the chunks must not matter.
fn judge(source: &str, log: impl AsRef<[u8]>) -> Vec<String> {
    judge_with(source, log, "")
}

/// `flags` are as on the command line: `--event 2 --time ts`.
fn options(flags: &str) -> MonitorOptions {
    let (mut options, words) = (MonitorOptions::default(), Vec::from_iter(flags.split_whitespace()));
    for pair in words.chunks(2) {
        match pair[0] {
            "--event" => options.event = Some(pair[1].into()),
            "--time" => options.time = Some(pair[1].into()),
            "--case" => options.case = Some(pair[1].into()),
            "--header" => options.header_rows = pair[1].parse().ok(),
            other => panic!("{other}"),
        }
    }
    options
}

/// A violation's case stands before its step, as in `c1/3: f = a`.
fn judge_with(source: &str, log: impl AsRef<[u8]>, flags: &str) -> Vec<String> {
    let [whole, bytewise] =
        [1 << 16, 1].map(|chunk| follow(&mut monitor(source, &options(flags)), log.as_ref(), chunk));
    assert_eq!(whole, bytewise);
    let line = |violation: &Violation| {
        let case = violation.case.as_ref().map_or(String::new(), |case| format!("{case}/"));
        format!("{case}{}: {}", violation.step, violation.offenders()).trim().to_string()
    };
    whole.map_or_else(|error| vec![error.to_string()], |violations| violations.iter().map(line).collect())
}
