//! `sat`, `valid`, `implies` and `equiv`: each asks whether some language has a word.

use super::Checker;
use crate::automaton::{Fragment, Procedure, Purpose, Translator, classify};
use crate::budget::{Budget, Limited, Stop};
use crate::engine::{Finding, Problem, Search, line_up, search};
use crate::logic::{Expr, Map, Set, Store, SymbolId};
use crate::model::{Automaton, Language, Word};
use crate::rewrite::{Grounder, nnf};
use crate::semantics::{Judge, shrink};
use crate::solving::Oracle;
use crate::syntax::ast::Question;
use crate::{Class, Document};
use std::rc::Rc;

/// Seconds for making a word smaller, besides a share of the time it took to find.
const SHRINKING_TIME: f64 = 0.05;

/// A language as the engines see it.
pub struct Prepared {
    pub problem: Problem,
    pub class: Class,
    /// The written automaton of each state symbol that has one.
    pub owners: Map<SymbolId, Rc<str>>,
    grounder: Grounder,
    /// The condition for the empty word.
    empty_word: Expr,
}

impl Checker<'_> {
    /// Whether the answer is `yes`.
    pub(super) fn emptiness(&mut self) -> Limited<bool> {
        let (mut language, directions) = (self.check.sought(), self.check.directions());
        let (mut prepared, mut unsearched) = (self.prepare(&language, &self.budget.clone()), None);
        // If only one side of `equiv` has a complement, that direction can still refute it.
        for direction in directions.iter().filter(|_| directions.len() > 1) {
            if let Err(stop @ (Stop::GaveUp(_) | Stop::TooLarge(_))) = &prepared {
                unsearched.get_or_insert(stop.clone());
                (language, prepared) = (direction.clone(), self.prepare(direction, &self.budget.clone()));
            }
        }
        let written = language.leaves().into_iter().filter_map(|leaf| {
            if let Language::Written(written) | Language::WithRun { written, .. } = leaf { Some(written) } else { None }
        });
        self.report.class =
            classify(&self.store, &written.flat_map(|written| written.automaton.state.clone()).collect::<Vec<_>>());
        let prepared = prepared?;
        self.describe_fragment(&prepared);
        self.budget.host().interim(&self.report);
        let search = self.look_for_word(&language, &prepared, &self.budget.clone(), self.options.explore);
        (self.report.engine, self.report.exploration) = (search.engine.into(), search.exploration);
        self.report.notes.extend(search.faults.iter().map(|engine| {
            format!("A word from the {engine} failed its replay and was discarded. Please report this.")
        }));
        let has_word = match search.finding {
            Finding::Unknown(stop) => return Err(stop),
            Finding::Word(word) => {
                let spare = self.budget.aside(SHRINKING_TIME + (self.budget.now() - self.started) / 10.0);
                let word = shrunk(&mut self.store, &mut self.oracle, self.document, &language, word, &spare);
                self.show_word(&word)?;
                true
            }
            Finding::Empty(certificate) => {
                unsearched.map_or(Ok(()), Err)?;
                self.show_emptiness(&prepared, &certificate)?;
                false
            }
        };
        Ok(has_word == (self.check.question == Question::Sat))
    }

    pub(super) fn prepare(&mut self, language: &Language, budget: &Budget) -> Limited<Prepared> {
        let axioms = self.axioms;
        let mut translator = Translator::new(&mut self.store, &mut self.oracle, budget, axioms, Purpose::Search);
        let automaton = translator.automaton(language)?;
        let Translator { non_monodic, owners, .. } = translator;
        let store = &mut self.store;
        let class = if non_monodic.is_some() { Class::General } else { classify(store, &automaton.state) };
        let empty_word = store.and([automaton.init, automaton.accept, axioms]);
        let automaton = Automaton { trans: store.and([automaton.trans, axioms]), ..automaton };
        let mut grounder = Grounder::new(Map::default());
        let automaton = grounder.automaton(store, &automaton, budget)?.map(|condition| nnf(store, condition));
        let fragment = Fragment::of(store, &automaton, non_monodic);
        let seats = line_up(store, &automaton, &fragment);
        budget.check(store)?;
        Ok(Prepared {
            problem: Problem { automaton, fragment, seats, bound: self.options.bound },
            class,
            owners,
            grounder,
            empty_word,
        })
    }

    fn describe_fragment(&mut self, prepared: &Prepared) {
        let Fragment { procedure, description, .. } = &prepared.problem.fragment;
        (self.report.class, self.report.decidable) = (prepared.class, *procedure != Procedure::None);
        self.report.fragment.clone_from(description);
        if self.report.decidable && prepared.class == Class::General {
            self.report.fragment += ", once what is chosen for the whole word is read as rigid";
        }
    }

    /// A word that comes back has passed its replay.
    pub(super) fn look_for_word(
        &mut self,
        language: &Language,
        prepared: &Prepared,
        budget: &Budget,
        explore: bool,
    ) -> Search {
        let (document, bound) = (self.document, prepared.problem.bound);
        let confirm = |store: &mut Store, oracle: &mut Oracle, word: Word| {
            let word = of_the_document(store, document, word);
            if !shows(store, oracle, document, language, &word, budget)? {
                return Ok(None);
            }
            let Some(bound) = bound.filter(|&bound| word.steps.len() > bound) else { return Ok(Some(word)) };
            let shorter = shrunk(store, oracle, document, language, word, &budget.aside(SHRINKING_TIME));
            if shorter.steps.len() <= bound {
                Ok(Some(shorter))
            } else {
                Err(Stop::GaveUp(format!("a word was found, but it is longer than the bound of {bound} steps")))
            }
        };
        let (store, oracle) = (&mut self.store, &mut self.oracle);
        let sentence = store.at_step(prepared.empty_word, 0);
        let model = oracle.satisfy(store, sentence, &budget.turn(budget.seconds_left() / 3.0));
        let empty_word = model.and_then(|model| {
            let unconfirmed = || Stop::GaveUp("the empty word failed its replay".into());
            model.map(|model| confirm(store, oracle, model.with_length(0))?.ok_or_else(unconfirmed)).transpose()
        });
        let at_once = |finding| Search {
            finding,
            engine: "initial and acceptance conditions",
            exploration: None,
            faults: Vec::new(),
        };
        let doubt = match empty_word {
            Ok(Some(word)) => return at_once(Finding::Word(word)),
            Err(stop) if stop.awaits_z3() => return at_once(Finding::Unknown(stop)),
            other => other.err(),
        };
        let mut search = search(store, &prepared.problem, budget, explore, |store, oracle, word| {
            let word = prepared.grounder.decode(store, word);
            confirm(store, oracle, word)
        });
        if let (Finding::Empty(_), Some(doubt)) = (&search.finding, doubt) {
            search.finding =
                Finding::Unknown(Stop::GaveUp(format!("there is no word with a step, but for the empty word {doubt}")));
        }
        search
    }

    /// Whether `language` has no word, for a side question.
    pub(super) fn is_empty(&mut self, language: &Language, budget: &Budget) -> Limited<bool> {
        let mut prepared = self.prepare(language, budget)?;
        prepared.problem.bound = None;
        match self.look_for_word(language, &prepared, budget, false).finding {
            Finding::Word(_) => Ok(false),
            Finding::Empty(_) => Ok(true),
            Finding::Unknown(stop) => Err(stop),
        }
    }
}

/// `word` with a value for every symbol of the document, and for no other.
fn of_the_document(store: &mut Store, document: &Document, mut word: Word) -> Word {
    let symbols: Set<SymbolId> = document.symbols.iter().copied().collect();
    word.structures_mut().for_each(|structure| structure.retain(|symbol| symbols.contains(&symbol)));
    word.fill_in(store, &document.symbols);
    word
}

/// The replay.
fn shows(
    store: &mut Store,
    oracle: &mut Oracle,
    document: &Document,
    language: &Language,
    word: &Word,
    budget: &Budget,
) -> Limited<bool> {
    let mut judge = Judge::new(store, oracle, budget, word);
    Ok(judge.accepts(language)? && judge.keeps(&document.axioms)?)
}

fn shrunk(
    store: &mut Store,
    oracle: &mut Oracle,
    document: &Document,
    language: &Language,
    word: Word,
    budget: &Budget,
) -> Word {
    let formula = |leaf: &Language| match *leaf {
        Language::Formula(formula) | Language::AtEnd(formula) => Some(formula),
        _ => None,
    };
    let formulas: Vec<Expr> =
        language.leaves().into_iter().filter_map(formula).chain(document.axioms.iter().copied()).collect();
    shrink(store, word, &formulas, budget, |store, word| {
        shows(store, oracle, document, language, word, budget) == Ok(true)
    })
}
