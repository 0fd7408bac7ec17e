//! Chooses the engines for a problem and runs them in turns until one has an answer.

use super::finite_models::FiniteModels;
use super::letters::Letters;
use super::monadic::Monadic;
use super::propositional::Propositional;
use super::tracked::Tracked;
use super::turns::{Share, neediest};
use super::unrolling::{Horn, Induction, Unrolling};
use super::{Certificate, Context, Engine, Problem, Progress};
use crate::automaton::Procedure;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Has, Store};
use crate::semantics::Word;
use crate::solving::Oracle;
use crate::{Class, Exploration, SolverError};

/// Seconds that the core has to itself before z3 is started or downloaded.
const HEAD_START: f64 = 0.3;
/// Seconds left to the provers once the search has reached the user's bound.
const GRACE_AFTER_BOUND: f64 = 2.0;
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

type Start = fn(&mut Context) -> Limited<Box<dyn Engine>>;

/// What an engine's end says about the others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// It decides the problem in the core: z3 is held back while it runs.
    Decides,
    /// It looks for words, and z3 is held back for a moment.
    GoesFirst,
    /// Its reason for stopping is the one to report.
    Searches,
    Helps,
}

struct Entrant {
    start: Start,
    standing: Standing,
    share: Share,
    waits_for_z3: bool,
    /// It waits until more lengths than this are refuted.
    waits_beyond: Option<usize>,
    workshop: Option<(Store, Oracle)>,
    engine: Option<Box<dyn Engine>>,
}

fn line_up(store: &Store, problem: &Problem) -> Vec<Entrant> {
    use Standing::*;
    let (procedure, class) = (problem.fragment.procedure, problem.fragment.dynamic_class);
    let has = |features| problem.automaton.conditions().iter().any(|&condition| store.has(condition, features));
    let symbols = store.symbols(&problem.automaton.conditions());
    let has_elements = symbols.iter().any(|&symbol| store.symbol(symbol).args.iter().any(|&sort| store.is_open(sort)));
    let by_types = matches!(procedure, Procedure::Types | Procedure::TypesAndGrounding);
    let uses_types = by_types || (class != Class::FiniteControl && (has_elements || has(Has::QUANTIFIER)));
    let letters = match procedure {
        Procedure::ControlAndGrounding => (Decides, 1.0),
        Procedure::ControlAndZ3 => (Helps, 0.5),
        _ => (Helps, 0.25),
    };
    let candidates: [(bool, Start, (Standing, f64)); 7] = [
        (uses_types, Monadic::start, if by_types { (Decides, 2.0) } else { (Helps, 0.5) }),
        (!has(Has::NUMBER), FiniteModels::start, (GoesFirst, if by_types { 0.5 } else { 1.0 })),
        (true, Unrolling::start, (Searches, if by_types { 0.1 } else { 2.0 })),
        (true, Letters::start, letters),
        (class != Class::FiniteControl && has(Has::QUANTIFIER), Tracked::start, (Helps, 0.25)),
        (class != Class::Monadic && class != Class::General && !has(Has::QUANTIFIER), Horn::start, (Helps, 1.0)),
        (true, Induction::start, (Helps, 0.5)),
    ];
    let entrant = |start, (standing, weight), patience| Entrant {
        start,
        standing,
        share: Share::new(weight, patience),
        waits_for_z3: false,
        waits_beyond: None,
        workshop: None,
        engine: None,
    };
    if procedure == Procedure::Propositional {
        return vec![entrant(Propositional::start as Start, (Searches, 1.0), f64::INFINITY)];
    }
    candidates
        .into_iter()
        .filter(|(applies, ..)| *applies)
        .map(|(_, start, standing)| entrant(start, standing, 0.25))
        .collect()
}

/// Runs the engines. `confirm` turns an engine's word into the one to show, or rejects it. On an answer, `store`
/// becomes that of the engine that gave it.
pub fn search(
    store: &mut Store,
    problem: &Problem,
    budget: &Budget,
    explore: bool,
    mut confirm: impl FnMut(&mut Store, &mut Oracle, Word) -> Limited<Option<Word>>,
) -> Search {
    let mut portfolio = Portfolio {
        entrants: line_up(store, problem),
        problem,
        budget: budget.clone(),
        started: budget.now(),
        reported: budget.now(),
        lengths_refuted: 0,
        reason: None,
    };
    let mut search =
        Search { finding: Finding::Unknown(Stop::Timeout), engine: "", exploration: None, faults: Vec::new() };
    let mut winner = None;
    while let Some(index) = portfolio.next() {
        let turn = portfolio.turn(store, index);
        let Entrant { workshop: Some((own_store, oracle)), engine, standing, .. } = &mut portfolio.entrants[index]
        else {
            break;
        };
        let name = engine.as_ref().map_or("", |engine| engine.name());
        let outcome = match turn {
            Ok(None | Some(Progress::Ongoing | Progress::Waiting)) => continue,
            Ok(Some(Progress::Empty(certificate))) => Ok(Finding::Empty(certificate)),
            Ok(Some(Progress::Found(word))) => confirm(own_store, oracle, word).and_then(|word| {
                search.faults.extend((word.is_none() && *standing != Standing::Helps).then_some(name));
                word.map(Finding::Word).ok_or_else(|| Stop::GaveUp("the word that was found failed its replay".into()))
            }),
            Err(stop) => Err(stop),
        };
        match outcome {
            Ok(finding) => {
                (search.finding, search.engine, winner) = (finding, name, Some(index));
                break;
            }
            Err(stop) => {
                search.exploration =
                    search.exploration.or_else(|| explore.then(|| portfolio.entrants[index].exploration())?);
                portfolio.retire(index, stop);
            }
        }
    }
    if explore {
        search.exploration = search.exploration.or_else(|| portfolio.explore(store, winner));
    }
    match winner.and_then(|index| portfolio.entrants[index].workshop.take()) {
        Some((own_store, _)) => *store = own_store,
        None => search.finding = Finding::Unknown(portfolio.reason()),
    }
    search
}

struct Portfolio<'a> {
    entrants: Vec<Entrant>,
    problem: &'a Problem,
    budget: Budget,
    started: f64,
    reported: f64,
    lengths_refuted: usize,
    /// The most telling reason for which an engine stopped, and how telling it is.
    reason: Option<(u8, Stop)>,
}

impl Portfolio<'_> {
    fn holds_z3_back(&self) -> bool {
        let is_early = self.budget.now() - self.started < HEAD_START.min(self.budget.seconds_left() / 2.0);
        let insists = |entrant: &Entrant| {
            entrant.standing == Standing::Decides || (entrant.standing == Standing::GoesFirst && is_early)
        };
        self.entrants.iter().any(|entrant| insists(entrant) && !entrant.waits_for_z3)
    }

    fn next(&mut self) -> Option<usize> {
        self.budget.check_time().ok()?;
        if self.budget.now() - self.reported > PROGRESS_INTERVAL {
            self.reported = self.budget.now();
            self.budget.progress(&self.statuses());
        }
        let holds_back = self.holds_z3_back();
        let ready = self.entrants.iter().enumerate().filter(|(_, entrant)| {
            !(holds_back && entrant.waits_for_z3) && entrant.waits_beyond != Some(self.lengths_refuted)
        });
        neediest(ready.map(|(index, entrant)| (index, &entrant.share)))
    }

    fn statuses(&self) -> String {
        let statuses: Vec<String> =
            self.entrants.iter().filter_map(|entrant| entrant.engine.as_ref()).map(|engine| engine.status()).collect();
        statuses.into_iter().filter(|status| !status.is_empty()).collect::<Vec<_>>().join("; ")
    }

    fn turn(&mut self, store: &Store, index: usize) -> Limited<Option<Progress>> {
        let holds_back = self.holds_z3_back();
        let budget = if holds_back { self.budget.without_smt() } else { self.budget.clone() };
        let Entrant { start, share, workshop, engine, waits_for_z3, waits_beyond, .. } = &mut self.entrants[index];
        let (store, oracle) = workshop.get_or_insert_with(|| (store.clone(), Oracle::default()));
        let result = share.take_turn(&budget, |budget| {
            let mut context =
                Context { store, oracle, problem: self.problem, budget, lengths_refuted: &mut self.lengths_refuted };
            let engine = match engine {
                Some(engine) => engine,
                None => engine.insert(start(&mut context)?),
            };
            engine
                .advance(&mut context)
                .map(|progress| Some(progress).filter(|progress| !matches!(progress, Progress::Ongoing)))
        });
        match result {
            Err(Stop::Solver(SolverError::Unavailable(_))) if holds_back => {
                *waits_for_z3 = true;
                Ok(None)
            }
            Ok(Some(Progress::Waiting)) => {
                *waits_beyond = Some(self.lengths_refuted);
                Ok(None)
            }
            result => result,
        }
    }

    fn retire(&mut self, index: usize, stop: Stop) {
        if stop.ends_the_check() {
            self.budget = self.budget.turn(0.0);
            self.reason = self
                .reason
                .take()
                .filter(|_| stop == Stop::Timeout)
                .or((stop != Stop::Timeout).then_some((u8::MAX, stop)));
            return;
        }
        let entrant = self.entrants.remove(index);
        let rank = match (&stop, entrant.standing) {
            (Stop::Bound(_), _) => 4,
            (_, Standing::Decides) => 3,
            (_, Standing::Searches) => 2,
            (Stop::Solver(_), _) => 1,
            _ => 0,
        };
        if let Stop::Bound(_) = stop {
            self.budget = self.budget.turn(GRACE_AFTER_BOUND);
        }
        if self.reason.as_ref().is_none_or(|(best, _)| rank > *best) {
            self.reason = Some((rank, stop));
        }
    }

    fn reason(&mut self) -> Stop {
        let how_far = Some(self.statuses())
            .filter(|statuses| !statuses.is_empty())
            .map_or(String::new(), |statuses| format!(" ({statuses})"));
        match self.reason.take() {
            Some((_, stop))
                if self.budget.check_time().is_ok() || stop.ends_the_check() || matches!(stop, Stop::Bound(_)) =>
            {
                stop
            }
            Some((1.., stop)) => Stop::GaveUp(format!("{stop}; the other methods reached the time limit{how_far}")),
            _ => Stop::GaveUp(format!("the time limit was reached{how_far}; try a longer one or a smaller problem")),
        }
    }

    /// The type abstraction's states. If another engine answered first, it gets a moment to finish.
    fn explore(&mut self, store: &Store, winner: Option<usize>) -> Option<Exploration> {
        let index = self.entrants.iter_mut().position(|entrant| entrant.exploration().is_some())?;
        self.budget = self.budget.aside(0.05).without_smt();
        while winner != Some(index) && self.budget.check_time().is_ok() && matches!(self.turn(store, index), Ok(None)) {
        }
        self.entrants[index].exploration()
    }
}

impl Entrant {
    fn exploration(&mut self) -> Option<Exploration> {
        self.engine.as_ref()?.exploration(&mut self.workshop.as_mut()?.0)
    }
}
