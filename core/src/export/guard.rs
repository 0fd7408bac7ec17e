//! Readable guards: irredundant sums of products over the letter's atoms (Minato, 1992).

use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Compare, Expr, Map, Op, OrderedMap, OrderedSet, Store, fold};
use crate::solving::{Bdd, Bdds};

/// The recursion is as deep as there are atoms.
const MAX_ATOMS: usize = 200;
/// A longer sum is less readable than the guard as it was.
const MAX_PRODUCTS: usize = 16;

/// Atoms by their index, each with its sign.
type Product = Vec<(usize, bool)>;

/// A guard as a Boolean function of its atoms and quantified parts.
pub struct Guard {
    formula: Expr,
    atoms: OrderedSet<Expr>,
    bdds: Bdds,
    /// Where it holds, and where it holds or no letter can be.
    bounds: (Bdd, Bdd),
}

impl Guard {
    pub fn new(store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Guard> {
        let is_inner = |store: &Store, node| {
            matches!(store.op(node), Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff)
        };
        let mut leaves = store.postorder(&[formula], |node| is_inner(store, node));
        leaves.retain(|&node| !is_inner(store, node));
        let mut atoms: OrderedSet<Expr> = leaves.iter().map(|&leaf| signed_atom(store, leaf).0).collect();
        if atoms.len() > MAX_ATOMS {
            return Err(Stop::TooLarge("this guard"));
        }
        atoms.sort_unstable();
        let mut bdds = Bdds::new(atoms.len(), budget)?;
        let needs = |store: &mut Store, node| if is_inner(store, node) { store.parts(node).1 } else { Args::new() };
        let holds =
            fold(store, formula, &mut Map::default(), needs, |store, node, args: &[Bdd]| match store.op(node) {
                Op::True | Op::And => bdds.all(args.to_vec()),
                Op::False | Op::Or => args.iter().try_fold(Bdd::FALSE, |any, &arg| bdds.or(any, arg)),
                Op::Not => bdds.minus(Bdd::TRUE, args[0]),
                Op::Implies | Op::Iff => {
                    let forth = bdds.minus(args[0], args[1])?;
                    let back = if store.op(node) == Op::Iff { bdds.minus(args[1], args[0])? } else { Bdd::FALSE };
                    let fails = bdds.or(forth, back)?;
                    bdds.minus(Bdd::TRUE, fails)
                }
                _ => {
                    let (atom, sign) = signed_atom(store, node);
                    Ok(bdds.literal(atoms.get_index_of(&atom).unwrap_or_default() as u32, sign))
                }
            })?;
        let impossible = impossible_values(store, &atoms, &mut bdds)?;
        let bounds = (bdds.minus(holds, impossible)?, bdds.or(holds, impossible)?);
        Ok(Guard { formula, atoms, bdds, bounds })
    }

    pub fn is_contradictory(&self) -> bool {
        self.bounds.0 == Bdd::FALSE
    }

    /// The sum of products, or the guard as it was if that is shorter.
    pub fn simplified(mut self, store: &mut Store) -> Expr {
        let Ok((products, _)) = self.cover(self.bounds.0, self.bounds.1, 0) else { return self.formula };
        let mut terms = Vec::new();
        for product in products {
            let literals: Vec<Expr> =
                product.iter().rev().map(|&(atom, sign)| store.with_sign(self.atoms[atom], sign)).collect();
            terms.push(store.and(literals));
        }
        let sum = store.or(terms);
        let sum = store.without_negated_comparisons(sum);
        if store.excerpt(sum).len() <= store.excerpt(self.formula).len() { sum } else { self.formula }
    }

    /// Products over the atoms from `first` on whose sum lies between the bounds, and that sum.
    fn cover(&mut self, lower: Bdd, upper: Bdd, first: usize) -> Limited<(Vec<Product>, Bdd)> {
        if lower == Bdd::FALSE || upper == Bdd::TRUE {
            return Ok(if lower == Bdd::FALSE { (Vec::new(), lower) } else { (vec![Vec::new()], upper) });
        }
        let [lowers, uppers] = [lower, upper].map(|bdd| <[Bdd; 2]>::from(self.bdds.branches(bdd, first as u32)));
        let (mut products, mut sum, mut uncovered) = (Vec::new(), Bdd::FALSE, Bdd::FALSE);
        for side in [1, 0] {
            let needs_the_literal = self.bdds.minus(lowers[side], uppers[1 - side])?;
            let (own, covered) = self.cover(needs_the_literal, uppers[side], first + 1)?;
            products.extend(own.into_iter().map(|product| [product, vec![(first, side == 1)]].concat()));
            let literal = self.bdds.literal(first as u32, side == 1);
            let (part, rest) = (self.bdds.and(literal, covered)?, self.bdds.minus(lowers[side], covered)?);
            (sum, uncovered) = (self.bdds.or(sum, part)?, self.bdds.or(uncovered, rest)?);
        }
        let either_way = self.bdds.and(uppers[0], uppers[1])?;
        let (shared, covered) = self.cover(uncovered, either_way, first + 1)?;
        products.extend(shared);
        if products.len() > MAX_PRODUCTS {
            return Err(Stop::TooLarge("this guard"));
        }
        Ok((products, self.bdds.or(sum, covered)?))
    }
}

/// `x != y`, `x >= y` and `x > y` are the negations of `x = y`, `x < y` and `x <= y`.
fn signed_atom(store: &mut Store, leaf: Expr) -> (Expr, bool) {
    match store.parts(leaf) {
        (Op::Compare(op @ (Compare::Ne | Compare::Ge | Compare::Gt)), args) => {
            (store.verbatim(Op::Compare(op.negated()), &args), false)
        }
        _ => (leaf, true),
    }
}

/// Where a term equals two values, or none of its enumerated sort's.
fn impossible_values(store: &Store, atoms: &OrderedSet<Expr>, bdds: &mut Bdds) -> Limited<Bdd> {
    let mut tests: OrderedMap<Expr, Vec<u32>> = OrderedMap::default();
    for (index, &atom) in atoms.iter().enumerate() {
        if store.op(atom) == Op::Compare(Compare::Eq) && store.is_value(store.arg(atom, 1)) {
            tests.entry(store.arg(atom, 0)).or_default().push(index as u32);
        }
    }
    let mut impossible = Bdd::FALSE;
    for (term, indices) in tests {
        let mut some = Bdd::FALSE;
        for &index in &indices {
            let this = bdds.literal(index, true);
            let two = bdds.and(some, this)?;
            (impossible, some) = (bdds.or(impossible, two)?, bdds.or(some, this)?);
        }
        if indices.len() == store.elements(store.sort(term)).len() {
            let none = bdds.minus(Bdd::TRUE, some)?;
            impossible = bdds.or(impossible, none)?;
        }
    }
    Ok(impossible)
}
