//! JSON in and out.
//!
//! serde_json parses; [`Value`] then hands the pieces to the derived `Deserialize` code. Going through it, and not
//! through serde_json's own deserialiser, gives each refusal its path in plain words. It also keeps one copy of the
//! parser in the module, where serde_json would put one into every struct.

mod complaint;
mod split;
mod unescape;
mod value;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::value::RawValue;

pub(crate) use self::value::Object;
use self::value::Value;
use crate::Result;

pub(crate) fn write(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("maps have string keys, so serialising cannot fail")
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    Ok(T::deserialize(Value(text.trim()))?)
}

/// The value that the text starts with, without a prompt or prose that follows it. All of the text, if it is broken.
pub(crate) fn first_value(text: &str) -> &str {
    <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(text)).map_or(text, RawValue::get)
}
