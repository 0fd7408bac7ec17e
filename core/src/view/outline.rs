//! Which subformulas get a row of the grid, and which rows start open.

use super::Grid;
use crate::Document;
use crate::cause::{Link, Part, Trail};
use std::collections::VecDeque;

/// Of more operands than this, the way to a cause takes only the one at fault.
const MAX_OPERANDS: usize = 40;
/// A grid with no more rows is shown whole.
const FEW_ROWS: usize = 14;

/// A subformula that gets a row.
pub(super) struct Node {
    pub part: Part,
    pub operands: Vec<usize>,
    /// If it lies on the way to a cause.
    pub link: Option<Link>,
}

/// The subformulas of `roots`, the roots first. The ways to the causes are taken first and the rest level by level,
/// so a cut loses only the deepest of what matters least.
pub(super) fn nodes(document: &Document, roots: Vec<(Part, Option<Trail>)>, limit: usize) -> Vec<Node> {
    let store = &document.store;
    let mut nodes: Vec<Node> = roots.iter().map(|&(part, _)| Node { part, operands: Vec::new(), link: None }).collect();
    let add = |nodes: &mut Vec<Node>, parent: usize, position: usize| {
        let (part, index) = (nodes[parent].part.operand(document, store, position), nodes.len());
        nodes.push(Node { part, operands: Vec::new(), link: None });
        nodes[parent].operands.push(index);
    };
    for (root, (_, trail)) in roots.into_iter().enumerate() {
        let mut links = trail.into_iter().flat_map(|trail| trail.links);
        let mut parent = root;
        nodes[root].link = links.next();
        for link in links {
            let count = store.args(nodes[parent].part.expr).len();
            let positions = if count <= MAX_OPERANDS { 0..count } else { link.position..link.position + 1 };
            if nodes.len() + positions.len() > limit {
                break;
            }
            let child = nodes.len() + link.position - positions.start;
            positions.for_each(|position| add(&mut nodes, parent, position));
            (nodes[child].link, parent) = (Some(link), child);
        }
    }
    let mut queue: VecDeque<usize> = (0..nodes.len()).collect();
    while let Some(parent) = queue.pop_front() {
        let expr = nodes[parent].part.expr;
        if nodes[parent].operands.is_empty() && store.op(expr).is_connective() {
            for position in 0..store.args(expr).len().min(limit.saturating_sub(nodes.len())) {
                queue.push_back(nodes.len());
                add(&mut nodes, parent, position);
            }
        }
    }
    nodes
}

/// The rows that the user has opened (`true`) or folded, the latest last.
pub type Folds = Vec<(usize, bool)>;

impl Grid {
    /// Whether the operands of `row` are shown beneath it.
    pub fn is_open(&self, row: usize, folds: &Folds) -> bool {
        if let Some(&(_, is_open)) = folds.iter().rfind(|(own, _)| *own == row) {
            return is_open;
        }
        let own = &self.rows[row];
        if self.rows.len() <= FEW_ROWS || (own.leads_to_cause && own.operands.len() <= MAX_OPERANDS) {
            return true;
        }
        let has_cause = self.rows.iter().any(|row| row.leads_to_cause);
        !has_cause && own.depth == 0 && own.operands.len() <= FEW_ROWS
    }

    /// The rows that no folded row hides.
    pub fn shown(&self, folds: &Folds) -> Vec<usize> {
        let (mut shown, mut deepest) = (Vec::new(), 0);
        for (index, row) in self.rows.iter().enumerate() {
            if row.depth <= deepest {
                shown.push(index);
                deepest = row.depth + usize::from(self.is_open(index, folds));
            }
        }
        shown
    }
}
