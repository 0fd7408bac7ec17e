//! S-expressions in a flat arena, so that a deep one costs no call stack.

#[derive(Debug)]
pub enum Sexp<'a> {
    Atom(&'a str),
    List(Vec<usize>),
}

pub struct Sexps<'a> {
    pub nodes: Vec<Sexp<'a>>,
    /// The top-level expressions.
    pub roots: Vec<usize>,
}

impl<'a> Sexps<'a> {
    /// `None` if parentheses or quotes do not match.
    pub fn parse(text: &'a str) -> Option<Sexps<'a>> {
        let (mut nodes, mut open, mut current) = (Vec::new(), Vec::new(), Vec::new());
        let mut rest = text.trim_start();
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '(' | ')' => 1,
                ';' => rest.find('\n').unwrap_or(rest.len()),
                '"' | '|' => rest[1..].find(first)? + 2,
                _ => rest.find(|c: char| c.is_whitespace() || "();\"|".contains(c)).unwrap_or(rest.len()),
            };
            let finished = match first {
                ';' => None,
                '(' => {
                    open.push(std::mem::take(&mut current));
                    None
                }
                ')' => Some(Sexp::List(std::mem::replace(&mut current, open.pop()?))),
                _ => Some(Sexp::Atom(rest[..length].trim_matches('|'))),
            };
            if let Some(node) = finished {
                current.push(nodes.len());
                nodes.push(node);
            }
            rest = rest[length..].trim_start();
        }
        open.is_empty().then_some(Sexps { nodes, roots: current })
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
