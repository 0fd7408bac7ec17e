//! Giving variables values: the arguments of a definition, the term of a `let`, and the rivals of `exists!`.
//!
//! A term is read once, at the step of use. It is substituted where that means the same and copies little. Elsewhere
//! it is bound by `exists x . x = t & body`, which shares the body, so that definitions cannot multiply each other.

use super::cases::is_hard;
use super::reader::Reader;
use crate::limits;
use crate::logic::{Args, Compare, Expr, Has, Look, Map, Op, Set, Store, Temporal, Var, fold};
use crate::syntax::ast::NodeId;
use std::convert::Infallible;
use std::iter::zip;
use std::rc::Rc;

/// The most nodes that a substitution copies. Variables and values are worth more, since they never make a body grow
/// and an added quantifier may take the question out of a decidable class.
const COPIED_FOR_TERMS: usize = 500;
const COPIED_FOR_VARIABLES: usize = 10_000;

#[derive(Default)]
pub struct Bindings {
    surveys: Map<(Expr, Vec<Var>), Rc<Survey>>,
    results: Map<(Expr, Vec<Var>, Args), Expr>,
    /// How deep quantifiers that depend on each other are nested in each formula.
    depths: Map<Expr, usize>,
    /// Bytes that all results have added to the store.
    weight: usize,
}

/// How a body uses some variables.
#[derive(Default)]
struct Survey {
    /// The nodes in which one is free. Counting ends past [`COPIED_FOR_VARIABLES`], and then nothing else is known.
    size: usize,
    under_temporal: Set<Var>,
    under_look: Set<Var>,
}

impl Reader<'_> {
    /// `body` with `terms` as the values of `vars`, for the use at `id`.
    pub fn bind_values(&mut self, id: NodeId, body: Expr, vars: &[Var], terms: &[Expr]) -> Option<Expr> {
        let store = &self.document.store;
        let (vars, terms): (Vec<Var>, Args) =
            zip(vars.to_vec(), terms.to_vec()).filter(|&(var, term)| store.op(term) != Op::Var(var)).unzip();
        let key = (body, vars, terms);
        if let Some(&known) = self.bindings.results.get(&key) {
            return Some(known);
        }
        let before = store.weight();
        let result = self.bound(id, body, &key.1, &key.2)?;
        self.bindings.weight += self.document.store.weight() - before;
        if self.bindings.weight > limits::DEFINITION_BYTES {
            let help = "give the parameters the same names in each definition, which lets them share their parts";
            return self.fail_at(id, "makes the definitions too large to unfold", help);
        }
        if self.depth(result) > limits::VARIABLES_IN_SCOPE {
            let complaint = format!("nests more than {} variables once it is unfolded", limits::VARIABLES_IN_SCOPE);
            return self.fail_at(id, &complaint, "build it from fewer definitions");
        }
        self.bindings.results.insert(key, result);
        Some(result)
    }

    fn bound(&mut self, id: NodeId, body: Expr, vars: &[Var], terms: &[Expr]) -> Option<Expr> {
        let store = &mut self.document.store;
        let survey = self.bindings.surveys.entry((body, vars.to_vec()));
        let survey = survey.or_insert_with(|| Rc::new(Survey::of(store, body, vars))).clone();
        let is_plain = |&term: &Expr| store.args(term).is_empty();
        let is_shared = survey.size > if terms.iter().all(is_plain) { COPIED_FOR_VARIABLES } else { COPIED_FOR_TERMS };

        let mut taken: Set<Var> = terms.iter().flat_map(|&term| store.free_vars(term)).copied().collect();
        let in_terms = taken.clone();
        taken.extend(store.free_vars(body).iter().chain(vars));
        // The equations, outermost first, and what takes each variable's place.
        let (mut equations, mut values) = (Vec::new(), Args::new());
        for (&var, &term) in vars.iter().zip(terms) {
            // A shared body binds the variables themselves, so a term that mentions one is read before that.
            let is_direct = if is_shared {
                !vars.iter().any(|&own| store.is_free_in(own, term))
            } else {
                survey.may_substitute(store, var, term)
            };
            if is_direct {
                values.push(term);
                continue;
            }
            let holder = if is_shared || in_terms.contains(&var) { namesake(store, var, &mut taken) } else { var };
            equations.push((holder, term));
            values.push(store.var(holder));
        }
        let mut result = body;
        if is_shared {
            equations.extend(vars.iter().copied().zip(values));
        } else if !vars.is_empty() {
            result = store.instantiate(body, vars, &values);
        }
        for (var, term) in equations.into_iter().rev() {
            let value = self.store().var(var);
            let equation = self.store().verbatim(Op::Compare(Compare::Eq), &[value, term]);
            let equation = self.by_cases(id, equation)?;
            let both = self.store().verbatim(Op::And, &[equation, result]);
            result = self.store().verbatim(Op::Exists(var), &[both]);
        }
        Some(like_an_atom(self.store(), terms, result))
    }

    /// That exactly one tuple satisfies `body`. The quantifiers do not alternate, which keeps it and its negation in EPR.
    pub fn exactly_one(&mut self, id: NodeId, vars: &[Var], body: Expr) -> Option<Expr> {
        let store = self.store();
        let mut taken: Set<Var> = store.free_vars(body).iter().chain(vars).copied().collect();
        let rivals: Vec<Var> = vars.iter().map(|&var| namesake(store, var, &mut taken)).collect();
        let terms: Args = rivals.iter().map(|&rival| store.var(rival)).collect();
        let of_rivals = self.bind_values(id, body, vars, &terms)?;
        let store = self.store();
        let mut equalities = Vec::new();
        for (&var, &rival) in vars.iter().zip(&terms) {
            let own = store.var(var);
            equalities.push(store.equal(own, rival));
        }
        let (both, are_the_same) = (store.and([body, of_rivals]), store.and(equalities));
        let no_two = store.implies(both, are_the_same);
        let (some, at_most_one) =
            (store.quantify(false, vars, body), store.quantify(true, &[vars, &rivals].concat(), no_two));
        Some(store.and([some, at_most_one]))
    }

    /// The evaluator recurses this deep.
    fn depth(&mut self, formula: Expr) -> usize {
        let is_entered = |store: &Store, &arg: &Expr| store.has(arg, Has::QUANTIFIER) && !store.is_closed(arg);
        let Ok(depth) = fold(
            &mut self.document.store,
            formula,
            &mut self.bindings.depths,
            |store, node| store.args(node).iter().copied().filter(|arg| is_entered(store, arg)).collect(),
            |store, node, depths| {
                let own = usize::from(store.op(node).bound_var().is_some());
                Ok::<_, Infallible>(own + depths.iter().max().unwrap_or(&0))
            },
        );
        depth
    }
}

impl Survey {
    fn of(store: &Store, body: Expr, vars: &[Var]) -> Survey {
        let (mut survey, mut seen, mut stack) = (Survey::default(), Set::default(), vec![body]);
        while survey.size <= COPIED_FOR_VARIABLES
            && let Some(node) = stack.pop()
        {
            let free: Vec<Var> = vars.iter().copied().filter(|&var| store.is_free_in(var, node)).collect();
            if free.is_empty() || !seen.insert(node) {
                continue;
            }
            survey.size += 1;
            match store.op(node) {
                Op::Temporal(_) | Op::Bounded(..) => survey.under_temporal.extend(free),
                Op::Look(_) => survey.under_look.extend(free),
                _ => {}
            }
            stack.extend(store.args(node));
        }
        survey
    }

    fn may_substitute(&self, store: &Store, var: Var, term: Expr) -> bool {
        let changes = store.has(term, Has::NON_RIGID);
        let would_be_reread = changes && self.under_temporal.contains(&var);
        // A look also takes no compound term.
        let would_spoil_a_look = self.under_look.contains(&var) && (changes || !store.args(term).is_empty());
        !(is_hard(store, term) || would_be_reread || would_spoil_a_look)
    }
}

/// A variable like `var` that is not `taken`, and is from now on.
fn namesake(store: &mut Store, var: Var, taken: &mut Set<Var>) -> Var {
    let (name, sort) = (store.var_name(var).to_string(), store.var_sort(var));
    let mut number = 2;
    loop {
        let candidate = store.named_var(&format!("{name}_{number}"), sort);
        if taken.insert(candidate) {
            return candidate;
        }
        number += 1;
    }
}

/// A use whose `terms` look past an end of the word is false if any such look is strong, and otherwise true.
fn like_an_atom(store: &mut Store, terms: &[Expr], formula: Expr) -> Expr {
    let nodes = store.postorder(terms, |node| store.has(node, Has::LOOK) && store.op(node) != Op::Ite);
    let (mut strong, mut weak) = (Vec::new(), Vec::new());
    for look in Look::ALL {
        if nodes.iter().any(|&node| store.op(node) == Op::Look(look)) {
            let step = if look.ahead { Temporal::Next } else { Temporal::Yesterday };
            if look.weak {
                weak.push(store.temporal(step.dual(), &[Expr::FALSE]));
            } else {
                strong.push(store.temporal(step, &[Expr::TRUE]));
            }
        }
    }
    // The equation of a strong look is false there by itself.
    if weak.is_empty() {
        return formula;
    }
    let holds = store.or(weak.into_iter().chain([formula]));
    store.and(strong.into_iter().chain([holds]))
}
