//! The smallest lemma that is true in all the good states and false in a bad one (Koenig and others, 2020).
//!
//! A tuple of elements in a state gives a *row* of values to a template's features. A lemma that tells a row of the bad
//! state from the rows known so far is tried on all good states, and where it fails there is one more row to know.

use super::batch::{Batch, Lanes};
use super::hitting::{Bits, Hitting, Target};
use super::template::{Cube, Quantifiers, Template};
use super::vocabulary::{State, Vocabulary};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_LEMMA_VARIABLES, MAX_ROW_BYTES, MAX_VARIABLES_OF_A_SORT};
use crate::logic::{Expr, Map, OrderedMap, OrderedSet, Store};
use std::collections::hash_map::Entry;
use std::rc::Rc;

/// Why a state counts as good.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Reached,
    /// No lemma of the present size excludes it, so no inductive set of them does.
    Assumed,
}

#[derive(Clone)]
pub struct Separator {
    prefix: usize,
    cube: Cube,
}

pub struct Separation {
    vocabulary: Rc<Vocabulary>,
    quantifiers: Quantifiers,
    good: Vec<(Batch, Origin)>,
    /// By the sorts of the variables.
    prefixes: OrderedMap<Vec<usize>, Prefix>,
    /// The rows of the present bad states, by prefix and by the lanes of their batch.
    targets: Map<(usize, Lanes), Rc<[Target]>>,
    bytes: usize,
}

struct Prefix {
    template: Template,
    rows: Vec<(Bits, Origin)>,
    /// Rows of bad states, each with the greatest cost at which it was found to have no lemma.
    inseparable: Map<Target, usize>,
}

impl Separation {
    pub fn new(vocabulary: Rc<Vocabulary>, quantifiers: Quantifiers) -> Separation {
        let (good, prefixes, targets) = Default::default();
        Separation { vocabulary, quantifiers, good, prefixes, targets, bytes: 0 }
    }

    pub fn add(&mut self, state: &State, origin: Origin) {
        match self.good.iter_mut().rfind(|(batch, own)| *own == origin && batch.has_room_for(state)) {
            Some((batch, _)) => batch.add(state),
            None => self.good.push((Batch::of(&self.vocabulary, state), origin)),
        }
    }

    /// For a larger size of lemmas.
    pub fn forget_assumptions(&mut self) {
        self.good.retain(|(_, origin)| *origin == Origin::Reached);
        for Prefix { rows, inseparable, .. } in self.prefixes.values_mut() {
            if rows.extract_if(.., |(_, origin)| *origin == Origin::Assumed).count() > 0 {
                inseparable.clear();
            }
        }
    }

    pub fn sentence(&self, store: &mut Store, separator: &Separator) -> Expr {
        self.prefixes[separator.prefix].template.lemma(store, &self.vocabulary, &separator.cube)
    }

    pub fn fails_in(&self, separator: &Separator, batch: &Batch, budget: &Budget) -> Limited<bool> {
        Ok(Violations::new(&self.prefixes[separator.prefix].template, &separator.cube)
            .first_in(batch, budget)?
            .is_some())
    }

    pub fn turn_to_other_states(&mut self) {
        self.targets.clear();
    }

    /// A lemma of this `size` that is false in all the `bad` states for the same reason. What it has learnt stays, so
    /// after a timeout it soon gets as far again.
    pub fn separate(&mut self, bad: &Batch, size: usize, budget: &Budget) -> Limited<Option<Separator>> {
        let widest = self.vocabulary.relations.iter().map(|relation| relation.places.len()).fold(2, usize::max);
        for count in 0..size.min(MAX_LEMMA_VARIABLES + 1) {
            // With fewer literals, some variable would occur once or not at all, and a projection does as well.
            let allowance = size - count;
            if count > 2 && allowance * widest < 2 * count - 2 {
                continue;
            }
            for vars in prefixes(&bad.sizes, count, budget)? {
                let prefix = self.prefix(vars);
                let targets = match self.targets.entry((prefix, bad.all)) {
                    Entry::Occupied(known) => known.get().clone(),
                    Entry::Vacant(entry) => {
                        entry.insert(rows_of(&self.prefixes[prefix].template, bad, budget)?.into()).clone()
                    }
                };
                for target in targets.iter() {
                    if let Some(cube) = self.separate_row(prefix, target, allowance, budget)? {
                        return Ok(Some(Separator { prefix, cube }));
                    }
                }
            }
        }
        Ok(None)
    }

    fn prefix(&mut self, vars: Vec<usize>) -> usize {
        let entry = self.prefixes.entry(vars.clone());
        let index = entry.index();
        entry.or_insert_with(|| Prefix {
            template: Template::new(&self.vocabulary, vars, self.quantifiers),
            rows: Vec::new(),
            inseparable: Map::default(),
        });
        index
    }

    fn separate_row(
        &mut self,
        prefix: usize,
        target: &Target,
        allowance: usize,
        budget: &Budget,
    ) -> Limited<Option<Cube>> {
        let Prefix { template, rows, inseparable } = &mut self.prefixes[prefix];
        if inseparable.get(target).is_some_and(|&known| known >= allowance) {
            return Ok(None);
        }
        'cubes: loop {
            self.bytes += 2 * target.values.bytes() + 64;
            if self.bytes > MAX_ROW_BYTES {
                return Err(Stop::TooLarge("the search for lemmas"));
            }
            let known = rows.iter().map(|(row, _)| row).collect();
            let Some(features) = Hitting::solve(&template.costs, target, known, allowance, budget)? else {
                inseparable.insert(target.clone(), allowance);
                return Ok(None);
            };
            let cube: Cube = features.into_iter().map(|feature| (feature, target.values.get(feature))).collect();
            let violations = Violations::new(template, &cube);
            for index in 0..self.good.len() {
                let (batch, origin) = &self.good[index];
                if let Some((lanes, mut assignment)) = violations.first_in(batch, budget)? {
                    let lane = nearest(template, batch, lanes, target, &mut assignment);
                    rows.extend(template.rows(batch, lane, &mut assignment).into_iter().map(|row| (row, *origin)));
                    // A batch that refutes one lemma is likely to refute the next.
                    self.good.swap(index, index / 2);
                    continue 'cubes;
                }
            }
            return Ok(Some(cube));
        }
    }
}

/// One of `lanes` whose row agrees with `target` in many features, and so rules many lemmas out.
fn nearest(template: &Template, batch: &Batch, mut lanes: Lanes, target: &Target, assignment: &mut [usize]) -> Lanes {
    for feature in (0..template.costs.cheap).filter(|&feature| target.reliable.get(feature)) {
        if lanes.is_power_of_two() {
            break;
        }
        let agreeing = lanes & template.lanes(batch, (feature, target.values.get(feature)), assignment);
        if agreeing != 0 {
            lanes = agreeing;
        }
    }
    lanes & lanes.wrapping_neg()
}

/// The ascending lists of `count` sorts for which there are enough different elements.
fn prefixes(sizes: &[usize], count: usize, budget: &Budget) -> Limited<Vec<Vec<usize>>> {
    let room = |list: &[usize], sort: usize| {
        list.iter().filter(|&&own| own == sort).count() < sizes[sort].min(MAX_VARIABLES_OF_A_SORT)
    };
    extend_lists(count, budget, |list| {
        (list.last().copied().unwrap_or(0)..sizes.len()).filter(|&sort| room(list, sort)).collect()
    })
}

/// One for each choice of different elements. Their order only renames the variables.
fn rows_of(template: &Template, state: &Batch, budget: &Budget) -> Limited<Vec<Target>> {
    let vars = &template.vars;
    let assignments = extend_lists(vars.len(), budget, |list| {
        let follows_its_like = !list.is_empty() && vars[list.len() - 1] == vars[list.len()];
        let first = if follows_its_like { list[list.len() - 1] + 1 } else { 0 };
        (first..state.sizes[vars[list.len()]]).collect()
    })?;
    let mut rows = OrderedSet::default();
    for mut assignment in assignments {
        budget.tick()?;
        assignment.resize(vars.len() + 2, 0);
        rows.extend(Target::common_to(template.rows(state, state.all, &mut assignment).into_iter()));
    }
    Ok(rows.into_iter().collect())
}

/// The lists of `length` items in which each is one of the `options` after those before it.
fn extend_lists(length: usize, budget: &Budget, options: impl Fn(&[usize]) -> Vec<usize>) -> Limited<Vec<Vec<usize>>> {
    let mut lists = vec![Vec::new()];
    for _ in 0..length {
        let mut longer = Vec::new();
        for list in &lists {
            budget.tick()?;
            longer.extend(options(list).into_iter().map(|option| [&list[..], &[option]].concat()));
        }
        if longer.len() > MAX_ROW_BYTES / 1000 {
            return Err(Stop::TooLarge("the search for lemmas"));
        }
        lists = longer;
    }
    Ok(lists)
}

/// Looks for elements of which a cube holds.
struct Violations<'a> {
    template: &'a Template,
    /// The cube's literals, by the number of variables that they need.
    levels: Vec<Cube>,
}

impl<'a> Violations<'a> {
    fn new(template: &'a Template, cube: &Cube) -> Self {
        let mut levels = vec![Cube::new(); template.vars.len() + 1];
        cube.iter().for_each(|&literal| levels[template.level(literal.0)].push(literal));
        Violations { template, levels }
    }

    fn first_in(&self, batch: &Batch, budget: &Budget) -> Limited<Option<(Lanes, Vec<usize>)>> {
        budget.tick()?;
        let mut assignment = vec![0; self.template.vars.len() + 2];
        Ok(self.descend(batch, 0, batch.all, &mut assignment).map(|lanes| (lanes, assignment)))
    }

    fn descend(&self, batch: &Batch, level: usize, mut lanes: Lanes, assignment: &mut [usize]) -> Option<Lanes> {
        for &literal in &self.levels[level] {
            lanes &= self.template.lanes(batch, literal, assignment);
            if lanes == 0 {
                return None;
            }
        }
        let Some(&sort) = self.template.vars.get(level) else { return Some(lanes) };
        (0..batch.sizes[sort]).find_map(|element| {
            assignment[level] = element;
            self.descend(batch, level + 1, lanes, assignment)
        })
    }
}
