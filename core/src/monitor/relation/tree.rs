//! A persistent B-tree: a copy shares all nodes, and a change copies only those on its path that are shared.
//!
//! Most trees have one entry, and the libraries at hand give each a node of full size. Nodes are never merged: an empty
//! one is dropped, so memory follows the number of entries.

use crate::monitor::value::Value;
use smallvec::SmallVec;
use std::rc::Rc;

const WIDTH: usize = 16;

#[derive(Clone)]
pub enum Tree<V> {
    Leaf(Vec<(Value, V)>),
    /// Each child with its least key. No child is empty.
    Inner(Vec<(Value, Rc<Tree<V>>)>),
}

/// How many keys are at most `key`.
fn rank<T>(entries: &[(Value, T)], key: &Value) -> usize {
    match key {
        // A binary search waits for one cache line after the other. Counting fetches them all at once, but
        // pays only where every comparison is quick.
        Value::Short(_) => entries.iter().filter(|(own, _)| own <= key).count(),
        _ => entries.partition_point(|(own, _)| own <= key),
    }
}

/// Inserts, and returns the upper part if the node is then too wide.
fn insert_at<T>(entries: &mut Vec<T>, index: usize, entry: T) -> Option<Vec<T>> {
    if entries.len() == WIDTH && index == WIDTH {
        // Ascending keys, as logs often have, leave full nodes behind.
        return Some(vec![entry]);
    }
    entries.reserve_exact(if entries.len() == entries.capacity() { 1 + entries.len() / 2 } else { 0 });
    entries.insert(index, entry);
    (entries.len() > WIDTH).then(|| {
        let upper = entries.split_off(WIDTH / 2);
        entries.shrink_to_fit();
        upper
    })
}

fn remove_at<T>(entries: &mut Vec<T>, index: usize) {
    entries.remove(index);
    if entries.len() * 4 < entries.capacity() {
        entries.shrink_to_fit();
    }
}

impl<V: Clone> Tree<V> {
    pub fn from_sorted(mut entries: Vec<(Value, V)>) -> Tree<V> {
        fn grouped<T, V: Clone>(items: Vec<T>, node: fn(Vec<T>) -> Tree<V>) -> Vec<(Value, Rc<Tree<V>>)> {
            let mut items = items.into_iter();
            std::iter::from_fn(|| node(items.by_ref().take(WIDTH).collect()).into_child()).collect()
        }
        if entries.len() <= WIDTH {
            entries.shrink_to_fit();
            return Tree::Leaf(entries);
        }
        let mut children = grouped(entries, Tree::Leaf);
        while children.len() > WIDTH {
            children = grouped(children, Tree::Inner);
        }
        Tree::Inner(children)
    }

    fn least(&self) -> Option<&Value> {
        match self {
            Tree::Leaf(entries) => entries.first().map(|(key, _)| key),
            Tree::Inner(children) => children.first().map(|(key, _)| key),
        }
    }

    fn into_child(self) -> Option<(Value, Rc<Tree<V>>)> {
        Some((self.least()?.clone(), Rc::new(self)))
    }

    /// The entry with the greatest key that is at most `key`.
    pub fn floor(&self, key: &Value) -> Option<&(Value, V)> {
        match self {
            Tree::Leaf(entries) => entries[..rank(entries, key)].last(),
            Tree::Inner(children) => children[..rank(children, key)].last()?.1.floor(key),
        }
    }

    /// The same entry, to be changed.
    pub fn floor_mut(&mut self, key: &Value) -> Option<&mut V> {
        match self {
            Tree::Leaf(entries) => rank(entries, key).checked_sub(1).map(|index| &mut entries[index].1),
            Tree::Inner(children) => {
                let index = rank(children, key).checked_sub(1)?;
                Rc::make_mut(&mut children[index].1).floor_mut(key)
            }
        }
    }

    /// `key` must be new.
    pub fn insert(&mut self, key: &Value, value: V) {
        if let Some(upper) = self.insert_below(key, value) {
            let lower = std::mem::replace(self, Tree::Leaf(Vec::new()));
            *self = Tree::Inner([lower, upper].into_iter().filter_map(Tree::into_child).collect());
        }
    }

    fn insert_below(&mut self, key: &Value, value: V) -> Option<Tree<V>> {
        match self {
            Tree::Leaf(entries) => {
                let index = rank(entries, key);
                insert_at(entries, index, (key.clone(), value)).map(Tree::Leaf)
            }
            Tree::Inner(children) => {
                let rank = rank(children, key);
                if rank == 0 {
                    children[0].0 = key.clone();
                }
                let upper = Rc::make_mut(&mut children[rank.max(1) - 1].1).insert_below(key, value)?;
                insert_at(children, rank.max(1), upper.into_child()?).map(Tree::Inner)
            }
        }
    }

    /// `key` must be there.
    pub fn remove(&mut self, key: &Value) {
        self.remove_below(key);
        while let Tree::Inner(children) = self
            && children.len() < 2
        {
            *self = children.pop().map_or(Tree::Leaf(Vec::new()), |(_, only)| Rc::unwrap_or_clone(only));
        }
    }

    fn remove_below(&mut self, key: &Value) {
        match self {
            Tree::Leaf(entries) => {
                let index = rank(entries, key) - 1;
                remove_at(entries, index);
            }
            Tree::Inner(children) => {
                let index = rank(children, key) - 1;
                let child = Rc::make_mut(&mut children[index].1);
                child.remove_below(key);
                match child.least().cloned() {
                    Some(least) => children[index].0 = least,
                    None => remove_at(children, index),
                }
            }
        }
    }

    /// The entries whose keys are greater than `bound`, in order.
    pub fn after(&self, bound: Option<&Value>) -> Entries<'_, V> {
        let mut entries = Entries::default();
        entries.descend(self, bound);
        entries
    }

    /// The keys at which two trees differ, in time proportional to the nodes that they do not share.
    pub fn differences<'a>(&'a self, other: &'a Tree<V>, same: impl Fn(&V, &V) -> bool) -> Vec<&'a Value> {
        let mut sides = [vec![self], vec![other]];
        while sides.iter().flatten().any(|tree| matches!(tree, Tree::Inner(_))) {
            let [left, right] = sides.map(|side| side.into_iter().flat_map(Tree::parts).collect());
            sides = unmatched(left, right, |tree| tree.least(), |a, b| std::ptr::eq(a, b));
        }
        let [left, right] = sides.map(|side| side.into_iter().flat_map(|leaf| leaf.after(None)).collect());
        let changed = unmatched(left, right, |entry| Some(&entry.0), |a, b| same(&a.1, &b.1));
        let mut keys: Vec<&Value> = changed.into_iter().flatten().map(|(key, _)| key).collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// The children, or the leaf itself.
    fn parts(&self) -> impl Iterator<Item = &Tree<V>> {
        let children = if let Tree::Inner(children) = self { &children[..] } else { &[] };
        children.iter().map(|(_, child)| &**child).chain(children.is_empty().then_some(self))
    }
}

/// Two sorted lists without the items that they have in common.
fn unmatched<'a, T>(
    left: Vec<&'a T>,
    right: Vec<&'a T>,
    key: impl Fn(&T) -> Option<&Value>,
    same: impl Fn(&T, &T) -> bool,
) -> [Vec<&'a T>; 2] {
    let (mut right, mut rest) = (right.into_iter().peekable(), [Vec::new(), Vec::new()]);
    for item in left {
        rest[1].extend(std::iter::from_fn(|| right.next_if(|other| key(other) < key(item))));
        if right.next_if(|other| key(other) == key(item) && same(item, other)).is_none() {
            rest[0].push(item);
        }
    }
    rest[1].extend(right);
    rest
}

type Children<'a, V> = std::slice::Iter<'a, (Value, Rc<Tree<V>>)>;

pub struct Entries<'a, V> {
    pending: SmallVec<[Children<'a, V>; 6]>,
    leaf: std::slice::Iter<'a, (Value, V)>,
}

impl<V> Default for Entries<'_, V> {
    fn default() -> Self {
        Entries { pending: SmallVec::new(), leaf: [].iter() }
    }
}

impl<'a, V> Entries<'a, V> {
    fn descend(&mut self, mut tree: &'a Tree<V>, bound: Option<&Value>) {
        while let Tree::Inner(children) = tree {
            let next = bound.map_or(0, |bound| rank(children, bound)).max(1);
            self.pending.push(children[next..].iter());
            tree = &children[next - 1].1;
        }
        if let Tree::Leaf(entries) = tree {
            self.leaf = entries[bound.map_or(0, |bound| rank(entries, bound))..].iter();
        }
    }
}

impl<'a, V> Iterator for Entries<'a, V> {
    type Item = &'a (Value, V);

    fn next(&mut self) -> Option<Self::Item> {
        while self.leaf.len() == 0 {
            match self.pending.last_mut()?.next() {
                Some((_, child)) => self.descend(child, None),
                None => _ = self.pending.pop(),
            }
        }
        self.leaf.next()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn agrees_with_the_standard_map_and_keeps_its_old_versions() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut tree, mut model) = (Tree::Leaf(Vec::new()), BTreeMap::new());
        for round in 0..300 {
            let (old_tree, old_model) = (tree.clone(), model.clone());
            for _ in 0..random.usize(..80) {
                let key = Value::Small(random.i64(0..2000));
                let grows = round < 150;
                match model.range(..=&key).next_back().map(|(key, _): (&Value, _)| key.clone()) {
                    Some(found) if found == key || !grows => _ = (tree.remove(&found), model.remove(&found)),
                    _ => _ = (tree.insert(&key, round), model.insert(key, round)),
                }
            }
            let bound = Value::Small(random.i64(0..2000));
            assert_eq!(tree.floor(&bound).map(|(key, value)| (key, value)), model.range(..=&bound).next_back());
            assert!(tree.after(Some(&bound)).map(|(key, _)| key).eq(model.keys().filter(|&key| *key > bound)));
            assert!(old_tree.after(None).map(|(key, value)| (key, value)).eq(&old_model));
            let changed = (0..2000).map(Value::Small).filter(|key| model.get(key) != old_model.get(key));
            assert!(tree.differences(&old_tree, |a, b| a == b).into_iter().cloned().eq(changed));
            if round % 50 == 0 {
                tree = Tree::from_sorted(model.clone().into_iter().collect());
            }
        }
    }
}
