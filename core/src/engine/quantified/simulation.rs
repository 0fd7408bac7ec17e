//! Random runs over domains of one size. Each action is grounded once, and a step is a random model of its clauses.

use super::vocabulary::{Relation, Sizes, State, Vocabulary};
use crate::budget::{Budget, Limited};
use crate::config::{CONFLICTS_PER_STEP, WALK_LENGTH};
use crate::logic::{Args, Expr, Has, Map, Moment, Op, OrderedMap, Set, Slot, Store, Symbol, SymbolId};
use crate::model::{Automaton, Word};
use crate::rewrite::{Grounder, nnf};
use crate::solving::{Clauses, Dpll, Encoder, Lit, cases};
use fastrand::Rng;

pub struct Simulation {
    pub sizes: Sizes,
    grounder: Grounder,
    start: Rule,
    actions: Vec<Rule>,
    accept: Rule,
    /// The states reached, each with the state before it and the true pieces of the letter between them.
    reached: OrderedMap<Vec<bool>, Option<(usize, Vec<SymbolId>)>>,
}

/// One condition as clauses.
struct Rule {
    solver: Dpll,
    /// The literal of each cell before and after.
    before: Vec<Lit>,
    after: Vec<Lit>,
    /// What is decided, in this order: the constants of the letter, the rest of it, and the state.
    choices: [Vec<Choice>; 3],
    letter: Vec<(Lit, SymbolId)>,
}

#[derive(Clone, Copy)]
enum Choice {
    Random(Lit),
    /// It is an obligation, or the like, and a run gets further with this value.
    Preferred(Lit),
}

pub enum Outcome {
    /// The states that are new.
    Walked(Vec<State>),
    Accepted(Word),
}

impl Simulation {
    pub fn new(
        store: &mut Store,
        automaton: &Automaton,
        vocabulary: &Vocabulary,
        sizes: Sizes,
        budget: &Budget,
    ) -> Limited<Simulation> {
        let mut grounder = Grounder::new(vocabulary.sorts.iter().copied().zip(sizes.iter().copied()).collect());
        let cells = vocabulary.cells(store, &sizes);
        let (changing, fixed): (Vec<Expr>, Vec<Expr>) =
            store.conjuncts(automaton.trans).into_iter().partition(|&part| store.has(part, Has::NON_RIGID));
        // The initial condition is a step into the first state, and the only one that chooses the rigid symbols.
        let (init, trans) = (store.primed(automaton.init), store.and(changing));
        let init = store.and(fixed.into_iter().chain([init]));
        let mut rule = |store: &mut Store, condition| {
            let condition = with_parameters_in_the_letter(store, condition);
            Rule::new(store, &mut grounder, &cells, condition, budget)
        };
        let (start, accept) = (rule(store, init)?, rule(store, automaton.accept)?);
        let actions = cases(store, trans).into_iter().map(|case| rule(store, case)).collect::<Limited<_>>()?;
        Ok(Simulation { sizes, grounder, start, actions, accept, reached: OrderedMap::default() })
    }

    pub fn states(&self) -> usize {
        self.reached.len()
    }

    /// One walk, from an initial state or one reached before. It leaves some actions out, which takes it to states
    /// that a fair choice seldom reaches (swarm testing; Groce and others, 2012).
    pub fn walk(&mut self, store: &mut Store, vocabulary: &Vocabulary, rng: &mut Rng) -> Outcome {
        let known = self.reached.len();
        let mut at = if known == 0 || rng.u8(..4) == 0 {
            if !self.start.take(&[], rng) {
                return Outcome::Walked(Vec::new());
            }
            self.visit(self.start.state_after(), None)
        } else {
            rng.usize(rng.clone().usize(..known)..known)
        };
        let weights: Vec<f32> = self.actions.iter().map(|_| rng.f32().powi(3) + 0.01).collect();
        for _ in 0..rng.usize(1..WALK_LENGTH) {
            let Some(next) = self.step(at, &weights, rng) else { break };
            if next >= known && self.accept.take(&self.reached.keys()[next], rng) {
                return Outcome::Accepted(self.word(store, vocabulary, next));
            }
            at = next;
        }
        let new = self.reached.keys().skip(known);
        Outcome::Walked(new.map(|cells| State { sizes: self.sizes.clone(), cells: cells.clone() }).collect())
    }

    fn step(&mut self, from: usize, weights: &[f32], rng: &mut Rng) -> Option<usize> {
        let mut order: Vec<(f32, usize)> = weights.iter().map(|weight| -rng.f32().ln() / weight).zip(0..).collect();
        order.sort_by(|left, right| left.0.total_cmp(&right.0));
        let mut has_stayed = false;
        for (_, index) in order {
            let (action, before) = (&mut self.actions[index], &self.reached.keys()[from]);
            if !action.take(before, rng) {
                continue;
            }
            let after = action.state_after();
            has_stayed = true;
            if after != *before {
                let letter = action.letter.iter().filter(|(lit, _)| action.solver.holds(*lit)).map(|&(_, piece)| piece);
                let way = Some((from, letter.collect()));
                return Some(self.visit(after, way));
            }
        }
        has_stayed.then_some(from)
    }

    fn visit(&mut self, cells: Vec<bool>, way: Option<(usize, Vec<SymbolId>)>) -> usize {
        let entry = self.reached.entry(cells);
        let index = entry.index();
        entry.or_insert(way);
        index
    }

    fn word(&self, store: &mut Store, vocabulary: &Vocabulary, last: usize) -> Word {
        let ways: Vec<_> =
            std::iter::successors(self.reached[last].as_ref(), |(from, _)| self.reached[*from].as_ref()).collect();
        let mut word = Word::default().with_length(ways.len());
        for (step, (_, letter)) in word.steps.iter_mut().zip(ways.into_iter().rev()) {
            letter.iter().for_each(|&piece| step.set(piece, &[], Expr::TRUE));
        }
        let mut word = self.grounder.decode(store, word);
        for ((relation, tuple), &holds) in vocabulary.cells(store, &self.sizes).iter().zip(&self.reached.keys()[last]) {
            if holds && relation.is_rigid {
                let (args, value) = relation.split(tuple);
                word.rigid.set(relation.symbol, args, value);
            }
        }
        word
    }
}

/// An action's parameters as constants take far fewer clauses than a disjunction over all their values.
fn with_parameters_in_the_letter(store: &mut Store, condition: Expr) -> Expr {
    let (mut parts, mut stack) = (Vec::new(), store.conjuncts(condition));
    while let Some(part) = stack.pop() {
        let Op::Exists(var) = store.op(part) else {
            parts.push(part);
            continue;
        };
        let sort = store.var_sort(var);
        let parameter = store.add_symbol(Symbol::new("parameter", Vec::new(), sort, false));
        let parameter = store.nullary(parameter.now());
        let body = store.substitute(store.arg(part, 0), var, parameter);
        stack.extend(store.conjuncts(body));
    }
    store.and(parts)
}

impl Rule {
    fn new(
        store: &mut Store,
        grounder: &mut Grounder,
        cells: &[(&Relation, Args)],
        condition: Expr,
        budget: &Budget,
    ) -> Limited<Rule> {
        let (mut clauses, mut encoder) = (Clauses::default(), Encoder::default());
        let [mut before, mut after, mut mentioned] = [(); 3].map(|()| Vec::new());
        for (relation, tuple) in cells {
            for (moment, atoms) in [(Moment::Now, &mut before), (Moment::Next, &mut after)] {
                let atom = relation.atom(store, moment, tuple);
                atoms.push(grounder.formula(store, atom, budget)?);
            }
        }
        mentioned.extend(&after);
        let ground = grounder.formula(store, condition, budget)?;
        mentioned.push(ground);
        let rules = grounder.value_rules(store, &mentioned, |_| true);
        let ground = store.and([ground, rules]);
        let ground = nnf(store, ground);
        encoder.assert(store, &mut clauses, ground);
        let always = encoder.literal(store, &mut clauses, Expr::TRUE);
        clauses.add([always]);
        let [before, after]: [Vec<Lit>; 2] = [before, after]
            .map(|atoms| atoms.into_iter().map(|atom| encoder.literal(store, &mut clauses, atom)).collect());

        let mut choices: [Vec<Choice>; 3] = Default::default();
        for (&lit, (relation, _)) in after.iter().zip(cells) {
            let is_one_sided = relation.signs.positive != relation.signs.negative;
            choices[2].push(if is_one_sided {
                Choice::Preferred(lit ^ relation.signs.positive)
            } else {
                Choice::Random(lit)
            });
        }
        let of_the_state: Set<usize> = before.iter().chain(&after).map(|lit| lit.index()).collect();
        let mut letter = Vec::new();
        let leaves: Map<usize, Slot> =
            encoder.leaves.iter().filter_map(|(&leaf, lit)| Some((lit.index(), store.as_slot(leaf)?))).collect();
        for (&index, slot) in leaves.iter().filter(|(index, _)| !of_the_state.contains(index)) {
            let (lit, meaning) = (Lit::from_index(index, true), store.symbol(slot.symbol).stands_for);
            let is_of_a_constant =
                meaning.is_some_and(|it| store.as_slot(it).is_none() && !store.has(it, Has::FUNCTION));
            choices[usize::from(!is_of_a_constant)].push(Choice::Random(lit));
            letter.push((lit, slot.symbol));
        }
        Ok(Rule { solver: Dpll::new(&clauses), before, after, choices, letter })
    }

    /// Whether it found a way on from the state with these `cells`.
    fn take(&mut self, cells: &[bool], rng: &mut Rng) -> bool {
        let mut order = Vec::new();
        for choices in &mut self.choices {
            rng.shuffle(choices);
            order.extend(choices.iter().map(|choice| match *choice {
                Choice::Random(lit) => lit ^ rng.bool(),
                Choice::Preferred(lit) => lit,
            }));
        }
        let given = self.before.iter().zip(cells).map(|(&lit, &holds)| lit ^ !holds);
        self.solver.solve(given, &order, CONFLICTS_PER_STEP)
    }

    fn state_after(&self) -> Vec<bool> {
        self.after.iter().map(|&lit| self.solver.holds(lit)).collect()
    }
}
