//! What a monitor tells.

use crate::text::counted;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::fmt;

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
