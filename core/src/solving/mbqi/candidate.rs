//! The finite structure that the relevant literals describe: classes of equal terms, and tables over them.
//!
//! Where the literals break a law of equality there is no such structure, and the law goes to the kernel instead.

use super::kernel::Kernel;
use super::relevance::Relevant;
use crate::logic::{Args, Compare, Expr, Map, Op, OrderedMap, OrderedSet, Sort, Store};
use crate::model::Word;
use std::collections::VecDeque;

/// A truth value or an element.
pub type Value = u32;
pub const FALSE: Value = 0;
pub const TRUE: Value = 1;
pub const UNKNOWN: Value = u32::MAX;
const FIRST_ELEMENT: Value = 2;

#[derive(Default)]
pub struct Candidate {
    /// The class of each term, and the next term on its way to the class's representative.
    classes: Map<Expr, (Value, Option<Expr>)>,
    representatives: Vec<Expr>,
    domains: OrderedMap<Sort, Vec<Value>>,
    /// By the number of the operator. Each row has its value and an application that gave it.
    tables: Vec<Map<Row, (Value, Expr)>>,
}

pub type Row = smallvec::SmallVec<[Value; 4]>;

impl Candidate {
    /// The earliest of the relevant terms represents its class.
    pub fn new(store: &Store, relevant: &Relevant) -> Candidate {
        let mut neighbours: Map<Expr, Vec<Expr>> = Map::default();
        for &(atom, holds) in &relevant.literals {
            if let (Op::Compare(Compare::Eq), &[left, right], true) = (store.op(atom), store.args(atom), holds) {
                neighbours.entry(left).or_default().push(right);
                neighbours.entry(right).or_default().push(left);
            }
        }
        let mut candidate = Candidate::default();
        for &term in &relevant.terms {
            if candidate.classes.contains_key(&term) {
                continue;
            }
            let class = FIRST_ELEMENT + candidate.representatives.len() as Value;
            candidate.representatives.push(term);
            candidate.domains.entry(store.sort(term)).or_default().push(class);
            let mut queue = VecDeque::from([(term, None)]);
            while let Some((member, way)) = queue.pop_front() {
                if let std::collections::hash_map::Entry::Vacant(entry) = candidate.classes.entry(member) {
                    entry.insert((class, way));
                    queue.extend(neighbours.get(&member).into_iter().flatten().map(|&next| (next, Some(member))));
                }
            }
        }
        candidate
    }

    /// Fills the tables. Returns the pairs of atoms or of terms that should agree and do not.
    pub fn tabulate(&mut self, store: &Store, relevant: &Relevant, operators: &mut OrderedSet<Op>) -> Vec<[Expr; 2]> {
        let atoms = relevant.literals.iter().map(|&(atom, holds)| (atom, Value::from(holds)));
        let terms: Vec<(Expr, Value)> = relevant.terms.iter().map(|&term| (term, self.class(term))).collect();
        let mut clashes = Vec::new();
        for (application, value) in atoms.chain(terms) {
            if matches!(store.op(application), Op::Ite | Op::Compare(Compare::Eq)) {
                continue;
            }
            let (table, _) = operators.insert_full(store.op(application));
            let row = store.args(application).iter().map(|&arg| self.class(arg)).collect();
            if self.tables.len() <= table {
                self.tables.resize_with(table + 1, Map::default);
            }
            let (first_value, first) = *self.tables[table].entry(row).or_insert((value, application));
            if first_value != value {
                clashes.push([first, application]);
            }
        }
        clashes
    }

    /// The pairs of terms that are in one class and must not be.
    pub fn wrongly_equal(&self, store: &Store, relevant: &Relevant) -> Vec<[Expr; 2]> {
        let mut pairs = Vec::new();
        for &(atom, holds) in &relevant.literals {
            if let (Op::Compare(Compare::Eq), &[left, right], false) = (store.op(atom), store.args(atom), holds)
                && self.class(left) == self.class(right)
            {
                pairs.push([left, right]);
            }
        }
        let mut values: Map<Value, Expr> = Map::default();
        for &value in relevant.terms.iter().filter(|&&term| store.is_value(term)) {
            pairs.extend(values.insert(self.class(value), value).map(|other| [other, value]));
        }
        pairs
    }

    /// Has the kernel add why two terms of one class are equal.
    pub fn explain(&self, store: &mut Store, kernel: &mut Kernel, [left, right]: [Expr; 2]) {
        let way = |start| std::iter::successors(Some(start), |term| self.classes[term].1).collect::<Vec<Expr>>();
        let (mut up, mut down) = (way(left), way(right));
        let mut meeting = None;
        while !up.is_empty() && up.last() == down.last() {
            meeting = up.pop();
            down.pop();
        }
        let chain: Vec<Expr> = up.into_iter().chain(meeting).chain(down.into_iter().rev()).collect();
        if chain.len() > 2 {
            kernel.transitivity(store, &chain);
        }
    }

    pub fn class(&self, term: Expr) -> Value {
        self.classes.get(&term).map_or(UNKNOWN, |&(class, _)| class)
    }

    pub fn representative(&self, class: Value) -> Expr {
        self.representatives[(class - FIRST_ELEMENT) as usize]
    }

    pub fn domain(&self, sort: Sort) -> &[Value] {
        self.domains.get(&sort).map_or(&[], |domain| domain)
    }

    /// Where a table has no row, a predicate is false and a function gives the first element.
    pub fn apply(&self, table: usize, row: &[Value], result: Sort) -> Value {
        match self.tables.get(table).and_then(|table| table.get(row)) {
            Some(&(value, _)) => value,
            None if result == Sort::BOOL => FALSE,
            None if result.is_number() => UNKNOWN,
            None => self.domain(result).first().copied().unwrap_or(UNKNOWN),
        }
    }

    /// Each value as a truth value or an element. There must be no numbers.
    pub fn values(&self, store: &mut Store) -> Vec<Expr> {
        let mut values = vec![Expr::FALSE; self.representatives.len() + FIRST_ELEMENT as usize];
        values[TRUE as usize] = Expr::TRUE;
        for (&sort, domain) in &self.domains {
            for (index, &class) in domain.iter().enumerate() {
                values[class as usize] = store.element(sort, index);
            }
        }
        values
    }

    /// The rows that functions lack are left to [`Word::fill_in`].
    pub fn word(&self, store: &mut Store) -> Word {
        let (mut word, values) = (Word::default(), self.values(store));
        let open = self.domains.iter().filter(|(sort, _)| store.is_open(**sort));
        word.sizes.extend(open.map(|(&sort, domain)| (sort, domain.len())));
        for (row, &(value, application)) in self.tables.iter().flatten() {
            if let Some(slot) = store.as_slot(application) {
                let args: Args = row.iter().map(|&class| values[class as usize]).collect();
                word.holder(slot).set(slot.symbol, &args, values[value as usize]);
            }
        }
        word
    }
}
