//! A deterministic automaton as a circuit: latches that start false, and a function for each one's next value.

use super::translate::Translation;
use super::{Diagram, Diagrams, Specification, Substitution, Variable, order};
use crate::budget::{Budget, Limited};
use crate::config::{LIKELY_ORDERS, LONG_CONSTRUCTION, ORDER_PATIENCE, SMALL_MACHINE};
use crate::logic::{Expr, Has, OrderedMap, Store};

#[derive(Clone, Copy)]
pub struct Latch {
    pub variable: Variable,
    /// Over the latches and the letter.
    pub next: Diagram,
    /// Whether it stays true once it is.
    pub stays: bool,
}

pub struct Machine {
    pub diagrams: Diagrams,
    /// The variable of each atom, in their order.
    pub letter: OrderedMap<Expr, Variable>,
    pub latches: Vec<Latch>,
    /// Over the latches and the letter: the word that ends with this letter is in the language.
    pub accepts: Diagram,
    /// The letters that there are. It mentions no latches but those of `remembered`.
    pub legal: Diagram,
    /// The rigid atoms that are read in the first letter only, each with the latch that keeps its value.
    pub remembered: Vec<(Expr, Variable)>,
}

impl Machine {
    /// Tries some orders of the variables, and keeps the smallest machine. None may take more steps than `max_work`.
    pub fn new(store: &mut Store, specification: &Specification, budget: &Budget, max_work: u64) -> Limited<Machine> {
        let orders = order::candidates(store, specification);
        let mut patience = if orders.len() == 1 { max_work } else { ORDER_PATIENCE.min(max_work) };
        loop {
            let mut best: Option<(usize, Machine)> = None;
            for (index, order) in orders.iter().enumerate() {
                let rival = best.as_ref().map(|(_, machine)| machine.diagrams.work());
                let mut diagrams = Diagrams::new(budget);
                diagrams.allow_work(rival.unwrap_or(if index < LIKELY_ORDERS { patience } else { patience / 4 }));
                match Translation::new(store, specification, order, diagrams).and_then(Translation::finish) {
                    Ok(machine) => {
                        let size = machine.diagrams.size(&machine.functions());
                        let has_taken_long = machine.diagrams.work() > LONG_CONSTRUCTION;
                        if best.as_ref().is_none_or(|&(smallest, _)| size < smallest) {
                            best = Some((size, machine));
                        }
                        if size < SMALL_MACHINE || has_taken_long {
                            break;
                        }
                    }
                    Err(_) if best.is_some() => {}
                    Err(stop)
                        if Diagrams::is_out_of_work(&stop) && (patience < max_work || index + 1 < orders.len()) => {}
                    Err(stop) => return Err(stop),
                }
            }
            if let Some((_, mut machine)) = best {
                machine.diagrams.allow_work(u64::MAX);
                return Ok(machine);
            }
            patience = patience.saturating_mul(4).min(max_work);
        }
    }

    fn functions(&self) -> Vec<Diagram> {
        self.latches.iter().map(|latch| latch.next).chain([self.accepts, self.legal]).collect()
    }

    /// Turns a set of states into the states and letters that lead there.
    pub fn step(&self) -> Substitution {
        self.latches.iter().map(|latch| (latch.variable, latch.next)).collect()
    }

    /// From now on the rigid atoms are read in the first letter only. Returns whether there are any.
    pub fn remember_rigid_atoms(&mut self, store: &Store) -> Limited<bool> {
        let rigid: Vec<_> = self.letter.iter().filter(|&(&atom, _)| !store.has(atom, Has::NON_RIGID)).collect();
        if rigid.is_empty() {
            return Ok(false);
        }
        let (diagrams, mut added, mut values) = (&mut self.diagrams, Vec::new(), Vec::new());
        let started = Latch { variable: diagrams.variable(0)?, next: Diagram::TRUE, stays: true };
        for (&atom, &variable) in rigid {
            let memory = diagrams.variable(variable.rank())?;
            let [has_started, kept, read] = [started.variable, memory, variable].map(|it| diagrams.literal(it));
            let value = diagrams.ite(has_started, kept, read)?;
            added.push(Latch { variable: memory, next: value, stays: false });
            values.push((variable, value));
            self.remembered.push((atom, memory));
        }
        let mut values = Substitution::from_iter(values);
        let nexts = self.latches.iter_mut().map(|latch| &mut latch.next);
        for function in nexts.chain([&mut self.accepts, &mut self.legal]) {
            *function = diagrams.substitute(*function, &mut values)?;
        }
        self.latches.extend(added.into_iter().chain([started]));
        Ok(true)
    }
}
