//! The encoding that the engines search: Encoding 1 with the same words and far fewer distinct states.
//!
//! - Surrogates are defined by `→`. A future one is an obligation that may always be dropped if nothing asks for it,
//!   and no subformula is negated, so `∃*∀*` letters stay `∃*∀*`.
//! - One proposition says whether more letters follow. `X φ` is that and `wX φ`, and only it decides acceptance.
//! - What a top-level `G` asks is asked by the transition relation itself.

use super::snf::{Snf, surrogate};
use crate::logic::{Expr, Moment, Op, OrderedMap, Slot, Store, Symbol, SymbolId, Temporal};
use crate::model::{Automaton, Flag};

/// Propositions that only mark the ends of a word, with their values between two steps.
pub type Bookkeeping = OrderedMap<SymbolId, Expr>;

/// The automaton of a sentence in negation normal form and without looks.
pub fn obligations(store: &mut Store, sentence: Expr, with_empty: bool) -> (Automaton, Bookkeeping) {
    let more = Flag::of(store, Symbol::proposition("a step follows"));
    let mut surrogates = Surrogates { more, symbols: OrderedMap::default() };
    let (at_first, always) = split_invariants(store, sentence);
    let mut init = vec![if with_empty { Expr::TRUE } else { more.on }];
    if at_first != Expr::TRUE {
        let whole = surrogates.symbol(store, Temporal::WeakNext, at_first);
        init.push(store.nullary(whole.now()));
    }
    let mut snf = Snf::default();
    let mut trans = vec![more.on, snf.convert(store, always, |store, op, operand| surrogates.step(store, op, operand))];
    let mut done = 0;
    while let Some((&(op, operand), &symbol)) = surrogates.symbols.get_index(done) {
        let stepped = snf.convert(store, operand, |store, op, operand| surrogates.step(store, op, operand));
        let params = store.symbol(symbol).params.clone();
        let claimed = store.app_to_vars(symbol, if op.is_future() { Moment::Now } else { Moment::Next }, &params);
        let unclaimed = store.not(claimed);
        let definition = store.or([unclaimed, stepped]);
        trans.push(store.quantify(true, &params, definition));
        if op == Temporal::Yesterday {
            let unclaimed = store.unprimed(unclaimed);
            init.push(store.quantify(true, &params, unclaimed));
        }
        done += 1;
    }
    let state = std::iter::once(more.symbol).chain(surrogates.symbols.values().copied()).collect();
    let automaton = Automaton { state, init: store.and(init), trans: store.and(trans), accept: more.off };
    let mut bookkeeping = Bookkeeping::from_iter([(more.symbol, Expr::TRUE)]);
    if let Some(&whole) = surrogates.symbols.get(&(Temporal::WeakNext, at_first))
        && !store.slots(&[automaton.trans]).contains(&Slot { symbol: whole, moment: Moment::Next })
    {
        bookkeeping.insert(whole, Expr::FALSE);
    }
    (automaton, bookkeeping)
}

/// `a` and `b` such that `sentence` is `a & G b`.
pub fn split_invariants(store: &mut Store, sentence: Expr) -> (Expr, Expr) {
    let is_always = |store: &Store, expr| store.op(expr) == Op::Temporal(Temporal::Always);
    let (always, at_first): (Vec<Expr>, Vec<Expr>) =
        store.conjuncts(sentence).into_iter().partition(|&part| is_always(store, part));
    let is_open = |expr| is_always(store, expr) || store.op(expr) == Op::And;
    let mut invariants = store.postorder(&always, is_open);
    invariants.retain(|&part| !is_open(part));
    (store.and(at_first), store.and(invariants))
}

struct Surrogates {
    more: Flag,
    symbols: OrderedMap<(Temporal, Expr), SymbolId>,
}

impl Surrogates {
    fn symbol(&mut self, store: &mut Store, op: Temporal, operand: Expr) -> SymbolId {
        let name = format!("s{}", self.symbols.len());
        *self.symbols.entry((op, operand)).or_insert_with(|| {
            let meaning = if op.is_future() { operand } else { store.verbatim(Op::Temporal(op), &[operand]) };
            surrogate(store, &name, meaning)
        })
    }

    fn step(&mut self, store: &mut Store, op: Temporal, operand: Expr) -> Expr {
        let (kind, moment) = if op.is_future() { (Temporal::WeakNext, Moment::Next) } else { (op, Moment::Now) };
        let claim = match operand {
            Expr::TRUE if op.is_future() => Expr::TRUE,
            Expr::FALSE if op.is_future() => self.more.next_off,
            _ => {
                let symbol = self.symbol(store, kind, operand);
                store.app_to_vars(symbol, moment, &store.symbol(symbol).params.clone())
            }
        };
        if op == Temporal::Next { store.and([self.more.next_on, claim]) } else { claim }
    }
}
