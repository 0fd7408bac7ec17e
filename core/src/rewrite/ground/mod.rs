//! Removes finite sorts: the enumerated ones, and open ones that are given a size.
//!
//! Quantifiers become junctions. A symbol becomes one *piece* for each choice of its finite arguments, and a finite
//! result becomes predicates of which exactly one holds.

mod decode;

use crate::budget::{Budget, Limited};
use crate::logic::{
    Args, Compare, Expr, Has, Map, Moment, Op, OrderedMap, OrderedSet, Slot, Sort, Store, Symbol, SymbolId, Var, fold,
};
use crate::model::{Automaton, tuples};
use std::rc::Rc;

type Sizes = Map<Sort, usize>;

fn size(store: &Store, sizes: &Sizes, sort: Sort) -> Option<usize> {
    sizes.get(&sort).copied().or_else(|| Some(store.elements(sort).len()).filter(|&size| size > 0))
}

pub fn expand_quantifiers(store: &mut Store, formula: Expr, sizes: &Sizes, budget: &Budget) -> Limited<Expr> {
    let enter = |store: &Store, expr| store.has(expr, Has::QUANTIFIER);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, expr, args| {
        let op = store.op(expr);
        let finite = op.bound_var().and_then(|var| Some((var, size(store, sizes, store.var_sort(var))?)));
        let Some((var, size)) = finite else { return Ok(store.make(op, args)) };
        let mut instances = Args::new();
        for index in 0..size {
            budget.check(store)?;
            let element = store.element(store.var_sort(var), index);
            instances.push(store.substitute(args[0], var, element));
        }
        Ok(store.junction(if op == Op::Forall(var) { Op::And } else { Op::Or }, instances))
    })
}

/// Conditions that exclude each other and cover everything, each with what the expression is then.
type Cases = Rc<[(Expr, Expr)]>;

/// That two terms of a finite sort have the same value. Trying all pairs of cases would make an automaton's size
/// quadratic in its locations.
fn equal_cases(store: &mut Store, left: &Cases, right: &Cases) -> Expr {
    let (few, many) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    let mut options = Args::new();
    for &(condition, value) in few.iter() {
        // A constant's cases are in the order of the elements.
        let likely = if let Op::Element(_, index) = store.op(value) { many.get(index as usize) } else { None };
        let alike = likely.into_iter().chain(many.iter()).find(|case| case.1 == value);
        options.extend(alike.map(|&(other, _)| store.and([condition, other])));
    }
    store.or(options)
}

pub struct Grounder {
    sizes: Sizes,
    /// By symbol and finite arguments. A finite result of two values takes one predicate, for the second; a larger
    /// one takes a predicate for each value.
    pieces: OrderedMap<(SymbolId, Args), Vec<SymbolId>>,
    /// For the predicates of a piece with three or more values, its index.
    one_hot: Map<SymbolId, usize>,
    grounded: Map<Expr, Cases>,
}

impl Grounder {
    pub fn new(sizes: Sizes) -> Grounder {
        Grounder { sizes, pieces: OrderedMap::default(), one_hot: Map::default(), grounded: Map::default() }
    }

    /// With the same size for every open sort.
    pub fn uniform(store: &Store, size: usize) -> Grounder {
        Grounder::new(store.open_sorts().iter().map(|&sort| (sort, size)).collect())
    }

    fn size(&self, store: &Store, sort: Sort) -> Option<usize> {
        size(store, &self.sizes, sort)
    }

    /// An equisatisfiable sentence.
    pub fn sentence(&mut self, store: &mut Store, sentence: Expr, budget: &Budget) -> Limited<Expr> {
        let ground = self.formula(store, sentence, budget)?;
        Ok(self.with_value_rules(store, ground, |_| true))
    }

    /// An automaton with the same words, up to [`Grounder::decode`].
    pub fn automaton(&mut self, store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
        let ground = automaton.try_map(|condition| self.sentence(store, condition, budget))?;
        Ok(Automaton { state: self.state(store, automaton), ..ground })
    }

    /// The same for reading the pieces of the word's symbols as what they stand for, which needs no rules.
    pub fn control(&mut self, store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
        let ground = automaton.try_map(|condition| self.formula(store, condition, budget))?;
        let state = automaton.state_set();
        let ground = ground.map(|condition| self.with_value_rules(store, condition, |symbol| state.contains(&symbol)));
        Ok(Automaton { state: self.state(store, automaton), ..ground })
    }

    /// Whether `symbol` has a piece for each of its rows.
    pub fn has_all_pieces(&self, store: &Store, symbol: SymbolId) -> bool {
        let sizes = store.symbol(symbol).args.iter().filter_map(|&sort| self.size(store, sort));
        let rows = sizes.fold(1, usize::saturating_mul);
        rows == 1 || self.pieces.keys().filter(|(own, _)| *own == symbol).count() == rows
    }

    fn state(&self, store: &Store, automaton: &Automaton) -> Vec<SymbolId> {
        let own = automaton.state_set();
        let whole = automaton
            .state
            .iter()
            .filter(|&&symbol| store.symbol(symbol).sorts().all(|sort| self.size(store, sort).is_none()));
        let pieces = self.pieces.iter().filter(|((symbol, _), _)| own.contains(symbol)).flat_map(|(_, parts)| parts);
        whole.chain(pieces).copied().collect()
    }

    fn with_value_rules(&self, store: &mut Store, formula: Expr, chosen: impl Fn(SymbolId) -> bool) -> Expr {
        let rules = self.value_rules(store, &[formula], chosen);
        if rules == Expr::TRUE { formula } else { store.and([formula, rules]) }
    }

    /// That each piece of a `chosen` symbol in `formulas` has exactly one value.
    pub fn value_rules(&self, store: &mut Store, formulas: &[Expr], chosen: impl Fn(SymbolId) -> bool) -> Expr {
        if self.one_hot.is_empty() {
            return Expr::TRUE;
        }
        let slots = store.slots(formulas);
        let mut used: OrderedSet<(usize, Moment)> =
            slots.iter().filter_map(|slot| Some((*self.one_hot.get(&slot.symbol)?, slot.moment))).collect();
        used.retain(|&(piece, _)| chosen(self.pieces.keys()[piece].0));
        let rules: Vec<Expr> = used.into_iter().map(|(piece, moment)| self.exactly_one(store, piece, moment)).collect();
        store.and(rules)
    }

    /// The same formula over the pieces, wherever they keep the [rules](Grounder::value_rules).
    pub fn formula(&mut self, store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
        if self.sizes.is_empty() && !store.has_enumerated_sort() {
            return Ok(formula);
        }
        let formula = expand_quantifiers(store, formula, &self.sizes, budget)?;
        let mut grounded = std::mem::take(&mut self.grounded);
        let needs =
            |store: &mut Store, expr| if store.has(expr, Has::TERM) { store.parts(expr).1 } else { Args::new() };
        let cases =
            fold(store, formula, &mut grounded, needs, |store, expr, args| self.cases(store, expr, args, budget));
        self.grounded = grounded;
        Ok(cases?[0].1)
    }

    fn cases(&mut self, store: &mut Store, expr: Expr, args: &[Cases], budget: &Budget) -> Limited<Cases> {
        if !store.has(expr, Has::TERM) {
            return Ok(Rc::new([(Expr::TRUE, expr)]));
        }
        let (op, sort) = (store.op(expr), store.sort(expr));
        if let (Op::Compare(compare), [left, right]) = (op, args)
            && self.size(store, store.sort(left[0].1)).is_some()
        {
            let equal = equal_cases(store, left, right);
            return Ok(Rc::new([(Expr::TRUE, store.with_sign(equal, compare == Compare::Eq))]));
        }
        let choices: Vec<Vec<(Expr, Expr)>> = args.iter().map(|cases| cases.to_vec()).collect();
        let mut conditions: OrderedMap<Expr, Vec<Expr>> = OrderedMap::default();
        for tuple in tuples(&choices) {
            budget.check(store)?;
            let values: Args = tuple.iter().map(|&(_, value)| value).collect();
            let outcomes = match op {
                Op::App(slot) => self.apply(store, slot, &values),
                Op::Ite if !sort.is_number() => vec![(values[0], values[1]), (store.not(values[0]), values[2])],
                _ => vec![(Expr::TRUE, store.make(op, &values))],
            };
            for (condition, value) in outcomes.into_iter().filter(|&(_, value)| value != Expr::FALSE) {
                let condition = store.and(tuple.iter().map(|&(condition, _)| condition).chain([condition]));
                conditions.entry(value).or_default().push(condition);
            }
        }
        let cases: Vec<(Expr, Expr)> =
            conditions.into_iter().map(|(value, conditions)| (store.or(conditions), value)).collect();
        let single = match sort {
            Sort::BOOL => {
                let options: Args = cases.iter().map(|&(condition, value)| store.and([condition, value])).collect();
                Some(store.or(options))
            }
            Sort::INT | Sort::REAL => cases
                .iter()
                .rev()
                .copied()
                .reduce(|(_, rest), (condition, value)| (condition, store.choose(condition, value, rest)))
                .map(|(_, term)| term),
            _ => None,
        };
        Ok(single.map_or(cases.into(), |single| Rc::from([(Expr::TRUE, single)])))
    }

    fn apply(&mut self, store: &mut Store, slot: Slot, args: &[Expr]) -> Vec<(Expr, Expr)> {
        let (finite, others): (Args, Args) =
            args.iter().copied().partition(|&arg| self.size(store, store.sort(arg)).is_some());
        let result = store.symbol(slot.symbol).result;
        let values = self.size(store, result);
        if finite.is_empty() && values.is_none() {
            return vec![(Expr::TRUE, store.verbatim(Op::App(slot), args))];
        }
        let key = (slot.symbol, finite);
        if !self.pieces.contains_key(&key) {
            let parts = self.new_piece(store, slot.symbol, &key.1);
            if parts.len() > 1 {
                self.one_hot.extend(parts.iter().map(|&part| (part, self.pieces.len())));
            }
            self.pieces.insert(key.clone(), parts);
        }
        let parts: Args = self.pieces[&key].iter().map(|&part| store.app(part, slot.moment, &others)).collect();
        let conditions = match values {
            None => return vec![(Expr::TRUE, parts[0])],
            Some(1) => vec![Expr::TRUE],
            Some(2) => vec![store.not(parts[0]), parts[0]],
            Some(_) => parts.to_vec(),
        };
        conditions.into_iter().enumerate().map(|(index, condition)| (condition, store.element(result, index))).collect()
    }

    /// The arguments of `symbol` for one of its pieces: the `finite` elements, and `others` in the remaining places.
    fn merge(&self, store: &Store, symbol: SymbolId, finite: &[Expr], others: &[Expr]) -> Args {
        let (mut finite, mut others) = (finite.iter(), others.iter());
        let pick = |&sort: &Sort| if self.size(store, sort).is_some() { finite.next() } else { others.next() };
        store.symbol(symbol).args.iter().filter_map(pick).copied().collect()
    }

    fn other_parameters(&self, store: &mut Store, symbol: SymbolId) -> (Vec<Var>, Args) {
        let mut params = store.parameters(symbol);
        params.retain(|&var| self.size(store, store.var_sort(var)).is_none());
        let terms = params.iter().map(|&var| store.var(var)).collect();
        (params, terms)
    }

    fn new_piece(&self, store: &mut Store, id: SymbolId, finite: &[Expr]) -> Vec<SymbolId> {
        let original = store.symbol(id).clone();
        let (params, terms) = self.other_parameters(store, id);
        let whole = store.app(id, Moment::Now, &self.merge(store, id, finite, &terms));
        let meanings = match self.size(store, original.result) {
            None => vec![whole],
            Some(size) => (usize::from(size < 3)..size)
                .map(|index| {
                    let value = store.element(original.result, index);
                    store.equal(whole, value)
                })
                .collect(),
        };
        let args: Vec<Sort> = params.iter().map(|&var| store.var_sort(var)).collect();
        let part = |meaning| {
            let (result, stands_for) = (store.sort(meaning), Some(meaning));
            store.add_symbol(Symbol {
                args: args.clone(),
                result,
                stands_for,
                params: params.clone(),
                ..original.clone()
            })
        };
        meanings.into_iter().map(part).collect()
    }

    fn exactly_one(&self, store: &mut Store, piece: usize, moment: Moment) -> Expr {
        let parts = &self.pieces[piece];
        let params = store.symbol(parts[0]).params.clone();
        let atoms: Vec<Expr> = parts.iter().map(|&part| store.app_to_vars(part, moment, &params)).collect();
        let mut rules = vec![store.or(atoms.iter().copied())];
        at_most_one(store, &atoms, &mut rules);
        let rules = store.and(rules);
        store.quantify(true, &params, rules)
    }
}

/// Adds rules that allow a true atom in only one half, and so on within each half. Returns that none is true.
fn at_most_one(store: &mut Store, atoms: &[Expr], rules: &mut Vec<Expr>) -> Expr {
    if let [only] = atoms {
        return store.not(*only);
    }
    let halves: [&[Expr]; 2] = atoms.split_at(atoms.len() / 2).into();
    let are_empty = halves.map(|half| at_most_one(store, half, rules));
    rules.push(store.or(are_empty));
    store.and(are_empty)
}
