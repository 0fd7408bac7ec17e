//! Why an automaton has no word.

use super::extension::Extended;
use super::{Extension, Flaw, Obligation, Rounds, Shoal, shoals};
use crate::logic::{Expr, Has, Moment, Op, Slot, Store, SymbolId};
use crate::model::{Automaton, Buchi};
use crate::text::counted;

#[derive(Clone, Debug)]
pub struct Certificate {
    /// True initially, and together kept by every step that does not accept. The proof may assume them before a step.
    pub lemmas: Vec<Expr>,
    /// The proof is about the automaton with these added, in this order.
    pub extensions: Vec<Extension>,
    pub proof: Proof,
    /// On infinite words: all the above is about the finite runs that complete these rounds.
    pub rounds: Option<Rounds>,
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// True initially, kept by every step, and never true before a step into an accepting state.
    Invariant(Expr),
    /// An invariant that lists abstract states.
    AbstractStates(Expr),
    /// No run has this many steps, and no shorter one accepts.
    DiesOut(usize),
    /// No run of fewer steps accepts, and no path of this many steps through different states starts in an initial one.
    LoopCheck(usize),
    /// No run of fewer steps accepts, and no path of this many steps through different states ends in its only
    /// accepting one.
    Induction(usize),
    /// On infinite words: every run sinks into one of these and stays, and so lacks that one's justice condition.
    Shoals(Vec<Shoal>),
}

impl From<Proof> for Certificate {
    fn from(proof: Proof) -> Certificate {
        Certificate { lemmas: Vec::new(), extensions: Vec::new(), proof, rounds: None }
    }
}

impl Certificate {
    pub fn invariant(&self) -> Option<Expr> {
        match self.proof {
            Proof::Invariant(invariant) | Proof::AbstractStates(invariant) => Some(invariant),
            _ => None,
        }
    }

    pub fn conflicts(&self) -> usize {
        self.extensions.iter().filter(|extension| matches!(extension, Extension::Conflict(_))).count()
    }

    pub fn map(&self, mut change: impl FnMut(Expr) -> Expr) -> Certificate {
        let proof = match self.proof {
            Proof::Invariant(invariant) => Proof::Invariant(change(invariant)),
            Proof::AbstractStates(states) => Proof::AbstractStates(change(states)),
            Proof::Shoals(ref shoals) => Proof::Shoals(shoals.iter().map(|shoal| shoal.map(&mut change)).collect()),
            ref other => other.clone(),
        };
        let extensions = self.extensions.iter().map(|extension| extension.map(&mut change)).collect();
        let rounds = self.rounds.as_ref().map(|rounds| rounds.map(&mut change));
        Certificate { lemmas: self.lemmas.iter().copied().map(change).collect(), extensions, proof, rounds }
    }

    pub fn description(&self, store: &Store) -> String {
        let proof = match self.proof {
            Proof::Invariant(_) if self.conflicts() > 0 => {
                format!("an inductive invariant and {} between letters", counted(self.conflicts(), "conflict"))
            }
            Proof::Invariant(_) if !self.extensions.is_empty() => "an inductive invariant over a few witnesses".into(),
            Proof::Invariant(_) => "an inductive invariant".into(),
            Proof::AbstractStates(states) => {
                format!("a closed set of {}", counted(store.operands(Op::Or, states).len(), "abstract state"))
            }
            Proof::DiesOut(steps) => format!("an unrolling that dies out at step {steps}"),
            Proof::LoopCheck(depth) => format!("a loop check at depth {depth}"),
            Proof::Induction(depth) => format!("an induction of depth {depth}"),
            Proof::Shoals(ref shoals) => format!("a ranking by {} of states", counted(shoals.len(), "closed set")),
        };
        match &self.rounds {
            Some(rounds) => format!("{proof}, by which no run completes {}", counted(rounds.count(), "fair round")),
            None => proof,
        }
    }

    /// Together they say that `automaton` has no word whose letters satisfy `axioms`.
    pub fn obligations(&self, store: &mut Store, automaton: &Automaton, axioms: Expr) -> Result<Vec<Obligation>, Flaw> {
        let empty_word = store.and([automaton.init, automaton.accept, axioms]);
        let empty_word = Obligation::refuting(store.at_step(empty_word, 0), "the empty word is accepted");
        let automaton = under_axioms(store, automaton, axioms);
        Ok([vec![empty_word], self.against_steps(store, &automaton)?].concat())
    }

    /// Together they say that `buchi` has no word whose letters satisfy `axioms`.
    pub fn against_infinite_words(
        &self,
        store: &mut Store,
        buchi: &Buchi,
        axioms: Expr,
    ) -> Result<Vec<Obligation>, Flaw> {
        let system = under_axioms(store, &buchi.system, axioms);
        match (&self.rounds, &self.proof) {
            (Some(rounds), _) => {
                rounds.justice().try_for_each(|atom| check_justice(store, buchi, atom))?;
                let automaton = rounds.automaton(store, &system)?;
                self.against_steps(store, &automaton)
            }
            (None, Proof::Shoals(shoals)) => {
                shoals.iter().try_for_each(|shoal| check_justice(store, buchi, shoal.justice))?;
                let mut extended = Extended::new(store, &system);
                self.extensions.iter().try_for_each(|extension| extended.add(store, extension))?;
                let ranking = shoals::obligations(store, &extended.automaton, shoals)?;
                Ok([extended.obligations, ranking].concat())
            }
            (None, _) => Err("the proof is about finite words"),
        }
    }

    /// Together they say that `automaton` has no word with a step, given that it lacks the empty one.
    pub fn against_steps(&self, store: &mut Store, automaton: &Automaton) -> Result<Vec<Obligation>, Flaw> {
        let lemmas = store.and(self.lemmas.iter().copied());
        let strengthened = Automaton { trans: store.and([lemmas, automaton.trans]), ..automaton.clone() };
        let mut extended = Extended::new(store, &strengthened);
        if lemmas != Expr::TRUE {
            let accepts = store.primed(automaton.accept);
            let parts = [automaton.trans, store.not(accepts)];
            let before_the_end = Automaton { trans: store.and(parts), ..automaton.clone() };
            let [initially, kept, _] = inductive(store, &before_the_end, lemmas)?;
            extended.obligations.push(Obligation { flaw: "a lemma fails in an initial state", ..initially });
            extended.obligations.push(Obligation { flaw: "a step breaks a lemma", ..kept });
        }
        self.extensions.iter().try_for_each(|extension| extended.add(store, extension))?;
        let Extended { automaton, mut obligations, .. } = extended;
        let (depth, path) = match self.proof {
            Proof::Invariant(invariant) | Proof::AbstractStates(invariant) => {
                obligations.extend(inductive(store, &automaton, invariant)?);
                return Ok(obligations);
            }
            Proof::Shoals(_) => return Err("the proof is about infinite words"),
            Proof::DiesOut(steps) => (steps, vec![store.at_step(automaton.init, 0)]),
            Proof::LoopCheck(depth) => {
                (depth, vec![store.at_step(automaton.init, 0), all_differ(store, &automaton, depth)])
            }
            Proof::Induction(depth) => {
                let mut path = vec![all_differ(store, &automaton, depth)];
                for step in 0..=depth {
                    let accepts = store.at_step(automaton.accept, step);
                    path.push(store.with_sign(accepts, step == depth));
                }
                (depth, path)
            }
        };
        let steps: Vec<Expr> = (0..depth).map(|step| store.at_step(automaton.trans, step)).collect();
        obligations.push(Obligation::refuting(short_word(store, &automaton, depth), "a shorter word exists"));
        obligations.push(Obligation::refuting(store.and(steps.into_iter().chain(path)), "such a path exists"));
        Ok(obligations)
    }
}

/// The first letter satisfies the axioms too.
fn under_axioms(store: &mut Store, automaton: &Automaton, axioms: Expr) -> Automaton {
    let [init, trans] = [automaton.init, automaton.trans].map(|condition| store.and([condition, axioms]));
    Automaton { init, trans, ..automaton.clone() }
}

/// Whether every accepting run makes `atom` true infinitely often, for each value of its variables.
fn check_justice(store: &Store, buchi: &Buchi, atom: Expr) -> Result<(), Flaw> {
    let is_condition =
        store.as_slot(atom).is_some_and(|slot| slot.moment == Moment::Now && buchi.justice.contains(&slot.symbol));
    let is_of_one_tuple = store.args(atom).iter().all(|&arg| !store.has(arg, Has::SYMBOL));
    if atom == Expr::TRUE || (is_condition && is_of_one_tuple) {
        Ok(())
    } else {
        Err("it counts on something that need not recur")
    }
}

pub(super) fn is_about_one_state(store: &Store, sentence: Expr) -> bool {
    let is_unprimed = store.slots(&[sentence]).iter().all(|slot| *slot == slot.symbol.now());
    is_unprimed && store.is_closed(sentence) && !store.has(sentence, Has::TIME)
}

fn inductive(store: &mut Store, automaton: &Automaton, invariant: Expr) -> Result<[Obligation; 3], Flaw> {
    if !is_about_one_state(store, invariant) {
        return Err("the invariant is no sentence about one state");
    }
    let step = store.and([invariant, automaton.trans]);
    let [init, before, step] = [automaton.init, invariant, step].map(|formula| store.at_step(formula, 0));
    let [after, accepts] = [invariant, automaton.accept].map(|formula| store.at_step(formula, 1));
    Ok([
        Obligation { premise: init, conclusion: before, flaw: "an initial state is outside the invariant" },
        Obligation { premise: step, conclusion: after, flaw: "a step leaves the invariant" },
        Obligation {
            premise: store.and([step, after]),
            conclusion: store.not(accepts),
            flaw: "a step from the invariant reaches an accepting state",
        },
    ])
}

/// That some run with at least one step, and fewer than `below`, accepts.
fn short_word(store: &mut Store, automaton: &Automaton, below: usize) -> Expr {
    let mut accepts_from_here = Expr::FALSE;
    for step in (1..below).rev() {
        let (moves, accepts) = (store.at_step(automaton.trans, step - 1), store.at_step(automaton.accept, step));
        let ends_or_goes_on = store.or([accepts, accepts_from_here]);
        accepts_from_here = store.and([moves, ends_or_goes_on]);
    }
    let init = store.at_step(automaton.init, 0);
    store.and([init, accepts_from_here])
}

/// A symbol that no condition mentions does not tell two states apart.
fn all_differ(store: &mut Store, automaton: &Automaton, depth: usize) -> Expr {
    let mentioned = store.symbols(&automaton.conditions());
    let state: Vec<SymbolId> = automaton.state.iter().copied().filter(|symbol| mentioned.contains(symbol)).collect();
    let pairs = (0..=depth).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    let differences: Vec<Expr> = pairs.map(|(earlier, later)| differ(store, &state, earlier, later)).collect();
    store.and(differences)
}

/// That the states at two steps differ. Symbols with infinitely many rows would take it out of every decidable
/// fragment, so then this says nothing.
pub fn differ(store: &mut Store, state: &[SymbolId], left: usize, right: usize) -> Expr {
    let mut same = Vec::new();
    for &symbol in state {
        if !store.symbol(symbol).rigid && !store.symbol(symbol).args.iter().all(|&sort| store.is_enumerated(sort)) {
            return Expr::TRUE;
        }
        let [left, right] = [left, right].map(|step| Slot { symbol, moment: Moment::At(step as u32) });
        same.push(store.same_meaning(left, right));
    }
    let all_same = store.and(same);
    store.not(all_same)
}
