//! `inductive`: whether a claim and the lemmas hold initially, and every step keeps them all.

use super::Checker;
use crate::budget::{Limited, Stop};

impl Checker<'_> {
    pub(super) fn inductive(&mut self) -> Limited<bool> {
        Err(Stop::GaveUp("`inductive` is not decided; ask `invariant`".into()))
    }
}
