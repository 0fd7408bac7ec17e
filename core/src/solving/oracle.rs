//! Decides one first-order sentence: in the core where it can, and by z3 otherwise.

use super::{Propagator, tableau};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Map, Sort, Store};
use crate::rewrite::{Grounder, is_exists_forall, nnf, separate};
use crate::semantics::Word;
use crate::smt::Session;

/// Fresh constants to try for a sentence outside `∃*∀*`, where grounding may not end.
const HOPEFUL_WITNESSES: usize = 12;

/// Keeps one z3 for all its questions, started when the first one needs it.
#[derive(Default)]
pub struct Oracle {
    session: Option<Session>,
}

impl Oracle {
    /// A model of `sentence`. Its steps hold the slots that belong to a step, and its rigid part all others.
    pub fn satisfy(&mut self, store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Option<Word>> {
        self.satisfy_over(store, sentence, Map::default(), budget)
    }

    pub fn is_unsatisfiable(&mut self, store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<bool> {
        self.decide(store, sentence, Map::default(), false, budget).map(|model| model.is_none())
    }

    /// The same as [`Oracle::satisfy`] with these sizes of domains.
    pub fn satisfy_over(
        &mut self,
        store: &mut Store,
        sentence: Expr,
        sizes: Map<Sort, usize>,
        budget: &Budget,
    ) -> Limited<Option<Word>> {
        self.decide(store, sentence, sizes, true, budget)
    }

    fn decide(
        &mut self,
        store: &mut Store,
        sentence: Expr,
        sizes: Map<Sort, usize>,
        wants_model: bool,
        budget: &Budget,
    ) -> Limited<Option<Word>> {
        let mut grounder = Grounder::new(sizes);
        let ground = grounder.sentence(store, sentence, budget)?;
        let (normal, mut propagator) = (nnf(store, ground), Propagator::default());
        propagator.assume(store, normal, |slot| slot, budget)?;
        if propagator.is_contradicted() {
            return Ok(None);
        }
        let rest = store.and(propagator.constraints());
        let rest = nnf(store, rest);
        let model = match in_the_core(store, rest, budget) {
            Err(Stop::GaveUp(_) | Stop::TooLarge(_)) => self.by_z3(store, rest, wants_model, budget)?,
            result => result?,
        };
        Ok(model.map(|model| {
            let model = propagator.complete(store, model);
            grounder.decode(store, model)
        }))
    }

    fn by_z3(
        &mut self,
        store: &mut Store,
        sentence: Expr,
        wants_model: bool,
        budget: &Budget,
    ) -> Limited<Option<Word>> {
        let session = match self.session.take().filter(Session::is_alive) {
            Some(session) => session,
            None => Session::open(budget)?,
        };
        let session = self.session.insert(session);
        session.with(store, &[sentence], |session, store| match session.check(budget)? {
            true if wants_model => session.small_model(store, budget).map(Some),
            satisfiable => Ok(satisfiable.then(Word::default)),
        })
    }
}

fn in_the_core(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Option<Word>> {
    if sentence == Expr::TRUE {
        return Ok(Some(Word::default()));
    }
    if !tableau::is_relational(store, sentence) {
        return Err(Stop::GaveUp("it has numbers or functions".into()));
    }
    if is_exists_forall(store, sentence) {
        return tableau::satisfy(store, sentence, usize::MAX, budget);
    }
    let separated = separate(store, sentence, true, budget)?;
    let witnesses = if is_exists_forall(store, separated) {
        usize::MAX
    } else {
        HOPEFUL_WITNESSES + count_quantifiers(store, separated)
    };
    tableau::satisfy(store, separated, witnesses, budget)
}

fn count_quantifiers(store: &Store, sentence: Expr) -> usize {
    store.nodes_under(&[sentence]).into_iter().filter(|&node| store.op(node).bound_var().is_some()).count()
}
