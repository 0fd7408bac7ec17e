//! Orders of the atoms. The size of a diagram depends on the order, and no one rule suits all specifications.

use super::Specification;
use super::atoms::is_control;
use crate::config::{HUB_RATIO, MAX_LINKED_ATOMS, MAX_RELATED_ATOMS, PLACEMENT_ROUNDS};
use crate::logic::{Expr, Has, Map, Op, OrderedSet, Set, Store};

/// The orders that are worth a try, the likeliest first.
pub fn candidates(store: &Store, specification: &Specification) -> Vec<Vec<Expr>> {
    let as_written = specification.atoms(store);
    let mut as_declared = as_written.clone();
    as_declared.sort_by_cached_key(|&atom| place_among_declarations(store, atom));
    let (groups, links) = related_atoms(store, specification, &as_written);
    let count = as_written.len();
    let [hubs_first, linked, placed] =
        [with_hubs_first(count, &groups), by_links(count, &links), placed_together(count, &groups)]
            .map(|order| order.into_iter().map(|index| as_written[index]).collect());
    OrderedSet::from_iter([hubs_first, linked, as_declared, placed]).into_iter().collect()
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

/// Sets of atoms, by their indices.
type Groups = OrderedSet<Vec<usize>>;

/// The atoms of each small subformula, and the *links*: those of the smallest that relate one step to another.
fn related_atoms(store: &Store, specification: &Specification, atoms: &[Expr]) -> (Groups, Groups) {
    let mut below: Map<Expr, Vec<usize>> = atoms.iter().enumerate().map(|(index, &atom)| (atom, vec![index])).collect();
    let (mut groups, mut links) = (Groups::default(), Groups::default());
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
            if own.len() <= MAX_LINKED_ATOMS && store.has(node, Has::TEMPORAL) {
                links.insert(own.clone());
            }
        }
        below.insert(node, own);
    }
    (groups, links)
}

/// The atoms that occur with many others, such as whose turn it is, would pull everything to one place. So they go to
/// the top, and the rest is placed without them.
fn with_hubs_first(atoms: usize, groups: &Groups) -> Vec<usize> {
    let degrees = degrees(atoms, groups);
    let mut hubs: Vec<usize> = (0..atoms).collect();
    hubs.sort_by_key(|&atom| std::cmp::Reverse(degrees[atom]));
    let median = hubs.get(atoms / 2).map_or(0, |&atom| degrees[atom]);
    hubs.retain(|&atom| degrees[atom] as f64 > HUB_RATIO * median as f64);
    placed_after(&hubs, atoms, groups)
}

/// What changes together stays together, whatever constrains a single step. The atoms that are linked with most others
/// go to the top, and then those without links.
fn by_links(atoms: usize, links: &Groups) -> Vec<usize> {
    let degrees = degrees(atoms, links);
    let (loose, linked): (Vec<usize>, Vec<usize>) = (0..atoms).partition(|&atom| degrees[atom] == 0);
    let hubs = linked.iter().copied().filter(|&atom| 2 * degrees[atom] > linked.len() + 2);
    placed_after(&Vec::from_iter(hubs.chain(loose)), atoms, links)
}

/// For each atom, how many are in its groups.
fn degrees(atoms: usize, groups: &Groups) -> Vec<usize> {
    let mut neighbours: Vec<Set<usize>> = vec![Set::default(); atoms];
    for group in groups {
        group.iter().for_each(|&atom| neighbours[atom].extend(group));
    }
    neighbours.iter().map(Set::len).collect()
}

fn placed_after(first: &[usize], atoms: usize, groups: &Groups) -> Vec<usize> {
    let mut order = OrderedSet::from_iter(first.iter().copied());
    let rest = |group: &Vec<usize>| Vec::from_iter(group.iter().copied().filter(|atom| !order.contains(atom)));
    let groups = groups.iter().map(rest).filter(|group| group.len() > 1).collect();
    order.extend(placed_together(atoms, &groups));
    order.into_iter().collect()
}

/// Walks from group to group, and then moves each atom to the mean of its groups' centres: FORCE (Aloul, Markov and
/// Sakallah, 2003).
fn placed_together(atoms: usize, groups: &Groups) -> Vec<usize> {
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
