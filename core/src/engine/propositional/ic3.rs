//! IC3, also called PDR (Bradley, 2011; Eén, Mishchenko and Brayton, 2011), in either direction.
//!
//! The search follows real paths from an *origin* cube towards a *goal* cube. Frame `i` holds every state from which
//! the goal is at most `i` steps away, so a lemma of level `i` is a cube that cannot get there so soon. When two frames
//! agree, their lemmas are closed under steps and hold the origin, so no path exists.

use super::Reached;
use super::system::{Cube, Path, System};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{DROP_FAILURES, MAX_TRAIL_BYTES};
use crate::logic::{Set, Store};
use crate::solving::{Lit, Sat, is_true};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the initial states: cubes are sets of obligations.
    Forward,
    /// From the accepting states.
    Backward,
}

pub struct Ic3 {
    pub direction: Direction,
    sat: Sat,
    /// For each latch, its variable on the side of the origin and on the side of the goal.
    near: Vec<Lit>,
    far: Vec<Lit>,
    /// For each variable of the system, the latch whose far side it is.
    latch_of: Vec<Option<u32>>,
    /// Literals of latches whose negations never occur on the near side: making them true never hurts a step.
    harmless: Cube,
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

/// Every state of `cube` is reached by the step `model` from a state of the parent's cube.
struct Reach {
    cube: Rc<Cube>,
    from: Option<(usize, Vec<bool>)>,
}

impl Ic3 {
    pub fn new(system: &System, direction: Direction) -> Ic3 {
        let mut sides = <[Vec<Lit>; 2]>::from(system.latches.values().map(|latch| (latch.now, latch.next)).unzip());
        let mut ends = [system.init.clone(), system.accept.clone()];
        if direction == Direction::Backward {
            sides.reverse();
            ends.reverse();
        }
        let ([near, far], [origin, goal]) = (sides, ends);
        let mut latch_of = vec![None; system.clauses.variables()];
        far.iter().enumerate().for_each(|(latch, lit)| latch_of[lit.index()] = Some(latch as u32));
        let occurring: Set<Lit> = system.circuit.literals().collect();
        let flexible =
            (0..near.len()).filter(|&latch| near[latch] != far[latch]).map(|latch| Lit::from_index(latch, true));
        let harmless = flexible
            .filter_map(|lit| [!lit, lit].into_iter().find(|&lit| !occurring.contains(&!placed(&near, lit))))
            .collect();
        let activity = vec![0.0; near.len()];
        Ic3 {
            direction,
            sat: Sat::default(),
            near,
            far,
            latch_of,
            harmless,
            origin,
            goal,
            levels: Vec::new(),
            pushing: None,
            activity,
            trail: Vec::new(),
        }
    }

    pub fn frontier(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    /// Handles one obligation or one lemma.
    pub fn advance(&mut self, store: &mut Store, system: &System, budget: &Budget) -> Limited<Option<Reached>> {
        if self.levels.is_empty() {
            *self.sat.clauses() = system.clauses.clone();
            self.add_level();
            self.add_level();
            self.start_over();
        }
        if let Some((level, stayed)) = self.pushing {
            let Some(level) = self.push_lemma(level, stayed, budget)? else { return Ok(None) };
            let cubes: Vec<&Cube> =
                self.levels[level..].iter().flat_map(|level| &level.lemmas).map(|lemma| &lemma.cube).collect();
            self.verify(system, &cubes, &budget.rest())?;
            return Ok(Some(Reached::Never(system.invariant(store, &cubes, self.direction == Direction::Forward))));
        }
        match self.levels.iter().position(|level| !level.obligations.is_empty()) {
            Some(level) => Ok(self.block(system, level, budget)?.map(Reached::Path)),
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
        cubes.iter().for_each(|cube| sat.clauses().add(cube.iter().map(|&lit| !placed(&self.far, lit))));
        let mut holds = cubes.iter().any(|cube| is_subset(cube, &self.origin));
        for cube in cubes {
            let inside: Vec<Lit> = cube.iter().map(|&lit| placed(&self.near, lit)).collect();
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

    fn start_over(&mut self) {
        self.trail = vec![Reach { cube: Rc::new(self.origin.clone()), from: None }];
        let frontier = self.frontier();
        self.levels[frontier].obligations.push(0);
    }

    /// Works on the newest obligation of `level`. It stays queued until it is blocked.
    fn block(&mut self, system: &System, level: usize, budget: &Budget) -> Limited<Option<Path>> {
        let Some(&index) = self.levels[level].obligations.last() else { return Ok(None) };
        let cube = self.trail[index].cube.clone();
        let known = (level..self.levels.len())
            .rev()
            .find(|&at| self.levels[at].lemmas.iter().any(|lemma| is_subset(&lemma.cube, &cube)));
        let blocked_at = match known {
            Some(at) => at,
            None if self.steps_into(&cube, level - 1, budget)? => return self.follow(system, index, level),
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
        let mut assumptions: Vec<Lit> = match level {
            0 => self.goal.iter().map(|&lit| placed(&self.far, lit)).collect(),
            _ => vec![self.levels[level].switch],
        };
        let mut by_activity = cube.to_vec();
        by_activity.sort_by(|left, right| self.activity[right.index()].total_cmp(&self.activity[left.index()]));
        assumptions.extend(by_activity.into_iter().map(|lit| placed(&self.near, lit)));
        self.sat.solve(&assumptions, budget)
    }

    /// Queues the successor that the solver has just found, widened to all that the same step allows.
    fn follow(&mut self, system: &System, parent: usize, level: usize) -> Limited<Option<Path>> {
        let mut model = self.sat.model();
        model.truncate(self.latch_of.len());
        for &lit in self.harmless.iter().filter(|&&lit| self.trail[parent].cube.binary_search(&!lit).is_err()) {
            model[self.near[lit.index()].index()] = lit.is_positive();
        }
        let needed = system.circuit.justify(&model, |lit| u32::from(self.latch_of[lit.index()].is_some()));
        let mut cube: Cube = needed
            .iter()
            .filter_map(|lit| Some(Lit::from_index(self.latch_of[lit.index()]? as usize, lit.is_positive())))
            .collect();
        cube.extend(self.trail[parent].cube.iter().filter(|lit| self.near[lit.index()] == self.far[lit.index()]));
        cube.sort_unstable();
        cube.dedup();
        let arrives = self.conflict_with_goal(&cube).is_none();
        if self.trail.len() * (model.len() + 4 * cube.len()) > MAX_TRAIL_BYTES {
            return Err(Stop::TooLarge("the paths of IC3"));
        }
        self.trail.push(Reach { cube: Rc::new(cube), from: Some((parent, model)) });
        if arrives {
            return Ok(Some(self.path()));
        }
        self.levels[level - 1].obligations.push(self.trail.len() - 1);
        Ok(None)
    }

    fn conflict_with_goal(&self, cube: &[Lit]) -> Option<Lit> {
        cube.iter().copied().find(|&lit| self.goal.binary_search(&!lit).is_ok())
    }

    /// The part of `cube` that the last refutation used, still apart from the goal.
    fn core_of(&self, cube: &[Lit]) -> Cube {
        let mut core = self.sat.core().to_vec();
        core.sort_unstable();
        let is_used = |&lit: &Lit| core.binary_search(&placed(&self.near, lit)).is_ok();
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
        self.sat.clauses().add(cube.iter().map(|&lit| !placed(&self.far, lit)).chain([!self.levels[level].switch]));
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
                self.start_over();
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
                Some(self.far.iter().map(|&lit| is_true(&model, lit)).collect());
        }
        self.pushing = Some((level, stayed + 1));
        Ok(None)
    }

    /// The steps to the newest cube, each made to end in the state that the following one starts from.
    fn path(&self) -> Path {
        let newest = self.trail.last().and_then(|reach| reach.from.as_ref());
        let mut path: Path = std::iter::successors(newest, |(parent, _)| self.trail[*parent].from.as_ref())
            .map(|(_, model)| model.clone())
            .collect();
        for &lit in &self.goal {
            path[0][self.far[lit.index()].index()] = lit.is_positive();
        }
        for step in 1..path.len() {
            for (near, far) in self.near.iter().zip(&self.far) {
                path[step][far.index()] = path[step - 1][near.index()];
            }
        }
        if self.direction == Direction::Forward {
            path.reverse();
        }
        path
    }
}

fn placed(side: &[Lit], lit: Lit) -> Lit {
    side[lit.index()] ^ lit.is_negative()
}

fn is_subset(small: &[Lit], large: &[Lit]) -> bool {
    small.len() <= large.len() && small.iter().all(|lit| large.binary_search(lit).is_ok())
}
