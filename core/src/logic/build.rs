//! Constructors that simplify as they build. Each returns an expression equivalent to the one asked for.

use super::{Args, Arith, Compare, Expr, Has, Moment, Op, Set, Slot, Sort, Store, SymbolId, Temporal, Var, number};
use num_traits::{One, Zero};

/// Longer junctions are not merged into their parent: a deep chain would be copied once per level.
const MERGE_LIMIT: usize = 12;
/// In a larger store, long numbers are not worked out: a long product keeps every partial one.
const FOLDING_BYTES: usize = 200 << 20;

impl Store {
    pub fn make(&mut self, op: Op, args: &[Expr]) -> Expr {
        match op {
            Op::Not => self.not(args[0]),
            Op::And | Op::Or => self.junction(op, args.iter().copied()),
            Op::Implies => self.implies(args[0], args[1]),
            Op::Iff => self.iff(args[0], args[1]),
            Op::Forall(var) | Op::Exists(var) if !self.is_free_in(var, args[0]) => args[0],
            Op::Temporal(temporal) => self.temporal(temporal, args),
            Op::Compare(compare) => self.compare(compare, args[0], args[1]),
            Op::Arith(arith) => self.arith(arith, args),
            Op::Ite if !args.iter().any(|&arg| self.has(arg, Has::LOOK)) => match args[0].as_truth() {
                Some(truth) => args[if truth { 1 } else { 2 }],
                None if args[1] == args[2] => args[1],
                None => self.verbatim(op, args),
            },
            _ => self.verbatim(op, args),
        }
    }

    pub fn not(&mut self, formula: Expr) -> Expr {
        match self.op(formula) {
            Op::True => Expr::FALSE,
            Op::False => Expr::TRUE,
            Op::Not => self.arg(formula, 0),
            _ => self.verbatim(Op::Not, &[formula]),
        }
    }

    pub fn with_sign(&mut self, formula: Expr, positive: bool) -> Expr {
        if positive { formula } else { self.not(formula) }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction(Op::And, parts)
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction(Op::Or, parts)
    }

    /// `op` is `And` or `Or`.
    pub fn junction(&mut self, op: Op, parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut flat = Args::new();
        for part in parts {
            if self.op(part) == op && self.args(part).len() <= MERGE_LIMIT {
                flat.extend_from_slice(self.args(part));
            } else {
                flat.push(part);
            }
        }
        self.junction_of_flat(op, &flat)
    }

    fn junction_of_flat(&mut self, op: Op, parts: &[Expr]) -> Expr {
        let (neutral, absorbing) = (Expr::truth(op == Op::And), Expr::truth(op == Op::Or));
        let mut kept = Args::new();
        let mut seen = Set::default();
        for &part in parts.iter().filter(|&&part| part != neutral) {
            let (atom, sign) = self.signed(part);
            let (repeated, opposed) = if parts.len() <= 8 {
                (kept.contains(&part), kept.iter().any(|&other| self.signed(other) == (atom, !sign)))
            } else {
                (!seen.insert((atom, sign)), seen.contains(&(atom, !sign)))
            };
            if opposed || part == absorbing {
                return absorbing;
            }
            if !repeated {
                kept.push(part);
            }
        }
        match kept[..] {
            [] => neutral,
            [only] => only,
            _ => self.verbatim(op, &kept),
        }
    }

    pub fn implies(&mut self, premise: Expr, conclusion: Expr) -> Expr {
        match (premise.as_truth(), conclusion.as_truth()) {
            (Some(true), _) => conclusion,
            (Some(false), _) | (_, Some(true)) => Expr::TRUE,
            (_, Some(false)) => self.not(premise),
            _ if premise == conclusion => Expr::TRUE,
            _ => self.verbatim(Op::Implies, &[premise, conclusion]),
        }
    }

    pub fn iff(&mut self, left: Expr, right: Expr) -> Expr {
        match (left.as_truth(), right.as_truth()) {
            (Some(truth), _) => self.with_sign(right, truth),
            (_, Some(truth)) => self.with_sign(left, truth),
            _ if self.signed(left).0 == self.signed(right).0 => Expr::truth(left == right),
            _ => self.verbatim(Op::Iff, &[left, right]),
        }
    }

    pub fn quantify(&mut self, universal: bool, vars: &[Var], body: Expr) -> Expr {
        vars.iter().rev().fold(body, |body, &var| self.make(Op::quantifier(universal, var), &[body]))
    }

    pub fn temporal(&mut self, op: Temporal, args: &[Expr]) -> Expr {
        let last = args[args.len() - 1];
        let is_trivial = if op.is_step() {
            last == Expr::truth(op.is_weak())
        } else {
            // `a W false` is `G a` and `a M true` is `F a`; any other operator equals a constant last operand.
            let lasts = matches!(op, Temporal::WeakUntil | Temporal::StrongRelease);
            last.as_truth().is_some_and(|truth| !lasts || truth == op.is_until_like())
        };
        if is_trivial { last } else { self.verbatim(Op::Temporal(op), args) }
    }

    /// The expansion law of `op`, from its `operands` now and its own value one step `beyond`.
    pub fn unfolding(&mut self, op: Temporal, operands: &[Expr], beyond: Expr) -> Expr {
        let (outer, inner) = if op.is_until_like() { (Op::Or, Op::And) } else { (Op::And, Op::Or) };
        let later = self.junction(inner, operands[..operands.len() - 1].iter().copied().chain([beyond]));
        self.junction(outer, [operands[operands.len() - 1], later])
    }

    /// `G F formula`.
    pub fn infinitely_often(&mut self, formula: Expr) -> Expr {
        let again = self.temporal(Temporal::Eventually, &[formula]);
        self.temporal(Temporal::Always, &[again])
    }

    /// `wX false`, which holds at the last step only.
    pub fn at_last_step(&mut self) -> Expr {
        self.temporal(Temporal::WeakNext, &[Expr::FALSE])
    }

    /// The formula that holds at the first step when `formula` holds at the last.
    pub fn finally(&mut self, formula: Expr) -> Expr {
        let last = self.at_last_step();
        let there = self.and([last, formula]);
        self.temporal(Temporal::Eventually, &[there])
    }

    pub fn compare(&mut self, op: Compare, left: Expr, right: Expr) -> Expr {
        // Near the ends of the word an atom with a look ignores its terms, so no law applies to it.
        if self.has(left, Has::LOOK) || self.has(right, Has::LOOK) {
            return self.verbatim(Op::Compare(op), &[left, right]);
        }
        if let (Some(a), Some(b)) = (self.as_number(left), self.as_number(right)) {
            return Expr::truth(op.holds(number::compare(a, b)));
        }
        if left == right || (self.is_value(left) && self.is_value(right)) {
            return Expr::truth(op.holds(left.cmp(&right)));
        }
        if !op.is_equality() {
            return self.verbatim(Op::Compare(op), &[left, right]);
        }
        let rank = |term| (self.is_value(term), !self.has(term, Has::PRIME), !self.args(term).is_empty(), term);
        let ordered = if rank(left) < rank(right) { [left, right] } else { [right, left] };
        let equal = self.verbatim(Op::Compare(Compare::Eq), &ordered);
        self.with_sign(equal, op == Compare::Eq)
    }

    /// `left = right` for terms and `left <-> right` for formulas.
    pub fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        if self.sort(left) == Sort::BOOL { self.iff(left, right) } else { self.compare(Compare::Eq, left, right) }
    }

    fn arith(&mut self, op: Arith, args: &[Expr]) -> Expr {
        let (left, right) = (args[0], args[args.len() - 1]);
        match (op, self.as_number(left), self.as_number(right)) {
            (_, Some(a), Some(b))
                if number::is_feasible(op, a, b)
                    && (self.weight() < FOLDING_BYTES || number::bits(a) + number::bits(b) < 1024) =>
            {
                let value = number::apply(op, a, b);
                self.number(value)
            }
            (Arith::Add, Some(a), _) if a.is_zero() => right,
            (Arith::Add | Arith::Sub, _, Some(b)) if b.is_zero() => left,
            (Arith::Mul, Some(a), _) if a.is_one() => right,
            (Arith::Mul, _, Some(b)) if b.is_one() => left,
            _ => self.verbatim(Op::Arith(op), args),
        }
    }

    pub fn app(&mut self, symbol: SymbolId, moment: Moment, args: &[Expr]) -> Expr {
        let slot = self.slot(symbol, moment);
        self.verbatim(Op::App(slot), args)
    }

    pub fn nullary(&mut self, slot: Slot) -> Expr {
        self.app(slot.symbol, slot.moment, &[])
    }

    pub fn app_to_vars(&mut self, symbol: SymbolId, moment: Moment, vars: &[Var]) -> Expr {
        let args: Args = vars.iter().map(|&var| self.var(var)).collect();
        self.app(symbol, moment, &args)
    }

    pub fn var(&mut self, var: Var) -> Expr {
        self.verbatim(Op::Var(var), &[])
    }

    pub fn element(&mut self, sort: Sort, index: usize) -> Expr {
        self.verbatim(Op::Element(sort, index as u32), &[])
    }

    /// The sentence that two slots with the same sorts agree everywhere.
    pub fn same_meaning(&mut self, left: Slot, right: Slot) -> Expr {
        let vars = self.parameters(left.symbol);
        let [left, right] = [left, right].map(|slot| self.app_to_vars(slot.symbol, slot.moment, &vars));
        let equal = self.equal(left, right);
        self.quantify(true, &vars, equal)
    }

    /// The sentence that a state symbol keeps its value.
    pub fn unchanged(&mut self, symbol: SymbolId) -> Expr {
        self.same_meaning(self.slot(symbol, Moment::Next), symbol.now())
    }
}
