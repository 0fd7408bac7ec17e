//! Words and the structures they are made of. A value is a literal expression: a truth value, an element or a number.

use crate::logic::{Args, Expr, Map, Moment, Number, Op, OrderedMap, Slot, Sort, Store, SymbolId, Var};
use crate::report::wrapped;
use std::rc::Rc;

/// A predicate or function given by a formula or term that mentions no symbol.
#[derive(Clone, Debug)]
pub struct Definition {
    pub params: Vec<Var>,
    pub body: Expr,
}

/// Facts take precedence over definitions. Where there is neither, a predicate is false and a function is not given.
#[derive(Clone, Debug, Default)]
pub struct Structure {
    pub facts: OrderedMap<(SymbolId, Args), Expr>,
    pub definitions: OrderedMap<SymbolId, Definition>,
}

impl Structure {
    pub fn fact(&self, symbol: SymbolId, args: &[Expr]) -> Option<Expr> {
        self.facts.get(&(symbol, Args::from_slice(args))).copied()
    }

    pub fn set(&mut self, symbol: SymbolId, args: &[Expr], value: Expr) {
        if value != Expr::FALSE || self.definitions.contains_key(&symbol) {
            self.facts.insert((symbol, Args::from_slice(args)), value);
        }
    }

    fn rows(&self, symbol: SymbolId) -> impl Iterator<Item = (&[Expr], Expr)> {
        self.facts.iter().filter(move |((own, _), _)| *own == symbol).map(|((_, args), &value)| (&args[..], value))
    }

    pub fn retain(&mut self, keep: impl Fn(SymbolId) -> bool) {
        self.facts.retain(|(symbol, _), _| keep(*symbol));
        self.definitions.retain(|symbol, _| keep(*symbol));
    }

    /// `symbol(args)` in terms of the arguments alone. Where a function is not given, `missing` stands in.
    pub fn apply(
        &self,
        store: &mut Store,
        symbol: SymbolId,
        args: &[Expr],
        missing: impl FnOnce(&mut Store) -> Expr,
    ) -> Expr {
        let is_known = args.iter().all(|&arg| store.is_value(arg));
        if let Some(value) = self.fact(symbol, args) {
            return value;
        }
        let mut result = match self.definitions.get(&symbol) {
            Some(definition) => store.instantiate(definition.body, &definition.params, args),
            None if store.symbol(symbol).is_predicate() => Expr::FALSE,
            None => missing(store),
        };
        if !is_known {
            for (row, value) in self.rows(symbol).collect::<Vec<_>>().into_iter().rev() {
                let equalities: Args = args.iter().zip(row).map(|(&arg, &cell)| store.equal(arg, cell)).collect();
                let is_row = store.and(equalities);
                result = store.choose(is_row, value, result);
            }
        }
        result
    }
}

impl Store {
    /// `then` where `condition` holds and `otherwise` elsewhere, for terms and formulas alike.
    pub fn choose(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        if self.sort(then) != Sort::BOOL {
            return self.make(Op::Ite, &[condition, then, otherwise]);
        }
        let negated = self.not(condition);
        let (yes, no) = (self.and([condition, then]), self.and([negated, otherwise]));
        match then.as_truth() {
            Some(true) => self.or([condition, otherwise]),
            _ => self.or([yes, no]),
        }
    }

    /// False, zero or the first element.
    pub fn default_value(&mut self, sort: Sort) -> Expr {
        match sort {
            Sort::BOOL => Expr::FALSE,
            Sort::INT | Sort::REAL => self.number(Number::default()),
            _ => self.element(sort, 0),
        }
    }
}

/// A word, or a model of an unrolling: then the steps hold the state symbols too.
#[derive(Clone, Debug, Default)]
pub struct Word {
    /// The size of each open sort's domain; one if it is not listed.
    pub sizes: Map<Sort, usize>,
    /// The elements' names, where the user gave them.
    pub names: Map<Sort, Vec<String>>,
    pub rigid: Structure,
    pub steps: Vec<Structure>,
    /// The step that follows the last one, if the word is infinite: a lasso.
    pub loop_start: Option<usize>,
    /// An engine's suggestion for the states of the written automata before each step. It may be wrong.
    pub run: Option<Rc<Word>>,
}

impl Word {
    /// `None` for the numbers.
    pub fn size(&self, store: &Store, sort: Sort) -> Option<usize> {
        let open = || store.is_open(sort).then(|| self.sizes.get(&sort).copied().unwrap_or(1));
        store.is_enumerated(sort).then(|| store.elements(sort).len()).or_else(open)
    }

    /// The size of every open sort.
    pub fn all_sizes(&self, store: &Store) -> Map<Sort, usize> {
        store.open_sorts().iter().filter_map(|&sort| Some((sort, self.size(store, sort)?))).collect()
    }

    pub fn domain(&self, store: &mut Store, sort: Sort) -> Option<Vec<Expr>> {
        Some((0..self.size(store, sort)?).map(|index| store.element(sort, index)).collect())
    }

    /// The structure that interprets `symbol` at `step`.
    pub fn at(&self, store: &Store, symbol: SymbolId, step: usize) -> &Structure {
        if store.symbol(symbol).rigid { &self.rigid } else { &self.steps[step] }
    }

    /// The structure of a model that interprets `slot`. Slots that belong to no step count as rigid.
    pub fn holder(&mut self, slot: Slot) -> &mut Structure {
        let Moment::At(step) = slot.moment else { return &mut self.rigid };
        if self.steps.len() <= step as usize {
            self.steps.resize_with(step as usize + 1, Structure::default);
        }
        &mut self.steps[step as usize]
    }

    pub fn structures_mut(&mut self) -> impl Iterator<Item = &mut Structure> {
        std::iter::once(&mut self.rigid).chain(&mut self.steps)
    }

    /// What it says of the keys of `names`, under their values.
    pub fn renamed(&self, names: &Map<SymbolId, SymbolId>) -> Word {
        let renamed = |Structure { facts, definitions }: &Structure| Structure {
            facts: facts
                .iter()
                .filter_map(|((id, args), &value)| Some(((*names.get(id)?, args.clone()), value)))
                .collect(),
            definitions: definitions.iter().filter_map(|(id, it)| Some((*names.get(id)?, it.clone()))).collect(),
        };
        Word { rigid: renamed(&self.rigid), steps: self.steps.iter().map(renamed).collect(), ..Word::default() }
    }

    /// The length of the loop, if there is one.
    pub fn period(&self) -> Option<usize> {
        Some(self.steps.len() - self.loop_start?)
    }

    /// The step that is read at `position`, which may lie in a later round of the loop.
    pub fn step_at(&self, position: usize) -> usize {
        wrapped(position, self.steps.len(), self.loop_start)
    }

    /// The same infinite word, if the new loop starts no earlier than its own and is a whole number of rounds long.
    pub fn unrolled(&self, loop_start: usize, length: usize) -> Word {
        let steps = (0..length).map(|position| self.steps[self.step_at(position)].clone()).collect();
        Word { steps, loop_start: Some(loop_start), run: None, ..self.clone() }
    }

    pub fn with_length(mut self, length: usize) -> Word {
        self.steps.resize_with(length, Structure::default);
        self
    }

    /// Gives every constant and function among `symbols` a value wherever it has none.
    pub fn fill_in(&mut self, store: &mut Store, symbols: &[SymbolId]) {
        for &id in symbols {
            let symbol = store.symbol(id).clone();
            if symbol.is_predicate() {
                continue;
            }
            let value = store.default_value(symbol.result);
            let domains: Option<Vec<Vec<Expr>>> = symbol.args.iter().map(|&sort| self.domain(store, sort)).collect();
            let domains = domains.filter(|domains| is_small_table(domains));
            let structures = if symbol.rigid { std::slice::from_mut(&mut self.rigid) } else { &mut self.steps[..] };
            for structure in structures.iter_mut().filter(|structure| !structure.definitions.contains_key(&id)) {
                match &domains {
                    Some(domains) => {
                        tuples(domains).for_each(|args| _ = structure.facts.entry((id, args)).or_insert(value))
                    }
                    None => {
                        _ = structure.definitions.insert(id, Definition { params: store.parameters(id), body: value })
                    }
                }
            }
        }
    }
}

/// Whether a symbol over these domains is better given by its rows than by a definition.
pub fn is_small_table(domains: &[Vec<Expr>]) -> bool {
    domains.iter().fold(1usize, |rows, domain| rows.saturating_mul(domain.len())) <= 10_000
}

/// The Cartesian product, in lexicographic order.
pub fn tuples<T: Copy>(choices: &[Vec<T>]) -> impl Iterator<Item = smallvec::SmallVec<[T; 4]>> + '_ {
    let count = choices.iter().fold(1usize, |count, options| count.saturating_mul(options.len()));
    (0..count).map(|mut rank| {
        let mut pick = |options: &Vec<T>| {
            let chosen = options[rank % options.len()];
            rank /= options.len();
            chosen
        };
        let mut tuple: smallvec::SmallVec<[T; 4]> = choices.iter().rev().map(&mut pick).collect();
        tuple.reverse();
        tuple
    })
}
