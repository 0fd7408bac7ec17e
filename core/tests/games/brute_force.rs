//! The winner of a random game is the one that trying all moves finds.

use super::random::{Letter, Table, formula, language, memberships};
use super::{minimal, reports, seeds, show, solve};
use foltl_core::{Answer, Format};
use std::collections::HashMap;

const ORDERS: [(&str, bool); 2] = [("", false), ("first system", true)];

/// The environment sets bit 0.
fn forces(system_first: bool, good: impl Fn(Letter) -> bool) -> bool {
    if system_first {
        [0, 2].into_iter().any(|output| good(output) && good(output + 1))
    } else {
        [0, 1].into_iter().all(|input| good(input) || good(input + 2))
    }
}

fn wins_a_short_word(words: &HashMap<Vec<Letter>, bool>, so_far: &[Letter], system_first: bool) -> bool {
    forces(system_first, |letter| {
        let word = [so_far, &[letter]].concat();
        words.get(&word).is_some_and(|&is_in| is_in || wins_a_short_word(words, &word, system_first))
    })
}

/// The states from which the system can enter a `goal`.
fn attractor(table: &Table, goal: &[bool], system_first: bool) -> Vec<bool> {
    (0..=goal.len()).fold(vec![false; goal.len()], |wins, _| {
        let is_good = |to: Option<usize>| to.is_some_and(|to| goal[to] || wins[to]);
        table.next.iter().map(|next| forces(system_first, |letter| is_good(next[letter]))).collect()
    })
}

fn table(declarations: &str, language: &str) -> Table {
    Table::of_hoa(&show(&format!("{declarations}\nautomaton it = {language}"), minimal("it"), Format::Hoa).unwrap())
}

#[test]
fn on_finite_words() {
    let mut wins = [0; 2];
    for mut rng in seeds(150) {
        let (declarations, language) = language(&mut rng);
        let (words, table) = (memberships(&declarations, &language, 3), table(&declarations, &language));
        for (order, system_first) in ORDERS {
            let is_realizable = solve(&declarations, &language, order).answer == Answer::Yes;
            assert!(
                is_realizable || !wins_a_short_word(&words, &[], system_first),
                "{declarations} {language} {order}"
            );
            assert_eq!(
                is_realizable,
                attractor(&table, &table.accepting, system_first)[0],
                "{declarations} {language} {order}"
            );
            wins[usize::from(is_realizable)] += 1;
        }
    }
    assert!(wins.iter().all(|&count| count > 50), "{wins:?}");
}

#[test]
fn on_infinite_words() {
    let mut wins = [0; 2];
    for mut rng in seeds(150) {
        let [safe, goal, other] = [3, 3, 1].map(|depth| formula(&mut rng, depth, false));
        let table = table("pred a, b", &format!("G {safe} & F {goal} & F ({other} | b)"));
        for (order, system_first) in ORDERS {
            let stays = (0..=table.next.len()).fold(table.accepting.clone(), |stays, _| {
                let keeps = |(next, &so_far): (&[Option<usize>; 4], &bool)| {
                    so_far && forces(system_first, |letter| next[letter].is_some_and(|to| stays[to]))
                };
                table.next.iter().zip(&stays).map(keeps).collect()
            });
            let source = format!(
                "words infinite  pred a, b  input a  check realizable(G {safe} & F {goal} & F ({other} | b)) {order}"
            );
            let report = reports(&source).remove(0);
            assert!(report.strategy.is_some(), "{source}\n{report:#?}");
            assert_eq!(report.answer == Answer::Yes, attractor(&table, &stays, system_first)[0], "{source}");
            wins[usize::from(report.answer == Answer::Yes)] += 1;
        }
    }
    assert!(wins.iter().all(|&count| count > 20), "{wins:?}");
}

/// The same game through the other methods: its propositions become sentences that their owners can make true or false.
#[test]
fn over_theories() {
    for (index, mut rng) in seeds(30).enumerate() {
        let plain = format!("X true & {}", formula(&mut rng, 3, true));
        let theories = [
            "const i, k: Int  input i  formula a = i > 0  formula b = k mod 2 = 0",
            "sort D  pred p(D), q(D)  input p  formula a = exists x . p(x)  formula b = forall x . q(x)",
            "sort M = {m1, m2, m3}  const i, k: M  input i  formula a = i = m3  formula b = k != m2",
        ];
        let order = ORDERS[index % 2].0;
        for declarations in theories {
            assert_eq!(
                solve(declarations, &plain, order).answer,
                solve("pred a, b  input a", &plain, order).answer,
                "{plain}"
            );
        }
    }
}
