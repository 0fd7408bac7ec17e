//! A play of the user, who takes the losing side, against a game's strategy.

use super::{Graph, GraphRun, Grid, WordQuery, WordSource, inspect};
use crate::budget::{Budget, Limited, Stop};
use crate::export::Listing;
use crate::game::Solver;
use crate::model::{Game, Sizes, Strategy, Word};
use crate::solving::Oracle;
use crate::{Document, Host, Player, RunOptions, WordRecord};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The domains of a new play, where the user may choose them.
const FIRST_SIZE: usize = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Play {
    /// The user's moves and the strategy's.
    pub word: WordRecord,
    /// The symbols that the strategy sets.
    pub locked: Vec<String>,
    /// Who is who, and who moves first.
    pub roles: String,
    /// How the play stands after its last step.
    pub standing: String,
    pub can_go_on: bool,
    /// The truth of the subformulas, if the word were to end here.
    pub grid: Grid,
    /// The strategy, with its run.
    pub graph: Graph,
}

/// The strategy's answers to the moves in `word`. Without one, it starts a play. `choices` are as in [`WordQuery`].
///
/// # Errors
/// Why there is no play, in one clause.
pub fn play(
    document: &Document,
    check: usize,
    word: Option<&WordRecord>,
    choices: Vec<(usize, String)>,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<Play, String> {
    let mut play = answered(document, check, word, options, host.clone()).map_err(|stop| stop.to_string())?;
    if !document.is_infinite() {
        let query = WordQuery { check, word: WordSource::Record(play.word.clone()), judge: false, choices };
        play.grid = inspect(document, &query, options, host)?.grid;
    }
    Ok(play)
}

fn answered(
    document: &Document,
    check: usize,
    given: Option<&WordRecord>,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Limited<Play> {
    let (store, mut word) = match given.filter(|word| !word.steps.is_empty()) {
        Some(record) => {
            // A play so far is a finite word, which a document about infinite ones can only read with a loop.
            let record = WordRecord { loop_start: document.is_infinite().then_some(0), ..record.clone() };
            let (store, word) = WordSource::Record(record).read(document, check).map_err(Stop::GaveUp)?;
            (store, Word { loop_start: None, ..word })
        }
        None => (document.store.clone(), Word::default().with_length(1)),
    };
    let wanted = given.map(|_| word.all_sizes(&store));
    if let Some(scope) = document.scopes.iter().find(|scope| word.size(&store, scope.sort) > Some(scope.size)) {
        return Err(Stop::GaveUp(format!("`{}` has more elements than its scope allows", store.sort_name(scope.sort))));
    }
    let sizes = |_: &Game, strategy: &Strategy| match strategy.player {
        Player::System => wanted.or_else(|| first_sizes(strategy)).filter(|sizes| !sizes.is_empty()),
        Player::Environment => None,
    };
    let budget = Budget::new(host.clone(), options.timeout, options.smt);
    let (mut store, game, strategy) = document.strategy(store, check, options, host, sizes)?;
    let plan = &strategy.plans[0];
    word.sizes.extend(&plan.sizes[0]);
    let mut solver = Solver { store: &mut store, oracle: &mut Oracle::default(), game: &game, budget: &budget };
    let followed = solver.follow(&strategy, &document.symbols, &mut word)?;
    let nodes: Vec<usize> =
        [0].into_iter().chain(followed.transitions.iter().map(|&it| plan.transitions[it].to)).collect();
    let is_settled = plan.settled[nodes[nodes.len() - 1]];
    let has_ended = is_settled && strategy.player == Player::System && !game.is_infinite;
    let standing = match (strategy.player, game.is_infinite, is_settled) {
        _ if followed.is_illegal => "No letter with your last move keeps the axioms. Change it.",
        (Player::System, false, true) => {
            "The system ends the word here, and it is in the language. You lose. Try other moves."
        }
        (Player::System, false, false) => "The system does not end the word yet. Play another step.",
        (Player::System, true, true) => "Every rule is kept and every goal is reached, and the system will keep it so.",
        (Player::System, true, false) => "No rule is broken, and the system is on its way to the goals.",
        (Player::Environment, false, _) => {
            "If you end the word here, it is not in the language. Try other moves, or go on."
        }
        (Player::Environment, true, true) => {
            "A rule is broken, or a goal is not reached, and you cannot make up for it."
        }
        (Player::Environment, true, false) => "So far all is well, but the environment will force you to break a rule.",
    };
    let user = strategy.player.opponent();
    let order = if game.first == user {
        "You move first in each step, and it answers."
    } else {
        "It moves first in each step, and you answer."
    };
    let locked = document.symbols.iter().filter(|&&symbol| game.owner(&store, symbol) == strategy.player);
    let locked = locked.map(|&symbol| store.symbol(symbol).name.to_string()).collect();
    let roles = format!("Play the {user} against the {}’s strategy. {order}", strategy.player);
    let record = document.record(&mut store, &document.recorder(&word), &word);
    let run = GraphRun { nodes, edges: followed.transitions, accepted: has_ended, ..GraphRun::default() };
    Ok(Play {
        word: record,
        locked,
        roles,
        standing: standing.into(),
        can_go_on: !has_ended && !followed.is_illegal,
        grid: Grid::default(),
        graph: Listing::of_strategy(document, store, game, strategy, budget).picture(Some(run)),
    })
}

/// Among the sizes that the strategy is for, the largest that are still small.
fn first_sizes(strategy: &Strategy) -> Option<Sizes> {
    let all = strategy.plans.iter().flat_map(|plan| &plan.sizes);
    all.min_by_key(|sizes| sizes.values().map(|size| size.abs_diff(FIRST_SIZE)).sum::<usize>()).cloned()
}
