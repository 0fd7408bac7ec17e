//! Documents in the browser's storage. Each has a key of its own, so that no tab ever rewrites another's list.
//!
//! `localStorage` has the latest version of each. `sessionStorage` has, under the same key, the one that this tab
//! last wrote, so that a reload does not bring in another tab's text.

use foltl_core::ReadOptions;
use foltl_core::view::excerpt;
use foltl_web::link::EditedWord;
use foltl_web::protocol::Input;
use foltl_web::storage_key::storage_key;
use js_sys::{Date, JSON, Math};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use web_sys::Storage;

/// The key of the first document, and the start of every other's.
pub const FIRST: &str = "foltl.work.1";
/// Holds the key of the user's own document that was last open.
const LAST: &str = "foltl.last.1";
const MAX_TITLE: usize = 60;

/// Stored as JSON. Fields may be added; release 0.1 wrote only the first two.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub source: Rc<str>,
    pub options: ReadOptions,
    pub words: Vec<EditedWord>,
    pub name: String,
    /// For the draft of a link or an example, that link's query and fragment.
    pub address: String,
    /// As `Date::now` gives it.
    pub changed: f64,
}

impl Work {
    pub fn of(input: Input) -> Work {
        Work { source: input.source, options: input.options, ..Work::default() }
    }

    pub fn input(&self) -> Input {
        Input { source: self.source.clone(), options: self.options.clone() }
    }

    pub fn says_the_same(&self, other: &Work) -> bool {
        self.source == other.source && self.options == other.options && self.words == other.words
    }

    /// Its name, or else its first line.
    pub fn title(&self) -> String {
        let lines = self.source.lines().map(|line| line.trim_start_matches(['#', ' ']).trim_end());
        let mut titles = [self.name.trim()].into_iter().chain(lines);
        excerpt(titles.find(|title| !title.is_empty()).unwrap_or("Untitled"), MAX_TITLE)
    }
}

/// A storage, unless the browser denies it.
pub struct Shelf(Option<Storage>);

impl Shelf {
    pub fn shared() -> Shelf {
        Shelf(web_sys::window().and_then(|window| window.local_storage().ok()?))
    }

    pub fn of_this_tab() -> Shelf {
        Shelf(web_sys::window().and_then(|window| window.session_storage().ok()?))
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.0.as_ref()?.get_item(key).ok()?
    }

    /// False if the storage is full or denied.
    pub fn put_text(&self, key: &str, text: &str) -> bool {
        self.0.as_ref().is_some_and(|storage| storage.set_item(key, text).is_ok())
    }

    pub fn get(&self, key: &str) -> Option<Work> {
        serde_wasm_bindgen::from_value(JSON::parse(&self.text(key)?).ok()?).ok()
    }

    pub fn put(&self, key: &str, work: &Work) -> bool {
        let json = serde_wasm_bindgen::to_value(work).ok().and_then(|value| JSON::stringify(&value).ok());
        json.is_some_and(|json| self.put_text(key, &String::from(json)))
    }

    pub fn remove(&self, key: &str) {
        self.0.iter().for_each(|storage| _ = storage.remove_item(key));
    }

    /// Every document with its key, the latest first.
    pub fn all(&self) -> Vec<(String, Work)> {
        let Some(storage) = &self.0 else { return Vec::new() };
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        let mut all: Vec<(String, Work)> = Vec::new();
        for key in keys.filter(|key| key.starts_with(FIRST)) {
            let Some(work) = self.get(&key) else { continue };
            all.insert(all.partition_point(|(_, other)| other.changed > work.changed), (key, work));
        }
        all
    }
}

pub fn draft_key(address: &str) -> String {
    storage_key(FIRST, address)
}

pub fn fresh_key() -> String {
    storage_key(FIRST, &format!("{} {}", Date::now() as u64, (Math::random() * 1e15) as u64))
}

/// The fragment at which the document with this key opens.
pub fn fragment_of(key: &str) -> String {
    format!("work={}", key[FIRST.len()..].strip_prefix('.').unwrap_or("first"))
}

pub fn key_in(fragment: &str) -> Option<String> {
    fragment.strip_prefix("work=").map(|id| if id == "first" { FIRST.into() } else { format!("{FIRST}.{id}") })
}

pub fn last_key() -> String {
    let last = Shelf::of_this_tab().text(LAST).or_else(|| Shelf::shared().text(LAST));
    last.filter(|key| key.starts_with(FIRST)).unwrap_or_else(|| FIRST.into())
}

pub fn note_as_last(key: &str) {
    for shelf in [Shelf::of_this_tab(), Shelf::shared()] {
        shelf.put_text(LAST, key);
    }
}

/// Release 0.1 kept the edits to a link or an example only as long as their tab.
pub fn adopt_drafts_of_this_tab() {
    let (shared, own) = (Shelf::shared(), Shelf::of_this_tab());
    for (key, work) in own.all().into_iter().filter(|(_, work)| work.changed == 0.0) {
        let work = Work { changed: Date::now(), ..work };
        if shared.text(&key).is_none() && shared.put(&key, &work) {
            own.put(&key, &work);
        }
    }
}
