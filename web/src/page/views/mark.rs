//! How a check stands, as a sign and a colour. The colour says whether the document's `expect` is met, not whether the
//! answer is `yes`.

use crate::analysis::{Analysis, Outcome};
use foltl_core::{Answer, Report};

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Met,
    Unmet,
    /// The document expects nothing.
    Yes,
    No,
    Unknown,
    Running,
    NotRun,
}

impl Mark {
    pub const ALL: [Mark; 7] =
        [Mark::Unmet, Mark::Met, Mark::Yes, Mark::No, Mark::Unknown, Mark::Running, Mark::NotRun];

    pub fn of(report: &Report) -> Mark {
        match (report.answer, report.expect) {
            (Answer::Unknown, _) => Mark::Unknown,
            (answer, Some(expected)) if answer == expected => Mark::Met,
            (_, Some(_)) => Mark::Unmet,
            (Answer::Yes, None) => Mark::Yes,
            (Answer::No, None) => Mark::No,
        }
    }

    pub fn of_each(analysis: &Analysis) -> Vec<Mark> {
        let mark = |outcome: &Outcome| match outcome {
            Outcome::Pending => Mark::Running,
            Outcome::Answered(report) if !analysis.defers(report) => Mark::of(report),
            _ => Mark::NotRun,
        };
        analysis.checks.iter().map(|check| mark(&check.outcome)).collect()
    }

    pub fn class(self) -> &'static str {
        match self {
            Mark::Met => "met",
            Mark::Unmet => "unmet",
            Mark::Yes | Mark::No => "answered",
            Mark::Unknown | Mark::Running | Mark::NotRun => "unknown",
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Mark::Met => "✓",
            Mark::Unmet => "✗",
            Mark::Yes => "●",
            Mark::No => "○",
            Mark::Unknown => "?",
            Mark::Running => "…",
            Mark::NotRun => "▷",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Mark::Met => "as expected",
            Mark::Unmet => "not as expected",
            Mark::Yes => "yes",
            Mark::No => "no",
            Mark::Unknown => "unknown",
            Mark::Running => "under way",
            Mark::NotRun => "not run",
        }
    }
}
