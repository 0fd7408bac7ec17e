//! Formulas outside an automaton that speak of its state.
//!
//! Such a formula is no language by itself. Where it is used, it takes the state symbols of the same names from the
//! one automaton at hand: the block that it stands in, or the one that it is intersected with or implied by.

use super::meaning::{Place, Target};
use super::reader::Reader;
use crate::logic::{Expr, Has, Map, Set, SymbolId};
use crate::model::{Language, Operation};
use crate::syntax::ast::{Kind, Name, NodeId, Statement, Tree};
use std::rc::Rc;

const WITHOUT_AUTOMATON: &str = "say whose run it is: ask `implies(A, φ)` or `invariant(A, φ)`, or use `inter(A, φ)`";

impl Reader<'_> {
    /// The state symbol that an otherwise undeclared name means in a formula or a check. Where several automata have
    /// one, it is that of an automaton which the statement names, or else of the nearest above.
    pub fn state_named(&mut self, name: &Name, statement: usize) -> Option<Target> {
        let trees = match &self.ast.statements[statement] {
            Statement::Formula { .. } => &[],
            Statement::Language { body, .. } => std::slice::from_ref(body),
            Statement::Check(check) => &check.languages[..],
            _ => return None,
        };
        let owners = self.state_owners.get(&name.text)?;
        let named_owner = |id| self.statement_named_at(id).filter(|block| owners.contains(block));
        let named = || trees.iter().flat_map(|tree| tree.nodes()).find_map(named_owner);
        let above = || owners.iter().copied().rfind(|&block| block < statement);
        let owner = if owners.len() > 1 { named().or_else(above).unwrap_or(owners[0]) } else { owners[0] };
        self.let_state_outside();
        self.locals[&owner].get(&name.text).copied()
    }

    fn let_state_outside(&mut self) {
        if self.document.state_outside.is_empty() {
            let all = self.locals.values().flat_map(|names| names.values());
            self.document.state_outside = all.filter_map(|&target| self.symbol_of(target)).collect();
        }
    }

    /// Lets the formulas in `trees` say `at = done`, if they name just one automaton with locations. Where symbols are
    /// inferred, `done` is one of them.
    pub fn resolve_locations_outside(&mut self, trees: &[Tree]) {
        let nodes = || trees.iter().flat_map(|tree| tree.nodes());
        let has_locations =
            |&block: &usize| matches!(&self.ast.statements[block], Statement::Automaton(it) if it.has_locations());
        let blocks: Set<usize> = nodes().filter_map(|id| self.statement_named_at(id)).filter(has_locations).collect();
        let (&[block], false) = (&Vec::from_iter(blocks)[..], self.infers) else { return };
        trees.iter().for_each(|&tree| self.resolve_locations(tree, block));
        let Some(&(location, _)) = self.locations.get(&block) else { return };
        if nodes().any(|id| self.targets[id] == Some(Target::Symbol(location))) {
            self.let_state_outside();
            self.document.state_outside.insert(location);
        }
    }

    /// The statement that defines the formula or automaton whose name stands at `id`.
    fn statement_named_at(&self, id: NodeId) -> Option<usize> {
        let Kind::Name { name, binder: None, .. } = &self.ast.nodes[id].kind else { return None };
        match self.globals.get(&name.text) {
            Some(&Target::Named(statement)) => Some(statement),
            _ => None,
        }
    }

    pub fn block_name(&self, statement: usize) -> &str {
        match &self.ast.statements[statement] {
            Statement::Automaton(block) => &block.name.text,
            _ => "",
        }
    }

    /// The named `formula`, used at `id`, over the state of the block in which it is used.
    pub fn over_own_state(&mut self, id: NodeId, formula: Expr, place: Place) -> Option<Expr> {
        if self.document.state_outside.is_empty() || matches!(place, Place::Formula) {
            return Some(formula);
        }
        if !matches!(place, Place::Transition(_)) {
            self.refuse_primes(id, formula)?;
        }
        let Some(state) = place.state() else { return self.refuse_state(id, formula).map(|()| formula) };
        // With no other automaton's state, there is nothing to rename.
        if self.locals[&state.statement].len() == self.document.state_outside.len() {
            return Some(formula);
        }
        if let Some(&adopted) = self.adopted.get(&(formula, state.statement)) {
            return Some(adopted);
        }
        let own: Vec<SymbolId> = self.locals[&state.statement].values().filter_map(|&it| self.symbol_of(it)).collect();
        match self.renaming(formula, &own) {
            Ok(names) => {
                let adopted = self.store().rename(formula, &names);
                self.adopted.insert((formula, state.statement), adopted);
                Some(adopted)
            }
            Err(foreign) => {
                let (symbol, block) = (&self.document.store.symbol(foreign).name, self.block_name(state.statement));
                let complaint = format!("speaks of `{symbol}`, which is not state of `{block}`");
                self.fail_at(id, &complaint, "declare it there, with the same sorts")
            }
        }
    }

    /// From each state symbol of `formula` to its like among `own`. The error is one that has none.
    fn renaming(&self, formula: Expr, own: &[SymbolId]) -> Result<Map<SymbolId, SymbolId>, SymbolId> {
        let store = &self.document.store;
        let signature = |id: SymbolId| {
            let symbol = store.symbol(id);
            (&symbol.name, &symbol.args, symbol.result, symbol.rigid)
        };
        let own: Map<_, SymbolId> = own.iter().map(|&id| (signature(id), id)).collect();
        let mentioned = store.symbols(&[formula]).into_iter().filter(|id| self.document.state_outside.contains(id));
        mentioned.map(|id| Ok((id, *own.get(&signature(id)).ok_or(id)?))).collect()
    }

    fn refuse_primes(&mut self, id: NodeId, formula: Expr) -> Option<()> {
        if !self.document.store.has(formula, Has::PRIME) {
            return Some(());
        }
        let help =
            "only `trans`, guards and `require` speak of the next state; a temporal formula uses `X` or `next(c)`";
        self.fail_at(id, "has a symbol that cannot be primed here", help)
    }

    fn refuse_state(&mut self, id: NodeId, formula: Expr) -> Option<()> {
        let Some(symbol) = self.document.state_symbol_in(formula) else { return Some(()) };
        let complaint =
            format!("speaks of `{}`, which is an automaton's state", self.document.store.symbol(symbol).name);
        self.fail_at(id, &complaint, WITHOUT_AUTOMATON)
    }

    /// Refuses the language at `id` if it is a formula over some automaton's state.
    pub fn refuse_state_formula(&mut self, id: NodeId, language: &Language) -> Option<()> {
        match *language {
            Language::Formula(formula) | Language::AtEnd(formula) => self.refuse_state(id, formula),
            _ => Some(()),
        }
    }

    /// What `language` says at the first step, if it is a formula over some automaton's state.
    pub fn state_formula(&mut self, language: &Language) -> Option<Expr> {
        let (Language::Formula(formula) | Language::AtEnd(formula)) = *language else { return None };
        self.document.state_symbol_in(formula)?;
        Some(if matches!(language, Language::AtEnd(_)) { self.store().finally(formula) } else { formula })
    }

    /// The operands of an intersection, in which the automaton that `formula` speaks of now keeps to it.
    pub fn along_the_run(&mut self, id: NodeId, operands: &[Rc<Language>], formula: Expr) -> Option<Vec<Rc<Language>>> {
        self.refuse_primes(id, formula)?;
        let mut parts = intersected(operands);
        let mut owners = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let (written, so_far) = match &**part {
                Language::Written(written) => (written, Expr::TRUE),
                Language::WithRun { written, formula } => (written, *formula),
                _ => continue,
            };
            if let Ok(names) = self.renaming(formula, &written.automaton.declared(&self.document.store)) {
                owners.push((index, written.clone(), so_far, names));
            }
        }
        match &owners[..] {
            [(index, written, so_far, names)] => {
                let own = self.store().rename(formula, names);
                let formula = self.store().and([*so_far, own]);
                parts[*index] = Rc::new(Language::WithRun { written: written.clone(), formula });
                Some(parts)
            }
            [] => {
                let help = "a formula may speak of the state of one automaton block, which must stand beside it in `inter` \
                            or on the left of `implies`";
                self.fail_at(id, "speaks of state that no single automaton beside it has", help)
            }
            [(_, first, ..), (_, second, ..), ..] => {
                let complaint = format!("may speak of the state of `{}` or of `{}`", first.name, second.name);
                self.fail_at(id, &complaint, "put it into an `inter` with just the one that you mean")
            }
        }
    }
}

/// `operands`, with each intersection among them giving way to its own.
fn intersected(operands: &[Rc<Language>]) -> Vec<Rc<Language>> {
    let (mut parts, mut stack) = (Vec::new(), operands.iter().rev().collect::<Vec<_>>());
    while let Some(language) = stack.pop() {
        match &**language {
            Language::Combined { operation: Operation::Inter, operands, .. } => stack.extend(operands.iter().rev()),
            _ => parts.push(language.clone()),
        }
    }
    parts
}
