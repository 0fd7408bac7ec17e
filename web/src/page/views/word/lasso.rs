//! The loop of an infinite word, in its table.

use super::table::Table;
use crate::views::widgets::{detail, flag};
use foltl_core::view::Edit;
use yew::prelude::*;

/// A bracket over the steps that repeat. Pressing a step lets the loop start there.
pub fn loop_row(table: &Table, start: usize) -> Html {
    let length = table.word.steps.len();
    let cell = |step: usize| {
        if step >= length {
            return html!(<td class="again detail">{format!("= {}", table.word.step_at(step))}</td>);
        }
        let label = format!("Loop from step {step}");
        html! {
            <td class={classes!((step >= start).then_some("looped"), (step == start).then_some("first"), (step + 1 == length).then_some("last"))}>
                <button
                    tabindex="-1"
                    aria-label={label.clone()}
                    title={label}
                    aria-pressed={flag(step == start)}
                    onclick={table.edit.reform(move |_| Edit::MoveLoop(step))}
                >
                    {"↺"}
                </button>
            </td>
        }
    };
    html!(<tr class="loop"><th scope="row">{"loop"}</th>{for table.steps().map(cell)}</tr>)
}

pub fn loop_remark(table: &Table, start: usize) -> Html {
    let length = table.word.steps.len();
    let later =
        if table.length() > length { " Some rows differ in the later rounds, so those are shown too." } else { "" };
    detail(&format!("After step {} comes step {start} again, for ever.{later}", length.saturating_sub(1)))
}
