//! Replacing variables by diagrams or by values, and simplifying under a constraint.

use super::{Diagram, Diagrams, Valuation, Variable};
use crate::budget::Limited;
use crate::logic::Map;

/// Stands for [`Diagrams::simplified`] in the cache. The tags of sets count down from far above it.
const RESTRICT: u32 = 1 << 31;

/// Replaces some variables at once, and remembers its results.
#[derive(Default)]
pub struct Substitution {
    /// By index.
    replacements: Vec<Option<Diagram>>,
    last: Option<Variable>,
    results: Map<Diagram, Diagram>,
}

impl FromIterator<(Variable, Diagram)> for Substitution {
    fn from_iter<T: IntoIterator<Item = (Variable, Diagram)>>(pairs: T) -> Substitution {
        let mut substitution = Substitution::default();
        for (variable, diagram) in pairs {
            if substitution.replacements.len() <= variable.index() {
                substitution.replacements.resize(variable.index() + 1, None);
            }
            substitution.replacements[variable.index()] = Some(diagram);
            substitution.last = substitution.last.max(Some(variable));
        }
        substitution
    }
}

impl Substitution {
    /// Gives each of `variables` its value.
    pub fn fixing(variables: impl IntoIterator<Item = Variable>, values: &Valuation) -> Substitution {
        variables.into_iter().map(|variable| (variable, Diagram::truth(values.get(variable)))).collect()
    }
}

impl Diagrams {
    pub fn substitute(&mut self, diagram: Diagram, substitution: &mut Substitution) -> Limited<Diagram> {
        let result = self.compose(diagram, substitution);
        self.finish(result)
    }

    fn compose(&mut self, diagram: Diagram, substitution: &mut Substitution) -> Diagram {
        let top = self.top(diagram);
        if substitution.last.is_none_or(|last| last < top) {
            return diagram;
        }
        if let Some(known) = substitution.results.get(&diagram.regular()) {
            return known.negated_if(diagram.is_complemented());
        }
        if self.must_stop() {
            return Diagram::FALSE;
        }
        let (low, high) = self.branches(diagram.regular(), top);
        let result = match substitution.replacements.get(top.index()).copied().flatten() {
            Some(Diagram::FALSE) => self.compose(low, substitution),
            Some(Diagram::TRUE) => self.compose(high, substitution),
            replacement => {
                let (low, high) = (self.compose(low, substitution), self.compose(high, substitution));
                if replacement.is_none() && top < self.top(low).min(self.top(high)) {
                    self.node(top, low, high)
                } else {
                    let condition = replacement.unwrap_or_else(|| self.literal(top));
                    self.choose(condition, high, low)
                }
            }
        };
        if self.stop.is_none() {
            substitution.results.insert(diagram.regular(), result);
        }
        result.negated_if(diagram.is_complemented())
    }

    /// A diagram that agrees with `diagram` wherever `care` holds, and is seldom larger (Coudert and Madre, 1990).
    pub fn simplified(&mut self, diagram: Diagram, care: Diagram) -> Limited<Diagram> {
        let result = self.restrict(diagram, care);
        self.finish(result)
    }

    fn restrict(&mut self, diagram: Diagram, care: Diagram) -> Diagram {
        if diagram.is_constant() || care.is_constant() {
            return diagram;
        }
        if diagram.regular() == care.regular() {
            return Diagram::truth(diagram == care);
        }
        let key = [diagram.0, care.0, RESTRICT];
        if let Some(known) = self.cached(key) {
            return known;
        }
        if self.must_stop() {
            return Diagram::FALSE;
        }
        let top = self.top(diagram).min(self.top(care));
        let ((low, high), (care_low, care_high)) = (self.branches(diagram, top), self.branches(care, top));
        let result = if low == high {
            let either = !self.conjoin(!care_low, !care_high);
            self.restrict(diagram, either)
        } else if care_low == Diagram::FALSE {
            self.restrict(high, care_high)
        } else if care_high == Diagram::FALSE {
            self.restrict(low, care_low)
        } else {
            let (low, high) = (self.restrict(low, care_low), self.restrict(high, care_high));
            self.node(top, low, high)
        };
        self.remember(key, result);
        result
    }
}
