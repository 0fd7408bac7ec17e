//! Formulas that hold of a word and of those like it, whatever their elements are called.

use crate::document::Check;
use crate::logic::{Args, Expr, Map, Moment, Sort, Store, SymbolId, Temporal, Var};
use crate::semantics::Recorder;
use crate::{Document, Valuation, WordRecord};

/// A predicate with more tuples is described only in outline.
const MAX_TUPLES: usize = 5000;

/// A word's outline says which propositions hold at each step, which predicates hold of something, and the constants
/// that are numbers or enumerated. It has no free variable under a temporal operator, so it keeps a question decidable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    /// All that is true in the outline is true.
    Contains,
    /// The same outline and length.
    Resembles,
    /// The same word.
    Equals,
}

pub(super) struct Sketcher<'a> {
    store: &'a mut Store,
    /// Those that the check reads.
    symbols: Vec<SymbolId>,
    /// False once [`Likeness::Equals`] has had to leave something out.
    pub is_exact: bool,
}

/// The variable that stands for each element of an open sort.
type Variables = Map<Expr, Expr>;

impl<'a> Sketcher<'a> {
    pub fn new(document: &'a mut Document, check: &Check) -> Self {
        Sketcher { symbols: document.symbols_read_by(check), store: &mut document.store, is_exact: true }
    }

    pub fn longer_than(&mut self, word: &WordRecord) -> Expr {
        let length = word.steps.len();
        if word.loop_start.is_none() {
            return self.later(length, Expr::TRUE);
        }
        // Any lasso can be unrolled, so a longer one counts only if it cannot be written in as few steps.
        let mut parts = Vec::new();
        for start in 0..length {
            let changes = self.changes_within(length - start);
            let sometime = self.store.temporal(Temporal::Eventually, &[changes]);
            parts.push(self.later(start, sometime));
        }
        self.store.and(parts)
    }

    /// That the letter so many `steps` later is another.
    fn changes_within(&mut self, steps: usize) -> Expr {
        let mut changes = Vec::new();
        for id in self.symbols.clone() {
            let (symbol, mut vars) = (self.store.symbol(id).clone(), self.store.parameters(id));
            if symbol.rigid {
                continue;
            }
            let mut fact = self.store.app_to_vars(id, Moment::Now, &vars);
            if !symbol.is_predicate() {
                let value = self.store.fresh_var(symbol.result);
                let term = self.store.var(value);
                fact = self.store.equal(fact, term);
                vars.push(value);
            }
            let then = self.later(steps, fact);
            let stays = self.store.iff(fact, then);
            let change = self.store.not(stays);
            changes.push(self.store.quantify(false, &vars, change));
        }
        self.store.or(changes)
    }

    fn later(&mut self, steps: usize, formula: Expr) -> Expr {
        (0..steps).fold(formula, |formula, _| self.store.temporal(Temporal::Next, &[formula]))
    }

    /// `None` for the empty word, of which no formula holds.
    pub fn sketch(&mut self, word: &WordRecord, likeness: Likeness) -> Option<Expr> {
        word.steps.first()?;
        let open = self.store.open_sorts().iter().copied();
        let names = open.filter_map(|sort| Some((sort, word.domains.get(self.store.sort_name(sort))?.clone())));
        let recorder = Recorder { names: names.collect() };
        let (mut bound, mut variables, mut parts) = (Vec::new(), Variables::default(), Vec::new());
        if likeness == Likeness::Equals {
            for sort in self.store.open_sorts().to_vec() {
                let is_read = self.symbols.iter().any(|&id| self.store.symbol(id).sorts().any(|own| own == sort));
                let size = recorder.names.get(&sort).map_or(1, Vec::len);
                if is_read || size > 1 {
                    parts.push(self.domain(sort, size, &mut bound, &mut variables));
                }
            }
        }
        let letters: Vec<Expr> = word.steps.iter().map(|it| self.letter(it, &recorder, &variables, likeness)).collect();
        let mut rest = if word.loop_start.is_some() || likeness == Likeness::Contains {
            Expr::TRUE
        } else {
            self.store.at_last_step()
        };
        for (step, &now) in letters.iter().enumerate().rev() {
            if step + 1 < letters.len() {
                rest = self.later(1, rest);
            }
            let repeats = if word.loop_start == Some(step) { self.repeated(&letters[step..]) } else { Expr::TRUE };
            rest = self.store.and([now, repeats, rest]);
        }
        parts.extend([self.letter(&word.rigid, &recorder, &variables, likeness), rest]);
        let body = self.store.and(parts);
        Some(self.store.quantify(false, &bound, body))
    }

    /// That each of the `letters` of a loop comes again a round later.
    fn repeated(&mut self, letters: &[Expr]) -> Expr {
        let mut parts = Vec::new();
        for &letter in letters {
            let again = self.later(letters.len(), letter);
            parts.push(self.store.implies(letter, again));
        }
        let all = self.store.and(parts);
        self.store.temporal(Temporal::Always, &[all])
    }

    /// That `size` new variables are the elements of `sort`, each once.
    fn domain(&mut self, sort: Sort, size: usize, bound: &mut Vec<Var>, variables: &mut Variables) -> Expr {
        let (store, mut parts, mut choices) = (&mut *self.store, Vec::new(), Vec::new());
        let any = store.fresh_var(sort);
        let mut earlier: Vec<Expr> = Vec::new();
        for index in 0..size {
            let var = store.fresh_var(sort);
            let (term, any) = (store.var(var), store.var(any));
            for &other in &earlier {
                let same = store.equal(term, other);
                parts.push(store.not(same));
            }
            choices.push(store.equal(any, term));
            earlier.push(term);
            bound.push(var);
            variables.insert(store.element(sort, index), term);
        }
        let is_one_of_them = store.or(choices);
        parts.push(store.quantify(true, &[any], is_one_of_them));
        store.and(parts)
    }

    fn letter(&mut self, letter: &Valuation, recorder: &Recorder, variables: &Variables, likeness: Likeness) -> Expr {
        let mut parts = Vec::new();
        for symbol in self.symbols.clone() {
            let Some(value) = letter.get(&*self.store.symbol(symbol).name) else { continue };
            let facts = recorder.facts(self.store, symbol, value);
            let part = match (facts, likeness) {
                (Some(facts), Likeness::Equals) => self.table(symbol, &facts, variables),
                (Some(facts), _) => Some(self.outline(symbol, &facts, likeness)),
                (None, _) => None,
            };
            self.is_exact &= part.is_some();
            parts.extend(part);
        }
        self.store.and(parts)
    }

    fn outline(&mut self, id: SymbolId, facts: &[(Args, Expr)], likeness: Likeness) -> Expr {
        let (symbol, store) = (self.store.symbol(id).clone(), &mut *self.store);
        if !symbol.is_predicate() {
            let ([(_, value)], []) = (facts, &symbol.args[..]) else { return Expr::TRUE };
            let constant = store.nullary(id.now());
            return if store.is_open(symbol.result) { Expr::TRUE } else { store.equal(constant, *value) };
        }
        if symbol.args.iter().any(|sort| sort.is_number()) || (facts.is_empty() && likeness == Likeness::Contains) {
            return Expr::TRUE;
        }
        let params = store.parameters(id);
        let atom = store.app_to_vars(id, Moment::Now, &params);
        let holds_of_something = store.quantify(false, &params, atom);
        store.with_sign(holds_of_something, !facts.is_empty())
    }

    /// All that a symbol means. `None` if that is too much to say.
    fn table(&mut self, id: SymbolId, facts: &[(Args, Expr)], variables: &Variables) -> Option<Expr> {
        let (symbol, store) = (self.store.symbol(id).clone(), &mut *self.store);
        let term = |value: &Expr| *variables.get(value).unwrap_or(value);
        let mut parts = Vec::new();
        if !symbol.is_predicate() {
            self.is_exact &= !symbol.args.iter().any(|sort| sort.is_number());
            for (args, value) in facts {
                let application = store.app(id, Moment::Now, &args.iter().map(term).collect::<Args>());
                parts.push(store.equal(application, term(value)));
            }
            return Some(store.and(parts));
        }
        if facts.len() > MAX_TUPLES {
            return None;
        }
        let params = store.parameters(id);
        for (args, _) in facts {
            let mut equalities = Vec::new();
            for (&param, arg) in params.iter().zip(args) {
                let param = store.var(param);
                equalities.push(store.equal(param, term(arg)));
            }
            parts.push(store.and(equalities));
        }
        let (atom, is_listed) = (store.app_to_vars(id, Moment::Now, &params), store.or(parts));
        let same = store.iff(atom, is_listed);
        Some(store.quantify(true, &params, same))
    }
}
