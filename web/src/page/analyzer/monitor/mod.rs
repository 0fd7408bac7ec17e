//! The Monitor view: one of the document's formulas, run on a log from the user's disk.

mod findings;
mod job;

use crate::client::{Progress, Watch};
use crate::sharing::Sheet;
use crate::views::widgets::{Select, button, detail, notice, problem, progress_bar, prose, when};
use foltl_core::{MonitorOptions, Subject};
use foltl_web::logs::LogRequest;
use foltl_web::protocol::{Input, Reply};
use job::{Job, Status, ask, use_job};
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

const MAX_BINDINGS: usize = 20;

/// What the user has chosen. It outlives the dialog, so that a formula can be mended and tried on the same log.
#[derive(Clone, Default, PartialEq)]
struct Choices {
    file: Option<File>,
    formula: Option<Subject>,
    header_rows: Option<usize>,
}

#[derive(PartialEq, Properties)]
pub struct MonitorProps {
    pub input: Input,
}

#[component]
pub fn Monitor(MonitorProps { input }: &MonitorProps) -> Html {
    let choices = use_state(Choices::default);
    // Further up, a dropped file would replace the document.
    let ondrop = when(&take_file(&choices), |event: DragEvent| {
        event.prevent_default();
        event.stop_propagation();
        event.data_transfer()?.files()?.get(0)
    });
    html!(<Sheet title="Monitor" {ondrop}><Panel input={input.clone()} {choices} /></Sheet>)
}

#[derive(PartialEq, Properties)]
struct PanelProps {
    input: Input,
    choices: UseStateHandle<Choices>,
}

type Formulas = Result<Vec<(String, Subject)>, String>;

#[hook]
fn use_formulas(input: &Input) -> Option<Formulas> {
    let formulas = use_state(|| None);
    let setter = formulas.setter();
    use_effect_with(input.clone(), |input| {
        let request = LogRequest::Formulas(input.clone());
        yew::platform::spawn_local(async move {
            let reply = ask(request, &Watch::default()).await;
            setter.set(Some(reply.map(|reply| if let Reply::Formulas(list) = reply { list } else { Vec::new() })));
        });
    });
    (*formulas).clone()
}

fn change<T>(choices: &UseStateHandle<Choices>, apply: impl Fn(&mut Choices, T) + 'static) -> Callback<T> {
    let choices = choices.clone();
    Callback::from(move |given| {
        let mut changed = (*choices).clone();
        apply(&mut changed, given);
        choices.set(changed);
    })
}

fn take_file(choices: &UseStateHandle<Choices>) -> Callback<File> {
    change(choices, |choices, file| choices.file = Some(file))
}

#[component]
fn Panel(PanelProps { input, choices }: &PanelProps) -> Html {
    let (formulas, picker) = (use_formulas(input), use_node_ref());
    let list = formulas.clone().and_then(Result::ok).unwrap_or_default();
    let chosen = list.iter().position(|(_, subject)| Some(subject) == choices.formula.as_ref()).unwrap_or(0);
    let (names, subjects): (Vec<String>, Vec<Subject>) = list.into_iter().unzip();
    let job = choices.file.clone().zip(subjects.get(chosen).cloned()).map(|(file, subject)| {
        let mut options = MonitorOptions::default();
        (options.header_rows, options.max_bindings) = (choices.header_rows, MAX_BINDINGS);
        Job { input: input.clone(), subject, options, file }
    });
    let choose = change(choices, move |choices, index: usize| choices.formula = subjects.get(index).cloned());
    let skip = change(choices, |choices, event: Event| {
        choices.header_rows = event.target_unchecked_into::<HtmlInputElement>().value().parse().ok();
    });
    let onchange = when(&take_file(choices), |event: Event| {
        let picker = event.target_unchecked_into::<HtmlInputElement>();
        picker.files()?.get(0).inspect(|_| picker.set_value(""))
    });
    let field = picker.clone();
    html! {
        <div class="monitor">
            {match formulas {
                Some(Err(cause)) => problem(&format!("The document cannot be read: {cause}.")),
                Some(Ok(list)) if list.is_empty() => {
                    notice("Name a formula in the document, as in `formula safe = forall f . close(f) -> O open(f)`.")
                }
                _ => Html::default(),
            }}
            <div class="drop-zone">
                <div class="row">
                    <input ref={picker} type="file" hidden=true {onchange} />
                    {button("Choose a log", move || field.cast().iter().for_each(HtmlElement::click))}
                    <span class="grows">{choices.file.as_ref().map_or("or drop one here".into(), File::name)}</span>
                </div>
                {detail("CSV as in `open,report.txt`, MonPoly's format, or JSON Lines. The log never leaves this browser.")}
            </div>
            <div class="sheet-options">
                if !names.is_empty() {
                    <label>{"Formula"}<Select label="Formula" options={names} {chosen} {choose} /></label>
                }
                <label>
                    {"Header rows"}
                    <input type="number" min="0" value={choices.header_rows.map(|rows| rows.to_string())} onchange={skip} />
                </label>
            </div>
            if let Some(job) = job { <Report {job} /> }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct ReportProps {
    job: Job,
}

#[component]
fn Report(ReportProps { job }: &ReportProps) -> Html {
    // The step is remembered with its job, so that another log or formula starts without one.
    let asked = use_state(|| None::<(Job, usize)>);
    let step = asked.as_ref().filter(|(own, _)| own == job).map(|&(_, step)| step);
    let (status, stop) = use_job(Some(job.clone()));
    let inspected = if status.progress.is_none() { step } else { None };
    // Keeping every state would take memory in proportion to the log, so it is read again up to the step.
    let (inspection, stop_inspection) = use_job(inspected.map(|step| {
        let mut job = job.clone();
        job.options.inspect = Some(step);
        job
    }));
    let choose = Callback::from({
        let (asked, job) = (asked.clone(), job.clone());
        move |step| asked.set(Some((job.clone(), step)))
    });
    let onchange = when(&choose, |event: Event| event.target_unchecked_into::<HtmlInputElement>().value().parse().ok());
    let (outcome, is_over) = (status.findings.outcome.as_ref(), status.progress.is_none());
    html! {
        <>
            {activity(&status, "Reading the log", stop)}
            <p class="outcome" role="status">{outcome.map(|outcome| prose(&format!("{outcome}.")))}</p>
            for warning in outcome.iter().flat_map(|outcome| &outcome.warnings) { {problem(warning)} }
            for note in outcome.iter().flat_map(|outcome| &outcome.notes) { {detail(note)} }
            {findings::violations(&status.findings, step, is_over.then_some(&choose))}
            if is_over && outcome.map_or(status.findings.count, |outcome| outcome.steps) > 0 {
                <label class="row">
                    <b>{"The state at step"}</b>
                    <input type="number" min="0" value={step.map(|step| step.to_string())} {onchange} />
                </label>
                {activity(&inspection, "Going to the step", stop_inspection)}
                if let Some(state) = &inspection.findings.state {
                    {findings::state(state)}
                } else if step.is_some() && inspection.progress.is_none() && inspection.failure.is_none() {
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
