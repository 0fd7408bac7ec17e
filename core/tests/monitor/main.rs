//! The monitor, through its public interface.

mod formulas;
mod logs;
mod misreadings;
mod random;
mod verdicts;

use foltl_core::{Document, Host, LogError, Monitor, MonitorOptions, ReadOptions, Subject, Violation};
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

/// Each violation as `step: bindings`, or the error. The size of the chunks must not matter.
fn judge(source: &str, log: impl AsRef<[u8]>) -> Vec<String> {
    let [whole, bytewise] =
        [1 << 16, 1].map(|chunk| follow(&mut monitor(source, &MonitorOptions::default()), log.as_ref(), chunk));
    assert_eq!(whole, bytewise);
    let line = |violation: &Violation| format!("{}: {}", violation.step, violation.offenders()).trim().to_string();
    whole.map_or_else(|error| vec![error.to_string()], |violations| violations.iter().map(line).collect())
}
