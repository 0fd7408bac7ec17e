//! A game on the states of the control, whose guards are sentences of a theory.
//!
//! Each state has a *region*: a formula that says for which values of the registers and the rigid symbols the system
//! wins from it. The fixed points are those of [`super::fixpoint`]. Without such values a region is true or false, and
//! the iteration ends. With them it may not.

use crate::Player;
use crate::budget::{Budget, Limited};
use crate::config::MAX_LISTED_EDGES;
use crate::dfa::{Diagram, Guards, Machine, Specification};
use crate::logic::{Expr, Store};
use crate::model::{Deterministic, Game, Transition};

/// What the players can do in one step.
pub trait Theory {
    /// The values for which the system can make the letter a `good` one. The rigid symbols are set in the first step.
    fn forced(&mut self, store: &mut Store, good: Expr, is_first_step: bool) -> Limited<Expr>;

    /// A condition on the first player's symbols under which every answer is `good`, if one can be written.
    fn openings(&mut self, store: &mut Store, good: Expr, is_first_step: bool) -> Limited<Option<Expr>>;

    /// That `region` holds after this step.
    fn next(&mut self, store: &mut Store, region: Expr) -> Expr;

    fn is_possible(&mut self, store: &mut Store, formula: Expr) -> Limited<bool>;
}

/// The minimal automaton over the atoms as if they were propositions, with its rejecting sink.
pub fn control(store: &mut Store, specification: &Specification, budget: &Budget) -> Limited<Deterministic> {
    let mut machine =
        Machine::new(store, &Specification { rules: Expr::TRUE, ..specification.clone() }, budget, u64::MAX)?;
    let states = machine.states(false, MAX_LISTED_EDGES, |_, _| Ok(Diagram::TRUE))?;
    let table = states.table.minimised(&mut machine.diagrams)?;
    let (mut guards, mut transitions) = (Guards::over_pieces(&machine), Vec::new());
    for (from, edges) in table.edges.iter().enumerate() {
        for &(guard, to) in edges {
            transitions.push(Transition { from, to, guard: guards.formula(store, &mut machine.diagrams, guard)? });
        }
    }
    Ok(Deterministic { accepting: table.accepting, transitions })
}

/// A region for each state.
pub type Layer = Vec<Expr>;

pub struct Regions<'a, T> {
    pub game: &'a Game,
    pub accepting: &'a [bool],
    pub outgoing: Vec<Vec<Transition>>,
    pub theory: T,
    budget: &'a Budget,
    pub safe: Vec<Layer>,
    pub winning: Vec<Layer>,
}

impl<'a, T: Theory> Regions<'a, T> {
    pub fn new(game: &'a Game, control: &'a Deterministic, theory: T, budget: &'a Budget) -> Self {
        let (accepting, mut outgoing) = (&control.accepting, vec![Vec::new(); control.accepting.len()]);
        control.transitions.iter().for_each(|&transition| outgoing[transition.from].push(transition));
        let [safe, winning] = [Expr::TRUE, Expr::FALSE].map(|region| vec![vec![region; accepting.len()]]);
        Regions { game, accepting, outgoing, theory, budget, safe, winning }
    }

    pub fn winner(&mut self, store: &mut Store) -> Limited<Player> {
        if self.game.is_infinite {
            loop {
                let goals = self.goals(store);
                let Some(layer) = self.changed(store, &goals, false)? else { break };
                self.safe.push(layer);
            }
        }
        loop {
            let mut targets = self.goals(store);
            for (target, &region) in targets.iter_mut().zip(&self.winning[self.winning.len() - 1]) {
                let closer = self.theory.next(store, region);
                *target = store.or([*target, closer]);
            }
            let good = self.letters_into(store, 0, &targets);
            if self.theory.forced(store, good, true)? == Expr::TRUE {
                return Ok(Player::System);
            }
            let Some(layer) = self.changed(store, &targets, true)? else { return Ok(Player::Environment) };
            self.winning.push(layer);
            self.budget.progress(&format!("the system cannot win within {} steps", self.winning.len() - 1));
        }
    }

    /// For each state, when entering it is an accepted step into the latest safe region.
    fn goals(&mut self, store: &mut Store) -> Layer {
        let regions = self.safe[self.safe.len() - 1].iter().zip(self.accepting);
        regions.map(|(&safe, &accepts)| if accepts { self.theory.next(store, safe) } else { Expr::FALSE }).collect()
    }

    fn letters_into(&self, store: &mut Store, state: usize, targets: &[Expr]) -> Expr {
        let options: Vec<Expr> = self.outgoing[state].iter().map(|it| store.and([it.guard, targets[it.to]])).collect();
        store.or(options)
    }

    /// The next layer of the winning or the safe regions, unless it is the same as the last. A region that has not
    /// changed keeps its formula.
    fn changed(&mut self, store: &mut Store, targets: &[Expr], grows: bool) -> Limited<Option<Layer>> {
        let layers = if grows { &self.winning } else { &self.safe };
        let (mut layer, mut has_changed) = (layers[layers.len() - 1].clone(), false);
        for (state, region) in layer.iter_mut().enumerate() {
            self.budget.check(store)?;
            let good = self.letters_into(store, state, targets);
            let next = self.theory.forced(store, good, false)?;
            let (larger, smaller) = if grows { (next, *region) } else { (*region, next) };
            let outside = store.not(smaller);
            let difference = store.and([larger, outside]);
            if self.theory.is_possible(store, difference)? {
                (*region, has_changed) = (next, true);
            }
        }
        Ok(has_changed.then_some(layer))
    }
}
