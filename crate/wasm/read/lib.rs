//! The module that reads every format, and solves nothing.

use diskfit::session;
use diskfit_core::limits;
use diskfit_wasm::{Js, returned, thrown, thrown_with};
use wasm_bindgen::prelude::*;

/// The reading of an input. `unpacked` is what the module for sheets made of it, if it needed that. A refusal
/// has the `table` as far as it could be read.
#[wasm_bindgen]
pub fn read(input: &[u8], unpacked: Option<Vec<u8>>, options: &str) -> Result<JsValue, JsValue> {
    let reading = session::read::<Js>(input, unpacked.as_deref(), options);
    reading.map_err(|(refusal, table)| thrown_with(refusal, "table", table))?.into_value()
}

/// The rows in a text that was pasted into a cell, as JSON.
#[wasm_bindgen]
pub fn fill(input: &[u8], target: &str) -> Result<String, JsValue> {
    session::fill(input, target).map_err(thrown)
}

/// If the input needs the module for sheets, the most bytes that it may unpack to.
#[wasm_bindgen(js_name = unpackingLimit)]
pub fn unpacking_limit(input: &[u8]) -> Option<u32> {
    session::needs_unpacking(input).then_some(limits::INPUT_BYTES as u32)
}

/// The `kind` and any `migrated` JSON of an instance that is too long to parse before its limits are checked.
#[wasm_bindgen]
pub fn preview(instance: &[u8]) -> Result<JsValue, JsValue> {
    returned(session::preview(instance))
}
