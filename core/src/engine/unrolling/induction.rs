//! k-induction and the paper's loop check, on one unrolling through pairwise different states.
//!
//! A shortest accepting run repeats no state and accepts only at its end. So once no word has fewer than `k` steps,
//! there is none at all if no such path of `k` steps starts in an initial state, or none ends in an accepting one.

use crate::budget::{Limited, Stop};
use crate::engine::certificate::differ;
use crate::engine::{Certificate, Context, Engine, Progress};
use crate::logic::Expr;
use crate::smt::Session;

const MAX_DEPTH: usize = 200;

pub struct Induction {
    session: Session,
    depth: usize,
    /// The question to ask next at this depth: whether a path starts right, or ends right.
    from_the_start: Option<bool>,
}

impl Induction {
    pub(in crate::engine) fn new(context: &mut Context) -> Limited<Induction> {
        Ok(Induction { session: Session::open(context.budget)?, depth: 0, from_the_start: None })
    }

    fn deepen(&mut self, context: &mut Context) -> Limited<()> {
        if self.depth >= MAX_DEPTH {
            return Err(Stop::GaveUp(format!("induction up to depth {MAX_DEPTH} proved nothing")));
        }
        let (store, automaton) = (&mut *context.store, &context.problem.automaton);
        let mut parts = vec![store.at_step(automaton.trans, self.depth)];
        self.depth += 1;
        parts.extend((0..self.depth).map(|earlier| differ(store, automaton, earlier, self.depth)));
        let step = store.and(parts);
        self.session.assert(store, step);
        Ok(())
    }

    fn has_path(&mut self, context: &mut Context, from_the_start: bool) -> Limited<bool> {
        let (store, automaton) = (&mut *context.store, &context.problem.automaton);
        let accepts_only_at_the_end = |step| {
            let accepts = store.at_step(automaton.accept, step);
            store.with_sign(accepts, step == self.depth)
        };
        let ends: Vec<Expr> = if from_the_start {
            vec![store.at_step(automaton.init, 0)]
        } else {
            (0..=self.depth).map(accepts_only_at_the_end).collect()
        };
        self.session.with(store, &ends, |session, _| session.check(context.budget))
    }
}

impl Engine for Induction {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if self.depth > *context.lengths_refuted + 1 {
            return Ok(Progress::Waiting);
        }
        let Some(from_the_start) = self.from_the_start else {
            self.from_the_start = Some(false);
            return self.deepen(context).map(|()| Progress::Ongoing);
        };
        self.from_the_start = (!from_the_start).then_some(true);
        match self.has_path(context, from_the_start) {
            Ok(false) => return Ok(Progress::Empty(Certificate::Induction { depth: self.depth, from_the_start })),
            Ok(true) | Err(Stop::GaveUp(_)) => {}
            Err(stop) => return Err(stop),
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        if self.from_the_start.is_none() { "loop check on z3" } else { "k-induction on z3" }
    }

    fn status(&self) -> String {
        format!("induction at depth {}", self.depth)
    }
}
