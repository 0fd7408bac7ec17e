//! A button that opens a modal dialog.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct SheetProps {
    /// On the button, and the dialog's heading.
    pub title: AttrValue,
    /// Rendered only while the dialog is open.
    pub children: Html,
    /// For what is dropped on the dialog or behind it.
    #[prop_or_default]
    pub ondrop: Option<Callback<DragEvent>>,
}

#[component]
pub fn Sheet(SheetProps { title, children, ondrop }: &SheetProps) -> Html {
    let open = use_state_eq(|| false);
    let dialog = use_node_ref();
    use_effect_with((*open, dialog.clone()), |(open, dialog)| match dialog.cast::<HtmlDialogElement>() {
        Some(dialog) if *open => drop(dialog.show_modal()),
        Some(dialog) => dialog.close(),
        None => {}
    });
    let set_open = use_callback(open.setter(), |now, open| open.set(now));
    html! {
        <>
            <button aria-haspopup="dialog" onclick={set_open.reform(|_| true)}>{title}</button>
            <dialog ref={dialog} class="sheet" aria-label={title} ondrop={ondrop.clone()} onclose={set_open.reform(|_| false)}>
                if *open {
                    <div class="sheet-row">
                        <h2>{title}</h2>
                        <button onclick={set_open.reform(|_| false)}>{"Close"}</button>
                    </div>
                    {children.clone()}
                }
            </dialog>
        </>
    }
}

/// Closes the dialog in which something was pressed.
pub fn close_sheet(event: MouseEvent) {
    let dialog = event.target_unchecked_into::<Element>().closest("dialog").ok().flatten();
    dialog.inspect(|dialog| dialog.unchecked_ref::<HtmlDialogElement>().close());
}
