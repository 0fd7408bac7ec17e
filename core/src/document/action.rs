//! Actions: each is a predicate of the letter, and an effect on the state.

use super::meaning::{Place, State, Target};
use super::reader::{Inferred, Reader};
use super::step_rules::Frame;
use crate::logic::{Has, OrderedSet, Set, SymbolId, Var};
use crate::model::Action;
use crate::syntax::ast::{self, AutomatonBlock, Binder, Declaration, Kind, Name, Statement};

impl Reader<'_> {
    /// An action declares its predicate, unless a `pred` or another automaton's action has.
    pub fn declare_actions(&mut self) {
        let mut unsorted = Vec::new();
        for (index, statement) in self.ast.statements.iter().enumerate() {
            let Statement::Automaton(block) = statement else { continue };
            let mut names = Set::default();
            for action in &block.actions {
                if !names.insert(&action.name.text) || self.locals[&index].contains_key(&action.name.text) {
                    self.report_duplicate(&action.name);
                }
                match self.written_sorts(action) {
                    _ if self.globals.contains_key(&action.name.text) => {}
                    Some(args) => {
                        let declaration = Declaration {
                            name: action.name.clone(),
                            params: Vec::new(),
                            args,
                            result: None,
                            rigid: false,
                        };
                        let symbol = self.declare_symbol(&declaration, false);
                        self.document.symbols.extend(symbol);
                        self.declare_global(&action.name, symbol.map_or(Target::Faulty, Target::Symbol));
                    }
                    None => unsorted.push(action),
                }
            }
        }
        for ast::Action { name, params, .. } in unsorted {
            if !self.globals.contains_key(&name.text) {
                self.declare_global(name, Target::Inferred(self.inferred.len()));
                let (name, arity) = (name.clone(), params.len());
                self.inferred.push(Inferred { name, arity, is_predicate: true, is_action: true, symbol: None });
            }
        }
    }

    fn written_sorts(&self, action: &ast::Action) -> Option<Vec<Name>> {
        let sort = |binder: &Binder| match binder {
            Binder::Variable { sort, .. } => sort.clone(),
            Binder::Symbol(_) => None,
        };
        self.ast.binders[action.params.clone()].iter().map(sort).collect()
    }

    /// `declared` is the state without the symbols that second-order quantifiers bind.
    pub fn build_actions(&mut self, block: &AutomatonBlock, declared: &[SymbolId], own: &State) -> Option<Vec<Action>> {
        let Some(first) = block.actions.first() else { return Some(Vec::new()) };
        if block.has_locations() {
            let message = format!("`{}` has both actions and locations", block.name.text);
            let help = "use edges with `on`, or keep the location in a state constant of a sort such as `{idle, busy}`";
            return self.fail(first.name.span, message, help);
        }
        let state: OrderedSet<SymbolId> = declared.iter().copied().collect();
        let (mut frame, mut changed, mut actions) = (Frame::new(&state), Set::default(), Vec::new());
        for action in &block.actions {
            actions.push(self.build_action(action, own, &mut frame, &mut changed));
        }
        let actions = actions.into_iter().collect::<Option<_>>()?;
        self.note_primes_without_effect(block, &changed);
        Some(actions)
    }

    /// Adds the symbols that the action may change to `changed`.
    fn build_action(
        &mut self,
        action: &ast::Action,
        own: &State,
        frame: &mut Frame,
        changed: &mut Set<SymbolId>,
    ) -> Option<Action> {
        let params: Vec<Var> = action.params.clone().map(|binder| self.variable(binder)).collect::<Option<_>>()?;
        let symbol = self.predicate_of(action, &params);
        let requires = self.conjunction(&action.requires, Place::Transition(own));
        let updates = self.updates(action, &params, own)?;
        let mut written = self.primed_symbols(&action.requires);
        written.retain(|symbol| !updates.contains_key(symbol));
        self.note_primes_at_one_tuple(action, &written);
        written.extend(updates.keys());
        changed.extend(&written);
        let store = self.store();
        let unchanged = frame.all_but(store, written);
        let effect = store.and([requires?].into_iter().chain(updates.into_values()).chain([unchanged]));
        Some(Action { name: action.name.text.clone(), symbol: symbol?, params, effect, taken: effect })
    }

    fn predicate_of(&mut self, action: &ast::Action, params: &[Var]) -> Option<SymbolId> {
        let target = *self.globals.get(&action.name.text).filter(|&&target| target != Target::Faulty)?;
        let store = &self.document.store;
        let fits = |&id: &SymbolId| {
            let symbol = store.symbol(id);
            let sorts = params.iter().map(|&var| store.var_sort(var));
            symbol.is_predicate() && !symbol.rigid && sorts.eq(symbol.args.iter().copied())
        };
        self.symbol_of(target).filter(fits).or_else(|| {
            let help =
                "an action is a predicate of the letter over its parameters; give it those sorts, or another name";
            self.fail_at(action.head.root, "is declared as something else", help)
        })
    }

    /// `trans n' = n + 1` leaves no step at all if every action keeps `n`.
    fn note_primes_without_effect(&mut self, block: &AutomatonBlock, changed: &Set<SymbolId>) {
        let mut noted = Set::default();
        for id in block.trans.iter().flat_map(|tree| tree.nodes()) {
            if let Kind::Name { name, primed: true, .. } = &self.ast.nodes[id].kind
                && let Some(Target::Symbol(symbol)) = self.targets[id]
                && !changed.contains(&symbol)
                && noted.insert(symbol)
            {
                let message = format!("every action keeps `{}` as it is, and this line cannot change it", name.text);
                self.note(name.span, message, "assign it in the actions, or prime it in their `require` lines");
            }
        }
    }

    /// `require owner'(k) != n` frees all of `owner`, which is seldom meant. `freed` are primed and not assigned.
    fn note_primes_at_one_tuple(&mut self, action: &ast::Action, freed: &Set<SymbolId>) {
        let mut at_one_tuple = Vec::new();
        let mut at_many = Set::default();
        let params: Vec<Var> = action.params.clone().filter_map(|binder| self.variable(binder)).collect();
        let store = &self.document.store;
        for id in action.requires.iter().flat_map(|tree| tree.nodes()) {
            let Some(expr) = self.exprs[id].filter(|&expr| store.has(expr, Has::PRIME)) else { continue };
            let (Kind::Name { name, primed: true, .. }, Some(slot)) = (&self.ast.nodes[id].kind, store.as_slot(expr))
            else {
                continue;
            };
            if store.args(expr).is_empty() || store.free_vars(expr).iter().any(|var| !params.contains(var)) {
                at_many.insert(slot.symbol);
            } else if freed.contains(&slot.symbol) {
                at_one_tuple.push((slot.symbol, name));
            }
        }
        for (symbol, name) in at_one_tuple {
            if at_many.insert(symbol) {
                let message = format!("this prime lets `{}` change at every tuple", name.text);
                self.note(name.span, message, "to keep the others, assign this one from a new parameter with `:=`");
            }
        }
    }
}
