//! The picture of a finite-control automaton: the states on some path from an initial to an accepting one.

use super::guard::Guard;
use super::labels::{label, mathematical};
use super::{Exhibit, Graph, GraphEdge, GraphKind, GraphNode, GraphRun};
use crate::automaton::ControlGraph;
use crate::budget::Limited;
use crate::logic::{Compare, Expr, Map, Op, OrderedMap, OrderedSet, SymbolId};
use crate::model::Word;
use crate::semantics::Judge;

/// Seconds for listing the states, and again for simplifying the guards.
const DRAWING_TIME: f64 = 3.0;

/// A graph without labels, and what its nodes and edges stand for.
pub struct ControlStates {
    pub graph: Graph,
    /// The true propositions, and the conditions for starting and for accepting.
    pub states: Vec<(Vec<SymbolId>, Expr, Expr)>,
    pub guards: Vec<Expr>,
}

impl Exhibit<'_> {
    pub(super) fn control_states(&mut self) -> Limited<ControlStates> {
        let budget = self.budget.part(DRAWING_TIME.min(self.budget.seconds_left() / 3.0));
        let mut control = ControlGraph::new(&mut self.store, &self.written.automaton, &budget)?;
        let (mut whole, mut possible) = (Graph::new(GraphKind::Control), Map::default());
        whole.nodes.resize(control.states.len(), GraphNode::default());
        for (from, successors) in control.successors.iter_mut().enumerate() {
            budget.check_time()?;
            successors.retain(|_, &mut guard| {
                let is_possible = || !Guard::new(&mut self.store, guard, &budget).is_ok_and(|it| it.is_contradictory());
                *possible.entry(guard).or_insert_with(is_possible)
            });
            whole.edges.extend(successors.keys().map(|&to| GraphEdge { from, to, label: String::new() }));
        }
        let accepting = (0..whole.nodes.len()).filter(|&state| control.accepting[state] != Expr::FALSE);
        let (alive, mut kept) = (whole.reached(accepting, false), whole.reached(control.initial.keys().copied(), true));
        kept.retain(|state| alive.contains(state));
        let mut result =
            ControlStates { graph: Graph::new(GraphKind::Control), states: Vec::new(), guards: Vec::new() };
        for (from, &state) in kept.iter().enumerate() {
            let starts = control.initial.get(&state).copied().unwrap_or(Expr::FALSE);
            result.states.push((control.states[state].clone(), starts, control.accepting[state]));
            result.graph.nodes.push(GraphNode { initial: starts != Expr::FALSE, ..GraphNode::default() });
            for (target, &guard) in &control.successors[state] {
                let Some(to) = kept.get_index_of(target) else { continue };
                result.graph.edges.push(GraphEdge { from, to, label: String::new() });
                result.guards.push(guard);
            }
        }
        Ok(result)
    }

    pub(super) fn control_picture(&mut self, mut control: ControlStates, word: Option<&Word>) -> Limited<Graph> {
        control.graph.run = match word {
            Some(word) if word.loop_start.is_some() => self.recurring_control_run(&control, word)?,
            Some(word) => Some(self.control_run(&control, word)?),
            None => None,
        };
        let ControlStates { mut graph, states, guards } = control;
        let (nodes, edges) = graph.cut_to_size();
        let budget = self.budget.part(DRAWING_TIME);
        let store = &mut self.store;
        let mut simplified = |formula| Guard::new(store, formula, &budget).map_or(formula, |it| it.simplified(store));
        let guards: Vec<Expr> = edges.iter().map(|&edge| simplified(guards[edge])).collect();
        let conditions: Vec<_> =
            nodes.iter().map(|&node| [states[node].1, states[node].2].map(&mut simplified)).collect();
        graph.edges.iter_mut().zip(guards).for_each(|(edge, guard)| edge.label = label(&[self.text(guard)]));
        let propositions: OrderedSet<SymbolId> = states.iter().flat_map(|state| &state.0).copied().collect();
        for ((node, state), [starts, accepts]) in graph.nodes.iter_mut().zip(nodes).zip(conditions) {
            let facts = propositions.iter().filter_map(|id| self.control_fact(*id, states[state].0.contains(id)));
            let facts: Vec<String> = facts.collect();
            *node = self.node(if facts.is_empty() { vec!["∅".into()] } else { facts }, starts, accepts);
        }
        if graph.nodes.is_empty() {
            graph.notes.push("No state lies on a path to an accepting one, so there is nothing to draw.".into());
        }
        Ok(graph)
    }

    /// What a state proposition says. A false one says nothing, unless it chooses between two values.
    fn control_fact(&mut self, proposition: SymbolId, holds: bool) -> Option<String> {
        let store = &mut self.store;
        let mut fact = store.nullary(proposition.now());
        if !holds {
            let (Op::Compare(Compare::Eq), args) = store.parts(store.symbol(proposition).stands_for?) else {
                return None;
            };
            let sort = Some(store.sort(args[0])).filter(|&sort| store.elements(sort).len() == 2)?;
            let other = store.element(sort, 0);
            fact = store.equal(args[0], other);
        }
        let fact = store.in_users_terms(fact);
        Some(mathematical(&store.excerpt(fact)))
    }

    /// Follows all runs at once, then walks back from the best state reached.
    fn control_run(&mut self, control: &ControlStates, word: &Word) -> Limited<GraphRun> {
        // Conditions on the rigid symbols are read at a step, which the empty word lacks.
        let padded = word.clone().with_length(word.steps.len().max(1));
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &self.budget, &padded);
        let mut known: Map<(Expr, usize), bool> = Map::default();
        let mut holds = |formula: Expr, step: usize| match known.get(&(formula, step)) {
            Some(&truth) => Ok(truth),
            None => judge.holds(formula, step..step + 1, 0).inspect(|&truth| _ = known.insert((formula, step), truth)),
        };
        // For each step, the states reached and the edge into each.
        let mut layers: Vec<OrderedMap<usize, Option<usize>>> = vec![OrderedMap::default()];
        for (node, state) in control.states.iter().enumerate() {
            layers[0].extend(holds(state.1, 0)?.then_some((node, None)));
        }
        let successors = control.graph.neighbours(true);
        for step in 0..word.steps.len() {
            let mut next = OrderedMap::default();
            for &(target, edge) in layers[step].keys().flat_map(|&node| &successors[node]) {
                if !next.contains_key(&target) && holds(control.guards[edge], step)? {
                    next.insert(target, Some(edge));
                }
            }
            if next.is_empty() {
                break;
            }
            layers.push(next);
        }
        let (mut run, last) = (GraphRun::default(), &layers[layers.len() - 1]);
        let mut end = last.keys().next().copied();
        let has_read_the_word = layers.len() > word.steps.len();
        for &node in last.keys() {
            if has_read_the_word && !run.accepted && holds(control.states[node].2, 0)? {
                (run.accepted, end) = (true, Some(node));
            }
        }
        for layer in layers.iter().rev() {
            let Some(node) = end else { break };
            run.nodes.push(node);
            run.edges.extend(layer[&node]);
            end = layer[&node].map(|edge| control.graph.edges[edge].from);
        }
        run.nodes.reverse();
        run.edges.reverse();
        Ok(run)
    }
}
