//! What the formats need for an automaton on infinite words.

use super::control::ControlStates;
use super::smtlib::{DEFAULT_BOUND, MAX_BYTES};
use super::{Exhibit, Graph, GraphRun};
use crate::Class;
use crate::automaton::{Purpose, Workshop, classify, fair_lasso, with_one_goal};
use crate::budget::{Limited, Stop};
use crate::engine::Acceptance;
use crate::logic::{Expr, Map, OrderedMap, Store};
use crate::model::{Automaton, Flag, Recurrence, Word, Written};
use crate::rewrite::Grounder;
use crate::semantics::Judge;
use crate::smt::Script;
use crate::text::one_line;
use std::rc::Rc;

/// A node of a picture at a step of the word.
type Place = (usize, usize);

impl Exhibit<'_> {
    /// What an accepting run satisfies, as temporal sentences over the state.
    pub(super) fn acceptance(&mut self) -> Vec<Expr> {
        let of_lines: Vec<Expr> = self.written.recurrences.iter().map(|line| line.formula(&mut self.store)).collect();
        [of_lines, self.acceptance_by_element()].concat()
    }

    pub(super) fn acceptance_by_element(&mut self) -> Vec<Expr> {
        let store = &mut self.store;
        let of_each = |&atom: &Expr| {
            let (vars, recurs) = (store.free_vars(atom).to_vec(), store.infinitely_often(atom));
            store.quantify(true, &vars, recurs)
        };
        self.owed_by_each.iter().map(of_each).collect()
    }

    /// The same words, by the runs that are in an accepting state infinitely often.
    pub(super) fn with_one_goal(&mut self) -> Limited<Automaton> {
        if !self.owed_by_each.is_empty() {
            let why = "each element has eventualities of its own, which this format cannot say; try `foltl` or `smt2`";
            return Err(Stop::GaveUp(why.into()));
        }
        Ok(with_one_goal(&mut self.store, &self.written.automaton, &self.written.recurrences))
    }

    pub(super) fn lasso(&mut self, bound: Option<usize>) -> Limited<String> {
        let Exhibit { store, oracle, budget, axioms, .. } = self;
        let length = bound.unwrap_or(DEFAULT_BOUND).max(1);
        let buchi = Workshop::new(store, oracle, budget, *axioms, Purpose::Paper).buchi(&self.language)?;
        if length.saturating_mul(store.nodes_under(&buchi.system.conditions()).len() + 8) > MAX_BYTES / 100 {
            return Err(Stop::TooLarge("an unrolling to this bound"));
        }
        let (mut grounder, in_loop) = (Grounder::new(Map::default()), Flag::new(store, "in_loop"));
        let justice = Acceptance::Justice(buchi.atoms(store)).grounded(store, &mut grounder, budget)?;
        let system = Automaton { trans: store.and([buchi.system.trans, *axioms]), ..buchi.system };
        let system = grounder.automaton(store, &system, budget)?;
        let (mut script, sentence) = (Script::default(), fair_lasso(store, &system, justice.atoms(), in_loop, length));
        script.assert(store, sentence);
        let header = format!(
            "; Satisfiable exactly if {} has an accepting run that repeats within {length} steps.\n\
             ; NAME@i is a symbol at step i, and {}@i says that step i is in the loop.\n",
            one_line(&self.written.name),
            Script::slot_name(store, in_loop.symbol.now())
        );
        Ok(format!("{header}{}(set-logic ALL)\n{}(check-sat)\n", self.legend(&script), script.text))
    }

    /// Makes the accepting states of the picture those of a Büchi automaton, where they can be. Returns a note on it.
    pub(super) fn mark_goal(&mut self) -> Limited<String> {
        let (mut written, acceptance) = (Written::clone(&self.written), self.acceptance());
        let is_finite = classify(&self.store, &written.automaton.state) == Class::FiniteControl;
        let mut has_marks = true;
        match (&written.recurrences[..], written.location) {
            _ if acceptance.is_empty() => return Ok("Every infinite run accepts.".into()),
            (_, None) if is_finite && self.owed_by_each.is_empty() => written.automaton = self.with_one_goal()?,
            (&[Recurrence { goal, premise: Expr::TRUE }], Some(location)) => {
                let sort = self.store.symbol(location).result;
                let at = |store: &mut Store, index| {
                    let here = store.element(sort, index);
                    store.replace_apps(goal, |_, slot, _| (slot.symbol == location).then_some(here))
                };
                has_marks = written.finals.iter().all(|&index| at(&mut self.store, index).as_truth().is_some());
                written.finals.retain(|&index| has_marks && at(&mut self.store, index) == Expr::TRUE);
            }
            _ => (written.automaton.accept, has_marks) = (Expr::FALSE, false),
        }
        self.written = Rc::new(written);
        let condition = self.store.and(acceptance);
        Ok(match has_marks {
            true => "A run accepts if it is in an accepting state infinitely often.".into(),
            false => format!("A run accepts if it satisfies {}.", self.text(condition)),
        })
    }

    /// A way to an accepting node and round a cycle back to it, if the lasso `word` has one.
    pub(super) fn recurring_control_run(&mut self, control: &ControlStates, word: &Word) -> Limited<Option<GraphRun>> {
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &self.budget, word);
        let mut holds = |formula: Expr, step: usize| judge.holds(formula, step..step + 1, 0);
        let (mut reached, mut moves) = (OrderedMap::<Place, Arrival>::default(), Map::<Place, Vec<usize>>::default());
        for (node, state) in control.states.iter().enumerate() {
            reached.extend(holds(state.1, 0)?.then_some(((node, 0), None)));
        }
        let (successors, graph) = (control.graph.neighbours(true), &control.graph);
        while let Some((&(node, step), _)) = reached.get_index(moves.len()) {
            let mut edges = Vec::new();
            for &(target, edge) in &successors[node] {
                if holds(control.guards[edge], step)? {
                    edges.push(edge);
                    reached.entry((target, word.step_at(step + 1))).or_insert(Some((step, edge)));
                }
            }
            moves.insert((node, step), edges);
        }
        for &home in reached.keys() {
            if !holds(control.states[home.0].2, 0)? {
                continue;
            }
            let (mut round, mut from, mut done) = (OrderedMap::<Place, Arrival>::default(), Some(home), 0);
            while let Some((node, step)) = from {
                for &edge in &moves[&(node, step)] {
                    round.entry((graph.edges[edge].to, word.step_at(step + 1))).or_insert(Some((step, edge)));
                }
                (from, done) = (round.get_index(done).map(|(&place, _)| place), done + 1);
            }
            if round.contains_key(&home) {
                let edges = [way_back(graph, &reached, home, None), way_back(graph, &round, home, Some(home))].concat();
                let nodes =
                    [graph.edges[edges[0]].from].into_iter().chain(edges.iter().map(|&edge| graph.edges[edge].to));
                return Ok(Some(GraphRun { nodes: nodes.collect(), edges, accepted: true }));
            }
        }
        Ok(None)
    }
}

/// The step and the edge by which a place was first reached. A starting place has none.
type Arrival = Option<(usize, usize)>;

/// The edges that lead to `place`, from `origin` or else from a starting place.
fn way_back(
    graph: &Graph,
    arrivals: &OrderedMap<Place, Arrival>,
    mut place: Place,
    origin: Option<Place>,
) -> Vec<usize> {
    let mut edges = Vec::new();
    while let Some((step, edge)) = arrivals[&place] {
        edges.push(edge);
        place = (graph.edges[edge].from, step);
        if Some(place) == origin {
            break;
        }
    }
    edges.reverse();
    edges
}
