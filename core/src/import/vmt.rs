//! VMT-LIB, with the extensions of Ivy's exports, as a [`System`].

use super::definition::Definition;
use super::derived::Derived;
use super::script::{Annotation, Script};
use super::signature::{Signature, named, rigid_copy};
use super::system::{Action, Step, Steps, System};
use super::{Read, action};
use crate::logic::{Expr, Has, Map, Moment, OrderedSet, Sort, SymbolId};
use crate::{Diagnostic, Span};

const STANDARD: [&str; 4] = [":next", ":init", ":trans", ":invar-property"];
const IVY: [&str; 5] = [":action", ":axiom", ":global", ":definition", ":sort"];
const LIVENESS: [&str; 2] = [":live-property", ":ltl-property"];
const HINTS: [&str; 7] = [":named", ":pattern", ":no-pattern", ":qid", ":skolemid", ":weight", ":predicate"];

pub fn is_keyword(text: &str) -> bool {
    STANDARD.contains(&text) || IVY.contains(&text) || LIVENESS.contains(&text)
}

struct Vmt<'s, 'a> {
    script: &'s mut Script<'a>,
    signature: Signature,
    derived: Derived,
}

pub fn system(script: &mut Script) -> Read<System> {
    let (question, notes) = question(script)?;
    let is_ivy = script.annotations.iter().any(|annotation| IVY.contains(&script.text(annotation.key)));
    let signature = Signature::of(script, is_ivy)?;
    let mut vmt = Vmt { script, signature, derived: Derived::default() };
    vmt.read_definitions()?;
    let [init, axiom, property] = [":init", ":axiom", ":invar-property"].map(|key| vmt.conjunction(key));
    // An axiom may have to be primed, and a named formula cannot be.
    let (mut init, axiom, property) = (init?, vmt.derived.all.expand(vmt.script, axiom?)?, property?);

    let store = &mut vmt.script.store;
    let (changing, rigid): (Vec<Expr>, Vec<Expr>) =
        store.conjuncts(axiom).into_iter().partition(|&part| store.has(part, Has::NON_RIGID));
    let (always, axiom) = (store.and(changing), store.and(rigid));
    // An input that a condition on states reads becomes state that each step chooses anew.
    let mut chosen = vmt.inputs(&[always, property]);
    if is_ivy {
        init = vmt.with_own_temporaries(init, &chosen);
    }
    chosen.extend(vmt.inputs(&[init]));
    vmt.signature.state.extend(&chosen);
    let steps = vmt.steps(is_ivy, always, &chosen)?;
    let init = vmt.script.store.and([init, always]);
    let (state, definitions) = (vmt.signature.state, vmt.derived.named.into_values().collect());
    Ok(System { state, definitions, axiom, init, steps, property, question, notes })
}

/// The place of the first invariant, and a note on a property of another kind.
fn question(script: &Script) -> Read<(Span, Vec<Diagnostic>)> {
    let first = |is_wanted: &dyn Fn(&str) -> bool| {
        script.annotations.iter().map(|annotation| annotation.key).find(|&key| is_wanted(script.text(key)))
    };
    if let Some(key) = first(&|key| !is_keyword(key) && !HINTS.contains(&key)) {
        return script.fail(key, "is not an annotation that foltl knows", "remove it if it does not change the system");
    }
    let help = "of a VMT-LIB file, foltl checks each `:invar-property`";
    match (first(&|key| key == ":invar-property"), first(&|key| LIVENESS.contains(&key))) {
        (Some(invariant), live) => {
            let note = live.map(|key| script.error(key, "is not checked", help));
            Ok((script.sexps.spans[invariant], note.into_iter().collect()))
        }
        (None, Some(key)) => script.fail(key, "asks about liveness, which is not supported", help),
        (None, None) => {
            let help = "add one, as in `(define-fun safe () Bool (! (>= x 0) :invar-property 0))`";
            Err(Diagnostic::new(script.place, "the system has no `:invar-property`", help))
        }
    }
}

impl Vmt<'_, '_> {
    fn annotations(&self, key: &str) -> Vec<Annotation> {
        self.script.annotations.iter().copied().filter(|annotation| self.script.text(annotation.key) == key).collect()
    }

    fn sentence(&mut self, annotation: Annotation) -> Read<Expr> {
        let (script, Annotation { term, key, .. }) = (&mut *self.script, annotation);
        script.place = script.sexps.spans[key];
        if script.store.sort(term) != Sort::BOOL || !script.store.is_closed(term) {
            return script.fail(
                key,
                "is not on a sentence",
                "put it on a `Bool` term, in a `define-fun` without parameters",
            );
        }
        let sentence = self.signature.translate(script, term)?;
        self.derived.unnamed.expand(script, sentence)
    }

    fn conjunction(&mut self, key: &str) -> Read<Expr> {
        let mut parts = Vec::new();
        for annotation in self.annotations(key) {
            let part = self.sentence(annotation)?;
            if key != ":trans" && self.script.store.has(part, Has::PRIME) {
                return self.script.fail(annotation.key, "speaks of the next state", "only a transition may");
            }
            if annotation.value.is_some_and(|value| self.script.text(value) == "false") {
                return self.script.fail(annotation.key, "has the value `false`", "write `true`, or remove it");
            }
            parts.push(part);
        }
        Ok(self.script.store.and(parts))
    }

    fn read_definitions(&mut self) -> Read<()> {
        let mut definitions = Vec::new();
        for annotation in self.annotations(":definition") {
            let (slot, sentence) = (self.signature.slots[&named(self.script, annotation)?], self.sentence(annotation)?);
            let Some(definition) = Definition::of(&self.script.store, sentence, |defined| defined == slot) else {
                let help = "write it as in `(forall ((x S)) (= (p x) ...))`";
                return self.script.fail(annotation.key, "is not on an equation for its symbol", help);
            };
            definitions.push((annotation.key, definition));
        }
        self.derived = Derived::new(self.script, definitions, &mut self.signature.state)?;
        Ok(())
    }

    fn inputs(&self, conditions: &[Expr]) -> OrderedSet<SymbolId> {
        let store = &self.script.store;
        let mut symbols = store.symbols(conditions);
        symbols.retain(|symbol| !store.symbol(*symbol).rigid && !self.signature.state.contains(symbol));
        symbols.retain(|symbol| !self.derived.named.contains_key(symbol));
        symbols
    }

    /// Ivy calls the temporaries of different actions alike. Those of `init` are not the first step's.
    fn with_own_temporaries(&mut self, init: Expr, chosen: &OrderedSet<SymbolId>) -> Expr {
        let temporaries = self.inputs(&[init]).into_iter().filter(|symbol| !chosen.contains(symbol));
        let copies: Map<_, _> = temporaries.map(|symbol| (symbol, rigid_copy(self.script, symbol))).collect();
        self.script.store.rename(init, &copies)
    }

    /// Each step keeps `always` true, and may change what is `chosen`.
    fn steps(&mut self, is_ivy: bool, always: Expr, chosen: &OrderedSet<SymbolId>) -> Read<Steps> {
        let (annotations, next_always) = (self.annotations(":action"), self.script.store.primed(always));
        match (self.annotations(":trans").first(), annotations.is_empty()) {
            (Some(trans), false) => {
                return self.script.fail(
                    trans.key,
                    "stands beside `:action`s",
                    "give the steps in one of the two ways",
                );
            }
            (None, true) if is_ivy => {
                let help = "say what a step does, if only with `(! false :trans true)`";
                return Err(Diagnostic::new(self.script.place, "the system has no `:action` and no `:trans`", help));
            }
            (_, true) => {
                let trans = self.conjunction(":trans")?;
                return Ok(Steps::Relation(self.script.store.and([trans, next_always])));
            }
            (None, false) => {}
        }
        let mut actions: Vec<Action> = Vec::new();
        for annotation in annotations {
            let body = self.sentence(annotation)?;
            let script = &mut *self.script;
            script.spend_on(annotation.mentions, 1)?;
            script.spend_on(always, 1)?;
            let mentioned = script.store.symbols(&[annotation.mentions]).into_iter();
            let next_copies =
                mentioned.filter_map(|it| self.signature.slots.get(&it)).filter(|it| it.moment == Moment::Next);
            let mut writes: OrderedSet<SymbolId> = next_copies.map(|slot| slot.symbol).collect();
            writes.retain(|symbol| self.signature.state.contains(symbol));
            writes.extend(chosen);
            let name = annotation.value.and_then(|value| script.sexps.atom(value)).unwrap_or("step");
            let is_known = |symbol| self.signature.state.contains(&symbol) || self.derived.named.contains_key(&symbol);
            let step = Step { relation: body, writes };
            actions.push(action::tidied(script, name, step, next_always, &is_known)?);
        }
        Ok(Steps::Actions(actions))
    }
}
