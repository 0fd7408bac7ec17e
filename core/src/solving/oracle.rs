//! Decides one first-order sentence: in the core where it can, and by z3 otherwise.

use super::tableau::{self, Decision};
use super::{Mbqi, Propagator};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{
    LARGE_MODEL_SIZE, MAX_TABLEAU_VARIABLES, SMALL_MODEL_BYTES, SMALL_MODEL_BYTES_PER_NODE, SMALL_MODEL_SIZE,
    WITNESSES_BEYOND_EPR,
};
use crate::logic::{Expr, Has, Map, Op, Sort, Store};
use crate::model::Word;
use crate::rewrite::{Grounder, is_epr, lift_conditions, nnf, separate, unstratified};
use crate::smt::Session;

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
        budget.check_time()?;
        let mut grounder = Grounder::new(sizes);
        let ground = grounder.sentence(store, sentence, budget)?;
        let lifted = lift_conditions(store, ground, budget)?;
        let (normal, mut propagator) = (nnf(store, lifted), Propagator::default());
        budget.check_time()?;
        propagator.assume(store, normal, |slot| slot, budget)?;
        if propagator.is_contradicted() {
            return Ok(None);
        }
        let rest = store.and(propagator.constraints());
        let rest = nnf(store, rest);
        let model = match in_the_core(store, rest, budget)? {
            Decision::Open => match small_model(store, rest, budget)? {
                None => self.by_z3(store, rest, wants_model, budget)?,
                model => model,
            },
            // The tableau gives each existential an element of its own, and replaying so many takes quadratic time.
            Decision::Model(model) if wants_model && model.sizes.values().any(|&size| size > LARGE_MODEL_SIZE) => {
                small_model(store, rest, budget).ok().flatten().or(Some(model))
            }
            Decision::Model(model) => Some(model),
            Decision::Refuted => None,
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

fn in_the_core(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Decision> {
    let decision = match sentence {
        Expr::TRUE => Ok(Decision::Model(Word::default())),
        _ if store.has(sentence, Has::NUMBER) => Ok(Decision::Open),
        _ if !store.has(sentence, Has::FUNCTION)
            && !has_wide_quantifier(store, sentence)
            && is_epr(store, sentence) =>
        {
            tableau::satisfy(store, sentence, usize::MAX, budget)
        }
        _ if unstratified(store, &[sentence]).is_none() => by_instantiation(store, sentence, budget),
        _ if store.has(sentence, Has::FUNCTION) => Ok(Decision::Open),
        _ => beyond_epr(store, sentence, budget),
    };
    match decision {
        Err(Stop::TooLarge(_)) => Ok(Decision::Open),
        decision => decision,
    }
}

/// The tableau instantiates a universal for all tuples, and MBQI only for those that a model breaks.
fn has_wide_quantifier(store: &Store, sentence: Expr) -> bool {
    let nodes = store.postorder(&[sentence], |node| store.has(node, Has::QUANTIFIER));
    nodes.into_iter().any(|node| store.free_vars(node).len() > MAX_TABLEAU_VARIABLES)
}

fn by_instantiation(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Decision> {
    let mut solver = Mbqi::of(store, sentence);
    Ok(if solver.solve(store, &[], budget)? { Decision::Model(solver.model(store)) } else { Decision::Refuted })
}

/// Over unary predicates the alternations can be removed. Otherwise a few witnesses may be enough.
fn beyond_epr(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Decision> {
    let separated = without_alternations(store, sentence, budget)?;
    if is_epr(store, separated) {
        return tableau::satisfy(store, separated, usize::MAX, budget);
    }
    let nodes = store.nodes_under(&[separated]);
    let quantifiers = nodes.into_iter().filter(|&node| store.op(node).bound_var().is_some()).count();
    tableau::satisfy(store, separated, WITNESSES_BEYOND_EPR + quantifiers, budget)
}

/// Separates just the universal formulas with an existential inside: the outer existentials ground as they are.
fn without_alternations(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Expr> {
    let mut separated = Map::default();
    for part in store.postorder(&[sentence], |part| matches!(store.op(part), Op::And | Op::Or | Op::Exists(_))) {
        if matches!(store.op(part), Op::Forall(_)) && !is_epr(store, part) {
            separated.insert(part, separate(store, part, true, budget)?);
        }
    }
    Ok(store.replace(sentence, |_, part| separated.get(&part).copied()))
}

/// A model with the same small size for every sort, if there is one.
fn small_model(store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Option<Word>> {
    if store.has(sentence, Has::NUMBER) {
        return Ok(None);
    }
    let allowance = SMALL_MODEL_BYTES + SMALL_MODEL_BYTES_PER_NODE * store.nodes_under(&[sentence]).len();
    let budget = budget.with_weight(store.weight() + allowance);
    for size in 1..=SMALL_MODEL_SIZE {
        let mut grounder = Grounder::uniform(store, size);
        let ground = match grounder.sentence(store, sentence, &budget) {
            Err(Stop::TooLarge(_)) => break,
            ground => nnf(store, ground?),
        };
        if let Decision::Model(model) = tableau::satisfy(store, ground, 0, &budget)? {
            return Ok(Some(grounder.decode(store, model)));
        }
    }
    Ok(None)
}
