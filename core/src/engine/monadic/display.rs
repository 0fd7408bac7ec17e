//! The explored abstract states as formulas: for the certificate, and for readers.

use super::monadize::the_variable;
use super::search::TypeSearch;
use super::sets::Sets;
use crate::engine::role::Role;
use crate::logic::{Expr, Map, Printer, Store};
use crate::report::{AbstractState, AbstractStep, Exploration};
use crate::rewrite::negate;
use crate::solving::Bdd;

const MAX_STATES_SHOWN: usize = 300;
const MAX_TEXT: usize = 400;

impl TypeSearch {
    /// Some unsubsumed abstract state describes the structure, or some element can never reach the end.
    pub fn invariant(&self, store: &mut Store) -> Expr {
        let mut memo = Map::default();
        let describe = |sets: &Sets| {
            let sentences = self.sentences(store, sets, &mut memo);
            store.and(sets.control.iter().copied().chain(sentences))
        };
        let cases: Vec<Expr> =
            self.states[1..].iter().filter(|state| !state.is_subsumed).map(|state| &state.sets).map(describe).collect();
        let types = self
            .coreachable
            .iter()
            .filter(|coreachable| coreachable.is_complete)
            .flat_map(|coreachable| &coreachable.types);
        let doomed = types.enumerate().map(|(sort, &set)| {
            let all_coreachable = self.sentence(store, true, sort, set, &mut memo);
            negate(store, all_coreachable)
        });
        let doomed: Vec<Expr> = doomed.collect();
        store.or(cases.into_iter().chain(doomed))
    }

    /// A universal sentence for each sort, then an existential one for each witness.
    fn sentences(&self, store: &mut Store, sets: &Sets, memo: &mut Map<Bdd, Expr>) -> Vec<Expr> {
        let general = sets.general.iter().enumerate().map(|(sort, &set)| (true, sort, set));
        let witnesses = sets.witnesses.iter().map(|&(sort, set)| (false, sort, set));
        general
            .chain(witnesses)
            .map(|(universal, sort, set)| self.sentence(store, universal, sort, set, memo))
            .collect()
    }

    fn sentence(&self, store: &mut Store, universal: bool, sort: usize, set: Bdd, memo: &mut Map<Bdd, Expr>) -> Expr {
        let body = self.bdds.formula(store, set, &|var| self.vocabulary.atoms[var as usize], memo);
        let var = the_variable(store, self.vocabulary.sorts[sort]);
        store.quantify(universal, &[var], body)
    }

    /// What the letter at `step` of the run says of its elements. A step's choice leaves out what its source state
    /// demands anyway, such as that an element which owed something gets it.
    fn deeds(&self, store: &mut Store, step: usize) -> Vec<Expr> {
        let mut deeds = Vec::new();
        for (&sort, elements) in self.vocabulary.sorts.iter().zip(&self.glued) {
            let var = the_variable(store, sort);
            // An element's first values lead into the initial state, and go with no letter.
            for values in elements.iter().filter_map(|element| element.get(step + 1)) {
                let atoms = self.vocabulary.atoms.iter().zip(&self.vocabulary.roles).zip(values);
                let is_done = |&((&atom, &role), &holds): &((&Expr, &Role), &bool)| {
                    holds && role == Role::Input && store.is_free_in(var, atom)
                };
                let done: Vec<Expr> = atoms.filter(is_done).map(|((&atom, _), _)| atom).collect();
                if !done.is_empty() {
                    let all = store.and(done);
                    deeds.push(store.quantify(false, &[var], all));
                }
            }
        }
        deeds
    }

    pub fn exploration(&self, store: &mut Store) -> Exploration {
        let text = |store: &mut Store, formula| {
            let readable = store.in_users_terms(formula);
            Printer { limit: MAX_TEXT, ..Printer::new(store) }.print(readable)
        };
        let path: Vec<usize> = self.path().into_iter().skip(1).collect();
        let mut shown: Vec<usize> = (1..self.states.len()).take(MAX_STATES_SHOWN).chain(path.iter().copied()).collect();
        shown.sort_unstable();
        shown.dedup();
        let number = |state: usize| shown.binary_search(&state).ok();
        let mut exploration = Exploration { omitted: self.states.len() - 1 - shown.len(), ..Exploration::default() };
        exploration.path = path.iter().filter_map(|&state| number(state)).collect();
        for (&atom, _) in self
            .vocabulary
            .atoms
            .iter()
            .zip(&self.vocabulary.roles)
            .filter(|(_, role)| matches!(role, Role::Now | Role::Rigid))
        {
            exploration.predicates.push(text(store, atom));
        }
        let mut memo = Map::default();
        for &index in &shown {
            let sets = &self.states[index].sets;
            let mut everyone: Vec<String> =
                self.sentences(store, sets, &mut memo).into_iter().map(|sentence| text(store, sentence)).collect();
            let (witnesses, control) =
                (everyone.split_off(sets.general.len()), store.and(sets.control.iter().copied()));
            let initial = self.steps.iter().any(|&(from, to, _)| (from, to) == (0, index));
            exploration.states.push(AbstractState {
                control: text(store, control),
                everyone,
                witnesses,
                initial,
                accepting: path.last() == Some(&index),
            });
        }
        for (from, to, chosen) in &self.steps {
            if let (Some(from), Some(to)) = (number(*from), number(*to)) {
                let on_path = exploration.path.windows(2).position(|pair| pair == [from, to]);
                let is_first = !exploration.steps.iter().any(|step| (step.from, step.to) == (from, to));
                let deeds = match on_path {
                    Some(step) if is_first => self.deeds(store, step),
                    _ => Vec::new(),
                };
                let label = store.and(chosen.iter().copied().chain(deeds));
                exploration.steps.push(AbstractStep { from, to, label: text(store, label) });
            }
        }
        // Steps are recorded only up to a limit, but those of the path must be there.
        for pair in exploration.path.windows(2) {
            if !exploration.steps.iter().any(|step| [step.from, step.to] == pair) {
                exploration.steps.push(AbstractStep { from: pair[0], to: pair[1], label: String::new() });
            }
        }
        exploration
    }
}
