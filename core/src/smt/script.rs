//! Formulas as SMT-LIB commands. An enumerated sort becomes a datatype.
//!
//! A name is the harmless part of the user's name and a number, so it collides with nothing. A shared or deep
//! subexpression becomes a `define-fun` over its free variables, which keeps the text linear and shallow.

use crate::logic::{Arith, Compare, Expr, Map, Moment, Number, Op, OrderedMap, OrderedSet, Slot, Sort, Store, Var};
use num_traits::{Signed, Zero};
use std::fmt::Write;

const MAX_DEPTH: usize = 60;

#[derive(Default)]
pub struct Script {
    /// The commands not yet taken.
    pub text: String,
    /// What is declared, and under which name.
    pub slots: OrderedMap<Slot, String>,
    pub sorts: OrderedMap<String, Sort>,
    defined: OrderedSet<Expr>,
}

/// How many sorts, slots and definitions there were when a scope was opened.
pub struct Scope(usize, usize, usize);

fn stem(name: &str) -> String {
    let letters: String = name.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').take(24).collect();
    if letters.starts_with(|c: char| c.is_ascii_alphabetic()) { letters } else { format!("s{letters}") }
}

impl Script {
    pub fn starting_with(preamble: &str) -> Script {
        Script { text: preamble.to_string(), ..Script::default() }
    }

    pub fn slot_name(store: &Store, slot: Slot) -> String {
        let base = format!("{}.{}", stem(&store.symbol(slot.symbol).name), slot.symbol.index());
        match slot.moment {
            Moment::Now => base,
            Moment::Next => base + ".next",
            Moment::At(step) => format!("{base}@{step}"),
        }
    }

    pub fn push(&mut self) -> Scope {
        self.text.push_str("(push)\n");
        Scope(self.sorts.len(), self.slots.len(), self.defined.len())
    }

    /// z3 forgets what was declared in the scope, and z3.wasm has no option against that.
    pub fn pop(&mut self, Scope(sorts, slots, definitions): Scope) {
        self.text.push_str("(pop)\n");
        self.sorts.truncate(sorts);
        self.slots.truncate(slots);
        self.defined.truncate(definitions);
    }

    pub fn assert(&mut self, store: &Store, formula: Expr) {
        let term = self.term(store, formula);
        _ = writeln!(self.text, "(assert {term})");
    }

    /// The text of `root`. Whatever it uses is declared or defined first.
    pub fn term(&mut self, store: &Store, root: Expr) -> String {
        let nodes = store.postorder(&[root], |node| !self.defined.contains(&node));
        let mut uses: Map<Expr, usize> = Map::default();
        for &node in nodes.iter().filter(|&node| !self.defined.contains(node)) {
            // Division repeats its operands, to guard against zero.
            let count = if has_zero_guard(store, node) { 2 } else { 1 };
            store.args(node).iter().for_each(|&arg| *uses.entry(arg).or_default() += count);
        }
        let mut texts: Map<Expr, (String, usize)> = Map::default();
        for node in nodes {
            let (mut text, mut depth) = (String::new(), 0);
            if !self.defined.contains(&node) {
                let operands: Vec<&(String, usize)> = store.args(node).iter().map(|arg| &texts[arg]).collect();
                depth = 1 + operands.iter().map(|(_, depth)| *depth).max().unwrap_or(0);
                text =
                    self.application(store, node, &operands.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>());
                if let Some(merged) = merged_quantifiers(store, node, &text) {
                    (text, depth) = (merged, depth - 1);
                }
                if depth > MAX_DEPTH || (text.len() > 60 && uses.get(&node).is_some_and(|&uses| uses > 1)) {
                    self.define(store, node, &text);
                }
                for arg in store.args(node).iter().filter(|arg| uses[arg] == 1) {
                    texts.remove(arg);
                }
            }
            if self.defined.contains(&node) {
                let params: Vec<String> = store.free_vars(node).iter().map(|&var| var_name(store, var)).collect();
                (text, depth) = (call(&format!("def!{}", node.index()), &params), 1);
            }
            texts.insert(node, (text, depth));
        }
        texts.remove(&root).map(|(text, _)| text).unwrap_or_default()
    }

    fn define(&mut self, store: &Store, node: Expr, body: &str) {
        let params: Vec<String> = store.free_vars(node).iter().map(|&var| self.binding(store, var)).collect();
        let sort = self.sort(store, store.sort(node));
        _ = writeln!(self.text, "(define-fun def!{} ({}) {sort} {body})", node.index(), params.join(" "));
        self.defined.insert(node);
    }

    fn binding(&mut self, store: &Store, var: Var) -> String {
        format!("({} {})", var_name(store, var), self.sort(store, store.var_sort(var)))
    }

    pub fn sort(&mut self, store: &Store, sort: Sort) -> String {
        if sort <= Sort::REAL {
            return store.sort_name(sort).to_string();
        }
        let name = format!("{}.{}", stem(store.sort_name(sort)), sort.index());
        if self.sorts.insert(name.clone(), sort).is_some() {
            return name;
        }
        if store.is_open(sort) {
            _ = writeln!(self.text, "(declare-sort {name} 0)");
        } else {
            let constructor = |index| format!("({})", element_name(store, sort, index));
            let constructors: Vec<String> = (0..store.elements(sort).len()).map(constructor).collect();
            _ = writeln!(self.text, "(declare-datatypes (({name} 0)) (({})))", constructors.join(" "));
        }
        name
    }

    pub fn declare(&mut self, store: &Store, slot: Slot) -> String {
        let name = Script::slot_name(store, slot);
        if !self.slots.contains_key(&slot) {
            let symbol = store.symbol(slot.symbol);
            let args: Vec<String> = symbol.args.iter().map(|&sort| self.sort(store, sort)).collect();
            let result = self.sort(store, symbol.result);
            _ = writeln!(self.text, "(declare-fun {name} ({}) {result})", args.join(" "));
            self.slots.insert(slot, name.clone());
        }
        name
    }

    fn application(&mut self, store: &Store, node: Expr, operands: &[&str]) -> String {
        let (op, args) = (store.op(node), store.args(node));
        let is_real = |expr: &Expr| store.sort(*expr) == Sort::REAL;
        let promote = |index: usize| match op {
            Op::App(slot) => store.symbol(slot.symbol).args[index] == Sort::REAL,
            _ => matches!(op, Op::Arith(Arith::Ratio | Arith::Floor)) || args.iter().any(is_real),
        };
        let operand = |(index, text): (usize, &&str)| match store.as_number(args[index]) {
            _ if store.sort(args[index]) != Sort::INT || !promote(index) => text.to_string(),
            Some(value) => numeral(value, true),
            None => format!("(to_real {text})"),
        };
        let operands: Vec<String> = operands.iter().enumerate().map(operand).collect();
        let head = match op {
            Op::App(slot) => self.declare(store, slot),
            Op::Var(var) => var_name(store, var),
            Op::Element(sort, index) if store.is_enumerated(sort) => {
                self.sort(store, sort);
                element_name(store, sort, index as usize)
            }
            Op::Forall(var) => format!("forall ({})", self.binding(store, var)),
            Op::Exists(var) => format!("exists ({})", self.binding(store, var)),
            _ => store
                .as_number(node)
                .map_or_else(|| operator(op).to_string(), |value| numeral(value, !value.is_integer())),
        };
        let plain = call(&head, &operands);
        if !has_zero_guard(store, node) {
            return plain;
        }
        let zero = if op == Op::Arith(Arith::Ratio) { "0.0" } else { "0" };
        format!(
            "(ite (= {} {zero}) {} {plain})",
            operands[1],
            if op == Op::Arith(Arith::Mod) { &operands[0] } else { zero }
        )
    }
}

/// `(forall (x) (forall (y) φ))` as `(forall (x y) φ)`, the only form in which z3 reads a Horn clause.
fn merged_quantifiers(store: &Store, node: Expr, text: &str) -> Option<String> {
    let keyword = if store.op(node) == Op::Forall(store.op(node).bound_var()?) { "forall" } else { "exists" };
    let (outer, body) = text.split_once(")) ")?;
    let inner = body.strip_prefix(&format!("({keyword} ("))?.strip_suffix(')')?;
    Some(format!("{outer}) {inner}"))
}

/// SMT-LIB leaves division by zero open; the language does not.
fn has_zero_guard(store: &Store, node: Expr) -> bool {
    matches!(store.op(node), Op::Arith(Arith::Ratio | Arith::Div | Arith::Mod))
        && store.as_number(store.arg(node, 1)).is_none_or(Number::is_zero)
}

fn var_name(store: &Store, var: Var) -> String {
    format!("{}?{}", stem(store.var_name(var)), var.index())
}

fn element_name(store: &Store, sort: Sort, index: usize) -> String {
    format!("{}!{}!{index}", stem(&store.elements(sort)[index]), sort.index())
}

fn call(head: &str, operands: &[String]) -> String {
    if operands.is_empty() { head.to_string() } else { format!("({head} {})", operands.join(" ")) }
}

fn numeral(value: &Number, as_real: bool) -> String {
    let magnitude = match (value.numer().abs(), as_real) {
        (whole, false) => whole.to_string(),
        (whole, true) if value.is_integer() => format!("{whole}.0"),
        (numerator, true) => format!("(/ {numerator}.0 {}.0)", value.denom()),
    };
    if value.is_negative() { format!("(- {magnitude})") } else { magnitude }
}

fn operator(op: Op) -> &'static str {
    match op {
        Op::True => "true",
        Op::False => "false",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Implies => "=>",
        Op::Iff | Op::Compare(Compare::Eq) => "=",
        Op::Compare(Compare::Ne) => "distinct",
        Op::Compare(Compare::Lt) => "<",
        Op::Compare(Compare::Le) => "<=",
        Op::Compare(Compare::Gt) => ">",
        Op::Compare(Compare::Ge) => ">=",
        Op::Arith(Arith::Neg | Arith::Sub) => "-",
        Op::Arith(Arith::Add) => "+",
        Op::Arith(Arith::Mul) => "*",
        Op::Arith(Arith::Ratio) => "/",
        Op::Arith(Arith::Div) => "div",
        Op::Arith(Arith::Mod) => "mod",
        Op::Arith(Arith::Floor) => "to_int",
        Op::Ite => "ite",
        // z3 rejects this, and its error voids the answer.
        _ => "not-first-order",
    }
}
