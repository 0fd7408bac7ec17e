//! The subset construction on diagrams, for written automata and for formulas that nest unbounded operators.
//!
//! A subset keeps only the states from which some word is accepted. Encoding 1 is deterministic backwards, so for a
//! formula about the future no two such subsets accept the same words (Brzozowski, 1962).

use super::translate::Translation;
use super::{Diagram, Diagrams, Machine, Substitution, Table, Valuation, Variable, VariableSet, diagram_of};
use crate::budget::Limited;
use crate::config::MAX_LISTED_EDGES;
use crate::logic::{Expr, Map, Moment, OrderedSet, Slot};
use crate::model::Automaton;

/// An automaton's conditions as diagrams. `accept` is over the primed state.
struct Relation {
    init: Diagram,
    trans: Diagram,
    accept: Diagram,
    now: VariableSet,
    next: VariableSet,
    letter: VariableSet,
    primed: Substitution,
    unprimed: Substitution,
}

impl Translation<'_> {
    /// Whether `automaton` accepts the word that ends with the current letter.
    pub fn determinised(&mut self, automaton: &Automaton) -> Limited<Diagram> {
        let mut relation = self.relation(automaton)?;
        let table = relation.subsets(&mut self.machine.diagrams)?.minimised(&mut self.machine.diagrams)?;
        let rank = self.rank_before(&automaton.conditions());
        self.encode(&table, rank)
    }

    fn relation(&mut self, automaton: &Automaton) -> Limited<Relation> {
        let (mut variables, mut pairs, mut frame) = (Map::default(), Vec::new(), Vec::new());
        for &symbol in &automaton.state {
            let rank = self.rank_before(&Vec::from_iter(self.store.symbol(symbol).stands_for));
            let diagrams = &mut self.machine.diagrams;
            let (now, next) = (diagrams.variable(rank)?, diagrams.variable(rank)?);
            variables.extend([(symbol.now(), now), (Slot { symbol, moment: Moment::Next }, next)]);
            pairs.push((now, next));
            if self.store.symbol(symbol).rigid {
                let (now, next) = (diagrams.literal(now), diagrams.literal(next));
                frame.push(diagrams.iff(now, next)?);
            }
        }
        let mut known = Map::default();
        let init = self.condition(automaton.init, &variables, &mut known)?;
        frame.push(self.condition(automaton.trans, &variables, &mut known)?);
        let accept = self.condition(automaton.accept, &variables, &mut known)?;
        let diagrams = &mut self.machine.diagrams;
        let mut primed = pairs.iter().map(|&(now, next)| (now, diagrams.literal(next))).collect();
        Ok(Relation {
            init,
            trans: diagrams.all(frame)?,
            accept: diagrams.substitute(accept, &mut primed)?,
            now: diagrams.set(pairs.iter().map(|&(now, _)| now)),
            next: diagrams.set(pairs.iter().map(|&(_, next)| next)),
            letter: diagrams.set(self.machine.letter.values().copied()),
            unprimed: pairs.iter().map(|&(now, next)| (next, diagrams.literal(now))).collect(),
            primed,
        })
    }

    fn condition(
        &mut self,
        formula: Expr,
        state: &Map<Slot, Variable>,
        known: &mut Map<Expr, Diagram>,
    ) -> Limited<Diagram> {
        let (store, Machine { diagrams, letter, .. }) = (&*self.store, &mut self.machine);
        let variable_of =
            |atom| store.as_slot(atom).and_then(|slot| state.get(&slot).copied()).unwrap_or_else(|| letter[&atom]);
        diagram_of(store, diagrams, formula, variable_of, known)
    }

    /// Numbers the states in binary. A sink gets a latch of its own, which makes the others irrelevant.
    fn encode(&mut self, table: &Table, rank: u32) -> Limited<Diagram> {
        let diagrams = &mut self.machine.diagrams;
        let is_sink = |state: usize| state != 0 && table.edges[state].iter().all(|&(_, to)| to == state);
        let (sinks, others): (Vec<usize>, Vec<usize>) = (0..table.len()).partition(|&state| is_sink(state));
        let width = others.len().next_power_of_two().trailing_zeros() as usize;
        let flags = sinks.iter().map(|_| diagrams.variable(rank)).collect::<Limited<Vec<_>>>()?;
        let bits = (0..width).map(|_| diagrams.variable(rank)).collect::<Limited<Vec<_>>>()?;
        let mut codes = vec![Valuation::default(); table.len()];
        sinks.iter().zip(&flags).for_each(|(&sink, &flag)| codes[sink].set(flag, true));
        for (number, &state) in others.iter().enumerate() {
            bits.iter().rev().enumerate().for_each(|(bit, &latch)| codes[state].set(latch, (number >> bit) & 1 == 1));
        }
        // The function that says whether the next state has `property`.
        let mut function = |property: &dyn Fn(usize) -> bool| {
            let mut cases = Vec::new();
            for &state in &others {
                cases.push(diagrams.any(table.edges[state].iter().filter(|edge| property(edge.1)).map(|edge| edge.0))?);
            }
            for &bit in bits.iter().rev() {
                let bit = diagrams.literal(bit);
                let merged = cases.chunks(2).map(|pair| diagrams.ite(bit, pair[pair.len() - 1], pair[0]));
                cases = merged.collect::<Limited<_>>()?;
            }
            sinks.iter().zip(&flags).try_fold(cases[0], |otherwise, (&sink, &flag)| {
                let flag = diagrams.literal(flag);
                diagrams.ite(flag, Diagram::truth(property(sink)), otherwise)
            })
        };
        let (accepts, mut latches) = (function(&|state| table.accepting[state])?, Vec::new());
        for &latch in flags.iter().chain(&bits) {
            latches.push((latch, function(&|state| codes[state].get(latch))?));
        }
        latches.into_iter().for_each(|(latch, next)| self.add_latch(latch, next, flags.contains(&latch)));
        Ok(accepts)
    }
}

impl Relation {
    /// The primed states from which some word is accepted.
    fn useful(&mut self, diagrams: &mut Diagrams) -> Limited<Diagram> {
        let moves = diagrams.exists(&self.letter, self.trans)?;
        let mut useful = diagrams.exists(&self.letter, self.accept)?;
        loop {
            let before = diagrams.exists_both(&self.next, moves, useful)?;
            let before = diagrams.substitute(before, &mut self.primed)?;
            let wider = diagrams.or(useful, before)?;
            if wider == useful {
                return Ok(useful);
            }
            useful = wider;
        }
    }

    /// A state is a subset and whether the last letter was accepted, which may depend on rigid atoms.
    fn subsets(&mut self, diagrams: &mut Diagrams) -> Limited<Table> {
        let useful = self.useful(diagrams)?;
        let trans = diagrams.and(self.trans, useful)?;
        let (mut states, mut table) = (OrderedSet::from_iter([(self.init, false)]), Table::default());
        while let Some(&(subset, is_accepting)) = states.get_index(table.len()) {
            let image = diagrams.exists_both(&self.now, subset, trans)?;
            let accepted = diagrams.exists_both(&self.next, image, self.accept)?;
            let (mut unread, mut edges) = (Diagram::TRUE, Vec::new());
            while unread != Diagram::FALSE {
                let letter = diagrams.pick(unread);
                let mut fixed = Substitution::fixing(self.letter.variables().iter().copied(), &letter);
                let (successor, accepts) = (diagrams.substitute(image, &mut fixed)?, diagrams.holds(accepted, &letter));
                let loses_some = diagrams.exists_both(&self.next, !image, successor)?;
                let gains_some = diagrams.exists_both(&self.next, image, !successor)?;
                let guard = diagrams.all([!loses_some, !gains_some, accepted.negated_if(!accepts)])?;
                unread = diagrams.and(unread, !guard)?;
                let successor = diagrams.substitute(successor, &mut self.unprimed)?;
                edges.push((guard, states.insert_full((successor, accepts)).0));
                table.make_room(edges.len(), MAX_LISTED_EDGES)?;
            }
            table.push(is_accepting, edges);
        }
        Ok(table)
    }
}
