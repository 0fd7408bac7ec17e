//! Model-based quantifier instantiation (MBQI; Ge and de Moura, 2009) on varisat.
//!
//! A propositional model describes a finite structure. Where a universal formula fails in it, that instance is added
//! and the search goes on; where none fails, the structure is a model. This ends for sentences in EPR, also with
//! stratified functions, since they have finitely many ground terms. Arithmetic is treated as uninterpreted.
//!
//! Only `kernel` adds clauses, so a refutation rests on that file alone.

mod bounded;
mod candidate;
mod evaluate;
mod justify;
mod kernel;
mod relevance;
mod support;

use super::is_true;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{INSTANCES_PER_ROUND, MAX_INSTANCES_SIZE};
use crate::logic::{Args, Expr, Has, Map, OrderedMap, Set, Sort, Store, fold};
use crate::model::Word;
use candidate::Candidate;
use evaluate::{Evaluation, Programs};
use kernel::{Kernel, Signed, fresh_constant};
use relevance::{Instance, Relevance, Relevant};
use std::convert::Infallible;
use std::ops::ControlFlow;

#[derive(Default)]
pub struct Mbqi {
    kernel: Kernel,
    assertions: Vec<Expr>,
    admitted: Map<Expr, Expr>,
    /// The sorts in use, each with its elements if it is enumerated, and otherwise with some spare constants.
    sorts: OrderedMap<Sort, Vec<Expr>>,
    instances: Map<Signed, Vec<Instance>>,
    made: Set<(Signed, usize, Args)>,
    /// Equalities that congruence concluded. They count wherever they are true, or it would have to again.
    consequences: Vec<Expr>,
    generations: Map<Expr, u32>,
    programs: Programs,
    candidate: Candidate,
}

/// An instance that a candidate breaks.
struct Violation {
    universal: Signed,
    part: usize,
    terms: Args,
}

impl Mbqi {
    pub fn of(store: &mut Store, sentence: Expr) -> Mbqi {
        let mut solver = Mbqi::default();
        solver.assert(store, sentence);
        solver
    }

    pub fn assert(&mut self, store: &mut Store, sentence: Expr) {
        let sentence = self.admit(store, sentence);
        self.assertions.push(sentence);
        self.kernel.assert(store, sentence);
    }

    /// Whether the assertions and the `assumptions` have a model. What is learnt stays, also after a timeout.
    pub fn solve(&mut self, store: &mut Store, assumptions: &[Expr], budget: &Budget) -> Limited<bool> {
        let assumptions: Vec<Expr> = assumptions.iter().map(|&sentence| self.admit(store, sentence)).collect();
        let lits: Vec<_> = assumptions.iter().map(|&sentence| self.kernel.literal(store, (sentence, true))).collect();
        let sentences = [&self.assertions[..], &assumptions].concat();
        loop {
            self.kernel.settle(store, budget)?;
            if self.size() > MAX_INSTANCES_SIZE {
                return Err(Stop::TooLarge("instantiating the quantifiers"));
            }
            if !self.kernel.sat.solve(&lits, budget)? {
                return Ok(false);
            }
            let relevant = self.relevant(store, &sentences);
            self.candidate = Candidate::new(store, &relevant);
            if !self.mend_equality(store, &relevant) && !self.mend_universals(store, &relevant, budget)? {
                break;
            }
        }
        if sentences.iter().any(|&sentence| store.has(sentence, Has::NUMBER)) {
            return Err(Stop::GaveUp("the answer depends on arithmetic".into()));
        }
        Ok(true)
    }

    /// After a satisfiable call. Where a function has no row, its value is the first element.
    pub fn model(&self, store: &mut Store) -> Word {
        self.candidate.word(store)
    }

    /// The literals in all its clauses.
    pub fn size(&self) -> usize {
        self.kernel.sat.size()
    }

    /// After an unsatisfiable call, whether the refutation used this one of its assumptions.
    pub fn is_in_core(&self, store: &Store, assumption: Expr) -> bool {
        let lit =
            self.admitted.get(&assumption).and_then(|&sentence| self.kernel.known_literal(store, (sentence, true)));
        lit.is_some_and(|lit| self.kernel.sat.core().contains(&lit))
    }

    /// Simplifying gives each equality one spelling.
    fn admit(&mut self, store: &mut Store, written: Expr) -> Expr {
        if let Some(&sentence) = self.admitted.get(&written) {
            return sentence;
        }
        let sentence = store.simplified(written);
        self.admitted.insert(written, sentence);
        for node in store.postorder(&[sentence], |node| store.has(node, Has::TERM)) {
            let sort = store.op(node).bound_var().map_or(store.sort(node), |var| store.var_sort(var));
            if sort > Sort::REAL && !self.sorts.contains_key(&sort) {
                let listed = (0..store.elements(sort).len()).map(|index| store.element(sort, index)).collect();
                self.sorts.insert(sort, if store.is_open(sort) { vec![fresh_constant(store, sort)] } else { listed });
            }
        }
        sentence
    }

    /// The terms come in the order of their generations, after the elements of the enumerated sorts.
    fn relevant(&mut self, store: &Store, sentences: &[Expr]) -> Relevant {
        let model = self.kernel.sat.model();
        let mut relevance = Relevance::new(&self.kernel, &model, &self.instances);
        for (_, elements) in self.sorts.iter().filter(|(sort, _)| store.is_enumerated(**sort)) {
            elements.iter().for_each(|&element| relevance.add_term(store, element));
        }
        relevance.justify(store, sentences.iter().map(|&sentence| (sentence, true)));
        for (&sort, terms) in &self.sorts {
            if !relevance.found.terms.iter().any(|&term| store.sort(term) == sort) {
                relevance.add_term(store, terms[0]);
                relevance.justify(store, []);
            }
        }
        let mut relevant = relevance.found;
        for &equality in &self.consequences {
            let holds = self.kernel.known_literal(store, (equality, true)).is_some_and(|lit| is_true(&model, lit));
            if holds && store.args(equality).iter().all(|term| relevant.terms.contains(term)) {
                relevant.literals.push((equality, true));
            }
        }
        relevant.terms.sort_by_cached_key(|&term| self.generation(store, term));
        relevant
    }

    /// How many witnesses and functions lie between a term and those of the input.
    fn generation(&mut self, store: &Store, term: Expr) -> u32 {
        if let Some(&known) = self.generations.get(&term) {
            return known;
        }
        let origins = &self.kernel.origins;
        let sources =
            |_: &mut (), expr| origins.get(&expr).map_or(store.parts(expr).1, |&from| Args::from_iter([from]));
        let Ok(generation) = fold(&mut (), term, &mut self.generations, sources, |_, expr, sources: &[u32]| {
            let is_made = store.sort(expr) != Sort::BOOL && store.is_closed(expr);
            Ok::<_, Infallible>(sources.iter().max().map_or(0, |latest| latest + u32::from(is_made)))
        });
        generation
    }

    /// Adds the laws of equality that the candidate breaks. False if there is none.
    fn mend_equality(&mut self, store: &mut Store, relevant: &Relevant) -> bool {
        let wrongly_equal = self.candidate.wrongly_equal(store, relevant);
        let clashes = self.candidate.tabulate(store, relevant, &mut self.programs.operators);
        for &pair in &wrongly_equal {
            self.candidate.explain(store, &mut self.kernel, pair);
        }
        for &[left, right] in &clashes {
            for (a, b) in store.parts(left).1.into_iter().zip(store.parts(right).1) {
                self.candidate.explain(store, &mut self.kernel, [a, b]);
            }
            self.kernel.congruence(store, left, right);
            if store.sort(left) != Sort::BOOL {
                self.consequences.push(store.equal(left, right));
            }
        }
        !wrongly_equal.is_empty() || !clashes.is_empty()
    }

    /// Adds instances that the candidate breaks. Those that make new terms wait for the others, and then the earliest
    /// generation goes first, so that a refutation is found even where the terms never end. False if there is none.
    fn mend_universals(&mut self, store: &mut Store, relevant: &Relevant, budget: &Budget) -> Limited<bool> {
        let mut violations = self.violations(store, relevant, false, budget)?;
        if violations.is_empty() {
            violations = self.violations(store, relevant, true, budget)?;
            let generation = |violation: &Violation| {
                let known = violation.terms.iter().filter_map(|term| self.generations.get(term));
                known.chain(self.generations.get(&violation.universal.0)).max().copied().unwrap_or(0)
            };
            let earliest = violations.iter().map(generation).min();
            violations.retain(|violation| Some(generation(violation)) == earliest);
        }
        let is_mended = !violations.is_empty();
        for Violation { universal, part, terms } in violations {
            budget.check(store)?;
            let formula = self.kernel.instantiate(store, universal, part, &terms);
            self.made.insert((universal, part, terms.clone()));
            self.instances.entry(universal).or_default().push(Instance { terms, formula });
        }
        Ok(is_mended)
    }

    fn violations(
        &mut self,
        store: &Store,
        relevant: &Relevant,
        generative: bool,
        budget: &Budget,
    ) -> Limited<Vec<Violation>> {
        let mut parts = Vec::new();
        for &universal in &relevant.universals {
            self.generation(store, universal.0);
            let own = self.kernel.parts(store, universal);
            let chosen = (0..own.len()).filter(|&part| makes_terms(store, own[part].0) == generative);
            parts.extend(chosen.map(|part| (universal, part, own[part])));
        }
        let (candidate, mut violations) = (&self.candidate, Vec::new());
        let mut evaluation = Evaluation::new(store, candidate, &mut self.programs, budget);
        for (universal, part, formula) in parts {
            let enough = violations.len() + INSTANCES_PER_ROUND;
            evaluation.exceptions(formula, |elements| {
                let key = (universal, part, elements.iter().map(|&class| candidate.representative(class)).collect());
                if !self.made.contains(&key) {
                    violations.push(Violation { universal, part, terms: key.2 });
                }
                if violations.len() < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        Ok(violations)
    }
}

/// Whether an instance of `formula` may bring in a witness or a new application of a function.
fn makes_terms(store: &Store, formula: Expr) -> bool {
    store.has(formula, Has::QUANTIFIER | Has::FUNCTION)
}
