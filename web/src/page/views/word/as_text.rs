//! A word as a `word` block that can be typed over.

use crate::views::widgets::detail;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct AsTextProps {
    pub text: AttrValue,
    pub on_change: Callback<String>,
}

#[component]
pub fn AsText(AsTextProps { text, on_change }: &AsTextProps) -> Html {
    let oninput = on_change.reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value());
    let rows = (text.lines().count() + 1).clamp(4, 14).to_string();
    html! {
        <>
            <textarea class="listing" aria-label="The word as text" spellcheck="false" {rows} value={text} {oninput} />
            {detail("To keep this word, copy it into the document and ask `check accepts(…, w)`.")}
        </>
    }
}
