//! Orders of the atoms. The size of a diagram depends on the order, and no one rule suits all specifications.

use super::Specification;
use super::atoms::is_control;
use crate::config::{HUB_RATIO, MAX_RELATED_ATOMS, PLACEMENT_ROUNDS};
use crate::logic::{Expr, Map, Op, OrderedSet, Set, Store};

/// The orders that are worth a try, the likeliest first.
pub fn candidates(store: &Store, specification: &Specification) -> Vec<Vec<Expr>> {
    let as_written = specification.atoms(store);
    let mut as_declared = as_written.clone();
    as_declared.sort_by_cached_key(|&atom| place_among_declarations(store, atom));
    let groups = related_atoms(store, specification, &as_written);
    let [placed, hubs_first] = [placed_together(as_written.len(), &groups), with_hubs_first(as_written.len(), &groups)]
        .map(|order| order.into_iter().map(|index| as_written[index]).collect());
    OrderedSet::from_iter([hubs_first, placed, as_declared, as_written]).into_iter().collect()
}

/// What an expanded predicate says of one element stays together, since most formulas relate just that.
fn place_among_declarations(store: &Store, atom: Expr) -> (Vec<u32>, Option<usize>) {
    let meaning = store.as_slot(atom).and_then(|slot| store.symbol(slot.symbol).stands_for).unwrap_or(atom);
    let mut elements = Vec::new();
    for node in store.nodes_under(&[meaning]) {
        if let Op::Element(sort, index) = store.op(node)
            && (store.is_open(sort) || store.as_slot(meaning).is_some())
        {
            elements.push(index);
        }
    }
    (elements, store.symbols(&[meaning]).first().map(|symbol| symbol.index()))
}

/// The sets of atoms, by their indices, that some small subformula has.
fn related_atoms(store: &Store, specification: &Specification, atoms: &[Expr]) -> OrderedSet<Vec<usize>> {
    let mut below: Map<Expr, Vec<usize>> = atoms.iter().enumerate().map(|(index, &atom)| (atom, vec![index])).collect();
    let mut groups = OrderedSet::default();
    for node in store.postorder(&specification.formulas(store), |node| is_control(store, node)) {
        if below.contains_key(&node) {
            continue;
        }
        let mut own: Vec<usize> = store.args(node).iter().filter_map(|arg| below.get(arg)).flatten().copied().collect();
        own.sort_unstable();
        own.dedup();
        own.truncate(MAX_RELATED_ATOMS + 1);
        // The operands of a conjunction need not have anything to do with each other.
        if (2..=MAX_RELATED_ATOMS).contains(&own.len()) && store.op(node) != Op::And {
            groups.insert(own.clone());
        }
        below.insert(node, own);
    }
    groups
}

/// The atoms that occur with many others, such as whose turn it is, would pull everything to one place. So they go to
/// the top, and the rest is placed without them.
fn with_hubs_first(atoms: usize, groups: &OrderedSet<Vec<usize>>) -> Vec<usize> {
    let mut neighbours: Vec<Set<usize>> = vec![Set::default(); atoms];
    for group in groups {
        group.iter().for_each(|&atom| neighbours[atom].extend(group));
    }
    let mut hubs: Vec<usize> = (0..atoms).collect();
    hubs.sort_by_key(|&atom| std::cmp::Reverse(neighbours[atom].len()));
    let median = hubs.get(atoms / 2).map_or(0, |&atom| neighbours[atom].len());
    hubs.retain(|&atom| neighbours[atom].len() as f64 > HUB_RATIO * median as f64);
    let without_hubs = |group: &Vec<usize>| Vec::from_iter(group.iter().copied().filter(|atom| !hubs.contains(atom)));
    let rest = placed_together(atoms, &groups.iter().map(without_hubs).filter(|group| group.len() > 1).collect());
    OrderedSet::from_iter(hubs.iter().copied().chain(rest)).into_iter().collect()
}

/// Walks from group to group, and then moves each atom to the mean of its groups' centres: FORCE (Aloul, Markov and
/// Sakallah, 2003).
fn placed_together(atoms: usize, groups: &OrderedSet<Vec<usize>>) -> Vec<usize> {
    let mut groups_of: Vec<Vec<&[usize]>> = vec![Vec::new(); atoms];
    for group in groups {
        group.iter().for_each(|&atom| groups_of[atom].push(group));
    }
    let mut walked = OrderedSet::default();
    for start in 0..atoms {
        let mut done = walked.len();
        walked.insert(start);
        while let Some(&atom) = walked.get_index(done) {
            walked.extend(groups_of[atom].iter().copied().flatten().copied());
            done += 1;
        }
    }
    let (mut order, mut places) = (Vec::from_iter(walked), vec![0.0; atoms]);
    for _ in 0..PLACEMENT_ROUNDS {
        order.iter().enumerate().for_each(|(place, &atom)| places[atom] = place as f64);
        let centre = |group: &&[usize]| group.iter().map(|&atom| places[atom]).sum::<f64>() / group.len() as f64;
        let pull = |atom: usize| match &groups_of[atom][..] {
            [] => places[atom],
            own => own.iter().map(centre).sum::<f64>() / own.len() as f64,
        };
        let (pulls, before): (Vec<f64>, _) = ((0..atoms).map(pull).collect(), order.clone());
        order.sort_by(|&left, &right| pulls[left].total_cmp(&pulls[right]));
        if order == before {
            break;
        }
    }
    order
}
