//! S-expressions in a flat arena, so that a deep one costs no call stack.

use crate::Span;
use crate::text::LINE_ENDS;

#[derive(Debug)]
pub enum Sexp<'a> {
    Atom(&'a str),
    List(Vec<usize>),
}

pub struct Sexps<'a> {
    pub nodes: Vec<Sexp<'a>>,
    /// By node.
    pub spans: Vec<Span>,
    /// The top-level expressions.
    pub roots: Vec<usize>,
}

impl<'a> Sexps<'a> {
    /// The error is the place of a parenthesis or a quote that has no partner.
    pub fn parse(text: &'a str) -> Result<Sexps<'a>, Span> {
        let (mut nodes, mut spans, mut open, mut current) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut rest = text.trim_start_matches('\u{feff}').trim_start();
        while let Some(first) = rest.chars().next() {
            let start = text.len() - rest.len();
            let opener = Span { start, end: start + 1 };
            let length = match first {
                '(' | ')' => 1,
                ';' => rest.find(LINE_ENDS).unwrap_or(rest.len()),
                '"' | '|' => rest[1..].find(first).ok_or(opener)? + 2,
                _ => rest.find(|c: char| c.is_whitespace() || "();\"|".contains(c)).unwrap_or(rest.len()),
            };
            let finished = match first {
                ';' => None,
                '(' => {
                    open.push((opener, std::mem::take(&mut current)));
                    None
                }
                ')' => {
                    let (opener, outer) = open.pop().ok_or(opener)?;
                    Some((Sexp::List(std::mem::replace(&mut current, outer)), opener.start))
                }
                _ => Some((Sexp::Atom(rest[..length].trim_matches('|')), start)),
            };
            if let Some((node, from)) = finished {
                current.push(nodes.len());
                nodes.push(node);
                spans.push(Span { start: from, end: start + length });
            }
            rest = rest[length..].trim_start();
        }
        match open.first() {
            Some(&(opener, _)) => Err(opener),
            None => Ok(Sexps { nodes, spans, roots: current }),
        }
    }

    pub fn atom(&self, node: usize) -> Option<&'a str> {
        match self.nodes[node] {
            Sexp::Atom(text) => Some(text),
            Sexp::List(_) => None,
        }
    }

    pub fn text(&self, root: usize) -> String {
        // `None` closes a list.
        let (mut text, mut stack) = (String::new(), vec![Some(root)]);
        while let Some(next) = stack.pop() {
            match next.map(|node| &self.nodes[node]) {
                None => text.push_str(") "),
                Some(Sexp::Atom(atom)) => text.extend([atom, " "]),
                Some(Sexp::List(items)) => {
                    text.push('(');
                    stack.extend([None].into_iter().chain(items.iter().rev().copied().map(Some)));
                }
            }
        }
        text
    }

    /// Nothing for an atom.
    pub fn items(&self, node: usize) -> &[usize] {
        match &self.nodes[node] {
            Sexp::Atom(_) => &[],
            Sexp::List(items) => items,
        }
    }
}
