//! One engine at work on one problem.

use super::description::{Description, Schedule, Trait};
use super::turns::Share;
use super::{Context, Engine, Problem, Progress};
use crate::EngineStats;
use crate::budget::{Budget, Limited, Stop};
use crate::config;
use crate::logic::{Expr, Portable, Store};
use crate::model::Automaton;
use crate::report::Exploration;
use crate::solving::Oracle;

/// What the engines tell each other.
#[derive(Default)]
pub struct Shared {
    pub lengths_refuted: usize,
    pub lemmas: Vec<Portable>,
}

pub struct Worker {
    pub description: &'static Description,
    pub schedule: Schedule,
    pub share: Share,
    pub waits_for_z3: bool,
    pub is_retired: bool,
    /// A copy of the common store, from its first turn on. An engine without rivals needs none.
    pub store: Option<Store>,
    pub oracle: Oracle,
    /// Those that the engine was started with.
    pub lemmas: Vec<Expr>,
    pub sizes_refuted: usize,
    running: Option<(Box<dyn Engine>, Automaton)>,
    stats: EngineStats,
}

impl Worker {
    /// `patience` is the first limit on a single call.
    pub fn new(description: &'static Description, schedule: Schedule, patience: f64) -> Worker {
        let delay = if description.has(Trait::StartsLate) { config::PROVERS_WAIT } else { 0.0 };
        Worker {
            description,
            schedule,
            share: Share::new(schedule.weight, patience).after(delay),
            waits_for_z3: false,
            is_retired: false,
            store: None,
            oracle: Oracle::default(),
            lemmas: Vec::new(),
            sizes_refuted: 0,
            running: None,
            stats: EngineStats { engine: description.name.into(), ..EngineStats::default() },
        }
    }

    pub fn take_turn(
        &mut self,
        common: &mut Store,
        problem: &Problem,
        shared: &mut Shared,
        budget: &Budget,
    ) -> Limited<Progress> {
        let Worker { description, share, store, oracle, lemmas, running, stats, .. } = self;
        let store = store.as_mut().unwrap_or(common);
        let (started, calls) = (budget.now(), budget.calls());
        let result = share.take_turn(budget, |budget| {
            let lengths_refuted = &mut shared.lengths_refuted;
            let (engine, automaton) = match running {
                Some(running) => running,
                None => {
                    if description.has(Trait::TakesLemmas) {
                        *lemmas = shared.lemmas.iter().map(|lemma| store.import(lemma)).collect();
                    }
                    let trans = store.and(lemmas.iter().copied().chain([problem.automaton.trans]));
                    let automaton = Automaton { trans, ..problem.automaton.clone() };
                    let mut context =
                        Context { store, oracle, problem, automaton: &automaton, budget, lengths_refuted };
                    running.insert(((description.start)(&mut context)?, automaton))
                }
            };
            match engine.advance(&mut Context { store, oracle, problem, automaton, budget, lengths_refuted })? {
                Progress::Ongoing => Ok(None),
                progress => Ok(Some(progress)),
            }
        });
        if let Some((engine, _)) = running {
            self.sizes_refuted = engine.sizes_refuted();
        }
        stats.turns += 1;
        stats.seconds += budget.now() - started;
        stats.sat_calls += budget.calls().sat - calls.sat;
        stats.smt_calls += budget.calls().smt - calls.smt;
        stats.lemmas += usize::from(matches!(result, Ok(Some(Progress::Lemma(_)))));
        Ok(result?.unwrap_or(Progress::Ongoing))
    }

    /// Frees its memory and its z3, and keeps how far it came.
    pub fn retire(&mut self, stop: &Stop) {
        (self.stats.progress, self.stats.stopped) = (self.status(), Some(stop.to_string()));
        (self.is_retired, self.running, self.store, self.oracle) = (true, None, None, Oracle::default());
    }

    pub fn start_again(&mut self) {
        (self.is_retired, self.running, self.stats.stopped) = (false, None, None);
    }

    /// The method that produced the last result.
    pub fn method(&self) -> &'static str {
        self.running.as_ref().map_or("", |(engine, _)| engine.name())
    }

    pub fn status(&self) -> String {
        self.running.as_ref().map_or(String::new(), |(engine, _)| engine.status())
    }

    pub fn exploration(&mut self, common: &mut Store) -> Option<Exploration> {
        self.running.as_ref()?.0.exploration(self.store.as_mut().unwrap_or(common))
    }

    pub fn stats(&self) -> EngineStats {
        let progress = if self.is_retired { self.stats.progress.clone() } else { self.status() };
        EngineStats { progress, ..self.stats.clone() }
    }
}
