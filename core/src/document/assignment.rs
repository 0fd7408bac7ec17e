//! An action's assignments, as one definition of each assigned symbol's next value.
//!
//! All read the old state. Where two assign the same tuple, the later one wins.

use super::meaning::{Place, State, Target};
use super::reader::Reader;
use super::step_rules::point_of;
use crate::logic::{Expr, Has, Moment, Op, OrderedMap, Set, Store, SymbolId, Var};
use crate::syntax::ast::{Action, Assignment, Binder};

/// `forall variables . symbol(args) := value`, wherever `range` holds.
struct Update {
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
        for (update, assignment) in updates.iter().zip(&action.assignments) {
            if !targets.insert((update.symbol, &update.variables, update.range, &update.args)) {
                let help = "an action's assignments happen at once, so keep one of them; `ite` chooses between values";
                return self.fail_at(assignment.target.root, "is assigned twice", help);
            }
            by_symbol.entry(update.symbol).or_default().push(update);
        }
        let store = self.store();
        Some(by_symbol.iter().map(|(&symbol, updates)| (symbol, definition(store, symbol, updates, params))).collect())
    }

    fn update(&mut self, assignment: &Assignment, own: &State) -> Option<Update> {
        let symbol = self.assigned_symbol(assignment, own)?;
        let place = Place::Assignment(own);
        let (target, value) = (self.build(assignment.target, place), self.build(assignment.value, place));
        let (range, target, value) = (self.conjunction(&assignment.ranges, place)?, target?, value?);
        let declared = self.document.store.symbol(symbol).clone();
        self.check_sort(assignment.value.root, declared.result)?;
        if !declared.is_predicate() && self.document.store.has(range, Has::QUANTIFIER) {
            let help = "a function is assigned under a condition without quantifiers; use a `require` with a prime";
            return self.fail_at(assignment.target.root, "is assigned over a range that has a quantifier", help);
        }
        let args = self.document.store.args(target).to_vec();
        let mut variables = Vec::new();
        for binder in assignment.variables.clone() {
            let name = self.ast.binders[binder].name();
            let is_argument = |(&arg, &sort)| {
                self.targets[arg] == Some(Target::Variable(binder)) && self.variable_sorts[binder] == Some(sort)
            };
            // Otherwise several of its values could assign one tuple.
            if matches!(self.ast.binders[binder], Binder::Symbol(_))
                || !self.ast.nodes[assignment.target.root]
                    .args
                    .iter()
                    .zip(&declared.args)
                    .any(|(a, s)| is_argument((a, s)))
            {
                let message = format!("`{}` is not by itself an argument of `{}`", name.text, declared.name);
                let help =
                    "each variable must be one, with that argument's sort, as in `forall x . r(x) := exists y . ...`";
                return self.fail(name.span, message, help);
            }
            variables.push(self.variable(binder)?);
        }
        Some(Update { symbol, variables, range, args, value })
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

fn definition(store: &mut Store, symbol: SymbolId, updates: &[&Update], params: &[Var]) -> Expr {
    let variables = updates.iter().flat_map(|update| &update.variables);
    let point = point_of(store, symbol, &params.iter().chain(variables).copied().collect::<Vec<_>>());
    let mut value = store.app_to_vars(symbol, Moment::Now, &point);
    for update in updates {
        let (applies, assigned) = at_point(store, update, &point);
        value = store.choose(applies, assigned, value);
    }
    let next = store.app_to_vars(symbol, Moment::Next, &point);
    let equal = store.equal(next, value);
    store.quantify(true, &point, equal)
}

/// Whether `update` assigns the tuple `point`, and the value that it gives there.
fn at_point(store: &mut Store, update: &Update, point: &[Var]) -> (Expr, Expr) {
    let (mut variables, mut coordinates, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
    for (&arg, &place) in update.args.iter().zip(point) {
        let coordinate = store.var(place);
        match store.op(arg) {
            Op::Var(var)
                if update.variables.contains(&var)
                    && !variables.contains(&var)
                    && store.var_sort(var) == store.var_sort(place) =>
            {
                variables.push(var);
                coordinates.push(coordinate);
            }
            _ => conditions.push(store.equal(coordinate, arg)),
        }
    }
    let applies = store.and(conditions.into_iter().chain([update.range]));
    (store.instantiate(applies, &variables, &coordinates), store.instantiate(update.value, &variables, &coordinates))
}
