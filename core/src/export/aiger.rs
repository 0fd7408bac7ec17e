//! A strategy as a circuit in ASCII AIGER: its opponent's signals in, its own out, and its location in binary latches.

use super::circuit::Circuit;
use super::listed::Listing;
use crate::Player;
use crate::budget::{Limited, Stop};
use crate::dfa::{Diagram, Diagrams, diagram_of};
use crate::logic::{Expr, Has, Map, Moment, Names, OrderedMap, Printer, Store, SymbolId};
use crate::model::{Sizes, Word, tuples};
use crate::rewrite::Grounder;
use crate::text::one_line;
use smallvec::SmallVec;

pub fn write(Listing { document, store, play, budget, .. }: &mut Listing) -> Limited<String> {
    let refusal = |reason: &str| Err(Stop::GaveUp(reason.into()));
    let Some((game, strategy)) = play else {
        return refusal("only a strategy is a circuit; ask for one with `--strategy`");
    };
    let plan = match &strategy.plans[..] {
        [only] if only.domains.is_none() => only,
        _ => return refusal("a circuit has a fixed number of signals; give each sort a `scope`"),
    };
    let (sizes, mut grounder) = (&plan.sizes[0], Grounder::new(plan.sizes[0].clone()));
    let rows: Vec<Expr> = document.symbols.iter().flat_map(|&symbol| rows(store, symbol, sizes)).collect();
    let mut ground =
        |formulas: &[Expr]| formulas.iter().map(|&it| grounder.formula(store, it, budget)).collect::<Limited<Vec<_>>>();
    let guards = ground(&Vec::from_iter(plan.transitions.iter().map(|transition| transition.guard)))?;
    let (order, rows, axioms) = (ground(&plan.atoms)?, ground(&rows)?, ground(&[game.axioms])?[0]);
    if guards.iter().chain([&axioms]).any(|&formula| store.has(formula, Has::TERM)) || !plan.memory.registers.is_empty()
    {
        return refusal("a circuit has no numbers; write the strategy as `foltl` or `json`");
    }
    let signals = store.symbols(&rows);
    let (outputs, inputs): (Vec<SymbolId>, Vec<SymbolId>) =
        signals.iter().partition(|&&it| game.owner(store, it) == strategy.player);
    if outputs.iter().any(|&symbol| store.symbol(symbol).rigid) {
        return refusal("a circuit would have to hold its rigid outputs; write the strategy as `foltl` or `hoa`");
    }
    let (mut diagrams, mut letter, mut known) = (Diagrams::new(budget), OrderedMap::default(), Map::default());
    for symbol in store.symbols(&[order, rows.clone()].concat()) {
        letter.insert(store.nullary(symbol.now()), diagrams.variable(0)?);
    }
    let values = grounder.value_rules(store, &rows, |_| true);
    let rules = store.and([axioms, values]);
    let [own, other] =
        [&outputs, &inputs].map(|it| Vec::from_iter(it.iter().map(|symbol| letter[&store.nullary(symbol.now())])));
    let mut diagram =
        |diagrams: &mut Diagrams, formula| diagram_of(store, diagrams, formula, |atom| letter[&atom], &mut known);
    let legal = diagram(&mut diagrams, rules)?;
    let mut edges = vec![Vec::new(); plan.settled.len()];
    for (transition, &guard) in plan.transitions.iter().zip(&guards) {
        edges[transition.from].push((diagram(&mut diagrams, guard)?, transition.to));
    }

    let width = plan.settled.len().next_power_of_two().trailing_zeros() as usize;
    let mut circuit = Circuit::new(&other, width);
    let (own_set, other_set) = (diagrams.set(own.iter().copied()), diagrams.set(other.iter().copied()));
    let (mut results, mut nexts, mut ends) = (vec![0; own.len()], vec![0; width], 0);
    for (location, edges) in edges.iter().enumerate() {
        let is_here = circuit.is_at(location);
        let allowed = diagrams.any(edges.iter().map(|&(guard, _)| guard))?;
        let mut moves = diagrams.and(legal, allowed)?;
        if strategy.player == game.first {
            moves = diagrams.exists(&other_set, moves)?;
        }
        for (result, &variable) in results.iter_mut().zip(&own).filter(|_| !edges.is_empty()) {
            let is_set = diagrams.literal(variable);
            let must_be_set = !diagrams.exists_both(&own_set, moves, !is_set)?;
            let choice = diagrams.iff(is_set, must_be_set)?;
            moves = diagrams.and(moves, choice)?;
            let value = circuit.function(&diagrams, must_be_set)?;
            *result = circuit.add_case(*result, is_here, value);
        }
        let stays = edges.is_empty().then_some((Diagram::TRUE, location));
        for &(guard, to) in edges.iter().chain(&stays) {
            let taken = if stays.is_some() { guard } else { diagrams.exists_both(&own_set, moves, guard)? };
            let taken = circuit.function(&diagrams, taken)?;
            for (_, next) in nexts.iter_mut().enumerate().filter(|&(bit, _)| (to >> bit) & 1 == 1) {
                *next = circuit.add_case(*next, is_here, taken);
            }
            if plan.settled[to] {
                ends = circuit.add_case(ends, is_here, taken);
            }
        }
    }
    let recorder = document.recorder(&Word { sizes: sizes.clone(), ..Word::default() });
    let name = |&symbol: &SymbolId| match store.symbol(symbol).stands_for {
        Some(meaning) => one_line(&Printer { domains: Some(&recorder.names), ..Printer::new(store) }.print(meaning)),
        None => one_line(&store.symbol(symbol).name),
    };
    let (inputs, mut outputs): (Vec<String>, Vec<String>) =
        (inputs.iter().map(name).collect(), outputs.iter().map(name).collect());
    if strategy.player == Player::System && !game.is_infinite {
        let mut names = Names::default();
        names.reserve(inputs.iter().chain(&outputs).map(|name| name.as_str().into()));
        outputs.push(names.fresh("end").to_string());
        results.push(ends);
    }
    Ok(circuit.text(&inputs, &nexts, outputs.into_iter().zip(results).collect())
        + &format!("c\nA strategy of the {}.\n", strategy.player))
}

/// The atoms that give all of a symbol's meaning, if its sorts are finite.
fn rows(store: &mut Store, symbol: SymbolId, sizes: &Sizes) -> Vec<Expr> {
    let (word, declared) = (Word { sizes: sizes.clone(), ..Word::default() }, store.symbol(symbol).clone());
    let sorts = declared.sorts().take(declared.args.len() + usize::from(!declared.is_predicate()));
    let Some(domains) = sorts.map(|sort| word.domain(store, sort)).collect::<Option<Vec<_>>>() else {
        return Vec::new();
    };
    let row = |cells: SmallVec<[Expr; 4]>| {
        let applied = store.app(symbol, Moment::Now, &cells[..declared.args.len()]);
        cells.get(declared.args.len()).map_or(applied, |&value| store.equal(applied, value))
    };
    tuples(&domains).map(row).collect()
}
