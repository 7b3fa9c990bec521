//! JSON in and out, with serde's complaints put into plain words.
//!
//! A tagged enum would buffer the document and lose the path to a bad field, so the text is read twice: once for
//! `version` and `kind`, then as that kind.

use std::{fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer, Serialize,
    de::{DeserializeOwned, DeserializeSeed, IgnoredAny, IntoDeserializer, MapAccess, Visitor, value},
};
use serde_json::error::Category;

use super::VERSION;
use crate::{Error, ErrorCode, Result, limits, words::quoted};

pub(crate) fn write(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("maps have string keys, so serialising cannot fail")
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut source = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut source)
        .map_err(|error| explain(&error.path().to_string(), error.inner()))?;
    source.end().map_err(|error| explain(".", &error))?;
    Ok(value)
}

/// Checks the version and returns the kind.
pub(super) fn kind(text: &str) -> Result<String> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
        kind: String,
    }

    limits::check("", text.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
    if !text.trim_start().starts_with('{') {
        return Err(Error::invalid("", r#"An instance is an object, such as {"version": 1, "kind": "btrfs", …}."#));
    }
    let Header { version, kind } = parse(text)?;
    if version != VERSION {
        let reason = format!("This diskfit reads version {VERSION}, not {version}. Open it in a newer diskfit.");
        return Err(Error::new(ErrorCode::UnsupportedVersion, "version", reason));
    }
    Ok(kind)
}

/// Reads every field but the header's.
pub(super) fn body<T: DeserializeOwned>(text: &str) -> Result<T> {
    parse(text).map(|Body(model)| model)
}

struct Body<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Body<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        source.deserialize_map(BodyVisitor(PhantomData)).map(Body)
    }
}

struct BodyVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for BodyVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> std::result::Result<T, A::Error> {
        T::deserialize(value::MapAccessDeserializer::new(WithoutHeader(fields)))
    }
}

struct WithoutHeader<A>(A);

impl<'de, A: MapAccess<'de>> MapAccess<'de> for WithoutHeader<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> std::result::Result<Option<K::Value>, A::Error> {
        while let Some(key) = self.0.next_key::<String>()? {
            if !matches!(key.as_str(), "version" | "kind" | "$schema") {
                return seed.deserialize(key.into_deserializer()).map(Some);
            }
            self.0.next_value::<IgnoredAny>()?;
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> std::result::Result<V::Value, A::Error> {
        self.0.next_value_seed(seed)
    }
}

fn explain(path: &str, error: &serde_json::Error) -> Error {
    let path = if path == "." { "" } else { path };
    let full = error.to_string();
    let complaint = full.rsplit_once(" at line ").map_or(full.as_str(), |(complaint, _)| complaint);
    if error.classify() != Category::Data {
        let reason = format!("The JSON is broken at column {}: {complaint}. Mend it there.", error.column());
        return Error::new(ErrorCode::Unreadable, path.trim_end_matches(['?', '.']), reason)
            .on_line(error.line() as u32);
    }
    let field = |name: &str| match path {
        "" => name.to_owned(),
        _ if path.ends_with(name) => path.to_owned(),
        _ => format!("{path}.{name}"),
    };
    if let Some((name, known)) = named(complaint, "unknown field `") {
        let reason = format!("There is no field {}. {known}", quoted(name));
        Error::new(ErrorCode::UnknownField, &field(name), reason)
    } else if let Some((name, known)) = named(complaint, "unknown variant `") {
        Error::invalid(path, format!("{} is not a choice here. {known}", quoted(name)))
    } else if let Some((name, _)) = named(complaint, "missing field `") {
        Error::invalid(&field(name), format!("A value for “{name}” is needed."))
    } else if let Some((name, _)) = named(complaint, "duplicate field `") {
        Error::invalid(&field(name), format!("“{name}” is given twice. Keep one."))
    } else if let Some((found, wanted)) = complaint.strip_prefix("invalid ").and_then(|c| c.rsplit_once(", expected "))
    {
        Error::invalid(path, format!("This needs {}, not {}.", plain_type(wanted), plain_value(found)))
    } else if complaint.starts_with(limits::PAST_LIMIT) {
        Error::new(ErrorCode::TooLarge, path, complaint.to_owned())
    } else {
        Error::invalid(path, complaint)
    }
}

/// Splits "unknown field `x`, expected one of `a`, `b`" into the name and a sentence that lists the others.
fn named<'a>(complaint: &'a str, opening: &str) -> Option<(&'a str, String)> {
    let rest = complaint.strip_prefix(opening)?;
    let (name, known) = rest.rsplit_once("`, expected ").unwrap_or((rest.trim_end_matches('`'), ""));
    Some((name, format!("Use {}.", known.replace('`', ""))))
}

fn plain_type(wanted: &str) -> &str {
    match wanted {
        "u8" => "a whole number from 0 to 255",
        "u16" => "a whole number from 0 to 65,535",
        "u32" | "usize" => "a whole number from 0 to 4,294,967,295",
        "u64" => "a whole number, 0 or more",
        "f64" => "a number",
        "a boolean" => "true or false",
        "a string" | "variant identifier" => "text",
        "a sequence" => "a list",
        _ if wanted.starts_with("struct ") => "an object",
        _ => wanted,
    }
}

/// `found` reads "type: floating point `1.5`" or "type: string \"x\"".
fn plain_value(found: &str) -> String {
    let found = found.split_once(": ").map_or(found, |(_, value)| value);
    match (found, found.split_once(['`', '"'])) {
        ("string \"\"", _) => "an empty field".to_owned(),
        ("sequence", _) => "a list".to_owned(),
        ("map", _) => "an object".to_owned(),
        (_, Some((_, value))) => quoted(value.trim_end_matches(['`', '"'])),
        (_, None) => found.to_owned(),
    }
}
