//! The winner's strategy in a solved arena, as a minimal automaton of the plays that follow it.

use super::arena::{Arena, Turns};
use super::fixpoint::Fixpoint;
use crate::Player;
use crate::budget::{Limited, Stop};
use crate::config::MAX_STRATEGY_EDGES;
use crate::dfa::{Diagram, Diagrams, Guards, Machine, States, Substitution, Valuation, Visit};
use crate::logic::{Expr, Store};
use crate::model::{Memory, Plan, Sizes, Transition};

/// Picks the winner's move in any state that its plays reach.
struct Chooser<'a> {
    turns: &'a Turns,
    accepts: Diagram,
    goal: Diagram,
    safe: &'a [Diagram],
    winning: &'a [Diagram],
}

impl Chooser<'_> {
    /// Reaches the goal, or gets a step closer to it.
    fn for_the_system(&self, diagrams: &mut Diagrams, Visit { state, here, step }: Visit) -> Limited<Diagram> {
        let distance = self.winning.partition_point(|&layer| !diagrams.holds(layer, state));
        let closer = diagrams.substitute(self.winning[distance.saturating_sub(1)], step)?;
        let goal = diagrams.substitute(self.goal, here)?;
        let good = diagrams.or(goal, closer)?;
        self.turns.at(diagrams, here)?.decide(diagrams, Player::System, good, goal)
    }

    /// Stays outside the winning states, and gets a prefix rejected as soon as that allows.
    fn for_the_environment(&self, diagrams: &mut Diagrams, Visit { here, step, .. }: Visit) -> Limited<Diagram> {
        let (turns, accepts) = (self.turns.at(diagrams, here)?, diagrams.substitute(self.accepts, here)?);
        let lost = diagrams.substitute(self.winning[self.winning.len() - 1], step)?;
        for &safe in self.safe {
            let stays = diagrams.substitute(safe, step)?;
            let is_kept = diagrams.and(accepts, stays)?;
            let good = diagrams.and(!lost, !is_kept)?;
            if turns.forced(diagrams, Player::Environment, good)? == Diagram::TRUE {
                return turns.decide(diagrams, Player::Environment, good, good);
            }
        }
        Err(Stop::GaveUp("the environment has no move in a state that it wins".into()))
    }
}

impl Fixpoint {
    pub fn plan(&mut self, store: &mut Store, winner: Player, is_infinite: bool, sizes: &Sizes) -> Limited<Plan> {
        let Fixpoint { arena: Arena { machine, turns, .. }, safe, goal, winning, .. } = self;
        let (accepts, goal) = (machine.accepts, goal.unwrap_or(Diagram::FALSE));
        let chooser = Chooser { turns, accepts, goal, safe, winning };
        let States { table, values } =
            machine.states(!is_infinite, MAX_STRATEGY_EDGES, |diagrams, visit| match winner {
                Player::System => chooser.for_the_system(diagrams, visit),
                Player::Environment => chooser.for_the_environment(diagrams, visit),
            })?;
        let (mut known, of_the_rules) = (vec![Expr::TRUE; table.len()], machine.latches_of_the_rules());
        for state in (1..table.len()).filter(|&state| !table.edges[state].is_empty()) {
            let facts = machine.remembered.iter().filter(|(_, latch)| of_the_rules.contains(latch));
            let facts: Vec<Expr> =
                facts.map(|&(atom, latch)| store.with_sign(atom, values[state].get(latch))).collect();
            known[state] = store.and(facts);
        }
        let (table, origins) = table.minimised_within(&mut machine.diagrams, &known)?;
        let mut transitions = Vec::new();
        let mut guards = Guards::new(store, machine);
        for (from, edges) in table.edges.iter().enumerate() {
            let legal = legal_in(machine, &values[origins[from]])?;
            for &(guard, to) in edges {
                let guard = machine.diagrams.simplified(guard, legal)?;
                transitions.push(Transition { from, to, guard: guards.formula(store, &mut machine.diagrams, guard)? });
            }
        }
        Ok(Plan {
            sizes: vec![sizes.clone()],
            domains: None,
            settled: table.accepting.iter().map(|&is_accepting| is_accepting == (winner == Player::System)).collect(),
            known: origins.iter().map(|&origin| store.in_users_terms(known[origin])).collect(),
            transitions,
            memory: Memory::default(),
            commits: true,
            atoms: machine.letter.keys().map(|&atom| store.in_users_terms(atom)).collect(),
        })
    }
}

fn legal_in(machine: &mut Machine, state: &Valuation) -> Limited<Diagram> {
    let mut here = Substitution::fixing(machine.latches.iter().map(|latch| latch.variable), state);
    machine.diagrams.substitute(machine.legal, &mut here)
}
