//! Intervals of machine integers.

use crate::logic::Compare;

/// No finite bound is larger, so that a sum of products fits 128 bits.
pub const LARGEST: i64 = 1 << 52;

/// Both ends belong to it. `i64::MIN` and `i64::MAX` stand for the infinities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ALL: Range = Range { low: i64::MIN, high: i64::MAX };
    pub const TRUTHS: Range = Range { low: 0, high: 1 };

    pub fn point(value: i64) -> Range {
        Range::around(Some(value.into()), Some(value.into()))
    }

    /// The least range that has all numbers between the ends. An end that is `None` is infinite.
    pub fn around(low: Option<i128>, high: Option<i128>) -> Range {
        let largest = i128::from(LARGEST);
        Range {
            low: low.filter(|&low| low >= -largest).map_or(i64::MIN, |low| low.min(largest) as i64),
            high: high.filter(|&high| high <= largest).map_or(i64::MAX, |high| high.max(-largest) as i64),
        }
    }

    /// The least range that has all `x` with `x compare bound`.
    pub fn of(compare: Compare, bound: i64) -> Range {
        match compare {
            Compare::Eq => Range::point(bound),
            Compare::Ne => Range::ALL,
            Compare::Lt | Compare::Le => Range { high: bound, ..Range::ALL },
            Compare::Gt | Compare::Ge => Range { low: bound, ..Range::ALL },
        }
    }

    pub fn value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn meet(self, other: Range) -> Range {
        Range { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The lower and the upper end of `factor` times this range.
    pub fn times(self, factor: i64) -> (Option<i128>, Option<i128>) {
        let scaled = |end: i64| (end != i64::MIN && end != i64::MAX).then(|| i128::from(end) * i128::from(factor));
        if factor > 0 { (scaled(self.low), scaled(self.high)) } else { (scaled(self.high), scaled(self.low)) }
    }

    /// Whether `x compare bound` holds, if that is the same for all `x` here.
    pub fn decides(self, compare: Compare, bound: i64) -> Option<bool> {
        let (at_low, at_high) = (compare.holds(self.low.cmp(&bound)), compare.holds(self.high.cmp(&bound)));
        let straddles = compare.is_equality() && self.low < bound && bound < self.high;
        (at_low == at_high && !straddles).then_some(at_low)
    }
}
