//! All runs of an automaton on a lasso, as a graph whose nodes pair a step of the word with a state.

use super::Judge;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Expr, Moment, OrderedMap, OrderedSet, Set, SymbolId};
use crate::model::{Word, Written, is_small_table, tuples};

/// Each edge takes a call of a solver.
const MAX_EDGES: usize = 3000;
/// So many successors of one state mean that there is no end to them.
const MAX_SUCCESSORS: usize = 130;
const TOO_MANY: Stop = Stop::TooLarge("the runs on this word");

/// The outline of a lasso.
#[derive(Clone, Copy)]
pub struct Shape {
    pub loop_start: usize,
    pub length: usize,
}

pub struct RunGraph {
    initial: Vec<usize>,
    successors: Vec<Vec<usize>>,
    pairs: Vec<StreettPair>,
}

/// The nodes at which the two sides of a `recur` line hold.
#[derive(Default)]
struct StreettPair {
    goal: Set<usize>,
    premise: Set<usize>,
}

/// A symbol of the state at one tuple. A state is a value for each cell.
type Cell = (SymbolId, Args);

impl Judge<'_> {
    pub(super) fn run_graph(&mut self, written: &Written) -> Limited<RunGraph> {
        let (cells, state) = (self.state_cells(written)?, written.automaton.state_set());
        let is_state = |symbol| state.contains(&symbol);
        let mut nodes: OrderedSet<(usize, Vec<Expr>)> = OrderedSet::default();
        let init = self.fill_in(written.automaton.init, 0, is_state);
        let initial = self.all_states(init, &cells, 0, &state)?;
        let initial = initial.into_iter().map(|values| nodes.insert_full((0, values)).0).collect();
        let pairs = written.recurrences.iter().map(|_| StreettPair::default()).collect();
        let (mut graph, mut edges) = (RunGraph { initial, successors: Vec::new(), pairs }, 0);
        while let Some((step, values)) = nodes.get_index(graph.successors.len()).cloned() {
            let here = self.state_is(&cells, &values, step);
            for (pair, line) in graph.pairs.iter_mut().zip(&written.recurrences) {
                for (condition, nodes) in [(line.goal, &mut pair.goal), (line.premise, &mut pair.premise)] {
                    let condition = self.fill_in(condition, step, is_state);
                    let holds = self.store.and([here, condition]);
                    nodes.extend(self.choose(holds, is_state)?.map(|_| graph.successors.len()));
                }
            }
            let moves = self.fill_in(written.automaton.trans, step, is_state);
            let moves = self.store.and([here, moves]);
            let (targets, next) = (self.all_states(moves, &cells, step + 1, &state)?, self.word.step_at(step + 1));
            edges += targets.len();
            if edges > MAX_EDGES {
                return Err(TOO_MANY);
            }
            graph.successors.push(targets.into_iter().map(|values| nodes.insert_full((next, values)).0).collect());
        }
        Ok(graph)
    }

    /// Second-order symbols are chosen anew in each step, so they are left out unless they last.
    fn state_cells(&mut self, written: &Written) -> Limited<Vec<Cell>> {
        let (slots, mut cells) = (self.store.slots(&written.formulas()), Vec::new());
        for &id in &written.automaton.state {
            let symbol = self.store.symbol(id).clone();
            if symbol.is_bound && !slots.contains(&self.store.slot(id, Moment::Next)) {
                continue;
            }
            let domains: Option<Vec<_>> = symbol.args.iter().map(|&sort| self.word.domain(self.store, sort)).collect();
            let domains = domains.filter(|domains| is_small_table(domains)).ok_or(TOO_MANY)?;
            cells.extend(tuples(&domains).map(|args| (id, args)));
        }
        Ok(cells)
    }

    /// The states at `step` that `sentence` allows.
    fn all_states(
        &mut self,
        mut sentence: Expr,
        cells: &[Cell],
        step: usize,
        state: &Set<SymbolId>,
    ) -> Limited<Vec<Vec<Expr>>> {
        let mut found = Vec::new();
        while let Some(model) = self.choose(sentence, |symbol| state.contains(&symbol))? {
            let model: Word = model.with_length(step + 1);
            let value = |(symbol, args): &Cell| {
                let (structure, sort) = (model.at(self.store, *symbol, step), self.store.symbol(*symbol).result);
                structure.apply(self.store, *symbol, args, |store| store.default_value(sort))
            };
            let values: Vec<Expr> = cells.iter().map(value).collect();
            let are_plain = values.iter().all(|&value| self.store.is_value(value) || value.as_truth().is_some());
            if !are_plain || found.len() == MAX_SUCCESSORS {
                return Err(TOO_MANY);
            }
            let this = self.state_is(cells, &values, step);
            let another = self.store.not(this);
            sentence = self.store.and([sentence, another]);
            found.push(values);
        }
        Ok(found)
    }

    fn state_is(&mut self, cells: &[Cell], values: &[Expr], step: usize) -> Expr {
        let mut parts = Vec::new();
        for ((symbol, args), &value) in cells.iter().zip(values) {
            let cell = self.store.app(*symbol, Moment::At(step as u32), args);
            parts.push(self.store.equal(cell, value));
        }
        self.store.and(parts)
    }
}

impl RunGraph {
    pub fn has_one_run(&self) -> bool {
        self.initial.len() == 1 && self.successors.iter().all(|targets| targets.len() == 1)
    }

    /// The usual test for Streett automata: a strongly connected part that lacks a goal must do without its premise.
    pub fn accepting_lasso(&self, budget: &Budget) -> Limited<Option<Shape>> {
        let mut predecessors = vec![Vec::new(); self.successors.len()];
        for (source, targets) in self.successors.iter().enumerate() {
            targets.iter().for_each(|&target| predecessors[target].push(source));
        }
        let all: Set<usize> = (0..self.successors.len()).collect();
        let mut parts = vec![all.clone()];
        while let Some(mut part) = parts.pop() {
            budget.check_time()?;
            let Some(&node) = part.iter().min() else { continue };
            let [ahead, behind] = [&self.successors, &predecessors].map(|edges| distances(edges, &edges[node], &part));
            let mut component: Set<usize> = ahead.keys().copied().filter(|it| behind.contains_key(it)).collect();
            part.retain(|it| *it != node && !component.contains(it));
            parts.push(part);
            let is_unmet =
                |pair: &&StreettPair| pair.goal.is_disjoint(&component) && !pair.premise.is_disjoint(&component);
            if let Some(unmet) = self.pairs.iter().find(is_unmet) {
                component.retain(|it| !unmet.premise.contains(it));
                parts.push(component);
            } else if !component.is_empty() {
                let loop_start = distances(&self.successors, &self.initial, &all)[&node];
                return Ok(Some(Shape { loop_start, length: loop_start + self.tour(node, &component) }));
            }
        }
        Ok(None)
    }

    /// The length of a cycle from `home` through each goal that `component` has.
    fn tour(&self, home: usize, component: &Set<usize>) -> usize {
        let goals = self.pairs.iter().filter_map(|pair| pair.goal.intersection(component).min().copied());
        let (mut at, mut length) = (home, 0);
        for stop in goals.chain([home]) {
            if stop != at || (stop == home && length == 0) {
                length += 1 + distances(&self.successors, &self.successors[at], component)[&stop];
                at = stop;
            }
        }
        length
    }
}

/// How far each node of `within` is from the nearest of `sources`, if it can be reached.
fn distances(edges: &[Vec<usize>], sources: &[usize], within: &Set<usize>) -> OrderedMap<usize, usize> {
    let mut reached: OrderedMap<usize, usize> =
        sources.iter().filter(|it| within.contains(it)).map(|&it| (it, 0)).collect();
    let mut done = 0;
    while let Some((&node, &distance)) = reached.get_index(done) {
        for &target in edges[node].iter().filter(|it| within.contains(it)) {
            reached.entry(target).or_insert(distance + 1);
        }
        done += 1;
    }
    reached
}
