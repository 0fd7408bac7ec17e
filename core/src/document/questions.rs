//! Builds the checks: their operands, their word or claim, and the counterexamples of those that speak of the state.

use super::meaning::{Place, State};
use super::reader::Reader;
use super::{Check, CheckInfo, Operand};
use crate::Span;
use crate::logic::OrderedMap;
use crate::model::{Language, Operation, Word, WordKind};
use crate::suggest::closest;
use crate::syntax::ast::{self, Name, Question, Tree};
use std::rc::Rc;

/// Each word with the place of its name. `None` if it has an error.
pub type Words = OrderedMap<Rc<str>, Option<(Rc<Word>, Span)>>;

impl Reader<'_> {
    pub fn build_check(&mut self, check: &ast::Check, words: &Words) -> Option<Check> {
        let operand = |tree: &ast::Tree| Some(Operand { language: self.build_language(*tree)?, node: Some(tree.root) });
        let operands: Vec<Option<Operand>> = check.languages.iter().map(operand).collect();
        let word = match &check.word {
            Some(name) => Some(self.word_named(name, words)?),
            None => None,
        };
        let written = crate::syntax::on_one_line(check.span.text(&self.document.source));
        let text = if self.ast.is_bare { format!("sat({written})") } else { written };
        let info = CheckInfo { text, span: check.span, expect: check.expect };
        let operands: Vec<Operand> = operands.into_iter().collect::<Option<_>>()?;
        let kind = if check.claim.is_some() { WordKind::Finite } else { self.document.kind };
        let mut built = Check {
            question: check.question,
            kind,
            operands,
            word,
            claim: None,
            goal: None,
            first: check.first,
            prefixes: None,
            info,
        };
        if let Some(claim) = check.claim {
            self.add_claim(&mut built, check, claim)?;
        } else {
            self.add_property_of_runs(&mut built, check)?;
        }
        Some(built)
    }

    /// A claim fails if its automaton, accepting in the states that break it, has a word.
    fn add_claim(&mut self, built: &mut Check, check: &ast::Check, claim: Tree) -> Option<()> {
        let (Some(statement), Language::Written(written)) = (self.claimed_block(check), &*built.operands[0].language)
        else {
            let help = "give the name of one; for any other language, ask `implies(L, G φ)`";
            return self.fail_at(check.languages[0].root, "is not an automaton block", help);
        };
        let state = State { statement, symbols: written.automaton.state_set() };
        let claim = self.build(claim, Place::Claim(&state))?;
        let mut to_a_breach = (**written).clone();
        to_a_breach.automaton.accept = self.store().not(claim);
        to_a_breach.recurrences.clear();
        to_a_breach.finals = (0..written.location_names(self.store()).len()).collect();
        (built.claim, built.goal) = (Some(claim), Some(Rc::new(Language::Written(Rc::new(to_a_breach)))));
        Some(())
    }

    /// `implies(A, φ)` with φ over the state of A fails if φ fails along some accepting run.
    fn add_property_of_runs(&mut self, built: &mut Check, check: &ast::Check) -> Option<()> {
        for (index, (operand, tree)) in built.operands.iter().zip(&check.languages).enumerate() {
            if check.question != Question::Implies || index == 0 {
                self.refuse_state_formula(tree.root, &operand.language)?;
            } else if let Some(property) = self.state_formula(&operand.language) {
                let (left, breach) = (built.operands[0].language.clone(), self.store().not(property));
                let parts = self.along_the_run(tree.root, &[left], breach)?;
                built.goal = Some(Language::combined(Operation::Inter, parts));
            }
        }
        Some(())
    }

    fn word_named(&mut self, name: &Name, words: &Words) -> Option<(Rc<Word>, Span)> {
        if let Some(word) = words.get(&name.text) {
            return word.clone();
        }
        let help = match closest(&name.text, words.keys().map(|name| &**name)) {
            Some((_, nearest)) => format!("did you mean `{nearest}`?"),
            None => format!("define it as in `word {} {{ step p }}`", name.text),
        };
        self.fail(name.span, format!("there is no word `{}`", name.text), help)
    }
}
