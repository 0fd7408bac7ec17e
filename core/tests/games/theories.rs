//! Games over domains, numbers, rigid symbols and axioms. Each strategy is pasted back and verified.

use super::{reports, solve};
use foltl_core::Answer::{self, No, Unknown, Yes};

fn all(declarations: &str, games: &[(&str, &str, Answer)]) {
    for &(language, order, answer) in games {
        assert_eq!(solve(declarations, language, order).answer, answer, "{language} {order}");
    }
}

#[test]
fn the_environment_chooses_among_all_domains() {
    let two = "(exists x, y . x != y)";
    all(
        "sort D  pred p(D), q(D)  const c, d: D  input p, c",
        &[
            ("G forall x . q(x) <-> p(x)", "", Yes),
            ("G forall x . q(x) <-> p(x)", "first system", No),
            ("X G forall x . p(x) -> q(x)", "first system", Yes),
            ("(exists x . q(x)) & (exists x . !q(x))", "", No),
            ("!(exists x, y, z . distinct(x, y, z))", "", No),
            (&format!("{two} -> (exists x . q(x)) & (exists x . !q(x))"), "first system", Yes),
            (&format!("{two} <-> X true"), "", Yes),
            ("d = c", "", Yes),
            ("d = c", "first system", No),
            // It takes a domain of four to leave the system no room.
            ("(exists x, y . x != y & p(x) & p(y)) -> !(exists x, y . x != y & !p(x) & !p(y))", "", No),
        ],
    );
}

#[test]
fn a_scope_decides_what_is_not_finite_control() {
    let declarations = "sort D  pred p(D), q(D), r(D, D)  input p";
    let served = "X true & (forall x . p(x) -> F q(x)) & G forall x, y . q(x) & q(y) -> x = y";
    all(
        &format!("{declarations}  scope D = 3"),
        &[
            (served, "", Yes),
            (&format!("{served} & wX wX false"), "", No),
            ("G forall x, y . r(x, y) <-> p(x) & !p(y)", "", Yes),
        ],
    );
    all(declarations, &[(&format!("{served} & wX wX false"), "", No)]);
    let report = reports(&format!("{declarations}  check realizable({served})")).remove(0);
    assert!(report.answer == Unknown && !report.decidable && report.reason.unwrap().contains("`scope`"));
}

#[test]
fn a_rigid_symbol_is_set_with_the_first_move() {
    all(
        "pred a, b  rigid pred e, s  input a, e",
        &[
            ("X (b <-> e)", "first system", Yes),
            ("b <-> e", "first system", No),
            ("X (s <-> Y a)", "", Yes),
            ("X (s <-> a)", "", No),
            ("s <-> e", "first system", No),
        ],
    );
    all("sort M = {m1, m2, m3}  rigid const e: M  const k: M  input e", &[("X k = e", "first system", Yes)]);
    all("rigid const e, s: Int  const i: Int  input e, i", &[("X s > e", "", Yes), ("X s > i", "", No)]);
}

#[test]
fn axioms_bind_both_players() {
    all("pred a, c, b  input a, c  axiom !(a & c)", &[("(a -> b) & (c -> !b)", "", Yes)]);
    all("pred a, b  input a  axiom b -> a", &[("F b", "", No)]);
    all("pred a, b  rigid pred e  input a, e  axiom e -> a", &[("e -> X a", "", Yes), ("X a", "", No)]);
    all("const i, k: Int  input i  axiom 0 <= i & i < 5", &[("X true & G k > i", "first system", Yes)]);
    let report = reports("pred a  input a  axiom a & !a  check realizable(true)").remove(0);
    assert_eq!((report.answer, report.strategy), (No, None));
}

#[test]
fn numbers_may_be_remembered() {
    all(
        "const i, k: Int  input i",
        &[
            ("X X k = prev(i) + prev(k)", "first system", Yes),
            ("next(k) = i + next(i)", "", Yes),
            ("next(k) = i + next(i)", "first system", No),
            ("next(k) = prev(i) | X next(k) = prev(i)", "first system", Yes),
            ("exists n: Int . k = 2 * n & n > i", "", Yes),
            ("k = 0 & G wnext(k) = k + 1 & F k = i", "", No),
        ],
    );
    let tank = "pred fill, leak  input leak
        automaton tank { const level: Int  init level = 0
          trans level' = level + ite(fill, 2, 0) - ite(leak, 1, 0)  accept level >= 3 }
        automaton drain { const level: Int  init level = 0
          trans level' = level + ite(fill, 1, 0) - ite(leak, 1, 0)  trans level' >= 0 & level' <= 3  accept level = 3 }";
    all(tank, &[("tank", "", Yes), ("inter(tank, wX wX false)", "", No), ("drain", "", No)]);
}

#[test]
fn what_is_beyond_the_methods_is_unknown_with_its_cause() {
    for (source, cause) in [
        ("fun f(Int): Int  const i: Int  input i  check realizable(f(i) > 0)", "infinitely many numbers"),
        ("pred p  automaton a { const n: Int  trans n' > n }  check realizable(a)", "deterministic"),
        ("clock t  pred p  check realizable(F[1,2] p)", "clock"),
    ] {
        let report = reports(source).remove(0);
        assert!(report.reason.as_ref().is_some_and(|reason| reason.contains(cause)), "{report:#?}");
    }
}

#[test]
fn infinite_games_have_theories_too() {
    for (game, answer) in [
        ("const i, k: Int  input i  check realizable(G k > i & F k = 7)", No),
        ("const i, k: Int  input i  check realizable(G k > wprev(k) & F k > prev(i)) first system", Yes),
        ("const k: Int  check realizable(G (k > wprev(k) & 0 <= k & k < 3))", No),
        ("sort D  pred p(D), q(D)  input p  check realizable(G ((exists x . q(x)) <-> Y forall x . p(x)))", Yes),
    ] {
        let report = reports(&format!("words infinite  {game}")).remove(0);
        assert!(report.answer == answer && report.strategy.is_some(), "{report:#?}");
    }
}

#[test]
fn an_irrational_move_is_not_blamed_on_the_version_of_z3() {
    let report = reports("const w: Real  pred a  input a  check realizable(w * w = 2)").remove(0);
    assert_eq!(report.answer, Unknown);
    assert!(!report.reason.unwrap().contains("version"));
}
