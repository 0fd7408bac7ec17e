//! The cases of a log, each judged as a log of its own. A log without cases is one.

use super::constants::Constants;
use super::fault::{Fault, Stopped};
use super::letter::Letter;
use super::offence::Offence;
use super::relation::Relation;
use super::run::{MAX_KEPT_BYTES, Run};
use super::tuples::Lister;
use super::{CaseOutcome, CaseSummary, MonitorOptions, Violation};
use crate::logic::OrderedMap;

/// Later cases with violations are only counted.
const MAX_LISTED: usize = 1000;

pub type Report<'a> = dyn FnMut(Violation) + 'a;

#[derive(Clone)]
pub struct Track {
    pub run: Run,
    lister: Lister,
    violations: usize,
}

#[derive(Default)]
pub struct Totals {
    pub steps: usize,
    pub violations: usize,
    /// The violations that were judged only because the log ended before their deadlines.
    pub cut_short: usize,
    pub cases: CaseSummary,
    /// Whether the formula is false on some case that has ended.
    pub some_case_fails: bool,
    pub inspection: Option<(usize, Vec<Relation>)>,
    kept_bytes: usize,
}

pub struct Cases {
    /// The steps that belong to no case.
    pub whole: Track,
    /// What each case starts from.
    blank: Track,
    /// In the order of their first steps.
    open: OrderedMap<String, Track>,
    inspected_case: Option<String>,
    pub totals: Totals,
}

impl Cases {
    pub fn new(run: Run, options: &MonitorOptions) -> Cases {
        let whole = Track { lister: Lister::new(&run.plan, options.max_bindings), run, violations: 0 };
        let (blank, inspected_case) = (whole.clone(), options.inspect_case.clone());
        Cases { whole, blank, open: OrderedMap::default(), inspected_case, totals: Totals::default() }
    }

    pub fn push(&mut self, mut letter: Letter, constants: &mut Constants, report: &mut Report) -> Result<(), Stopped> {
        let (case, line) = (letter.case.take(), letter.line);
        if case.as_ref().is_some_and(|case| case.ends_the_others) {
            self.end_the_cases(report)?;
        }
        let name = case.as_ref().map(|case| &*case.name);
        let track = match name {
            None => &mut self.whole,
            Some(name) => {
                let index = self.open.get_index_of(name);
                let index = index.unwrap_or_else(|| self.open.insert_full(name.into(), self.blank.clone()).0);
                &mut self.open[index]
            }
        };
        let (run, mut offences) = (&mut track.run, Vec::new());
        let admitted = constants.admit(&run.plan.store, &letter, run.steps == 0, &mut run.fixed);
        admitted.map_err(|message| (line, Fault::TwoValues(message)))?;
        track.lister.notice(&run.plan.store, &letter);
        self.totals.kept_bytes -= run.kept_bytes;
        let result = run.push(letter, &mut offences);
        self.totals.kept_bytes += run.kept_bytes;
        self.totals.steps += 1;
        track.tell(name, &offences, self.inspected_case.as_deref(), &mut self.totals, report);
        if self.totals.kept_bytes > MAX_KEPT_BYTES { Err((line, Fault::LogTooLong)) } else { result }
    }

    /// Reports what is known, but was held back to keep the order of the steps.
    pub fn release(&mut self, report: &mut Report) {
        let cases = self.open.iter_mut().map(|(name, track)| (Some(&**name), track));
        for (name, track) in cases.chain([(None, &mut self.whole)]) {
            let mut offences = Vec::new();
            track.run.stream.iter_mut().for_each(|stream| stream.release(&mut offences));
            track.tell(name, &offences, self.inspected_case.as_deref(), &mut self.totals, report);
        }
    }

    pub fn finish(&mut self, report: &mut Report) -> Result<(), Stopped> {
        self.end_the_cases(report)?;
        self.whole.finish(None, self.inspected_case.as_deref(), &mut self.totals, report)
    }

    fn end_the_cases(&mut self, report: &mut Report) -> Result<(), Stopped> {
        for (case, mut track) in self.open.drain(..) {
            track.finish(Some(&case), self.inspected_case.as_deref(), &mut self.totals, report)?;
            self.totals.kept_bytes -= track.run.kept_bytes;
            let summary = &mut self.totals.cases;
            summary.count += 1;
            summary.violated += usize::from(track.violations > 0);
            if track.violations > 0 && summary.listed.len() < MAX_LISTED {
                summary.listed.push(CaseOutcome { case, steps: track.run.steps, violations: track.violations });
            }
        }
        Ok(())
    }
}

impl Track {
    fn finish(
        &mut self,
        case: Option<&str>,
        inspected_case: Option<&str>,
        totals: &mut Totals,
        report: &mut Report,
    ) -> Result<(), Stopped> {
        let offences = self.run.finish()?;
        if self.run.stream.is_some() {
            totals.cut_short += offences.iter().filter(|offence| !offence.is_overdue).count();
        }
        totals.some_case_fails |= !self.run.holds();
        self.tell(case, &offences, inspected_case, totals, report);
        Ok(())
    }

    fn tell(
        &mut self,
        case: Option<&str>,
        offences: &[Offence],
        inspected_case: Option<&str>,
        totals: &mut Totals,
        report: &mut Report,
    ) {
        if totals.inspection.is_none() && self.run.inspection.is_some() && case == inspected_case {
            totals.inspection = self.run.inspection.take();
        }
        self.violations += offences.len();
        totals.violations += offences.len();
        for offence in offences {
            report(Violation { case: case.map(Into::into), ..self.lister.violation(&self.run.plan, offence) });
        }
    }
}
