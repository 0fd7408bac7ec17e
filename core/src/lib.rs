//! First-order temporal logic and first-order automata, on finite and on infinite words.
//!
//! Read a [`Document`], then [run](Document::run) its checks. The crate has no clock, file, thread or SMT solver of its
//! own: a [`Host`] lends it the time and, if it likes, z3. Without z3 it still decides the propositional,
//! finite-control and monadic cases.
//!
//! ```
//! use foltl_core::{Answer, Document, Host, ReadOptions, RunOptions};
//! use std::{rc::Rc, time::Instant};
//!
//! struct Clock(Instant);
//!
//! impl Host for Clock {
//!     fn seconds(&self) -> f64 {
//!         self.0.elapsed().as_secs_f64()
//!     }
//! }
//!
//! let source = "check implies(G (exists x . a(x)), (exists x . G a(x)))";
//! let document = Document::read(source, &ReadOptions::default()).expect("it is well-formed");
//! let report = document.run(0, &RunOptions::default(), Rc::new(Clock(Instant::now()))).expect("it needs no word");
//!
//! assert_eq!(report.answer, Answer::No);
//! let counterexample = report.word.expect("a `no` to `implies` comes with a word");
//! assert_eq!((counterexample.steps.len(), counterexample.domains["D"].len()), (2, 2));
//! ```
//!
//! What is documented here is kept in later releases. Hidden items serve foltl's own page, and may change.

#![warn(missing_docs)]

// The unit tests borrow the bridge's source, which calls this crate by its name.
#[cfg(test)]
extern crate self as foltl_core;

mod automaton;
mod budget;
mod cause;
mod certificate;
mod check;
mod config;
mod dfa;
mod diagnostic;
mod document;
mod engine;
mod exercise;
mod export;
mod game;
mod host;
mod import;
mod limits;
mod logic;
mod model;
mod monitor;
mod options;
mod partition;
mod report;
mod rewrite;
mod semantics;
mod smt;
mod solving;
mod suggest;
mod syntax;
mod text;
#[doc(hidden)]
pub mod view;

pub use diagnostic::{Diagnostic, Span};
pub use document::{CheckInfo, Document, Subject};
pub use exercise::{Exercise, Grade, Mark, Witness};
pub use export::Format;
pub use host::{Host, Solver, SolverError};
pub use monitor::{
    CaseOutcome, CaseSummary, LogError, LogFormat, Monitor, MonitorOptions, Outcome, Verdict, Violation,
};
pub use options::{Dialect, NumberSort, ReadOptions, RunOptions};
pub use partition::{Partition, Player};
pub use report::{
    Answer, Cause, Certification, Class, Conjunct, EngineStats, OffencePart, Report, Run, RunState, Valuation,
    ValueRecord, WordRecord,
};
pub use syntax::decode_text;

/// The names that [`RunOptions::engines`] takes, each with a line on what the engine does.
#[doc(hidden)]
pub fn engines() -> impl Iterator<Item = (&'static str, String)> {
    engine::ENGINES.iter().map(|engine| (engine.name, format!("{} ({})", engine.summary, engine.concludes)))
}
