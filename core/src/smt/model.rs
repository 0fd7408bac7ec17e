//! Reads z3's models. The text is not trusted: whatever is malformed or ill-sorted is an error.

use super::Script;
use super::sexp::Sexps;
use crate::SolverError;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Arith, Compare, Expr, Map, Op, Sort, Store, Symbol, number};
use crate::model::{Definition, Word, is_small_table, tuples};
use crate::rewrite::expand_quantifiers;
use crate::text::quoted;

/// Pending work while reading one term. z3's helper functions are inlined, so a cyclic model would pile it up.
const MAX_TASKS: usize = 1 << 20;

/// The reply to `(get-model)`.
pub struct Reply<'a> {
    sexps: Sexps<'a>,
    script: &'a Script,
    /// The parameters and the body of each `define-fun`.
    functions: Map<&'a str, (usize, usize)>,
    elements: Map<&'a str, (Sort, usize)>,
    sizes: Map<Sort, usize>,
}

enum Task<'a> {
    Read(usize),
    /// Combine the values from this index on.
    Apply(&'a str, usize),
    /// Bind the names that start these lists to the last values, read the body, and unbind.
    Bind {
        names: usize,
        body: usize,
    },
    Unbind(usize),
    Quantify(Op),
}

fn unreadable(what: &str) -> Stop {
    SolverError::Failed(format!("its model could not be read (at {})", quoted(what))).into()
}

impl<'a> Reply<'a> {
    pub fn parse(text: &'a str, script: &'a Script) -> Limited<Reply<'a>> {
        let sexps =
            Sexps::parse(text).ok().filter(|sexps| sexps.roots.len() == 1 && sexps.atom(sexps.roots[0]).is_none());
        let sexps = sexps.ok_or_else(|| unreadable(text))?;
        let (mut functions, mut elements, mut sizes) = (Map::default(), Map::default(), Map::default());
        for &entry in sexps.items(sexps.roots[0]) {
            if let &[keyword, name, params, _, body] = sexps.items(entry)
                && let (Some("define-fun"), Some(name)) = (sexps.atom(keyword), sexps.atom(name))
            {
                functions.insert(name, (params, body));
            }
        }
        for atom in (0..sexps.nodes.len()).filter_map(|node| sexps.atom(node)) {
            if let Some(&sort) = atom.split_once("!val!").and_then(|(sort, _)| script.sorts.get(sort)) {
                elements
                    .entry(atom)
                    .or_insert_with(|| (sort, *sizes.entry(sort).and_modify(|size| *size += 1).or_insert(1) - 1));
            }
        }
        Ok(Reply { sexps, script, functions, elements, sizes })
    }

    pub fn word(&self, store: &mut Store, budget: &Budget) -> Limited<Word> {
        let mut word = Word { sizes: self.sizes.clone(), ..Word::default() };
        let sizes = word.all_sizes(store);
        for (&slot, name) in &self.script.slots {
            let Symbol { args: sorts, result, .. } = store.symbol(slot.symbol).clone();
            let params = store.parameters(slot.symbol);
            let terms: Args = params.iter().map(|&var| store.var(var)).collect();
            let Some(body) = self.call(store, name, &terms, budget)? else { continue };
            let body = expand_quantifiers(store, body, &sizes, budget)?;
            if !store.sort(body).fits(result) {
                return Err(unreadable(name));
            }
            let domains: Option<Vec<Vec<Expr>>> = sorts.iter().map(|&sort| word.domain(store, sort)).collect();
            let Some(domains) = domains.filter(|domains| is_small_table(domains)) else {
                word.holder(slot).definitions.insert(slot.symbol, Definition { params, body });
                continue;
            };
            for args in tuples(&domains) {
                let value = store.instantiate(body, &params, &args);
                if !store.is_value(value) && value.as_truth().is_none() {
                    return Err(unreadable(name));
                }
                word.holder(slot).set(slot.symbol, &args, value);
            }
        }
        Ok(word)
    }

    /// Assertions that no constant has the irrational value that it has here.
    pub fn exclusion_of_roots(&self) -> String {
        let exclusion = |name: &String| {
            let &(params, body) = self.functions.get(name.as_str())?;
            let is_root = self.sexps.items(params).is_empty() && self.head(body) == Some("root-obj");
            is_root.then(|| format!("(assert (distinct {name} {}))\n", self.sexps.text(body)))
        };
        self.script.slots.values().filter_map(exclusion).collect()
    }

    /// The function `name` applied to `args`, if the model has it.
    pub fn call(&self, store: &mut Store, name: &str, args: &[Expr], budget: &Budget) -> Limited<Option<Expr>> {
        let Some(&(names, body)) = self.functions.get(name) else { return Ok(None) };
        if self.sexps.items(names).len() != args.len() {
            return Err(unreadable(name));
        }
        let (mut tasks, mut values) = (vec![Task::Bind { names, body }], args.to_vec());
        let mut scope: Vec<(&str, Expr)> = Vec::new();
        while let Some(task) = tasks.pop() {
            budget.check(store)?;
            match task {
                _ if tasks.len() > MAX_TASKS => return Err(unreadable(name)),
                Task::Read(node) => self.read(store, node, &scope, &mut tasks, &mut values)?,
                Task::Apply(head, first) => match self.functions.get(head) {
                    Some(&(names, body)) if self.sexps.items(names).len() == values.len() - first => {
                        tasks.push(Task::Bind { names, body })
                    }
                    _ => {
                        let operands = values.split_off(first);
                        values.push(builtin(store, head, &operands).ok_or_else(|| unreadable(head))?);
                    }
                },
                Task::Bind { names, body } => {
                    let names = self.sexps.items(names);
                    tasks.extend([Task::Unbind(scope.len()), Task::Read(body)]);
                    for (&pair, value) in names.iter().zip(values.split_off(values.len() - names.len())) {
                        scope.push((self.head(pair).ok_or_else(|| unreadable(name))?, value));
                    }
                }
                Task::Unbind(length) => scope.truncate(length),
                Task::Quantify(op) => {
                    let body =
                        values.pop().filter(|&body| store.sort(body) == Sort::BOOL).ok_or_else(|| unreadable(name))?;
                    values.push(quantified(store, op, body));
                }
            }
        }
        Ok(values.pop())
    }

    fn head(&self, list: usize) -> Option<&'a str> {
        self.sexps.atom(*self.sexps.items(list).first()?)
    }

    fn read(
        &self,
        store: &mut Store,
        node: usize,
        scope: &[(&str, Expr)],
        tasks: &mut Vec<Task<'a>>,
        values: &mut Vec<Expr>,
    ) -> Limited<()> {
        if let Some(atom) = self.sexps.atom(node) {
            let bound = scope.iter().rev().find(|(name, _)| *name == atom).map(|&(_, value)| value);
            let element = self.elements.get(atom).map(|&(sort, index)| store.element(sort, index));
            match bound.or(element).or_else(|| number::parse(atom).map(|value| store.number(value))) {
                Some(value) => values.push(value),
                None => tasks.push(Task::Apply(atom, values.len())),
            }
            return Ok(());
        }
        let second = |pair: &usize| self.sexps.items(*pair).get(1).copied().ok_or_else(|| unreadable("a binding"));
        match (self.head(node).ok_or_else(|| unreadable("a list"))?, self.sexps.items(node)) {
            ("root-obj", _) => {
                return Err(Stop::GaveUp("z3 found only irrational values, which cannot be shown exactly".into()));
            }
            ("!" | "as", &[_, inner, ..]) => tasks.push(Task::Read(inner)),
            ("let", &[_, names, body]) => {
                tasks.push(Task::Bind { names, body });
                for pair in self.sexps.items(names).iter().rev() {
                    tasks.push(Task::Read(second(pair)?));
                }
            }
            (head @ ("forall" | "exists"), &[_, names, body]) => {
                for pair in self.sexps.items(names) {
                    let sort = self.sort(second(pair)?).ok_or_else(|| unreadable("a sort"))?;
                    let var = store.fresh_var(sort);
                    values.push(store.var(var));
                    tasks.push(Task::Quantify(Op::quantifier(head == "forall", var)));
                }
                tasks.push(Task::Bind { names, body });
            }
            (head, items) => {
                tasks.push(Task::Apply(head, values.len()));
                tasks.extend(items[1..].iter().rev().map(|&item| Task::Read(item)));
            }
        }
        Ok(())
    }

    fn sort(&self, node: usize) -> Option<Sort> {
        match self.sexps.atom(node)? {
            "Bool" => Some(Sort::BOOL),
            "Int" => Some(Sort::INT),
            "Real" => Some(Sort::REAL),
            name => self.script.sorts.get(name).copied(),
        }
    }
}

/// The language has no variables for truth values, so their quantifiers become two cases.
fn quantified(store: &mut Store, op: Op, body: Expr) -> Expr {
    match op.bound_var().filter(|&var| store.var_sort(var) == Sort::BOOL) {
        Some(var) => {
            let cases = [Expr::FALSE, Expr::TRUE].map(|truth| store.substitute(body, var, truth));
            store.junction(if op == Op::Forall(var) { Op::And } else { Op::Or }, cases)
        }
        None => store.make(op, &[body]),
    }
}

/// `None` if the operator is unknown or its operands do not fit it.
fn builtin(store: &mut Store, head: &str, operands: &[Expr]) -> Option<Expr> {
    let all =
        |fits: &dyn Fn(Sort) -> bool, operands: &[Expr]| operands.iter().all(|&operand| fits(store.sort(operand)));
    let alike =
        |operands: &[Expr]| all(&Sort::is_number, operands) || all(&|sort| sort == store.sort(operands[0]), operands);
    let (formulas, numbers, integers) = (
        all(&|sort| sort == Sort::BOOL, operands),
        all(&Sort::is_number, operands),
        all(&|sort| sort == Sort::INT, operands),
    );
    let fold = |store: &mut Store, op| {
        operands.iter().copied().reduce(|left, right| store.make(Op::Arith(op), &[left, right]))
    };
    match (head, operands) {
        ("true" | "false", []) => Some(Expr::truth(head == "true")),
        ("not", &[operand]) if formulas => Some(store.not(operand)),
        ("and", _) if formulas => Some(store.and(operands.iter().copied())),
        ("or", _) if formulas => Some(store.or(operands.iter().copied())),
        ("=>", &[left, right]) if formulas => Some(store.implies(left, right)),
        ("=" | "distinct" | "xor", &[left, right]) if alike(operands) => {
            let equal = store.equal(left, right);
            Some(store.with_sign(equal, head == "="))
        }
        ("ite" | "if", &[condition, then, otherwise])
            if store.sort(condition) == Sort::BOOL && alike(&operands[1..]) =>
        {
            Some(store.choose(condition, then, otherwise))
        }
        _ if !numbers => None,
        ("<", &[left, right]) => Some(store.compare(Compare::Lt, left, right)),
        ("<=", &[left, right]) => Some(store.compare(Compare::Le, left, right)),
        (">", &[left, right]) => Some(store.compare(Compare::Gt, left, right)),
        (">=", &[left, right]) => Some(store.compare(Compare::Ge, left, right)),
        ("to_real", &[operand]) => Some(operand),
        ("to_int", [_]) => Some(store.make(Op::Arith(Arith::Floor), operands)),
        ("-", [_]) => Some(store.make(Op::Arith(Arith::Neg), operands)),
        ("+", _) => fold(store, Arith::Add),
        ("-", _) => fold(store, Arith::Sub),
        ("*", _) => fold(store, Arith::Mul),
        ("/", _) => fold(store, Arith::Ratio),
        ("div", _) if integers => fold(store, Arith::Div),
        ("mod", _) if integers => fold(store, Arith::Mod),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Host;

    struct Still;

    impl Host for Still {
        fn seconds(&self) -> f64 {
            0.0
        }
    }

    #[test]
    fn a_quantifier_over_truth_values_is_read() {
        let (mut store, script) = (Store::default(), Script::default());
        let symbol = store.add_symbol(Symbol::proposition("p"));
        let (p, budget) = (store.nullary(symbol.now()), Budget::new(std::rc::Rc::new(Still), 1.0, false));
        for (quantifier, expected) in [("forall", p), ("exists", Expr::TRUE)] {
            let text = format!("((define-fun f ((a Bool)) Bool ({quantifier} ((b Bool)) (or a b))))");
            assert_eq!(Reply::parse(&text, &script).unwrap().call(&mut store, "f", &[p], &budget), Ok(Some(expected)));
        }
    }
}
