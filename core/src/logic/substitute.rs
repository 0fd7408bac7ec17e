//! Replacing variables, symbols and subformulas. Results are simplified.

use super::{Args, Expr, Has, Map, Moment, Op, Slot, Store, SymbolId, Var, fold};
use std::convert::Infallible;

impl Store {
    /// `expr` with `term` for the free occurrences of `var`. Binders that would capture are renamed.
    pub fn substitute(&mut self, expr: Expr, var: Var, term: Expr) -> Expr {
        let mentions_var = |store: &Store, expr| store.is_free_in(var, expr);
        let mut expr = expr;
        if !self.is_closed(term) && self.has(expr, Has::QUANTIFIER) {
            expr = self.rewrite(expr, mentions_var, |store, node, args| match store.op(node).bound_var() {
                Some(bound) if store.is_free_in(bound, term) => {
                    let sort = store.var_sort(bound);
                    let fresh = store.fresh_var(sort);
                    let renamed = store.var(fresh);
                    let body = store.substitute(args[0], bound, renamed);
                    store.make(Op::quantifier(store.op(node) == Op::Forall(bound), fresh), &[body])
                }
                _ => store.remake(node, args),
            });
        }
        self.rewrite(
            expr,
            mentions_var,
            |store, node, args| if args.is_empty() { term } else { store.remake(node, args) },
        )
    }

    /// Substitutes all of `terms` for `vars` at once.
    pub fn instantiate(&mut self, body: Expr, vars: &[Var], terms: &[Expr]) -> Expr {
        let (mut body, mut vars) = (body, vars.to_vec());
        if vars.len() > 1 && terms.iter().any(|&term| !self.is_closed(term)) {
            if vars.iter().zip(terms).all(|(&var, &term)| self.op(term) == Op::Var(var)) {
                return body;
            }
            // A term may mention a variable that is yet to be replaced.
            for var in &mut vars {
                let sort = self.var_sort(*var);
                let fresh = self.fresh_var(sort);
                let renamed = self.var(fresh);
                body = self.substitute(body, std::mem::replace(var, fresh), renamed);
            }
        }
        vars.iter().zip(terms).fold(body, |body, (&var, &term)| self.substitute(body, var, term))
    }

    /// Replaces each application for which `replacement`, given the slot and the new arguments, has an answer.
    pub fn replace_apps(
        &mut self,
        expr: Expr,
        mut replacement: impl FnMut(&mut Store, Slot, &[Expr]) -> Option<Expr>,
    ) -> Expr {
        self.rewrite(
            expr,
            |store, node| store.has(node, Has::SYMBOL),
            |store, node, args| {
                let replaced = store.as_slot(node).and_then(|slot| replacement(store, slot, args));
                replaced.unwrap_or_else(|| if args == store.args(node) { node } else { store.remake(node, args) })
            },
        )
    }

    pub fn map_slots(&mut self, expr: Expr, map: impl Fn(Slot) -> Slot) -> Expr {
        self.replace_apps(expr, |store, slot, args| {
            let slot = map(slot);
            Some(store.app(slot.symbol, slot.moment, args))
        })
    }

    pub fn rename(&mut self, expr: Expr, names: &Map<SymbolId, SymbolId>) -> Expr {
        self.map_slots(expr, |slot| Slot { symbol: *names.get(&slot.symbol).unwrap_or(&slot.symbol), ..slot })
    }

    /// Every non-rigid symbol primed.
    pub fn primed(&mut self, expr: Expr) -> Expr {
        self.map_slots(expr, |slot| Slot { moment: Moment::Next, ..slot })
    }

    pub fn unprimed(&mut self, expr: Expr) -> Expr {
        self.map_slots(expr, |slot| slot.symbol.now())
    }

    /// The copy of `expr` for one step of an unrolling: primed symbols belong to the step after.
    pub fn at_step(&mut self, expr: Expr, step: usize) -> Expr {
        self.map_slots(expr, |slot| slot.at_step(step))
    }

    /// Replaces the outermost subexpressions for which `replacement` has an answer. It reaches under binders, so
    /// `replacement` must answer alike whatever a variable stands for, or keep it out of quantified formulas.
    pub fn replace(&mut self, expr: Expr, replacement: impl Fn(&Store, Expr) -> Option<Expr>) -> Expr {
        let Ok(result) = fold(
            self,
            expr,
            &mut Map::default(),
            |store, node| {
                if replacement(store, node).is_some() { Args::new() } else { Args::from_slice(store.args(node)) }
            },
            |store, node, args| {
                let unchanged = args == store.args(node);
                let rebuilt = |store: &mut Store| if unchanged { node } else { store.remake(node, args) };
                Ok::<_, Infallible>(replacement(store, node).unwrap_or_else(|| rebuilt(store)))
            },
        );
        result
    }

    /// Replaces each outermost literal for which `replacement` has an answer.
    pub fn replace_literals(
        &mut self,
        formula: Expr,
        mut replacement: impl FnMut(&mut Store, Expr) -> Option<Expr>,
    ) -> Expr {
        let mut literals = self.postorder(&[formula], |part| !self.is_literal(part));
        literals.retain(|&part| self.is_literal(part));
        let replaced: Map<Expr, Expr> =
            literals.into_iter().filter_map(|literal| Some((literal, replacement(self, literal)?))).collect();
        self.replace(formula, |_, part| replaced.get(&part).copied())
    }

    /// `expr` with every constant subexpression worked out.
    pub fn simplified(&mut self, expr: Expr) -> Expr {
        self.rewrite(expr, |_, _| true, Store::remake)
    }

    /// `expr` for a reader: the symbols that constructions made give way to what they stand for, and negated
    /// comparisons are turned round.
    pub fn in_users_terms(&mut self, expr: Expr) -> Expr {
        let mut expr = expr;
        loop {
            let unfolded = self.replace_apps(expr, Store::meaning_of);
            if unfolded == expr {
                return self.without_negated_comparisons(expr);
            }
            expr = unfolded;
        }
    }

    /// What an application stands for, if a construction made its symbol.
    pub fn meaning_of(&mut self, slot: Slot, args: &[Expr]) -> Option<Expr> {
        let symbol = self.symbol(slot.symbol);
        let (meaning, params) = (symbol.stands_for?, symbol.params.clone());
        let meaning = if slot.moment == Moment::Next { self.primed(meaning) } else { meaning };
        Some(self.instantiate(meaning, &params, args))
    }

    pub fn without_negated_comparisons(&mut self, expr: Expr) -> Expr {
        self.rewrite(
            expr,
            |store, node| store.op(node).is_connective(),
            |store, node, args| match (store.op(node), args.first().map(|&arg| store.parts(arg))) {
                (Op::Not, Some((Op::Compare(compare), terms))) if !store.has(node, Has::LOOK) => {
                    store.verbatim(Op::Compare(compare.negated()), &terms)
                }
                (op, _) => store.verbatim(op, args),
            },
        )
    }
}

impl Slot {
    /// Whether it is primed or unprimed, and not tied to a step of an unrolling.
    pub fn is_of_one_step(self) -> bool {
        !matches!(self.moment, Moment::At(_))
    }

    /// This slot in the copy of a formula for `step`. Pass it through [`Store::app`], which minds rigid symbols.
    pub fn at_step(self, step: usize) -> Slot {
        match self.moment {
            Moment::Now => Slot { moment: Moment::At(step as u32), ..self },
            Moment::Next => Slot { moment: Moment::At(step as u32 + 1), ..self },
            Moment::At(_) => self,
        }
    }
}

impl Store {
    /// That some values of these propositions and constants satisfy `formula`. Only z3 takes the result, since it may
    /// have variables for truth values.
    pub fn exists_slots(&mut self, slots: &[Slot], formula: Expr) -> Expr {
        let mut vars = Map::default();
        for &slot in slots {
            let (name, sort) =
                (format!("value{}_{:?}", slot.symbol.index(), slot.moment), self.symbol(slot.symbol).result);
            vars.insert(slot, self.named_var(&name, sort));
        }
        let body = self.replace_apps(formula, |store, slot, _| vars.get(&slot).map(|&var| store.var(var)));
        self.quantify(false, &slots.iter().map(|slot| vars[slot]).collect::<Vec<_>>(), body)
    }
}
