//! States over the same domains, side by side in the bits of a word, so that an atom is evaluated on all at once.

use super::vocabulary::{Sizes, State, Vocabulary};

/// A bit for each state of a batch.
pub type Lanes = u128;

#[derive(Clone, PartialEq, Eq)]
pub enum Term {
    /// An index into the assignment.
    Var(usize),
    /// Some element: `r(x, _)` is `exists y . r(x, y)`.
    Some,
    /// An index of a relation that is a function, and its arguments.
    Apply(usize, Vec<Term>),
}

#[derive(Clone)]
pub enum Atom {
    Holds(usize, Vec<Term>),
    /// With the index of their sort.
    Equal(usize, [Term; 2]),
}

pub struct Batch {
    pub sizes: Sizes,
    /// The lanes in use.
    pub all: Lanes,
    /// For each relation, its first cell and the size of each of its places.
    shapes: Vec<(usize, Vec<usize>)>,
    cells: Vec<Lanes>,
}

impl Batch {
    pub fn of(vocabulary: &Vocabulary, state: &State) -> Batch {
        let sizes_of = |places: &[usize]| places.iter().map(|&sort| state.sizes[sort]).collect();
        let offsets = vocabulary.offsets(&state.sizes).into_iter();
        let shapes = offsets.zip(&vocabulary.relations).map(|(first, it)| (first, sizes_of(&it.places))).collect();
        let mut batch = Batch { sizes: state.sizes.clone(), all: 0, shapes, cells: vec![0; state.cells.len()] };
        batch.add(state);
        batch
    }

    pub fn has_room_for(&self, state: &State) -> bool {
        self.all != Lanes::MAX && self.sizes == state.sizes
    }

    pub fn add(&mut self, state: &State) {
        let lane = self.all + 1;
        self.all |= lane;
        for (cell, &holds) in self.cells.iter_mut().zip(&state.cells) {
            *cell |= if holds { lane } else { 0 };
        }
    }

    /// The states in which `atom` holds of the elements in `assignment`.
    pub fn holds(&self, atom: &Atom, assignment: &[usize]) -> Lanes {
        match atom {
            Atom::Holds(relation, args) => self.look_up(*relation, args, None, assignment, (0, 0)),
            Atom::Equal(_, [Term::Var(var), other]) => self.is(other, assignment[*var], assignment),
            Atom::Equal(sort, [left, right]) => (0..self.sizes[*sort]).fold(0, |any, element| {
                any | (self.is(left, element, assignment) & self.is(right, element, assignment))
            }),
        }
    }

    fn is(&self, term: &Term, element: usize, assignment: &[usize]) -> Lanes {
        match term {
            Term::Var(var) if assignment[*var] != element => 0,
            Term::Var(_) | Term::Some => self.all,
            Term::Apply(function, args) => self.look_up(*function, args, Some(element), assignment, (0, 0)),
        }
    }

    /// The arguments before `place` have led to `row`.
    fn look_up(
        &self,
        relation: usize,
        args: &[Term],
        result: Option<usize>,
        assignment: &[usize],
        (mut place, mut row): (usize, usize),
    ) -> Lanes {
        let (first, sizes) = &self.shapes[relation];
        while let Some(&Term::Var(var)) = args.get(place) {
            (row, place) = (row * sizes[place] + assignment[var], place + 1);
        }
        let Some(term) = args.get(place) else {
            return self.cells[first + result.map_or(row, |result| row * sizes[place] + result)];
        };
        let mut any = 0;
        for element in 0..sizes[place] {
            let is_it = self.is(term, element, assignment);
            if is_it != 0 {
                any |=
                    is_it & self.look_up(relation, args, result, assignment, (place + 1, row * sizes[place] + element));
            }
        }
        any
    }
}

impl Term {
    pub fn mentions(&self, is_wanted: &impl Fn(usize) -> bool) -> bool {
        match self {
            Term::Var(var) => is_wanted(*var),
            Term::Some => false,
            Term::Apply(_, args) => args.iter().any(|arg| arg.mentions(is_wanted)),
        }
    }
}

impl Atom {
    pub fn terms(&self) -> &[Term] {
        match self {
            Atom::Holds(_, args) => args,
            Atom::Equal(_, sides) => sides,
        }
    }

    pub fn mentions(&self, var: usize) -> bool {
        self.terms().iter().any(|term| term.mentions(&|own| own == var))
    }
}
