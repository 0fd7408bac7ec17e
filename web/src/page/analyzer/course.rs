//! The gallery. An example opens as a link does, so it never replaces the user's own work.

use crate::views::widgets::button;
use crate::workspace::{Workspace, address_with};
use foltl_web::gallery::{self, CHAPTERS, Example};
use foltl_web::link;
use foltl_web::protocol::Input;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement};
use yew::prelude::*;

fn address(example: &Example) -> String {
    address_with(&link::plain(example.source))
}

pub fn contents() -> Html {
    let close = Callback::from(|event: MouseEvent| {
        let dialog = event.target_unchecked_into::<Element>().closest("dialog").ok().flatten();
        dialog.inspect(|dialog| dialog.unchecked_ref::<HtmlDialogElement>().close());
    });
    html! {
        <>
            <p class="detail">{"A short course, to be read in order. Your own work is kept meanwhile."}</p>
            <div class="course">
                for (chapter, examples) in CHAPTERS {
                    <section>
                        <h3>{*chapter}</h3>
                        <ul>
                            for example in *examples {
                                <li><a href={address(example)} onclick={&close}>{example.title}</a></li>
                            }
                        </ul>
                    </section>
                }
            </div>
        </>
    }
}

/// Where the document stands in the course, if it is an example.
pub fn position(workspace: &Workspace, open: &Callback<Input>) -> Html {
    let examples: Vec<&Example> = gallery::examples().collect();
    let Some(index) = workspace.example.or_else(|| gallery::position(&workspace.input.source)) else {
        return Html::default();
    };
    let (example, open) = (examples[index], open.clone());
    let neighbour = |index: Option<usize>, caption: &str| {
        examples.get(index?).map(|example| html!(<a href={address(example)} title={example.title}>{caption}</a>))
    };
    html! {
        <nav class="row lesson" aria-label="Course">
            <span class="grows">
                <strong>{example.title}</strong>
                <span class="detail">{format!(" {} of {}", index + 1, examples.len())}</span>
            </span>
            if *workspace.input.source != *example.source {
                {button("Reset", move || open.emit(Input { source: example.source.into(), ..Input::default() }))}
            }
            if workspace.example.is_some() { <a href={address_with("")}>{"Your own work"}</a> }
            {neighbour(index.checked_sub(1), "‹ Previous")}
            {neighbour(Some(index + 1), "Next ›")}
        </nav>
    }
}
