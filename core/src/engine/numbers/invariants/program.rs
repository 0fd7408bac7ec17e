//! The control-flow graph that is hidden in a transition relation.
//!
//! A location gives values to some propositions of the state, and to some numbers that serve as labels. Its edges are
//! the branches of the tableau for one step from there, so every step from a location is along one of its edges.

use super::transfer::Transfer;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_BRANCHES, MAX_EDGES, MAX_SPLIT_HOLES};
use crate::engine::numbers::search::{Branch, Search};
use crate::engine::numbers::system::{Literal, Node, NodeId, System};
use crate::logic::{Compare, OrderedSet, Set};

/// By state variable.
pub type Location = Vec<Option<i64>>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Edge {
    /// `None` if the step accepts.
    pub to: Option<usize>,
    pub transfer: Transfer,
}

pub struct Program {
    /// The first is no state: its edges lead to the initial ones.
    pub locations: OrderedSet<Location>,
    /// By location, as far as they have been explored.
    pub edges: Vec<Vec<Edge>>,
    /// The state variables that are numbers.
    pub numbers: Vec<usize>,
    /// The numbers that a location may fix, each with a value.
    labels: Set<(usize, i64)>,
}

impl Program {
    pub fn new(system: &System, with_labels: bool) -> Program {
        let numbers = (0..system.state.len()).filter(|&variable| !system.is_truth(variable)).collect();
        let labels = if with_labels { labels(system) } else { Set::default() };
        Program { locations: [Vec::new()].into_iter().collect(), edges: Vec::new(), numbers, labels }
    }

    pub fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.edges.len() == self.locations.len()
    }

    /// Finds the edges of one more location.
    pub fn explore(&mut self, search: &mut Search, budget: &Budget) -> Limited<()> {
        let System { init, last_step, other_step, .. } = search.system;
        let (size, from) = (search.system.state.len(), self.edges.len());
        let (before, offset, formulas) = if from == 0 {
            (Vec::new(), 0, vec![init])
        } else {
            (self.numbers.clone(), size, vec![other_step, last_step])
        };
        let after: Vec<usize> = self.numbers.iter().map(|variable| variable + offset).collect();
        let mut edges = OrderedSet::default();
        for formula in formulas {
            let start = search.start(self.locations[from].iter().copied());
            for branch in branches(search, start, formula, budget)? {
                budget.tick()?;
                let value = |variable: usize| {
                    let value = search.range(&branch, variable + offset).value()?;
                    (search.system.is_truth(variable) || self.labels.contains(&(variable, value))).then_some(value)
                };
                let location = (0..size).map(value).collect();
                let to = (formula != last_step).then(|| self.locations.insert_full(location).0);
                let transfers = Transfer::new(search, &branch, &before, &after)?.split(MAX_SPLIT_HOLES);
                edges.extend(transfers.into_iter().map(|transfer| Edge { to, transfer }));
            }
        }
        self.edges.push(edges.into_iter().collect());
        if self.edges.iter().map(Vec::len).sum::<usize>() > MAX_EDGES { Err(too_many_paths()) } else { Ok(()) }
    }
}

fn too_many_paths() -> Stop {
    Stop::GaveUp("the steps have too many cases".into())
}

/// The numbers that are only ever set and copied, with the constants that they are said to equal.
fn labels(system: &System) -> Set<(usize, i64)> {
    let (size, mut labels, mut computed) = (system.state.len(), Set::default(), Set::default());
    for Literal { form, compare, bound } in system.literals() {
        match system.forms[form][..] {
            [(variable, 1)] if compare == Compare::Eq && variable < 2 * size => {
                labels.insert((variable % size, bound));
            }
            [_] => {}
            [(_, 1), (_, -1)] if bound == 0 => {}
            ref form => computed.extend(form.iter().filter_map(|&(variable, _)| variable.checked_sub(size))),
        }
    }
    labels.retain(|(variable, _)| !computed.contains(variable));
    labels
}

/// Branches without an open disjunction that together have all solutions of `formula`.
fn branches(search: &mut Search, start: Branch, formula: NodeId, budget: &Budget) -> Limited<Vec<Branch>> {
    let (mut found, mut stack) = (Vec::new(), vec![(start, vec![formula])]);
    for _ in 0..MAX_BRANCHES {
        budget.tick()?;
        let Some((mut branch, nodes)) = stack.pop() else { return Ok(found) };
        if search.assume(&mut branch, &nodes).is_err() {
            continue;
        }
        let Some(mut options) = search.narrowest_choice(&branch) else {
            found.push(branch);
            continue;
        };
        // A later option also denies the earlier ones, where that is convex, or the same step would come up again.
        let denial = |option: NodeId| match search.system.nodes[option] {
            Node::Literal { literal, negation } if literal.compare != Compare::Eq => Some(negation),
            _ => None,
        };
        options.sort_by_key(|&option| denial(option).is_none());
        for (index, &option) in options.iter().enumerate() {
            let denials = options[..index].iter().filter_map(|&earlier| denial(earlier));
            stack.push((branch.clone(), denials.chain([option]).collect()));
        }
    }
    Err(too_many_paths())
}
