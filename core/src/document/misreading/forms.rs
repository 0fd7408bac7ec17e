//! Constructs that mean something else in another tool.

use crate::document::meaning::Target;
use crate::document::reader::Reader;
use crate::logic::{Arith, Compare, Op, Set, Temporal};
use crate::syntax::COMMENT_HELP;
use crate::syntax::ast::{Binder, Kind, Node, NodeId, Statement};
use crate::syntax::habits::{Form, foreign_word};
use crate::syntax::keywords::{infix_word, prefix_word};
use crate::{Diagnostic, Span};

impl Reader<'_> {
    /// The errors for calls such as `AG(p -> q)` and comparisons such as `p = TRUE`.
    pub fn foreign_forms(&self) -> Vec<Diagnostic> {
        let in_state: Set<&str> = self.locals.values().flat_map(|names| names.keys()).map(|name| &**name).collect();
        let refusal = |node: &Node| match (&node.kind, &node.args[..]) {
            (&Kind::Op(Op::Compare(compare)), &[left, right]) if compare.is_equality() => {
                self.comparison_with_truth(node.span, compare, left, right)
            }
            (Kind::Name { name, binder: None, .. }, &[arg]) => {
                let habit = foreign_word(name.span.text(&self.document.source))?;
                let is_declared = self.globals.contains_key(&name.text) || in_state.contains(&*name.text);
                let is_operator = habit.form == Form::Prefix && !is_declared && self.is_formula(arg);
                is_operator.then(|| habit.refusal(name.span, &name.text, self.dialect))
            }
            (&Kind::Op(Op::Look(look)), &[arg]) if self.is_formula(arg) => {
                Some(foreign_word(look.name())?.refusal(node.span, &format!("{}(φ)", look.name()), self.dialect))
            }
            _ => None,
        };
        self.ast.nodes.iter().filter_map(refusal).collect()
    }

    /// As far as the node's form and the declarations tell.
    fn is_formula(&self, id: NodeId) -> bool {
        match &self.ast.nodes[id].kind {
            Kind::Name { name, binder: None, .. } => match self.globals.get(&name.text) {
                Some(&Target::Symbol(symbol)) => {
                    let is_hidden = self.locals.values().any(|state| state.contains_key(&name.text));
                    self.document.store.symbol(symbol).is_predicate() && !is_hidden
                }
                _ => false,
            },
            kind => kind.is_formula(),
        }
    }

    fn comparison_with_truth(&self, span: Span, compare: Compare, left: NodeId, right: NodeId) -> Option<Diagnostic> {
        let (truth, other) = match (&self.ast.nodes[left].kind, &self.ast.nodes[right].kind) {
            (_, &Kind::Op(truth @ (Op::True | Op::False))) => (truth, left),
            (&Kind::Op(truth @ (Op::True | Op::False)), _) => (truth, right),
            _ => return None,
        };
        let sign = if (truth == Op::True) == (compare == Compare::Eq) { "" } else { "!" };
        let help = format!("write `{sign}{}; formulas are compared with `<->`", &self.quote(other)[1..]);
        Some(Diagnostic::new(span, "a truth value is a formula here, and not a term as in nuXmv", help))
    }

    /// Words that were meant to bound a quantifier, and ranges that may be meant as predicates.
    pub(super) fn note_binders(&mut self) {
        let ast = self.ast;
        let used: Set<usize> = ast
            .nodes
            .iter()
            .filter_map(|node| match node.kind {
                Kind::Name { binder: Some(binder), .. } => Some(ast.binders[binder].name().span.start),
                _ => None,
            })
            .collect();
        for name in ast.without_comma.iter().filter(|name| !used.contains(&name.span.start)) {
            let help = "a quantifier takes only variables, as in `forall x, y: D . φ` or `forall x in P . φ`";
            self.note(name.span, format!("`{}` is read as one more variable, which is never used", name.text), help);
        }
        let mut declared: Set<&str> = ["Int", "Real"].into_iter().collect();
        for statement in &ast.statements {
            match statement {
                Statement::Sort { name, .. } => _ = declared.insert(&name.text),
                Statement::Word(word) => declared.extend(word.domains.iter().map(|(sort, _)| &*sort.text)),
                _ => {}
            }
        }
        let after_in: Set<Span> = ast.sorts_after_in.iter().map(|name| name.span).collect();
        let mut noted = Set::default();
        for binder in &ast.binders {
            let Binder::Variable { sort: Some(sort), .. } = binder else { continue };
            let (name, is_declared) = (&*sort.text, declared.contains(&*sort.text));
            let is_predicate = self.globals.get(name).and_then(|&target| self.symbol_of(target)).is_some_and(|id| {
                let symbol = self.document.store.symbol(id);
                symbol.is_predicate() && symbol.args.len() == 1
            });
            let help = match (after_in.contains(&sort.span), is_declared, is_predicate) {
                (true, true, true) => format!("for the predicate, write `{name}(x) -> φ` or `{name}(x) & φ`"),
                (true, false, _) if name != "D" => {
                    format!("declare it with `sort {name}`, or as a predicate with `pred`")
                }
                (false, false, true) => format!("to range over the predicate, write `forall x in {name}`"),
                _ => continue,
            };
            if noted.insert(name) {
                self.note(sort.span, format!("`{name}` is read as a sort here, and not as a predicate"), help);
            }
        }
    }

    pub(super) fn note_operators(&mut self) {
        for node in &self.ast.nodes {
            match (&node.kind, &node.args[..]) {
                (Kind::Op(Op::Arith(Arith::Sub)), &[left, right]) => {
                    let span = Span { start: self.ast.nodes[left].span.end, end: self.ast.nodes[right].span.end };
                    if span.text(&self.document.source).trim_start().starts_with("-- ") {
                        self.note(span, "`--` is read as two minus signs, and not as in nuXmv or Alloy", COMMENT_HELP);
                    }
                }
                (Kind::Op(Op::And | Op::Or | Op::Implies | Op::Iff), args) => {
                    self.note_alloy_grouping(node);
                    let is_last = |arg| Some(&arg) == args.last();
                    if let Some(&arg) = args.iter().find(|&&arg| self.reaches_further_in_monpoly(arg, is_last(arg))) {
                        let message = format!("{} is read as one operand", self.quote(arg));
                        let help = "in MonPoly a temporal operator binds more loosely than `AND`, `OR` and `IMPLIES`; \
                                    add parentheses to say which you mean";
                        self.note(self.ast.nodes[arg].span, message, help);
                    }
                }
                _ => {}
            }
        }
    }

    /// Alloy, whose words these are too, reads `a or b implies c` as `a or (b implies c)`.
    fn note_alloy_grouping(&mut self, node: &Node) {
        if !matches!(self.infix_text(node), "implies" | "iff") {
            return;
        }
        for &arg in &node.args {
            let operand = &self.ast.nodes[arg];
            if self.infix_text(operand) == "or" && operand.span.start == self.ast.nodes[operand.args[0]].span.start {
                let help =
                    "in Alloy `or` binds more loosely than `implies` and `iff`; add parentheses to say which you mean";
                self.note(operand.span, format!("{} is read as one operand", self.quote(arg)), help);
            }
        }
    }

    /// What stands between the node's first two operands.
    fn infix_text(&self, node: &Node) -> &str {
        let [left, right, ..] = node.args[..] else { return "" };
        let gap = Span { start: self.ast.nodes[left].span.end, end: self.ast.nodes[right].span.start };
        gap.text(&self.document.source).trim()
    }

    /// Whether an operand of a connective is a temporal operator in capitals, with no parentheses around it.
    fn reaches_further_in_monpoly(&self, mut id: NodeId, is_last: bool) -> bool {
        let source = &self.document.source;
        let is_capitals = |word: &str| word.bytes().all(|letter| letter.is_ascii_uppercase());
        loop {
            let node = &self.ast.nodes[id];
            let Some(&first) = node.args.first() else { return false };
            let before = Span { start: node.span.start, end: self.ast.nodes[first].span.start }.text(source);
            let word = without_bounds(before).trim_end_matches(|c: char| c == '(' || c.is_whitespace());
            match (&node.kind, &node.args[..]) {
                (Kind::Op(Op::Not), _) if !before.starts_with('(') => id = first,
                (Kind::Op(Op::Temporal(_) | Op::Bounded(..)), [_]) => {
                    return !is_last && prefix_word(word).is_some() && is_capitals(word);
                }
                (Kind::Op(Op::Temporal(_) | Op::Bounded(..)), _) if before.is_empty() => {
                    let word = without_bounds(self.infix_text(node)).trim_end();
                    return infix_word(word).is_some() && is_capitals(word);
                }
                _ => return false,
            }
        }
    }

    /// Spot, Lydia and the synthesis tools, whose files end in `.ltlf`, write the weak next as `X`.
    pub(super) fn note_plain_next(&mut self) {
        let operator = |node: &Node| {
            let Kind::Op(Op::Temporal(Temporal::Next)) = node.kind else { return None };
            let span = Span { start: node.span.start, end: self.ast.nodes[node.args[0]].span.start };
            let word = span.text(&self.document.source).trim_matches(|c: char| c == '(' || c.is_whitespace());
            prefix_word(word).is_none().then_some(span)
        };
        if let Some(span) = self.ast.nodes.iter().filter_map(operator).min_by_key(|span| span.start) {
            let help =
                "write `wX` for the weak next or choose the dialect `spot`; choose `foltl` if you mean the strong one";
            self.note(span, "`X` is read as the strong next, but in a `.ltlf` file it is usually the weak one", help);
        }
    }
}

fn without_bounds(operator: &str) -> &str {
    operator.split_once('[').map_or(operator, |(word, _)| word)
}
