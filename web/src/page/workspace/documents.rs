//! The list of the user's documents and drafts.

use super::shelf::{Shelf, Work, fragment_of};
use super::state::location;
use super::{Action, Workspace, address_with};
use crate::sharing::{Sheet, close_sheet};
use crate::views::widgets::{button, detail};
use foltl_core::view::sets_exercises;
use js_sys::Date;
use wasm_bindgen::JsValue;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Clone, PartialEq, Properties)]
pub struct DocumentsProps {
    pub workspace: Workspace,
}

#[component]
pub fn Documents(props: &DocumentsProps) -> Html {
    html!(<Sheet title="Documents"><List ..props.clone() /></Sheet>)
}

#[component]
fn List(DocumentsProps { workspace }: &DocumentsProps) -> Html {
    // Their rows stay while the list is open, so that a slip can be undone.
    let deleted = use_state(Vec::<(String, Work)>::new);
    let (open, mut all) = (&workspace.state, Shelf::shared().all());
    for (key, work) in open.refused.iter().chain(deleted.iter()) {
        all.retain(|(own, _)| own != key);
        all.insert(all.partition_point(|(_, other)| other.changed > work.changed), (key.clone(), work.clone()));
    }
    all.retain(|(key, _)| *key != open.key);
    let rename = workspace
        .act
        .reform(|event: InputEvent| Action::Rename(event.target_unchecked_into::<HtmlInputElement>().value()));
    let create = |work: Work| {
        workspace.act.reform(move |event: MouseEvent| {
            close_sheet(event);
            Action::Create(work.clone())
        })
    };
    let copy = Work { name: format!("{} (copy)", open.work.title()), address: String::new(), ..open.work.clone() };
    html! {
        <>
            {detail("Every change is kept in this browser at once. Clearing its data clears these too, so Save what matters as a file.")}
            <h3>{"Open now"}</h3>
            <div class="sheet-row">
                <input aria-label="Name" placeholder={open.work.title()} value={open.work.name.clone()} oninput={rename} />
                // A copy of a sheet would show its solutions.
                if !workspace.original().is_some_and(sets_exercises) {
                    <button onclick={create(copy)}>{"Make a copy"}</button>
                }
                <button onclick={create(Work::default())}>{"New"}</button>
            </div>
            <h3>{"Others"}</h3>
            if all.is_empty() { {detail("There is no other document or draft yet.")} }
            <ul class="documents">{for all.into_iter().map(|(key, work)| row(key, work, &deleted))}</ul>
        </>
    }
}

fn row(key: String, work: Work, deleted: &UseStateHandle<Vec<(String, Work)>>) -> Html {
    let (title, is_deleted) = (work.title(), deleted.iter().any(|(own, _)| *own == key));
    let href = if work.address.starts_with(['?', '#']) {
        location().pathname().unwrap_or_default() + &work.address
    } else {
        address_with(&fragment_of(&key))
    };
    let kind = match &*work.address {
        "" => "",
        _ if sets_exercises(&work.source) => "exercises, ",
        _ => "draft, ",
    };
    let date = Date::new(&work.changed.into()).to_locale_string("en-GB", &JsValue::UNDEFINED);
    let remark = if work.changed > 0.0 { format!("{kind}{}", String::from(date)) } else { kind.into() };
    let (deleted, row_key) = (deleted.clone(), key.clone());
    let toggle = move || {
        let mut now = (*deleted).clone();
        if !is_deleted {
            [Shelf::shared(), Shelf::of_this_tab()].iter().for_each(|shelf| shelf.remove(&key));
            now.push((key.clone(), work.clone()));
        } else if Shelf::shared().put(&key, &work) {
            now.retain(|(own, _)| *own != key);
        }
        deleted.set(now);
    };
    html! {
        <li key={row_key} class="sheet-row">
            if is_deleted { <s class="grows">{title}</s> } else { <a class="grows" {href} onclick={close_sheet}>{title}</a> }
            <span class="detail">{remark}</span>
            {button(if is_deleted { "Undo" } else { "Delete" }, toggle)}
        </li>
    }
}
