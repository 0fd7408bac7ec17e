//! The complement of a finite-control automaton on infinite words, by ranks (Kupferman and Vardi, 2001).
//!
//! A word has no accepting run exactly if the states of all runs can be given ranks that never rise, are even in
//! accepting states, and end odd on every run. The result guesses the ranks, and checks the last point in rounds.

use crate::automaton::ControlGraph;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, OrderedMap, OrderedSet, Store};
use crate::model::{Automaton, Flag, Recurrence};

/// The complement has twice the square of this in propositions.
const MAX_STATES: usize = 48;

/// The same words, by the runs that are in an accepting state infinitely often.
pub fn with_one_goal(store: &mut Store, system: &Automaton, recurrences: &[Recurrence]) -> Automaton {
    if let [Recurrence { goal, premise: Expr::TRUE }] = *recurrences {
        return Automaton { accept: goal, ..system.clone() };
    }
    let seen: Vec<Flag> = (0..recurrences.len()).map(|index| Flag::new(store, &format!("seen{index}"))).collect();
    let accept = store.and(seen.iter().map(|flag| flag.on));
    let (mut state, mut init, mut trans) = (system.state.clone(), vec![system.init], vec![system.trans]);
    for (index, (&Recurrence { mut goal, premise }, seen)) in recurrences.iter().zip(seen).enumerate() {
        if premise != Expr::TRUE {
            // The run may promise that the premise is over for good.
            let over = Flag::new(store, &format!("over{index}"));
            let absent = store.not(premise);
            let kept = store.and([absent, over.next_on]);
            trans.push(store.implies(over.on, kept));
            init.push(over.off);
            state.push(over.symbol);
            goal = store.or([goal, over.on]);
        }
        let round_goes_on = store.not(accept);
        let earlier = store.and([seen.on, round_goes_on]);
        let by_now = store.or([earlier, goal]);
        trans.push(store.iff(seen.next_on, by_now));
        init.push(seen.off);
        state.push(seen.symbol);
    }
    Automaton { state, init: store.and(init), trans: store.and(trans), accept }
}

/// Both `automaton` and the result accept the runs that are in an accepting state infinitely often.
pub fn complement(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
    let graph = ControlGraph::new(store, automaton, budget)?;
    let graph = merged(store, graph, budget)?;
    if graph.states.len() > MAX_STATES {
        return Err(Stop::GaveUp(format!(
            "there is no complement of an automaton here that is not deterministic and has over {MAX_STATES} control \
             states; try stating the property as a formula"
        )));
    }
    // Each two ranks are used up by a run that stays out of the accepting states.
    let top = 2 * graph.accepting.iter().filter(|&&accepts| accepts != Expr::TRUE).count();
    let states: Vec<Ranked> = (0..graph.states.len()).map(|index| Ranked::new(store, index, top)).collect();
    let round_ends = store.and(states.iter().map(|state| state.owes.off));
    let (mut init, mut trans) = (Vec::new(), Vec::new());
    for (&index, &guard) in &graph.initial {
        init.push(store.implies(guard, states[index].at_most[top].on));
    }
    for ((source, successors), &accepts) in states.iter().zip(&graph.successors).zip(&graph.accepting) {
        budget.check(store)?;
        for (rank, pair) in source.at_most.windows(2).enumerate() {
            trans.push(store.implies(pair[0].on, pair[1].on));
            if rank % 2 == 0 {
                let at_most_odd = store.and([accepts, pair[1].on]);
                trans.push(store.implies(at_most_odd, pair[0].on));
            }
        }
        let starts_to_owe = store.and([round_ends, source.at_most[top].on]);
        let owes = store.or([source.owes.on, starts_to_owe]);
        for (&target, &guard) in successors {
            let target = &states[target];
            let mut rules: Vec<Expr> = source
                .at_most
                .iter()
                .zip(&target.at_most)
                .map(|(from, to)| store.implies(from.on, to.next_on))
                .collect();
            let pays_or_owes = store.or([target.is_odd_next, target.owes.next_on]);
            rules.push(store.implies(owes, pays_or_owes));
            let rules = store.and(rules);
            trans.push(store.implies(guard, rules));
        }
    }
    let state =
        states.iter().flat_map(|state| state.at_most.iter().chain([&state.owes])).map(|flag| flag.symbol).collect();
    Ok(Automaton { state, init: store.and(init), trans: store.and(trans), accept: round_ends })
}

/// The graph with one state for all that accept alike and have the same steps, up to such states.
fn merged(store: &mut Store, graph: ControlGraph, budget: &Budget) -> Limited<ControlGraph> {
    let (mut classes, mut count) = (vec![0; graph.states.len()], 0);
    loop {
        let (mut behaviours, mut refined) = (OrderedSet::default(), Vec::new());
        for (successors, &accepts) in graph.successors.iter().zip(&graph.accepting) {
            budget.check(store)?;
            let class = classes[refined.len()];
            refined.push(behaviours.insert_full((class, accepts, by_class(store, successors, &classes))).0);
        }
        let is_stable = behaviours.len() == count;
        (classes, count) = (refined, behaviours.len());
        if is_stable {
            break;
        }
    }
    let mut merged = ControlGraph {
        initial: by_class(store, &graph.initial, &classes).into_iter().collect(),
        ..ControlGraph::default()
    };
    for (state, &class) in classes.iter().enumerate() {
        // Classes are numbered in the order of their first states.
        if class == merged.states.len() {
            merged.states.insert(graph.states[state].clone());
            merged.successors.push(by_class(store, &graph.successors[state], &classes).into_iter().collect());
            merged.accepting.push(graph.accepting[state]);
        }
    }
    Ok(merged)
}

/// For each class, the guard under which one of its states is among the `targets`.
fn by_class(store: &mut Store, targets: &OrderedMap<usize, Expr>, classes: &[usize]) -> Vec<(usize, Expr)> {
    let mut steps: Vec<(usize, Expr)> = targets.iter().map(|(&target, &guard)| (classes[target], guard)).collect();
    steps.sort_unstable();
    let joined = |alike: &[(usize, Expr)]| (alike[0].0, store.or(alike.iter().map(|&(_, guard)| guard)));
    steps.chunk_by(|left, right| left.0 == right.0).map(joined).collect()
}

/// The propositions for one control state.
struct Ranked {
    /// By rank: some run is in this state, and it has at most that rank.
    at_most: Vec<Flag>,
    /// A run in this state has had no odd rank in the present round.
    owes: Flag,
    is_odd_next: Expr,
}

impl Ranked {
    fn new(store: &mut Store, index: usize, top: usize) -> Ranked {
        let at_most: Vec<Flag> = (0..=top).map(|rank| Flag::new(store, &format!("q{index}_rank{rank}"))).collect();
        let odd: Vec<Expr> =
            at_most.chunks_exact(2).map(|pair| store.and([pair[0].next_off, pair[1].next_on])).collect();
        Ranked { at_most, owes: Flag::new(store, &format!("q{index}_owes")), is_odd_next: store.or(odd) }
    }
}
