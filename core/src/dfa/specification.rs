//! A language as one formula over atoms, with a proposition in place of each part that is no formula.

use super::atoms::{atoms_of, beyond_finite_control, separated};
use super::looks::{Register, Registers};
use crate::automaton::{Purpose, Workshop, nondeterminism};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Map, Op, OrderedMap, Set, Sort, Store, Symbol, SymbolId, Temporal};
use crate::model::{Automaton, FiniteWords, Language, Operation};
use crate::rewrite::{Grounder, expand_quantifiers, lower_bounds, make_monodic, nnf, quantifiers_into_time};
use crate::solving::Oracle;

#[derive(Clone)]
pub enum Part {
    /// A formula that is read at the last step.
    AtEnd(Expr),
    /// An automaton whose state is propositions that no atom mentions.
    Runs(Automaton),
}

/// It speaks of non-empty words only.
#[derive(Clone)]
pub struct Specification {
    pub formula: Expr,
    pub parts: OrderedMap<Expr, Part>,
    /// What every letter satisfies: the axioms, and that each constant of a finite sort has one value.
    pub rules: Expr,
    /// What the atoms remember of earlier letters' numbers.
    pub registers: Vec<Register>,
    /// The deterministic automata with numbers in their state. `formula` says that their runs accept.
    pub tracked: Vec<Automaton>,
}

impl Specification {
    /// The formulas whose atoms matter.
    pub fn formulas(&self, store: &Store) -> Vec<Expr> {
        let mut formulas = vec![self.formula];
        for atom in atoms_of(store, &[self.formula]) {
            match self.parts.get(&atom) {
                Some(&Part::AtEnd(formula)) => formulas.push(formula),
                Some(Part::Runs(automaton)) => formulas.extend(automaton.conditions()),
                None => {}
            }
        }
        formulas.push(self.rules);
        formulas
    }

    /// The atoms about the letter, in the order in which they first occur.
    pub fn atoms(&self, store: &Store) -> Vec<Expr> {
        let automata = self.parts.values().filter_map(|part| if let Part::Runs(it) = part { Some(it) } else { None });
        let state: Set<_> = automata.flat_map(|automaton| automaton.state.iter().copied()).collect();
        let mut atoms = atoms_of(store, &self.formulas(store));
        atoms.retain(|&atom| {
            !self.parts.contains_key(&atom) && !store.as_slot(atom).is_some_and(|slot| state.contains(&slot.symbol))
        });
        atoms
    }

    pub fn with_formula(&self, formula: Expr) -> Specification {
        Specification { formula, ..self.clone() }
    }
}

/// Makes one specification. Enumerated sorts and those with a size are expanded.
pub struct Preparer<'a> {
    store: &'a mut Store,
    oracle: &'a mut Oracle,
    budget: &'a Budget,
    axioms: Expr,
    sizes: &'a Map<Sort, usize>,
    /// Whether a step may remember numbers.
    allows_numbers: bool,
    grounder: Grounder,
    registers: Registers,
    parts: OrderedMap<Expr, Part>,
    tracked: Vec<Automaton>,
    /// The state symbols of the automata, before they are expanded.
    state: Set<SymbolId>,
}

impl<'a> Preparer<'a> {
    pub fn new(
        store: &'a mut Store,
        oracle: &'a mut Oracle,
        budget: &'a Budget,
        axioms: Expr,
        sizes: &'a Map<Sort, usize>,
    ) -> Self {
        Preparer {
            store,
            oracle,
            budget,
            axioms,
            sizes,
            allows_numbers: false,
            grounder: Grounder::new(sizes.clone()),
            registers: Registers::default(),
            parts: OrderedMap::default(),
            tracked: Vec::new(),
            state: Set::default(),
        }
    }

    pub fn with_state_over_numbers(self) -> Self {
        Preparer { allows_numbers: true, ..self }
    }

    pub fn prepare(mut self, language: &Language) -> Limited<Specification> {
        let formula = self.language(language)?;
        let axioms = self.grounder.formula(self.store, self.axioms, self.budget)?;
        if !self.allows_numbers
            && let Some(register) = self.registers.list().first()
        {
            let constant = self.store.excerpt(register.next);
            return Err(beyond_finite_control(&constant, "carries a number from one step to the next"));
        }
        let Preparer { store, grounder, parts, tracked, registers, budget, state, .. } = self;
        let mut specification = Specification { formula, parts, rules: axioms, registers: registers.list(), tracked };
        let atoms = specification.atoms(store);
        if let Some(clock) = store.clock.filter(|clock| store.symbols(&atoms).contains(clock)) {
            let complaint = "is a clock, which carries a time from one step to the next";
            return Err(beyond_finite_control(&store.symbol(clock).name, complaint));
        }
        let values = grounder.value_rules(store, &atoms, |symbol| !state.contains(&symbol));
        let rules = store.and([axioms, values]);
        specification.rules = separated(store, rules, &Set::default(), budget)?;
        Ok(specification)
    }

    fn language(&mut self, language: &Language) -> Limited<Expr> {
        match language {
            &Language::Formula(formula) => self.formula(formula),
            &Language::AtEnd(formula) => {
                let formula = self.formula(formula)?;
                Ok(self.stand_in(Part::AtEnd(formula)))
            }
            Language::Combined { operation: Operation::Complement, operands, .. } => {
                let inner = self.language(&operands[0])?;
                Ok(self.store.not(inner))
            }
            Language::Combined { operation: operation @ (Operation::Union | Operation::Inter), operands, .. } => {
                let parts = operands.iter().map(|operand| self.language(operand)).collect::<Limited<Vec<_>>>()?;
                Ok(self.store.junction(if *operation == Operation::Union { Op::Or } else { Op::And }, parts))
            }
            _ => self.automaton(language),
        }
    }

    fn stand_in(&mut self, part: Part) -> Expr {
        let symbol = self.store.add_symbol(Symbol::proposition("part"));
        let proposition = self.store.nullary(symbol.now());
        self.parts.insert(proposition, part);
        proposition
    }

    fn formula(&mut self, formula: Expr) -> Limited<Expr> {
        let (store, budget) = (&mut *self.store, self.budget);
        let lowered = lower_bounds(store, formula);
        if !lowered.registers.is_empty() {
            return Err(Stop::GaveUp("its bounds are measured by a clock, or are too large to count in states".into()));
        }
        let expanded = expand_quantifiers(store, lowered.formula, self.sizes, budget)?;
        let plain = self.registers.eliminate(store, expanded, self.sizes)?;
        let ground = self.grounder.formula(store, plain, budget)?;
        let separate = match separated(store, ground, &Set::default(), budget) {
            // `forall x . G p(x)` is finite control after all.
            Err(Stop::GaveUp(_)) => {
                let normal = nnf(store, ground);
                let pushed = make_monodic(store, normal, budget)?;
                let pushed = quantifiers_into_time(store, pushed);
                separated(store, pushed, &Set::default(), budget)?
            }
            result => result?,
        };
        self.registers.shifted(store, separate)
    }

    fn automaton(&mut self, language: &Language) -> Limited<Expr> {
        let (store, budget) = (&mut *self.store, self.budget);
        let whole = Workshop::new(store, self.oracle, budget, self.axioms, Purpose::Paper)
            .automaton(language, FiniteWords::OF_A_MACHINE)?;
        self.state.extend(whole.state.iter().copied());
        let ground = self.grounder.control(store, &whole, budget)?;
        let Some(&data) = ground.state.iter().find(|&&symbol| !store.symbol(symbol).is_proposition()) else {
            let state = ground.state_set();
            let automaton = ground.try_map(|condition| separated(store, condition, &state, budget))?;
            return Ok(self.stand_in(Part::Runs(automaton)));
        };
        let is_plain = |symbol: &Symbol| symbol.args.is_empty() && (symbol.is_predicate() || symbol.result.is_number());
        let unfit = ground.state.iter().copied().find(|&symbol| !is_plain(store.symbol(symbol)));
        if unfit.is_some() || !self.allows_numbers {
            return Err(beyond_finite_control(
                &store.symbol(unfit.unwrap_or(data)).name,
                "is state, and no proposition",
            ));
        }
        let is_chosen_apart = whole.state.iter().any(|&id| store.symbol(id).rigid || store.symbol(id).is_bound);
        if is_chosen_apart || nondeterminism(store, self.oracle, &whole, self.axioms, budget)?.is_some() {
            return Err(Stop::GaveUp(format!(
                "a game needs an automaton with numbers in its state, such as `{}`, to be deterministic and to have \
                 no rigid state; let the letter make its choices",
                store.symbol(data).name
            )));
        }
        let (steps, ends) = (store.temporal(Temporal::Always, &[ground.trans]), store.primed(ground.accept));
        let mut atoms = |formula| separated(store, formula, &Set::default(), budget);
        let (starts, steps, ends) = (atoms(ground.init)?, atoms(steps)?, atoms(ends)?);
        self.tracked.push(ground);
        let ends = self.stand_in(Part::AtEnd(ends));
        Ok(self.store.and([starts, steps, ends]))
    }
}
