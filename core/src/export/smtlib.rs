//! An automaton for solvers and model checkers: unrolled in SMT-LIB, or as a VMT-LIB transition system.

use super::Exhibit;
use crate::automaton::with_rising_clock;
use crate::budget::{Limited, Stop};
use crate::logic::{Args, Expr, Map, Moment, Op, OrderedSet, Slot, Symbol, SymbolId};
use crate::model::{Automaton, Flag, WordKind};
use crate::rewrite::Grounder;
use crate::smt::Script;
use crate::text::one_line;
use std::fmt::Write;

pub const DEFAULT_BOUND: usize = 10;
pub const MAX_BYTES: usize = 256 << 20;

impl Exhibit<'_> {
    /// The automaton and the axioms without enumerated sorts.
    fn ground(&mut self) -> Limited<(Automaton, Expr)> {
        let mut grounder = Grounder::new(Map::default());
        let axioms = grounder.sentence(&mut self.store, self.axioms, &self.budget)?;
        let automaton =
            if self.kind == WordKind::Infinite { self.with_one_goal()? } else { self.written.automaton.clone() };
        let automaton = with_rising_clock(&mut self.store, automaton, self.axioms);
        Ok((grounder.automaton(&mut self.store, &automaton, &self.budget)?, axioms))
    }

    pub(super) fn unrolling(&mut self, bound: Option<usize>) -> Limited<String> {
        let (bound, (automaton, axioms)) = (bound.unwrap_or(DEFAULT_BOUND), self.ground()?);
        let store = &mut self.store;
        let reads = Flag::new(store, "reads");
        // The empty word too needs a letter that satisfies the axioms.
        let first = [axioms, automaton.init, store.or([reads.on, automaton.accept])];
        let accepts_next = store.primed(automaton.accept);
        let step = [automaton.trans, axioms, store.or([reads.next_on, accepts_next])];
        let step = store.and(step);
        let each = [store.implies(reads.on, step), store.implies(reads.next_on, reads.on)];
        let parts = first.map(|part| (part, 0)).into_iter();
        let parts = parts.chain((0..bound).flat_map(|index| each.map(|part| (part, index))));
        let mut script = Script::default();
        for (part, index) in parts.chain([(reads.off, bound)]).filter(|&(part, _)| part != Expr::TRUE) {
            let part = store.at_step(part, index);
            script.assert(store, part);
            self.budget.check(store)?;
            if script.text.len() > MAX_BYTES {
                return Err(Stop::TooLarge("an unrolling to this bound"));
            }
        }
        let header = format!(
            "; Satisfiable exactly if {} has a word of at most {bound} steps.\n\
             ; NAME@i is a symbol at step i, and {}@i says that the word has a step i.\n",
            one_line(&self.written.name),
            Script::slot_name(store, reads.symbol.now())
        );
        Ok(format!("{header}{}(set-logic ALL)\n{}(check-sat)\n", self.legend(&script), script.text))
    }

    /// VMT-LIB has variables but no changing functions. So a non-rigid symbol with arguments gets one more, the state
    /// variable `structure`, which each step chooses freely.
    pub(super) fn vmt(&mut self) -> Limited<String> {
        let (automaton, axioms) = self.ground()?;
        let store = &mut self.store;
        let sort = store.add_sort("Structure", Vec::new());
        let structure = store.add_symbol(Symbol::new("structure", Vec::new(), sort, false));
        let mut widened: Map<SymbolId, SymbolId> = Map::default();
        let rejects = store.not(automaton.accept);
        let conditions = [store.and([automaton.init, axioms]), store.and([automaton.trans, axioms]), rejects];
        let [init, trans, rejects] = conditions.map(|condition| {
            store.replace_apps(condition, |store, slot, args| {
                let symbol = Some(store.symbol(slot.symbol)).filter(|it| !it.rigid && !args.is_empty())?.clone();
                let wide = *widened.entry(slot.symbol).or_insert_with(|| {
                    store.add_symbol(Symbol { args: [&[sort], &symbol.args[..]].concat(), rigid: true, ..symbol })
                });
                let args: Args = [store.app(structure, slot.moment, &[])].iter().chain(args).copied().collect();
                Some(store.app(wide, Moment::Now, &args))
            })
        });
        // What is left is an input: a symbol of the letter on which no initial state depends.
        let mut variables = store.symbols(&[init, rejects]);
        let slots = store.slots(&[trans]);
        let is_kept = |slot: &&Slot| slot.moment == Moment::Next || store.symbol(slot.symbol).rigid;
        variables.extend(slots.iter().filter(is_kept).map(|slot| slot.symbol));
        variables.retain(|&symbol| store.symbol(symbol).args.is_empty());
        let (mut script, mut parts) = (Script::default(), vec![trans]);
        for &symbol in &variables {
            let slots = [Moment::Now, Moment::Next].map(|moment| Slot { symbol, moment });
            let [now, next] = slots.map(|slot| script.declare(store, slot));
            let sort = script.sort(store, store.symbol(symbol).result);
            _ = writeln!(script.text, "(define-fun next!{now} () {sort} (! {now} :next {next}))");
            if store.symbol(symbol).rigid {
                let [now, next] = slots.map(|slot| store.verbatim(Op::App(slot), &[]));
                parts.push(store.equal(next, now));
            }
        }
        let property = if self.kind == WordKind::Infinite { "live-property" } else { "invar-property" };
        let parts = [("init", init, "true"), ("trans", store.and(parts), "true"), (property, rejects, "0")];
        for (role, formula, value) in parts {
            let term = script.term(store, formula);
            _ = writeln!(script.text, "(define-fun the!{role} () Bool (! {term} :{role} {value}))");
        }
        let name = one_line(&self.written.name);
        Ok(format!("; Property 0 holds exactly if {name} has no word.\n{}{}", self.legend(&script), script.text))
    }

    /// What each name of the script means, where the name does not say it.
    pub(super) fn legend(&self, script: &Script) -> String {
        let symbols: OrderedSet<SymbolId> = script.slots.keys().map(|slot| slot.symbol).collect();
        let entry = |&id: &SymbolId| {
            let (name, symbol) = (Script::slot_name(&self.store, id.now()), self.store.symbol(id));
            let meaning = symbol.stands_for.map_or(symbol.name.to_string(), |meaning| self.store.excerpt(meaning));
            (name != format!("{meaning}.{}", id.index())).then(|| format!("; {name}: {}\n", one_line(&meaning)))
        };
        symbols.iter().take_while(|_| self.budget.check(&self.store).is_ok()).filter_map(entry).collect()
    }
}
