//! Reading a relation: the pieces into which it cuts one variable's values.

use super::{Level, Relation};
use crate::logic::Arith;
use crate::monitor::value::Value;

/// A non-empty set of one variable's values.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Key(&'a Value),
    /// The numbers strictly between two keys. `None` is no bound.
    Between(Option<&'a Value>, Option<&'a Value>),
    /// The infinitely many values that are no key.
    Others,
}

impl Piece<'_> {
    /// Some value in the piece, unless it is [`Piece::Others`].
    pub fn example(self, integers: bool) -> Option<Value> {
        match self {
            Piece::Key(key) => Some(key.clone()),
            Piece::Between(Some(low), Some(high)) if !integers => {
                Some(low.apply(Arith::Add, high).apply(Arith::Ratio, &Value::Small(2)))
            }
            Piece::Between(Some(low), _) => Some(low.plus(1)),
            Piece::Between(None, high) => high.map(|high| high.plus(-1)),
            Piece::Others => None,
        }
    }
}

/// Pieces, each with the relation that it leads to.
pub trait Pieces<'a>: Iterator<Item = (Piece<'a>, Relation)> + Sized {
    /// Those that lead somewhere, and not where the one before does.
    fn distinct(self) -> impl Iterator<Item = (Piece<'a>, Relation)> {
        let mut last = Relation::default();
        self.filter(move |(_, rest)| {
            rest.as_truth() != Some(false) && !std::mem::replace(&mut last, rest.clone()).is(rest)
        })
    }
}

impl<'a, T: Iterator<Item = (Piece<'a>, Relation)>> Pieces<'a> for T {}

impl Relation {
    /// Together they hold each value of the variable once. [`Piece::Others`] comes first.
    pub fn pieces(&self, level: Level, integers: bool) -> impl Pieces<'_> {
        let is_uniform = self.is_uniform(level);
        let mut before = (None, self.first(level));
        let others = is_uniform.then(|| (Piece::Others, self.first(level)));
        let in_order = self.cuts(level, None).map(Some).chain([None]).flat_map(move |next| {
            let high = next.as_ref().map(|&(key, _)| key);
            let after = next.as_ref().map(|(_, cut)| cut.after.clone()).unwrap_or_default();
            let (low, gap) = std::mem::replace(&mut before, (high, after));
            let is_void = || integers && low.zip(high).is_some_and(|(low, high)| low.plus(1) == *high);
            let between = (!is_uniform && !is_void()).then_some((Piece::Between(low, high), gap));
            between.into_iter().chain(next.map(|(key, cut)| (Piece::Key(key), cut.at)))
        });
        others.into_iter().chain(in_order)
    }

    /// Whether the tuple is in the relation. A variable without a value takes one beyond all keys.
    pub fn contains(&self, value_at: &impl Fn(Level) -> Option<Value>) -> bool {
        let level = self.level();
        self.as_truth().unwrap_or_else(|| match value_at(level) {
            Some(value) => self.cut(level, &value).at.contains(value_at),
            None if self.is_uniform(level) => self.first(level).contains(value_at),
            None => self.cuts(level, None).last().is_some_and(|(_, cut)| cut.after.contains(value_at)),
        })
    }
}
