//! Solves a game backwards, on sets of states. It can be stopped and resumed.
//!
//! On infinite words it first shrinks the *safe* states, from which the system can have every further prefix accepted.
//! On finite words all are safe. Then it grows the *winning* ones, from which the system can force an accepted letter
//! that leads to a safe state.

use super::arena::Arena;
use super::predecessors::{Aim, Modes};
use crate::Player;
use crate::budget::Limited;
use crate::dfa::{Diagram, Valuation};

pub struct Fixpoint {
    pub arena: Arena,
    modes: Modes,
    /// Entry `k` has the states from which the next `k` prefixes can be accepted.
    pub safe: Vec<Diagram>,
    /// The states and letters that win at once. It is known once `safe` has its fixed point.
    pub goal: Option<Diagram>,
    /// Entry `k` has the states from which the goal is at most `k` steps away.
    pub winning: Vec<Diagram>,
}

impl Fixpoint {
    pub fn new(mut arena: Arena, is_infinite: bool) -> Fixpoint {
        let goal = if is_infinite { None } else { Some(arena.machine.accepts) };
        Fixpoint {
            modes: Modes::new(&mut arena),
            arena,
            safe: vec![Diagram::TRUE],
            goal,
            winning: vec![Diagram::FALSE],
        }
    }

    pub fn winner(&mut self) -> Limited<Player> {
        let goal = self.goal()?;
        loop {
            let known = self.winning[self.winning.len() - 1];
            if self.arena.machine.diagrams.holds(known, &Valuation::default()) {
                return Ok(Player::System);
            }
            let wider = self.modes.predecessors(&mut self.arena, Aim::Either { letters: goal, states: known })?;
            if wider == known {
                return Ok(Player::Environment);
            }
            self.winning.push(wider);
        }
    }

    fn goal(&mut self) -> Limited<Diagram> {
        loop {
            if let Some(goal) = self.goal {
                return Ok(goal);
            }
            let known = self.safe[self.safe.len() - 1];
            let accepts = self.arena.machine.accepts;
            let narrower = self.modes.predecessors(&mut self.arena, Aim::Both { letters: accepts, states: known })?;
            if narrower == known {
                let stays = self.arena.leading_into(known)?;
                self.goal = Some(self.arena.machine.diagrams.and(accepts, stays)?);
            } else {
                self.safe.push(narrower);
            }
        }
    }
}
