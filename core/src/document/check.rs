//! A check, and the language whose words answer it.

use crate::budget::Limited;
use crate::logic::{Expr, Set};
use crate::model::{Language, Operation, Word, WordKind, Written};
use crate::semantics::{Judge, Recorder};
use crate::syntax::ast::{NodeId, Question};
use crate::{Answer, Player, Run, Span};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A language and the node at which it is written.
#[derive(Clone)]
pub struct Operand {
    pub language: Rc<Language>,
    /// `None` for an automaton block.
    pub node: Option<NodeId>,
}

#[derive(Clone)]
pub struct Check {
    pub question: Question,
    /// The document's, unless the check is about reachable states: a finite word leads to each.
    pub kind: WordKind,
    pub operands: Vec<Operand>,
    /// The word of `accepts`, and where it is written.
    pub word: Option<(Rc<Word>, Span)>,
    /// The formula of `invariant` and `inductive`, whose one operand is an automaton block.
    pub claim: Option<Expr>,
    /// The counterexamples, where the check speaks of an automaton's state and so the operands do not give them.
    pub goal: Option<Rc<Language>>,
    /// Who moves first in `realizable`, if that is given.
    pub first: Option<Player>,
    /// For `realizable` on infinite words: the language that all long enough prefixes must be in.
    pub prefixes: Option<Rc<Language>>,
    pub info: CheckInfo,
}

/// A check as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckInfo {
    /// Its text on one line, such as `sat(both)`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
    /// Its `expect`.
    pub expect: Option<Answer>,
}

impl Check {
    /// The words that answer the question: those of `sat`, and the counterexamples of the others.
    pub fn sought(&self) -> Rc<Language> {
        match &self.directions()[..] {
            [only] => only.clone(),
            directions => Language::combined(Operation::Union, directions.to_vec()),
        }
    }

    /// The same, with the two directions of `equiv` apart.
    pub fn directions(&self) -> Vec<Rc<Language>> {
        if let Some(goal) = &self.goal {
            return vec![goal.clone()];
        }
        let operands: Vec<&Rc<Language>> = self.operands.iter().map(|operand| &operand.language).collect();
        let outside = |inside: Option<&Rc<Language>>, excluded: &Rc<Language>| {
            let complement = Language::combined(Operation::Complement, vec![excluded.clone()]);
            self.compared(inside.cloned().into_iter().chain([complement]))
        };
        match (self.question, &operands[..]) {
            (Question::Valid, [language]) => vec![outside(None, language)],
            (Question::Implies, [left, right]) => vec![outside(Some(left), right)],
            (Question::Equiv, [left, right]) => vec![outside(Some(left), right), outside(Some(right), left)],
            _ => vec![operands[0].clone()],
        }
    }

    /// The words in all of `parts` that the check looks at: the non-empty ones, if an operand is a formula.
    pub fn compared(&self, parts: impl IntoIterator<Item = Rc<Language>>) -> Rc<Language> {
        let has_formula = self.operands.iter().any(|operand| operand.language.is_formula());
        let non_empty = has_formula.then(|| Rc::new(Language::Formula(Expr::TRUE)));
        Language::combined(Operation::Inter, parts.into_iter().chain(non_empty).collect())
    }

    /// The written automata that have a run on the whole word, each once.
    pub fn automata(&self) -> Vec<Rc<Written>> {
        let (all, mut seen) = (self.languages().into_iter().flat_map(|it| it.whole_word_automata()), Set::default());
        all.filter(|written| seen.insert(Rc::as_ptr(written))).collect()
    }

    /// The run of one of [`Check::automata`] that bears on the check.
    pub fn describe_run(&self, judge: &mut Judge, written: &Rc<Written>, recorder: &Recorder) -> Limited<Run> {
        let mut run = judge.describe_run(written, self.along_run_of(written), recorder)?;
        if self.claim.is_some() && run.dies_at.is_none() {
            run.claim_holds = Some(!run.accepted);
        }
        Ok(run)
    }

    /// The formula that the check asks to hold along a run of `written`, or along a counterexample's.
    pub fn along_run_of(&self, written: &Rc<Written>) -> Option<Expr> {
        self.languages().into_iter().flat_map(|language| language.leaves()).find_map(|leaf| match leaf {
            Language::WithRun { written: own, formula } if Rc::ptr_eq(own, written) => Some(*formula),
            _ => None,
        })
    }

    /// The languages whose words the check shows.
    pub fn languages(&self) -> Vec<&Rc<Language>> {
        match &self.goal {
            Some(goal) => vec![goal],
            None => self.operands.iter().map(|operand| &operand.language).collect(),
        }
    }
}
