//! Terms, flattened for evaluation.

use crate::logic::{Arith, Expr, Map, Moment, Number, Op, Store, SymbolId, Var};
use crate::monitor::fault::Fault;
use crate::monitor::letter::{Cells, Letter, View};
use crate::monitor::value::Value;
use num_traits::{One, Zero};
use smallvec::SmallVec;

/// Of all the operands in one term.
const MAX_BITS: u64 = 1 << 26;

/// Operands come first and are named by their index.
pub struct Term(Vec<Node>);

enum Node {
    Value(Value),
    Var(Var),
    Apply(SymbolId, Source, Vec<usize>),
    Arith(Arith, usize, usize),
}

/// The letter that gives a symbol's value.
#[derive(Clone, Copy)]
enum Source {
    Previous,
    Current,
    Next,
}

impl Term {
    /// `term` has no `ite`, and its looks have become the constants of [`Looks`](crate::rewrite::Looks).
    pub fn new(store: &Store, term: Expr) -> Term {
        let nodes = store.nodes_under(&[term]);
        let index: Map<Expr, usize> = nodes.iter().enumerate().map(|(index, &node)| (node, index)).collect();
        let flatten = |&node: &Expr| {
            let args: Vec<usize> = store.args(node).iter().map(|arg| index[arg]).collect();
            match store.op(node) {
                Op::Var(var) => Node::Var(var),
                Op::Arith(op) => Node::Arith(op, args[0], args[args.len() - 1]),
                Op::App(slot) => match looked_at(store, slot.symbol) {
                    Some(constant) if slot.moment == Moment::Next => Node::Apply(constant, Source::Next, args),
                    Some(constant) => Node::Apply(constant, Source::Previous, args),
                    None => Node::Apply(slot.symbol, Source::Current, args),
                },
                _ => Node::Value(Value::of_literal(store, node).unwrap_or(Value::Small(0))),
            }
        };
        Term(nodes.iter().map(flatten).collect())
    }

    pub fn value(&self, view: View, variable: &impl Fn(Var) -> Value) -> Result<Value, Fault> {
        let (mut values, mut bits) = (SmallVec::<[Value; 8]>::new(), 0);
        for node in &self.0 {
            values.push(match *node {
                Node::Value(ref value) => value.clone(),
                Node::Var(var) => variable(var),
                Node::Arith(op, left, right) => {
                    bits += values[left].extra_bits() + values[right].extra_bits();
                    if bits > MAX_BITS {
                        return Err(Fault::NumberTooLong);
                    }
                    values[left].try_apply(op, &values[right]).ok_or(Fault::NumberTooLong)?
                }
                Node::Apply(symbol, source, ref args) => {
                    let letter = match source {
                        Source::Previous => view.previous,
                        Source::Current => Some(view.current),
                        Source::Next => view.next,
                    };
                    let args: Cells = args.iter().map(|&arg| values[arg].clone()).collect();
                    match (view.fixed.get(&symbol), letter) {
                        (Some(value), _) => value.clone(),
                        (None, Some(letter)) => match letter.value(symbol, &args) {
                            Some(value) => value.clone(),
                            None => return Err(Fault::Missing { symbol, args, line: letter.line }),
                        },
                        // The guards of an atom that looks past an end make any value do.
                        (None, None) => Value::Small(0),
                    }
                }
            });
        }
        Ok(values.swap_remove(self.0.len() - 1))
    }
}

/// The value of a term without symbols and variables, such as `-1 / 2`.
pub fn literal_value(store: &Store, term: Expr) -> Option<Value> {
    let is_literal = |&node: &Expr| store.is_value(node) || matches!(store.op(node), Op::Arith(_));
    let view = View { step: 0, previous: None, current: &Letter::default(), next: None, fixed: &Map::default() };
    store
        .nodes_under(&[term])
        .iter()
        .all(is_literal)
        .then(|| Term::new(store, term).value(view, &|_| Value::Small(0)).ok())?
}

/// The constant whose value one step away `symbol` stands for.
pub fn looked_at(store: &Store, symbol: SymbolId) -> Option<SymbolId> {
    store.symbols(&[store.symbol(symbol).stands_for?]).first().copied()
}

/// How the difference of a comparison's sides depends on one variable.
#[derive(Clone, PartialEq)]
pub enum Slope {
    Known(Number),
    /// Linearly, with a factor that only the step knows.
    Varying,
    /// In some other way.
    Curved,
}

impl Slope {
    pub fn of(store: &Store, comparison: Expr, var: Var) -> Slope {
        let mut slopes: Map<Expr, Slope> = Map::default();
        for node in store.postorder(&[comparison], |node| store.is_free_in(var, node)) {
            let args = store.args(node);
            let of = |index: usize| slopes[&args[index]].clone();
            let is_flat = |index: usize| !store.is_free_in(var, args[index]);
            let factor = |index: usize| store.as_number(args[index]).cloned();
            let slope = match store.op(node) {
                _ if !store.is_free_in(var, node) => Slope::Known(Number::zero()),
                Op::Var(_) => Slope::Known(Number::one()),
                Op::Arith(Arith::Neg) => of(0).times(Some(-Number::one())),
                Op::Arith(Arith::Add) => of(0).plus(of(1)),
                Op::Arith(Arith::Sub) | Op::Compare(_) => of(0).plus(of(1).times(Some(-Number::one()))),
                Op::Arith(Arith::Mul) if is_flat(0) => of(1).times(factor(0)),
                Op::Arith(Arith::Mul) if is_flat(1) => of(0).times(factor(1)),
                Op::Arith(Arith::Ratio) if is_flat(1) => {
                    of(0).times(factor(1).filter(|divisor| !divisor.is_zero()).map(|divisor| divisor.recip()))
                }
                _ => Slope::Curved,
            };
            slopes.insert(node, slope);
        }
        slopes.remove(&comparison).unwrap_or(Slope::Curved)
    }

    /// Whether an equation with this slope has at most one solution.
    pub fn is_steep(&self) -> bool {
        matches!(self, Slope::Known(slope) if !slope.is_zero())
    }

    fn times(self, factor: Option<Number>) -> Slope {
        match (self, factor) {
            (Slope::Known(slope), Some(factor)) => Slope::Known(slope * factor),
            (Slope::Curved, _) => Slope::Curved,
            _ => Slope::Varying,
        }
    }

    fn plus(self, other: Slope) -> Slope {
        match (self, other) {
            (Slope::Known(a), Slope::Known(b)) => Slope::Known(a + b),
            (Slope::Curved, _) | (_, Slope::Curved) => Slope::Curved,
            _ => Slope::Varying,
        }
    }
}
