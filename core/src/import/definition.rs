//! Formulas that define a symbol, such as Ivy's `:definition`s and the updates of its actions.

use super::Read;
use super::script::Script;
use crate::logic::{Compare, Expr, Op, OrderedMap, Slot, Store, Var};

/// `forall params . slot(params) = body`.
#[derive(Clone)]
pub struct Definition {
    pub slot: Slot,
    pub params: Vec<Var>,
    pub body: Expr,
}

impl Definition {
    /// `formula` as the definition of a slot that is `wanted`. The body may still mention that slot.
    pub fn of(store: &Store, formula: Expr, wanted: impl Fn(Slot) -> bool) -> Option<Definition> {
        let (mut variables, mut matrix) = (Vec::new(), formula);
        while let Op::Forall(var) = store.op(matrix) {
            variables.push(var);
            matrix = store.arg(matrix, 0);
        }
        let sides = match (store.op(matrix), store.args(matrix)) {
            (Op::Iff | Op::Compare(Compare::Eq), &[left, right]) => vec![(left, right), (right, left)],
            (Op::Not, &[atom]) => vec![(atom, Expr::FALSE)],
            _ => vec![(matrix, Expr::TRUE)],
        };
        sides.into_iter().find_map(|(head, body)| {
            let slot = store.as_slot(head)?;
            let as_variable = |&arg: &Expr| variables.iter().copied().find(|&var| store.op(arg) == Op::Var(var));
            let params: Vec<Var> = store.args(head).iter().map(as_variable).collect::<Option<_>>()?;
            let covers = params.len() == variables.len() && variables.iter().all(|var| params.contains(var));
            let has_sorts = params.iter().map(|&var| store.var_sort(var)).eq(store.symbol(slot.symbol).args.clone());
            let is_definition = wanted(slot) && covers && has_sorts && store.sort(body).fits(store.sort(head));
            is_definition.then_some(Definition { slot, params, body })
        })
    }
}

/// Definitions whose bodies mention none of them.
#[derive(Default)]
pub struct Macros(pub OrderedMap<Slot, Definition>);

impl Macros {
    /// False, and nothing is added, if the slot is defined already or in terms of itself.
    pub fn add(&mut self, script: &mut Script, definition: Definition) -> Read<bool> {
        let (slot, body) = (definition.slot, self.expand(script, definition.body)?);
        if self.0.contains_key(&slot) || script.store.slots(&[body]).contains(&slot) {
            return Ok(false);
        }
        let added = Macros([(slot, Definition { body, ..definition })].into_iter().collect());
        for earlier in self.0.values_mut() {
            earlier.body = added.expand(script, earlier.body)?;
        }
        self.0.extend(added.0);
        Ok(true)
    }

    pub fn expand(&self, script: &mut Script, expr: Expr) -> Read<Expr> {
        script.spend_on(expr, 1)?;
        for node in script.store.nodes_under(&[expr]) {
            if let Some(definition) = script.store.as_slot(node).and_then(|slot| self.0.get(&slot)) {
                script.spend_on(definition.body, definition.params.len())?;
            }
        }
        Ok(script.store.replace_apps(expr, |store, slot, args| {
            let definition = self.0.get(&slot)?;
            Some(store.instantiate(definition.body, &definition.params, args))
        }))
    }
}
