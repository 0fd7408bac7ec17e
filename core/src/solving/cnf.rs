//! Clauses for formulas in negation normal form, by polarity (Plaisted and Greenbaum, 1986).
//!
//! A subformula gets a variable only if it is shared or cannot be spliced into a clause, since varisat assigns every
//! variable in every satisfiable call.

use crate::config::MAX_COPIED_PREFIX;
use crate::logic::{Expr, Map, Op, OrderedMap, Store};
use smallvec::SmallVec;
use varisat::Lit;

#[derive(Clone, Default)]
pub struct Clauses {
    lits: Vec<Lit>,
    ends: Vec<u32>,
    variables: usize,
}

impl Clauses {
    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_index(self.variables - 1, true)
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.lits.extend(clause);
        self.ends.push(self.lits.len() as u32);
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of literals in all clauses.
    pub fn size(&self) -> usize {
        self.lits.len()
    }

    pub fn get(&self, index: usize) -> &[Lit] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.lits[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// Anything but a junction, a negation or a truth value is an opaque leaf.
#[derive(Clone, Default)]
pub struct Encoder {
    pub leaves: OrderedMap<Expr, Lit>,
    /// Each implies its junction.
    gates: Map<Expr, Lit>,
}

type Prefix = SmallVec<[Lit; 6]>;

impl Encoder {
    /// The literal of a leaf or of a negated leaf.
    pub fn literal(&mut self, store: &Store, clauses: &mut Clauses, formula: Expr) -> Lit {
        let (leaf, positive) = store.signed(formula);
        *self.leaves.entry(leaf).or_insert_with(|| clauses.fresh()) ^ !positive
    }

    pub fn assert(&mut self, store: &Store, clauses: &mut Clauses, formula: Expr) {
        self.assert_unless(store, clauses, &[], formula);
    }

    /// Adds clauses that say: one of `unless` holds, or `formula` does.
    pub fn assert_unless(&mut self, store: &Store, clauses: &mut Clauses, unless: &[Lit], formula: Expr) {
        if formula == Expr::TRUE {
            return;
        }
        let shared = self.shared_junctions(store, formula);
        let mut jobs = vec![(Prefix::from_slice(unless), formula)];
        while let Some((mut clause, node)) = jobs.pop() {
            let is_own =
                |encoder: &Self, part, op| store.op(part) == op && !shared[&part] && !encoder.gates.contains_key(&part);
            if store.op(node) == Op::And {
                for &part in store.args(node).iter().rev() {
                    if is_own(self, part, Op::And) || is_own(self, part, Op::Or) {
                        jobs.push((clause.clone(), part));
                    } else {
                        let lit = self.gate(store, clauses, part, &mut jobs);
                        clauses.add(clause.iter().copied().chain([lit]));
                    }
                }
                continue;
            }
            let mut options = if store.op(node) == Op::Or { store.args(node).to_vec() } else { vec![node] };
            let mut conjunction = None;
            while let Some(option) = options.pop() {
                if is_own(self, option, Op::Or) {
                    options.extend(store.args(option));
                } else if is_own(self, option, Op::And) && conjunction.is_none() {
                    conjunction = Some(option);
                } else if option != Expr::FALSE {
                    clause.push(self.gate(store, clauses, option, &mut jobs));
                }
            }
            match conjunction {
                Some(conjunction) if clause.len() <= MAX_COPIED_PREFIX => jobs.push((clause, conjunction)),
                _ => {
                    clause.extend(conjunction.map(|conjunction| self.gate(store, clauses, conjunction, &mut jobs)));
                    clauses.add(clause);
                }
            }
        }
    }

    /// For each junction under `root`, whether it has two parents there.
    fn shared_junctions(&self, store: &Store, root: Expr) -> Map<Expr, bool> {
        let (mut shared, mut stack) = (Map::default(), vec![root]);
        while let Some(node) = stack.pop() {
            if store.op(node).is_junction() {
                let is_repeat = *shared.entry(node).and_modify(|shared| *shared = true).or_insert(false);
                if !is_repeat && (node == root || !self.gates.contains_key(&node)) {
                    stack.extend(store.args(node));
                }
            }
        }
        shared
    }

    /// A literal that implies `formula`.
    fn gate(&mut self, store: &Store, clauses: &mut Clauses, formula: Expr, jobs: &mut Vec<(Prefix, Expr)>) -> Lit {
        if !store.op(formula).is_junction() && formula.as_truth().is_none() {
            return self.literal(store, clauses, formula);
        }
        *self.gates.entry(formula).or_insert_with(|| {
            let lit = clauses.fresh();
            if formula != Expr::TRUE {
                jobs.push((Prefix::from_slice(&[!lit]), formula));
            }
            lit
        })
    }
}
