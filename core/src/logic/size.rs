//! The sentence that bounds the size of a domain.

use super::{Compare, Expr, Op, Set, Sort, Store};

impl Store {
    /// `exists x1, x2 . forall x . x = x1 | x = x2`.
    pub fn at_most(&mut self, sort: Sort, size: usize) -> Expr {
        let any = self.named_var("x", sort);
        let listed: Vec<_> = (1..=size).map(|number| self.named_var(&format!("x{number}"), sort)).collect();
        let mut options = Vec::new();
        for &one in &listed {
            let (any, one) = (self.var(any), self.var(one));
            options.push(self.equal(any, one));
        }
        let is_listed = self.or(options);
        let all_are_listed = self.quantify(true, &[any], is_listed);
        self.quantify(false, &listed, all_are_listed)
    }

    /// The sort and the size, if `sentence` has that form. Evaluating it would try every tuple of so many elements.
    pub fn as_at_most(&self, mut sentence: Expr) -> Option<(Sort, usize)> {
        while let Op::Exists(_) = self.op(sentence) {
            sentence = self.arg(sentence, 0);
        }
        let Op::Forall(any) = self.op(sentence) else { return None };
        let mut listed = Set::default();
        for option in self.operands(Op::Or, self.arg(sentence, 0)) {
            let (Op::Compare(Compare::Eq), &[left, right]) = (self.op(option), self.args(option)) else { return None };
            match (self.op(left), self.op(right)) {
                (Op::Var(left), Op::Var(right)) if (left == any) != (right == any) => {
                    listed.insert(if left == any { right } else { left })
                }
                _ => return None,
            };
        }
        self.is_open(self.var_sort(any)).then_some((self.var_sort(any), listed.len()))
    }
}
