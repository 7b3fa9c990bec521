//! The only file that knows about JavaScript.
//!
//! Everything crosses as JSON text. One serialiser then serves the module and the library alike, which keeps the
//! module small, and `JSON.parse` builds a large result faster than calls across the boundary would.

#![allow(unreachable_pub, reason = "wasm-bindgen exports only `pub` items")]

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::{Error, json, limits, session};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}

/// A refusal is thrown as its JSON, which tells it from a trap.
fn thrown(error: Error) -> JsValue {
    json::write(&error).into()
}

#[wasm_bindgen]
pub struct Session(session::Session);

#[wasm_bindgen]
impl Session {
    /// Takes UTF-8, because the glue copies a string one character at a time, which is slower than solving a trace.
    #[wasm_bindgen(constructor)]
    pub fn open(instance: &[u8]) -> Result<Session, JsValue> {
        let instance = str::from_utf8(instance).map_err(|_| thrown(Error::unreadable("The JSON is not UTF-8.")))?;
        session::Session::open(instance).map(Self).map_err(thrown)
    }

    pub fn solve(&mut self, progress: Option<Function>) -> Result<String, JsValue> {
        match progress {
            // A listener that throws must not end the search.
            Some(listener) => {
                self.0.solve(Some(&mut |solution| drop(listener.call1(&JsValue::NULL, &solution.into()))))
            }
            None => self.0.solve(None),
        }
        .map_err(thrown)
    }

    pub fn ask(&mut self, question: &str) -> Result<String, JsValue> {
        self.0.ask(question, now).map_err(thrown)
    }
}

#[wasm_bindgen]
pub fn read(input: &[u8], options: &str) -> Result<String, JsValue> {
    session::read(input, options).map_err(thrown)
}

/// Refuses an input of this many bytes, before it is copied into the module or inflated any further.
#[wasm_bindgen(js_name = checkLength)]
pub fn check_length(bytes: f64) -> Result<(), JsValue> {
    limits::check("", bytes as u64, limits::INPUT_BYTES, "bytes of input").map_err(thrown)
}
