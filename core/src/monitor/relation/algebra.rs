//! Intersection and projection. Meeting a large relation with a small one takes time in proportion to the small one,
//! if that fixes the large one's first variables. The recursion is as deep as there are variables.

use super::{Builder, Cut, Level, Pieces, Relation};
use crate::monitor::value::Value;

/// The keys that one step may visit. This bounds both its time and the memory that it adds.
const KEYS_PER_STEP: usize = 20_000_000;

/// A step has used up its [`Work`].
#[derive(Debug)]
pub struct Exhausted;

pub struct Work {
    left: usize,
}

impl Default for Work {
    fn default() -> Work {
        Work { left: KEYS_PER_STEP }
    }
}

/// The last operands and their result. Neighbouring keys often lead to one relation, and their results should too.
#[derive(Default)]
struct Recent(Option<[Relation; 3]>);

impl Recent {
    fn get(
        &mut self,
        left: Relation,
        right: &Relation,
        compute: impl FnOnce(Relation) -> Result<Relation, Exhausted>,
    ) -> Result<Relation, Exhausted> {
        match &self.0 {
            Some([a, b, result]) if a.is(&left) && b.is(right) => Ok(result.clone()),
            _ => Ok(self.0.insert([left.clone(), right.clone(), compute(left)?])[2].clone()),
        }
    }
}

impl Work {
    pub fn spend(&mut self) -> Result<(), Exhausted> {
        self.left = self.left.checked_sub(1).ok_or(Exhausted)?;
        Ok(())
    }

    pub fn or(&mut self, left: Relation, right: Relation) -> Result<Relation, Exhausted> {
        Ok(!self.and(!left, !right)?)
    }

    /// Takes `part` out of `whole`, in place.
    pub fn remove(&mut self, whole: &mut Relation, part: Relation) -> Result<(), Exhausted> {
        *whole = self.and(std::mem::take(whole), !part)?;
        Ok(())
    }

    pub fn and(&mut self, left: Relation, right: Relation) -> Result<Relation, Exhausted> {
        match (left.as_truth(), right.as_truth()) {
            (Some(false), _) | (_, Some(true)) => return Ok(left),
            (Some(true), _) | (_, Some(false)) => return Ok(right),
            _ if left.is(&right) => return Ok(left),
            _ if left.is(&!right.clone()) => return Ok(Relation::default()),
            _ => {}
        }
        let level = left.level().min(right.level());
        let (mut wide, narrow) = if left.width(level) >= right.width(level) { (left, right) } else { (right, left) };
        if narrow.first(level).as_truth() != Some(true) {
            let first = self.and(wide.first(level), narrow.first(level))?;
            let mut node = Builder::new(level, first.clone());
            let gaps = Recent(Some([wide.first(level), narrow.first(level), first]));
            self.meet_cuts(level, [&wide, &narrow], false, gaps, |key, cut| node.push(key, cut))?;
            return Ok(node.finish());
        }
        if !narrow.is_uniform(level) || !wide.is_uniform(level) {
            let mut changed = Vec::new();
            self.meet_cuts(level, [&wide, &narrow], true, Recent::default(), |key, cut| changed.push((key, cut)))?;
            return Ok(wide.overwrite(changed));
        }
        for (key, cut) in narrow.cuts(level, None) {
            self.spend()?;
            wide = wide.update(level, key, |old| self.and(old, cut.at))?;
        }
        Ok(wide)
    }

    /// Gives the cuts of the intersection in order, but for those in the gaps where `narrow` is just `skipped`.
    fn meet_cuts(
        &mut self,
        level: Level,
        [wide, narrow]: [&Relation; 2],
        skipped: bool,
        mut gaps: Recent,
        mut give: impl FnMut(Value, Cut),
    ) -> Result<(), Exhausted> {
        let (mut points, mut gap, mut from) = (Recent::default(), narrow.first(level), None);
        let mut meet = |key: &Value, own: Cut, at: &Relation, after: &Relation| {
            self.spend()?;
            let at = points.get(own.at, at, |own| self.and(own, at.clone()))?;
            let after = gaps.get(own.after, after, |own| self.and(own, after.clone()))?;
            give(key.clone(), Cut { at, after });
            Ok(())
        };
        for next in narrow.cuts(level, None).map(Some).chain([None]) {
            if gap.as_truth() != Some(skipped) {
                let inside = |(key, _): &(&Value, Cut)| next.as_ref().is_none_or(|(end, _)| key < end);
                wide.cuts(level, from).take_while(inside).try_for_each(|(key, own)| meet(key, own, &gap, &gap))?;
            }
            if let Some((key, cut)) = next {
                meet(key, wide.cut(level, key), &cut.at, &cut.after)?;
                (gap, from) = (cut.after, Some(key));
            }
        }
        Ok(())
    }

    /// Projects away the variable at `level`, which ranges over the integers if `integers`.
    pub fn exists(&mut self, relation: Relation, level: Level, integers: bool) -> Result<Relation, Exhausted> {
        let top = relation.level();
        if top > level {
            return Ok(relation);
        }
        if top == level {
            let mut union = Relation::default();
            for (_, part) in relation.pieces(level, integers).distinct() {
                self.spend()?;
                union = self.or(union, part)?;
                if union.as_truth() == Some(true) {
                    break;
                }
            }
            return Ok(union);
        }
        let (mut points, mut gaps, unused) = (Recent::default(), Recent::default(), Relation::default());
        let mut node =
            Builder::new(top, gaps.get(relation.first(top), &unused, |it| self.exists(it, level, integers))?);
        for (key, cut) in relation.cuts(top, None) {
            self.spend()?;
            let at = points.get(cut.at, &unused, |it| self.exists(it, level, integers))?;
            let after = gaps.get(cut.after, &unused, |it| self.exists(it, level, integers))?;
            node.push(key.clone(), Cut { at, after });
        }
        Ok(node.finish())
    }
}
