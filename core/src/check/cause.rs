//! The sentence on what goes wrong. An answer never waits long for it, and stands without it.

use super::Checker;
use crate::Cause;
use crate::budget::{Limited, optional};
use crate::cause::Teller;
use crate::config::CAUSE_TIME;
use crate::logic::Expr;
use crate::model::Word;
use crate::semantics::Judge;
use crate::syntax::ast::Question;

impl Checker<'_> {
    /// `word` is a counterexample, or is rejected. The report has its runs already.
    pub(super) fn show_cause(&mut self, word: &Word) -> Limited<()> {
        let (check, runs) = (self.check, std::mem::take(&mut self.report.runs));
        let told = self.tell(word, |teller| {
            let holds = match check.question {
                Question::Implies => vec![true, false],
                Question::Equiv => {
                    let left = teller.judge.accepts(&check.operands[0].language)?;
                    vec![left, !left]
                }
                _ => vec![false],
            };
            teller.cause(check, &holds, &runs)
        });
        self.report.runs = runs;
        told
    }

    /// `claim` fails in the one step of `model`.
    pub(super) fn show_broken_claim(&mut self, model: &Word, claim: Expr, subject: &str, place: &str) -> Limited<()> {
        self.tell(model, |teller| teller.broken_claim(claim, subject, place))
    }

    fn tell(&mut self, word: &Word, find: impl FnOnce(&mut Teller) -> Limited<Option<Cause>>) -> Limited<()> {
        let (budget, recorder) = (self.budget.aside(CAUSE_TIME), self.document.recorder(word));
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &budget, word);
        let mut teller = Teller { document: self.document, judge: &mut judge, recorder: &recorder };
        self.report.cause = optional(find(&mut teller))?.flatten();
        Ok(())
    }
}
