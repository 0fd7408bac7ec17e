//! Builds the operands of checks: formulas, automata, and their combinations.

use super::meaning::{Place, Role, Target};
use super::reader::Reader;
use crate::limits;
use crate::model::{Combinator, Language, Operation};
use crate::syntax::ast::{Kind, Name, NodeId, Tree};
use std::rc::Rc;

const WITHOUT_PIECES: &str = "write one automaton block, with `recur` for what is to repeat";

impl Reader<'_> {
    pub fn build_language(&mut self, tree: Tree) -> Option<Rc<Language>> {
        self.build_nodes(tree, Place::Formula);
        for id in tree.nodes() {
            let language = match (&self.ast.nodes[id].kind, self.targets[id]) {
                _ if self.roles[id] != Role::Language => None,
                (_, Some(Target::Operation(operation))) => self.build_operation(id, operation),
                (Kind::Name { name, primed, .. }, Some(Target::Named(_)))
                    if *primed || !self.ast.nodes[id].args.is_empty() =>
                {
                    self.fail(
                        name.span,
                        format!("`{}` takes no arguments and no prime", name.text),
                        "write its name alone",
                    )
                }
                (Kind::Name { name, .. }, Some(Target::Named(_))) => self.named_language(name),
                _ => self.exprs[id].map(|formula| Rc::new(Language::Formula(formula))),
            };
            if let Some(Language::Formula(formula)) = language.as_deref() {
                self.exprs[id] = Some(*formula);
            }
            self.languages.extend(language.map(|language| (id, language)));
        }
        self.languages.get(&tree.root).cloned()
    }

    fn build_operation(&mut self, id: NodeId, combinator: Combinator) -> Option<Rc<Language>> {
        let node = &self.ast.nodes[id];
        if matches!(combinator, Combinator::AtEnd | Combinator::Of(Operation::Star | Operation::Complement))
            && node.args.len() != 1
        {
            return self.fail(node.span, format!("{} takes one operand", self.quote(id)), "combine the operands first");
        }
        match combinator {
            Combinator::AtEnd => self.needs_an_end(node.span, "atend", "`F φ` says that φ holds at some step")?,
            Combinator::Of(Operation::Concat) => self.needs_an_end(node.span, "concat", WITHOUT_PIECES)?,
            Combinator::Of(Operation::Star) => self.needs_an_end(node.span, "star", WITHOUT_PIECES)?,
            Combinator::Of(_) => {}
        }
        let Combinator::Of(operation) = combinator else {
            return Some(Rc::new(Language::AtEnd(self.exprs[node.args[0]]?)));
        };
        let (mut operands, mut over_state) = (Vec::new(), Vec::new());
        for &arg in &node.args {
            let operand = self.languages.get(&arg)?.clone();
            if operation != Operation::Inter {
                self.refuse_state_formula(arg, &operand)?;
            }
            match self.state_formula(&operand) {
                Some(formula) => over_state.push((arg, formula)),
                None => operands.push(operand),
            }
        }
        for (arg, formula) in over_state {
            operands = self.along_the_run(arg, &operands, formula)?;
            self.inseparable.insert(id);
        }
        let language = Language::combined(operation, operands);
        let (depth, size) = language.depth_and_size();
        if depth > limits::LANGUAGE_DEPTH || size > limits::LANGUAGE_SIZE {
            let message = format!(
                "this language nests more than {} operations or has more than {} operands",
                limits::LANGUAGE_DEPTH,
                limits::LANGUAGE_SIZE
            );
            return self.fail(
                node.span,
                message,
                "`union`, `inter` and `concat` take many operands at once; join formulas with `&` and `|`",
            );
        }
        Some(language)
    }

    pub fn named_language(&mut self, name: &Name) -> Option<Rc<Language>> {
        match self.document.named.get(&name.text) {
            Some(operand) => Some(operand.language.clone()),
            None => self.used_too_early(name),
        }
    }

    pub fn used_too_early<T>(&mut self, name: &Name) -> Option<T> {
        // Otherwise its definition may have failed.
        if self.errors.is_empty() {
            let message = format!("`{}` is used before its definition is complete", name.text);
            self.report(name.span, message, "define it further up; definitions cannot be recursive");
        }
        None
    }
}
