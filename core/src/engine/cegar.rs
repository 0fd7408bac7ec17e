//! Counterexample-guided abstraction refinement (CEGAR; Clarke and others, 2000). It decides finite control with
//! first-order letters, and is a propositional abstraction of every other automaton. Refining never loses a word.
//!
//! The skeleton, in which each first-order sentence is a proposition, is searched first. The letters on a path found
//! there must then be satisfiable *together*, over one domain and one reading of the rigid symbols. If they are not, a
//! minimal conflict among them is forbidden and the search starts again. There are finitely many letters, so with
//! finite control this ends. With other state, only conflicts within one step are learned.

use super::propositional::{Path, Reached, SkeletonSearch, Trace};
use super::role::Roles;
use super::{Context, Engine, Progress};
use crate::Class;
use crate::automaton::Procedure;
use crate::budget::{Limited, Stop};
use crate::certificate::{Certificate, Condition, Extension, Use};
use crate::config::MANY_CONFLICTS;
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::logic::{Expr, Has, Map, OrderedSet, Slot, Store};
use crate::model::{Automaton, Flag, Word};
use crate::rewrite::negate_skeleton;
use crate::solving::{Circuit, is_true, minimal_subset};
use crate::text::counted;

/// The literals of the skeleton that one condition rests on at some step of a path.
type Letter = (Condition, Vec<Expr>);

pub const CEGAR: Description = Description {
    name: "cegar",
    summary: "search of the propositional skeleton, refined by conflicts between letters",
    concludes: Concludes::Both,
    schedule: |profile| match profile.procedure {
        Procedure::Propositional => None,
        Procedure::ControlAndGrounding => Some(Standing::Decides.with_weight(1.0)),
        Procedure::Types if profile.is_infinite && profile.has_finite_control() => {
            Some(Standing::Decides.with_weight(1.0))
        }
        _ => Some(Standing::Helps.with_weight(if profile.has_finite_control() { 0.5 } else { 0.2 })),
    },
    start: |context| Ok(Box::new(Cegar::new(context))),
    traits: &[Trait::BothKinds],
};

struct Cegar {
    refined: Automaton,
    search: SkeletonSearch,
    /// A path whose letters are yet to be examined.
    trace: Option<Trace>,
    /// How many were forbidden, and those among them that span several letters.
    conflicts: usize,
    extensions: Vec<Extension>,
    is_exact: bool,
}

impl Cegar {
    fn new(context: &mut Context) -> Cegar {
        let refined = context.automaton.clone();
        let search = SkeletonSearch::new(context.store, &refined, &context.problem.acceptance, None);
        let is_exact = context.problem.fragment.dynamic_class == Class::FiniteControl;
        Cegar { refined, search, trace: None, conflicts: 0, extensions: Vec::new(), is_exact }
    }

    /// The distinct letters of `path`, and which one each step uses.
    fn letters(&self, store: &mut Store, automaton: &Automaton, path: &Path) -> (OrderedSet<Letter>, Vec<usize>) {
        let (system, roles) = (&self.search.system, Roles::new(automaton));
        let (mut letters, mut of_step) = (OrderedSet::default(), Vec::new());
        let readings = [
            (Condition::Init, automaton.init, &path[..1]),
            (Condition::Trans, automaton.trans, &path[..]),
            (Condition::Accept, store.primed(automaton.accept), &path[path.len() - 1..]),
        ];
        for (condition, formula, steps) in readings {
            let mut leaves = Map::default();
            let circuit = Circuit::new(store, formula, |literal| {
                let (leaf, positive) = store.signed(literal);
                let lit = system.leaves[&leaf] ^ !positive;
                leaves.insert(lit, literal);
                lit
            });
            for values in steps {
                let needed = circuit.justify(values, |lit| u32::from(store.has(leaves[&lit], Has::TERM)));
                let literals = needed.iter().map(|lit| leaves[lit]).collect();
                let (index, _) = letters.insert_full((condition, self.letter(store, &roles, literals, values)));
                if condition == Condition::Trans {
                    of_step.push(index);
                }
            }
        }
        (letters, of_step)
    }

    /// The control state is no part of a letter, but a state proposition under a quantifier has the value that the
    /// path gives it.
    fn letter(&self, store: &mut Store, roles: &Roles, mut literals: Vec<Expr>, values: &[bool]) -> Vec<Expr> {
        let is_control =
            |store: &Store, slot: Slot| roles.is_state(slot.symbol) && store.symbol(slot.symbol).is_proposition();
        literals.retain(|&literal| !store.as_slot(store.signed(literal).0).is_some_and(|slot| is_control(store, slot)));
        for slot in store.slots(&literals) {
            if is_control(store, slot) {
                let atom = store.nullary(slot);
                let holds = self.search.system.leaves.get(&atom).is_some_and(|&lit| is_true(values, lit));
                literals.push(store.with_sign(atom, holds));
            }
        }
        literals.sort_unstable();
        literals.dedup();
        literals
    }

    fn examine(&mut self, context: &mut Context, Trace { path, loop_start }: &Trace) -> Limited<Progress> {
        let (letters, of_step) = self.letters(context.store, context.automaton, path);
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
                return Ok(Progress::Found(Word { steps, loop_start: *loop_start, ..model }));
            }
        }
        let conditions: Vec<Condition> = letters.iter().map(|&(condition, _)| condition).collect();
        if self.is_exact && (conflicts.is_empty() || self.conflicts >= MANY_CONFLICTS) {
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
        self.search = SkeletonSearch::new(context.store, &self.refined, &context.problem.acceptance, None);
        Ok(Progress::Ongoing)
    }

    /// A conflict among several letters gets a rigid flag for each, raised where it is used; not all may be raised.
    fn forbid(&mut self, store: &mut Store, conditions: &[Condition], conflict: &[(usize, Expr)]) {
        let groups: Vec<&[(usize, Expr)]> = conflict.chunk_by(|left, right| left.0 == right.0).collect();
        let mut uses = Vec::new();
        for group in &groups {
            let condition = conditions[group[0].0];
            let mut sentence = store.and(group.iter().map(|&(_, literal)| literal));
            if condition == Condition::Accept {
                sentence = store.unprimed(sentence);
            }
            let mut lemma = negate_skeleton(store, sentence);
            if groups.len() > 1 {
                let flag = Flag::rigid(store, "used");
                lemma = store.or([lemma, flag.on]);
                uses.push(Use { condition, sentence, flag: flag.symbol });
            }
            let formula = condition.of(&mut self.refined);
            *formula = store.and([*formula, lemma]);
        }
        self.conflicts += 1;
        if !uses.is_empty() {
            let flags: Vec<Expr> = uses.iter().map(|it| store.nullary(it.flag.now())).collect();
            let all_used = store.and(flags);
            let not_all = negate_skeleton(store, all_used);
            self.refined.init = store.and([self.refined.init, not_all]);
            self.refined.state.extend(uses.iter().map(|it| it.flag));
            self.extensions.push(Extension::Conflict(uses));
        }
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

impl Engine for Cegar {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if let Some(trace) = self.trace.clone() {
            let progress = self.examine(context, &trace)?;
            self.trace = None;
            return Ok(progress);
        }
        match self.search.advance(context.store, context.budget)? {
            Some(Reached::Never(proof)) => {
                let extensions = self.extensions.clone();
                return Ok(Progress::Empty(Certificate { extensions, ..proof.into() }));
            }
            Some(Reached::Path(trace)) => self.trace = Some(trace),
            None => {}
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        if self.is_exact { "control search with first-order letters" } else { "propositional abstraction" }
    }

    fn status(&self) -> String {
        match self.conflicts {
            0 => String::new(),
            count => format!("{} between letters", counted(count, "conflict")),
        }
    }
}
