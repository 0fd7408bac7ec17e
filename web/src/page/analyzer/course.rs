//! The gallery. An example opens as a link does, so it never replaces the user's own work.

use crate::sharing::close_sheet;
use crate::workspace::{Action, Work, Workspace, address_with};
use foltl_web::gallery::{self, CHAPTERS, Example, SHEET};
use foltl_web::link;
use yew::prelude::*;

fn address(example: &Example) -> String {
    address_with(&link::plain(example.source))
}

pub fn contents() -> Html {
    html! {
        <>
            <p class="detail">{"A short course, to be read in order. Your own work is kept meanwhile."}</p>
            <div class="course">
                for (chapter, examples) in CHAPTERS {
                    <section>
                        <h3>{*chapter}</h3>
                        <ul>
                            for example in *examples {
                                <li><a href={address(example)} onclick={close_sheet}>{example.title}</a></li>
                            }
                        </ul>
                    </section>
                }
                <section>
                    <h3>{"Exercises"}</h3>
                    <ul><li><a href={address(&SHEET)} onclick={close_sheet}>{SHEET.title}</a></li></ul>
                </section>
            </div>
        </>
    }
}

/// Where the document stands in the course, if it is an example.
pub fn position(workspace: &Workspace) -> Html {
    let examples: Vec<&Example> = gallery::examples().collect();
    let source = &workspace.input.source;
    let first = || (workspace.original().is_none() && gallery::began_as_the_first(source)).then_some(0);
    let Some(index) = workspace.example.or_else(|| gallery::position(source)).or_else(first) else {
        return html!(if !workspace.name().is_empty() { <div class="row lesson"><strong>{workspace.name()}</strong></div> });
    };
    let example = examples[index];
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
                {workspace.button("Reset", move || Action::Replace(Work { source: example.source.into(), ..Work::default() }))}
            }
            if workspace.original().is_some() { <a href={address_with("")}>{"Your own work"}</a> }
            {neighbour(index.checked_sub(1), "‹ Previous")}
            {neighbour(Some(index + 1), "Next ›")}
        </nav>
    }
}
