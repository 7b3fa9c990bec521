//! The only file that knows about JavaScript.
//!
//! Results and answers leave as values, refusals as `Error`s and bulk data as typed arrays. Instances come in as JSON
//! text, because serde-wasm-bindgen would let a misspelt field through.

#![allow(unreachable_pub, reason = "wasm-bindgen exports only `pub` items")]

use js_sys::{Float64Array, Function, JSON, Object, Reflect};
use serde::{Serialize, Serializer};
use wasm_bindgen::prelude::*;
use web_sys::Performance;

use crate::{
    Error,
    bulk::Numbers,
    limits,
    session::{self, Form},
};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// A worker and Node have no `window`, but every global scope has `performance`.
fn now() -> f64 {
    thread_local! {
        static PERFORMANCE: Performance =
            Reflect::get(&js_sys::global(), &"performance".into()).unwrap_throw().unchecked_into();
    }
    PERFORMANCE.with(Performance::now)
}

impl Form for JsValue {
    fn of(value: &impl Serialize) -> Self {
        // A result may repeat an input past 2⁵³, such as a stripe's width. serde-wasm-bindgen refuses that; JSON rounds.
        let rounded = |_| JSON::parse(&String::of(value)).unwrap_throw();
        value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_else(rounded)
    }
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_wasm_bindgen::preserve::serialize(&Float64Array::from(self.0.as_slice()), serializer)
    }
}

/// An `Error` with the refusal's `code`, `path`, `line` and `reason`. Its name tells it from a trap.
fn thrown(refusal: Error) -> JsValue {
    let error = js_sys::Error::new(&refusal.to_string());
    error.set_name("DiskfitError");
    Object::assign(&error, JsValue::of(&refusal).unchecked_ref::<Object>()).into()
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

    pub fn solve(&mut self, progress: Option<Function>) -> Result<JsValue, JsValue> {
        match progress {
            // A listener that throws must not end the search.
            Some(listener) => self.0.solve(Some(&mut |solution| drop(listener.call1(&JsValue::NULL, &solution)))),
            None => self.0.solve(None),
        }
        .map_err(thrown)
    }

    pub fn ask(&mut self, question: &str) -> Result<JsValue, JsValue> {
        self.0.ask(question, now).map_err(thrown)
    }
}

#[wasm_bindgen]
pub fn read(input: &[u8], unpacked: Option<Vec<u8>>, options: &str) -> Result<JsValue, JsValue> {
    session::read_unpacked(input, unpacked.as_deref(), options).map_err(thrown)
}

#[wasm_bindgen(js_name = refusedTable)]
pub fn refused_table(input: &[u8], unpacked: Option<Vec<u8>>, options: &str) -> Result<String, JsValue> {
    session::refused_table(input, unpacked.as_deref(), options).map_err(thrown)
}

#[wasm_bindgen]
pub fn fill(input: &[u8], target: &str) -> Result<String, JsValue> {
    session::fill(input, target).map_err(thrown)
}

/// If the input needs the module for sheets, the most bytes that it may unpack to.
#[wasm_bindgen(js_name = unpackingLimit)]
pub fn unpacking_limit(input: &[u8], names_encoding: bool) -> Option<u32> {
    crate::read::needs_unpacking(input, names_encoding).then_some(limits::INPUT_BYTES as u32)
}

/// Refuses an input of this many bytes, before it is copied into the module or inflated any further.
#[wasm_bindgen(js_name = checkLength)]
pub fn check_length(bytes: f64) -> Result<(), JsValue> {
    limits::check("", bytes as u64, limits::INPUT_BYTES, "bytes of input").map_err(thrown)
}
