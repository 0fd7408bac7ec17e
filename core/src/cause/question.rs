//! Which operand of a check a word tells against, and the whole sentence.

use super::{Part, Teller, Trail};
use crate::budget::Limited;
use crate::document::{Check, Operand};
use crate::model::{Language, Operation};
use crate::syntax::ast::{NodeId, Question};
use crate::syntax::on_one_line;
use crate::text::quoted;
use crate::{Cause, Run};

/// A longer operand is called by its part in the check.
const MAX_SUBJECT: usize = 40;

impl Teller<'_, '_> {
    /// Why the word is a counterexample, is rejected or is no witness. `holds` says which operands contain it, and
    /// `runs` are those that are shown with it.
    pub fn cause(&mut self, check: &Check, holds: &[bool], runs: &[Run]) -> Limited<Option<Cause>> {
        if check.claim.is_some() {
            return Ok(self.broken_invariant(check, runs)?.map(|cause| cause.after("")));
        }
        let (failing, role, lead) = match (check.question, holds) {
            (Question::Sat | Question::Valid | Question::Accepts, [false]) => (0, "the formula", String::new()),
            (Question::Implies, [true, false]) => {
                (1, "the right side", format!("{} holds, but ", self.subject(&check.operands[0], "the left side")))
            }
            (Question::Equiv, &[left, right]) if left != right => {
                let (side, other) = if left { ("left", "the right side") } else { ("right", "the left side") };
                let name = self.subject(&check.operands[usize::from(right)], "");
                let name = if name.is_empty() { name } else { format!(", {name},") };
                (usize::from(left), other, format!("only the {side} side{name} holds; "))
            }
            _ => return Ok(None),
        };
        let operand = &check.operands[failing];
        let Some(node) = operand.node else { return Ok(None) };
        let subject = self.subject(operand, role);
        Ok(self.outside(check, node, subject, runs)?.map(|cause| cause.after(&lead)))
    }

    fn subject(&self, operand: &Operand, role: &str) -> String {
        let text = operand.node.map(|node| self.written(node)).unwrap_or_default();
        if (1..=MAX_SUBJECT).contains(&text.chars().count()) { format!("`{text}`") } else { role.into() }
    }

    fn written(&self, node: NodeId) -> String {
        on_one_line(self.document.source_map.at(node).span.text(&self.document.source))
    }

    /// Why the word is not in the language at `node`.
    fn outside(
        &mut self,
        check: &Check,
        mut node: NodeId,
        mut subject: String,
        runs: &[Run],
    ) -> Limited<Option<Cause>> {
        let (map, length) = (&self.document.source_map, self.judge.word.steps.len());
        let plain = |sentence: String, step| Ok(Some(Cause { sentence, step, elements: Vec::new() }));
        loop {
            let Some(language) = map.language(node) else { return Ok(None) };
            let parts = &map.at(map.definition(node)).parts;
            let (formula, step) = match &*language {
                Language::Formula(_) | Language::AtEnd(_) if length == 0 => {
                    return plain(format!("{subject} fails, as every formula does on the empty word"), None);
                }
                Language::Formula(_) => (Part::at(self.document, node), 0),
                Language::AtEnd(_) => (Part::at(self.document, parts[0]), length - 1),
                Language::Written(written) => {
                    let run = runs.iter().find(|run| run.automaton == *written.name);
                    return match run.map(|run| (run.states.is_empty(), run.dies_at)) {
                        Some((true, _)) => plain(format!("{subject} has no initial state"), None),
                        Some((_, Some(step))) => plain(format!("no run of {subject} can read step {step}"), Some(step)),
                        _ => plain(format!("no run of {subject} accepts the word"), None),
                    };
                }
                Language::Combined { operation: Operation::Inter, operands, .. } if operands.len() == parts.len() => {
                    let mut failing = None;
                    for (operand, &part) in operands.iter().zip(parts) {
                        if failing.is_none() && !self.judge.accepts(operand)? {
                            failing = Some(part);
                        }
                    }
                    let Some(part) = failing else { return Ok(None) };
                    (node, subject) = (part, quoted(&self.written(part)));
                    continue;
                }
                _ => return plain(format!("the word is not in {}", quoted(&self.written(node))), None),
            };
            let Some(formula) = formula else { return Ok(None) };
            if self.document.state_symbol_in(formula.expr).is_some() {
                return self.broken_along_the_run(check, formula, step, &subject, runs);
            }
            let trail = Trail::follow(self.document, self.judge, formula, step, false)?;
            return self.failure(&trail, &subject, None).map(Some);
        }
    }
}

impl Cause {
    /// The clause as a sentence, after the words `lead`.
    pub(super) fn after(self, lead: &str) -> Cause {
        let mut sentence = format!("{lead}{}.", self.sentence);
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        Cause { sentence, ..self }
    }
}
