//! Linear Horn clauses as a [`System`], which is safe exactly if they have a solution.
//!
//! A predicate is a location and its arguments are the state: facts are initial states, queries are bad states, and the
//! other clauses are edges.

use super::Read;
use super::clause::{Clause, clauses, without_division_by_zero};
use super::script::Script;
use super::system::{Edge, Step, Steps, System};
use crate::logic::{Expr, Map, Moment, OrderedMap, OrderedSet, Sort, Store, Symbol, SymbolId};
use crate::{Diagnostic, Span};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Fact,
    Rule,
    Query,
}

#[derive(Default)]
struct Horn {
    /// The predicates share their state: this is the argument of a sort that has so many of that sort before it.
    state: OrderedMap<(Sort, usize), SymbolId>,
    /// Clauses of a kind share their other variables, by name and sort.
    others: Map<(Kind, Rc<str>, Sort, usize), SymbolId>,
    locations: OrderedSet<SymbolId>,
    facts: Vec<(usize, Expr)>,
    edges: Vec<Edge>,
    queries: Vec<(SymbolId, Expr)>,
}

pub fn system(script: &mut Script) -> Read<System> {
    if script.clauses.is_empty() {
        let help = "give Horn clauses with `assert`, or a VMT-LIB system with `:next` and `:invar-property`";
        return Err(Diagnostic::new(script.place, "there is nothing to check", help));
    }
    let (mut horn, mut question) = (Horn::default(), None);
    // A query without a predicate is about a location that is always reached.
    let anywhere = script.store.add_symbol(Symbol::proposition("anywhere"));
    let anywhere = script.store.nullary(anywhere.now());
    for (assertion, place) in script.clauses.clone() {
        script.place = place;
        for mut clause in clauses(script, assertion)? {
            if clause.head.is_none() {
                question.get_or_insert(place);
            }
            if clause.head.is_none() && clause.body.is_none() {
                horn.add(script, Clause { head: Some(anywhere), ..Clause::default() })?;
                clause.body = Some(anywhere);
            }
            horn.add(script, clause)?;
        }
    }
    let mut system = horn.system(&mut script.store, question.unwrap_or(script.place));
    if question.is_none() {
        let help = "add one, as in `(assert (forall ((x Int)) (=> (and (p x) (< x 0)) false)))`";
        system.notes.push(Diagnostic::new(script.place, "no clause is a query that could fail", help));
    }
    Ok(system)
}

impl Horn {
    fn add(&mut self, script: &mut Script, Clause { body, mut constraints, head }: Clause) -> Read<()> {
        let (store, mut renamed) = (&mut script.store, Map::default());
        let from = body.and_then(|atom| self.place(store, atom, Moment::Now, &mut renamed, &mut constraints));
        let moment = if body.is_some() { Moment::Next } else { Moment::Now };
        let to = head.and_then(|atom| self.place(store, atom, moment, &mut renamed, &mut constraints));
        let kind = match (&from, &to) {
            (None, _) => Kind::Fact,
            (_, None) => Kind::Query,
            _ => Kind::Rule,
        };
        let constraint = store.and(constraints);
        script.spend_on(constraint, 4)?;
        let constraint = without_division_by_zero(script, constraint)?;
        let store = &mut script.store;
        self.share_others(store, kind, constraint, &mut renamed);
        let constraint = store.replace_apps(constraint, |_, slot, _| renamed.get(&slot.symbol).copied());
        match (from, to) {
            (None, Some((to, _))) => self.facts.push((self.locations.insert_full(to).0, constraint)),
            (Some((from, _)), None) => self.queries.push((from, constraint)),
            (Some((from, _)), Some((to, writes))) => {
                let [from, to] = [from, to].map(|predicate| self.locations.insert_full(predicate).0);
                self.edges.push(Edge { from, to, step: Step { relation: constraint, writes } });
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// Makes the arguments of `atom` the state at `moment`: a new variable is renamed, and any other term equated.
    /// Gives the predicate and its state.
    fn place(
        &mut self,
        store: &mut Store,
        atom: Expr,
        moment: Moment,
        renamed: &mut Map<SymbolId, Expr>,
        constraints: &mut Vec<Expr>,
    ) -> Option<(SymbolId, OrderedSet<SymbolId>)> {
        let (predicate, mut counts, mut own) = (store.as_slot(atom)?.symbol, Map::default(), OrderedSet::default());
        for (arg, sort) in store.parts(atom).1.into_iter().zip(store.symbol(predicate).args.clone()) {
            let variable = if store.sort(arg) == sort { store.as_nullary(arg).map(|slot| slot.symbol) } else { None };
            let count: &mut usize = counts.entry(sort).or_default();
            let symbol = *self
                .state
                .entry((sort, *count))
                .or_insert_with(|| store.add_symbol(Symbol::new("", Vec::new(), sort, false)));
            *count += 1;
            own.insert(symbol);
            let value = store.app(symbol, moment, &[]);
            match variable {
                Some(variable) if !renamed.contains_key(&variable) => {
                    renamed.insert(variable, value);
                    if store.symbol(symbol).name.is_empty() {
                        let name = store.symbol(variable).name.clone();
                        store.rename_symbol(symbol, name);
                    }
                }
                _ => constraints.push(store.equal(value, arg)),
            }
        }
        Some((predicate, own))
    }

    /// The variables that are not state: inputs of a rule, and rigid in facts and queries, which have no letter.
    fn share_others(&mut self, store: &mut Store, kind: Kind, constraint: Expr, renamed: &mut Map<SymbolId, Expr>) {
        let mut namesakes = Map::default();
        for variable in store.symbols(&[constraint]) {
            let Symbol { name, result, rigid, .. } = store.symbol(variable).clone();
            if rigid && !renamed.contains_key(&variable) {
                let count: &mut usize = namesakes.entry((name.clone(), result)).or_default();
                let new = || store.add_symbol(Symbol::new(&name, Vec::new(), result, kind != Kind::Rule));
                let shared = *self.others.entry((kind, name.clone(), result, *count)).or_insert_with(new);
                *count += 1;
                renamed.insert(variable, store.nullary(shared.now()));
            }
        }
    }

    fn system(mut self, store: &mut Store, question: Span) -> System {
        let names: Vec<_> = self.locations.iter().map(|&predicate| store.symbol(predicate).name.clone()).collect();
        let (count, sort) = (names.len(), store.add_sort("Location", names));
        let at = store.add_symbol(Symbol::new("at", Vec::new(), sort, false));
        let is_at = |store: &mut Store, location: usize, among: usize| {
            let (here, there) = (store.nullary(at.now()), store.element(sort, location));
            if among == 1 { Expr::TRUE } else { store.equal(here, there) }
        };
        let mut starts: OrderedSet<usize> = self.facts.iter().map(|&(location, _)| location).collect();
        let (mut initial, mut claims) = (Vec::new(), Vec::new());
        for &(location, constraint) in &self.facts {
            let there = is_at(store, location, starts.len());
            initial.push(store.and([there, constraint]));
        }
        for &(predicate, constraint) in &self.queries {
            // No clause derives a predicate that is not a location.
            let Some(location) = self.locations.get_index_of(&predicate) else { continue };
            let (there, claim) = (is_at(store, location, count), store.not(constraint));
            claims.push(store.implies(there, claim));
        }
        let steps = if count <= 1 && self.edges.len() <= 1 {
            Steps::Relation(self.edges.first().map_or(Expr::FALSE, |edge| edge.step.relation))
        } else {
            // An automaton with locations needs a start and an edge, even if nothing can use them.
            if starts.is_empty() {
                starts.insert(0);
            }
            if self.edges.is_empty() {
                let step = Step { relation: Expr::FALSE, writes: OrderedSet::default() };
                self.edges.push(Edge { from: 0, to: 0, step });
            }
            self.edges.iter_mut().for_each(|edge| leave_out_unchanged(store, &mut edge.step));
            Steps::Edges { at, starts, edges: self.edges }
        };
        let (state, init, property) = (self.state.into_values().collect(), store.or(initial), store.and(claims));
        System { state, definitions: Vec::new(), axiom: Expr::TRUE, init, steps, property, question, notes: Vec::new() }
    }
}

/// An edge keeps what it does not prime, so `x' = x` need not be said.
fn leave_out_unchanged(store: &mut Store, Step { relation, writes }: &mut Step) {
    let mut parts: OrderedSet<Expr> = store.conjuncts(*relation).into_iter().collect();
    writes.retain(|&symbol| !parts.swap_remove(&store.unchanged(symbol)));
    let mut conjuncts = store.conjuncts(*relation);
    conjuncts.retain(|conjunct| parts.contains(conjunct));
    let rest = store.and(conjuncts);
    *relation = store.map_slots(rest, |slot| if writes.contains(&slot.symbol) { slot } else { slot.symbol.now() });
}
