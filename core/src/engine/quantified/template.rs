//! The lemmas with one prefix of universal variables: clauses over *features*, which are atoms and small existential
//! formulas about those variables.
//!
//! A lemma's size is the number of its variables and literals.

use super::atoms::Writer;
use super::batch::{Atom, Batch, Lanes, Term};
use super::hitting::{Bits, Costs};
use super::vocabulary::Vocabulary;
use crate::config::{MAX_EXISTENTIAL_FEATURES, MAX_VARIABLES_BESIDE_EXISTENTIALS};
use crate::logic::{Expr, Store};
use crate::rewrite::Polarity;
use smallvec::{SmallVec, smallvec};

pub struct Template {
    /// The sort of each variable.
    pub vars: Vec<usize>,
    /// The atoms come first.
    features: Vec<Feature>,
    conditions: Vec<Condition>,
    pub costs: Costs,
}

enum Feature {
    Atom(Atom),
    /// Some element is like this.
    Exists(Demands),
}

/// Conditions to meet, or with `false` to fail.
type Demands = SmallVec<[(usize, bool); 3]>;

/// What may be asked of one more variable.
struct Condition {
    sort: usize,
    /// With a sort and a guard, `atom` is about yet another variable, and has the sign for all that the guard admits.
    /// That is how a lemma says that all members of some quorum have voted.
    for_all: Option<(usize, Atom, bool)>,
    atom: Atom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifiers {
    Universal,
    Both,
}

/// Features with the values that a lemma forbids them to have together.
pub type Cube = Vec<(usize, bool)>;

impl Template {
    pub fn new(vocabulary: &Vocabulary, vars: Vec<usize>, quantifiers: Quantifiers) -> Template {
        let mut template = Template { vars, features: Vec::new(), conditions: Vec::new(), costs: Costs::default() };
        for atom in vocabulary.atoms(&template.vars, true) {
            let (is_projected, mut signs) = (atom.terms().contains(&Term::Some), vocabulary.signs(&atom));
            signs.positive &= quantifiers == Quantifiers::Both || !is_projected;
            let cost = 1 + usize::from(is_projected);
            template.add(Feature::Atom(atom), cost, signs);
        }
        if quantifiers == Quantifiers::Both && template.vars.len() <= MAX_VARIABLES_BESIDE_EXISTENTIALS {
            template.add_existentials(vocabulary);
        }
        template
    }

    fn add(&mut self, feature: Feature, cost: usize, signs: Polarity) {
        self.features.push(feature);
        self.costs.push(cost, signs);
    }

    /// A lemma needs them only as they are: negated, they would be more universal variables.
    fn add_existentials(&mut self, vocabulary: &Vocabulary) {
        let mut found: Vec<(usize, Demands)> = Vec::new();
        for sort in 0..vocabulary.sorts.len() {
            let literals = self.add_conditions(vocabulary, sort);
            let count = literals.len();
            for (third, &a) in literals.iter().enumerate() {
                if !a.1 && matches!(self.conditions[a.0].atom, Atom::Holds(..)) {
                    found.push((2, smallvec![a]));
                }
                for (second, &b) in
                    literals[..third].iter().enumerate().take_while(|_| count.pow(2) / 2 < MAX_EXISTENTIAL_FEATURES)
                {
                    found.push((3, smallvec![b, a]));
                    if count.pow(3) / 6 < MAX_EXISTENTIAL_FEATURES {
                        found.extend(literals[..second].iter().map(|&c| (4, smallvec![c, b, a])));
                    }
                }
            }
            found.extend(
                self.add_quorum_conditions(vocabulary, sort).map(|condition| (3, smallvec![(condition, true)])),
            );
        }
        found.sort_by_key(|(cost, _)| *cost);
        for (cost, literals) in found {
            self.add(Feature::Exists(literals), cost, Polarity { positive: true, negative: false });
        }
    }

    /// Returns the literals that a lemma may use.
    fn add_conditions(&mut self, vocabulary: &Vocabulary, sort: usize) -> Vec<(usize, bool)> {
        let mut literals = Vec::new();
        for atom in vocabulary.atoms(&[&self.vars[..], &[sort]].concat(), false) {
            if atom.mentions(self.vars.len()) {
                let (signs, index) = (vocabulary.signs(&atom), self.conditions.len());
                // An element that equals a term is that term.
                let is_named = matches!(&atom, Atom::Equal(_, sides) if sides.contains(&Term::Var(self.vars.len())));
                literals.extend((signs.positive && !is_named).then_some((index, true)));
                literals.extend(signs.negative.then_some((index, false)));
                self.conditions.push(Condition { sort, for_all: None, atom });
            }
        }
        literals
    }

    fn add_quorum_conditions(&mut self, vocabulary: &Vocabulary, sort: usize) -> std::ops::Range<usize> {
        let (first, quorum, member) = (self.conditions.len(), self.vars.len(), self.vars.len() + 1);
        for (index, relation) in vocabulary.relations.iter().enumerate() {
            let (members, args) = match relation.places[..] {
                _ if !relation.is_rigid || relation.is_function => continue,
                [own, other] if own == sort && other != sort => (other, [quorum, member]),
                [other, own] if own == sort && other != sort => (other, [member, quorum]),
                _ => continue,
            };
            let guard = Atom::Holds(index, args.map(Term::Var).to_vec());
            for atom in vocabulary.atoms(&[&self.vars[..], &[sort, members]].concat(), true) {
                let signs = vocabulary.signs(&atom);
                for (sign, is_allowed) in [(true, signs.positive), (false, signs.negative)] {
                    if is_allowed && atom.mentions(member) && !atom.mentions(quorum) {
                        self.conditions.push(Condition {
                            sort,
                            for_all: Some((members, guard.clone(), sign)),
                            atom: atom.clone(),
                        });
                    }
                }
            }
        }
        first..self.conditions.len()
    }

    /// `assignment` has room for two more variables.
    fn meets(&self, batch: &Batch, condition: usize, element: usize, assignment: &mut [usize]) -> Lanes {
        let (Condition { for_all, atom, .. }, own) = (&self.conditions[condition], self.vars.len());
        assignment[own] = element;
        let Some((sort, guard, sign)) = for_all else { return batch.holds(atom, assignment) };
        (0..batch.sizes[*sort]).fold(batch.all, |all, member| {
            assignment[own + 1] = member;
            all & (!batch.holds(guard, assignment) | signed(batch.holds(atom, assignment), *sign))
        })
    }

    pub fn lanes(&self, batch: &Batch, (feature, value): (usize, bool), assignment: &mut [usize]) -> Lanes {
        let holds = match &self.features[feature] {
            Feature::Atom(atom) => batch.holds(atom, assignment),
            Feature::Exists(literals) => {
                (0..batch.sizes[self.conditions[literals[0].0].sort]).fold(0, |any, element| {
                    let meets = |&(condition, sign): &(usize, bool)| {
                        signed(self.meets(batch, condition, element, assignment), sign)
                    };
                    any | literals.iter().map(meets).fold(batch.all, |all, lanes| all & lanes)
                })
            }
        };
        signed(holds, value)
    }

    /// The values of all features, for each of these states of the batch.
    pub fn rows(&self, batch: &Batch, lanes: Lanes, assignment: &mut [usize]) -> Vec<Bits> {
        let mut meetings: Vec<(usize, usize, Lanes)> = Vec::new();
        for (index, condition) in self.conditions.iter().enumerate() {
            for element in 0..batch.sizes[condition.sort] {
                meetings.push((index, element, self.meets(batch, index, element, assignment)));
            }
        }
        let atoms: Vec<Lanes> = (self.features.iter())
            .map_while(
                |feature| if let Feature::Atom(atom) = feature { Some(batch.holds(atom, assignment)) } else { None },
            )
            .collect();
        let row = |lane: Lanes| {
            // For each condition, the elements that fail it and those that meet it.
            let mut elements: Vec<[u64; 2]> = vec![[0; 2]; self.conditions.len()];
            for &(condition, element, meeting) in &meetings {
                elements[condition][usize::from(meeting & lane != 0)] |= 1 << element;
            }
            let holds = |(index, feature): (usize, &Feature)| match feature {
                Feature::Atom(_) => atoms[index] & lane != 0,
                Feature::Exists(demands) => {
                    let meeting = demands.iter().map(|&(condition, sign)| elements[condition][usize::from(sign)]);
                    meeting.fold(u64::MAX, |all, own| all & own) != 0
                }
            };
            self.features.iter().enumerate().map(holds).collect()
        };
        (0..Lanes::BITS).map(|bit| 1 << bit).filter(|lane| lanes & lane != 0).map(row).collect()
    }

    /// How many of the variables must have values for `feature` to have one.
    pub fn level(&self, feature: usize) -> usize {
        let mentions = |var: usize| match &self.features[feature] {
            Feature::Atom(atom) => atom.mentions(var),
            Feature::Exists(literals) => {
                literals.iter().any(|&(condition, _)| self.conditions[condition].atom.mentions(var))
            }
        };
        (0..self.vars.len()).rfind(|&var| mentions(var)).map_or(0, |last| last + 1)
    }

    /// The sentence that forbids `cube`.
    pub fn lemma(&self, store: &mut Store, vocabulary: &Vocabulary, cube: &Cube) -> Expr {
        Writer::new(store, vocabulary).quantified(true, &self.vars, |writer| {
            let mut options = Vec::new();
            for &(feature, value) in cube {
                let formula = match &self.features[feature] {
                    Feature::Atom(atom) => writer.atom(atom),
                    Feature::Exists(literals) => self.existential(writer, literals),
                };
                options.push(writer.store.with_sign(formula, !value));
            }
            writer.store.or(options)
        })
    }

    fn existential(&self, writer: &mut Writer, literals: &[(usize, bool)]) -> Expr {
        writer.quantified(false, &[self.conditions[literals[0].0].sort], |writer| {
            let mut parts = Vec::new();
            for &(condition, sign) in literals {
                let Condition { for_all, atom, .. } = &self.conditions[condition];
                let formula = match for_all {
                    None => writer.atom(atom),
                    Some((sort, guard, sign)) => writer.quantified(true, &[*sort], |writer| {
                        let (guard, atom) = (writer.atom(guard), writer.atom(atom));
                        let literal = writer.store.with_sign(atom, *sign);
                        writer.store.implies(guard, literal)
                    }),
                };
                parts.push(writer.store.with_sign(formula, sign));
            }
            writer.store.and(parts)
        })
    }
}

fn signed(lanes: Lanes, sign: bool) -> Lanes {
    if sign { lanes } else { !lanes }
}
