//! The engines that look for a non-empty word of an automaton, or prove that there is none.
//!
//! An engine works in short turns and can be resumed after any of them, also after one that ran out of time. It makes
//! itself known by a [description](description::Description), and the portfolio shares the time among those that apply.

mod cegar;
mod description;
mod epr_bmc;
mod failure;
mod finite_models;
mod induction;
mod k_liveness;
mod monadic;
mod numbers;
mod portfolio;
mod propositional;
mod quantified;
mod registry;
mod role;
mod smt;
mod turns;
mod witnesses;
mod worker;

pub use portfolio::{Finding, Refuted, Search, search};
pub use registry::{ENGINES, Engines, Selection};

use crate::automaton::Fragment;
use crate::budget::{Budget, Limited};
use crate::certificate::Certificate;
use crate::logic::{Expr, Store};
use crate::model::{Automaton, Word};
use crate::report::Exploration;
use crate::rewrite::Grounder;
use crate::solving::Oracle;
use crate::text::counted;

#[derive(Clone)]
pub struct Problem {
    /// In negation normal form, with no enumerated sort, no quantifier inside a term, and the axioms in `trans`.
    pub automaton: Automaton,
    pub acceptance: Acceptance,
    /// In the same form. They hold of the first letter too, and so of the rigid symbols from the start.
    pub axioms: Expr,
    /// The user's lemmas, in the same form. They may be false.
    pub hints: Vec<Expr>,
    pub fragment: Fragment,
    /// Whether two states that agree on every symbol here are one state of the automaton before grounding.
    pub has_the_whole_state: bool,
    /// The longest word to look for.
    pub bound: Option<usize>,
    /// Those that the program has.
    pub engines: Engines,
}

/// Which runs accept.
#[derive(Clone)]
pub enum Acceptance {
    /// The finite ones that end in an accepting state.
    AtTheEnd,
    /// The infinite ones on which each of these atoms holds infinitely often, for each value of its variables. No step
    /// reads them.
    Justice(Vec<Expr>),
}

impl Acceptance {
    /// The justice conditions; finite words have none.
    pub fn atoms(&self) -> &[Expr] {
        match self {
            Acceptance::AtTheEnd => &[],
            Acceptance::Justice(atoms) => atoms,
        }
    }

    /// The same for the automaton that `grounder` has grounded.
    pub fn grounded(&self, store: &mut Store, grounder: &mut Grounder, budget: &Budget) -> Limited<Acceptance> {
        let Acceptance::Justice(atoms) = self else { return Ok(Acceptance::AtTheEnd) };
        let mut pieces = Vec::new();
        for &atom in atoms {
            let vars = store.free_vars(atom).to_vec();
            let of_all = store.quantify(true, &vars, atom);
            let ground = grounder.formula(store, of_all, budget)?;
            pieces.extend(store.nodes_under(&[ground]).into_iter().filter(|&node| store.is_atom(node)));
        }
        Ok(Acceptance::Justice(pieces))
    }
}

/// What an engine works with. Each has a store of its own, so that one that blows up harms no other.
struct Context<'a> {
    store: &'a mut Store,
    oracle: &'a mut Oracle,
    problem: &'a Problem,
    /// The problem's, with the lemmas that this engine was given in its transition relation.
    automaton: &'a Automaton,
    budget: &'a Budget,
    /// No word has from one to this many steps. Shared by all engines.
    lengths_refuted: &'a mut usize,
}

impl Context<'_> {
    /// Whether `certificate` holds of the automaton, for an engine that does not believe its solver.
    fn proves(&mut self, certificate: &Certificate, budget: &Budget) -> Limited<bool> {
        let Ok(obligations) = certificate.against_steps(self.store, self.automaton) else { return Ok(false) };
        for obligation in obligations {
            let counterexample = obligation.counterexample(self.store);
            if !self.oracle.is_unsatisfiable(self.store, counterexample, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `sentence` may be passed on as a [`Progress::Lemma`].
    fn is_lemma(&mut self, sentence: Expr) -> Limited<bool> {
        let Context { store, oracle, automaton, budget, .. } = self;
        let (fails, accepts) = (store.not(sentence), store.primed(automaton.accept));
        let step = [sentence, automaton.trans, store.not(accepts), store.primed(fails)];
        let breaches = [store.and([automaton.init, fails]), store.and(step)];
        let breach = store.or(breaches);
        let breach = store.at_step(breach, 0);
        oracle.is_unsatisfiable(store, breach, budget)
    }
}

enum Progress {
    Ongoing,
    /// A sentence for the other engines. It holds initially, and after every step from it that does not accept.
    Lemma(Expr),
    /// Its steps may hold state symbols too. It is yet to be replayed, and it is a fault if that fails.
    Found(Word),
    /// A word that may well fail its replay.
    Proposed(Word),
    Empty(Certificate),
}

/// The status of a search that has refuted the words up to this length.
fn no_word_up_to(steps: usize) -> String {
    if steps == 0 { String::new() } else { format!("no word of up to {}", counted(steps, "step")) }
}

/// The same for runs that are lassos. A shorter word may have a longer run.
fn no_lasso_up_to(steps: usize) -> String {
    if steps == 0 { String::new() } else { format!("no run that repeats within {}", counted(steps, "step")) }
}

trait Engine {
    /// One short turn. An error other than a timeout, or a z3 that is held back, retires the engine.
    fn advance(&mut self, context: &mut Context) -> Limited<Progress>;

    /// The method that produced the last result.
    fn name(&self) -> &'static str;

    /// How far it has come, if that is worth telling.
    fn status(&self) -> String {
        String::new()
    }

    /// There is no word, of any length, over domains of at most this many elements.
    fn sizes_refuted(&self) -> usize {
        0
    }

    /// The states that it has visited, if its description says that it has some to show.
    fn exploration(&self, _store: &mut Store) -> Option<Exploration> {
        None
    }
}
