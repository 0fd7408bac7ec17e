//! An action's assignments, as one definition of each assigned symbol's next value.
//!
//! All read the old state. Where two assign the same tuple, the later one wins.

use super::meaning::{Place, State, Target};
use super::reader::Reader;
use super::step_rules::point_of;
use crate::logic::{Expr, Moment, Op, OrderedMap, Set, Sort, SymbolId, Var};
use crate::syntax::ast::{Action, Assignment, NodeId};

/// `forall variables . symbol(args) := value`, wherever `range` holds.
struct Update {
    target: NodeId,
    symbol: SymbolId,
    variables: Vec<Var>,
    range: Expr,
    args: Vec<Expr>,
    value: Expr,
}

impl Reader<'_> {
    /// For each symbol that `action` assigns, `forall x . symbol'(x) <-> ...` or `= ...`.
    pub fn updates(&mut self, action: &Action, params: &[Var], own: &State) -> Option<OrderedMap<SymbolId, Expr>> {
        let updates: Vec<_> = action.assignments.iter().map(|assignment| self.update(assignment, own)).collect();
        let updates: Vec<Update> = updates.into_iter().collect::<Option<_>>()?;
        let (mut by_symbol, mut targets) = (OrderedMap::<SymbolId, Vec<&Update>>::default(), Set::default());
        for update in &updates {
            if !targets.insert((update.symbol, &update.variables, update.range, &update.args)) {
                let help = "an action's assignments happen at once, so keep one of them; `ite` chooses between values";
                return self.fail_at(update.target, "is assigned twice", help);
            }
            by_symbol.entry(update.symbol).or_default().push(update);
        }
        let definition =
            |(&symbol, updates): (&SymbolId, &Vec<&Update>)| Some((symbol, self.next_value(symbol, updates, params)?));
        by_symbol.iter().map(definition).collect()
    }

    fn next_value(&mut self, symbol: SymbolId, updates: &[&Update], params: &[Var]) -> Option<Expr> {
        let variables = updates.iter().flat_map(|update| &update.variables);
        let point = point_of(self.store(), symbol, &params.iter().chain(variables).copied().collect::<Vec<_>>());
        let mut value = self.store().app_to_vars(symbol, Moment::Now, &point);
        for update in updates {
            let (applies, assigned) = self.at_point(update, &point)?;
            value = self.store().choose(applies, assigned, value);
        }
        let next = self.store().app_to_vars(symbol, Moment::Next, &point);
        let equal = self.store().equal(next, value);
        let equal = self.by_cases(updates[0].target, equal)?;
        Some(self.store().quantify(true, &point, equal))
    }

    /// Whether `update` assigns the tuple `point`, and the value that it gives there.
    fn at_point(&mut self, update: &Update, point: &[Var]) -> Option<(Expr, Expr)> {
        let (mut variables, mut coordinates, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for (&arg, &place) in update.args.iter().zip(point) {
            let store = self.store();
            let coordinate = store.var(place);
            if let Op::Var(var) = store.op(arg)
                && update.variables.contains(&var)
                && !variables.contains(&var)
                && store.var_sort(var) == store.var_sort(place)
            {
                variables.push(var);
                coordinates.push(coordinate);
            } else {
                let equal = store.equal(coordinate, arg);
                conditions.push(self.by_cases(update.target, equal)?);
            }
        }
        let store = self.store();
        let applies = store.and(conditions.into_iter().chain([update.range]));
        let [applies, value] = [applies, update.value].map(|expr| store.instantiate(expr, &variables, &coordinates));
        Some((applies, value))
    }

    fn update(&mut self, assignment: &Assignment, own: &State) -> Option<Update> {
        let symbol = self.assigned_symbol(assignment, own)?;
        let place = Place::Assignment(own);
        let (target, value) = (self.build(assignment.target, place), self.build(assignment.value, place));
        let (range, _, value) = (self.conjunction(&assignment.ranges, place)?, target?, value?);
        let declared = self.document.store.symbol(symbol).clone();
        self.check_sort(assignment.value.root, declared.result)?;
        let arg_nodes = &self.ast.nodes[assignment.target.root].args;
        let args = arg_nodes.iter().map(|&arg| self.exprs[arg]).collect::<Option<_>>()?;
        let mut variables = Vec::new();
        for binder in assignment.variables.clone() {
            let name = self.ast.binders[binder].name();
            let is_argument = |(&arg, &sort): (&NodeId, &Sort)| {
                self.targets[arg] == Some(Target::Variable(binder)) && self.variable_sorts[binder] == Some(sort)
            };
            // Otherwise several of its values could assign one tuple.
            if !arg_nodes.iter().zip(&declared.args).any(is_argument) {
                let message = format!("`{}` is not by itself an argument of `{}`", name.text, declared.name);
                let help =
                    "each variable must be one, with that argument's sort, as in `forall x . r(x) := exists y . ...`";
                return self.fail(name.span, message, help);
            }
            variables.push(self.variable(binder)?);
        }
        Some(Update { target: assignment.target.root, symbol, variables, range, args, value })
    }

    fn assigned_symbol(&mut self, assignment: &Assignment, own: &State) -> Option<SymbolId> {
        let root = assignment.target.root;
        match self.targets[root]? {
            Target::Faulty => None,
            Target::Symbol(symbol) if self.document.store.symbol(symbol).rigid => {
                self.fail_at(root, "is rigid, and cannot be assigned", "declare it without `rigid`")
            }
            Target::Symbol(symbol) if own.symbols.contains(&symbol) => Some(symbol),
            _ => self.fail_at(root, "is not state, and cannot be assigned", "declare it inside the automaton"),
        }
    }
}
