//! Where BLACK would group a formula differently. Both parsers read the same text, and their trees are compared.

use crate::logic::Set;
use crate::syntax::ast::{Ast, Statement, Tree};
use crate::syntax::{on_one_line, parse};
use crate::{Dialect, Span};
use serde::{Deserialize, Serialize};

/// Longer documents are written by programs, which set their own parentheses.
const MAX_DOCUMENT_BYTES: usize = 50_000;
const MAX_GROUPINGS: usize = 5;
const MAX_TEXT: usize = 300;

/// The smallest stretch of a formula that holds all the differences, with each reading's parentheses put in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grouping {
    pub span: Span,
    pub here: String,
    pub in_black: String,
}

pub(super) fn groupings(source: &str, dialect: Option<Dialect>) -> Vec<Grouping> {
    let parsed = (source.len() <= MAX_DOCUMENT_BYTES).then(|| parse(source, dialect));
    let Some(parsed) = parsed.filter(|parsed| parsed.dialect == Dialect::Foltl) else { return Vec::new() };
    let trees = parsed.ast.statements.iter().flat_map(|statement| match statement {
        Statement::Axiom(body) | Statement::Formula { body, .. } | Statement::Language { body, .. } => {
            std::slice::from_ref(body)
        }
        Statement::Check(check) => &check.languages,
        _ => &[],
    });
    trees.filter_map(|&tree| compare(source, &parsed.ast, tree)).take(MAX_GROUPINGS).collect()
}

fn compare(source: &str, ast: &Ast, tree: Tree) -> Option<Grouping> {
    let whole = ast.nodes[tree.root].span;
    let black = Some(parse(whole.text(source), Some(Dialect::Black))).filter(|black| black.errors.is_empty())?;
    let shifted = |span: Span| Span { start: span.start + whole.start, end: span.end + whole.start };
    let ours: Set<Span> = tree.nodes().map(|node| ast.nodes[node].span).collect();
    let theirs: Set<Span> = black.ast.nodes.iter().map(|node| shifted(node.span)).collect();
    let (only_ours, only_theirs): (Vec<Span>, Vec<Span>) =
        (ours.difference(&theirs).copied().collect(), theirs.difference(&ours).copied().collect());
    // Where the two differ in grouping, each has a group that cuts across one of the other's.
    let crosses = |a: &Span, b: &Span| a.start < b.start && b.start < a.end && a.end < b.end;
    let crossing = |spans: &[Span], others: &[Span]| -> Vec<Span> {
        spans.iter().filter(|a| others.iter().any(|b| crosses(a, b) || crosses(b, a))).copied().collect()
    };
    let (here, in_black) = (crossing(&only_ours, &only_theirs), crossing(&only_theirs, &only_ours));
    let span = here.iter().chain(&in_black).copied().reduce(Span::to)?;
    Some(Grouping { span, here: bracketed(source, span, &here), in_black: bracketed(source, span, &in_black) })
}

fn bracketed(source: &str, whole: Span, groups: &[Span]) -> String {
    let mut marks: Vec<(usize, bool)> =
        groups.iter().flat_map(|span| [(span.start, true), (span.end, false)]).collect();
    marks.sort_unstable();
    let (mut text, mut done) = (String::new(), whole.start);
    for (at, opens) in marks {
        text += &source[done..at];
        text.push(if opens { '(' } else { ')' });
        done = at;
    }
    super::excerpt(&on_one_line(&(text + &source[done..whole.end])), MAX_TEXT)
}
