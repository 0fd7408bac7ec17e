//! One of Ivy's actions, from a formula back to parameters, conditions and assignments.

use super::Read;
use super::definition::{Definition, Macros};
use super::script::Script;
use super::system::{Action, Step};
use crate::logic::{Compare, Expr, Has, Moment, Op, Slot, Store, Symbol, SymbolId, Var};

/// `forall variables . target := value`.
pub struct Assignment {
    pub symbol: SymbolId,
    pub variables: Vec<Var>,
    pub target: Expr,
    pub value: Expr,
}

/// The action that takes `step` and then meets `next_always`. A symbol that is neither known nor rigid is an input.
pub fn tidied(
    script: &mut Script,
    name: &str,
    step: Step,
    next_always: Expr,
    is_known: &dyn Fn(SymbolId) -> bool,
) -> Read<Action> {
    let Step { mut relation, writes } = step;
    let mut params = Vec::new();
    while let Op::Exists(var) = script.store.op(relation) {
        let store = &mut script.store;
        let param = Symbol::new(store.var_name(var), Vec::new(), store.var_sort(var), false);
        let param = store.add_symbol(param);
        let (body, value) = (store.arg(relation, 0), store.nullary(param.now()));
        relation = script.instantiate(body, &[var], &[value])?;
        params.push(param);
    }
    // Ivy lists the arguments of the calls inside an action among its parameters.
    let mut own = params.clone();
    own.retain(|&param| !script.store.symbol(param).name.starts_with("new_"));
    let relation = without_temporaries(script, relation, |symbol| is_known(symbol) || own.contains(&symbol))?;
    let store = &mut script.store;
    let used = store.symbols(&[relation]);
    params.retain(|param| own.contains(param) || used.contains(param));
    let frame = |slot: Slot| if writes.contains(&slot.symbol) { slot } else { slot.symbol.now() };
    let [relation, next_always] = [relation, next_always].map(|formula| store.map_slots(formula, frame));
    // What the action leaves alone was true before it.
    let mut parts = store.conjuncts(next_always);
    parts.retain(|&part| store.has(part, Has::PRIME));
    let relation = store.and([relation].into_iter().chain(parts));
    let name = name.strip_prefix("ext:").unwrap_or(name).into();
    Ok(Action { name, params, step: Step { relation, writes } })
}

/// Puts in the value of each input that the action defines. One with a quantifier stays: inside an update, it would
/// alternate with the update's own.
fn without_temporaries(script: &mut Script, relation: Expr, stays: impl Fn(SymbolId) -> bool) -> Read<Expr> {
    let (mut macros, mut rest) = (Macros::default(), Vec::new());
    for conjunct in script.store.conjuncts(relation) {
        let store = &script.store;
        let is_input = |slot: Slot| !stays(slot.symbol) && !store.symbol(slot.symbol).rigid;
        let is_put_in = match Definition::of(store, conjunct, is_input) {
            Some(definition) if !store.has(definition.body, Has::QUANTIFIER | Has::PRIME) => {
                macros.add(script, definition)?
            }
            _ => false,
        };
        if !is_put_in {
            rest.push(conjunct);
        }
    }
    let rest = script.store.and(rest);
    macros.expand(script, rest)
}

impl Assignment {
    /// `conjunct` as an assignment, if it gives the next value of a symbol in terms of the present.
    pub fn of(store: &mut Store, conjunct: Expr) -> Option<Assignment> {
        let Definition { slot, params, body } = Definition::of(store, conjunct, |slot| slot.moment == Moment::Next)?;
        if store.has(body, Has::PRIME) {
            return None;
        }
        let whole = Assignment {
            symbol: slot.symbol,
            target: store.app_to_vars(slot.symbol, Moment::Now, &params),
            variables: params,
            value: body,
        };
        Some(whole.narrowed(store).unwrap_or(whole))
    }

    /// `forall x . f(x) := ite(x = a, b, f(x))` as `f(a) := b`.
    fn narrowed(&self, store: &mut Store) -> Option<Assignment> {
        let (Op::Ite, &[condition, mut value, otherwise]) = (store.op(self.value), store.args(self.value)) else {
            return None;
        };
        if otherwise != self.target || store.has(condition, Has::QUANTIFIER) {
            return None;
        }
        let (mut variables, mut target) = (self.variables.clone(), self.target);
        for equation in store.conjuncts(condition) {
            let (Op::Compare(Compare::Eq), &[left, right]) = (store.op(equation), store.args(equation)) else {
                return None;
            };
            let (variable, point) = if store.is_closed(right) { (left, right) } else { (right, left) };
            let var = variables.remove(variables.iter().position(|&var| store.op(variable) == Op::Var(var))?);
            if !store.is_closed(point) || !store.sort(point).fits(store.var_sort(var)) {
                return None;
            }
            [target, value] = [target, value].map(|expr| store.substitute(expr, var, point));
        }
        Some(Assignment { symbol: self.symbol, variables, target, value })
    }
}
