//! IC3, also called PDR (Bradley, 2011; Eén, Mishchenko and Brayton, 2011), in either direction.
//!
//! The search follows real paths from an *origin* cube towards a *goal* cube. Frame `i` holds every state from which
//! the goal is at most `i` steps away, so a lemma of level `i` is a cube that cannot get there so soon. When two frames
//! agree, their lemmas are closed under steps and hold the origin, so no path exists.

use super::Reached;
use super::sides::{Direction, Sides, Step};
use super::system::{Cube, Path, System, Trace, is_subset, placed};
use super::thrift::Thrift;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Proof;
use crate::config::{DROP_FAILURES, MAX_TRAIL_BYTES};
use crate::logic::Store;
use crate::solving::{Lit, Sat, is_true};
use std::rc::Rc;

/// How a search ends.
pub enum Outcome {
    /// The steps from the origin to the goal.
    Steps(Vec<Step>),
    /// Cubes that hold the origin, are closed under steps, and are apart from the goal.
    Closed(Vec<Cube>),
}

pub struct Ic3 {
    pub direction: Direction,
    sat: Sat,
    sides: Rc<Sides>,
    thrift: Option<Thrift>,
    origin: Cube,
    goal: Cube,
    /// By level; level 0 is the goal and has no lemmas.
    levels: Vec<Level>,
    /// The level whose lemmas are being pushed, and how many of them have stayed.
    pushing: Option<(usize, usize)>,
    activity: Vec<f32>,
    /// The cubes reached, as a tree.
    trail: Vec<Reach>,
}

struct Level {
    /// Switches on the lemmas of this level and above.
    switch: Lit,
    lemmas: Vec<Lemma>,
    /// Indices into the trail, to be blocked at this level.
    obligations: Vec<usize>,
}

struct Lemma {
    cube: Cube,
    /// A successor that kept the lemma from rising, by latch.
    obstacle: Option<Vec<bool>>,
}

/// A step from a state of the parent's cube. The origin has no parent and no model.
struct Reach {
    step: Step,
    parent: Option<usize>,
}

impl Ic3 {
    /// From the initial states to the accepting ones, or back.
    pub fn new(system: &System, direction: Direction) -> Ic3 {
        let (init, accept) = (system.init.clone(), system.accept.clone());
        let (origin, goal) = if direction == Direction::Forward { (init, accept) } else { (accept, init) };
        Ic3 { direction, origin, ..Ic3::unloaded(Rc::new(Sides::new(system, direction)), goal) }
    }

    /// Forward, and yet to be given [an origin](Ic3::start_from).
    pub fn towards(system: &System, sides: Rc<Sides>, goal: Cube) -> Ic3 {
        let mut this = Ic3::unloaded(sides, goal);
        this.load(system);
        Ic3 { thrift: Some(Thrift::new(&mut this.sat, &this.sides)), ..this }
    }

    fn unloaded(sides: Rc<Sides>, goal: Cube) -> Ic3 {
        Ic3 {
            direction: Direction::Forward,
            sat: Sat::default(),
            activity: vec![0.0; sides.near.len()],
            sides,
            thrift: None,
            origin: Cube::new(),
            goal,
            levels: Vec::new(),
            pushing: None,
            trail: Vec::new(),
        }
    }

    /// The lemmas do not depend on the origin, so they stay. `origin` is apart from the goal.
    pub fn start_from(&mut self, origin: Cube) {
        self.levels.iter_mut().for_each(|level| level.obligations.clear());
        (self.origin, self.pushing) = (origin, None);
        self.start_over(1);
    }

    /// From now on no step leads into `cube`. The lemmas stay true.
    pub fn avoid(&mut self, cube: &[Lit]) {
        self.sat.clauses().add(cube.iter().map(|&lit| !placed(&self.sides.far, lit)));
    }

    fn load(&mut self, system: &System) {
        if self.levels.is_empty() {
            *self.sat.clauses() = system.clauses.clone();
            self.add_level();
            self.add_level();
            self.start_over(1);
        }
    }

    pub fn frontier(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    /// The same as [`Ic3::step`], for a search between the system's own two ends.
    pub fn advance(&mut self, store: &mut Store, system: &System, budget: &Budget) -> Limited<Option<Reached>> {
        Ok(match self.step(system, budget)? {
            None => None,
            Some(Outcome::Steps(steps)) => Some(Reached::Path(Trace { path: self.path(steps), loop_start: None })),
            Some(Outcome::Closed(cubes)) => {
                let cubes: Vec<&Cube> = cubes.iter().collect();
                self.verify(system, &cubes, &budget.rest())?;
                let invariant = system.invariant(store, &cubes, self.direction == Direction::Forward);
                Some(Reached::Never(Proof::Invariant(invariant)))
            }
        })
    }

    /// Handles one obligation or one lemma.
    pub fn step(&mut self, system: &System, budget: &Budget) -> Limited<Option<Outcome>> {
        self.load(system);
        if let Some((level, stayed)) = self.pushing {
            let Some(level) = self.push_lemma(level, stayed, budget)? else { return Ok(None) };
            let lemmas = self.levels.drain(level + 1..).flat_map(|level| level.lemmas);
            return Ok(Some(Outcome::Closed(lemmas.map(|lemma| lemma.cube).collect())));
        }
        match self.levels.iter().position(|level| !level.obligations.is_empty()) {
            Some(level) => Ok(self.block(system, level, budget)?.map(Outcome::Steps)),
            None => {
                self.add_level();
                self.pushing = Some((1, 0));
                Ok(None)
            }
        }
    }

    /// Proves the result again on a new solver, so that it does not rest on the cores that the lemmas came from.
    fn verify(&self, system: &System, cubes: &[&Cube], budget: &Budget) -> Limited<()> {
        let mut sat = Sat::default();
        *sat.clauses() = system.clauses.clone();
        cubes.iter().for_each(|cube| sat.clauses().add(cube.iter().map(|&lit| !placed(&self.sides.far, lit))));
        let mut holds = cubes.iter().any(|cube| is_subset(cube, &self.origin));
        for cube in cubes {
            let inside: Vec<Lit> = cube.iter().map(|&lit| placed(&self.sides.near, lit)).collect();
            holds &= self.conflict_with_goal(cube).is_some() && !sat.solve(&inside, budget)?;
        }
        debug_assert!(holds, "IC3 ends with an inductive invariant");
        if holds { Ok(()) } else { Err(Stop::GaveUp("IC3's invariant failed its check; please report this".into())) }
    }

    fn add_level(&mut self) {
        let switch = self.sat.clauses().fresh();
        if let [_, .., below] = &self.levels[..] {
            self.sat.clauses().add([!below.switch, switch]);
        }
        self.levels.push(Level { switch, lemmas: Vec::new(), obligations: Vec::new() });
    }

    fn start_over(&mut self, level: usize) {
        self.trail = vec![Reach { step: Step { model: Vec::new(), cube: self.origin.clone() }, parent: None }];
        self.levels[level].obligations.push(0);
    }

    /// Works on the newest obligation of `level`. It stays queued until it is blocked.
    fn block(&mut self, system: &System, level: usize, budget: &Budget) -> Limited<Option<Vec<Step>>> {
        let Some(&index) = self.levels[level].obligations.last() else { return Ok(None) };
        let cube = self.trail[index].step.cube.clone();
        let known = (level..self.levels.len())
            .rev()
            .find(|&at| self.levels[at].lemmas.iter().any(|lemma| is_subset(&lemma.cube, &cube)));
        let blocked_at = match known {
            Some(at) => at,
            None if self.steps_into(&cube, level - 1, budget)? => return self.follow(system, index, level, budget),
            None => self.learn(&cube, level, budget)?,
        };
        self.levels[level].obligations.pop();
        // Trying again further from the goal is what finds words longer than the frontier.
        if let Some(above) = self.levels.get_mut(blocked_at + 1) {
            above.obligations.push(index);
        }
        Ok(None)
    }

    /// Whether some state of `cube` has a step into frame `level`.
    fn steps_into(&mut self, cube: &[Lit], level: usize, budget: &Budget) -> Limited<bool> {
        self.sat.solve(&self.assumptions(cube, level), budget)
    }

    fn assumptions(&self, cube: &[Lit], level: usize) -> Vec<Lit> {
        let mut assumptions: Vec<Lit> = match level {
            0 => self.goal.iter().map(|&lit| placed(&self.sides.far, lit)).collect(),
            _ => vec![self.levels[level].switch],
        };
        let mut by_activity = cube.to_vec();
        by_activity.sort_by(|left, right| self.activity[right.index()].total_cmp(&self.activity[left.index()]));
        assumptions.extend(by_activity.into_iter().map(|lit| placed(&self.sides.near, lit)));
        assumptions
    }

    /// Queues the successor that the solver has just found, widened to all that the same step allows.
    fn follow(&mut self, system: &System, parent: usize, level: usize, budget: &Budget) -> Limited<Option<Vec<Step>>> {
        let source = &self.trail[parent].step.cube;
        let widen = |model| self.sides.widen(system, source, model);
        let assumptions = self.thrift.is_some().then(|| self.assumptions(source, level - 1));
        let step = match self.thrift.as_mut().zip(assumptions) {
            Some((thrift, assumptions)) => thrift.lightest(&mut self.sat, &assumptions, &self.sides, widen, budget)?,
            None => widen(self.sat.model()),
        };
        let arrives = self.conflict_with_goal(&step.cube).is_none();
        if self.trail.len() * (step.model.len() + 4 * step.cube.len()) > MAX_TRAIL_BYTES {
            return Err(Stop::TooLarge("the paths of IC3"));
        }
        self.trail.push(Reach { step, parent: Some(parent) });
        if !arrives {
            self.levels[level - 1].obligations.push(self.trail.len() - 1);
            return Ok(None);
        }
        let way_back = std::iter::successors(self.trail.last(), |reach| Some(&self.trail[reach.parent?]));
        let mut steps: Vec<Step> = way_back.map(|reach| reach.step.clone()).collect();
        steps.pop();
        steps.reverse();
        Ok(Some(steps))
    }

    fn conflict_with_goal(&self, cube: &[Lit]) -> Option<Lit> {
        cube.iter().copied().find(|&lit| self.goal.binary_search(&!lit).is_ok())
    }

    /// The part of `cube` that the last refutation used, still apart from the goal.
    fn core_of(&self, cube: &[Lit]) -> Cube {
        let mut core = self.sat.core().to_vec();
        core.sort_unstable();
        let is_used = |&lit: &Lit| core.binary_search(&placed(&self.sides.near, lit)).is_ok();
        let used: Cube = cube.iter().copied().filter(is_used).collect();
        match self.conflict_with_goal(&used) {
            Some(_) => used,
            None => {
                cube.iter().copied().filter(|lit| is_used(lit) || Some(*lit) == self.conflict_with_goal(cube)).collect()
            }
        }
    }

    /// Adds a lemma for a cube just refuted at `level`, and returns the level at which it holds.
    fn learn(&mut self, cube: &[Lit], mut level: usize, budget: &Budget) -> Limited<usize> {
        let mut lemma = self.core_of(cube);
        let mut candidates = lemma.clone();
        candidates.sort_by(|left, right| self.activity[left.index()].total_cmp(&self.activity[right.index()]));
        let mut failures = 0;
        for candidate in candidates {
            let smaller: Cube = lemma.iter().copied().filter(|&lit| lit != candidate).collect();
            if failures >= DROP_FAILURES || smaller.len() == lemma.len() || self.conflict_with_goal(&smaller).is_none()
            {
                continue;
            }
            if self.steps_into(&smaller, level - 1, budget)? {
                failures += 1;
            } else {
                (lemma, failures) = (self.core_of(&smaller), 0);
            }
        }
        self.activity.iter_mut().for_each(|activity| *activity *= 0.99);
        lemma.iter().for_each(|lit| self.activity[lit.index()] += 1.0);
        self.add_lemma(lemma.clone(), level);
        while level < self.frontier() && !self.steps_into(&lemma, level, budget)? {
            level += 1;
            lemma = self.core_of(&lemma);
            self.add_lemma(lemma.clone(), level);
        }
        Ok(level)
    }

    fn add_lemma(&mut self, cube: Cube, level: usize) {
        for below in &mut self.levels[..=level] {
            below.lemmas.retain(|lemma| !is_subset(&cube, &lemma.cube));
        }
        self.sat
            .clauses()
            .add(cube.iter().map(|&lit| !placed(&self.sides.far, lit)).chain([!self.levels[level].switch]));
        self.levels[level].lemmas.push(Lemma { cube, obstacle: None });
    }

    /// Tries to raise one lemma. Returns the level if it has none left.
    fn push_lemma(&mut self, level: usize, stayed: usize, budget: &Budget) -> Limited<Option<usize>> {
        let Some(lemma) = self.levels[level].lemmas.get(stayed) else {
            if self.levels[level].lemmas.is_empty() {
                return Ok(Some(level));
            }
            self.pushing = (level + 1 < self.frontier()).then_some((level + 1, 0));
            if self.pushing.is_none() {
                self.start_over(self.frontier());
            }
            return Ok(None);
        };
        let is_in_frame = |state: &Vec<bool>| {
            !self.levels[level..]
                .iter()
                .flat_map(|level| &level.lemmas)
                .any(|lemma| lemma.cube.iter().all(|&lit| is_true(state, lit)))
        };
        if !lemma.obstacle.as_ref().is_some_and(is_in_frame) {
            let cube = lemma.cube.clone();
            if !self.steps_into(&cube, level, budget)? {
                self.add_lemma(self.core_of(&cube), level + 1);
                return Ok(None);
            }
            let model = self.sat.model();
            self.levels[level].lemmas[stayed].obstacle =
                Some(self.sides.far.iter().map(|&lit| is_true(&model, lit)).collect());
        }
        self.pushing = Some((level, stayed + 1));
        Ok(None)
    }

    /// Each step is made to end in the state that the following one starts from, and the last in the goal.
    fn path(&self, steps: Vec<Step>) -> Path {
        let mut path: Path = Vec::new();
        for Step { mut model, .. } in steps.into_iter().rev() {
            match path.last() {
                Some(following) => self.sides.join(&mut model, following),
                None => self.goal.iter().for_each(|lit| model[self.sides.far[lit.index()].index()] = lit.is_positive()),
            }
            path.push(model);
        }
        if self.direction == Direction::Forward {
            path.reverse();
        }
        path
    }
}
