//! From an accepting path of the abstraction to a concrete run.
//!
//! Each element is one path through the steps' relations. An element is added for each demand that none of the
//! earlier ones happens to meet; the elements are the domain.

use super::search::{Step, TypeSearch};
use crate::budget::{Budget, Limited, Stop};
use crate::engine::role::Role;
use crate::logic::{Compare, Expr, Moment, Op, Slot, Store};
use crate::semantics::Word;
use crate::solving::Bdd;

/// For each step of the path, the values of all variables.
type Element = Vec<Vec<bool>>;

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
        for sort in 0..self.vocabulary.sorts.len() {
            let elements = self.elements(sort, &path, &steps, budget)?;
            self.write(store, sort, &elements, &mut run);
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
        let demands = steps.iter().enumerate().flat_map(|(index, step)| {
            step.demands.iter().filter(|demand| demand.0 == sort).map(move |demand| (index, demand.1))
        });
        let mut elements: Vec<Element> = Vec::new();
        for (index, demand) in demands.chain([(0, Bdd::TRUE)]) {
            budget.check_time()?;
            if !elements.iter().any(|element| self.bdds.holds(demand, &element[index])) {
                let start = self.bdds.and(viable[index], demand)?;
                elements.push(
                    self.element(&viable, index, start)
                        .ok_or_else(|| Stop::GaveUp("the steps could not be glued".into()))?,
                );
            }
        }
        Ok(elements)
    }

    /// An element that does something in `start` at step `index`.
    fn element(&self, viable: &[Bdd], index: usize, start: Bdd) -> Option<Element> {
        let roles = &self.vocabulary.roles;
        // What a neighbouring step fixes: the rigid atoms, and the type that the two steps share.
        let fixed_by = |neighbour: &[bool], shared: Role| {
            let value = |(var, &role): (usize, &Role)| match role {
                Role::Rigid => Some(neighbour[var]),
                _ => (role == shared).then(|| neighbour[if role == Role::Now { var + 1 } else { var - 1 }]),
            };
            roles.iter().enumerate().map(value).collect()
        };
        let mut element = vec![Vec::new(); viable.len()];
        element[index] = self.bdds.pick(start, vec![None; roles.len()])?;
        for later in index + 1..viable.len() {
            element[later] = self.bdds.pick(viable[later], fixed_by(&element[later - 1], Role::Now))?;
        }
        for earlier in (0..index).rev() {
            element[earlier] = self.bdds.pick(viable[earlier], fixed_by(&element[earlier + 1], Role::Next))?;
        }
        Some(element)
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
