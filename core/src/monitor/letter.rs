//! One step of a log, and the values that a formula's terms take there.

use super::report::LogError;
use super::value::Value;
use crate::logic::{Map, SymbolId};
use smallvec::SmallVec;
use std::rc::Rc;

pub type Cells = SmallVec<[Value; 2]>;

/// A true tuple of a predicate, or a row of a constant or function with the result last.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub symbol: SymbolId,
    pub cells: Cells,
}

#[derive(Clone, Default)]
pub struct Letter {
    /// Where it starts in the log, counted from 1.
    pub line: usize,
    /// Sorted. Most steps have an event and a time.
    facts: SmallVec<[Fact; 2]>,
    pub case: Option<Box<Case>>,
    /// As the log has it, if violations are to quote that.
    pub text: Option<Rc<str>>,
}

#[derive(Clone)]
pub struct Case {
    pub name: Rc<str>,
    /// Whether no earlier case has a further step, as at the start of a trace in XES.
    pub ends_the_others: bool,
}

/// Takes the steps of a log as they are read.
pub type LetterSink<'a> = dyn FnMut(Letter) -> Result<(), LogError> + 'a;

impl Letter {
    pub fn new(line: usize, facts: impl IntoIterator<Item = Fact>) -> Letter {
        let mut facts: SmallVec<[Fact; 2]> = facts.into_iter().collect();
        facts.sort_unstable();
        facts.dedup();
        Letter { line, facts, case: None, text: None }
    }

    /// Roughly what keeping it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Letter>() + self.facts.len() * 48 + self.text.as_ref().map_or(0, |text| text.len())
    }

    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// The rows of `symbol` that start with `prefix`.
    pub fn rows<'a, 'b>(
        &'a self,
        symbol: SymbolId,
        prefix: &'b [Value],
    ) -> impl Iterator<Item = &'a [Value]> + use<'a, 'b> {
        let start = self.facts.partition_point(|fact| (fact.symbol, &fact.cells[..]) < (symbol, prefix));
        let is_match = move |fact: &&Fact| fact.symbol == symbol && fact.cells.starts_with(prefix);
        self.facts[start..].iter().take_while(is_match).map(|fact| &fact.cells[..])
    }

    pub fn value(&self, symbol: SymbolId, args: &[Value]) -> Option<&Value> {
        self.rows(symbol, args).next()?.last()
    }
}

/// What terms can see from one step.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub step: usize,
    pub previous: Option<&'a Letter>,
    pub current: &'a Letter,
    pub next: Option<&'a Letter>,
    /// The constants that have one value throughout the log.
    pub fixed: &'a Map<SymbolId, Value>,
}
