//! The picture of an automaton, apart from any layout.

use super::labels::{label, mathematical};
use crate::logic::{OrderedSet, Set};
use crate::report::Exploration;
use serde::{Deserialize, Serialize};

/// A larger picture cannot be read. The run is kept whole even so.
const MAX_NODES: usize = 48;
const MAX_EDGES: usize = 160;

/// An automaton as nodes and edges. Labels are plain text in mathematical notation, with `\n` between lines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Graph {
    /// What the nodes are.
    pub kind: GraphKind,
    /// The nodes.
    pub nodes: Vec<GraphNode>,
    /// The edges.
    pub edges: Vec<GraphEdge>,
    /// The run on the word, if one was given.
    pub run: Option<GraphRun>,
    /// What the picture leaves out, one sentence each.
    pub notes: Vec<String>,
}

/// What the nodes of a [`Graph`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GraphKind {
    /// The locations of a written automaton.
    Locations,
    /// The states of a finite-control automaton.
    Control,
    /// The states of the type abstraction.
    Abstract,
    /// One node for all states, labelled with the automaton's conditions.
    Schematic,
    /// The states of the minimal deterministic automaton.
    Minimal,
    /// The locations of a strategy.
    Strategy,
}

/// A node of a [`Graph`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphNode {
    /// Its name or what holds in it, then any condition for starting or accepting here.
    pub label: String,
    /// Whether a run may start here.
    pub initial: bool,
    /// Whether a run may end here.
    pub accepting: bool,
}

/// An edge of a [`Graph`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphEdge {
    /// An index into [`Graph::nodes`].
    pub from: usize,
    /// An index into [`Graph::nodes`].
    pub to: usize,
    /// Its action and guard.
    pub label: String,
}

/// An accepting run, or else one that gets as far as any.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphRun {
    /// The node before each step that is read, and after the last. Empty if no run starts.
    pub nodes: Vec<usize>,
    /// The edge taken at each step that is read.
    pub edges: Vec<usize>,
    /// Whether the word is accepted.
    pub accepted: bool,
}

impl Graph {
    pub(super) fn new(kind: GraphKind) -> Graph {
        Graph { kind, nodes: Vec::new(), edges: Vec::new(), run: None, notes: Vec::new() }
    }

    /// The edges at each node, as the other end and the edge's index.
    pub(super) fn neighbours(&self, forward: bool) -> Vec<Vec<(usize, usize)>> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for (index, edge) in self.edges.iter().enumerate() {
            let (here, there) = if forward { (edge.from, edge.to) } else { (edge.to, edge.from) };
            neighbours[here].push((there, index));
        }
        neighbours
    }

    /// The nodes that `starts` lead to, nearest first.
    pub(super) fn reached(&self, starts: impl IntoIterator<Item = usize>, forward: bool) -> OrderedSet<usize> {
        let (neighbours, mut reached) = (self.neighbours(forward), OrderedSet::from_iter(starts));
        let mut done = 0;
        while let Some(&node) = reached.get_index(done) {
            reached.extend(neighbours[node].iter().map(|&(next, _)| next));
            done += 1;
        }
        reached
    }

    /// Keeps what is near the run, or near the start. Returns the former indices of the nodes and edges that stay.
    pub(super) fn cut_to_size(&mut self) -> (Vec<usize>, Vec<usize>) {
        let run = self.run.clone().unwrap_or_default();
        let initial = (0..self.nodes.len()).filter(|&node| self.nodes[node].initial);
        let on_run = run.nodes.iter().collect::<Set<_>>().len();
        let starts: Vec<usize> = if on_run > 0 { run.nodes.clone() } else { initial.take(MAX_NODES / 4).collect() };
        let mut nodes = self.reached(starts, true);
        nodes.extend(0..self.nodes.len());
        nodes.truncate(MAX_NODES.max(on_run));
        // The first edge into each node comes before the others, so that none is left dangling.
        let mut inner: Vec<(usize, usize, usize)> = (self.edges.iter().enumerate())
            .filter_map(|(index, edge)| Some((nodes.get_index_of(&edge.from)?, nodes.get_index_of(&edge.to)?, index)))
            .collect();
        inner.sort_unstable();
        let (mut edges, mut entered) = (OrderedSet::from_iter(run.edges), Set::default());
        let limit = MAX_EDGES.max(edges.len());
        edges.extend(inner.iter().filter(|(from, to, _)| from < to && entered.insert(*to)).map(|edge| edge.2));
        edges.extend(inner.iter().map(|edge| edge.2));
        edges.truncate(limit);
        if (nodes.len(), edges.len()) != (self.nodes.len(), self.edges.len()) {
            self.notes.push(format!(
                "Only the part around the {} is shown: {} of {} nodes and {} of {} edges.",
                if on_run > 0 { "run" } else { "start" },
                nodes.len(),
                self.nodes.len(),
                edges.len(),
                self.edges.len()
            ));
        }
        nodes.sort_unstable();
        edges.sort_unstable();
        self.keep(&nodes, &edges);
        (nodes.into_iter().collect(), edges.into_iter().collect())
    }

    fn keep(&mut self, nodes: &OrderedSet<usize>, edges: &OrderedSet<usize>) {
        let renumbered = |kept: &OrderedSet<usize>, index: usize| kept.get_index_of(&index).unwrap_or_default();
        let edge = |&index: &usize| {
            let GraphEdge { from, to, label } = self.edges[index].clone();
            GraphEdge { from: renumbered(nodes, from), to: renumbered(nodes, to), label }
        };
        self.edges = edges.iter().map(edge).collect();
        self.nodes = nodes.iter().map(|&index| self.nodes[index].clone()).collect();
        if let Some(run) = &mut self.run {
            run.nodes.iter_mut().for_each(|node| *node = renumbered(nodes, *node));
            run.edges.iter_mut().for_each(|edge| *edge = renumbered(edges, *edge));
        }
    }
}

impl From<&Exploration> for Graph {
    fn from(exploration: &Exploration) -> Graph {
        let mut graph = Graph::new(GraphKind::Abstract);
        for state in &exploration.states {
            let facts = [&state.control].into_iter().chain(&state.everyone).chain(&state.witnesses);
            let lines: Vec<String> = facts.filter(|fact| *fact != "true").map(|fact| mathematical(fact)).collect();
            let label = if lines.is_empty() { "true".into() } else { label(&lines) };
            graph.nodes.push(GraphNode { label, initial: state.initial, accepting: state.accepting });
        }
        for step in exploration.steps.iter().filter(|step| step.from.max(step.to) < exploration.states.len()) {
            graph.edges.push(GraphEdge { from: step.from, to: step.to, label: label(&[mathematical(&step.label)]) });
        }
        let edge = |pair: &[usize]| graph.edges.iter().position(|edge| [edge.from, edge.to] == pair);
        let is_path = exploration.path.first().is_some_and(|&first| first < graph.nodes.len());
        if is_path && let Some(edges) = exploration.path.windows(2).map(edge).collect() {
            graph.run = Some(GraphRun { nodes: exploration.path.clone(), edges, accepted: true });
        }
        graph.notes.push(
            "An edge's label says what that step chooses, and leaves out what every step demands. Only along the run \
             does it also list what holds of the elements."
                .into(),
        );
        if exploration.omitted > 0 {
            graph.notes.push(format!("The search visited {} more states.", exploration.omitted));
        }
        graph.cut_to_size();
        graph
    }
}
