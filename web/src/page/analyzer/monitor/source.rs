//! Where the log comes from: a file, a box to paste into, or a sample for the formula.

use super::job::ask;
use super::{Choices, change, take_file};
use crate::client::Watch;
use crate::views::widgets::{button, detail, problem, when};
use foltl_core::Subject;
use foltl_web::logs::LogRequest;
use foltl_web::protocol::{Input, Reply};
use gloo_timers::callback::Timeout;
use js_sys::Array;
use web_sys::{File, HtmlElement, HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

/// Milliseconds after the last keystroke.
const PAUSE: u32 = 250;

#[derive(Clone, Default, PartialEq)]
pub struct Log {
    /// It takes the place of the text.
    pub file: Option<File>,
    pub text: AttrValue,
}

/// The chosen file, or one with the text once the user has stopped typing.
#[hook]
pub fn use_log_file(log: &Log) -> Option<File> {
    let typed = use_state(|| None);
    let setter = typed.setter();
    use_effect_with(log.text.clone(), |text| {
        let parts = (!text.trim().is_empty()).then(|| Array::of1(&text.as_str().into()));
        let timer =
            Timeout::new(PAUSE, move || setter.set(parts.and_then(|it| File::new_with_str_sequence(&it, "").ok())));
        move || drop(timer)
    });
    log.file.clone().or((*typed).clone())
}

#[derive(PartialEq, Properties)]
pub struct SourceProps {
    pub input: Input,
    pub subject: Option<Subject>,
    pub choices: UseStateHandle<Choices>,
}

#[component]
pub fn Source(SourceProps { input, subject, choices }: &SourceProps) -> Html {
    let (picker, failure, Log { file, text }) = (use_node_ref(), use_state(|| None::<String>), &choices.log);
    // The text of a sample gives way to the next one. What the user has typed does not.
    let sample = use_state(AttrValue::default);
    let onchange = when(&take_file(choices), |event: Event| {
        let picker = event.target_unchecked_into::<HtmlInputElement>();
        picker.files()?.get(0).inspect(|_| picker.set_value(""))
    });
    let oninput = change(choices, |choices, event: InputEvent| {
        choices.log = Log { file: None, text: event.target_unchecked_into::<HtmlTextAreaElement>().value().into() };
    });
    let show_sample = change(choices, {
        let sample = sample.setter();
        move |choices, text: AttrValue| {
            sample.set(text.clone());
            choices.start_with(Log { file: None, text });
        }
    });
    let request = subject.clone().map(|subject| LogRequest::Sample { input: input.clone(), subject });
    let request = request.filter(|_| text.trim().is_empty() || *text == *sample);
    let onclick = request.map(|request| {
        let failure = failure.setter();
        Callback::from(move |_| {
            let (request, failure, show_sample) = (request.clone(), failure.clone(), show_sample.clone());
            yew::platform::spawn_local(async move {
                let reply = ask(request, &Watch::default()).await;
                if let Ok(Reply::Text(text)) = &reply {
                    show_sample.emit(text.clone().into());
                }
                failure.set(reply.err());
            });
        })
    });
    let (field, is_taken) = (picker.clone(), subject.is_some() && onclick.is_none());
    html! {
        <div class="drop-zone">
            <div class="row">
                <input ref={picker} type="file" hidden=true {onchange} />
                {button("Choose a log", move || field.cast().iter().for_each(HtmlElement::click))}
                <span class="grows">{file.as_ref().map_or("or drop one here".into(), File::name)}</span>
                <button disabled={onclick.is_none()} title={is_taken.then_some("Empty the box first")} {onclick}>
                    {"Try a sample"}
                </button>
            </div>
            <textarea
                aria-label="The log as text"
                class={file.is_some().then_some("is-unused")}
                placeholder={"or paste it here:\ntime,event,file\n0,open,report.txt"}
                rows={if file.is_some() { "1" } else { "5" }}
                spellcheck="false"
                wrap="off"
                value={text.clone()}
                {oninput}
            />
            {detail("CSV, JSON Lines, XES or MonPoly's format, gzipped or not. The log never leaves this browser.")}
            if let Some(cause) = &*failure { {problem(&format!("There is no sample: {cause}."))} }
        </div>
    }
}
