//! From a language of infinite words to a Büchi automaton.
//!
//! Each part becomes a system and a temporal sentence that its runs must satisfy: `recur` lines are such a sentence,
//! and so is their negation. The closure operations combine both, and the sentence is encoded once, at the end.

mod lasso;
mod ranks;
mod tableau;

pub use lasso::fair_lasso;
pub use ranks::with_one_goal;

use super::encoding::without_bounds;
use super::operations::{self, balanced};
use super::workshop::rewriting_turn;
use super::{Encoding, Purpose, Workshop, classify};
use crate::Class;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Op, Temporal};
use crate::model::{Automaton, Buchi, Language, Operation, Recurrence, Written};
use crate::rewrite::{simplify_infinite, skolemize_across_time};

/// An automaton whose `accept` is a temporal sentence over letters and states, read at the first step.
struct Constrained(Automaton);

impl Workshop<'_> {
    /// The automaton of the infinite words of `language`.
    pub fn buchi(&mut self, language: &Language) -> Limited<Buchi> {
        let Constrained(automaton) = self.constrained(language, true)?;
        let Buchi { system, justice } = match self.purpose {
            Purpose::Paper => Encoding::without_end(self.store, automaton.accept)?.1,
            Purpose::Search => {
                let sentence = without_bounds(self.store, automaton.accept)?;
                let sentence = self.plain_sentence(sentence, simplify_infinite)?;
                // The element that starves is far easier to follow as a constant than as some member of a predicate.
                let (turn, named) = (rewriting_turn(self.budget), &mut self.origins.named_for_the_search);
                let formula =
                    skolemize_across_time(self.store, sentence.formula, named, &turn).unwrap_or(sentence.formula);
                let Buchi { mut system, justice } = tableau::buchi(self.store, formula);
                system.state.extend(&*named);
                Buchi { system: sentence.with_its_constants(self.store, system), justice }
            }
        };
        let both = [Automaton { accept: Expr::TRUE, ..automaton }, system];
        Ok(Buchi { system: operations::intersection(self.store, &both), justice })
    }

    fn constrained(&mut self, language: &Language, positive: bool) -> Limited<Constrained> {
        self.budget.check(self.store)?;
        match language {
            &Language::Formula(formula) => Ok(stateless(self.store.with_sign(formula, positive))),
            Language::Written(written) => self.of_block(language, written, Expr::TRUE, positive),
            Language::WithRun { written, formula } => self.of_block(language, written, *formula, positive),
            Language::Combined { operation: Operation::Complement, operands, .. } => {
                self.constrained(&operands[0], !positive)
            }
            Language::Combined { operation: operation @ (Operation::Union | Operation::Inter), operands, .. } => {
                let parts =
                    operands.iter().map(|operand| self.constrained(operand, positive)).collect::<Limited<_>>()?;
                Ok(self.junction(if (*operation == Operation::Inter) == positive { Op::And } else { Op::Or }, parts))
            }
            Language::AtEnd(_) | Language::Combined { .. } => {
                Err(Stop::GaveUp("`atend`, `concat` and `star` need words that end".into()))
            }
        }
    }

    fn junction(&mut self, op: Op, parts: Vec<Constrained>) -> Constrained {
        let is_sentence = |part: &Automaton| part.state.is_empty() && [part.init, part.trans] == [Expr::TRUE; 2];
        let (sentences, mut automata): (Vec<_>, Vec<_>) = parts.into_iter().map(|part| part.0).partition(is_sentence);
        if !sentences.is_empty() {
            automata.push(stateless(self.store.junction(op, sentences.iter().map(|part| part.accept))).0);
        }
        Constrained(match op {
            Op::And => operations::intersection(self.store, &automata),
            _ => balanced(self.store, &automata, operations::union),
        })
    }

    fn of_block(
        &mut self,
        language: &Language,
        written: &Written,
        along: Expr,
        positive: bool,
    ) -> Limited<Constrained> {
        let (system, names) = self.copy(written);
        let renamed = |line: &Recurrence| Recurrence {
            goal: self.store.rename(line.goal, &names),
            premise: self.store.rename(line.premise, &names),
        };
        let recurrences: Vec<Recurrence> = written.recurrences.iter().map(renamed).collect();
        let mut demands: Vec<Expr> = recurrences.iter().map(|line| line.formula(self.store)).collect();
        demands.push(self.store.rename(along, &names));
        let accept = self.store.and(demands);
        if positive {
            return Ok(Constrained(Automaton { accept, ..system }));
        }
        let with_sink = if classify(self.store, &system.state) != Class::FiniteControl {
            self.complement_if_deterministic(&system, language)?
        } else if let Some(with_sink) = self.quick_complement(&system) {
            with_sink
        } else if along == Expr::TRUE {
            let buchi = with_one_goal(self.store, &system, &recurrences);
            let complement = ranks::complement(self.store, &buchi, self.budget)?;
            return Ok(Constrained(Automaton { accept: self.store.infinitely_often(complement.accept), ..complement }));
        } else {
            return Err(Stop::GaveUp(format!(
                "there is no complement of `{}` with a formula over its state here: it is not deterministic; try \
                 stating the property as a formula",
                written.name
            )));
        };
        // The one run of a deterministic automaton dies or fails.
        let (dies, fails) = (self.store.temporal(Temporal::Eventually, &[with_sink.accept]), self.store.not(accept));
        Ok(Constrained(Automaton { accept: self.store.or([dies, fails]), ..with_sink }))
    }
}

fn stateless(sentence: Expr) -> Constrained {
    Constrained(Automaton { state: Vec::new(), init: Expr::TRUE, trans: Expr::TRUE, accept: sentence })
}
