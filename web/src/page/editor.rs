//! The text box for a document.

use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    pub text: Rc<str>,
    pub on_change: Callback<Rc<str>>,
    /// Ctrl+Enter was pressed.
    pub on_run: Callback<()>,
    #[prop_or_default]
    pub readonly: bool,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let oninput =
        props.on_change.reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value().into());
    let on_run = props.on_run.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            on_run.emit(());
        }
    };
    html! {
        <textarea
            class="editor"
            aria-label="Document"
            spellcheck="false"
            rows={props.text.lines().count().clamp(2, 20).to_string()}
            readonly={props.readonly}
            value={AttrValue::from(props.text.clone())}
            {oninput}
            {onkeydown}
        />
    }
}
