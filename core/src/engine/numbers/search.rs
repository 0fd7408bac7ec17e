//! A tableau over a [`System`]'s formulas, with unit propagation and a range for each linear form.
//!
//! The formulas assumed on a branch are equivalent to its literals and its open disjunctions. Bounds pass from a
//! literal to a variable only once the literal's other variables are fixed, so propagation ends.

use super::range::Range;
use super::system::{Form, Literal, Node, NodeId, System};
use crate::config::LOOK_DEPTH;
use crate::logic::{Arith, Compare, Sort};
use num_integer::Integer;

#[derive(Clone)]
pub struct Branch {
    /// By form.
    ranges: Vec<Range>,
    is_assumed: Vec<bool>,
    /// The disjunctions and literals that were assumed and do not hold yet.
    pub open: Vec<NodeId>,
}

/// The branch has no solution.
pub struct Closed;

pub struct Search {
    pub system: System,
    /// The round in which each node was last looked at, and what was seen.
    seen: Vec<(u64, Option<bool>)>,
    round: u64,
    has_changed: bool,
    root: Branch,
}

impl Search {
    pub fn new(system: System) -> Search {
        let mut ranges = vec![Range::ALL; system.forms.len()];
        for variable in system.variables.iter().filter(|variable| variable.sort == Sort::BOOL) {
            ranges[variable.form] = Range::TRUTHS;
        }
        let root = Branch { ranges, is_assumed: vec![false; system.nodes.len()], open: Vec::new() };
        Search { seen: vec![(0, None); system.nodes.len()], round: 0, has_changed: false, root, system }
    }

    /// A branch on which the first variables have these values, where one is given.
    pub fn start(&self, values: impl Iterator<Item = Option<i64>>) -> Branch {
        let mut branch = self.root.clone();
        for (variable, value) in values.enumerate() {
            if let Some(value) = value {
                self.fix(&mut branch, variable, value);
            }
        }
        branch
    }

    /// `value` has to be in the variable's range.
    pub fn fix(&self, branch: &mut Branch, variable: usize, value: i64) {
        branch.ranges[self.system.variables[variable].form] = Range::point(value);
    }

    pub fn range(&self, branch: &Branch, variable: usize) -> Range {
        branch.ranges[self.system.variables[variable].form]
    }

    pub fn literals<'a>(&'a self, branch: &'a Branch) -> impl Iterator<Item = Literal> + 'a {
        (0..branch.is_assumed.len()).filter(|&node| branch.is_assumed[node]).filter_map(|it| self.system.literal(it))
    }

    /// Assumes `nodes` and all that follows from them.
    pub fn assume(&mut self, branch: &mut Branch, nodes: &[NodeId]) -> Result<(), Closed> {
        let mut agenda = nodes.to_vec();
        loop {
            self.take_apart(branch, &mut agenda)?;
            (self.round, self.has_changed) = (self.round + 1, false);
            self.operate(branch)?;
            let mut kept = 0;
            for index in 0..branch.open.len() {
                let node = branch.open[index];
                let stays_open = match self.system.literal(node) {
                    Some(literal) => self.revise(branch, literal)?,
                    None => self.revise_disjunction(branch, node, &mut agenda)?,
                };
                if stays_open {
                    branch.open[kept] = node;
                    kept += 1;
                }
            }
            branch.open.truncate(kept);
            if agenda.is_empty() && !self.has_changed {
                return Ok(());
            }
        }
    }

    /// The options of the open disjunction that has the fewest left, right after [`Search::assume`].
    pub fn narrowest_choice(&mut self, branch: &Branch) -> Option<Vec<NodeId>> {
        let mut narrowest: Option<Vec<NodeId>> = None;
        for &node in branch.open.iter() {
            let Node::Or(options) = &self.system.nodes[node] else { continue };
            let mut options = options.clone();
            options.retain(|&option| self.truth(branch, option).is_none());
            if options.len() == 2 {
                return Some(options);
            }
            if narrowest.as_ref().is_none_or(|best| options.len() < best.len()) {
                narrowest = Some(options);
            }
        }
        narrowest
    }

    /// Literals that imply `root`, on a branch that has assumed it and has nothing open.
    pub fn implicant(&mut self, branch: &Branch, root: NodeId) -> Option<Vec<Literal>> {
        let (mut literals, mut stack, mut is_visited) = (Vec::new(), vec![root], vec![false; self.system.nodes.len()]);
        self.round += 1;
        while let Some(node) = stack.pop() {
            match &self.system.nodes[node] {
                _ if std::mem::replace(&mut is_visited[node], true) => {}
                Node::And(parts) => stack.extend(parts),
                Node::Or(options) => {
                    stack.push(options.clone().into_iter().find(|&it| self.truth(branch, it) == Some(true))?)
                }
                Node::Literal { literal, .. } => literals.push(*literal),
            }
        }
        Some(literals)
    }

    fn take_apart(&mut self, branch: &mut Branch, agenda: &mut Vec<NodeId>) -> Result<(), Closed> {
        while let Some(node) = agenda.pop() {
            match self.system.nodes[node] {
                _ if std::mem::replace(&mut branch.is_assumed[node], true) => {}
                Node::And(ref parts) => agenda.extend(parts.iter().rev()),
                Node::Or(_) => branch.open.push(node),
                Node::Literal { negation, .. } if branch.is_assumed[negation] => return Err(Closed),
                Node::Literal { literal, .. } => {
                    self.restrict(branch, literal.form, Range::of(literal.compare, literal.bound))?;
                    branch.open.push(node);
                }
            }
        }
        Ok(())
    }

    fn restrict(&mut self, branch: &mut Branch, form: usize, range: Range) -> Result<(), Closed> {
        let narrowed = branch.ranges[form].meet(range);
        self.has_changed |= narrowed != std::mem::replace(&mut branch.ranges[form], narrowed);
        if narrowed.is_empty() { Err(Closed) } else { Ok(()) }
    }

    /// Works out the operations whose operands are known.
    fn operate(&mut self, branch: &mut Branch) -> Result<(), Closed> {
        for index in 0..self.system.operations.len() {
            let operation = &self.system.operations[index];
            let value = |(form, constant): &(Form, i64)| Some(span(&self.system, branch, form).value()? + constant);
            let [Some(left), Some(right)] = operation.operands.each_ref().map(value) else { continue };
            let (left, right) = (i128::from(left), i128::from(right));
            let (low, high) = match operation.op {
                Arith::Mul => (left * right, left * right),
                Arith::Mod if right == 0 => (left, left),
                _ if right == 0 => (0, 0),
                Arith::Mod => (left.rem_euclid(right), left.rem_euclid(right)),
                Arith::Div => (left.div_euclid(right), left.div_euclid(right)),
                _ => (Integer::div_floor(&left, &right), Integer::div_ceil(&left, &right)),
            };
            let result = self.system.variables[operation.result].form;
            self.restrict(branch, result, Range::around(Some(low), Some(high)))?;
            // A quotient that is no integer equals neither of its neighbours.
            if low != high && branch.ranges[result].value().is_some() {
                return Err(Closed);
            }
        }
        Ok(())
    }

    /// Whether the literal stays open.
    fn revise(&mut self, branch: &mut Branch, literal: Literal) -> Result<bool, Closed> {
        let Literal { form: index, compare, bound } = literal;
        let (form, mut wanted) = (&self.system.forms[index], branch.ranges[index]);
        if let Some(holds) = span(&self.system, branch, form).decides(compare, bound) {
            return if holds { Ok(false) } else { Err(Closed) };
        }
        let (mut rest, mut unknown) = (0, None);
        for &(variable, coefficient) in form {
            match self.range(branch, variable).value() {
                Some(value) => rest += i128::from(value) * i128::from(coefficient),
                None if unknown.is_some() => return Ok(true),
                None => unknown = Some((&self.system.variables[variable], coefficient)),
            }
        }
        let Some((variable, coefficient)) = unknown else { return Ok(true) };
        let is_integer = variable.sort != Sort::REAL;
        if compare == Compare::Ne && is_integer {
            wanted = wanted.meet(span(&self.system, branch, form));
            wanted.low += i64::from(wanted.low == bound);
            wanted.high -= i64::from(wanted.high == bound);
        }
        let (low, high) = wanted.times(coefficient.signum());
        let (rest, divisor) = (rest * i128::from(coefficient.signum()), i128::from(coefficient.abs()));
        let divided = |end: i128, rounds_up: bool| match end - rest {
            end if divisor == 1 => end,
            end if rounds_up => Integer::div_ceil(&end, &divisor),
            end => Integer::div_floor(&end, &divisor),
        };
        let range = Range::around(low.map(|low| divided(low, is_integer)), high.map(|high| divided(high, !is_integer)));
        self.restrict(branch, variable.form, range)?;
        Ok(true)
    }

    /// Whether the disjunction stays open. Its last option goes on the agenda.
    fn revise_disjunction(&mut self, branch: &Branch, node: NodeId, agenda: &mut Vec<NodeId>) -> Result<bool, Closed> {
        let Node::Or(options) = &self.system.nodes[node] else { return Ok(false) };
        let mut look = Look { system: &self.system, seen: &mut self.seen, round: self.round, branch };
        let (mut count, mut last) = (0, node);
        for &option in options {
            match look.truth(option, LOOK_DEPTH) {
                Some(true) => return Ok(false),
                Some(false) => {}
                None => (count, last) = (count + 1, option),
            }
        }
        if count == 1 {
            agenda.push(last);
        }
        if count == 0 { Err(Closed) } else { Ok(count > 1) }
    }

    fn truth(&mut self, branch: &Branch, node: NodeId) -> Option<bool> {
        Look { system: &self.system, seen: &mut self.seen, round: self.round, branch }.truth(node, LOOK_DEPTH)
    }
}

/// The values that the ranges of its variables leave to `form`.
fn span(system: &System, branch: &Branch, form: &Form) -> Range {
    let (mut low, mut high) = (Some(0), Some(0));
    for &(variable, coefficient) in form {
        let (least, most) = branch.ranges[system.variables[variable].form].times(coefficient);
        (low, high) = (low.zip(least).map(|(a, b)| a + b), high.zip(most).map(|(a, b)| a + b));
    }
    Range::around(low, high)
}

struct Look<'a> {
    system: &'a System,
    seen: &'a mut [(u64, Option<bool>)],
    round: u64,
    branch: &'a Branch,
}

impl Look<'_> {
    /// What lies more than `depth` levels down counts as unknown.
    fn truth(&mut self, node: NodeId, depth: usize) -> Option<bool> {
        if self.branch.is_assumed[node] {
            return Some(true);
        }
        if self.seen[node].0 == self.round {
            return self.seen[node].1;
        }
        let truth = match &self.system.nodes[node] {
            Node::And(parts) => self.junction(parts, false, depth.checked_sub(1)?),
            Node::Or(options) => self.junction(options, true, depth.checked_sub(1)?),
            Node::Literal { negation, .. } if self.branch.is_assumed[*negation] => Some(false),
            &Node::Literal { literal: Literal { form, compare, bound }, .. } => {
                let by_variables = || span(self.system, self.branch, &self.system.forms[form]).decides(compare, bound);
                self.branch.ranges[form].decides(compare, bound).or_else(by_variables)
            }
        };
        self.seen[node] = (self.round, truth);
        truth
    }

    fn junction(&mut self, parts: &[NodeId], absorbing: bool, depth: usize) -> Option<bool> {
        let mut result = Some(!absorbing);
        for &part in parts {
            match self.truth(part, depth) {
                Some(truth) if truth == absorbing => return Some(absorbing),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }
}
