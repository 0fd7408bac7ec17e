//! Letters with more than unary predicates.
//!
//! A run of the abstraction says which pairs of types occur in each step. The oracle is asked for a letter with
//! exactly those: `φ_T ∧ γ`, where `γ` gives each element one type before and one after. If there is none, a minimal
//! part of `γ` is forbidden by a lemma over unary predicates. If every step has a letter, the run's elements are
//! duplicated until they cover each letter's elements, and the letters are pulled back along that map. Without
//! equality, numbers and rigid symbols of higher arity no sentence can tell the copies apart; the replay has the
//! last word on the rest.

use super::monadize::the_variable;
use crate::budget::Limited;
use crate::engine::Context;
use crate::engine::role::Roles;
use crate::logic::{Args, Expr, Map, Moment, Op, OrderedMap, OrderedSet, Slot, Sort, Store};
use crate::model::{Structure, Word, tuples};
use crate::rewrite::negate;
use crate::solving::minimal_subset;

pub enum Filled {
    Word(Word),
    /// A consequence of the transition relation that the run breaks.
    Lemma(Expr),
}

/// What ties a step to the others.
struct Interface {
    propositions: Vec<Slot>,
    /// The unary state predicates, primed and not, and the rigid ones.
    predicates: OrderedMap<Sort, Vec<Slot>>,
    rigid_constants: Vec<Slot>,
}

type Type = Vec<bool>;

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
    let interface = Interface::new(store, trans, &Roles::new(context.automaton));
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
    Ok(Filled::Word(interface.pull_back(store, &run, &letters)))
}

/// `counts` has the number of types of each sort.
fn sentence(store: &mut Store, claims: &[Claim], counts: &Map<Sort, usize>) -> Expr {
    let (mut parts, mut some, mut all) =
        (Vec::new(), OrderedMap::<_, Vec<Expr>>::default(), OrderedMap::<_, Vec<Vec<Expr>>>::default());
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

fn value(store: &Store, word: &Word, slot: Slot, step: usize, args: &[Expr]) -> Option<Expr> {
    word.at(store, slot.symbol, step + usize::from(slot.moment == Moment::Next)).fact(slot.symbol, args)
}

impl Interface {
    fn new(store: &Store, trans: Expr, roles: &Roles) -> Interface {
        let (propositions, predicates, rigid_constants) = Default::default();
        let mut interface = Interface { propositions, predicates, rigid_constants };
        interface.predicates.extend(store.open_sorts().iter().map(|&sort| (sort, Vec::new())));
        for slot in store.slots(&[trans]) {
            let symbol = store.symbol(slot.symbol);
            match (&symbol.args[..], symbol.is_predicate()) {
                _ if !symbol.rigid && !roles.is_state(slot.symbol) => {}
                ([], true) => interface.propositions.push(slot),
                ([], false) if symbol.rigid && store.is_open(symbol.result) => interface.rigid_constants.push(slot),
                ([sort], true) => {
                    interface.predicates.get_mut(sort).into_iter().for_each(|predicates| predicates.push(slot))
                }
                _ => {}
            }
        }
        interface
    }

    fn types(&self, store: &mut Store, word: &Word, step: usize, sort: Sort) -> Vec<Type> {
        let domain = word.domain(store, sort).unwrap_or_default();
        let type_of = |element| {
            self.predicates[&sort]
                .iter()
                .map(|&slot| value(store, word, slot, step, &[element]) == Some(Expr::TRUE))
                .collect()
        };
        domain.into_iter().map(type_of).collect()
    }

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
                claims.extend(
                    predicates
                        .iter()
                        .zip(&of_elements[element])
                        .map(|(&slot, &truth)| Claim::Literal(literal(store, slot, &[constant], truth))),
                );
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

    /// The rigid constants of `sort`, each with the number of its element in `word`.
    fn constants(&self, store: &Store, word: &Word, sort: Sort) -> Vec<(Slot, usize)> {
        let number = |slot: Slot| word.rigid.fact(slot.symbol, &[]).map_or(0, |element| element_number(store, element));
        self.rigid_constants
            .iter()
            .filter(|slot| store.symbol(slot.symbol).result == sort)
            .map(|&slot| (slot, number(slot)))
            .collect()
    }

    fn pull_back(&self, store: &mut Store, run: &Word, letters: &[Word]) -> Word {
        let mut word = Word::default().with_length(letters.len());
        // For each sort, the run's element behind each new one, and for each step the letter's.
        let (mut in_run, mut in_letters) = (Map::default(), vec![Map::default(); letters.len()]);
        for &sort in self.predicates.keys() {
            let constants = self.constants(store, run, sort);
            let mut origins: Vec<usize> =
                constants.iter().map(|&(_, element)| element).chain(0..run.size(store, sort).unwrap_or(1)).collect();
            let types: Vec<_> = letters
                .iter()
                .enumerate()
                .map(|(step, letter)| (self.types(store, run, step, sort), self.types(store, letter, 0, sort)))
                .collect();
            for (ours, theirs) in &types {
                for (index, wanted) in theirs.iter().enumerate() {
                    let alike: Vec<usize> =
                        origins[constants.len()..].iter().copied().filter(|&origin| ours[origin] == *wanted).collect();
                    origins.extend(
                        alike
                            .first()
                            .filter(|_| alike.len() <= theirs[..index].iter().filter(|other| *other == wanted).count()),
                    );
                }
            }
            for ((ours, theirs), (letter, images)) in types.iter().zip(letters.iter().zip(&mut in_letters)) {
                let mut image: Vec<usize> =
                    self.constants(store, letter, sort).into_iter().map(|(_, element)| element).collect();
                let mut uses = vec![0; theirs.len()];
                for &origin in &origins[constants.len()..] {
                    let least_used = (0..theirs.len())
                        .filter(|&other| theirs[other] == ours[origin])
                        .min_by_key(|&other| uses[other])
                        .unwrap_or(0);
                    uses[least_used] += 1;
                    image.push(least_used);
                }
                images.insert(sort, image);
            }
            word.sizes.insert(sort, origins.len());
            in_run.insert(sort, origins);
        }
        for (step, (letter, images)) in letters.iter().zip(&in_letters).enumerate() {
            copy_along(store, &letter.steps[0], images, &mut word.steps[step]);
        }
        copy_along(store, &letters[0].rigid, &in_letters[0], &mut word.rigid);
        let mut from_the_run = run.rigid.clone();
        from_the_run.retain(|symbol| store.symbol(symbol).is_predicate());
        copy_along(store, &from_the_run, &in_run, &mut word.rigid);
        for &sort in self.predicates.keys() {
            for (number, (constant, _)) in self.constants(store, run, sort).into_iter().enumerate() {
                word.rigid.set(constant.symbol, &[], store.element(sort, number));
            }
        }
        word
    }
}

fn element_number(store: &Store, value: Expr) -> usize {
    if let Op::Element(_, number) = store.op(value) { number as usize } else { 0 }
}

/// Gives each tuple of new elements the facts of its image.
fn copy_along(store: &mut Store, source: &Structure, images: &Map<Sort, Vec<usize>>, target: &mut Structure) {
    let mut preimages = |value: Expr| match images.get(&store.sort(value)) {
        Some(image) => {
            let (sort, number) = (store.sort(value), element_number(store, value));
            (0..image.len()).filter(|&new| image[new] == number).map(|new| store.element(sort, new)).collect()
        }
        None => vec![value],
    };
    for ((symbol, args), &result) in &source.facts {
        let choices: Vec<Vec<Expr>> = args.iter().map(|&arg| preimages(arg)).collect();
        if let Some(&result) = preimages(result).first() {
            tuples(&choices).for_each(|args: Args| target.set(*symbol, &args, result));
        }
    }
    target.definitions.extend(source.definitions.clone());
}
