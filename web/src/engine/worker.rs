//! What makes a program's `Session` a wasm module that `ts/worker/main.ts` can run.

use crate::{Session, session};
use foltl_solver_bridge::{BrowserHost, WorkerServices};
use foltl_web::interim::InterimHost;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "@ts/worker/crash")]
extern "C" {
    #[wasm_bindgen(js_name = notePanic)]
    fn note_panic(message: &str);
}

#[wasm_bindgen(raw_module = "@ts/worker/port")]
extern "C" {
    #[wasm_bindgen(js_name = postInterim)]
    fn post_interim(report: JsValue);
}

#[wasm_bindgen]
pub struct Engine {
    session: Session,
    host: Rc<InterimHost<BrowserHost>>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(services: WorkerServices) -> Self {
        let host = Rc::new(InterimHost::new(BrowserHost::new(services), |report| {
            if let Ok(report) = serde_wasm_bindgen::to_value(report) {
                post_interim(report);
            }
        }));
        Self { session: session(host.clone()), host }
    }

    /// `undefined` if the request needs the full program.
    ///
    /// Maps cross as `Map`s, not as objects, which would reorder a symbol named `1` and lose one named `__proto__`.
    pub fn answer(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        self.host.begin_request();
        let reply = self.session.answer(serde_wasm_bindgen::from_value(request)?);
        Ok(reply.as_ref().map_or(Ok(JsValue::UNDEFINED), serde_wasm_bindgen::to_value)?)
    }
}

pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| note_panic(&panic.to_string())));
}
