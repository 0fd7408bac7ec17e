//! The fixed point: a region for each cell of a partition, such that every edge leads from the regions into them.
//!
//! Each component of the graph ascends, widening at its loop heads, and then descends a few times to win bounds back.

use super::order::Order;
use super::partition::{Key, Partition};
use super::program::Program;
use super::region::Region;
use super::vector::{Vector, combination, negated, too_complex, unit};
use crate::budget::{Budget, Limited};
use crate::config::{CAREFUL_WIDENINGS, DESCENTS, MAX_CELLS, MAX_OCTAGON_VARIABLES};
use crate::logic::{OrderedMap, OrderedSet};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Cell {
    pub region: Option<Region>,
    /// Whether it may have a step that accepts.
    pub is_suspect: bool,
    /// What its edges lead to, and in which cell.
    images: Vec<(usize, Region)>,
    /// The cells and edges that have led here.
    sources: OrderedSet<(usize, usize)>,
    /// How often a loop has made it grow since it last got a new source.
    growths: usize,
}

/// They are ordered as they are done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    component: usize,
    /// Zero while it ascends.
    descent: usize,
    rank: usize,
    cell: usize,
}

pub struct Analysis {
    pub cells: OrderedMap<Key, Cell>,
    partition: Partition,
    /// Growths before a cell is widened.
    delay: usize,
    /// The guards, and what they become after one more step of a counter.
    thresholds: Vec<Vector>,
    /// Variables, and their sums and differences.
    octagon: Vec<Vector>,
    agenda: BTreeSet<Visit>,
    start: Region,
}

impl Analysis {
    pub fn new(program: &Program, partition: Partition, delay: usize, with_lattice: bool) -> Limited<Analysis> {
        let (width, mut thresholds) = (1 + program.numbers.len(), OrderedSet::default());
        for guard in program.edges.iter().flatten().flat_map(|edge| edge.transfer.comparisons()) {
            for form in [negated(&guard), guard] {
                thresholds.extend([-1, 0, 1].map(|slack| [&[form[0] + slack], &form[1..]].concat()));
            }
        }
        let mut octagon: Vec<Vector> = (1..width).map(|axis| unit(width, axis)).collect();
        if program.numbers.len() <= MAX_OCTAGON_VARIABLES {
            for (left, right) in (1..width).flat_map(|left| (1..left).map(move |right| (left, right))) {
                for sign in [1, -1] {
                    octagon.push(combination(1, &unit(width, left), sign, &unit(width, right))?);
                }
            }
        }
        Ok(Analysis {
            cells: [(Key::default(), Cell::default())].into_iter().collect(),
            partition,
            delay,
            thresholds: thresholds.into_iter().collect(),
            octagon: octagon.into_iter().flat_map(|form| [negated(&form), form]).collect(),
            agenda: [Visit { component: 0, descent: 0, rank: 0, cell: 0 }].into(),
            start: Region::all(width, with_lattice),
        })
    }

    pub fn is_done(&self) -> bool {
        self.agenda.is_empty()
    }

    /// Visits one cell. Nothing changes if the time runs out.
    pub fn advance(&mut self, program: &Program, order: &Order, budget: &Budget) -> Limited<()> {
        let Some(&visit) = self.agenda.first() else { return Ok(()) };
        let (region, has_looped) = match visit {
            Visit { cell: 0, .. } => (Some(self.start.clone()), false),
            Visit { descent: 0, cell, .. } => match self.ascended(order, cell, budget)? {
                Some((region, has_looped)) => (Some(region), has_looped),
                None => {
                    self.agenda.remove(&visit);
                    return Ok(());
                }
            },
            Visit { cell, .. } => (self.joined(None, self.arrivals(cell).map(|(_, image)| image), budget)?, false),
        };
        let is_unchanged = match (&region, &self.cells[visit.cell].region) {
            (Some(new), Some(old)) => new.includes(old)? && old.includes(new)?,
            _ => false,
        };
        if !is_unchanged {
            self.update(program, order, visit, region, budget)?;
        }
        self.cells[visit.cell].growths += usize::from(has_looped);
        self.agenda.remove(&visit);
        for (target, location) in
            self.cells[visit.cell].images.iter().map(|&(it, _)| (it, self.key(it).location)).collect::<Vec<_>>()
        {
            let (component, rank) = (order.component[location], order.rank[location]);
            if visit.descent == 0 || component != visit.component {
                self.agenda.extend((0..=DESCENTS).map(|descent| Visit { component, descent, rank, cell: target }));
            }
        }
        if self.cells.len() > MAX_CELLS { Err(too_complex()) } else { Ok(()) }
    }

    fn key(&self, cell: usize) -> &Key {
        self.cells.get_index(cell).expect("cells are never removed").0
    }

    /// The images that lie in `cell`, each with the location that it comes from.
    fn arrivals(&self, cell: usize) -> impl Iterator<Item = (usize, &Region)> {
        let sources: OrderedSet<usize> = self.cells[cell].sources.iter().map(|&(source, _)| source).collect();
        sources.into_iter().flat_map(move |source| {
            let images = self.cells[source].images.iter().filter(move |(target, _)| *target == cell);
            images.map(move |(_, image)| (self.key(source).location, image))
        })
    }

    fn joined<'a>(
        &self,
        mut whole: Option<Region>,
        parts: impl Iterator<Item = &'a Region>,
        budget: &Budget,
    ) -> Limited<Option<Region>> {
        for part in parts {
            whole = Some(match whole {
                Some(whole) if whole.includes(part)? => whole,
                Some(whole) => whole.join(part, budget)?,
                None => part.clone(),
            });
        }
        Ok(whole)
    }

    /// The larger region that `cell` needs, if it does, and whether a loop is the cause.
    fn ascended(&self, order: &Order, cell: usize, budget: &Budget) -> Limited<Option<(Region, bool)>> {
        let (Cell { region: old, growths, .. }, rank) = (&self.cells[cell], order.rank[self.key(cell).location]);
        let (mut news, mut has_looped) = (Vec::new(), false);
        for (source, image) in self.arrivals(cell) {
            if !old.as_ref().map_or(Ok(false), |old| old.includes(image))? {
                news.push(image);
                has_looped |= order.rank[source] >= rank;
            }
        }
        if news.is_empty() {
            return Ok(None);
        }
        let Some(larger) = self.joined(old.clone(), news.into_iter(), budget)? else { return Ok(None) };
        let Some(old) = old.as_ref().filter(|_| has_looped && *growths >= self.delay) else {
            return Ok(Some((larger, has_looped)));
        };
        let mut thresholds = Vec::new();
        if *growths < self.delay + CAREFUL_WIDENINGS {
            let bounded = |form: &Vector| Some([&[-old.lower_bound(form)?], &form[1..]].concat());
            thresholds.extend(self.octagon.iter().filter_map(bounded).chain(self.thresholds.iter().cloned()));
            // The tightest come first, so that the others cost nothing.
            thresholds.sort_by_key(|threshold| threshold[0]);
        }
        Ok(Some((old.widened(larger, &thresholds, budget)?, true)))
    }

    fn update(
        &mut self,
        program: &Program,
        order: &Order,
        visit: Visit,
        region: Option<Region>,
        budget: &Budget,
    ) -> Limited<()> {
        let (key, mut parts, mut is_suspect) = (self.key(visit.cell), Vec::new(), false);
        for (index, edge) in program.edges[key.location].iter().enumerate() {
            let Some(region) = &region else { break };
            match (region.image(&edge.transfer, budget)?, edge.to) {
                (Some(image), Some(to)) => {
                    let distributed = self.partition.distribute(order, (key, index), to, image, budget)?;
                    parts.extend(distributed.into_iter().map(|part| (index, part)));
                }
                (Some(_), None) => is_suspect = true,
                (None, _) => {}
            }
        }
        let mut images = Vec::new();
        for (edge, (key, image)) in parts {
            let entry = self.cells.entry(key);
            images.push((entry.index(), image));
            let target = entry.or_default();
            if target.sources.insert((visit.cell, edge)) {
                target.growths = 0;
            }
        }
        let cell = &mut self.cells[visit.cell];
        (cell.region, cell.images, cell.is_suspect) = (region, images, is_suspect);
        Ok(())
    }
}
