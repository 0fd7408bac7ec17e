//! Finite control with first-order letters, and propositional abstraction for every other automaton.
//!
//! The skeleton, in which each first-order sentence is a proposition, is searched first. The letters on a path found
//! there must then be satisfiable *together*, over one domain and one reading of the rigid symbols. If they are not, a
//! minimal conflict among them is forbidden and the search starts again. There are finitely many letters, so with
//! finite control this ends. With other state, only conflicts within one step are learned.

use super::propositional::{Path, Reachability, Reached};
use super::role::Roles;
use super::{Certificate, Context, Engine, Progress};
use crate::Class;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Has, Map, OrderedSet, Store};
use crate::model::{Automaton, Flag, Word};
use crate::solving::{Circuit, is_true, minimal_subset};
use crate::text::counted;

/// An index into [`Automaton::conditions`].
type Condition = usize;
const TRANS: Condition = 1;
/// After so many rounds it pays to look for a conflict that covers more than one step's.
const MANY_CONFLICTS: usize = 8;

/// The literals of the skeleton that one condition rests on at some step of a path.
type Letter = (Condition, Vec<Expr>);

pub struct Letters {
    refined: Automaton,
    search: Reachability,
    /// A path whose letters are yet to be examined.
    path: Option<Path>,
    conflicts: Vec<Expr>,
    lemmas: usize,
    is_exact: bool,
}

impl Letters {
    pub(super) fn new(context: &mut Context) -> Letters {
        let refined = context.problem.automaton.clone();
        let search = Reachability::new(context.store, &refined, None);
        let is_exact = context.problem.fragment.dynamic_class == Class::FiniteControl;
        Letters { refined, search, path: None, conflicts: Vec::new(), lemmas: 0, is_exact }
    }

    /// The distinct letters of `path`, and which one each step uses.
    fn letters(&self, store: &mut Store, automaton: &Automaton, path: &Path) -> (OrderedSet<Letter>, Vec<usize>) {
        let (system, roles) = (&self.search.system, Roles::new(automaton));
        let (mut letters, mut of_step) = (OrderedSet::default(), Vec::new());
        let accept = store.primed(automaton.accept);
        for (condition, (formula, steps)) in
            [(automaton.init, &path[..1]), (automaton.trans, &path[..]), (accept, &path[path.len() - 1..])]
                .into_iter()
                .enumerate()
        {
            let mut leaves = Map::default();
            let circuit = Circuit::new(store, formula, |literal| {
                let lit = system.leaves[&store.signed(literal).0] ^ !store.signed(literal).1;
                leaves.insert(lit, literal);
                lit
            });
            for values in steps {
                let needed = circuit.justify(values, |lit| u32::from(store.has(leaves[&lit], Has::TERM)));
                let mut letter: Vec<Expr> = needed.iter().map(|lit| leaves[lit]).collect();
                let first_order: Vec<Expr> =
                    letter.iter().copied().filter(|&literal| store.has(literal, Has::TERM)).collect();
                // A state proposition under a quantifier has the value that the path gives it.
                let inner = store.slots(&first_order);
                for &slot in inner
                    .iter()
                    .filter(|slot| roles.is_state(slot.symbol) && store.symbol(slot.symbol).is_proposition())
                    .collect::<Vec<_>>()
                {
                    let atom = store.nullary(slot);
                    let holds = system.leaves.get(&atom).is_some_and(|&lit| is_true(values, lit));
                    letter.push(store.with_sign(atom, holds));
                }
                letter.retain(|&literal| {
                    store
                        .as_nullary(store.signed(literal).0)
                        .is_none_or(|slot| !roles.is_state(slot.symbol) || inner.contains(&slot))
                });
                letter.sort_unstable();
                letter.dedup();
                let (index, _) = letters.insert_full((condition, letter));
                of_step.extend((condition == TRANS).then_some(index));
            }
        }
        (letters, of_step)
    }

    fn examine(&mut self, context: &mut Context, path: &Path) -> Limited<Progress> {
        let (letters, of_step) = self.letters(context.store, &context.problem.automaton, path);
        let items: Vec<Vec<(usize, Expr)>> = letters
            .iter()
            .enumerate()
            .map(|(index, (_, literals))| literals.iter().map(|&literal| (index, literal)).collect())
            .collect();
        let mut conflicts = Vec::new();
        for own in &items {
            if is_conflict(context, own)? {
                conflicts.push(minimal_subset(own, |part| is_conflict(context, part))?);
            }
        }
        let all = items.concat();
        if conflicts.is_empty() {
            if !self.is_exact {
                return Err(Stop::GaveUp("the propositional abstraction has a run".into()));
            }
            let sentence = together(context.store, &all);
            if let Some(model) = context.oracle.satisfy(context.store, sentence, context.budget)? {
                let model = model.with_length(2 * letters.len());
                let steps = of_step.iter().map(|&index| model.steps[2 * index].clone()).collect();
                return Ok(Progress::Found(Word { steps, ..model }));
            }
        }
        let conditions: Vec<Condition> = letters.iter().map(|&(condition, _)| condition).collect();
        if self.is_exact && (conflicts.is_empty() || self.conflicts.len() >= MANY_CONFLICTS) {
            // Literals that conflict even when each has a step of its own do so however the steps group them.
            let distinct: OrderedSet<(Condition, Expr)> =
                all.iter().map(|&(index, literal)| (conditions[index], literal)).collect();
            let apart: Vec<(usize, Expr)> = distinct.iter().map(|&(_, literal)| literal).enumerate().collect();
            if is_conflict(context, &apart)? {
                let conflict = minimal_subset(&apart, |part| is_conflict(context, part))?;
                self.forbid(
                    context.store,
                    &distinct.iter().map(|&(condition, _)| condition).collect::<Vec<_>>(),
                    &conflict,
                );
            } else if conflicts.is_empty() {
                conflicts.push(minimal_subset(&all, |part| is_conflict(context, part))?);
            }
        }
        conflicts.iter().for_each(|conflict| self.forbid(context.store, &conditions, conflict));
        self.search = Reachability::new(context.store, &self.refined, None);
        Ok(Progress::Ongoing)
    }

    /// A conflict among several letters gets a rigid flag for each, raised where it is used; not all may be raised.
    fn forbid(&mut self, store: &mut Store, conditions: &[Condition], conflict: &[(usize, Expr)]) {
        let groups: Vec<&[(usize, Expr)]> = conflict.chunk_by(|left, right| left.0 == right.0).collect();
        let mut lowered = Vec::new();
        for group in &groups {
            let flag = (groups.len() > 1).then(|| Flag::rigid(store, "used"));
            let fails: Vec<Expr> = group.iter().map(|&(_, literal)| store.not(literal)).collect();
            let lemma = store.or(fails.into_iter().chain(flag.map(|flag| flag.on)));
            let Automaton { init, trans, accept, state } = &mut self.refined;
            let (condition, lemma) = match conditions[group[0].0] {
                0 => (init, lemma),
                TRANS => (trans, lemma),
                _ => (accept, store.unprimed(lemma)),
            };
            *condition = store.and([*condition, lemma]);
            state.extend(flag.map(|flag| flag.symbol));
            lowered.extend(flag.map(|flag| flag.off));
        }
        if groups.len() > 1 {
            let not_all = store.or(lowered);
            self.refined.init = store.and([self.refined.init, not_all]);
        }
        self.conflicts.push(together(store, conflict));
        self.lemmas += usize::from(groups.len() == 1);
    }
}

/// Letter number `i` is put at step `2i`, so that no two share a non-rigid symbol.
fn together(store: &mut Store, literals: &[(usize, Expr)]) -> Expr {
    let placed: Vec<Expr> = literals.iter().map(|&(index, literal)| store.at_step(literal, 2 * index)).collect();
    store.and(placed)
}

fn is_conflict(context: &mut Context, literals: &[(usize, Expr)]) -> Limited<bool> {
    let sentence = together(context.store, literals);
    context.oracle.is_unsatisfiable(context.store, sentence, context.budget)
}

impl Engine for Letters {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if let Some(path) = self.path.clone() {
            let progress = self.examine(context, &path)?;
            self.path = None;
            return Ok(progress);
        }
        match self.search.advance(context.store, context.budget)? {
            Some(Reached::Never(invariant)) if self.lemmas == self.conflicts.len() => {
                return Ok(Progress::Empty(Certificate::Invariant(invariant)));
            }
            Some(Reached::Never(invariant)) => {
                let (extended, conflicts) = (self.refined.clone(), self.conflicts.clone());
                return Ok(Progress::Empty(Certificate::WithConflicts { extended, invariant, conflicts }));
            }
            Some(Reached::Path(path)) => self.path = Some(path),
            None => {}
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        if self.is_exact { "control search with first-order letters" } else { "propositional abstraction" }
    }

    fn status(&self) -> String {
        match self.conflicts.len() {
            0 => String::new(),
            count => format!("{} between letters", counted(count, "conflict")),
        }
    }
}
