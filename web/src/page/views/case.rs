//! An answered check as its views see it, and their questions to the engine.

use crate::client::{Failure, Lane, Progress, Watch};
use foltl_core::view::{CheckKind, Reading, WordSource};
use foltl_core::{Report, RunOptions};
use foltl_web::protocol::{Input, Reply, Request};
use std::rc::Rc;
use web_sys::AbortController;
use yew::prelude::*;

/// Seconds for the data of one view.
const VIEW_SECONDS: f64 = 10.0;

#[derive(Clone)]
pub struct Case {
    pub input: Input,
    /// Those of a full run, even if the answer came from a quick one.
    pub options: RunOptions,
    pub reading: Rc<Reading>,
    pub check: usize,
    pub report: Rc<Report>,
    /// Whether it is shown in the analyzer, and not on a slide.
    pub is_roomy: bool,
    /// The word that the user has put in the place of the check's own.
    pub edited: Option<Rc<WordSource>>,
}

/// Each answer has a report of its own, so nothing large is compared.
impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.report, &other.report) && self.options == other.options && self.edited == other.edited
    }
}

#[derive(PartialEq, Properties)]
pub struct CaseProps {
    pub case: Case,
}

impl Case {
    pub fn kind(&self) -> &CheckKind {
        &self.reading.checks[self.check]
    }

    /// The word that the views show.
    pub fn word(&self) -> Option<WordSource> {
        let found = || self.report.word.clone().map(WordSource::Record);
        self.edited.as_deref().cloned().or_else(found).or(self.kind().names_a_word.then_some(WordSource::Named))
    }

    /// A view never fetches z3 by itself.
    pub fn view_options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        (options.timeout, options.smt) = (VIEW_SECONDS, self.report.smt);
        options
    }

    /// Requests that may start z3 share the checks' worker, and so do all on a page of slides.
    fn lane(&self, options: &RunOptions) -> Rc<Lane> {
        thread_local!(static VIEWS: Rc<Lane> = Rc::new(Lane::new()));
        if options.smt || !self.is_roomy { Lane::checks() } else { VIEWS.with(Rc::clone) }
    }
}

/// The latest reply to a component's requests.
#[derive(Clone, Default)]
pub struct Asked {
    /// The error is a clause.
    pub reply: Option<Rc<Result<Reply, String>>>,
    /// False while the reply is to an earlier request, or there is none.
    pub is_fresh: bool,
    pub progress: Progress,
}

impl Asked {
    pub fn fresh(&self) -> Option<&Result<Reply, String>> {
        if self.is_fresh { self.reply.as_deref() } else { None }
    }
}

/// Sends `request` whenever it changes, and abandons the one before.
#[hook]
pub fn use_reply(case: &Case, request: Option<Request>) -> Asked {
    let (latest, progress) =
        (use_state(|| None::<(Request, Rc<Result<Reply, String>>)>), use_state_eq(Progress::default));
    let asked = Asked {
        reply: latest.as_ref().map(|(_, reply)| reply.clone()),
        is_fresh: latest.as_ref().is_some_and(|(answered, _)| Some(answered) == request.as_ref()),
        progress: (*progress).clone(),
    };
    let case = case.clone();
    use_effect_with(request, move |request| {
        let controller = AbortController::new().ok();
        let on_progress = Callback::from(move |now| progress.set(now));
        let watch = Watch { signal: controller.as_ref().map(AbortController::signal), on_progress, ..Watch::default() };
        if let Some(request) = request.clone() {
            yew::platform::spawn_local(async move {
                let options = request.options().cloned().unwrap_or_default();
                let reply = match case.lane(&options).ask(&request, options.timeout, &watch).await {
                    Ok(Reply::Refusal(cause)) | Err(Failure::Broken(cause)) => Err(cause),
                    Err(Failure::Errors(errors)) => {
                        Err(errors.into_iter().map(|error| error.message).take(1).collect())
                    }
                    Err(Failure::Stopped) => return,
                    Ok(reply) => Ok(reply),
                };
                latest.set(Some((request, Rc::new(reply))));
            });
        }
        move || controller.iter().for_each(AbortController::abort)
    });
    asked
}
