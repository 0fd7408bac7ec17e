//! The arena of expressions. A node's operands are always older than the node.

use super::layered::Layered;
use super::signature::Signature;
use super::{Arith, Interval, Look, Moment, Number, Op, OrderedSet, Slot, Sort, Var};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};
use std::ops::{BitOr, Deref, DerefMut};

/// A formula or a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(u32);

impl Expr {
    pub const TRUE: Expr = Expr(0);
    pub const FALSE: Expr = Expr(1);

    pub fn truth(value: bool) -> Expr {
        if value { Expr::TRUE } else { Expr::FALSE }
    }

    pub fn as_truth(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Expr::TRUE)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Args = SmallVec<[Expr; 4]>;

/// What occurs somewhere in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Has(u16);

impl Has {
    pub const FUTURE: Has = Has(1);
    pub const PAST: Has = Has(1 << 1);
    pub const QUANTIFIER: Has = Has(1 << 2);
    pub const SYMBOL: Has = Has(1 << 3);
    pub const NON_RIGID: Has = Has(1 << 4);
    pub const PRIME: Has = Has(1 << 5);
    /// A term or a quantifier of a number sort.
    pub const NUMBER: Has = Has(1 << 6);
    /// Any term.
    pub const TERM: Has = Has(1 << 7);
    pub const NUMBER_QUANTIFIER: Has = Has(1 << 8);
    pub const LOOK_AHEAD: Has = Has(0b11 << 9);
    pub const LOOK: Has = Has(0b1111 << 9);
    pub const ITE: Has = Has(1 << 13);
    /// A function symbol with arguments.
    pub const FUNCTION: Has = Has(1 << 14);
    /// A temporal operator with bounds.
    pub const BOUNDS: Has = Has(1 << 15);
    pub const TEMPORAL: Has = Has(Has::FUTURE.0 | Has::PAST.0);
    pub const TIME: Has = Has(Has::TEMPORAL.0 | Has::LOOK.0);

    pub fn look(look: Look) -> Has {
        Has(1 << (9 + 2 * u16::from(!look.ahead) + u16::from(look.weak)))
    }

    fn when(self, condition: bool) -> Has {
        if condition { self } else { Has(0) }
    }
}

impl BitOr for Has {
    type Output = Has;

    fn bitor(self, other: Has) -> Has {
        Has(self.0 | other.0)
    }
}

#[derive(Clone, Copy)]
struct Info {
    sort: Sort,
    has: Has,
    /// An index into `var_sets`.
    free: u32,
}

/// A number in lowest terms, compared by its parts: the library's own comparison divides.
#[derive(Clone, Eq)]
struct Reduced(Number);

impl PartialEq for Reduced {
    fn eq(&self, other: &Reduced) -> bool {
        (self.0.numer(), self.0.denom()) == (other.0.numer(), other.0.denom())
    }
}

impl Hash for Reduced {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0.numer(), self.0.denom()).hash(hasher);
    }
}

#[derive(Clone)]
pub struct Store {
    signature: Signature,
    nodes: Layered<OrderedSet<(Op, Args)>>,
    infos: Layered<Vec<Info>>,
    numbers: Layered<OrderedSet<Reduced>>,
    intervals: Layered<OrderedSet<Interval>>,
    var_sets: Layered<OrderedSet<Vec<Var>>>,
    weight: usize,
}

impl Deref for Store {
    type Target = Signature;

    fn deref(&self) -> &Signature {
        &self.signature
    }
}

impl DerefMut for Store {
    fn deref_mut(&mut self) -> &mut Signature {
        &mut self.signature
    }
}

impl Default for Store {
    fn default() -> Store {
        let mut store = Store {
            signature: Signature::default(),
            nodes: Layered::default(),
            infos: Layered::default(),
            numbers: Layered::default(),
            intervals: Layered::default(),
            var_sets: Layered::default(),
            weight: 0,
        };
        store.var_sets.insert(Vec::new());
        store.verbatim(Op::True, &[]);
        store.verbatim(Op::False, &[]);
        store
    }
}

impl Store {
    /// Lets the copies that are made from now on share what is here.
    pub fn share(&mut self) {
        self.signature.share();
        self.nodes.share();
        self.infos.share();
        self.numbers.share();
        self.intervals.share();
        self.var_sets.share();
    }

    /// The node exactly as given. [`Store::make`] simplifies.
    pub fn verbatim(&mut self, op: Op, args: &[Expr]) -> Expr {
        let (index, is_new) = self.nodes.insert((op, Args::from_slice(args)));
        if is_new {
            let sort = self.result_sort(op, args);
            let has = args.iter().fold(self.own_features(op, sort), |has, arg| has | self.infos[arg.index()].has);
            let free = self.intern_free_vars(op, args);
            self.infos.push(Info { sort, has, free });
            self.weight += 80 + 4 * args.len();
        }
        Expr(index as u32)
    }

    pub fn number(&mut self, value: Number) -> Expr {
        let (index, is_new) = self.numbers.insert(Reduced(value));
        if is_new {
            self.weight += 160 + super::number::bits(&self.numbers[index].0) as usize / 4;
        }
        self.verbatim(Op::Number(index as u32), &[])
    }

    pub(super) fn intern_interval(&mut self, interval: Interval) -> u32 {
        self.intervals.insert(interval).0 as u32
    }

    pub fn interval(&self, index: u32) -> &Interval {
        &self.intervals[index as usize]
    }

    fn result_sort(&self, op: Op, args: &[Expr]) -> Sort {
        let widest = |terms: &[Expr]| terms.iter().map(|&term| self.sort(term)).max().unwrap_or(Sort::INT);
        match op {
            Op::App(slot) => self.symbol(slot.symbol).result,
            Op::Var(var) => self.var_sort(var),
            Op::Element(sort, _) => sort,
            Op::Number(index) if self.numbers[index as usize].0.is_integer() => Sort::INT,
            Op::Number(_) | Op::Arith(Arith::Ratio) => Sort::REAL,
            Op::Arith(Arith::Floor | Arith::Div | Arith::Mod) => Sort::INT,
            Op::Arith(_) | Op::Look(_) => widest(args),
            Op::Ite => widest(&args[1..]),
            _ => Sort::BOOL,
        }
    }

    fn own_features(&self, op: Op, sort: Sort) -> Has {
        let of_sort = Has::TERM.when(sort != Sort::BOOL) | Has::NUMBER.when(sort.is_number());
        match op {
            Op::Temporal(temporal) if temporal.is_future() => Has::FUTURE,
            Op::Temporal(_) => Has::PAST,
            Op::Bounded(temporal, _) => self.own_features(Op::Temporal(temporal), sort) | Has::BOUNDS,
            Op::Forall(var) | Op::Exists(var) => {
                Has::QUANTIFIER
                    | Has::TERM
                    | (Has::NUMBER | Has::NUMBER_QUANTIFIER).when(self.var_sort(var).is_number())
            }
            Op::App(slot) => {
                let non_rigid = Has::NON_RIGID.when(!self.symbol(slot.symbol).rigid);
                let function = Has::FUNCTION.when(sort != Sort::BOOL && !self.symbol(slot.symbol).args.is_empty());
                of_sort | Has::SYMBOL | non_rigid | function | Has::PRIME.when(slot.moment == Moment::Next)
            }
            Op::Look(look) => of_sort | Has::look(look),
            Op::Ite => of_sort | Has::ITE,
            _ => of_sort,
        }
    }

    fn intern_free_vars(&mut self, op: Op, args: &[Expr]) -> u32 {
        let mut sets = args.iter().map(|arg| self.infos[arg.index()].free).filter(|&set| set != 0);
        let first = sets.next().unwrap_or(0);
        if !matches!(op, Op::Var(_) | Op::Forall(_) | Op::Exists(_)) && sets.all(|set| set == first) {
            return first;
        }
        let mut vars: Vec<Var> = args.iter().flat_map(|&arg| self.free_vars(arg)).copied().collect();
        if let Op::Var(var) = op {
            vars.push(var);
        }
        vars.retain(|&var| Some(var) != op.bound_var());
        vars.sort_unstable();
        vars.dedup();
        self.var_sets.insert(vars).0 as u32
    }

    /// A rough count of the bytes held.
    pub fn weight(&self) -> usize {
        self.weight + 150 * self.symbol_count()
    }

    pub fn op(&self, expr: Expr) -> Op {
        self.nodes[expr.index()].0
    }

    pub fn args(&self, expr: Expr) -> &[Expr] {
        &self.nodes[expr.index()].1
    }

    /// The operator and a copy of the operands, which leaves the store free to grow.
    pub fn parts(&self, expr: Expr) -> (Op, Args) {
        self.nodes[expr.index()].clone()
    }

    pub fn arg(&self, expr: Expr, index: usize) -> Expr {
        self.args(expr)[index]
    }

    pub fn sort(&self, expr: Expr) -> Sort {
        self.infos[expr.index()].sort
    }

    /// Whether any of `features` occurs in `expr`.
    pub fn has(&self, expr: Expr, features: Has) -> bool {
        self.infos[expr.index()].has.0 & features.0 != 0
    }

    /// In the order of their creation.
    pub fn free_vars(&self, expr: Expr) -> &[Var] {
        &self.var_sets[self.infos[expr.index()].free as usize]
    }

    pub fn is_free_in(&self, var: Var, expr: Expr) -> bool {
        self.free_vars(expr).contains(&var)
    }

    pub fn is_closed(&self, expr: Expr) -> bool {
        self.infos[expr.index()].free == 0
    }

    pub fn as_number(&self, expr: Expr) -> Option<&Number> {
        match self.op(expr) {
            Op::Number(index) => Some(&self.numbers[index as usize].0),
            _ => None,
        }
    }

    pub fn as_slot(&self, expr: Expr) -> Option<Slot> {
        match self.op(expr) {
            Op::App(slot) => Some(slot),
            _ => None,
        }
    }

    /// The slot of a proposition or a constant.
    pub fn as_nullary(&self, expr: Expr) -> Option<Slot> {
        if self.args(expr).is_empty() { self.as_slot(expr) } else { None }
    }

    /// Whether `expr` is a number or an element. Two different ones have different values.
    pub fn is_value(&self, expr: Expr) -> bool {
        matches!(self.op(expr), Op::Number(_) | Op::Element(..))
    }

    /// Whether `expr` multiplies two unknowns or divides by one.
    pub fn is_nonlinear(&self, expr: Expr) -> bool {
        match (self.op(expr), self.args(expr)) {
            (Op::Arith(Arith::Mul), &[left, right]) => !self.is_value(left) && !self.is_value(right),
            (Op::Arith(Arith::Ratio | Arith::Div | Arith::Mod), &[_, divisor]) => !self.is_value(divisor),
            _ => false,
        }
    }

    /// Whether `expr` takes an unknown integer for a real, or rounds a real.
    pub fn mixes_number_sorts(&self, expr: Expr) -> bool {
        let args = self.args(expr);
        let has_integer = args.iter().any(|&arg| self.sort(arg) == Sort::INT && !self.is_value(arg));
        let has_real = args.iter().any(|&arg| self.sort(arg) == Sort::REAL);
        match self.op(expr) {
            Op::Arith(Arith::Floor) => true,
            Op::Arith(Arith::Ratio) => has_integer,
            Op::Arith(_) | Op::Compare(_) | Op::Ite => has_integer && has_real,
            _ => false,
        }
    }

    pub fn is_atom(&self, expr: Expr) -> bool {
        self.sort(expr) == Sort::BOOL && !self.op(expr).is_connective()
    }

    /// Whether `expr` is an atom or the negation of one.
    pub fn is_literal(&self, expr: Expr) -> bool {
        self.is_atom(self.signed(expr).0)
    }

    /// `formula` without a leading negation, and whether it had none.
    pub fn signed(&self, formula: Expr) -> (Expr, bool) {
        if self.op(formula) == Op::Not { (self.arg(formula, 0), false) } else { (formula, true) }
    }
}
