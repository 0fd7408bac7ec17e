//! The words that start a line, and the operators in words. Each is an ordinary name wherever a name can stand.

use crate::logic::{Op, Temporal};

pub const STATEMENTS: &[&str] = &[
    "sort",
    "scope",
    "pred",
    "const",
    "fun",
    "rigid",
    "clock",
    "input",
    "axiom",
    "formula",
    "automaton",
    "word",
    "words",
    "check",
    "exercise",
];
pub const AUTOMATON_LINES: &[&str] =
    &["pred", "const", "fun", "rigid", "init", "trans", "accept", "recur", "start", "final", "edge", "action", "lemma"];
pub const ACTION_LINES: &[&str] = &["require"];
pub const WORD_LINES: &[&str] = &["domain", "rigid", "step", "loop"];

pub const PREFIX_WORDS: [(&str, Op); 6] = [
    ("not", Op::Not),
    ("always", Op::Temporal(Temporal::Always)),
    ("eventually", Op::Temporal(Temporal::Eventually)),
    ("next", Op::Temporal(Temporal::Next)),
    ("once", Op::Temporal(Temporal::Once)),
    ("historically", Op::Temporal(Temporal::Historically)),
];

pub const INFIX_WORDS: [(&str, Op); 7] = [
    ("and", Op::And),
    ("or", Op::Or),
    ("implies", Op::Implies),
    ("iff", Op::Iff),
    ("until", Op::Temporal(Temporal::Until)),
    ("release", Op::Temporal(Temporal::Release)),
    ("since", Op::Temporal(Temporal::Since)),
];

pub fn prefix_word(word: &str) -> Option<Op> {
    operator_in(&PREFIX_WORDS, word)
}

pub fn infix_word(word: &str) -> Option<Op> {
    operator_in(&INFIX_WORDS, word)
}

/// `word` may be in lower or in upper case, but `Release` is a name.
fn operator_in(table: &[(&str, Op)], word: &str) -> Option<Op> {
    let &(lower, op) = table.iter().find(|(lower, _)| lower.eq_ignore_ascii_case(word))?;
    (word == lower || word.bytes().all(|letter| letter.is_ascii_uppercase())).then_some(op)
}
