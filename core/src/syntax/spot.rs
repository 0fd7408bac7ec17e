//! What Spot means by forms that mean something else here.

use super::ast::{Ast, Kind, Name, Node};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::logic::{Compare, Op};
use crate::{Diagnostic, Dialect};
use num_traits::{One, Zero};

/// Whether `X[!]` occurs outside comments and quoted names.
pub fn has_strong_next(source: &str) -> bool {
    if !source.contains('[') {
        return false;
    }
    let mut scan = Parser::new(source, Dialect::Foltl);
    while !scan.at(Token::End) {
        let ends_a_run = scan.word().ends_with('X') && source[scan.peek().span.end..].starts_with("[!]");
        if ends_a_run || scan.at(Token::StrongNext) {
            return true;
        }
        if !scan.at(Token::OpenBrace) || scan.name("").is_err() {
            scan.advance();
        }
    }
    false
}

/// Reads `a=1` as `a` and `a=0` as `!a`, unless there is other arithmetic, which Spot does not have.
pub fn read_truth_suffixes(ast: &mut Ast) {
    let suffix = |node: &Node| {
        let (Kind::Op(Op::Compare(Compare::Eq)), &[left, right]) = (&node.kind, &node.args[..]) else { return None };
        let (Kind::Name { binder: None, .. }, Kind::Number { value, decimal: false }) =
            (&ast.nodes[left].kind, &ast.nodes[right].kind)
        else {
            return None;
        };
        (ast.nodes[left].args.is_empty() && (value.is_zero() || value.is_one())).then(|| (right, value.is_one()))
    };
    let is_arithmetic = |node: &Node| matches!(node.kind, Kind::Op(Op::Compare(_) | Op::Arith(_) | Op::Look(_)));
    let arithmetic = ast.nodes.iter().enumerate().filter(|(_, node)| is_arithmetic(node));
    let suffixes: Option<Vec<_>> = arithmetic.map(|(equation, node)| Some((equation, suffix(node)?))).collect();
    for (equation, (digit, truth)) in suffixes.unwrap_or_default() {
        ast.nodes[equation].kind = Kind::Op(Op::Iff);
        ast.nodes[digit].kind = Kind::Op(if truth { Op::True } else { Op::False });
    }
}

/// `name` stood between braces, which is where Spot has its regular expressions.
pub fn refuse_regular_expression(name: &Name) -> Parse<()> {
    if name.text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == ' ') {
        return Ok(());
    }
    let help = "write it with temporal operators; if it is a name, quote it as in `\"a.b\"`";
    Err(Diagnostic::new(name.span, "Spot's regular expressions are not read", help))
}
