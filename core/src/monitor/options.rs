//! What a monitor is told.

use serde::{Deserialize, Serialize};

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
    /// The most [`Violation::bindings`](crate::Violation::bindings) of one step.
    pub max_bindings: usize,
    /// The step whose state [`Monitor::state`](crate::Monitor::state) gives.
    #[doc(hidden)]
    pub inspect: Option<usize>,
    /// The case of that step.
    #[doc(hidden)]
    pub inspect_case: Option<String>,
    /// Whether violations have their `text`.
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
