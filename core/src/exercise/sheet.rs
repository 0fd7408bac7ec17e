//! A sheet in two versions: the handout that a student sees, and the one that answers are graded under.

use super::Exercise;
use crate::logic::{Set, quote_name};
use crate::model::WordKind;
use crate::syntax::ast::{Ast, Kind, Name, Statement};
use crate::syntax::{on_one_line, parse};
use crate::{Dialect, Document, Span};
use std::fmt::Write;
use std::rc::Rc;

pub struct Sheet {
    pub exercises: Vec<Exercise>,
    /// Without the solutions.
    pub handout: String,
    /// With the solutions, each under its [`secret_name`], which leaves their own names to the student.
    pub key: String,
    /// The secret names.
    pub secrets: Set<Rc<str>>,
}

pub fn secret_name(name: &str) -> String {
    format!("the sheet's {name}")
}

impl Sheet {
    /// `None` if the document has no exercise.
    pub fn of(document: &Document) -> Option<Sheet> {
        let source = &document.source;
        if !source.contains("exercise") {
            return None;
        }
        let ast = parse(source, Some(Dialect::Foltl)).ast;
        let exercise = |(statement, task): &(usize, String)| {
            Some(Exercise { name: defined_by(&ast.statements[*statement])?.text.to_string(), task: task.clone() })
        };
        let exercises: Vec<Exercise> = ast.tasks.iter().filter_map(exercise).collect();
        let first_exercise = ast.tasks.first()?.0;

        let (mut hidden, names) = (solutions(&ast), names_in(&ast));
        let mut handout = inferred_declarations(document, &ast);
        // `--infinite` outweighs what the sheet says.
        let is_infinite = |it: &Statement| matches!(it, Statement::Words { kind: WordKind::Infinite, .. });
        let is_forced = document.is_infinite() && !ast.statements.iter().any(is_infinite);
        if is_forced {
            handout += "words infinite\n";
        }
        let (mut key, mut end) = (handout.clone(), 0);
        for (index, (statement, &extent)) in ast.statements.iter().zip(&ast.extents).enumerate() {
            // `pred p, q` is two statements with one extent.
            let Some(before) = source.get(end..extent.start) else { continue };
            end = extent.end;
            // A comment among the exercises may give a solution away.
            let before = if index <= first_exercise { before.into() } else { without_comments(before) };
            handout += &before;
            key += &before;
            let is_outweighed = is_forced && matches!(statement, Statement::Words { .. });
            if is_outweighed || matches!(statement, Statement::Check(_) | Statement::Word(_)) {
                continue;
            }
            let mut secret: Vec<&Name> = within(&names, extent).filter(|name| hidden.contains(&name.text)).collect();
            let own_name = defined_by(statement);
            if let Some(name) = own_name
                && (!secret.is_empty() || hidden.contains(&name.text))
            {
                hidden.insert(name.text.clone());
                secret.insert(0, name);
            }
            if secret.is_empty() {
                handout += extent.text(source);
            }
            key += &renamed(source, extent, &secret);
        }
        let rest = without_comments(&source[end..]);
        let secrets = hidden.iter().map(|name| secret_name(name).into()).collect();
        Some(Sheet { exercises, handout: tidied(&(handout + &rest)), key: key + &rest, secrets })
    }
}

pub fn defined_by(statement: &Statement) -> Option<&Name> {
    match statement {
        Statement::Formula { name, .. } | Statement::Language { name, .. } => Some(name),
        Statement::Automaton(block) => Some(&block.name),
        _ => None,
    }
}

/// The names that no quantifier binds, in the order of their places.
pub fn names_in(ast: &Ast) -> Vec<&Name> {
    let free = ast.nodes.iter().filter_map(|node| match &node.kind {
        Kind::Name { name, binder: None, .. } => Some(name),
        _ => None,
    });
    let mut names: Vec<&Name> = free.collect();
    names.sort_by_key(|name| name.span.start);
    names.dedup_by_key(|name| name.span.start);
    names
}

pub fn within<'a>(names: &[&'a Name], extent: Span) -> impl Iterator<Item = &'a Name> {
    let first = names.partition_point(|name| name.span.start < extent.start);
    names[first..].iter().copied().take_while(move |name| name.span.end <= extent.end)
}

/// The exercises, and each formula whose name is all that stands for a solution.
fn solutions(ast: &Ast) -> Set<Rc<str>> {
    let formulas: Set<&Rc<str>> = ast.statements.iter().filter_map(defined_by).map(|name| &name.text).collect();
    let (mut hidden, tasks) = (Set::default(), ast.tasks.iter().map(|task| task.0).collect::<Set<_>>());
    for (index, statement) in ast.statements.iter().enumerate().rev() {
        let Statement::Formula { name, body, .. } = statement else { continue };
        if !tasks.contains(&index) && !hidden.contains(&name.text) {
            continue;
        }
        hidden.insert(name.text.clone());
        if let Kind::Name { name, .. } = &ast.nodes[body.root].kind
            && body.first == body.root
            && formulas.contains(&name.text)
        {
            hidden.insert(name.text.clone());
        }
    }
    hidden
}

/// What was inferred is written out, or a slip of the student's would be a new symbol and a number a new sort.
fn inferred_declarations(document: &Document, ast: &Ast) -> String {
    let (store, mut text) = (&document.store, String::new());
    if !document.infers {
        return text;
    }
    let sort_name = |sort| quote_name(store.sort_name(sort)).to_string();
    for &sort in &document.sorts {
        let declares =
            |it: &Statement| matches!(it, Statement::Sort { name, .. } if *name.text == *store.sort_name(sort));
        if !ast.statements.iter().any(declares) {
            _ = writeln!(text, "sort {}", sort_name(sort));
        }
    }
    for symbol in document.symbols.iter().filter(|&&it| store.clock != Some(it)).map(|&it| store.symbol(it)) {
        let args: Vec<String> = symbol.args.iter().copied().map(sort_name).collect();
        let (name, list) = (quote_name(&symbol.name), args.join(", "));
        _ = match (symbol.is_predicate(), args.is_empty()) {
            (true, true) => writeln!(text, "pred {name}"),
            (true, false) => writeln!(text, "pred {name}({list})"),
            (false, true) => writeln!(text, "const {name}: {}", sort_name(symbol.result)),
            (false, false) => writeln!(text, "fun {name}({list}): {}", sort_name(symbol.result)),
        };
    }
    text
}

fn renamed(source: &str, extent: Span, names: &[&Name]) -> String {
    let (mut text, mut done) = (String::new(), extent.start);
    for name in names {
        text += &source[done..name.span.start];
        text += &quote_name(&secret_name(&name.text));
        done = name.span.end;
    }
    text + &source[done..extent.end]
}

fn without_comments(between_statements: &str) -> String {
    format!("\n{}\n", on_one_line(between_statements)).replace("\n\n", "\n")
}

/// Without the runs of blank lines that the hidden statements leave.
fn tidied(text: &str) -> String {
    let mut lines: Vec<&str> = text.trim().lines().collect();
    lines.dedup_by(|line, before| line.trim().is_empty() && before.trim().is_empty());
    lines.join("\n")
}
