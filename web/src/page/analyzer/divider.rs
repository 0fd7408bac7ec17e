//! The line between the document and its answers, which the pointer and the arrow keys move.

use crate::views::widgets::when;
use web_sys::{Element, Storage};
use yew::prelude::*;

/// Holds the document's share of the width, in percent.
const SHARE: &str = "foltl.divider.1";
const USUAL: i32 = 43;
const LEAST: i32 = 20;
const MOST: i32 = 80;
const KEY_STEP: i32 = 3;

fn storage() -> Option<Storage> {
    web_sys::window()?.local_storage().ok()?
}

/// The style of the element that holds both panes, and the divider.
#[hook]
pub fn use_divider() -> (String, Html) {
    let stored = || storage()?.get_item(SHARE).ok()??.parse::<i32>().ok();
    let state = use_state_eq(|| stored().unwrap_or(USUAL).clamp(LEAST, MOST));
    let share = *state;
    let set = Callback::from(move |wanted: i32| {
        let share = wanted.clamp(LEAST, MOST);
        // Where storage is refused, it lasts until the page is closed.
        _ = storage().map(|storage| storage.set_item(SHARE, &share.to_string()));
        state.set(share);
    });
    let onpointerdown = |event: PointerEvent| {
        event.prevent_default();
        _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    let onpointermove = when(&set, |event: PointerEvent| {
        let divider = event.target_unchecked_into::<Element>();
        let width = divider.parent_element()?.client_width().max(1);
        divider.has_pointer_capture(event.pointer_id()).then(|| (100 * event.client_x() + width / 2) / width)
    });
    let onkeydown = when(&set, move |event: KeyboardEvent| {
        let wanted = match &*event.key() {
            "ArrowLeft" => share - KEY_STEP,
            "ArrowRight" => share + KEY_STEP,
            "Home" => LEAST,
            "End" => MOST,
            "Enter" => USUAL,
            _ => return None,
        };
        event.prevent_default();
        Some(wanted)
    });
    let divider = html! {
        <div
            class="divider"
            role="separator"
            tabindex="0"
            title="Drag to share the width otherwise"
            aria-label="Width of the document"
            aria-orientation="vertical"
            aria-valuemin={LEAST.to_string()}
            aria-valuemax={MOST.to_string()}
            aria-valuenow={share.to_string()}
            ondblclick={set.reform(|_| USUAL)}
            {onpointerdown}
            {onpointermove}
            {onkeydown}
        />
    };
    (format!("--share: {share}%"), divider)
}
