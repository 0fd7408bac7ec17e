//! The paper's construction of a check's automata, stage by stage.

use super::math::shown_name;
use super::origins::{Leaf, Origins, leaves};
use super::reading::unfolded;
use super::{Math, Style, SymbolInfo};
use crate::automaton::{Encoding, Purpose, Workshop, classify};
use crate::budget::Budget;
use crate::document::Check;
use crate::logic::{Expr, Has, Map, Moment, Store, SymbolId};
use crate::model::{Automaton, Language, WordKind};
use crate::solving::Oracle;
use crate::syntax::ast::Question;
use crate::{Class, Document, Host, RunOptions, Span};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const MAX_PARTS: usize = 8;
/// Lines of one list.
const MAX_LINES: usize = 60;
const MAX_TEXT: usize = 1000;
/// Distinct subformulas of a sentence whose construction anyone could follow.
const MAX_SUBFORMULAS: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Construction {
    /// The formulas and automata of the check, then whatever is put together from them.
    pub parts: Vec<Part>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub title: Math,
    /// What the automaton is for, and how it is made.
    pub summary: String,
    /// `None` unless the part is a sentence.
    pub stages: Option<Stages>,
    pub class: Class,
    pub state: Vec<StateSymbol>,
    pub omitted_state: usize,
    /// The initial condition, the transition relation and the acceptance condition, by conjuncts.
    pub conditions: [Condition; 3],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stages {
    pub negation_normal_form: Math,
    pub stepped_normal_form: Math,
    pub closure: Condition,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateSymbol {
    /// The symbol applied to its parameters.
    pub head: Math,
    pub description: String,
    /// The formula or term that a surrogate stands for.
    pub meaning: Option<Math>,
    /// Where that is written.
    pub spans: Vec<Span>,
}

/// A list of formulas, each with the places it comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition {
    pub lines: Vec<(Math, Vec<Span>)>,
    pub omitted: usize,
}

pub fn construct(document: &Document, check: usize, options: &RunOptions, host: Rc<dyn Host>) -> Construction {
    let (mut construction, budget) = (Construction::default(), Budget::new(host, options.timeout, options.smt));
    let Some(check) = document.checks.get(check) else { return construction };
    let (mut store, leaves) = (document.store.clone(), leaves(document, check));
    for leaf in leaves.iter().take(MAX_PARTS) {
        match of_leaf(document, check.kind, &mut store, leaf) {
            Some(part) => construction.parts.push(part),
            None => construction.notes.push(format!("A formula with over {MAX_SUBFORMULAS} subformulas is left out.")),
        }
    }
    if leaves.len() > MAX_PARTS {
        construction.notes.push(format!("{} more operands are left out.", leaves.len() - MAX_PARTS));
    }
    let is_whole = |language: &&Rc<Language>| matches!(***language, Language::Combined { .. });
    let has_all_parts = construction.notes.is_empty();
    let directions = if has_all_parts { check.directions() } else { Vec::new() };
    for language in directions.iter().filter(is_whole) {
        let (axioms, mut oracle) = (document.theory(&mut store), Oracle::default());
        let mut shop = Workshop::new(&mut store, &mut oracle, &budget, axioms, Purpose::Paper);
        let automaton = match check.kind.finite() {
            Some(finite) => shop.automaton(language, finite),
            None => shop.buchi(language).map(|buchi| buchi.in_one_piece(&mut store)),
        };
        match automaton {
            Ok(automaton) => {
                let mut writer = Writer::new(document, &mut store, &automaton, Origins::default());
                construction.parts.push(writer.part(unfolded(document, language), summary_of_whole(check), None));
            }
            Err(stop) => construction.notes.push(format!("The parts could not be put together: {stop}.")),
        }
    }
    construction
}

fn summary_of_whole(check: &Check) -> &'static str {
    match check.question {
        Question::Valid | Question::Implies | Question::Equiv => {
            "The counterexamples: the answer is yes if there are none. A formula is complemented by negating it."
        }
        _ => "The parts put together by the closure operations, each with state symbols of its own.",
    }
}

fn of_leaf(document: &Document, kind: WordKind, store: &mut Store, leaf: &Leaf) -> Option<Part> {
    let title = unfolded(document, &leaf.language);
    let (mut encoding, summary) = match (&*leaf.language, kind.finite()) {
        (Language::Written(written), finite) => {
            let summary = match written.location {
                Some(_) => "The locations become one state constant, and the edges one transition relation.",
                None => "The automaton as it is written.",
            };
            let mut automaton = written.automaton.clone();
            if finite.is_none() {
                let lines: Vec<Expr> = written.recurrences.iter().map(|line| line.formula(store)).collect();
                automaton.accept = store.and(lines);
            }
            return Some(Writer::new(document, store, &automaton, Origins::default()).part(title, summary, None));
        }
        (&Language::Formula(formula) | &Language::AtEnd(formula), _)
            if store.nodes_under(&[formula]).len() > MAX_SUBFORMULAS =>
        {
            return None;
        }
        (&Language::Formula(formula), None) => {
            let (encoding, buchi) = Encoding::without_end(store, formula).ok()?;
            let summary = "Encoding 1 for infinite words: no last state accepts, and each eventuality must be met again and again.";
            (Encoding { automaton: buchi.in_one_piece(store), ..encoding }, summary)
        }
        (&Language::Formula(formula), Some(finite)) => (
            Encoding::at_start(store, formula, false, finite),
            "Encoding 1: the words at whose first step the sentence holds.",
        ),
        (&Language::AtEnd(formula), Some(finite)) if store.has(formula, Has::FUTURE | Has::LOOK_AHEAD) => (
            Encoding::at_end(store, formula, false, finite),
            "Encoding 1, of a sentence that says this at the last step.",
        ),
        (&Language::AtEnd(formula), Some(finite)) => (
            Encoding::at_end(store, formula, false, finite),
            "Encoding 2: a pure-past sentence gives a deterministic automaton.",
        ),
        _ => return None,
    };
    let origins = Origins::of(document, store, leaf.node, &mut encoding.looks);
    let (stepped, closure) = (encoding.stepped_normal_form(store), encoding.closure(store));
    let mut writer = Writer::new(document, store, &encoding.automaton, origins);
    let stages = Stages {
        negation_normal_form: writer.math(encoding.nnf),
        stepped_normal_form: writer.math(stepped),
        closure: writer.list(&closure, true),
    };
    Some(writer.part(title, summary, Some(stages)))
}

/// Prints the formulas of one automaton, with its state symbols named apart and marked.
struct Writer<'a> {
    store: &'a mut Store,
    automaton: &'a Automaton,
    origins: Origins,
    names: Map<SymbolId, String>,
    /// The state symbols' indices, by their names as they are printed.
    indices: Map<String, usize>,
}

impl<'a> Writer<'a> {
    fn new(document: &Document, store: &'a mut Store, automaton: &'a Automaton, origins: Origins) -> Self {
        let mut taken = document.names_of_the_word();
        taken.reserve(automaton.state.iter().flat_map(|&symbol| store.elements(store.symbol(symbol).result)).cloned());
        let (mut names, mut indices) = (Map::default(), Map::default());
        for (index, &symbol) in automaton.state.iter().enumerate() {
            let name = taken.fresh(&store.symbol(symbol).name);
            indices.insert(shown_name(&name), index);
            names.insert(symbol, name.to_string());
        }
        Writer { store, automaton, origins, names, indices }
    }

    fn math(&self, expr: Expr) -> Math {
        let mut math = Math::with_names(self.store, expr, MAX_TEXT, Some(&self.names));
        let mut follows_colon = false;
        for (style, text) in &mut math.0 {
            // After a colon stands a sort, which may be called like a symbol.
            if *style == Style::Name
                && !follows_colon
                && let Some(&index) = self.indices.get(text)
            {
                *style = Style::State(index);
            }
            follows_colon = text.ends_with(": ");
            if *style == Style::Plain {
                *text = text.replace('\'', "′");
            }
        }
        math
    }

    fn list(&self, formulas: &[Expr], traced: bool) -> Condition {
        let line = |&formula: &Expr| {
            (self.math(formula), if traced { self.origins.spans(self.store, formula) } else { Vec::new() })
        };
        let lines = formulas.iter().take(MAX_LINES).map(line).collect();
        Condition { lines, omitted: formulas.len().saturating_sub(MAX_LINES) }
    }

    fn state_symbol(&mut self, id: SymbolId) -> StateSymbol {
        let symbol = self.store.symbol(id).clone();
        let params = if symbol.params.len() == symbol.args.len() { symbol.params } else { self.store.parameters(id) };
        let head = self.store.app_to_vars(id, Moment::Now, &params);
        StateSymbol {
            head: self.math(head),
            description: SymbolInfo::of(self.store, id).description(),
            meaning: symbol.stands_for.map(|meaning| self.math(meaning)),
            spans: symbol.stands_for.map(|meaning| self.origins.spans(self.store, meaning)).unwrap_or_default(),
        }
    }

    fn part(&mut self, title: Math, summary: &str, stages: Option<Stages>) -> Part {
        let automaton = self.automaton;
        let conjuncts = |store: &Store, condition| match condition {
            Expr::TRUE => vec![condition],
            _ => store.conjuncts(condition),
        };
        Part {
            title,
            summary: summary.into(),
            stages,
            class: classify(self.store, &automaton.state),
            state: automaton.state.iter().take(MAX_LINES).map(|&symbol| self.state_symbol(symbol)).collect(),
            omitted_state: automaton.state.len().saturating_sub(MAX_LINES),
            conditions: automaton.conditions().map(|condition| self.list(&conjuncts(self.store, condition), false)),
        }
    }
}
