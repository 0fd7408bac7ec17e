//! The Boolean connectives.

use super::{Diagram, Diagrams};
use crate::budget::Limited;

/// In place of a third operand. No diagram has so high a number.
const AND: u32 = u32::MAX;

impl Diagrams {
    pub fn and(&mut self, left: Diagram, right: Diagram) -> Limited<Diagram> {
        let result = self.conjoin(left, right);
        self.finish(result)
    }

    pub fn or(&mut self, left: Diagram, right: Diagram) -> Limited<Diagram> {
        Ok(!self.and(!left, !right)?)
    }

    pub fn iff(&mut self, left: Diagram, right: Diagram) -> Limited<Diagram> {
        self.ite(left, right, !right)
    }

    pub fn ite(&mut self, condition: Diagram, then: Diagram, otherwise: Diagram) -> Limited<Diagram> {
        let result = self.choose(condition, then, otherwise);
        self.finish(result)
    }

    /// Conjoins from the lowest diagrams up, which keeps the intermediate ones small.
    pub fn all(&mut self, parts: impl IntoIterator<Item = Diagram>) -> Limited<Diagram> {
        let mut parts: Vec<Diagram> = parts.into_iter().collect();
        parts.sort_by_key(|&part| std::cmp::Reverse(self.top(part)));
        parts.into_iter().try_fold(Diagram::TRUE, |all, part| self.and(all, part))
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Diagram>) -> Limited<Diagram> {
        Ok(!self.all(parts.into_iter().map(|part| !part))?)
    }

    pub(super) fn conjoin(&mut self, left: Diagram, right: Diagram) -> Diagram {
        let (left, right) = (left.min(right), left.max(right));
        if left == Diagram::TRUE || left == right {
            return right;
        }
        if left == Diagram::FALSE || left == !right {
            return Diagram::FALSE;
        }
        let key = [left.0, right.0, AND];
        if let Some(known) = self.cached(key) {
            return known;
        }
        if self.must_stop() {
            return Diagram::FALSE;
        }
        let top = self.top(left).min(self.top(right));
        let ((left_low, left_high), (right_low, right_high)) = (self.branches(left, top), self.branches(right, top));
        let (low, high) = (self.conjoin(left_low, right_low), self.conjoin(left_high, right_high));
        let result = self.node(top, low, high);
        self.remember(key, result);
        result
    }

    pub(super) fn choose(&mut self, condition: Diagram, then: Diagram, otherwise: Diagram) -> Diagram {
        if condition.is_complemented() {
            return self.choose(!condition, otherwise, then);
        }
        if condition == Diagram::TRUE || then == otherwise {
            return then;
        }
        if then == Diagram::TRUE || then == condition {
            return !self.conjoin(!condition, !otherwise);
        }
        if then == Diagram::FALSE || then == !condition {
            return self.conjoin(!condition, otherwise);
        }
        if otherwise == Diagram::FALSE || otherwise == condition {
            return self.conjoin(condition, then);
        }
        if otherwise == Diagram::TRUE || otherwise == !condition {
            return !self.conjoin(condition, !then);
        }
        let negated = then.is_complemented();
        let (then, otherwise) = (then.regular(), otherwise.negated_if(negated));
        let key = [condition.0, then.0, otherwise.0];
        if let Some(known) = self.cached(key) {
            return known.negated_if(negated);
        }
        if self.must_stop() {
            return Diagram::FALSE;
        }
        let top = self.top(condition).min(self.top(then)).min(self.top(otherwise));
        let (condition, then) = (self.branches(condition, top), self.branches(then, top));
        let otherwise = self.branches(otherwise, top);
        let (low, high) =
            (self.choose(condition.0, then.0, otherwise.0), self.choose(condition.1, then.1, otherwise.1));
        let result = self.node(top, low, high);
        self.remember(key, result);
        result.negated_if(negated)
    }
}
