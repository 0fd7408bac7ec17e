//! A [`System`] as the statements of a document.

use super::Read;
use super::action::Assignment;
use super::layout::{Layout, Piece};
use super::script::Script;
use super::sharing::with_named_terms;
use super::system::{Action, Steps, System};
use crate::logic::{Expr, Map, Moment, Names, OrderedSet, SymbolId};

pub fn document(script: &mut Script, system: &System) -> Read<String> {
    script.place = system.question;
    let mut layout = Layout::new(script, system);
    let name = layout.namer.global("system");
    layout.pieces.extend(system.definitions.iter().cloned().map(Piece::Definition));
    layout.lines("axiom ", system.axiom)?;
    layout.text(format!("\nautomaton {name} {{\n"));
    for &symbol in &system.state {
        layout.text(format!("  {}\n", layout.script.store.declaration(symbol)));
    }
    layout.lines("  init ", system.init)?;
    layout.steps(&system.steps)?;
    layout.text(format!("}}\n\ncheck invariant({name}, "));
    let (equations, property) = with_named_terms(layout.script, system.property, true)?;
    let property = layout.script.store.implies(equations, property);
    layout.expression(property);
    layout.text(")\n");
    layout.finish()
}

impl Layout<'_, '_> {
    fn text(&mut self, text: impl Into<String>) {
        self.pieces.push(Piece::Text(text.into()));
    }

    fn expression(&mut self, expr: Expr) {
        self.formula(None, expr, OrderedSet::default());
    }

    fn formula(&mut self, keyword: Option<&'static str>, formula: Expr, writes: OrderedSet<SymbolId>) {
        self.pieces.push(Piece::Formula { keyword, formula, writes });
    }

    fn with_equations(&mut self, formula: Expr, rigid: bool) -> Read<Expr> {
        let (equations, formula) = with_named_terms(self.script, formula, rigid)?;
        Ok(self.script.store.and([equations, formula]))
    }

    /// For a condition that reads no letter.
    fn lines(&mut self, keyword: &'static str, condition: Expr) -> Read<()> {
        let condition = self.with_equations(condition, true)?;
        self.formula(Some(keyword), condition, OrderedSet::default());
        Ok(())
    }

    fn steps(&mut self, steps: &Steps) -> Read<()> {
        match steps {
            &Steps::Relation(relation) => {
                let relation = self.with_equations(relation, false)?;
                self.formula(Some("  trans "), relation, OrderedSet::default());
            }
            Steps::Actions(actions) => actions.iter().try_for_each(|action| self.action(action))?,
            Steps::Edges { at, starts, edges } => {
                let store = &self.script.store;
                let locations = store.elements(store.symbol(*at).result).to_vec();
                let starts: Vec<&str> = starts.iter().map(|&start| &*locations[start]).collect();
                self.text(format!("  start {}\n", starts.join(", ")));
                for edge in edges {
                    self.text(format!("  edge {} -> {}: ", locations[edge.from], locations[edge.to]));
                    let guard = self.with_equations(edge.step.relation, false)?;
                    self.formula(None, guard, edge.step.writes.clone());
                    self.text("\n");
                }
            }
        }
        Ok(())
    }

    fn action(&mut self, Action { name, params, step }: &Action) -> Read<()> {
        let (name, mut scope) = (self.namer.global(name), Names::default());
        let header = self.bind(params, &mut scope);
        self.text(if params.is_empty() {
            format!("\n  action {name} {{\n")
        } else {
            format!("\n  action {name}({header}) {{\n")
        });
        let relation = self.with_equations(step.relation, false)?;
        let (conditions, assignments) = self.statements(relation);
        let mut writes = step.writes.clone();
        for assignment in &assignments {
            writes.shift_remove(&assignment.symbol);
        }
        self.formula(Some("    require "), conditions, writes);
        for Assignment { symbol, variables, target, value } in assignments {
            let mut inner = Names::default();
            inner.reserve(params.iter().map(|&param| self.script.store.symbol(param).name.clone()));
            let (header, [target, value]) = self.bind_variables(&variables, [target, value], &mut inner)?;
            self.text(if variables.is_empty() { "    ".into() } else { format!("    forall {header} . ") });
            self.target(symbol, target);
            self.text(" := ");
            self.expression(value);
            self.text("\n");
        }
        self.text("  }\n");
        Ok(())
    }

    /// Part by part, since as a whole it might be repeated and get a name.
    fn target(&mut self, symbol: SymbolId, target: Expr) {
        self.text(self.script.store.symbol(symbol).name.to_string());
        let args = self.script.store.parts(target).1;
        for (index, &arg) in args.iter().enumerate() {
            self.text(if index == 0 { "(" } else { ", " });
            self.expression(arg);
        }
        self.text(if args.is_empty() { "" } else { ")" });
    }

    /// What `relation` requires, and its assignments to the symbols that it primes nowhere else.
    fn statements(&mut self, relation: Expr) -> (Expr, Vec<Assignment>) {
        let store = &mut self.script.store;
        let (mut conditions, mut candidates, mut counts) = (Vec::new(), Vec::new(), Map::<SymbolId, usize>::default());
        for conjunct in store.conjuncts(relation) {
            match Assignment::of(store, conjunct) {
                Some(assignment) => {
                    *counts.entry(assignment.symbol).or_default() += 1;
                    candidates.push((conjunct, assignment));
                }
                None => conditions.push(conjunct),
            }
        }
        let (slots, mut assignments) = (store.slots(&conditions), Vec::new());
        for (conjunct, assignment) in candidates {
            if counts[&assignment.symbol] == 1 && !slots.contains(&store.slot(assignment.symbol, Moment::Next)) {
                assignments.push(assignment);
            } else {
                conditions.push(conjunct);
            }
        }
        (store.and(conditions), assignments)
    }
}
