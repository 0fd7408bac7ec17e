//! The page's side of the protocol. Workers, their deadlines and the loading of z3 are in `ts/engine/lane.ts`.

use foltl_core::{Diagnostic, Report};
use foltl_web::protocol::{Reply, Request};
use js_sys::{Date, Error, Promise};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::AbortSignal;
use yew::Callback;

#[wasm_bindgen(raw_module = "@ts/engine/lane")]
extern "C" {
    /// A worker with its queue. The worker starts with the first request, and is replaced whenever it has to be ended.
    pub type Lane;

    #[wasm_bindgen(constructor)]
    pub fn new() -> Lane;

    /// A lane that starts with the full program, which has the monitor.
    #[wasm_bindgen(static_method_of = Lane, js_name = forLogs)]
    pub fn for_logs() -> Lane;

    #[wasm_bindgen(method, js_name = ask)]
    fn post(
        this: &Lane,
        request: JsValue,
        seconds: f64,
        signal: Option<&AbortSignal>,
        on_progress: &Closure<dyn Fn(String, Option<f64>)>,
        on_interim: &Closure<dyn Fn(JsValue, f64)>,
    ) -> Promise;
}

/// What a request is busy with.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    pub message: String,
    /// From 0 to 1, where the end is known.
    pub fraction: Option<f64>,
}

/// What is known of a running check. Most are never read, so the report stays as it came.
pub struct Interim {
    report: JsValue,
    /// Milliseconds, as `Date::now` gives them.
    started: f64,
}

impl Interim {
    /// The report of the check, had it ended now for this `cause`.
    pub fn conclude(self, cause: &str) -> Option<Report> {
        let mut report: Report = serde_wasm_bindgen::from_value(self.report).ok()?;
        report.seconds = (Date::now() - self.started) / 1000.0;
        Some(foltl_web::interim::conclude(report, cause))
    }
}

/// How a request is followed and cancelled. The default does neither.
#[derive(Clone, Default)]
pub struct Watch {
    pub signal: Option<AbortSignal>,
    pub on_progress: Callback<Progress>,
    pub on_interim: Callback<Interim>,
}

/// Why a request got no reply.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The document is at fault.
    Errors(Vec<Diagnostic>),
    /// Its signal was aborted.
    Stopped,
    /// It overran its time, the engine crashed or could not be loaded: a clause that says which and what to try.
    Broken(String),
}

impl Failure {
    /// For a reply of another kind than the request calls for.
    pub fn unexpected_reply() -> Self {
        Self::Broken("the engine's reply did not fit the request; reload the page".into())
    }
}

impl Lane {
    /// The lane on which every check of this page waits its turn, so that z3 is started once. Whatever must not wait
    /// for a long check needs a lane of its own.
    pub fn checks() -> Rc<Lane> {
        thread_local!(static CHECKS: Rc<Lane> = Rc::new(Lane::new()));
        CHECKS.with(Rc::clone)
    }

    /// Sends a request and gives it `seconds` from when its turn comes, downloads excepted.
    pub async fn ask(&self, request: &Request, seconds: f64, watch: &Watch) -> Result<Reply, Failure> {
        let request = serde_wasm_bindgen::to_value(request).map_err(|error| failure(error.into()))?;
        let on_progress = watch.on_progress.clone();
        let on_progress = Closure::new(move |message, fraction| on_progress.emit(Progress { message, fraction }));
        let on_interim = watch.on_interim.clone();
        let on_interim = Closure::new(move |report, started| on_interim.emit(Interim { report, started }));
        let reply = JsFuture::from(self.post(request, seconds, watch.signal.as_ref(), &on_progress, &on_interim)).await;
        match serde_wasm_bindgen::from_value(reply.map_err(failure)?).map_err(|error| failure(error.into()))? {
            Reply::Errors(errors) => Err(Failure::Errors(errors)),
            reply => Ok(reply),
        }
    }
}

fn failure(thrown: JsValue) -> Failure {
    let error: Error = thrown.unchecked_into();
    if error.name() == "AbortError" { Failure::Stopped } else { Failure::Broken(error.message().into()) }
}
