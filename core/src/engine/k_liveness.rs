//! Proves that there is no infinite word by asking the engines for finite words (k-liveness; Claessen and Sörensson,
//! 2012): is there a run that completes `k` [fair rounds](Rounds)? If there is, `k` grows.
//!
//! For monadic state it ends whenever there is no word. The type abstraction has finitely many states, so runs with ever
//! more rounds give a fair loop of abstract states, and the named witnesses along it are the domain of a word.

use super::description::{Concludes, Description, Standing, Trait};
use super::portfolio::Portfolio;
use super::{Acceptance, Context, Engine, Finding, Problem, Progress, Selection};
use crate::automaton::Fragment;
use crate::budget::{Limited, Stop};
use crate::certificate::{Certificate, Condition, Rounds};
use crate::config::{MAX_RANKS, MAX_ROUNDS, ROUNDS_WITHOUT_RANKS};
use crate::logic::{Arith, Compare, Expr, Has, Op, OrderedSet, Set, Sort, Store};
use crate::rewrite::{nnf, separate};
use crate::text::counted;

pub const K_LIVENESS: Description = Description {
    name: "k-liveness",
    summary: "on infinite words, the engines for finite ones on a count of fair rounds",
    concludes: Concludes::Emptiness,
    schedule: |profile| profile.needs_rounds().then_some(Standing::Helps.with_weight(1.5)),
    start: |context| Ok(Box::new(KLiveness::new(context)?)),
    traits: &[Trait::InfiniteOnly],
};

struct KLiveness {
    justice: Vec<Expr>,
    sources: Vec<(Condition, Expr)>,
    ranks: Vec<Expr>,
    /// Some run completes this many rounds.
    completed: usize,
    attempt: Option<(Rounds, Portfolio)>,
}

impl KLiveness {
    fn new(context: &mut Context) -> Limited<KLiveness> {
        let justice = context.problem.acceptance.atoms().to_vec();
        let store = &mut *context.store;
        let sorts: Set<Sort> =
            justice.iter().flat_map(|&atom| store.free_vars(atom)).map(|&var| store.var_sort(var)).collect();
        let mut sources = Vec::new();
        if !sorts.is_empty() {
            for (condition, formula) in
                [(Condition::Init, context.automaton.init), (Condition::Trans, context.automaton.trans)]
            {
                // Only a closed existential has a witness that can be named.
                let separated = match separate(store, formula, false, context.budget) {
                    Err(Stop::TooLarge(_)) => formula,
                    separated => separated?,
                };
                let nodes = store.nodes_under(&[separated]).into_iter();
                sources
                    .extend(nodes.filter(|&node| names_an_element(store, node, &sorts)).map(|node| (condition, node)));
            }
        }
        let ranks = likely_ranks(store, context.automaton.trans);
        Ok(KLiveness { justice, sources, ranks, completed: 0, attempt: None })
    }

    fn begin_attempt(&self, context: &Context) -> Limited<(Rounds, Portfolio)> {
        let count = self.completed + 1 + self.completed / 2;
        if count > MAX_ROUNDS {
            return Err(Stop::GaveUp(format!("some run completes {} fair rounds", self.completed)));
        }
        let mut store = context.store.clone();
        // Ranks make each question harder, and most proofs need none.
        let ranks = if count > ROUNDS_WITHOUT_RANKS { &self.ranks[..] } else { &[] };
        let rounds = Rounds::new(&mut store, &self.justice, &self.sources, ranks, count);
        let automaton = rounds.automaton(&mut store, context.automaton).map_err(|flaw| Stop::GaveUp(flaw.into()))?;
        let automaton = automaton.map(|condition| nnf(&mut store, condition));
        let fragment = Fragment::of(&mut store, &automaton, None);
        let problem =
            Problem { automaton, fragment, acceptance: Acceptance::AtTheEnd, bound: None, ..context.problem.clone() };
        let engines = Selection::new(&store, &problem, &[])?;
        // The inner engines keep their own turns short.
        let mut portfolio = Portfolio::new(store, problem, engines, &context.budget.rest());
        portfolio.is_inner = true;
        Ok((rounds, portfolio))
    }
}

/// The distances between the two sides of each comparison within a step, both ways: a loop runs until one closes.
fn likely_ranks(store: &mut Store, trans: Expr) -> Vec<Expr> {
    let mut comparisons = store.nodes_under(&[trans]);
    comparisons.retain(|&node| {
        let is_of_numbers = matches!(store.op(node), Op::Compare(_)) && store.sort(store.arg(node, 0)).is_number();
        is_of_numbers && store.is_closed(node) && store.has(node, Has::NON_RIGID) && !store.has(node, Has::PRIME)
    });
    // An equation between two constants mostly ties a copy to its original.
    let is_a_tie = |store: &Store, node| {
        store.op(node) == Op::Compare(Compare::Eq)
            && store.args(node).iter().all(|&side| store.has(side, Has::NON_RIGID))
    };
    comparisons.sort_by_key(|&node| is_a_tie(store, node));
    let mut ranks = OrderedSet::default();
    for comparison in comparisons {
        let (left, right) = (store.arg(comparison, 0), store.arg(comparison, 1));
        ranks.extend([[left, right], [right, left]].map(|sides| store.make(Op::Arith(Arith::Sub), &sides)));
    }
    ranks.into_iter().take(MAX_RANKS).collect()
}

/// Whether `node` is a closed term of one of `sorts`, or a sentence that asks for such an element.
fn names_an_element(store: &Store, node: Expr, sorts: &Set<Sort>) -> bool {
    let prefix = std::iter::successors(Some(node), |&outer| store.args(outer).first().copied());
    let mut variables = prefix.map_while(|part| if let Op::Exists(var) = store.op(part) { Some(var) } else { None });
    store.is_closed(node)
        && (sorts.contains(&store.sort(node)) || variables.any(|var| sorts.contains(&store.var_sort(var))))
}

impl Engine for KLiveness {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let (rounds, mut portfolio) = match self.attempt.take() {
            Some(attempt) => attempt,
            None => self.begin_attempt(context)?,
        };
        let Some(search) = portfolio.advance() else {
            self.attempt = Some((rounds, portfolio));
            return Ok(Progress::Ongoing);
        };
        match search.finding {
            Finding::Word(_) => self.completed = rounds.count(),
            Finding::Empty(certificate) => {
                *context.store = portfolio.store;
                return Ok(Progress::Empty(Certificate { rounds: Some(rounds), ..certificate }));
            }
            Finding::Unknown(stop) => return context.budget.rest().check_time().and(Err(stop)),
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        "k-liveness"
    }

    fn status(&self) -> String {
        match self.completed {
            0 => String::new(),
            count => format!("some run completes {}", counted(count, "fair round")),
        }
    }
}
