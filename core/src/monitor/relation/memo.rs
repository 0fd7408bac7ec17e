//! Operations on large relations that change little from step to step, as in `forall x . O paid(x) -> O billed(x)`.
//!
//! The result of the last step is patched at the keys where the operands have changed.

use super::{Exhausted, Level, Relation, Work};

/// Narrower operands are quicker to work on afresh, and leaving them unshared lets them be changed in place.
const WIDE: usize = 24;

/// The last wide operands at one place of a program, and their result.
#[derive(Clone, Default)]
pub struct Memo(Option<([Relation; 2], Relation)>);

impl Memo {
    pub fn and(&mut self, work: &mut Work, left: Relation, right: Relation) -> Result<Relation, Exhausted> {
        if left.as_truth().or(right.as_truth()).is_some() {
            return work.and(left, right);
        }
        let level = left.level().min(right.level());
        // Where an event has fixed the first variable, the large relations lie beneath its value.
        for (own, other) in [(&left, &right), (&right, &left)] {
            if own.width(level) == 1
                && own.is_uniform(level)
                && own.first(level).as_truth() == Some(false)
                && let Some((key, cut)) = own.cuts(level, None).next()
            {
                let at = self.and(work, cut.at.clone(), other.cut(level, key).at)?;
                return Ok(if at.is(&cut.at) { own.clone() } else { Relation::tuple(&mut [(level, key.clone())], at) });
            }
        }
        let visits_all_keys = |own: &Relation, other: &Relation| {
            own.width(level) > WIDE && (other.width(level) > WIDE || other.first(level).as_truth().is_none())
        };
        if visits_all_keys(&left, &right) || visits_all_keys(&right, &left) {
            self.get(work, level, [left, right], |work, [left, right]| work.and(left, right))
        } else {
            work.and(left, right)
        }
    }

    pub fn differ(&mut self, work: &mut Work, left: Relation, right: Relation) -> Result<Relation, Exhausted> {
        let level = left.level().min(right.level());
        let compute = |work: &mut Work, [left, right]: [Relation; 2]| {
            let (forth, back) = (work.and(left.clone(), !right.clone())?, work.and(right, !left)?);
            work.or(forth, back)
        };
        let (is_wide, operands) = (left.width(level).max(right.width(level)) > WIDE, [left, right]);
        if is_wide { self.get(work, level, operands, compute) } else { compute(work, operands) }
    }

    pub fn exists(
        &mut self,
        work: &mut Work,
        of: Relation,
        level: Level,
        integers: bool,
    ) -> Result<Relation, Exhausted> {
        let (top, project) = (of.level(), |work: &mut Work, [of, _]: [Relation; 2]| work.exists(of, level, integers));
        let (is_wide, operands) = (of.width(top) > WIDE, [of, Relation::default()]);
        if top < level && is_wide { self.get(work, top, operands, project) } else { project(work, operands) }
    }

    /// `compute` must work on each value of the variable at `level` by itself.
    fn get(
        &mut self,
        work: &mut Work,
        level: Level,
        operands: [Relation; 2],
        compute: impl Fn(&mut Work, [Relation; 2]) -> Result<Relation, Exhausted>,
    ) -> Result<Relation, Exhausted> {
        let is_comparable = |(old, new): (&Relation, &Relation)| {
            old.is(new)
                || (old.level() == level && new.level() == level && old.negated == new.negated)
                    && old.first(level).is(&new.first(level))
        };
        let last = self.0.take().filter(|(old, _)| {
            old.iter().zip(&operands).all(is_comparable)
                && old.iter().chain(&operands).all(|operand| operand.is_uniform(level))
        });
        let result = match last {
            None => compute(work, operands.clone())?,
            Some((old, mut result)) => {
                let nodes = old.iter().zip(&operands).filter(|(old, new)| !old.is(new));
                for (old, new) in nodes.filter_map(|(old, new)| old.node_at(level).zip(new.node_at(level))) {
                    for key in old.cuts.differences(&new.cuts, |a, b| a.at.is(&b.at)) {
                        work.spend()?;
                        let parts = operands.each_ref().map(|operand| operand.cut(level, key).at);
                        result = result.update(level, key, |_| compute(work, parts))?;
                    }
                }
                result
            }
        };
        self.0 = Some((operands, result.clone()));
        Ok(result)
    }
}
