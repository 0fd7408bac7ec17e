//! `sat`, `valid`, `implies` and `equiv`: each asks whether some language has a word.

use super::Checker;
use super::certify::with_complements;
use super::replay::{LISTING_TIME, Replay, SHRINKING_TIME};
use super::scope::BySize;
use crate::Class;
use crate::automaton::{Bookkeeping, Fragment, Origins, Procedure, Purpose, Workshop, classify, with_rising_clock};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Certificate, Existence, Flaw, Obligation};
use crate::config::LONG_WORD;
use crate::engine::{Acceptance, Finding, Problem, Refuted, Search, Selection, search};
use crate::logic::{Expr, Map, Sort, Store, SymbolId};
use crate::model::{Automaton, Buchi, Language, WordKind};
use crate::rewrite::{Grounder, lift_conditions, nnf};
use crate::syntax::ast::Question;
use std::rc::Rc;

const WITHOUT_LASSO: &str = "There may be a word that never repeats or has an infinite domain, and no such word can be \
                             shown; to leave those out, give the sorts a `scope` and the numbers bounds";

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
    /// The same with its justice conditions, if words are infinite.
    buchi: Option<Buchi>,
    assumptions: Vec<Existence>,
    grounder: Grounder,
}

impl Prepared {
    /// Whether it is about infinite words, and could have some that cannot be shown.
    fn may_lack_a_lasso(&self) -> bool {
        let Fragment { procedure, dynamic_class, .. } = self.problem.fragment;
        self.buchi.is_some() && (procedure == Procedure::None || dynamic_class != Class::FiniteControl)
    }

    /// What an engine's certificate for the problem comes down to for the original automaton.
    pub fn obligations(
        &self,
        store: &mut Store,
        certificate: &Certificate,
        axioms: Expr,
    ) -> Result<Vec<Obligation>, Flaw> {
        let lifted = certificate.map(|formula| self.grounder.lift(store, formula));
        let obligations = match &self.buchi {
            Some(buchi) => lifted.against_infinite_words(store, buchi, axioms),
            None => lifted.obligations(store, &self.original, axioms),
        };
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
                let is_decided = self.report.decidable || prepared.problem.fragment.procedure != Procedure::None;
                let relaxed = if is_decided { None } else { self.without_the_irrelevant(&language, manner)? };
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
                return Err(match stop {
                    Stop::GaveUp(reason) if prepared.may_lack_a_lasso() => {
                        Stop::GaveUp(format!("{reason}. {WITHOUT_LASSO}"))
                    }
                    stop => stop,
                });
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
        let mut shop = Workshop::new(&mut self.store, &mut self.oracle, budget, axioms, Purpose::Search);
        let (original, buchi) = match self.check.kind.finite() {
            Some(finite) => (shop.automaton(language, finite)?, None),
            None => shop.buchi(language).map(|buchi| (buchi.system.clone(), Some(buchi)))?,
        };
        let origins = shop.origins;
        let store = &mut self.store;
        let original = with_rising_clock(store, original, axioms);
        let class = origins.class(store, &original.state);
        let Origins { non_monodic, owners, originals, assumptions, lemmas, bookkeeping, .. } = origins;
        let automaton = Automaton { trans: store.and([original.trans, axioms]), ..original.clone() };
        let mut grounder = Grounder::new(sizes);
        let normal = |store: &mut Store, ground| {
            let lifted = lift_conditions(store, ground, budget)?;
            budget.check_time().map(|()| nnf(store, lifted))
        };
        let mut prepared = |formula| grounder.formula(store, formula, budget).and_then(|ground| normal(store, ground));
        let hints = lemmas.into_iter().map(&mut prepared).collect::<Limited<_>>()?;
        let theory = grounder.sentence(store, axioms, budget).and_then(|ground| normal(store, ground))?;
        let acceptance = buchi.as_ref().map_or(Acceptance::AtTheEnd, |buchi| Acceptance::Justice(buchi.atoms(store)));
        let acceptance = acceptance.grounded(store, &mut grounder, budget)?;
        let automaton = grounder.automaton(store, &automaton, budget)?.try_map(|ground| normal(store, ground))?;
        let fragment = Fragment::of(store, &automaton, non_monodic);
        let has_the_whole_state = original.state.iter().all(|&symbol| grounder.has_all_pieces(store, symbol));
        budget.check(store)?;
        let (bound, engines) = (self.options.bound, self.engines.clone());
        let problem =
            Problem { automaton, acceptance, axioms: theory, hints, fragment, has_the_whole_state, bound, engines };
        Ok(Prepared { problem, class, owners, originals, bookkeeping, original, buchi, assumptions, grounder })
    }

    fn describe_fragment(&mut self, prepared: &Prepared) {
        let Fragment { procedure, description, .. } = &prepared.problem.fragment;
        (self.report.class, self.report.decidable) = (prepared.class, *procedure != Procedure::None);
        self.report.fragment.clone_from(description);
        if self.report.decidable && prepared.class == Class::General {
            self.report.fragment += ", once what is chosen for the whole word is read as rigid";
        }
        if self.report.decidable && prepared.may_lack_a_lasso() {
            self.report.decidable = false;
            self.report.fragment +=
                "; a proof is found if there is no word, but a word only if it is a lasso over finite domains";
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
        if self.check.kind == WordKind::Infinite {
            return Ok(None);
        }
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
        let engines = Selection::new(&self.store, problem, manner.engines)?;
        Ok(search(&mut self.store, problem, engines, budget, manner.explore, &mut |store, oracle, word| {
            let mut word = grounder.decode(store, word);
            if word.steps.len() >= LONG_WORD && word.loop_start.is_none() && !originals.is_empty() {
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
