//! `sat`, `valid`, `implies` and `equiv`: each asks whether some language has a word.

use super::Checker;
use super::certify::with_complements;
use super::replay::{LISTING_TIME, Replay, SHRINKING_TIME};
use super::scope::BySize;
use crate::Class;
use crate::automaton::{Bookkeeping, Fragment, Procedure, Purpose, Translator, classify, with_rising_clock};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Certificate, Existence, Flaw, Obligation};
use crate::config::LONG_WORD;
use crate::engine::{Finding, Problem, Refuted, Search, Selection, search};
use crate::logic::{Expr, Map, Sort, Store, SymbolId};
use crate::model::{Automaton, Language};
use crate::rewrite::{Grounder, lift_conditions, nnf};
use crate::syntax::ast::Question;
use std::rc::Rc;

/// A language as the engines see it.
pub struct Prepared {
    pub problem: Problem,
    pub class: Class,
    /// The written automaton of each state symbol that has one.
    pub owners: Map<SymbolId, Rc<str>>,
    originals: Map<SymbolId, SymbolId>,
    /// State propositions that would mean nothing to a reader.
    pub bookkeeping: Bookkeeping,
    /// The automaton as it was constructed, and what its complements rest on.
    pub original: Automaton,
    assumptions: Vec<Existence>,
    grounder: Grounder,
}

impl Prepared {
    /// What an engine's certificate for the problem comes down to for the original automaton.
    pub fn obligations(
        &self,
        store: &mut Store,
        certificate: &Certificate,
        axioms: Expr,
    ) -> Result<Vec<Obligation>, Flaw> {
        let lifted = certificate.map(|formula| self.grounder.lift(store, formula));
        let obligations = lifted.obligations(store, &self.original, axioms);
        with_complements(store, &self.assumptions, obligations)
    }
}

/// How a search is run.
#[derive(Clone, Copy, Default)]
pub struct Manner<'a> {
    pub engines: &'a [String],
    pub explore: bool,
    /// Whether only a proof is of interest, so that a word need not keep the axioms.
    pub is_relaxed: bool,
}

impl Checker<'_> {
    /// Whether the answer is `yes`.
    pub(super) fn emptiness(&mut self) -> Limited<bool> {
        let (mut language, directions) = (self.check.sought(), self.check.directions());
        let (mut prepared, mut unsearched) = (self.prepare(&language, &self.budget.clone()), None);
        // If only one side of `equiv` has a complement, that direction can still refute it.
        for direction in &directions {
            if let (2.., Err(stop @ (Stop::GaveUp(_) | Stop::TooLarge(_)))) = (directions.len(), &prepared) {
                unsearched.get_or_insert(stop.clone());
                (language, prepared) = (direction.clone(), self.prepare(direction, &self.budget.clone()));
            }
        }
        let written = language.leaves().into_iter().filter_map(|leaf| {
            if let Language::Written(written) | Language::WithRun { written, .. } = leaf { Some(written) } else { None }
        });
        self.report.class =
            classify(&self.store, &written.flat_map(|written| written.automaton.state.clone()).collect::<Vec<_>>());
        let mut prepared = prepared?;
        self.describe_fragment(&prepared);
        self.budget.host().interim(&self.report);
        let manner = Manner { engines: &self.options.engines, explore: self.options.explore, is_relaxed: false };
        let search = match self.size_by_size(&language, &prepared, manner)? {
            BySize::Word(search) => *search,
            BySize::NoWord => return unsearched.map_or(Ok(self.check.question != Question::Sat), Err),
            BySize::Open => {
                let relaxed =
                    if self.report.decidable { None } else { self.without_the_irrelevant(&language, manner)? };
                match relaxed {
                    Some((smaller, search)) => {
                        prepared = smaller;
                        search
                    }
                    None => self.look_for_word(&language, &prepared, &self.budget.clone(), manner)?,
                }
            }
        };
        if self.options.stats {
            self.report.stats = search.stats;
        }
        (self.report.engine, self.report.exploration) = (search.engine.into(), search.exploration);
        self.report.notes.extend(search.faults.iter().map(|engine| {
            format!("A word from the {engine} failed its replay and was discarded. Please report this.")
        }));
        let has_word = match search.finding {
            Finding::Unknown(stop) => {
                self.tell_what_was_refuted(search.refuted, &prepared);
                return Err(stop);
            }
            Finding::Word(word) => {
                let listing = self.budget.aside(LISTING_TIME);
                let replay = Replay {
                    document: self.document,
                    language: &language,
                    axioms: &self.document.axioms,
                    budget: &listing,
                };
                let word = replay.with_plain_actions(&mut self.store, &mut self.oracle, word);
                let spare = self.budget.aside(SHRINKING_TIME + (self.budget.now() - self.started) / 10.0);
                let replay = Replay {
                    document: self.document,
                    language: &language,
                    axioms: &self.document.axioms,
                    budget: &spare,
                };
                let word = replay.shrunk(&mut self.store, &mut self.oracle, word);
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
        self.prepare_over(language, self.axioms, Map::default(), budget)
    }

    /// The same under other axioms, and with fixed sizes for some domains.
    pub(super) fn prepare_over(
        &mut self,
        language: &Language,
        axioms: Expr,
        sizes: Map<Sort, usize>,
        budget: &Budget,
    ) -> Limited<Prepared> {
        let mut translator = Translator::new(&mut self.store, &mut self.oracle, budget, axioms, Purpose::Search);
        let original = translator.automaton(language)?;
        let Translator { non_monodic, owners, originals, assumptions, lemmas, bookkeeping, .. } = translator;
        let store = &mut self.store;
        let original = with_rising_clock(store, original, axioms);
        let class = if non_monodic.is_some() { Class::General } else { classify(store, &original.state) };
        let automaton = Automaton { trans: store.and([original.trans, axioms]), ..original.clone() };
        let mut grounder = Grounder::new(sizes);
        let normal = |store: &mut Store, ground| {
            let lifted = lift_conditions(store, ground, budget)?;
            budget.check_time().map(|()| nnf(store, lifted))
        };
        let mut prepared = |formula| grounder.formula(store, formula, budget).and_then(|ground| normal(store, ground));
        let hints = lemmas.into_iter().map(&mut prepared).collect::<Limited<_>>()?;
        let theory = grounder.sentence(store, axioms, budget).and_then(|ground| normal(store, ground))?;
        let automaton = grounder.automaton(store, &automaton, budget)?.try_map(|ground| normal(store, ground))?;
        let fragment = Fragment::of(store, &automaton, non_monodic);
        let has_the_whole_state = original.state.iter().all(|&symbol| grounder.has_all_pieces(store, symbol));
        budget.check(store)?;
        let problem =
            Problem { automaton, axioms: theory, hints, fragment, has_the_whole_state, bound: self.options.bound };
        Ok(Prepared { problem, class, owners, originals, bookkeeping, original, assumptions, grounder })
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
        manner: Manner,
    ) -> Limited<Search> {
        let lacks_the_empty_word = match self.empty_word(language, prepared, &budget.turn(budget.seconds_left() / 3.0))
        {
            Ok(Some(found)) => return Ok(found),
            Err(stop) if stop.awaits_z3() => return Err(stop),
            result => result.is_ok(),
        };
        let search = self.search_steps(language, prepared, budget, manner)?;
        if lacks_the_empty_word || !matches!(search.finding, Finding::Empty(_)) {
            return Ok(search);
        }
        // It now gets the rest of the time.
        match self.empty_word(language, prepared, budget) {
            Ok(found) => Ok(found.unwrap_or(search)),
            Err(stop) if stop.awaits_z3() => Err(stop),
            Err(stop) => Err(Stop::GaveUp(format!("for the empty word {stop}"))),
        }
    }

    pub(super) fn empty_word(
        &mut self,
        language: &Language,
        prepared: &Prepared,
        budget: &Budget,
    ) -> Limited<Option<Search>> {
        let Checker { store, oracle, axioms, document, .. } = self;
        let accepts_at_once = store.and([prepared.original.init, prepared.original.accept, *axioms]);
        let accepts_at_once = store.at_step(accepts_at_once, 0);
        let Some(model) = oracle.satisfy(store, accepts_at_once, budget)? else { return Ok(None) };
        let replay = Replay { document, language, axioms: &document.axioms, budget: &budget.rest() };
        let word = replay.confirm(store, oracle, model.with_length(0), None)?;
        let word = word.ok_or_else(|| Stop::GaveUp("the word failed its replay".into()))?;
        let (engine, faults, stats) = ("initial and acceptance conditions", Vec::new(), Vec::new());
        Ok(Some(Search {
            finding: Finding::Word(word),
            engine,
            exploration: None,
            faults,
            stats,
            refuted: Refuted::default(),
        }))
    }

    /// Runs the engines, which look only at words with a step.
    pub(super) fn search_steps(
        &mut self,
        language: &Language,
        Prepared { problem, grounder, originals, .. }: &Prepared,
        budget: &Budget,
        manner: Manner,
    ) -> Limited<Search> {
        let replay = Replay {
            document: self.document,
            language,
            axioms: if manner.is_relaxed { &[] } else { &self.document.axioms },
            budget,
        };
        let engines = Selection::new(&self.store, problem, manner.engines, &self.document.engines)?;
        Ok(search(&mut self.store, problem, engines, budget, manner.explore, &mut |store, oracle, word| {
            let mut word = grounder.decode(store, word);
            if word.steps.len() >= LONG_WORD && !originals.is_empty() {
                word.run = Some(Rc::new(word.renamed(originals)));
            }
            replay.confirm(store, oracle, word, problem.bound)
        }))
    }

    /// Whether `language` has no word, for a side question.
    pub(super) fn is_empty(&mut self, language: &Language, budget: &Budget) -> Limited<bool> {
        let mut prepared = self.prepare(language, budget)?;
        prepared.problem.bound = None;
        match self.look_for_word(language, &prepared, budget, Manner::default())?.finding {
            Finding::Word(_) => Ok(false),
            Finding::Empty(_) => Ok(true),
            Finding::Unknown(stop) => Err(stop),
        }
    }
}
