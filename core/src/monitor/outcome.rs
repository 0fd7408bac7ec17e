//! What a monitor says of the log as a whole.

use super::first_step::Remark;
use super::{Monitor, Outcome, Verdict, verdict};
use crate::text::counted;
use crate::{Host, RunOptions};
use std::rc::Rc;

impl Monitor {
    /// After [`Monitor::finish`], sums up the log and asks the engines whether further steps can change the verdict.
    /// Of `options`, the time limit and the use of z3 count.
    pub fn outcome(&self, options: &RunOptions, host: Rc<dyn Host>) -> Outcome {
        let (run, totals) = (&self.cases.whole.run, &self.cases.totals);
        let is_complete = self.is_finished && self.error.is_none();
        let holds = (totals.steps > 0).then(|| run.holds() && !totals.some_case_fails);
        // A whole clock with a fraction makes no word.
        let opening = if self.reader.has_strayed() { None } else { self.opening.as_deref() };
        let verdict = match holds {
            None => Err("the log has no step".into()),
            Some(_) if !is_complete => Err("the log was not read to its end".into()),
            Some(_) if totals.cases.count > 0 => Err("each case is a log of its own".into()),
            Some(_) => verdict::decide(&self.document, run, opening, options, host),
        };
        Outcome {
            steps: totals.steps,
            violations: totals.violations,
            holds,
            verdict: verdict.clone().unwrap_or(Verdict::Unknown),
            reason: verdict.err(),
            warnings: self.warnings(),
            notes: self.notes(),
            cases: (totals.cases.count > 0).then(|| totals.cases.clone()),
        }
    }

    /// The [`Outcome::warnings`] for the steps so far, since a live log may never end. Further steps can withdraw one.
    pub fn warnings(&self) -> Vec<String> {
        let (mut warnings, plan) = (Vec::new(), &self.cases.whole.run.plan);
        if let Some(Remark::Warning(warning)) = &self.first_step {
            warnings.push(warning.clone());
        }
        if self.cases.totals.steps > 0 {
            warnings.extend(self.constants.warnings().chain(self.reader.warnings()));
        }
        if self.reader.has_unread_times() && plan.has_distances() {
            warnings.push("The bounds count steps, and not the log's times; for those, declare `clock t`.".into());
        }
        warnings
    }

    fn notes(&self) -> Vec<String> {
        let (plan, cut_short) = (&self.cases.whole.run.plan, self.cases.totals.cut_short);
        let mut notes = self.constants.notes(&plan.store);
        if let Some(Remark::Note(note)) = &self.first_step {
            notes.push(note.clone());
        }
        if self.has_a_borrowed_clock && plan.is_timed {
            notes.push("The bounds were measured by the log's times. With `clock t`, checks read them so too.".into());
        }
        if cut_short > 0 {
            let violations = counted(cut_short, "violation");
            notes.push(format!("For {violations}, the log or the case ended before the deadline had passed."));
        }
        notes.extend(self.reader.notes());
        notes
    }
}
