//! The answers as one file, to hand in or to go on with elsewhere.

use super::attempts::{Action, Attempts};
use crate::analysis::READING_SECONDS;
use crate::client::{Failure, Lane, Watch};
use crate::files::{read_text, save_file};
use crate::views::widgets::{button, problem, when};
use foltl_web::protocol::{Input, Reply, Request};
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct HandingInProps {
    pub input: Input,
    pub attempts: UseReducerHandle<Attempts>,
}

#[component]
pub fn HandingIn(HandingInProps { input, attempts }: &HandingInProps) -> Html {
    // The answers that a file has replaced, or why it has not.
    let (picker, outcome) = (use_node_ref(), use_state(|| None::<Result<Vec<String>, String>>));
    let take = Callback::from({
        let (input, attempts, outcome) = (input.clone(), attempts.clone(), outcome.clone());
        move |file: File| {
            let (input, attempts, outcome) = (input.clone(), attempts.clone(), outcome.clone());
            yew::platform::spawn_local(async move {
                let before = attempts.all.iter().map(|attempt| attempt.text.to_string()).collect();
                let opened = answers_in(&file, input).await.map(|texts| attempts.dispatch(Action::Opened(texts)));
                outcome.set(Some(
                    opened.map(|()| before).map_err(|cause| format!("{} was not opened: {cause}.", file.name())),
                ));
            });
        }
    });
    let onchange = when(&take, |event: Event| {
        let picker = event.target_unchecked_into::<HtmlInputElement>();
        picker.files()?.get(0).inspect(|_| picker.set_value(""))
    });
    let (saved, restored, field) = (attempts.clone(), attempts.dispatcher(), picker.clone());
    let news = match (*outcome).clone() {
        Some(Err(sentence)) => problem(&sentence),
        Some(Ok(before)) if before.iter().any(|text| !text.is_empty()) => button("Bring back my answers", move || {
            restored.dispatch(Action::Opened(before.clone()));
            outcome.set(None);
        }),
        _ => Html::default(),
    };
    html! {
        <div class="row handing-in">
            <input ref={picker} type="file" hidden=true {onchange} />
            {button("Save answers", move || save_file("answers.foltl", "application/octet-stream", &saved.file().0))}
            {button("Open answers", move || field.cast().iter().for_each(HtmlElement::click))}
            {news}
        </div>
    }
}

/// The error is a clause.
async fn answers_in(file: &File, input: Input) -> Result<Vec<String>, String> {
    let request = Request::SplitAnswers { input, answers: read_text(file).await? };
    match Lane::checks().ask(&request, READING_SECONDS, &Watch::default()).await {
        Ok(Reply::Answers(texts)) if texts.iter().any(|text| !text.is_empty()) => Ok(texts),
        Err(Failure::Broken(cause)) => Err(cause),
        _ => Err("it has no answer to this sheet".into()),
    }
}
