//! Which picture an automaton gets: its locations, its control states, or a schematic.

use super::labels::{label, mathematical};
use super::{Exhibit, Graph, GraphEdge, GraphKind, GraphNode, GraphRun};
use crate::automaton::classify;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Moment, OrderedSet, Printer, Set};
use crate::model::{Action, Word, WordKind};
use crate::semantics::Judge;
use crate::{Class, Run, Valuation, ValueRecord};

/// More of a formula does not fit in a label.
const MAX_TEXT: usize = 600;

impl Exhibit<'_> {
    pub(super) fn picture(&mut self, word: Option<&Word>) -> Limited<Graph> {
        let note = if self.kind == WordKind::Infinite { Some(self.mark_goal()?) } else { None };
        let mut graph = self.plain_picture(word)?;
        graph.notes.extend(note);
        Ok(graph)
    }

    fn plain_picture(&mut self, word: Option<&Word>) -> Limited<Graph> {
        if self.written.location.is_some() {
            return self.locations(word);
        }
        let class = classify(&self.store, &self.written.automaton.state);
        if class != Class::FiniteControl || !self.owed_by_each.is_empty() {
            return self.schematic(word, format!("The automaton is {class}, so one node stands for all its states."));
        }
        match (self.control_states(), word) {
            (Ok(states), _) => self.control_picture(states, word),
            (Err(Stop::Timeout | Stop::TooLarge(_)), Some(word)) => self.run_alone(word),
            (Err(Stop::Timeout | Stop::TooLarge(_)), None) => {
                self.schematic(None, "There are too many states to list, so one node stands for them all.".into())
            }
            (Err(stop), _) => Err(stop),
        }
    }

    pub(super) fn text(&self, formula: Expr) -> String {
        mathematical(&Printer { limit: MAX_TEXT, ..Printer::new(&self.store) }.print(formula))
    }

    /// A node that may start and accept under these conditions.
    pub(super) fn node(&mut self, mut lines: Vec<String>, starts: Expr, accepts: Expr) -> GraphNode {
        for (verb, condition) in [("starts", starts), ("accepts", accepts)] {
            if condition.as_truth().is_none() {
                let condition = self.store.without_negated_comparisons(condition);
                lines.push(format!("{verb} if {}", self.text(condition)));
            }
        }
        GraphNode { label: label(&lines), initial: starts != Expr::FALSE, accepting: accepts != Expr::FALSE }
    }

    fn run_on(&mut self, word: &Word) -> Limited<Run> {
        let recorder = self.document.recorder(word);
        Judge::new(&mut self.store, &mut self.oracle, &self.budget, word).describe_run(&self.written, None, &recorder)
    }

    fn locations(&mut self, word: Option<&Word>) -> Limited<Graph> {
        let (written, mut graph) = (self.written.clone(), Graph::new(GraphKind::Locations));
        let names = written.location_names(&self.store).to_vec();
        let some_edge = self.store.or(written.edges.iter().map(|edge| edge.taken));
        let of_edges: Set<Expr> = self.store.conjuncts(some_edge).into_iter().collect();
        // What the `init`, `trans` and `accept` lines add to the locations and edges.
        let lines = written.automaton.conditions().map(|condition| {
            let mut parts = self.store.conjuncts(condition);
            parts.retain(|&part| !self.store.symbols(&[part]).iter().any(|&id| Some(id) == written.location));
            parts
        });
        let [init, trans, accept] = lines;
        let trans = self.store.and(trans.into_iter().filter(|part| !of_edges.contains(part)));
        let (init, accept) = (self.store.and(init), self.store.and(accept));
        let [starts, finals] = [&written.starts, &written.finals].map(|it| it.iter().copied().collect::<Set<_>>());
        for (index, name) in names.iter().enumerate() {
            let when = |among: &Set<usize>, condition| if among.contains(&index) { condition } else { Expr::FALSE };
            let node = self.node(vec![name.to_string()], when(&starts, init), when(&finals, accept));
            graph.nodes.push(node);
        }
        for edge in &written.edges {
            let guard = self.store.without_negated_comparisons(edge.guard);
            let text = match edge.action.map(|action| &self.store.symbol(action).name) {
                Some(action) if guard == Expr::TRUE => action.to_string(),
                Some(action) => format!("{action}: {}", self.text(guard)),
                None => self.text(guard),
            };
            graph.edges.push(GraphEdge { from: edge.from, to: edge.to, label: label(&[text]) });
        }
        if trans != Expr::TRUE {
            graph.notes.push(format!("Every step also satisfies {}.", self.text(trans)));
        }
        if let Some(word) = word {
            let Run { states, accepted, .. } = self.run_on(word)?;
            let edges: Vec<usize> = states.iter().map_while(|state| state.edge_index).collect();
            let first =
                states.first().and_then(|state| names.iter().position(|it| state.location.as_deref() == Some(it)));
            let nodes = first.into_iter().chain(edges.iter().map(|&edge| written.edges[edge].to)).collect();
            graph.run = Some(GraphRun { nodes, edges, accepted });
        }
        graph.cut_to_size();
        Ok(graph)
    }

    fn schematic(&mut self, word: Option<&Word>, note: String) -> Limited<Graph> {
        let (automaton, mut graph) = (self.written.automaton.clone(), Graph::new(GraphKind::Schematic));
        let names: Vec<&str> = automaton.state.iter().map(|&symbol| &*self.store.symbol(symbol).name).collect();
        let node = self.node(vec![format!("state: {}", names.join(", "))], automaton.init, automaton.accept);
        let written = self.written.clone();
        let lines = self.store.without_negated_comparisons(written.lines);
        graph.nodes.push(node);
        graph.notes.push(note);
        if written.actions.is_empty() {
            graph.edges.push(GraphEdge { from: 0, to: 0, label: label(&[self.text(lines)]) });
        } else if lines != Expr::TRUE {
            graph.notes.push(format!("Every step also satisfies {}.", self.text(lines)));
        }
        let frame: Set<Expr> = automaton.state.iter().map(|&symbol| self.store.unchanged(symbol)).collect();
        for action in &written.actions {
            graph.edges.push(GraphEdge { from: 0, to: 0, label: self.action_label(action, &frame) });
        }
        let meanings = automaton.state.iter().filter_map(|&id| Some((id, self.store.symbol(id).stands_for?)));
        for (id, meaning) in meanings.take(12) {
            let meaning = mathematical(&self.store.excerpt(meaning));
            graph.notes.push(format!("{} stands for {meaning}.", self.store.symbol(id).name));
        }
        if let Some(word) = word {
            let Run { states, accepted, .. } = self.run_on(word)?;
            let steps = &states[..states.len().saturating_sub(1)];
            let edges = steps.iter().map(|state| state.edge_index.unwrap_or(0)).collect();
            graph.run = Some(GraphRun { nodes: vec![0; states.len()], edges, accepted });
        }
        graph.cut_to_size();
        Ok(graph)
    }

    /// The action with its parameters, and what it says besides the `frame`.
    fn action_label(&mut self, action: &Action, frame: &Set<Expr>) -> String {
        let call = self.store.app_to_vars(action.symbol, Moment::Now, &action.params);
        let mut parts = self.store.conjuncts(action.effect);
        parts.retain(|part| !frame.contains(part));
        let effect = self.store.and(parts);
        let effect = self.store.without_negated_comparisons(effect);
        if effect == Expr::TRUE {
            label(&[self.text(call)])
        } else {
            label(&[self.text(call) + ":", self.text(effect)])
        }
    }

    /// The states of one run, with the steps between them.
    fn run_alone(&mut self, word: &Word) -> Limited<Graph> {
        let (run, mut graph) = (self.run_on(word)?, Graph::new(GraphKind::Control));
        let mut states = OrderedSet::default();
        let nodes: Vec<usize> =
            run.states.iter().map(|state| states.insert_full(self.facts(&state.values)).0).collect();
        for (index, facts) in states.iter().enumerate() {
            let accepting = run.accepted && nodes.last() == Some(&index);
            graph.nodes.push(GraphNode { label: state_label(facts), initial: index == 0, accepting });
        }
        for (step, pair) in nodes.windows(2).enumerate() {
            graph.edges.push(GraphEdge { from: pair[0], to: pair[1], label: format!("step {step}") });
        }
        graph.run = Some(GraphRun { edges: (0..graph.edges.len()).collect(), nodes, accepted: run.accepted });
        graph.notes.push("There are too many states to list, so only those of the run are shown.".into());
        Ok(graph)
    }

    /// What holds in a control state, in the user's terms.
    fn facts(&self, values: &Valuation) -> Vec<String> {
        let fact = |&id| {
            let symbol = self.store.symbol(id);
            let name = symbol.stands_for.map_or(symbol.name.to_string(), |it| mathematical(&self.store.excerpt(it)));
            match values.get(&*symbol.name)? {
                ValueRecord::Truth(truth) => truth.then_some(name),
                ValueRecord::Value(value) => Some(format!("{name} = {value}")),
                ValueRecord::Rows(rows) => {
                    Some(format!("{name}: {}", rows.iter().map(|row| row.join(" ")).collect::<Vec<_>>().join(", ")))
                }
                ValueRecord::Definition { body, .. } => Some(format!("{name} := {}", mathematical(body))),
            }
        };
        self.written.automaton.state.iter().filter_map(fact).collect()
    }
}

fn state_label(facts: &[String]) -> String {
    if facts.is_empty() { "∅".into() } else { label(facts) }
}
