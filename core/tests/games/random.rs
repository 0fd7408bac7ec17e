//! Random languages over `a` and `b`, and which short words the direct semantics puts in them.

use super::reports;
use fastrand::Rng;
use foltl_core::Answer;
use std::collections::HashMap;

/// Bit 0 is `a`, and bit 1 is `b`.
pub type Letter = usize;

pub fn formula(rng: &mut Rng, depth: usize, has_future: bool) -> String {
    if depth == 0 || rng.usize(..7) == 0 {
        return ["a", "b", "!a", "!b", "(a <-> b)"][rng.usize(..5)].into();
    }
    let unary = ["!", "Y", "Z", "O", "H", "O[1,2]", "X", "wX", "X", "wX", "F", "G", "G", "F[1,2]", "G[0,4]"];
    let binary = ["&", "|", "->", "<->", "S", "T", "&", "U", "R", "W", "M"];
    let (unary, binary) = if has_future { (&unary[..], &binary[..]) } else { (&unary[..6], &binary[..7]) };
    let left = formula(rng, depth - 1, has_future);
    if rng.bool() {
        format!("({} {left})", unary[rng.usize(..unary.len())])
    } else {
        format!("({left} {} {})", binary[rng.usize(..binary.len())], formula(rng, depth - 1, has_future))
    }
}

/// The declarations, with a nondeterministic automaton, and a language.
pub fn language(rng: &mut Rng) -> (String, String) {
    let mut edges = String::new();
    for _ in 0..rng.usize(2..6) {
        edges += &format!("  edge l{} -> l{}: {}", rng.usize(..3), rng.usize(..3), formula(rng, 0, false));
    }
    let declarations = format!("pred a, b\ninput a\nautomaton own {{ start l0  final l{} {edges} }}", rng.usize(..3));
    let [one, other] = [(); 2].map(|()| formula(rng, 2, true));
    let language = match rng.usize(..14) {
        0 => format!("atend({})", formula(rng, 3, true)),
        1 => format!("atend({})", formula(rng, 4, false)),
        2 => format!("concat({one}, {other})"),
        3 => format!("inter(star({one}), {other})"),
        4 => format!("union(own, {one})"),
        5 => format!("inter(complement(own), {one})"),
        6..=8 => format!("X true & {one} & G {other}"),
        _ => formula(rng, 4, true),
    };
    (declarations, language)
}

/// All words of up to `length` letters, the empty one too, and whether each is in the language.
pub fn memberships(declarations: &str, language: &str, length: usize) -> HashMap<Vec<Letter>, bool> {
    let (mut words, mut done) = (vec![Vec::new()], 0);
    while let Some(word) = words.get(done).filter(|word| word.len() < length).cloned() {
        words.extend((0..4).map(|letter| [&word[..], &[letter]].concat()));
        done += 1;
    }
    let mut source = format!("{declarations}\nautomaton asked = {language}\n");
    for (index, word) in words.iter().enumerate() {
        let steps: String = word.iter().map(|&letter| ["step ", "step a ", "step b ", "step a, b "][letter]).collect();
        source += &format!("word w{index} {{ {steps} }}  check accepts(asked, w{index})\n");
    }
    let answers = reports(&source).into_iter().map(|report| {
        assert_ne!(report.answer, Answer::Unknown, "{report:?}");
        report.answer == Answer::Yes
    });
    words.into_iter().zip(answers).collect()
}

/// A minimal automaton over `a` and `b`, from its text in HOA. `None` is the rejecting sink.
pub struct Table {
    pub accepting: Vec<bool>,
    pub next: Vec<[Option<usize>; 4]>,
}

impl Table {
    pub fn of_hoa(text: &str) -> Table {
        let names: Vec<&str> = text.lines().find(|line| line.starts_with("AP:")).unwrap().split(' ').skip(2).collect();
        let mut table = Table { accepting: Vec::new(), next: Vec::new() };
        for line in text.lines() {
            if line.starts_with("State:") {
                table.accepting.push(line.ends_with("{0}"));
                table.next.push([None; 4]);
            } else if let Some((label, to)) = line.strip_prefix('[').and_then(|rest| rest.split_once("] ")) {
                for (letter, next) in table.next.last_mut().unwrap().iter_mut().enumerate() {
                    let values: Vec<bool> =
                        names.iter().map(|&name| letter & (if name == "\"a\"" { 1 } else { 2 }) != 0).collect();
                    if holds(&mut label.chars().filter(|&c| c != ' ').peekable(), &values) {
                        assert_eq!(next.replace(to.parse().unwrap()), None, "two edges overlap in {text}");
                    }
                }
            }
        }
        table
    }

    pub fn accepts(&self, word: &[Letter]) -> bool {
        word.iter().try_fold(0, |state, &letter| self.next[state][letter]).is_some_and(|state| self.accepting[state])
    }
}

/// A label has no `&` beside a `|` without parentheses.
fn holds(label: &mut std::iter::Peekable<impl Iterator<Item = char>>, values: &[bool]) -> bool {
    let (mut value, mut connective) = (true, '&');
    loop {
        let mut is_negated = false;
        while label.next_if_eq(&'!').is_some() {
            is_negated = !is_negated;
        }
        let operand = match label.next().unwrap() {
            '(' => holds(label, values),
            truth @ ('t' | 'f') => truth == 't',
            digit => values[digit.to_digit(10).unwrap() as usize],
        } != is_negated;
        value = if connective == '&' { value && operand } else { value || operand };
        match label.next() {
            None | Some(')') => return value,
            Some(next) => connective = next,
        }
    }
}
