//! A strategy's circuit, run on every short sequence of its opponent's moves, wins.

use super::random::{Letter, Table, language};
use super::{minimal, seeds, show};
use foltl_core::{Format, Subject};

struct Circuit {
    nexts: Vec<usize>,
    outputs: Vec<usize>,
    gates: Vec<Vec<usize>>,
}

impl Circuit {
    /// It has one input.
    fn read(text: &str) -> Circuit {
        let mut lines =
            text.lines().map(|line| line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<usize>>());
        let [_, 1, latches, outputs, gates] = lines.next().unwrap()[..] else { panic!("{text}") };
        let nexts = lines.by_ref().skip(1).take(latches).map(|line| line[1]).collect();
        if latches == 0 {
            lines.next();
        }
        let outputs = lines.by_ref().take(outputs).map(|line| line[0]).collect();
        Circuit { nexts, outputs, gates: lines.take(gates).collect() }
    }

    fn step(&self, latches: &[bool], input: bool) -> (Vec<bool>, Vec<bool>) {
        let mut values = [&[false, input], latches].concat();
        let value = |values: &[bool], literal: usize| values[literal / 2] != (literal % 2 == 1);
        for gate in &self.gates {
            assert_eq!(gate[0], 2 * values.len());
            values.push(value(&values, gate[1]) && value(&values, gate[2]));
        }
        [&self.nexts, &self.outputs].map(|literals| literals.iter().map(|&it| value(&values, it)).collect()).into()
    }
}

#[test]
fn a_circuit_wins_every_play() {
    for (index, mut rng) in seeds(120).enumerate() {
        let ((declarations, language), system_first) = (language(&mut rng), index % 2 == 0);
        let order = if system_first { "first system" } else { "" };
        let source = format!("{declarations}\nautomaton it = {language}\ncheck realizable(it) {order}");
        let table = Table::of_hoa(&show(&source, minimal("it"), Format::Hoa).unwrap());
        let text = show(&source, Subject::Strategy { check: 0 }, Format::Aiger).unwrap();
        let (circuit, is_system) = (Circuit::read(&text), text.contains("\no0 b\no1 end\n"));
        let mut plays: Vec<(Vec<Letter>, Vec<bool>)> = vec![(Vec::new(), vec![false; circuit.nexts.len()])];
        while let Some((word, latches)) = plays.pop() {
            let steps = [false, true].map(|input| circuit.step(&latches, input));
            assert!(is_system != system_first || steps[0].1[0] == steps[1].1[0], "it peeks: {source}");
            for (input, (next, outputs)) in steps.into_iter().enumerate() {
                let own = usize::from(outputs[0]);
                let word = [&word[..], &[if is_system { input + 2 * own } else { own + 2 * input }]].concat();
                if is_system && outputs[1] {
                    assert!(table.accepts(&word), "{source}\n{word:?}");
                } else if is_system {
                    assert!(word.len() <= table.next.len(), "it does not end: {source}");
                    plays.push((word, next));
                } else {
                    assert!(!table.accepts(&word), "{source}\n{word:?}");
                    plays.extend((word.len() < 6).then_some((word, next)));
                }
            }
        }
    }
}

#[test]
fn a_circuit_names_the_rows_of_a_scope_and_refuses_what_has_no_signals() {
    let circuit = |source: &str| show(source, Subject::Strategy { check: 0 }, Format::Aiger);
    let game = "sort D  pred p(D), q(D)  input p  check realizable(G forall x . q(x) <-> p(x))";
    let text = circuit(&format!("{game}  scope D = 2")).unwrap();
    assert!(text.contains("i0 p(d1)\ni1 p(d2)\no0 q(d1)\no1 q(d2)\no2 end\n"), "{text}");
    assert!(circuit(game).unwrap_err().contains("`scope`"));
    assert!(circuit("const i, k: Int  input i  check realizable(k > i)").unwrap_err().contains("numbers"));
}
