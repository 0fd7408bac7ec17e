//! From an S-expression to an expression. A `let` costs nothing, since equal expressions are one node.

use super::script::{Annotation, Global, Node, Script};
use super::{Read, refusal};
use crate::logic::{Compare, Expr, Moment, Op, Sort, number};
use crate::text::counted;

/// What is left to do. Results wait on a stack of their own.
enum Task<'a> {
    Read(Node),
    Apply { head: Node, args: &'a [Node] },
    Bind(&'a [Node]),
    Unbind(&'a [Node]),
    Quantify { universal: bool, binders: &'a [Node], body: Node },
    Annotate(&'a [Node]),
}

impl<'a> Script<'a> {
    pub fn term(&mut self, root: Node, wanted: Sort) -> Read<Expr> {
        let (mut tasks, mut results) = (vec![Task::Read(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Read(node) => self.plan(node, &mut tasks)?,
                Task::Apply { head, args } => {
                    let operands = results.split_off(results.len() - args.len());
                    results.push(self.apply(head, args, &operands)?);
                    self.spend(1)?;
                }
                Task::Bind(bindings) => {
                    for (&binding, value) in bindings.iter().zip(results.split_off(results.len() - bindings.len())) {
                        self.bound.entry(self.pair(binding)?.0).or_default().push(value);
                    }
                }
                Task::Unbind(bindings) => self.unbind(bindings),
                Task::Quantify { universal, binders, body } => {
                    let last = results.len() - 1;
                    self.expect(body, results[last], Sort::BOOL)?;
                    let variables = self.variables.split_off(self.variables.len() - binders.len());
                    results[last] = self.store.quantify(universal, &variables, results[last]);
                    self.unbind(binders);
                }
                Task::Annotate(attributes) => self.annotate(results[results.len() - 1], attributes)?,
            }
        }
        self.expect(root, results[0], wanted)?;
        Ok(results[0])
    }

    fn plan(&mut self, node: Node, tasks: &mut Vec<Task<'a>>) -> Read<()> {
        match (self.head(node), self.sexps.items(node)) {
            ("let", &[_, bindings, body]) => {
                let bindings = self.bindings(bindings)?;
                tasks.extend([Task::Unbind(bindings), Task::Read(body), Task::Bind(bindings)]);
                for &binding in bindings.iter().rev() {
                    tasks.push(Task::Read(self.pair(binding)?.1));
                }
            }
            (keyword @ ("forall" | "exists"), &[_, binders, body]) => {
                let binders = self.bindings(binders)?;
                self.bind_variables(binders, true)?;
                tasks.extend([Task::Quantify { universal: keyword == "forall", binders, body }, Task::Read(body)]);
            }
            ("let" | "forall" | "exists", _) => {
                return self.fail(node, "has too many or too few parts", "give it a list of bindings and one body");
            }
            ("!", [_, term, attributes @ ..]) => tasks.extend([Task::Annotate(attributes), Task::Read(*term)]),
            ("_" | "as", _) | (_, []) => tasks.push(Task::Apply { head: node, args: &[] }),
            // It has been a keyword only since version 2.6.
            ("match", _) if !self.globals.contains_key("match") => return Err(self.undeclared(node)),
            (_, [head, args @ ..]) => {
                tasks.push(Task::Apply { head: *head, args });
                tasks.extend(args.iter().rev().map(|&arg| Task::Read(arg)));
            }
        }
        Ok(())
    }

    fn annotate(&mut self, term: Expr, attributes: &[Node]) -> Read<()> {
        for (index, &key) in attributes.iter().enumerate() {
            let value = attributes.get(index + 1).copied().filter(|&value| !self.text(value).starts_with(':'));
            match (self.text(key), value) {
                (":named", Some(name)) if self.store.is_closed(term) => {
                    self.spend(self.mentioned.len())?;
                    let mentions = self.store.verbatim(Op::And, &self.mentioned);
                    self.add_global(name, Global::Defined { params: Vec::new(), body: term, mentions })?;
                }
                (text, _) if text.starts_with(':') => {
                    self.annotations.push(Annotation { term, key, value, mentions: term });
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn apply(&mut self, head: Node, args: &[Node], operands: &[Expr]) -> Read<Expr> {
        let name = self.name(head).ok();
        if let Some(&value) = name.and_then(|name| self.bound.get(name)?.last()) {
            self.check_operands(head, args, operands, &[])?;
            return Ok(value);
        }
        match name.and_then(|name| self.globals.get(name)).cloned() {
            Some(Global::Declared(symbol)) => {
                self.check_operands(head, args, operands, &self.store.symbol(symbol).args)?;
                self.mentioned.push(self.store.app(symbol, Moment::Now, &[]));
                let operands: Vec<Expr> = operands.iter().map(|&operand| self.as_argument(operand)).collect();
                Ok(self.store.app(symbol, Moment::Now, &operands))
            }
            Some(Global::Defined { params, body, mentions }) => {
                let sorts: Vec<Sort> = params.iter().map(|&param| self.store.var_sort(param)).collect();
                self.check_operands(head, args, operands, &sorts)?;
                self.mentioned.push(mentions);
                self.instantiate(body, &params, operands)
            }
            None => match numeral(self.text(head)) {
                Some(value) => {
                    self.check_operands(head, args, operands, &[])?;
                    Ok(self.store.number(value))
                }
                None => self.operator(head, args, operands)?.ok_or_else(|| self.undeclared(head)),
            },
        }
    }

    fn undeclared(&self, head: Node) -> crate::Diagnostic {
        if self.text(head).starts_with(|c: char| c.is_ascii_digit()) {
            let help = format!("write up to {} digits, as in `12` or `1.5`", number::MAX_DIGITS);
            return self.error(head, "is not a number", &help);
        }
        refusal::unknown(self, head, "is not declared", "declare it before its use, with `declare-fun`")
    }

    /// A formula that is given to a symbol becomes an element of [`Script::truth`].
    fn as_argument(&mut self, operand: Expr) -> Expr {
        if self.is_horn || self.store.sort(operand) != Sort::BOOL {
            return operand;
        }
        let [yes, no] = [0, 1].map(|index| self.store.element(self.truth, index));
        match *self.store.args(operand) {
            [element, other] if other == yes && self.store.op(operand) == Op::Compare(Compare::Eq) => element,
            _ => self.store.make(Op::Ite, &[operand, yes, no]),
        }
    }

    pub fn check_operands(&self, head: Node, args: &[Node], operands: &[Expr], sorts: &[Sort]) -> Read<()> {
        if args.len() != sorts.len() {
            let complaint = format!("has {}, but takes {}", counted(args.len(), "argument"), sorts.len());
            return self.fail(head, &complaint, "use it as it is declared");
        }
        (0..args.len()).try_for_each(|index| self.expect(args[index], operands[index], sorts[index]))
    }

    pub fn expect(&self, node: Node, expr: Expr, wanted: Sort) -> Read<()> {
        let (found, wanted) = (self.store.sort(expr), if wanted == self.truth { Sort::BOOL } else { wanted });
        if found.fits(wanted) {
            return Ok(());
        }
        let [found, wanted] = [found, wanted].map(|sort| self.store.sort_name(sort));
        self.fail(node, &format!("has sort `{found}`, but `{wanted}` is due here"), "use a term of that sort")
    }
}

/// `12` or `1.5`, and `-3` as z3 allows.
fn numeral(text: &str) -> Option<number::Number> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain =
        digits.starts_with(|c: char| c.is_ascii_digit()) && digits.chars().all(|c| c.is_ascii_digit() || c == '.');
    if is_plain { number::parse_fraction(text) } else { None }
}
