//! Reduced ordered binary decision diagrams (Bryant, 1986), for sets of types and for readable guards.
//!
//! The core needs diagrams that run in wasm, share their nodes, and stop at a deadline or a size; the libraries at
//! hand each lack one of these. Variables are ordered by number. Nothing is ever freed.

use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_BDD_NODES, MAX_BDD_VARIABLES};
use crate::logic::{Expr, Map, Set, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    var: u32,
    low: Bdd,
    high: Bdd,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Minus,
    /// Conjunction, then a [`Projection`].
    Product(u16),
    Implies,
}

type Task = (Operation, Bdd, Bdd);

/// What becomes of each variable in [`Bdds::product`]: quantified away, or renumbered without changing the order.
#[derive(Clone, Copy)]
pub struct Projection(u16);

pub struct Bdds {
    nodes: Vec<Node>,
    unique: Map<Node, Bdd>,
    /// Lossy: a later result takes the place of an earlier one.
    cache: Vec<Option<(Task, Bdd)>>,
    projections: Vec<Vec<Option<u32>>>,
    budget: Budget,
    work: u32,
}

impl Bdds {
    pub fn new(variables: usize, budget: &Budget) -> Limited<Bdds> {
        if variables > MAX_BDD_VARIABLES {
            return Err(Stop::TooLarge("a decision diagram with so many variables"));
        }
        let nodes = [Bdd::FALSE, Bdd::TRUE].map(|leaf| Node { var: u32::MAX, low: leaf, high: leaf }).to_vec();
        Ok(Bdds {
            nodes,
            unique: Map::default(),
            cache: vec![None; 1 << 10],
            projections: Vec::new(),
            budget: budget.clone(),
            work: 0,
        })
    }

    pub fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
    }

    pub fn projection(&mut self, fates: Vec<Option<u32>>) -> Projection {
        self.projections.push(fates);
        Projection(self.projections.len() as u16 - 1)
    }

    pub fn literal(&mut self, var: u32, positive: bool) -> Bdd {
        if positive { self.node(var, Bdd::FALSE, Bdd::TRUE) } else { self.node(var, Bdd::TRUE, Bdd::FALSE) }
    }

    fn node(&mut self, var: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        *self.unique.entry(Node { var, low, high }).or_insert_with_key(|&node| {
            self.nodes.push(node);
            Bdd(self.nodes.len() as u32 - 1)
        })
    }

    pub fn and(&mut self, left: Bdd, right: Bdd) -> Limited<Bdd> {
        self.apply(Operation::And, left.min(right), left.max(right))
    }

    pub fn or(&mut self, left: Bdd, right: Bdd) -> Limited<Bdd> {
        self.apply(Operation::Or, left.min(right), left.max(right))
    }

    pub fn minus(&mut self, left: Bdd, right: Bdd) -> Limited<Bdd> {
        self.apply(Operation::Minus, left, right)
    }

    pub fn implies(&mut self, left: Bdd, right: Bdd) -> Limited<bool> {
        Ok(self.apply(Operation::Implies, left, right)? == Bdd::TRUE)
    }

    /// The conjunction under a projection, without building the conjunction.
    pub fn product(&mut self, left: Bdd, right: Bdd, projection: Projection) -> Limited<Bdd> {
        self.apply(Operation::Product(projection.0), left, right)
    }

    /// Conjoins from the lowest diagrams up, which keeps the intermediate ones small.
    pub fn all(&mut self, mut parts: Vec<Bdd>) -> Limited<Bdd> {
        parts.sort_by_key(|part| std::cmp::Reverse(self.nodes[part.0 as usize].var));
        parts.into_iter().try_fold(Bdd::TRUE, |all, part| self.and(all, part))
    }

    fn apply(&mut self, operation: Operation, left: Bdd, right: Bdd) -> Limited<Bdd> {
        use Operation::*;
        match (operation, left, right) {
            (And | Product(_), Bdd::FALSE, _) | (And | Product(_), _, Bdd::FALSE) => return Ok(Bdd::FALSE),
            (Minus, Bdd::FALSE, _) | (Minus, _, Bdd::TRUE) => return Ok(Bdd::FALSE),
            (Or, Bdd::TRUE, _) | (Or | Implies, _, Bdd::TRUE) | (Implies, Bdd::FALSE, _) => return Ok(Bdd::TRUE),
            (Product(_), Bdd::TRUE, Bdd::TRUE) => return Ok(Bdd::TRUE),
            (Implies, Bdd::TRUE, _) | (Implies, _, Bdd::FALSE) => return Ok(Bdd::FALSE),
            (And, Bdd::TRUE, other) | (And, other, Bdd::TRUE) => return Ok(other),
            (Or, Bdd::FALSE, other) | (Or | Minus, other, Bdd::FALSE) => return Ok(other),
            (And | Or, ..) if left == right => return Ok(left),
            (Minus, ..) if left == right => return Ok(Bdd::FALSE),
            (Implies, ..) if left == right => return Ok(Bdd::TRUE),
            _ => {}
        }
        let key = (operation, left, right);
        if let Some((_, result)) = self.cache[self.cache_slot(key)].filter(|&(cached, _)| cached == key) {
            return Ok(result);
        }
        self.spend()?;
        let var = self.top(left).min(self.top(right));
        let ((left_low, left_high), (right_low, right_high)) = (self.branches(left, var), self.branches(right, var));
        let low = self.apply(operation, left_low, right_low)?;
        let fate = if let Product(projection) = operation {
            self.projections[projection as usize][var as usize]
        } else {
            Some(var)
        };
        let result = match (operation, fate, low) {
            (Implies, _, Bdd::FALSE) | (_, None, Bdd::TRUE) => low,
            _ => match (operation, fate, self.apply(operation, left_high, right_high)?) {
                (Implies, _, high) => high,
                (_, Some(var), high) => self.node(var, low, high),
                (_, None, high) => self.or(low, high)?,
            },
        };
        let slot = self.cache_slot(key);
        self.cache[slot] = Some((key, result));
        Ok(result)
    }

    fn cache_slot(&self, key: Task) -> usize {
        std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, key) as usize & (self.cache.len() - 1)
    }

    fn spend(&mut self) -> Limited<()> {
        self.work = self.work.wrapping_add(1);
        if !self.work.is_multiple_of(2048) {
            return Ok(());
        }
        if self.work as usize > 2 * self.cache.len() && self.cache.len() < 1 << 21 {
            self.cache = vec![None; 4 * self.cache.len()];
        }
        if self.nodes.len() > MAX_BDD_NODES {
            Err(Stop::TooLarge("the sets of types"))
        } else {
            self.budget.check_time()
        }
    }

    fn top(&self, bdd: Bdd) -> u32 {
        self.nodes[bdd.0 as usize].var
    }

    /// The diagram with `var` false and true. No variable of it may come before `var`.
    pub fn branches(&self, bdd: Bdd, var: u32) -> (Bdd, Bdd) {
        let node = self.nodes[bdd.0 as usize];
        if node.var == var { (node.low, node.high) } else { (bdd, bdd) }
    }

    /// A satisfying assignment that agrees with `fixed`, preferring false.
    pub fn pick(&self, bdd: Bdd, mut fixed: Vec<Option<bool>>) -> Option<Vec<bool>> {
        self.descend(bdd, &mut fixed, &mut Set::default())
            .then(|| fixed.into_iter().map(|value| value == Some(true)).collect())
    }

    fn descend(&self, bdd: Bdd, values: &mut [Option<bool>], visited: &mut Set<Bdd>) -> bool {
        if bdd <= Bdd::TRUE || !visited.insert(bdd) {
            return bdd == Bdd::TRUE;
        }
        let Node { var, low, high } = self.nodes[bdd.0 as usize];
        let fixed = values[var as usize];
        let works = [(false, low), (true, high)]
            .into_iter()
            .find(|&(value, rest)| fixed != Some(!value) && self.descend(rest, values, visited));
        values[var as usize] = works.map(|(value, _)| value).or(fixed);
        works.is_some()
    }

    pub fn holds(&self, mut bdd: Bdd, values: &[bool]) -> bool {
        while bdd > Bdd::TRUE {
            let node = self.nodes[bdd.0 as usize];
            bdd = if values[node.var as usize] { node.high } else { node.low };
        }
        bdd == Bdd::TRUE
    }

    /// The diagram as a formula in negation normal form, of the same size.
    pub fn formula(&self, store: &mut Store, bdd: Bdd, atom: &impl Fn(u32) -> Expr, memo: &mut Map<Bdd, Expr>) -> Expr {
        if bdd <= Bdd::TRUE {
            return Expr::truth(bdd == Bdd::TRUE);
        }
        if let Some(&known) = memo.get(&bdd) {
            return known;
        }
        let Node { var, low, high } = self.nodes[bdd.0 as usize];
        let (low, high) = (self.formula(store, low, atom, memo), self.formula(store, high, atom, memo));
        let (condition, negated) = (atom(var), store.not(atom(var)));
        let formula = if low == Expr::TRUE { store.or([negated, high]) } else { store.choose(condition, high, low) };
        memo.insert(bdd, formula);
        formula
    }
}
