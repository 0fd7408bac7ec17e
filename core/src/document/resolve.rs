//! What each name refers to, and whether a language, a formula or a term is due at each node.

use super::meaning::{Role, Target};
use super::reader::{Inferred, Names, Reader};
use crate::logic::{Moment, Set, SymbolId};
use crate::model::Combinator;
use crate::suggest::closest;
use crate::syntax::ast::{AutomatonBlock, Binder, Check, Fact, Kind, Name, NodeId, Says, Statement, Tree, WordBlock};

pub const DECLARE_HELP: &str = "declare it with `pred`, `const` or `fun`";

impl Reader<'_> {
    pub fn resolve(&mut self) {
        for (index, binder) in self.ast.binders.iter().enumerate() {
            match binder {
                Binder::Variable { sort: Some(sort), .. } => self.variable_sorts[index] = self.sort_named(sort),
                Binder::Variable { .. } => {}
                Binder::Symbol(declaration) => {
                    let symbol = self.declare_symbol(declaration, true);
                    self.bound_symbols.extend(symbol.map(|symbol| (index, symbol)));
                }
            }
        }
        for (index, statement) in self.ast.statements.iter().enumerate() {
            match statement {
                Statement::Axiom(body) | Statement::Formula { body, .. } => {
                    self.resolve_tree(*body, Role::Formula, index)
                }
                Statement::Language { body, .. } => {
                    self.resolve_locations_outside(&[*body]);
                    self.resolve_tree(*body, Role::Language, index);
                }
                Statement::Check(check) => self.resolve_check(check, index),
                Statement::Automaton(block) => self.resolve_automaton(block, index),
                Statement::Word(word) => self.resolve_word(word, index),
                Statement::Sort { .. }
                | Statement::Scope { .. }
                | Statement::Words { .. }
                | Statement::Input(_)
                | Statement::Symbol(_)
                | Statement::Clock(_) => {}
            }
        }
    }

    fn resolve_check(&mut self, check: &Check, statement: usize) {
        self.resolve_locations_outside(&check.languages);
        for &tree in &check.languages {
            self.resolve_tree(tree, Role::Language, statement);
        }
        if let Some(claim) = check.claim
            && let Some(block) = self.claimed_block(check)
        {
            self.resolve_locations(claim, block);
            self.resolve_tree(claim, Role::Formula, block);
        }
    }

    /// The statement of the automaton block that is the check's first operand.
    pub fn claimed_block(&self, check: &Check) -> Option<usize> {
        let Some(Target::Named(statement)) = self.targets[check.languages[0].root] else { return None };
        matches!(self.ast.statements[statement], Statement::Automaton(_)).then_some(statement)
    }

    fn resolve_automaton(&mut self, block: &AutomatonBlock, statement: usize) {
        let claims = block.lemmas.iter().map(|lemma| lemma.body).chain(block.recurring());
        for tree in block.init.iter().chain(&block.accept).copied().chain(claims) {
            self.resolve_locations(tree, statement);
        }
        for tree in block.conditions().chain(block.lemmas.iter().map(|lemma| lemma.body)) {
            self.resolve_tree(tree, Role::Formula, statement);
        }
        for action in block.edges.iter().filter_map(|edge| edge.action.as_ref()) {
            self.global(action, 0, true);
        }
        for action in &block.actions {
            self.resolve_tree(action.head, Role::Formula, statement);
            for assignment in &action.assignments {
                assignment.ranges.iter().for_each(|&range| self.resolve_tree(range, Role::Formula, statement));
                self.resolve_tree(assignment.target, Role::Term, statement);
                let symbol = self.targets[assignment.target.root].and_then(|target| self.symbol_of(target));
                let is_predicate = symbol.is_some_and(|symbol| self.document.store.symbol(symbol).is_predicate());
                let role = if is_predicate { Role::Formula } else { Role::Term };
                self.roles[assignment.target.root] = role;
                self.resolve_tree(assignment.value, role, statement);
            }
        }
    }

    fn resolve_word(&mut self, word: &WordBlock, statement: usize) {
        let mut elements = Names::default();
        for (sort, names) in &word.domains {
            let Some(sort) = self.sort_named(sort).filter(|&sort| self.document.store.is_open(sort)) else { continue };
            elements.extend(
                names.iter().enumerate().map(|(index, name)| (name.text.clone(), Target::Element(sort, index))),
            );
        }
        self.locals.insert(statement, elements);
        for fact in word.facts() {
            let is_predicate = self.is_about_predicate(fact);
            self.global(&fact.symbol, fact.args.len(), is_predicate);
            if let Says::Definition { body, .. } = fact.says {
                self.resolve_tree(body, if is_predicate { Role::Formula } else { Role::Term }, statement);
            }
        }
    }

    fn is_about_predicate(&self, fact: &Fact) -> bool {
        match (&fact.says, self.globals.get(&fact.symbol.text)) {
            (Says::Definition { .. }, Some(&Target::Symbol(symbol))) => {
                self.document.store.symbol(symbol).is_predicate()
            }
            (Says::Definition { body, .. }, _) => self.ast.nodes[body.root].kind.is_formula(),
            (says, _) => matches!(says, Says::Truth(_)),
        }
    }

    fn resolve_tree(&mut self, tree: Tree, role: Role, statement: usize) {
        self.roles[tree.root] = role;
        for id in tree.nodes().rev() {
            let operation = self.operation_at(id);
            self.targets[id] = operation.map(Target::Operation).or(self.targets[id]);
            for (position, &arg) in self.ast.nodes[id].args.iter().enumerate() {
                self.roles[arg] = match operation {
                    Some(Combinator::AtEnd) => Role::Formula,
                    Some(_) => Role::Language,
                    None if self.ast.nodes[id].kind.takes_term(position, self.roles[id] == Role::Term) => Role::Term,
                    None => Role::Formula,
                };
            }
        }
        // Inferred symbols are numbered in reading order.
        let mut named: Vec<NodeId> =
            tree.nodes().filter(|&id| matches!(self.ast.nodes[id].kind, Kind::Name { .. })).collect();
        named.sort_by_key(|&id| self.ast.nodes[id].span.start);
        for id in named {
            if let (None, Kind::Name { name, binder, .. }) = (self.targets[id], &self.ast.nodes[id].kind) {
                self.targets[id] = Some(self.lookup(id, name, *binder, statement));
            }
        }
    }

    fn operation_at(&self, id: NodeId) -> Option<Combinator> {
        let node = &self.ast.nodes[id];
        let Kind::Name { name, binder: None, .. } = &node.kind else { return None };
        let is_call = !node.args.is_empty() && self.roles[id] != Role::Term;
        let is_symbol = match self.globals.get(&name.text) {
            Some(Target::Symbol(_) | Target::Defined(_)) => true,
            Some(&Target::Inferred(index)) => self.inferred[index].is_action,
            _ => false,
        };
        // In a bare formula written for another tool, `union(x, y)` may be a predicate.
        let may_be_atom = self.ast.is_bare && self.roles[id] == Role::Formula;
        if is_call && !is_symbol && !may_be_atom { Combinator::from_name(&name.text) } else { None }
    }

    fn lookup(&mut self, id: NodeId, name: &Name, binder: Option<usize>, statement: usize) -> Target {
        match binder.map(|index| (index, &self.ast.binders[index])) {
            Some((index, Binder::Variable { .. })) => Target::Variable(index),
            Some((index, Binder::Symbol(_))) => {
                self.bound_symbols.get(&index).map_or(Target::Faulty, |&s| Target::Symbol(s))
            }
            None => match self.locals.get(&statement).and_then(|names| names.get(&name.text)) {
                Some(&local) => local,
                None if self.globals.contains_key(&name.text) || self.infers => {
                    self.global(name, self.ast.nodes[id].args.len(), self.roles[id] != Role::Term)
                }
                None => {
                    let may_be_variable = self.roles[id] == Role::Term && self.ast.nodes[id].args.is_empty();
                    let state = self.state_named(name, statement);
                    state.unwrap_or_else(|| self.undeclared(name, Some(statement), may_be_variable))
                }
            },
        }
    }

    /// Looks `name` up, and infers it if the document leaves its symbols undeclared.
    fn global(&mut self, name: &Name, arity: usize, is_predicate: bool) -> Target {
        if let Some(&target) = self.globals.get(&name.text) {
            return target;
        }
        if !self.infers {
            return self.undeclared(name, None, false);
        }
        let target = Target::Inferred(self.inferred.len());
        self.inferred.push(Inferred { name: name.clone(), arity, is_predicate, is_action: false, symbol: None });
        self.globals.insert(name.text.clone(), target);
        target
    }

    fn undeclared(&mut self, name: &Name, statement: Option<usize>, may_be_variable: bool) -> Target {
        if !self.has_enough_errors() {
            let locals = statement.and_then(|statement| self.locals.get(&statement)).into_iter().flat_map(Names::keys);
            let known = self.globals.keys().chain(locals).map(|name| &**name);
            let help = match (self.other_reading(&name.text), closest(&name.text, known)) {
                (Some(reading), _) => format!("{reading}. If it is a name, {DECLARE_HELP}"),
                (None, Some((_, near))) => format!("did you mean `{near}`? If not, {DECLARE_HELP}"),
                (None, None) => DECLARE_HELP.into(),
            };
            let help = match self.state_owners.get(&name.text) {
                Some(owners) => format!(
                    "it is state of `{}`, of which only that automaton, formulas and checks can speak",
                    self.block_name(owners[0])
                ),
                None if may_be_variable && &*name.text == "_" => {
                    "it is not a wildcard; for any value, write `exists v . lock(f, v)` in place of `lock(f, _)`".into()
                }
                None if may_be_variable => format!("{help}, or bind it as in `forall {} . ...`", name.text),
                None => help,
            };
            self.report(name.span, format!("`{}` is not declared", name.text), help);
        }
        Target::Faulty
    }

    /// The symbols with a prime, as written: `x' = x'` frees `x`, although it simplifies to `true`.
    pub fn primed_symbols(&self, trees: &[Tree]) -> Set<SymbolId> {
        let primed = trees
            .iter()
            .flat_map(|tree| tree.nodes())
            .filter(|&id| matches!(self.ast.nodes[id].kind, Kind::Name { primed: true, .. }));
        let nodes = trees.iter().flat_map(|tree| tree.nodes());
        let named = nodes.filter(|&id| matches!(self.targets[id], Some(Target::Named(_) | Target::Defined(_))));
        let slots = self.document.store.slots(&named.filter_map(|id| self.exprs[id]).collect::<Vec<_>>());
        let in_named = slots.into_iter().filter(|slot| slot.moment == Moment::Next).map(|slot| slot.symbol);
        primed.filter_map(|id| self.symbol_of(self.targets[id]?)).chain(in_named).collect()
    }

    /// The symbol that a global name refers to, once inference is over.
    pub fn symbol_of(&self, target: Target) -> Option<SymbolId> {
        match target {
            Target::Symbol(symbol) => Some(symbol),
            Target::Inferred(index) => self.inferred[index].symbol,
            _ => None,
        }
    }
}
