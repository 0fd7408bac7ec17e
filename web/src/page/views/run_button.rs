//! Run and Stop.

use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct RunButtonProps {
    pub running: bool,
    pub on_run: Callback<()>,
    pub on_stop: Callback<()>,
}

#[component]
pub fn RunButton(props: &RunButtonProps) -> Html {
    html! {
        <>
            <button class="primary" title="Ctrl+Enter" onclick={props.on_run.reform(|_| ())}>{"Run"}</button>
            <button disabled={!props.running} onclick={props.on_stop.reform(|_| ())}>{"Stop"}</button>
        </>
    }
}
