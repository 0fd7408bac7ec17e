//! Walks over shared expressions. Each visits a node once and keeps its own stack.

use super::{Args, Expr, Has, Map, Op, OrderedSet, Set, Slot, Store, SymbolId};
use smallvec::SmallVec;
use std::convert::Infallible;
use std::hash::Hash;

/// Computes a value for `root` from the values of the keys that it `needs`, which must form no cycle.
pub fn fold<C: ?Sized, K: Copy + Eq + Hash, V: Clone, E>(
    context: &mut C,
    root: K,
    memo: &mut Map<K, V>,
    mut needs: impl FnMut(&mut C, K) -> SmallVec<[K; 4]>,
    mut combine: impl FnMut(&mut C, K, &[V]) -> Result<V, E>,
) -> Result<V, E> {
    enum Task<K> {
        Visit(K),
        Combine(K, usize),
    }
    let mut tasks = vec![Task::Visit(root)];
    let mut values: Vec<V> = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(key) => match memo.get(&key) {
                Some(value) => values.push(value.clone()),
                None => {
                    tasks.push(Task::Combine(key, values.len()));
                    tasks.extend(needs(context, key).into_iter().rev().map(Task::Visit));
                }
            },
            Task::Combine(key, first) => {
                let value = combine(context, key, &values[first..])?;
                values.truncate(first);
                memo.insert(key, value.clone());
                values.push(value);
            }
        }
    }
    Ok(values.swap_remove(0))
}

impl Store {
    /// The nodes under `roots`, operands first. A node for which `enter` is false is listed without its operands.
    pub fn postorder(&self, roots: &[Expr], enter: impl Fn(Expr) -> bool) -> Vec<Expr> {
        let (mut order, mut seen) = (Vec::new(), Set::default());
        let mut stack: Vec<(Expr, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((expr, finished)) = stack.pop() {
            if finished {
                order.push(expr);
            } else if seen.insert(expr) {
                stack.push((expr, true));
                if enter(expr) {
                    stack.extend(self.args(expr).iter().rev().map(|&arg| (arg, false)));
                }
            }
        }
        order
    }

    pub fn nodes_under(&self, roots: &[Expr]) -> Vec<Expr> {
        self.postorder(roots, |_| true)
    }

    /// Rebuilds `root` from the leaves up. Where `enter` is false a node stays; elsewhere `rebuild` gets it with its
    /// rebuilt operands.
    pub fn try_rewrite<E>(
        &mut self,
        root: Expr,
        memo: &mut Map<Expr, Expr>,
        enter: impl Fn(&Store, Expr) -> bool,
        mut rebuild: impl FnMut(&mut Store, Expr, &[Expr]) -> Result<Expr, E>,
    ) -> Result<Expr, E> {
        fold(
            self,
            root,
            memo,
            |store, expr| if enter(store, expr) { Args::from_slice(store.args(expr)) } else { Args::new() },
            |store, expr, args| {
                if !args.is_empty() || enter(store, expr) { rebuild(store, expr, args) } else { Ok(expr) }
            },
        )
    }

    pub fn rewrite(
        &mut self,
        root: Expr,
        enter: impl Fn(&Store, Expr) -> bool,
        mut rebuild: impl FnMut(&mut Store, Expr, &[Expr]) -> Expr,
    ) -> Expr {
        let rebuild = |store: &mut Store, expr, args: &[Expr]| Ok::<_, Infallible>(rebuild(store, expr, args));
        let Ok(result) = self.try_rewrite(root, &mut Map::default(), enter, rebuild);
        result
    }

    /// `expr` with other operands, simplified.
    pub fn remake(&mut self, expr: Expr, args: &[Expr]) -> Expr {
        self.make(self.op(expr), args)
    }

    /// The distinct operands of a tree of `op`s, from left to right.
    pub fn operands(&self, op: Op, root: Expr) -> Vec<Expr> {
        let mut parts = self.postorder(&[root], |expr| self.op(expr) == op);
        parts.retain(|&part| self.op(part) != op && part != Expr::truth(op == Op::And));
        parts
    }

    pub fn conjuncts(&self, formula: Expr) -> Vec<Expr> {
        self.operands(Op::And, formula)
    }

    /// What stands directly under the junctions of `formula`: literals, quantified formulas and truth values.
    pub fn skeleton_leaves(&self, formula: Expr) -> Vec<Expr> {
        let mut leaves = self.postorder(&[formula], |expr| self.op(expr).is_junction());
        leaves.retain(|&leaf| !self.op(leaf).is_junction());
        leaves
    }

    pub fn slots(&self, roots: &[Expr]) -> OrderedSet<Slot> {
        let nodes = self.postorder(roots, |expr| self.has(expr, Has::SYMBOL));
        nodes.into_iter().filter_map(|expr| self.as_slot(expr)).collect()
    }

    pub fn symbols(&self, roots: &[Expr]) -> OrderedSet<SymbolId> {
        self.slots(roots).iter().map(|slot| slot.symbol).collect()
    }
}
