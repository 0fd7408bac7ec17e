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
use crate::config::MAX_ROUNDS;
use crate::logic::{Expr, Op, Set, Sort, Store};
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
        Ok(KLiveness { justice, sources, completed: 0, attempt: None })
    }

    fn begin_attempt(&self, context: &Context) -> Limited<(Rounds, Portfolio)> {
        let count = self.completed + 1 + self.completed / 2;
        if count > MAX_ROUNDS {
            return Err(Stop::GaveUp(format!("some run completes {} fair rounds", self.completed)));
        }
        let mut store = context.store.clone();
        let rounds = Rounds::new(&mut store, &self.justice, &self.sources, count);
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
