//! Letters with more than unary predicates.
//!
//! A run of the abstraction says which pairs of types occur in each step. The oracle is asked for a letter with
//! exactly those: `φ_T ∧ γ`, where `γ` gives each element one type before and one after. If there is none, a minimal
//! part of `γ` is forbidden by a lemma over unary predicates. If every step has a letter, they are pulled back to one
//! domain.

use super::interface::{Interface, Type, value};
use super::monadize::the_variable;
use super::pull_back::pull_back;
use crate::budget::Limited;
use crate::engine::Context;
use crate::logic::{Expr, Map, OrderedMap, OrderedSet, Slot, Sort, Store};
use crate::model::Word;
use crate::rewrite::negate;
use crate::solving::minimal_subset;

#[allow(clippy::large_enum_variant, reason = "it is only ever returned")]
pub enum Filled {
    Word(Word),
    /// A consequence of the transition relation that the run breaks.
    Lemma(Expr),
}

/// A part of `γ`. Leaving one out weakens it.
#[derive(Clone, Copy)]
enum Claim {
    Literal(Expr),
    /// A literal of the type with this number, which some element has.
    Some(Sort, usize, Expr),
    /// A literal of the type with this number, among those that all elements have.
    All(Sort, usize, Expr),
}

pub fn fill_in_letters(context: &mut Context, run: &Word) -> Limited<Filled> {
    let (trans, store) = (context.automaton.trans, &mut *context.store);
    let interface = Interface::new(store, context.automaton);
    let mut run = run.clone();
    run.fill_in(store, &interface.rigid_constants.iter().map(|slot| slot.symbol).collect::<Vec<_>>());
    let mut letters = Vec::new();
    for step in 0..run.steps.len() - 1 {
        let (claims, counts) = interface.claims(store, &run, step);
        let query = |store: &mut Store, claims: &[Claim]| {
            let types = sentence(store, claims, &counts);
            let both = store.and([trans, types]);
            store.at_step(both, 0)
        };
        let whole = query(store, &claims);
        if let Some(model) = context.oracle.satisfy(store, whole, context.budget)? {
            letters.push(model.with_length(2));
            continue;
        }
        let blamed = minimal_subset(&claims, |part| {
            let part = query(store, part);
            context.oracle.is_unsatisfiable(store, part, context.budget)
        })?;
        let forbidden = sentence(store, &blamed, &counts);
        return Ok(Filled::Lemma(negate(store, forbidden)));
    }
    Ok(Filled::Word(pull_back(store, &interface, &run, &letters)))
}

/// `counts` has the number of types of each sort.
fn sentence(store: &mut Store, claims: &[Claim], counts: &Map<Sort, usize>) -> Expr {
    let mut parts = Vec::new();
    let mut some: OrderedMap<(Sort, usize), Vec<Expr>> = OrderedMap::default();
    let mut all: OrderedMap<Sort, Vec<Vec<Expr>>> = OrderedMap::default();
    for &claim in claims {
        match claim {
            Claim::Literal(literal) => parts.push(literal),
            Claim::Some(sort, number, literal) => some.entry((sort, number)).or_default().push(literal),
            Claim::All(sort, number, literal) => {
                all.entry(sort).or_insert_with(|| vec![Vec::new(); counts[&sort]])[number].push(literal)
            }
        }
    }
    for ((sort, _), literals) in some {
        let (var, body) = (the_variable(store, sort), store.and(literals));
        parts.push(store.quantify(false, &[var], body));
    }
    for (sort, types) in all {
        let options: Vec<Expr> = types.into_iter().map(|literals| store.and(literals)).collect();
        let (var, body) = (the_variable(store, sort), store.or(options));
        parts.push(store.quantify(true, &[var], body));
    }
    store.and(parts)
}

impl Interface {
    /// `γ` for one step of `run`, and the number of types of each sort.
    fn claims(&self, store: &mut Store, run: &Word, step: usize) -> (Vec<Claim>, Map<Sort, usize>) {
        let literal = |store: &mut Store, slot: Slot, args: &[Expr], truth| {
            let atom = store.app(slot.symbol, slot.moment, args);
            store.with_sign(atom, truth)
        };
        let (mut claims, mut universal, mut counts) = (Vec::new(), Vec::new(), Map::default());
        for &slot in &self.propositions {
            let truth = value(store, run, slot, step, &[]) == Some(Expr::TRUE);
            claims.push(Claim::Literal(literal(store, slot, &[], truth)));
        }
        for (&sort, predicates) in &self.predicates {
            let of_elements = self.types(store, run, step, sort);
            for (constant, element) in self.constants(store, run, sort) {
                let constant = store.nullary(constant);
                for (&slot, &truth) in predicates.iter().zip(&of_elements[element]) {
                    claims.push(Claim::Literal(literal(store, slot, &[constant], truth)));
                }
            }
            let (types, var): (OrderedSet<Type>, _) = (of_elements.into_iter().collect(), the_variable(store, sort));
            let element = store.var(var);
            for (number, own) in types.iter().enumerate() {
                for (&slot, &truth) in predicates.iter().zip(own) {
                    claims.push(Claim::Some(sort, number, literal(store, slot, &[element], truth)));
                    universal.push(Claim::All(sort, number, literal(store, slot, &[element], truth)));
                }
            }
            counts.insert(sort, types.len());
        }
        ([claims, universal].concat(), counts)
    }
}
