//! A step at which the formula is false, before its values are listed for the user.

use super::letter::Letter;
use super::relation::Relation;
use std::rc::Rc;

#[derive(Clone)]
pub struct Offence {
    pub step: usize,
    pub line: usize,
    pub text: Option<Rc<str>>,
    /// The goals that fail, each with the values for which it does.
    pub counterexamples: Vec<(usize, Relation)>,
    /// Whether the log went on past a deadline of the step.
    pub is_overdue: bool,
}

impl Offence {
    pub fn new(step: usize, letter: &Letter, counterexamples: Vec<(usize, Relation)>) -> Offence {
        Offence { step, line: letter.line, text: letter.text.clone(), counterexamples, is_overdue: false }
    }

    pub fn goals(&self) -> impl Iterator<Item = usize> {
        self.counterexamples.iter().map(|&(goal, _)| goal)
    }
}
