//! Σ¹₁ conditions. The symbols that `exists pred` and its kin bind are pulled to the front, where they join the state.

use super::reader::Reader;
use crate::logic::{Op, SymbolId};
use crate::syntax::ast::{Binder, Kind, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Positive,
    Negative,
    /// Below a universal quantifier or an equivalence, from where nothing can be pulled.
    Fixed,
}

impl Position {
    fn negated(self) -> Position {
        match self {
            Position::Positive => Position::Negative,
            Position::Negative => Position::Positive,
            Position::Fixed => Position::Fixed,
        }
    }

    /// Whether a quantifier here is existential once the negations are pushed in.
    fn makes_existential(self, universal: bool) -> bool {
        self == if universal { Position::Negative } else { Position::Positive }
    }
}

impl Reader<'_> {
    pub fn second_order_symbols(&mut self, tree: Tree) -> Vec<SymbolId> {
        let (mut symbols, mut stack) = (Vec::new(), vec![(tree.root, Position::Positive)]);
        while let Some((id, position)) = stack.pop() {
            let node = &self.ast.nodes[id];
            if let &Kind::Quantifier { universal, binder } = &node.kind
                && let Binder::Symbol(declaration) = &self.ast.binders[binder]
            {
                symbols.extend(self.bound_symbols.get(&binder));
                if !position.makes_existential(universal) {
                    let name = &declaration.name;
                    let message =
                        format!("the quantifier over `{}` cannot be pulled to the front as `exists`", name.text);
                    self.report(name.span, message, "move it out of `forall`, `!`, `<->` and the left side of `->`");
                }
            }
            for (index, &arg) in node.args.iter().enumerate() {
                let inner = match node.kind {
                    Kind::Op(Op::Not | Op::Implies) if index == 0 => position.negated(),
                    Kind::Op(Op::And | Op::Or | Op::Implies) => position,
                    Kind::Quantifier { universal, .. } if position.makes_existential(universal) => position,
                    _ => Position::Fixed,
                };
                stack.push((arg, inner));
            }
        }
        symbols
    }
}
