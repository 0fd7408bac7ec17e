//! The checker accepts what the engines prove, and rejects it once it is damaged.

use super::{options, read, ticking, unlimited};
use crate::automaton::has_successor;
use crate::certificate::{Certificate, Existence, Extension, Flaw, Move, Obligation, Proof, Shoal, first_flaw};
use crate::check::Checker;
use crate::check::emptiness::Manner;
use crate::engine::Finding;
use crate::logic::{Expr, Op, Store};
use crate::model::Language;

fn flaw(store: &mut Store, obligations: Result<Vec<Obligation>, Flaw>) -> Option<Flaw> {
    obligations.map_or_else(Some, |obligations| first_flaw(store, &obligations, &unlimited()).unwrap())
}

/// The flaw in what `damage` makes of the certificate that `engines` give, which itself must have none.
fn flaw_after(source: &str, engines: &[&str], damage: impl Fn(&mut Store, &mut Certificate)) -> Flaw {
    let (document, options) = (read(source), options(600.0, true));
    let mut checker = Checker::new(&document, &document.checks[0], &options, ticking());
    let (language, engines) = (document.checks[0].sought(), Vec::from_iter(engines.iter().map(|it| it.to_string())));
    let prepared = checker.prepare(&language, &unlimited()).unwrap();
    let search =
        checker.look_for_word(&language, &prepared, &unlimited(), Manner { engines: &engines, ..Manner::default() });
    let Finding::Empty(mut certificate) = search.unwrap().finding else { panic!("no proof for {source}") };
    let (store, axioms) = (&mut checker.store, checker.axioms);
    let obligations = prepared.obligations(store, &certificate, axioms);
    assert_eq!(flaw(store, obligations), None);
    damage(store, &mut certificate);
    let obligations = prepared.obligations(store, &certificate, axioms);
    flaw(store, obligations).expect("the damage is found")
}

const TOGGLE: &str = "p & G (p <-> X !p | wX false & p) & G (q -> !p & Y Y p) & F q";
const COUNTER: &str = "x = 0 & G wnext(x) = x + 1 & F x < 0";
const CHASE: &str = "(exists x . a(x)) & G (forall x . a(x) -> F b(x)) & G (forall x . b(x) -> X a(x))";

#[test]
fn an_invariant_must_hold_initially() {
    let flaw = flaw_after(TOGGLE, &["pdr"], |_, it| it.proof = Proof::Invariant(Expr::FALSE));
    assert_eq!(flaw, "an initial state is outside the invariant");
}

#[test]
fn an_invariant_must_exclude_acceptance() {
    let flaw = flaw_after(COUNTER, &["chc"], |_, it| it.proof = Proof::Invariant(Expr::TRUE));
    assert_eq!(flaw, "a step from the invariant reaches an accepting state");
}

#[test]
fn an_invariant_must_speak_of_one_state() {
    let primed = |store: &mut Store, it: &mut Certificate| *it = it.map(|formula| store.primed(formula));
    assert_eq!(flaw_after(TOGGLE, &["pdr"], primed), "the invariant is no sentence about one state");
}

#[test]
fn a_set_of_abstract_states_must_be_closed() {
    let first_only = |store: &mut Store, it: &mut Certificate| *it = it.map(|states| store.operands(Op::Or, states)[0]);
    assert_eq!(flaw_after(CHASE, &["types"], first_only), "a step leaves the invariant");
}

#[test]
fn a_lemma_must_be_proved() {
    assert_eq!(flaw_after(COUNTER, &["chc"], |_, it| it.lemmas.push(Expr::FALSE)), "a lemma fails in an initial state");
}

#[test]
fn a_conflict_must_be_unsatisfiable() {
    let source =
        "sort D  pred a(D)  check sat((forall x, y . a(x) & (a(y) -> x = y)) & X (exists x, y . a(x) & !a(y)))";
    let flaw = flaw_after(source, &["cegar"], |_, it| {
        let Some(Extension::Conflict(uses)) = it.extensions.last_mut() else { panic!("{it:?}") };
        uses[0].sentence = Expr::TRUE;
    });
    assert_eq!(flaw, "the letters of a conflict can occur together");
}

#[test]
fn an_invariant_over_witnesses_needs_their_rules_and_they_must_be_new() {
    assert_eq!(
        flaw_after(CHASE, &["witnesses"], |_, it| it.extensions.clear()),
        "an initial state is outside the invariant"
    );
    let twice = flaw_after(CHASE, &["witnesses"], |_, it| it.extensions.push(it.extensions[0].clone()));
    assert_eq!(twice, "an auxiliary symbol is not new, or is of the wrong kind");
}

#[test]
fn an_unrolling_must_really_die_out() {
    let source = "x = 0 & G next(x) = x + 1 & G x != 5";
    assert_eq!(flaw_after(source, &["unrolling"], |_, it| it.proof = Proof::DiesOut(3)), "such a path exists");
}

#[test]
fn an_induction_must_be_deep_enough() {
    let source = "automaton a { const x, y, z: Int  init x <= 0 & y <= 0 & z <= 0  trans x' = y & y' = z & z' = x  accept x = 1 }  check sat(a)";
    let flaw = flaw_after(source, &["k-induction"], |_, it| {
        assert!(matches!(it.proof, Proof::Induction(3)), "{it:?}");
        it.proof = Proof::Induction(2);
    });
    assert_eq!(flaw, "such a path exists");
}

#[test]
fn the_empty_word_must_be_rejected() {
    let document = read("automaton a { pred s  trans false }");
    let Language::Written(written) = &*document.named["a"].language else { unreachable!() };
    let mut store = document.store.clone();
    let obligations = Certificate::from(Proof::DiesOut(1)).obligations(&mut store, &written.automaton, Expr::TRUE);
    assert_eq!(flaw(&mut store, obligations), Some("the empty word is accepted"));
}

#[test]
fn a_strategy_must_give_a_successor_and_may_set_only_the_next_state() {
    let document = read("pred p  automaton a { pred s, t  trans (s' <-> p) & (t' <-> !s') }");
    let Language::Written(written) = &*document.named["a"].language else { unreachable!() };
    let mut store = document.store.clone();
    let sound = has_successor(&mut store, &written.automaton, &unlimited()).unwrap();
    let mut flaw_of = |damage: &dyn Fn(&mut Vec<Move>)| {
        let mut exists: Existence = sound.clone();
        damage(&mut exists.strategy);
        let obligation = exists.obligation(&mut store, "no successor");
        flaw(&mut store, obligation.map(|obligation| vec![obligation]))
    };
    let sets_the_letter = Move::Define { slot: document.symbols[0].now(), params: Vec::new(), value: Expr::TRUE };
    let circular = Some("the strategy chooses a value that is not its to choose");
    assert_eq!(flaw_of(&|_| {}), None);
    assert_eq!(flaw_of(&|moves| _ = moves.pop()), Some("no successor"));
    assert_eq!(flaw_of(&|moves| moves.push(moves[0].clone())), circular);
    assert_eq!(flaw_of(&|moves| moves.insert(0, sets_the_letter.clone())), circular);
}

#[test]
fn a_ranking_must_cover_every_run_and_count_on_real_justice() {
    let source = "words infinite check sat(G F p & F G !p)";
    let damaged = |damage: fn(&mut Store, &mut Vec<Shoal>)| {
        flaw_after(source, &["rlive"], |store, it| {
            let Proof::Shoals(shoals) = &mut it.proof else { panic!("{it:?}") };
            damage(store, shoals)
        })
    };
    assert_eq!(damaged(|_, shoals| _ = shoals.pop()), "a first step leads outside the ranking");
    assert_eq!(damaged(|_, shoals| shoals.reverse()), "a step rises in the ranking, or is fair without sinking");
    let flaw = damaged(|store, shoals| shoals[0].justice = store.not(shoals[0].states));
    assert_eq!(flaw, "it counts on something that need not recur");
}

#[test]
fn a_proof_about_rounds_needs_its_rounds() {
    let source =
        "words infinite check sat(G (forall x . a(x) -> F b(x)) & G F (exists x . a(x)) & F G forall x . !b(x))";
    assert_eq!(flaw_after(source, &["k-liveness"], |_, it| it.rounds = None), "the proof is about finite words");
    let flaw = flaw_after(source, &["k-liveness"], |_, it| it.proof = Proof::Invariant(Expr::TRUE));
    assert_eq!(flaw, "a step from the invariant reaches an accepting state");
}
