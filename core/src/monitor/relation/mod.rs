//! Relations over infinite domains, as ordered decision diagrams.
//!
//! A node cuts the values of one variable at finitely many keys. Each key, and each gap between keys, leads to a
//! relation over the later variables. For a sort without order all gaps lead to the same one, which stands for the
//! infinitely many values that are no key. Negation is a flag on the edge, so it is free.
//!
//! No key leads where both its gaps lead, and no node is without keys. So equal relations have equal shapes, but for
//! the gap between neighbouring integers, which holds no value and which quantifiers skip.

mod algebra;
mod journal;
mod memo;
mod rows;
mod tree;

pub use algebra::{Exhausted, Work};
pub use memo::Memo;
pub use rows::{Piece, Pieces};

use super::value::Value;
use journal::Journal;
use std::ops::Not;
use std::rc::Rc;
use tree::Tree;

/// A variable's place in the order. Lower levels are nearer the root.
pub type Level = u32;

/// Narrower nodes are quicker to work on afresh than by their changes.
const WIDE: usize = 24;

#[derive(Clone, Default)]
pub struct Relation {
    /// `None` is the empty relation.
    node: Option<Rc<Node>>,
    negated: bool,
}

#[derive(Clone)]
struct Node {
    level: Level,
    /// The gap before the first key.
    first: Relation,
    cuts: Tree<Cut>,
    width: usize,
    /// How many gaps are unlike the first.
    odd_gaps: usize,
    journal: Option<Box<Journal>>,
}

impl Node {
    /// To be changed at `key`, and nowhere else.
    fn unshared_for<'a>(node: &'a mut Rc<Node>, key: &Value) -> &'a mut Node {
        let node = Rc::make_mut(node);
        if node.width > WIDE {
            node.journal.get_or_insert_default().record(key);
        } else {
            node.journal = None;
        }
        node
    }
}

#[derive(Clone)]
pub struct Cut {
    pub at: Relation,
    pub after: Relation,
}

impl Not for Relation {
    type Output = Relation;

    fn not(self) -> Relation {
        self.flipped(true)
    }
}

impl Relation {
    pub fn constant(truth: bool) -> Relation {
        Relation { node: None, negated: truth }
    }

    /// `at` for one value of the variable, and `before` and `after` on either side of it.
    pub fn split(level: Level, before: Relation, key: Value, at: Relation, after: Relation) -> Relation {
        let mut builder = Builder::new(level, before);
        builder.cuts.reserve_exact(1);
        builder.push(key, Cut { at, after });
        builder.finish()
    }

    /// The tuples of `rest` in which these variables have these values. All must come before those of `rest`.
    pub fn tuple(cells: &mut [(Level, Value)], rest: Relation) -> Relation {
        cells.sort_unstable_by_key(|&(level, _)| level);
        let nothing = Relation::default;
        (cells.iter().rev())
            .fold(rest, |at, (level, key)| Relation::split(*level, nothing(), key.clone(), at, nothing()))
    }

    #[inline]
    pub fn as_truth(&self) -> Option<bool> {
        self.node.is_none().then_some(self.negated)
    }

    fn flipped(mut self, flip: bool) -> Relation {
        self.negated ^= flip;
        self
    }

    /// The level of the first variable that matters.
    pub fn level(&self) -> Level {
        self.node.as_ref().map_or(Level::MAX, |node| node.level)
    }

    /// The methods that take a level see any relation whose variables do not come before it as a node of that level.
    fn node_at(&self, level: Level) -> Option<&Node> {
        self.node.as_deref().filter(|node| node.level == level)
    }

    pub fn width(&self, level: Level) -> usize {
        self.node_at(level).map_or(0, |node| node.width)
    }

    pub fn is_uniform(&self, level: Level) -> bool {
        self.node_at(level).is_none_or(|node| node.odd_gaps == 0)
    }

    pub fn first(&self, level: Level) -> Relation {
        self.node_at(level).map_or_else(|| self.clone(), |node| node.first.clone().flipped(self.negated))
    }

    fn signed(&self, at: &Relation, after: &Relation) -> Cut {
        Cut { at: at.clone().flipped(self.negated), after: after.clone().flipped(self.negated) }
    }

    /// The keys greater than `bound`, in order.
    pub fn cuts<'a>(&'a self, level: Level, bound: Option<&Value>) -> impl Iterator<Item = (&'a Value, Cut)> + use<'a> {
        let entries = self.node_at(level).map(|node| node.cuts.after(bound)).unwrap_or_default();
        entries.map(|(key, cut)| (key, self.signed(&cut.at, &cut.after)))
    }

    /// What holds at a value and just after it, whether or not it is a key.
    pub fn cut(&self, level: Level, value: &Value) -> Cut {
        match self.node_at(level).and_then(|node| node.cuts.floor(value)) {
            Some((key, cut)) => self.signed(if key == value { &cut.at } else { &cut.after }, &cut.after),
            None => Cut { at: self.first(level), after: self.first(level) },
        }
    }

    /// Whether both are one relation in memory, which takes no time to tell.
    pub fn is(&self, other: &Relation) -> bool {
        self.negated == other.negated && self.node.as_ref().map(Rc::as_ptr) == other.node.as_ref().map(Rc::as_ptr)
    }

    /// Roughly the memory that keeping it takes, where the version before is kept too: one path of its tree.
    pub fn bytes_beyond(&self, before: Option<&Relation>) -> usize {
        let width = if before.is_some_and(|before| before.is(self)) { 0 } else { self.width(self.level()) };
        size_of::<Relation>() + width.checked_ilog2().map_or(0, |bits| 100 + 48 * width.min(16) + 100 * bits as usize)
    }

    /// Changes what holds at one value, in place where nothing else shares the nodes. The gaps must be uniform.
    fn update(
        mut self,
        level: Level,
        key: &Value,
        change: impl FnOnce(Relation) -> Result<Relation, Exhausted>,
    ) -> Result<Relation, Exhausted> {
        let (gap, negated) = (self.first(level), self.negated);
        let is_key = self.node_at(level).and_then(|node| node.cuts.floor(key)).is_some_and(|(own, _)| own == key);
        let Some(node) = self.node.as_mut().filter(|node| node.level == level) else {
            return Ok(Relation::split(level, gap.clone(), key.clone(), change(gap.clone())?, gap));
        };
        if !is_key {
            let at = change(gap.clone())?;
            if at != gap {
                let node = Node::unshared_for(node, key);
                node.cuts.insert(key, Cut { at: at.flipped(negated), after: node.first.clone() });
                node.width += 1;
            }
            return Ok(self);
        }
        let node = Node::unshared_for(node, key);
        if let Some(cut) = node.cuts.floor_mut(key) {
            cut.at = change(std::mem::take(&mut cut.at).flipped(negated))?.flipped(negated);
            if cut.at == node.first {
                node.cuts.remove(key);
                node.width -= 1;
            }
        }
        Ok(if node.width == 0 { gap } else { self })
    }

    /// Gives the top node these cuts, in ascending order. A gap that changes must end at one of them, or never.
    fn overwrite(mut self, cuts: Vec<(Value, Cut)>) -> Relation {
        let Some(node) = self.node.as_mut().map(Rc::make_mut) else { return self };
        node.journal = None;
        for (key, Cut { at, after }) in cuts {
            if let Some((_, old)) = node.cuts.floor(&key).filter(|(own, _)| *own == key) {
                node.odd_gaps -= usize::from(old.after != node.first);
                node.width -= 1;
                node.cuts.remove(&key);
            }
            let cut = Cut { at: at.flipped(self.negated), after: after.flipped(self.negated) };
            let gap = node.cuts.floor(&key).map_or(&node.first, |(_, before)| &before.after);
            if cut.after != *gap || cut.at != *gap {
                node.odd_gaps += usize::from(cut.after != node.first);
                node.width += 1;
                node.cuts.insert(&key, cut);
            }
        }
        if node.width == 0 { node.first.clone().flipped(self.negated) } else { self }
    }
}

impl PartialEq for Relation {
    fn eq(&self, other: &Relation) -> bool {
        let level = self.level();
        let same_cut = |((a, left), (b, right)): ((&Value, Cut), (&Value, Cut))| {
            a == b && left.at == right.at && (self.is_uniform(level) || left.after == right.after)
        };
        let shape = |it: &Relation| (it.level(), it.width(level), it.is_uniform(level));
        self.is(other)
            || (self.node.is_some()
                && shape(self) == shape(other)
                && self.first(level) == other.first(level)
                && self.cuts(level, None).zip(other.cuts(level, None)).all(same_cut))
    }
}

/// Makes a node from its keys in ascending order.
struct Builder {
    level: Level,
    first: Relation,
    cuts: Vec<(Value, Cut)>,
    odd_gaps: usize,
}

impl Builder {
    fn new(level: Level, first: Relation) -> Builder {
        Builder { level, first, cuts: Vec::new(), odd_gaps: 0 }
    }

    fn push(&mut self, key: Value, cut: Cut) {
        let gap = self.cuts.last().map_or(&self.first, |(_, last)| &last.after);
        if cut.after != *gap || cut.at != *gap {
            self.odd_gaps += usize::from(cut.after != self.first);
            self.cuts.push((key, cut));
        }
    }

    fn finish(self) -> Relation {
        let Builder { level, first, cuts, odd_gaps } = self;
        if cuts.is_empty() {
            return first;
        }
        let node = Node { level, first, width: cuts.len(), cuts: Tree::from_sorted(cuts), odd_gaps, journal: None };
        Relation { node: Some(Rc::new(node)), negated: false }
    }
}
