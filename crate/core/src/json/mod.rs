//! JSON in and out.
//!
//! serde_json parses, and serde_path_to_error says where a value was refused. Above the two, `Strict` gives each
//! refusal a code and plain words, which serde_json's errors lack.

mod refusal;
mod source;
mod strict;

use serde::{
    Deserialize, Serialize,
    de::{DeserializeOwned, IgnoredAny},
};
use serde_json::{Deserializer, value::RawValue};
use serde_path_to_error::{Path, Segment, Track};

use self::{refusal::Refusal, source::Reader, strict::Strict};
use crate::{Error, ErrorCode, Result, limits};

pub fn write(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("maps have string keys, so serialising cannot fail")
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    parse_without(text, &[])
}

/// Reads an object as if it lacked the fields in `skipped`.
pub fn parse_without<T: DeserializeOwned>(text: &str, skipped: &[&str]) -> Result<T> {
    parse_at_most(text, skipped, u64::MAX)
}

/// For a type whose fields may hold any JSON. It is refused past [`limits::FREE_FORM_VALUES`].
pub(crate) fn parse_free_form<T: DeserializeOwned>(text: &str) -> Result<T> {
    parse_at_most(text, &[], limits::FREE_FORM_VALUES)
}

fn parse_at_most<T: DeserializeOwned>(text: &str, skipped: &[&str], most_values: u64) -> Result<T> {
    let mut value = None;
    run(text, most_values, &mut |source| {
        T::deserialize(Strict::new(source, skipped)).map(|parsed| value = Some(parsed))
    })?;
    Ok(value.expect("the reader has run"))
}

fn run(text: &str, most_values: u64, reader: Reader<'_>) -> Result<()> {
    let (blank, text) = text.split_at(text.len() - text.trim_start().len());
    let text = text.trim_end();
    let broken = |error| broken(&error, blank);
    let (mut parser, mut track) = (Deserializer::from_str(text), Track::new());
    match source::read_from(serde_path_to_error::Deserializer::new(&mut parser, &mut track), most_values, reader) {
        Ok(()) => parser.end().map_err(broken),
        Err(Refusal(refused)) => {
            // A value may look wrong only because the text is broken, so that is reported first.
            if refused.code() != ErrorCode::TooLarge {
                serde_json::from_str::<IgnoredAny>(text).map_err(broken)?;
            }
            Err(located(*refused, &track.path()))
        }
    }
}

fn located(error: Error, path: &Path) -> Error {
    path.iter().rev().fold(error, |error, segment| match segment {
        Segment::Seq { index } => error.under(&format!("[{index}]")),
        Segment::Map { key: name } | Segment::Enum { variant: name } => error.under(name),
        Segment::Unknown => error,
    })
}

/// `blank` is the white space that was cut off before the JSON. It counts towards the line and the column.
pub fn broken(error: &serde_json::Error, blank: &str) -> Error {
    let cause = refusal::without_position(error);
    let indent = if error.line() == 1 { blank.rsplit('\n').next().unwrap_or_default().chars().count() } else { 0 };
    Error::unreadable(format!("Invalid JSON at column {}: {cause}.", indent + error.column()))
        .on_line((blank.matches('\n').count() + error.line()) as u32)
}

/// The value that the text starts with, without a prompt or prose that follows it. All of the text, if it is broken.
pub fn first_value(text: &str) -> &str {
    valid_first_value(text).unwrap_or(text)
}

/// The value that the text starts with. `None` if it is broken.
pub fn valid_first_value(text: &str) -> Option<&str> {
    <&RawValue>::deserialize(&mut Deserializer::from_str(text)).ok().map(RawValue::get)
}

/// Calls `visit` with the text of each key, in its quotes, and of its value. `None` unless the text is one JSON object
/// that has fields.
pub fn each_field<'a>(object: &'a str, visit: &mut dyn FnMut(&'a str, &'a str)) -> Option<()> {
    let value_after = |mark: char, text: &'a str| {
        let start = text.strip_prefix(mark)?.trim_ascii_start();
        valid_first_value(start).map(|value| (value, start[value.len()..].trim_ascii_start()))
    };
    let (mut rest, mut mark) = (Some(object.trim()).filter(|text| text.starts_with('{'))?, '{');
    while rest != "}" {
        let (key, after_key) = value_after(mark, rest).filter(|(key, _)| key.starts_with('"'))?;
        let (value, after_value) = value_after(':', after_key)?;
        visit(key, value);
        (rest, mark) = (after_value, ',');
    }
    Some(())
}
