//! What the user asked to be done with a certificate: to check it, or to write its obligations out.

use super::Checker;
use crate::Certification;
use crate::budget::{Limited, Stop, optional};
use crate::certificate::{Existence, Flaw, Obligation, first_flaw, to_smtlib};
use crate::logic::Store;

impl Checker<'_> {
    pub(super) fn wants_certificate(&self) -> bool {
        self.options.certify || self.options.obligations
    }

    /// `what` names the certificate. One that is rejected voids the answer.
    pub(super) fn certify(&mut self, what: &str, obligations: Result<Vec<Obligation>, Flaw>) -> Limited<()> {
        if let (true, Ok(obligations)) = (self.options.obligations, &obligations) {
            let title = format!("{}: {what}", self.check.info.text);
            self.report.obligations = Some(to_smtlib(&mut self.store, &title, obligations));
        }
        let flaw = match obligations {
            Err(flaw) => Ok(Some(flaw)),
            Ok(obligations) if self.options.certify => first_flaw(&mut self.store, &obligations, &self.budget),
            Ok(_) => return Ok(()),
        };
        optional(flaw.clone())?;
        let (verified, detail) = match flaw {
            Ok(None) => (Some(true), format!("the checker verified {what}")),
            Ok(Some(flaw)) => (Some(false), format!("the checker rejected {what}: {flaw}")),
            Err(stop) => (None, format!("the checker could not finish {what}: {stop}")),
        };
        self.report.certificate = Some(Certification { verified, detail: detail.clone() });
        if verified == Some(false) { Err(Stop::GaveUp(format!("{detail}. Please report this"))) } else { Ok(()) }
    }

    pub(super) fn has_no_certificate(&mut self) {
        let detail = format!("the method ({}) yields no certificate", self.report.engine);
        self.report.certificate = self.wants_certificate().then_some(Certification { verified: None, detail });
    }
}

/// The obligations of a proof, and those of the complements in the automaton that it is about.
pub fn with_complements(
    store: &mut Store,
    assumptions: &[Existence],
    obligations: Result<Vec<Obligation>, Flaw>,
) -> Result<Vec<Obligation>, Flaw> {
    let mut obligations = obligations?;
    for assumption in assumptions {
        obligations.push(assumption.obligation(store, "a complement counts on a run that does not exist")?);
    }
    Ok(obligations)
}
