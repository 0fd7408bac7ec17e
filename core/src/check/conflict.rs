//! "Why not?": a minimal set of conjuncts that leave no word.

use super::Checker;
use crate::Conjunct;
use crate::budget::{Limited, optional};
use crate::logic::{Expr, Map, Set, SymbolId};
use crate::model::{Language, Operation};
use crate::solving::minimal_subset;
use crate::syntax::ast::{NodeId, Question};
use std::collections::VecDeque;
use std::rc::Rc;

/// Up to this many conjuncts are minimized as they stand.
const FEW_CONJUNCTS: usize = 64;

impl Checker<'_> {
    /// Minimizes the conjuncts of `sat`'s operand, or those of the left side of `implies`.
    pub(super) fn explain(&mut self, invariant: Option<Expr>) -> Limited<()> {
        let (Question::Sat | Question::Implies, Some(root)) = (self.check.question, self.check.operands[0].node) else {
            return Ok(());
        };
        if self.check.goal.is_some() {
            self.report.notes.push("No conflict is looked for where the property speaks of the state.".into());
            return Ok(());
        }
        let all = self.document.source_map.conjuncts(root);
        let conjuncts = optional(self.suspects(&all, invariant))?.flatten().unwrap_or(all);
        let (mut is_minimal, mut fewest) = (true, conjuncts.clone());
        let blamed = minimal_subset(&conjuncts, |part| {
            let conflicts = self.conflicts(part)?;
            is_minimal &= conflicts.is_some();
            if conflicts == Some(true) && part.len() < fewest.len() {
                fewest = part.to_vec();
            }
            Ok(conflicts == Some(true))
        });
        let blamed = optional(blamed)?.unwrap_or_else(|| {
            is_minimal = false;
            fewest.sort_unstable();
            fewest
        });
        if !is_minimal {
            self.report
                .notes
                .push("These conjuncts conflict, but fewer may too: not every subset was decided in time.".into());
        }
        if blamed.is_empty() {
            self.report.notes.push("The answer stays the same without any of the conjuncts.".into());
        }
        let conjunct = |node| {
            let span = self.document.source_map.at(node).span;
            Conjunct { text: crate::syntax::on_one_line(span.text(&self.document.source)), span }
        };
        self.report.conflict = blamed.into_iter().map(conjunct).collect();
        Ok(())
    }

    /// Whether the check would find no word if its first operand had only these conjuncts. `None` if that is not known.
    fn conflicts(&mut self, conjuncts: &[NodeId]) -> Limited<Option<bool>> {
        self.budget.check_time()?;
        let mut check = self.check.clone();
        let parts = conjuncts.iter().filter_map(|&node| self.document.source_map.language(node));
        let everything = Language::combined(Operation::Complement, vec![Rc::new(Language::Formula(Expr::FALSE))]);
        check.operands[0].language = self.check.compared([everything].into_iter().chain(parts));
        optional(self.is_empty(&check.sought(), &self.budget.part(self.budget.seconds_left() / 4.0)))
    }

    /// A small part of many conjuncts that conflicts. Halving them instead would take dozens of checks of the full size.
    fn suspects(&mut self, conjuncts: &[NodeId], invariant: Option<Expr>) -> Limited<Option<Vec<NodeId>>> {
        if conjuncts.len() <= FEW_CONJUNCTS {
            return Ok(None);
        }
        let proof = invariant.map(|invariant| self.store.in_users_terms(invariant));
        let budget = self.budget.part(self.budget.seconds_left() / 4.0);
        let symbols = |&node: &NodeId| {
            budget.check_time()?;
            Ok(self.store.symbols(self.document.source_map.at(node).expr.as_slice()).into_iter().collect())
        };
        let symbols: Vec<Vec<SymbolId>> = conjuncts.iter().map(symbols).collect::<Limited<_>>()?;
        let order = nearest_first(&symbols, self.store.symbols(proof.as_slice()));
        let counts = std::iter::successors(Some(FEW_CONJUNCTS / 4), |count| Some(count * 4));
        for count in counts.take_while(|&count| count <= conjuncts.len() / 2) {
            let mut chosen = order[..count].to_vec();
            chosen.sort_unstable();
            let chosen: Vec<NodeId> = chosen.into_iter().map(|index| conjuncts[index]).collect();
            if self.conflicts(&chosen)? == Some(true) {
                return Ok(Some(chosen));
            }
        }
        Ok(None)
    }
}

/// The indices of the conjuncts with these `symbols`: those without any, then by their distance from the `proof`'s
/// symbols through shared ones, and last those that share none.
fn nearest_first(symbols: &[Vec<SymbolId>], proof: impl IntoIterator<Item = SymbolId>) -> Vec<usize> {
    let mut users: Map<SymbolId, Vec<usize>> = Map::default();
    for (index, own) in symbols.iter().enumerate() {
        own.iter().for_each(|&symbol| users.entry(symbol).or_default().push(index));
    }
    let mut rest: Vec<usize> = (0..symbols.len()).collect();
    rest.sort_by_cached_key(|&index| symbols[index].iter().all(|symbol| users[symbol].len() == 1));
    let mut order: Vec<usize> = (0..symbols.len()).filter(|&index| symbols[index].is_empty()).collect();
    let (mut taken, mut frontier): (Set<usize>, _) = (order.iter().copied().collect(), VecDeque::from_iter(proof));
    while let Some(symbol) = frontier.pop_front() {
        for index in users.remove(&symbol).into_iter().flatten().filter(|&index| taken.insert(index)) {
            order.push(index);
            frontier.extend(&symbols[index]);
        }
    }
    order.extend(rest.into_iter().filter(|index| !taken.contains(index)));
    order
}
