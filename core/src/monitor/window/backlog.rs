//! The steps that have been read, and that some part of the formula has yet to go through.

use crate::logic::{Map, SymbolId};
use crate::monitor::letter::{Letter, View};
use crate::monitor::plan::Plan;
use crate::monitor::value::Value;
use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct Backlog {
    pub letters: VecDeque<Letter>,
    /// The number of the first.
    first: usize,
    pub bytes: usize,
    pub has_ended: bool,
}

impl Backlog {
    /// The number of steps so far.
    pub fn end(&self) -> usize {
        self.first + self.letters.len()
    }

    pub fn get(&self, step: usize) -> Option<&Letter> {
        self.letters.get(step.checked_sub(self.first)?)
    }

    pub fn push(&mut self, letter: Letter) {
        self.bytes += letter.bytes();
        self.letters.push_back(letter);
    }

    pub fn forget_before(&mut self, step: usize) {
        while self.first < step
            && let Some(letter) = self.letters.pop_front()
        {
            self.bytes -= letter.bytes();
            self.first += 1;
        }
    }
}

/// What all stages read.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub plan: &'a Plan,
    pub log: &'a Backlog,
    pub fixed: &'a Map<SymbolId, Value>,
    pub inspected: Option<usize>,
}

impl<'a> Context<'a> {
    pub fn view(self, step: usize) -> Option<View<'a>> {
        let (previous, next) = (step.checked_sub(1).and_then(|before| self.log.get(before)), self.log.get(step + 1));
        Some(View { step, previous, current: self.log.get(step)?, next, fixed: self.fixed })
    }
}
