//! The minimal deterministic automaton of a finite-control language, without its rejecting sink.

use super::{Guards, Machine, Preparer, Table};
use crate::automaton::{Purpose, Workshop};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_LISTED_EDGES, THEORY_SHARE};
use crate::logic::{Expr, Has, Map, Store};
use crate::model::{Deterministic, FiniteWords, Language, Operation, Transition};
use crate::solving::Oracle;
use std::rc::Rc;

/// What a guard says of the combinations of atoms that no letter has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guarding {
    /// Whatever makes it short.
    Readable,
    /// That they take no edge, so that guards are disjoint even for a tool that knows no theory.
    Exact,
}

/// The automaton, and a sentence for each reason why it may not be the least. `Ok` is always of the right language.
pub fn minimal_automaton(
    store: &mut Store,
    oracle: &mut Oracle,
    language: &Language,
    axioms: Expr,
    guarding: Guarding,
    budget: &Budget,
) -> Limited<(Deterministic, Vec<String>)> {
    let specification = Preparer::new(store, oracle, budget, axioms, &Map::default()).prepare(language)?;
    let has_the_empty_word = has_the_empty_word(store, oracle, language, axioms, budget)?;
    let (mut machine, mut notes) = (Machine::new(store, &specification, budget, u64::MAX)?, Vec::new());
    match machine.apply_theory(store, oracle, &budget.part(budget.seconds_left() * THEORY_SHARE)) {
        Err(stop) if stop.awaits_z3() => return Err(stop),
        Err(stop) => notes.push(format!("It may have edges that no letter takes, and so not be minimal: {stop}.")),
        Ok(()) => {}
    }
    let legal = machine.legal;
    let mut table = minimal_table(&mut machine, has_the_empty_word)?;
    // Reading a rigid atom anew in each letter needs no memory, and remembering it rules out more. Either may be smaller.
    if machine.remember_rigid_atoms(store)? {
        let remembering = minimal_table(&mut machine, has_the_empty_word)?;
        if remembering.len() < table.len() {
            table = remembering;
        }
        notes.push("It is minimal only up to what the rigid symbols rule out.".into());
    }
    let (mut guards, mut transitions) = (Guards::new(store, &machine), Vec::new());
    for (from, edges) in table.edges.iter().enumerate() {
        for &(mut guard, to) in edges {
            budget.check(store)?;
            if guarding == Guarding::Readable {
                guard = machine.diagrams.simplified(guard, legal)?;
            }
            let guard = guards.formula(store, &mut machine.diagrams, guard)?;
            transitions.push(Transition { from, to, guard });
        }
    }
    Ok((Deterministic { accepting: table.accepting, transitions }, notes))
}

fn minimal_table(machine: &mut Machine, has_the_empty_word: bool) -> Limited<Table> {
    let legal = machine.legal;
    let listed =
        machine.states(false, MAX_LISTED_EDGES, |diagrams, visit| diagrams.substitute(legal, visit.here))?.table;
    // Some word may lead back to the state that the machine starts in, so the empty word gets one of its own.
    let mut table = Table::default();
    let moved = |state: usize| listed.edges[state].iter().map(|&(guard, to)| (guard, to + 1)).collect();
    table.push(has_the_empty_word, moved(0));
    (0..listed.len()).for_each(|state| table.push(listed.accepting[state], moved(state)));
    table.drop_dead_ends();
    table.minimised(&mut machine.diagrams)
}

fn has_the_empty_word(
    store: &mut Store,
    oracle: &mut Oracle,
    language: &Language,
    axioms: Expr,
    budget: &Budget,
) -> Limited<bool> {
    match language {
        Language::Formula(_) | Language::AtEnd(_) | Language::WithRun { .. } => Ok(false),
        Language::Combined { operation, operands, .. } => {
            let each = operands.iter().map(|operand| has_the_empty_word(store, oracle, operand, axioms, budget));
            let each = each.collect::<Limited<Vec<bool>>>()?;
            Ok(match operation {
                Operation::Union => each.contains(&true),
                Operation::Inter | Operation::Concat => !each.contains(&false),
                Operation::Star => true,
                Operation::Complement => !each[0],
            })
        }
        Language::Written(written) => {
            let at_once = store.and([written.automaton.init, written.automaton.accept]);
            let is_own = |symbol| written.automaton.state.contains(symbol);
            let is_unconditional = store.symbols(&[at_once]).iter().all(is_own) && !store.has(at_once, Has::QUANTIFIER);
            let possible = store.and([at_once, axioms]);
            if oracle.is_unsatisfiable(store, possible, budget)? {
                return Ok(false);
            }
            if is_unconditional {
                return Ok(true);
            }
            let complement =
                Language::combined(Operation::Complement, vec![Rc::new(Language::Written(written.clone()))]);
            let rejecting = Workshop::new(store, oracle, budget, axioms, Purpose::Search)
                .automaton(&complement, FiniteWords::OF_A_MACHINE)?;
            let rejected = store.and([rejecting.init, rejecting.accept, axioms]);
            if oracle.is_unsatisfiable(store, rejected, budget)? {
                return Ok(true);
            }
            Err(Stop::GaveUp(format!(
                "whether `{}` accepts the empty word depends on the rigid symbols or the domains, which no state can say",
                written.name
            )))
        }
    }
}
