//! SMT-LIB's core and arithmetic operators.

use super::Read;
use super::script::{Node, Script};
use crate::limits;
use crate::logic::{Arith, Compare, Expr, Moment, Number, Op, Sort, Symbol, number};

impl Script<'_> {
    /// `None` if `head` is no operator. `args` are the places of `operands`.
    pub fn operator(&mut self, head: Node, args: &[Node], operands: &[Expr]) -> Read<Option<Expr>> {
        let name = self.sexps.atom(head).unwrap_or("");
        // Numbers compare with each other, and anything else with its own sort.
        let like = |index: usize| match operands.get(index).map(|&operand| self.store.sort(operand)) {
            Some(sort) if !sort.is_number() => sort,
            _ => Sort::REAL,
        };
        let at_least = |least: usize, sort: Sort| vec![sort; operands.len().max(least)];
        let sorts = match name {
            "true" | "false" => Vec::new(),
            "not" => vec![Sort::BOOL],
            "and" | "or" => at_least(0, Sort::BOOL),
            "=>" | "xor" => at_least(2, Sort::BOOL),
            "=" | "distinct" => at_least(2, like(0)),
            "ite" => vec![Sort::BOOL, like(1), like(1)],
            "+" | "-" | "*" => at_least(1, Sort::REAL),
            "<" | "<=" | ">" | ">=" | "/" => at_least(2, Sort::REAL),
            "div" => at_least(2, Sort::INT),
            "mod" => vec![Sort::INT; 2],
            "abs" | "to_real" | "to_int" | "is_int" => vec![Sort::REAL],
            _ => return Ok(None),
        };
        self.check_operands(head, args, operands, &sorts)?;
        if name == "distinct" && operands.len() > limits::PAIRWISE_TERMS {
            let complaint = format!("has more than {} terms", limits::PAIRWISE_TERMS);
            return self.fail(head, &complaint, "compare fewer at once");
        }
        let store = &mut self.store;
        Ok(Some(match (name, operands) {
            ("true" | "false", _) => Expr::truth(name == "true"),
            ("not", &[only]) => store.not(only),
            ("and", _) => store.and(operands.iter().copied()),
            ("or", _) => store.or(operands.iter().copied()),
            ("=>", [premises @ .., conclusion]) => {
                let premise = store.and(premises.iter().copied());
                store.implies(premise, *conclusion)
            }
            ("xor", _) => operands.iter().fold(Expr::FALSE, |parity, &operand| {
                let same = store.iff(parity, operand);
                store.not(same)
            }),
            ("distinct", _) => {
                let mut differences = Vec::new();
                for (index, &later) in operands.iter().enumerate() {
                    for &earlier in &operands[..index] {
                        let same = store.equal(earlier, later);
                        differences.push(store.not(same));
                    }
                }
                self.spend(differences.len())?;
                self.store.and(differences)
            }
            ("=", _) => self.chain(Compare::Eq, operands),
            ("<", _) => self.chain(Compare::Lt, operands),
            ("<=", _) => self.chain(Compare::Le, operands),
            (">", _) => self.chain(Compare::Gt, operands),
            (">=", _) => self.chain(Compare::Ge, operands),
            ("ite", _) => store.make(Op::Ite, operands),
            ("-", [_]) => store.make(Op::Arith(Arith::Neg), operands),
            ("to_real", &[only]) => only,
            ("to_int", _) => store.make(Op::Arith(Arith::Floor), operands),
            ("is_int", &[only]) => {
                let floor = store.make(Op::Arith(Arith::Floor), operands);
                store.equal(floor, only)
            }
            ("abs", &[only]) => {
                let zero = store.number(Number::default());
                let cases = [store.compare(Compare::Lt, only, zero), store.make(Op::Arith(Arith::Neg), operands), only];
                store.make(Op::Ite, &cases)
            }
            ("+", _) => self.left_fold(head, Arith::Add, operands)?,
            ("-", _) => self.left_fold(head, Arith::Sub, operands)?,
            ("*", _) => self.left_fold(head, Arith::Mul, operands)?,
            ("/", _) => self.left_fold(head, Arith::Ratio, operands)?,
            ("div", _) => self.left_fold(head, Arith::Div, operands)?,
            _ => self.left_fold(head, Arith::Mod, operands)?,
        }))
    }

    fn chain(&mut self, compare: Compare, operands: &[Expr]) -> Expr {
        let link = |pair: &[Expr]| match compare {
            Compare::Eq => self.store.equal(pair[0], pair[1]),
            _ => self.store.compare(compare, pair[0], pair[1]),
        };
        let links: Vec<Expr> = operands.windows(2).map(link).collect();
        self.store.and(links)
    }

    fn left_fold(&mut self, head: Node, op: Arith, operands: &[Expr]) -> Read<Expr> {
        let mut result = operands[0];
        for &operand in &operands[1..] {
            result = self.arithmetic(op, result, operand);
            let bits = self.store.as_number(result).map_or(0, number::bits) as usize;
            if bits > 3 * number::MAX_DIGITS {
                return self.fail(head, "gives a number with too many digits", "use smaller numbers");
            }
            self.spend(bits / 8)?;
        }
        Ok(result)
    }

    fn arithmetic(&mut self, op: Arith, left: Expr, right: Expr) -> Expr {
        let store = &mut self.store;
        let [zero, minus_one] = [0, -1].map(|value: i32| store.number(Number::from_integer(value.into())));
        match op {
            // Solvers print `a - b` as `a + -1 * b`.
            Arith::Mul if left == minus_one => store.make(Op::Arith(Arith::Neg), &[right]),
            Arith::Add if store.op(right) == Op::Arith(Arith::Neg) => {
                store.make(Op::Arith(Arith::Sub), &[left, store.arg(right, 0)])
            }
            // SMT-LIB leaves division by zero open, as some function of the dividend. foltl fixes it.
            Arith::Ratio | Arith::Div | Arith::Mod if right == zero || !store.is_value(right) => {
                let (name, sort) = match op {
                    Arith::Ratio => ("ratio_by_zero", Sort::REAL),
                    Arith::Div => ("div_by_zero", Sort::INT),
                    _ => ("mod_by_zero", Sort::INT),
                };
                let unknown = || store.add_symbol(Symbol::new(name, vec![sort], sort, true));
                let unknown = *self.by_zero.entry(Op::Arith(op)).or_insert_with(unknown);
                let cases = [
                    store.equal(right, zero),
                    store.app(unknown, Moment::Now, &[left]),
                    store.make(Op::Arith(op), &[left, right]),
                ];
                store.make(Op::Ite, &cases)
            }
            _ => store.make(Op::Arith(op), &[left, right]),
        }
    }
}
