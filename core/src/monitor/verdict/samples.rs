//! A few values that stand for the many in a monitor's state.

use crate::logic::{OrderedSet, Sort};
use crate::monitor::relation::Relation;
use crate::monitor::run::Run;
use crate::monitor::tuples::some_tuple;
use crate::monitor::value::Value;
use std::collections::BTreeMap;

/// Values are told apart by their type only while there are this few.
const MAX_SCANNED: usize = 20_000;
const MAX_TYPES: usize = 16;

/// What a continuation starts from: for each slot, its value one step back as the next step will see it.
pub fn memory(run: &Run) -> Vec<&Relation> {
    let slots = run.plan.slots.iter().zip(run.machine.values.iter().zip(&run.machine.upcoming));
    slots.map(|(slot, (value, upcoming))| if slot.op.is_step() { upcoming } else { value }).collect()
}

/// A value that no log holds, since none has a NUL.
pub fn unseen(name: impl std::fmt::Display) -> Value {
    Value::text(&format!("\0{name}"))
}

/// The slots with one free variable of `sort`, by their index.
pub fn unary_slots(run: &Run, sort: Sort) -> Vec<usize> {
    let (store, slots) = (&run.plan.store, &run.plan.slots);
    let is_unary =
        |&slot: &usize| matches!(*store.free_vars(slots[slot].formula), [var] if store.var_sort(var) == sort);
    (0..slots.len()).filter(is_unary).collect()
}

pub struct Samples {
    pub values: Vec<(Sort, Value)>,
    /// The sorts in which every value is like a sample, or like an unseen one, to all unary slots.
    pub covered: Vec<Sort>,
}

impl Samples {
    /// For each relation a tuple in it and one outside it, and a value for each combination of the unary ones.
    pub fn of(run: &Run) -> Samples {
        let (plan, memory) = (&run.plan, memory(run));
        let mut samples = Samples { values: Vec::new(), covered: Vec::new() };
        for relation in memory.iter().flat_map(|&relation| [relation.clone(), !relation.clone()]) {
            let tuple = some_tuple(plan, &relation).into_iter().flatten();
            samples.values.extend(tuple.map(|(level, value)| (plan.sort_at(level), value)));
        }
        let sorts: OrderedSet<Sort> = plan.variables.iter().map(|&var| plan.store.var_sort(var)).collect();
        for sort in sorts.into_iter().filter(|&sort| plan.store.is_open(sort)) {
            let unary: Vec<&Relation> = unary_slots(run, sort).into_iter().map(|slot| memory[slot]).collect();
            let keys = unary.iter().flat_map(|relation| relation.cuts(relation.level(), None));
            let (mut keys, mut types) = (keys.map(|(key, _)| key), BTreeMap::new());
            for key in keys.by_ref().take(MAX_SCANNED / unary.len().max(1)) {
                let kind: Vec<bool> = unary.iter().map(|relation| relation.contains(&|_| Some(key.clone()))).collect();
                types.entry(kind).or_insert(key);
            }
            samples.covered.extend((keys.next().is_none() && types.len() <= MAX_TYPES).then_some(sort));
            samples.values.extend(types.into_values().take(MAX_TYPES).map(|key| (sort, key.clone())));
        }
        samples.values.extend(run.fixed.iter().map(|(&id, value)| (plan.store.symbol(id).result, value.clone())));
        samples.values.sort_unstable();
        samples.values.dedup();
        samples
    }
}
