//! From an accepting path of the abstraction to a concrete run.
//!
//! Each element is one path through the steps' relations. Elements are added, each meeting as many demands as it
//! can, until all are met; they are the domain.

use super::search::{Step, TypeSearch};
use crate::budget::{Budget, Limited, Stop};
use crate::engine::role::Role;
use crate::logic::{Compare, Expr, Moment, Op, Slot, Store};
use crate::model::Word;
use crate::solving::Bdd;

/// For each step of the path, the values of all variables.
pub type Element = Vec<Vec<bool>>;

impl TypeSearch {
    /// The states on the accepting path, starting with the one before the initial state.
    pub fn path(&self) -> Vec<usize> {
        let last = self.acceptance.as_ref().map(|(state, _)| *state);
        let mut path: Vec<usize> =
            std::iter::successors(last, |&state| self.states[state].from.as_ref().map(|(before, _)| *before)).collect();
        path.reverse();
        path
    }

    /// A run, with one more state than letters.
    pub fn glue(&mut self, store: &mut Store, budget: &Budget) -> Limited<Word> {
        self.bdds.set_budget(budget);
        let path = self.path();
        let steps: Vec<Step> = path
            .iter()
            .filter_map(|&state| self.states[state].from.clone())
            .chain(self.acceptance.clone())
            .map(|(_, step)| step)
            .collect();
        let mut run = Word::default().with_length(steps.len() - 1);
        for (index, step) in steps.iter().enumerate() {
            for slot in step.choice.literals.iter().filter_map(|&literal| store.as_nullary(literal)) {
                placed(store, slot, index)
                    .into_iter()
                    .for_each(|slot| run.holder(slot).set(slot.symbol, &[], Expr::TRUE));
            }
        }
        self.glued.clear();
        for sort in 0..self.vocabulary.sorts.len() {
            let elements = self.elements(sort, &path, &steps, budget)?;
            self.write(store, sort, &elements, &mut run);
            self.glued.push(elements);
        }
        Ok(run.with_length(steps.len() - 1))
    }

    fn elements(&mut self, sort: usize, path: &[usize], steps: &[Step], budget: &Budget) -> Limited<Vec<Element>> {
        // What an element can do at each step, if it has come so far and is to get to the end.
        let (mut viable, mut can_finish) = (vec![Bdd::TRUE; steps.len()], Bdd::TRUE);
        for (index, step) in steps.iter().enumerate().rev() {
            let arrives = self.bdds.product(can_finish, Bdd::TRUE, self.vocabulary.primed)?;
            viable[index] =
                self.bdds.all(vec![self.states[path[index]].sets.general[sort], step.relations[sort], arrives])?;
            can_finish = self.bdds.product(viable[index], Bdd::TRUE, self.vocabulary.before)?;
        }
        let own = |step: &Step| step.demands.iter().filter(|demand| demand.0 == sort).map(|demand| demand.1).collect();
        let mut unmet: Vec<Vec<Bdd>> = steps.iter().map(own).collect();
        let mut elements = Vec::new();
        while elements.is_empty() || unmet.iter().any(|demands| !demands.is_empty()) {
            budget.check_time()?;
            let element = self.element(&viable, &unmet)?;
            for (demands, values) in unmet.iter_mut().zip(&element) {
                demands.retain(|&demand| !self.bdds.holds(demand, values));
            }
            elements.push(element);
        }
        Ok(elements)
    }

    /// An element that meets the first of the `unmet` demands, and each later one that it still can.
    fn element(&mut self, viable: &[Bdd], unmet: &[Vec<Bdd>]) -> Limited<Element> {
        let (mut options, mut types) = (Vec::new(), Bdd::TRUE);
        for (&viable, demands) in viable.iter().zip(unmet) {
            let mut possible = self.bdds.and(viable, types)?;
            for &demand in demands {
                possible = Some(self.bdds.and(possible, demand)?)
                    .filter(|&narrowed| narrowed != Bdd::FALSE)
                    .unwrap_or(possible);
            }
            types = self.bdds.product(possible, Bdd::TRUE, self.vocabulary.after)?;
            options.push(possible);
        }
        let roles = &self.vocabulary.roles;
        let mut element: Element = Vec::new();
        for &possible in options.iter().rev() {
            // The step after fixes the rigid atoms, and the type that this one ends in.
            let fixed = |(var, role): (usize, &Role)| match role {
                Role::Rigid => Some(element.last()?[var]),
                Role::Next => Some(element.last()?[var - 1]),
                _ => None,
            };
            let values = self.bdds.pick(possible, roles.iter().enumerate().map(fixed).collect());
            element.push(values.ok_or_else(|| Stop::GaveUp("the steps could not be glued".into()))?);
        }
        element.reverse();
        Ok(element)
    }

    fn write(&self, store: &mut Store, sort: usize, elements: &[Element], run: &mut Word) {
        let sort = self.vocabulary.sorts[sort];
        if !store.is_open(sort) {
            return;
        }
        run.sizes.insert(sort, elements.len());
        for (var, &atom) in self.vocabulary.atoms.iter().enumerate() {
            let is_variable = |term: Expr| matches!(store.op(term), Op::Var(_)) && store.sort(term) == sort;
            let (slot, is_mark) = match (store.op(atom), store.args(atom)) {
                (Op::App(slot), &[term]) if is_variable(term) => (Some(slot), false),
                (Op::Compare(Compare::Eq), &[a, b]) if is_variable(a) || is_variable(b) => {
                    (store.as_nullary(a).or(store.as_nullary(b)), true)
                }
                _ => continue,
            };
            for (number, element) in elements.iter().enumerate() {
                let value = store.element(sort, number);
                for slot in (0..element.len())
                    .filter(|&index| element[index][var])
                    .filter_map(|index| placed(store, slot?, index))
                {
                    if is_mark {
                        run.holder(slot).set(slot.symbol, &[], value)
                    } else {
                        run.holder(slot).set(slot.symbol, &[value], Expr::TRUE)
                    }
                }
            }
        }
    }
}

/// Where `slot` of the path's step `index` lies in the run. Step 0 leads into the first state and has no letter.
fn placed(store: &Store, slot: Slot, index: usize) -> Option<Slot> {
    let step =
        if slot.moment == Moment::Next || store.symbol(slot.symbol).rigid { index } else { index.checked_sub(1)? };
    Some(store.slot(slot.symbol, Moment::At(step as u32)))
}
