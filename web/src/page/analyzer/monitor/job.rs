//! Sends a log to the worker in chunks, so that neither the page nor the worker holds the whole file.

use crate::client::{Failure, Lane, Watch};
use crate::files::read_slice;
use foltl_core::{MonitorOptions, Subject};
use foltl_web::logs::{Findings, LogRequest};
use foltl_web::protocol::{Input, Reply, Request};
use std::rc::Rc;
use web_sys::{AbortController, File};
use yew::prelude::*;

const CHUNK_BYTES: f64 = (256 << 10) as f64;
/// For one request. The last one does all the work for a formula that looks ahead.
const SECONDS: f64 = 600.0;

#[derive(Clone, PartialEq)]
pub struct Job {
    pub input: Input,
    pub subject: Subject,
    pub options: MonitorOptions,
    pub file: File,
}

#[derive(Clone, Default)]
pub struct Status {
    pub findings: Findings,
    /// The share of the file that has been read, while the job runs.
    pub progress: Option<f64>,
    /// Why it ended early, as a clause.
    pub failure: Option<String>,
}

/// On a lane of its own: a log must neither wait for a check nor hold one up.
pub async fn ask(request: LogRequest, watch: &Watch) -> Result<Reply, String> {
    thread_local!(static LANE: Rc<Lane> = Rc::new(Lane::for_logs()));
    match LANE.with(Rc::clone).ask(&Request::Log(request), SECONDS, watch).await {
        Ok(Reply::Refusal(cause)) | Err(Failure::Broken(cause)) => Err(cause),
        Ok(reply) => Ok(reply),
        Err(Failure::Stopped) => Err("stopped".into()),
        Err(Failure::Errors(errors)) => {
            Err(errors.first().map(|error| format!("{}; {}", error.message, error.help)).unwrap_or_default())
        }
    }
}

/// Runs `job` whenever it changes. The callback stops it.
#[hook]
pub fn use_job(job: Option<Job>) -> (Rc<Status>, Callback<()>) {
    let (status, controller) = (use_state(Rc::<Status>::default), use_mut_ref(|| None::<AbortController>));
    let stop = Callback::from({
        let (status, controller) = (status.clone(), controller.clone());
        move |()| {
            controller.take().iter().for_each(AbortController::abort);
            status.set(Rc::new(Status { progress: None, failure: Some("stopped".into()), ..(**status).clone() }));
        }
    });
    let setter = status.setter();
    use_effect_with(job, move |job| {
        let signal = AbortController::new().ok().map(|fresh| controller.borrow_mut().insert(fresh).signal());
        let watch = Watch { signal, ..Watch::default() };
        setter.set(Rc::new(Status { progress: job.as_ref().map(|_| 0.0), ..Status::default() }));
        if let Some(job) = job.clone() {
            yew::platform::spawn_local(async move {
                let is_wanted = || watch.signal.as_ref().is_none_or(|signal| !signal.aborted());
                let show = |status: &Status| {
                    if is_wanted() {
                        setter.set(Rc::new(status.clone()));
                    }
                };
                let mut status = Status::default();
                let failure = follow(job, &watch, &mut status, &show).await.err();
                show(&Status { progress: None, failure, ..status });
            });
        }
        move || controller.take().iter().for_each(AbortController::abort)
    });
    ((*status).clone(), stop)
}

/// Ends early once it has the state that the options ask for.
async fn follow(job: Job, watch: &Watch, status: &mut Status, show: &dyn Fn(&Status)) -> Result<(), String> {
    let (Job { input, subject, options, file }, mut offset) = (job, 0.0);
    let (size, judge) = (file.size(), options.inspect.is_none());
    let mut request = LogRequest::Begin { input, subject, options };
    loop {
        let is_last = matches!(request, LogRequest::End { .. });
        let Reply::Log(mut findings) = ask(request, watch).await? else { return Err("reload the page".into()) };
        findings.violations.splice(..0, status.findings.violations.drain(..));
        (status.findings, status.progress) = (*findings, Some(f64::min(offset / size.max(1.0), 1.0)));
        match &status.findings {
            Findings { state: Some(_), .. } => return Ok(()),
            Findings { error: Some(error), .. } => return Err(error.to_string()),
            _ if is_last => return Ok(()),
            _ => show(status),
        }
        request = match offset < size {
            true => LogRequest::Chunk(read_slice(&file, offset, offset + CHUNK_BYTES).await?),
            false => LogRequest::End { judge },
        };
        offset += CHUNK_BYTES;
    }
}
