//! The evaluator against the textbook definitions, and the printer against the evaluator.

use super::brute_force::words;
use super::random::{self, Grammar};
use super::{read, seeds, unlimited};
use crate::logic::{Expr, Has, Number, Op, Store, Temporal};
use crate::model::{Language, Word};
use crate::semantics::Evaluator;
use crate::{Document, rewrite};
use fastrand::Rng;

pub fn formula_of(document: &Document) -> Expr {
    let Language::Formula(formula) = *document.checks[0].operands[0].language else { panic!("not a formula") };
    formula
}

pub fn sample(grammar: Grammar, temporal: bool, rng: &mut Rng) -> (Store, Expr, Vec<Word>) {
    let document =
        read(&format!("{}\ncheck sat({})", grammar.declarations, grammar.formula(rng, 5, &[], true, temporal)));
    let mut store = document.store.clone();
    let words = [(1, 1), (2, 2), (3, 3), (4, 1), (2, 5)]
        .map(|(size, length)| words(&mut store, &document.symbols, size, length, 6, rng));
    (store, formula_of(&document), words.concat())
}

pub fn truths(store: &mut Store, formula: Expr, word: &Word) -> Vec<bool> {
    let row = Evaluator::new(store, word, 0..word.steps.len(), &unlimited()).row(formula, &[]).unwrap();
    row.iter().map(|cell| cell.unwrap() == Expr::TRUE).collect()
}

/// The paper's definitions, quantifying over positions.
pub fn by_definition(store: &mut Store, formula: Expr, word: &Word, at: usize) -> bool {
    use Temporal::*;
    let ((op, args), length) = (store.parts(formula), word.steps.len());
    if let Some(var) = op.bound_var() {
        let instances = word.domain(store, store.var_sort(var)).unwrap().into_iter().map(|element| {
            let instance = store.substitute(args[0], var, element);
            by_definition(store, instance, word, at)
        });
        return instances.collect::<Vec<_>>().contains(&(op == Op::Exists(var))) == (op == Op::Exists(var));
    }
    if let Op::App(slot) = op {
        let value = |&arg: &Expr| {
            store.as_nullary(arg).map_or(arg, |slot| word.at(store, slot.symbol, at).fact(slot.symbol, &[]).unwrap())
        };
        return word
            .at(store, slot.symbol, at)
            .fact(slot.symbol, &args.iter().map(value).collect::<Vec<_>>())
            .is_some();
    }
    let rows: Vec<Vec<bool>> =
        args.iter().map(|&arg| (0..length).map(|step| by_definition(store, arg, word, step)).collect()).collect();
    let (a, b) = (|step: usize| rows[0][step], |step: usize| rows[rows.len() - 1][step]);
    if let Op::Bounded(op, interval) = op {
        let interval = store.interval(interval);
        let time = |step: usize| match store.clock_of(interval) {
            Some(clock) => store.as_number(word.steps[step].fact(clock, &[]).unwrap()).unwrap().clone(),
            None => Number::from_integer(step.into()),
        };
        let counts = |k: usize| interval.contains(&(time(k.max(at)) - time(k.min(at))));
        return match op {
            Next => at + 1 < length && counts(at + 1) && a(at + 1),
            WeakNext => at + 1 == length || !counts(at + 1) || a(at + 1),
            Yesterday => at > 0 && counts(at - 1) && a(at - 1),
            WeakYesterday => at == 0 || !counts(at - 1) || a(at - 1),
            Eventually => (at..length).any(|k| counts(k) && a(k)),
            Always => (at..length).all(|k| !counts(k) || a(k)),
            Once => (0..=at).any(|k| counts(k) && a(k)),
            Historically => (0..=at).all(|k| !counts(k) || a(k)),
            Until => (at..length).any(|k| counts(k) && b(k) && (at..k).all(a)),
            Release => (at..length).all(|k| !counts(k) || b(k) || (at..k).any(a)),
            Since => (0..=at).any(|k| counts(k) && b(k) && (k + 1..=at).all(a)),
            Triggered => (0..=at).all(|k| !counts(k) || b(k) || (k + 1..=at).any(a)),
            WeakUntil | StrongRelease => panic!("these take no bounds"),
        };
    }
    match op {
        Op::Not => !a(at),
        Op::And => rows.iter().all(|row| row[at]),
        Op::Or => rows.iter().any(|row| row[at]),
        Op::Implies => !a(at) || b(at),
        Op::Iff => a(at) == b(at),
        Op::Temporal(Next) => at + 1 < length && a(at + 1),
        Op::Temporal(WeakNext) => at + 1 == length || a(at + 1),
        Op::Temporal(Yesterday) => at > 0 && a(at - 1),
        Op::Temporal(WeakYesterday) => at == 0 || a(at - 1),
        Op::Temporal(Eventually) => (at..length).any(a),
        Op::Temporal(Always) => (at..length).all(a),
        Op::Temporal(Once) => (0..=at).any(a),
        Op::Temporal(Historically) => (0..=at).all(a),
        Op::Temporal(Until) => (at..length).any(|k| b(k) && (at..k).all(a)),
        Op::Temporal(WeakUntil) => (at..length).any(|k| b(k) && (at..k).all(a)) || (at..length).all(a),
        Op::Temporal(Release) => (at..length).all(|k| b(k) || (at..k).any(a)),
        Op::Temporal(StrongRelease) => (at..length).any(|k| a(k) && (at..=k).all(b)),
        Op::Temporal(Since) => (0..=at).any(|k| b(k) && (k + 1..=at).all(a)),
        Op::Temporal(Triggered) => (0..=at).all(|k| b(k) || (k + 1..=at).any(a)),
        _ => formula.as_truth().unwrap(),
    }
}

#[test]
fn the_evaluator_follows_the_definitions() {
    for mut rng in seeds(200) {
        let (mut store, formula, words) = sample(Grammar { across_time: 2, ..random::MONODIC }, true, &mut rng);
        for word in words
            .iter()
            .step_by(3)
            .filter(|word| word.steps.len() < 5 || !store.has(formula, Has::QUANTIFIER))
            .collect::<Vec<_>>()
        {
            let expected: Vec<bool> =
                (0..word.steps.len()).map(|at| by_definition(&mut store, formula, word, at)).collect();
            assert_eq!(truths(&mut store, formula, word), expected, "{}\n{word:?}", store.print(formula));
        }
    }
}

#[test]
fn expanding_time_agrees_with_the_evaluator() {
    for (mut rng, grammar) in seeds(200).zip([random::ARITHMETIC, random::ENUMERATED].into_iter().cycle()) {
        let (mut store, formula, words) = sample(grammar, true, &mut rng);
        for word in &words {
            let sentence =
                crate::semantics::expand(&mut store, formula, word, 0..word.steps.len(), 0, &unlimited()).unwrap();
            let ground = rewrite::expand_quantifiers(&mut store, sentence, &Default::default(), &unlimited()).unwrap();
            assert_eq!(
                ground.as_truth(),
                Some(truths(&mut store, formula, word)[0]),
                "{}\n{word:?}",
                store.print(formula)
            );
        }
    }
}

#[test]
fn printed_formulas_read_back_the_same() {
    let awkward = Grammar {
        declarations: "pred {X}, {a b}, {step}, U, and, {\\}\\\\}, FOO  const mod, {next}: Real  fun R(Int): Int",
        atoms: &[
            "{X}",
            "{a b}",
            "step",
            "U",
            "and",
            "{\\}\\\\}",
            "FOO",
            "-mod * (2 - -0.25) < -(-3) / (1 / {next})",
            "R(7 mod 2 div -3) - (1 - 1) >= to_int(ite(U, mod, 1.5))",
        ],
        ..random::PROPOSITIONAL
    };
    for (mut rng, grammar) in
        seeds(400).zip([awkward, random::GENERAL, random::ARITHMETIC, random::ENUMERATED].into_iter().cycle())
    {
        let source = format!("{}\ncheck sat({})", grammar.declarations, grammar.sentence(&mut rng));
        let printed = read(&source).store.print(formula_of(&read(&source)));
        let both = read(&format!("{source}\ncheck sat({printed})"));
        assert!(
            matches!(*both.checks[1].operands[0].language, Language::Formula(again) if again == formula_of(&both)),
            "{source}\n{printed}"
        );
    }
}

/// The oracle here is a simulation: a run applies each step's table to its state, and may also stay where it is.
#[test]
fn a_run_through_tables_with_gaps_holds_for_every_way_to_fill_them() {
    let mut answers = [0; 3];
    for mut rng in seeds(300) {
        let (may_stay, goal) = (rng.bool(), rng.usize(..3));
        let tables: Vec<[Option<usize>; 3]> =
            (0..rng.usize(1..4)).map(|_| [(); 3].map(|()| (rng.usize(..4) > 0).then(|| rng.usize(..3)))).collect();
        let reaches_the_goal = |fill: &[usize]| {
            let reached = tables.iter().fold(vec![0], |states, table| {
                let moved = states.iter().flat_map(|&state| table[state].map_or(fill.to_vec(), |next| vec![next]));
                if may_stay { moved.chain(states.iter().copied()).collect() } else { moved.collect() }
            });
            reached.contains(&goal)
        };
        let step = |table: &[Option<usize>; 3]| {
            let rows = (0..3).filter_map(|from| Some(format!("f(e{from}) = e{}", table[from]?)));
            format!("step {} ", rows.collect::<Vec<_>>().join(", "))
        };
        let source = format!(
            "sort E = {{e0, e1, e2}}  fun f(E): E  word w {{ {} }}  check accepts(a, w)
             automaton a {{ const s: E  init s = e0  trans s' = f(s) | {may_stay} & s' = s  accept s = e{goal} }}",
            tables.iter().map(step).collect::<String>()
        );
        let expected = Some(reaches_the_goal(&[])).filter(|&surely| surely == reaches_the_goal(&[0, 1, 2]));
        let report = read(&source).run(0, &super::options(1e3, false), super::ticking()).ok();
        assert_eq!(report.map(|report| report.answer == crate::Answer::Yes), expected, "{source}");
        answers[expected.map_or(2, usize::from)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 0), "{answers:?}");
}
