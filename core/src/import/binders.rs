//! The scopes of `let`s, quantifiers and parameters.

use super::Read;
use super::names::variable_name;
use super::script::{Node, Script};
use crate::limits;
use crate::logic::Set;

impl<'a> Script<'a> {
    pub fn bindings(&self, node: Node) -> Read<&'a [Node]> {
        let (bindings, mut names) = (self.list(node)?, Set::default());
        for &binding in bindings {
            if !names.insert(self.pair(binding)?.0) {
                return self.fail(binding, "binds a name a second time", "give one of them another name");
            }
        }
        Ok(bindings)
    }

    /// Brings `binders` into scope. Those of a `define-fun` are always replaced, so there a `Bool` may stay a formula.
    pub fn bind_variables(&mut self, binders: &[Node], is_quantifier: bool) -> Read<()> {
        for &binder in binders {
            if self.variables.len() >= limits::VARIABLES_IN_SCOPE {
                let complaint = format!("is past the limit of {} variables in scope", limits::VARIABLES_IN_SCOPE);
                return self.fail(binder, &complaint, "use fewer, or declare some as inputs");
            }
            let (name, sort) = self.pair(binder)?;
            let sort = self.sort(sort)?;
            // It must differ from all in scope: the value of a `let` may have one that this binder hides.
            let stem = variable_name(name);
            let (mut own_name, mut number) = (stem.clone(), 1);
            while self.variables.iter().any(|&other| self.store.var_name(other) == own_name) {
                number += 1;
                own_name = format!("{stem}_{number}");
            }
            let sort = if is_quantifier { self.sort_of_terms(sort) } else { sort };
            let var = self.store.named_var(&own_name, sort);
            let mut value = self.store.var(var);
            if self.store.sort(value) == self.truth {
                let yes = self.store.element(self.truth, 0);
                value = self.store.equal(value, yes);
            }
            self.variables.push(var);
            self.bound.entry(name).or_default().push(value);
        }
        Ok(())
    }

    pub fn unbind(&mut self, binders: &[Node]) {
        for &binder in binders {
            if let Ok((name, _)) = self.pair(binder) {
                self.bound.entry(name).or_default().pop();
            }
        }
    }
}
