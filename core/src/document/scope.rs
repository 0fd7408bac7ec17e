//! `scope Client = 3`, which is the axiom that the sort has at most three elements.

use super::reader::Reader;
use crate::limits;
use crate::logic::{Expr, Sort};
use crate::syntax::ast::{Literal, Name};
use num_traits::ToPrimitive;

#[derive(Clone, Copy)]
pub struct Scope {
    pub sort: Sort,
    /// The most elements that it may have.
    pub size: usize,
    pub axiom: Expr,
}

impl Reader<'_> {
    pub fn build_scope(&mut self, name: &Name, size: &Literal) -> Option<Scope> {
        let is_inferred = self.infers && !self.sorts.contains_key(&name.text);
        if is_inferred {
            let help = format!("declare it with `sort {}`", name.text);
            return self.fail(name.span, format!("there is no sort `{}`", name.text), help);
        }
        let sort = self.sort_named(name)?;
        if !self.document.store.is_open(sort) {
            let help = "a scope is for a sort whose elements each word chooses; bound a number with an axiom";
            return self.fail(name.span, format!("the elements of `{}` are fixed", name.text), help);
        }
        if self.document.scopes.iter().any(|scope| scope.sort == sort) {
            return self.fail(name.span, format!("`{}` has two scopes", name.text), "keep one of them");
        }
        let whole = size.number.as_ref().filter(|number| number.is_integer());
        match whole.and_then(|number| number.numer().to_usize()) {
            Some(size @ 1..=limits::SCOPE) => Some(Scope { sort, size, axiom: self.store().at_most(sort, size) }),
            _ => {
                let help = format!("give a whole number from 1 to {}", limits::SCOPE);
                self.fail(size.name.span, "a sort cannot have this scope", help)
            }
        }
    }
}
