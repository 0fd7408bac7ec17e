//! Operators with bounds: the evaluator against their definitions, and all else against the evaluator.

use super::brute_force::words;
use super::random::{self, Grammar, pick};
use super::semantics::{by_definition, formula_of, truths};
use super::{pooled, read, seeds, unlimited};
use crate::automaton::{Purpose, Workshop};
use crate::budget::Budget;
use crate::logic::{Expr, Moment, Number, Sort, Store, Temporal};
use crate::model::{FINITE, Language, Word, Written};
use crate::semantics::{Judge, expand};
use crate::solving::Oracle;
use crate::{Document, rewrite};
use fastrand::Rng;
use std::rc::Rc;

const CLOCKS: [&str; 3] = ["", "clock t", "clock t: Real"];
const BOUNDS: &[&str] = &[
    "",
    "[0,0]",
    "[0,1]",
    "[0,2)",
    "[1,1]",
    "[1,2]",
    "(0,2]",
    "[2,3]",
    "[0.5,1.5]",
    "[1,*]",
    "(1,*)",
    "[0,*]",
    "[1,30]",
    "[11,12]",
];

/// A random formula, most of whose temporal operators have bounds.
fn bounded(grammar: Grammar, depth: usize, rng: &mut Rng) -> String {
    let plain = grammar.formula(rng, depth, &[], true, true);
    let with_bounds = |word: &str| match Temporal::from_letter(word.trim_start_matches(['(', '!'])) {
        None | Some(Temporal::WeakUntil | Temporal::StrongRelease) => word.to_string(),
        Some(op) if op.is_step() && rng.bool() => format!("{word}[{}]", rng.u8(..3)),
        Some(_) => format!("{word}{}", pick(rng, BOUNDS)),
    };
    plain.split(' ').map(with_bounds).collect::<Vec<_>>().join(" ")
}

fn sample(grammar: Grammar, clock: &str, depth: usize, rng: &mut Rng) -> (Document, Store, Vec<Word>) {
    let document = read(&format!("{} {clock}\ncheck sat({})", grammar.declarations, bounded(grammar, depth, rng)));
    let mut store = document.store.clone();
    let mut words = [1, 3, 5].map(|length| words(&mut store, &document.symbols, 2, length, 2, rng)).concat();
    if let Some(clock) = store.clock {
        let denominator = if store.symbol(clock).result == Sort::REAL { 2 } else { 1 };
        for word in &mut words {
            let mut time = rng.i32(-3..3);
            for step in 0..word.steps.len() {
                time += rng.i32(0..3);
                let value = store.number(Number::new(time.into(), denominator.into()));
                word.holder(store.slot(clock, Moment::At(step as u32))).set(clock, &[], value);
            }
        }
    }
    (document, store, words)
}

#[test]
fn bounds_are_evaluated_and_expanded_by_their_definitions() {
    for (mut rng, clock) in seeds(300).zip(CLOCKS.into_iter().cycle()) {
        let (document, mut store, words) = sample(random::MONODIC, clock, 3, &mut rng);
        let formula = formula_of(&document);
        for word in &words {
            let length = word.steps.len();
            let expected: Vec<bool> = (0..length).map(|at| by_definition(&mut store, formula, word, at)).collect();
            assert_eq!(truths(&mut store, formula, word), expected, "{}\n{word:?}", document.source);
            let at = rng.usize(..length);
            let sentence = expand(&mut store, formula, word, 0..length, at, &unlimited()).unwrap();
            let ground = rewrite::expand_quantifiers(&mut store, sentence, &word.sizes, &unlimited()).unwrap();
            let ground = store.replace_apps(ground, |store, slot, args| {
                let Moment::At(step) = slot.moment else { return None };
                Some(word.at(store, slot.symbol, step as usize).apply(store, slot.symbol, args, |_| Expr::FALSE))
            });
            assert_eq!(ground.as_truth(), Some(expected[at]), "{}\n{word:?}", document.source);
        }
    }
}

#[test]
fn the_automaton_of_a_formula_with_bounds_has_its_words() {
    let host = pooled();
    for (mut rng, clock) in seeds(36).zip(CLOCKS.into_iter().cycle()) {
        let grammar = if rng.u8(..4) == 0 { random::MONODIC } else { random::PROPOSITIONAL };
        let (document, mut store, words) = sample(grammar, clock, 2, &mut rng);
        let formula = formula_of(&document);
        let language = if rng.bool() { Language::Formula(formula) } else { Language::AtEnd(formula) };
        let purpose = if rng.bool() { Purpose::Paper } else { Purpose::Search };
        let (mut oracle, budget) = (Oracle::default(), Budget::new(host.clone(), 60.0, true));
        let automaton =
            Workshop::new(&mut store, &mut oracle, &budget, Expr::TRUE, purpose).automaton(&language, FINITE);
        let automaton = Language::Written(Rc::new(Written::plain("A", automaton.unwrap())));
        for word in &words {
            let mut judge = Judge::new(&mut store, &mut oracle, &budget, word);
            assert_eq!(judge.accepts(&automaton), judge.accepts(&language), "{}\n{word:?}", document.source);
        }
    }
}

/// On a lasso, against the plain operators that the bounds unfold to.
#[test]
fn bounds_on_a_lasso_agree_with_their_unfolding() {
    for mut rng in seeds(300) {
        let (document, mut store, words) = sample(random::PROPOSITIONAL, "", 3, &mut rng);
        let formula = formula_of(&document);
        let unfolded = rewrite::lower_bounds(&mut store, formula).formula;
        for word in words {
            let (length, far) = (word.steps.len(), rng.usize(..40));
            let word = Word { loop_start: Some(rng.usize(..length)), ..word };
            let [formula, unfolded] =
                [formula, unfolded].map(|it| (0..far).fold(it, |it, _| store.temporal(Temporal::Next, &[it])));
            let expected = truths(&mut store, unfolded, &word)[0];
            assert_eq!(truths(&mut store, formula, &word)[0], expected, "{}\n{word:?}", document.source);
            let sentence = expand(&mut store, formula, &word, 0..length, 0, &unlimited()).unwrap();
            assert_eq!(sentence.as_truth(), Some(expected), "{}\n{word:?}", document.source);
        }
    }
}

#[test]
fn printed_bounds_read_back_the_same() {
    for mut rng in seeds(200) {
        let source = format!("pred p, q, flag  clock t\ncheck sat({})", bounded(random::PROPOSITIONAL, 4, &mut rng));
        let printed = read(&source).store.print(formula_of(&read(&source)));
        let both = read(&format!("{source}\ncheck sat({printed})"));
        assert_eq!(both.checks[1].operands[0].language.formulas(), [formula_of(&both)], "{source}\n{printed}");
    }
}
