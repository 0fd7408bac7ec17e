//! The winner's plan in a game on regions. Its guards allow every move that makes progress.

use super::regions::{Layer, Regions, Theory};
use crate::Player;
use crate::budget::{Limited, Stop};
use crate::config::MAX_STRATEGY_EDGES;
use crate::logic::{Expr, OrderedSet, Store};
use crate::model::{Plan, Transition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Start,
    /// A state of the control, and the layer that the next step is to enter: of the winning regions for the system,
    /// and of those outside the safe ones for the environment.
    Playing {
        state: usize,
        layer: usize,
    },
    Ended,
}

impl<T: Theory> Regions<'_, T> {
    /// It has no domains and no memory yet.
    pub fn plan(&mut self, store: &mut Store, winner: Player) -> Limited<Plan> {
        let layers = if winner == Player::System { self.winning.len() } else { self.safe.len() };
        let (mut locations, mut plan) =
            (OrderedSet::from_iter([Location::Start]), Plan { commits: true, ..Plan::default() });
        while let Some(&location) = locations.get_index(plan.settled.len()) {
            let (state, layer, known) = match location {
                Location::Start => (0, layers - 1, Expr::TRUE),
                Location::Playing { state, layer } => (state, layer, self.known(store, winner, state, layer)),
                Location::Ended => {
                    plan.settled.push(true);
                    plan.known.push(Expr::TRUE);
                    continue;
                }
            };
            let mut options = Vec::new();
            for Transition { to, guard, .. } in self.outgoing[state].clone() {
                let (target, region) = self.step_to(store, winner, to, layer);
                let enters = self.theory.next(store, region);
                options.push((store.and([guard, enters]), target));
            }
            let mut opening = Expr::TRUE;
            if winner == self.game.first {
                let good = store.or(options.iter().map(|&(guard, _)| guard));
                match self.theory.openings(store, good, location == Location::Start)? {
                    Some(moves) => opening = moves,
                    None => plan.commits = false,
                }
            }
            for (guard, target) in options {
                let here = store.and([known, opening, guard]);
                if self.theory.is_possible(store, here)? {
                    let (from, to) = (plan.settled.len(), locations.insert_full(target).0);
                    plan.transitions.push(Transition {
                        from,
                        to,
                        guard: self.shortened(store, known, opening, guard)?,
                    });
                }
            }
            plan.settled.push(self.accepting[state] == (winner == Player::System));
            plan.known.push(known);
            if plan.transitions.len() > MAX_STRATEGY_EDGES {
                return Err(Stop::TooLarge("a list of all states and edges"));
            }
        }
        Ok(plan)
    }

    /// The conjuncts of `opening` and `guard`, without those that the others and what is `known` imply.
    fn shortened(&mut self, store: &mut Store, known: Expr, opening: Expr, guard: Expr) -> Limited<Expr> {
        let whole = store.and([opening, guard]);
        let mut conjuncts = store.conjuncts(whole);
        for index in (0..conjuncts.len()).rev() {
            let conjunct = std::mem::replace(&mut conjuncts[index], Expr::TRUE);
            let broken = store.not(conjunct);
            let needs_it = store.and(conjuncts.iter().copied().chain([known, broken]));
            if self.theory.is_possible(store, needs_it)? {
                conjuncts[index] = conjunct;
            }
        }
        Ok(store.and(conjuncts))
    }

    /// Where a play that is to enter `layer` goes with a step into `state`, and the region that it must then be in.
    fn step_to(&self, store: &mut Store, winner: Player, state: usize, layer: usize) -> (Location, Expr) {
        let (safe, lost) = (&self.safe, self.winning[self.winning.len() - 1][state]);
        // The earliest layer that has the same region is the quickest way on.
        let before = |layers: &[Layer]| {
            let earliest = layers.iter().position(|earlier| earlier[state] == layers[layer][state]).unwrap_or(layer);
            Location::Playing { state, layer: earliest.saturating_sub(1) }
        };
        match (winner, self.accepting[state]) {
            (Player::System, true) if !self.game.is_infinite => (Location::Ended, Expr::TRUE),
            (Player::System, true) => (Location::Playing { state, layer: 0 }, safe[safe.len() - 1][state]),
            (Player::System, false) => (before(&self.winning), self.winning[layer][state]),
            (Player::Environment, true) => (before(safe), store.not(safe[layer][state])),
            (Player::Environment, false) => (Location::Playing { state, layer: safe.len() - 1 }, store.not(lost)),
        }
    }

    fn known(&self, store: &mut Store, winner: Player, state: usize, layer: usize) -> Expr {
        match (winner, self.accepting[state]) {
            (Player::System, true) => self.safe[self.safe.len() - 1][state],
            (Player::System, false) => self.winning[layer + 1][state],
            (Player::Environment, true) => store.not(self.safe[layer + 1][state]),
            (Player::Environment, false) => store.not(self.winning[self.winning.len() - 1][state]),
        }
    }
}
