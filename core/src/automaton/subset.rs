//! The explicit graph of a finite-control automaton, and its complement by the subset construction.
//!
//! Guards stay formulas over the letter and the word's rigid symbols, so those remain parameters. Rigid state symbols
//! are part of each control state. The subsets are never listed: the result has a proposition for each control state.

use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Map, Moment, OrderedMap, OrderedSet, Set, Slot, Store, SymbolId};
use crate::model::{Automaton, Flag};
use crate::rewrite::{Grounder, Polarity, negate_skeleton, nnf, polarities};
use crate::solving::{Circuit, Encoder, Lit, Sat, is_true};

const MAX_STATES: usize = 4096;

/// The control states that can be reached if each first-order sentence about the letter can go either way.
#[derive(Default)]
pub struct ControlGraph {
    /// Each state's true propositions, among those that matter to the future.
    pub states: OrderedSet<Vec<SymbolId>>,
    /// For each initial state, what the rigid symbols must satisfy.
    pub initial: OrderedMap<usize, Expr>,
    /// For each state, its successors with their guards.
    pub successors: Vec<OrderedMap<usize, Expr>>,
    pub accepting: Vec<Expr>,
}

pub fn complement(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
    let graph = ControlGraph::new(store, automaton, budget)?;
    let flag = |state: &Vec<SymbolId>| {
        let atoms: Vec<Expr> = state.iter().map(|symbol| store.nullary(symbol.now())).collect();
        let all = store.and(atoms);
        let readable = store.in_users_terms(all);
        Flag::new(
            store,
            &format!(
                "may be in: {}",
                if state.is_empty() { "the plain state".into() } else { store.excerpt(readable) }
            ),
        )
    };
    let flags: Vec<Flag> = graph.states.iter().map(flag).collect();
    let mut arrivals = vec![Vec::new(); flags.len()];
    for (source, successors) in flags.iter().zip(&graph.successors) {
        successors.iter().for_each(|(&target, &guard)| arrivals[target].push(store.and([source.on, guard])));
    }
    let (mut init, mut trans, mut accepted) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (flag, arrivals)) in flags.iter().zip(arrivals).enumerate() {
        init.push(store.iff(flag.on, graph.initial.get(&index).copied().unwrap_or(Expr::FALSE)));
        let arrives = store.or(arrivals);
        trans.push(store.iff(flag.next_on, arrives));
        accepted.push(store.and([flag.on, graph.accepting[index]]));
    }
    let accepted = store.or(accepted);
    Ok(Automaton {
        state: flags.iter().map(|flag| flag.symbol).collect(),
        init: store.and(init),
        trans: store.and(trans),
        accept: store.not(accepted),
    })
}

impl ControlGraph {
    /// The state of `automaton` must be finite. A successor is left out where one that accepts more is reached too.
    pub fn new(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<ControlGraph> {
        let explorer = Explorer::new(store, automaton, budget)?;
        let mut graph = ControlGraph::default();
        graph.initial = explorer.targets(store, None, &mut graph.states)?;
        while let Some(source) = graph.states.get_index(graph.successors.len()).cloned() {
            graph.successors.push(explorer.targets(store, Some(&source), &mut graph.states)?);
            let accepting = explorer.in_state(store, explorer.automaton.accept, &source);
            graph.accepting.push(store.in_users_terms(accepting));
        }
        Ok(graph)
    }
}

/// Enumerates states on the propositional skeleton of the automaton with its enumerated sorts expanded.
struct Explorer<'a> {
    automaton: Automaton,
    state: Set<SymbolId>,
    budget: &'a Budget,
    /// The propositions whose value carries over from one step to the next, and how the future reads them.
    carried: OrderedMap<SymbolId, Polarity>,
}

/// A state proposition that a step gives a value.
struct Choice {
    lit: Lit,
    /// How the future reads it: not at all, unless it is part of the target.
    read: Polarity,
    /// Whether it occurs under a quantifier, where the skeleton does not see it.
    is_hidden: bool,
}

impl<'a> Explorer<'a> {
    fn new(store: &mut Store, automaton: &Automaton, budget: &'a Budget) -> Limited<Self> {
        let automaton =
            Grounder::new(Map::default()).control(store, automaton, budget)?.map(|condition| nnf(store, condition));
        let reads = polarities(store, &[automaton.trans, automaton.accept]);
        let mut bound = store.symbols(&[automaton.init, automaton.accept]);
        bound.extend(
            store.slots(&[automaton.trans]).iter().filter(|slot| slot.moment == Moment::Next).map(|slot| slot.symbol),
        );
        let carried = automaton.state.iter().filter(|&symbol| store.symbol(*symbol).rigid || bound.contains(symbol));
        let carried = carried.filter_map(|&symbol| Some((symbol, *reads.get(&symbol.now())?))).collect();
        Ok(Explorer { state: automaton.state_set(), automaton, budget, carried })
    }

    fn in_state(&self, store: &mut Store, formula: Expr, state: &[SymbolId]) -> Expr {
        store.replace_apps(formula, |_, slot, _| {
            (slot.moment == Moment::Now && self.carried.contains_key(&slot.symbol))
                .then(|| Expr::truth(state.contains(&slot.symbol)))
        })
    }

    /// The successors of `source` with their guards, or the initial states. New ones are added to `states`.
    fn targets(
        &self,
        store: &mut Store,
        source: Option<&[SymbolId]>,
        states: &mut OrderedSet<Vec<SymbolId>>,
    ) -> Limited<OrderedMap<usize, Expr>> {
        let relation = source.map_or(self.automaton.init, |source| self.in_state(store, self.automaton.trans, source));
        let moment = if source.is_some() { Moment::Next } else { Moment::Now };
        let (mut sat, mut encoder) = (Sat::default(), Encoder::default());
        encoder.assert(store, sat.clauses(), relation);
        let circuit = Circuit::new(store, relation, |leaf| encoder.literal(store, sat.clauses(), leaf));
        let choices = self.choices(store, relation, moment, |store, atom| encoder.literal(store, sat.clauses(), atom));
        let chosen: Set<usize> = choices.values().map(|choice| choice.lit.index()).collect();
        let mut targets: OrderedMap<usize, Expr> = OrderedMap::default();
        while sat.solve(&[], self.budget)? {
            let model = sat.model();
            let needed = circuit.justify(&model, |lit| u32::from(chosen.contains(&lit.index())));
            // What the step leaves open takes the value that the future likes best.
            let value = |choice: &Choice| {
                let is_open = !choice.is_hidden && !needed.iter().any(|lit| lit.var() == choice.lit.var());
                if is_open && choice.read.positive != choice.read.negative {
                    choice.read.positive
                } else {
                    is_true(&model, choice.lit)
                }
            };
            let guard =
                store.replace_apps(relation, |_, slot, _| choices.get(&slot).map(|choice| Expr::truth(value(choice))));
            let holds = |&symbol: &SymbolId| {
                choices
                    .get(&store.slot(symbol, moment))
                    .map_or(source.is_some_and(|source| source.contains(&symbol)), value)
            };
            let (target, _) = states.insert_full(self.carried.keys().copied().filter(holds).collect());
            if states.len() > MAX_STATES {
                return Err(Stop::TooLarge("the control states"));
            }
            let known = targets.entry(target).or_insert(Expr::FALSE);
            let readable = store.in_users_terms(guard);
            *known = store.or([*known, readable]);
            // The next model must reach a state that is better in some way, or do so on another letter.
            let differs = |choice: &Choice| choice.lit ^ value(choice);
            let gains = |choice: &&Choice| if value(choice) { choice.read.negative } else { choice.read.positive };
            let better: Vec<Lit> = choices.values().filter(gains).map(differs).collect();
            let other_letter = negate_skeleton(store, guard);
            encoder.assert_unless(store, sat.clauses(), &better, other_letter);
            let other_leaves = needed.iter().filter(|lit| !chosen.contains(&lit.index())).map(|&lit| !lit);
            sat.clauses()
                .add(choices.values().filter(|choice| choice.is_hidden).map(differs).chain(other_leaves).chain(better));
            self.budget.check(store)?;
        }
        targets.retain(|_, guard| *guard != Expr::FALSE);
        Ok(targets)
    }

    fn choices(
        &self,
        store: &mut Store,
        relation: Expr,
        moment: Moment,
        mut literal: impl FnMut(&Store, Expr) -> Lit,
    ) -> OrderedMap<Slot, Choice> {
        let mut opaque = store.skeleton_leaves(relation);
        opaque.retain(|&leaf| store.as_nullary(store.signed(leaf).0).is_none());
        let hidden = store.slots(&opaque);
        let mut slots = store.slots(&[relation]);
        slots.retain(|slot| self.state.contains(&slot.symbol));
        slots
            .extend(self.carried.keys().map(|&symbol| store.slot(symbol, moment)).filter(|slot| slot.moment == moment));
        let choice = |slot: Slot| {
            let read = match self.carried.get(&slot.symbol) {
                Some(&read) if slot.moment == moment => read,
                _ => Polarity::default(),
            };
            let atom = store.nullary(slot);
            (slot, Choice { lit: literal(store, atom), read, is_hidden: hidden.contains(&slot) })
        };
        slots.into_iter().map(choice).collect()
    }
}
