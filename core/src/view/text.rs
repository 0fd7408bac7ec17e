//! What the editor needs of a text that may be full of errors: colours, words to offer, and positions.

use crate::Span;
use crate::document::Operation;
use crate::logic::{Look, OrderedMap, Temporal};
use crate::syntax::ast::Question;
use crate::syntax::{AUTOMATON_LINES, STATEMENTS, Token, WORD_LINES, lexeme_at};

const OTHER_KEYWORDS: &[&str] = &["expect", "on"];
const CONSTANTS: &[&str] = &["true", "false", "True", "False", "TRUE", "FALSE"];
const LINE_ENDS: [char; 5] = ['\r', '\n', '\u{85}', '\u{2028}', '\u{2029}'];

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
        let opens_block = matches!(before[0], "automaton" | "word") || before[1] == "=" && !operand_due;
        let highlight = match token {
            Token::End => return found,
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
    let is_call = Operation::from_name(word).is_some() || Look::from_name(word).is_some();
    let is_run = matches!(word, "wX" | "WX" | "wY") || word.bytes().all(|letter| b"XFGYZOH".contains(&letter));
    let is_binary = Temporal::from_letter(word).is_some_and(Temporal::is_binary);
    match word {
        "forall" | "exists" => Highlight::Connective,
        "div" | "mod" if !operand_due => Highlight::Connective,
        "Int" | "Real" => Highlight::Builtin,
        "yes" | "no" if previous == "expect" => Highlight::Constant,
        _ if CONSTANTS.contains(&word) => Highlight::Constant,
        _ if (previous == "check" || is_call) && next == Token::Open => Highlight::Builtin,
        _ if is_run && next.starts_operand() || is_binary && !operand_due => Highlight::Temporal,
        "pred" | "const" | "fun" if matches!(previous, "rigid" | "exists") => Highlight::Keyword,
        _ if !operand_due && !next.is_infix() && keywords().any(|keyword| keyword == word) => Highlight::Keyword,
        _ => Highlight::Name,
    }
}

fn keywords() -> impl Iterator<Item = &'static str> {
    [STATEMENTS, AUTOMATON_LINES, WORD_LINES, OTHER_KEYWORDS].into_iter().flatten().copied()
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

/// The words worth offering at the byte `cursor`: the text's other names, then the language's own words.
pub fn completions(text: &str, cursor: usize) -> Vec<(&str, Highlight)> {
    let tokens = highlights(text);
    let is_at_cursor = |span: &Span| span.start < cursor && cursor <= span.end;
    if tokens.iter().any(|(span, highlight)| *highlight == Highlight::Comment && is_at_cursor(span)) {
        return Vec::new();
    }
    let questions = Question::ALL.map(|(name, _)| (name, Highlight::Builtin));
    match tokens.iter().rfind(|(span, _)| span.end < cursor).map(|(span, _)| span.text(text)) {
        Some("check") => return questions.into(),
        Some("expect") => return ["yes", "no"].map(|answer| (answer, Highlight::Constant)).into(),
        _ => {}
    }
    let names = tokens.iter().filter(|(span, highlight)| *highlight == Highlight::Name && !is_at_cursor(span));
    let builtins =
        Operation::ALL.map(|(name, _)| name).into_iter().chain(Look::ALL.map(Look::name)).chain(["Int", "Real"]);
    let all = (names.map(|(span, _)| (span.text(text), Highlight::Name)))
        .chain(keywords().map(|word| (word, Highlight::Keyword)))
        .chain(builtins.map(|word| (word, Highlight::Builtin)))
        .chain(["forall", "exists"].map(|word| (word, Highlight::Connective)))
        .chain(["true", "false"].map(|word| (word, Highlight::Constant)));
    all.collect::<OrderedMap<_, _>>().into_iter().collect()
}

/// Byte offsets as the editor counts: in UTF-16 units, with CR LF as one. Ascending offsets take one pass in all.
pub fn editor_offsets(text: &str, offsets: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let (bytes, mut at, mut units) = (text.as_bytes(), 0, 0);
    let convert = |offset: usize| {
        if offset < at {
            (at, units) = (0, 0);
        }
        while at < offset.min(bytes.len()) {
            units += match bytes[at] {
                0x80..0xc0 => 0,
                0xf0.. => 2,
                b'\n' if at > 0 && bytes[at - 1] == b'\r' => 0,
                _ => 1,
            };
            at += 1;
        }
        units
    };
    offsets.into_iter().map(convert).collect()
}

/// `text`, or its first `characters` and an ellipsis.
pub fn excerpt(text: &str, characters: usize) -> String {
    text.char_indices().nth(characters).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
