//! Taking a document or the site elsewhere: by link, in a frame, as one file, and offline.

mod offline;
mod share;
mod sheet;

pub use offline::Offline;
pub use share::Share;
pub use sheet::Sheet;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "@build/assets")]
extern "C" {
    /// The analyzer's address, even in a page that was saved as one file.
    #[wasm_bindgen(thread_local_v2, js_name = site)]
    static SITE: web_sys::Url;

    /// The query and fragment that a page saved as one file opens with.
    #[wasm_bindgen(thread_local_v2, js_name = savedAddress)]
    pub static SAVED_ADDRESS: Option<String>;
}
