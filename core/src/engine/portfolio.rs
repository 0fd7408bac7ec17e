//! Runs a problem's engines in turns until one has an answer.

use super::line_up::{Method, Seat, Standing};
use super::turns::{Share, neediest};
use super::{Certificate, Context, Engine, Problem, Progress};
use crate::SolverError;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::Store;
use crate::model::Word;
use crate::report::Exploration;
use crate::solving::Oracle;

/// Seconds that the core has to itself before z3 is started or downloaded.
const HEAD_START: f64 = 0.3;
/// The first limit, in seconds, on a single call of an engine that has rivals.
const PATIENCE: f64 = 0.1;
/// Both are longer by this for each node of the automaton, or no engine would get through a large one.
const SECONDS_PER_NODE: f64 = 5e-6;
/// Most words are found sooner than the provers' own z3s have started.
const PROVERS_WAIT: f64 = 0.05;
/// Seconds left to the provers once the search has reached the user's bound.
const GRACE_AFTER_BOUND: f64 = 2.0;
/// Seconds for the type abstraction to finish, for display, after another engine has answered.
const EXPLORING_TIME: f64 = 2.0;
const PROGRESS_INTERVAL: f64 = 0.25;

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
}

struct Entrant {
    seat: Seat,
    share: Share,
    waits_for_z3: bool,
    /// It waits until more lengths than this are refuted.
    waits_beyond: Option<usize>,
    /// A copy of the common store, from its first turn on. An engine without rivals needs none.
    store: Option<Store>,
    oracle: Oracle,
    engine: Option<Box<dyn Engine>>,
}

struct Portfolio<'a> {
    entrants: Vec<Entrant>,
    problem: &'a Problem,
    budget: Budget,
    /// When z3 may start although an engine that only searches is still at work.
    head_start_end: f64,
    reported: f64,
    lengths_refuted: usize,
    /// The most telling reason for which an engine stopped, and how telling it is.
    reason: Option<(u8, Stop)>,
}

/// `confirm` turns an engine's word into the one to show, or rejects it. On an answer, `store` becomes that of the
/// engine that gave it, which extends the one given.
pub fn search(
    store: &mut Store,
    problem: &Problem,
    budget: &Budget,
    explore: bool,
    mut confirm: impl FnMut(&mut Store, &mut Oracle, Word) -> Limited<Option<Word>>,
) -> Search {
    let mut portfolio = Portfolio::new(store, problem, budget);
    if problem.has_rivals() {
        store.share();
    }
    let (mut exploration, mut faults) = (None, Vec::new());
    while let Some(index) = portfolio.next() {
        let turn = portfolio.turn(store, index);
        let Entrant { store: own_store, oracle, engine, seat, .. } = &mut portfolio.entrants[index];
        let engine = engine.as_ref().map_or("", |engine| engine.name());
        let outcome = match turn {
            Ok(Progress::Ongoing | Progress::Waiting) => continue,
            Ok(Progress::Empty(certificate)) => Ok(Finding::Empty(certificate)),
            Ok(Progress::Found(word)) => confirm(own_store.as_mut().unwrap_or(store), oracle, word).and_then(|word| {
                faults.extend(
                    (word.is_none() && (seat.method != Method::Types || seat.standing == Standing::Decides))
                        .then_some(engine),
                );
                word.map(Finding::Word).ok_or_else(|| Stop::GaveUp("the word that was found failed its replay".into()))
            }),
            Err(stop) => Err(stop),
        };
        if explore && (outcome.is_ok() || portfolio.entrants[index].seat.method == Method::Types) {
            exploration = exploration.or_else(|| portfolio.explore(store, index));
        }
        match outcome {
            Ok(finding) => {
                if let Some(own_store) = portfolio.entrants[index].store.take() {
                    *store = own_store;
                }
                return Search { finding, engine, exploration, faults };
            }
            Err(stop) => portfolio.retire(index, stop),
        }
    }
    let finding = Finding::Unknown(portfolio.reason());
    exploration = exploration
        .or_else(|| portfolio.entrants.iter_mut().filter(|_| explore).find_map(|entrant| entrant.exploration(store)));
    Search { finding, engine: "", exploration, faults }
}

impl Problem {
    fn has_rivals(&self) -> bool {
        self.seats.len() > 1
    }
}

impl<'a> Portfolio<'a> {
    fn new(store: &Store, problem: &'a Problem, budget: &Budget) -> Self {
        let loading = if problem.has_rivals() {
            store.nodes_under(&problem.automaton.conditions()).len() as f64 * SECONDS_PER_NODE
        } else {
            f64::INFINITY
        };
        let entrant = |&seat: &Seat| Entrant {
            seat,
            share: Share::new(seat.weight, PATIENCE + loading).after(if seat.method.only_proves_on_z3() {
                PROVERS_WAIT
            } else {
                0.0
            }),
            waits_for_z3: false,
            waits_beyond: None,
            store: None,
            oracle: Oracle::default(),
            engine: None,
        };
        let (entrants, now) = (problem.seats.iter().map(entrant).collect(), budget.now());
        Portfolio {
            entrants,
            problem,
            budget: budget.clone(),
            head_start_end: now + (HEAD_START + 3.0 * loading).min(budget.seconds_left() / 3.0),
            reported: now,
            lengths_refuted: 0,
            reason: None,
        }
    }

    fn holds_z3_back(&self) -> bool {
        let is_early = !self.budget.smt_used() && self.budget.now() < self.head_start_end;
        let insists = |standing| standing == Standing::Decides || (standing == Standing::Searches && is_early);
        self.entrants.iter().any(|entrant| insists(entrant.seat.standing) && !entrant.waits_for_z3)
    }

    fn next(&mut self) -> Option<usize> {
        self.budget.check_time().ok()?;
        self.budget.host().reached(&|| self.statuses());
        if self.budget.now() - self.reported > PROGRESS_INTERVAL {
            self.reported = self.budget.now();
            self.budget.progress(&self.statuses());
        }
        let holds_back = self.holds_z3_back();
        let is_ready = |entrant: &Entrant| {
            !(holds_back && entrant.waits_for_z3) && entrant.waits_beyond != Some(self.lengths_refuted)
        };
        neediest(
            self.entrants
                .iter()
                .enumerate()
                .filter(|(_, entrant)| is_ready(entrant))
                .map(|(index, entrant)| (index, &entrant.share)),
        )
    }

    fn statuses(&self) -> String {
        let statuses = self.entrants.iter().filter_map(|entrant| entrant.engine.as_ref()).map(|engine| engine.status());
        statuses.filter(|status| !status.is_empty()).collect::<Vec<_>>().join("; ")
    }

    fn turn(&mut self, common: &mut Store, index: usize) -> Limited<Progress> {
        let (holds_back, has_rivals) = (self.holds_z3_back(), self.problem.has_rivals());
        let budget = if holds_back { self.budget.without_smt() } else { self.budget.clone() };
        let Entrant { seat, share, store, oracle, engine, waits_for_z3, waits_beyond } = &mut self.entrants[index];
        let store = if has_rivals { store.get_or_insert_with(|| common.clone()) } else { common };
        let result = share.take_turn(&budget, |budget| {
            let mut context =
                Context { store, oracle, problem: self.problem, budget, lengths_refuted: &mut self.lengths_refuted };
            let engine = match engine {
                Some(engine) => engine,
                None => engine.insert(seat.method.start(&mut context)?),
            };
            engine
                .advance(&mut context)
                .map(|progress| Some(progress).filter(|progress| !matches!(progress, Progress::Ongoing)))
        });
        match result {
            Err(Stop::Solver(SolverError::Unavailable(_))) if holds_back => *waits_for_z3 = true,
            Ok(Some(Progress::Waiting)) => *waits_beyond = Some(self.lengths_refuted),
            Ok(None) => {}
            Ok(Some(progress)) => return Ok(progress),
            Err(stop) => return Err(stop),
        }
        Ok(Progress::Ongoing)
    }

    fn retire(&mut self, index: usize, stop: Stop) {
        let Seat { method, standing, .. } = self.entrants[index].seat;
        let rank = match (&stop, standing) {
            _ if stop.awaits_z3() => 6,
            (Stop::Bound(_), _) => 5,
            (Stop::Solver(SolverError::Unavailable(_)), _) | (_, Standing::Decides) => 4,
            _ if method == Method::Unrolling => 3,
            (Stop::Solver(_), _) => 2,
            (_, standing) => u8::from(standing == Standing::Searches),
        };
        if stop.ends_the_check() {
            self.budget = self.budget.turn(0.0);
        } else {
            self.entrants.remove(index);
        }
        if let Stop::Bound(_) = stop {
            self.budget = self.budget.turn(GRACE_AFTER_BOUND);
        }
        if stop != Stop::Timeout && self.reason.as_ref().is_none_or(|(best, _)| rank > *best) {
            self.reason = Some((rank, stop));
        }
    }

    fn reason(&mut self) -> Stop {
        let statuses = self.statuses();
        let how_far = if statuses.is_empty() { statuses } else { format!(" ({statuses})") };
        match self.reason.take() {
            Some((rank, stop)) if rank >= 5 || self.budget.check_time().is_ok() => stop,
            Some((2.., stop)) => Stop::GaveUp(format!("{stop}; the other methods reached the time limit{how_far}")),
            _ => Stop::GaveUp(format!("the time limit was reached{how_far}; try a longer one or a smaller problem")),
        }
    }

    /// The type abstraction's states, once the entrant `finished` has come to its end.
    fn explore(&mut self, store: &mut Store, finished: usize) -> Option<Exploration> {
        let index = self.entrants.iter().position(|entrant| entrant.seat.method == Method::Types)?;
        if index != finished {
            self.budget = self.budget.part(EXPLORING_TIME).without_smt();
            while self.budget.check_time().is_ok() && matches!(self.turn(store, index), Ok(Progress::Ongoing)) {}
        }
        self.entrants[index].exploration(store)
    }
}

impl Entrant {
    fn exploration(&mut self, common: &mut Store) -> Option<Exploration> {
        self.engine.as_ref()?.exploration(self.store.as_mut().unwrap_or(common))
    }
}
