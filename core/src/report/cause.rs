//! What went wrong.

use serde::{Deserialize, Serialize};

/// One reason why a formula, a claim or an automaton fails on a word. There may be others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    /// For a reader. Backticks enclose formulas and names.
    pub sentence: String,
    /// The step at which it goes wrong. For `invariant` it is the number of steps, and means the state after them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// The elements for which it goes wrong.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub elements: Vec<String>,
}
