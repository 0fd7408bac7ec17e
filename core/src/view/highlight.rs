//! The colours of a text that may be full of errors.

use crate::Span;
use crate::logic::{Look, Op, Temporal};
use crate::model::Combinator;
use crate::syntax::keywords::{ACTION_LINES, AUTOMATON_LINES, STATEMENTS, WORD_LINES, infix_word, prefix_word};
use crate::syntax::{Token, lexeme_at, task_at};
use crate::text::LINE_ENDS;

const OTHER_KEYWORDS: &[&str] = &["expect", "on"];
const CONSTANTS: &[&str] = &["true", "false", "True", "False", "TRUE", "FALSE"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Comment,
    Keyword,
    /// A question, an operation on languages, a look or a built-in sort.
    Builtin,
    Temporal,
    Connective,
    Constant,
    Name,
    Invalid,
}

impl Highlight {
    pub fn name(self) -> &'static str {
        match self {
            Highlight::Comment => "comment",
            Highlight::Keyword => "keyword",
            Highlight::Builtin => "builtin",
            Highlight::Temporal => "temporal",
            Highlight::Connective => "connective",
            Highlight::Constant => "constant",
            Highlight::Name => "name",
            Highlight::Invalid => "invalid",
        }
    }
}

/// The comments and tokens of `text`, but for punctuation. It may be any stretch of a document.
pub fn highlights(text: &str) -> Vec<(Span, Highlight)> {
    let (mut found, mut end) = (Vec::new(), 0);
    // Whether the last token asks for an operand, and the two before this one.
    let (mut operand_due, mut before) = (false, ["", ""]);
    loop {
        let lexeme = lexeme_at(text, end);
        let (token, mut span) = (lexeme.token, lexeme.span);
        found.extend(comments(text, end, if token == Token::End { text.len() } else { span.start }));
        // A name cannot follow a `)`, but an action's body does.
        let opens_block =
            matches!(before[0], "automaton" | "word" | "action") || (matches!(before[1], "=" | ")") && !operand_due);
        let task = if before[0] == "exercise" { task_at(text, span.start) } else { None };
        let highlight = match token {
            Token::End => return found,
            _ if task.is_some() => {
                span = task.map_or(span, |task| task.span);
                Some(Highlight::Comment)
            }
            Token::OpenBrace if !opens_block => {
                span.end = end_of_quote(text, span.end);
                Some(Highlight::Name)
            }
            Token::Name => Some(of_word(span.text(text), operand_due, before[1], lexeme_at(text, span.end).token)),
            _ => of_symbol(token),
        };
        let word = span.text(text);
        let lists_elements = word == "=" && matches!(before[0], "sort" | "domain");
        operand_due = match highlight {
            Some(Highlight::Keyword) => word != "step",
            Some(Highlight::Temporal | Highlight::Connective) => true,
            Some(_) => false,
            None if lists_elements => false,
            None => !matches!(token, Token::Close | Token::Prime | Token::Semicolon) && !["{", "}"].contains(&word),
        };
        found.extend(highlight.map(|highlight| (span, highlight)));
        (end, before) = (span.end, [before[1], word]);
    }
}

fn of_symbol(token: Token) -> Option<Highlight> {
    use Token::*;
    match token {
        Not | And | Or | Implies | Iff | Xor | Forall | Exists => Some(Highlight::Connective),
        Circle | Square | Diamond | StrongNext => Some(Highlight::Temporal),
        Number | True | False => Some(Highlight::Constant),
        Invalid | Command => Some(Highlight::Invalid),
        _ => None,
    }
}

fn of_word(word: &str, operand_due: bool, previous: &str, next: Token) -> Highlight {
    let is_call = Combinator::from_name(word).is_some() || Look::from_name(word).is_some();
    let is_run = matches!(word, "wX" | "WX" | "wY") || word.bytes().all(|letter| b"XFGYZOH".contains(&letter));
    let is_binary = Temporal::from_letter(word).is_some_and(Temporal::is_binary);
    let is_declared =
        matches!(previous, "clock" | "pred" | "const" | "fun" | "formula" | "exercise" | "action" | "check");
    let has_operand = next.starts_operand() || next == Token::OpenBracket;
    let in_words = prefix_word(word).or(if operand_due { None } else { infix_word(word) });
    match in_words {
        Some(_) if is_declared || !has_operand || (is_call && next == Token::Open) => {}
        Some(Op::Temporal(_)) => return Highlight::Temporal,
        Some(_) => return Highlight::Connective,
        None => {}
    }
    match word {
        "forall" | "exists" => Highlight::Connective,
        "div" | "mod" if !operand_due => Highlight::Connective,
        "in" if !operand_due && next.starts_operand() => Highlight::Connective,
        "let" if matches!(next, Token::Name | Token::OpenBrace) && !is_declared => Highlight::Connective,
        "ite" | "distinct" if next == Token::Open && !is_declared => Highlight::Builtin,
        "Int" | "Real" => Highlight::Builtin,
        "yes" | "no" if previous == "expect" => Highlight::Constant,
        "first" if previous == ")" && next == Token::Name => Highlight::Keyword,
        "system" | "environment" if previous == "first" => Highlight::Constant,
        _ if CONSTANTS.contains(&word) => Highlight::Constant,
        _ if (previous == "check" || is_call) && next == Token::Open => Highlight::Builtin,
        _ if is_run && has_operand || is_binary && !operand_due => Highlight::Temporal,
        "pred" | "const" | "fun" if matches!(previous, "rigid" | "exists") => Highlight::Keyword,
        _ if !operand_due && !next.is_infix() && keywords().any(|keyword| keyword == word) => Highlight::Keyword,
        _ => Highlight::Name,
    }
}

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    [STATEMENTS, AUTOMATON_LINES, ACTION_LINES, WORD_LINES, OTHER_KEYWORDS].into_iter().flatten().copied()
}

/// The comments in a stretch that the lexer skipped.
fn comments(text: &str, mut from: usize, to: usize) -> impl Iterator<Item = (Span, Highlight)> {
    std::iter::from_fn(move || {
        let start = from + text[from..to].find(['#', '/'])?;
        from = text[start..to].find(LINE_ENDS).map_or(to, |length| start + length);
        Some((Span { start, end: from }, Highlight::Comment))
    })
}

/// A name that is not closed yet ends with its line, so that the rest keeps its colours while it is typed.
fn end_of_quote(text: &str, from: usize) -> usize {
    let mut chars = text[from..].char_indices();
    while let Some((offset, c)) = chars.next() {
        match c {
            '}' => return from + offset + 1,
            '\\' => _ = chars.next(),
            _ if LINE_ENDS.contains(&c) => return from + offset,
            _ => {}
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_grammar_for_other_editors_has_every_keyword() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tools/editor/foltl.tmLanguage.json");
        let grammar = std::fs::read_to_string(path).unwrap();
        let alternatives: Vec<&str> = grammar.split(['|', '(', ')', ':']).collect();
        let missing: Vec<&str> = super::keywords().filter(|keyword| !alternatives.contains(keyword)).collect();
        assert!(missing.is_empty(), "{path} lacks {missing:?}");
    }
}
