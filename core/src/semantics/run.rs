//! Runs of an automaton on a given word: the letters are filled in, and a solver chooses the states.

use super::expand::expand_with_state;
use super::{Evaluator, Judge, Recorder};
use crate::budget::{Limited, optional};
use crate::logic::{Args, Expr, Map, Moment, Op, Set, Slot, Store, Symbol, SymbolId, fold};
use crate::model::{Automaton, Edge, Word, Written};
use crate::rewrite::{expand_quantifiers, nnf};
use crate::{Run, RunState};
use std::convert::Infallible;
use std::ops::Range;

impl Judge<'_> {
    /// A model whose steps hold the states of an accepting run on `steps`, numbered as in the whole word.
    pub(super) fn accepting_run(&mut self, automaton: &Automaton, steps: Range<usize>) -> Limited<Option<Word>> {
        self.some_run(automaton, steps, automaton.accept)
    }

    /// The same for a run along which `formula`, which may speak of the state, holds.
    pub fn run_along(&mut self, automaton: &Automaton, formula: Expr, steps: Range<usize>) -> Limited<Option<Word>> {
        if steps.is_empty() {
            return Ok(None);
        }
        let state = automaton.state_set();
        let holds = expand_with_state(self.store, formula, self.word, &state, steps.clone(), 0, self.budget)?;
        self.run_with(automaton, steps, automaton.accept, holds)
    }

    pub(super) fn some_run(
        &mut self,
        automaton: &Automaton,
        steps: Range<usize>,
        at_the_end: Expr,
    ) -> Limited<Option<Word>> {
        self.run_with(automaton, steps, at_the_end, Expr::TRUE)
    }

    /// `demand` is a sentence over the states, each symbol at its step.
    fn run_with(
        &mut self,
        automaton: &Automaton,
        steps: Range<usize>,
        at_the_end: Expr,
        demand: Expr,
    ) -> Limited<Option<Word>> {
        if steps.len() == self.word.steps.len()
            && at_the_end == automaton.accept
            && let Some(run) = self.suggested_run(automaton, demand)?
        {
            return Ok(Some(run));
        }
        let state = automaton.state_set();
        let is_state = |symbol| state.contains(&symbol);
        let mut parts = vec![demand, self.fill_in(automaton.init, steps.start, is_state)];
        for step in steps.clone() {
            self.budget.check(self.store)?;
            parts.push(self.fill_in(automaton.trans, step, is_state));
        }
        parts.push(self.fill_in(at_the_end, steps.end, is_state));
        let sentence = self.store.and(parts);
        Ok(self.choose(sentence, is_state)?.map(|run| run.with_length(steps.end + 1)))
    }

    /// Whether some letter that satisfies `axioms` goes with the word's domains and rigid values.
    pub(super) fn has_a_letter(&mut self, axioms: Expr) -> Limited<bool> {
        let mut non_rigid = self.store.symbols(&[axioms]);
        non_rigid.retain(|&symbol| !self.store.symbol(symbol).rigid);
        let sentence = self.fill_in(axioms, 0, |symbol| non_rigid.contains(&symbol));
        Ok(self.choose(sentence, |symbol| non_rigid.contains(&symbol))?.is_some())
    }

    /// Whether the word's first step, which holds a state beside the letter, leads to some state.
    pub fn has_a_successor(&mut self, automaton: &Automaton) -> Limited<bool> {
        let chosen = automaton.bound_slots(self.store);
        let sentence =
            self.fill_in_slots(automaton.trans, 0, |slot| slot.moment == Moment::Next || chosen.contains(&slot));
        Ok(self.solve(sentence)?.is_some())
    }

    /// `formula` at `step`, with the word's values for all symbols that are not `free`.
    pub(super) fn fill_in(&mut self, formula: Expr, step: usize, free: impl Fn(SymbolId) -> bool) -> Expr {
        self.fill_in_slots(formula, step, |slot| free(slot.symbol))
    }

    fn fill_in_slots(&mut self, formula: Expr, step: usize, free: impl Fn(Slot) -> bool) -> Expr {
        let word = self.word;
        let filled = self.store.replace_apps(formula, |store, slot, args| {
            let Slot { symbol, moment } = slot.at_step(step);
            let unknown = |store: &mut Store| store.app(symbol, moment, args);
            Some(if free(slot) {
                unknown(store)
            } else {
                word.at(store, symbol, step).apply(store, symbol, args, unknown)
            })
        });
        self.store.simplified(filled)
    }

    /// Values for the `free` symbols that make `sentence` true whatever the values that the word does not give.
    pub(super) fn choose(&mut self, sentence: Expr, free: impl Fn(SymbolId) -> bool) -> Limited<Option<Word>> {
        let gap_in = |store: &Store, expr| {
            store
                .nodes_under(&[expr])
                .into_iter()
                .find(|&node| store.as_slot(node).is_some_and(|slot| !free(slot.symbol)))
        };
        if gap_in(self.store, sentence).is_none() {
            return self.solve(sentence);
        }
        // Whether a table has the row that a quantifier asks for depends on the domain.
        let sizes = self.word.all_sizes(self.store);
        let sentence = expand_quantifiers(self.store, sentence, &sizes, self.budget)?;
        let sentence = nnf(self.store, sentence);
        let cautious = only_where_given(self.store, sentence, &free);
        if let Some(model) = self.solve(cautious)? {
            return Ok(Some(model));
        }
        match (self.solve(sentence), gap_in(self.store, sentence)) {
            (Ok(None), _) => Ok(None),
            (Err(stop), _) if stop.ends_the_check() => Err(stop),
            (_, Some(gap)) => Err(self.missing(gap)),
            (result, None) => result,
        }
    }

    /// An accepting run on the whole word, if possible one `along` which a formula holds.
    pub fn preferred_run(&mut self, written: &Written, along: Option<Expr>) -> Limited<Option<Word>> {
        if self.word.loop_start.is_some() {
            let preferred = along.map_or(Ok(None), |formula| optional(self.recurring_run(written, formula)))?;
            return preferred.flatten().map_or_else(|| self.recurring_run(written, Expr::TRUE), |run| Ok(Some(run)));
        }
        let (automaton, steps) = (&written.automaton, 0..self.word.steps.len());
        if let Some(formula) = along
            && let Some(run) = self.run_along(automaton, formula, steps.clone())?
        {
            return Ok(Some(run));
        }
        self.accepting_run(automaton, steps)
    }

    /// That run, or else a run that gets as far as any.
    pub fn describe_run(&mut self, written: &Written, along: Option<Expr>, recorder: &Recorder) -> Limited<Run> {
        let (automaton, length) = (&written.automaton, self.word.steps.len());
        let mut run = Run { automaton: written.name.to_string(), ..Run::default() };
        let mut model = self.preferred_run(written, along)?;
        run.accepted = model.is_some();
        if !run.accepted {
            // Some run reads the first `readable - 1` letters, and none reads the first `unreadable`.
            let (mut readable, mut unreadable) = (0, length + 1);
            while readable < unreadable {
                let middle = (readable + unreadable) / 2;
                match self.some_run(automaton, 0..middle, Expr::TRUE)? {
                    Some(found) => (model, readable) = (Some(found), middle + 1),
                    None => unreadable = middle,
                }
            }
            run.dies_at = (unreadable <= length).then(|| unreadable.saturating_sub(1));
        }
        let Some(model) = model else { return Ok(run) };
        run.loop_start = model.loop_start;
        run.states = match model.loop_start {
            None => self.describe_states(written, model, recorder)?,
            Some(start) => {
                let (letters, states) =
                    (self.word.unrolled(start, model.steps.len()), model.unrolled(start, model.steps.len() + 1));
                Judge::new(self.store, self.oracle, self.budget, &letters).describe_states(written, states, recorder)?
            }
        };
        Ok(run)
    }

    fn describe_states(&mut self, written: &Written, mut model: Word, recorder: &Recorder) -> Limited<Vec<RunState>> {
        let (automaton, mut states) = (&written.automaton, Vec::new());
        model.sizes.clone_from(&self.word.sizes);
        model.fill_in(self.store, &automaton.state);
        let shown: Vec<SymbolId> =
            automaton.state.iter().copied().filter(|&symbol| Some(symbol) != written.location).collect();
        let state = automaton.state_set();
        for step in 0..model.steps.len() {
            let location = written.location.and_then(|symbol| model.steps[step].fact(symbol, &[]));
            let is_last = step + 1 == model.steps.len();
            let taken = if is_last {
                None
            } else if written.actions.is_empty() {
                let index = self.edge_taken(written, &state, &model, step)?;
                index.map(|index| (index, written.edge_label(self.store, index)))
            } else {
                self.action_taken(written, step, recorder)?
            };
            let (edge_index, edge) = taken.unzip();
            states.push(RunState {
                location: location.map(|value| recorder.value(self.store, value)),
                values: recorder.valuation(self.store, &shown, &model, step),
                edge,
                edge_index,
            });
        }
        Ok(states)
    }

    /// The position of the action that the letter at `step` names, and its name with the parameters.
    fn action_taken(
        &mut self,
        written: &Written,
        step: usize,
        recorder: &Recorder,
    ) -> Limited<Option<(usize, String)>> {
        let letter = &self.word.steps[step];
        for (index, action) in written.actions.iter().enumerate() {
            let is_call =
                |&(&(symbol, _), &value): &(&(SymbolId, Args), &Expr)| symbol == action.symbol && value == Expr::TRUE;
            let args = match letter.facts.iter().find(is_call) {
                Some(((_, args), _)) => Some(args.clone()),
                None if letter.definitions.contains_key(&action.symbol) => self.tuple_of(action.symbol, step)?,
                None => None,
            };
            if let Some(args) = args {
                let args: Vec<String> = args.iter().map(|&arg| recorder.value(self.store, arg)).collect();
                let call = if args.is_empty() { String::new() } else { format!("({})", args.join(", ")) };
                return Ok(Some((index, format!("{}{call}", action.name))));
            }
        }
        Ok(None)
    }

    /// The word with each of these actions as a fact. A solver gives one over the numbers as a definition.
    pub fn with_actions_as_facts(&mut self, actions: &[SymbolId]) -> Limited<Word> {
        let mut word = self.word.clone();
        for (step, letter) in word.steps.iter_mut().enumerate() {
            for &action in actions {
                if letter.definitions.contains_key(&action) {
                    letter.retain(|symbol| symbol != action);
                    if let Some(args) = self.tuple_of(action, step)? {
                        letter.set(action, &args, Expr::TRUE);
                    }
                }
            }
        }
        Ok(word)
    }

    /// Arguments of which `predicate` holds at `step`.
    fn tuple_of(&mut self, predicate: SymbolId, step: usize) -> Limited<Option<Args>> {
        let sorts = self.store.symbol(predicate).args.clone();
        let constant = |sort| self.store.add_symbol(Symbol::new("argument", Vec::new(), sort, true));
        let unknowns: Vec<SymbolId> = sorts.into_iter().map(constant).collect();
        let args: Args = unknowns.iter().map(|unknown| self.store.nullary(unknown.now())).collect();
        let atom = self.store.app(predicate, Moment::Now, &args);
        let sentence = self.fill_in(atom, step, |symbol| unknowns.contains(&symbol));
        let Some(mut model) = self.solve(sentence)? else { return Ok(None) };
        model.fill_in(self.store, &unknowns);
        Ok(unknowns.iter().map(|&unknown| model.rigid.fact(unknown, &[])).collect())
    }

    fn edge_taken(
        &mut self,
        written: &Written,
        state: &Set<SymbolId>,
        run: &Word,
        step: usize,
    ) -> Limited<Option<usize>> {
        let is_state = |symbol| state.contains(&symbol);
        let location = |step: usize| match self.store.op(run.steps[step].fact(written.location?, &[])?) {
            Op::Element(_, index) => Some(index as usize),
            _ => None,
        };
        let happens = |action| {
            let letter = self.word.at(self.store, action, step);
            letter.fact(action, &[]) == Some(Expr::TRUE) || letter.definitions.contains_key(&action)
        };
        let ends = (location(step), location(step + 1));
        let fits =
            |(_, edge): &(usize, &Edge)| (Some(edge.from), Some(edge.to)) == ends && edge.action.is_none_or(happens);
        let candidates: Vec<(usize, &Edge)> = written.edges.iter().enumerate().filter(fits).collect();
        let (mut undecided, one_step) =
            (Vec::new(), Word { sizes: self.word.sizes.clone(), ..Word::default() }.with_length(1));
        for (index, edge) in candidates {
            let open = self.fill_in(edge.taken, step, is_state);
            let closed = self.store.replace_apps(open, |store, slot, args| {
                let at = if let Moment::At(at) = slot.moment { at as usize } else { step };
                let unknown = |store: &mut Store| store.app(slot.symbol, slot.moment, args);
                is_state(slot.symbol).then(|| run.at(store, slot.symbol, at).apply(store, slot.symbol, args, unknown))
            });
            match Evaluator::new(self.store, &one_step, 0..1, self.budget).row(closed, &[])?[0] {
                Ok(Expr::TRUE) => return Ok(Some(index)),
                Ok(_) => {}
                Err(_) => undecided.push((index, closed)),
            }
        }
        for (index, sentence) in undecided {
            let negation = self.store.not(sentence);
            if self.solve(negation)?.is_none() {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

/// `sentence`, in negation normal form, with each literal false where it needs a value that the word does not give.
/// A table applied to the state is a chain of `ite`s that ends in such a value, and a run need not reach that end.
fn only_where_given(store: &mut Store, sentence: Expr, free: impl Fn(SymbolId) -> bool) -> Expr {
    let mut is_given = Map::default();
    store.replace_literals(sentence, |store, literal| {
        let Ok(given) = fold(
            store,
            literal,
            &mut is_given,
            |store, node| store.parts(node).1,
            |store, node, given| {
                Ok::<_, Infallible>(match store.op(node) {
                    Op::App(slot) if !free(slot.symbol) => Expr::FALSE,
                    Op::Ite => {
                        let in_its_branch = store.choose(store.arg(node, 0), given[1], given[2]);
                        store.and([given[0], in_its_branch])
                    }
                    _ => store.and(given.iter().copied()),
                })
            },
        );
        Some(store.and([given, literal]))
    })
}
