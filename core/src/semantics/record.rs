//! Words as text: the JSON record and the `word` block.

use super::{Structure, Word};
use crate::logic::{Args, Expr, Map, Op, Printer, Set, Sort, Store, SymbolId, quote_name};
use crate::{Document, Valuation, ValueRecord, WordRecord};
use std::cmp::Ordering;

pub struct Recorder {
    /// The names of the elements of each open sort.
    pub names: Map<Sort, Vec<String>>,
}

impl Recorder {
    /// Elements without a name get their sort's initial and a number, such as `p1`.
    pub fn new(document: &Document, word: &Word) -> Recorder {
        let store = &document.store;
        let mut names = word.names.clone();
        let symbols = (0..store.symbol_count())
            .filter_map(|index| store.symbol_at(index))
            .map(|symbol| &store.symbol(symbol).name);
        let elements = document.sorts.iter().flat_map(|&sort| store.elements(sort));
        let mut taken: Set<String> = Set::default();
        for &sort in document.sorts.iter().filter(|&&sort| store.is_open(sort) && !word.names.contains_key(&sort)) {
            if taken.is_empty() {
                taken.extend(
                    symbols.clone().chain(elements.clone()).chain(document.named.keys()).map(|name| name.to_string()),
                );
            }
            let initial = store
                .sort_name(sort)
                .chars()
                .next()
                .filter(char::is_ascii_alphabetic)
                .unwrap_or('e')
                .to_ascii_lowercase();
            let candidates = (1..).map(|number| format!("{initial}{number}")).filter(|name| taken.insert(name.clone()));
            names.insert(sort, candidates.take(word.size(store, sort).unwrap_or(1)).collect());
        }
        Recorder { names }
    }

    pub fn record(&self, store: &mut Store, document: &Document, word: &Word) -> WordRecord {
        let (rigid, non_rigid): (Vec<SymbolId>, Vec<SymbolId>) =
            document.symbols.iter().partition(|&&symbol| store.symbol(symbol).rigid);
        let domains = document
            .sorts
            .iter()
            .filter_map(|sort| Some((store.sort_name(*sort).to_string(), self.names.get(sort)?.clone())));
        WordRecord {
            domains: domains.collect(),
            rigid: self.valuation(store, &rigid, word, 0),
            steps: (0..word.steps.len()).map(|step| self.valuation(store, &non_rigid, word, step)).collect(),
        }
    }

    pub fn valuation(&self, store: &mut Store, symbols: &[SymbolId], word: &Word, step: usize) -> Valuation {
        let mut valuation = Valuation::with_capacity(symbols.len());
        for &symbol in symbols {
            let Some(meaning) = self.meaning(store, symbol, word.at(store, symbol, step)) else { continue };
            let mut name = store.symbol(symbol).name.to_string();
            // The operands of a product may use the same name for their states.
            while valuation.contains_key(&name) {
                name.push('_');
            }
            valuation.insert(name, meaning);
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

    fn meaning(&self, store: &mut Store, symbol: SymbolId, structure: &Structure) -> Option<ValueRecord> {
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
        let mut rows: Vec<(&[Expr], Expr)> =
            structure.rows(symbol).filter(|&(_, value)| value != Expr::FALSE).collect();
        rows.sort_by(|(a, _), (b, _)| {
            a.iter().zip(*b).map(|(&a, &b)| order(store, a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        let cells = |(args, value): &(&[Expr], Expr)| {
            args.iter().chain((!is_predicate).then_some(value)).map(|&cell| self.value(store, cell)).collect()
        };
        Some(ValueRecord::Rows(rows.iter().map(cells).collect()))
    }
}

fn order(store: &Store, left: Expr, right: Expr) -> Ordering {
    match (store.op(left), store.op(right)) {
        (Op::Element(_, a), Op::Element(_, b)) => a.cmp(&b),
        _ => store.as_number(left).cmp(&store.as_number(right)),
    }
}

impl Document {
    /// A word over this document's symbols as a `word` block called `name`.
    pub fn word_block(&self, name: &str, word: &WordRecord) -> String {
        let functions =
            self.symbols.iter().map(|&symbol| self.store.symbol(symbol)).filter(|symbol| !symbol.is_predicate());
        let functions: Set<&str> = functions.map(|symbol| &*symbol.name).collect();
        let line = |keyword: &str, valuation: &Valuation| {
            let facts: Vec<String> =
                valuation.iter().flat_map(|(name, value)| facts(name, value, functions.contains(&**name))).collect();
            format!("  {keyword}{}{}\n", if facts.is_empty() { "" } else { " " }, facts.join(", "))
        };
        let mut text = format!("word {} {{\n", quote_name(name));
        for (sort, elements) in &word.domains {
            text += &format!("  domain {} = {{{}}}\n", quote_name(sort), literals(elements));
        }
        text.extend(Some(line("rigid", &word.rigid)).filter(|line| line.trim() != "rigid"));
        text.extend(word.steps.iter().map(|step| line("step", step)));
        text + "}\n"
    }
}

fn facts(name: &str, value: &ValueRecord, is_function: bool) -> Vec<String> {
    let name = quote_name(name);
    let row = |cells: &Vec<String>| match cells.split_last() {
        Some((result, args)) if is_function => {
            format!("{name}({}) = {}", literals(args), literals(std::slice::from_ref(result)))
        }
        _ => format!("{name}({})", literals(cells)),
    };
    match value {
        ValueRecord::Truth(truth) => truth.then(|| name.to_string()).into_iter().collect(),
        ValueRecord::Value(value) => vec![format!("{name} = {}", literals(std::slice::from_ref(value)))],
        ValueRecord::Rows(rows) => rows.iter().map(row).collect(),
        ValueRecord::Definition { params, body } => vec![format!("{name}({}) := {body}", params.join(", "))],
    }
}

fn literals(values: &[String]) -> String {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |text: &str| text.strip_prefix('-').unwrap_or(text).splitn(2, '/').all(is_digits);
    let spelled: Vec<_> =
        values.iter().map(|value| if is_number(value) { value.into() } else { quote_name(value) }).collect();
    spelled.join(", ")
}
