//! A model that can be shown: with rational values and small domains.

use super::{Reply, Session};
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Sort, Store, Symbol};
use crate::model::Word;

const IRRATIONAL_RETRIES: usize = 6;
/// Domains up to this size are shrunk by asking z3; replaying shrinks them further.
const SMALL_DOMAIN: usize = 8;

impl Session {
    fn model(&mut self, store: &mut Store, budget: &Budget) -> Limited<Word> {
        let text = self.model_text(budget)?;
        Reply::parse(&text, &self.script)?.word(store, &budget.rest())
    }

    /// An irrational value is excluded and z3 is asked again, a few times: another model may be rational.
    fn rational_model(&mut self, store: &mut Store, budget: &Budget) -> Limited<Word> {
        let mut text = self.model_text(budget)?;
        let first = Reply::parse(&text, &self.script)?.word(store, &budget.rest());
        if first.is_ok() || !text.contains("root-obj") {
            return first;
        }
        let other = self.with(store, &[], |session, store| {
            for _ in 0..IRRATIONAL_RETRIES {
                session.script.text += &Reply::parse(&text, &session.script).ok()?.exclusion_of_roots();
                session.check(budget).ok().filter(|&satisfiable| satisfiable)?;
                text = session.model_text(budget).ok()?;
                if let Ok(word) = Reply::parse(&text, &session.script).ok()?.word(store, &budget.rest()) {
                    return Some(word);
                }
            }
            None
        });
        other.map_or(first, Ok)
    }

    /// After a satisfiable check, a model whose domains are as small as z3 can quickly make them.
    pub fn small_model(&mut self, store: &mut Store, budget: &Budget) -> Limited<Word> {
        let model = self.rational_model(store, budget)?;
        let largest = model.sizes.values().copied().max().unwrap_or(1);
        if largest <= 2 {
            return Ok(model);
        }
        let sorts: Vec<Sort> = self.script.sorts.values().copied().collect();
        let spare = budget.rest().turn(0.5);
        for size in 1..largest.min(SMALL_DOMAIN + 1) {
            let bounds: Vec<Expr> = sorts.iter().map(|&sort| at_most(store, sort, size)).collect();
            match self.with(store, &bounds, |session, store| {
                session.check(&spare)?.then(|| session.model(store, budget)).transpose()
            }) {
                Ok(Some(smaller)) => return Ok(smaller),
                Ok(None) => {}
                Err(_) => break,
            }
        }
        Ok(model)
    }
}

fn at_most(store: &mut Store, sort: Sort, size: usize) -> Expr {
    let var = store.named_var("x", sort);
    let options = (0..size).map(|_| {
        let symbol = store.add_symbol(Symbol::new("element", Vec::new(), sort, true));
        let (any, constant) = (store.var(var), store.nullary(symbol.now()));
        store.equal(any, constant)
    });
    let options: Vec<Expr> = options.collect();
    let is_one_of_them = store.or(options);
    store.quantify(true, &[var], is_one_of_them)
}
