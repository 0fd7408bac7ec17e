//! The commands of an SMT-LIB script, and what they declare.

use super::{Read, refusal};
use crate::Span;
use crate::logic::{Expr, Map, Moment, Op, OrderedSet, Sort, Store, Symbol, SymbolId, Var};
use crate::smt::Sexps;

/// An S-expression of the script.
pub type Node = usize;

#[derive(Clone)]
pub enum Global {
    Declared(SymbolId),
    Defined { params: Vec<Var>, body: Expr, mentions: Expr },
}

/// `(! term :key value)`.
#[derive(Clone, Copy)]
pub struct Annotation {
    pub term: Expr,
    pub key: Node,
    pub value: Option<Node>,
    /// Has every symbol that the command names, even those that simplifying took out of `term`.
    pub mentions: Expr,
}

pub struct Script<'a> {
    pub source: &'a str,
    pub sexps: &'a Sexps<'a>,
    pub is_horn: bool,
    pub store: Store,
    pub sorts: Map<&'a str, Sort>,
    pub globals: Map<&'a str, Global>,
    pub declared: Vec<SymbolId>,
    /// With [`Script::truth`], if it is used.
    pub declared_sorts: OrderedSet<Sort>,
    /// What `let`s and quantifiers bind, the innermost last.
    pub bound: Map<&'a str, Vec<Expr>>,
    pub variables: Vec<Var>,
    /// What the command being read has named so far.
    pub mentioned: Vec<Expr>,
    pub annotations: Vec<Annotation>,
    /// The assertions of a Horn file.
    pub clauses: Vec<(Expr, Span)>,
    /// The sort of two elements that stands for `Bool` in arguments and quantifiers.
    pub truth: Sort,
    /// For `/`, `div` and `mod`, the unknown function that gives the result of dividing by zero.
    pub by_zero: Map<Op, SymbolId>,
    /// The command being worked on, which is blamed if a limit is passed.
    pub place: Span,
    pub work: usize,
}

impl<'a> Script<'a> {
    pub fn read(source: &'a str, sexps: &'a Sexps<'a>, is_horn: bool) -> Read<Self> {
        let mut store = Store::default();
        let truth = store.add_sort("Truth", vec!["yes".into(), "no".into()]);
        let mut script = Script {
            source,
            sexps,
            is_horn,
            store,
            sorts: [("Bool", Sort::BOOL), ("Int", Sort::INT), ("Real", Sort::REAL)].into_iter().collect(),
            globals: Map::default(),
            declared: Vec::new(),
            declared_sorts: OrderedSet::default(),
            bound: Map::default(),
            variables: Vec::new(),
            mentioned: Vec::new(),
            annotations: Vec::new(),
            clauses: Vec::new(),
            truth,
            by_zero: Map::default(),
            place: Span::default(),
            work: 0,
        };
        let mut has_asked = false;
        for &command in &sexps.roots {
            script.place = sexps.spans[command];
            match script.head(command) {
                "exit" => break,
                "check-sat" => has_asked = true,
                "assert" if has_asked && is_horn => {
                    return script.fail(command, "comes after `check-sat`", "give each question a file of its own");
                }
                _ => script.command(command)?,
            }
        }
        Ok(script)
    }

    fn command(&mut self, command: Node) -> Read<()> {
        let (sexps, keyword) = (self.sexps, self.head(command));
        match (keyword, sexps.items(command)) {
            ("set-logic" | "set-info" | "set-option" | "echo", _) => {}
            _ if keyword.starts_with("get-") => {}
            ("declare-sort", [_, name, arity @ ..]) if arity.iter().all(|&arity| self.text(arity) == "0") => {
                if self.is_horn {
                    return self.fail(
                        *name,
                        "is an uninterpreted sort",
                        "Horn clauses range over `Int`, `Real` and `Bool`",
                    );
                }
                let name_text = self.name(*name)?;
                let sort = self.store.add_sort(name_text, Vec::new());
                self.declared_sorts.insert(sort);
                self.add_sort(*name, sort)?;
            }
            ("define-sort", &[_, name, params, sort]) if self.list(params)?.is_empty() => {
                self.add_sort(name, self.sort(sort)?)?;
            }
            ("declare-sort" | "define-sort", [_, name, ..]) => {
                return self.fail(*name, "is a sort with parameters", "declare each instance as a sort of its own");
            }
            ("declare-const", &[_, name, result]) => self.declare(name, &[], result)?,
            ("declare-fun", &[_, name, args, result]) => self.declare(name, self.list(args)?, result)?,
            ("define-const", &[_, name, result, body]) => self.define(name, &[], result, body)?,
            ("define-fun", &[_, name, params, result, body]) => self.define(name, self.list(params)?, result, body)?,
            ("assert", &[_, term]) if self.is_horn => {
                let clause = self.clause(term)?;
                self.clauses.push((clause, self.place));
            }
            ("assert", &[_, term]) => {
                if self.term(term, Sort::BOOL)? != Expr::TRUE {
                    return self.fail(term, "is asserted, which means nothing in VMT-LIB", "mark it `:axiom true`");
                }
            }
            _ => return Err(refusal::command(self, command)),
        }
        Ok(())
    }

    fn add_sort(&mut self, name: Node, sort: Sort) -> Read<()> {
        match self.sorts.insert(self.name(name)?, sort) {
            Some(_) => self.fail(name, "is declared twice", "give one of them another name"),
            None => Ok(()),
        }
    }

    pub fn add_global(&mut self, name: Node, global: Global) -> Read<()> {
        match self.globals.insert(self.name(name)?, global) {
            Some(_) => self.fail(name, "is declared twice", "give one of them another name"),
            None => Ok(()),
        }
    }

    fn declare(&mut self, name: Node, args: &[Node], result: Node) -> Read<()> {
        let (mut sorts, result) = (Vec::new(), self.sort(result)?);
        for &arg in args {
            let sort = self.sort(arg)?;
            // The arguments of a Horn predicate become state, where `Bool` is a proposition.
            sorts.push(if self.is_horn { sort } else { self.sort_of_terms(sort) });
        }
        if self.is_horn && result != Sort::BOOL {
            let help = "Horn clauses declare only predicates; a VMT-LIB system needs `:next` and `:invar-property`";
            return self.fail(name, "is not a predicate", help);
        }
        let symbol = Symbol::new(self.name(name)?, sorts, result, false);
        let symbol = self.store.add_symbol(symbol);
        self.declared.push(symbol);
        self.add_global(name, Global::Declared(symbol))
    }

    fn define(&mut self, name: Node, params: &[Node], result: Node, body: Node) -> Read<()> {
        let (result, first_annotation) = (self.sort(result)?, self.annotations.len());
        self.mentioned.clear();
        self.bind_variables(params, false)?;
        let body = self.term(body, result)?;
        self.unbind(params);
        let mentions = self.store.verbatim(Op::And, &self.mentioned);
        self.annotations[first_annotation..].iter_mut().for_each(|annotation| annotation.mentions = mentions);
        let params = std::mem::take(&mut self.variables);
        self.add_global(name, Global::Defined { params, body, mentions })
    }

    /// An assertion, with rigid constants for its outermost variables: there may be thousands.
    fn clause(&mut self, assertion: Node) -> Read<Expr> {
        let (sexps, mut body, mut positive, mut binders) = (self.sexps, assertion, true, Vec::new());
        loop {
            match (self.head(body), sexps.items(body), positive) {
                ("not", &[_, inner], _) => (body, positive) = (inner, !positive),
                ("!", &[_, inner, ..], _) => body = inner,
                ("forall", &[_, variables, inner], true) | ("exists", &[_, variables, inner], false) => {
                    for &binder in self.list(variables)? {
                        let (name, sort) = self.pair(binder)?;
                        let constant = self.constant(name, self.sort(sort)?);
                        self.bound.entry(name).or_default().push(constant);
                        binders.push(binder);
                    }
                    body = inner;
                }
                _ => break,
            }
        }
        let body = self.term(body, Sort::BOOL)?;
        self.unbind(&binders);
        Ok(self.store.with_sign(body, positive))
    }

    pub fn sort_of_terms(&mut self, sort: Sort) -> Sort {
        if sort != Sort::BOOL {
            return sort;
        }
        self.declared_sorts.insert(self.truth);
        self.truth
    }

    pub fn constant(&mut self, name: &str, sort: Sort) -> Expr {
        let symbol = self.store.add_symbol(Symbol::new(name, Vec::new(), sort, true));
        self.store.app(symbol, Moment::Now, &[])
    }

    pub fn sort(&self, node: Node) -> Read<Sort> {
        let sort = self.sexps.atom(node).and_then(|name| self.sorts.get(name));
        sort.copied().ok_or_else(|| refusal::unknown(self, node, "is not a declared sort", "declare it before its use"))
    }
}
