//! How a document was read: its signature, and its formulas in mathematical notation.

use super::grouping::{Grouping, groupings};
use super::{CheckKind, Math, Style};
use crate::cause::Part;
use crate::document::Operand;
use crate::logic::{Store, SymbolId};
use crate::model::{Combinator, Language};
use crate::syntax::ast::Question;
use crate::{Document, ReadOptions, Span};
use serde::{Deserialize, Serialize};

const MAX_STATEMENTS: usize = 40;
const MAX_SYMBOLS: usize = 200;
const MAX_TEXT: usize = 1500;
/// Operands of `union` and its kin that are shown in one statement.
const MAX_OPERANDS: usize = 30;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub signature: Signature,
    /// The axioms, the named formulas and combinations, then the checks.
    pub statements: Vec<Statement>,
    pub omitted: usize,
    pub groupings: Vec<Grouping>,
    /// One for each check, however many there are.
    pub checks: Vec<CheckKind>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Signature {
    pub sorts: Vec<SortInfo>,
    pub symbols: Vec<SymbolInfo>,
    /// How many more symbols there are.
    pub omitted: usize,
    /// The names of the automaton blocks.
    pub automata: Vec<String>,
    /// The state symbols of each.
    pub states: Vec<Vec<SymbolInfo>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SortInfo {
    pub name: String,
    /// Empty unless the sort is enumerated.
    pub elements: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SymbolInfo {
    pub name: String,
    pub args: Vec<String>,
    /// `None` for a predicate.
    pub result: Option<String>,
    pub rigid: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Statement {
    /// `axiom`, a name or a question.
    pub label: String,
    /// Two for `implies`, `equiv`, `invariant` and `inductive`.
    pub operands: Vec<Math>,
    pub span: Option<Span>,
}

impl SymbolInfo {
    pub(super) fn of(store: &Store, id: SymbolId) -> SymbolInfo {
        let (symbol, name) = (store.symbol(id), |sort| store.sort_name(sort).to_string());
        SymbolInfo {
            name: symbol.name.to_string(),
            args: symbol.args.iter().copied().map(name).collect(),
            result: (!symbol.is_predicate()).then(|| name(symbol.result)),
            rigid: symbol.rigid,
        }
    }

    /// What kind of symbol it is, such as "rigid function D → Int".
    pub fn description(&self) -> String {
        let (rigid, args) = (if self.rigid { "rigid " } else { "" }, self.args.join(" × "));
        match (&self.result, args.is_empty()) {
            (None, true) => format!("{rigid}proposition"),
            (None, false) => format!("{rigid}predicate on {args}"),
            (Some(result), true) => format!("{rigid}constant in {result}"),
            (Some(result), false) => format!("{rigid}function {args} → {result}"),
        }
    }
}

/// `options` are those that `document` was read with.
pub fn read(document: &Document, options: &ReadOptions) -> Reading {
    let (store, span_of) = (&document.store, |node| document.source_map.at(node).span);
    let axioms = document.axioms.iter().map(|&axiom| Statement {
        label: "axiom".into(),
        operands: vec![Math::of(store, axiom, MAX_TEXT)],
        span: None,
    });
    let named: Vec<_> = document.named.iter().filter(|(_, operand)| operand.node.is_some()).collect();
    let definitions = named.iter().map(|(name, operand)| Statement {
        label: name.to_string(),
        operands: vec![as_written(document, operand)],
        span: operand.node.map(span_of),
    });
    let with_parameters = document.definitions.iter().map(|(name, definition)| {
        let params: Vec<&str> = definition.params.iter().map(|&param| store.var_name(param)).collect();
        Statement {
            label: format!("{name}({})", params.join(", ")),
            operands: vec![Math::of(store, definition.body, MAX_TEXT)],
            span: Some(definition.span),
        }
    });
    let count = document.axioms.len() + document.definitions.len() + named.len() + document.checks.len();
    let checks = document.checks.iter().map(|check| Statement {
        label: Question::ALL.iter().find(|(_, own)| *own == check.question).map_or("", |(name, _)| name).into(),
        operands: (check.operands.iter().map(|operand| of_operand(document, operand)))
            .chain(check.claim.map(|claim| Math::of(store, claim, MAX_TEXT)))
            .collect(),
        span: Some(check.info.span),
    });
    Reading {
        signature: signature(document),
        statements: axioms.chain(with_parameters).chain(definitions).chain(checks).take(MAX_STATEMENTS).collect(),
        omitted: count.saturating_sub(MAX_STATEMENTS),
        groupings: groupings(&document.source, options.dialect),
        checks: (0..document.checks.len()).map(|check| CheckKind::of(document, check)).collect(),
    }
}

pub(super) fn signature(document: &Document) -> Signature {
    let store = &document.store;
    let sort = |&sort| SortInfo {
        name: store.sort_name(sort).into(),
        elements: store.elements(sort).iter().map(|name| name.to_string()).collect(),
    };
    let state = |block: &Language| {
        let Language::Written(written) = block else { return Vec::new() };
        written.automaton.state.iter().take(MAX_SYMBOLS).map(|&symbol| SymbolInfo::of(store, symbol)).collect()
    };
    let blocks = document.named.iter().filter(|(_, operand)| operand.node.is_none());
    Signature {
        sorts: document.sorts.iter().map(sort).collect(),
        symbols: document.symbols.iter().take(MAX_SYMBOLS).map(|&symbol| SymbolInfo::of(store, symbol)).collect(),
        omitted: document.symbols.len().saturating_sub(MAX_SYMBOLS),
        states: blocks.clone().map(|(_, block)| state(&block.language)).collect(),
        automata: blocks.map(|(name, _)| name.to_string()).collect(),
    }
}

/// An operand by its name, if it is written as one.
pub(super) fn of_operand(document: &Document, operand: &Operand) -> Math {
    let written = operand.node.map(|node| document.source_map.at(node).span.text(&document.source));
    match written.filter(|text| document.named.contains_key(*text)) {
        Some(name) => Math::name(name),
        None => as_written(document, operand),
    }
}

fn as_written(document: &Document, operand: &Operand) -> Math {
    match (&*operand.language, operand.node.and_then(|node| Part::at(document, node))) {
        (Language::Formula(_), Some(part)) => Math::as_written(document, part, MAX_TEXT),
        (language, _) => unfolded(document, language),
    }
}

pub(super) fn unfolded(document: &Document, language: &Language) -> Math {
    let mut math = Math::default();
    append(&mut math, &document.store, language, &mut { MAX_OPERANDS });
    math
}

fn append(math: &mut Math, store: &Store, language: &Language, operands_left: &mut usize) {
    let plain = |math: &mut Math, text: &str| math.0.push((Style::Plain, text.into()));
    match language {
        &Language::Formula(formula) => math.0.extend(Math::of(store, formula, MAX_TEXT).0),
        Language::Written(written) => math.0.extend(Math::name(&written.name).0),
        Language::WithRun { written, formula } => {
            plain(math, "inter(");
            math.0.extend(Math::name(&written.name).0);
            plain(math, ", ");
            math.0.extend(Math::of(store, *formula, MAX_TEXT).0);
            plain(math, ")");
        }
        &Language::AtEnd(formula) => {
            plain(math, "atend(");
            math.0.extend(Math::of(store, formula, MAX_TEXT).0);
            plain(math, ")");
        }
        Language::Combined { operation, operands, .. } => {
            let name =
                Combinator::ALL.iter().find(|(_, own)| *own == Combinator::Of(*operation)).map_or("", |(name, _)| name);
            plain(math, &format!("{name}("));
            for (index, operand) in operands.iter().enumerate() {
                plain(math, if index > 0 { ", " } else { "" });
                let Some(left) = operands_left.checked_sub(1) else {
                    plain(math, "…");
                    break;
                };
                *operands_left = left;
                append(math, store, operand, operands_left);
            }
            plain(math, ")");
        }
    }
}
