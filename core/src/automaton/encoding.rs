//! The paper's Encodings 1 and 2, from a sentence to an automaton with the same words.
//!
//! Before step `i` is read, a future surrogate says that its operand holds at `i`, and a past surrogate that its
//! operand held at `i - 1`. So in both lines of the transition relation future surrogates are primed and past ones are
//! not; the paper primes by line, which makes `Y p` satisfiable.

use super::snf::{Snf, awaited, surrogate};
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Has, Moment, Op, OrderedMap, Sort, Store, Symbol, SymbolId, Temporal};
use crate::model::{Automaton, Buchi, FiniteWords};
use crate::rewrite::{Looks, Lowered, lower_bounds, lower_bounds_for, nnf};

/// The stages of an encoding.
pub struct Encoding {
    /// The negation normal form, after `next` and `prev` have become state constants.
    pub nnf: Expr,
    /// By one-step operator and operand. The first is that of the whole sentence.
    pub surrogates: OrderedMap<(Temporal, Expr), SymbolId>,
    pub automaton: Automaton,
    /// The state constants for `next` and `prev`.
    pub looks: Looks,
}

impl Encoding {
    /// Encoding 1: the words on whose first step `sentence` holds, and the empty word too if `with_empty`.
    pub fn at_start(store: &mut Store, sentence: Expr, with_empty: bool, _: FiniteWords) -> Encoding {
        Encoding::new(store, sentence, if with_empty { Temporal::WeakNext } else { Temporal::Next })
    }

    /// The words on whose last step `sentence` holds. For a pure-past sentence this is Encoding 2, which is
    /// deterministic and complete.
    pub fn at_end(store: &mut Store, sentence: Expr, with_empty: bool, finite: FiniteWords) -> Encoding {
        if store.has(sentence, Has::FUTURE | Has::LOOK_AHEAD) {
            let from_the_start = store.finally(sentence);
            return Encoding::at_start(store, from_the_start, with_empty, finite);
        }
        Encoding::new(store, sentence, if with_empty { Temporal::WeakYesterday } else { Temporal::Yesterday })
    }

    /// Encoding 1 for infinite words, with a condition for each eventuality in place of the one on the last state.
    pub fn without_end(store: &mut Store, sentence: Expr) -> Limited<(Encoding, Buchi)> {
        let sentence = without_bounds(store, sentence)?;
        let mut encoding = Encoding::new(store, sentence, Temporal::Next);
        let (mut system, mut justice) = (Automaton { accept: Expr::TRUE, ..encoding.automaton }, Vec::new());
        let (mut snf, mut trans) = (Snf::default(), vec![system.trans]);
        for ((op, operand), symbol) in encoding.surrogates.clone() {
            let (Temporal::Next, Some(goal)) = (op, awaited(store, operand)) else { continue };
            let reached =
                snf.convert(store, goal, |store, op, operand| stand_in(store, &mut encoding.surrogates, op, operand));
            let params = store.symbol(symbol).params.clone();
            let args = store.symbol(symbol).args.clone();
            let met = store.add_symbol(Symbol::new(&format!("met{}", justice.len()), args, Sort::BOOL, false));
            let (owed, is_met) =
                (store.app_to_vars(symbol, Moment::Now, &params), store.app_to_vars(met, Moment::Next, &params));
            let condition = store.implies(owed, reached);
            let definition = store.iff(is_met, condition);
            trans.push(store.quantify(true, &params, definition));
            justice.push(met);
        }
        system.state.extend(&justice);
        system.trans = store.and(trans);
        Ok((Encoding { automaton: system.clone(), ..encoding }, Buchi { system, justice }))
    }

    fn new(store: &mut Store, sentence: Expr, root: Temporal) -> Encoding {
        let everywhere = if root.is_future() { Temporal::Always } else { Temporal::Historically };
        let Lowered { formula: sentence, registers } = lower_bounds_for(store, sentence, everywhere);
        let mut looks = Looks::default();
        let sentence = looks.eliminate(store, sentence);
        let normal = nnf(store, sentence);
        let mut surrogates = OrderedMap::default();
        let whole = surrogate_of(store, &mut surrogates, root, normal);
        let whole = store.nullary(whole.now());
        let (mut init, mut trans, mut accept) = (vec![looks.initial(store)], vec![looks.transition(store)], Vec::new());
        if root.is_future() { &mut init } else { &mut accept }.push(whole);
        let (mut snf, mut done) = (Snf::default(), 0);
        while let Some((&(op, operand), &symbol)) = surrogates.get_index(done) {
            let stepped =
                snf.convert(store, operand, |store, op, operand| stand_in(store, &mut surrogates, op, operand));
            let params = store.symbol(symbol).params.clone();
            let defined = store.app_to_vars(symbol, if op.is_future() { Moment::Now } else { Moment::Next }, &params);
            let definition = store.iff(defined, stepped);
            trans.push(store.quantify(true, &params, definition));
            let beyond_the_word = store.app_to_vars(symbol, Moment::Now, &params);
            let beyond_the_word = store.with_sign(beyond_the_word, op.is_weak());
            if op.is_future() { &mut accept } else { &mut init }.push(store.quantify(true, &params, beyond_the_word));
            done += 1;
        }
        let state = surrogates.values().copied().chain(looks.state()).chain(registers).collect();
        let automaton = Automaton { state, init: store.and(init), trans: store.and(trans), accept: store.and(accept) };
        Encoding { nnf: normal, surrogates, automaton, looks }
    }

    pub fn stepped_normal_form(&self, store: &mut Store) -> Expr {
        Snf::default().convert(store, self.nnf, |store, op, operand| store.verbatim(Op::Temporal(op), &[operand]))
    }

    /// The subformulas, and the one-step formulas that have surrogates.
    pub fn closure(&self, store: &mut Store) -> Vec<Expr> {
        let steps: Vec<Expr> =
            self.surrogates.keys().map(|&(op, operand)| store.verbatim(Op::Temporal(op), &[operand])).collect();
        store.postorder(&steps, |expr| store.op(expr).is_connective())
    }
}

/// For infinite words, bounds can only be unfolded: the registers that larger ones get count on an end.
pub fn without_bounds(store: &mut Store, sentence: Expr) -> Limited<Expr> {
    match lower_bounds(store, sentence) {
        Lowered { formula, registers } if registers.is_empty() => Ok(formula),
        _ => Err(Stop::GaveUp(
            "on infinite words a bound is unfolded step by step, and these are too large; try smaller ones".into(),
        )),
    }
}

/// The surrogate as the transition relation reads it.
fn stand_in(
    store: &mut Store,
    surrogates: &mut OrderedMap<(Temporal, Expr), SymbolId>,
    op: Temporal,
    operand: Expr,
) -> Expr {
    let symbol = surrogate_of(store, surrogates, op, operand);
    let moment = if op.is_future() { Moment::Next } else { Moment::Now };
    store.app_to_vars(symbol, moment, &store.symbol(symbol).params.clone())
}

fn surrogate_of(
    store: &mut Store,
    surrogates: &mut OrderedMap<(Temporal, Expr), SymbolId>,
    op: Temporal,
    operand: Expr,
) -> SymbolId {
    let number = surrogates.len();
    *surrogates.entry((op, operand)).or_insert_with(|| {
        let kind = match op {
            Temporal::Next => "xs",
            Temporal::WeakNext => "ws",
            Temporal::Yesterday => "ys",
            _ => "zs",
        };
        let meaning = store.verbatim(Op::Temporal(op), &[operand]);
        surrogate(store, &format!("{kind}{number}"), meaning)
    })
}
