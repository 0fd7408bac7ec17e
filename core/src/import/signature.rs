//! What each symbol of a VMT-LIB file is: state, the next copy of state, rigid, or an input.

use super::Read;
use super::script::{Annotation, Global, Script};
use crate::logic::{Expr, Map, Moment, OrderedSet, Slot, Symbol, SymbolId};

pub struct Signature {
    /// What stands for each declared symbol in the system.
    pub slots: Map<SymbolId, Slot>,
    pub state: OrderedSet<SymbolId>,
}

impl Signature {
    pub fn of(script: &mut Script, is_ivy: bool) -> Read<Signature> {
        let mut signature = Signature { slots: Map::default(), state: OrderedSet::default() };
        for annotation in script.annotations.clone() {
            match script.text(annotation.key) {
                ":next" => {
                    let (now, next) = (annotated(script, annotation)?, named(script, annotation)?);
                    if !script.store.symbol(now).sorts().eq(script.store.symbol(next).sorts()) {
                        return script.fail(annotation.key, "links symbols of different sorts", "declare them alike");
                    }
                    signature.state.insert(now);
                    signature.assign(script, annotation, now, now.now())?;
                    signature.assign(script, annotation, next, Slot { symbol: now, moment: Moment::Next })?;
                }
                ":global" => {
                    let symbol = annotated(script, annotation)?;
                    let rigid = rigid_copy(script, symbol);
                    signature.assign(script, annotation, symbol, rigid.now())?;
                }
                _ => {}
            }
        }
        // In VMT-LIB only constants change. Ivy's exports mark what does not.
        for symbol in script.declared.clone() {
            let is_rigid = !is_ivy && !script.store.symbol(symbol).args.is_empty();
            let own = || if is_rigid { rigid_copy(script, symbol).now() } else { symbol.now() };
            signature.slots.entry(symbol).or_insert_with(own);
        }
        Ok(signature)
    }

    fn assign(&mut self, script: &Script, annotation: Annotation, symbol: SymbolId, slot: Slot) -> Read<()> {
        if self.slots.insert(symbol, slot).is_none() {
            return Ok(());
        }
        let complaint = format!("gives `{}` a second role", script.store.symbol(symbol).name);
        script.fail(annotation.key, &complaint, "a symbol is state, the next copy of one state symbol, or global")
    }

    /// `expr` with primes for the next copies.
    pub fn translate(&self, script: &mut Script, expr: Expr) -> Read<Expr> {
        script.spend_on(expr, 1)?;
        Ok(script.store.map_slots(expr, |slot| *self.slots.get(&slot.symbol).unwrap_or(&slot)))
    }
}

pub fn rigid_copy(script: &mut Script, symbol: SymbolId) -> SymbolId {
    let copy = Symbol { rigid: true, ..script.store.symbol(symbol).clone() };
    script.store.add_symbol(copy)
}

/// The symbol that carries the annotation.
fn annotated(script: &Script, annotation: Annotation) -> Read<SymbolId> {
    let store = &script.store;
    match store.as_slot(annotation.term) {
        Some(slot) if store.args(annotation.term).iter().all(|&arg| !store.is_closed(arg)) => Ok(slot.symbol),
        _ => script.fail(annotation.key, "is not on a declared symbol", "write it as in `(! x :next x.next)`"),
    }
}

/// The symbol that is the annotation's value.
pub fn named(script: &Script, annotation: Annotation) -> Read<SymbolId> {
    let name = annotation.value.and_then(|value| script.sexps.atom(value));
    match name.and_then(|name| script.globals.get(name)) {
        Some(&Global::Declared(symbol)) => Ok(symbol),
        _ => script.fail(annotation.key, "is not followed by a declared symbol", "declare it with `declare-fun`"),
    }
}
