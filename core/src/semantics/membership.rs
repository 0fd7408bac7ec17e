//! Whether a word is in a language, by the set-theoretic definition of each operation.

use super::Evaluator;
use super::evaluate::Gap;
use super::expand::expand;
use crate::budget::{Budget, Limited, Stop, optional};
use crate::logic::{Expr, Has, Map, Moment, Printer, Sort, Store};
use crate::model::{Language, Operation, Word};
use crate::solving::{Oracle, minimal_subset};
use crate::text::counted;
use std::ops::Range;
use std::rc::Rc;

/// Answers questions about one word.
pub struct Judge<'a> {
    pub store: &'a mut Store,
    pub oracle: &'a mut Oracle,
    pub budget: &'a Budget,
    pub word: &'a Word,
    /// By language and stretch of the word: `concat` and `star` ask for the same ones again.
    known: Map<(*const Language, Range<usize>), Limited<bool>>,
}

impl<'a> Judge<'a> {
    pub fn new(store: &'a mut Store, oracle: &'a mut Oracle, budget: &'a Budget, word: &'a Word) -> Self {
        Judge { store, oracle, budget, word, known: Map::default() }
    }

    pub fn accepts(&mut self, language: &Language) -> Limited<bool> {
        self.contains(language, 0..self.word.steps.len())
    }

    /// Whether every letter satisfies the axioms. The empty word keeps them if some letter extends it.
    pub fn keeps(&mut self, axioms: &[Expr]) -> Limited<bool> {
        if self.outgrown(axioms).is_some() || self.clock_going_back()?.is_some() {
            return Ok(false);
        }
        let mut others = axioms.to_vec();
        others.retain(|&axiom| self.store.as_at_most(axiom).is_none());
        let all = self.store.and(others);
        if self.word.steps.is_empty() { self.has_a_letter(all) } else { Ok(self.first_step_against(all)?.is_none()) }
    }

    /// A sort of the word that has more elements than one of `axioms` allows, and how many that is.
    fn outgrown(&self, axioms: &[Expr]) -> Option<(Sort, usize)> {
        let mut bounds = axioms.iter().filter_map(|&axiom| self.store.as_at_most(axiom));
        bounds.find(|&(sort, most)| self.word.size(self.store, sort).is_some_and(|size| size > most))
    }

    fn first_step_against(&mut self, axiom: Expr) -> Limited<Option<usize>> {
        if axiom == Expr::TRUE {
            return Ok(None);
        }
        for step in 0..self.word.steps.len() {
            if !self.holds(axiom, step..step + 1, 0)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// A sentence on an axiom that the word breaks.
    pub fn breach(&mut self, axioms: &[Expr]) -> Limited<Option<String>> {
        if let Some((sort, most)) = self.outgrown(axioms) {
            let (sort, most) = (self.store.sort_name(sort), counted(most, "element"));
            return Ok(Some(format!("The word is in no language: `{sort}` may have at most {most}.")));
        }
        if let Some(breach) = self.clock_going_back()? {
            return Ok(Some(breach));
        }
        if self.keeps(axioms)? {
            return Ok(None);
        }
        let blamed =
            minimal_subset(axioms, |part| self.budget.check_time().and_then(|()| self.keeps(part)).map(|keeps| !keeps));
        let blamed = self.store.and(optional(blamed)?.unwrap_or_else(|| axioms.to_vec()));
        let axiom = self.store.excerpt(blamed);
        Ok(Some(match optional(self.first_step_against(blamed))?.flatten() {
            Some(step) => format!("The word is in no language: step {step} breaks the axiom `{axiom}`."),
            None if !self.word.steps.is_empty() => format!("The word is in no language: it breaks `{axiom}`."),
            None => {
                format!("The word is in no language: no letter over its domains and rigid values satisfies `{axiom}`.")
            }
        }))
    }

    fn contains(&mut self, language: &Language, steps: Range<usize>) -> Limited<bool> {
        let key = (std::ptr::from_ref(language), steps.clone());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.budget.check(self.store)?;
        let result = match language {
            Language::Formula(_) | Language::AtEnd(_) if steps.is_empty() => Ok(false),
            &Language::Formula(formula) => self.holds(formula, steps, 0),
            &Language::AtEnd(formula) => self.holds(formula, steps.clone(), steps.len() - 1),
            Language::Written(written) if self.word.loop_start.is_some() => {
                self.recurring_run(written, Expr::TRUE).map(|run| run.is_some())
            }
            Language::WithRun { written, formula } if self.word.loop_start.is_some() => {
                self.recurring_run(written, *formula).map(|run| run.is_some())
            }
            Language::Written(written) => self.accepting_run(&written.automaton, steps).map(|run| run.is_some()),
            Language::WithRun { written, formula } => {
                self.run_along(&written.automaton, *formula, steps).map(|run| run.is_some())
            }
            Language::Combined { operation, operands, .. } => match operation {
                Operation::Union => any(operands, |operand| self.contains(operand, steps.clone())),
                Operation::Inter => {
                    any(operands, |operand| Ok(!self.contains(operand, steps.clone())?)).map(|fails| !fails)
                }
                Operation::Complement => self.contains(&operands[0], steps).map(|inside| !inside),
                Operation::Concat => self.splits(operands, steps),
                Operation::Star => self.repeats(&operands[0], steps),
            },
        };
        self.known.insert(key, result.clone());
        result
    }

    fn splits(&mut self, parts: &[Rc<Language>], steps: Range<usize>) -> Limited<bool> {
        // Whether the parts so far cover the word up to each position.
        let mut covered: Vec<Limited<bool>> = (steps.start..=steps.end).map(|end| Ok(end == steps.start)).collect();
        for (index, part) in parts.iter().enumerate() {
            let is_needed = |end| index + 1 < parts.len() || end == steps.end;
            let extend =
                |end| if is_needed(end) { self.extends(&covered, part, steps.start..end + 1, end) } else { Ok(false) };
            covered = (steps.start..=steps.end).map(extend).collect();
        }
        covered.swap_remove(steps.len())
    }

    fn repeats(&mut self, part: &Language, steps: Range<usize>) -> Limited<bool> {
        let mut covered = vec![Ok(true)];
        for end in steps.start + 1..=steps.end {
            covered.push(self.extends(&covered, part, steps.start..end, end));
        }
        covered.swap_remove(steps.len())
    }

    /// Whether `part` leads to `end` from one of the `cuts` up to which the word is `covered`.
    fn extends(&mut self, covered: &[Limited<bool>], part: &Language, cuts: Range<usize>, end: usize) -> Limited<bool> {
        any(cuts.zip(covered).rev(), |(cut, covered)| match covered {
            Ok(false) => Ok(false),
            _ => Ok(self.contains(part, cut..end)? && covered.clone()?),
        })
    }

    /// Whether `formula` holds at `position` of the non-empty word made of `steps`.
    pub fn holds(&mut self, formula: Expr, steps: Range<usize>, position: usize) -> Limited<bool> {
        let mut evaluator = Evaluator::new(self.store, self.word, steps.clone(), self.budget);
        match evaluator.row(formula, &[])?[position] {
            Ok(truth) => Ok(truth == Expr::TRUE),
            Err(Gap::NotGiven(index)) => {
                let point = evaluator.points[index as usize].clone();
                if self.store.has(formula, Has::NUMBER_QUANTIFIER) {
                    return self.holds_by_solver(formula, steps, position);
                }
                let term = self.store.app(point.symbol, Moment::At(point.step as u32), &point.args);
                Err(self.missing(term))
            }
            Err(Gap::Infinite) => self.holds_by_solver(formula, steps, position),
        }
    }

    fn holds_by_solver(&mut self, formula: Expr, steps: Range<usize>, position: usize) -> Limited<bool> {
        let sentence = expand(self.store, formula, self.word, steps, position, self.budget)?;
        let negation = self.store.not(sentence);
        if self.solve(negation)?.is_none() {
            return Ok(true);
        }
        let nodes = self.store.nodes_under(&[sentence]);
        match nodes.into_iter().find(|&node| self.store.as_slot(node).is_some()) {
            Some(term) if self.solve(sentence)?.is_some() => Err(self.missing(term)),
            _ => Ok(false),
        }
    }

    /// A model of `sentence` over the word's domains.
    pub(super) fn solve(&mut self, sentence: Expr) -> Limited<Option<Word>> {
        let sizes = self.word.all_sizes(self.store);
        self.oracle.satisfy_over(self.store, sentence, sizes, self.budget)
    }

    /// The error for an application, at some step, to which the word gives no value.
    pub(super) fn missing(&mut self, term: Expr) -> Stop {
        let plain = self.store.unprimed(term);
        let text = Printer { domains: Some(&self.word.names), limit: 80, ..Printer::new(self.store) }.print(plain);
        Stop::Missing(match self.store.as_slot(term).map(|slot| slot.moment) {
            Some(Moment::At(step)) => format!("`{text}` at step {step}"),
            _ => format!("the rigid `{text}`"),
        })
    }
}

/// True as soon as one item is, even if others could not be told.
fn any<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Limited<bool>) -> Limited<bool> {
    let mut result = Ok(false);
    for item in items {
        match test(item) {
            Ok(true) => return Ok(true),
            Ok(false) => {}
            Err(stop) if stop.ends_the_check() => return Err(stop),
            Err(stop) => result = result.and(Err(stop)),
        }
    }
    result
}
