//! Which states are kept apart, so that an invariant can be a disjunction (Rival and Mauborgne, 2007).

use super::order::Order;
use super::program::Program;
use super::region::Region;
use super::transfer::Transfer;
use super::vector::{Vector, negated, opposite, unit};
use crate::budget::{Budget, Limited};
use crate::config::{MAX_CUTS, SMALL_RANGE};
use crate::logic::OrderedSet;

/// The states that share one region.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key {
    pub location: usize,
    /// The last few different edges by which they came to a join, each as its location and its index there.
    history: Vec<(usize, usize)>,
    /// On which side of each cut they were at the last loop head.
    sides: Vec<bool>,
}

pub struct Partition {
    /// How many edges are remembered.
    pub memory: usize,
    /// By location. Only integers are cut.
    pub cuts: Vec<Vec<Vector>>,
}

impl Partition {
    /// Where the states of `from` go by the edge with this index, which leads to `image` at `location`.
    pub fn distribute(
        &self,
        order: &Order,
        (from, edge): (&Key, usize),
        location: usize,
        image: Region,
        budget: &Budget,
    ) -> Limited<Vec<(Key, Region)>> {
        let mut key = Key { location, ..from.clone() };
        if order.is_join[location] {
            key.history.retain(|&earlier| earlier != (from.location, edge));
            key.history.insert(0, (from.location, edge));
            key.history.truncate(self.memory);
        }
        if order.is_loop_head[location] {
            key.sides.clear();
        }
        let mut parts = vec![(key, image)];
        for cut in &self.cuts[location] {
            for (key, region) in std::mem::take(&mut parts) {
                for (side, inequality) in [(true, cut.clone()), (false, opposite(cut))] {
                    let part = if region.generators.satisfies(&inequality) {
                        Some(region.clone())
                    } else {
                        region.image(&Transfer::test(inequality), budget)?
                    };
                    let sides = [&key.sides[..], &[side]].concat();
                    parts.extend(part.map(|part| (Key { sides, ..key.clone() }, part)));
                }
            }
        }
        Ok(parts)
    }
}

/// What the loops around `head` compare: their phases.
pub fn cuts_by_guards(program: &Program, order: &Order, head: usize) -> Vec<Vector> {
    let around = (0..program.edges.len()).filter(|&location| order.component[location] == order.component[head]);
    let comparisons = around.flat_map(|it| &program.edges[it]).flat_map(|edge| edge.transfer.comparisons());
    let cuts: OrderedSet<Vector> = comparisons.map(|cut| opposite(&cut).max(cut)).collect();
    cuts.into_iter().take(MAX_CUTS).collect()
}

/// Cuts between the values of each variable that has only a few in `region`.
pub fn cuts_by_values(region: &Region, width: usize) -> Vec<Vector> {
    let mut cuts = Vec::new();
    for variable in (1..width).map(|axis| unit(width, axis)) {
        if let (Some(low), Some(negated_high)) =
            (region.lower_bound(&variable), region.lower_bound(&negated(&variable)))
            && -negated_high - low <= SMALL_RANGE
        {
            cuts.extend((low + 1..=-negated_high).map(|value| [&[-value], &variable[1..]].concat()));
        }
    }
    cuts
}
