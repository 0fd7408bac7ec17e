//! What a monitor is told, and what it tells.

use crate::text::counted;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::fmt;

/// How a log is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LogFormat {
    /// One event to a line: `open,report.txt,read`.
    Csv,
    /// One step to a line, as in a [`WordRecord`](crate::WordRecord): `{"open": [["report.txt", "read"]]}`.
    Jsonl,
    /// MonPoly's: `@12 open(report.txt,read) (notes.txt,write)`.
    Monpoly,
    /// The event logs of process mining, IEEE 1849. Each trace is a case.
    Xes,
}

/// Options of [`Document::monitor`](crate::Document::monitor).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MonitorOptions {
    /// `None` goes by the first character: `@` is MonPoly's format, `{` JSON Lines, `<` XES, and any other CSV.
    /// Each may be gzipped.
    pub format: Option<LogFormat>,
    /// How many rows at the top, empty ones included, are no steps. The last of them names the columns. With `None`
    /// a header is known by its names; with `Some(0)` it is a step.
    pub header_rows: Option<usize>,
    /// The column of the events' names: a header's name, a field, a number from 1, `last`, or `none` for no column.
    /// `None` goes by the header.
    pub event: Option<String>,
    /// The same for the times.
    pub time: Option<String>,
    /// The same for the cases, each of which is a log of its own.
    pub case: Option<String>,
    /// The most [`Violation::bindings`] of one step.
    pub max_bindings: usize,
    /// The step whose state [`Monitor::state`](crate::Monitor::state) gives.
    #[doc(hidden)]
    pub inspect: Option<usize>,
    /// The case of that step.
    #[doc(hidden)]
    pub inspect_case: Option<String>,
    /// Whether violations have their [`Violation::text`].
    #[doc(hidden)]
    pub quote: bool,
}

impl Default for MonitorOptions {
    fn default() -> Self {
        Self {
            format: None,
            header_rows: None,
            event: None,
            time: None,
            case: None,
            max_bindings: 10_000,
            inspect: None,
            inspect_case: None,
            quote: false,
        }
    }
}

/// A step at which the formula is false. Serialized, it is one line of `foltl monitor --json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// Counted from 0, within its case.
    pub step: usize,
    /// The line on which the step starts, counted from 1.
    pub line: usize,
    /// The step's case, if the log has cases.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The offending values of the outer `forall`s, if there are any. `None` stands for every value not yet seen.
    pub bindings: Vec<IndexMap<String, Option<String>>>,
    /// Whether more values may offend than are listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub truncated: bool,
    /// The start of the step as the log has it.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

impl Violation {
    /// The bindings in words, as in `f = a, u = ann; f = b, u = any unseen value`.
    pub fn offenders(&self) -> String {
        let cell = |(name, value): (&String, &Option<String>)| {
            format!("{name} = {}", value.as_deref().unwrap_or("any unseen value"))
        };
        let rows = self.bindings.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(", "));
        rows.chain(self.truncated.then(|| "…".into())).collect::<Vec<_>>().join("; ")
    }
}

/// Why a log cannot be followed any further.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LogError {
    /// Counted from 1.
    pub line: usize,
    /// The cause, and what to do about it.
    pub message: String,
}

impl LogError {
    pub(super) fn new(line: usize, message: impl Into<String>) -> LogError {
        LogError { line, message: message.into() }
    }
}

impl fmt::Display for LogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for LogError {}

/// Whether further steps can change the truth of the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It is false, however the log goes on.
    ViolatedForGood,
    /// It is true, however the log goes on.
    SatisfiedForGood,
    /// Some further steps change it.
    Open,
    /// None of these was established; [`Outcome::reason`] says why.
    Unknown,
}

/// A monitor's last word on a log. It is displayed as one sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The length of the log.
    pub steps: usize,
    /// How many of the steps were reported.
    pub violations: usize,
    /// The truth of a pure-past formula at the last step, or of any other on the whole log. `None` without a step.
    pub holds: Option<bool>,
    /// Whether that can change.
    pub verdict: Verdict,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// Signs that the formula or the log was not read as it was meant, so that violations may have been missed. One
    /// sentence each.
    #[serde(default)]
    pub warnings: Vec<String>,
    /// Remarks on how the formula and the log were read, one sentence each.
    pub notes: Vec<String>,
    /// For a log with cases. It `holds` if each of them does, and has no verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cases: Option<CaseSummary>,
}

/// How the cases of a log have fared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseSummary {
    /// How many there are.
    pub count: usize,
    /// How many have a violation.
    pub violated: usize,
    /// The first thousand of those.
    pub listed: Vec<CaseOutcome>,
}

/// A case with a violation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseOutcome {
    /// Its name.
    pub case: String,
    /// Its length.
    pub steps: usize,
    /// How many of its steps were reported.
    pub violations: usize,
}

/// The columns or fields of a log, and those that were read as the event, the time and the case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(hidden)]
pub struct LogColumns {
    /// Numbers, if the log has no header.
    pub names: Vec<String>,
    pub event: Option<String>,
    pub time: Option<String>,
    pub case: Option<String>,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}; ", counted(self.violations, "violation"), counted(self.steps, "step"))?;
        if let Some(cases) = &self.cases {
            return write!(f, "{} of {} violated", cases.violated, counted(cases.count, "case"));
        }
        let (now, reason) = (if self.holds == Some(true) { "satisfied" } else { "violated" }, self.reason.as_deref());
        match self.verdict {
            _ if self.holds.is_none() => f.write_str("there is no verdict on an empty log"),
            Verdict::ViolatedForGood | Verdict::SatisfiedForGood => write!(f, "{now} for good"),
            Verdict::Open => write!(f, "open: {now} now, but further steps can change that"),
            Verdict::Unknown => write!(f, "{now} now; cannot tell whether that can change: {}", reason.unwrap_or("")),
        }
    }
}

/// What the monitor knows at one step: where each temporal subformula holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MonitorState {
    /// The line on which the step starts.
    pub line: usize,
    /// Inner subformulas come first.
    pub relations: Vec<StateRelation>,
}

/// The values for which one temporal subformula holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StateRelation {
    /// The subformula.
    pub formula: String,
    /// Its free variables. Without any, it has one empty row if it holds and none if it does not.
    pub variables: Vec<String>,
    /// A cell is a value, or a description such as `any but a, b` or `above 3`.
    pub rows: Vec<Vec<String>>,
    /// Whether there are more rows.
    pub truncated: bool,
}
