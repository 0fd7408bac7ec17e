//! What people write who come from other tools, and how it is written here.

use crate::{Diagnostic, Dialect, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Constant,
    Prefix,
    Infix,
    /// It starts a section of another tool's file.
    Heading,
}

pub struct Habit {
    /// Alternatives have spaces between them.
    pub spelling: &'static str,
    pub form: Form,
    /// What it is, and where.
    pub meaning: &'static str,
    advice: &'static str,
}

const fn habit(spelling: &'static str, form: Form, meaning: &'static str, advice: &'static str) -> Habit {
    Habit { spelling, form, meaning, advice }
}

const NO_PATHS: &str = "leave out `A` and ask `valid`, or leave out `E` and ask `sat`: a formula speaks of one word";

#[rustfmt::skip]
const HABITS: &[Habit] = {
    use Form::*;
    &[
        habit("tt true", Constant, "truth in other tools", "write `True`"),
        habit("ff false", Constant, "falsity in other tools", "write `False`"),
        habit("last Last LAST Tail", Constant, "the last step in LTLf2DFA, Lydia or aalta", "write `wX False`"),
        habit("end END", Constant, "the end of the word in Lydia", "write `wX False` for the last step"),
        habit("start START first FIRST", Constant, "the first step in other tools", "write `Z False`"),
        habit("N WN wnext WNEXT weaknext weak_next", Prefix, "the weak next of aalta and other tools", "write `wX φ`"),
        habit("WX wX", Prefix, "the weak next of LTLf2DFA", "write `wX φ`"),
        habit("WY wY wprev", Prefix, "the weak yesterday of LTLf2DFA and other tools", "write `Z φ`"),
        habit("after", Prefix, "Alloy's next", "write `X φ` or `wX φ`"),
        habit("before PREV PREVIOUS prev previous previously yesterday", Prefix, "yesterday in Alloy, MonPoly or other tools", "write `Y φ`"),
        habit("P", Prefix, "\"once\" in DejaVu and other tools", "write `O φ`"),
        habit("PAST_ALWAYS", Prefix, "MonPoly's \"historically\"", "write `H φ`"),
        habit("SOMETIMES sometimes sometime finally FINALLY", Prefix, "\"eventually\" in MonPoly or other tools", "write `F φ`"),
        habit("globally GLOBALLY", Prefix, "\"always\" in other tools", "write `G φ`"),
        habit("A E AG AF AX EG EF EX", Prefix, "a path operator of CTL, as in nuXmv", NO_PATHS),
        habit("FORALL Forall all", Prefix, "the universal quantifier of MonPoly or Alloy", "write `forall x . φ`"),
        habit("EXISTS Exists some", Prefix, "the existential quantifier of MonPoly or Alloy", "write `exists x . φ`"),
        habit("no", Prefix, "a quantifier of Alloy", "write `!exists x . φ`"),
        habit("one", Prefix, "a quantifier of Alloy", "write `exists! x . φ`"),
        habit("lone", Prefix, "a quantifier of Alloy", "write `(exists! x . φ) | !exists x . φ`"),
        habit("if case", Prefix, "a case distinction in other tools", "write `ite(φ, a, b)` or `φ -> ψ`"),
        habit("V releases", Infix, "\"release\" in nuXmv, aalta or Alloy", "write `φ R ψ`"),
        habit("triggered TRIGGER", Infix, "\"triggered\" in Alloy or MonPoly", "write `φ T ψ`"),
        habit("unless WU weakuntil weak_until", Infix, "the weak until of other tools", "write `φ W ψ`"),
        habit("xor XOR ^ ⊕", Infix, "the exclusive or of nuXmv and Spot", "write `!(φ <-> ψ)`"),
        habit("xnor EQUIV equiv", Infix, "equivalence in nuXmv or MonPoly", "write `φ <-> ψ`"),
        habit("THEN then", Infix, "implication in BLACK", "write `φ -> ψ`"),
        habit("else", Infix, "a case distinction in Alloy", "write `ite(φ, a, b)`"),
        habit("in ∈ \\in", Infix, "membership in Alloy and nuXmv", "write `P(x)`; `in` follows only a quantifier's variables"),
        habit("LTLSPEC CTLSPEC SPEC INVARSPEC", Heading, "a property of a nuXmv model", "write `check valid(φ)`, or `check implies(A, φ)` for an automaton"),
        habit("MODULE VAR IVAR ASSIGN DEFINE INIT TRANS", Heading, "a section of a nuXmv model", "write the model as an `automaton` with `init` and `trans` lines"),
        habit("sig", Heading, "a declaration of Alloy", "write `sort D`, and `pred P(D)` for a subset"),
        habit("fact", Heading, "a constraint of Alloy", "write `axiom φ` for what holds at every step"),
        habit("run assert", Heading, "a command of Alloy", "write `check sat(φ)` or `check valid(φ)`"),
    ]
};

/// `text` is a whole token.
pub fn foreign_word(text: &str) -> Option<&'static Habit> {
    HABITS.iter().find(|habit| habit.spelling.split(' ').any(|word| word == text))
}

impl Habit {
    pub fn refusal(&self, span: Span, written: &str, dialect: Dialect) -> Diagnostic {
        Diagnostic::new(span, format!("`{written}` is not read here: it is {}", self.meaning), self.advice(dialect))
    }

    pub fn advice(&self, dialect: Dialect) -> String {
        match dialect {
            Dialect::Spot => self.advice.replace("`X ", "`X[!] ").replace("`wX ", "`X "),
            _ => self.advice.into(),
        }
    }
}
