//! Runs a document's checks one after another, and holds what is known so far.

use crate::client::{Failure, Interim, Lane, Progress, Watch};
use foltl_core::view::Reading;
use foltl_core::{Answer, CheckInfo, Diagnostic, Report, RunOptions};
use foltl_web::protocol::{Input, Reply, Request};
use gloo_timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use web_sys::{AbortController, AbortSignal};
use yew::prelude::*;

/// Far more than the largest document that the core accepts takes to read.
pub const READING_SECONDS: f64 = 60.0;
/// For each check of a quick run.
const QUICK_SECONDS: f64 = 1.0;
const FEW_CHECKS: usize = 20;
const BATCH_MS: u32 = 250;

thread_local! {
    /// A quick run may use z3 once it is here, but never fetches it.
    static HAS_Z3: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Analysis {
    /// What was run, which the editor may have left behind. Every span here points into it.
    pub input: Input,
    /// Those of a full run.
    pub options: RunOptions,
    /// Whether the checks got only a moment each, so that an `unknown` says nothing.
    pub is_quick: bool,
    /// The check that was run alone, and how many such runs there have been.
    pub alone: Option<(usize, u32)>,
    pub reading: Rc<Reading>,
    /// Why the document could not be read.
    pub errors: Vec<Diagnostic>,
    pub notes: Vec<Diagnostic>,
    /// Why the engine never said whether the document can be read.
    pub failure: Option<String>,
    pub checks: Vec<Rc<Check>>,
    /// `Some` until the last check has ended. It speaks of the first check that is [`Outcome::Pending`].
    pub progress: Option<Progress>,
}

impl Analysis {
    /// Whether `report` is an `unknown` that says nothing.
    pub fn defers(&self, report: &Report) -> bool {
        self.is_quick && report.answer == Answer::Unknown
    }

    /// The start of an analysis that runs one check anew, and keeps the answers of the others.
    fn for_one(&self, only: usize) -> Analysis {
        let carried = |(index, check): (usize, &Rc<Check>)| {
            let outcome = match &check.outcome {
                _ if index == only => Outcome::Pending,
                Outcome::Answered(report) if self.defers(report) => Outcome::Skipped,
                Outcome::Pending => Outcome::Skipped,
                _ => return check.clone(),
            };
            Rc::new(Check { info: check.info.clone(), outcome })
        };
        let checks = self.checks.iter().enumerate().map(carried).collect();
        let alone = Some((only, self.alone.map_or(0, |(_, count)| count + 1)));
        Analysis { checks, alone, progress: Some(Progress::default()), ..self.clone() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    pub info: CheckInfo,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Pending,
    /// Another check was run alone before this one had an answer.
    Skipped,
    /// Also for a check that was stopped or crashed, which is `unknown`.
    Answered(Rc<Report>),
    /// A fault in the document that only this check could find.
    Refused(Vec<Diagnostic>),
}

/// An analysis under way, which shows every change to a listener.
#[derive(Clone)]
struct Live {
    analysis: Rc<RefCell<Analysis>>,
    on_change: Callback<Analysis>,
}

impl Live {
    fn change(&self, change: impl FnOnce(&mut Analysis)) {
        change(&mut self.analysis.borrow_mut());
        let snapshot = self.analysis.borrow().clone();
        self.on_change.emit(snapshot);
    }
}

pub async fn analyze(
    input: Input,
    options: RunOptions,
    signal: Option<AbortSignal>,
    on_change: Callback<Analysis>,
) -> Analysis {
    proceed(unread(input), options, signal, on_change).await
}

fn unread(input: Input) -> Analysis {
    Analysis { input, progress: Some(Progress::default()), ..Analysis::default() }
}

/// Reads the document unless that has been done, and runs the checks that are pending.
async fn proceed(
    started: Analysis,
    options: RunOptions,
    signal: Option<AbortSignal>,
    on_change: Callback<Analysis>,
) -> Analysis {
    let (input, is_read) = (started.input.clone(), !started.checks.is_empty());
    let live = Live { analysis: Rc::new(RefCell::new(started)), on_change };
    let listener = live.clone();
    let on_progress = Callback::from(move |progress| listener.change(|analysis| analysis.progress = Some(progress)));
    let interim = Rc::new(Cell::new(None));
    let latest = interim.clone();
    let watch = Watch { signal, on_progress, on_interim: Callback::from(move |known| latest.set(Some(known))) };

    live.change(|_| ());
    if !is_read {
        let outline = Lane::checks().ask(&Request::Read(input.clone()), READING_SECONDS, &watch).await;
        live.change(|analysis| record_outline(analysis, outline));
    }
    let checks = live.analysis.borrow().checks.clone();
    for (index, check) in checks.iter().enumerate().filter(|(_, check)| check.outcome == Outcome::Pending) {
        let request = Request::Run { input: input.clone(), check: index, options: options.clone() };
        let reply = Lane::checks().ask(&request, options.timeout, &watch).await;
        let outcome = outcome(&check.info, reply, interim.take());
        live.change(|analysis| {
            analysis.checks[index] = Rc::new(Check { info: check.info.clone(), outcome });
            let goes_on = checks[index + 1..].iter().any(|later| later.outcome == Outcome::Pending);
            analysis.progress = goes_on.then(Progress::default);
        });
    }
    live.analysis.take()
}

fn record_outline(analysis: &mut Analysis, reply: Result<Reply, Failure>) {
    let outline = reply.and_then(|reply| match reply {
        Reply::Outline(outline) => Ok(outline),
        _ => Err(Failure::unexpected_reply()),
    });
    match outline {
        Ok(outline) => {
            let pending = |info| Rc::new(Check { info, outcome: Outcome::Pending });
            analysis.checks = outline.checks.into_iter().map(pending).collect();
            analysis.notes = outline.notes;
            analysis.reading = outline.reading;
        }
        Err(Failure::Errors(errors)) => analysis.errors = errors,
        Err(Failure::Stopped) => analysis.failure = Some("it was stopped".into()),
        Err(Failure::Broken(cause)) => analysis.failure = Some(cause),
    }
    analysis.progress = (!analysis.checks.is_empty()).then(Progress::default);
}

fn outcome(info: &CheckInfo, reply: Result<Reply, Failure>, interim: Option<Interim>) -> Outcome {
    let unknown = |cause: &str| {
        interim.and_then(|interim| interim.conclude(cause)).unwrap_or_else(|| Report::unknown(info, cause))
    };
    let report = match reply {
        Ok(Reply::Report(report)) => *report,
        Ok(_) => return outcome(info, Err(Failure::unexpected_reply()), None),
        Err(Failure::Errors(errors)) => return Outcome::Refused(errors),
        Err(Failure::Stopped) => unknown("it was stopped before an answer was found"),
        Err(Failure::Broken(cause)) => unknown(&cause),
    };
    HAS_Z3.set(HAS_Z3.get() || report.smt);
    Outcome::Answered(Rc::new(report))
}

/// Passes on only a few changes a second if there are many checks, since to show one takes time for each check.
fn batched(show: Callback<Analysis>) -> Callback<Analysis> {
    let waiting = Rc::new(RefCell::new(None));
    Callback::from(move |analysis: Analysis| {
        if analysis.checks.len() <= FEW_CHECKS {
            show.emit(analysis);
        } else if waiting.replace(Some(analysis)).is_none() {
            let (waiting, show) = (waiting.clone(), show.clone());
            Timeout::new(BATCH_MS, move || waiting.take().into_iter().for_each(|latest| show.emit(latest))).forget();
        }
    })
}

/// The latest analysis of a component, and the means to start and stop one.
#[derive(Clone, PartialEq)]
pub struct AnalysisHandle {
    pub analysis: Rc<Analysis>,
    /// Abandons the analysis under way, if any, and starts another.
    pub run: Callback<(Input, RunOptions)>,
    /// The same for a text that is being typed: it answers what is cheap.
    pub run_quickly: Callback<(Input, RunOptions)>,
    /// Runs one check of the latest analysis, which must have been read.
    pub run_one: Callback<(usize, RunOptions)>,
    /// Makes every pending check `unknown`.
    pub stop: Callback<()>,
}

#[hook]
pub fn use_analysis() -> AnalysisHandle {
    let analysis = use_state(Rc::<Analysis>::default);
    let latest = use_mut_ref(|| None::<AbortController>);
    let stop = use_callback((), {
        let latest = latest.clone();
        move |(), ()| latest.borrow().iter().for_each(AbortController::abort)
    });
    let start = use_callback((), {
        let (setter, stop) = (analysis.setter(), stop.clone());
        move |(started, full, is_quick): (Analysis, RunOptions, bool), ()| {
            let mut options = full.clone();
            if is_quick {
                (options.timeout, options.smt) = (QUICK_SECONDS, HAS_Z3.get());
            }
            stop.emit(());
            let controller = AbortController::new().ok();
            let signal = controller.as_ref().map(AbortController::signal);
            latest.replace(controller.clone());
            let (setter, latest) = (setter.clone(), latest.clone());
            let on_change = batched(Callback::from(move |analysis: Analysis| {
                // While typing, the last errors stay until the new text has been read.
                let is_unread = analysis.progress.is_some() && analysis.checks.is_empty();
                if *latest.borrow() == controller && !(is_quick && is_unread) {
                    setter.set(Rc::new(Analysis { options: full.clone(), is_quick, ..analysis }));
                }
            }));
            yew::platform::spawn_local(async move {
                proceed(started, options, signal, on_change).await;
            });
        }
    });
    use_effect_with(stop.clone(), |stop| {
        let stop = stop.clone();
        move || stop.emit(())
    });
    let [run, run_quickly] =
        [false, true].map(|quick| start.reform(move |(input, options)| (unread(input), options, quick)));
    let current = (*analysis).clone();
    let run_one = start.reform(move |(check, options)| (current.for_one(check), options, false));
    AnalysisHandle { analysis: (*analysis).clone(), run, run_quickly, run_one, stop }
}
