//! The analyzer's document: where it came from, and keeping it.
//!
//! Every edit is stored at once. An edit to a link or an example makes a draft, which that address opens from then on.

mod documents;
mod shelf;
mod state;

pub use documents::Documents;
pub use shelf::{Shelf, Work};
pub use state::Action;

use crate::views::widgets::{button, problem};
use foltl_web::link::EditedWord;
use foltl_web::protocol::Input;
use foltl_web::settings::Settings;
use gloo_events::EventListener;
use state::{News, State, location};
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Workspace {
    pub input: Input,
    /// The options in the address.
    pub settings: Settings,
    /// Changes whenever another document is opened, which should then be run.
    pub opened: u32,
    /// The gallery's example that the document began as, however it has been edited since.
    pub example: Option<usize>,
    /// Replaces the document, and stores it.
    pub edit: Callback<Input>,
    pub act: Callback<Action>,
    state: UseReducerHandle<State>,
}

/// The edited words of a document, as a context for its views.
#[derive(Clone, Default, PartialEq)]
pub struct EditedWords {
    pub words: Vec<EditedWord>,
    /// Takes [`Action::EditWord`].
    pub keep: Callback<Action>,
}

#[hook]
pub fn use_workspace() -> Workspace {
    let state = use_reducer(State::first);
    let act = use_callback(state.dispatcher(), |action, dispatcher| dispatcher.dispatch(action));
    use_effect_with(act.clone(), |act| {
        let window = web_sys::window().expect_throw("the analyzer runs in a window");
        let (on_address, on_storage) = (act.clone(), act.clone());
        let listeners = [
            EventListener::new(&window, "hashchange", move |_| on_address.emit(Action::AddressChanged)),
            EventListener::new(&window, "storage", move |_| on_storage.emit(Action::StorageChanged)),
        ];
        move || drop(listeners)
    });
    let edit = use_callback(act.clone(), |input, act| act.emit(Action::Edit(input)));
    let (input, settings) = (state.work.input(), state.settings.clone());
    Workspace { input, settings, opened: state.opened, example: state.example, edit, act, state }
}

/// This page's address with another fragment. Following it keeps the page, and with it any unsaved text.
pub fn address_with(fragment: &str) -> String {
    format!("{}#{fragment}", location().pathname().unwrap_or_default())
}

impl Workspace {
    /// The text that came with the address, if the document is not the user's own.
    pub fn original(&self) -> Option<&str> {
        self.state.original.as_ref().map(|original| &*original.source)
    }

    /// Empty unless the user or a file has given it one.
    pub fn name(&self) -> &str {
        &self.state.work.name
    }

    /// A fragment that leads back to this document.
    pub fn fragment(&self) -> String {
        match self.state.original {
            Some(_) => location().hash().unwrap_or_default().trim_start_matches('#').into(),
            None => shelf::fragment_of(&self.state.key),
        }
    }

    pub fn words(&self) -> EditedWords {
        EditedWords { words: self.state.work.words.clone(), keep: self.act.clone() }
    }

    pub fn button(&self, caption: &str, action: impl Fn() -> Action + 'static) -> Html {
        let act = self.act.clone();
        button(caption, move || act.emit(action()))
    }

    pub fn faults_of_the_address(&self) -> Html {
        let link_error = self.state.link_error.as_ref().map(|error| format!("{error} Your text is unchanged."));
        html!(<>{for link_error.iter().chain(&self.settings.complaints).map(|fault| problem(fault))}</>)
    }

    /// What the user must be told about the link and about storage. Show it above the editor.
    pub fn notices(&self) -> Html {
        let state = &*self.state;
        let link = if state.example.is_none() && !state.is_saved_page { state.original.clone() } else { None };
        html! {
            <>
                {self.faults_of_the_address()}
                if state.unsaved {
                    {problem("The browser's storage is full or switched off, so a reload would lose your latest changes. \
                        Save them as a file, share them as a link, or delete something under Documents.")}
                }
                if let Some(original) = link {
                    <div class="notice row">
                        if original.says_the_same(&state.work) {
                            <span class="grows">{"This document came with a link. Your changes are kept as a draft."}</span>
                        } else {
                            <span class="grows">{"This is your draft of a document that came with a link."}</span>
                            {self.button("Show the original", move || Action::Replace(original.clone()))}
                        }
                        <a href={address_with("")}>{"Back to your own work"}</a>
                    </div>
                }
                {state.news.clone().map(|news| self.news(news))}
            </>
        }
    }

    fn news(&self, news: News) -> Html {
        let (text, offer) = match news {
            News::ChangedElsewhere => (
                "Another tab has changed this document. If you go on here, both versions are kept.",
                self.button("Show that version", || Action::TakeOtherVersion),
            ),
            News::Forked => {
                ("Another tab had changed this document, so yours is now a copy. Both are under Documents.", html!())
            }
            News::Replaced(before) => {
                ("The text was replaced.", self.button("Undo that", move || Action::Replace(before.clone())))
            }
        };
        html!(<div class="notice row" role="status"><span class="grows">{text}</span>{offer}</div>)
    }
}
