//! What a structure says, sorted by where a graph shows it: beside it, in a node, or on an arrow.

use super::{Signature, SymbolInfo, excerpt};
use crate::{Valuation, ValueRecord};

const MAX_TEXT: usize = 40;

/// An element, as its sort's place in the signature and its name.
pub(super) type Element = (usize, String);

#[derive(Clone, PartialEq)]
pub(super) enum Site {
    Beside,
    Node(Element),
    Arrow(Element, Element),
}

#[derive(Clone, PartialEq)]
pub(super) struct Fact {
    pub symbol: String,
    pub site: Site,
    pub text: String,
}

/// The facts of those `symbols` that `values` gives.
pub(super) fn facts(signature: &Signature, symbols: &[SymbolInfo], values: &Valuation) -> Vec<Fact> {
    let mut facts = Vec::new();
    for symbol in symbols {
        match values.get(&symbol.name) {
            Some(ValueRecord::Truth(true)) => facts.push(fact(signature, symbol, &[])),
            Some(ValueRecord::Value(value)) => facts.push(fact(signature, symbol, std::slice::from_ref(value))),
            Some(ValueRecord::Rows(rows)) => facts.extend(rows.iter().map(|row| fact(signature, symbol, row))),
            Some(ValueRecord::Definition { params, body }) => {
                facts.push(beside(&symbol.name, &format!("{}({}) := {body}", symbol.name, params.join(", "))));
            }
            Some(ValueRecord::Truth(false)) | None => {}
        }
    }
    facts
}

pub(super) fn beside(symbol: &str, text: &str) -> Fact {
    Fact { symbol: symbol.into(), site: Site::Beside, text: excerpt(text, 3 * MAX_TEXT) }
}

/// The first and the last element of a row place it. Numbers are only ever text, and so is a result that is
/// enumerated or, like an identifier, belongs to its argument for good.
fn fact(signature: &Signature, symbol: &SymbolInfo, row: &[String]) -> Fact {
    let sorts = symbol.args.iter().chain(&symbol.result);
    let mut elements = Vec::new();
    for (column, (sort, name)) in sorts.zip(row).enumerate() {
        let Some(sort) = signature.sorts.iter().position(|own| own.name == *sort) else { continue };
        let is_attribute = symbol.rigid && symbol.args.len() == 1 && symbol.result.as_ref() != symbol.args.first();
        if column < symbol.args.len() || (signature.sorts[sort].elements.is_empty() && !is_attribute) {
            elements.push((column, (sort, name.clone())));
        }
    }
    let (site, ends) = match &elements[..] {
        [] => (Site::Beside, Vec::new()),
        [(column, only)] => (Site::Node(only.clone()), vec![*column]),
        [(first, from), .., (last, to)] => (Site::Arrow(from.clone(), to.clone()), vec![*first, *last]),
    };
    let mut text = symbol.name.clone();
    let args = &row[..symbol.args.len().min(row.len())];
    if (0..args.len()).any(|column| !ends.contains(&column)) {
        let shown = args.iter().enumerate().map(|(column, arg)| if ends.contains(&column) { "·" } else { arg });
        text += &format!("({})", shown.collect::<Vec<_>>().join(", "));
    }
    if let Some(result) = row.get(args.len())
        && !ends.contains(&args.len())
    {
        text += &format!(" = {result}");
    }
    Fact { symbol: symbol.name.clone(), site, text: excerpt(&text, MAX_TEXT) }
}

/// The elements from first to last, if the `arrows` of one symbol put them in a line, as `<` or `≤` would.
pub(super) fn chain(arrows: &[&Fact]) -> Option<Vec<String>> {
    let mut pairs = Vec::new();
    for fact in arrows {
        match &fact.site {
            Site::Arrow(from, to) if fact.text == fact.symbol => pairs.extend((from != to).then_some((from, to))),
            _ => return None,
        }
    }
    let mut line: Vec<&Element> = Vec::new();
    for element in pairs.iter().flat_map(|&(from, to)| [from, to]) {
        if !line.contains(&element) {
            let earlier = line.iter().filter(|&&other| pairs.contains(&(other, element))).count();
            line.insert(earlier, element);
        }
    }
    let rank = |element| line.iter().position(|&own| own == element);
    let is_total = pairs.len() * 2 == line.len() * line.len().saturating_sub(1);
    // A single arrow is no order.
    let is_line =
        line.len() > 1 && arrows.len() > 2 && is_total && pairs.iter().all(|&(from, to)| rank(from) < rank(to));
    is_line.then(|| line.iter().map(|(_, name)| name.clone()).collect())
}
