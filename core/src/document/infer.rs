//! The sorts of undeclared symbols and of variables written without one.
//!
//! Terms that must have the same sort are joined in a union-find, and each class gathers evidence. Conflicts are
//! left for the sort check, which can point at their place.

use super::meaning::{Role, Target};
use super::reader::Reader;
use crate::logic::{Arith, Op, Sort, Symbol};
use crate::syntax::ast::{Assignment, Binder, Fact, Kind, Literal, NodeId, Says, Statement};

#[derive(Clone, Copy, Default)]
struct Evidence {
    declared: Option<Sort>,
    number: bool,
    real: bool,
}

/// One unknown per node, per binder, and per place of an inferred symbol.
struct Classes {
    parents: Vec<usize>,
    evidence: Vec<Evidence>,
    /// Unknowns that stand directly where only an integer may, whatever reals they are compared with.
    integers: Vec<bool>,
    first_binder: usize,
    /// For each inferred symbol, the unknown of its result. Those of its arguments follow.
    results: Vec<usize>,
}

impl Classes {
    fn find(&mut self, mut unknown: usize) -> usize {
        while self.parents[unknown] != unknown {
            self.parents[unknown] = self.parents[self.parents[unknown]];
            unknown = self.parents[unknown];
        }
        unknown
    }

    fn join(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        let (a, b) = (self.evidence[left], self.evidence[right]);
        self.parents[left.max(right)] = left.min(right);
        self.evidence[left.min(right)] =
            Evidence { declared: a.declared.or(b.declared), number: a.number || b.number, real: a.real || b.real };
    }

    fn meets(&mut self, unknown: usize, sort: Sort) {
        let class = self.find(unknown);
        let evidence = &mut self.evidence[class];
        evidence.number |= sort.is_number();
        evidence.real |= sort == Sort::REAL;
        evidence.declared = evidence.declared.or((sort > Sort::REAL).then_some(sort));
    }

    fn sort(&mut self, unknown: usize) -> Option<Sort> {
        let class = self.find(unknown);
        let Evidence { declared, number, real } = self.evidence[class];
        declared.or(number.then_some(if real && !self.integers[unknown] { Sort::REAL } else { Sort::INT }))
    }
}

impl Reader<'_> {
    pub fn infer(&mut self) {
        let mut classes = self.classes();
        for (binder, &sort) in self.variable_sorts.iter().enumerate() {
            if let Some(sort) = sort {
                classes.meets(classes.first_binder + binder, sort);
            }
        }
        (0..self.ast.nodes.len()).for_each(|id| self.constrain_node(&mut classes, id));
        for (index, statement) in self.ast.statements.iter().enumerate() {
            match statement {
                Statement::Word(word) => word.facts().for_each(|fact| self.constrain_fact(&mut classes, fact, index)),
                Statement::Automaton(block) => {
                    let assignments = block.actions.iter().flat_map(|action| &action.assignments);
                    assignments.for_each(|assignment| self.constrain_assignment(&mut classes, assignment));
                }
                _ => {}
            }
        }
        for index in 0..self.inferred.len() {
            let (result, arity, is_predicate) =
                (classes.results[index], self.inferred[index].arity, self.inferred[index].is_predicate);
            let args = (1..=arity).filter_map(|place| self.chosen_sort(&mut classes, result + place)).collect();
            let result = if is_predicate { Some(Sort::BOOL) } else { self.chosen_sort(&mut classes, result) };
            let symbol = result.map(|result| Symbol::new(&self.inferred[index].name.text, args, result, false));
            self.inferred[index].symbol = symbol.map(|symbol| self.store().add_symbol(symbol));
            self.document.symbols.extend(self.inferred[index].symbol);
        }
        for (index, binder) in self.ast.binders.iter().enumerate() {
            let Binder::Variable { name, sort: None, value: None } = binder else { continue };
            let unknown = classes.first_binder + index;
            self.variable_sorts[index] = self.chosen_sort(&mut classes, unknown);
            if self.variable_sorts[index].is_none() && self.errors.is_empty() {
                let message = format!("the sort of `{}` cannot be inferred", name.text);
                self.report(name.span, message, format!("give it one, as in `{}: Int`", name.text));
            }
        }
    }

    fn chosen_sort(&mut self, classes: &mut Classes, unknown: usize) -> Option<Sort> {
        match classes.sort(unknown) {
            Some(sort) if sort.is_number() && self.infers => self.forced_sort.or(Some(sort)),
            sort => sort.or_else(|| self.default_sort()),
        }
    }

    fn classes(&self) -> Classes {
        let first_binder = self.ast.nodes.len();
        let mut count = first_binder + self.ast.binders.len();
        let mut results = Vec::new();
        for symbol in &self.inferred {
            results.push(count);
            count += symbol.arity + 1;
        }
        Classes {
            parents: (0..count).collect(),
            evidence: vec![Evidence::default(); count],
            integers: vec![false; count],
            first_binder,
            results,
        }
    }

    fn constrain_node(&self, classes: &mut Classes, id: NodeId) {
        let node = &self.ast.nodes[id];
        match (&node.kind, self.targets[id]) {
            (&Kind::Number { decimal, .. }, _) => classes.meets(id, if decimal { Sort::REAL } else { Sort::INT }),
            (Kind::Op(Op::Ite), _) if self.roles[id] != Role::Term => {}
            (&Kind::Let { binder }, _) => self.constrain_binding(classes, binder, node.args[0]),
            (_, Some(Target::Defined(statement))) => {
                let Statement::Formula { params, .. } = &self.ast.statements[statement] else { return };
                params.clone().zip(&node.args).for_each(|(binder, &arg)| self.constrain_binding(classes, binder, arg));
            }
            (Kind::Pairwise(_), _) => node.args.windows(2).for_each(|pair| classes.join(pair[0], pair[1])),
            (&Kind::Op(Op::Compare(compare)), _) => {
                classes.join(node.args[0], node.args[1]);
                if !compare.is_equality() {
                    classes.meets(node.args[0], Sort::INT);
                }
            }
            (Kind::Op(Op::Arith(Arith::Div | Arith::Mod)), _) => {
                classes.meets(id, Sort::INT);
                node.args.iter().for_each(|&arg| self.constrain_argument(classes, arg, Sort::INT));
            }
            (Kind::Op(Op::Arith(Arith::Floor)) | Kind::ToReal, _) => {
                classes.meets(id, if matches!(node.kind, Kind::ToReal) { Sort::REAL } else { Sort::INT });
                node.args.iter().for_each(|&arg| classes.meets(arg, Sort::INT));
            }
            (&Kind::Op(op @ (Op::Arith(_) | Op::Look(_) | Op::Ite)), _) => {
                node.args.iter().skip(usize::from(op == Op::Ite)).for_each(|&arg| classes.join(id, arg));
                if matches!(op, Op::Arith(_)) {
                    classes.meets(id, Sort::INT);
                }
            }
            (_, Some(Target::Variable(binder))) => classes.join(id, classes.first_binder + binder),
            (_, Some(Target::Element(sort, _))) => classes.meets(id, sort),
            (_, Some(Target::Symbol(symbol))) => {
                let symbol = self.document.store.symbol(symbol);
                classes.meets(id, symbol.result);
                node.args
                    .iter()
                    .zip(&symbol.args)
                    .for_each(|(&arg, &sort)| self.constrain_argument(classes, arg, sort));
            }
            (_, Some(Target::Inferred(index))) => {
                let places = std::iter::once(&id).chain(&node.args).take(self.inferred[index].arity + 1);
                places.enumerate().for_each(|(place, &term)| classes.join(term, classes.results[index] + place));
            }
            _ => {}
        }
    }

    fn constrain_argument(&self, classes: &mut Classes, arg: NodeId, sort: Sort) {
        classes.meets(arg, sort);
        let unknown = match self.targets[arg] {
            Some(Target::Variable(binder)) => classes.first_binder + binder,
            Some(Target::Inferred(index)) => classes.results[index],
            _ => arg,
        };
        classes.integers[unknown] |= sort == Sort::INT;
    }

    /// `value` is given to a parameter, or to the variable of a `let`.
    fn constrain_binding(&self, classes: &mut Classes, binder: usize, value: NodeId) {
        match self.variable_sorts[binder] {
            Some(sort) => self.constrain_argument(classes, value, sort),
            None => classes.join(value, classes.first_binder + binder),
        }
    }

    fn constrain_assignment(&self, classes: &mut Classes, assignment: &Assignment) {
        if let Some(Target::Symbol(symbol)) = self.targets[assignment.target.root] {
            self.constrain_argument(classes, assignment.value.root, self.document.store.symbol(symbol).result);
        }
    }

    fn constrain_fact(&self, classes: &mut Classes, fact: &Fact, statement: usize) {
        let sort_of = |literal: &Literal| {
            let target = self.locals[&statement].get(&literal.name.text).or(self.globals.get(&literal.name.text));
            match (target, &literal.number) {
                (Some(&Target::Element(sort, _)), _) => Some(sort),
                (_, number) => number.as_ref().map(|number| if number.is_integer() { Sort::INT } else { Sort::REAL }),
            }
        };
        match (self.globals.get(&fact.symbol.text), &fact.says) {
            (Some(&Target::Symbol(symbol)), &Says::Definition { first_binder, .. }) => {
                for (place, &sort) in self.document.store.symbol(symbol).args.iter().take(fact.args.len()).enumerate() {
                    let unknown = classes.first_binder + first_binder + place;
                    classes.meets(unknown, sort);
                    classes.integers[unknown] |= sort == Sort::INT;
                }
            }
            (Some(&Target::Inferred(index)), says) if self.inferred[index].arity == fact.args.len() => {
                let result = classes.results[index];
                if let &Says::Definition { first_binder, body } = says {
                    classes.join(result, body.root);
                    (0..fact.args.len()).for_each(|place| {
                        classes.join(result + 1 + place, classes.first_binder + first_binder + place)
                    });
                    return;
                }
                let value = if let Says::Value(value) = says { Some(value) } else { None };
                for (place, literal) in std::iter::once(value).chain(fact.args.iter().map(Some)).enumerate() {
                    if let Some(sort) = literal.and_then(sort_of) {
                        classes.meets(result + place, sort);
                    }
                }
            }
            _ => {}
        }
    }
}
