//! Formulas as text. What [`Notation::PLAIN`] prints reads back as the same formula.

use super::{Arith, Compare, Expr, Look, Map, Moment, Names, Op, Sort, Store, SymbolId, Temporal, Var, number};
use num_traits::Signed;
use std::borrow::Cow;

/// How operators and names are spelled.
pub struct Notation {
    /// The text of an operator or a truth value, with any spaces around it.
    pub operator: fn(Op) -> Cow<'static, str>,
    pub name: fn(&str) -> Cow<'_, str>,
    /// Between a quantifier's variables and its body.
    pub dot: &'static str,
}

impl Notation {
    pub const PLAIN: Notation = Notation { operator: plain_operator, name: quote_name, dot: " . " };
}

fn plain_operator(op: Op) -> Cow<'static, str> {
    Cow::Borrowed(match op {
        Op::True => "true",
        Op::False => "false",
        Op::Not => "!",
        Op::And => " & ",
        Op::Or => " | ",
        Op::Implies => " -> ",
        Op::Iff => " <-> ",
        Op::Forall(_) => "forall ",
        Op::Exists(_) => "exists ",
        Op::Temporal(temporal) if temporal.is_binary() => return format!(" {} ", temporal.letter()).into(),
        Op::Temporal(temporal) => return format!("{} ", temporal.letter()).into(),
        Op::Compare(Compare::Eq) => " = ",
        Op::Compare(Compare::Ne) => " != ",
        Op::Compare(Compare::Lt) => " < ",
        Op::Compare(Compare::Le) => " <= ",
        Op::Compare(Compare::Gt) => " > ",
        Op::Compare(Compare::Ge) => " >= ",
        Op::Arith(Arith::Neg) => "-",
        Op::Arith(Arith::Floor) => "to_int",
        Op::Arith(Arith::Add) => " + ",
        Op::Arith(Arith::Sub) => " - ",
        Op::Arith(Arith::Mul) => " * ",
        Op::Arith(Arith::Ratio) => " / ",
        Op::Arith(Arith::Div) => " div ",
        Op::Arith(Arith::Mod) => " mod ",
        Op::Ite => "ite",
        Op::Look(look) => look.name(),
        Op::Bounded(..) | Op::App(_) | Op::Var(_) | Op::Element(..) | Op::Number(_) => "",
    })
}

/// `name` as it must be written to be read as a name anywhere in a document.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    const RESERVED: [&str; 16] = [
        "true", "false", "True", "False", "TRUE", "FALSE", "forall", "exists", "wY", "WX", "step", "rigid", "domain",
        "ite", "to_int", "to_real",
    ];
    let is_unary = |letters: &str| Temporal::from_letter(letters).is_some_and(|op| !op.is_binary());
    let is_operator = is_unary(name) || name.bytes().all(|b| b"XFGYZOH".contains(&b));
    if super::is_plain_name(name) && !is_operator && !RESERVED.contains(&name) && Look::from_name(name).is_none() {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(format!("{{{}}}", name.replace('\\', "\\\\").replace('}', "\\}")))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Until,
    Unary,
    Compare,
    Sum,
    Product,
    Minus,
    Atom,
}

enum Piece {
    Text(Cow<'static, str>),
    /// An expression that needs parentheses if it binds more loosely than the level.
    Operand(Expr, Level),
}

pub struct Printer<'a> {
    pub store: &'a Store,
    pub notation: &'a Notation,
    /// Names to use in place of the symbols' own.
    pub names: Option<&'a Map<SymbolId, String>>,
    /// The elements of a word's domains.
    pub domains: Option<&'a Map<Sort, Vec<String>>>,
    /// Texts to print in the place of some expressions, such as the names of formulas.
    pub aliases: Option<&'a Map<Expr, String>>,
    /// Longer output is cut and ends in `…`. Shared subformulas can make the whole text exponentially long.
    pub limit: usize,
}

impl Store {
    /// `expr` for a message: cut short if it is long.
    pub fn excerpt(&self, expr: Expr) -> String {
        Printer { limit: 160, ..Printer::new(self) }.print(expr)
    }

    pub fn print(&self, expr: Expr) -> String {
        Printer::new(self).print(expr)
    }

    /// The statement that declares a symbol.
    pub fn declaration(&self, id: SymbolId) -> String {
        let symbol = self.symbol(id);
        let sort = |&sort: &Sort| quote_name(self.sort_name(sort));
        let mut text = quote_name(&symbol.name).into_owned();
        if !symbol.args.is_empty() {
            text += &format!("({})", symbol.args.iter().map(sort).collect::<Vec<_>>().join(", "));
        }
        let rigid = if symbol.rigid { "rigid " } else { "" };
        match (symbol.is_predicate(), symbol.args.is_empty()) {
            _ if self.clock == Some(id) => format!("clock {text}: {}", sort(&symbol.result)),
            (true, _) => format!("{rigid}pred {text}"),
            (false, true) => format!("{rigid}const {text}: {}", sort(&symbol.result)),
            (false, false) => format!("{rigid}fun {text}: {}", sort(&symbol.result)),
        }
    }
}

impl<'a> Printer<'a> {
    pub fn new(store: &'a Store) -> Self {
        Printer { store, notation: &Notation::PLAIN, names: None, domains: None, aliases: None, limit: 1 << 25 }
    }

    pub fn print(&self, root: Expr) -> String {
        let variables = self.variable_names(root);
        let mut text = String::new();
        let mut stack = vec![Piece::Operand(root, Level::Quantifier)];
        while let Some(piece) = stack.pop() {
            if text.len() > self.limit {
                return text + "…";
            }
            if let Piece::Operand(expr, _) = piece
                && let Some(alias) = self.aliases.and_then(|aliases| aliases.get(&expr))
            {
                text.push_str(alias);
                continue;
            }
            match piece {
                Piece::Text(part) => text.push_str(&part),
                Piece::Operand(expr, least) if self.level(expr) < least => {
                    stack.extend([Piece::Text(")".into()), Piece::Operand(expr, Level::Quantifier)]);
                    text.push('(');
                }
                Piece::Operand(expr, _) => stack.extend(self.pieces(expr, &variables).into_iter().rev()),
            }
        }
        text
    }

    /// Names for the variables that neither hide a symbol or an element nor each other.
    pub fn variable_names(&self, root: Expr) -> Map<Var, String> {
        let store = self.store;
        if !store.has(root, super::Has::TERM) {
            return Map::default();
        }
        let nodes = store.nodes_under(&[root]);
        let (mut taken, mut names) = (Names::default(), Map::default());
        taken.reserve(nodes.iter().filter_map(|&node| self.own_name(node)).map(Into::into));
        for &node in &nodes {
            let (Op::Var(var) | Op::Forall(var) | Op::Exists(var)) = store.op(node) else { continue };
            names.entry(var).or_insert_with(|| (self.notation.name)(&taken.fresh(store.var_name(var))).into_owned());
        }
        names
    }

    fn own_name(&self, expr: Expr) -> Option<String> {
        match self.store.op(expr) {
            Op::App(slot) => {
                let renamed = self.names.and_then(|names| names.get(&slot.symbol)).cloned();
                Some(renamed.unwrap_or_else(|| self.store.symbol(slot.symbol).name.to_string()))
            }
            Op::Element(sort, index) => {
                let of_word = self.domains.and_then(|domains| domains.get(&sort)?.get(index as usize).cloned());
                let of_sort = || self.store.elements(sort).get(index as usize).map(|name| name.to_string());
                Some(of_word.or_else(of_sort).unwrap_or_else(|| format!("{}#{index}", self.store.sort_name(sort))))
            }
            _ => None,
        }
    }

    fn level(&self, expr: Expr) -> Level {
        match self.store.op(expr) {
            Op::Forall(_) | Op::Exists(_) => Level::Quantifier,
            Op::Iff => Level::Iff,
            Op::Implies => Level::Implies,
            Op::Or => Level::Or,
            Op::And => Level::And,
            Op::Temporal(temporal) | Op::Bounded(temporal, _) if temporal.is_binary() => Level::Until,
            Op::Temporal(_) | Op::Bounded(..) | Op::Not => Level::Unary,
            Op::Compare(_) => Level::Compare,
            Op::Arith(Arith::Add | Arith::Sub) => Level::Sum,
            Op::Arith(Arith::Mul | Arith::Ratio | Arith::Div | Arith::Mod) => Level::Product,
            Op::Arith(Arith::Neg) => Level::Minus,
            _ => match self.store.as_number(expr) {
                Some(value) if number::decimal(value).is_none() => Level::Product,
                Some(value) if value.is_negative() => Level::Minus,
                _ => Level::Atom,
            },
        }
    }

    fn operator(&self, op: Op) -> Cow<'static, str> {
        let Op::Bounded(temporal, index) = op else { return (self.notation.operator)(op) };
        let interval = self.store.interval(index);
        let letter = (self.notation.operator)(Op::Temporal(interval.written_operator(temporal)));
        format!("{}{interval} ", letter.trim_end()).into()
    }

    fn pieces(&self, expr: Expr, variables: &Map<Var, String>) -> Vec<Piece> {
        let (op, args) = self.store.parts(expr);
        let operator = || Piece::Text(self.operator(op));
        let infix = |left, right| vec![Piece::Operand(args[0], left), operator(), Piece::Operand(args[1], right)];
        let text = |text: String| Piece::Text(text.into());
        let name = || (self.notation.name)(&self.own_name(expr).unwrap_or_default()).into_owned();
        match op {
            Op::Forall(_) | Op::Exists(_) => self.quantifier_pieces(expr, variables),
            // Operands of `->`, `<->` and `U` that tools group differently keep their parentheses.
            Op::Iff => infix(Level::Or, Level::Or),
            Op::Implies => infix(Level::Or, Level::Or),
            Op::Or => joined(&args, operator, Level::And),
            Op::And => joined(&args, operator, Level::Until),
            Op::Temporal(temporal) | Op::Bounded(temporal, _) if temporal.is_binary() => {
                infix(Level::Unary, Level::Unary)
            }
            Op::Not if self.level(args[0]) == Level::Compare => vec![operator(), Piece::Operand(args[0], Level::Atom)],
            Op::Temporal(_) | Op::Bounded(..) | Op::Not => vec![operator(), Piece::Operand(args[0], Level::Unary)],
            Op::Compare(_) => infix(Level::Sum, Level::Sum),
            Op::Arith(Arith::Add | Arith::Sub) => infix(Level::Sum, Level::Product),
            Op::Arith(Arith::Neg) => vec![operator(), Piece::Operand(args[0], Level::Atom)],
            Op::Arith(Arith::Floor) | Op::Ite | Op::Look(_) | Op::True | Op::False => call(operator(), &args),
            Op::Arith(_) => infix(Level::Product, Level::Minus),
            Op::Var(var) => vec![text(variables[&var].clone())],
            Op::Element(..) => vec![text(name())],
            Op::Number(_) => {
                let spelled = |value| number::decimal(value).unwrap_or_else(|| value.to_string());
                self.store.as_number(expr).map(spelled).map(text).into_iter().collect()
            }
            Op::App(slot) => match slot.moment {
                Moment::Now => call(text(name()), &args),
                Moment::Next => call(text(name() + "'"), &args),
                Moment::At(step) => call(text(format!("{}@{step}", name())), &args),
            },
        }
    }

    /// A run of like quantifiers, as `forall x, y: A, z: B . body`.
    fn quantifier_pieces(&self, expr: Expr, variables: &Map<Var, String>) -> Vec<Piece> {
        let store = self.store;
        let universal = matches!(store.op(expr), Op::Forall(_));
        let (mut vars, mut body) = (Vec::new(), expr);
        while let Some(var) = store.op(body).bound_var().filter(|&var| store.op(body) == Op::quantifier(universal, var))
        {
            vars.push(var);
            body = store.arg(body, 0);
        }
        let groups = vars.chunk_by(|&a, &b| store.var_sort(a) == store.var_sort(b)).map(|group| {
            let names: Vec<&str> = group.iter().map(|var| variables[var].as_str()).collect();
            format!("{}: {}", names.join(", "), (self.notation.name)(store.sort_name(store.var_sort(group[0]))))
        });
        let header = groups.collect::<Vec<_>>().join(", ");
        let header = format!("{}{header}{}", (self.notation.operator)(store.op(expr)), self.notation.dot);
        vec![Piece::Text(header.into()), Piece::Operand(body, Level::Quantifier)]
    }
}

fn joined(args: &[Expr], separator: impl Fn() -> Piece, level: Level) -> Vec<Piece> {
    args.iter().flat_map(|&arg| [separator(), Piece::Operand(arg, level)]).skip(1).collect()
}

fn call(head: Piece, args: &[Expr]) -> Vec<Piece> {
    let mut pieces = vec![head];
    if !args.is_empty() {
        pieces.push(Piece::Text("(".into()));
        pieces.extend(joined(args, || Piece::Text(", ".into()), Level::Quantifier));
        pieces.push(Piece::Text(")".into()));
    }
    pieces
}
