//! What is known of a check while it runs. z3.wasm cannot be interrupted, so the page may have to end the worker, and
//! then reports the last that it has heard.

use foltl_core::{Host, Report, Solver, SolverError};
use std::cell::{Cell, RefCell};

/// A host that posts an `unknown` whenever more is known. Its `reason` only says how far the check has come.
pub struct InterimHost<H> {
    host: H,
    post: Box<dyn Fn(&Report)>,
    /// `None` while the request is not a check.
    known: RefCell<Option<Report>>,
    has_asked_for_z3: Cell<bool>,
}

impl<H> InterimHost<H> {
    pub fn new(host: H, post: impl Fn(&Report) + 'static) -> Self {
        Self { host, post: Box::new(post), known: RefCell::default(), has_asked_for_z3: Cell::new(false) }
    }

    pub fn begin_request(&self) {
        self.known.take();
    }
}

impl<H: Host> Host for InterimHost<H> {
    fn seconds(&self) -> f64 {
        self.host.seconds()
    }

    fn progress(&self, message: &str) {
        self.host.progress(message);
    }

    fn interim(&self, report: &Report) {
        let mut report = report.clone();
        report.smt = self.known.take().is_some_and(|earlier| earlier.smt);
        report.engine.clear();
        report.reason = None;
        (self.post)(&report);
        self.known.replace(Some(report));
    }

    fn reached(&self, how_far: &dyn Fn() -> String) {
        let Some(report) = &mut *self.known.borrow_mut() else { return };
        let how_far = how_far();
        if !how_far.is_empty() && report.reason.as_ref() != Some(&how_far) {
            report.reason = Some(how_far);
            (self.post)(report);
        }
    }

    fn must_load_solver(&self) -> bool {
        !self.has_asked_for_z3.get()
    }

    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        self.has_asked_for_z3.set(true);
        let solver = self.host.open_solver()?;
        if let Some(report) = &mut *self.known.borrow_mut()
            && !report.smt
        {
            report.smt = true;
            (self.post)(report);
        }
        Ok(solver)
    }
}

/// The report of a check that was ended from outside. `cause` may have advice after a semicolon.
pub fn conclude(mut interim: Report, cause: &str) -> Report {
    let (what, advice) = cause.split_at(cause.rfind("; ").unwrap_or(cause.len()));
    let how_far = interim.reason.take().map(|how_far| format!(" ({how_far})")).unwrap_or_default();
    interim.reason = Some(format!("{what}{how_far}{advice}"));
    interim
}

#[cfg(test)]
mod tests {
    use super::*;
    use foltl_core::{Answer, Class, Document, ReadOptions, RunOptions};
    use std::cell::Cell;
    use std::rc::Rc;

    /// A clock that counts its own readings.
    #[derive(Default)]
    struct Ticks(Cell<f64>);

    impl Host for Ticks {
        fn seconds(&self) -> f64 {
            self.0.replace(self.0.get() + 0.001)
        }
    }

    #[test]
    fn the_last_report_has_the_class_and_how_far_the_check_came() {
        let last = Rc::new(RefCell::new(None));
        let listener = last.clone();
        let host =
            Rc::new(InterimHost::new(Ticks::default(), move |report| _ = listener.replace(Some(report.clone()))));
        let document = Document::read(&format!("{}p", "X ".repeat(500)), &ReadOptions::default()).unwrap();
        let mut options = RunOptions::default();
        options.timeout = 1.0;
        let own = document.run(0, &options, host.clone()).unwrap();

        let report = conclude(last.take().unwrap(), "time is up; try more");
        assert_eq!((report.answer, report.class, report.decidable), (Answer::Unknown, Class::FiniteControl, true));
        assert_eq!((&report.check, &report.fragment), (&own.check, &own.fragment));
        let reason = report.reason.unwrap();
        assert!(
            reason.starts_with("time is up (") && reason.contains("no word") && reason.ends_with("); try more"),
            "{reason}"
        );

        host.begin_request();
        host.reached(&|| "a view's own search".into());
        assert_eq!(last.take(), None);
    }
}
