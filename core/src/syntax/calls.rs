//! `always(p)` applies an operator, and `forall x . always(x)` a predicate. Both are parsed as calls, and told apart
//! here, once the whole text is known.
//!
//! A word is a name if the text declares it. Where symbols are inferred, it is also a name if any of its uses could
//! not be the operator's.

use super::ast::{Ast, Binder, Kind, NodeId, Statement};
use super::keywords::prefix_word;
use super::parser::Parser;
use crate::logic::{Compare, Look, Op, Set, Temporal};
use crate::model::Combinator;
use std::rc::Rc;

const NEXT: Op = Op::Look(Look { ahead: true, weak: false });

impl Parser<'_> {
    pub fn settle_calls(&mut self) {
        let mut calls: Vec<(NodeId, Kind)> =
            (0..self.ast.nodes.len()).filter_map(|id| Some((id, self.as_operator(id)?))).collect();
        if calls.is_empty() {
            return;
        }
        let is_term = self.term_positions();
        let terms = names_of_terms(&self.ast, &is_term);
        let has_term_operand = |id: NodeId| match &self.ast.nodes[self.ast.nodes[id].args[0]].kind {
            Kind::Name { name, binder: None, .. } => terms.contains(&name.text),
            Kind::Name { binder: Some(binder), .. } => matches!(self.ast.binders[*binder], Binder::Variable { .. }),
            Kind::Number { .. } | Kind::ToReal | Kind::Op(Op::Arith(_)) => true,
            _ => false,
        };
        calls.retain(|&(id, ref operator)| {
            // With declared symbols, `always(c)` is an error either way, and the operator's is the clearer one.
            let may_be_applied = !self.declares_symbols || matches!(self.ast.nodes[id].kind, Kind::Op(NEXT));
            let takes_formula = !operator.takes_term(0, false);
            !(is_term[id] || (takes_formula && may_be_applied && has_term_operand(id)))
        });
        let names = if self.declares_symbols { Set::default() } else { names_besides(&self.ast, &calls) };
        for (id, operator) in calls {
            let kind = &mut self.ast.nodes[id].kind;
            if !matches!(kind, Kind::Name { name, .. } if names.contains(&name.text)) {
                *kind = operator;
            }
        }
    }

    /// The operator that the node applies, if it has the form of one's call.
    fn as_operator(&self, id: NodeId) -> Option<Kind> {
        let node = &self.ast.nodes[id];
        match (&node.kind, node.args.len()) {
            (Kind::Op(NEXT), 1) => Some(Kind::Op(Op::Temporal(Temporal::Next))),
            (Kind::Name { name, .. }, _) if self.declared.contains(&name.text) || name.is_quoted(self.source) => None,
            (Kind::Name { name, primed: false, binder: None }, 1) => prefix_word(&name.text).map(Kind::Op),
            (Kind::Name { name, primed: false, binder: None }, 2..) if &*name.text == "distinct" => {
                Some(Kind::Pairwise(Compare::Ne))
            }
            _ => None,
        }
    }

    /// For each node, whether a term is due there, if every call that can be an operator's is one.
    fn term_positions(&self) -> Vec<bool> {
        let mut is_term = vec![false; self.ast.nodes.len()];
        for (id, node) in self.ast.nodes.iter().enumerate().rev() {
            let operator = if is_term[id] { None } else { self.as_operator(id) };
            for (position, &arg) in node.args.iter().enumerate() {
                is_term[arg] = match operator.as_ref().unwrap_or(&node.kind) {
                    Kind::Name { name, .. } if !is_term[id] && Combinator::from_name(&name.text).is_some() => {
                        self.declared.contains(&name.text)
                    }
                    kind => kind.takes_term(position, is_term[id]),
                };
            }
        }
        is_term
    }
}

/// The constants, functions and elements, as far as declarations and uses show them.
fn names_of_terms(ast: &Ast, is_term: &[bool]) -> Set<Rc<str>> {
    let mut names = Set::default();
    for (node, &is_term) in ast.nodes.iter().zip(is_term) {
        if is_term && let Kind::Name { name, binder: None, .. } = &node.kind {
            names.insert(name.text.clone());
        }
    }
    for statement in &ast.statements {
        match statement {
            Statement::Sort { elements, .. } => names.extend(elements.iter().map(|element| element.text.clone())),
            Statement::Symbol(symbol) | Statement::Clock(symbol) if symbol.result.is_some() => {
                _ = names.insert(symbol.name.text.clone())
            }
            Statement::Automaton(block) => {
                let terms = block.state.iter().filter(|symbol| symbol.result.is_some());
                names.extend(terms.map(|symbol| symbol.name.text.clone()));
            }
            _ => {}
        }
    }
    names
}

/// The names that occur anywhere but at the head of `calls`.
fn names_besides(ast: &Ast, calls: &[(NodeId, Kind)]) -> Set<Rc<str>> {
    let calls: Set<NodeId> = calls.iter().map(|&(id, _)| id).collect();
    let mut names = Set::default();
    for (id, node) in ast.nodes.iter().enumerate() {
        if let Kind::Name { name, binder: None, .. } = &node.kind
            && !calls.contains(&id)
        {
            names.insert(name.text.clone());
        }
    }
    for statement in &ast.statements {
        if let Statement::Word(word) = statement {
            names.extend(word.facts().map(|fact| fact.symbol.text.clone()));
        }
    }
    names
}
