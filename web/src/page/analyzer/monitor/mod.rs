//! The Monitor view: one of the document's formulas, run on a log.

mod columns;
mod findings;
mod job;
mod report;
mod source;

use crate::client::Watch;
use crate::sharing::Sheet;
use crate::views::widgets::{Select, notice, problem, when};
use foltl_core::{MonitorOptions, Subject};
use foltl_web::logs::LogRequest;
use foltl_web::protocol::{Input, Reply};
use job::{Job, ask};
use report::Report;
use source::{Log, Source, use_log_file};
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

const MAX_BINDINGS: usize = 20;

/// What the user has chosen. It outlives the dialog, so that a formula can be mended and tried on the same log.
#[derive(Clone, Default, PartialEq)]
pub struct Choices {
    log: Log,
    formula: Option<Subject>,
    /// The header's rows and the columns.
    options: MonitorOptions,
}

impl Choices {
    /// Another log has other columns.
    fn start_with(&mut self, log: Log) {
        (self.log, self.options) = (log, MonitorOptions::default());
    }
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
    change(choices, |choices, file| choices.start_with(Log { file: Some(file), text: choices.log.text.clone() }))
}

#[component]
fn Panel(PanelProps { input, choices }: &PanelProps) -> Html {
    let (formulas, file) = (use_formulas(input), use_log_file(&choices.log));
    let list = formulas.clone().and_then(Result::ok).unwrap_or_default();
    let chosen = list.iter().position(|(_, subject)| Some(subject) == choices.formula.as_ref()).unwrap_or(0);
    let (names, subjects): (Vec<String>, Vec<Subject>) = list.into_iter().unzip();
    let subject = subjects.get(chosen).cloned();
    let job = file.zip(subject.clone()).map(|(file, subject)| {
        let mut options = choices.options.clone();
        (options.quote, options.max_bindings) = (true, MAX_BINDINGS);
        Job { input: input.clone(), subject, options, file }
    });
    let choose = change(choices, move |choices, index: usize| choices.formula = subjects.get(index).cloned());
    let skip = change(choices, |choices, event: Event| {
        choices.options.header_rows = event.target_unchecked_into::<HtmlInputElement>().value().parse().ok();
    });
    html! {
        <div class="monitor">
            {match formulas {
                Some(Err(cause)) => problem(&format!("The document cannot be read: {cause}.")),
                Some(Ok(list)) if list.is_empty() => {
                    notice("Name a formula in the document, as in `formula safe = forall f . close(f) -> O open(f)`.")
                }
                _ => Html::default(),
            }}
            <Source input={input.clone()} {subject} choices={choices.clone()} />
            <div class="sheet-options">
                if !names.is_empty() {
                    <label>{"Formula"}<Select label="Formula" options={names} {chosen} {choose} /></label>
                }
                <label>
                    {"Header rows"}
                    <input type="number" min="0" placeholder="automatic" value={choices.options.header_rows.map(|rows| rows.to_string())} onchange={skip} />
                </label>
            </div>
            if let Some(job) = job { <Report {job} choices={choices.clone()} /> }
        </div>
    }
}
