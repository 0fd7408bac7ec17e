//! Which combinations of atoms some letter makes true. Atoms that share nothing are independent, and are not combined.

use super::{Diagram, Machine, Variable};
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Has, Op, OrderedSet, Sort, Store, SymbolId};
use crate::solving::{Oracle, minimal_subset};

/// What lets one atom constrain another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tie {
    Symbol(SymbolId),
    /// The size of its domain, which an equality can bound.
    Domain(Sort),
}

impl Machine {
    /// Takes the impossible combinations out of the legal letters. If it is stopped, it has taken out only some.
    pub fn apply_theory(&mut self, store: &mut Store, oracle: &mut Oracle, budget: &Budget) -> Limited<()> {
        for group in self.related_atoms(store) {
            let variables: Vec<Variable> = group.iter().map(|atom| self.letter[atom]).collect();
            let others = self.letter.values().copied().filter(|variable| !variables.contains(variable));
            let others = self.diagrams.set(others);
            let mut unasked = self.diagrams.exists(&others, self.legal)?;
            while unasked != Diagram::FALSE {
                let values = self.diagrams.pick(unasked);
                let mut conflicts = |chosen: &[usize]| {
                    let signed = |&index: &usize| store.with_sign(group[index], values.get(variables[index]));
                    let literals: Vec<Expr> = chosen.iter().map(signed).collect();
                    let sentence = store.and(literals);
                    oracle.is_unsatisfiable(store, sentence, budget)
                };
                let mut settled: Vec<usize> = (0..group.len()).collect();
                let is_impossible = conflicts(&settled)?;
                if is_impossible {
                    settled = minimal_subset(&settled, conflicts)?;
                }
                let settled: Vec<Variable> = settled.into_iter().map(|index| variables[index]).collect();
                let settled = self.diagrams.cube(&settled, &values);
                unasked = self.diagrams.and(unasked, !settled)?;
                if is_impossible {
                    self.legal = self.diagrams.and(self.legal, !settled)?;
                }
            }
        }
        Ok(())
    }

    /// The groups of atoms that need the theory.
    fn related_atoms(&self, store: &Store) -> Vec<Vec<Expr>> {
        let atoms: Vec<Expr> = self.letter.keys().copied().collect();
        let nodes = store.nodes_under(&atoms);
        let can_count = nodes.iter().any(|&node| matches!(store.op(node), Op::Compare(_)));
        let mut groups: Vec<(OrderedSet<Tie>, Vec<Expr>)> = Vec::new();
        for atom in atoms {
            let mut ties: OrderedSet<Tie> = store.symbols(&[atom]).into_iter().map(Tie::Symbol).collect();
            if can_count {
                let sorts = store.nodes_under(&[atom]).into_iter().map(|node| store.sort(node));
                ties.extend(sorts.filter(|&sort| store.is_open(sort)).map(Tie::Domain));
            }
            let mut members = vec![atom];
            for (their_ties, theirs) in
                groups.extract_if(.., |(theirs, _)| !theirs.is_disjoint(&ties)).collect::<Vec<_>>()
            {
                ties.extend(their_ties);
                members.extend(theirs);
            }
            groups.push((ties, members));
        }
        let groups = groups.into_iter().map(|(_, members)| members);
        groups.filter(|members| members.iter().any(|&atom| store.has(atom, Has::TERM))).collect()
    }
}
