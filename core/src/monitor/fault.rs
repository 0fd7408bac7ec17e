//! Why a step has no verdict, and how the user is told.

use super::letter::Cells;
use super::relation::Exhausted;
use super::report::LogError;
use crate::Document;
use crate::logic::{Store, SymbolId};

pub enum Fault {
    Exhausted,
    /// What is kept for a look ahead takes too much memory.
    LogTooLong,
    NumberTooLong,
    NoTime,
    /// The time is before that on this line.
    TimeGoesBack {
        since: usize,
    },
    /// With its message.
    TwoValues(String),
    /// The step on this line gives no value for a constant or function.
    Missing {
        symbol: SymbolId,
        args: Cells,
        line: usize,
    },
}

impl From<Exhausted> for Fault {
    fn from(_: Exhausted) -> Fault {
        Fault::Exhausted
    }
}

/// A fault and the line of its step.
pub type Stopped = (usize, Fault);

pub fn explain(document: &Document, store: &Store, (line, fault): Stopped) -> LogError {
    match fault {
        Fault::Exhausted => LogError::new(
            line,
            "this step would take too much memory; let an event give the variables their values, as in `p(x) -> ...`",
        ),
        Fault::LogTooLong => LogError::new(
            line,
            "the log is too long for a formula that looks ahead; bound its future operators, split the log, or state \
             the property in the past",
        ),
        Fault::NumberTooLong => {
            LogError::new(line, "the numbers of this step grow too long to compute with; use shorter ones")
        }
        Fault::NoTime => LogError::new(
            line,
            "the step has no time, which the bounds need; name its column with `--time`, skip a heading with \
             `--header=ROWS`, or leave out the `clock` to count steps",
        ),
        Fault::TimeGoesBack { since } => LogError::new(
            line,
            format!(
                "the time runs backwards: it is earlier than on line {since}; sort the log by time, or name the \
                 column of its cases with `--case`"
            ),
        ),
        Fault::TwoValues(message) => LogError::new(line, message),
        Fault::Missing { symbol, args, line } => {
            let (symbol, args) = (store.symbol(symbol), args.iter().map(ToString::to_string).collect::<Vec<_>>());
            let args = if args.is_empty() { String::new() } else { format!("({})", args.join(", ")) };
            let help = match symbol.rigid {
                true => format!("give it in the first step, or as in `axiom {} = 1`", symbol.name),
                false if document.infers && args.is_empty() => {
                    format!("give it in each step that needs it, or bind it as in `forall {} . ...`", symbol.name)
                }
                false => "give it in each step that needs it, or declare it `rigid`".into(),
            };
            LogError::new(line, format!("the step gives no value for `{}{args}`; {help}", symbol.name))
        }
    }
}
