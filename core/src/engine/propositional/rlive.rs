//! rlive (Xia, Cimatti, Griggio and Li, 2024), for many justice conditions: a depth-first search for a fair loop, with
//! IC3 for each leg.
//!
//! The run is extended to a step that meets the condition that has waited longest. If there is none, IC3 ends with a
//! closed set of states that never meet it: a *shoal*. No fair run enters one, so all later steps avoid it, and the run
//! backs out. The search ends when the run comes back to where it was a fair stretch ago, or starts in a shoal.

use super::Reached;
use super::ic3::{Ic3, Outcome};
use super::sides::{Direction, Sides, Step};
use super::system::{Cube, System, Trace, is_subset, placed};
use super::thrift::Thrift;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Proof, Shoal};
use crate::config::{GREEDY_TRIES, LOOP_WINDOW, MAX_LEGS_SIZE, MAX_TRAIL_BYTES};
use crate::logic::{Map, OrderedMap, Store};
use crate::solving::{Lit, Sat, is_true};
use std::rc::Rc;

pub struct Rlive {
    sides: Rc<Sides>,
    /// For single steps.
    sat: Sat,
    thrift: Thrift,
    justice: Vec<Justice>,
    /// By latch.
    is_justice: Vec<bool>,
    /// Its cubes leave out the justice conditions, which no step reads.
    run: Vec<Step>,
    /// The first step of the run that reached each cube.
    first_visits: Map<Cube, usize>,
    /// Each with the index of the condition that it never meets.
    shoals: Vec<(Vec<Cube>, usize)>,
    /// By condition, the one used last at the end, each with the number of shoals that it avoids.
    legs: OrderedMap<usize, (Ic3, usize)>,
    /// Whether the last of those is under way.
    is_on_a_leg: bool,
}

struct Justice {
    latch: Lit,
    /// The steps of the run that meet it.
    met_at: Vec<usize>,
}

impl Rlive {
    /// `justice` has at least one latch.
    pub fn new(system: &System, justice: &[usize]) -> Rlive {
        let mut sat = Sat::default();
        *sat.clauses() = system.clauses.clone();
        let sides = Rc::new(Sides::new(system, Direction::Forward));
        let mut is_justice = vec![false; system.latches.len()];
        justice.iter().for_each(|&latch| is_justice[latch] = true);
        Rlive {
            is_justice,
            thrift: Thrift::new(&mut sat, &sides),
            sides,
            sat,
            justice: justice
                .iter()
                .map(|&it| Justice { latch: Lit::from_index(it, true), met_at: Vec::new() })
                .collect(),
            run: Vec::new(),
            first_visits: Map::default(),
            shoals: Vec::new(),
            legs: OrderedMap::default(),
            is_on_a_leg: false,
        }
    }

    pub fn shoals(&self) -> usize {
        self.shoals.len()
    }

    pub fn advance(&mut self, store: &mut Store, system: &System, budget: &Budget) -> Limited<Option<Reached>> {
        let Some((&condition, (leg, _))) = self.legs.last_mut().filter(|_| self.is_on_a_leg) else {
            let mut waiting: Vec<usize> = (0..self.justice.len()).collect();
            waiting.sort_by_key(|&index| self.justice[index].met_at.last());
            return match self.single_step(system, &waiting, budget)? {
                Some(step) => self.extend(vec![step]),
                None => {
                    self.start_leg(system, waiting[0]);
                    Ok(None)
                }
            };
        };
        match leg.step(system, budget)? {
            None => Ok(None),
            Some(Outcome::Steps(steps)) => {
                self.is_on_a_leg = false;
                self.extend(steps)
            }
            Some(Outcome::Closed(cubes)) => {
                if self.add_shoal(system, cubes, condition) {
                    self.verify(system, &budget.rest())?;
                    return Ok(Some(Reached::Never(self.proof(store, system))));
                }
                // What could not be met there most likely cannot be met a step earlier either.
                self.start_leg(system, condition);
                Ok(None)
            }
        }
    }

    fn tip<'a>(&'a self, system: &'a System) -> &'a Cube {
        self.run.last().map_or(&system.init, |step| &step.cube)
    }

    /// A step that meets the first of the `waiting` conditions, and as many of the others as is easily done.
    fn single_step(&mut self, system: &System, waiting: &[usize], budget: &Budget) -> Limited<Option<Step>> {
        let tip = self.tip(system).clone();
        let mut wanted: Vec<Lit> = waiting.iter().map(|&it| placed(&self.sides.far, self.justice[it].latch)).collect();
        let first = wanted[0];
        for attempt in 1.. {
            let mut assumptions: Vec<Lit> = tip.iter().map(|&lit| placed(&self.sides.near, lit)).collect();
            assumptions.extend(&wanted);
            if self.sat.solve(&assumptions, budget)? {
                let widen = |model| self.sides.widen(system, &tip, model);
                return self.thrift.lightest(&mut self.sat, &assumptions, &self.sides, widen, budget).map(Some);
            }
            let before = wanted.len();
            wanted.retain(|lit| *lit == first || !self.sat.core().contains(lit));
            if wanted.len() == before {
                break;
            }
            if attempt == GREEDY_TRIES {
                wanted.truncate(1);
            }
        }
        Ok(None)
    }

    fn start_leg(&mut self, system: &System, condition: usize) {
        let goal = self.justice[condition].latch;
        let known = self.legs.shift_remove(&condition);
        let (mut leg, avoided) = known.unwrap_or_else(|| (Ic3::towards(system, self.sides.clone(), vec![goal]), 0));
        self.shoals[avoided..].iter().flat_map(|(cubes, _)| cubes).for_each(|cube| leg.avoid(cube));
        let mut origin = self.tip(system).clone();
        origin.push(!goal);
        origin.sort_unstable();
        leg.start_from(origin);
        if self.legs.len() * system.clauses.size() > MAX_LEGS_SIZE {
            self.legs.shift_remove_index(0);
        }
        self.legs.insert(condition, (leg, self.shoals.len()));
        self.is_on_a_leg = true;
    }

    fn extend(&mut self, steps: Vec<Step>) -> Limited<Option<Reached>> {
        for Step { mut model, mut cube } in steps {
            if self.run.len() * (model.len() + 8 * (cube.len() + self.justice.len())) > MAX_TRAIL_BYTES {
                return Err(Stop::TooLarge("the run of rlive"));
            }
            for Justice { latch, met_at } in &mut self.justice {
                // A step that does not need a condition to be false meets it.
                let is_met = cube.binary_search(&!*latch).is_err();
                model[self.sides.far[latch.index()].index()] = is_met;
                met_at.extend(is_met.then_some(self.run.len()));
            }
            cube.retain(|lit| !self.is_justice[lit.index()]);
            self.first_visits.entry(cube.clone()).or_insert(self.run.len());
            self.run.push(Step { model, cube });
            if let Some(loop_start) = self.loop_start() {
                return Ok(Some(Reached::Path(self.lasso(loop_start))));
            }
        }
        Ok(None)
    }

    /// A step that starts in a state of the run's tip, and from which on all conditions have been met.
    fn loop_start(&self) -> Option<usize> {
        let latest = *self.justice.iter().map(|justice| justice.met_at.last()).min()??;
        let tip = &self.run.last()?.cube;
        let starts_in_tip =
            |&step: &usize| tip.iter().all(|&lit| is_true(&self.run[step].model, placed(&self.sides.near, lit)));
        let recent = (0..=latest).rev().take(LOOP_WINDOW).find(starts_in_tip);
        recent.or(Some(self.first_visits[tip] + 1).filter(|&step| step <= latest))
    }

    fn lasso(&self, loop_start: usize) -> Trace {
        let joined = |(index, step): (usize, &Step)| {
            let mut model = step.model.clone();
            self.sides.join(&mut model, &self.run.get(index + 1).unwrap_or(&self.run[loop_start]).model);
            for far in self.justice.iter().map(|justice| self.sides.far[justice.latch.index()].index()) {
                model[far] = step.model[far];
            }
            model
        };
        Trace { path: self.run.iter().enumerate().map(joined).collect(), loop_start: Some(loop_start) }
    }

    /// Returns whether the initial states are in it.
    fn add_shoal(&mut self, system: &System, mut cubes: Vec<Cube>, condition: usize) -> bool {
        for cube in &mut cubes {
            // No step reads the condition, so a state that has just met it is as lost.
            cube.retain(|&lit| lit != !self.justice[condition].latch);
            self.sat.clauses().add(cube.iter().map(|&lit| !placed(&self.sides.far, lit)));
        }
        let is_inside = |states: &Cube| cubes.iter().any(|cube| is_subset(cube, states));
        let holds_the_start = is_inside(&system.init);
        let kept = self.run.iter().position(|step| is_inside(&step.cube)).unwrap_or(self.run.len());
        for (index, step) in (kept..).zip(self.run.drain(kept..)) {
            if self.first_visits.get(&step.cube) == Some(&index) {
                self.first_visits.remove(&step.cube);
            }
        }
        for Justice { met_at, .. } in &mut self.justice {
            met_at.truncate(met_at.partition_point(|&step| step < kept));
        }
        self.shoals.push((cubes, condition));
        holds_the_start
    }

    /// Proves the shoals again on a new solver, so that they do not rest on the cores that they came from.
    fn verify(&self, system: &System, budget: &Budget) -> Limited<()> {
        let mut sat = Sat::default();
        *sat.clauses() = system.clauses.clone();
        let outside = |cube: &Cube| -> Vec<Lit> { cube.iter().map(|&lit| !placed(&self.sides.far, lit)).collect() };
        for (cubes, condition) in &self.shoals {
            let (escapes, is_met) = (sat.clauses().fresh(), placed(&self.sides.far, self.justice[*condition].latch));
            cubes.iter().for_each(|cube| sat.clauses().add(outside(cube).into_iter().chain([is_met, !escapes])));
            for cube in cubes {
                let inside: Vec<Lit> = cube.iter().map(|&lit| placed(&self.sides.near, lit)).chain([escapes]).collect();
                if sat.solve(&inside, budget)? {
                    debug_assert!(false, "a shoal is closed");
                    return Err(Stop::GaveUp("rlive's ranking failed its check; please report this".into()));
                }
            }
            cubes.iter().for_each(|cube| sat.clauses().add(outside(cube)));
        }
        Ok(())
    }

    fn proof(&self, store: &mut Store, system: &System) -> Proof {
        let shoal = |(cubes, condition): &(Vec<Cube>, usize)| Shoal {
            states: system.later_states(store, &cubes.iter().collect::<Vec<_>>(), true),
            justice: system.latches.keys()[self.justice[*condition].latch.index()],
        };
        Proof::Shoals(self.shoals.iter().map(shoal).collect())
    }
}
