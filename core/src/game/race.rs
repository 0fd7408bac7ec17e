//! Solves a propositional game, unless an easier one settles it first.
//!
//! The system wins if it wins with a word of one letter, or one disjunct alone. The environment wins if it wins one
//! conjunct alone. In each case the easier game's strategy wins the whole. All take turns, with growing allowances.

use super::arena::Arena;
use super::fixpoint::Fixpoint;
use crate::Player;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_SUBGAMES, SUBGAME_PATIENCE};
use crate::dfa::{Diagrams, Machine, Specification};
use crate::logic::{Expr, Has, Op, OrderedSet, Store, SymbolId, Temporal};
use crate::model::Game;

pub struct Won {
    pub winner: Player,
    pub fixpoint: Fixpoint,
    /// The conjunct or disjunct that was enough.
    pub part: Option<Expr>,
}

struct Subgame {
    formula: Expr,
    /// The player whose win is a win of the whole game. For the whole game, either's is.
    decides_for: Option<Player>,
    is_a_part: bool,
    fixpoint: Option<Fixpoint>,
}

pub fn solve(store: &mut Store, game: &Game, specification: &Specification, budget: &Budget) -> Limited<Won> {
    let (mut subgames, mut patience) = (subgames(store, specification), SUBGAME_PATIENCE);
    loop {
        let mut open: Vec<Subgame> = Vec::new();
        for mut subgame in subgames {
            // The whole game comes last, and gets as much as all the others together.
            let work = match (subgame.decides_for, open.len() as u64) {
                (Some(_), _) => patience,
                (None, 0) => u64::MAX,
                (None, rivals) => patience.saturating_mul(rivals),
            };
            match (subgame.advance(store, game, specification, budget, work), subgame.decides_for) {
                (Ok((winner, fixpoint)), wanted) if wanted.is_none_or(|wanted| wanted == winner) => {
                    return Ok(Won { winner, fixpoint, part: subgame.is_a_part.then_some(subgame.formula) });
                }
                (Err(stop), _) if Diagrams::is_out_of_work(&stop) => open.push(subgame),
                (Ok(_), _) | (Err(Stop::TooLarge(_)), Some(_)) => {}
                (Err(stop), _) => return Err(stop),
            }
        }
        (subgames, patience) = (open, patience.saturating_mul(4));
    }
}

impl Subgame {
    fn advance(
        &mut self,
        store: &mut Store,
        game: &Game,
        specification: &Specification,
        budget: &Budget,
        work: u64,
    ) -> Limited<(Player, Fixpoint)> {
        budget.check_time()?;
        let mut fixpoint = match self.fixpoint.take() {
            Some(fixpoint) => fixpoint,
            None => {
                let machine = Machine::new(store, &specification.with_formula(self.formula), budget, work)?;
                Fixpoint::new(Arena::new(store, game, machine)?, game.is_infinite)
            }
        };
        fixpoint.arena.machine.diagrams.allow_work(work);
        let winner = fixpoint.winner();
        fixpoint.arena.machine.diagrams.allow_work(u64::MAX);
        match winner {
            Ok(winner) => Ok((winner, fixpoint)),
            Err(stop) => {
                self.fixpoint = Some(fixpoint);
                Err(stop)
            }
        }
    }
}

fn subgames(store: &mut Store, specification: &Specification) -> Vec<Subgame> {
    let (whole, mut subgames) = (specification.formula, Vec::new());
    let mut add =
        |formula, decides_for, is_a_part| subgames.push(Subgame { formula, decides_for, is_a_part, fixpoint: None });
    if specification.parts.is_empty() && store.has(whole, Has::TEMPORAL) {
        add(on_one_letter(store, whole), Some(Player::System), false);
    }
    let (parts, player) = match store.parts(whole) {
        (Op::And, _) => (conjuncts_and_their_groups(store, whole), Player::Environment),
        (Op::Or, _) => (store.operands(Op::Or, whole), Player::System),
        (Op::Implies, sides) => (vec![store.not(sides[0]), sides[1]], Player::System),
        _ => (Vec::new(), Player::System),
    };
    // A part that is most of the whole would only double the work.
    let size = |formula| store.nodes_under(&[formula]).len();
    let limit = 2 * size(whole) / 3;
    for part in parts.into_iter().take(MAX_SUBGAMES).filter(|&part| size(part) <= limit) {
        add(part, Some(player), true);
    }
    add(whole, None, false);
    subgames
}

/// The conjuncts, and then the sets of them that share no symbol with the rest.
fn conjuncts_and_their_groups(store: &mut Store, formula: Expr) -> Vec<Expr> {
    let conjuncts = store.conjuncts(formula);
    let mut groups: Vec<(OrderedSet<SymbolId>, Vec<Expr>)> = Vec::new();
    if conjuncts.len() <= MAX_SUBGAMES * MAX_SUBGAMES {
        for &conjunct in &conjuncts {
            let (mut symbols, mut members) = (store.symbols(&[conjunct]), Vec::new());
            let related: Vec<_> = groups.extract_if(.., |(theirs, _)| !theirs.is_disjoint(&symbols)).collect();
            for (their_symbols, theirs) in related {
                symbols.extend(their_symbols);
                members.extend(theirs);
            }
            members.push(conjunct);
            groups.push((symbols, members));
        }
    }
    let mut parts: OrderedSet<Expr> = conjuncts.into_iter().take(MAX_SUBGAMES.saturating_sub(groups.len())).collect();
    parts.extend(groups.into_iter().map(|(_, members)| store.and(members)));
    parts.into_iter().collect()
}

/// What `formula` says of a word with one letter.
fn on_one_letter(store: &mut Store, formula: Expr) -> Expr {
    store.rewrite(
        formula,
        |store, expr| store.has(expr, Has::TEMPORAL),
        |store, expr, args| match store.op(expr) {
            Op::Temporal(op) if op.is_step() => Expr::truth(op.is_weak()),
            Op::Temporal(Temporal::WeakUntil) => store.or(args.iter().copied()),
            Op::Temporal(Temporal::StrongRelease) => store.and(args.iter().copied()),
            Op::Temporal(_) => args[args.len() - 1],
            op => store.make(op, args),
        },
    )
}
