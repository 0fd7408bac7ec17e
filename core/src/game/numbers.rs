//! What a player can force in one step over numbers, by z3's quantifier elimination.

use super::regions::Theory;
use crate::Player;
use crate::budget::{Budget, Limited};
use crate::dfa::Specification;
use crate::logic::{Expr, Map, Moment, OrderedSet, Slot, Store, Symbol, SymbolId};
use crate::model::{Game, Memory, Plan, copies};
use crate::rewrite::tidy_comparisons;
use crate::smt::Session;

pub struct Numbers<'a> {
    game: &'a Game,
    budget: &'a Budget,
    session: Session,
    legal: Expr,
    /// The constants and propositions of the word.
    letter: Vec<SymbolId>,
    /// The next value of each register of a look.
    definitions: Map<SymbolId, Expr>,
    /// The state of the tracked automata. Where one has no run, its next state is anything.
    tracked: Vec<SymbolId>,
    follows: Expr,
    memory: Memory,
    eliminated: Map<Expr, Expr>,
    possible: Map<Expr, bool>,
}

impl<'a> Numbers<'a> {
    pub fn new(store: &mut Store, game: &'a Game, specification: &Specification, budget: &'a Budget) -> Limited<Self> {
        let Specification { registers, tracked: automata, rules, .. } = specification;
        let tracked: Vec<SymbolId> = automata.iter().flat_map(|automaton| automaton.state.iter().copied()).collect();
        let remembered: OrderedSet<SymbolId> = registers.iter().map(|it| it.symbol).chain(tracked.clone()).collect();
        let mut formulas = specification.atoms(store);
        formulas.extend(registers.iter().map(|register| register.next));
        formulas.extend(automata.iter().flat_map(|automaton| automaton.conditions()));
        let mut numbers = Numbers {
            game,
            budget,
            session: Session::open(budget)?,
            legal: *rules,
            letter: store.symbols(&formulas).difference(&remembered).copied().collect(),
            definitions: registers.iter().map(|register| (register.symbol, register.next)).collect(),
            tracked,
            follows: Expr::TRUE,
            memory: Memory { registers: remembered.into_iter().collect(), ..Memory::default() },
            eliminated: Map::default(),
            possible: Map::default(),
        };
        let (mut init, mut update) = (Vec::new(), Vec::new());
        for automaton in automata {
            init.push(numbers.if_possible(store, automaton.init, &automaton.state, Moment::Now)?);
            update.push(numbers.if_possible(store, automaton.trans, &automaton.state, Moment::Next)?);
        }
        numbers.follows = store.and(update.iter().copied());
        for register in registers {
            let (now, next) = (store.nullary(register.symbol.now()), store.app(register.symbol, Moment::Next, &[]));
            let zero = store.default_value(store.sort(now));
            init.push(store.equal(now, zero));
            update.push(store.equal(next, register.next));
        }
        (numbers.memory.init, numbers.memory.update) = (store.and(init), store.and(update));
        Ok(numbers)
    }

    /// `condition`, unless no values of `state` satisfy it.
    fn if_possible(&mut self, store: &mut Store, condition: Expr, state: &[SymbolId], moment: Moment) -> Limited<Expr> {
        let possible = self.exists(store, state, moment, condition)?;
        Ok(store.implies(possible, condition))
    }

    /// `plan` in the user's terms and with its memory, over symbols that stand for nothing else.
    pub fn finish(&self, store: &mut Store, mut plan: Plan) -> Plan {
        let Memory { registers, init, update } = &self.memory;
        let plain = copies(store, registers, |symbol| Symbol { stands_for: None, ..symbol });
        let mut readable = |formula| {
            let renamed = store.rename(formula, &plain);
            store.in_users_terms(renamed)
        };
        plan.transitions.iter_mut().for_each(|transition| transition.guard = readable(transition.guard));
        plan.known.iter_mut().for_each(|known| *known = readable(*known));
        let registers = registers.iter().map(|register| plain[register]).collect();
        Plan { memory: Memory { registers, init: readable(*init), update: readable(*update) }, ..plan }
    }

    fn exists(&mut self, store: &mut Store, symbols: &[SymbolId], moment: Moment, formula: Expr) -> Limited<Expr> {
        let slots: Vec<Slot> = symbols.iter().map(|&symbol| store.slot(symbol, moment)).collect();
        let quantified = store.exists_slots(&slots, formula);
        if quantified == formula {
            return Ok(formula);
        }
        if let Some(&known) = self.eliminated.get(&quantified) {
            return Ok(known);
        }
        let plain = self.session.eliminate(store, quantified, self.budget)?;
        let plain = tidy_comparisons(store, plain);
        self.eliminated.insert(quantified, plain);
        Ok(plain)
    }

    /// That `player` can set its symbols so that `formula` holds.
    fn can(&mut self, store: &mut Store, player: Player, is_first_step: bool, formula: Expr) -> Limited<Expr> {
        let mut own = self.letter.clone();
        own.retain(|&symbol| {
            self.game.owner(store, symbol) == player && (is_first_step || !store.symbol(symbol).rigid)
        });
        self.exists(store, &own, Moment::Now, formula)
    }

    /// `good` as a condition on the letter, without the values that follow from it.
    fn of_the_letter(&mut self, store: &mut Store, mut good: Expr, is_first_step: bool) -> Limited<Expr> {
        if !self.tracked.is_empty() {
            good = store.and([self.follows, good]);
            good = self.exists(store, &self.tracked.clone(), Moment::Next, good)?;
        }
        if is_first_step && !self.memory.registers.is_empty() {
            good = store.and([self.memory.init, good]);
            good = self.exists(store, &self.memory.registers.clone(), Moment::Now, good)?;
        }
        Ok(good)
    }

    /// The first player's moves that can be answered, but only by `good` letters.
    fn good_openings(&mut self, store: &mut Store, good: Expr, is_first_step: bool) -> Limited<Expr> {
        let (second, good) = (self.game.first.opponent(), self.of_the_letter(store, good, is_first_step)?);
        let bad = store.not(good);
        let bad = store.and([self.legal, bad]);
        let spoilt = self.can(store, second, is_first_step, bad)?;
        let (answerable, unspoilt) = (self.can(store, second, is_first_step, self.legal)?, store.not(spoilt));
        Ok(store.and([answerable, unspoilt]))
    }
}

impl Theory for Numbers<'_> {
    fn forced(&mut self, store: &mut Store, good: Expr, is_first_step: bool) -> Limited<Expr> {
        let is_first = self.game.first == Player::System;
        let aim = store.with_sign(good, is_first);
        let openings = self.good_openings(store, aim, is_first_step)?;
        let wins = self.can(store, self.game.first, is_first_step, openings)?;
        let region = store.with_sign(wins, is_first);
        let outside = store.not(region);
        Ok(if self.is_possible(store, outside)? { region } else { Expr::TRUE })
    }

    fn openings(&mut self, store: &mut Store, good: Expr, is_first_step: bool) -> Limited<Option<Expr>> {
        self.good_openings(store, good, is_first_step).map(Some)
    }

    fn next(&mut self, store: &mut Store, region: Expr) -> Expr {
        store.replace_apps(region, |store, slot, _| match self.definitions.get(&slot.symbol) {
            Some(&definition) => Some(definition),
            None => self.tracked.contains(&slot.symbol).then(|| store.app(slot.symbol, Moment::Next, &[])),
        })
    }

    fn is_possible(&mut self, store: &mut Store, formula: Expr) -> Limited<bool> {
        if let Some(known) = formula.as_truth().or(self.possible.get(&formula).copied()) {
            return Ok(known);
        }
        let is_possible = self.session.with(store, &[formula], |session, _| session.check(self.budget))?;
        self.possible.insert(formula, is_possible);
        Ok(is_possible)
    }
}
