//! Runs a problem's engines in turns until one has an answer.

use super::description::{Standing, Trait};
use super::failure::Failures;
use super::turns::neediest;
use super::worker::{Shared, Worker};
use super::{Problem, Progress, Selection, no_word_up_to};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Certificate;
use crate::logic::{Expr, Store};
use crate::model::Word;
use crate::report::Exploration;
use crate::solving::Oracle;
use crate::{EngineStats, SolverError, config};

pub enum Finding {
    Word(Word),
    Empty(Certificate),
    Unknown(Stop),
}

pub struct Search {
    pub finding: Finding,
    pub engine: &'static str,
    pub exploration: Option<Exploration>,
    /// Engines that should be exact and whose word failed its replay.
    pub faults: Vec<&'static str>,
    pub stats: Vec<EngineStats>,
    pub refuted: Refuted,
}

/// Where there is known to be no word.
#[derive(Clone, Copy, Default)]
pub struct Refuted {
    /// Among those of up to this many steps, over any domains.
    pub steps: usize,
    /// Among those over domains of up to this many elements, of any length.
    pub elements: usize,
}

/// Turns an engine's word into the one to show, or rejects it.
pub type Confirm<'a> = &'a mut dyn FnMut(&mut Store, &mut Oracle, Word) -> Limited<Option<Word>>;

pub(super) struct Portfolio {
    /// Once an engine has answered, its own, which extends the one given.
    pub store: Store,
    problem: Problem,
    /// Whether it works for another engine, so that its progress means nothing to the user and no word is replayed.
    pub is_inner: bool,
    workers: Vec<Worker>,
    shared: Shared,
    budget: Budget,
    /// When z3 may start although an engine that only searches is still at work.
    head_start_end: f64,
    reported: f64,
    failures: Failures,
    faults: Vec<&'static str>,
}

/// On an answer, `store` becomes that of the engine that gave it, which extends the one given.
pub fn search(
    store: &mut Store,
    problem: &Problem,
    engines: Selection,
    budget: &Budget,
    explore: bool,
    confirm: Confirm,
) -> Search {
    let (mut portfolio, mut exploration) =
        (Portfolio::new(std::mem::take(store), problem.clone(), engines, budget), None);
    let search = loop {
        let Some(index) = portfolio.next() else {
            if explore && exploration.is_none() {
                exploration = portfolio.exploration(false);
            }
            break portfolio.give_up();
        };
        let Some(outcome) = portfolio.work(index, confirm).transpose() else { continue };
        let explores = portfolio.workers[index].description.has(Trait::Explores);
        if explore && exploration.is_none() && (outcome.is_ok() || explores) {
            exploration = portfolio.exploration(!explores);
        }
        match outcome {
            Ok(finding) => break portfolio.conclude(finding, index),
            Err(stop) => portfolio.retire(index, stop),
        }
    };
    *store = portfolio.store;
    Search { exploration, ..search }
}

impl Portfolio {
    pub fn new(mut store: Store, problem: Problem, Selection { engines, profile }: Selection, budget: &Budget) -> Self {
        let mut loading = f64::INFINITY;
        if engines.len() > 1 {
            store.share();
            loading = store.nodes_under(&problem.automaton.conditions()).len() as f64 * config::SECONDS_PER_NODE;
        }
        let patience = config::ENGINE_PATIENCE + loading;
        let is_worth_waiting = budget.host().must_load_solver() && profile.is_open_and_relational();
        let alone = if is_worth_waiting { config::HEAD_START_BEFORE_DOWNLOAD } else { config::HEAD_START };
        let head_start = (alone + 3.0 * loading).min(budget.seconds_left() / 3.0);
        Portfolio {
            store,
            problem,
            is_inner: false,
            workers: engines.into_iter().map(|(engine, schedule)| Worker::new(engine, schedule, patience)).collect(),
            shared: Shared::default(),
            budget: budget.clone(),
            head_start_end: budget.now() + head_start,
            reported: budget.now(),
            failures: Failures::default(),
            faults: Vec::new(),
        }
    }

    /// One turn of a search whose words are not replayed.
    pub fn advance(&mut self) -> Option<Search> {
        let Some(index) = self.next() else { return Some(self.give_up()) };
        match self.work(index, &mut |_, _, word| Ok(Some(word))) {
            Ok(finding) => return Some(self.conclude(finding?, index)),
            Err(stop) => self.retire(index, stop),
        }
        None
    }

    fn holds_z3_back(&self) -> bool {
        let is_early = !self.budget.smt_used() && self.budget.now() < self.head_start_end;
        let insists = |worker: &Worker| match worker.schedule.standing {
            Standing::Decides => true,
            Standing::Searches | Standing::SearchesAll => is_early,
            Standing::Helps => false,
        };
        self.workers.iter().any(|worker| !worker.is_retired && !worker.waits_for_z3 && insists(worker))
    }

    /// The worker whose turn it is.
    fn next(&mut self) -> Option<usize> {
        self.budget.check_time().ok()?;
        if !self.is_inner {
            self.tell_progress();
        }
        let holds_back = self.holds_z3_back();
        let ready = self.workers.iter().enumerate().filter(|(_, it)| !(it.is_retired || holds_back && it.waits_for_z3));
        neediest(ready.map(|(index, worker)| (index, &worker.share)))
    }

    fn tell_progress(&mut self) {
        self.budget.host().reached(&|| self.how_far());
        if self.budget.now() - self.reported > config::PROGRESS_INTERVAL {
            self.reported = self.budget.now();
            self.budget.progress(&self.how_far());
        }
    }

    /// The lengths that were refuted stay known after their engine has retired.
    fn how_far(&self) -> String {
        let mut clauses: Vec<String> = self.workers.iter().map(Worker::status).collect();
        if !clauses.iter().any(|clause| clause.starts_with("no word")) {
            clauses.insert(0, no_word_up_to(self.shared.lengths_refuted));
        }
        clauses.retain(|clause| !clause.is_empty());
        clauses.join("; ")
    }

    fn turn(&mut self, index: usize) -> Limited<Progress> {
        let (holds_back, has_rivals) = (self.holds_z3_back(), self.workers.len() > 1);
        let budget = if holds_back { self.budget.without_smt() } else { self.budget.clone() };
        let worker = &mut self.workers[index];
        if has_rivals && worker.store.is_none() {
            worker.store = Some(self.store.clone());
        }
        match worker.take_turn(&mut self.store, &self.problem, &mut self.shared, &budget) {
            Err(Stop::Solver(SolverError::Unavailable(_))) if holds_back => {
                worker.waits_for_z3 = true;
                Ok(Progress::Ongoing)
            }
            result => result,
        }
    }

    /// One turn, and what comes of it.
    fn work(&mut self, index: usize, confirm: Confirm) -> Limited<Option<Finding>> {
        let (word, should_replay) = match self.turn(index)? {
            Progress::Ongoing => return Ok(None),
            Progress::Lemma(lemma) => {
                self.pass_on(index, lemma);
                return Ok(None);
            }
            Progress::Empty(certificate) => {
                let lemmas = [&self.workers[index].lemmas[..], &certificate.lemmas].concat();
                return Ok(Some(Finding::Empty(Certificate { lemmas, ..certificate })));
            }
            Progress::Found(word) => (word, true),
            Progress::Proposed(_) if self.is_inner => return Err(Stop::GaveUp("the abstraction has a run".into())),
            Progress::Proposed(word) => (word, false),
        };
        let worker = &mut self.workers[index];
        match confirm(worker.store.as_mut().unwrap_or(&mut self.store), &mut worker.oracle, word)? {
            Some(word) => Ok(Some(Finding::Word(word))),
            None if should_replay => {
                self.faults.push(worker.method());
                Err(Stop::GaveUp("the word that was found failed its replay".into()))
            }
            None => Err(Stop::GaveUp("the abstraction has a word that the problem lacks".into())),
        }
    }

    fn pass_on(&mut self, author: usize, lemma: Expr) {
        let Some(store) = &self.workers[author].store else { return };
        let is_common = store.symbols(&[lemma]).iter().all(|symbol| symbol.index() < self.store.symbol_count());
        if !is_common {
            return;
        }
        self.shared.lemmas.push(store.export(lemma));
        for (index, worker) in self.workers.iter_mut().enumerate() {
            if index != author && worker.description.has(Trait::TakesLemmas) {
                worker.start_again();
            }
        }
    }

    fn retire(&mut self, index: usize, mut stop: Stop) {
        if stop == Stop::Timeout && self.budget.check_time().is_ok() {
            // The check has time left, so this was z3's own limit on one call, as in a replay.
            stop = Stop::GaveUp("z3 did not finish; try a simpler formula".into());
        }
        self.failures.record(&stop, self.workers[index].schedule.standing);
        if stop.ends_the_check() {
            self.budget = self.budget.turn(0.0);
            return;
        }
        if let Stop::Bound(_) = stop {
            self.budget = self.budget.turn(config::GRACE_AFTER_BOUND);
        }
        self.workers[index].retire(&stop);
    }

    /// The abstract states of the engine that has some. If another engine has answered, it first gets time to `finish`.
    fn exploration(&mut self, finish: bool) -> Option<Exploration> {
        let index = self.workers.iter().position(|it| !it.is_retired && it.description.has(Trait::Explores))?;
        if finish {
            self.budget = self.budget.part(config::EXPLORING_TIME).without_smt();
            while self.budget.check_time().is_ok() && matches!(self.turn(index), Ok(Progress::Ongoing)) {}
        }
        self.workers[index].exploration(&mut self.store)
    }

    fn conclude(&mut self, finding: Finding, winner: usize) -> Search {
        if let Some(store) = self.workers[winner].store.take() {
            self.store = store;
        }
        let (engine, stats) = (self.workers[winner].method(), self.workers.iter().map(Worker::stats).collect());
        Search { finding, engine, exploration: None, faults: self.faults.clone(), stats, refuted: Refuted::default() }
    }

    fn give_up(&mut self) -> Search {
        let (how_far, stats) = (self.how_far(), self.workers.iter().map(Worker::stats).collect());
        let elements = self.workers.iter().map(|worker| worker.sizes_refuted).max().unwrap_or(0);
        let refuted = Refuted { steps: self.shared.lengths_refuted, elements };
        let reason = std::mem::take(&mut self.failures).reason(self.budget.check_time().is_err(), &how_far);
        Search {
            finding: Finding::Unknown(reason),
            engine: "",
            exploration: None,
            faults: self.faults.clone(),
            stats,
            refuted,
        }
    }
}
