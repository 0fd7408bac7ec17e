//! A sentence on its way from one copy of a store to another.

use super::{Args, Expr, Number, Op, OrderedSet, Sort, Store};
use std::rc::Rc;

/// Operands come first. Its symbols and sorts must be those that both stores have in common.
pub struct Portable(Vec<(Node, Vec<usize>)>);

enum Node {
    Number(Number),
    /// Each store numbers its variables by itself.
    WithVariable(Op, Rc<str>, Sort),
    Plain(Op),
}

impl Store {
    pub fn export(&self, sentence: Expr) -> Portable {
        let nodes: OrderedSet<Expr> = self.nodes_under(&[sentence]).into_iter().collect();
        let portable = |&expr: &Expr| {
            let node = match (self.op(expr), self.as_number(expr)) {
                (_, Some(value)) => Node::Number(value.clone()),
                (op @ (Op::Var(var) | Op::Forall(var) | Op::Exists(var)), _) => {
                    Node::WithVariable(op, self.var_name(var).into(), self.var_sort(var))
                }
                (op, _) => Node::Plain(op),
            };
            (node, self.args(expr).iter().filter_map(|arg| nodes.get_index_of(arg)).collect())
        };
        Portable(nodes.iter().map(portable).collect())
    }

    pub fn import(&mut self, sentence: &Portable) -> Expr {
        let mut built: Vec<Expr> = Vec::new();
        for (node, operands) in &sentence.0 {
            let args: Args = operands.iter().map(|&operand| built[operand]).collect();
            built.push(match node {
                Node::Number(value) => self.number(value.clone()),
                Node::Plain(op) => self.make(*op, &args),
                Node::WithVariable(op, name, sort) => {
                    let var = self.named_var(name, *sort);
                    if args.is_empty() {
                        self.var(var)
                    } else {
                        self.quantify(matches!(op, Op::Forall(_)), &[var], args[0])
                    }
                }
            });
        }
        built[built.len() - 1]
    }
}
