//! Words with their values as text, as reports hold them.

use crate::logic::{Args, Expr, Map, Names, Op, Printer, Sort, Store, SymbolId, number, quote_name};
use crate::model::{Structure, Word};
use crate::{Valuation, ValueRecord};
use std::cmp::Ordering;

/// Arguments and the value there.
type Row<'a> = (&'a [Expr], Expr);

pub struct Recorder {
    /// The names of the elements of each open sort.
    pub names: Map<Sort, Vec<String>>,
}

impl Recorder {
    pub fn valuation(&self, store: &mut Store, symbols: &[SymbolId], word: &Word, step: usize) -> Valuation {
        let (mut valuation, mut namesakes) = (Valuation::with_capacity(symbols.len()), Names::default());
        // By whether they are rigid.
        let mut tables = [None, None];
        for &symbol in symbols {
            let structure = word.at(store, symbol, step);
            let tables = tables[usize::from(store.symbol(symbol).rigid)].get_or_insert_with(|| tables_of(structure));
            let rows = tables.remove(&symbol).unwrap_or_default();
            let Some(meaning) = self.meaning(store, symbol, structure, rows) else { continue };
            let mut name = store.symbol(symbol).name.clone();
            // The operands of a product may use the same name for their states.
            while valuation.contains_key(&*name) {
                name = namesakes.fresh(&store.symbol(symbol).name);
            }
            valuation.insert(name.to_string(), meaning);
        }
        valuation
    }

    pub fn value(&self, store: &Store, value: Expr) -> String {
        match (store.op(value), store.as_number(value)) {
            (Op::Element(sort, index), _) if store.is_enumerated(sort) => {
                store.elements(sort)[index as usize].to_string()
            }
            (Op::Element(sort, index), _) => {
                self.names.get(&sort).and_then(|names| names.get(index as usize)).cloned().unwrap_or_default()
            }
            (_, Some(number)) => number.to_string(),
            _ => store.print(value),
        }
    }

    /// The facts that a recorded value stands for, each with its arguments. `None` for a definition.
    pub fn facts(&self, store: &mut Store, symbol: SymbolId, value: &ValueRecord) -> Option<Vec<(Args, Expr)>> {
        let symbol = store.symbol(symbol).clone();
        let mut fact = |row: &[String]| {
            let args = symbol.args.iter().zip(row).map(|(&sort, text)| self.read(store, sort, text));
            let args = args.collect::<Option<Args>>()?;
            let result = if symbol.is_predicate() { Expr::TRUE } else { self.read(store, symbol.result, row.last()?)? };
            Some((args, result))
        };
        match value {
            ValueRecord::Truth(false) => Some(Vec::new()),
            ValueRecord::Truth(true) => Some(vec![fact(&[])?]),
            ValueRecord::Value(value) => Some(vec![fact(std::slice::from_ref(value))?]),
            ValueRecord::Rows(rows) => rows.iter().map(|row| fact(row)).collect(),
            ValueRecord::Definition { .. } => None,
        }
    }

    /// The inverse of [`Recorder::value`].
    fn read(&self, store: &mut Store, sort: Sort, text: &str) -> Option<Expr> {
        if sort.is_number() {
            return Some(store.number(number::parse_fraction(text)?));
        }
        let index = match self.names.get(&sort) {
            Some(names) if !store.is_enumerated(sort) => names.iter().position(|name| name == text),
            _ => store.elements(sort).iter().position(|name| **name == *text),
        };
        Some(store.element(sort, index?))
    }

    fn meaning(
        &self,
        store: &mut Store,
        symbol: SymbolId,
        structure: &Structure,
        mut rows: Vec<Row>,
    ) -> Option<ValueRecord> {
        let is_predicate = store.symbol(symbol).is_predicate();
        if let Some(definition) = structure.definitions.get(&symbol) {
            let params: Args = definition.params.iter().map(|&var| store.var(var)).collect();
            let body = structure.apply(store, symbol, &params, |_| definition.body);
            let body = store.without_negated_comparisons(body);
            let printer = Printer { domains: Some(&self.names), ..Printer::new(store) };
            let renamed = printer.variable_names(body);
            let name = |var| renamed.get(var).cloned().unwrap_or_else(|| quote_name(store.var_name(*var)).into_owned());
            return Some(ValueRecord::Definition {
                params: definition.params.iter().map(name).collect(),
                body: printer.print(body),
            });
        }
        if store.symbol(symbol).args.is_empty() {
            let value = structure.fact(symbol, &[]);
            let truth = is_predicate.then_some(ValueRecord::Truth(value == Some(Expr::TRUE)));
            return truth.or_else(|| Some(ValueRecord::Value(self.value(store, value?))));
        }

        rows.sort_by(|(a, _), (b, _)| {
            a.iter().zip(*b).map(|(&a, &b)| order(store, a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        let cells = |(args, value): &Row| {
            args.iter().chain((!is_predicate).then_some(value)).map(|&cell| self.value(store, cell)).collect()
        };
        Some(ValueRecord::Rows(rows.iter().map(cells).collect()))
    }
}

fn tables_of(structure: &Structure) -> Map<SymbolId, Vec<Row<'_>>> {
    let mut tables = Map::<_, Vec<Row>>::default();
    for ((symbol, args), &value) in &structure.facts {
        if !args.is_empty() && value != Expr::FALSE {
            tables.entry(*symbol).or_default().push((args, value));
        }
    }
    tables
}

fn order(store: &Store, left: Expr, right: Expr) -> Ordering {
    match (store.op(left), store.op(right)) {
        (Op::Element(_, a), Op::Element(_, b)) => a.cmp(&b),
        _ => store.as_number(left).zip(store.as_number(right)).map_or(Ordering::Equal, |(a, b)| number::compare(a, b)),
    }
}
