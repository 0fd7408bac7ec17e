//! Where the parts of a check are written: the formulas and automata of its operands, and their normal forms.

use crate::document::Check;
use crate::logic::{Expr, Map, Op, Set, Store};
use crate::model::{Language, Operation};
use crate::rewrite::{Looks, Nnf};
use crate::syntax::ast::NodeId;
use crate::{Document, Span};
use std::rc::Rc;

/// Subformulas whose normal form is traced back to the text.
const MAX_TRACED: usize = 2000;
const MAX_SPANS: usize = 20;

/// A formula, an `atend` or an automaton block among a check's operands.
pub(super) struct Leaf {
    pub language: Rc<Language>,
    /// Of the formula, even under `atend`.
    pub node: NodeId,
    /// The same, or the name by which the check refers to it.
    pub written: NodeId,
    /// False under `concat` and `star`, where it reads a piece of the word.
    pub reads_whole_word: bool,
}

impl Leaf {
    pub fn is_formula(&self) -> bool {
        self.language.is_formula()
    }

    /// The step whose truth says whether a non-empty word is in the leaf's language, if the check asks that.
    pub fn read_at(&self, length: usize) -> Option<usize> {
        self.reads_whole_word.then(|| if let Language::AtEnd(_) = *self.language { length - 1 } else { 0 })
    }
}

/// From left to right, and each name once.
pub(super) fn leaves(document: &Document, check: &Check) -> Vec<Leaf> {
    let (map, mut leaves) = (&document.source_map, Vec::new());
    let (mut seen, mut blocks) = (Set::default(), Set::default());
    let mut stack: Vec<_> = check.operands.iter().rev().filter_map(|operand| Some((operand.node?, true))).collect();
    while let Some((written, reads_whole_word)) = stack.pop() {
        let node = map.definition(written);
        let Some(language) = map.language(written) else { continue };
        if !seen.insert(node) {
            continue;
        }
        let parts = &map.at(node).parts;
        match &*language {
            Language::Combined { operation, .. } => {
                let whole = reads_whole_word && !matches!(operation, Operation::Concat | Operation::Star);
                stack.extend(parts.iter().rev().map(|&part| (part, whole)));
            }
            Language::AtEnd(_) => leaves.push(Leaf { language, node: parts[0], written: parts[0], reads_whole_word }),
            Language::Written(block) if !blocks.insert(block.name.clone()) => {}
            _ => leaves.push(Leaf { language, node, written, reads_whole_word }),
        }
    }
    leaves
}

/// The places of the subformulas of one sentence, by their negation normal forms.
#[derive(Default)]
pub(super) struct Origins(Map<Expr, Vec<Span>>);

impl Origins {
    /// `looks` must be those of the sentence's encoding, so that the normal forms are the same expressions.
    pub fn of(document: &Document, store: &mut Store, root: NodeId, looks: &mut Looks) -> Origins {
        let (map, mut origins) = (&document.source_map, Origins::default());
        let (mut stack, mut seen, mut normal) = (vec![(root, true)], Set::default(), Nnf::default());
        while seen.len() < MAX_TRACED
            && let Some((node, positive)) = stack.pop()
        {
            let occurrence = map.at(map.definition(node));
            let Some(expr) = occurrence.expr else { continue };
            if !seen.insert((map.definition(node), positive)) {
                continue;
            }
            let plain = looks.eliminate(store, expr);
            let spans = origins.0.entry(normal.convert(store, plain, positive)).or_default();
            // `!p` and the `p` inside it have one normal form, and the outer comes first.
            let is_inside = |outer: &Span| outer.to(occurrence.span) == *outer;
            if spans.len() < MAX_SPANS && !spans.iter().any(is_inside) {
                spans.push(occurrence.span);
            }
            for (index, &part) in occurrence.parts.iter().enumerate().rev() {
                match (store.op(expr), index) {
                    (Op::Not, _) | (Op::Implies, 0) => stack.push((part, !positive)),
                    (Op::Iff, _) => stack.extend([(part, true), (part, false)]),
                    (op, _) if op.is_connective() => stack.push((part, positive)),
                    _ => {}
                }
            }
        }
        origins
    }

    /// Where `formula` is written or, for a one-step formula that the encoding made, its operand.
    pub fn spans(&self, store: &Store, formula: Expr) -> Vec<Span> {
        let operand = matches!(store.op(formula), Op::Temporal(op) if op.is_step()).then(|| store.arg(formula, 0));
        self.0.get(&formula).or_else(|| self.0.get(&operand?)).cloned().unwrap_or_default()
    }
}
