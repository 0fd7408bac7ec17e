//! Auxiliary symbols that an invariant may speak of: history and prophecy variables (Abadi and Lamport, 1991).
//!
//! An engine only names them. Their rules are added here, and every run of the automaton can be given values for them
//! that keep the rules, so the extended automaton has a word whenever the original has.

use super::{Flaw, Obligation};
use crate::logic::{Expr, Has, Op, OrderedSet, Store, SymbolId};
use crate::model::Automaton;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Init,
    Trans,
    Accept,
}

impl Condition {
    pub fn of(self, automaton: &mut Automaton) -> &mut Expr {
        match self {
            Condition::Init => &mut automaton.init,
            Condition::Trans => &mut automaton.trans,
            Condition::Accept => &mut automaton.accept,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Extension {
    /// A constant that satisfies the body of `existential` if anything does: a rigid one in the first or the last
    /// state, or one of each letter.
    Witness { condition: Condition, existential: Expr, witness: SymbolId },
    /// A rigid constant that satisfies the body at the first step at which anything does, and a proposition of the
    /// state that says whether that step is past.
    FirstWitness { existential: Expr, witness: SymbolId, found: SymbolId },
    /// Sentences that cannot all hold in one run, even at different steps.
    Conflict(Vec<Use>),
}

/// A rigid proposition that is true if `sentence` ever holds where `condition` is read.
#[derive(Clone, Debug)]
pub struct Use {
    pub condition: Condition,
    pub sentence: Expr,
    pub flag: SymbolId,
}

const NOT_FRESH: Flaw = "an auxiliary symbol is not new, or is of the wrong kind";

impl Extension {
    pub fn map(&self, mut change: impl FnMut(Expr) -> Expr) -> Extension {
        let mut changed = self.clone();
        match &mut changed {
            Extension::Witness { existential, .. } | Extension::FirstWitness { existential, .. } => {
                *existential = change(*existential)
            }
            Extension::Conflict(uses) => uses.iter_mut().for_each(|it| it.sentence = change(it.sentence)),
        }
        changed
    }
}

/// An automaton while it is being extended.
pub struct Extended {
    pub automaton: Automaton,
    pub obligations: Vec<Obligation>,
    /// Every symbol that something depends on already.
    taken: OrderedSet<SymbolId>,
}

impl Extended {
    pub fn new(store: &Store, automaton: &Automaton) -> Extended {
        Extended {
            automaton: automaton.clone(),
            obligations: Vec::new(),
            taken: store.symbols(&automaton.conditions()),
        }
    }

    pub fn add(&mut self, store: &mut Store, extension: &Extension) -> Result<(), Flaw> {
        match *extension {
            Extension::Witness { condition, existential, witness } => {
                self.depend_on(store, condition, existential)?;
                let serves = self.body_for(store, existential, witness, condition != Condition::Trans)?;
                let rule = store.implies(existential, serves);
                self.require(store, condition, rule);
            }
            Extension::FirstWitness { existential, witness, found } => {
                self.depend_on(store, Condition::Trans, existential)?;
                let serves = self.body_for(store, existential, witness, true)?;
                let before = self.new_flag(store, found, false)?;
                let (not_yet, after) = (store.not(before), store.primed(before));
                let (by_now, has_served) = (store.or([before, existential]), store.or([before, serves]));
                let rules = [store.iff(after, by_now), store.implies(existential, has_served)];
                rules.into_iter().for_each(|rule| self.require(store, Condition::Trans, rule));
                self.require(store, Condition::Init, not_yet);
                self.automaton.state.push(found);
            }
            Extension::Conflict(ref uses) => self.add_conflict(store, uses)?,
        }
        Ok(())
    }

    fn add_conflict(&mut self, store: &mut Store, uses: &[Use]) -> Result<(), Flaw> {
        uses.iter().try_for_each(|it| self.depend_on(store, it.condition, it.sentence))?;
        let (mut flags, mut apart) = (Vec::new(), Vec::new());
        for (index, &Use { condition, sentence, flag }) in uses.iter().enumerate() {
            let flag = self.new_flag(store, flag, true)?;
            let rule = store.implies(sentence, flag);
            self.require(store, condition, rule);
            flags.push(flag);
            // Steps that are two apart share only the domains and the rigid symbols.
            apart.push(store.at_step(sentence, 2 * index));
        }
        let (all_used, together) = (store.and(flags), store.and(apart));
        let not_all = store.not(all_used);
        self.require(store, Condition::Init, not_all);
        self.obligations.push(Obligation::refuting(together, "the letters of a conflict can occur together"));
        Ok(())
    }

    fn require(&mut self, store: &mut Store, condition: Condition, rule: Expr) {
        let formula = condition.of(&mut self.automaton);
        *formula = store.and([*formula, rule]);
    }

    fn depend_on(&mut self, store: &Store, condition: Condition, sentence: Expr) -> Result<(), Flaw> {
        let slots = store.slots(&[sentence]);
        let is_readable = if condition == Condition::Trans {
            slots.iter().all(|slot| slot.is_of_one_step())
        } else {
            slots.iter().all(|slot| *slot == slot.symbol.now())
        };
        if !is_readable || !store.is_closed(sentence) || store.has(sentence, Has::TIME) {
            return Err("an auxiliary symbol is tied to something that is no sentence about one step");
        }
        self.taken.extend(slots.iter().map(|slot| slot.symbol));
        Ok(())
    }

    fn new_symbol(&mut self, store: &mut Store, id: SymbolId, rigid: bool) -> Result<Expr, Flaw> {
        let symbol = store.symbol(id);
        let is_fit = symbol.rigid == rigid && symbol.args.is_empty() && self.taken.insert(id);
        if is_fit { Ok(store.nullary(id.now())) } else { Err(NOT_FRESH) }
    }

    fn new_flag(&mut self, store: &mut Store, id: SymbolId, rigid: bool) -> Result<Expr, Flaw> {
        if store.symbol(id).is_predicate() { self.new_symbol(store, id, rigid) } else { Err(NOT_FRESH) }
    }

    /// Simplifying may have left an existential without its quantifier, and then any element serves.
    fn body_for(&mut self, store: &mut Store, existential: Expr, id: SymbolId, rigid: bool) -> Result<Expr, Flaw> {
        let witness = self.new_symbol(store, id, rigid)?;
        match store.op(existential) {
            Op::Exists(var) if store.var_sort(var) == store.sort(witness) => {
                Ok(store.substitute(store.arg(existential, 0), var, witness))
            }
            Op::Exists(_) => Err(NOT_FRESH),
            _ => Ok(existential),
        }
    }
}
