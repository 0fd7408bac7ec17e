//! Operations on large relations that change little from step to step, as in `forall x . O paid(x) -> O billed(x)`.
//!
//! The result of the last step is patched at the keys where the operands have changed.

use super::journal::Version;
use super::{Exhausted, Level, Relation, WIDE, Work};
use crate::monitor::value::Value;

/// The last wide operands at one place of a program, and their result.
#[derive(Clone, Default)]
pub struct Memo(Option<Box<Last>>);

#[derive(Clone)]
struct Last {
    level: Level,
    operands: [Operand; 2],
    result: Relation,
    /// Whether a journal has once failed to tell the changes, so that the operands are kept whole.
    distrusts_journals: bool,
}

#[derive(Clone)]
enum Operand {
    Whole(Relation),
    Versioned { version: Version, negated: bool },
}

impl Operand {
    fn of(relation: &Relation, level: Level, trusts_journals: bool) -> Operand {
        match relation.node_at(level).and_then(|node| node.journal.as_ref()) {
            Some(journal) if trusts_journals => {
                Operand::Versioned { version: journal.version, negated: relation.negated }
            }
            _ => Operand::Whole(relation.clone()),
        }
    }

    /// The keys at which `new` may differ, if it differs nowhere else.
    fn changes<'a>(&'a self, new: &'a Relation, level: Level) -> Option<Vec<&'a Value>> {
        match self {
            Operand::Whole(old) if old.is(new) => old.is_uniform(level).then(Vec::new),
            Operand::Whole(old) => {
                let (before, after) = (old.node_at(level)?, new.node_at(level)?);
                let is_comparable = old.negated == new.negated
                    && before.first.is(&after.first)
                    && before.odd_gaps + after.odd_gaps == 0;
                is_comparable.then(|| before.cuts.differences(&after.cuts, |a, b| a.at.is(&b.at)))
            }
            &Operand::Versioned { version, negated } if negated == new.negated => {
                new.node_at(level)?.journal.as_ref()?.since(version)
            }
            Operand::Versioned { .. } => None,
        }
    }
}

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

    /// Adds `part` to `whole`, in place.
    pub fn add(&mut self, work: &mut Work, whole: &mut Relation, part: Relation) -> Result<(), Exhausted> {
        *whole = !self.and(work, !std::mem::take(whole), !part)?;
        Ok(())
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
        let (mut patched, mut distrusts_journals) = (None, false);
        if let Some(last) = self.0.take().filter(|last| last.level == level) {
            let Last { operands: old, mut result, distrusts_journals: distrusted, .. } = *last;
            let changes = [0, 1].map(|side| old[side].changes(&operands[side], level));
            let has_failed = |side: usize| changes[side].is_none() && matches!(old[side], Operand::Versioned { .. });
            distrusts_journals = distrusted || has_failed(0) || has_failed(1);
            if let [Some(left), Some(right)] = changes {
                for key in left.into_iter().chain(right) {
                    work.spend()?;
                    let parts = operands.each_ref().map(|operand| operand.cut(level, key).at);
                    result = result.update(level, key, |_| compute(work, parts))?;
                }
                patched = Some(result);
            }
        }
        let remembered = operands.each_ref().map(|operand| Operand::of(operand, level, !distrusts_journals));
        let result = match patched {
            Some(result) => result,
            None => compute(work, operands)?,
        };
        self.0 = Some(Box::new(Last { level, operands: remembered, result: result.clone(), distrusts_journals }));
        Ok(result)
    }
}
