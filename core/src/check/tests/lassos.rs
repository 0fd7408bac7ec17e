//! The direct semantics on lassos against the definitions, and the rewrites for infinite words against it.

use super::random::{self, Grammar};
use super::semantics::sample;
use super::{seeds, unlimited};
use crate::logic::{Expr, Map, Op, Store, Temporal};
use crate::model::Word;
use crate::rewrite::{make_monodic, nnf, quantifiers_into_time, simplify_infinite};
use crate::semantics::{Evaluator, expand};
use fastrand::Rng;

/// The random formulas nest fewer operators than this, so they have settled after so many rounds.
const ROUNDS: usize = 6;

type Rewrite = fn(&mut Store, Expr) -> Expr;

fn lassos(grammar: Grammar, rng: &mut Rng) -> (Store, Expr, Vec<Word>) {
    let (store, formula, mut words) = sample(grammar, true, rng);
    words.retain(|word| !word.steps.is_empty());
    words.iter_mut().for_each(|word| word.loop_start = Some(rng.usize(..word.steps.len())));
    (store, formula, words)
}

/// At each position of the first few rounds.
fn truths(store: &mut Store, formula: Expr, word: &Word) -> Vec<bool> {
    let row = Evaluator::new(store, word, 0..word.steps.len(), &unlimited()).row(formula, &[]).unwrap();
    let again = row[row.len() - word.period().unwrap()..].iter().cycle();
    row.iter().chain(again).take(word.steps.len() * ROUNDS).map(|cell| cell.unwrap() == Expr::TRUE).collect()
}

/// The textbook's definitions, for propositions. An until looks far enough ahead to have seen all that will come.
struct Definitions<'a> {
    store: &'a Store,
    word: &'a Word,
    known: Map<(Expr, usize), bool>,
}

impl Definitions<'_> {
    fn holds(&mut self, formula: Expr, at: usize) -> bool {
        if let Some(&truth) = self.known.get(&(formula, at)) {
            return truth;
        }
        let (op, args) = self.store.parts(formula);
        let truth = match op {
            Op::True | Op::False => op == Op::True,
            Op::App(slot) => {
                self.word.at(self.store, slot.symbol, self.word.step_at(at)).fact(slot.symbol, &[]).is_some()
            }
            Op::Not => !self.holds(args[0], at),
            Op::And => args.iter().all(|&arg| self.holds(arg, at)),
            Op::Or => args.iter().any(|&arg| self.holds(arg, at)),
            Op::Implies => !self.holds(args[0], at) || self.holds(args[1], at),
            Op::Iff => self.holds(args[0], at) == self.holds(args[1], at),
            Op::Temporal(op) => self.temporal(op, args[0], args[args.len() - 1], at),
            _ => unreachable!("{op:?}"),
        };
        self.known.insert((formula, at), truth);
        truth
    }

    fn temporal(&mut self, op: Temporal, a: Expr, b: Expr, at: usize) -> bool {
        use Temporal::*;
        let way: Vec<usize> =
            if op.is_future() { (at..at + self.word.steps.len() * ROUNDS).collect() } else { (0..=at).rev().collect() };
        let mut first =
            |formula, truth| way.iter().position(|&there| self.holds(formula, there) == truth).unwrap_or(usize::MAX);
        let never = usize::MAX;
        match op {
            Next | WeakNext => self.holds(a, at + 1),
            Yesterday => at > 0 && self.holds(a, at - 1),
            WeakYesterday => at == 0 || self.holds(a, at - 1),
            Eventually | Once => first(a, true) != never,
            Always | Historically => first(a, false) == never,
            Until | Since => first(b, true) != never && first(b, true) <= first(a, false),
            WeakUntil => first(b, true) <= first(a, false),
            Release | Triggered => first(b, false) == never || first(a, true) < first(b, false),
            StrongRelease => first(a, true) < first(b, false),
        }
    }
}

#[test]
fn the_evaluator_follows_the_definitions() {
    let mut settle_late = 0;
    for mut rng in seeds(300) {
        let (mut store, formula, words) = lassos(random::PROPOSITIONAL, &mut rng);
        for word in words.iter().step_by(3) {
            let found = truths(&mut store, formula, word);
            let mut definitions = Definitions { store: &store, word, known: Map::default() };
            let expected: Vec<bool> = (0..found.len()).map(|at| definitions.holds(formula, at)).collect();
            assert_eq!(found, expected, "{}\n{word:?}", store.print(formula));
            settle_late += usize::from(found.iter().enumerate().any(|(at, &truth)| truth != found[word.step_at(at)]));
        }
    }
    assert!(settle_late > 10, "only {settle_late} formulas differ between two rounds");
}

#[test]
fn the_expansion_and_an_unrolled_word_agree_with_the_evaluator() {
    for grammar in [random::GENERAL, random::ARITHMETIC] {
        for mut rng in seeds(100) {
            let (mut store, formula, words) = lassos(grammar, &mut rng);
            for word in words.iter().step_by(3) {
                let (length, expected) = (word.steps.len(), truths(&mut store, formula, word));
                let longer = word.unrolled(length, length + 2 * word.period().unwrap());
                assert!(
                    truths(&mut store, formula, &longer).starts_with(&expected),
                    "{}\n{word:?}",
                    store.print(formula)
                );
                let sentence = expand(&mut store, formula, word, 0..length, 0, &unlimited()).unwrap();
                assert_eq!(truths(&mut store, sentence, word)[0], expected[0], "{}\n{word:?}", store.print(formula));
            }
        }
    }
}

#[test]
fn the_rewrites_for_infinite_words_keep_the_meaning() {
    let limits =
        Grammar { atoms: &["p", "q", "flag", "G F p", "F G q", "G F Y q", "F G (p S q)"], ..random::PROPOSITIONAL };
    let rewrites: [(Grammar, Rewrite); 4] = [
        (limits, simplify_infinite),
        (random::GENERAL, simplify_infinite),
        (random::GENERAL, quantifiers_into_time),
        (random::GENERAL, |store, formula| make_monodic(store, formula, &unlimited()).unwrap()),
    ];
    for (grammar, rewrite) in rewrites {
        let mut changed = 0;
        for mut rng in seeds(200) {
            let (mut store, formula, words) = lassos(grammar, &mut rng);
            let normal = nnf(&mut store, formula);
            let rewritten = rewrite(&mut store, normal);
            changed += usize::from(rewritten != normal);
            for word in &words {
                let (expected, found) = (truths(&mut store, formula, word), truths(&mut store, rewritten, word));
                assert_eq!(expected, found, "{}\n{}\n{word:?}", store.print(formula), store.print(rewritten));
            }
        }
        assert!(changed >= 5, "only {changed} formulas changed");
    }
}
