//! A machine whose letter two players make, and what each can force in one step.

use crate::Player;
use crate::budget::Limited;
use crate::dfa::{Diagram, Diagrams, Machine, Substitution, VariableSet};
use crate::logic::Store;
use crate::model::Game;

pub struct Arena {
    pub machine: Machine,
    pub turns: Turns,
    pub step: Substitution,
}

/// Who sets which variables, and what they may do.
#[derive(Clone)]
pub struct Turns {
    pub first: Player,
    /// The variables of the first player and of the second.
    pub opening: VariableSet,
    pub answer: VariableSet,
    pub legal: Diagram,
    /// The first player's moves that leave the second a legal one.
    pub answerable: Diagram,
}

impl Arena {
    /// All atoms of `machine` are propositions.
    pub fn new(store: &Store, game: &Game, mut machine: Machine) -> Limited<Arena> {
        machine.remember_rigid_atoms(store)?;
        let moves_first = |atom| store.as_slot(atom).is_some_and(|slot| game.owner(store, slot.symbol) == game.first);
        let [opening, answer] = [true, false].map(|wanted| {
            let own = machine.letter.iter().filter(|&(&atom, _)| moves_first(atom) == wanted);
            machine.diagrams.set(own.map(|(_, &variable)| variable))
        });
        let answerable = machine.diagrams.exists(&answer, machine.legal)?;
        let turns = Turns { first: game.first, opening, answer, legal: machine.legal, answerable };
        Ok(Arena { step: machine.step(), machine, turns })
    }

    /// The states and letters that lead into `states`.
    pub fn leading_into(&mut self, states: Diagram) -> Limited<Diagram> {
        self.machine.diagrams.substitute(states, &mut self.step)
    }
}

impl Turns {
    /// The states in which `player` can make the letter a `good` one.
    pub fn forced(&self, diagrams: &mut Diagrams, player: Player, good: Diagram) -> Limited<Diagram> {
        let is_first = player == self.first;
        let answered = diagrams.exists_both(&self.answer, self.legal, good.negated_if(is_first))?;
        Ok(diagrams.exists_both(&self.opening, self.answerable, !answered)?.negated_if(!is_first))
    }

    /// The same in one state.
    pub fn at(&self, diagrams: &mut Diagrams, state: &mut Substitution) -> Limited<Turns> {
        let (legal, answerable) =
            (diagrams.substitute(self.legal, state)?, diagrams.substitute(self.answerable, state)?);
        Ok(Turns { legal, answerable, ..self.clone() })
    }

    /// In one state: the legal letters in which `player` makes one move that forces `good`, and `best` where possible.
    /// Variables that do not matter stay free.
    pub fn decide(&self, diagrams: &mut Diagrams, player: Player, good: Diagram, best: Diagram) -> Limited<Diagram> {
        if player == self.first {
            let mut moves = Diagram::FALSE;
            for aim in [best, good] {
                if moves == Diagram::FALSE {
                    let spoilt = diagrams.exists_both(&self.answer, self.legal, !aim)?;
                    moves = diagrams.and(self.answerable, !spoilt)?;
                }
            }
            let chosen = one_of(diagrams, moves);
            return diagrams.and(chosen, self.legal);
        }
        let can_do_best = diagrams.exists_both(&self.answer, self.legal, best)?;
        let aim = diagrams.ite(can_do_best, best, good)?;
        let mut options = diagrams.and(self.legal, aim)?;
        // An answer that suits every opening reads best.
        let sometimes_wrong = diagrams.exists_both(&self.opening, self.answerable, !options)?;
        if sometimes_wrong != Diagram::TRUE {
            let chosen = one_of(diagrams, !sometimes_wrong);
            return diagrams.and(chosen, self.legal);
        }
        for variable in diagrams.support(&[options]).into_iter().filter(|&variable| self.answer.contains(variable)) {
            let is_set = diagrams.literal(variable);
            let can_do_without = diagrams.exists_both(&self.answer, options, !is_set)?;
            let choice = diagrams.iff(is_set, !can_do_without)?;
            options = diagrams.and(options, choice)?;
        }
        Ok(options)
    }
}

/// One way to satisfy `moves`, for the variables that it depends on.
fn one_of(diagrams: &mut Diagrams, moves: Diagram) -> Diagram {
    if moves == Diagram::FALSE {
        return moves;
    }
    let (variables, values) = (diagrams.support(&[moves]), diagrams.pick(moves));
    diagrams.cube(&variables, &values)
}
