//! Builds the expression of each node, exactly as written, and checks its sorts.

use super::cases::looks_itself;
use super::meaning::{Place, Role, Target};
use super::reader::Reader;
use crate::limits;
use crate::logic::{Args, Arith, Compare, Expr, Has, Op, Sort, Var};
use crate::syntax::ast::{Binder, Kind, NodeId, Tree};
use crate::text::{counted, quoted};

impl Reader<'_> {
    /// Builds every node of `tree` but those of operations on languages.
    pub fn build_nodes(&mut self, tree: Tree, place: Place) {
        for id in tree.nodes() {
            let is_language = self.roles[id] == Role::Language
                && matches!(self.targets[id], Some(Target::Operation(_) | Target::Named(_)));
            if !is_language {
                let expr = self.build_node(id, place).filter(|&expr| self.fits_role(id, expr));
                self.exprs[id] = expr.and_then(|expr| self.by_cases(id, expr));
            }
        }
    }

    pub fn build(&mut self, tree: Tree, place: Place) -> Option<Expr> {
        self.build_nodes(tree, place);
        self.exprs[tree.root]
    }

    pub fn conjunction(&mut self, trees: &[Tree], place: Place) -> Option<Expr> {
        let lines: Vec<Option<Expr>> = trees.iter().map(|&tree| self.build(tree, place)).collect();
        let lines: Vec<Expr> = lines.into_iter().collect::<Option<_>>()?;
        Some(self.store().and(lines))
    }

    /// The text of a node, cut short for a message.
    pub fn quote(&self, id: NodeId) -> String {
        quoted(self.ast.nodes[id].span.text(&self.document.source)).replace(char::is_whitespace, " ")
    }

    pub fn fail_at<T>(&mut self, id: NodeId, complaint: &str, help: impl Into<String>) -> Option<T> {
        self.fail(self.ast.nodes[id].span, format!("{} {complaint}", self.quote(id)), help)
    }

    fn fits_role(&mut self, id: NodeId, expr: Expr) -> bool {
        let (complaint, help) = match (self.document.store.sort(expr) == Sort::BOOL, self.roles[id] == Role::Term) {
            (true, true) if matches!(self.document.store.op(expr), Op::Compare(_)) => {
                ("is a formula, but a term is due here", "comparisons do not chain: write `a < b & b < c`")
            }
            (true, true) => (
                "is a formula, but a term is due here",
                "compare formulas with `<->`; only terms take `=`, `<` and arithmetic",
            ),
            (false, false) if matches!(self.document.store.op(expr), Op::Look(_)) => {
                ("is a term, but a formula is due here", "compare it; a formula is moved by `X`, `wX`, `Y` or `Z`")
            }
            (false, false) => {
                ("is a term, but a formula is due here", "compare it with another term, or apply a predicate to it")
            }
            _ => return true,
        };
        self.fail_at::<()>(id, complaint, help).is_some()
    }

    fn build_node(&mut self, id: NodeId, place: Place) -> Option<Expr> {
        let node = &self.ast.nodes[id];
        if let Some(Target::Operation(_)) = self.targets[id] {
            return self.fail_at(
                id,
                "is a language, but a formula is due here",
                "combine languages with `inter`, `union` and `complement`",
            );
        }
        let args = node.args.iter().map(|&arg| self.exprs[arg]).collect::<Option<Args>>()?;
        match &node.kind {
            Kind::Number { value, .. } => Some(self.store().number((**value).clone())),
            &Kind::Pairwise(compare) => self.pairwise(id, compare, &args),
            Kind::ToReal => self.check_arguments(id, &[Sort::REAL]).map(|()| args[0]),
            &Kind::Quantifier { binder, .. } if matches!(self.ast.binders[binder], Binder::Symbol(_)) => match place {
                Place::Condition(_) | Place::Transition(_) => Some(args[0]),
                _ => self.fail_at(
                    id,
                    "quantifies over a symbol",
                    "that is possible only inside an automaton's conditions",
                ),
            },
            &Kind::Quantifier { universal, binder } => {
                let var = self.variable(binder)?;
                Some(self.store().verbatim(Op::quantifier(universal, var), &args))
            }
            Kind::Unique { binders } => {
                let vars: Vec<Var> = binders.clone().map(|binder| self.variable(binder)).collect::<Option<_>>()?;
                self.exactly_one(id, &vars, args[0])
            }
            &Kind::Let { binder } => {
                let var = self.variable(binder)?;
                self.check_sort(node.args[0], self.document.store.var_sort(var))?;
                self.bind_values(id, args[1], &[var], &args[..1])
            }
            Kind::Op(Op::Ite) if self.roles[id] != Role::Term => {
                self.check_arguments(id, &[Sort::BOOL; 3])?;
                let store = self.store();
                let otherwise = store.verbatim(Op::Not, &args[..1]);
                let cases = [[args[0], args[1]], [otherwise, args[2]]].map(|case| store.verbatim(Op::And, &case));
                Some(store.verbatim(Op::Or, &cases))
            }
            Kind::Name { name, primed, .. } => self.build_name(id, name, *primed, &args, place),
            &Kind::Op(Op::Bounded(op, bounds)) => {
                self.check_operator(id, Op::Temporal(op), &args, place)?;
                self.build_bounded(op, bounds, &args)
            }
            &Kind::Op(op) => {
                self.check_operator(id, op, &args, place)?;
                Some(self.store().verbatim(op, &args))
            }
        }
    }

    fn pairwise(&mut self, id: NodeId, compare: Compare, terms: &[Expr]) -> Option<Expr> {
        if !(2..=limits::PAIRWISE_TERMS).contains(&terms.len()) {
            return self.fail_at(
                id,
                &format!("needs from 2 to {} terms", limits::PAIRWISE_TERMS),
                "write the comparisons with `=` or `!=`",
            );
        }
        self.check_arguments(id, &vec![comparable(self.document.store.sort(terms[0])); terms.len()])?;
        let pairs = (0..terms.len()).flat_map(|later| (0..later).map(move |earlier| [terms[earlier], terms[later]]));
        let comparisons = pairs.map(|pair| {
            let comparison = self.store().verbatim(Op::Compare(compare), &pair);
            self.by_cases(id, comparison)
        });
        let comparisons: Vec<Expr> = comparisons.collect::<Option<_>>()?;
        Some(self.store().and(comparisons))
    }

    pub fn variable(&mut self, binder: usize) -> Option<Var> {
        let sort = match self.ast.binders[binder] {
            Binder::Variable { sort: None, value: Some(value), .. } => self.document.store.sort(self.exprs[value]?),
            _ => self.variable_sorts[binder]?,
        };
        let name = self.ast.binders[binder].name();
        Some(self.store().named_var(&name.text, sort))
    }

    fn check_operator(&mut self, id: NodeId, op: Op, args: &[Expr], place: Place) -> Option<()> {
        let store = &self.document.store;
        let sort = |index: usize| args.get(index).map_or(Sort::BOOL, |&arg| store.sort(arg));
        match op {
            Op::Temporal(_) | Op::Look(_) if !matches!(place, Place::Formula) => self.refuse_time(id, place),
            Op::Look(look) => match args {
                &[arg] if store.args(arg).is_empty() => Some(()),
                _ => self.fail_at(
                    id,
                    "does not look at one constant",
                    format!("write `{}(c)` for a constant `c`", look.name()),
                ),
            },
            Op::Compare(compare) if compare.is_equality() => self.check_arguments(id, &[comparable(sort(0)); 2]),
            Op::Arith(Arith::Div | Arith::Mod) => self.check_arguments(id, &[Sort::INT; 2]),
            Op::Arith(Arith::Neg | Arith::Floor) => self.check_arguments(id, &[Sort::REAL]),
            Op::Compare(_) | Op::Arith(_) => self.check_arguments(id, &[Sort::REAL; 2]),
            Op::Ite if args.iter().skip(1).any(|&branch| looks_itself(store, branch)) => {
                self.fail_at(id, "has a value that looks at another step", "split the cases with `->` outside the term")
            }
            Op::Ite
                if matches!(place, Place::Definition) && args.iter().any(|&arg| store.has(arg, Has::QUANTIFIER)) =>
            {
                self.fail_at(id, "has a quantifier", "a word's definitions choose by conditions without one")
            }
            Op::Ite => self.check_arguments(id, &[Sort::BOOL, comparable(sort(1)), comparable(sort(1))]),
            _ => Some(()),
        }
    }

    pub fn refuse_time<T>(&mut self, id: NodeId, place: Place) -> Option<T> {
        let help = match place {
            Place::Axiom => "an axiom speaks of one letter; put temporal conditions into the check",
            Place::Definition => "a definition speaks of one letter",
            Place::Claim(_) => "a claim speaks of one state; for a temporal property, ask `implies(A, φ)`",
            _ => "an automaton sees one step: prime a state symbol for its next value, or use `inter` with a formula",
        };
        self.fail_at(id, "looks at another step, which is not possible here", help)
    }

    pub fn check_arguments(&mut self, id: NodeId, wanted: &[Sort]) -> Option<()> {
        let args = &self.ast.nodes[id].args;
        if args.len() != wanted.len() {
            let complaint = format!("has {}, but takes {}", counted(args.len(), "argument"), wanted.len());
            return self.fail_at(id, &complaint, "use it with the same arguments everywhere, as it is declared");
        }
        let mut result = Some(());
        for (&arg, &wanted) in args.iter().zip(wanted) {
            result = self.check_sort(arg, wanted).and(result);
        }
        result
    }

    pub fn check_sort(&mut self, id: NodeId, wanted: Sort) -> Option<()> {
        let store = &self.document.store;
        let found = store.sort(self.exprs[id]?);
        if found.fits(wanted) {
            return Some(());
        }
        let due = if wanted == Sort::REAL { "a number".into() } else { format!("sort `{}`", store.sort_name(wanted)) };
        let help = if found.is_number() && wanted.is_number() {
            "round it down with `to_int(...)`"
        } else {
            "use a term of that sort, or change the declaration"
        };
        self.fail_at(id, &format!("has sort `{}`, but {due} is due here", store.sort_name(found)), help)
    }
}

/// The sort due of a term that is compared with one of `sort`.
fn comparable(sort: Sort) -> Sort {
    if sort.is_number() { Sort::REAL } else { sort }
}
