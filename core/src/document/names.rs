//! Builds the expression of a name with its arguments, and checks that it may stand where it does.

use super::Definition;
use super::meaning::{Place, Role, State, Target};
use super::reader::Reader;
use crate::logic::{Expr, Has, Moment, SymbolId};
use crate::model::Language;
use crate::syntax::ast::{Name, NodeId};

impl Reader<'_> {
    pub fn build_name(&mut self, id: NodeId, name: &Name, primed: bool, args: &[Expr], place: Place) -> Option<Expr> {
        let target = self.targets[id]?;
        let symbol = self.symbol_of(target);
        let in_state = |state: &State| symbol.is_some_and(|symbol| state.symbols.contains(&symbol));
        let is_bound = symbol.is_some_and(|symbol| self.document.store.symbol(symbol).is_bound);
        let has_next = match place {
            Place::Transition(state) => !is_bound && in_state(state),
            // Such a formula can be used only in a transition.
            Place::Formula => symbol.is_some_and(|symbol| self.document.state_outside.contains(&symbol)),
            _ => false,
        };
        if primed && target != Target::Faulty && !has_next {
            let help = match place {
                Place::Assignment(_) => "an assignment reads the old state; a `require` may speak of the new one",
                _ => "only state symbols are primed, in `trans`, guards and `require`; a formula uses `X` or `next(c)`",
            };
            return self.fail(name.span, format!("`{}` cannot be primed here", name.text), help);
        }
        let expr = match (symbol, target) {
            (Some(symbol), _) => {
                self.check_inferred_role(id, name, target)?;
                self.check_arguments(id, &self.document.store.symbol(symbol).args.clone())?;
                self.store().app(symbol, if primed { Moment::Next } else { Moment::Now }, args)
            }
            (_, Target::Faulty) => return None,
            (_, Target::Defined(_)) => self.call(id, name, args, place)?,
            _ if !args.is_empty() => {
                let help = match target {
                    Target::Named(_) => format!("remove them, or define it as in `formula {}(x) = ...`", name.text),
                    _ => "remove them".into(),
                };
                return self.fail(name.span, format!("`{}` takes no arguments", name.text), help);
            }
            (_, Target::Variable(binder)) => self.variable(binder).map(|var| self.store().var(var))?,
            (_, Target::Element(sort, index)) => self.store().element(sort, index),
            (_, Target::Named(_)) => self.named_formula(id, name, place)?,
            _ => return None,
        };
        if let Place::Condition(state) | Place::Claim(state) = place
            && self.reads_the_letter(expr, symbol, state)
        {
            let help = match place {
                Place::Claim(_) => {
                    "a claim speaks of the state and of rigid symbols; for the letter, ask `implies(A, G ...)`"
                }
                _ => {
                    "`init`, `accept` and `recur` speak of the state and of rigid symbols; record what they need in the state, in `trans`"
                }
            };
            return self.fail(name.span, format!("`{}` belongs to the letter", name.text), help);
        }
        Some(expr)
    }

    /// `expr` applies `symbol`, or else is a variable, an element or a named formula.
    fn reads_the_letter(&mut self, expr: Expr, symbol: Option<SymbolId>, state: &State) -> bool {
        let store = &self.document.store;
        let is_letter = |symbol: SymbolId| !store.symbol(symbol).rigid && !state.symbols.contains(&symbol);
        if let Some(symbol) = symbol {
            return is_letter(symbol);
        }
        let is_open = |node| store.has(node, Has::NON_RIGID) && !self.without_letter.contains(&node);
        let nodes = store.postorder(&[expr], is_open);
        let reads = nodes.iter().any(|&node| store.as_slot(node).is_some_and(|slot| is_letter(slot.symbol)));
        if !reads {
            self.without_letter.extend(nodes);
        }
        reads
    }

    fn check_inferred_role(&mut self, id: NodeId, name: &Name, target: Target) -> Option<()> {
        let Target::Inferred(index) = target else { return Some(()) };
        let first = &self.inferred[index];
        if first.is_predicate == (self.roles[id] != Role::Term) {
            return Some(());
        }
        let (here, there) = if first.is_predicate { ("term", "formula") } else { ("formula", "term") };
        let (line, column) = first.name.span.line_and_column(&self.document.source);
        let message = format!("`{}` is a {here} here, but a {there} at {line}:{column}", name.text);
        self.fail(name.span, message, "give the two uses different names; formulas are compared with `<->`")
    }

    /// The use of a formula with parameters.
    fn call(&mut self, id: NodeId, name: &Name, args: &[Expr], place: Place) -> Option<Expr> {
        let Some(Definition { params, body, .. }) = self.document.definitions.get(&name.text).cloned() else {
            return self.used_too_early(name);
        };
        let sorts: Vec<_> = params.iter().map(|&param| self.document.store.var_sort(param)).collect();
        self.check_arguments(id, &sorts)?;
        let body = self.in_place(id, body, place)?;
        self.bind_values(id, body, &params, args)
    }

    /// A named formula's body as it is read at `place`.
    fn in_place(&mut self, id: NodeId, body: Expr, place: Place) -> Option<Expr> {
        if !matches!(place, Place::Formula) && self.document.store.has(body, Has::TIME) {
            return self.refuse_time(id, place);
        }
        self.over_own_state(id, body, place)
    }

    fn named_formula(&mut self, id: NodeId, name: &Name, place: Place) -> Option<Expr> {
        match *self.named_language(name)? {
            Language::Formula(formula) => self.in_place(id, formula, place),
            _ => self.fail_at(
                id,
                "is an automaton, but a formula is due here",
                format!("combine them as in `inter({}, ...)`", name.text),
            ),
        }
    }
}
