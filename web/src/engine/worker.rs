//! What makes a program's `Session` a wasm module that `ts/worker/main.ts` can run.

use crate::Session;
use foltl_solver_bridge::{BrowserHost, WorkerServices};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "@ts/worker/crash")]
extern "C" {
    #[wasm_bindgen(js_name = notePanic)]
    fn note_panic(message: &str);
}

#[wasm_bindgen]
pub struct Engine(Session);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(services: WorkerServices) -> Self {
        Self(Session::new(Rc::new(BrowserHost::new(services))))
    }

    /// Maps cross as `Map`s, not as objects, which would reorder a symbol named `1` and lose one named `__proto__`.
    pub fn answer(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        let reply = self.0.answer(serde_wasm_bindgen::from_value(request)?);
        Ok(serde_wasm_bindgen::to_value(&reply)?)
    }
}

pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| note_panic(&panic.to_string())));
}
