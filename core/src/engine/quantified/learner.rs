//! Adds a lemma against each counterexample to induction (CTI), until the lemmas keep each other true.
//!
//! If no lemma up to a size excludes the state before, no inductive set of such lemmas does. So the state after counts
//! as reachable too, and refutes the lemma that it broke, as in Houdini. When that is a goal, the size grows.

use super::batch::Batch;
use super::consecution::{Case, Culprits, Verdict};
use super::lemmas::{Lemma, Lemmas};
use super::separation::{Origin, Separation, Separator};
use super::template::Quantifiers;
use super::vocabulary::{State, Vocabulary};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{BONUS_FOR_RELEVANCE, FIRST_LEMMA_SIZE, MAX_CTI_CELLS, MAX_LEMMA_SIZE, MINIMIZING_TIME};
use crate::engine::Context;
use crate::logic::{Expr, Store};
use crate::rewrite::negate;
use crate::solving::cases;
use std::rc::Rc;

pub struct Learner {
    vocabulary: Rc<Vocabulary>,
    separation: Separation,
    /// The initial condition, then each action.
    cases: Vec<Case>,
    culprits: Culprits,
    lemmas: Lemmas,
    /// The most variables and literals that a lemma may have at present.
    size: usize,
    cti: Option<Cti>,
    /// Good states on which the lemmas are yet to be tried.
    untried: Vec<Batch>,
}

struct Cti {
    broken: Expr,
    before: State,
    after: State,
    /// The state before alone, and beside others that lead to the same failure.
    alone: Batch,
    with_variants: Batch,
    /// No smaller lemma excludes them.
    size: usize,
}

impl Learner {
    pub fn new(
        Context { store, automaton, problem, .. }: &mut Context,
        vocabulary: Rc<Vocabulary>,
        quantifiers: Quantifiers,
    ) -> Learner {
        let conditions = [vec![store.and([automaton.init, problem.axioms])], cases(store, automaton.trans)].concat();
        let mut learner = Learner {
            separation: Separation::new(vocabulary.clone(), quantifiers),
            vocabulary,
            cases: conditions.into_iter().map(|condition| Case::new(store, condition)).collect(),
            culprits: Culprits::default(),
            lemmas: Lemmas::default(),
            size: FIRST_LEMMA_SIZE,
            cti: None,
            untried: Vec::new(),
        };
        let rejects = negate(store, automaton.accept);
        store.conjuncts(rejects).into_iter().for_each(|goal| learner.believe(store, goal, None));
        learner
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn has_a_cti(&self) -> bool {
        self.cti.is_some()
    }

    /// Counts `state` as good from now on.
    pub fn accept(&mut self, state: &State, origin: Origin) {
        self.separation.add(state, origin);
        match self.untried.last_mut() {
            Some(batch) if batch.has_room_for(state) => batch.add(state),
            _ => self.untried.push(Batch::of(&self.vocabulary, state)),
        }
    }

    /// One query, or one more size of lemmas against a CTI. In the end it returns an invariant.
    pub fn advance(&mut self, store: &mut Store, budget: &Budget) -> Limited<Option<Expr>> {
        self.drop_refuted_lemmas(budget)?;
        self.cti.take_if(|cti| !self.lemmas.0.contains_key(&cti.broken));
        if self.cti.is_some() {
            return self.exclude_cti(store, budget).map(|()| None);
        }
        let Some((sentence, case)) = self.lemmas.open_obligation() else {
            self.minimize(store, &budget.rest().turn(MINIMIZING_TIME.min(budget.rest().seconds_left() / 4.0)));
            return Ok(Some(store.and(self.lemmas.needed())));
        };
        // Those that are needed anyway come first, so that the proof rests on them if it can.
        let mut hypotheses = self.lemmas.needed();
        hypotheses.extend(self.lemmas.0.keys());
        if !self.is_kept(store, sentence, case, &Vec::from_iter(hypotheses), budget)? {
            self.note_cti(store, sentence, case, &budget.rest())?;
        }
        Ok(None)
    }

    fn believe(&mut self, store: &mut Store, sentence: Expr, separator: Option<Separator>) {
        let [fails_initially, fails_after] = [0, 1].map(|step| self.culprits.failure(store, sentence, step));
        let (before, supports) = (store.at_step(sentence, 0), vec![None; self.cases.len()]);
        self.lemmas.0.entry(sentence).or_insert(Lemma { separator, before, fails_initially, fails_after, supports });
    }

    fn drop_refuted_lemmas(&mut self, budget: &Budget) -> Limited<()> {
        while let Some(batch) = self.untried.last() {
            let mut refuted = Vec::new();
            for (&sentence, Lemma { separator, .. }) in &self.lemmas.0 {
                if let Some(separator) = separator
                    && self.separation.fails_in(separator, batch, budget)?
                {
                    refuted.push(sentence);
                }
            }
            refuted.into_iter().for_each(|sentence| self.lemmas.remove(sentence));
            self.untried.pop();
        }
        Ok(())
    }

    /// If the case keeps the lemma, what that rests on is recorded.
    fn is_kept(
        &mut self,
        store: &mut Store,
        sentence: Expr,
        case: usize,
        hypotheses: &[Expr],
        budget: &Budget,
    ) -> Limited<bool> {
        let lemma = &self.lemmas.0[&sentence];
        let (hypotheses, failure) =
            if case == 0 { (&[][..], lemma.fails_initially) } else { (hypotheses, lemma.fails_after) };
        let before: Vec<Expr> = hypotheses.iter().map(|hypothesis| self.lemmas.0[hypothesis].before).collect();
        let Verdict::Kept(places) = self.cases[case].check(store, &before, failure, budget)? else { return Ok(false) };
        self.lemmas.0[&sentence].supports[case] = Some(places.into_iter().map(|place| hypotheses[place]).collect());
        Ok(true)
    }

    /// The case has just broken the lemma.
    fn note_cti(&mut self, store: &mut Store, broken: Expr, case: usize, budget: &Budget) -> Limited<()> {
        let (model, support) = self.cases[case].counterexample(store, &self.vocabulary, budget)?;
        let sizes = self.vocabulary.sizes(store, &model);
        if sizes.iter().any(|&size| size > 64) || self.vocabulary.offsets(&sizes).last() > Some(&MAX_CTI_CELLS) {
            return Err(Stop::TooLarge("a counterexample to induction"));
        }
        let [before, after] = [0, 1].map(|step| self.vocabulary.state(store, &model, step));
        if case > 0 {
            let [alone, mut with_variants] = [(); 2].map(|()| Batch::of(&self.vocabulary, &before));
            self.vocabulary.variants(store, &before, &support).iter().for_each(|variant| with_variants.add(variant));
            self.cti = Some(Cti { broken, before, after, alone, with_variants, size: 1 });
            self.separation.turn_to_other_states();
        } else if self.lemmas.0[&broken].separator.is_some() {
            self.accept(&before, Origin::Reached);
        } else {
            return Err(Stop::GaveUp("an initial state accepts".into()));
        }
        Ok(())
    }

    fn exclude_cti(&mut self, store: &mut Store, budget: &Budget) -> Limited<()> {
        let Some(cti) = &mut self.cti else { return Ok(()) };
        let mut separator = self.separation.separate(&cti.with_variants, cti.size, budget)?;
        if separator.is_none() && cti.size > BONUS_FOR_RELEVANCE {
            separator = self.separation.separate(&cti.alone, cti.size - BONUS_FOR_RELEVANCE, budget)?;
        }
        if let Some(separator) = separator {
            let sentence = self.separation.sentence(store, &separator);
            self.believe(store, sentence, Some(separator));
            self.cti = None;
        } else if cti.size < self.size + BONUS_FOR_RELEVANCE {
            cti.size += 1;
        } else if self.lemmas.0[&cti.broken].separator.is_none() {
            if self.size >= MAX_LEMMA_SIZE {
                return Err(Stop::GaveUp("no invariant of small lemmas was found".into()));
            }
            (self.size, cti.size) = (self.size + 1, 1);
            self.separation.forget_assumptions();
        } else if let Some(Cti { before, after, .. }) = self.cti.take() {
            self.accept(&before, Origin::Assumed);
            self.accept(&after, Origin::Assumed);
        }
        Ok(())
    }

    /// Does without each lemma that the others can do without, the latest first. The proof is whole at all times.
    fn minimize(&mut self, store: &mut Store, budget: &Budget) {
        for spare in self.lemmas.needed().into_iter().rev() {
            let mut others = self.lemmas.needed();
            if self.lemmas.0[&spare].separator.is_none() || !others.shift_remove(&spare) {
                continue;
            }
            let others = Vec::from_iter(others);
            for (sentence, case) in self.lemmas.resting_on(spare, &others) {
                match self.is_kept(store, sentence, case, &others, budget) {
                    Ok(true) => {}
                    Ok(false) => break,
                    Err(_) => return,
                }
            }
        }
    }
}
