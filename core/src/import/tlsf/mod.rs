//! TLSF, the format of SYNTCOMP, as the text of a document with one `check realizable`.
//!
//! It reads the basic format with finite semantics. The formulas are in Spot's dialect, where `X` is weak.

mod sections;
mod tokens;

use super::{Read, Translation};
use crate::logic::{Expr, Store, Symbol, Temporal, quote_name};
use crate::syntax::ast::Kind;
use crate::{Diagnostic, Dialect, Span};
use sections::{Section, Sections};
use std::fmt::Write;
use tokens::Token;

/// Whether `source` opens with `INFO {`, after any comments.
pub fn looks_like_tlsf(source: &str) -> bool {
    let mut tokens = tokens::Tokens::new(source).map(|token| token.map(|token| token.text));
    matches!((tokens.next(), tokens.next()), (Some(Ok("INFO")), Some(Ok("{"))))
}

pub fn translate(source: &str) -> Read<Translation> {
    let (sections, mut store) = (Sections::read(source)?, Store::default());
    let mut text = String::new();
    let list =
        |names: &mut dyn Iterator<Item = &String>| names.map(|name| quote_name(name)).collect::<Vec<_>>().join(", ");
    if !sections.signals.is_empty() {
        _ = writeln!(text, "pred {}", list(&mut sections.signals.keys()));
    }
    let inputs = list(&mut sections.signals.iter().filter(|&(_, &is_input)| is_input).map(|(name, _)| name));
    if !inputs.is_empty() {
        _ = writeln!(text, "input {inputs}");
    }
    let mut atoms = Vec::new();
    for name in sections.signals.keys() {
        let symbol = store.add_symbol(Symbol::proposition(name));
        atoms.push(store.nullary(symbol.now()));
    }
    let mut all = |section: Section| {
        let own = sections.formulas.iter().filter(|(own, _)| *own == section);
        let formulas =
            own.map(|(_, tokens)| formula(&mut store, &sections, &atoms, tokens)).collect::<Read<Vec<Expr>>>()?;
        Ok(store.and(formulas))
    };
    let parts: Read<Vec<Expr>> = Section::ALL.into_iter().map(&mut all).collect();
    let specification = combined(&mut store, &parts?, sections.is_strict);
    _ = writeln!(text, "\nformula {} = {}", sections.fresh_name(), store.print(specification));
    _ = writeln!(text, "\ncheck realizable({}) first {}", sections.fresh_name(), sections.first);
    Ok(Translation { text, question: sections.semantics, notes: sections.notes })
}

/// What the sections say together. `parts` are in the order of [`Section::ALL`].
fn combined(store: &mut Store, parts: &[Expr], is_strict: bool) -> Expr {
    let &[initially, preset, required, asserted, assumed, guaranteed] = parts else { return Expr::TRUE };
    let [always_required, always_asserted] = [required, asserted].map(|it| store.temporal(Temporal::Always, &[it]));
    let assumptions = store.and([always_required, assumed]);
    let owed = if is_strict {
        let broken = store.not(required);
        [store.temporal(Temporal::WeakUntil, &[asserted, broken]), store.implies(assumptions, guaranteed)]
    } else {
        let guarantees = store.and([always_asserted, guaranteed]);
        [Expr::TRUE, store.implies(assumptions, guarantees)]
    };
    let owed = store.and([preset].into_iter().chain(owed));
    store.implies(initially, owed)
}

/// Spot's dialect reads `Go` as `G o`, so each signal is handed to the parser as a plain name with its number.
fn formula(store: &mut Store, sections: &Sections, atoms: &[Expr], tokens: &[Token]) -> Read<Expr> {
    let (mut text, mut places, mut rest) = (String::new(), Vec::new(), tokens);
    while let Some(token) = rest.first() {
        let (signal, length) = sections.signal_at(rest)?;
        places.push((text.len(), token.span.to(rest[length - 1].span)));
        _ = match signal {
            Some(index) => write!(text, " s{index} "),
            None => write!(text, "{}", token.text),
        };
        // Operators of several signs, and `X[!]`, stay as they were written.
        if rest.get(length).is_some_and(|next| next.span.start > token.span.end) {
            text.push(' ');
        }
        rest = &rest[length..];
    }
    let place = |span: Span| places[places.partition_point(|&(start, _)| start <= span.start).saturating_sub(1)].1;
    let parsed = crate::syntax::parse(&text, Some(Dialect::Spot));
    if let Some(error) = parsed.errors.first() {
        let help = "write a formula over the signals, with `!`, `&&`, `||`, `->`, `<->`, `X`, `X[!]`, `F`, `G`, `U`, `R` and `W`";
        return Err(Diagnostic::new(place(error.span), "the formula cannot be read here", help));
    }
    let mut built: Vec<Expr> = Vec::new();
    for node in &parsed.ast.nodes {
        let operands: Vec<Expr> = node.args.iter().map(|&arg| built[arg]).collect();
        let signal = |name: &str| atoms.get(name.strip_prefix('s')?.parse::<usize>().ok()?).copied();
        let expr = match &node.kind {
            &Kind::Op(op) if op.is_connective() => Some(store.verbatim(op, &operands)),
            Kind::Name { name, primed: false, .. } if operands.is_empty() => signal(&name.text),
            _ => None,
        };
        let help = "the basic format has only signals, connectives and temporal operators";
        built.push(expr.ok_or_else(|| Diagnostic::new(place(node.span), "this is no formula of basic TLSF", help))?);
    }
    Ok(built.last().copied().unwrap_or(Expr::TRUE))
}
