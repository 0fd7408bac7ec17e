//! The atoms over some variables, and the same as formulas.

use super::batch::{Atom, Term};
use super::vocabulary::Vocabulary;
use crate::config::MAX_ATOMS_PER_RELATION;
use crate::logic::{Args, Expr, Moment, Names, Store, Var};
use crate::model::tuples;
use crate::rewrite::Polarity;

impl Vocabulary {
    /// `vars` has the sort of each variable. Terms are variables, constants, and functions of those. With `projected`,
    /// an argument may also be some element.
    pub fn atoms(&self, vars: &[usize], projected: bool) -> Vec<Atom> {
        let mut terms: Vec<Vec<Term>> = vec![Vec::new(); self.sorts.len()];
        vars.iter().enumerate().for_each(|(var, &sort)| terms[sort].push(Term::Var(var)));
        let functions = || self.relations.iter().enumerate().filter(|(_, relation)| relation.is_function);
        for has_arguments in [false, true] {
            let simpler = terms.clone();
            for (index, function) in functions() {
                if let Some((&result, places)) = function.places.split_last()
                    && places.is_empty() != has_arguments
                {
                    terms[result].extend(arguments(&simpler, places).map(|args| Term::Apply(index, args)));
                }
            }
        }
        let mut atoms = Vec::new();
        for (sort, terms) in terms.iter().enumerate() {
            let pairs = (0..terms.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
            let equalities = pairs.map(|pair| Atom::Equal(sort, pair.map(|index| terms[index].clone())));
            atoms.extend(equalities.take(MAX_ATOMS_PER_RELATION));
        }
        if projected {
            terms.iter_mut().for_each(|terms| terms.push(Term::Some));
        }
        for (index, relation) in self.relations.iter().enumerate() {
            if !relation.is_function && (relation.signs.positive || relation.signs.negative) {
                atoms.extend(arguments(&terms, &relation.places).map(|args| Atom::Holds(index, args)));
            }
        }
        atoms
    }

    /// The signs with which a lemma may use `atom`.
    pub fn signs(&self, atom: &Atom) -> Polarity {
        match atom {
            Atom::Holds(relation, _) => self.relations[*relation].signs,
            Atom::Equal(..) => Polarity { positive: true, negative: true },
        }
    }
}

/// Those with the fewest constants and functions, if there are too many.
fn arguments(terms: &[Vec<Term>], places: &[usize]) -> impl Iterator<Item = Vec<Term>> {
    let choices: Vec<Vec<&Term>> = places.iter().map(|&sort| terms[sort].iter().collect()).collect();
    let mut all: Vec<_> = tuples(&choices).take(20 * MAX_ATOMS_PER_RELATION).collect();
    all.sort_by_key(|args| args.iter().filter(|term| matches!(term, Term::Apply(..))).count());
    let chosen = all.into_iter().take(MAX_ATOMS_PER_RELATION);
    chosen.map(|args| args.into_iter().cloned().collect()).collect::<Vec<_>>().into_iter()
}

/// Writes one lemma, with variables named after their sorts.
pub struct Writer<'a> {
    pub store: &'a mut Store,
    vocabulary: &'a Vocabulary,
    names: Names,
    /// By their index in an assignment.
    pub vars: Vec<Var>,
}

impl<'a> Writer<'a> {
    pub fn new(store: &'a mut Store, vocabulary: &'a Vocabulary) -> Self {
        Writer { store, vocabulary, names: Names::default(), vars: Vec::new() }
    }

    fn variable(&mut self, sort: usize) -> Var {
        let sort = self.vocabulary.sorts[sort];
        let name = self.names.element(self.store.sort_name(sort));
        self.store.named_var(&name, sort)
    }

    /// What `body` writes, under a quantifier over one more variable.
    pub fn quantified(&mut self, universal: bool, sorts: &[usize], body: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.vars.len();
        for &sort in sorts {
            let var = self.variable(sort);
            self.vars.push(var);
        }
        let body = body(self);
        self.store.quantify(universal, &self.vars.split_off(outer), body)
    }

    pub fn atom(&mut self, atom: &Atom) -> Expr {
        let mut hidden = Vec::new();
        let plain = match atom {
            Atom::Holds(relation, args) => self.application(*relation, args, &mut hidden),
            Atom::Equal(sort, [left, right]) => {
                let (left, right) = (self.term(left, *sort, &mut hidden), self.term(right, *sort, &mut hidden));
                self.store.equal(left, right)
            }
        };
        self.store.quantify(false, &hidden, plain)
    }

    fn application(&mut self, relation: usize, args: &[Term], hidden: &mut Vec<Var>) -> Expr {
        let relation = &self.vocabulary.relations[relation];
        let args: Args = args.iter().zip(&relation.places).map(|(arg, &sort)| self.term(arg, sort, hidden)).collect();
        self.store.app(relation.symbol, Moment::Now, &args)
    }

    fn term(&mut self, term: &Term, sort: usize, hidden: &mut Vec<Var>) -> Expr {
        match term {
            Term::Var(var) => self.store.var(self.vars[*var]),
            Term::Apply(function, args) => self.application(*function, args, hidden),
            Term::Some => {
                let var = self.variable(sort);
                hidden.push(var);
                self.store.var(var)
            }
        }
    }
}
