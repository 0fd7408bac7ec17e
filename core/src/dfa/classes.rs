//! Lists the states of a machine, in classes that behave alike.
//!
//! The latches hold more than matters: the whole last letter, or the monitor of a conjunct after another has failed.
//! So two valuations are one state if they have the same functions for all the latches that can still matter. All
//! the letters that lead into one such class are found at once.

use super::machine::Latch;
use super::{Diagram, Diagrams, Machine, Substitution, Table, Valuation, Variable, VariableSet};
use crate::budget::Limited;
use crate::logic::{Map, OrderedMap, OrderedSet};
use std::rc::Rc;

/// The latches that can still matter, given those that will stay true.
struct Cone {
    latches: Vec<Latch>,
    /// Acceptance, legality, and the next values of `latches`, with the latches that stay true filled in.
    functions: Vec<Diagram>,
}

struct Class {
    /// Any member.
    values: Valuation,
    /// All of them.
    members: Diagram,
    cone: Rc<Cone>,
    /// The cone's functions, over the letter alone.
    functions: Vec<Diagram>,
}

/// A machine's states, with how each was reached.
pub struct States {
    pub table: Table,
    /// For each state, values of the latches. A state at which the listing ends has none that are true.
    pub values: Vec<Valuation>,
}

/// A state whose edges are to be listed.
pub struct Visit<'a> {
    pub state: &'a Valuation,
    /// Gives the latches their values.
    pub here: &'a mut Substitution,
    /// Turns a set of states into the letters that lead there from here.
    pub step: &'a mut Substitution,
}

struct Classes {
    letter: VariableSet,
    /// The latches that stay true, and those of rigid atoms that the axioms speak of. Members of a class agree on them.
    exact: Vec<Variable>,
    cones: Map<Diagram, Rc<Cone>>,
    /// By the values of `exact` and the functions.
    classes: OrderedMap<(Diagram, Vec<Diagram>), Class>,
}

impl Machine {
    /// The states that are reached on the letters that `allowed` gives for each, which must be legal ones. The initial
    /// state does not accept. If `ends_on_acceptance`, the accepting states are one, and have no edges.
    pub fn states(
        &mut self,
        ends_on_acceptance: bool,
        max_edges: usize,
        mut allowed: impl FnMut(&mut Diagrams, Visit) -> Limited<Diagram>,
    ) -> Limited<States> {
        let mut classes = Classes::new(self);
        let start = classes.of(self, Valuation::default())?;
        let mut states = OrderedSet::from_iter([(Some(start), false)]);
        let (mut table, mut values, mut listed) = (Table::default(), Vec::new(), Map::<usize, usize>::default());
        while let Some(&(class, is_accepting)) = states.get_index(table.len()) {
            values.push(class.map_or(Valuation::default(), |class| classes.classes[class].values.clone()));
            let Some(class) = class else {
                table.push(true, Vec::new());
                continue;
            };
            if let Some(&twin) = listed.get(&class) {
                table.push(is_accepting, table.edges[twin].clone());
                continue;
            }
            listed.insert(class, table.len());
            let Class { values, cone, functions, .. } = &classes.classes[class];
            let (accepts, nexts) = (functions[0], functions[2..].to_vec());
            let mut here = Substitution::fixing(self.latches.iter().map(|latch| latch.variable), values);
            // The latches outside the cone keep their values, which is as good as any.
            let mut step: Vec<_> =
                self.latches.iter().map(|it| (it.variable, Diagram::truth(values.get(it.variable)))).collect();
            step.extend(cone.latches.iter().map(|latch| latch.variable).zip(nexts));
            let mut leads_to = Substitution::from_iter(step.iter().copied());
            let visit = Visit { state: values, here: &mut here, step: &mut leads_to };
            let (mut unread, mut edges) = (allowed(&mut self.diagrams, visit)?, Vec::new());
            while unread != Diagram::FALSE {
                let letter = self.diagrams.pick(unread);
                let is_accepted = self.diagrams.holds(accepts, &letter);
                let (mut guard, mut target) = (self.diagrams.and(unread, accepts.negated_if(!is_accepted))?, None);
                if !(is_accepted && ends_on_acceptance) {
                    let mut next = Valuation::default();
                    step.iter().for_each(|&(latch, function)| next.set(latch, self.diagrams.holds(function, &letter)));
                    let class = classes.of(self, next)?;
                    let enters = self.diagrams.substitute(classes.classes[class].members, &mut leads_to)?;
                    (guard, target) = (self.diagrams.and(guard, enters)?, Some(class));
                }
                unread = self.diagrams.and(unread, !guard)?;
                edges.push((guard, states.insert_full((target, is_accepted)).0));
                table.make_room(edges.len(), max_edges)?;
            }
            table.push(is_accepting, edges);
        }
        Ok(States { table, values })
    }

    /// The remembered atoms' latches on which it depends which letters there are.
    pub fn latches_of_the_rules(&self) -> Vec<Variable> {
        let mut latches = self.diagrams.support(&[self.legal]);
        latches.retain(|&variable| self.remembered.iter().any(|&(_, latch)| latch == variable));
        latches
    }
}

impl Classes {
    fn new(machine: &mut Machine) -> Classes {
        let staying = machine.latches.iter().filter(|latch| latch.stays).map(|latch| latch.variable);
        Classes {
            exact: staying.chain(machine.latches_of_the_rules()).collect(),
            letter: machine.diagrams.set(machine.letter.values().copied()),
            cones: Map::default(),
            classes: OrderedMap::default(),
        }
    }

    fn of(&mut self, machine: &mut Machine, values: Valuation) -> Limited<usize> {
        let exact = machine.diagrams.cube(&self.exact, &values);
        let cone = match self.cones.get(&exact) {
            Some(cone) => cone.clone(),
            None => Rc::new(Cone::new(machine, &values)?),
        };
        self.cones.insert(exact, cone.clone());
        let diagrams = &mut machine.diagrams;
        let mut here = Substitution::fixing(cone.latches.iter().map(|latch| latch.variable), &values);
        let functions =
            cone.functions.iter().map(|&it| diagrams.substitute(it, &mut here)).collect::<Limited<Vec<_>>>()?;
        let key = (exact, functions);
        if let Some(known) = self.classes.get_index_of(&key) {
            return Ok(known);
        }
        let (mut members, mut agreeing) = (exact, Substitution::fixing(self.exact.iter().copied(), &values));
        for (&general, &own) in cone.functions.iter().zip(&key.1) {
            let general = diagrams.substitute(general, &mut agreeing)?;
            let has_more = diagrams.exists_both(&self.letter, general, !own)?;
            let has_less = diagrams.exists_both(&self.letter, !general, own)?;
            members = diagrams.all([members, !has_more, !has_less])?;
        }
        let functions = key.1.clone();
        Ok(self.classes.insert_full(key, Class { values, members, cone, functions }).0)
    }
}

impl Cone {
    fn new(machine: &mut Machine, values: &Valuation) -> Limited<Cone> {
        let diagrams = &mut machine.diagrams;
        let settled = machine.latches.iter().filter(|latch| latch.stays && values.get(latch.variable));
        let mut settled = Substitution::fixing(settled.map(|latch| latch.variable), values);
        let mut unseen: Map<Variable, Latch> = machine.latches.iter().map(|&latch| (latch.variable, latch)).collect();
        let (mut latches, mut functions, mut done) = (Vec::new(), vec![machine.accepts, machine.legal], 0);
        while let Some(&function) = functions.get(done) {
            functions[done] = diagrams.substitute(function, &mut settled)?;
            for latch in diagrams.support(&[functions[done]]).iter().filter_map(|variable| unseen.remove(variable)) {
                latches.push(latch);
                functions.push(latch.next);
            }
            done += 1;
        }
        Ok(Cone { latches, functions })
    }
}
