//! The sizes of the domains that the environment may choose, and the size that stands for all larger ones.
//!
//! Let the letters speak of `k` unary predicates and `c` constants of a sort, with `r` variables at a time. They can
//! count the elements with the same predicates only up to `r`. Over two domains of at least `(r + c) · 2^k` elements,
//! each move in one has a move in the other that agrees with it up to that count, so the two games have one winner. A
//! rigid predicate splits the domain for good, and each part must be that large for the others.

use crate::dfa::Specification;
use crate::logic::{Expr, Op, OrderedMap, Set, Sort, Store};
use crate::model::{Game, Sizes, tuples};

/// The sizes of one sort are those from 1 to `largest`.
#[derive(Clone, Copy)]
pub struct Range {
    pub largest: usize,
    /// Whether the environment may also choose larger domains.
    pub is_cut_off: bool,
}

pub type Ranges = OrderedMap<Sort, Range>;

/// The sorts whose domains the game depends on.
pub fn open_sorts(store: &Store, game: &Game) -> Vec<Sort> {
    let nodes = store.nodes_under(&[game.language.formulas(), vec![game.axioms]].concat());
    let used: Set<Sort> = nodes.into_iter().map(|node| store.sort(node)).collect();
    store.open_sorts().iter().copied().filter(|sort| used.contains(sort)).collect()
}

/// A size of `sort` that stands for all larger ones, or the term or atom that is beyond unary predicates.
pub fn cutoff(store: &Store, specification: &Specification, sort: Sort) -> Result<usize, Expr> {
    let atoms = specification.atoms(store);
    let nodes = store.nodes_under(&atoms);
    let is_wide =
        |node| store.as_slot(node).is_some() && store.args(node).len() > usize::from(store.sort(node) == Sort::BOOL);
    if let Some(foreign) = nodes.iter().copied().find(|&node| is_wide(node) || store.sort(node).is_number()) {
        return Err(foreign);
    }
    let symbols = store.symbols(&atoms);
    let symbols = || symbols.iter().map(|&symbol| store.symbol(symbol));
    let predicates = symbols().filter(|symbol| symbol.args == [sort]).count();
    let changing = symbols().filter(|symbol| symbol.args == [sort] && !symbol.rigid).count();
    let constants = symbols().filter(|symbol| symbol.result == sort).count();
    let has_rigid = symbols().any(|symbol| symbol.rigid && symbol.sorts().any(|own| own == sort));
    let compares = |&node: &Expr| matches!(store.op(node), Op::Compare(_)) && store.sort(store.arg(node, 0)) == sort;
    let width = |&node: &Expr| store.free_vars(node).iter().filter(|&&var| store.var_sort(var) == sort).count();
    let variables = if nodes.iter().any(compares) { nodes.iter().map(width).max().unwrap_or(0).max(1) } else { 1 };
    let splits = predicates + if has_rigid { changing } else { 0 };
    Ok((variables + constants).saturating_mul(2usize.saturating_pow(splits as u32)))
}

/// Every choice of sizes, the smallest first, and `true`. Beyond `limit` choices, only the smaller ones and `false`.
pub fn choices(ranges: &Ranges, limit: usize) -> (Vec<Sizes>, bool) {
    let count =
        |most: usize| ranges.values().fold(1usize, |count, range| count.saturating_mul(range.largest.min(most)));
    let most = (1..=limit).take_while(|&most| count(most) <= limit).last().unwrap_or(1);
    let sizes_of = |(&sort, range): (&Sort, &Range)| (1..=range.largest.min(most)).map(|size| (sort, size)).collect();
    let options: Vec<Vec<(Sort, usize)>> = ranges.iter().map(sizes_of).collect();
    let mut choices: Vec<Sizes> = tuples(&options).map(|sizes| sizes.into_iter().collect()).collect();
    choices.sort_by_key(|sizes| sizes.values().sum::<usize>());
    (choices, count(most) == count(usize::MAX))
}

/// The sentence that the domains are among those that `choices` stand for.
pub fn sentence(store: &mut Store, ranges: &Ranges, choices: &[Sizes]) -> Expr {
    // Neighbouring sizes of a single sort make one interval.
    let follows =
        |left: &Sizes, right: &Sizes| ranges.len() == 1 && left.iter().all(|(sort, size)| right[sort] == size + 1);
    let mut options = Vec::new();
    for run in choices.chunk_by(follows) {
        let mut bounds = Vec::new();
        for (&sort, range) in ranges {
            let (least, most) = (run[0][&sort], run[run.len() - 1][&sort]);
            if least > 1 {
                let fewer = store.at_most(sort, least - 1);
                bounds.push(store.not(fewer));
            }
            if most < range.largest {
                bounds.push(store.at_most(sort, most));
            }
        }
        options.push(store.and(bounds));
    }
    store.or(options)
}
