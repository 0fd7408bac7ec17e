//! The cheap sets of features that tell one row of values from all of some others: a hitting-set problem.
//!
//! The search branches on the row that differs in the fewest cheap features. There are too many costly ones to branch
//! on, so a set has at most one, and the rows that are left to it narrow down which it can be.

use crate::budget::{Budget, Limited};
use crate::rewrite::Polarity;
use smallvec::SmallVec;

/// Features up to this cost are branched on.
const CHEAP: usize = 2;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// They are set in the order of their indices.
    fn set(&mut self, index: usize, value: bool) {
        if index.is_multiple_of(64) {
            self.0.push(0);
        }
        self.0[index / 64] |= u64::from(value) << (index % 64);
    }

    pub fn bytes(&self) -> usize {
        8 * self.0.len()
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Bits {
        let mut bits = Bits::default();
        values.into_iter().enumerate().for_each(|(index, value)| bits.set(index, value));
        bits
    }
}

/// What each feature adds to the size of a lemma. The cheap ones come first.
#[derive(Default)]
pub struct Costs {
    costs: Vec<usize>,
    pub cheap: usize,
    /// Whether a lemma may have the feature, and whether it may have its negation.
    positive: Bits,
    negative: Bits,
}

impl Costs {
    pub fn push(&mut self, cost: usize, signs: Polarity) {
        self.positive.set(self.costs.len(), signs.positive);
        self.negative.set(self.costs.len(), signs.negative);
        self.costs.push(cost);
        self.cheap += usize::from(cost <= CHEAP);
    }
}

/// A row to tell from the others, and the features by which that may be done.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub values: Bits,
    pub reliable: Bits,
}

impl Target {
    /// The first of `rows`, with the features on which they all agree.
    pub fn common_to(mut rows: impl Iterator<Item = Bits>) -> Option<Target> {
        let mut values = rows.next()?;
        let mut reliable = Bits(vec![u64::MAX; values.0.len()]);
        for row in rows {
            (0..row.0.len()).for_each(|word| reliable.0[word] &= !(row.0[word] ^ values.0[word]));
        }
        values.0.iter_mut().zip(&reliable.0).for_each(|(values, reliable)| *values &= reliable);
        Some(Target { values, reliable })
    }
}

type Mask = SmallVec<[u64; 6]>;

pub struct Hitting<'a> {
    costs: &'a Costs,
    rows: Vec<&'a Bits>,
    /// For each row, the cheap features that may be used and in which it differs from the target.
    differences: Vec<u64>,
    width: usize,
    chosen: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Hitting<'a> {
    /// Features that together cost at most `allowance`, and among which each of `rows` differs from `target` in one.
    pub fn solve(
        costs: &'a Costs,
        Target { values: target, reliable }: &'a Target,
        rows: Vec<&'a Bits>,
        allowance: usize,
        budget: &'a Budget,
    ) -> Limited<Option<Vec<usize>>> {
        let width = costs.cheap.div_ceil(64);
        let usable = |word: usize| {
            let allowed = (target.0[word] & costs.negative.0[word]) | (!target.0[word] & costs.positive.0[word]);
            allowed & reliable.0[word] & within(0..costs.cheap, word)
        };
        let usable: Mask = (0..width).map(usable).collect();
        let mut differences = Vec::with_capacity(rows.len() * width);
        for row in &rows {
            differences.extend((0..width).map(|word| (row.0[word] ^ target.0[word]) & usable[word]));
        }
        let all: Vec<usize> = (0..rows.len()).collect();
        let mut hitting = Hitting { costs, rows, differences, width, chosen: Vec::new(), budget };
        if hitting.search(&all, allowance, usable.clone(), None)? {
            return Ok(Some(hitting.chosen));
        }
        for cost in CHEAP + 1..=allowance {
            let class = costs.costs.partition_point(|&own| own < cost)..costs.costs.partition_point(|&own| own <= cost);
            let absent = (0..target.0.len())
                .map(|word| (word, !target.0[word] & reliable.0[word] & within(class.clone(), word)));
            let costly: Vec<(usize, u64)> = absent.filter(|&(_, bits)| bits != 0).collect();
            if !costly.is_empty() && hitting.search(&all, allowance - cost, usable.clone(), Some(costly))? {
                return Ok(Some(hitting.chosen));
            }
        }
        Ok(None)
    }

    fn difference(&self, row: usize) -> &[u64] {
        &self.differences[row * self.width..][..self.width]
    }

    /// `open` are the cheap features that may still be chosen, and `costly` the words of those of which one will be.
    fn search(
        &mut self,
        rows: &[usize],
        allowance: usize,
        mut open: Mask,
        mut costly: Option<Vec<(usize, u64)>>,
    ) -> Limited<bool> {
        let mut rows = rows.to_vec();
        loop {
            self.budget.tick()?;
            let (mut hardest, mut is_hopeless) = (None, false);
            rows.retain(|&row| {
                let options: u32 =
                    self.difference(row).iter().zip(&open).map(|(own, open)| (own & open).count_ones()).sum();
                if is_hopeless || options == 0 || allowance == 0 {
                    is_hopeless = is_hopeless || !narrow(&mut costly, self.rows[row]);
                    return false;
                }
                if hardest.is_none_or(|(fewest, _)| options < fewest) {
                    hardest = Some((options, row));
                }
                true
            });
            let Some((_, row)) = hardest.take_if(|_| !is_hopeless) else {
                let first =
                    costly.iter().flatten().next().map(|&(word, bits)| 64 * word + bits.trailing_zeros() as usize);
                self.chosen.extend(first);
                return Ok(!is_hopeless);
            };
            if allowance == 1 && costly.is_none() {
                for &row in &rows {
                    open.iter_mut().zip(self.difference(row)).for_each(|(open, own)| *open &= own);
                }
            }
            for word in 0..self.width {
                while let bits @ 1.. = self.difference(row)[word] & open[word] {
                    let (bit, feature) = (bits & bits.wrapping_neg(), 64 * word + bits.trailing_zeros() as usize);
                    open[word] &= !bit;
                    let Some(left) = allowance.checked_sub(self.costs.costs[feature]) else { continue };
                    let missed: Vec<usize> =
                        rows.iter().copied().filter(|&row| self.difference(row)[word] & bit == 0).collect();
                    let depth = self.chosen.len();
                    self.chosen.push(feature);
                    if self.search(&missed, left, open.clone(), costly.clone())? {
                        return Ok(true);
                    }
                    self.chosen.truncate(depth);
                }
            }
        }
    }
}

/// Keeps the costly features that hold in `row`. False if none is left.
fn narrow(costly: &mut Option<Vec<(usize, u64)>>, row: &Bits) -> bool {
    let Some(costly) = costly else { return false };
    costly.retain_mut(|(word, bits)| {
        *bits &= row.0[*word];
        *bits != 0
    });
    !costly.is_empty()
}

/// The bits of one word whose indices are in `range`.
fn within(range: std::ops::Range<usize>, word: usize) -> u64 {
    let below = |index: usize| !u64::MAX.unbounded_shl(index.saturating_sub(64 * word).min(64) as u32);
    below(range.end) & !below(range.start)
}
