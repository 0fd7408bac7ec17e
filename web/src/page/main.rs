//! Everything that runs on the main thread: the analyzer, the compact frame and `analyze`.

mod analysis;
mod analyzer;
mod api;
mod client;
mod editor;
mod embed;
mod exercises;
mod files;
mod sharing;
mod views;
mod workspace;

use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(raw_module = "@ts/focus")]
extern "C" {
    #[wasm_bindgen(js_name = keepFocus)]
    fn keep_focus(root: &Element);
}

/// Shows the analyzer in `root`.
#[wasm_bindgen(js_name = mountAnalyzer)]
pub fn mount_analyzer(root: Element) {
    keep_focus(&root);
    yew::Renderer::<analyzer::Analyzer>::with_root(root).render();
}

fn main() {}
