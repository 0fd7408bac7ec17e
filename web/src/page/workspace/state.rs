//! The open document, and how each change to it is kept.

use super::shelf::{self, FIRST, Shelf, Work};
use crate::sharing::SAVED_ADDRESS;
use foltl_core::view::sets_exercises;
use foltl_web::gallery;
use foltl_web::link::{self, EditedWord};
use foltl_web::protocol::Input;
use foltl_web::settings::Settings;
use js_sys::Date;
use std::rc::Rc;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::Location;
use yew::Reducible;

const NO_SUCH_WORK: &str = "This address names a document that is not kept in this browser. Only Share makes a link \
    that holds the document.";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub key: String,
    pub work: Work,
    /// What the address holds, if it holds a document.
    pub original: Option<Work>,
    pub is_saved_page: bool,
    /// The gallery's example that the document began as.
    pub example: Option<usize>,
    pub settings: Settings,
    /// Why the address brought no document.
    pub link_error: Option<String>,
    pub opened: u32,
    pub news: Option<News>,
    pub unsaved: bool,
    /// The stored version that `work` was made from. Any other is another tab's, and is never overwritten.
    base: Option<Work>,
    /// Documents that storage refused, by key. They outlive a visit to another address.
    pub refused: Vec<(String, Work)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum News {
    ChangedElsewhere,
    Forked,
    /// With the text that was in the editor before.
    Replaced(Work),
}

pub enum Action {
    Edit(Input),
    /// Without a block, the check has its own word again.
    EditWord {
        check: usize,
        question: String,
        block: Option<String>,
    },
    Rename(String),
    /// Can be taken back.
    Replace(Work),
    /// Opens a new document.
    Create(Work),
    TakeOtherVersion,
    AddressChanged,
    StorageChanged,
}

pub fn location() -> Location {
    web_sys::window().expect_throw("the analyzer runs in a window").location()
}

impl State {
    pub fn first() -> State {
        shelf::adopt_drafts_of_this_tab();
        State::default().follow_address()
    }

    fn follow_address(mut self) -> State {
        let here = location().search().unwrap_or_default() + &location().hash().unwrap_or_default();
        let saved = if here.contains('=') { None } else { SAVED_ADDRESS.with(Clone::clone) };
        let (is_saved_page, address) = (saved.is_some(), saved.unwrap_or(here));
        let (query, fragment) = address.split_once('#').unwrap_or((&address, ""));
        let settings = Settings::from_query(query);
        let linked = link::decode(fragment).and_then(|text| Ok(text.zip(Some(link::words(fragment)?))));
        let mut link_error = linked.as_ref().err().map(ToString::to_string);
        let original = linked.ok().flatten().map(|(text, words)| {
            let name = gallery::position(&text).and_then(|it| gallery::examples().nth(it)).map_or("", |it| it.title);
            // A saved page's address means nothing elsewhere.
            let address = if is_saved_page { String::new() } else { address.clone() };
            Work {
                source: text.into(),
                options: settings.read.clone(),
                words,
                name: name.into(),
                address,
                changed: 0.0,
            }
        });
        let named = shelf::key_in(fragment);
        let key = match named.clone().unwrap_or_else(shelf::last_key) {
            _ if original.is_some() => shelf::draft_key(&address),
            key if key == FIRST || key == self.key || self.version_of(&key).is_some() => key,
            _ => {
                link_error = named.map(|_| NO_SUCH_WORK.into()).or(link_error);
                FIRST.into()
            }
        };
        // An anchor or a broken link must not replace the text.
        if key == self.key || (link_error.is_some() && !self.key.is_empty()) {
            return State { link_error, ..self };
        }
        let (kept, stored) = (self.version_of(&key), Shelf::shared().get(&key));
        let unsaved = self.refused.iter().any(|(own, _)| *own == key);
        let welcome = || Work { source: gallery::CHAPTERS[0].1[0].source.into(), ..Work::default() };
        let work = kept.or(original.clone()).unwrap_or_else(welcome);
        let example = gallery::position(&original.as_ref().unwrap_or(&work).source);
        let base = if unsaved { stored } else { Some(work.clone()) };
        self.refused.retain(|(own, _)| *own != key);
        let mut next =
            State { original, is_saved_page, example, settings, link_error, unsaved, base, ..self.leave(key, work) };
        if next.original.is_none() {
            shelf::note_as_last(&next.key);
        } else if !is_saved_page && sets_exercises(&next.work.source) && Shelf::shared().text(&next.key).is_none() {
            // A student finds the sheet again under Documents, though the answers are kept apart from it.
            Shelf::shared().put(&next.key, &Work { changed: Date::now(), ..next.work.clone() });
        }
        next.look_at_storage();
        next
    }

    /// The latest that this tab knows of a document.
    fn version_of(&self, key: &str) -> Option<Work> {
        let refused = self.refused.iter().find(|(own, _)| own == key).map(|(_, work)| work.clone());
        let stored = Shelf::shared().get(key);
        match (refused.or_else(|| Shelf::of_this_tab().get(key)), stored) {
            (Some(own), Some(stored)) if own.says_the_same(&stored) => Some(stored),
            (own, stored) => own.or(stored),
        }
    }

    fn leave(mut self, key: String, work: Work) -> State {
        if self.unsaved {
            self.refused.push((self.key, self.work));
        }
        State { key, work, opened: self.opened + 1, settings: self.settings, refused: self.refused, ..State::default() }
    }

    /// What another tab has stored under this document's key.
    fn other_version(&self) -> Option<Work> {
        let is_known = |stored: &Work| self.base.iter().chain([&self.work]).any(|known| known.says_the_same(stored));
        Shelf::shared().get(&self.key).filter(|stored| !is_known(stored))
    }

    fn look_at_storage(&mut self) {
        if self.other_version().is_some() {
            self.news = Some(News::ChangedElsewhere);
        } else if let Some(stored) = Shelf::shared().get(&self.key) {
            self.work.name = stored.name;
        }
    }

    fn keep(&mut self) {
        let (shared, own) = (Shelf::shared(), Shelf::of_this_tab());
        if self.other_version().is_some() {
            own.remove(&self.key);
            (self.work.name, self.work.address) = (format!("{} (copy)", self.work.title()), String::new());
            (self.key, self.original, self.example, self.news) = (shelf::fresh_key(), None, None, Some(News::Forked));
            shelf::note_as_last(&self.key);
            _ = location().replace(&format!("#{}", shelf::fragment_of(&self.key)));
        }
        self.work.changed = Date::now();
        if let Some(original) = &self.original {
            self.work.address = original.address.clone();
            if original.says_the_same(&self.work) && original.name == self.work.name {
                [shared, own].iter().for_each(|shelf| shelf.remove(&self.key));
                (self.base, self.unsaved) = (None, false);
                return;
            }
        }
        if !own.put(&self.key, &self.work) {
            own.remove(&self.key);
        }
        self.unsaved = !shared.put(&self.key, &self.work);
        if !self.unsaved {
            self.base = Some(self.work.clone());
        }
    }

    fn replace(&mut self, work: Work) {
        let before = std::mem::replace(&mut self.work, work);
        (self.work.name, self.opened) = (before.name.clone(), self.opened + 1);
        self.news = Some(News::Replaced(before));
        self.keep();
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = (*self).clone();
        match action {
            Action::Edit(Input { source, options }) => {
                (state.work.source, state.work.options) = (source, options);
                state.keep();
            }
            Action::EditWord { check, question, block } => {
                let word = block.map(|block| EditedWord { check, question: question.clone(), block });
                if word.as_ref() == state.work.words.iter().find(|word| word.question == question) {
                    return self;
                }
                state.work.words.retain(|word| word.check != check && word.question != question);
                state.work.words.extend(word);
                state.keep();
            }
            Action::Rename(name) => {
                state.work.name = name;
                state.keep();
            }
            Action::Replace(work) => state.replace(work),
            Action::Create(work) => {
                let is_same = |(_, own): &(String, Work)| own.name == work.name && own.says_the_same(&work);
                // A file that is opened twice is kept once.
                let twin = Shelf::shared().all().into_iter().find(is_same).filter(|_| !work.name.is_empty());
                state = state.leave(twin.map_or_else(shelf::fresh_key, |(key, _)| key), work);
                state.keep();
                shelf::note_as_last(&state.key);
                _ = location().set_hash(&shelf::fragment_of(&state.key));
            }
            Action::TakeOtherVersion => {
                state.base = Shelf::shared().get(&state.key);
                state.base.clone().into_iter().for_each(|other| state.replace(other));
            }
            Action::AddressChanged => state = state.follow_address(),
            Action::StorageChanged => state.look_at_storage(),
        }
        Rc::new(state)
    }
}
