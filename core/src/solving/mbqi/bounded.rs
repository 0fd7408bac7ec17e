//! Models over small domains. A bound is one more assumption: that every element is one of a few constants.

use super::Mbqi;
use super::kernel::fresh_constant;
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Sort, Store};
use crate::model::Word;

impl Mbqi {
    /// The same as [`Mbqi::solve`] over domains of at most `size` elements, where it always ends.
    pub fn solve_within(
        &mut self,
        store: &mut Store,
        assumptions: &[Expr],
        size: usize,
        budget: &Budget,
    ) -> Limited<bool> {
        assumptions.iter().for_each(|&sentence| _ = self.admit(store, sentence));
        let bounds: Vec<Expr> =
            self.open_sorts(store).into_iter().map(|sort| self.at_most(store, sort, size)).collect();
        self.solve(store, &[assumptions, &bounds].concat(), budget)
    }

    /// After a satisfiable call with `assumptions`: a model in which no domain can be smaller unless an earlier one is
    /// larger, as far as the time allows.
    pub fn smallest_model(&mut self, store: &mut Store, assumptions: &[Expr], budget: &Budget) -> Word {
        let (mut model, mut assumptions) = (self.model(store), assumptions.to_vec());
        for sort in self.open_sorts(store) {
            let known = model.size(store, sort).unwrap_or(1);
            for size in 1..=known {
                assumptions.push(self.at_most(store, sort, size));
                if size == known {
                    break;
                }
                match self.solve(store, &assumptions, budget) {
                    Ok(true) => {
                        model = self.model(store);
                        break;
                    }
                    Ok(false) => _ = assumptions.pop(),
                    Err(_) => return model,
                }
            }
        }
        model
    }

    fn open_sorts(&self, store: &Store) -> Vec<Sort> {
        let mut sorts: Vec<Sort> = self.sorts.keys().copied().filter(|&sort| store.is_open(sort)).collect();
        sorts.sort_unstable();
        sorts
    }

    fn at_most(&mut self, store: &mut Store, sort: Sort, size: usize) -> Expr {
        let constants = &mut self.sorts[&sort];
        while constants.len() < size {
            constants.push(fresh_constant(store, sort));
        }
        let var = store.named_var("x", sort);
        let any = store.var(var);
        let options: Vec<Expr> = constants[..size].iter().map(|&constant| store.equal(any, constant)).collect();
        let is_one_of_them = store.or(options);
        store.quantify(true, &[var], is_one_of_them)
    }
}
