//! Axioms, named formulas, automata, words and checks, in the order in which they may use each other.

use super::meaning::Place;
use super::reader::Reader;
use super::{Check, CheckInfo, Operand};
use crate::Span;
use crate::logic::OrderedMap;
use crate::model::{Language, Word};
use crate::suggest::closest;
use crate::syntax::ast::{self, Name, Statement};
use std::rc::Rc;

type Words = OrderedMap<Rc<str>, Option<(Rc<Word>, Span)>>;

impl Reader<'_> {
    pub fn define(&mut self) {
        let statements = &self.ast.statements;
        for (index, statement) in statements.iter().enumerate() {
            let (name, language, node) = match statement {
                Statement::Formula { name, body } => {
                    (name, self.build(*body, Place::Formula).map(Language::Formula).map(Rc::new), Some(body.root))
                }
                Statement::Language { name, body } => (name, self.build_language(*body), Some(body.root)),
                Statement::Automaton(block) => (
                    &block.name,
                    self.build_automaton(block, index).map(Rc::new).map(Language::Written).map(Rc::new),
                    None,
                ),
                _ => continue,
            };
            self.document.named.extend(language.map(|language| (name.text.clone(), Operand { language, node })));
        }
        let mut words = Words::default();
        for statement in statements {
            match statement {
                Statement::Axiom(tree) => {
                    let axiom = self.build(*tree, Place::Axiom);
                    self.document.axioms.extend(axiom);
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
        for statement in statements {
            if let Statement::Check(check) = statement {
                let check = self.build_check(check, &words);
                self.document.checks.extend(check);
            }
        }
    }

    fn build_check(&mut self, check: &ast::Check, words: &Words) -> Option<Check> {
        let operand = |tree: &ast::Tree| Some(Operand { language: self.build_language(*tree)?, node: Some(tree.root) });
        let operands: Vec<Option<Operand>> = check.languages.iter().map(operand).collect();
        let word = match &check.word {
            Some(name) => Some(self.word_named(name, words)?),
            None => None,
        };
        let written = crate::syntax::on_one_line(check.span.text(&self.document.source));
        let text = if self.ast.is_bare { format!("sat({written})") } else { written };
        let info = CheckInfo { text, span: check.span, expect: check.expect };
        Some(Check { question: check.question, operands: operands.into_iter().collect::<Option<_>>()?, word, info })
    }

    fn word_named(&mut self, name: &Name, words: &Words) -> Option<(Rc<Word>, Span)> {
        if let Some(word) = words.get(&name.text) {
            return word.clone();
        }
        let help = match closest(&name.text, words.keys().map(|name| &**name)) {
            Some((_, nearest)) => format!("did you mean `{nearest}`?"),
            None => format!("define it as in `word {} {{ step p }}`", name.text),
        };
        self.fail(name.span, format!("there is no word `{}`", name.text), help)
    }
}
