//! The analyzer's document: where it came from, and keeping it across a reload.
//!
//! The user's own work is in `localStorage`. A document that came with the address never goes there unasked: edits
//! to it are kept in `sessionStorage`, which belongs to one tab.

use crate::sharing::SAVED_ADDRESS;
use foltl_web::protocol::Input;
use foltl_web::settings::Settings;
use foltl_web::storage_key::storage_key;
use foltl_web::{gallery, link};
use gloo_events::EventListener;
use js_sys::JSON;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Storage, Window};
use yew::prelude::*;

/// Holds an [`Input`] as JSON. Another shape needs another key, and a reader for this one.
const OWN_WORK: &str = "foltl.work.1";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    OwnWork,
    Link,
    SavedPage,
}

#[derive(Clone, Debug, PartialEq)]
struct State {
    input: Input,
    settings: Settings,
    origin: Origin,
    /// Where this tab keeps its edits.
    tab_key: String,
    link_error: Option<link::LinkError>,
    /// The gallery's example that came with the address.
    example: Option<usize>,
    unsaved: bool,
    /// Edits that storage refused, by tab key. They outlive a visit to another address.
    refused: Vec<(String, Input)>,
    opened: u32,
}

enum Action {
    Edit(Input),
    /// The address has changed; the text is for a visitor who has no work yet.
    Open(&'static str),
}

impl State {
    fn open(welcome: &str, opened: u32) -> Self {
        let location = window().location();
        let here = location.search().unwrap_or_default() + &location.hash().unwrap_or_default();
        let saved = if here.contains('=') { None } else { SAVED_ADDRESS.with(Clone::clone) };
        let origin = if saved.is_some() { Origin::SavedPage } else { Origin::Link };
        let address = saved.unwrap_or(here);
        let (query, fragment) = address.split_once('#').unwrap_or((&address, ""));
        let (settings, text) = (Settings::from_query(query), link::decode(fragment));
        let link_error = text.as_ref().err().copied();
        let (origin, tab_key, input) = match text {
            Ok(Some(text)) => {
                (origin, storage_key(OWN_WORK, &address), Input { source: text.into(), options: settings.read.clone() })
            }
            _ => {
                let welcome = || Input { source: welcome.into(), ..Input::default() };
                (Origin::OwnWork, OWN_WORK.into(), load(window().local_storage(), OWN_WORK).unwrap_or_else(welcome))
            }
        };
        let example = if origin == Origin::Link { gallery::position(&input.source) } else { None };
        let input = load(window().session_storage(), &tab_key).unwrap_or(input);
        Self { input, settings, origin, tab_key, link_error, example, unsaved: false, refused: Vec::new(), opened }
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        match action {
            Action::Edit(input) => {
                // Own work is kept for the tab too, so that a reload does not bring in another tab's text.
                let mut kept = store(window().session_storage(), &self.tab_key, &input);
                if self.origin == Origin::OwnWork {
                    kept = store(window().local_storage(), OWN_WORK, &input);
                }
                Rc::new(Self { input, unsaved: !kept, ..(*self).clone() })
            }
            Action::Open(welcome) => {
                let mut next = Self { refused: self.refused.clone(), ..Self::open(welcome, self.opened + 1) };
                next.refused.extend(self.unsaved.then(|| (self.tab_key.clone(), self.input.clone())));
                if let Some(index) = next.refused.iter().position(|(key, _)| *key == next.tab_key) {
                    (next.input, next.unsaved) = (next.refused.remove(index).1, true);
                }
                // An anchor or a broken link must not replace text that storage may have refused.
                let stays = next.link_error.is_some() || next.tab_key == self.tab_key;
                Rc::new(if stays { Self { link_error: next.link_error, ..(*self).clone() } } else { next })
            }
        }
    }
}

fn window() -> Window {
    web_sys::window().expect_throw("the analyzer runs in a window")
}

type MaybeStorage = Result<Option<Storage>, JsValue>;

fn load(storage: MaybeStorage, key: &str) -> Option<Input> {
    let json = storage.ok()??.get_item(key).ok()??;
    serde_wasm_bindgen::from_value(JSON::parse(&json).ok()?).ok()
}

fn store(storage: MaybeStorage, key: &str, input: &Input) -> bool {
    let json = serde_wasm_bindgen::to_value(input).ok().and_then(|value| JSON::stringify(&value).ok());
    storage.ok().flatten().zip(json).is_some_and(|(storage, json)| storage.set_item(key, &String::from(json)).is_ok())
}

#[derive(Clone, PartialEq)]
pub struct Workspace {
    pub input: Input,
    /// The options in the address.
    pub settings: Settings,
    /// Changes whenever the address brings another document, which should then be run.
    pub opened: u32,
    /// The gallery's example that the address holds, however it has been edited since.
    pub example: Option<usize>,
    /// Replaces the document, and stores it.
    pub edit: Callback<Input>,
    /// What the user must be told about the link and about storage. Show it above the editor.
    pub notices: Html,
}

/// `welcome` is the document of a first visit.
#[hook]
pub fn use_workspace(welcome: &'static str) -> Workspace {
    let state = use_reducer(|| State::open(welcome, 0));
    let dispatcher = state.dispatcher();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&window(), "hashchange", move |_| dispatcher.dispatch(Action::Open(welcome)));
        move || drop(listener)
    });
    let edit = use_callback(state.dispatcher(), |input, dispatcher| dispatcher.dispatch(Action::Edit(input)));
    let (input, settings) = (state.input.clone(), state.settings.clone());
    Workspace { input, settings, opened: state.opened, example: state.example, edit, notices: notices(&state) }
}

/// This page's address with another fragment. Following it keeps the page, and with it any unsaved text.
pub fn address_with(fragment: &str) -> String {
    format!("{}#{fragment}", window().location().pathname().unwrap_or_default())
}

fn notices(state: &State) -> Html {
    html! {
        <>
            if let Some(error) = state.link_error {
                <p class="notice problem" role="alert">{error.to_string()}{" Your text is unchanged."}</p>
            }
            for complaint in &state.settings.complaints {
                <p class="notice problem" role="alert">{complaint}</p>
            }
            if state.unsaved {
                <p class="notice problem" role="alert">
                    {"The browser's storage is full or switched off, so a reload would lose your latest changes. \
                      Save them as a file or share them as a link."}
                </p>
            }
            if state.origin == Origin::Link && state.example.is_none() {
                <p class="notice">
                    {"This document came with a link; changes to it stay in this tab. "}
                    <a href={address_with("")}>{"Back to your own work"}</a>
                </p>
            }
        </>
    }
}
