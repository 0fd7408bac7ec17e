//! "Can further steps change the verdict?" as a `sat` check.
//!
//! The engines' domains may be finite and their predicates infinite, so the check has rigid constants that no event
//! ever mentions. A monitor's state becomes rigid predicates that are pinned down only for some sample values. The log
//! of a formula that looks ahead is spelled out.

use super::samples::{Samples, memory, unary_slots, unseen};
use crate::document::{Check, Language, Operand};
use crate::logic::{
    Args, Compare, Expr, Has, Look, Map, Moment, Op, OrderedSet, Sort, Store, Symbol, SymbolId, Temporal, number,
};
use crate::monitor::letter::{Fact, Letter};
use crate::monitor::plan::looked_at;
use crate::monitor::run::Run;
use crate::monitor::value::Value;
use crate::semantics::tuples;
use crate::syntax::ast;
use crate::{CheckInfo, Document, Span, Valuation, ValueRecord, WordRecord};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Steps and events of a log that is spelled out, and the values among them.
const MAX_SPELLED: usize = 2000;
const MAX_NAMED: usize = 40;
/// Tuples for which one rigid predicate is pinned down.
const MAX_PINNED: usize = 500;

pub struct Question<'a> {
    pub document: Document,
    run: &'a Run,
    /// The rigid constants for the values of open sorts.
    named: BTreeMap<(Sort, Value), SymbolId>,
    /// For each sort, a constant that no event mentions.
    strangers: BTreeMap<Sort, Expr>,
    /// What the check takes for granted.
    facts: Vec<Expr>,
}

impl<'a> Question<'a> {
    /// `None` if the log is too long to be spelled out.
    pub fn new(document: &Document, run: &'a Run) -> Option<Self> {
        let mut document = document.clone();
        (document.store, document.axioms) = (run.plan.store.clone(), Vec::new());
        let (named, strangers, facts) = Default::default();
        let mut question = Question { document, run, named, strangers, facts };
        question.add_strangers();
        let change = if run.keeps_the_log { question.after_the_log()? } else { question.from_the_state() };
        question.facts.push(change);
        let fixed = run.fixed.iter().map(|(&id, value)| (id, question.term(run.plan.store.symbol(id).result, value)));
        let fixed: Map<SymbolId, Expr> = fixed.collect();
        let all = question.document.store.and(question.facts.clone());
        let all = question.document.store.replace_apps(all, |_, slot, _| fixed.get(&slot.symbol).copied());
        let language = Rc::new(Language::Formula(question.with_distinct_names(all)));
        let info = CheckInfo { text: String::new(), span: Span::default(), expect: None };
        let operands = vec![Operand { language, node: None }];
        question.document.checks = vec![Check { question: ast::Question::Sat, operands, word: None, info }];
        Some(question)
    }

    fn rigid(&mut self, args: Vec<Sort>, result: Sort) -> SymbolId {
        let name = format!("\0{}", self.document.symbols.len());
        let symbol = self.document.store.add_symbol(Symbol::new(&name, args, result, true));
        self.document.symbols.push(symbol);
        symbol
    }

    fn term(&mut self, sort: Sort, value: &Value) -> Expr {
        let store = &mut self.document.store;
        if sort.is_number() {
            return store.number(value.to_number());
        } else if let Some(index) = store.elements(sort).iter().position(|name| Some(&**name) == value.as_text()) {
            return store.element(sort, index);
        }
        let known = self.named.get(&(sort, value.clone())).copied();
        let symbol = known.unwrap_or_else(|| self.rigid(Vec::new(), sort));
        self.named.insert((sort, value.clone()), symbol);
        self.document.store.nullary(symbol.now())
    }

    fn add_strangers(&mut self) {
        let own = &self.run.plan.store;
        let sorts: OrderedSet<Sort> = self.run.plan.variables.iter().map(|&var| own.var_sort(var)).collect();
        for sort in sorts.into_iter().filter(|&sort| !own.is_enumerated(sort)) {
            let symbol = self.rigid(Vec::new(), sort);
            self.named.extend((!sort.is_number()).then(|| ((sort, unseen("")), symbol)));
            let store = &mut self.document.store;
            let stranger = *self.strangers.entry(sort).or_insert(store.nullary(symbol.now()));
            for id in own.symbols(&[self.run.plan.formula]).into_iter().filter(|&id| own.symbol(id).is_predicate()) {
                let params = store.parameters(id);
                let atom = store.app_to_vars(id, Moment::Now, &params);
                for (&param, _) in params.iter().zip(&own.symbol(id).args).filter(|&(_, &of)| of == sort) {
                    let event = store.substitute(atom, param, stranger);
                    let absent = store.not(event);
                    let absent = store.quantify(true, &params, absent);
                    self.facts.push(store.temporal(Temporal::Always, &[absent]));
                }
            }
        }
    }

    /// Without equality nothing can tell namesakes apart, and the question stays in a better fragment.
    fn with_distinct_names(&mut self, formula: Expr) -> Expr {
        let (store, mut parts) = (&mut self.document.store, vec![formula]);
        let is_equation =
            |&node: &Expr| matches!(store.op(node), Op::Compare(_)) && store.is_open(store.sort(store.arg(node, 0)));
        if store.nodes_under(&[formula]).iter().any(is_equation) {
            let constants: Vec<Expr> = self.named.values().take(MAX_NAMED).map(|id| store.nullary(id.now())).collect();
            for (index, &constant) in constants.iter().enumerate() {
                for &other in &constants[..index] {
                    parts.extend(
                        (store.sort(other) == store.sort(constant))
                            .then(|| store.compare(Compare::Ne, constant, other)),
                    );
                }
            }
        }
        store.and(parts)
    }

    /// The words that start with the log and give the formula the other truth value.
    fn after_the_log(&mut self) -> Option<Expr> {
        let (run, symbols) = (self.run, self.run.plan.store.symbols(&[self.run.plan.formula]));
        if run.kept.iter().map(|letter| 1 + letter.facts().len()).sum::<usize>() * symbols.len().max(10)
            > 10 * MAX_SPELLED
        {
            return None;
        }
        let mut rest = Expr::TRUE;
        for letter in run.kept.iter().rev() {
            let mut parts: Vec<Expr> = symbols.iter().map(|&symbol| self.spelled(symbol, letter)).collect();
            parts.push(self.document.store.temporal(Temporal::Next, &[rest]));
            rest = self.document.store.and(parts);
        }
        self.facts.push(rest);
        (self.named.len() <= MAX_NAMED).then(|| self.document.store.with_sign(run.plan.formula, !run.holds()))
    }

    /// What `letter` says of `symbol`.
    fn spelled(&mut self, id: SymbolId, letter: &Letter) -> Expr {
        let symbol = self.run.plan.store.symbol(id);
        let row = |row: &[Value]| symbol.sorts().zip(row).map(|(sort, value)| self.term(sort, value)).collect();
        let rows: Vec<Args> = letter.rows(id, &[]).map(row).collect();
        let store = &mut self.document.store;
        let params = store.parameters(id);
        let applied = store.app_to_vars(id, Moment::Now, &params);
        let mut cases = Vec::new();
        for row in rows {
            let matches: Args =
                store.parts(applied).1.iter().zip(&row).map(|(&param, &cell)| store.equal(param, cell)).collect();
            let (is_row, value) = (store.and(matches), row.get(params.len()).map(|&value| store.equal(applied, value)));
            cases.push(value.map_or(is_row, |value| store.implies(is_row, value)));
        }
        let listed = store.junction(if symbol.is_predicate() { Op::Or } else { Op::And }, cases);
        let meaning = if symbol.is_predicate() { store.iff(applied, listed) } else { listed };
        store.quantify(true, &params, meaning)
    }

    /// The continuations at some step of which the formula has the other truth value.
    fn from_the_state(&mut self) -> Expr {
        let (run, memory) = (self.run, self.memory());
        let goals = run.plan.goals.iter().map(|planned| &planned.goal).filter(|goal| goal.at_every_step);
        let store = &mut self.document.store;
        let goals: Vec<Expr> = goals.map(|goal| store.quantify(true, &goal.vars, goal.body)).collect();
        let all = store.and(goals);
        let resumed = store.rewrite(
            all,
            |store, node| store.has(node, Has::PAST),
            |store, node, args| match store.op(node) {
                Op::Temporal(op) => {
                    resumed(store, op, args, memory.get(&node).copied().unwrap_or(Expr::truth(op.is_weak())))
                }
                _ => store.remake(node, args),
            },
        );
        for id in store.symbols(&[all]) {
            self.add_previous_value(id);
        }
        let store = &mut self.document.store;
        let changed = store.with_sign(resumed, !run.holds());
        store.temporal(Temporal::Eventually, &[changed])
    }

    /// Ties the symbol for `prev(c)` to `c`.
    fn add_previous_value(&mut self, id: SymbolId) {
        let Some(constant) = looked_at(&self.run.plan.store, id) else { return };
        let last =
            self.run.fixed.get(&constant).or(self.run.kept.last().and_then(|letter| letter.value(constant, &[])));
        let last = last.map(|value| self.term(self.run.plan.store.symbol(id).result, value));
        self.document.symbols.push(id);
        let store = &mut self.document.store;
        let (previous, constant) = (store.nullary(id.now()), store.nullary(constant.now()));
        let next = store.verbatim(Op::Look(Look { ahead: true, weak: true }), &[previous]);
        let tie = store.equal(next, constant);
        self.facts.push(store.temporal(Temporal::Always, &[tie]));
        self.facts.extend(last.map(|last| store.equal(previous, last)));
    }

    /// For each temporal subformula, a rigid atom for its relation in the state.
    fn memory(&mut self) -> Map<Expr, Expr> {
        let (run, plan, samples) = (self.run, &self.run.plan, Samples::of(self.run));
        let mut terms: Vec<(Sort, Expr, Option<&Value>)> =
            self.strangers.iter().map(|(&sort, &it)| (sort, it, None)).collect();
        terms.extend(samples.values.iter().map(|(sort, value)| (*sort, self.term(*sort, value), Some(value))));
        let of_sort = |sort: Sort| terms.iter().filter(move |term| term.0 == sort).map(|term| (term.1, term.2));
        let (relations, mut atoms) = (memory(run), Vec::new());
        for (slot, relation) in plan.slots.iter().zip(&relations) {
            let vars = plan.store.free_vars(slot.formula);
            let sorts: Vec<Sort> = vars.iter().map(|&var| plan.store.var_sort(var)).collect();
            atoms.push(relation.as_truth().map(Expr::truth).unwrap_or_else(|| {
                let choices: Vec<Vec<_>> = sorts.iter().map(|&sort| of_sort(sort).collect()).collect();
                let (symbol, store) = (self.rigid(sorts, Sort::BOOL), &mut self.document.store);
                for tuple in tuples(&choices).take(MAX_PINNED) {
                    let value_at =
                        |level| vars.iter().zip(&tuple).find(|(var, _)| plan.level(**var) == level)?.1.1.cloned();
                    let atom = store.app(symbol, Moment::Now, &tuple.iter().map(|cell| cell.0).collect::<Args>());
                    self.facts.push(store.with_sign(atom, relation.contains(&value_at)));
                }
                store.app_to_vars(symbol, Moment::Now, vars)
            }));
        }
        let store = &mut self.document.store;
        for sort in samples.covered {
            let (any, mut types) = (store.named_var("x", sort), Vec::new());
            let element = store.var(any);
            for (_, value) in of_sort(sort) {
                let literal = |slot: usize| {
                    let atom =
                        store.substitute(atoms[slot], plan.store.free_vars(plan.slots[slot].formula)[0], element);
                    store.with_sign(atom, relations[slot].contains(&|_| value.cloned()))
                };
                let literals: Vec<Expr> = unary_slots(run, sort).into_iter().map(literal).collect();
                types.push(store.and(literals));
            }
            let some_type = store.or(types);
            self.facts.push(store.quantify(true, &[any], some_type));
        }
        plan.slots.iter().map(|slot| slot.formula).zip(atoms).collect()
    }

    /// The further steps in a word of the check, as far as a log can hold them.
    pub fn continuation(&self, word: &WordRecord) -> Vec<Letter> {
        let store = &self.document.store;
        let value = |sort: Sort, text: &String| {
            let is_named =
                |id: &SymbolId| word.rigid.get(&*store.symbol(*id).name) == Some(&ValueRecord::Value(text.clone()));
            match self.named.iter().find(|((own, _), id)| *own == sort && is_named(id)) {
                Some(((_, value), _)) => Some(value.clone()),
                None if sort.is_number() => text.parse::<number::Number>().ok().map(Value::number),
                None => Some(if store.is_enumerated(sort) { Value::text(text) } else { unseen(text) }),
            }
        };
        let letter = |step: &Valuation| {
            let facts = self.document.symbols.iter().flat_map(|&symbol| {
                let rows = match step.get(&*store.symbol(symbol).name) {
                    Some(ValueRecord::Truth(true)) => vec![Vec::new()],
                    Some(ValueRecord::Value(text)) => vec![vec![text.clone()]],
                    Some(ValueRecord::Rows(rows)) => rows.clone(),
                    _ => Vec::new(),
                };
                rows.into_iter().filter_map(move |row| {
                    let cells = store.symbol(symbol).sorts().zip(&row).map(|(sort, text)| value(sort, text));
                    Some(Fact { symbol, cells: cells.collect::<Option<_>>()? })
                })
            });
            Letter::new(0, facts)
        };
        word.steps.iter().skip(if self.run.keeps_the_log { self.run.steps } else { 0 }).map(letter).collect()
    }
}

/// A past operator on a continuation, before whose first step it had the value `before`.
fn resumed(store: &mut Store, op: Temporal, args: &[Expr], before: Expr) -> Expr {
    // A strong operator may also hold thanks to the log; a weak one may also fail because of it.
    let (outer, inner) = if op.is_weak() { (Op::And, Op::Or) } else { (Op::Or, Op::And) };
    let (own, dual) = (store.temporal(op, args), op.dual());
    let reaches_back = match args {
        _ if op.is_step() => store.temporal(dual, &[Expr::truth(op.is_weak())]),
        [left, _] => store.temporal(if op.is_weak() { Temporal::Once } else { Temporal::Historically }, &[*left]),
        _ => Expr::truth(!op.is_weak()),
    };
    let inherited = store.junction(inner, [before, reaches_back]);
    store.junction(outer, [own, inherited])
}
