//! Monitoring a log in the worker, a chunk at a time.
//!
//! Unlike the other requests, these build on each other. If the worker is replaced between two, the log starts over.

use crate::protocol::{Input, Reply};
use foltl_core::view::{LogColumns, MonitorState};
use foltl_core::{
    Diagnostic, Document, Host, LogError, Monitor, MonitorOptions, Outcome, RunOptions, Subject, Violation,
};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Later violations are only counted.
const MAX_LISTED: usize = 500;
/// Seconds for deciding whether the verdict can change.
const VERDICT_TIME: f64 = 2.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum LogRequest {
    /// Answered by [`Reply::Formulas`].
    Formulas(Input),
    /// Answered by [`Reply::Text`]; the others by [`Reply::Log`].
    Sample {
        input: Input,
        subject: Subject,
    },
    Begin {
        input: Input,
        subject: Subject,
        options: MonitorOptions,
    },
    Chunk(#[serde(with = "serde_bytes")] Vec<u8>),
    /// With `judge`, asks for the outcome too.
    End {
        judge: bool,
    },
}

/// What one request has brought.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub violations: Vec<Violation>,
    /// The violations so far, listed or not.
    pub count: usize,
    pub columns: Option<LogColumns>,
    pub error: Option<LogError>,
    pub state: Option<MonitorState>,
    pub outcome: Option<Outcome>,
}

/// The log that is being followed, and its violations so far.
#[derive(Default)]
pub struct LogSession(Option<(Monitor, usize)>);

impl LogSession {
    pub fn answer(&mut self, request: LogRequest, host: Rc<dyn Host>) -> Result<Reply, Vec<Diagnostic>> {
        let read = |input: Input| Document::read(&input.source, &input.options);
        let (chunk, judge) = match request {
            LogRequest::Formulas(input) => return Ok(Reply::Formulas(formulas(&read(input)?))),
            LogRequest::Sample { input, subject } => {
                return read(input)?.sample_log(&subject).map(Reply::Text).map_err(|error| vec![error]);
            }
            LogRequest::Begin { input, subject, options } => {
                self.0 = Some((read(input)?.monitor(&subject, &options).map_err(|error| vec![error])?, 0));
                return Ok(Reply::Log(Box::default()));
            }
            LogRequest::Chunk(bytes) => (Some(bytes), false),
            LogRequest::End { judge } => (None, judge),
        };
        let Some((mut monitor, mut count)) = self.0.take() else {
            return Ok(Reply::Refusal("the engine was restarted; choose the log again".into()));
        };
        let mut violations = Vec::new();
        let report = &mut |violation| {
            count += 1;
            violations.extend((count <= MAX_LISTED).then_some(violation));
        };
        let error = match &chunk {
            Some(bytes) => monitor.feed(bytes, report).err(),
            None => monitor.finish(report).err(),
        };
        // The verdict is not worth the download of z3.
        let mut options = RunOptions::default();
        (options.timeout, options.smt) = (VERDICT_TIME, false);
        let outcome = (judge && error.is_none()).then(|| monitor.outcome(&options, host));
        let findings =
            Findings { violations, count, columns: monitor.columns(), error, state: monitor.state(), outcome };
        self.0 = chunk.map(|_| (monitor, count));
        Ok(Reply::Log(Box::new(findings)))
    }
}

/// The named formulas, or else the operand of the only check.
fn formulas(document: &Document) -> Vec<(String, Subject)> {
    let names = document.formula_names();
    match &document.checks()[..] {
        [_] if names.is_empty() => vec![("the document's formula".into(), Subject::Operand { check: 0, operand: 0 })],
        _ => names.into_iter().map(|name| (name.clone(), Subject::Named(name))).collect(),
    }
}
