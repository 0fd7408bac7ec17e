//! What the monitor says of one log, as it is read and after.

use super::findings::{self, Place};
use super::job::{Job, Status, use_job};
use super::{Choices, columns};
use crate::client::Progress;
use crate::views::widgets::{button, detail, problem, progress_bar, prose, when};
use foltl_core::view::excerpt;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ReportProps {
    pub job: Job,
    pub choices: UseStateHandle<Choices>,
}

#[component]
pub fn Report(ReportProps { job, choices }: &ReportProps) -> Html {
    // The step is remembered with its job, so that another log or formula starts without one.
    let asked = use_state(|| None::<(Job, Place)>);
    let place = asked.as_ref().filter(|(own, _)| own == job).map(|(_, place)| place.clone());
    let (status, stop) = use_job(Some(job.clone()));
    let inspected = if status.progress.is_none() { place.clone() } else { None };
    // Keeping every state would take memory in proportion to the log, so it is read again up to the step.
    let (inspection, stop_inspection) = use_job(inspected.map(|Place { case, step }| {
        let mut job = job.clone();
        (job.options.inspect, job.options.inspect_case) = (Some(step), case);
        job
    }));
    let choose = Callback::from({
        let (asked, job) = (asked.clone(), job.clone());
        move |place| asked.set(Some((job.clone(), place)))
    });
    // Until a step is chosen, the field is for the first case with a violation.
    let first_case = || status.findings.violations.first().and_then(|violation| violation.case.clone());
    let case = place.as_ref().map_or_else(first_case, |place| place.case.clone());
    let label =
        case.as_ref().map_or("The state at step".into(), |it| format!("The state of {} at step", excerpt(it, 40)));
    let has_steps = match &status.findings.outcome {
        Some(outcome) => outcome.steps > 0 && outcome.cases.is_some() == case.is_some(),
        None => status.findings.count > 0,
    };
    let onchange = when(&choose, move |event: Event| {
        let step = event.target_unchecked_into::<HtmlInputElement>().value().parse().ok()?;
        Some(Place { case: case.clone(), step })
    });
    // The pickers stay, and keep the focus, while the log is read again.
    let columns = use_mut_ref(|| None);
    if status.findings.columns.is_some() || status.progress.is_none() {
        columns.replace(status.findings.columns.clone());
    }
    let pickers = columns.borrow().as_ref().map(|columns| columns::pickers(columns, choices));
    let (outcome, is_over) = (status.findings.outcome.as_ref(), status.progress.is_none());
    html! {
        <>
            {pickers}
            {activity(&status, "Reading the log", stop)}
            <p class="outcome" role="status">{outcome.map(|outcome| prose(&format!("{outcome}.")))}</p>
            <>
                for warning in outcome.iter().flat_map(|outcome| &outcome.warnings) { {problem(warning)} }
                for note in outcome.iter().flat_map(|outcome| &outcome.notes) { {detail(note)} }
            </>
            {outcome.and_then(|outcome| outcome.cases.as_ref()).map(findings::cases)}
            {findings::violations(&status.findings, place.as_ref(), is_over.then_some(&choose))}
            if is_over && has_steps {
                <label class="row">
                    <b>{label}</b>
                    <input type="number" min="0" value={place.as_ref().map(|place| place.step.to_string())} {onchange} />
                </label>
                {activity(&inspection, "Going to the step", stop_inspection)}
                if let Some(state) = &inspection.findings.state {
                    {findings::state(state)}
                } else if place.is_some() && inspection.progress.is_none() && inspection.failure.is_none() {
                    {detail("The log has no such step. Steps are counted from 0.")}
                }
            }
        </>
    }
}

fn activity(status: &Status, message: &str, stop: Callback<()>) -> Html {
    html! {
        if status.progress.is_some() {
            <div class="row">
                {progress_bar(&Progress { message: message.into(), fraction: status.progress })}
                {button("Stop", move || stop.emit(()))}
            </div>
        } else if let Some(cause) = &status.failure {
            {problem(&format!("The log was not read to its end: {cause}."))}
        }
    }
}
