//! What one path through the transition relation does to the numbers: a convex guard and an affine update.

use super::cone::Cone;
use super::vector::{Vector, combination, negated, opposite, unit};
use crate::budget::Limited;
use crate::engine::numbers::search::{Branch, Search};
use crate::engine::numbers::system::Literal;
use crate::logic::{Compare, OrderedSet, Sort};

/// Its vectors are over a constant, the numbers of the state, and the extra variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Transfer {
    /// How many values the step chooses freely.
    pub extra: usize,
    pub guard: Cone,
    /// Forms that are not zero.
    pub holes: Vec<Vector>,
    /// A row for the constant, and one for each number of the next state.
    pub update: Vec<Vector>,
    pub is_integral: bool,
}

impl Transfer {
    /// Keeps the integer states in which `inequality` holds.
    pub fn test(inequality: Vector) -> Transfer {
        let update = (0..inequality.len()).map(|axis| unit(inequality.len(), axis)).collect();
        let guard = Cone { lines: Vec::new(), rays: vec![inequality] };
        Transfer { extra: 0, guard, holes: Vec::new(), update, is_integral: true }
    }

    /// The literals of `branch`, as a way from the variables `before` to the variables `after`.
    pub fn new(search: &Search, branch: &Branch, before: &[usize], after: &[usize]) -> Limited<Transfer> {
        let system = &search.system;
        let mut literals: Vec<Literal> = search.literals(branch).filter(|&it| !system.is_propositional(it)).collect();
        let mentioned = literals.iter().flat_map(|it| &system.forms[it.form]).map(|&(variable, _)| variable);
        let variables: OrderedSet<usize> = after.iter().copied().chain(mentioned).collect();
        let others: OrderedSet<usize> = variables.into_iter().filter(|variable| !before.contains(variable)).collect();
        let (kept, width) = (1 + after.len(), 1 + after.len() + others.len());
        let column = |variable: usize| match others.get_index_of(&variable) {
            Some(index) => kept + index,
            None => 1 + before.partition_point(|&earlier| earlier < variable),
        };
        for &variable in others.iter().filter(|&&variable| !after.contains(&variable)) {
            if let Some(bound) = search.range(branch, variable).value() {
                literals.push(Literal { form: system.variables[variable].form, compare: Compare::Eq, bound });
            }
        }
        let update = [0].into_iter().chain(after.iter().map(|&it| column(it))).map(|it| unit(width, it)).collect();
        let is_integral = system.variables.iter().all(|variable| variable.sort != Sort::REAL);
        let mut this = Transfer { extra: 0, guard: Cone::default(), holes: Vec::new(), update, is_integral };
        for Literal { form, compare, bound } in literals {
            let mut row = vec![0; width];
            row[0] = -bound;
            system.forms[form].iter().for_each(|&(variable, coefficient)| row[column(variable)] = coefficient);
            if matches!(compare, Compare::Ne | Compare::Lt | Compare::Gt) {
                this.holes.push(row.clone());
            }
            match compare {
                Compare::Eq => this.guard.lines.push(row),
                Compare::Ge | Compare::Gt => this.guard.rays.push(row),
                Compare::Le | Compare::Lt => this.guard.rays.push(negated(&row)),
                Compare::Ne => {}
            }
        }
        this.eliminate(kept)?;
        Ok(this)
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut Vector> {
        self.guard.lines.iter_mut().chain(&mut self.guard.rays).chain(&mut self.holes).chain(&mut self.update)
    }

    /// Solves equalities for the columns from `first` on. Only a coefficient of one will do: dividing loses congruences.
    fn eliminate(&mut self, first: usize) -> Limited<()> {
        let pivot = |(index, row): (usize, &Vector)| Some((index, (first..row.len()).find(|&it| row[it].abs() == 1)?));
        while let Some((index, column)) = self.guard.lines.iter().enumerate().find_map(pivot) {
            let equality = self.guard.lines.swap_remove(index);
            for row in self.rows().filter(|row| row[column] != 0) {
                *row = combination(1, row, -row[column] * equality[column], &equality)?;
            }
        }
        let mut is_used: Vec<bool> = (0..self.update[0].len()).map(|column| column < first).collect();
        for row in self.rows() {
            row.iter().zip(&mut is_used).for_each(|(&value, is_used)| *is_used |= value != 0);
        }
        for row in self.rows() {
            *row = row.iter().zip(&is_used).filter(|(_, is_used)| **is_used).map(|(&value, _)| value).collect();
        }
        self.extra = self.update[0].len() - first;
        self.guard.lines.retain(|row| row.iter().any(|&value| value != 0));
        Ok(())
    }

    /// The same steps, with a transfer for each side of the first `most` holes.
    pub fn split(self, most: usize) -> Vec<Transfer> {
        let count = if self.is_integral { self.holes.len().min(most) } else { 0 };
        let mut cases = vec![Transfer { holes: self.holes[count..].to_vec(), ..self.clone() }];
        for hole in &self.holes[..count] {
            let sides = |case: Transfer| {
                [opposite(hole), opposite(&negated(hole))].map(|side| {
                    let mut case = case.clone();
                    case.guard.rays.push(side);
                    case
                })
            };
            cases = cases.into_iter().flat_map(sides).collect();
        }
        cases
    }

    /// What the guard compares of the state alone, each as an inequality.
    pub fn comparisons(&self) -> Vec<Vector> {
        let width = self.update.len();
        let both_ways = self.guard.lines.iter().chain(&self.holes).flat_map(|row| [row.clone(), negated(row)]);
        let mut rows: Vec<Vector> = self.guard.rays.iter().cloned().chain(both_ways).collect();
        rows.retain(|row| row[width..].iter().all(|&it| it == 0) && row[1..width].iter().any(|&it| it != 0));
        rows.iter_mut().for_each(|row| row.truncate(width));
        rows
    }
}
