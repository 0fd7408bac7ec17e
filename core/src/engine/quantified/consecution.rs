//! Whether the initial condition, or one action, can break a lemma. The answer holds for domains of every size.

use super::vocabulary::Vocabulary;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{FIRST_BOUND_BEYOND_EPR, PATIENCE_BEYOND_EPR, SMALL_CTI, STALE_CLAUSES};
use crate::logic::{Args, Expr, Map, Moment, Op, Set, Slot, Sort, Store, Symbol};
use crate::model::Word;
use crate::rewrite::unstratified;
use crate::solving::Mbqi;

pub struct Case {
    condition: Expr,
    /// Each keeps its instances from one question to the next, until they are mostly stale.
    unbounded: Solver,
    /// Outside EPR the search for a model may not end, so it takes turns with one over small domains.
    bounded: Solver,
    attempt: Attempt,
}

/// How far the present question has got.
struct Attempt {
    assumptions: Vec<Expr>,
    seconds: f64,
    bound: usize,
    has_small_model: bool,
}

#[derive(Default)]
struct Solver {
    mbqi: Option<Mbqi>,
    /// Its size after its first question.
    needed: Option<usize>,
}

pub enum Verdict {
    /// The places of the hypotheses that the proof needs.
    Kept(Vec<usize>),
    Broken,
}

impl Solver {
    fn get(&mut self, store: &mut Store, condition: Expr) -> &mut Mbqi {
        self.mbqi.get_or_insert_with(|| Mbqi::of(store, condition))
    }

    fn start_over_if_stale(&mut self) {
        let Some(size) = self.mbqi.as_ref().map(Mbqi::size) else { return };
        if size > STALE_CLAUSES + (*self.needed.get_or_insert(size)).min(STALE_CLAUSES) {
            *self = Solver::default();
        }
    }
}

impl Case {
    pub fn new(store: &mut Store, condition: Expr) -> Case {
        let (unbounded, bounded) = Default::default();
        Case { condition: store.at_step(condition, 0), unbounded, bounded, attempt: Attempt::new(Vec::new()) }
    }

    /// Whether the condition is consistent with `hypotheses` and `failure`.
    pub fn check(
        &mut self,
        store: &mut Store,
        hypotheses: &[Expr],
        failure: Expr,
        budget: &Budget,
    ) -> Limited<Verdict> {
        let assumptions = [&[failure], hypotheses].concat();
        if self.attempt.assumptions != assumptions {
            self.attempt = Attempt::new(assumptions.clone());
            self.unbounded.start_over_if_stale();
            self.bounded.start_over_if_stale();
        }
        if unstratified(store, &[&[self.condition], &assumptions[..]].concat()).is_none() {
            self.attempt.seconds = f64::INFINITY;
        }
        loop {
            let Attempt { seconds, bound, has_small_model, .. } = &mut self.attempt;
            let solver = self.unbounded.get(store, self.condition);
            match in_time(solver.solve(store, &assumptions, &budget.turn(*seconds)), budget)? {
                Some(true) => return Ok(Verdict::Broken),
                Some(false) => {
                    let is_needed = |&place: &usize| solver.is_in_core(store, hypotheses[place]);
                    return Ok(Verdict::Kept((0..hypotheses.len()).filter(is_needed).collect()));
                }
                None => {}
            }
            let solver = self.bounded.get(store, self.condition);
            match in_time(solver.solve_within(store, &assumptions, *bound, &budget.turn(*seconds)), budget)? {
                Some(true) => {
                    *has_small_model = true;
                    return Ok(Verdict::Broken);
                }
                Some(false) => *bound += 1,
                None => {}
            }
            *seconds *= 2.0;
        }
    }

    /// After [`Verdict::Broken`]: a model, and the facts of its first state that lead to the failure.
    pub fn counterexample(
        &mut self,
        store: &mut Store,
        vocabulary: &Vocabulary,
        budget: &Budget,
    ) -> Limited<(Word, Set<(Slot, Args)>)> {
        let Attempt { assumptions, mut has_small_model, .. } =
            std::mem::replace(&mut self.attempt, Attempt::new(Vec::new()));
        if !has_small_model
            && self.unbounded.get(store, self.condition).model(store).sizes.values().any(|&size| size > SMALL_CTI + 1)
        {
            let solver = self.bounded.get(store, self.condition);
            has_small_model =
                solver.solve_within(store, &assumptions, SMALL_CTI, &budget.turn(5.0 * PATIENCE_BEYOND_EPR))
                    == Ok(true);
        }
        let solver = if has_small_model { &mut self.bounded } else { &mut self.unbounded }.get(store, self.condition);
        let is_given =
            |slot: Slot| slot.moment != Moment::At(1) && vocabulary.relations.iter().any(|it| it.symbol == slot.symbol);
        let support = solver.support(store, assumptions[0], is_given, budget)?;
        Ok((solver.model(store).with_length(2), support))
    }
}

impl Attempt {
    fn new(assumptions: Vec<Expr>) -> Attempt {
        Attempt { assumptions, seconds: PATIENCE_BEYOND_EPR, bound: FIRST_BOUND_BEYOND_EPR, has_small_model: false }
    }
}

/// `None` if only a turn within `budget` ran out.
fn in_time(result: Limited<bool>, budget: &Budget) -> Limited<Option<bool>> {
    match result {
        Err(Stop::Timeout) => budget.check_time().map(|()| None),
        result => result.map(Some),
    }
}

/// Constants for the elements at which a lemma fails. All lemmas share them, and so the solvers' instances.
#[derive(Default)]
pub struct Culprits(Map<(Sort, usize), Expr>);

impl Culprits {
    /// That `lemma` is false at `step`.
    pub fn failure(&mut self, store: &mut Store, mut lemma: Expr, step: usize) -> Expr {
        let mut counts: Map<Sort, usize> = Map::default();
        while let Op::Forall(var) = store.op(lemma) {
            let sort = store.var_sort(var);
            let count = *counts.entry(sort).and_modify(|count| *count += 1).or_default();
            let culprit = *self.0.entry((sort, count)).or_insert_with(|| {
                let symbol = store.add_symbol(Symbol::new("culprit", Vec::new(), sort, true));
                store.nullary(symbol.now())
            });
            lemma = store.substitute(store.arg(lemma, 0), var, culprit);
        }
        let fails = store.not(lemma);
        store.at_step(fails, step)
    }
}
