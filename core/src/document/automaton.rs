//! Automaton blocks: plain, Σ¹₁, symbolic finite automata, data-aware processes and systems, all as one [`Automaton`].
//!
//! Locations become the values of one state constant. The transition relation is the disjunction of the edges, each
//! with its action true, the other actions false, and the state that it does not write unchanged.

use super::location::locations_of;
use super::meaning::{Place, State, Target};
use super::reader::Reader;
use super::step_rules::{Frame, exclusive, some_action};
use crate::logic::{Expr, Moment, OrderedSet, Set, Store, SymbolId};
use crate::model::{Automaton, Edge, Lemma, Recurrence, Written};
use crate::syntax::ast::{AutomatonBlock, Name};
use std::rc::Rc;

impl Reader<'_> {
    pub fn build_automaton(&mut self, block: &AutomatonBlock, statement: usize) -> Option<Written> {
        let declared: Vec<SymbolId> =
            self.locals[&statement].values().filter_map(|&target| self.symbol_of(target)).collect();
        let mut state = declared.clone();
        for tree in block.conditions() {
            state.extend(self.second_order_symbols(tree));
        }
        let location = self.locations.get(&statement).map(|&(symbol, _)| symbol);
        let own = State { statement, symbols: state.iter().copied().chain(location).collect() };
        let init = self.conjunction(&block.init, Place::Condition(&own));
        let accept = self.conjunction(&block.accept, Place::Condition(&own));
        let trans = self.conjunction(&block.trans, Place::Transition(&own));
        let guards: Vec<_> =
            block.edges.iter().map(|edge| self.conjunction(edge.guard.as_slice(), Place::Transition(&own))).collect();
        let (actions, lemmas) = (self.build_actions(block, &declared, &own), self.build_lemmas(block, &own));
        self.check_acceptance_lines(block);
        let recurrences = self.build_recurrences(block, &own);
        let automaton = Automaton { state, init: init?, trans: trans?, accept: accept? };
        let mut written = Written {
            actions: actions?,
            lemmas: lemmas?,
            recurrences: recurrences?,
            ..Written::plain(&block.name.text, automaton)
        };
        if !written.actions.is_empty() {
            let some_action = some_action(self.store(), &mut written.actions);
            written.automaton.trans = self.store().and([some_action, written.lines]);
        } else if block.has_locations() {
            let guards: Vec<Expr> = guards.into_iter().collect::<Option<_>>()?;
            let location = self.location_symbol(block, statement);
            self.add_locations(&mut written, block, location, &declared, &guards)?;
        }
        Some(written)
    }

    fn build_recurrences(&mut self, block: &AutomatonBlock, own: &State) -> Option<Vec<Recurrence>> {
        for tree in block.recurring() {
            if !self.second_order_symbols(tree).is_empty() {
                let help = "declare the symbol as part of the state";
                return self.fail_at(tree.root, "has a second-order quantifier, which `recur` does not take", help);
            }
        }
        let mut recurrences = Vec::new();
        for line in &block.recurrences {
            let goal = self.build(line.goal, Place::Condition(own));
            let premise = self.conjunction(line.premise.as_slice(), Place::Condition(own));
            recurrences.push(goal.zip(premise).map(|(goal, premise)| Recurrence { goal, premise }));
        }
        recurrences.into_iter().collect()
    }

    /// A lemma without a name is called by its number.
    fn build_lemmas(&mut self, block: &AutomatonBlock, own: &State) -> Option<Vec<Lemma>> {
        let (mut lemmas, mut names) = (Vec::new(), Set::default());
        for (index, lemma) in block.lemmas.iter().enumerate() {
            if let Some(name) = &lemma.name
                && !names.insert(&name.text)
            {
                self.report_duplicate(name);
            }
            let name =
                lemma.name.as_ref().map_or_else(|| format!("lemma {}", index + 1).into(), |name| name.text.clone());
            lemmas.push(self.build(lemma.body, Place::Claim(own)).map(|formula| Lemma { name, formula }));
        }
        lemmas.into_iter().collect()
    }

    fn add_locations(
        &mut self,
        written: &mut Written,
        block: &AutomatonBlock,
        location: SymbolId,
        declared: &[SymbolId],
        guards: &[Expr],
    ) -> Option<()> {
        let names = self.location_names(block)?;
        let index = |name: &Name| names.get_index_of(&name.text).unwrap_or_default();
        let actions: Vec<Option<SymbolId>> =
            block.edges.iter().map(|edge| self.proposition(edge.action.as_ref()?)).collect();
        if block.edges.iter().zip(&actions).any(|(edge, action)| edge.action.is_some() && action.is_none()) {
            return None;
        }
        let all_actions: OrderedSet<SymbolId> = actions.iter().flatten().copied().collect();
        let written_by_lines = self.primed_symbols(&block.trans);
        let writes: Vec<_> = block.edges.iter().map(|edge| self.primed_symbols(edge.guard.as_slice())).collect();

        let store = self.store();
        let taken: Vec<Expr> = all_actions.iter().map(|action| store.nullary(action.now())).collect();
        let absent: Vec<Expr> = taken.iter().map(|&action| store.not(action)).collect();
        let only_action = exclusive(store, &taken, &absent);
        let keepable: OrderedSet<SymbolId> =
            declared.iter().copied().filter(|it| !written_by_lines.contains(it)).collect();
        let mut frame = Frame::new(&keepable);
        let sort = store.symbol(location).result;
        let at = |store: &mut Store, moment, index| {
            let (here, there) = (store.app(location, moment, &[]), store.element(sort, index));
            store.equal(here, there)
        };
        for (((edge, &guard), &action), writes) in block.edges.iter().zip(guards).zip(&actions).zip(&writes) {
            let (from, to) = (index(&edge.from), index(&edge.to));
            // The last of `only_action` says that there is none.
            let position = action.and_then(|action| all_actions.get_index_of(&action)).unwrap_or(all_actions.len());
            let (leaves, enters) = (at(store, Moment::Now, from), at(store, Moment::Next, to));
            let parts = [leaves, enters, only_action[position], guard, frame.all_but(store, writes.iter().copied())];
            written.edges.push(Edge { from, to, action, guard, taken: store.and(parts) });
        }
        written.starts = block.starts.iter().map(index).collect();
        written.finals =
            if block.finals.is_empty() { (0..names.len()).collect() } else { block.finals.iter().map(index).collect() };
        let [starts, finals] = [&written.starts, &written.finals].map(|indices| {
            let options: Vec<Expr> = indices.iter().map(|&index| at(store, Moment::Now, index)).collect();
            store.or(options)
        });
        let some_edge = store.or(written.edges.iter().map(|edge| edge.taken));
        let automaton = &mut written.automaton;
        automaton.state.insert(0, location);
        automaton.init = store.and([starts, automaton.init]);
        automaton.trans = store.and([some_edge, automaton.trans]);
        automaton.accept = store.and([if block.finals.is_empty() { Expr::TRUE } else { finals }, automaton.accept]);
        written.location = Some(location);
        Some(())
    }

    fn location_names(&mut self, block: &AutomatonBlock) -> Option<OrderedSet<Rc<str>>> {
        if block.starts.is_empty() || block.edges.is_empty() {
            let (missing, example) =
                if block.starts.is_empty() { ("start", "start s") } else { ("edge", "edge s -> t") };
            let message = format!("`{}` has locations but no `{missing}`", block.name.text);
            return self.fail(block.name.span, message, format!("add a line such as `{example}`"));
        }
        Some(locations_of(block))
    }

    /// The action of an edge.
    fn proposition(&mut self, name: &Name) -> Option<SymbolId> {
        let target = *self.globals.get(&name.text).filter(|&&target| target != Target::Faulty)?;
        match self.symbol_of(target).filter(|&symbol| self.document.store.symbol(symbol).is_proposition()) {
            Some(symbol) => Some(symbol),
            None => self.fail(
                name.span,
                format!("the action `{}` is not a proposition", name.text),
                "declare actions with `pred`, outside the automaton",
            ),
        }
    }
}
