//! Makes a word smaller while it keeps showing what it showed: fewer steps, elements and true atoms, smaller numbers.

use super::Evaluator;
use crate::budget::Budget;
use crate::logic::{Args, Expr, Has, Moment, Number, Op, Sort, Store};
use crate::model::Word;
use std::ops::Range;

/// Every change is kept only if `shows` accepts the result, so the word returned is as good as the one given.
/// `formulas` are those that `shows` evaluates.
pub fn shrink(
    store: &mut Store,
    word: Word,
    formulas: &[Expr],
    budget: &Budget,
    shows: impl FnMut(&mut Store, &Word) -> bool,
) -> Word {
    let mut shrinker = Shrinker { store, word, budget, shows, changed: true };
    shrinker.tabulate(formulas);
    while std::mem::take(&mut shrinker.changed) {
        shrinker.drop_in_chunks(|word| word.steps.len(), drop_steps);
        shrinker.roll_up();
        shrinker.drop_elements();
        shrinker.drop_in_chunks(|word| atoms(word).count(), drop_atoms);
    }
    shrinker.lower_numbers();
    shrinker.word
}

struct Shrinker<'a, F> {
    store: &'a mut Store,
    word: Word,
    budget: &'a Budget,
    shows: F,
    changed: bool,
}

impl<F: FnMut(&mut Store, &Word) -> bool> Shrinker<'_, F> {
    fn has_time(&self) -> bool {
        self.budget.check_time().is_ok()
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Store, &mut Word)) -> bool {
        let mut candidate = self.word.clone();
        change(self.store, &mut candidate);
        let has_its_loop = candidate.loop_start.is_none_or(|start| start < candidate.steps.len());
        let is_kept = has_its_loop && (self.shows)(self.store, &candidate);
        if is_kept {
            (self.word, self.changed) = (candidate, true);
        }
        is_kept
    }

    /// Tries to drop all items, then halves, then quarters, and so on.
    fn drop_in_chunks(&mut self, count: impl Fn(&Word) -> usize, drop: impl Fn(&mut Word, Range<usize>)) {
        let mut chunk = count(&self.word).next_power_of_two();
        while chunk > 0 {
            let mut end = count(&self.word);
            while end > 0 && self.has_time() {
                let start = end.saturating_sub(chunk);
                self.attempt(|_, word| drop(word, start..end));
                end = start;
            }
            chunk /= 2;
        }
    }

    /// Lets the loop start a step earlier and end a step earlier, which keeps the word if those two steps are alike.
    fn roll_up(&mut self) {
        while let Some(start @ 1..) = self.word.loop_start {
            let earlier = |_: &mut Store, word: &mut Word| {
                word.steps.pop();
                word.loop_start = Some(start - 1);
            };
            if !self.has_time() || !self.attempt(earlier) {
                break;
            }
        }
    }

    fn drop_elements(&mut self) {
        let mut sorts: Vec<Sort> = self.word.sizes.keys().copied().collect();
        sorts.sort();
        for sort in sorts {
            for index in (0..self.word.sizes[&sort]).rev() {
                if self.word.sizes[&sort] > 1 && self.has_time() {
                    self.attempt(|store, word| drop_element(store, word, sort, index as u32));
                }
            }
        }
    }

    fn lower_numbers(&mut self) {
        let zero = self.store.number(Number::default());
        for place in 0..=self.word.steps.len() {
            let facts =
                self.word.structures_mut().nth(place).map(|structure| structure.facts.clone()).unwrap_or_default();
            for (key, value) in facts {
                if self.store.as_number(value).is_some() && value != zero && self.has_time() {
                    self.attempt(|_, word| {
                        _ = word.structures_mut().nth(place).map(|structure| structure.facts.insert(key, zero))
                    });
                }
            }
        }
    }

    /// Replaces definitions by the rows that `formulas` look up, which read more easily than a solver's terms.
    fn tabulate(&mut self, formulas: &[Expr]) {
        let has_definitions = self.word.structures_mut().any(|structure| !structure.definitions.is_empty());
        if !has_definitions || formulas.iter().any(|&formula| self.store.has(formula, Has::NUMBER_QUANTIFIER)) {
            return;
        }
        let mut evaluator = Evaluator::new(self.store, &self.word, 0..self.word.steps.len(), self.budget);
        if formulas.iter().any(|&formula| evaluator.row(formula, &[]).is_err()) {
            return;
        }
        let (points, original) = (evaluator.points, self.word.clone());
        self.attempt(|store, word| {
            word.structures_mut().for_each(|structure| structure.definitions.clear());
            for point in points {
                let value =
                    original
                        .at(store, point.symbol, point.step)
                        .apply(store, point.symbol, &point.args, |_| Expr::FALSE);
                let slot = store.slot(point.symbol, Moment::At(point.step as u32));
                if store.is_value(value) || value == Expr::TRUE {
                    word.holder(slot).set(point.symbol, &point.args, value);
                }
            }
        });
    }
}

/// Where the whole loop goes, the last step left becomes the loop.
fn drop_steps(word: &mut Word, steps: Range<usize>) {
    word.steps.drain(steps.clone());
    if let Some(start) = &mut word.loop_start {
        *start -= steps.end.min(*start).saturating_sub(steps.start);
        *start = (*start).min(word.steps.len().saturating_sub(1));
    }
}

fn atoms(word: &Word) -> impl Iterator<Item = Expr> + '_ {
    let values = std::iter::once(&word.rigid).chain(&word.steps).flat_map(|structure| structure.facts.values());
    values.copied().filter(|&value| value == Expr::TRUE)
}

fn drop_atoms(word: &mut Word, ranks: Range<usize>) {
    let mut rank = 0;
    for structure in word.structures_mut() {
        structure.facts.retain(|_, value| {
            rank += usize::from(*value == Expr::TRUE);
            *value != Expr::TRUE || !ranks.contains(&(rank - 1))
        });
    }
}

/// Constants and functions that pointed at the dropped element point at the first one.
fn drop_element(store: &mut Store, word: &mut Word, sort: Sort, dropped: u32) {
    let size = word.sizes[&sort];
    let renumbered: Vec<Expr> = (0..size as u32)
        .map(|index| if index == dropped { 0 } else { index - u32::from(index > dropped) })
        .map(|index| store.element(sort, index as usize))
        .collect();
    let gone = store.element(sort, dropped as usize);
    let moved = |store: &Store, value: Expr| match store.op(value) {
        Op::Element(own, index) if own == sort => renumbered.get(index as usize).copied(),
        _ => None,
    };
    word.sizes.insert(sort, size - 1);
    for structure in word.structures_mut() {
        let kept = std::mem::take(&mut structure.facts).into_iter().filter(|((_, args), _)| !args.contains(&gone));
        let renumber = |value: Expr| moved(store, value).unwrap_or(value);
        structure.facts = kept
            .map(|((symbol, args), value)| {
                ((symbol, args.into_iter().map(renumber).collect::<Args>()), renumber(value))
            })
            .collect();
        for definition in structure.definitions.values_mut() {
            definition.body = store.replace(definition.body, moved);
        }
    }
}
