//! Who sets which symbol, and the game that `realizable` asks about.

use super::reader::Reader;
use super::{Check, Document};
use crate::logic::{Expr, Has, Op, Set, Store, SymbolId, Temporal};
use crate::model::{Game, Language, Operation};
use crate::rewrite::{lower_bounds, nnf, quantifiers_into_time};
use crate::suggest::nearest;
use crate::syntax::ast::{Name, NodeId, Question};
use crate::{Partition, Player, ReadOptions};
use std::rc::Rc;

impl Reader<'_> {
    pub fn declare_input(&mut self, name: &Name) {
        let target = self.globals.get(&name.text).copied();
        if let Some(symbol) = target.and_then(|target| self.symbol_of(target)) {
            self.document.inputs.insert(symbol);
            return;
        }
        let store = &self.document.store;
        let help = match nearest(&name.text, self.document.symbols.iter().map(|&symbol| &*store.symbol(symbol).name)) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "name a proposition, predicate, constant or function of the word".into(),
        };
        if self.infers && target.is_none() {
            self.note(name.span, format!("the input `{}` occurs in no formula", name.text), help);
        } else {
            self.report(name.span, format!("`{}` is no symbol of the word", name.text), help);
        }
    }

    /// Adds what the options say to the checks that are built.
    pub fn set_up_games(&mut self, options: &ReadOptions) {
        if let Some(partition) = &options.partition {
            self.apply_partition(partition);
        }
        let mut checks = std::mem::take(&mut self.document.checks);
        for check in &mut checks {
            if self.ast.is_bare && options.partition.is_some() {
                (check.question, check.info.text) =
                    (Question::Realizable, check.info.text.replacen("sat", "realizable", 1));
            }
            if check.question != Question::Realizable {
                continue;
            }
            if check.first.is_none() && options.first == Some(Player::System) {
                (check.first, check.info.text) = (options.first, format!("{} first system", check.info.text));
            }
            if let (true, Some(node)) = (self.document.is_infinite(), check.operands[0].node) {
                check.prefixes = self.prefixes_of(&check.operands[0].language, node);
            }
        }
        self.document.checks = checks;
    }

    /// A symbol that is in neither of two lists is an error, since a guess at its owner could change the answer.
    fn apply_partition(&mut self, Partition { inputs, outputs }: &Partition) {
        let [inputs, outputs] =
            [inputs, outputs].map(|list| list.as_ref().map(|it| it.iter().map(String::as_str).collect::<Set<_>>()));
        for symbol in self.document.symbols.clone() {
            let name = self.document.store.symbol(symbol).name.clone();
            match [&inputs, &outputs].map(|list| list.as_ref().map(|list| list.contains(&*name))) {
                [Some(true), _] | [None, Some(false)] => _ = self.document.inputs.insert(symbol),
                [Some(false), Some(false)] => {
                    let first_use = self.inferred.iter().find(|inferred| inferred.symbol == Some(symbol));
                    let span = first_use.map(|inferred| inferred.name.span).unwrap_or_default();
                    let help = "list it after `.inputs:` or `.outputs:` in the partition";
                    self.report(span, format!("`{name}` is neither an input nor an output"), help);
                }
                _ => {}
            }
        }
    }

    /// On infinite words, the language that all long enough prefixes must be in.
    fn prefixes_of(&mut self, language: &Language, node: NodeId) -> Option<Rc<Language>> {
        match condition_on_prefixes(self.store(), language) {
            Some(condition) => Some(Rc::new(Language::AtEnd(condition))),
            None => {
                let help = "write `G φ` and `F φ`, where φ looks only at the past, and join them with `&`";
                self.fail_at(node, "is no game that is solved on infinite words", help)
            }
        }
    }
}

/// `H φ` for `G φ`, and `O φ` for `F φ`.
fn condition_on_prefixes(store: &mut Store, language: &Language) -> Option<Expr> {
    let mut conditions = Vec::new();
    match language {
        &Language::Formula(formula) => {
            let is_past = |store: &Store, formula| !store.has(formula, Has::FUTURE | Has::LOOK_AHEAD);
            let lowered = lower_bounds(store, formula);
            let pushed = nnf(store, if lowered.registers.is_empty() { lowered.formula } else { formula });
            let pushed = quantifiers_into_time(store, pushed);
            for conjunct in store.conjuncts(pushed) {
                conditions.push(match store.parts(conjunct) {
                    (Op::Temporal(Temporal::Always), body) if is_past(store, body[0]) => {
                        store.temporal(Temporal::Historically, &body)
                    }
                    (Op::Temporal(Temporal::Eventually), body) if is_past(store, body[0]) => {
                        store.temporal(Temporal::Once, &body)
                    }
                    _ if is_past(store, conjunct) => {
                        let is_first = store.temporal(Temporal::WeakYesterday, &[Expr::FALSE]);
                        let at_first = store.implies(is_first, conjunct);
                        store.temporal(Temporal::Historically, &[at_first])
                    }
                    _ => return None,
                });
            }
        }
        Language::Combined { operation: Operation::Inter, operands, .. } => {
            for operand in operands {
                conditions.push(condition_on_prefixes(store, operand)?);
            }
        }
        _ => return None,
    }
    Some(store.and(conditions))
}

impl Document {
    pub(crate) fn is_input(&self, symbol: SymbolId) -> bool {
        self.inputs.contains(&symbol)
    }

    /// The game of a `realizable` check, in a store that extends the document's.
    pub(crate) fn game(&self, store: &mut Store, check: &Check) -> Game {
        let is_scope = |axiom: &Expr| self.scopes.iter().any(|scope| scope.axiom == *axiom);
        Game {
            language: check.prefixes.clone().unwrap_or_else(|| check.operands[0].language.clone()),
            axioms: store.and(self.axioms.iter().copied().filter(|axiom| !is_scope(axiom))),
            scopes: self.scopes.iter().map(|scope| (scope.sort, scope.size)).collect(),
            inputs: self.inputs.clone(),
            first: check.first.unwrap_or(Player::Environment),
            is_infinite: check.prefixes.is_some(),
        }
    }
}
