//! Words whose relations and functions over numbers tell only a few values apart.
//!
//! There are some rigid numbers, which the search chooses, and every symbol treats all other numbers alike. A symbol then is a
//! finite table, and a quantified variable that is only compared for equality has finitely many cases. So a workflow
//! over a database unrolls without quantifiers, as in finite model finding for SMT (Reynolds and others, 2013). Every
//! word of the restricted automaton gives one of the problem's.

use super::{PartialSearch, UNROLLING};
use crate::budget::{Budget, Limited, Stop};
use crate::config::{ENGINE_PATIENCE, MAX_GROUND_BYTES, MAX_NAMED_VALUES, MAX_TABLE_ROWS};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::numbers::SIMULATION;
use crate::engine::turns::{Share, neediest};
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Args, Expr, Has, Map, Moment, Op, OrderedMap, Sort, Store, Symbol, SymbolId};
use crate::model::{Automaton, Definition, Word};
use crate::rewrite::{eliminate_by_equalities, nnf};

pub const FEW_VALUES: Description = Description {
    name: "few-values",
    summary: "BMC and random runs for relations over numbers that tell only a few values apart",
    concludes: Concludes::Words,
    schedule: |profile| {
        (profile.has_tables_over_numbers && profile.has_quantifiers).then_some(Standing::Helps.with_weight(6.0))
    },
    start: |_| Ok(Box::new(FewValues::new())),
    traits: &[Trait::StartsLate],
};

struct FewValues {
    sizes: Vec<Size>,
}

struct Size {
    values: usize,
    method: &'static Description,
    share: Share,
    running: Option<(Tables, PartialSearch)>,
}

impl FewValues {
    fn new() -> FewValues {
        // Each further value makes a step several times as large.
        let share = |values: usize| Share::new(0.25f64.powi(values as i32 - 1), f64::INFINITY);
        let searches = |values: usize| {
            let delay = (values - 1) as f64 * ENGINE_PATIENCE;
            [&UNROLLING, &SIMULATION].map(|method| Size {
                values,
                method,
                share: share(values).after(delay),
                running: None,
            })
        };
        FewValues { sizes: (1..=MAX_NAMED_VALUES).flat_map(searches).collect() }
    }
}

/// The symbols that take numbers, as tables.
#[derive(Default)]
struct Tables {
    /// By sort. They are different.
    values: OrderedMap<Sort, Vec<Expr>>,
    /// A symbol for each row, which takes the other arguments. The last case of each argument is any other number.
    rows: OrderedMap<SymbolId, Vec<SymbolId>>,
}

impl Tables {
    fn new(store: &mut Store, automaton: &Automaton, count: usize) -> Limited<Tables> {
        let mut tables = Tables::default();
        for id in store.symbols(&automaton.conditions()) {
            let symbol = store.symbol(id).clone();
            let (numbers, args): (Vec<Sort>, Vec<Sort>) = symbol.args.iter().partition(|sort| sort.is_number());
            let rows = (count + 1).saturating_pow(numbers.len() as u32);
            if rows > MAX_TABLE_ROWS {
                return Err(Stop::TooLarge("the tables"));
            }
            for &sort in &numbers {
                let values = || (0..count).map(|_| new_constant(store, sort, true)).collect();
                tables.values.entry(sort).or_insert_with(values);
            }
            if !numbers.is_empty() {
                let row = Symbol::new(&symbol.name, args, symbol.result, symbol.rigid);
                tables.rows.insert(id, (0..rows).map(|_| store.add_symbol(row.clone())).collect());
            }
        }
        Ok(tables)
    }

    /// The entry for `args` among `entries`, which has one for each row. `values` stand for the named values.
    fn look_up(
        &self,
        store: &mut Store,
        symbol: SymbolId,
        args: &[Expr],
        mut entries: Vec<Expr>,
        named: impl Fn(Expr) -> Expr,
    ) -> Expr {
        for (&arg, sort) in args.iter().zip(store.symbol(symbol).args.clone()) {
            let Some(values) = self.values.get(&sort) else { continue };
            let tests: Vec<Expr> = values.iter().map(|&value| store.equal(arg, named(value))).collect();
            let choose = |cases: &[Expr]| {
                let by_value = tests.iter().zip(cases).rev();
                by_value.fold(cases[tests.len()], |rest, (&test, &case)| store.choose(test, case, rest))
            };
            entries = entries.chunks(tests.len() + 1).map(choose).collect();
        }
        entries[0]
    }

    fn other_args(store: &Store, symbol: SymbolId, args: &[Expr]) -> Args {
        args.iter().zip(&store.symbol(symbol).args).filter(|(_, sort)| !sort.is_number()).map(|(&arg, _)| arg).collect()
    }

    fn restrict(&self, store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
        let budget = budget.with_weight(store.weight() + MAX_GROUND_BYTES);
        let mut equalities = Vec::new();
        for values in self.values.values() {
            for (index, &value) in values.iter().enumerate() {
                equalities.extend(values[..index].iter().map(|&other| store.equal(other, value)));
            }
        }
        let mut tabulate = |condition: Expr, is_trans: bool| {
            let condition = with_witnesses(store, condition, &self.values, !is_trans, &budget)?;
            let tabulated = store.replace_apps(condition, |store, slot, args| {
                let others = Tables::other_args(store, slot.symbol, args);
                let entries =
                    self.rows.get(&slot.symbol)?.iter().map(|&row| store.app(row, slot.moment, &others)).collect();
                Some(self.look_up(store, slot.symbol, args, entries, |value| value))
            });
            let ground = eliminate_by_equalities(store, tabulated, &budget)?;
            let ground = store.replace(ground, |_, atom| equalities.contains(&atom).then_some(Expr::FALSE));
            Ok::<_, Stop>(nnf(store, ground))
        };
        let (init, trans) = (tabulate(automaton.init, false)?, tabulate(automaton.trans, true)?);
        let accept = tabulate(automaton.accept, false)?;
        let differences: Vec<Expr> = equalities.iter().map(|&equality| store.not(equality)).collect();
        let state = automaton.state.iter().flat_map(|id| self.rows.get(id).cloned().unwrap_or(vec![*id])).collect();
        Ok(Automaton { state, init: store.and(differences.into_iter().chain([init])), trans, accept })
    }

    /// Defines each symbol by its rows.
    fn decode(&self, store: &mut Store, mut word: Word) -> Word {
        let values: Vec<Expr> = self.values.values().flatten().copied().collect();
        let constants: Vec<SymbolId> = store.symbols(&values).into_iter().collect();
        word.fill_in(store, &constants);
        let named: Map<Expr, Expr> = values
            .iter()
            .zip(&constants)
            .filter_map(|(&value, &id)| Some((value, word.rigid.fact(id, &[])?)))
            .collect();
        for (&symbol, rows) in &self.rows {
            word.fill_in(store, rows);
            let params = store.parameters(symbol);
            let args: Args = params.iter().map(|&param| store.var(param)).collect();
            let (others, result) = (Tables::other_args(store, symbol, &args), store.symbol(symbol).result);
            for step in 0..if store.symbol(symbol).rigid { 1 } else { word.steps.len() } {
                let structure = word.holder(store.slot(symbol, Moment::At(step as u32)));
                let entry = |&row: &SymbolId| structure.apply(store, row, &others, |store| store.default_value(result));
                let entries = rows.iter().map(entry).collect();
                let body = self.look_up(store, symbol, &args, entries, |value| named[&value]);
                structure.definitions.insert(symbol, Definition { params: params.clone(), body });
            }
        }
        word
    }
}

fn new_constant(store: &mut Store, sort: Sort, rigid: bool) -> Expr {
    let symbol = store.add_symbol(Symbol::new("some value", Vec::new(), sort, rigid));
    store.nullary(symbol.now())
}

/// `condition` with a constant for each existential that is under no universal. Where there is just one named
/// value it serves for all, which leaves next to no arithmetic.
fn with_witnesses(
    store: &mut Store,
    mut condition: Expr,
    values: &OrderedMap<Sort, Vec<Expr>>,
    rigid: bool,
    budget: &Budget,
) -> Limited<Expr> {
    loop {
        let mut opened = Map::default();
        for leaf in store
            .skeleton_leaves(condition)
            .into_iter()
            .filter(|&it| store.has(it, Has::QUANTIFIER))
            .collect::<Vec<_>>()
        {
            budget.check(store)?;
            if let Op::Exists(var) = store.op(leaf) {
                let witness = match values.get(&store.var_sort(var)).map(Vec::as_slice) {
                    Some(&[only]) => only,
                    _ => new_constant(store, store.var_sort(var), rigid),
                };
                opened.insert(leaf, store.substitute(store.arg(leaf, 0), var, witness));
            }
        }
        if opened.is_empty() {
            return Ok(condition);
        }
        condition = store.replace(condition, |_, part| opened.get(&part).copied());
    }
}

impl Engine for FewValues {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let Some(index) = neediest(self.sizes.iter().map(|size| &size.share).enumerate()) else {
            return Err(Stop::GaveUp("no word tells only a few numbers apart".into()));
        };
        let Size { values, method, share, running } = &mut self.sizes[index];
        let result = share.take_turn(context.budget, |_| {
            let (tables, search) = match running {
                Some(running) => running,
                None => {
                    let tables = Tables::new(context.store, context.automaton, *values)?;
                    let automaton = tables.restrict(context.store, context.automaton, context.budget)?;
                    running.insert((tables, PartialSearch::new(method, automaton)))
                }
            };
            Ok(search.advance(context)?.map(|word| tables.decode(context.store, word)))
        });
        match result {
            Err(Stop::GaveUp(_) | Stop::TooLarge(_)) => drop(self.sizes.remove(index)),
            Ok(Some(word)) => return Ok(Progress::Found(word)),
            other => drop(other?),
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        "tables over a few values"
    }
}
