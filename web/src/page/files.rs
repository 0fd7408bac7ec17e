//! Text to and from the user's disk and clipboard.

use foltl_core::decode_text;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, File};

/// The largest document, in UTF-32.
const MAX_FILE_BYTES: f64 = (64 << 20) as f64;

#[wasm_bindgen(raw_module = "@ts/files")]
extern "C" {
    #[wasm_bindgen(js_name = saveFile)]
    pub fn save_file(name: &str, media_type: &str, text: &str);

    #[wasm_bindgen(catch, js_name = readFile)]
    async fn read_file(file: &Blob) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = jsonText)]
    pub fn json_text(value: JsValue) -> String;
}

#[wasm_bindgen]
extern "C" {
    /// Throws over plain http, where there is no clipboard.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    pub async fn write_clipboard(text: &str) -> Result<(), JsValue>;
}

/// The error is a clause.
pub async fn read_text(file: &File) -> Result<String, String> {
    if file.size() > MAX_FILE_BYTES {
        return Err("the file is far larger than a document may be".into());
    }
    let bytes = read_file(file).await.map_err(|_| "the browser could not read it; is it a folder?")?;
    decode_text(&bytes.unchecked_into::<Uint8Array>().to_vec())
}

/// The bytes from `start` up to `end`. The error is a clause.
pub async fn read_slice(file: &File, start: f64, end: f64) -> Result<Vec<u8>, String> {
    let unreadable = |_| "the browser could not read it; is it a folder, or has it changed?";
    let bytes = read_file(&file.slice_with_f64_and_f64(start, end).map_err(unreadable)?).await.map_err(unreadable)?;
    Ok(bytes.unchecked_into::<Uint8Array>().to_vec())
}
