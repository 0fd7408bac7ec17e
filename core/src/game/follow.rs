//! Plays a strategy against the moves that a word gives for its opponent.

use super::Solver;
use crate::budget::Limited;
use crate::logic::{Expr, Map, Moment, Slot, SymbolId};
use crate::model::{Sizes, Strategy, Structure, Word};

/// How far a word gets.
pub struct Followed {
    /// The plan's transition at each step.
    pub transitions: Vec<usize>,
    /// Whether the step after those breaks an axiom.
    pub is_illegal: bool,
}

impl Solver<'_> {
    /// Writes the moves of `strategy`, which is over the domains of `word`, into it. The steps after the system has
    /// ended the word are dropped, and so are those after an illegal one.
    pub fn follow(&mut self, strategy: &Strategy, symbols: &[SymbolId], word: &mut Word) -> Limited<Followed> {
        let (plan, sizes) = (&strategy.plans[0], word.all_sizes(self.store));
        let own: Vec<SymbolId> =
            symbols.iter().copied().filter(|&it| self.game.owner(self.store, it) == strategy.player).collect();
        let (mut transitions, mut location, mut registers) = (Vec::new(), 0, Map::default());
        for step in 0..word.steps.len() {
            let options: Vec<usize> =
                (0..plan.transitions.len()).filter(|&it| plan.transitions[it].from == location).collect();
            if options.is_empty() {
                word.steps.truncate(step);
                break;
            }
            let start = if step == 0 { plan.memory.init } else { Expr::TRUE };
            let rules = self.store.and([self.game.axioms, plan.memory.update, start]);
            let any_edge = self.store.or(options.iter().map(|&option| plan.transitions[option].guard));
            let is_settled = |symbol: SymbolId| step > 0 && self.store.symbol(symbol).rigid;
            let is_seen = |symbol: &SymbolId| {
                is_settled(*symbol) || (strategy.player != self.game.first && !own.contains(symbol))
            };
            let seen: Vec<SymbolId> = symbols.iter().copied().filter(is_seen).collect();
            let chosen: Vec<SymbolId> = own.iter().copied().filter(|symbol| !seen.contains(symbol)).collect();
            let sentence = self.store.and([rules, any_edge]);
            let choice =
                self.solve_step(sentence, (word, step), &seen, &registers, &sizes)?.unwrap_or_default().with_length(1);
            overwrite(&mut word.rigid, &choice.rigid, &chosen);
            overwrite(&mut word.steps[step], &choice.steps[0], &chosen);
            word.fill_in(self.store, symbols);
            let mut taken = None;
            for option in options {
                let sentence = self.store.and([rules, plan.transitions[option].guard]);
                if let Some(model) = self.solve_step(sentence, (word, step), symbols, &registers, &sizes)? {
                    taken = Some((option, model.with_length(2)));
                    break;
                }
            }
            let Some((option, model)) = taken else {
                word.steps.truncate(step + 1);
                return Ok(Followed { transitions, is_illegal: true });
            };
            for &register in &plan.memory.registers {
                let sort = self.store.symbol(register).result;
                registers.insert(
                    register,
                    model.steps[1].apply(self.store, register, &[], |store| store.default_value(sort)),
                );
            }
            transitions.push(option);
            location = plan.transitions[option].to;
        }
        Ok(Followed { transitions, is_illegal: false })
    }

    /// A model of `sentence` in which the `given` symbols are as at a step of a word. That step is the model's first.
    fn solve_step(
        &mut self,
        sentence: Expr,
        (word, step): (&Word, usize),
        given: &[SymbolId],
        registers: &Map<SymbolId, Expr>,
        sizes: &Sizes,
    ) -> Limited<Option<Word>> {
        let rest = self.store.replace_apps(sentence, |store, Slot { symbol, moment }, args| {
            if given.contains(&symbol) {
                let sort = store.symbol(symbol).result;
                return Some(
                    word.at(store, symbol, step).apply(store, symbol, args, |store| store.default_value(sort)),
                );
            }
            if moment == Moment::Now { registers.get(&symbol).copied() } else { None }
        });
        let rest = self.store.at_step(rest, 0);
        self.oracle.satisfy_over(self.store, rest, sizes.clone(), self.budget)
    }
}

fn overwrite(structure: &mut Structure, source: &Structure, symbols: &[SymbolId]) {
    let mut new = source.clone();
    new.retain(|symbol| symbols.contains(&symbol));
    structure.retain(|symbol| !symbols.contains(&symbol));
    structure.facts.extend(new.facts);
    structure.definitions.extend(new.definitions);
}
