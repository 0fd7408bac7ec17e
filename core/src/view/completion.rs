//! What the editor offers while the user types.

use super::highlight::{Highlight, highlights, keywords};
use crate::Span;
use crate::logic::{Look, OrderedMap};
use crate::model::Combinator;
use crate::syntax::ast::Question;
use crate::syntax::keywords::{INFIX_WORDS, PREFIX_WORDS};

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
    let builtins = Combinator::ALL
        .map(|(name, _)| name)
        .into_iter()
        .chain(Look::ALL.map(Look::name))
        .chain(["ite", "distinct", "Int", "Real"]);
    let all = (names.map(|(span, _)| (span.text(text), Highlight::Name)))
        .chain(keywords().map(|word| (word, Highlight::Keyword)))
        .chain(builtins.map(|word| (word, Highlight::Builtin)))
        .chain(PREFIX_WORDS.iter().chain(&INFIX_WORDS).map(|&(word, _)| (word, Highlight::Connective)))
        .chain(["forall", "exists", "let", "in"].map(|word| (word, Highlight::Connective)))
        .chain(["true", "false"].map(|word| (word, Highlight::Constant)));
    all.collect::<OrderedMap<_, _>>().into_iter().collect()
}
