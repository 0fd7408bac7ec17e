//! The symbols of Ivy's `:definition`s. They are macros, and so no part of the state.

use super::Read;
use super::definition::{Definition, Macros};
use super::script::{Node, Script};
use super::sharing::has_repeated_terms;
use crate::logic::{Has, Moment, OrderedMap, OrderedSet, Set, Slot, Sort, SymbolId};

#[derive(Default)]
pub struct Derived {
    pub all: Macros,
    /// The formulas over the present state, which the document can name. Each comes after those that it uses.
    pub named: OrderedMap<SymbolId, Definition>,
    /// The others, which are written out.
    pub unnamed: Macros,
}

impl Derived {
    /// Each definition comes with its place. What they define is taken out of `state`.
    pub fn new(
        script: &mut Script,
        mut pending: Vec<(Node, Definition)>,
        state: &mut OrderedSet<SymbolId>,
    ) -> Read<Self> {
        let given: Set<Slot> = pending.iter().map(|(_, definition)| definition.slot).collect();
        let copies = state.clone();
        let moved = |slot: Slot, moment| if copies.contains(&slot.symbol) { Slot { moment, ..slot } } else { slot };
        let mut open: Set<Slot> =
            given.iter().flat_map(|&slot| [moved(slot, Moment::Now), moved(slot, Moment::Next)]).collect();
        state.retain(|symbol| !open.contains(&symbol.now()));
        let mut derived = Derived::default();
        while let Some(&(first, _)) = pending.first() {
            let (count, mut waiting) = (pending.len(), Vec::new());
            for (key, definition) in pending {
                script.spend_on(definition.body, 1)?;
                if script.store.slots(&[definition.body]).iter().any(|slot| open.contains(slot)) {
                    waiting.push((key, definition));
                } else if open.remove(&definition.slot) {
                    let Definition { slot, params, body } = derived.add(script, definition, state)?;
                    // A state symbol that is defined in one of its copies is so in the other.
                    let moment = if slot.moment == Moment::Now { Moment::Next } else { Moment::Now };
                    if !given.contains(&moved(slot, moment)) && open.remove(&moved(slot, moment)) {
                        let body = script.store.map_slots(body, |slot| moved(slot, moment));
                        derived.add(script, Definition { slot: moved(slot, moment), params, body }, state)?;
                    }
                } else {
                    return script.fail(key, "is the second of its symbol", "state one of them as an `:axiom`");
                }
            }
            if waiting.len() == count {
                return script.fail(first, "depends on a recursive definition", "state that one as an `:axiom`");
            }
            pending = waiting;
        }
        Ok(derived)
    }

    /// Gives `definition` with all others written out.
    fn add(&mut self, script: &mut Script, definition: Definition, state: &OrderedSet<SymbolId>) -> Read<Definition> {
        let whole = Definition { body: self.all.expand(script, definition.body)?, ..definition.clone() };
        let body = self.unnamed.expand(script, definition.body)?;
        let (store, slot) = (&script.store, definition.slot);
        let is_lasting = |symbol: &SymbolId| {
            store.symbol(*symbol).rigid || state.contains(symbol) || self.named.contains_key(symbol)
        };
        let is_present =
            slot.moment == Moment::Now && !store.has(body, Has::PRIME) && store.symbols(&[body]).iter().all(is_lasting);
        // A rigid symbol is taken for one that no step changes.
        let is_misdeclared = store.symbol(slot.symbol).rigid && store.has(body, Has::NON_RIGID);
        if is_present && !is_misdeclared && store.sort(body) == Sort::BOOL && !has_repeated_terms(store, body) {
            self.named.insert(slot.symbol, Definition { body, ..definition });
        } else {
            self.unnamed.0.insert(slot, whole.clone());
        }
        self.all.0.insert(slot, whole.clone());
        Ok(whole)
    }
}
