//! From the engines' word to further steps of the log.

use super::question::Question;
use super::samples::unseen;
use crate::logic::{Args, Number, Sort, SymbolId};
use crate::monitor::letter::{Fact, Letter};
use crate::monitor::value::Value;
use crate::{Valuation, ValueRecord, WordRecord};

impl Question<'_> {
    /// z3 likes to make a predicate true of infinitely many numbers, which no step can. This allows each one a single
    /// event in a step, and tells whether there was any. Having no word then proves nothing.
    pub fn allow_single_events_only(&mut self) -> bool {
        let own = &self.run.plan.store;
        for id in own.symbols(&[self.run.plan.formula]) {
            let symbol = own.symbol(id);
            if symbol.is_predicate() && symbol.args.iter().any(|sort| sort.is_number()) {
                let happens = self.new_symbol(Vec::new(), Sort::BOOL, false);
                let args = symbol.args.iter().map(|&sort| self.new_symbol(Vec::new(), sort, false)).collect();
                self.single_events.push((id, happens, args));
            }
        }
        for fact in &mut self.facts {
            *fact = self.document.store.replace_apps(*fact, |store, slot, terms| {
                let (_, happens, args) = self.single_events.iter().find(|event| event.0 == slot.symbol)?;
                let mut parts = Args::from_slice(&[store.nullary(happens.now())]);
                for (arg, &term) in args.iter().zip(terms) {
                    let arg = store.nullary(arg.now());
                    parts.push(store.equal(arg, term));
                }
                Some(store.and(parts))
            });
        }
        !self.single_events.is_empty()
    }

    /// The further steps in a word of the check, as far as a log can hold them.
    pub fn continuation(&self, word: &WordRecord) -> Vec<Letter> {
        let store = &self.document.store;
        let value = |sort: Sort, text: &String| {
            let is_named =
                |id: &SymbolId| word.rigid.get(&*store.symbol(*id).name) == Some(&ValueRecord::Value(text.clone()));
            match self.named.iter().find(|((own, _), id)| *own == sort && is_named(id)) {
                Some(((_, value), _)) => Some(value.clone()),
                None if sort.is_number() => text.parse::<Number>().ok().map(Value::number),
                None => Some(if store.is_enumerated(sort) { Value::text(text) } else { unseen(text) }),
            }
        };
        let letter = |step: &Valuation| {
            let facts = self.document.symbols.iter().flat_map(|&symbol| {
                let rows = match step.get(&*store.symbol(symbol).name) {
                    Some(ValueRecord::Truth(true)) => vec![Vec::new()],
                    Some(ValueRecord::Value(text)) => vec![vec![text.clone()]],
                    Some(ValueRecord::Rows(rows)) => rows.clone(),
                    _ => Vec::new(),
                };
                rows.into_iter().filter_map(move |row| {
                    let cells = store.symbol(symbol).sorts().zip(&row).map(|(sort, text)| value(sort, text));
                    Some(Fact { symbol, cells: cells.collect::<Option<_>>()? })
                })
            });
            let cell = |id: &SymbolId| match step.get(&*store.symbol(*id).name)? {
                ValueRecord::Value(text) => value(store.symbol(*id).result, text),
                _ => None,
            };
            let events = self.single_events.iter().filter_map(|(symbol, happens, args)| {
                step.get(&*store.symbol(*happens).name).filter(|&truth| *truth == ValueRecord::Truth(true))?;
                Some(Fact { symbol: *symbol, cells: args.iter().map(cell).collect::<Option<_>>()? })
            });
            Letter::new(0, facts.chain(events))
        };
        word.steps
            .iter()
            .skip(if self.run.keeps_the_log || self.run.plan.has_bounds() { self.run.steps } else { 0 })
            .map(letter)
            .collect()
    }
}
