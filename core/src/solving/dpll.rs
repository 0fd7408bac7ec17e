//! Random models of easy clauses, for simulation: DPLL that decides in the order and with the signs that it is given.
//!
//! varisat cannot be steered, and would return much the same model each time. This learns nothing, and soon gives up.

use super::{Clauses, Lit};

pub struct Dpll {
    /// The first two literals of each are watched.
    clauses: Vec<Vec<Lit>>,
    units: Vec<Lit>,
    has_empty_clause: bool,
    /// Both by the code of a literal.
    watchers: Vec<Vec<u32>>,
    is_true: Vec<bool>,
    trail: Vec<Lit>,
    propagated: usize,
}

/// A decision whose opposite is yet to be tried.
struct Decision {
    place_in_order: usize,
    place_in_trail: usize,
}

impl Dpll {
    pub fn new(clauses: &Clauses) -> Dpll {
        let codes = 2 * clauses.variables();
        let mut dpll = Dpll {
            clauses: Vec::new(),
            units: Vec::new(),
            has_empty_clause: false,
            watchers: vec![Vec::new(); codes],
            is_true: vec![false; codes],
            trail: Vec::new(),
            propagated: 0,
        };
        for clause in clauses.iter() {
            let mut clause = clause.to_vec();
            clause.sort_unstable();
            clause.dedup();
            match clause[..] {
                [] => dpll.has_empty_clause = true,
                [only] => dpll.units.push(only),
                [first, second, ..] => {
                    for watched in [first, second] {
                        dpll.watchers[watched.code()].push(dpll.clauses.len() as u32);
                    }
                    dpll.clauses.push(clause);
                }
            }
        }
        dpll
    }

    /// Whether it found values for the variables of `order` that, with `given`, lead to no conflict.
    pub fn solve(&mut self, given: impl IntoIterator<Item = Lit>, order: &[Lit], mut conflicts: usize) -> bool {
        self.undo(0);
        let is_consistent = given.into_iter().all(|lit| self.assign(lit));
        if self.has_empty_clause || !is_consistent || !(0..self.units.len()).all(|at| self.assign(self.units[at])) {
            return false;
        }
        let (mut decisions, mut next): (Vec<Decision>, usize) = (Vec::new(), 0);
        loop {
            while !self.propagate() {
                let Some(Decision { place_in_order, place_in_trail }) = decisions.pop() else { return false };
                if conflicts == 0 {
                    return false;
                }
                conflicts -= 1;
                self.undo(place_in_trail);
                self.assign(!order[place_in_order]);
                next = place_in_order;
            }
            let Some(skipped) = order[next..].iter().position(|&lit| !self.holds(lit) && !self.holds(!lit)) else {
                return true;
            };
            next += skipped;
            decisions.push(Decision { place_in_order: next, place_in_trail: self.trail.len() });
            self.assign(order[next]);
        }
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.is_true[lit.code()]
    }

    /// False if `lit` is false already.
    fn assign(&mut self, lit: Lit) -> bool {
        if !self.holds(lit) && !self.holds(!lit) {
            self.is_true[lit.code()] = true;
            self.trail.push(lit);
        }
        self.holds(lit)
    }

    fn undo(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.is_true[lit.code()] = false;
        }
        self.propagated = length;
    }

    /// False at a conflict.
    fn propagate(&mut self) -> bool {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let (mut watchers, mut is_consistent) = (std::mem::take(&mut self.watchers[(!lit).code()]), true);
            watchers.retain(|&index| {
                let clause = &mut self.clauses[index as usize];
                if clause[0] == !lit {
                    clause.swap(0, 1);
                }
                let other = clause[0];
                if !is_consistent || self.is_true[other.code()] {
                    return true;
                }
                let Some(open) = (2..clause.len()).find(|&place| !self.is_true[(!clause[place]).code()]) else {
                    is_consistent = self.assign(other);
                    return true;
                };
                clause.swap(1, open);
                self.watchers[clause[1].code()].push(index);
                false
            });
            self.watchers[(!lit).code()] = watchers;
            if !is_consistent {
                return false;
            }
        }
        true
    }
}
