//! What the page asks of the engine, and what comes back.
//!
//! Both ends always come from one build, so this is not a public format. Every request carries all that it needs,
//! because a worker may be ended and replaced between any two of them.

use foltl_core::{CheckInfo, Diagnostic, ReadOptions, Report, RunOptions};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A document's text and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Input {
    pub source: Rc<str>,
    pub options: ReadOptions,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// Answered by [`Reply::Outline`].
    Read(Input),
    /// Answered by [`Reply::Report`].
    Run { input: Input, check: usize, options: RunOptions },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Outline(Outline),
    Report(Box<Report>),
    /// May answer any request: the document is at fault.
    Errors(Vec<Diagnostic>),
}

/// A document that was read without errors.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outline {
    pub checks: Vec<CheckInfo>,
    pub notes: Vec<Diagnostic>,
}
