//! What one reading of a text shows for the next. A name may be declared after its use, and whether `once U p` is about
//! a proposition `once` depends on the rest of the text.

use super::ast::{Ast, Kind, Says, Statement};
use super::keywords::{infix_word, prefix_word};
use super::parser::{Hindsight, Parser};
use crate::logic::Set;
use std::rc::Rc;

impl Parser<'_> {
    pub fn hindsight(&self) -> Hindsight {
        let mut known = self.known.clone();
        if self.met_operator_word {
            // A text that can be read with the words as inferred names is read so.
            known.has_words |= self.declares_symbols || !self.errors.is_empty();
            let is_word = |name: &&Rc<str>| prefix_word(name).or(infix_word(name)).is_some();
            known.declared.extend(self.declared.iter().filter(is_word).cloned());
        }
        known.predicates.extend(predicates_after_in(&self.ast));
        known
    }
}

/// Those of the names after `in` that the text declares, defines or applies, and does not give as a sort.
fn predicates_after_in(ast: &Ast) -> Set<Rc<str>> {
    if ast.sorts_after_in.is_empty() {
        return Set::default();
    }
    let (mut symbols, mut sorts) = (Set::default(), Set::default());
    for statement in &ast.statements {
        match statement {
            Statement::Sort { name, .. } => _ = sorts.insert(&name.text),
            Statement::Symbol(symbol) | Statement::Clock(symbol) => _ = symbols.insert(&symbol.name.text),
            Statement::Formula { name, .. } => _ = symbols.insert(&name.text),
            Statement::Automaton(block) => symbols.extend(block.state.iter().map(|symbol| &symbol.name.text)),
            Statement::Word(word) => {
                sorts.extend(word.domains.iter().map(|(sort, _)| &sort.text));
                let atoms = word.facts().filter(|fact| !matches!(fact.says, Says::Value(_)));
                symbols.extend(atoms.map(|fact| &fact.symbol.text));
            }
            _ => {}
        }
    }
    for node in &ast.nodes {
        if let (Kind::Name { name, .. }, [_]) = (&node.kind, &node.args[..]) {
            symbols.insert(&name.text);
        }
    }
    let names = ast.sorts_after_in.iter().map(|name| &name.text);
    names
        .filter(|name| symbols.contains(name) && !sorts.contains(name) && !matches!(&***name, "Int" | "Real"))
        .cloned()
        .collect()
}
