//! The checker rejects a strategy with any one kind of fault.

use super::super::Checker;
use crate::logic::{Expr, Store};
use crate::model::{Plan, Sizes, Strategy, Transition};
use crate::{Document, Host, Player, ReadOptions, RunOptions};
use std::rc::Rc;

struct Timeless;

impl Host for Timeless {
    fn seconds(&self) -> f64 {
        0.0
    }
}

/// Given the input `a` and the output `b`.
type Edges = fn(&mut Store, Expr, Expr) -> Vec<(usize, usize, Expr)>;

/// The last location is the settled one.
fn flaw(check: &str, player: Player, edges: Edges) -> Option<&'static str> {
    let document = Document::read(&format!("pred a, b  input a  check {check}"), &ReadOptions::default()).unwrap();
    let options = RunOptions::default();
    let mut checker = Checker::new(&document, &document.checks[0], &options, Rc::new(Timeless));
    let game = document.game(&mut checker.store, &document.checks[0]);
    let [a, b] = [0, 1].map(|index| checker.store.nullary(document.symbols[index].now()));
    let transitions: Vec<_> =
        edges(&mut checker.store, a, b).into_iter().map(|(from, to, guard)| Transition { from, to, guard }).collect();
    let (settled, known) = (vec![player == Player::Environment, true], vec![Expr::TRUE; 2]);
    let plan = Plan { sizes: vec![Sizes::default()], settled, known, transitions, commits: true, ..Plan::default() };
    let budget = checker.budget.clone();
    checker.flaw_in(&game, &Strategy { player, plans: vec![plan] }, &budget).unwrap()
}

#[test]
fn a_faulty_strategy_is_rejected() {
    use Player::{Environment, System};
    let (copy, blind) = ("realizable(a <-> b)", "realizable(a <-> b) first system");
    assert_eq!(flaw(copy, System, |store, a, b| vec![(0, 1, store.iff(a, b))]), None);
    assert_eq!(flaw(copy, System, |_, _, b| vec![(0, 1, b)]), Some("it loses a play"));
    assert_eq!(
        flaw(copy, System, |store, a, b| vec![(0, 1, store.and([a, b]))]),
        Some("it has no answer to some move")
    );
    assert_eq!(
        flaw(blind, System, |store, a, b| vec![(0, 1, store.iff(a, b))]),
        Some("it has no move that covers every answer")
    );
    assert_eq!(
        flaw(blind, System, |store, a, b| vec![(0, 1, store.or([a, b]))]),
        Some("its move depends on the answer")
    );
    let waits = |store: &mut Store, a, _| vec![(0, 0, store.not(a)), (0, 1, a)];
    assert_eq!(flaw("realizable(F a)", System, waits), Some("a play can go round without progress"));
    assert_eq!(
        flaw("realizable(F a)", Environment, |store, a, _| vec![(0, 1, store.not(a)), (1, 1, store.not(a))]),
        None
    );
    assert_eq!(
        flaw("realizable(F a)", Environment, |store, a, _| vec![(0, 1, store.not(a)), (1, 1, a)]),
        Some("it loses a play")
    );
}
