//! Axioms, named formulas, automata, words and checks, in the order in which they may use each other.

use super::meaning::Place;
use super::questions::Words;
use super::reader::Reader;
use super::{Definition, Operand};
use crate::model::Language;
use crate::syntax::ast::{Name, NodeId, Statement, Tree};
use std::ops::Range;
use std::rc::Rc;

impl Reader<'_> {
    pub fn define(&mut self) {
        let (statements, mut words) = (&self.ast.statements, Words::default());
        for (index, statement) in statements.iter().enumerate() {
            self.define_name(statement, index);
        }
        for statement in statements {
            self.define_axiom_or_word(statement, &mut words);
        }
        for statement in statements {
            if let Statement::Check(check) = statement {
                let check = self.build_check(check, &words);
                self.document.checks.extend(check);
            }
        }
    }

    /// A definition with an error leaves its name undefined.
    fn define_name(&mut self, statement: &Statement, index: usize) -> Option<()> {
        match statement {
            Statement::Formula { name, params, body } if !params.is_empty() => {
                let definition = self.build_definition(params.clone(), *body)?;
                self.document.definitions.insert(name.text.clone(), definition);
            }
            Statement::Formula { name, body, .. } => {
                let formula = self.build(*body, Place::Formula)?;
                self.name_language(name, Rc::new(Language::Formula(formula)), Some(body.root));
            }
            Statement::Language { name, body } => {
                let language = self.build_language(*body)?;
                self.name_language(name, language, Some(body.root));
            }
            Statement::Automaton(block) => {
                let written = self.build_automaton(block, index)?;
                self.name_language(&block.name, Rc::new(Language::Written(Rc::new(written))), None);
            }
            _ => {}
        }
        Some(())
    }

    fn name_language(&mut self, name: &Name, language: Rc<Language>, node: Option<NodeId>) {
        self.document.named.insert(name.text.clone(), Operand { language, node });
    }

    fn define_axiom_or_word(&mut self, statement: &Statement, words: &mut Words) {
        match statement {
            Statement::Axiom(tree) => {
                let axiom = self.build(*tree, Place::Axiom);
                self.document.axioms.extend(axiom);
            }
            Statement::Input(name) => self.declare_input(name),
            Statement::Scope { sort, size } => {
                if let Some(scope) = self.build_scope(sort, size) {
                    self.document.axioms.push(scope.axiom);
                    self.document.scopes.push(scope);
                }
            }
            Statement::Word(block) => {
                let word = self.build_word(block).map(|word| (Rc::new(word), block.name.span));
                if words.insert(block.name.text.clone(), word).is_some() {
                    self.report_duplicate(&block.name);
                }
            }
            _ => {}
        }
    }

    fn build_definition(&mut self, params: Range<usize>, tree: Tree) -> Option<Definition> {
        let body = self.build(tree, Place::Formula)?;
        let params = params.map(|binder| self.variable(binder)).collect::<Option<_>>()?;
        Some(Definition { params, body, span: self.ast.nodes[tree.root].span })
    }
}
