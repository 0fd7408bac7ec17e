//! Bounded model checking (BMC) on z3, the paper's Algorithm 1: for each length in turn, is there an accepting run?
//! Unless there is a `doubt`, no word is shorter than the unrolling.
//!
//! The unrolling passes through a propagator first. Stretches in which each step fixes the next are run forward
//! without a solver, and z3 gets only what is left, incrementally, and only for lengths that propagation cannot refute.

use crate::budget::{Limited, Stop, optional};
use crate::certificate::Proof;
use crate::config::{LONG_RUN, MAX_STEPS, TIMEOUTS_PER_LENGTH};
use crate::engine::description::{Concludes, Description, Standing};
use crate::engine::{Context, Engine, Progress, no_word_up_to};
use crate::logic::{Expr, Has, Moment, Set, Slot, Store, SymbolId};
use crate::model::Word;
use crate::rewrite::polarities;
use crate::smt::Session;
use crate::solving::Propagator;
use crate::text::counted;

pub const UNROLLING: Description = Description {
    name: "unrolling",
    summary: "BMC on z3, the paper's Algorithm 1",
    concludes: Concludes::Both,
    schedule: |profile| {
        // On small systems over numbers it has the most rivals, and keeps about half the time.
        let is_crowded = profile.is_arithmetic && !profile.is_large_system && !profile.has_finite_control();
        let weight = match (profile.is_decided_by_types(), is_crowded) {
            (true, _) => 0.1,
            (false, true) => 4.5,
            (false, false) => 2.0,
        };
        (!profile.is_propositional()).then_some(Standing::SearchesAll.with_weight(weight))
    },
    start: |context| Ok(Box::new(Unrolling::new(context)?)),
    traits: &[],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Extend,
    /// Finish propagating the step just added.
    Settle,
    TryToAccept,
    TryToGoOn,
}

struct Unrolling {
    propagator: Propagator,
    /// The state propositions that the transition relation reads with one sign only, and the value it prefers.
    one_sided: Vec<(SymbolId, bool)>,
    steps: usize,
    task: Task,
    timeouts: usize,
    /// Why some length was passed over. Emptiness cannot be claimed then.
    doubt: Option<Stop>,
    session: Option<Session>,
    /// The constraints that the session has, and the bound slots whose values it has.
    sent: Set<Expr>,
    tied: Set<Slot>,
}

impl Unrolling {
    fn new(context: &mut Context) -> Limited<Unrolling> {
        let (store, automaton) = (&mut *context.store, context.automaton);
        let mut propagator = Propagator::default();
        propagator.assume(store, automaton.init, |slot| slot.at_step(0), context.budget)?;
        let reads = polarities(store, &[automaton.trans]);
        let mut one_sided = Vec::new();
        for &id in &automaton.state {
            let (symbol, read) = (store.symbol(id), reads.get(&id.now()).copied().unwrap_or_default());
            if symbol.is_proposition() && !symbol.rigid && read.positive != read.negative {
                one_sided.push((id, read.positive));
            }
        }
        let (sent, tied) = Default::default();
        Ok(Unrolling {
            propagator,
            one_sided,
            steps: 0,
            task: Task::Extend,
            timeouts: 0,
            doubt: None,
            session: None,
            sent,
            tied,
        })
    }

    fn extend(&mut self, context: &mut Context) -> Limited<()> {
        let step = self.steps;
        if context.problem.bound == Some(step) {
            return Err(self.doubt.take().unwrap_or(Stop::Bound(step)));
        }
        if step >= MAX_STEPS {
            return Err(Stop::GaveUp(format!(
                "no word of up to {MAX_STEPS} steps was found, and longer ones are not searched"
            )));
        }
        for &(symbol, preferred) in &self.one_sided {
            let slot = Slot { symbol, moment: Moment::At(step as u32) };
            if self.propagator.is_unconstrained(context.store, slot) {
                self.propagator.bind(slot, Expr::truth(preferred));
            }
        }
        (self.steps, self.task) = (step + 1, Task::Settle);
        self.propagator.assume(context.store, context.automaton.trans, |slot| slot.at_step(step), context.budget)
    }

    /// A word of exactly the present length.
    fn try_to_accept(&mut self, context: &mut Context) -> Limited<Option<Word>> {
        // Most lengths need no solver, so the session is brought up to date only when one turns out to.
        let in_the_core = self.assuming_acceptance(context, |unrolling, context| {
            let rest = context.store.and(unrolling.propagator.constraints());
            if context.store.has(rest, Has::TERM) {
                return Ok(None);
            }
            let model = context.oracle.satisfy(context.store, rest, context.budget)?;
            Ok(Some(model.map(|model| unrolling.word(context.store, model))))
        })?;
        if let Some(result) = in_the_core.unwrap_or(Some(None)) {
            return Ok(result);
        }
        let mut session = self.updated_session(context)?;
        let result = self.assuming_acceptance(context, |unrolling, Context { store, budget, .. }| {
            let (_, ties) = unrolling.ties(store, &session);
            let extra: Vec<Expr> = unrolling
                .propagator
                .constraints()
                .filter(|constraint| !unrolling.sent.contains(constraint))
                .chain(ties)
                .collect();
            let model = session.with(store, &extra, |session, store| {
                session.check(budget)?.then(|| session.small_model(store, budget)).transpose()
            })?;
            Ok(model.map(|model| unrolling.word(store, model)))
        });
        self.session = Some(session);
        result.map(Option::flatten)
    }

    /// Runs `action` with the acceptance condition assumed, unless propagation refutes that.
    fn assuming_acceptance<T>(
        &mut self,
        context: &mut Context,
        action: impl FnOnce(&Self, &mut Context) -> Limited<T>,
    ) -> Limited<Option<T>> {
        let steps = self.steps;
        self.propagator.mark();
        let settled =
            self.propagator.assume(context.store, context.automaton.accept, |slot| slot.at_step(steps), context.budget);
        let result =
            settled.and_then(|()| (!self.propagator.is_contradicted()).then(|| action(self, context)).transpose());
        self.propagator.undo();
        result
    }

    fn word(&self, store: &mut Store, model: Word) -> Word {
        self.propagator.complete(store, model).with_length(self.steps)
    }

    fn updated_session(&mut self, context: &mut Context) -> Limited<Session> {
        let mut session = self.session.take().map_or_else(|| Session::open(context.budget), Ok)?;
        let (slots, ties) = self.ties(context.store, &session);
        self.tied.extend(slots);
        let news: Vec<Expr> =
            self.propagator.constraints().filter(|&constraint| self.sent.insert(constraint)).chain(ties).collect();
        let news = context.store.and(news);
        session.assert(context.store, news);
        Ok(session)
    }

    /// Equations for the slots that z3 knows and that have been bound since.
    fn ties(&self, store: &mut Store, session: &Session) -> (Vec<Slot>, Vec<Expr>) {
        let tie = |&slot: &Slot| {
            let (value, own) = (self.propagator.value(store, slot)?, store.nullary(slot));
            Some((slot, store.equal(own, value)))
        };
        session.script.slots.keys().filter(|slot| !self.tied.contains(slot)).filter_map(tie).unzip()
    }

    /// Whether any run has the present length.
    fn can_go_on(&mut self, context: &mut Context) -> Limited<bool> {
        if self.propagator.constraints().all(|constraint| !context.store.has(constraint, Has::TERM)) {
            return Ok(true);
        }
        let session = self.updated_session(context)?;
        self.session.insert(session).check(context.budget)
    }

    fn died_out(&mut self) -> Limited<Progress> {
        self.doubt.take().map_or(Ok(Progress::Empty(Proof::DiesOut(self.steps).into())), Err)
    }

    /// Whether to leave a question on which z3 stopped for this reason.
    fn moves_on_after(&mut self, stop: &Stop) -> bool {
        self.timeouts += usize::from(*stop == Stop::Timeout);
        matches!(stop, Stop::GaveUp(_)) || (*stop == Stop::Timeout && self.timeouts > TIMEOUTS_PER_LENGTH)
    }
}

impl Engine for Unrolling {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        context.budget.check(context.store)?;
        match self.task {
            Task::Extend => self.extend(context)?,
            Task::Settle => {
                self.propagator.assume(context.store, Expr::TRUE, |slot| slot, context.budget)?;
                if self.propagator.is_contradicted() {
                    return self.died_out();
                }
                self.task = Task::TryToAccept;
            }
            Task::TryToAccept => {
                match self.try_to_accept(context) {
                    Ok(Some(word)) => return Ok(Progress::Found(word)),
                    Ok(None) if self.doubt.is_none() => *context.lengths_refuted = self.steps,
                    Ok(None) => {}
                    Err(stop) if self.moves_on_after(&stop) => self.doubt = Some(gave_up_at(self.steps, stop)),
                    Err(stop) => return Err(stop),
                }
                let asks_z3 = self.steps.is_power_of_two() && (self.session.is_some() || self.steps >= LONG_RUN);
                (self.task, self.timeouts) = (if asks_z3 { Task::TryToGoOn } else { Task::Extend }, 0);
            }
            Task::TryToGoOn => {
                self.task = Task::Extend;
                // A z3 that cannot tell, or is not there, only costs this chance to stop early.
                if optional(self.can_go_on(context))? == Some(false) {
                    return self.died_out();
                }
            }
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        if self.session.is_some() { "unrolling on z3" } else { "unrolling by propagation" }
    }

    fn status(&self) -> String {
        match &self.doubt {
            Some(doubt) => doubt.to_string(),
            None => no_word_up_to(self.steps.saturating_sub(1)),
        }
    }
}

fn gave_up_at(steps: usize, stop: Stop) -> Stop {
    let cause = if stop == Stop::Timeout { "z3 did not finish".to_string() } else { stop.to_string() };
    Stop::GaveUp(format!("for words of {}, {cause}", counted(steps, "step")))
}
