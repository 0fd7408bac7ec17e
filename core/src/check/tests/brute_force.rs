//! Small words: all of them where they are few, and a sample where they are many.

use super::unlimited;
use crate::Document;
use crate::logic::{Args, Expr, Moment, Number, Slot, Sort, Store, SymbolId};
use crate::model::{Language, Word, tuples};
use crate::semantics::Judge;
use crate::solving::Oracle;
use fastrand::Rng;

/// The symbols of the document that `language` or an axiom mentions.
pub fn symbols_of(document: &Document, language: &Language) -> Vec<SymbolId> {
    let roots = [&language.formulas()[..], &document.axioms].concat();
    let used = document.store.symbols(&roots);
    document.symbols.iter().copied().filter(|symbol| used.contains(symbol)).collect()
}

/// The words of `length` steps over `size` elements, or `most` random ones if there are more. Integers go from -1 to
/// 2, and reals are half that.
pub fn words(
    store: &mut Store,
    symbols: &[SymbolId],
    size: usize,
    length: usize,
    most: usize,
    rng: &mut Rng,
) -> Vec<Word> {
    let sizes = store.open_sorts().iter().map(|&sort| (sort, size)).collect();
    let blank = Word { sizes, ..Word::default() }.with_length(length);
    let values = |store: &mut Store, sort| match sort {
        Sort::BOOL => vec![Expr::FALSE, Expr::TRUE],
        Sort::REAL => (-1..3).map(|halves| store.number(Number::new(halves.into(), 2.into()))).collect(),
        _ => blank
            .domain(store, sort)
            .unwrap_or_else(|| (-1..3).map(|n| store.number(Number::from_integer(n.into()))).collect()),
    };
    let (mut cells, mut choices): (Vec<(Slot, Args)>, Vec<Vec<Expr>>) = Default::default();
    for &id in symbols {
        let symbol = store.symbol(id).clone();
        let domains: Vec<Vec<Expr>> = symbol.args.iter().map(|&sort| values(store, sort)).collect();
        for step in 0..if symbol.rigid { 1 } else { length } {
            for args in tuples(&domains) {
                cells.push((store.slot(id, Moment::At(step as u32)), args));
                choices.push(values(store, symbol.result));
            }
        }
    }
    let word = |chosen: Args| {
        let mut word = blank.clone();
        cells.iter().zip(chosen).for_each(|((slot, args), value)| word.holder(*slot).set(slot.symbol, args, value));
        word
    };
    if tuples(&choices).size_hint().0 <= most {
        return tuples(&choices).map(word).collect();
    }
    (0..most).map(|_| word(choices.iter().map(|options| options[rng.usize(..options.len())]).collect())).collect()
}

/// A word of `language`, among those of up to four steps and three elements.
pub fn find_word(document: &Document, language: &Language, most: usize, rng: &mut Rng) -> Option<Word> {
    let (mut store, mut oracle, budget) = (document.store.clone(), Oracle::default(), unlimited());
    let symbols = symbols_of(document, language);
    let largest = if document.sorts.iter().any(|&sort| store.is_open(sort)) { 3 } else { 1 };
    let shortest = usize::from(document.is_infinite());
    for (length, size) in (shortest..=4).flat_map(|length| (1..=largest).map(move |size| (length, size))) {
        let most = if length * size > 4 { most / 8 } else { most };
        for mut word in words(&mut store, &symbols, size, length, most, rng) {
            word.loop_start = document.is_infinite().then(|| rng.usize(..length));
            let mut judge = Judge::new(&mut store, &mut oracle, &budget, &word);
            if judge.accepts(language).unwrap() && judge.keeps(&document.axioms).unwrap() {
                return Some(word);
            }
        }
    }
    None
}
