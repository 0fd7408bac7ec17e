//! A step at which the formula is false, before its values are listed for the user.

use super::relation::Relation;

pub struct Offence {
    pub step: usize,
    pub line: usize,
    /// The goals that fail, each with the values for which it does.
    pub counterexamples: Vec<(usize, Relation)>,
}

impl Offence {
    pub fn goals(&self) -> impl Iterator<Item = usize> {
        self.counterexamples.iter().map(|&(goal, _)| goal)
    }
}
