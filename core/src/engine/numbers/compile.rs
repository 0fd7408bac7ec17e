//! From an automaton to a [`System`].
//!
//! A term that is not linear becomes a variable. The constraints that define it go with each atom that uses it, so a
//! search never splits on an `ite` that plays no part.

use super::range::LARGEST;
use super::system::{Form, Kind, Literal, Node, NodeId, Operation, System, Variable};
use crate::budget::{Budget, Limited, Stop};
use crate::config::MAX_SUMMANDS;
use crate::logic::{Arith, Compare, Expr, Map, Moment, Number, Op, Slot, Sort, Store, fold};
use crate::model::Automaton;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeMap;

/// A linear term, or a formula: then all of it is in `conditions`.
#[derive(Clone, Default)]
struct Compiled {
    coefficients: BTreeMap<usize, Number>,
    constant: Number,
    conditions: Vec<NodeId>,
}

impl Compiled {
    fn variable(variable: usize) -> Compiled {
        Compiled { coefficients: [(variable, Number::one())].into(), ..Compiled::default() }
    }

    fn plus(mut self, factor: &Number, other: &Compiled) -> Compiled {
        for (&variable, coefficient) in &other.coefficients {
            *self.coefficients.entry(variable).or_default() += factor * coefficient;
        }
        self.coefficients.retain(|_, coefficient| !coefficient.is_zero());
        self.constant += factor * &other.constant;
        self.conditions.extend(&other.conditions);
        self.conditions.sort_unstable();
        self.conditions.dedup();
        self
    }

    fn minus(self, other: &Compiled) -> Compiled {
        self.plus(&-Number::one(), other)
    }

    fn times(&self, factor: &Number) -> Compiled {
        Compiled::default().plus(factor, self)
    }

    fn as_constant(&self) -> Option<&Number> {
        self.coefficients.is_empty().then_some(&self.constant)
    }

    fn form(&self) -> Limited<Form> {
        self.coefficients.iter().map(|(&variable, coefficient)| Ok((variable, small(coefficient)?))).collect()
    }
}

fn small(number: &Number) -> Limited<i64> {
    match number.numer().to_i64() {
        Some(value) if number.is_integer() && (-LARGEST + 1..LARGEST).contains(&value) => Ok(value),
        _ => Err(Stop::GaveUp("a number is no machine integer".into())),
    }
}

#[derive(Default)]
struct Compiler {
    system: System,
    slots: Map<Slot, usize>,
    literals: Map<Literal, NodeId>,
}

pub fn compile(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<System> {
    let (mut compiler, state) = (Compiler::default(), automaton.state_set());
    let symbols = store.symbols(&automaton.conditions());
    let (lasting, letter): (Vec<_>, Vec<_>) =
        symbols.into_iter().partition(|symbol| state.contains(symbol) || store.symbol(*symbol).rigid);
    for moment in [Moment::Now, Moment::Next] {
        for &symbol in &lasting {
            let variable = compiler.variable(store.symbol(symbol).result, Kind::State);
            compiler.slots.insert(Slot { symbol, moment }, variable);
        }
    }
    for symbol in letter {
        let variable = compiler.variable(store.symbol(symbol).result, Kind::Letter(symbol));
        compiler.slots.insert(symbol.now(), variable);
    }
    let mut kept = Vec::new();
    for now in (0..lasting.len()).filter(|&index| store.symbol(lasting[index]).rigid) {
        kept.push(compiler.same(now, now + lasting.len())?);
    }
    let (accepts, mut memo) = (store.primed(automaton.accept), Map::default());
    let mut formula = |formula: Expr, positive: bool| {
        let combine = |compiler: &mut Compiler, key, parts: &[Compiled]| {
            budget.tick()?;
            compiler.combine(store, key, parts)
        };
        let compiled = fold(&mut compiler, (formula, positive), &mut memo, |_, key| needs(store, key), combine)?;
        Ok::<_, Stop>(compiled.conditions)
    };
    let (init, trans) = (formula(automaton.init, true)?, [formula(automaton.trans, true)?, kept].concat());
    let (last, other) = (formula(accepts, true)?, formula(accepts, false)?);
    let [init, last_step, other_step] =
        [init, [&trans[..], &last].concat(), [trans, other].concat()].map(|parts| compiler.node(Node::And(parts)));
    Ok(System { state: lasting, init, last_step, other_step, ..compiler.system })
}

fn needs(store: &Store, (expr, positive): (Expr, bool)) -> SmallVec<[(Expr, bool); 4]> {
    let args = store.args(expr);
    match store.op(expr) {
        Op::Not => smallvec![(args[0], !positive)],
        Op::Ite => smallvec![(args[0], true), (args[1], true), (args[0], false), (args[2], true)],
        op => args.iter().map(|&arg| (arg, positive || !op.is_junction())).collect(),
    }
}

fn unsupported() -> Stop {
    Stop::GaveUp("it is not all propositions and numbers".into())
}

impl Compiler {
    fn variable(&mut self, sort: Sort, kind: Kind) -> usize {
        let index = self.system.variables.len();
        let form = self.system.forms.insert_full(vec![(index, 1)]).0;
        self.system.variables.push(Variable { sort, form, kind });
        index
    }

    fn node(&mut self, node: Node) -> NodeId {
        if let Node::And(parts) = &node
            && let [only] = parts[..]
        {
            return only;
        }
        self.system.nodes.push(node);
        self.system.nodes.len() - 1
    }

    fn same(&mut self, left: usize, right: usize) -> Limited<NodeId> {
        if !self.system.is_truth(left) {
            return self.atom(Compiled::variable(left).minus(&Compiled::variable(right)), Compare::Eq);
        }
        let cases = [true, false].map(|truth| {
            let both = vec![self.proposition(left, truth), self.proposition(right, truth)];
            self.node(Node::And(both))
        });
        Ok(self.node(Node::Or(cases.into())))
    }

    fn proposition(&mut self, variable: usize, positive: bool) -> NodeId {
        let compare = if positive { Compare::Ge } else { Compare::Lt };
        self.literal(Literal { form: self.system.variables[variable].form, compare, bound: 1 })
    }

    fn literal(&mut self, literal: Literal) -> NodeId {
        let is_integral = self.system.is_integral(&self.system.forms[literal.form]);
        let [literal, opposite] = [literal.compare, literal.compare.negated()].map(|compare| match compare {
            Compare::Lt if is_integral => Literal { compare: Compare::Le, bound: literal.bound - 1, ..literal },
            Compare::Gt if is_integral => Literal { compare: Compare::Ge, bound: literal.bound + 1, ..literal },
            _ => Literal { compare, ..literal },
        });
        if let Some(&node) = self.literals.get(&literal) {
            return node;
        }
        let node = self.system.nodes.len();
        self.system.nodes.push(Node::Literal { literal, negation: node + 1 });
        self.system.nodes.push(Node::Literal { literal: opposite, negation: node });
        self.literals.extend([(literal, node), (opposite, node + 1)]);
        node
    }

    /// `term compare 0`, with the definitions that `term` needs.
    fn atom(&mut self, mut term: Compiled, mut compare: Compare) -> Limited<NodeId> {
        let truth = |holds: bool| if holds { Node::And(Vec::new()) } else { Node::Or(Vec::new()) };
        let Some(first) = term.coefficients.values().next() else {
            return Ok(self.node(truth(compare.holds(term.constant.cmp(&Number::zero())))));
        };
        let is_integral = term.coefficients.keys().all(|&variable| self.system.variables[variable].sort != Sort::REAL);
        let numbers = term.coefficients.values().chain((!is_integral).then_some(&term.constant));
        let (above, below) = numbers.fold((BigInt::one(), BigInt::zero()), |(above, below), number| {
            (above.lcm(number.denom()), below.gcd(number.numer()))
        });
        if first.is_negative() {
            compare = mirrored(compare);
        }
        term = term.times(&(Number::new(above, below) * first.signum()));
        let bound = match (-&term.constant, compare) {
            (bound, Compare::Le | Compare::Gt) => bound.floor(),
            (bound, Compare::Ge | Compare::Lt) => bound.ceil(),
            (bound, _) if bound.is_integer() => bound,
            _ => return Ok(self.node(truth(compare == Compare::Ne))),
        };
        let form = self.system.forms.insert_full(term.form()?).0;
        term.conditions.push(self.literal(Literal { form, compare, bound: small(&bound)? }));
        Ok(self.node(Node::And(term.conditions)))
    }

    fn combine(&mut self, store: &Store, (expr, positive): (Expr, bool), parts: &[Compiled]) -> Limited<Compiled> {
        let children = || parts.iter().flat_map(|part| part.conditions.clone()).collect();
        let node = match (store.op(expr), parts) {
            (Op::True | Op::And, _) if positive => self.node(Node::And(children())),
            (Op::False | Op::Or, _) if !positive => self.node(Node::And(children())),
            (Op::True | Op::And | Op::False | Op::Or, _) => self.node(Node::Or(children())),
            (Op::Not, [part]) => return Ok(part.clone()),
            (Op::Compare(compare), [left, right]) => {
                self.atom(left.clone().minus(right), if positive { compare } else { compare.negated() })?
            }
            (Op::App(slot), []) if store.sort(expr) <= Sort::REAL => {
                let variable = *self.slots.get(&slot).ok_or_else(unsupported)?;
                if !self.system.is_truth(variable) {
                    return Ok(Compiled::variable(variable));
                }
                self.proposition(variable, positive)
            }
            _ if parts.iter().any(|part| part.coefficients.len() > MAX_SUMMANDS) => return Err(unsupported()),
            _ => return self.term(store, expr, parts),
        };
        Ok(Compiled { conditions: vec![node], ..Compiled::default() })
    }

    fn term(&mut self, store: &Store, expr: Expr, parts: &[Compiled]) -> Limited<Compiled> {
        if let Some(number) = store.as_number(expr) {
            [number.numer(), number.denom()].into_iter().try_for_each(|it| small(&it.clone().into()).map(drop))?;
            return Ok(Compiled { constant: number.clone(), ..Compiled::default() });
        }
        match (store.op(expr), parts) {
            (Op::Arith(Arith::Neg), [part]) => Ok(Compiled::default().minus(part)),
            (Op::Arith(Arith::Add), [left, right]) => Ok(left.clone().plus(&Number::one(), right)),
            (Op::Arith(Arith::Sub), [left, right]) => Ok(left.clone().minus(right)),
            (Op::Arith(op), [left, right]) => match (op, left.as_constant(), right.as_constant()) {
                (Arith::Mul, Some(factor), _) => Ok(right.times(factor)),
                (Arith::Mul, _, Some(factor)) => Ok(left.times(factor)),
                (Arith::Ratio, _, Some(divisor)) if !divisor.is_zero() => Ok(left.times(&divisor.recip())),
                (Arith::Div | Arith::Mod, _, Some(divisor)) if !divisor.is_zero() => self.division(op, left, right),
                _ => {
                    self.system.is_nonlinear = true;
                    self.operation(store.sort(expr), op, [left, right])
                }
            },
            (Op::Arith(Arith::Floor), [part]) => {
                let floor = Compiled::variable(self.variable(Sort::INT, Kind::Term));
                let fraction = self.is_remainder(part.clone().minus(&floor), Number::one())?;
                Ok(Compiled { conditions: fraction, ..floor })
            }
            (Op::Ite, [holds, then, fails, otherwise]) => {
                let (result, mut cases) = (Compiled::variable(self.variable(store.sort(expr), Kind::Term)), Vec::new());
                for (condition, value) in [(holds, then), (fails, otherwise)] {
                    let takes_it = self.atom(result.clone().minus(value), Compare::Eq)?;
                    cases.push(self.node(Node::And([&condition.conditions[..], &[takes_it]].concat())));
                }
                Ok(Compiled { conditions: vec![self.node(Node::Or(cases))], ..result })
            }
            _ => Err(unsupported()),
        }
    }

    fn operation(&mut self, sort: Sort, op: Arith, [left, right]: [&Compiled; 2]) -> Limited<Compiled> {
        let operands = [(left.form()?, small(&left.constant)?), (right.form()?, small(&right.constant)?)];
        let result = self.variable(sort, Kind::Term);
        self.system.operations.push(Operation { result, op, operands });
        let needed = left.clone().minus(right).conditions;
        Ok(Compiled { conditions: needed, ..Compiled::variable(result) })
    }

    /// `div` or `mod` by a constant.
    fn division(&mut self, op: Arith, dividend: &Compiled, divisor: &Compiled) -> Limited<Compiled> {
        let quotient = self.operation(Sort::INT, Arith::Div, [dividend, divisor])?;
        let remainder = self.operation(Sort::INT, Arith::Mod, [dividend, divisor])?;
        let whole = remainder.clone().plus(&divisor.constant, &quotient);
        let mut conditions = self.is_remainder(remainder.clone(), divisor.constant.abs())?;
        conditions.push(self.atom(whole.minus(dividend), Compare::Eq)?);
        Ok(Compiled { conditions, ..if op == Arith::Div { quotient } else { remainder } })
    }

    /// `0 <= term < limit`.
    fn is_remainder(&mut self, term: Compiled, limit: Number) -> Limited<Vec<NodeId>> {
        let excess = Compiled { constant: &term.constant - limit, ..term.clone() };
        Ok(vec![self.atom(term, Compare::Ge)?, self.atom(excess, Compare::Lt)?])
    }
}

/// The comparison of the negated sides.
fn mirrored(compare: Compare) -> Compare {
    match compare {
        Compare::Lt => Compare::Gt,
        Compare::Le => Compare::Ge,
        Compare::Gt => Compare::Lt,
        Compare::Ge => Compare::Le,
        equality => equality,
    }
}
