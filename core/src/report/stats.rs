//! What `--stats` shows.

use serde::{Deserialize, Serialize};

/// The work of one engine on one check.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct EngineStats {
    /// Its name, as [`RunOptions::engines`](crate::RunOptions::engines) takes it.
    pub engine: String,
    /// The time that it had.
    pub seconds: f64,
    /// How often it was its turn.
    pub turns: usize,
    /// Its questions to varisat.
    pub sat_calls: usize,
    /// Its questions to z3.
    pub smt_calls: usize,
    /// The lemmas that it passed to the others.
    pub lemmas: usize,
    /// How far it came.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub progress: String,
    /// Why it stopped before the check ended, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
}
