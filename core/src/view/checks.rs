//! What a check has to show, whatever its answer.

use super::{Graph, WordSource, excerpt};
use crate::budget::Stop;
use crate::export::picture;
use crate::logic::OrderedSet;
use crate::syntax::ast::Question;
use crate::{Document, Host, RunOptions, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const MAX_BLOCKS: usize = 6;
const MAX_CAPTION: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckKind {
    /// `sat`, `valid`, `implies`, `equiv` or `invariant`.
    pub seeks_a_word: bool,
    /// `accepts`.
    pub names_a_word: bool,
    /// `inductive`.
    pub is_induction: bool,
    /// `realizable`.
    pub is_game: bool,
    /// Whether a conflict can be looked for among two or more conjuncts.
    pub has_conjuncts: bool,
    /// The automata to draw or export, with their captions, automaton blocks first. There is at least one.
    pub subjects: Vec<(String, Subject)>,
}

impl CheckKind {
    pub(super) fn of(document: &Document, index: usize) -> CheckKind {
        let (check, map) = (&document.checks[index], &document.source_map);
        let blocks: OrderedSet<String> = check.automata().iter().map(|block| block.name.to_string()).collect();
        let named =
            blocks.iter().take(MAX_BLOCKS).map(|name| (excerpt(name, MAX_CAPTION), Subject::Named(name.clone())));
        let operands = check.operands.iter().enumerate().filter_map(|(operand, own)| {
            let text = own.node.map_or("", |node| map.at(node).span.text(&document.source));
            let is_drawn = !blocks.contains(text) && document.state_read_by(&own.language).is_none();
            is_drawn.then(|| (excerpt(text, MAX_CAPTION), Subject::Operand { check: index, operand }))
        });
        let compares =
            matches!(check.question, Question::Valid | Question::Implies | Question::Equiv | Question::Invariant);
        let sought = compares.then(|| ("counterexamples".into(), Subject::Sought { check: index }));
        let is_explained = matches!(check.question, Question::Sat | Question::Implies) && check.goal.is_none();
        CheckKind {
            seeks_a_word: compares || check.question == Question::Sat,
            names_a_word: check.word.is_some(),
            is_induction: check.question == Question::Inductive,
            is_game: check.question == Question::Realizable,
            has_conjuncts: is_explained && check.operands[0].node.is_some_and(|node| map.conjuncts(node).len() > 1),
            subjects: named.chain(operands).chain(sought).collect(),
        }
    }
}

/// The picture of `subject`, with its run on `word`. Where there is no minimal automaton, it is the paper's.
///
/// # Errors
/// Why there is none, in one clause.
pub fn draw(
    document: &Document,
    check: usize,
    subject: &Subject,
    word: Option<WordSource>,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<Graph, String> {
    let (store, word) = match word.map(|word| word.read(document, check)) {
        Some(Ok((store, word))) => (store, Some(word)),
        Some(Err(cause)) => return Err(format!("the word cannot be read: {cause}")),
        None => (document.store.clone(), None),
    };
    let Subject::Minimal(plain) = subject else {
        return picture(document, store, subject, word.as_ref(), options, host).map_err(|stop| stop.to_string());
    };
    let half = RunOptions { timeout: options.timeout / 2.0, ..options.clone() };
    let graph = picture(document, store.clone(), subject, word.as_ref(), &half, host.clone()).or_else(|stop| {
        if stop.awaits_z3() {
            return Err(stop);
        }
        let mut graph = picture(document, store, plain, word.as_ref(), &half, host)?;
        if !matches!(stop, Stop::GaveUp(_)) {
            graph.notes.push(format!("This is not the minimal automaton, since {stop}."));
        }
        Ok(graph)
    });
    graph.map_err(|stop| stop.to_string())
}
