//! That a plan is a strategy: its player always has a move, its opponent may do anything, and it makes progress.
//!
//! This uses nothing of `dfa` or `game`: not their decision diagrams, and not their quantifier elimination. Whether the
//! plays are words of the language is a question of emptiness, which `check` asks.

use super::quantified::{Formulas, Logic, Propositions};
use crate::Player;
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Has, Moment, Slot, Store};
use crate::model::{Game, Plan, Sizes};
use crate::rewrite::Grounder;

/// What is wrong with the plan over domains of these sizes, if anything.
pub fn flaw_in_moves(
    store: &mut Store,
    game: &Game,
    player: Player,
    plan: &Plan,
    sizes: &Sizes,
    budget: &Budget,
) -> Limited<Option<&'static str>> {
    if can_put_off_for_ever(plan) {
        return Ok(Some("a play can go round without progress"));
    }
    let (mut grounder, mut plan) = (Grounder::new(sizes.clone()), plan.clone());
    let Plan { atoms, known, transitions, memory, .. } = &mut plan;
    let (mut axioms, guards) = (game.axioms, transitions.iter_mut().map(|transition| &mut transition.guard));
    let mut formulas = Vec::new();
    for formula in
        atoms.iter_mut().chain(guards).chain(known).chain([&mut memory.init, &mut memory.update, &mut axioms])
    {
        *formula = grounder.formula(store, *formula, budget)?;
        formulas.push(*formula);
    }
    let values = grounder.value_rules(store, &formulas, |_| true);
    let legal = store.and([axioms, values]);
    formulas.push(legal);
    let letter = store.symbols(&formulas).into_iter().filter(|symbol| !plan.memory.registers.contains(symbol));
    let rules = Rules { game, player, plan: &plan, legal, letter: letter.map(|symbol| symbol.now()).collect() };
    if formulas.iter().any(|&formula| store.has(formula, Has::TERM)) || !plan.memory.registers.is_empty() {
        rules.flaw(store, &mut Formulas::new(budget)?)
    } else {
        rules.flaw(store, &mut Propositions::new(&rules.letter, budget)?)
    }
}

/// Whether the locations that are not settled have a cycle.
fn can_put_off_for_ever(plan: &Plan) -> bool {
    let (outgoing, mut waiting) = (plan.outgoing(), vec![0; plan.settled.len()]);
    let unsettled = || (0..plan.settled.len()).filter(|&location| !plan.settled[location]);
    unsettled().flat_map(|location| &outgoing[location]).for_each(|transition| waiting[transition.to] += 1);
    let mut free: Vec<usize> = unsettled().filter(|&location| waiting[location] == 0).collect();
    while let Some(location) = free.pop() {
        for transition in &outgoing[location] {
            waiting[transition.to] -= 1;
            if waiting[transition.to] == 0 && !plan.settled[transition.to] {
                free.push(transition.to);
            }
        }
    }
    unsettled().any(|location| waiting[location] > 0)
}

struct Rules<'a> {
    game: &'a Game,
    player: Player,
    plan: &'a Plan,
    legal: Expr,
    letter: Vec<Slot>,
}

impl Rules<'_> {
    fn flaw<L: Logic>(&self, store: &mut Store, logic: &mut L) -> Limited<Option<&'static str>> {
        let (plan, ends_words) = (self.plan, self.player == Player::System && !self.game.is_infinite);
        if ends_words && plan.settled[0] {
            return Ok(Some("it ends the word before the first letter"));
        }
        let is_entered = |location| location > 0 || plan.transitions.iter().any(|transition| transition.to == 0);
        for (location, transitions) in plan.outgoing().iter().enumerate() {
            if ends_words && plan.settled[location] {
                continue;
            }
            let any_edge = store.or(transitions.iter().map(|transition| transition.guard));
            let steps = [(true, location == 0), (false, is_entered(location))];
            for (is_first_step, _) in steps.into_iter().filter(|&(_, happens)| happens) {
                let known = if is_first_step { Expr::TRUE } else { plan.known[location] };
                if let Some(flaw) = self.flaw_in_step(store, logic, known, any_edge, is_first_step)? {
                    return Ok(Some(flaw));
                }
                let before = if is_first_step { plan.memory.init } else { known };
                for transition in transitions.iter().filter(|transition| plan.known[transition.to] != Expr::TRUE) {
                    let after = store.primed(plan.known[transition.to]);
                    let broken = store.not(after);
                    let breach = store.and([before, self.legal, plan.memory.update, transition.guard, broken]);
                    let breach = logic.formula(store, breach)?;
                    if logic.is_satisfiable(store, &[breach])? {
                        return Ok(Some("a step breaks what a location takes for granted"));
                    }
                }
            }
        }
        Ok(None)
    }

    fn flaw_in_step<L: Logic>(
        &self,
        store: &mut Store,
        logic: &mut L,
        known: Expr,
        any_edge: Expr,
        is_first_step: bool,
    ) -> Limited<Option<&'static str>> {
        let is_set = |slot: &Slot| is_first_step || !store.symbol(slot.symbol).rigid;
        let (opening, answer): (Vec<Slot>, Vec<Slot>) = self
            .letter
            .iter()
            .copied()
            .filter(is_set)
            .partition(|slot| self.game.owner(store, slot.symbol) == self.game.first);
        let memory = &self.plan.memory;
        let registers = |moment| memory.registers.iter().map(|&symbol| Slot { symbol, moment }).collect::<Vec<_>>();
        let (known, legal) = (logic.formula(store, known)?, logic.formula(store, self.legal)?);
        let (mut hidden, mut step) = (registers(Moment::Next), store.and([memory.update, any_edge]));
        if is_first_step {
            hidden.extend(registers(Moment::Now));
            step = store.and([memory.init, step]);
        }
        let step = logic.formula(store, step)?;
        let taken = logic.exists(store, &hidden, &[step])?;
        let answerable = logic.exists(store, &answer, &[legal])?;
        if self.player != self.game.first {
            let answered = logic.exists(store, &answer, &[legal, taken])?;
            let unanswered = logic.not(store, answered)?;
            let is_stuck = logic.is_satisfiable(store, &[known, answerable, unanswered])?;
            return Ok(is_stuck.then_some("it has no answer to some move"));
        }
        let untaken = logic.not(store, taken)?;
        let spoilt = logic.exists(store, &answer, &[legal, untaken])?;
        let unspoilt = logic.not(store, spoilt)?;
        let has_a_move = logic.exists(store, &opening, &[answerable, unspoilt])?;
        let has_none = logic.not(store, has_a_move)?;
        Ok(if logic.is_satisfiable(store, &[known, legal, has_none])? {
            Some("it has no move that covers every answer")
        } else if self.plan.commits && logic.is_satisfiable(store, &[known, legal, taken, spoilt])? {
            Some("its move depends on the answer")
        } else {
            None
        })
    }
}
