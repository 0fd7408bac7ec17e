//! The states from which the system can force the play into a set: the costly step of a game.
//!
//! Putting the latches' functions into the set would multiply the diagrams of all monitors with it, in every round.
//! But the set tells only a few *modes* apart, such as "an assumption has failed" and "all is well". So the letters into
//! each mode are found once, without the second player's variables that no latch keeps, and each round takes just one
//! relational product for each mode.

use super::arena::Arena;
use crate::Player;
use crate::budget::Limited;
use crate::config::MAX_MODES;
use crate::dfa::{Diagram, Substitution, VariableSet};
use crate::logic::Map;

pub struct Modes {
    /// The latches that stay true, which make the mode, and the others.
    flags: VariableSet,
    others: VariableSet,
    /// The second player's variables that none of the other latches reads.
    forgotten: VariableSet,
    /// By the values of the flags and a condition on the letter: when a legal letter meets that and sets the flags so.
    entries: Map<(Diagram, Diagram), Diagram>,
}

/// The letters that the system wants.
#[derive(Clone, Copy)]
pub enum Aim {
    /// Those in `letters`, and those that lead into `states`.
    Either { letters: Diagram, states: Diagram },
    /// Those in `letters` that lead into `states`.
    Both { letters: Diagram, states: Diagram },
}

impl Modes {
    pub fn new(Arena { machine, turns, .. }: &mut Arena) -> Modes {
        let (flags, others): (Vec<_>, Vec<_>) = machine.latches.iter().copied().partition(|latch| latch.stays);
        let read = machine.diagrams.support(&Vec::from_iter(others.iter().map(|latch| latch.next)));
        let forgotten = turns.answer.variables().iter().copied().filter(|it| read.binary_search(it).is_err());
        Modes {
            flags: machine.diagrams.set(flags.iter().map(|latch| latch.variable)),
            others: machine.diagrams.set(others.iter().map(|latch| latch.variable)),
            forgotten: machine.diagrams.set(forgotten),
            entries: Map::default(),
        }
    }

    pub fn predecessors(&mut self, arena: &mut Arena, aim: Aim) -> Limited<Diagram> {
        let system_answers = arena.turns.first == Player::Environment;
        // What the second player wants.
        let answered = match (aim, system_answers) {
            (Aim::Either { letters, states }, true) => self.either(arena, letters, states)?,
            (Aim::Both { letters, states }, true) => self.both(arena, letters, states)?,
            (Aim::Either { letters, states }, false) => self.both(arena, !letters, !states)?,
            (Aim::Both { letters, states }, false) => self.either(arena, !letters, !states)?,
        };
        let Arena { machine, turns, .. } = arena;
        Ok(machine.diagrams.exists_both(&turns.opening, turns.answerable, !answered)?.negated_if(system_answers))
    }

    fn either(&mut self, arena: &mut Arena, letters: Diagram, states: Diagram) -> Limited<Diagram> {
        let (at_once, later) = (self.both(arena, letters, Diagram::TRUE)?, self.both(arena, Diagram::TRUE, states)?);
        arena.machine.diagrams.or(at_once, later)
    }

    /// The states and openings with an answer that is in `letters` and leads into `states`.
    fn both(&mut self, arena: &mut Arena, letters: Diagram, states: Diagram) -> Limited<Diagram> {
        let Some(modes) = self.split(arena, states)? else {
            let enters = arena.leading_into(states)?;
            let allowed = arena.machine.diagrams.and(arena.turns.legal, letters)?;
            return arena.machine.diagrams.exists_both(&arena.turns.answer, allowed, enters);
        };
        let mut answered = Diagram::FALSE;
        for (flags, rest) in modes.into_iter().filter(|&(_, rest)| rest != Diagram::FALSE) {
            if !self.entries.contains_key(&(flags, letters)) {
                let sets_them = arena.leading_into(flags)?;
                let allowed = arena.machine.diagrams.and(arena.turns.legal, letters)?;
                let entry = arena.machine.diagrams.exists_both(&self.forgotten, allowed, sets_them)?;
                self.entries.insert((flags, letters), entry);
            }
            let (entry, enters) = (self.entries[&(flags, letters)], arena.leading_into(rest)?);
            let own = arena.machine.diagrams.exists_both(&arena.turns.answer, entry, enters)?;
            answered = arena.machine.diagrams.or(answered, own)?;
        }
        Ok(answered)
    }

    /// Each mode as a condition on the flags, with what `states` then asks of the other latches. `None` if they are many.
    fn split(&self, arena: &mut Arena, states: Diagram) -> Limited<Option<Vec<(Diagram, Diagram)>>> {
        let (diagrams, mut modes, mut unseen) = (&mut arena.machine.diagrams, Vec::new(), Diagram::TRUE);
        while unseen != Diagram::FALSE {
            if modes.len() == MAX_MODES {
                return Ok(None);
            }
            let mut fixed = Substitution::fixing(self.flags.variables().iter().copied(), &diagrams.pick(unseen));
            let rest = diagrams.substitute(states, &mut fixed)?;
            let asks_more = diagrams.exists_both(&self.others, !states, rest)?;
            let asks_less = diagrams.exists_both(&self.others, states, !rest)?;
            let flags = diagrams.and(!asks_more, !asks_less)?;
            unseen = diagrams.and(unseen, !flags)?;
            modes.push((flags, rest));
        }
        Ok(Some(modes))
    }
}
