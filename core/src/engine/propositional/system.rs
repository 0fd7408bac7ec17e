//! An automaton's propositional skeleton as clauses, with one cube of initial states and one of accepting states.
//!
//! Conditions that are no cubes move into the transition relation, behind flags for the first and the last step.

use crate::config::MAX_UNROLLING_SIZE;
use crate::engine::role::{Role, Roles};
use crate::logic::{Expr, OrderedMap, Set, Store};
use crate::model::{Automaton, Flag, Word};
use crate::solving::{Circuit, Clauses, Encoder, Lit, is_true};

/// For each step, the values of the variables of [`System::clauses`].
pub type Path = Vec<Vec<bool>>;

/// A run. An infinite one goes back to `loop_start` after its last step.
#[derive(Clone)]
pub struct Trace {
    pub path: Path,
    pub loop_start: Option<usize>,
}

/// Literals over the indices of latches, sorted.
pub type Cube = Vec<Lit>;

/// A leaf that one step hands to the next. A rigid one has the same variable on both sides.
#[derive(Clone, Copy)]
pub struct Latch {
    pub now: Lit,
    pub next: Lit,
}

pub struct System {
    pub clauses: Clauses,
    pub circuit: Circuit,
    /// The literals that a step may rest on.
    pub occurring: Set<Lit>,
    /// By unprimed leaf.
    pub latches: OrderedMap<Expr, Latch>,
    pub leaves: OrderedMap<Expr, Lit>,
    pub init: Cube,
    pub accept: Cube,
    original_init: Expr,
    first: Option<Flag>,
    done: Option<Flag>,
}

impl System {
    pub fn new(store: &mut Store, automaton: &Automaton) -> System {
        System::build(store, automaton, None)
    }

    /// For infinite runs, which have no use for accepting states. Each `justice` proposition gets a latch.
    pub fn without_end(store: &mut Store, automaton: &Automaton, justice: &[Expr]) -> System {
        System::build(store, automaton, Some(justice))
    }

    fn build(store: &mut Store, automaton: &Automaton, justice: Option<&[Expr]>) -> System {
        let mut plain = automaton.clone();
        let ((mut init, init_rest), (mut accept, accept_rest)) =
            (split(store, automaton.init), split(store, automaton.accept));
        let first = (init_rest != Expr::TRUE).then(|| Flag::new(store, "first"));
        if let Some(first) = first {
            let starts_right = store.or([first.off, init_rest]);
            plain.trans = store.and([plain.trans, starts_right, first.next_off]);
            init.push(first.on);
        }
        let starts: Set<(Expr, bool)> = init.iter().map(|&literal| store.signed(literal)).collect();
        let are_disjoint =
            accept.iter().map(|&literal| store.signed(literal)).any(|(leaf, sign)| starts.contains(&(leaf, !sign)));
        let done =
            (justice.is_none() && (accept_rest != Expr::TRUE || !are_disjoint)).then(|| Flag::new(store, "done"));
        if let Some(done) = done {
            let accepts = store.primed(accept_rest);
            let ends_right = store.or([done.next_off, accepts]);
            plain.trans = store.and([plain.trans, ends_right]);
            init.push(done.off);
            accept.push(done.on);
        }
        plain.state.extend(first.iter().chain(&done).map(|flag| flag.symbol));

        let (mut clauses, mut encoder) = (Clauses::default(), Encoder::default());
        encoder.assert(store, &mut clauses, plain.trans);
        let circuit = Circuit::new(store, plain.trans, |leaf| encoder.literal(store, &mut clauses, leaf));
        init.iter()
            .chain(&accept)
            .chain(justice.unwrap_or_default())
            .for_each(|&literal| _ = encoder.literal(store, &mut clauses, literal));
        let latches = latches(store, &Roles::new(&plain), &mut encoder, &mut clauses);
        let [init, accept] = [init, accept].map(|literals| {
            let of_latch = |&literal: &Expr| {
                Some(Lit::from_index(latches.get_index_of(&store.signed(literal).0)?, store.signed(literal).1))
            };
            let mut cube: Cube = literals.iter().filter_map(of_latch).collect();
            cube.sort_unstable();
            cube
        });
        System {
            clauses,
            occurring: occurring(store, &circuit, &encoder.leaves),
            circuit,
            latches,
            leaves: encoder.leaves,
            init,
            accept,
            original_init: automaton.init,
            first,
            done,
        }
    }

    /// The variables of one more step of an unrolling, which starts where the `previous` one ends.
    pub fn frame(&self, clauses: &mut Clauses, previous: Option<&[Lit]>) -> Vec<Lit> {
        let mut lits: Vec<Option<Lit>> = vec![None; self.clauses.variables()];
        if let Some(previous) = previous {
            self.latches.values().for_each(|latch| lits[latch.now.index()] = Some(previous[latch.next.index()]));
        }
        let lits: Vec<Lit> = lits.into_iter().map(|lit| lit.unwrap_or_else(|| clauses.fresh())).collect();
        if previous.is_none() {
            for lit in &self.init {
                clauses.add([placed(&lits, self.latches[lit.index()].now ^ lit.is_negative())]);
            }
        }
        lits
    }

    /// The most steps that an unrolling may have.
    pub fn longest_unrolling(&self) -> usize {
        let frame_size = self.clauses.size() + self.clauses.len() + 4 * self.clauses.variables();
        (MAX_UNROLLING_SIZE / frame_size.max(1)).max(1)
    }

    /// The propositions that are true along a run.
    pub fn word(&self, store: &Store, Trace { path, loop_start }: &Trace) -> Word {
        let mut word = Word { loop_start: *loop_start, ..Word::default() }.with_length(path.len());
        let propositions: Vec<_> =
            self.leaves.iter().filter_map(|(&leaf, &lit)| Some((store.as_nullary(leaf)?, lit))).collect();
        for (step, values) in path.iter().enumerate() {
            for &(slot, _) in
                propositions.iter().filter(|&&(slot, lit)| slot == slot.symbol.now() && is_true(values, lit))
            {
                word.holder(store.slot(slot.symbol, slot.at_step(step).moment)).set(slot.symbol, &[], Expr::TRUE);
            }
        }
        word
    }

    /// From an invariant of the system, in one of `cubes` or in none, to one of the automaton.
    pub fn invariant(&self, store: &mut Store, cubes: &[&Cube], inside: bool) -> Expr {
        let later = self.later_states(store, cubes, inside);
        if self.first.is_some() { store.or([self.original_init, later]) } else { later }
    }

    /// The states after the first that are in one of `cubes`, or in none.
    pub fn later_states(&self, store: &mut Store, cubes: &[&Cube], inside: bool) -> Expr {
        let flags: Vec<Expr> = self.first.iter().chain(&self.done).map(|flag| flag.on).collect();
        let mut parts = Vec::new();
        for cube in cubes {
            let literal = |lit: &Lit| {
                let leaf = self.latches.keys()[lit.index()];
                store.with_sign(if flags.contains(&leaf) { Expr::FALSE } else { leaf }, lit.is_positive() == inside)
            };
            let literals: Vec<Expr> = cube.iter().map(literal).collect();
            parts.push(if inside { store.and(literals) } else { store.or(literals) });
        }
        if inside { store.or(parts) } else { store.and(parts) }
    }
}

/// `lit` over the variables that stand for its own in `side`.
pub fn placed(side: &[Lit], lit: Lit) -> Lit {
    side[lit.index()] ^ lit.is_negative()
}

/// Whether the cube `small` has only literals of `large`, and so has all its states.
pub fn is_subset(small: &[Lit], large: &[Lit]) -> bool {
    small.len() <= large.len() && small.iter().all(|lit| large.binary_search(lit).is_ok())
}

/// The literals among the conjuncts of `condition`, and the rest.
fn split(store: &mut Store, condition: Expr) -> (Vec<Expr>, Expr) {
    let is_literal = |&part: &Expr| !store.op(part).is_junction() && part != Expr::FALSE;
    let (literals, rest): (Vec<Expr>, Vec<Expr>) = store.conjuncts(condition).into_iter().partition(is_literal);
    let signed: Set<(Expr, bool)> = literals.iter().map(|&literal| store.signed(literal)).collect();
    if signed.iter().any(|&(leaf, sign)| signed.contains(&(leaf, !sign))) {
        (Vec::new(), Expr::FALSE)
    } else {
        (literals, store.and(rest))
    }
}

/// A proposition within a first-order leaf counts with both signs, since the letter is chosen to fit its value.
fn occurring(store: &mut Store, circuit: &Circuit, leaves: &OrderedMap<Expr, Lit>) -> Set<Lit> {
    let mut literals: Set<Lit> = circuit.literals().collect();
    let sentences: Vec<Expr> = leaves.keys().copied().filter(|&leaf| store.as_nullary(leaf).is_none()).collect();
    for slot in store.slots(&sentences) {
        if store.symbol(slot.symbol).is_proposition() {
            literals.extend(leaves.get(&store.nullary(slot)).into_iter().flat_map(|&lit| [lit, !lit]));
        }
    }
    literals
}

fn latches(store: &mut Store, roles: &Roles, encoder: &mut Encoder, clauses: &mut Clauses) -> OrderedMap<Expr, Latch> {
    let mut latches = OrderedMap::default();
    for leaf in encoder.leaves.keys().copied().collect::<Vec<_>>() {
        let (now, next) = match roles.of(store, leaf) {
            Role::Input => continue,
            Role::Rigid => (leaf, leaf),
            Role::Now => (leaf, store.primed(leaf)),
            Role::Next => (store.unprimed(leaf), leaf),
        };
        latches.entry(now).or_insert_with(|| Latch {
            now: encoder.literal(store, clauses, now),
            next: encoder.literal(store, clauses, next),
        });
    }
    latches
}
