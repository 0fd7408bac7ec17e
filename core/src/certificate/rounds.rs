//! Liveness as safety: an accepting infinite run completes any number of fair rounds (k-liveness; Claessen and
//! Sörensson, 2012).
//!
//! A round ends once each justice condition has held. Over an infinite domain, one with parameters may never have held
//! of all tuples. So a round waits only for the elements *named* before it began: the values of some terms and one
//! witness for each of some existentials, at every step so far. Those are finitely many (Padon and others, 2018).
//!
//! A number cannot fall by one for ever and stay above zero. So every infinite run has infinitely many steps from one
//! of which to the next no *rank* does that (by Ramsey's theorem; Podelski and Rybalchenko, 2004). Rounds end at those.
//!
//! An engine only chooses the terms, existentials and ranks. The rules are added here, and any choice is sound.

use super::emptiness::is_about_one_state;
use super::{Condition, Flaw};
use crate::logic::{Arith, Compare, Expr, Has, Moment, Number, Op, OrderedMap, Sort, Store, Symbol, SymbolId};
use crate::model::{Automaton, Flag};

/// Its symbols are made here, so nothing else depends on them.
#[derive(Clone, Debug)]
pub struct Rounds {
    /// The justice atoms, each with the predicate of the tuples that still owe it in this round.
    justice: Vec<(Expr, SymbolId)>,
    /// Terms and existential sentences, with where they are read.
    sources: Vec<(Condition, Expr)>,
    named: OrderedMap<Sort, SymbolId>,
    /// Terms of a number sort, each with the constant for its value at the end of the last round.
    ranks: Vec<(Expr, SymbolId)>,
    /// In the letter: this step ends a round.
    ends: SymbolId,
    /// At least one round is complete, at least two, and so on.
    completed: Vec<SymbolId>,
}

impl Rounds {
    /// `count` is at least one. The `sources` of names are read in `Init` or `Trans`.
    pub fn new(
        store: &mut Store,
        justice: &[Expr],
        sources: &[(Condition, Expr)],
        ranks: &[Expr],
        count: usize,
    ) -> Rounds {
        let (mut named, mut owing) = (OrderedMap::default(), Vec::new());
        for &atom in justice {
            let sorts: Vec<Sort> = store.free_vars(atom).iter().map(|&var| store.var_sort(var)).collect();
            for &sort in &sorts {
                named
                    .entry(sort)
                    .or_insert_with(|| store.add_symbol(Symbol::new("named", vec![sort], Sort::BOOL, false)));
            }
            owing.push((atom, store.add_symbol(Symbol::new("owes", sorts, Sort::BOOL, false))));
        }
        let completed = (1..=count).map(|round| Flag::new(store, &format!("round{round}")).symbol).collect();
        let saved = |&rank: &Expr| {
            let sort = store.sort(rank);
            (rank, store.add_symbol(Symbol::new("rank", Vec::new(), sort, false)))
        };
        let ranks = ranks.iter().map(saved).collect();
        Rounds {
            justice: owing,
            sources: sources.to_vec(),
            named,
            ranks,
            ends: Flag::new(store, "ends").symbol,
            completed,
        }
    }

    pub fn count(&self) -> usize {
        self.completed.len()
    }

    pub(super) fn justice(&self) -> impl Iterator<Item = Expr> {
        self.justice.iter().map(|&(atom, _)| atom)
    }

    pub(super) fn map(&self, mut change: impl FnMut(Expr) -> Expr) -> Rounds {
        let justice = self.justice.iter().map(|&(atom, owes)| (change(atom), owes)).collect();
        let sources = self.sources.iter().map(|&(condition, source)| (condition, change(source))).collect();
        let ranks = self.ranks.iter().map(|&(rank, saved)| (change(rank), saved)).collect();
        Rounds { justice, sources, ranks, ..self.clone() }
    }

    /// It accepts a finite word if `system` has a run on it that completes the rounds.
    pub fn automaton(&self, store: &mut Store, system: &Automaton) -> Result<Automaton, Flaw> {
        let (mut init, mut trans) = (vec![system.init], vec![system.trans]);
        for &symbol in self.named.values() {
            let vars = store.parameters(symbol);
            let [now, next] = [Moment::Now, Moment::Next].map(|moment| store.app_to_vars(symbol, moment, &vars));
            init.push(store.quantify(false, &vars, now));
            let stays = store.implies(now, next);
            trans.push(store.quantify(true, &vars, stays));
        }
        for &(condition, source) in &self.sources {
            match condition {
                Condition::Init if is_about_one_state(store, source) => {
                    init.push(self.naming(store, source, Moment::Now))
                }
                Condition::Trans if is_about_one_step(store, source) => {
                    trans.push(self.naming(store, source, Moment::Next))
                }
                _ => return Err("an element is named by something that is not about one step"),
            }
        }
        let ends = store.nullary(self.ends.now());
        for &(atom, owes) in &self.justice {
            let vars = store.free_vars(atom).to_vec();
            let named: Vec<Expr> = vars
                .iter()
                .map(|&var| {
                    let term = store.var(var);
                    self.is_named(store, term, Moment::Now)
                })
                .collect();
            let (named, owed) = (store.and(named), store.app_to_vars(owes, Moment::Now, &vars));
            let starts_to_owe = store.implies(named, owed);
            init.push(store.quantify(true, &vars, starts_to_owe));

            let [is_met, owed_next, starts_to_owe] = [atom, owed, starts_to_owe].map(|formula| store.primed(formula));
            let is_paid = store.implies(owed, is_met);
            let (at_the_end, before) = (store.and([is_paid, starts_to_owe]), store.or([is_paid, owed_next]));
            let at_the_end = store.quantify(true, &vars, at_the_end);
            trans.extend([store.implies(ends, at_the_end), store.quantify(true, &vars, before)]);
        }
        for &(rank, saved) in &self.ranks {
            if !store.sort(rank).is_number() || !is_about_one_step(store, rank) {
                return Err("a rank is no number of one step");
            }
            trans.push(self.ranking(store, rank, saved));
        }
        let mut accept = Expr::TRUE;
        for &symbol in &self.completed {
            let completed = store.nullary(symbol.now());
            let (next, completes) = (store.primed(completed), store.and([accept, ends]));
            let by_now = store.or([completed, completes]);
            init.push(store.not(completed));
            trans.push(store.iff(next, by_now));
            accept = completed;
        }
        let own = self
            .named
            .values()
            .chain(self.justice.iter().chain(&self.ranks).map(|(_, symbol)| symbol))
            .chain(&self.completed);
        let state = system.state.iter().chain(own).copied().collect();
        Ok(Automaton { state, init: store.and(init), trans: store.and(trans), accept })
    }

    /// That a round ends only where `rank` is negative, or has fallen by less than one since the last one ended.
    fn ranking(&self, store: &mut Store, rank: Expr, saved: SymbolId) -> Expr {
        let [ends, was_saved, before] = [self.ends, self.completed[0], saved].map(|symbol| store.nullary(symbol.now()));
        let [zero, one] = [0, 1].map(|value: i32| store.number(Number::from_integer(value.into())));
        let (after, raised) = (store.primed(before), store.make(Op::Arith(Arith::Add), &[rank, one]));
        let options =
            [store.not(was_saved), store.compare(Compare::Lt, rank, zero), store.compare(Compare::Gt, raised, before)];
        let at_the_end = [store.or(options), store.equal(after, rank)];
        let (at_the_end, meanwhile) = (store.and(at_the_end), store.equal(after, before));
        store.choose(ends, at_the_end, meanwhile)
    }

    fn is_named(&self, store: &mut Store, term: Expr, moment: Moment) -> Expr {
        self.named.get(&store.sort(term)).map_or(Expr::TRUE, |&symbol| store.app(symbol, moment, &[term]))
    }

    /// That the value of a term is named, or some witnesses of a sentence are if it has any.
    fn naming(&self, store: &mut Store, source: Expr, moment: Moment) -> Expr {
        if store.sort(source) != Sort::BOOL {
            return self.is_named(store, source, moment);
        }
        let (mut vars, mut parts, mut body) = (Vec::new(), Vec::new(), source);
        while let Op::Exists(var) = store.op(body) {
            let term = store.var(var);
            parts.push(self.is_named(store, term, moment));
            vars.push(var);
            body = store.arg(body, 0);
        }
        let is_named_witness = store.and(parts.into_iter().chain([body]));
        let has_named_witness = store.quantify(false, &vars, is_named_witness);
        store.implies(source, has_named_witness)
    }
}

fn is_about_one_step(store: &Store, expr: Expr) -> bool {
    store.slots(&[expr]).iter().all(|slot| slot.is_of_one_step())
        && store.is_closed(expr)
        && !store.has(expr, Has::TIME)
}
