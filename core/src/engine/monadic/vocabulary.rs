//! The variables of the decision diagrams: one for each atom about an element, and two for one of the state.

use crate::budget::{Budget, Limited};
use crate::config::ORDERING_ROUNDS;
use crate::engine::role::{Role, Roles};
use crate::logic::{Expr, Has, Map, Op, OrderedSet, Sort, Store};
use crate::solving::{Bdds, Projection};

pub struct Vocabulary {
    pub sorts: OrderedSet<Sort>,
    /// By variable. The primed copy of a state atom comes right after it.
    pub atoms: OrderedSet<Expr>,
    pub roles: Vec<Role>,
    /// From a step to the types after it, and to the types before it.
    pub after: Projection,
    pub before: Projection,
    /// From types to the same types as the end of a step.
    pub primed: Projection,
}

impl Vocabulary {
    pub fn new(store: &mut Store, conditions: &[Expr], state: &Roles, budget: &Budget) -> Limited<(Vocabulary, Bdds)> {
        let mut sentences = store.postorder(conditions, |node| store.has(node, Has::QUANTIFIER));
        sentences.retain(|&node| store.op(node).bound_var().is_some());
        let sorts = sentences
            .iter()
            .filter_map(|&sentence| store.op(sentence).bound_var())
            .map(|var| store.var_sort(var))
            .collect();
        let (mut unordered, mut groups) = (OrderedSet::default(), Vec::new());
        for sentence in sentences {
            for conjunct in store.conjuncts(store.arg(sentence, 0)) {
                let mut atoms: Vec<Expr> =
                    store.skeleton_leaves(conjunct).into_iter().map(|leaf| store.signed(leaf).0).collect();
                atoms.retain(|&atom| !store.is_closed(atom));
                let unprimed = |atom| {
                    unordered
                        .insert_full(if state.of(store, atom) == Role::Next { store.unprimed(atom) } else { atom })
                        .0
                };
                groups.push(atoms.into_iter().map(unprimed).collect::<Vec<usize>>());
            }
            budget.check(store)?;
        }
        let (mut atoms, mut roles) = (OrderedSet::default(), Vec::new());
        for index in order(unordered.len(), &groups) {
            atoms.insert(unordered[index]);
            roles.push(state.of(store, unordered[index]));
            if roles.last() == Some(&Role::Now) {
                atoms.insert(store.primed(unordered[index]));
                roles.push(Role::Next);
            }
        }
        let mut bdds = Bdds::new(atoms.len(), budget)?;
        let [after, before, primed] = [(Role::Next, -1), (Role::Now, 0), (Role::Now, 1)].map(|(kept, shift)| {
            let fate = |(var, &role): (u32, &Role)| match role {
                Role::Rigid => Some(var),
                _ if role == kept => var.checked_add_signed(shift),
                _ => None,
            };
            bdds.projection((0..).zip(&roles).map(fate).collect())
        });
        Ok((Vocabulary { sorts, atoms, roles, after, before, primed }, bdds))
    }

    pub fn sort_index(&self, store: &Store, sentence: Expr) -> usize {
        let (Op::Forall(var) | Op::Exists(var)) = store.op(sentence) else { return 0 };
        self.sorts.get_index_of(&store.var_sort(var)).unwrap_or_default()
    }
}

/// An order in which the atoms of each group stand close together: the better of the order of reading and a
/// breadth-first one, each improved by moving atoms to the centre of their groups (FORCE; Aloul and others, 2003).
fn order(count: usize, groups: &[Vec<usize>]) -> Vec<usize> {
    let mut groups_of = vec![Vec::new(); count];
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| group.len() > 1) {
        group.iter().for_each(|&atom| groups_of[atom].push(index));
    }
    let span = |order: &Vec<usize>| {
        let places: Map<usize, usize> = order.iter().enumerate().map(|(place, &atom)| (atom, place)).collect();
        let width = |group: &Vec<usize>| {
            group.iter().map(|atom| places[atom]).max().unwrap_or(0)
                - group.iter().map(|atom| places[atom]).min().unwrap_or(0)
        };
        groups.iter().map(width).sum::<usize>()
    };
    let improved = |order: &Vec<usize>| {
        let mut places = vec![0.0; count];
        order.iter().enumerate().for_each(|(place, &atom)| places[atom] = place as f64);
        let centres: Vec<f64> = groups
            .iter()
            .map(|group| group.iter().map(|&atom| places[atom]).sum::<f64>() / group.len() as f64)
            .collect();
        let pull = |atom: usize| {
            (places[atom] + groups_of[atom].iter().map(|&group| centres[group]).sum::<f64>())
                / (groups_of[atom].len() + 1) as f64
        };
        let mut next = order.clone();
        next.sort_by(|&left, &right| pull(left).total_cmp(&pull(right)));
        Some(next).filter(|next| next != order)
    };
    let starts = [(0..count).collect(), breadth_first(groups, &groups_of)];
    let candidates =
        starts.into_iter().flat_map(|start| std::iter::successors(Some(start), improved).take(ORDERING_ROUNDS));
    candidates.min_by_key(span).unwrap_or_default()
}

/// Each connected part is walked from one of its far ends, through small groups first.
fn breadth_first(groups: &[Vec<usize>], groups_of: &[Vec<usize>]) -> Vec<usize> {
    let walk = |start: usize| {
        let (mut reached, mut done): (OrderedSet<usize>, usize) = ([start].into_iter().collect(), 0);
        while let Some(&atom) = reached.get_index(done) {
            let mut own: Vec<&Vec<usize>> = groups_of[atom].iter().map(|&group| &groups[group]).collect();
            own.sort_by_key(|group| group.len());
            reached.extend(own.into_iter().flatten());
            done += 1;
        }
        reached
    };
    let mut order = OrderedSet::default();
    for atom in 0..groups_of.len() {
        if !order.contains(&atom) {
            order.extend(walk(walk(atom).last().copied().unwrap_or(atom)));
        }
    }
    order.into_iter().collect()
}
