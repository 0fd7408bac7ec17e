//! The trusted part of instantiation: clauses for formulas as they are written, and the laws of logic that may be added.
//!
//! Each method adds only what holds in every structure, finite or not, once the witnesses are chosen well. So whatever
//! the search asks for, clauses without a model refute the assertions. There is no normal form and no other rewriting.

use crate::budget::{Budget, Limited};
use crate::logic::{Args, Expr, Has, Map, Op, Set, Sort, Store, Symbol};
use crate::solving::{Lit, Sat};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// A formula, and whether it is said to hold or to fail.
pub type Signed = (Expr, bool);

/// What a signed formula asks for.
pub enum Shape {
    All(SmallVec<[Signed; 4]>),
    Any(SmallVec<[Signed; 4]>),
    /// The first holds exactly if the second does.
    Same(Signed, Signed),
    Universal(Signed),
    Existential(Signed),
    Atom,
}

pub fn shape(store: &Store, (formula, sign): Signed) -> Shape {
    let args = store.args(formula);
    let alike = || args.iter().map(|&arg| (arg, sign)).collect();
    match (store.op(formula), sign) {
        (Op::And | Op::True, true) | (Op::Or | Op::False, false) => Shape::All(alike()),
        (Op::Or | Op::False, true) | (Op::And | Op::True, false) => Shape::Any(alike()),
        (Op::Not, _) => Shape::All(smallvec![(args[0], !sign)]),
        (Op::Implies, true) => Shape::Any(smallvec![(args[0], false), (args[1], true)]),
        (Op::Implies, false) => Shape::All(smallvec![(args[0], true), (args[1], false)]),
        (Op::Iff, _) => Shape::Same((args[0], true), (args[1], sign)),
        (Op::Forall(_), true) | (Op::Exists(_), false) => Shape::Universal((args[0], sign)),
        (Op::Exists(_), true) | (Op::Forall(_), false) => Shape::Existential((args[0], sign)),
        _ => Shape::Atom,
    }
}

pub fn without_negation(store: &Store, (mut formula, mut sign): Signed) -> Signed {
    while store.op(formula) == Op::Not {
        (formula, sign) = (store.arg(formula, 0), !sign);
    }
    (formula, sign)
}

#[derive(Default)]
pub struct Kernel {
    pub sat: Sat,
    lits: Map<Expr, Lit>,
    /// Those whose literal implies them, or will once `pending` is done.
    defined: Set<Signed>,
    /// Formulas that hold unless the literal does, and whose clauses are yet to be added.
    pending: Vec<(Option<Lit>, Signed)>,
    /// The body of each existential, for its witnesses.
    witnessed: Map<Signed, Signed>,
    /// The existential that each witness serves.
    pub origins: Map<Expr, Expr>,
    /// What is true of each term by itself: an `ite` is one of its branches, and an enumerated value one of the list.
    meanings: Map<Expr, Expr>,
    parts: Map<Signed, Rc<[Signed]>>,
}

impl Kernel {
    pub fn assert(&mut self, store: &Store, formula: Expr) {
        self.require(store, None, (formula, true));
    }

    /// A literal that implies the closed `formula`.
    pub fn literal(&mut self, store: &Store, formula: Signed) -> Lit {
        let (formula, sign) = without_negation(store, formula);
        let lit = *self.lits.entry(formula).or_insert_with(|| self.sat.clauses().fresh()) ^ !sign;
        if self.defined.insert((formula, sign)) {
            self.pending.push((Some(!lit), (formula, sign)));
        }
        lit
    }

    pub fn known_literal(&self, store: &Store, formula: Signed) -> Option<Lit> {
        let (formula, sign) = without_negation(store, formula);
        Some(*self.lits.get(&formula)? ^ !sign)
    }

    pub fn witnessed(&self, existential: Signed) -> Option<Signed> {
        self.witnessed.get(&existential).copied()
    }

    pub fn meaning(&self, term: Expr) -> Option<Expr> {
        self.meanings.get(&term).copied()
    }

    /// The conjuncts under a closed universal formula. Each holds for all values of its free variables.
    pub fn parts(&mut self, store: &Store, universal: Signed) -> Rc<[Signed]> {
        let split = || {
            let (mut parts, mut seen, mut stack) = (Vec::new(), Set::default(), vec![universal]);
            while let Some(formula) = stack.pop() {
                match shape(store, formula) {
                    _ if !seen.insert(formula) => {}
                    Shape::Universal(body) => stack.push(body),
                    Shape::All(conjuncts) => stack.extend(conjuncts.into_iter().rev()),
                    _ => parts.push(formula),
                }
            }
            parts.into()
        };
        self.parts.entry(universal).or_insert_with(split).clone()
    }

    /// Adds that `universal` implies one of its [parts](Kernel::parts) for these closed `terms`, and returns that.
    pub fn instantiate(&mut self, store: &mut Store, universal: Signed, part: usize, terms: &[Expr]) -> Signed {
        let (body, sign) = self.parts(store, universal)[part];
        let vars = store.free_vars(body).to_vec();
        let fits = |(&var, &term): (_, &Expr)| store.is_closed(term) && store.sort(term).fits(store.var_sort(var));
        if vars.len() != terms.len() || !vars.iter().zip(terms).all(fits) {
            return (Expr::TRUE, true);
        }
        let instance = (store.instantiate(body, &vars, terms), sign);
        let holds = self.literal(store, universal);
        self.require(store, Some(!holds), instance);
        instance
    }

    /// Adds that if each term of `chain` equals the next, the first equals the last.
    pub fn transitivity(&mut self, store: &mut Store, chain: &[Expr]) {
        let links: Args = chain.windows(2).map(|pair| store.equal(pair[0], pair[1])).collect();
        let ends = store.equal(chain[0], chain[chain.len() - 1]);
        self.add_rule(store, &links, ends);
    }

    /// Adds that two applications of one symbol or operator agree if their arguments do.
    pub fn congruence(&mut self, store: &mut Store, left: Expr, right: Expr) {
        let ((left_op, left_args), (right_op, right_args)) = (store.parts(left), store.parts(right));
        if left_op == right_op && !left_op.is_connective() {
            let equalities: Args = left_args.iter().zip(&right_args).map(|(&a, &b)| store.equal(a, b)).collect();
            let agree = store.equal(left, right);
            self.add_rule(store, &equalities, agree);
        }
    }

    fn add_rule(&mut self, store: &Store, premises: &[Expr], conclusion: Expr) {
        let mut clause: Vec<Lit> = premises.iter().map(|&premise| self.literal(store, (premise, false))).collect();
        clause.push(self.literal(store, (conclusion, true)));
        self.sat.clauses().add(clause);
    }

    /// The conjuncts of `formula` need no literals of their own.
    fn require(&mut self, store: &Store, unless: Option<Lit>, formula: Signed) {
        let (mut seen, mut stack) = (Set::default(), vec![formula]);
        while let Some(formula) = stack.pop() {
            match shape(store, formula) {
                Shape::All(conjuncts) => stack.extend(conjuncts.into_iter().filter(|&part| seen.insert(part))),
                Shape::Any(_) | Shape::Same(..) => self.pending.push((unless, formula)),
                _ => {
                    let lit = self.literal(store, formula);
                    self.sat.clauses().add(unless.into_iter().chain([lit]));
                }
            }
        }
    }

    /// Adds the clauses of all that was said so far (Tseitin's, by polarity).
    pub fn settle(&mut self, store: &mut Store, budget: &Budget) -> Limited<()> {
        loop {
            budget.check(store)?;
            let Some((unless, formula)) = self.pending.pop() else { return Ok(()) };
            match shape(store, formula) {
                Shape::All(conjuncts) => conjuncts.into_iter().for_each(|part| self.add_clause(store, unless, &[part])),
                Shape::Any(options) => self.add_clause(store, unless, &options),
                Shape::Same((left, left_sign), (right, right_sign)) => {
                    self.add_clause(store, unless, &[(left, !left_sign), (right, right_sign)]);
                    self.add_clause(store, unless, &[(left, left_sign), (right, !right_sign)]);
                }
                Shape::Existential(_) => {
                    let body = self.with_witnesses(store, formula);
                    self.witnessed.insert(formula, body);
                    self.require(store, unless, body);
                }
                Shape::Universal(_) => {}
                Shape::Atom => self.explain_terms(store, formula.0),
            }
        }
    }

    fn add_clause(&mut self, store: &Store, unless: Option<Lit>, options: &[Signed]) {
        let lits: SmallVec<[Lit; 8]> = options.iter().map(|&option| self.literal(store, option)).collect();
        self.sat.clauses().add(unless.into_iter().chain(lits));
    }

    fn with_witnesses(&mut self, store: &mut Store, existential: Signed) -> Signed {
        let (mut body, mut vars) = (existential, Vec::new());
        while let (Shape::Existential(inner), Some(var)) = (shape(store, body), store.op(body.0).bound_var()) {
            vars.push(var);
            body = inner;
        }
        for var in vars {
            let witness = fresh_constant(store, store.var_sort(var));
            self.origins.insert(witness, existential.0);
            body.0 = store.substitute(body.0, var, witness);
        }
        body
    }

    fn explain_terms(&mut self, store: &mut Store, atom: Expr) {
        if !store.has(atom, Has::TERM) {
            return;
        }
        let mut stack = store.args(atom).to_vec();
        while let Some(term) = stack.pop() {
            if store.sort(term) == Sort::BOOL || self.meanings.contains_key(&term) {
                continue;
            }
            stack.extend(store.args(term));
            let meaning = match store.parts(term) {
                (Op::Ite, args) => {
                    let (then, otherwise) = (store.equal(term, args[1]), store.equal(term, args[2]));
                    store.choose(args[0], then, otherwise)
                }
                (Op::App(_), _) if store.is_enumerated(store.sort(term)) => self.one_of_the_list(store, term),
                _ => Expr::TRUE,
            };
            self.meanings.insert(term, meaning);
            self.assert(store, meaning);
        }
    }

    /// Transitivity would find out that the values exclude each other, but only pair by pair.
    fn one_of_the_list(&mut self, store: &mut Store, term: Expr) -> Expr {
        let (sort, mut options) = (store.sort(term), Vec::new());
        let mut is_earlier = self.sat.clauses().fresh();
        for index in 0..store.elements(sort).len() {
            let element = store.element(sort, index);
            let option = store.equal(term, element);
            let (is_this, is_this_or_earlier) = (self.literal(store, (option, true)), self.sat.clauses().fresh());
            self.sat.clauses().add([!is_earlier, !is_this]);
            self.sat.clauses().add([!is_earlier, is_this_or_earlier]);
            self.sat.clauses().add([!is_this, is_this_or_earlier]);
            is_earlier = is_this_or_earlier;
            options.push(option);
        }
        store.or(options)
    }
}

pub fn fresh_constant(store: &mut Store, sort: Sort) -> Expr {
    let symbol = store.add_symbol(Symbol::new("witness", Vec::new(), sort, true));
    store.nullary(symbol.now())
}
