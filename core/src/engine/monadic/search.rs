//! Explores abstract states lazily, one successor at a time, and drops those that another subsumes.

use super::coreachable::Coreachable;
use super::glue::Element;
use super::monadize::monadize;
use super::phase::{Choice, Phase};
use super::sets::Sets;
use super::vocabulary::Vocabulary;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{FEW_ABSTRACT_STATES, MAX_ABSTRACT_STATES};
use crate::engine::role::{Role, Roles};
use crate::logic::{Expr, Map, Op, Store};
use crate::model::Automaton;
use crate::solving::{Bdd, Bdds, Lit};
use std::collections::VecDeque;

/// Steps recorded for display.
const MAX_STEPS_KEPT: usize = 2000;

pub const INIT: usize = 0;
pub const TRANS: usize = 1;
pub const ACCEPT: usize = 2;

/// A choice with the sets that it gives rise to.
#[derive(Clone)]
pub struct Step {
    pub choice: Choice,
    /// By sort, what every element must do.
    pub relations: Vec<Bdd>,
    /// What some element of a sort must do besides.
    pub demands: Vec<(usize, Bdd)>,
}

pub struct State {
    pub sets: Sets,
    /// The state before, and the step from it. State 0 stands before the initial states.
    pub from: Option<(usize, Step)>,
    pub is_subsumed: bool,
    /// Switches on the clauses that exclude the choices already made here.
    switch: Option<Lit>,
}

pub enum Outcome {
    Ongoing,
    Accepted,
    Exhausted,
}

pub struct TypeSearch {
    pub bdds: Bdds,
    pub vocabulary: Vocabulary,
    pub roles: Roles,
    pub phases: [Phase; 3],
    pub states: Vec<State>,
    /// From, to, and the sentences that were chosen freely.
    pub steps: Vec<(usize, usize, Vec<Expr>)>,
    /// The last state, and how it accepts.
    pub acceptance: Option<(usize, Step)>,
    /// By sort, the elements of the run that was made of the accepting path.
    pub glued: Vec<Vec<Element>>,
    pub coreachable: Option<Coreachable>,
    queue: VecDeque<usize>,
    goes_deep: bool,
    conjunctions: Map<Vec<Bdd>, Bdd>,
    images: Map<(Bdd, Bdd), Bdd>,
}

impl State {
    fn is_initial(&self) -> bool {
        matches!(self.from, Some((0, _)))
    }
}

impl TypeSearch {
    pub fn new(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<TypeSearch> {
        let (conditions, roles) = (monadize(store, automaton, budget)?, Roles::new(automaton));
        let (vocabulary, bdds) = Vocabulary::new(store, &conditions, &roles, budget)?;
        let sets =
            Sets { control: Vec::new(), general: vec![Bdd::TRUE; vocabulary.sorts.len()], witnesses: Vec::new() };
        let states = vec![State { sets, from: None, is_subsumed: false, switch: None }];
        let phases = conditions.map(|condition| Phase::new(store, condition, &roles));
        let (steps, conjunctions, images) = Default::default();
        Ok(TypeSearch {
            bdds,
            vocabulary,
            roles,
            phases,
            states,
            steps,
            acceptance: None,
            glued: Vec::new(),
            coreachable: None,
            queue: [0].into(),
            goes_deep: true,
            conjunctions,
            images,
        })
    }

    /// Tries one more choice at one state. Turns alternate between the newest state, which finds long words, and the
    /// oldest, which finds short ones and large sets.
    pub fn advance(&mut self, store: &mut Store, budget: &Budget) -> Limited<Outcome> {
        self.bdds.set_budget(budget);
        if self.states.len() > FEW_ABSTRACT_STATES
            && !self.coreachable.as_ref().is_some_and(|coreachable| coreachable.is_complete)
        {
            self.widen_coreachable(store)?;
        }
        let Some(&source) = (if self.goes_deep { self.queue.back() } else { self.queue.front() }) else {
            return Ok(Outcome::Exhausted);
        };
        let phase = if source == 0 { INIT } else { TRANS };
        let sets = self.states[source].sets.clone();
        let switch = *self.states[source].switch.get_or_insert_with(|| self.phases[phase].sat.clauses().fresh());
        let successor =
            if self.states[source].is_subsumed { None } else { self.successor(store, phase, &sets, switch, budget)? };
        let Some((step, target)) = successor else {
            self.phases[phase].sat.clauses().add([!switch]);
            _ = if self.goes_deep { self.queue.pop_back() } else { self.queue.pop_front() };
            return Ok(Outcome::Ongoing);
        };
        let subsumer = self.subsumer(&target, phase)?;
        let acceptance =
            if phase == TRANS && subsumer.is_none() { self.accepts(store, &target, budget)? } else { None };
        let subsumed = if subsumer.is_none() { self.subsumed_by(&target, phase)? } else { Vec::new() };
        let covering = subsumer.map_or(&target, |index| &self.states[index].sets).clone();
        let exclusion = self.exclusion_within(store, phase, &sets, &step.choice, &covering)?;

        // Nothing below can run out of time, so a choice is excluded only once it is recorded.
        self.phases[phase].sat.clauses().add(exclusion.into_iter().chain([!switch]));
        if self.steps.len() < MAX_STEPS_KEPT {
            let chosen =
                step.choice.sentences.iter().copied().filter(|&sentence| !self.phases[phase].is_forced(sentence));
            let letter =
                step.choice.literals.iter().copied().filter(|&literal| self.roles.of(store, literal) == Role::Input);
            self.steps.push((source, subsumer.unwrap_or(self.states.len()), chosen.chain(letter).collect()));
        }
        if subsumer.is_none() {
            subsumed.into_iter().for_each(|index| self.states[index].is_subsumed = true);
            self.queue.push_back(self.states.len());
            self.states.push(State { sets: target, from: Some((source, step)), is_subsumed: false, switch: None });
        }
        self.goes_deep = !self.goes_deep;
        self.acceptance = acceptance.map(|step| (self.states.len() - 1, step));
        match self.acceptance {
            Some(_) => Ok(Outcome::Accepted),
            None if self.states.len() > MAX_ABSTRACT_STATES => Err(Stop::TooLarge("the abstract states")),
            None => Ok(Outcome::Ongoing),
        }
    }

    pub fn carries_over(&self, store: &Store, literal: Expr) -> bool {
        matches!(self.roles.of(store, literal), Role::Next | Role::Rigid)
    }

    fn accepts(&mut self, store: &mut Store, sets: &Sets, budget: &Budget) -> Limited<Option<Step>> {
        let switch = self.phases[ACCEPT].sat.clauses().fresh();
        let found = self.successor(store, ACCEPT, sets, switch, budget);
        self.phases[ACCEPT].sat.clauses().add([!switch]);
        Ok(found?.map(|(step, _)| step))
    }

    /// The next choice that leaves no set empty. Those that do are excluded on the way.
    fn successor(
        &mut self,
        store: &mut Store,
        phase: usize,
        sets: &Sets,
        switch: Lit,
        budget: &Budget,
    ) -> Limited<Option<(Step, Sets)>> {
        let control = sets.control.iter().filter_map(|&literal| self.phases[phase].lit(store, literal));
        let assumptions: Vec<Lit> = control.chain([switch]).collect();
        let coreachable = self.coreachable.as_ref().filter(|coreachable| coreachable.is_complete && phase == TRANS);
        let watched = coreachable.map_or(Vec::new(), |coreachable| coreachable.ending.clone());
        while let Some(choice) = self.phases[phase].choose(store, &self.roles, &assumptions, &watched, budget)? {
            let step = self.step(store, phase, choice)?;
            let Some(mut target) = self.image(sets, &step)? else {
                self.exclude_failure(store, phase, sets, &step.choice, switch)?;
                continue;
            };
            let kept = sets.control.iter().filter(|&&literal| self.roles.of(store, literal) == Role::Rigid);
            let next: Vec<Expr> = step
                .choice
                .literals
                .iter()
                .filter(|&&literal| self.carries_over(store, literal))
                .chain(kept)
                .copied()
                .collect();
            target.control = next.into_iter().map(|literal| store.unprimed(literal)).collect();
            target.control.sort_unstable();
            target.control.dedup();
            target.drop_redundant_witnesses(&mut self.bdds)?;
            return Ok(Some((step, target)));
        }
        Ok(None)
    }

    pub fn step(&mut self, store: &Store, phase: usize, choice: Choice) -> Limited<Step> {
        let (mut universals, mut demands) = (vec![Vec::new(); self.vocabulary.sorts.len()], Vec::new());
        for &sentence in &choice.sentences {
            let body = self.phases[phase].body(store, &self.vocabulary, &mut self.bdds, sentence, &choice.denied)?;
            let sort = self.vocabulary.sort_index(store, sentence);
            if let Op::Forall(_) = store.op(sentence) {
                universals[sort].push(body)
            } else {
                demands.push((sort, body))
            }
        }
        for (sort, bodies) in universals.iter_mut().enumerate() {
            bodies.push(self.confinement(phase, sort, &choice.denied)?);
        }
        let relations = universals.into_iter().map(|bodies| self.conjunction(bodies)).collect::<Limited<_>>()?;
        Ok(Step { choice, relations, demands })
    }

    fn conjunction(&mut self, mut bodies: Vec<Bdd>) -> Limited<Bdd> {
        bodies.sort_unstable();
        if let Some(&known) = self.conjunctions.get(&bodies) {
            return Ok(known);
        }
        let all = self.bdds.all(bodies.clone())?;
        Ok(*self.conjunctions.entry(bodies).or_insert(all))
    }

    /// The sets after `step`, without their control, or `None` if one is empty.
    pub fn image(&mut self, sets: &Sets, step: &Step) -> Limited<Option<Sets>> {
        let mut sources: Vec<(usize, Bdd)> =
            sets.general.iter().copied().enumerate().chain(sets.witnesses.iter().copied()).collect();
        for &(sort, demand) in &step.demands {
            sources.push((sort, self.bdds.and(sets.general[sort], demand)?));
        }
        for (sort, set) in &mut sources {
            let key = (*set, step.relations[*sort]);
            *set = match self.images.get(&key) {
                Some(&known) => known,
                None => self.bdds.product(key.0, key.1, self.vocabulary.after)?,
            };
            self.images.insert(key, *set);
            if *set == Bdd::FALSE {
                return Ok(None);
            }
        }
        let witnesses = sources.split_off(sets.general.len());
        Ok(Some(Sets { control: Vec::new(), general: sources.into_iter().map(|(_, set)| set).collect(), witnesses }))
    }

    /// An initial state subsumes only initial ones, since it is not tested for acceptance.
    fn subsumer(&mut self, sets: &Sets, phase: usize) -> Limited<Option<usize>> {
        for (index, state) in self.states.iter().enumerate().skip(1).rev() {
            let is_eligible = !state.is_subsumed && (phase == INIT || !state.is_initial());
            if is_eligible && state.sets.subsumes(sets, &mut self.bdds)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn subsumed_by(&mut self, sets: &Sets, phase: usize) -> Limited<Vec<usize>> {
        let mut subsumed = Vec::new();
        for (index, state) in self.states.iter().enumerate().skip(1) {
            subsumed.extend(
                (!state.is_subsumed
                    && (phase == TRANS || state.is_initial())
                    && sets.subsumes(&state.sets, &mut self.bdds)?)
                .then_some(index),
            );
        }
        Ok(subsumed)
    }
}
