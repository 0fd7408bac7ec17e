//! `U` and `S`, and the two ways to bound them by a clock that need no register.

use crate::logic::{Arith, Compare, Expr, Interval, Look, Number, Op, Store, Temporal};

/// `left U right` or `left S right`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub op: Temporal,
    pub left: Expr,
    pub right: Expr,
}

impl Stretch {
    pub fn plain(self, store: &mut Store) -> Expr {
        store.temporal(self.op, &[self.left, self.right])
    }

    /// The left operand holds here, and `formula` one step on.
    pub fn then(self, store: &mut Store, formula: Expr) -> Expr {
        let beyond = store.temporal(self.op.step(), &[formula]);
        store.and([self.left, beyond])
    }

    /// Whether the time `there`, in this operator's direction, is within `interval` of the time `here`.
    pub fn reaches(self, store: &mut Store, interval: &Interval, here: Expr, there: Expr) -> Expr {
        if self.op.is_future() { store.within(interval, here, there) } else { store.within(interval, there, here) }
    }
}

pub fn neighbouring(store: &mut Store, now: Expr, ahead: bool) -> Expr {
    store.verbatim(Op::Look(Look { ahead, weak: false }), &[now])
}

/// One formula for each time that may have passed, from `high` down to none.
pub fn by_ticks(store: &mut Store, stretch: Stretch, low: usize, high: usize, now: Expr) -> Expr {
    let there = neighbouring(store, now, stretch.op.is_future());
    let gap = store.make(Op::Arith(Arith::Sub), &if stretch.op.is_future() { [there, now] } else { [now, there] });
    let gap_is = |store: &mut Store, op: Compare, ticks: usize| {
        let ticks = store.number(Number::from_integer(ticks.into()));
        store.compare(op, gap, ticks)
    };
    let stands_still = gap_is(store, Compare::Le, 0);
    let waits = store.and([stretch.left, stands_still]);
    let mut after = vec![Expr::FALSE; high + 1];
    for passed in (0..=high).rev() {
        let mut options = vec![if passed >= low { stretch.right } else { Expr::FALSE }];
        for ticks in 1..=high - passed {
            let parts = [gap_is(store, Compare::Eq, ticks), stretch.then(store, after[passed + ticks])];
            options.push(store.and(parts));
        }
        let right = store.or(options);
        after[passed] = Stretch { left: waits, right, ..stretch }.plain(store);
    }
    after[0]
}

/// `exists start . start = t & left U (right & t - start in interval)`.
pub fn with_frozen_time(store: &mut Store, stretch: Stretch, interval: &Interval, now: Expr) -> Expr {
    let sort = store.sort(now);
    let var = store.fresh_var(sort);
    let start = store.var(var);
    let is_in_time = stretch.reaches(store, interval, start, now);
    let right = store.and([stretch.right, is_in_time]);
    let parts = [store.equal(start, now), Stretch { right, ..stretch }.plain(store)];
    let body = store.and(parts);
    store.quantify(false, &[var], body)
}
