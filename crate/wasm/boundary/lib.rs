//! What every module needs to speak with JavaScript.
//!
//! Results and answers leave as values, refusals as `Error`s and bulk data as typed arrays. Instances come in as JSON
//! text, because serde-wasm-bindgen would let a misspelt field through.

use std::borrow::Cow;

pub use diskfit_core::session::Loader;
use diskfit_core::{
    Error, limits,
    saved::Saved,
    session::{self, Form, Session},
};
use js_sys::{Function, Object, Reflect};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::Performance;

/// Declares the exports of a module that holds these models' instances.
#[macro_export]
macro_rules! export_models {
    ($($model:ty),+) => {
        use wasm_bindgen::prelude::*;

        /// Parses a saved instance, and solves nothing yet.
        #[wasm_bindgen]
        pub fn open(instance: &[u8]) -> Result<$crate::Opened, JsValue> {
            $crate::Opened::among(instance, &[$($crate::Loader::new::<$model>()),+])
        }
    };
}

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

/// A result or an answer as a JavaScript value.
pub struct Js(Result<JsValue, serde_wasm_bindgen::Error>);

impl Form for Js {
    fn encode(value: &impl Serialize) -> Self {
        Self(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()))
    }
}

impl Js {
    /// The conversion fails only for a whole number that JavaScript cannot hold exactly.
    pub fn into_value(self) -> Result<JsValue, JsValue> {
        self.0.map_err(|_| thrown(limits::exceeded("", limits::TOTAL, "for a number in a result")))
    }
}

/// The value to return, or the `Error` to throw.
pub fn returned(outcome: diskfit_core::Result<Js>) -> Result<JsValue, JsValue> {
    outcome.map_err(thrown)?.into_value()
}

/// An `Error` with the refusal's `code`, `path`, `line`, `reason` and `commands`. Its name tells it from a trap.
pub fn thrown(refusal: Error) -> JsValue {
    let error = js_sys::Error::new(&refusal.to_string());
    error.set_name("DiskfitError");
    Object::assign(&error, Js::encode(&refusal).0.unwrap_throw().unchecked_ref::<Object>()).into()
}

/// [`thrown`], with one more property.
pub fn thrown_with(refusal: Error, key: &str, value: Js) -> JsValue {
    let error = thrown(refusal);
    Reflect::set(&error, &key.into(), &value.0.unwrap_or(JsValue::NULL)).unwrap_throw();
    error
}

/// An instance and the work already done on it.
#[wasm_bindgen]
pub struct Opened {
    session: Box<dyn Session<Js>>,
    migrated: Option<String>,
}

impl Opened {
    /// Takes UTF-8, because the glue copies a string one character at a time, which is slower than solving a trace.
    pub fn among(instance: &[u8], kinds: &[Loader<Js>]) -> Result<Self, JsValue> {
        let instance = str::from_utf8(instance).map_err(|_| thrown(Error::unreadable("The JSON is not UTF-8.")))?;
        let saved = Saved::load(instance).map_err(thrown)?;
        let session = session::open(&saved, kinds).map_err(thrown)?;
        let migrated = match saved.json {
            Cow::Owned(json) => Some(json),
            Cow::Borrowed(_) => None,
        };
        Ok(Self { session, migrated })
    }
}

#[wasm_bindgen]
impl Opened {
    /// The instance's JSON in today's form, if an earlier release wrote it otherwise.
    pub fn migrated(&self) -> Option<String> {
        self.migrated.clone()
    }

    /// The solution. `progress` is given each earlier one that a slow search finds.
    pub fn solve(&mut self, progress: Option<Function>) -> Result<JsValue, JsValue> {
        returned(match progress {
            // A listener that throws must not end the search.
            Some(listener) => self
                .session
                .solve(Some(&mut |Js(solution)| drop(solution.map(|value| listener.call1(&JsValue::NULL, &value))))),
            None => self.session.solve(None),
        })
    }

    /// The answer to one of the model's questions.
    pub fn ask(&mut self, question: &str) -> Result<JsValue, JsValue> {
        returned(self.session.ask(question, now))
    }
}

/// Refuses an input of this many bytes, before it is copied into the module or inflated any further.
#[wasm_bindgen(js_name = checkLength)]
pub fn check_length(bytes: f64) -> Result<(), JsValue> {
    limits::check("", bytes as u64, limits::INPUT_BYTES, "bytes of input").map_err(thrown)
}
