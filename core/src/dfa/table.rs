//! A deterministic automaton with listed states, whose edges have diagrams for guards.

use super::{Diagram, Diagrams};
use crate::budget::{Limited, Stop};
use crate::config::MAX_LISTED_STATES;
use crate::logic::{OrderedMap, OrderedSet};

/// A guard, which is not false, and the state that it leads to.
pub type Edge = (Diagram, usize);

/// State 0 is the initial one.
#[derive(Clone, Default)]
pub struct Table {
    pub accepting: Vec<bool>,
    pub edges: Vec<Vec<Edge>>,
    edge_count: usize,
}

impl Table {
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub fn push(&mut self, is_accepting: bool, edges: Vec<Edge>) {
        self.accepting.push(is_accepting);
        self.edge_count += edges.len();
        self.edges.push(edges);
    }

    /// Fails unless one more state with so many edges fits.
    pub fn make_room(&self, edges: usize, max_edges: usize) -> Limited<()> {
        if self.len() >= MAX_LISTED_STATES || self.edge_count + edges > max_edges {
            return Err(Stop::TooLarge("a list of all states and edges"));
        }
        Ok(())
    }

    pub fn minimised(&self, diagrams: &mut Diagrams) -> Limited<Table> {
        Ok(self.minimised_within(diagrams, &vec![(); self.len()])?.0)
    }

    /// Merges only states of one colour, by Moore's refinement. A round looks just at the predecessors of the states
    /// that have moved. Also returns a former state for each new one.
    pub fn minimised_within<Colour: std::hash::Hash + Eq>(
        &self,
        diagrams: &mut Diagrams,
        colours: &[Colour],
    ) -> Limited<(Table, Vec<usize>)> {
        let mut kinds = OrderedSet::default();
        let mut blocks: Vec<usize> = self.accepting.iter().zip(colours).map(|kind| kinds.insert_full(kind).0).collect();
        let mut sizes = vec![0; kinds.len()];
        blocks.iter().for_each(|&block| sizes[block] += 1);
        let (predecessors, mut unsure) = (self.predecessors(), OrderedSet::from_iter(0..self.len()));
        while !unsure.is_empty() {
            let mut groups: OrderedMap<(usize, Vec<Edge>), Vec<usize>> = OrderedMap::default();
            for state in unsure.drain(..) {
                groups.entry((blocks[state], self.edges_into(diagrams, state, &blocks)?)).or_default().push(state);
            }
            // The largest group goes last, so that it is the one to keep a block that all others have left.
            groups.sort_by(|_, left, _, right| left.len().cmp(&right.len()));
            for ((block, _), group) in groups {
                if sizes[block] > group.len() {
                    sizes[block] -= group.len();
                    for &state in &group {
                        blocks[state] = sizes.len();
                        unsure.extend(&predecessors[state]);
                    }
                    sizes.push(group.len());
                }
            }
        }
        self.quotient(diagrams, &blocks)
    }

    fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|&(_, to)| predecessors[to].push(from));
        }
        predecessors
    }

    /// One edge for each block that `state` leads to, in the order of the blocks.
    fn edges_into(&self, diagrams: &mut Diagrams, state: usize, blocks: &[usize]) -> Limited<Vec<Edge>> {
        let mut edges: Vec<Edge> = self.edges[state].iter().map(|&(guard, to)| (guard, blocks[to])).collect();
        edges.sort_by_key(|&(_, block)| block);
        let groups = edges.chunk_by(|left, right| left.1 == right.1);
        groups.map(|group| Ok((diagrams.any(group.iter().map(|edge| edge.0))?, group[0].1))).collect()
    }

    /// The blocks that can be reached, numbered breadth first.
    fn quotient(&self, diagrams: &mut Diagrams, blocks: &[usize]) -> Limited<(Table, Vec<usize>)> {
        let (mut reached, mut table) = (OrderedMap::from_iter([(blocks[0], 0)]), Table::default());
        while let Some((_, &state)) = reached.get_index(table.len()) {
            self.edges[state].iter().for_each(|&(_, to)| _ = reached.entry(blocks[to]).or_insert(to));
            let mut edges = self.edges_into(diagrams, state, blocks)?;
            edges.iter_mut().for_each(|edge| edge.1 = reached.get_index_of(&edge.1).unwrap_or_default());
            edges.sort_by_key(|&(_, to)| to);
            table.push(self.accepting[state], edges);
        }
        Ok((table, reached.into_values().collect()))
    }

    /// Drops the edges into the states from which no word is accepted.
    pub fn drop_dead_ends(&mut self) {
        let predecessors = self.predecessors();
        let (mut alive, mut done) = (OrderedSet::from_iter((0..self.len()).filter(|&it| self.accepting[it])), 0);
        while let Some(&state) = alive.get_index(done) {
            alive.extend(&predecessors[state]);
            done += 1;
        }
        self.edges.iter_mut().for_each(|edges| edges.retain(|(_, to)| alive.contains(to)));
    }
}
