//! The portfolio, and each engine on its own, against brute force. A `yes` has passed its replay, so what is left to
//! check is that no word was discarded and that no `no` has a word.

use super::brute_force::find_word;
use super::random::{self, Grammar};
use super::{options, pooled, read, seeds, ticking};
use crate::certificate::first_flaw;
use crate::check::Checker;
use crate::check::emptiness::Manner;
use crate::engine::Finding;
use crate::{Answer, RunOptions};
use fastrand::Rng;

/// Every case gets an answer from the core, and every `no` withstands brute force and the certificate checker.
fn is_decided(grammar: Grammar, cases: u64) {
    is_decided_on(|rng| grammar.document(rng), cases);
}

pub fn is_decided_on(source: impl Fn(&mut Rng) -> String, cases: u64) {
    let mut counts = [0, 0];
    for mut rng in seeds(cases) {
        let source = source(&mut rng);
        let document = read(&source);
        let report = document.run(0, &RunOptions { certify: true, ..options(60.0, false) }, ticking()).unwrap();
        assert!(report.answer != Answer::Unknown && report.decidable, "{source}\n{report:?}");
        assert!(!report.notes.iter().any(|note| note.contains("replay")), "{source}\n{report:?}");
        if report.answer == Answer::No {
            assert_eq!(report.certificate.as_ref().unwrap().verified, Some(true), "{source}\n{report:?}");
            let word = find_word(&document, &document.checks[0].sought(), 256, &mut rng);
            assert!(word.is_none(), "{source}\n{report:?}\n{word:?}");
        }
        counts[usize::from(report.answer == Answer::Yes)] += 1;
    }
    println!("{} no, {} yes", counts[0], counts[1]);
    assert!(counts[0] * 10 > counts[1] && counts[1] > 0, "the cases are too one-sided: {counts:?}");
}

#[test]
fn propositional_formulas_are_decided() {
    is_decided(random::PROPOSITIONAL, 600);
}

#[test]
fn monodic_sentences_are_decided() {
    is_decided(random::MONODIC, 500);
}

#[test]
fn finite_control_with_equality_is_decided() {
    is_decided(random::FINITE_CONTROL, 400);
}

#[test]
fn finite_control_with_relational_letters_is_decided() {
    is_decided(random::RELATIONAL_LETTERS, 300);
}

#[test]
fn monodic_sentences_with_relational_letters_are_decided() {
    is_decided(random::MONODIC_WITH_LINKS, 300);
}

#[test]
fn enumerated_sorts_are_decided() {
    is_decided(random::ENUMERATED, 200);
}

fn agree(engine: &str, grammar: Grammar, smt: bool, cases: u64, expected: &[Answer]) {
    agree_on(engine, |rng| grammar.document(rng), smt, cases, expected);
}

/// Runs `engine` without the others. Each of the `expected` answers must be common, and come from that engine.
pub fn agree_on(engine: &str, source: impl Fn(&mut Rng) -> String, smt: bool, cases: u64, expected: &[Answer]) {
    let mut answers = Vec::new();
    for mut rng in seeds(cases) {
        let source = source(&mut rng);
        let (document, options) =
            (read(&source), RunOptions { bound: smt.then_some(5), ..options(if smt { 2.0 } else { 0.2 }, smt) });
        let host = if smt { pooled() } else { ticking() };
        let mut checker = Checker::new(&document, &document.checks[0], &options, host);
        let (language, budget) = (document.checks[0].sought(), checker.budget.clone());
        let prepared = checker.prepare(&language, &super::unlimited()).unwrap();
        let manner = Manner { engines: &[engine.into()], ..Manner::default() };
        let Ok(search) = checker.search_steps(&language, &prepared, &budget, manner) else { continue };
        assert!(search.faults.is_empty(), "{source}");
        match search.finding {
            Finding::Word(_) => answers.push(Answer::Yes),
            Finding::Empty(certificate) => {
                let word = find_word(&document, &language, 256, &mut rng);
                assert!(word.is_none(), "{source}\n{}\n{word:?}", search.engine);
                let obligations = prepared.obligations(&mut checker.store, &certificate, checker.axioms).unwrap();
                let flaw = first_flaw(&mut checker.store, &obligations, &super::unlimited().part(60.0));
                assert_eq!(flaw, Ok(None), "{source}");
                answers.push(Answer::No);
            }
            Finding::Unknown(_) => {}
        }
    }
    for answer in expected {
        let count = answers.iter().filter(|own| *own == answer).count();
        println!("{count} {answer}");
        assert!(count as u64 * 30 > cases, "only {count} of {cases} cases are answered `{answer}`");
    }
}

pub const BOTH: &[Answer] = &[Answer::Yes, Answer::No];

#[test]
fn bmc_and_pdr() {
    agree("bmc", random::PROPOSITIONAL, false, 100, &[Answer::Yes]);
    agree("pdr", random::PROPOSITIONAL, false, 300, BOTH);
}

#[test]
fn type_abstraction() {
    agree("types", random::MONODIC, false, 500, BOTH);
    agree("types", random::MONODIC_WITH_LINKS, false, 300, BOTH);
    agree("types", random::GENERAL, false, 300, BOTH);
}

#[test]
fn first_order_letters() {
    agree("cegar", random::FINITE_CONTROL, false, 400, BOTH);
    agree("cegar", random::RELATIONAL_LETTERS, false, 300, BOTH);
    agree("cegar", random::MONODIC, false, 200, &[Answer::No]);
}

#[test]
fn finite_models() {
    agree("finite-models", random::GENERAL, false, 60, &[Answer::Yes]);
}

#[test]
fn followed_elements() {
    agree("witnesses", random::MONODIC, false, 400, &[Answer::No]);
    agree("witnesses", random::GENERAL, false, 400, &[Answer::No]);
}

#[test]
fn quantified_invariants() {
    agree("quantified", random::GENERAL, false, 200, BOTH);
    agree("epr-bmc", random::GENERAL, false, 100, &[Answer::Yes]);
}

/// The lemma is as random as the claim, so it is often false.
#[test]
fn claims_about_systems() {
    let source = |rng: &mut Rng| {
        let atoms = &["s", "m(one)", "m(two)", "exists x . m(x)", "forall x . m(x) | x = one"];
        let [lemma, claim] =
            [(); 2].map(|()| Grammar { atoms, ..random::PROPOSITIONAL }.formula(rng, 2, &[], true, false));
        let system = random::system(rng, &format!("lemma {lemma}"));
        format!("sort D  rigid const one, two: D  pred p\n{system}\ncheck invariant(A, {claim})")
    };
    agree_on("induction", source, false, 200, &[Answer::No]);
    agree_on("quantified", source, false, 200, BOTH);
}

#[test]
fn unrolling_on_z3() {
    agree("unrolling", random::ARITHMETIC, true, 80, BOTH);
    agree("unrolling", random::GENERAL, true, 60, &[Answer::Yes]);
}

#[test]
fn induction_on_z3() {
    agree("k-induction", random::ARITHMETIC, true, 80, &[Answer::No]);
}

#[test]
fn horn_clauses_on_z3() {
    agree("chc", random::ARITHMETIC, true, 60, &[Answer::No]);
    agree("chc", random::GENERAL, true, 60, &[Answer::No]);
}

#[test]
fn guessed_invariants_on_z3() {
    agree("houdini", random::ARITHMETIC, true, 60, &[Answer::No]);
}

#[test]
fn polyhedra() {
    agree("polyhedra", random::ARITHMETIC, true, 60, &[Answer::No]);
}

#[test]
fn random_runs() {
    agree("simulation", random::ARITHMETIC, true, 40, &[Answer::Yes]);
}

#[test]
fn accelerated_loops() {
    agree("acceleration", random::ARITHMETIC, true, 60, &[]);
}
