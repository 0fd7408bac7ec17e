//! A value in a log. Relations hold values themselves, so one that no relation mentions takes no memory.

use crate::logic::{Arith, Expr, Number, Op, Store, number};
use num_traits::ToPrimitive;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

const SHORT: usize = 14;

/// Each value has one form. Numbers are ordered as usual, and texts by length first, so that `9` comes before `10`.
#[derive(Clone, Debug, Eq)]
pub enum Value {
    Small(i64),
    Large(Rc<Number>),
    /// The length, then the bytes.
    Short([u8; SHORT + 1]),
    /// Not `Rc<str>`, whose two words would make every value half as large again.
    Long(Rc<Box<str>>),
}

impl Value {
    pub fn text(text: &str) -> Value {
        if text.len() > SHORT {
            return Value::Long(Rc::new(text.into()));
        }
        let mut bytes = [0; SHORT + 1];
        bytes[0] = text.len() as u8;
        bytes[1..=text.len()].copy_from_slice(text.as_bytes());
        Value::Short(bytes)
    }

    pub fn number(number: Number) -> Value {
        let small = number.is_integer().then(|| number.numer().to_i64()).flatten();
        small.map_or_else(|| Value::Large(Rc::new(number)), Value::Small)
    }

    /// The value of a numeral or of an element of an enumerated sort.
    pub fn of_literal(store: &Store, literal: Expr) -> Option<Value> {
        match store.op(literal) {
            Op::Element(sort, index) => Some(Value::text(store.elements(sort).get(index as usize)?)),
            _ => store.as_number(literal).cloned().map(Value::number),
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        match self {
            Value::Short(bytes) => std::str::from_utf8(&bytes[1..=usize::from(bytes[0])]).ok(),
            Value::Long(text) => Some(text),
            _ => None,
        }
    }

    /// Zero for a text, which sorts keep out of arithmetic.
    pub fn to_number(&self) -> Number {
        match self {
            &Value::Small(small) => Number::from_integer(small.into()),
            Value::Large(number) => (**number).clone(),
            _ => Number::default(),
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Value::Small(_)) || matches!(self, Value::Large(number) if number.is_integer())
    }

    /// A unary operation ignores `right`.
    pub fn apply(&self, op: Arith, right: &Value) -> Value {
        let quick = match (op, self, right) {
            (Arith::Add, Value::Small(a), &Value::Small(b)) => a.checked_add(b),
            (Arith::Sub, Value::Small(a), &Value::Small(b)) => a.checked_sub(b),
            (Arith::Mul, Value::Small(a), &Value::Small(b)) => a.checked_mul(b),
            (Arith::Mod, Value::Small(a), &Value::Small(b)) => a.checked_rem_euclid(b),
            (Arith::Ratio, Value::Small(a), &Value::Small(b)) if a.checked_rem(b) == Some(0) => a.checked_div(b),
            _ => None,
        };
        quick.map_or_else(|| Value::number(number::apply(op, &self.to_number(), &right.to_number())), Value::Small)
    }

    /// `None` if the operands are too long.
    pub fn try_apply(&self, op: Arith, right: &Value) -> Option<Value> {
        match (self, right) {
            (Value::Large(a), Value::Large(b)) if !number::is_feasible(op, a, b) => None,
            _ => Some(self.apply(op, right)),
        }
    }

    /// The bits of a number that does not fit in a word.
    pub fn extra_bits(&self) -> u64 {
        if let Value::Large(number) = self { number::bits(number) } else { 0 }
    }

    /// Kept apart, so that the quick cases are inlined into each search.
    #[inline(never)]
    fn cmp_slowly(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Long(a), Value::Long(b)) => (a.len(), a).cmp(&(b.len(), b)),
            (Value::Large(a), Value::Large(b)) => number::compare(a, b),
            (Value::Small(_) | Value::Large(_), Value::Small(_) | Value::Large(_)) => {
                number::compare(&self.to_number(), &other.to_number())
            }
            _ => self.kind().cmp(&other.kind()),
        }
    }

    /// Numbers come before texts, and short texts before long ones.
    fn kind(&self) -> (bool, bool) {
        (matches!(self, Value::Short(_) | Value::Long(_)), matches!(self, Value::Long(_)))
    }

    pub fn plus(&self, offset: i64) -> Value {
        self.apply(Arith::Add, &Value::Small(offset))
    }
}

impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Value) -> Ordering {
        // Two words that share a byte. A copy into 16 bytes would stall the loads that follow it.
        let packed = |bytes: &[u8; SHORT + 1]| {
            let word = |bytes: Option<&[u8; 8]>| u128::from(bytes.map_or(0, |bytes| u64::from_be_bytes(*bytes)));
            (word(bytes.first_chunk()) << 64) | word(bytes.last_chunk())
        };
        match (self, other) {
            (Value::Small(a), Value::Small(b)) => a.cmp(b),
            (Value::Short(a), Value::Short(b)) => packed(a).cmp(&packed(b)),
            _ => self.cmp_slowly(other),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other) && self.cmp(other).is_eq()
    }
}

impl PartialOrd for Value {
    #[inline]
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_text() {
            Some(text) => f.write_str(text),
            None => self.to_number().fmt(f),
        }
    }
}
