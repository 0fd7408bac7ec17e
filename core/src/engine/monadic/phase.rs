//! One of the three conditions, as a source of choices: which sentences hold, and which propositions.
//!
//! Everything is in negation normal form. So a choice is better if it makes fewer sentences hold, needs fewer
//! literals of the next state, and makes more of the literals true that occur inside its sentences.

use super::vocabulary::Vocabulary;
use crate::budget::{Budget, Limited};
use crate::engine::role::{Role, Roles};
use crate::logic::{Expr, Has, Map, Op, OrderedMap, OrderedSet, Set, Store, fold};
use crate::solving::{Bdd, Bdds, Circuit, Encoder, Lit, Sat, is_true};

pub struct Phase {
    pub sat: Sat,
    /// What every choice makes true.
    pub conjuncts: OrderedSet<Expr>,
    circuit: Circuit,
    /// By variable.
    leaves: Map<usize, Expr>,
    lits: OrderedMap<Expr, Lit>,
    /// For each sentence, the closed literals and sentences in its body.
    sentences: Map<Expr, Vec<Lit>>,
    bodies: Map<(Expr, Vec<bool>), Bdd>,
    /// Literals of the present state whose negations do not occur: making them true never hurts.
    harmless: Vec<Lit>,
}

#[derive(Clone, Default)]
pub struct Choice {
    pub sentences: OrderedSet<Expr>,
    /// The literals that the choice rests on.
    pub literals: OrderedSet<Expr>,
    /// The literals and sentences inside its sentences that it does not make true.
    pub denied: OrderedSet<Lit>,
}

impl Phase {
    pub fn new(store: &Store, condition: Expr, roles: &Roles) -> Phase {
        let (mut sat, mut encoder) = (Sat::default(), Encoder::default());
        encoder.assert(store, sat.clauses(), condition);
        let circuit = Circuit::new(store, condition, |leaf| encoder.literal(store, sat.clauses(), leaf));
        let conjuncts = store.conjuncts(condition).into_iter().collect();
        let mut sentences: Map<Expr, Vec<Lit>> = Map::default();
        for node in store.postorder(&[condition], |node| store.has(node, Has::QUANTIFIER)) {
            if store.op(node).bound_var().is_some() {
                let closed =
                    store.skeleton_leaves(store.arg(node, 0)).into_iter().filter(|&leaf| store.is_closed(leaf));
                let inner = closed.map(|leaf| encoder.literal(store, sat.clauses(), leaf)).collect();
                sentences.insert(node, inner);
            }
        }
        let leaves = encoder.leaves.iter().map(|(&leaf, lit)| (lit.index(), leaf)).collect();
        let occurring: Set<Lit> = circuit.literals().chain(sentences.values().flatten().copied()).collect();
        let of_the_state = encoder
            .leaves
            .iter()
            .filter(|&(&leaf, _)| !sentences.contains_key(&leaf) && roles.of(store, leaf) == Role::Now);
        let harmless =
            of_the_state.flat_map(|(_, &lit)| [lit, !lit]).filter(|&lit| !occurring.contains(&!lit)).collect();
        Phase { sat, conjuncts, circuit, leaves, lits: encoder.leaves, sentences, bodies: Map::default(), harmless }
    }

    /// The literal of a leaf or its negation, if the condition mentions it.
    pub fn lit(&self, store: &Store, literal: Expr) -> Option<Lit> {
        let (leaf, positive) = store.signed(literal);
        Some(*self.lits.get(&leaf)? ^ !positive)
    }

    pub fn is_forced(&self, sentence: Expr) -> bool {
        self.conjuncts.contains(&sentence)
    }

    /// The `watched` literals are treated as if they stood inside a sentence.
    pub fn choose(
        &mut self,
        store: &mut Store,
        roles: &Roles,
        assumptions: &[Lit],
        watched: &[Lit],
        budget: &Budget,
    ) -> Limited<Option<Choice>> {
        let fixed: Set<Lit> = assumptions.iter().copied().collect();
        let best = self.harmless.iter().filter(|&&lit| !fixed.contains(&!lit));
        if !self.sat.solve(&assumptions.iter().chain(best).copied().collect::<Vec<_>>(), budget)? {
            return Ok(None);
        }
        let model = self.sat.model();
        let is_costly = |leaf: Expr| {
            self.sentences.contains_key(&leaf) || matches!(roles.of(store, leaf), Role::Next | Role::Rigid)
        };
        let mut pending = self.circuit.justify(&model, |lit| u32::from(is_costly(self.leaves[&lit.index()])));
        pending.extend(watched);
        let mut choice = Choice::default();
        while let Some(lit) = pending.pop() {
            let leaf = self.leaves[&lit.index()];
            match self.sentences.get(&leaf) {
                _ if !is_true(&model, lit) => _ = choice.denied.insert(lit),
                Some(inner) if choice.sentences.insert(leaf) => pending.extend(inner),
                Some(_) => {}
                None => _ = choice.literals.insert(store.with_sign(leaf, lit.is_positive())),
            }
        }
        Ok(Some(choice))
    }

    /// The types and steps of one element that satisfy the body of `sentence`, if just the `denied` parts are false.
    pub fn body(
        &mut self,
        store: &Store,
        vocabulary: &Vocabulary,
        bdds: &mut Bdds,
        sentence: Expr,
        denied: &OrderedSet<Lit>,
    ) -> Limited<Bdd> {
        let key = (sentence, self.sentences[&sentence].iter().map(|lit| denied.contains(lit)).collect());
        if let Some(&known) = self.bodies.get(&key) {
            return Ok(known);
        }
        let needs =
            |_: &mut Bdds, node| if store.op(node).is_junction() { store.parts(node).1 } else { Default::default() };
        let body = fold(bdds, store.arg(sentence, 0), &mut Map::default(), needs, |bdds, node, parts: &[Bdd]| {
            let (atom, positive) = store.signed(node);
            match (store.op(node), vocabulary.atoms.get_index_of(&atom)) {
                (Op::And, _) => bdds.all(parts.to_vec()),
                (Op::Or, _) => parts.iter().try_rfold(Bdd::FALSE, |any, &part| bdds.or(any, part)),
                (_, Some(var)) => Ok(bdds.literal(var as u32, positive)),
                _ => Ok(if self.lit(store, node).is_some_and(|lit| denied.contains(&lit)) {
                    Bdd::FALSE
                } else {
                    Bdd::TRUE
                }),
            }
        })?;
        self.bodies.insert(key, body);
        Ok(body)
    }
}
