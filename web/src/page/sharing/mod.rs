//! Taking a document or the site elsewhere: by link, in a frame, as one file, and offline.

mod offline;
mod share;
mod sheet;

pub use offline::Offline;
pub use share::Share;
pub use sheet::{Sheet, close_sheet};

use wasm_bindgen::prelude::*;
use yew::{Html, html};

const PAPER: &str = "https://arxiv.org/abs/2405.20057";

/// They open beside the page, whose text may be in no storage.
pub fn reading_links() -> Html {
    html! {
        <>
            <a href={SITE.with(web_sys::Url::href) + "manual/index.html"} target="_blank">{"Manual"}</a>
            <a href={PAPER} target="_blank" rel="noopener">{"Paper"}</a>
        </>
    }
}

#[wasm_bindgen(raw_module = "@build/assets")]
extern "C" {
    /// The analyzer's address, even in a page that was saved as one file.
    #[wasm_bindgen(thread_local_v2, js_name = site)]
    static SITE: web_sys::Url;

    /// The query and fragment that a page saved as one file opens with.
    #[wasm_bindgen(thread_local_v2, js_name = savedAddress)]
    pub static SAVED_ADDRESS: Option<String>;
}
