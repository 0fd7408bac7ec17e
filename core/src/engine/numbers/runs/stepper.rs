//! One random step from a state whose values are all known, without a solver. It may miss a step that exists.

use super::dice::Dice;
use crate::budget::{Budget, Limited};
use crate::config::{DEAD_ENDS_PER_STEP, VALUES_TO_TRY};
use crate::engine::Context;
use crate::engine::numbers::compile::compile;
use crate::engine::numbers::search::{Branch, Search};
use crate::engine::numbers::system::{Kind, NodeId};
use crate::rewrite::polarities;

pub struct Stepper {
    pub search: Search,
    pub dice: Dice,
    /// By state variable: the truth value that allows more steps, if there is one.
    preferred: Vec<Option<i64>>,
}

#[derive(Clone, Copy)]
enum Choice {
    Assume(NodeId),
    Fix { variable: usize, value: i64 },
}

impl Stepper {
    pub fn new(Context { store, automaton, budget, .. }: &mut Context) -> Limited<Stepper> {
        let (system, reads) = (compile(store, automaton, budget)?, polarities(store, &[automaton.trans]));
        let preferred = system.state.iter().map(|&symbol| {
            let read = reads.get(&symbol.now()).filter(|_| store.symbol(symbol).is_proposition())?;
            (read.positive != read.negative && !store.symbol(symbol).rigid).then_some(i64::from(read.positive))
        });
        Ok(Stepper { preferred: preferred.collect(), dice: Dice::new(&system, 1), search: Search::new(system) })
    }

    pub fn initial_state(&mut self, budget: &Budget) -> Limited<Option<Vec<i64>>> {
        let branch = self.solve(&[], self.search.system.init, budget)?;
        Ok(branch.map(|branch| self.values(&branch)[..self.preferred.len()].to_vec()))
    }

    /// The values of all variables. A term that plays no part may have none, and counts as zero.
    pub fn values(&self, branch: &Branch) -> Vec<i64> {
        let variables = 0..self.search.system.variables.len();
        variables.map(|variable| self.search.range(branch, variable).value().unwrap_or(0)).collect()
    }

    /// A branch with nothing open on which `formula` holds, and the first variables are `state`.
    pub fn solve(&mut self, state: &[i64], formula: NodeId, budget: &Budget) -> Limited<Option<Branch>> {
        self.dice.start_step();
        let (start, mut dead_ends) = (self.search.start(state.iter().copied().map(Some)), 0);
        let mut stack = vec![(start, vec![Choice::Assume(formula)])];
        while let Some((parent, mut choices)) = stack.pop() {
            budget.tick()?;
            let choice = choices.swap_remove(self.dice.below(choices.len()));
            if !choices.is_empty() {
                stack.push((parent.clone(), choices));
            }
            let mut branch = parent;
            let outcome = match choice {
                Choice::Assume(node) => self.search.assume(&mut branch, &[node]),
                Choice::Fix { variable, value } => {
                    self.search.fix(&mut branch, variable, value);
                    self.search.assume(&mut branch, &[])
                }
            };
            if outcome.is_ok() {
                if let Some(choices) = self.choices(&branch) {
                    stack.push((branch, choices));
                    continue;
                }
                if self.complete(&mut branch) {
                    return Ok(Some(branch));
                }
            }
            dead_ends += 1;
            if dead_ends > DEAD_ENDS_PER_STEP {
                break;
            }
        }
        Ok(None)
    }

    /// The options of a disjunction, or else values for a variable of an open literal.
    fn choices(&mut self, branch: &Branch) -> Option<Vec<Choice>> {
        if let Some(options) = self.search.narrowest_choice(branch) {
            return Some(options.into_iter().map(Choice::Assume).collect());
        }
        let system = &self.search.system;
        let literals = branch.open.iter().filter_map(|&node| system.literal(node));
        let variables = literals.flat_map(|literal| &system.forms[literal.form]).map(|&(variable, _)| variable);
        // The letter comes first, since the next state mostly follows from it.
        let variable = variables
            .filter(|&variable| self.is_to_choose(branch, variable))
            .min_by_key(|&variable| system.variables[variable].kind == Kind::State)?;
        let range = self.search.range(branch, variable);
        Some((0..VALUES_TO_TRY).map(|_| Choice::Fix { variable, value: self.dice.value(range) }).collect())
    }

    fn is_to_choose(&self, branch: &Branch, variable: usize) -> bool {
        self.search.system.variables[variable].kind != Kind::Term
            && self.search.range(branch, variable).value().is_none()
    }

    /// Gives the remaining variables values, and says whether that is a solution.
    fn complete(&mut self, branch: &mut Branch) -> bool {
        let (size, mut has_chosen) = (self.preferred.len(), false);
        for variable in 0..self.search.system.variables.len() {
            if self.is_to_choose(branch, variable) {
                let preferred = if variable < 2 * size { self.preferred[variable % size] } else { None };
                let value = preferred.unwrap_or_else(|| self.dice.value(self.search.range(branch, variable)));
                self.search.fix(branch, variable, value);
                has_chosen = true;
            }
        }
        (!has_chosen || self.search.assume(branch, &[]).is_ok()) && branch.open.is_empty()
    }
}
