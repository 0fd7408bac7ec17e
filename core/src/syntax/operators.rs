//! Each dialect's operators, and how tightly they bind.

use super::keywords::{ACTION_LINES, infix_word};
use super::lexer::Token;
use super::parser::Parser;
use crate::Dialect;
use crate::logic::{Arith, Compare, Op, Temporal};

pub const QUANTIFIER: u8 = 0;
pub const UNARY: u8 = 7;
pub const MINUS: u8 = 11;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Infix {
    pub op: Op,
    pub level: u8,
    pub to_the_right: bool,
    /// `xor` is a negated `<->`.
    pub negated: bool,
}

/// Unary operators read from the front of the current token.
pub struct Prefixes {
    pub ops: Vec<Op>,
    /// In Spot's `GFa`, the name that follows them.
    pub rest: Option<String>,
}

impl Parser<'_> {
    /// The current token as a binary operator.
    pub fn infix(&self) -> Option<Infix> {
        let (word, dialect) = (self.word(), self.dialect);
        let is_xor = dialect == Dialect::Spot && (self.at(Token::Xor) || word == "xor");
        let op = match (self.peek().token, &*word, dialect) {
            _ if is_xor => Op::Iff,
            (Token::And, ..) | (_, "AND", Dialect::Black) => Op::And,
            (Token::Or, ..) | (_, "OR", Dialect::Black) => Op::Or,
            (Token::Implies, ..) | (_, "THEN", Dialect::Black) => Op::Implies,
            (Token::Iff, ..) | (_, "IFF", Dialect::Black) => Op::Iff,
            (Token::Eq, ..) => Op::Compare(Compare::Eq),
            (Token::Ne, ..) => Op::Compare(Compare::Ne),
            (Token::Lt, ..) => Op::Compare(Compare::Lt),
            (Token::Le, ..) => Op::Compare(Compare::Le),
            (Token::Gt, ..) => Op::Compare(Compare::Gt),
            (Token::Ge, ..) => Op::Compare(Compare::Ge),
            (Token::Plus, ..) => Op::Arith(Arith::Add),
            (Token::Minus, ..) => Op::Arith(Arith::Sub),
            (Token::Times, ..) => Op::Arith(Arith::Mul),
            (Token::Slash, ..) => Op::Arith(Arith::Ratio),
            (_, "div", _) => Op::Arith(Arith::Div),
            (_, "mod", _) => Op::Arith(Arith::Mod),
            (_, "V", Dialect::Black | Dialect::Spot) => Op::Temporal(Temporal::Release),
            (_, word, Dialect::Foltl) => binary_letter(word).or_else(|| infix_word(word))?,
            _ => binary_letter(&word)?,
        };
        // Line breaks mean nothing, so in `require p  R(x) := true` the state's `R` follows a whole formula.
        let is_name = matches!(op, Op::Temporal(_)) || self.declared.contains(&*word);
        if self.keywords == ACTION_LINES && is_name && self.may_start_assignment() {
            return None;
        }
        let level = match (op, dialect) {
            _ if is_xor => 2,
            (Op::Implies | Op::Iff, Dialect::Black) => 5,
            (Op::Implies, Dialect::Foltl) => 2,
            (Op::Implies | Op::Iff, _) => 1,
            (Op::Or, _) => 3,
            (Op::And, _) => 4,
            (Op::Temporal(_), _) => 6,
            (Op::Compare(_), _) => 8,
            (Op::Arith(Arith::Add | Arith::Sub), _) => 9,
            _ => 10,
        };
        let to_the_right = match op {
            Op::Implies | Op::Temporal(_) => dialect != Dialect::Black,
            _ => dialect == Dialect::Spot && level == 1,
        };
        Some(Infix { op, level, to_the_right, negated: is_xor })
    }

    /// Whether the current token, in an action, may be the name on the left of `:=`.
    pub fn may_start_assignment(&self) -> bool {
        self.at(Token::Name) && matches!(self.token_after(self.peek()).token, Token::Define | Token::Open)
    }

    /// Whether the current token is a comparison or arithmetic.
    pub fn term_goes_on(&self) -> bool {
        self.infix().is_some_and(|infix| infix.level > UNARY)
    }

    /// The current token as one or more unary operators.
    pub fn prefixes(&self) -> Option<Prefixes> {
        let word = self.word();
        let op = match (self.peek().token, &*word, self.dialect) {
            (Token::Not, ..) | (_, "NOT", Dialect::Black) => Op::Not,
            (Token::Minus, ..) => Op::Arith(Arith::Neg),
            (Token::Circle, ..) => self.unary_letter("X")?,
            (Token::Square, ..) => Op::Temporal(Temporal::Always),
            (Token::Diamond, ..) => Op::Temporal(Temporal::Eventually),
            (Token::StrongNext, _, Dialect::Spot) => Op::Temporal(Temporal::Next),
            (Token::Name, _, Dialect::Spot) => return self.spot_prefixes(&word),
            (Token::Name, _, Dialect::Black) => self.unary_letter(&word)?,
            (Token::Name, ..) => return self.run_of_operators(&word),
            _ => return None,
        };
        Some(Prefixes { ops: vec![op], rest: None })
    }

    fn unary_letter(&self, letter: &str) -> Option<Op> {
        let temporal = match (letter, self.dialect) {
            ("X", Dialect::Spot) | ("WX", Dialect::Foltl) => Temporal::WeakNext,
            ("wY", Dialect::Foltl) => Temporal::WeakYesterday,
            _ => Temporal::from_letter(letter).filter(|op| !op.is_binary())?,
        };
        Some(Op::Temporal(temporal))
    }

    /// `G`, or a run such as `GF`. A word like `FOO` is a name if it is declared or has no operand.
    fn run_of_operators(&self, word: &str) -> Option<Prefixes> {
        let (mut ops, mut rest) = (Vec::new(), word);
        while !rest.is_empty() {
            let (letter, tail) = rest.split_at_checked(if rest.starts_with(['w', 'W']) { 2 } else { 1 })?;
            ops.push(self.unary_letter(letter)?);
            rest = tail;
        }
        let is_name = ops.len() > 1 && (self.is_known(word) || !self.operand_follows());
        (!is_name).then_some(Prefixes { ops, rest: None })
    }

    /// Spot splits `F`, `G` and `X` off the front of any word, unless a digit follows.
    fn spot_prefixes(&self, word: &str) -> Option<Prefixes> {
        if matches!(word, "Y" | "Z" | "O" | "H") && self.operand_follows() {
            return Some(Prefixes { ops: vec![self.unary_letter(word)?], rest: None });
        }
        let (mut ops, mut rest) = (Vec::new(), word);
        while rest.starts_with(['F', 'G', 'X'])
            && !rest[1..].starts_with(|c: char| c.is_ascii_digit())
            && !rest.eq_ignore_ascii_case("false")
        {
            ops.extend(self.unary_letter(&rest[..1]));
            rest = &rest[1..];
        }
        (!ops.is_empty()).then(|| Prefixes { ops, rest: (!rest.is_empty()).then(|| rest.to_string()) })
    }

    fn operand_follows(&self) -> bool {
        let next = self.token_after(self.peek());
        let is_infix = binary_letter(&self.word_of(next)).is_some();
        let after = self.token_after(next).token;
        if next.token == Token::OpenBracket || (is_infix && after == Token::OpenBracket) {
            return !is_infix;
        }
        if self.known.has_words && infix_word(&self.word_of(next)).is_some() && self.follows_an_operand(next) {
            return false;
        }
        next.token.starts_operand() && !(is_infix && after.starts_operand() && after != Token::Open)
    }
}

pub fn binary_letter(word: &str) -> Option<Op> {
    Temporal::from_letter(word).filter(|op| op.is_binary()).map(Op::Temporal)
}
