//! Names for the large parts that occur more than once. Written out at each use, they could be exponentially long.

use super::Read;
use super::script::Script;
use crate::logic::{Expr, Map, Moment, Set, Sort, Store, Symbol};

/// The nodes of a formula that is repeated rather than named.
const SMALL_FORMULA: usize = 24;
/// The same for a term. Its name is one more symbol for the engines, while a formula's is gone once it is read.
const SMALL_TERM: usize = 200;

/// The parts under `roots` that should get a name.
pub fn repeated_parts(store: &Store, roots: &[Expr]) -> Set<Expr> {
    let (nodes, mut uses) = (store.nodes_under(roots), Map::<Expr, usize>::default());
    for &part in roots.iter().chain(nodes.iter().flat_map(|&node| store.args(node))) {
        *uses.entry(part).or_default() += 1;
    }
    let (mut sizes, mut repeated) = (Map::<Expr, usize>::default(), Set::default());
    for node in nodes {
        let mut size = 1 + store.args(node).iter().map(|arg| sizes[arg]).sum::<usize>();
        let small = if store.sort(node) == Sort::BOOL { SMALL_FORMULA } else { SMALL_TERM };
        if size > small && uses[&node] > 1 {
            repeated.insert(node);
            size = 1;
        }
        sizes.insert(node, size);
    }
    repeated
}

/// Equations that define a new symbol for each repeated term of `formula`, and `formula` in those symbols. They are
/// `rigid` where there is no letter. The equations always have a solution, so they may be assumed or demanded alike.
pub fn with_named_terms(script: &mut Script, formula: Expr, rigid: bool) -> Read<(Expr, Expr)> {
    script.spend_on(formula, 1)?;
    let (repeated, mut equations) = (repeated_parts(&script.store, &[formula]), Vec::new());
    let formula = script.store.rewrite(
        formula,
        |_, _| true,
        |store, node, args| {
            let term = store.verbatim(store.op(node), args);
            if store.sort(node) == Sort::BOOL || !repeated.contains(&node) {
                return term;
            }
            let variables = store.free_vars(term).to_vec();
            let sorts = variables.iter().map(|&var| store.var_sort(var)).collect();
            let symbol = Symbol::new("term", sorts, store.sort(term), rigid);
            let symbol = store.add_symbol(symbol);
            let name = store.app_to_vars(symbol, Moment::Now, &variables);
            let equation = store.equal(name, term);
            equations.push(store.quantify(true, &variables, equation));
            name
        },
    );
    Ok((script.store.and(equations), formula))
}

pub fn has_repeated_terms(store: &Store, formula: Expr) -> bool {
    repeated_parts(store, &[formula]).iter().any(|&part| store.sort(part) != Sort::BOOL)
}
