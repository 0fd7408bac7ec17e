//! A short log to try a formula on: a table of its own events, with a violation if chance finds one.

use super::plan::{Bounds, Plan};
use super::value::Value;
use super::{Monitor, MonitorOptions};
use crate::logic::{Arith, OrderedMap, OrderedSet, Sort, SymbolId};
use crate::{Diagnostic, Document, Subject};
use fastrand::Rng;
use std::collections::BTreeSet;

const TRIALS: usize = 300;
const ROWS: usize = 12;
const CASES: usize = 3;
/// Of a formula with more symbols, the others get no event and no column.
const MAX_SYMBOLS: usize = 40;

type Row = OrderedMap<String, String>;

struct Sampler<'a> {
    document: &'a Document,
    plan: &'a Plan,
    events: Vec<SymbolId>,
    /// The constants that have a column, and those that stand for their own names.
    signals: Vec<SymbolId>,
    literals: Vec<SymbolId>,
    /// Seeded, so that a formula always gets the same log.
    random: Rng,
}

impl Document {
    /// # Errors
    /// As for [`Document::monitor`].
    #[doc(hidden)]
    pub fn sample_log(&self, subject: &Subject) -> Result<String, Diagnostic> {
        let monitor = || self.monitor(subject, &MonitorOptions::default());
        let blank = monitor()?;
        let (mut sampler, mut best) = (Sampler::new(self, &blank), (usize::MAX, String::new()));
        // Each trial plans the formula anew.
        for _ in 0..(TRIALS * 200 / blank.cases.whole.run.plan.code.len().max(200)).max(1) {
            let (log, mut monitor, mut steps) = (sampler.log(), monitor()?, Vec::new());
            let report = &mut |violation: super::Violation| steps.push(violation.step);
            let is_read = monitor.feed(log.as_bytes(), report).and_then(|()| monitor.finish(report)).is_ok();
            // One violation, and not at the very start, shows best what the formula asks.
            let flaws = match steps[..] {
                _ if !is_read => 10 * ROWS,
                [] => 2 * ROWS,
                [first, ..] => 2 * (steps.len() - 1) + usize::from(first == 0) + monitor.cases.totals.cut_short,
            };
            best = best.min((flaws, log));
            if best.0 == 0 {
                break;
            }
        }
        Ok(best.1)
    }
}

impl<'a> Sampler<'a> {
    fn new(document: &'a Document, monitor: &'a Monitor) -> Self {
        let (run, store) = (&monitor.cases.whole.run, &document.store);
        let (mut events, mut signals, mut literals) = (Vec::new(), Vec::new(), Vec::new());
        for id in run.plan.store.symbols(&[run.plan.formula]).into_iter().take(MAX_SYMBOLS) {
            let symbol = store.symbol(id);
            if symbol.is_predicate() {
                events.push(id);
            } else if store.is_open(symbol.result) && (symbol.rigid || document.infers) {
                literals.push(id);
            } else if symbol.args.is_empty() && store.clock != Some(id) && !run.fixed.contains_key(&id) {
                signals.push(id);
            }
        }
        Sampler { document, plan: &run.plan, events, signals, literals, random: Rng::with_seed(0) }
    }

    fn log(&mut self) -> String {
        let has_values = self.events.iter().any(|&id| !self.plan.store.symbol(id).args.is_empty());
        // Without values that tell them apart, several short runs show more than a long one.
        let has_cases = self.plan.has_future() && !has_values;
        let (mut rows, mut time, mut rigid) = (Vec::new(), Value::Small(0), Row::default());
        for index in 0..ROWS {
            let mut row = Row::default();
            row.extend(has_cases.then(|| ("case".into(), format!("c{}", 1 + index * CASES / ROWS))));
            row.extend(self.plan.store.clock.map(|_| ("time".into(), time.to_string())));
            time = time.apply(Arith::Add, &self.gap());
            self.add_event(&mut row);
            for id in self.signals.clone() {
                let symbol = self.document.store.symbol(id);
                let (name, value) = (symbol.name.to_string(), self.value(symbol.result));
                let value = if symbol.rigid { rigid.entry(name.clone()).or_insert(value).clone() } else { value };
                row.insert(name, value);
            }
            rows.push(row);
        }
        as_csv(&rows)
    }

    fn add_event(&mut self, row: &mut Row) {
        let Some(&id) = self.random.choice(&self.events) else { return };
        let (symbol, names) = (self.document.store.symbol(id), self.document.parameter_names.get(&id));
        row.insert("event".into(), symbol.name.to_string());
        for (place, &sort) in symbol.args.iter().enumerate() {
            let column = names.map_or(format!("value{}", place + 1), |names| names[place].to_string());
            let value = self.value(sort);
            row.entry(column).or_insert(value);
        }
    }

    /// The time until the next step: a part of some bound.
    fn gap(&mut self) -> Value {
        let bounds = self.plan.slots.iter().flat_map(|slot| &slot.bounds).flat_map(Bounds::distances);
        let distances: Vec<&Value> = bounds.filter(|&distance| *distance > Value::Small(0)).collect();
        let distance = self.random.choice(distances).unwrap_or(&Value::Small(1));
        let part = distance.apply(Arith::Ratio, &Value::Small(self.random.i64(2..8)));
        part.apply(Arith::Floor, &part).plus(1)
    }

    fn value(&mut self, sort: Sort) -> String {
        let store = &self.plan.store;
        let values: Vec<String> = if store.is_enumerated(sort) {
            store.elements(sort).iter().map(ToString::to_string).collect()
        } else if sort.is_number() {
            let numerals = store.nodes_under(&[self.plan.formula]).into_iter().filter_map(|node| store.as_number(node));
            let near = numerals.map(|it| Value::number(it.floor())).flat_map(|it| [it.plus(-1), it.plus(1), it]);
            near.chain((1..4).map(Value::Small)).collect::<BTreeSet<_>>().iter().map(ToString::to_string).collect()
        } else {
            let own = self.literals.iter().map(|&id| store.symbol(id)).filter(|symbol| symbol.result == sort);
            own.map(|symbol| symbol.name.to_string()).chain(["a".into(), "b".into()]).collect()
        };
        self.random.choice(values).unwrap_or_default()
    }
}

fn as_csv(rows: &[Row]) -> String {
    let columns: OrderedSet<&String> = rows.iter().flat_map(Row::keys).collect();
    let cell = |text: &str| {
        let is_plain = text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        if is_plain { text.into() } else { format!("\"{}\"", text.replace('"', "\"\"")) }
    };
    let line = |cells: Vec<String>| cells.join(",") + "\n";
    let of_row =
        |row: &Row| line(columns.iter().map(|&name| row.get(name).map_or(String::new(), |it| cell(it))).collect());
    line(columns.iter().map(|name| cell(name)).collect()) + &rows.iter().map(of_row).collect::<String>()
}
