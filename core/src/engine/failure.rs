//! Which of the reasons for which engines stopped is told to the user.

use super::description::Standing;
use crate::SolverError;
use crate::budget::Stop;

/// From the least telling to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Importance {
    HelperGaveUp,
    PartialSearchEnded,
    /// From here on it is told even if the other engines went on to the time limit.
    SolverFailed,
    SearchEnded,
    /// z3 is missing, or the engine that should have decided the problem could not.
    MeansMissing,
    /// From here on it is the whole story.
    BoundReached,
    AwaitsZ3,
}

#[derive(Default)]
pub struct Failures {
    most_telling: Option<(Importance, Stop)>,
}

impl Failures {
    pub fn record(&mut self, stop: &Stop, standing: Standing) {
        let importance = match (stop, standing) {
            (Stop::Timeout, _) => return,
            _ if stop.awaits_z3() => Importance::AwaitsZ3,
            (Stop::Bound(_), _) => Importance::BoundReached,
            (Stop::Solver(SolverError::Unavailable(_)), _) | (_, Standing::Decides) => Importance::MeansMissing,
            (_, Standing::SearchesAll) => Importance::SearchEnded,
            (Stop::Solver(_), _) => Importance::SolverFailed,
            (_, Standing::Searches) => Importance::PartialSearchEnded,
            (_, Standing::Helps) => Importance::HelperGaveUp,
        };
        if self.most_telling.as_ref().is_none_or(|(best, _)| importance > *best) {
            self.most_telling = Some((importance, stop.clone()));
        }
    }

    /// `how_far` is what the engines had found out by then.
    pub fn reason(self, is_out_of_time: bool, how_far: &str) -> Stop {
        let how_far = if how_far.is_empty() { String::new() } else { format!(" ({how_far})") };
        match self.most_telling {
            Some((importance, stop)) if importance >= Importance::BoundReached => stop,
            Some((_, stop)) if !is_out_of_time && how_far.is_empty() => stop,
            Some((_, stop)) if !is_out_of_time => Stop::GaveUp(format!("{stop}{how_far}")),
            Some((importance, stop)) if importance >= Importance::SolverFailed => {
                Stop::GaveUp(format!("{stop}; the other methods reached the time limit{how_far}"))
            }
            _ => Stop::GaveUp(format!("the time limit was reached{how_far}; try a longer one or a smaller problem")),
        }
    }
}
