//! Each shorthand against what it stands for, written out by the test, on random small words.

use super::brute_force::{symbols_of, words};
use super::random::{self, Grammar, pick};
use super::{options, read, seeds, ticking, unlimited};
use crate::Answer;
use crate::semantics::Judge;
use crate::solving::Oracle;
use fastrand::Rng;

/// Whether each of some random words is in both languages or in neither. `source` ends with `check equiv` of them.
fn assert_alike(source: &str, rng: &mut Rng) {
    let document = read(source);
    let (check, mut store) = (&document.checks[0], document.store.clone());
    let (symbols, budget) = (symbols_of(&document, &check.sought()), unlimited());
    for (size, length) in [(1, 2), (2, 1), (2, 3), (3, 2)] {
        for word in words(&mut store, &symbols, size, length, 12, rng) {
            let mut oracle = Oracle::default();
            let mut judge = Judge::new(&mut store, &mut oracle, &budget, &word);
            let [left, right] = [0, 1].map(|index| judge.accepts(&check.operands[index].language).unwrap());
            assert_eq!(left, right, "{source}\n{word:?}");
        }
    }
}

const TERMS: &[&str] = &["x", "y", "z", "c", "k", "f(x)", "f(y)", "f(k)", "ite(a(y), x, k)", "ite(X a(x), y, c)"];

#[test]
fn shorthands_mean_what_they_stand_for() {
    for mut rng in seeds(150) {
        let scope = ["x", "y"].map(|name| (name.to_string(), true));
        let body = random::GENERAL.formula(&mut rng, 3, &scope, true, true);
        let (s, t) = (pick(&mut rng, TERMS), pick(&mut rng, TERMS));
        let at = |x: &str, y: &str| format!("(exists u, v . u = {x} & v = {y} & exists x, y . x = u & y = v & {body})");
        let (short, long) = match rng.u8(..6) {
            0 | 1 => (format!("it({s}, {t})"), at(s, t)),
            2 => (format!("(let x = {s} in {body})"), at(s, "y")),
            3 => (format!("(exists! x . {body})"), format!("(exists w . forall x . x = w <-> {body})")),
            4 => (format!("(forall x, y in a . {body})"), format!("(forall x, y . a(x) & a(y) -> {body})")),
            _ => {
                (format!("link(ite({body}, {s}, {t}), z)"), format!("({body} & link({s}, z) | !{body} & link({t}, z))"))
            }
        };
        let prefix = pick(&mut rng, &["forall x, y, z . F", "exists x, y, z . G", "F forall x . exists y, z ."]);
        let declarations = random::GENERAL.declarations;
        let source =
            format!("{declarations}\nformula it(x, y) = {body}\ncheck equiv({prefix} {short}, {prefix} {long})");
        assert_alike(&source, &mut rng);
    }
}

fn system(rng: &mut Rng, extra: &str) -> String {
    format!("sort D = {{one, two}}  pred p\n{}", random::system(rng, extra))
}

/// The answer of the last check.
fn answer(source: &str) -> Answer {
    let document = read(source);
    let answer = document.run(document.checks.len() - 1, &options(1e3, false), ticking()).unwrap().answer;
    assert_ne!(answer, Answer::Unknown, "{source}");
    answer
}

#[test]
fn a_property_of_the_state_is_one_of_letters_that_show_it() {
    const SHOWN: &str = "trans (shown_s <-> s) & forall x . shown_m(x) <-> m(x)";
    for mut rng in seeds(40) {
        let atoms = &["{s}", "{m}(one)", "exists x . {m}(x) & go(x)", "p"];
        let property = Grammar { atoms, ..random::PROPOSITIONAL }.formula(&mut rng, 3, &[], true, true);
        let check = pick(&mut rng, &["implies(A, #)", "sat(inter(A, #))", "sat(inter(A, #, G !stop(two)))"]);
        let check = format!("check {}", check.replace('#', &property));
        let direct = format!("{}\n{check}", system(&mut rng.clone(), ""));
        let by_letters = check.replace("{s}", "shown_s").replace("{m}", "shown_m");
        let by_letters = format!("{}\npred shown_s, shown_m(D)\n{by_letters}", system(&mut rng, SHOWN));
        assert_eq!(answer(&direct), answer(&by_letters), "{direct}");
    }
}

#[test]
fn an_invariant_holds_if_no_word_ends_outside_it() {
    for mut rng in seeds(40) {
        let atoms = &["s", "m(one)", "m(two)"];
        let claim = Grammar { atoms, ..random::PROPOSITIONAL }.formula(&mut rng, 2, &[], true, false);
        let direct = format!("{}\ncheck invariant(A, {claim})", system(&mut rng.clone(), "accept s  lemma false"));
        let by_acceptance = format!("{}\ncheck sat(A)", system(&mut rng, &format!("accept !({claim})")));
        assert_ne!(answer(&direct), answer(&by_acceptance), "{direct}");
    }
}

/// From any state that satisfies the claim, one step cannot leave it: an `invariant` question with other `init`.
#[test]
fn inductive_claims_hold_initially_and_after_one_step_from_anywhere_inside() {
    let mut answers = Vec::new();
    for mut rng in seeds(80) {
        let atoms = &["s", "m(one)", "m(two)", "exists x . m(x)"];
        let claim = Grammar { atoms, ..random::PROPOSITIONAL }.formula(&mut rng, 2, &[], true, false);
        let system = system(&mut rng, "");
        let (declarations, lines) = system.split_once("init ").unwrap();
        let (init, actions) = lines.split_once('\n').unwrap();
        let initially = answer(&format!("{declarations} init {init}  trans false }} check invariant(A, {claim})"));
        let kept = answer(&format!("{declarations} init {claim}\n{actions} check invariant(A, {claim})"));
        let expected = if initially == Answer::Yes { kept } else { Answer::No };
        assert_eq!(answer(&format!("{system}\ncheck inductive(A, {claim})")), expected, "{system}\n{claim}");
        answers.push(expected);
    }
    assert!(answers.contains(&Answer::Yes) && answers.contains(&Answer::No));
}
