//! Binary decision diagrams with complement edges (Brace, Rudell and Bryant, 1990).
//!
//! A high edge is never complemented, which keeps them canonical. A variable can be added anywhere in the order at any
//! time. Nothing is freed: a store of diagrams lives for one construction.

mod apply;
mod inspect;
mod quantify;
mod substitute;

pub use inspect::Valuation;
pub use quantify::VariableSet;
pub use substitute::Substitution;

use crate::budget::{Budget, Limited, Stop};
use crate::config::MAX_DIAGRAM_NODES;

/// The operations recurse once for each variable, so there must not be too many.
const INDEX_BITS: u32 = 12;
const MAX_CACHE: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Diagram(u32);

impl Diagram {
    pub const TRUE: Diagram = Diagram(0);
    pub const FALSE: Diagram = Diagram(1);

    pub fn truth(value: bool) -> Diagram {
        if value { Diagram::TRUE } else { Diagram::FALSE }
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn negated_if(self, condition: bool) -> Diagram {
        Diagram(self.0 ^ u32::from(condition))
    }

    fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    fn regular(self) -> Diagram {
        Diagram(self.0 & !1)
    }
}

impl std::ops::Not for Diagram {
    type Output = Diagram;

    fn not(self) -> Diagram {
        self.negated_if(true)
    }
}

/// Variables are ordered by their rank, and within a rank by age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);

impl Variable {
    const BELOW_ALL: Variable = Variable(u32::MAX);

    pub fn rank(self) -> u32 {
        self.0 >> INDEX_BITS
    }

    /// Counts the variables in the order of their creation.
    pub fn index(self) -> usize {
        (self.0 & ((1 << INDEX_BITS) - 1)) as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    variable: Variable,
    low: Diagram,
    high: Diagram,
}

/// An operation's operands. The third also says which operation it is.
type Key = [u32; 3];

pub struct Diagrams {
    nodes: Vec<Node>,
    /// Indices of nodes, by open addressing. The leaf's index marks a free place.
    unique: Vec<u32>,
    /// Lossy: a later result takes the place of an earlier one.
    cache: Vec<(Key, Diagram)>,
    variables: usize,
    sets: u32,
    budget: Budget,
    work: u64,
    max_work: u64,
    /// Once it is set, the operations return at once, and what they return means nothing.
    stop: Option<Stop>,
}

/// What an operation ends with when it has used up the work that was allowed.
pub const OUT_OF_WORK: Stop = Stop::Bound(0);

fn hash([a, b, c]: Key) -> usize {
    let mixed = ((u64::from(a) << 32) | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29) ^ u64::from(c)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as usize
}

impl Diagrams {
    pub fn new(budget: &Budget) -> Diagrams {
        Diagrams {
            nodes: vec![Node { variable: Variable::BELOW_ALL, low: Diagram::TRUE, high: Diagram::TRUE }],
            unique: vec![0; 1 << 10],
            cache: vec![([0; 3], Diagram::TRUE); 1 << 10],
            variables: 0,
            sets: 0,
            budget: budget.clone(),
            work: 0,
            max_work: u64::MAX,
            stop: None,
        }
    }

    pub fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
    }

    /// Work is counted in steps and not in seconds, so that what is tried first does not depend on the machine.
    pub fn allow_work(&mut self, steps: u64) {
        self.max_work = self.work.saturating_add(steps);
    }

    pub fn is_out_of_work(stop: &Stop) -> bool {
        *stop == OUT_OF_WORK
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn variable(&mut self, rank: u32) -> Limited<Variable> {
        if self.variables + 1 >= 1 << INDEX_BITS || rank >= u32::MAX >> INDEX_BITS {
            return Err(Stop::TooLarge("a decision diagram with so many variables"));
        }
        self.variables += 1;
        Ok(Variable((rank << INDEX_BITS) | (self.variables as u32 - 1)))
    }

    pub fn literal(&mut self, variable: Variable) -> Diagram {
        self.node(variable, Diagram::FALSE, Diagram::TRUE)
    }

    /// The first variable of `diagram`. That of a constant comes after all others.
    pub fn top(&self, diagram: Diagram) -> Variable {
        self.nodes[(diagram.0 >> 1) as usize].variable
    }

    /// `diagram` with `variable` false and true. None of its variables may come before that one.
    pub fn branches(&self, diagram: Diagram, variable: Variable) -> (Diagram, Diagram) {
        let (node, negated) = (self.nodes[(diagram.0 >> 1) as usize], diagram.is_complemented());
        if node.variable == variable {
            (node.low.negated_if(negated), node.high.negated_if(negated))
        } else {
            (diagram, diagram)
        }
    }

    /// `variable` must come before all those of `low` and `high`.
    pub fn node(&mut self, variable: Variable, low: Diagram, high: Diagram) -> Diagram {
        if low == high {
            return low;
        }
        let negated = high.is_complemented();
        let node = Node { variable, low: low.negated_if(negated), high: high.regular() };
        let place = self.place_of(node);
        let mut index = self.unique[place];
        if index == 0 {
            index = self.nodes.len() as u32;
            self.unique[place] = index;
            self.nodes.push(node);
            if 2 * self.nodes.len() > self.unique.len() {
                self.grow();
            }
        }
        Diagram(index << 1).negated_if(negated)
    }

    fn place_of(&self, node: Node) -> usize {
        let mask = self.unique.len() - 1;
        let mut place = hash([node.low.0, node.high.0, node.variable.0]) & mask;
        while self.unique[place] != 0 && self.nodes[self.unique[place] as usize] != node {
            place = (place + 1) & mask;
        }
        place
    }

    fn grow(&mut self) {
        self.unique = vec![0; 2 * self.unique.len()];
        let mask = self.unique.len() - 1;
        for (index, node) in self.nodes.iter().enumerate().skip(1) {
            let mut place = hash([node.low.0, node.high.0, node.variable.0]) & mask;
            while self.unique[place] != 0 {
                place = (place + 1) & mask;
            }
            self.unique[place] = index as u32;
        }
        if self.cache.len() < MAX_CACHE {
            self.cache = vec![([0; 3], Diagram::TRUE); self.unique.len()];
        }
    }

    fn cached(&self, key: Key) -> Option<Diagram> {
        let (known, result) = self.cache[hash(key) & (self.cache.len() - 1)];
        (known == key).then_some(result)
    }

    fn remember(&mut self, key: Key, result: Diagram) {
        if self.stop.is_none() {
            let place = hash(key) & (self.cache.len() - 1);
            self.cache[place] = (key, result);
        }
    }

    /// Counts one step, and says whether to give up.
    fn must_stop(&mut self) -> bool {
        self.work += 1;
        if self.work.is_multiple_of(4096) && self.stop.is_none() {
            self.stop = if self.nodes.len() > MAX_DIAGRAM_NODES {
                Some(Stop::TooLarge("the decision diagrams"))
            } else if self.work > self.max_work {
                Some(OUT_OF_WORK)
            } else {
                self.budget.check_time().err()
            };
        }
        self.stop.is_some()
    }

    /// Ends an operation. After a stop the diagrams made before it are still good.
    fn finish(&mut self, result: Diagram) -> Limited<Diagram> {
        self.must_stop();
        self.stop.take().map_or(Ok(result), Err)
    }
}
