//! "Can further steps change the verdict?" as a `sat` check.
//!
//! The engines' domains may be finite and their predicates infinite, so the check has rigid constants that no event
//! ever mentions. The log of a formula that looks ahead or has bounds is spelled out; for any other, the state stands in for it.

use super::samples::unseen;
use crate::document::{Check, Operand};
use crate::logic::{Args, Compare, Expr, Map, Moment, Op, OrderedSet, Sort, Symbol, SymbolId, Temporal};
use crate::model::{Language, WordKind};
use crate::monitor::letter::Letter;
use crate::monitor::run::Run;
use crate::monitor::value::Value;
use crate::syntax::ast;
use crate::{CheckInfo, Document, Host, Report, RunOptions, Span};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Steps and events of a log that is spelled out, and the values among them.
pub const MAX_SPELLED: usize = 2000;
const MAX_NAMED: usize = 40;

pub struct Question<'a> {
    pub document: Document,
    pub run: &'a Run,
    /// The rigid constants for the values of open sorts.
    pub named: BTreeMap<(Sort, Value), SymbolId>,
    /// For each sort, a constant that no event mentions.
    pub strangers: BTreeMap<Sort, Expr>,
    /// What the check takes for granted.
    pub facts: Vec<Expr>,
    /// The predicates that have given way to a proposition and a constant for each argument.
    pub single_events: Vec<(SymbolId, SymbolId, Vec<SymbolId>)>,
}

impl<'a> Question<'a> {
    /// `None` if the log is too long to be spelled out.
    pub fn new(document: &Document, run: &'a Run, log: Option<&[Letter]>) -> Option<Self> {
        let mut document = document.clone();
        (document.store, document.axioms) = (run.plan.store.clone(), Vec::new());
        let (named, strangers, facts, single_events) = Default::default();
        let mut question = Question { document, run, named, strangers, facts, single_events };
        question.add_strangers();
        let change = match (run.plan.has_bounds(), run.keeps_the_log) {
            (true, _) => question.after_the_log(log?)?,
            (false, true) => question.after_the_log(&run.kept)?,
            (false, false) => question.after_the_state(),
        };
        question.facts.push(change);
        let fixed = run.fixed.iter().map(|(&id, value)| (id, question.term(run.plan.store.symbol(id).result, value)));
        let fixed: Map<SymbolId, Expr> = fixed.collect();
        let all = question.document.store.and(question.facts.clone());
        let all = question.document.store.replace_apps(all, |_, slot, _| fixed.get(&slot.symbol).copied());
        let all = question.with_distinct_names(all);
        question.facts = vec![all];
        Some(question)
    }

    pub fn ask(&mut self, options: &RunOptions, host: Rc<dyn Host>) -> Result<Report, String> {
        let language = Rc::new(Language::Formula(self.document.store.and(self.facts.clone())));
        let info = CheckInfo { text: String::new(), span: Span::default(), expect: None };
        let operands = vec![Operand { language, node: None }];
        self.document.checks = vec![Check {
            kind: WordKind::Finite,
            question: ast::Question::Sat,
            operands,
            word: None,
            claim: None,
            goal: None,
            first: None,
            prefixes: None,
            info,
        }];
        self.document.run(0, options, host).map_err(|error| error.message)
    }

    pub fn new_symbol(&mut self, args: Vec<Sort>, result: Sort, rigid: bool) -> SymbolId {
        let name = format!("\0{}", self.document.symbols.len());
        let symbol = self.document.store.add_symbol(Symbol::new(&name, args, result, rigid));
        self.document.symbols.push(symbol);
        symbol
    }

    pub fn term(&mut self, sort: Sort, value: &Value) -> Expr {
        let store = &mut self.document.store;
        if sort.is_number() {
            return store.number(value.to_number());
        } else if let Some(index) = store.elements(sort).iter().position(|name| Some(&**name) == value.as_text()) {
            return store.element(sort, index);
        }
        let known = self.named.get(&(sort, value.clone())).copied();
        let symbol = known.unwrap_or_else(|| self.new_symbol(Vec::new(), sort, true));
        self.named.insert((sort, value.clone()), symbol);
        self.document.store.nullary(symbol.now())
    }

    fn add_strangers(&mut self) {
        let own = &self.run.plan.store;
        let sorts: OrderedSet<Sort> = self.run.plan.variables.iter().map(|&var| own.var_sort(var)).collect();
        for sort in sorts.into_iter().filter(|&sort| !own.is_enumerated(sort)) {
            let symbol = self.new_symbol(Vec::new(), sort, true);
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
    fn after_the_log(&mut self, log: &[Letter]) -> Option<Expr> {
        let (run, mut symbols) = (self.run, self.run.plan.store.symbols(&[self.run.plan.formula]));
        symbols.extend(run.plan.store.clock.filter(|_| run.plan.is_timed));
        if log.iter().map(|letter| 1 + letter.facts().len()).sum::<usize>() * symbols.len().max(10) > 10 * MAX_SPELLED {
            return None;
        }
        let changed = self.document.store.with_sign(run.plan.formula, !run.holds());
        // A pure-past formula is read at each further step, and any other at the first.
        let (at_first, mut rest) = match run.plan.has_future() {
            true => (changed, Expr::TRUE),
            false => (Expr::TRUE, self.document.store.temporal(Temporal::Eventually, &[changed])),
        };
        for letter in log.iter().rev() {
            let mut parts: Vec<Expr> = symbols.iter().map(|&symbol| self.spelled(symbol, letter)).collect();
            parts.push(self.document.store.temporal(Temporal::Next, &[rest]));
            rest = self.document.store.and(parts);
        }
        self.facts.push(rest);
        (self.named.len() <= MAX_NAMED).then_some(at_first)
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
}
